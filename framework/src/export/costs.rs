//! The first objective and the caps. Each sum here can come down to the true cost and no lower, which is all that they need.

use std::ops::RangeInclusive;

use super::program::{Program, Sum};
use super::schedule::{Movement, Schedule};
use crate::costs::{Combine, Curve, Term};
use crate::problem::{Case, Groups};
use crate::settings::{Error, Result};

/// Returns the objective.
pub(super) fn of(case: &Case, schedule: &Schedule, program: &mut Program) -> Result<Sum> {
    let (mut stated, mut objective) = (case.curves.iter().zip(&case.groups), Sum::default());
    for (item, ranked) in case.objectives.items().enumerate() {
        let (cap, mut value) = (item.checked_sub(case.objectives.list.len()), Sum::default());
        for (term, (curves, groups)) in ranked.terms.iter().zip(&mut stated).filter(|_| item == 0 || cap.is_some()) {
            let of_flight =
                |(flight, curve)| cost(case, flight, &schedule.0[flight], curve, program).ok_or_else(|| curved(term));
            let costs = curves.iter().enumerate().map(of_flight).collect::<Result<_>>()?;
            value = value + combined(costs, term.objective.combine(), groups.as_ref(), program) * term.factor.into();
        }
        match cap {
            Some(cap) => program.not_negative(Sum::from(case.objectives.caps[cap].most) - value),
            None => objective = objective + value,
        }
    }
    Ok(objective)
}

fn curved(term: &Term) -> Error {
    Error::new(format!("the objective `{}` is not piecewise linear in time, so it cannot be exported", term.name))
        .with_remedy("write it as a `cost` with rates and steps")
}

fn combined(costs: Vec<Sum>, combine: Combine, groups: Option<&Groups>, program: &mut Program) -> Sum {
    let shares: Vec<(Sum, i64)> = match groups {
        Some(groups) => {
            groups.0.iter().map(|it| (it.flights.iter().map(|&own| costs[own].clone()).sum(), it.size)).collect()
        }
        None if combine == Combine::Sum => return costs.into_iter().sum(),
        None => costs.into_iter().map(|cost| (cost, 1)).collect(),
    };
    let greatest = program.helper('g', None, true);
    shares.into_iter().for_each(|(sum, size)| program.not_negative(greatest.clone() * size.into() - sum));
    greatest
}

/// From its start to the next one's, a cost is `value` and `slope` for each step.
#[derive(Clone, Copy)]
struct Segment {
    start: i64,
    value: i128,
    slope: i128,
}

impl Segment {
    fn at(self, point: i64) -> i128 {
        self.value + self.slope * i128::from(point - self.start)
    }

    fn line(self, argument: &Sum) -> Sum {
        (argument.clone() - self.start) * self.slope + Sum::from(1) * self.value
    }
}

/// `None` if it is curved in time.
fn cost(case: &Case, flight: usize, movement: &Movement, curve: &Curve, program: &mut Program) -> Option<Sum> {
    curve.least_rate_if_curved().is_none().then_some(())?;
    let (zero, window) = (case.span.start, &movement.window);
    let bends = curve.pieces().into_iter().map(|piece| piece.from.saturating_sub(zero));
    let by_time = piecewise(&movement.time, window.clone(), bends, |time| curve.at(zero + time), program);
    if curve.shift_cost().is_zero() {
        return Some(by_time);
    }
    let alike = (0..case.flights.len()).filter(|&other| case.operation(other) == case.operation(flight)).count();
    let shifts = -(case.turn_of[flight] as i64)..=(alike - 1 - case.turn_of[flight]) as i64;
    Some(by_time + piecewise(&movement.shift, shifts.clone(), shifts, |shift| curve.at_shift(shift), program))
}

/// For a cost that is straight between its `bends`, which are in order.
fn piecewise(
    argument: &Sum,
    range: RangeInclusive<i64>,
    bends: impl Iterator<Item = i64>,
    cost: impl Fn(i64) -> i64,
    program: &mut Program,
) -> Sum {
    let (first, last) = range.into_inner();
    let starts = [first].into_iter().chain(bends.filter(|bend| (first + 1..=last).contains(bend)));
    let segment = |start: i64| Segment {
        start,
        value: cost(start).into(),
        slope: (cost(last.min(start + 1)) - cost(start)).into(),
    };
    let mut segments: Vec<Segment> = starts.map(segment).collect();
    segments.dedup_by(|next, own| own.at(next.start) == next.value && (own.slope == next.slope || next.start == last));
    match segments[..] {
        [only] => only.line(argument),
        _ if segments.windows(2).all(|it| it[0].at(it[1].start) == it[1].value && it[0].slope <= it[1].slope) => {
            let above_all = program.helper('c', None, false);
            segments.iter().for_each(|segment| program.not_negative(above_all.clone() - segment.line(argument)));
            above_all
        }
        _ => one_of(argument, &segments, last, program),
    }
}

/// A cost that is not convex needs a choice of segment.
fn one_of(argument: &Sum, segments: &[Segment], last: i64, program: &mut Program) -> Sum {
    let (mut chosen, mut point, mut cost) = <(Sum, Sum, Sum)>::default();
    for (index, segment) in segments.iter().enumerate() {
        let length = i128::from(segments.get(index + 1).map_or(last, |next| next.start - 1) - segment.start);
        let (is_in, along) = (program.helper('s', Some(1), true), program.helper('u', Some(length), false));
        program.not_negative(is_in.clone() * length - &along);
        point = point + is_in.clone() * segment.start.into() + &along;
        cost = cost + is_in.clone() * segment.value + along * segment.slope;
        chosen = chosen + is_in;
    }
    program.zero(chosen - 1);
    program.zero(point - argument);
    cost
}
