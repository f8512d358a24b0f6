//! How fragile a plan is: its order on many days with drawn times.

use holdshort_framework::{Departure, DrawnDay, Entry, Error, Errors, Limits, Problem, Result};
use serde::Serialize;
use serde_json::{Value, json};

use crate::baseline::missed_slots;
use crate::lists::counted;
use crate::options::Slots;
use crate::output::columns;

const MOST_DAYS: usize = 100_000;
const RULE: &str = "The runway waits for the flight whose turn it is. If the layout or a constraint keeps that from going, the first of the plan that can go does.";

/// What `holdshort check --error` adds to its verdict.
#[derive(Clone)]
pub struct Stress {
    problem: Problem,
    days: usize,
    /// The days on which the order could be flown as it stood, and those on which a slot was missed.
    order_kept: usize,
    with_missed_slots: usize,
    /// By objective.
    spreads: Vec<Spread>,
}

#[derive(Clone, Serialize)]
struct Spread {
    planned: i64,
    mean: f64,
    /// Percentiles.
    p5: i64,
    p50: i64,
    p95: i64,
    worst: i64,
    /// Of FCFS on the same days.
    fcfs_mean: f64,
}

/// Only where waiting can pay are the first times not the best.
fn at_the_best_times(problem: &Problem, departures: Vec<Departure>, limits: &Limits) -> Vec<Departure> {
    let order: Vec<Entry> = departures.iter().map(|it| Entry::new(&it.id)).collect();
    let timed = problem.has_targets().then(|| problem.check_within(&order, limits));
    timed.filter(|it| it.faults.is_empty() && it.undecided.is_none()).map_or(departures, |it| it.departures)
}

impl Stress {
    /// `plan` is valid.
    pub fn new(problem: &Problem, plan: &[Departure], errors: &Errors, days: usize, limits: &Limits) -> Result<Self> {
        if !(1..=MOST_DAYS).contains(&days) {
            return Err(
                Error::new("this number of days is out of range").with_remedy(format!("give from 1 to {MOST_DAYS}"))
            );
        }
        // Slots cannot be hard on a day that nobody planned for. Those that were hard still come first.
        let own = problem.objectives().uncapped();
        let soft = problem.under(if own.soften_windows() { own.clone() } else { Slots::Soft.apply(own.clone())? })?;
        let places: Vec<usize> =
            own.names().filter_map(|name| soft.objectives().names().position(|it| it == name)).collect();
        let own_values = |all: Vec<i64>| places.iter().map(|&place| all[place]).collect::<Vec<i64>>();
        let (order, started): (Vec<Entry>, _) =
            (plan.iter().map(|it| Entry::new(&it.id)).collect(), web_time::Instant::now());
        let goes_on = |day: &usize| {
            *day == 0 || !(limits.is_interrupted() || limits.time().is_some_and(|it| started.elapsed() > it))
        };
        let (mut values, mut of_fcfs, mut order_kept, mut with_missed_slots) = (Vec::new(), Vec::new(), 0, 0);
        for day in (0..days).take_while(goes_on) {
            let DrawnDay { problem, departures, .. } = DrawnDay::new(&soft, &order, errors, limits.seed(), day)?;
            let departures = at_the_best_times(&problem, departures, limits);
            order_kept += usize::from(departures.iter().map(|it| &it.id).eq(plan.iter().map(|it| &it.id)));
            with_missed_slots += usize::from(missed_slots(&problem, &departures) > 0);
            values.push(own_values(problem.evaluate(&departures)));
            of_fcfs.push(own_values(problem.evaluate(&problem.first_come_first_served()?)));
        }
        let spread = |(objective, planned): (usize, i64)| {
            let mean =
                |days: &[Vec<i64>]| days.iter().map(|day| day[objective] as f64).sum::<f64>() / days.len() as f64;
            let mut own: Vec<i64> = values.iter().map(|day| day[objective]).collect();
            own.sort_unstable();
            let [p5, p50, p95, worst] = [5, 50, 95, 100].map(|per_cent| own[(per_cent * own.len()).div_ceil(100) - 1]);
            Spread { planned, mean: mean(&values), p5, p50, p95, worst, fcfs_mean: mean(&of_fcfs) }
        };
        let spreads = problem.evaluate(plan).into_iter().enumerate().map(spread).collect();
        Ok(Self { problem: problem.clone(), days: values.len(), order_kept, with_missed_slots, spreads })
    }

    pub(super) fn to_text(&self) -> String {
        let objectives = self.problem.objectives();
        let rows = objectives.names().zip(&self.spreads).enumerate().map(|(index, (name, it))| {
            let values =
                [it.planned, it.mean.round() as i64, it.p5, it.p50, it.p95, it.worst, it.fcfs_mean.round() as i64];
            [name.to_owned()].into_iter().chain(values.map(|value| objectives.unit(index).write(value))).collect()
        });
        let table = columns::table(
            &["objective", ">planned", ">mean", ">5%", ">median", ">95%", ">worst", ">FCFS, mean"],
            rows,
        );
        let slots = self.problem.flights().iter().any(|flight| flight.closes().is_some());
        let slots =
            if slots { format!(" A slot is missed on {} of them.", self.with_missed_slots) } else { String::new() };
        let days = counted(self.days, "day");
        format!("\nOn {days} with drawn times, the order can be kept on {}.{slots}\n{RULE}\n\n{table}", self.order_kept)
    }

    pub(super) fn to_json(&self) -> Value {
        json!({
            "days": self.days,
            "order_kept": self.order_kept,
            "with_missed_slots": self.with_missed_slots,
            "objective": self.spreads,
        })
    }
}
