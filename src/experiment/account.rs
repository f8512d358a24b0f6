//! What a schedule costs in time and fuel, whatever it was solved for.

use std::collections::HashSet;

use holdshort_framework::{Departure, Flight, Objectives, Problem, Seconds};
use serde::{Deserialize, Serialize};

use crate::lists::column_of_types;

const DAY: Seconds = 86_400;
/// A day's list may run on into the night by so long.
const NIGHT: Seconds = 6 * 3600;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Account {
    /// In seconds, as `queue-delay` has it.
    pub waiting: i64,
    /// The rest of `total-delay`: unimpeded taxiing in the layout.
    pub taxiing: i64,
    /// In grams, for the departures, if their types are known.
    pub fuel: Option<i64>,
    /// How many days its flights come over.
    pub days: i64,
    /// For the reference: some flight waits only because it keeps one order over all runways.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub waits_across_runways: bool,
}

impl Account {
    /// `None` where flights have target times, since time past `ready` is no delay then.
    pub fn of(problem: &Problem, departures: &[Departure]) -> Option<Self> {
        let readies = problem.flights().iter().map(Flight::ready);
        let span = readies.clone().max().filter(|_| !problem.has_targets())? - readies.min()?;
        let delays = problem.under(Objectives::load("queue-delay,total-delay").ok()?).ok()?.evaluate(departures);
        Some(Self {
            waiting: delays[0],
            taxiing: delays[1] - delays[0],
            fuel: fuel(problem, departures),
            days: (span - NIGHT).max(0) / DAY + 1,
            waits_across_runways: false,
        })
    }
}

fn fuel(problem: &Problem, departures: &[Departure]) -> Option<i64> {
    let column = column_of_types(problem.flights(), problem.rules())?;
    let with_type = |flight: Flight| flight.clone().with("type", flight.get(column));
    let takeoffs: Vec<Departure> = departures.iter().filter(|it| it.operation.is_departure()).cloned().collect();
    let ids: HashSet<&str> = takeoffs.iter().map(|it| it.id.as_str()).collect();
    let typed = problem.to_builder().retain_flights(|flight| ids.contains(flight.id())).map_flights(with_type);
    Some(typed.objectives(Objectives::load("fuel").ok()?).build().ok()?.evaluate(&takeoffs)[0])
}
