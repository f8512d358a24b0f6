//! What a schedule costs in time and fuel, whatever it was solved for.

use holdshort_framework::{Departure, Objectives, Problem};
use serde::{Deserialize, Serialize};

use crate::lists::{Days, column_of_types, fuel_burnt};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Account {
    /// In seconds, as `queue-delay` has it.
    pub waiting: i64,
    /// The rest of `total-delay`: unimpeded taxiing in the layout.
    pub taxiing: i64,
    /// In grams, for the departures, if their types are known.
    pub fuel: Option<i64>,
    /// On how many days it has traffic.
    pub days: usize,
    /// For the reference: some flight waits only because it keeps one order over all runways.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub waits_across_runways: bool,
}

impl Account {
    /// `None` where flights have target times, since time past `ready` is no delay then.
    pub fn of(problem: &Problem, departures: &[Departure]) -> Option<Self> {
        problem.flights().first().filter(|_| !problem.has_targets())?;
        let delays = problem.under(Objectives::load("queue-delay,total-delay").ok()?).ok()?.evaluate(departures);
        Some(Self {
            waiting: delays[0],
            taxiing: delays[1] - delays[0],
            fuel: column_of_types(problem.flights(), problem.rules()).and_then(|_| fuel_burnt(problem, departures)),
            days: Days::of(problem.flights()).count(),
            waits_across_runways: false,
        })
    }
}
