//! Python's functions as plugins. `_criteria.py` has brought them into these forms.

use std::collections::HashMap;
use std::sync::Arc;

use holdshort::{
    Combine, Constraint, CostContext, Curve, Error, Flight, Grouping, Movement, Objective, OrderLimits, Problem,
    Result, Seconds, Separation, SlowCost, Unit,
};
use pyo3::prelude::*;
use serde_json::{Map, Value, json};

use crate::job::{Job, Stage};

/// A flight as JSON. Cells that hold a time, which `time_in` reads, are whole seconds; those of `durations` stay text.
pub fn record(flight: &Flight, durations: &[String], time_in: impl Fn(&str) -> Option<Seconds>) -> Value {
    let mut record = Map::new();
    for (name, text) in flight.columns() {
        let is_duration = durations.iter().any(|column| column.eq_ignore_ascii_case(name));
        let could_be_time =
            ["target", "expected"].contains(&name) || ((text.contains(':') || text.starts_with("PT")) && !is_duration);
        let time = could_be_time.then(|| time_in(name)).flatten();
        record.insert(name.into(), time.map_or_else(|| text.into(), Value::from));
    }
    let times = [("ctot", flight.ctot()), ("earliest", flight.earliest()), ("latest", flight.latest())];
    record.extend(times.map(|(name, time)| (name.into(), json!(time))));
    let others = [("id", json!(flight.id())), ("ready", json!(flight.ready())), ("weight", json!(flight.weight()))];
    record.extend(others.map(|(name, value)| (name.into(), value)));
    record.into()
}

/// Such records, as one list.
pub fn records<'a>(problem: &Problem, flights: impl Iterator<Item = &'a Flight>, durations: &[String]) -> String {
    let of =
        |flight: &Flight| record(flight, durations, |name| problem.clock().read(flight.get(name), flight.ready()).ok());
    Value::from_iter(flights.map(of)).to_string()
}

#[derive(FromPyObject)]
pub struct Goal {
    pub name: String,
    pub version: String,
    /// `ask(flight, ready, values)` gives a flight's costs for take-off times, or for shifts.
    ask: Py<PyAny>,
    by_shift: bool,
    greatest: bool,
    group: Option<String>,
    by_mean: bool,
    softens: bool,
    decimals: u8,
    unit: String,
}

#[derive(Clone)]
pub struct Cost {
    pub job: Job,
    pub goal: Arc<Goal>,
    pub told: Told,
}

/// How `ask` is told of a flight.
#[derive(Clone)]
pub enum Told {
    /// The list is still being read, so it is not asked.
    NotYet,
    ById,
    /// In an experiment, Python does not know the flights. These columns hold durations.
    ByRecord(Arc<[String]>),
}

struct CostOfFlight {
    cost: Cost,
    flight: String,
    ready: Seconds,
}

impl Objective for Cost {
    fn cost(&self, flight: &Flight, context: &CostContext<'_>) -> Result<Curve> {
        let told = match &self.told {
            Told::NotYet => return Ok(Curve::zero()),
            Told::ById => flight.id().into(),
            Told::ByRecord(durations) => record(flight, durations, |name| context.time(flight, name).ok()?).to_string(),
        };
        let own = CostOfFlight { cost: self.clone(), flight: told, ready: flight.ready() };
        if !self.goal.by_shift {
            return context.sampled_curve(flight, own);
        }
        let (first, last) = context.shifts().into_inner();
        let costs = own.at(&(first..=last).collect::<Vec<_>>())?;
        context.by_shift(move |shift| costs[(shift.clamp(first, last) - first) as usize])
    }

    fn combine(&self) -> Combine {
        if self.goal.greatest { Combine::Greatest } else { Combine::Sum }
    }

    fn grouping(&self) -> Option<Grouping> {
        self.goal.group.as_ref().map(if self.goal.by_mean { Grouping::means } else { Grouping::sums })
    }

    fn unit(&self) -> Unit {
        Unit::new(self.goal.decimals, &self.goal.unit)
    }

    fn softens_windows(&self) -> bool {
        self.goal.softens
    }
}

impl SlowCost for CostOfFlight {
    fn at(&self, times: &[Seconds]) -> Result<Vec<i64>> {
        self.cost.job.call(|py| self.cost.goal.ask.call1(py, (&self.flight, self.ready, times))?.extract(py))
    }

    fn fail(&self, error: Error) {
        self.cost.job.fail(Stage::Criteria.raise(&error));
    }
}

/// Gaps between classes of flights. Each flight has its class in `column`.
pub struct Gaps {
    pub column: String,
    pub by_class: Vec<Vec<Seconds>>,
}

impl Separation for Gaps {
    fn gap(&self, leader: &Movement<'_>, follower: &Movement<'_>) -> Seconds {
        let class = |flight: &Movement<'_>| flight.get(&self.column).parse::<usize>().expect("each flight has a class");
        self.by_class[class(leader)][class(follower)]
    }

    fn columns(&self) -> Vec<String> {
        vec![self.column.clone()]
    }
}

/// What one constraint has stated, by ids.
#[derive(FromPyObject)]
pub struct Stated {
    pub name: String,
    shifts: HashMap<String, (i64, i64)>,
    pairs: Vec<(String, String)>,
    /// `test(id, ids of those that are gone)`, which is asked during the search.
    test: Option<Py<PyAny>>,
}

pub struct Limit {
    pub job: Job,
    pub stated: Arc<Stated>,
}

impl Constraint for Limit {
    fn limit(&self, order: &mut OrderLimits<'_>) -> Result<()> {
        let numbers: HashMap<&str, usize> = order.flights().iter().map(|flight| flight.id()).zip(0..).collect();
        for (id, &(least, most)) in &self.stated.shifts {
            numbers.get(id.as_str()).into_iter().for_each(|&flight| order.shift(flight, least..=most));
        }
        for (first, second) in &self.stated.pairs {
            let both = numbers.get(first.as_str()).zip(numbers.get(second.as_str()));
            both.into_iter().for_each(|(&first, &second)| order.before(first, second));
        }
        if self.stated.test.is_some() {
            let ids: Vec<String> = order.flights().iter().map(|flight| flight.id().to_owned()).collect();
            let (job, stated) = (self.job.clone(), self.stated.clone());
            order.only_if(move |flight, gone| {
                let gone: Vec<&String> = (0..ids.len()).filter(|&it| gone.contains(it)).map(|it| &ids[it]).collect();
                let ask = |test: &Py<PyAny>| job.call(|py| test.call1(py, (&ids[flight], gone))?.is_truthy(py));
                // After a failure the answer is discarded anyway.
                stated.test.as_ref().map(ask).is_none_or(|allowed| allowed.unwrap_or(true))
            });
        }
        Ok(())
    }
}
