//! What a plan costs, straight from the objectives' curves.

use crate::costs::{Combine, Ranked};
use crate::problem::{Case, Departure};

pub(crate) fn values(case: &Case, departures: &[Departure]) -> Vec<i64> {
    let blend = |(values, ranked): (Vec<i64>, &Ranked)| {
        let weighted = values.into_iter().zip(&ranked.terms).map(|(value, term)| value.saturating_mul(term.factor));
        weighted.fold(0, i64::saturating_add)
    };
    terms(case, departures).into_iter().zip(&case.objectives.list).map(blend).collect()
}

/// For each objective, the values of its terms without their factors.
pub(crate) fn terms(case: &Case, departures: &[Departure]) -> Vec<Vec<i64>> {
    let timed = in_order(case, departures);
    let shifts: Vec<i64> = case.shifts(timed.iter().map(|&(flight, _)| flight)).collect();
    let (mut all, mut curves) = (Vec::new(), case.curves.iter());
    let mut past = case.past.values.iter().copied();
    for ranked in &case.objectives.list {
        let values = ranked.terms.iter().zip(&mut curves).map(|(term, curves)| {
            let costs = timed.iter().zip(&shifts);
            let costs = costs.map(|(&(flight, time), &shift)| {
                curves[flight].at(time).saturating_add(curves[flight].at_shift(shift))
            });
            let before = past.next().unwrap_or(0);
            match term.objective.combine() {
                Combine::Sum => costs.fold(before, i64::saturating_add),
                Combine::Greatest => costs.fold(before, i64::max),
            }
        });
        all.push(values.collect());
    }
    all
}

/// The known flights with their times. Those that have left already come first, however the plan lists them.
fn in_order(case: &Case, departures: &[Departure]) -> Vec<(usize, i64)> {
    let mut timed: Vec<_> = departures.iter().filter_map(|it| Some((*case.by_id.get(&it.id)?, it.takeoff))).collect();
    timed.sort_by_key(|&(flight, _)| {
        let own = &case.flights[flight];
        own.departed().map_or((i64::MAX, 0, 0), |left| (left, own.place_gone, case.arrival_of[flight]))
    });
    timed
}
