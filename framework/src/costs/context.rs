//! What an objective may ask while it costs a flight.

use std::sync::{Mutex, PoisonError};

use indexmap::{IndexMap, IndexSet};

use super::curve::Curve;
use super::sampled::{self, SlowCost};
use super::shift_cost::Summand;
use crate::model::{Flight, Formula, Rules, Seconds, Sheet, in_range};
use crate::settings::{Error, Result};

/// Checking so many values of functions takes some seconds.
const MOST_CALLS: i64 = 4_000_000_000;

/// What an [`Objective`](crate::Objective) may know beyond one flight.
pub struct CostContext<'a> {
    pub(crate) first_opening: Seconds,
    /// No schedule without needless waits ends after this.
    pub(crate) horizon: Seconds,
    pub(crate) flights: usize,
    /// The place in the order of arrival of the flight whose cost is asked for.
    pub(crate) turn: usize,
    pub(crate) soonest: Seconds,
    pub(crate) rules: &'a Rules,
    pub(crate) sheet: &'a Sheet,
    pub(crate) remarks: &'a Remarks,
}

/// One objective's warnings, each with what it is about.
#[derive(Default)]
pub(crate) struct Remarks {
    warnings: Mutex<IndexMap<String, IndexSet<String>>>,
    /// Those that it has worked out.
    formulas: Mutex<Vec<Formula>>,
}

impl Remarks {
    pub fn in_words(&self, flights: &[Flight]) -> Vec<String> {
        const MOST_NAMED: usize = 10;
        let of_warning = |(warning, subjects): (&String, &IndexSet<String>)| {
            let named = Vec::from_iter(subjects.iter().take(MOST_NAMED).map(String::as_str)).join(", ");
            match subjects.len().saturating_sub(MOST_NAMED) {
                0 => format!("{warning}: {named}"),
                more => format!("{warning}: {named} and {more} more"),
            }
        };
        let formulas = self.formulas.lock().unwrap_or_else(PoisonError::into_inner);
        let doubts = formulas.iter().flat_map(|formula| formula.doubts(flights));
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).iter().map(of_warning).chain(doubts).collect()
    }
}

