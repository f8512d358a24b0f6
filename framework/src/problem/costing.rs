//! Asks every objective for each flight's cost.

use super::groups::Groups;
use crate::costs::{CostContext, Curve, Objectives, Remarks, Term};
use crate::model::{Flight, Rules, Seconds, Sheet};
use crate::settings::{Error, Result};

const GREATEST_VALUE: i128 = 1 << 60;

pub(super) struct Costing<'a> {
    pub flights: &'a [Flight],
    pub objectives: &'a Objectives,
    pub rules: &'a Rules,
    pub sheet: &'a Sheet,
    pub first_opening: Seconds,
    /// Both by flight.
    pub turns: &'a [usize],
    pub least_taxi: &'a [Seconds],
}

impl Costing<'_> {
    /// By term and then by flight, with what the objectives have warned of.
    pub fn curves(&self, horizon: Seconds) -> Result<(Vec<Vec<Curve>>, Vec<String>)> {
        let Self { flights, rules, sheet, first_opening, .. } = *self;
        let (mut all, mut warnings) = (Vec::new(), Vec::new());
        for ranked in self.objectives.items() {
            let mut dearest = 0;
            for Term { name, factor, objective } in &ranked.terms {
                let (mut curves, remarks) = (Vec::with_capacity(flights.len()), &Remarks::default());
                for (index, flight) in flights.iter().enumerate() {
                    let (turn, soonest, flights) =
                        (self.turns[index], flight.ready() + self.least_taxi[index], flights.len());
                    let context = CostContext { first_opening, horizon, flights, turn, soonest, rules, sheet, remarks };
                    let blame = |error: Error| flight.blame(about("objective", name, error));
                    let curve = objective.cost(flight, &context).map_err(blame)?;
                    curve.check().map_err(blame)?;
                    let by_place = curve.shift_cost().greatest(context.shifts());
                    dearest +=
                        i128::from(*factor) * (i128::from(curve.greatest_until(horizon + 1)) + i128::from(by_place));
                    if dearest > GREATEST_VALUE {
                        return Err(blame(Error::new("the costs could overflow").with_remedy("use smaller weights")));
                    }
                    curves.push(curve);
                }
                warnings.extend(remarks.in_words(flights).into_iter().map(|remark| format!("`{name}`: {remark}")));
                all.push(curves);
            }
        }
        Ok((all, warnings))
    }

    /// By term.
    pub fn groups(&self) -> Result<Vec<Option<Groups>>> {
        let of_term = |term: &Term| {
            let groups = term.objective.grouping().map(|grouping| Groups::of(&grouping, self.flights));
            groups.transpose().map_err(|error| about("objective", &term.name, error))
        };
        self.objectives.all_terms().map(of_term).collect()
    }
}

/// The same error, with the plugin that raised it.
pub(super) fn about(family: &str, name: &str, error: Error) -> Error {
    let remedy = error.remedy().map_or_else(|| format!("correct the flight or the {family}"), str::to_owned);
    error.after(format_args!("{family} `{name}`")).with_remedy(remedy)
}
