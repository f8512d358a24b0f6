//! One flight's cost as a function of its take-off time.

use std::ops::RangeInclusive;

use std::sync::Arc;

use smallvec::SmallVec;

use super::clock::Seconds;
use crate::settings::{Error, Result};

/// One flight's cost by its take-off time: a sum of ramps and steps, or
/// [any function](crate::CostContext::curve).
///
/// It must never be negative and never fall as time grows. That is checked, and is what makes search exact.
///
/// ```
/// # use holdshort_framework::Curve;
/// let cost = Curve::zero().ramp(100, 2).step(160, 50);
/// assert_eq!([cost.at(90), cost.at(110), cost.at(160)], [0, 20, 170]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Curve {
    bends: SmallVec<[Bend; 1]>,
    function: Option<Function>,
}

/// A cost that has been checked at every second that the search can reach.
#[derive(Clone)]
struct Function {
    cost: Arc<dyn Fn(Seconds) -> i64 + Send + Sync>,
    /// Before this it is level.
    from: Seconds,
    /// The least that it grows by in a second.
    least_rate: i64,
}

impl std::fmt::Debug for Function {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "a function from {}", self.from)
    }
}

#[derive(Clone, Copy, Debug)]
struct Bend {
    at: Seconds,
    jump: i64,
    slope: i64,
}

/// From `from` until the next piece, the cost is `value` plus `slope` per second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub from: Seconds,
    pub value: i128,
    pub slope: i128,
}

impl Piece {
    pub fn at(&self, time: Seconds) -> i128 {
        self.value.saturating_add(self.slope.saturating_mul(i128::from(time) - i128::from(self.from)))
    }
}

impl Curve {
    /// No cost at any time.
    pub fn zero() -> Self {
        Self::default()
    }

    /// Adds `per_second` for each second after `from`. A negative rate may flatten an earlier ramp.
    #[must_use]
    pub fn ramp(mut self, from: Seconds, per_second: i64) -> Self {
        self.bends.push(Bend { at: from, jump: 0, slope: per_second });
        self
    }

    /// Adds `amount` to a take-off at `at` or later.
    #[must_use]
    pub fn step(mut self, at: Seconds, amount: i64) -> Self {
        self.bends.push(Bend { at, jump: amount, slope: 0 });
        self
    }

    /// Any function, asked once for each second of `times`. It is zero before them, and goes on at its last rate.
    #[deprecated(note = "it is a straight line after `times`; `CostContext::curve` is exact at every time")]
    pub fn from_fn(times: RangeInclusive<Seconds>, cost: impl Fn(Seconds) -> i64) -> Self {
        let (first, last) = times.into_inner();
        let (mut value, mut slope) = (cost(first), 0);
        let mut curve = Self::zero().step(first, value);
        for time in first..last {
            let next = cost(time + 1);
            let rate = next.saturating_sub(value);
            if rate != slope {
                curve = curve.ramp(time, rate.saturating_sub(slope));
            }
            (value, slope) = (next, rate);
        }
        curve
    }

    /// `cost` itself, once it is known to be a cost at each of `times`.
    pub(crate) fn of_function(
        times: RangeInclusive<Seconds>,
        cost: impl Fn(Seconds) -> i64 + Send + Sync + 'static,
    ) -> Result<Self> {
        let (from, last) = times.into_inner();
        let (mut value, mut least_rate) = (cost(from), if from < last { i64::MAX } else { 0 });
        if value < 0 {
            return Err(Error::new(format!("its cost is negative at time {from}")).with_remedy(NEVER_FALLS));
        }
        for time in from..last {
            let next = cost(time + 1);
            if next < value {
                return Err(falls_at(time));
            }
            (value, least_rate) = (next, least_rate.min(next - value));
        }
        Ok(Self { function: Some(Function { cost: Arc::new(cost), from, least_rate }), ..Self::zero() })
    }

    /// For a curve that is not made of straight pieces, the least that it grows by in a second of the flight's window.
    pub(crate) fn least_rate_if_curved(&self) -> Option<i64> {
        self.function.as_ref().map(|function| function.least_rate)
    }

    /// Says why it cannot be a cost, if so.
    pub(crate) fn check(&self) -> Result<()> {
        self.pieces().map(drop)
    }

    /// The cost of a take-off at `time`.
    pub fn at(&self, time: Seconds) -> i64 {
        let passed = self.bends.iter().filter(|bend| bend.at <= time);
        let parts = passed.map(|bend| Piece { from: bend.at, value: bend.jump.into(), slope: bend.slope.into() });
        let curved = self.function.as_ref().map_or(0, |function| (function.cost)(time.max(function.from)));
        let sum = parts.fold(curved.into(), |sum: i128, part| sum.saturating_add(part.at(time)));
        sum.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// Its straight pieces in order of time, before which it is zero; or why it cannot be a cost.
    pub(crate) fn pieces(&self) -> Result<SmallVec<[Piece; 1]>> {
        let mut bends = self.bends.clone();
        bends.sort_by_key(|bend| bend.at);
        let mut pieces = SmallVec::new();
        let mut last = Piece { from: Seconds::MIN, value: 0, slope: 0 };
        for together in bends.chunk_by(|a, b| a.at == b.at) {
            let from = together[0].at;
            let jump: i128 = together.iter().map(|bend| i128::from(bend.jump)).sum();
            let slope = last.slope + together.iter().map(|bend| i128::from(bend.slope)).sum::<i128>();
            if jump < 0 || slope < 0 {
                return Err(falls_at(from));
            }
            last = Piece { from, value: last.at(from).saturating_add(jump), slope };
            pieces.push(last);
        }
        Ok(pieces)
    }
}

const NEVER_FALLS: &str = "a cost starts at zero and never falls as the take-off gets later";

fn falls_at(time: Seconds) -> Error {
    Error::new(format!("its cost falls at time {time}")).with_remedy(NEVER_FALLS)
}