impl CostContext<'_> {
    /// The first moment at which any flight's window opens.
    pub fn first_opening(&self) -> Seconds {
        self.first_opening
    }

    /// The soonest that the flight's `ready` and the layout's `taxi` would let it go, were it alone.
    pub fn soonest(&self) -> Seconds {
        self.soonest
    }

    /// The rules that the flights are under.
    pub fn rules(&self) -> &Rules {
        self.rules
    }

    /// Whether the list has a column with this header.
    pub fn has_column(&self, header: &str) -> bool {
        self.sheet.has(header)
    }

    /// A formula's value for a flight.
    pub fn work_out(&self, formula: &Formula, flight: &Flight) -> Result<f64> {
        let mut known = self.remarks.formulas.lock().unwrap_or_else(PoisonError::into_inner);
        if known.iter().all(|other| other.text() != formula.text()) {
            known.push(formula.clone());
        }
        formula.number(&formula.of_flight(self.sheet, flight)?)
    }

    /// Warns the user once, with a list of all the subjects that the same words were given for.
    pub fn warn(&self, warning: &str, subject: &str) {
        let mut remarks = self.remarks.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        remarks.entry(warning.into()).or_default().insert(subject.into());
    }

    /// Any function of the take-off time as a flight's cost, exact at every time at which the flight can take off.
    ///
    /// The function is asked for each second that the search can reach, to check that it is never negative and
    /// never falls, and again during the search. A case so long that this would take many seconds is refused.
    ///
    /// ```
    /// # use holdshort_framework::{CostContext, Curve, Flight, Objective, Result};
    /// struct CubedDelay;
    ///
    /// impl Objective for CubedDelay {
    ///     fn cost(&self, flight: &Flight, context: &CostContext) -> Result<Curve> {
    ///         let ready = flight.ready();
    ///         context.curve(flight, move |takeoff| (takeoff - ready).saturating_pow(3))
    ///     }
    /// }
    /// ```
    pub fn curve(&self, flight: &Flight, cost: impl Fn(Seconds) -> i64 + Send + Sync + 'static) -> Result<Curve> {
        self.curve_with_target(flight, Seconds::MIN, cost)
    }

    /// The same for a function that may fall until `target`, so that the flight waits if that pays.
    pub fn curve_with_target(
        &self,
        flight: &Flight,
        target: Seconds,
        cost: impl Fn(Seconds) -> i64 + Send + Sync + 'static,
    ) -> Result<Curve> {
        let times = flight
            .departed()
            .map_or(flight.opens()..=self.horizon.max(in_range(target).unwrap_or(Seconds::MIN)), |left| left..=left);
        let seconds = times.end() - times.start() + 1;
        if seconds.saturating_mul(self.flights as i64) > MOST_CALLS {
            return Err(Error::new(format!("a function cannot be checked at {seconds} times for each flight"))
                .with_remedy("plan a shorter period, or write the cost as ramps and steps"));
        }
        Curve::of_function(times, target, cost)
    }

    /// The same for a function that is slow to call. It may fall during the first day of the flight's window.
    ///
    /// Before the search it is asked for every second of the first half hour or more, and then for samples, a minute or
    /// more apart. The search asks for what lies between when it needs that. So a later fall must show in the samples:
    /// one that does not is found only if the search comes across it.
    pub fn sampled_curve(&self, flight: &Flight, cost: impl SlowCost) -> Result<Curve> {
        match flight.departed() {
            Some(left) => sampled::at_one_time(&cost, left),
            None => sampled::curve(cost, flight.opens()..=self.horizon, self.flights),
        }
    }

    /// The flight's place in the order of arrival, from 0, among the flights of its operation. Its place in any order is this plus its shift.
    pub fn turn(&self) -> usize {
        self.turn
    }

    /// Any function of the flight's shift as its cost: of the places that it loses, or less than 0, that it gains.
    ///
    /// The function is asked for each shift, to check that it is never negative, and again during the search. Long
    /// days are proven sooner with [`Curve::places_lost`] and its like, if they are the same for all flights.
    pub fn by_shift(&self, cost: impl Fn(i64) -> i64 + Send + Sync + 'static) -> Result<Curve> {
        if (self.flights as i64).pow(2) > MOST_CALLS {
            return Err(Error::new(format!("a function cannot be checked at {} places for each flight", self.flights))
                .with_remedy("plan a shorter period, or write the cost with `places_lost` and `places_gained`"));
        }
        Ok(Curve::zero().with_summand(1, Summand::function(self.shifts(), cost)?))
    }

    /// The shifts that the flight could have.
    pub fn shifts(&self) -> std::ops::RangeInclusive<i64> {
        -(self.turn as i64)..=(self.flights - 1 - self.turn) as i64
    }

    /// A flight's time in a column, written as the list writes its times. `None` where the cell is empty.
    pub fn time(&self, flight: &Flight, column: &str) -> Result<Option<Seconds>> {
        Ok(match (column, flight.get(column)) {
            ("ready", _) => Some(flight.ready()),
            ("ctot", _) => flight.ctot(),
            ("earliest", _) => flight.earliest(),
            ("latest", _) => flight.latest(),
            (_, "") => None,
            (_, text) => Some(in_range(self.sheet.clock.read(text, flight.ready())?)?),
        })
    }

    /// A flight's whole number in a column. `None` where the cell is empty.
    pub fn number(&self, flight: &Flight, column: &str) -> Result<Option<i64>> {
        let text = flight.get(column);
        if column == "weight" || text.is_empty() {
            return Ok((column == "weight").then(|| flight.weight().into()));
        }
        let whole = text.split_once('.').filter(|(_, rest)| rest.bytes().all(|digit| digit == b'0'));
        whole.map_or(text, |(whole, _)| whole).parse().map(Some).map_err(|_| {
            Error::new(format!("`{text}` in the column `{column}` is not a whole number"))
                .with_remedy("correct the cell, or scale the column to whole numbers")
        })
    }
}
