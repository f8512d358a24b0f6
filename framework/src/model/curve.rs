//! One flight's cost as a function of its take-off time.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use crate::{Error, Result, Seconds};

/// One flight's cost by its take-off time: a sum of ramps and steps.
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

    /// The cost of a take-off at `time`.
    pub fn at(&self, time: Seconds) -> i64 {
        let passed = self.bends.iter().filter(|bend| bend.at <= time);
        let parts = passed.map(|bend| Piece { from: bend.at, value: bend.jump.into(), slope: bend.slope.into() });
        let sum = parts.fold(0, |sum: i128, part| sum.saturating_add(part.at(time)));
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
                return Err(Error::new(format!("its cost falls at time {from}"))
                    .with_remedy("a cost starts at zero and never falls as the take-off gets later"));
            }
            last = Piece { from, value: last.at(from).saturating_add(jump), slope };
            pieces.push(last);
        }
        Ok(pieces)
    }
}
