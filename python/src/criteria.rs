//! Python's functions as plugins. `_criteria.py` has brought them into these forms.

use std::collections::HashMap;
use std::sync::Arc;

use holdshort::{
    Combine, Constraint, CostContext, Curve, Error, Flight, Movement, Objective, OrderLimits, Result, Seconds,
    Separation, SlowCost,
};
use pyo3::prelude::*;

use crate::job::{Job, Stage};

/// `ask(id, ready, values)` gives a flight's costs for take-off times, or for shifts.
#[derive(Clone)]
pub struct Cost {
    pub job: Job,
    pub ask: Arc<Py<PyAny>>,
    pub by_shift: bool,
    pub combine: Combine,
}

struct CostOfFlight {
    cost: Cost,
    id: String,
    ready: Seconds,
}

impl Objective for Cost {
    fn cost(&self, flight: &Flight, context: &CostContext<'_>) -> Result<Curve> {
        let own = CostOfFlight { cost: self.clone(), id: flight.id().into(), ready: flight.ready() };
        if !self.by_shift {
            return context.sampled_curve(flight, own);
        }
        let (first, last) = context.shifts().into_inner();
        let costs = own.at(&(first..=last).collect::<Vec<_>>())?;
        context.by_shift(move |shift| costs[(shift.clamp(first, last) - first) as usize])
    }

    fn combine(&self) -> Combine {
        self.combine
    }
}

impl SlowCost for CostOfFlight {
    fn at(&self, times: &[Seconds]) -> Result<Vec<i64>> {
        self.cost.job.call(|py| self.cost.ask.call1(py, (&self.id, self.ready, times))?.extract(py))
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
