//! What a plan costs, straight from the objectives' curves.

use crate::model::Combine;
use crate::problem::{Case, Departure};

pub(crate) fn values(case: &Case, departures: &[Departure]) -> Vec<i64> {
    let mut values = Vec::with_capacity(case.curves.len());
    for (curves, (_, objective)) in case.curves.iter().zip(&case.objectives.list) {
        let costs = departures.iter().filter_map(|it| Some(curves[*case.by_id.get(&it.id)?].at(it.takeoff)));
        values.push(match objective.combine() {
            Combine::Sum => costs.fold(0, i64::saturating_add),
            Combine::Greatest => costs.fold(0, i64::max),
        });
    }
    values
}
