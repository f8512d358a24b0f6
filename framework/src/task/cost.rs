//! Cost curves in the form that the inner loop reads.

use std::sync::Arc;

use num_integer::gcd;
use smallvec::SmallVec;

use crate::costs::{Combine, Curve};
use crate::ground::{NEVER, Tick};
use crate::model::Seconds;
use crate::problem::Span;

/// `value` until `from`, then `slope` more for each second.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Ramp {
    pub from: Tick,
    pub value: i64,
    pub slope: i64,
}

impl Ramp {
    #[inline]
    fn at(&self, time: Tick) -> i64 {
        self.value + self.slope * i64::from((time - self.from).max(0))
    }
}

/// One flight's cost under one objective. It is exact up to the problem's horizon.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Cost {
    Ramp(Ramp),
    /// In order, the first from tick 0.
    Pieces(Arc<[Ramp]>),
    Curved(Arc<Curved>),
}

/// A cost that is not made of straight pieces, and is asked each time.
pub(crate) struct Curved {
    curve: Curve,
    zero: Seconds,
    horizon: Tick,
    least_slope: i64,
}

impl Curved {
    #[inline(never)]
    fn at(&self, time: Tick) -> i64 {
        self.curve.at(self.zero + Seconds::from(time.min(self.horizon)))
    }
}

/// Two functions are never known to be the same.
impl PartialEq for Curved {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Curved {}

impl Cost {
    pub fn new(curve: &Curve, Span { start: zero, horizon }: Span) -> Self {
        if let Some(least_slope) = curve.least_rate_if_curved() {
            let horizon = (horizon - zero) as Tick;
            return Self::Curved(Arc::new(Curved { curve: curve.clone(), zero, horizon, least_slope }));
        }
        let mut ramps = SmallVec::<[Ramp; 2]>::from_elem(Ramp { from: 0, value: 0, slope: 0 }, 1);
        for piece in curve.pieces().unwrap_or_default().iter().filter(|piece| piece.from <= horizon) {
            let from = piece.from.max(zero);
            let ramp = Ramp { from: (from - zero) as Tick, value: piece.at(from) as i64, slope: piece.slope as i64 };
            if ramp.from == 0 {
                ramps.clear();
            }
            ramps.push(ramp);
        }
        match ramps[..] {
            [only] => Self::Ramp(only),
            [flat, ramp] if flat.slope == 0 && flat.value == ramp.value => Self::Ramp(ramp),
            _ => Self::Pieces(ramps[..].into()),
        }
    }

    #[inline(always)]
    pub fn at(&self, time: Tick) -> i64 {
        #[inline(never)]
        fn look_up(ramps: &[Ramp], time: Tick) -> i64 {
            ramps[ramps.partition_point(|ramp| ramp.from <= time).max(1) - 1].at(time)
        }
        match self {
            Self::Ramp(ramp) => ramp.at(time),
            Self::Pieces(ramps) => look_up(ramps, time),
            Self::Curved(curved) => curved.at(time),
        }
    }

    /// A number that divides it at `start` plus any multiple of `step`; 0 if it is always 0.
    pub fn unit(&self, start: Tick, step: Seconds) -> i64 {
        let ramps = match self {
            Self::Ramp(ramp) => std::slice::from_ref(ramp),
            Self::Pieces(ramps) => ramps,
            Self::Curved(_) => return 1,
        };
        ramps.iter().fold(0, |unit, ramp| {
            let growth = ramp.slope.checked_mul(gcd(step, i64::from(start - ramp.from))).unwrap_or(1);
            gcd(gcd(unit, ramp.value), growth)
        })
    }

    /// The last time up to `horizon` at which it is at most `most`; -1 if there is none.
    pub fn last_within(&self, most: i64, horizon: Tick) -> Tick {
        if self.at(horizon) <= most {
            return NEVER;
        }
        let (mut within, mut beyond) = (-1, horizon);
        while beyond - within > 1 {
            let middle = within + (beyond - within) / 2;
            *if self.at(middle) <= most { &mut within } else { &mut beyond } = middle;
        }
        within
    }

    /// The least that it grows by in any second from `time` on.
    pub fn least_slope(&self, time: Tick) -> i64 {
        let ramps = match self {
            Self::Ramp(ramp) => std::slice::from_ref(ramp),
            Self::Pieces(ramps) => ramps,
            Self::Curved(curved) => return curved.least_slope,
        };
        let current = ramps.partition_point(|ramp| ramp.from <= time);
        current.checked_sub(1).and_then(|first| ramps[first..].iter().map(|ramp| ramp.slope).min()).unwrap_or(0)
    }

    /// What it grows by in every second from `time` on, if that never changes.
    pub fn steady_slope(&self, time: Tick) -> Option<i64> {
        self.tail(time).filter(|tail| tail.slope == 0 || tail.from == time).map(|tail| tail.slope)
    }

    /// Whether, at `time` or later, it never pays to let `other` have an earlier take-off than this one.
    #[inline]
    pub fn is_as_pressing_as(&self, other: &Self, combine: Combine, time: Tick) -> bool {
        let (Some(own), Some(theirs)) = (self.tail(time), other.tail(time)) else {
            let is_flat = other.tail(time).is_some_and(|theirs| theirs.slope == 0);
            return self == other || (is_flat && combine == Combine::Sum);
        };
        let grows_as_fast = theirs.slope == 0 || (own.slope >= theirs.slope && own.from <= theirs.from);
        grows_as_fast && (combine == Combine::Sum || own.value >= theirs.value)
    }

    /// What it is from `time` on, if that is a single ramp.
    #[inline]
    fn tail(&self, time: Tick) -> Option<Ramp> {
        let last = match self {
            Self::Ramp(ramp) => ramp,
            Self::Pieces(ramps) => ramps.last().filter(|last| last.from <= time)?,
            Self::Curved(_) => return None,
        };
        Some(Ramp { from: last.from.max(time), value: last.at(time), slope: last.slope })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cost(curve: Curve) -> Cost {
        Cost::new(&curve, Span { start: 100, horizon: 1100 })
    }

    #[test]
    fn the_last_time_within_a_cap() {
        let stepped = cost(Curve::zero().ramp(200, 2).step(300, 50));
        assert_eq!([0, 199, 249, 250, 1850].map(|cap| stepped.last_within(cap, 1000)), [100, 199, 199, 200, NEVER]);
    }

    #[test]
    fn the_steeper_cost_is_more_pressing_once_both_have_started() {
        let (steep, gentle) = (cost(Curve::zero().ramp(400, 3)), cost(Curve::zero().ramp(100, 1)));
        assert!(
            steep.is_as_pressing_as(&gentle, Combine::Sum, 300) && !gentle.is_as_pressing_as(&steep, Combine::Sum, 300)
        );
        assert!(!steep.is_as_pressing_as(&gentle, Combine::Sum, 299));
        // Where the greatest counts, it must also be the dearer already.
        assert!(
            !steep.is_as_pressing_as(&gentle, Combine::Greatest, 400)
                && steep.is_as_pressing_as(&gentle, Combine::Greatest, 450)
        );
    }

    #[test]
    fn a_step_ahead_leaves_nothing_steady() {
        let stepped = cost(Curve::zero().ramp(100, 1).step(300, 50));
        assert_eq!([stepped.steady_slope(199), stepped.steady_slope(200)], [None, Some(1)]);
        assert!(!cost(Curve::zero().ramp(100, 9)).is_as_pressing_as(&stepped, Combine::Sum, 0));
    }
}
