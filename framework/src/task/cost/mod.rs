//! Cost curves in the form that the inner loop reads.

use std::ops::RangeInclusive;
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
    /// Where it falls: for each tick of the flight's window up to the last fall, the least cost from there on.
    least_ahead: Vec<i64>,
    falls_until: Tick,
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
    /// For a flight whose window opens at the tick `opens`.
    pub fn new(curve: &Curve, Span { start: zero, horizon }: Span, opens: Tick) -> Self {
        if let Some(least_slope) = curve.least_rate_if_curved() {
            let falls_until = curve.falls_until().map_or(-1, |until| (until - zero).max(-1) as Tick);
            let mut least_ahead: Vec<i64> =
                (opens..=falls_until).map(|tick| curve.at(zero + Seconds::from(tick))).collect();
            let steepest_fall = least_ahead.windows(2).map(|pair| pair[1] - pair[0]).fold(0, i64::min);
            (1..least_ahead.len())
                .rev()
                .for_each(|next| least_ahead[next - 1] = least_ahead[next - 1].min(least_ahead[next]));
            let (horizon, least_slope) =
                ((horizon - zero) as Tick, if falls_until < 0 { least_slope } else { steepest_fall });
            return Self::Curved(Arc::new(Curved {
                curve: curve.clone(),
                zero,
                horizon,
                least_slope,
                least_ahead,
                falls_until,
            }));
        }
        let mut ramps = SmallVec::<[Ramp; 2]>::from_elem(Ramp { from: 0, value: 0, slope: 0 }, 1);
        for piece in curve.pieces().iter().filter(|piece| piece.from <= horizon) {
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
            match ramps {
                // Early, then late: what every target costs.
                [.., early, late] if time >= early.from => if time < late.from { early } else { late }.at(time),
                _ => ramps[ramps.partition_point(|ramp| ramp.from <= time).max(1) - 1].at(time),
            }
        }
        match self {
            Self::Ramp(ramp) => ramp.at(time),
            Self::Pieces(ramps) => look_up(ramps, time),
            Self::Curved(curved) => curved.at(time),
        }
    }

    /// After this it never falls; less than 0 if it never does.
    pub fn falls_until(&self) -> Tick {
        match self {
            Self::Ramp(_) => -1,
            Self::Pieces(ramps) => {
                let falls = |pair: &&[Ramp]| pair[0].slope < 0 || pair[1].value < pair[0].at(pair[1].from - 1);
                ramps.windows(2).rfind(falls).map_or(-1, |pair| pair[1].from)
            }
            Self::Curved(curved) => curved.falls_until,
        }
    }

    /// The times between which it is straight; `None` if it is curved.
    pub fn corners(&self) -> Option<Vec<Tick>> {
        match self {
            Self::Ramp(ramp) => Some(vec![ramp.from]),
            Self::Pieces(ramps) => {
                let jumps = ramps.windows(2).filter(|pair| pair[0].at(pair[1].from) != pair[1].value);
                Some(ramps.iter().map(|ramp| ramp.from).chain(jumps.map(|pair| pair[1].from - 1)).collect())
            }
            Self::Curved(_) => None,
        }
    }

    /// The least that it is at `time` or later.
    #[inline]
    pub fn least_from(&self, time: Tick) -> i64 {
        match self {
            Self::Ramp(ramp) => ramp.at(time),
            Self::Pieces(ramps) => {
                let mut least = i64::MAX;
                for pair in ramps.windows(2).rev().take_while(|pair| pair[1].from > time) {
                    least = least.min(pair[1].value).min(pair[0].at(pair[1].from - 1));
                }
                least.min(self.at(time))
            }
            Self::Curved(curved) if time > curved.falls_until || curved.least_ahead.is_empty() => curved.at(time),
            Self::Curved(curved) => {
                curved.least_ahead[(curved.least_ahead.len() - 1).saturating_sub((curved.falls_until - time) as usize)]
            }
        }
    }

    /// Before this, from `time` on, it is more than `most`.
    pub fn first_within(&self, most: i64, time: Tick) -> Tick {
        let Self::Pieces(ramps) = self else { return time };
        for (index, ramp) in ramps.iter().enumerate() {
            let (start, end) = (ramp.from.max(time), ramps.get(index + 1).map_or(NEVER, |next| next.from));
            let excess = ramp.at(start).saturating_sub(most);
            if start < end && excess <= 0 {
                return start;
            } else if start < end && ramp.slope < 0 {
                let within = i64::from(start).saturating_add((excess - 1) / -ramp.slope + 1);
                if within < end.into() {
                    return within as Tick;
                }
            }
        }
        NEVER
    }

    /// A number that divides it at `start` plus any multiple of `step`; 0 if it is always 0.
    pub fn unit(&self, start: Tick, step: Seconds) -> i64 {
        let Some(ramps) = self.ramps() else { return 1 };
        ramps.iter().fold(0, |unit, ramp| {
            let growth = ramp.slope.checked_mul(gcd(step, i64::from(start - ramp.from))).unwrap_or(1);
            gcd(gcd(unit, ramp.value), growth)
        })
    }

    /// The last of `times` at which it is at most `most`, or else the time before them; `NEVER` if it always is.
    /// It must not fall during them.
    pub fn last_within(&self, most: i64, times: RangeInclusive<Tick>) -> Tick {
        if self.at(*times.end()) <= most {
            return NEVER;
        }
        let (mut within, mut beyond) = (times.start() - 1, *times.end());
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
        let Some(current) = ramps.partition_point(|ramp| ramp.from <= time).checked_sub(1) else { return 0 };
        let across_corners = ramps[current..].windows(2).map(|pair| pair[1].value - pair[0].at(pair[1].from - 1));
        ramps[current..].iter().map(|ramp| ramp.slope).chain(across_corners).min().unwrap_or(0)
    }

    /// `None` if it is curved.
    #[inline]
    fn ramps(&self) -> Option<&[Ramp]> {
        match self {
            Self::Ramp(ramp) => Some(std::slice::from_ref(ramp)),
            Self::Pieces(ramps) => Some(ramps),
            Self::Curved(_) => None,
        }
    }

    /// What it grows by in every second from `time` on, if that never changes.
    pub fn steady_slope(&self, time: Tick) -> Option<i64> {
        self.tail(time).filter(|tail| tail.slope == 0 || tail.from == time).map(|tail| tail.slope)
    }

    /// Whether, at `time` or later, it never pays to let `other` have an earlier take-off than this one.
    #[inline]
    pub fn is_as_pressing_as(&self, other: &Self, combine: Combine, time: Tick) -> bool {
        let (Some(own), Some(theirs)) = (self.tail(time), other.tail(time)) else {
            return self == other || (combine == Combine::Sum && self.grows_as_fast_as(other, time));
        };
        let grows_as_fast = theirs.slope == 0 || (own.slope >= theirs.slope && own.from <= theirs.from);
        grows_as_fast && (combine == Combine::Sum || own.value >= theirs.value)
    }

    /// In each second from `time` on. It must never fall.
    #[inline(never)]
    fn grows_as_fast_as(&self, other: &Self, time: Tick) -> bool {
        let (Some(own), Some(theirs)) = (self.ramps(), other.ramps()) else {
            return other.tail(time).is_some_and(|theirs| theirs.slope == 0);
        };
        // Growth changes only in the second before a corner, and in the one after it.
        let corners = own.iter().chain(theirs).map(|ramp| ramp.from).filter(|&corner| corner > time);
        let mut seconds = [time].into_iter().chain(corners.flat_map(|corner| [corner - 1, corner]));
        seconds.all(|at| self.at(at + 1) - self.at(at) >= other.at(at + 1) - other.at(at))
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
mod tests;
