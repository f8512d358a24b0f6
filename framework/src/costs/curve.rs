//! One flight's cost as a function of its take-off time and its place in the order.

use std::ops::RangeInclusive;
use std::sync::Arc;

use smallvec::SmallVec;

use super::shift_cost::{ShiftCost, Summand};
use crate::model::Seconds;
use crate::settings::{Error, Result};

/// One flight's cost: a sum of ramps, steps and squares in its take-off time and in its shift, and of any functions of
/// [the time](crate::CostContext::curve) or [the shift](crate::CostContext::by_shift).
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
    /// Each with its factor.
    functions: Vec<(i64, Function)>,
    shift: ShiftCost,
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

    /// Adds `factor` times the square of the seconds after `from`.
    #[must_use]
    pub fn square(mut self, from: Seconds, factor: i64) -> Self {
        let cost = Arc::new(move |time: Seconds| time.saturating_sub(from).saturating_pow(2));
        self.functions.push((factor, Function { cost, from, least_rate: 0 }));
        self
    }

    /// Adds `per_place` for each place that the flight loses against the order of arrival, beyond the first `free`.
    #[must_use]
    pub fn places_lost(self, free: u32, per_place: i64) -> Self {
        self.with_summand(per_place, Summand::Lost(free.into()))
    }

    /// Adds `per_place` for each place that it gains, beyond the first `free`.
    #[must_use]
    pub fn places_gained(self, free: u32, per_place: i64) -> Self {
        self.with_summand(per_place, Summand::Gained(free.into()))
    }

    /// Adds `factor` times the square of the places that it loses or gains.
    #[must_use]
    pub fn places_squared(self, factor: i64) -> Self {
        self.with_summand(factor, Summand::Square)
    }

    /// Adds `factor` times another cost.
    #[must_use]
    pub fn plus(mut self, factor: i64, other: &Self) -> Self {
        let scaled = |number: i64| number.saturating_mul(factor);
        self.bends.extend(other.bends.iter().map(|it| Bend {
            at: it.at,
            jump: scaled(it.jump),
            slope: scaled(it.slope),
        }));
        self.functions.extend(other.functions.iter().map(|(own, function)| (scaled(*own), function.clone())));
        other.shift.summands.iter().fold(self, |sum, (own, summand)| sum.with_summand(scaled(*own), summand.clone()))
    }

    pub(super) fn with_summand(mut self, factor: i64, summand: Summand) -> Self {
        self.shift.summands.extend((factor != 0).then_some((factor, summand)));
        self
    }

    pub(crate) fn shift_cost(&self) -> &ShiftCost {
        &self.shift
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
        Ok(Self { functions: vec![(1, Function { cost: Arc::new(cost), from, least_rate })], ..Self::zero() })
    }

    /// For a curve that is not made of straight pieces, the least that it grows by in a second of the flight's window.
    pub(crate) fn least_rate_if_curved(&self) -> Option<i64> {
        let rates = self.functions.iter().map(|(factor, function)| factor.saturating_mul(function.least_rate));
        rates.reduce(i64::saturating_add)
    }

    /// Says why it cannot be a cost, if so.
    pub(crate) fn check(&self) -> Result<()> {
        if self.functions.iter().any(|(factor, _)| *factor < 0) {
            return Err(Error::new("its cost has a negative factor").with_remedy(NEVER_FALLS));
        }
        self.shift.check().and(self.pieces().map(drop))
    }

    /// The cost of a take-off at `time`, apart from its shift.
    pub fn at(&self, time: Seconds) -> i64 {
        let passed = self.bends.iter().filter(|bend| bend.at <= time);
        let straight = passed.map(|it| Piece { from: it.at, value: it.jump.into(), slope: it.slope.into() }.at(time));
        let curved =
            self.functions.iter().map(|(factor, it)| i128::from(*factor) * i128::from((it.cost)(time.max(it.from))));
        straight.chain(curved).fold(0, i128::saturating_add).clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// What a shift adds to that.
    pub fn at_shift(&self, shift: i64) -> i64 {
        self.shift.at(shift)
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
