//! What a plan costs, straight from the objectives' curves.

use crate::costs::{Combine, Curve, Ranked, Term};
use crate::problem::{Case, Departure, Groups};

pub(crate) fn values(case: &Case, departures: &[Departure]) -> Vec<i64> {
    blended(case, departures).take(case.objectives.list.len()).collect()
}

/// The value of what each cap is on.
pub(crate) fn of_caps(case: &Case, departures: &[Departure]) -> Vec<i64> {
    blended(case, departures).skip(case.objectives.list.len()).collect()
}

fn blended<'a>(case: &'a Case, departures: &[Departure]) -> impl Iterator<Item = i64> + use<'a> {
    let blend = |(values, ranked): (Vec<i64>, &Ranked)| {
        let weighted = values.into_iter().zip(&ranked.terms).map(|(value, term)| value.saturating_mul(term.factor));
        weighted.fold(0, i64::saturating_add)
    };
    terms(case, departures).into_iter().zip(case.objectives.items()).map(blend)
}

/// For each objective and then each cap, the values of its terms without their factors.
pub(crate) fn terms(case: &Case, departures: &[Departure]) -> Vec<Vec<i64>> {
    let timed = in_order(case, departures);
    let (mut all, mut stated) = (Vec::new(), case.curves.iter().zip(&case.groups));
    let mut past = case.past.values.iter().copied();
    for ranked in case.objectives.items() {
        let values = ranked.terms.iter().zip(&mut stated).map(|(term, (curves, groups))| {
            let costs = costs(case, curves, &timed);
            let before = past.next().unwrap_or(0);
            match (groups, term.objective.combine()) {
                (Some(groups), _) => by_group(groups, case.flights.len(), costs).map(|it| it.1).max().unwrap_or(0),
                (None, Combine::Sum) => costs.map(|(_, cost)| cost).fold(before, i64::saturating_add),
                (None, Combine::Greatest) => costs.map(|(_, cost)| cost).fold(before, i64::max),
            }
        });
        all.push(values.collect());
    }
    all
}

/// For each term that has groups: its name, and the value of each group.
pub(crate) fn of_groups<'a>(case: &'a Case, departures: &[Departure]) -> Vec<(&'a Term, Vec<(&'a str, i64)>)> {
    let timed = in_order(case, departures);
    let terms = case.objectives.all_terms().zip(&case.curves).zip(&case.groups);
    let values = terms.filter_map(|((term, curves), groups)| {
        let costs = costs(case, curves, &timed);
        Some((term, by_group(groups.as_ref()?, case.flights.len(), costs).collect()))
    });
    values.collect()
}

/// Each flight with its cost.
fn costs(case: &Case, curves: &[Curve], timed: &[(usize, i64)]) -> impl Iterator<Item = (usize, i64)> {
    let shifts = case.shifts(timed.iter().map(|&(flight, _)| flight));
    timed.iter().zip(shifts).map(|(&(flight, time), shift)| {
        (flight, curves[flight].at(time).saturating_add(curves[flight].at_shift(shift)))
    })
}

fn by_group<Costs: Iterator<Item = (usize, i64)>>(
    groups: &Groups,
    flights: usize,
    costs: Costs,
) -> impl Iterator<Item = (&str, i64)> + use<'_, Costs> {
    let mut by_flight = vec![0; flights];
    costs.for_each(|(flight, cost)| by_flight[flight] = cost);
    groups.0.iter().map(move |group| {
        let sum = group.flights.iter().map(|&flight| by_flight[flight]).fold(0, i64::saturating_add);
        (group.name.as_str(), num_integer::div_ceil(sum, group.size))
    })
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
