//! The few flights that leave a case without a schedule.
//!
//! A set without a schedule is shrunk one flight at a time. Under the built-in rules and constraints, taking flights
//! away never makes a case harder, so the set that is left explains the whole.

use std::ops::Range;

use web_time::Instant;

use crate::costs::{CostContext, Curve, Objective, Objectives};
use crate::limits::Limits;
use crate::model::Flight;
use crate::problem::{Case, Ingredients, Status};
use crate::settings::Result;

/// Flights that have no valid schedule even by themselves.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Conflict {
    /// Their ids, in order of arrival.
    pub flights: Vec<String>,
    /// Without any one of them the rest have a schedule. False if a limit ended the search for a smaller set.
    pub minimal: bool,
    /// Whether they would have a schedule if any order were possible. `None` if a limit left that open.
    pub layout_is_cause: Option<bool>,
    /// The constraints without any one of which they would have a schedule; or all, if only lifting all gives one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub constraints: Vec<String>,
    /// They would have a schedule if they could leave before the problem's present time.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub now_is_cause: bool,
}

/// Under this objective the first valid schedule is optimal.
struct AnySchedule {
    /// As in the problem, since its own objectives are left out.
    softens_windows: bool,
}

impl Objective for AnySchedule {
    fn cost(&self, _: &Flight, _: &CostContext<'_>) -> Result<Curve> {
        Ok(Curve::zero())
    }

    fn softens_windows(&self) -> bool {
        self.softens_windows
    }
}

/// Solves a case under limits, with a solver that can prove.
pub(crate) type Solve<'a> = &'a dyn Fn(Case, &Limits) -> Result<Status>;

pub(crate) fn find(case: &Case, solve: Solve<'_>, limits: &Limits) -> Conflict {
    let oracle = Oracle { case, solve, limits, started: Instant::now() };
    let mut set = oracle.locate();
    let mut minimal = true;
    let mut chunk = set.len().div_ceil(2);
    while chunk > 0 {
        let mut start = 0;
        while start < set.len() && !oracle.is_out_of_time() {
            let end = set.len().min(start + chunk);
            let rest = [&set[..start], &set[end..]].concat();
            match oracle.has_schedule(&rest, if chunk > 1 { QUICK } else { u64::MAX }) {
                Some(false) => set = rest,
                answer => (start, minimal) = (end, minimal && (chunk > 1 || answer.is_some())),
            }
        }
        minimal &= start >= set.len();
        chunk /= 2;
    }
    let layout_is_cause = if case.layout.open { Some(false) } else { oracle.fit_in_any_order(&set) };
    Conflict {
        flights: set.iter().map(|&flight| case.flights[flight].id().into()).collect(),
        minimal,
        layout_is_cause,
        constraints: oracle.constraints_to_blame(&set),
        now_is_cause: case.now.is_some()
            && oracle.solves(Ingredients { now: None, ..oracle.variant(&set) }, u64::MAX) == Some(true),
    }
}

/// The work allowed for a question whose answer only saves time.
const QUICK: u64 = 200_000;

struct Oracle<'a> {
    case: &'a Case,
    solve: Solve<'a>,
    limits: &'a Limits,
    started: Instant,
}

impl Oracle<'_> {
    /// Conflicts are mostly local: slides ever longer windows over the day until one has no schedule.
    fn locate(&self) -> Vec<usize> {
        let case = self.case;
        let mut size = 4;
        while size < case.arrivals.len() {
            for start in (0..case.arrivals.len() - size / 2).step_by(size / 2).take_while(|_| !self.is_out_of_time()) {
                let window = &case.arrivals[start..case.arrivals.len().min(start + size)];
                let has_deadline = window.iter().any(|&flight| case.deadline(flight).is_some());
                if has_deadline && self.has_schedule(window, QUICK) == Some(false) {
                    return window.to_vec();
                }
            }
            size *= 2;
        }
        case.arrivals.clone()
    }

    fn constraints_to_blame(&self, flights: &[usize]) -> Vec<String> {
        let rules = &self.case.rules;
        let fit_without = |lifted: Range<usize>| {
            let mut fewer = rules.clone();
            fewer.constraints.drain(lifted);
            self.solves(Ingredients { rules: fewer, ..self.variant(flights) }, u64::MAX) == Some(true)
        };
        let all = 0..rules.constraints.len();
        let mut blamed: Vec<usize> = all.clone().filter(|&one| fit_without(one..one + 1)).collect();
        if blamed.is_empty() && all.len() > 1 && fit_without(all.clone()) {
            blamed.extend(all);
        }
        blamed.into_iter().map(|index| rules.constraints[index].name.clone()).collect()
    }

    fn is_out_of_time(&self) -> bool {
        self.limits.is_interrupted() || self.limits.time.is_some_and(|time| self.started.elapsed() >= time)
    }

    fn has_schedule(&self, flights: &[usize], work: u64) -> Option<bool> {
        self.solves(self.variant(flights), work)
    }

    /// On an open layout. Each flight still needs its time to get to the runway.
    fn fit_in_any_order(&self, flights: &[usize]) -> Option<bool> {
        let (case, mut variant) = (self.case, self.variant(flights));
        variant.layout = case.layout.in_the_open();
        for (own, &flight) in variant.flights.iter_mut().zip(flights).filter(|(own, _)| own.departed().is_none()) {
            let ways = case.ways(flight).filter(|&way| case.is_choice(flight, way));
            if let Some(soonest) = ways.map(|way| case.opens(flight, way)).min().filter(|&time| time > own.opens()) {
                *own = own.clone().with_earliest(soonest);
            }
        }
        self.solves(variant, u64::MAX)
    }

    fn variant(&self, flights: &[usize]) -> Ingredients {
        Ingredients::like(self.case, flights.iter().map(|&flight| self.case.flights[flight].clone()).collect())
    }

    fn solves(&self, variant: Ingredients, work: u64) -> Option<bool> {
        let any = AnySchedule { softens_windows: self.case.soft };
        let case = Ingredients { objectives: Objectives::default().with("any", any), ..variant }.into_case().ok()?;
        let time = self.limits.time.map(|time| time.saturating_sub(self.started.elapsed()));
        let limits = self.limits.clone().with_time(time).with_work(work.min(self.limits.work));
        match (self.solve)(case, &limits).ok()? {
            Status::Optimal | Status::Feasible => Some(true),
            Status::Infeasible => Some(false),
            Status::Unknown => None,
        }
    }
}
