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
/// It must never be negative, which is checked. It may fall for a while: a flight then waits if that pays.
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
    /// What is known only of the functions that it was sampled from. Each has its factor.
    samplings: Vec<(i64, Sampling)>,
}

/// How a slow function was turned into a curve.
#[derive(Clone)]
pub(crate) struct Sampling {
    /// It was asked for each of so many seconds of the flight's window, and then with this stride.
    pub every_second_for: Seconds,
    pub stride: Seconds,
    /// The curve may differ from the function after this time, which no search reaches.
    pub(super) exact_until: Seconds,
    /// By how much, asked of the function itself.
    pub(super) correction: Arc<dyn Fn(Seconds) -> i64 + Send + Sync>,
}

impl std::fmt::Debug for Sampling {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "sampled until {}", self.exact_until)
    }
}

/// A cost that has been checked at every second that the search can reach.
#[derive(Clone)]
struct Function {
    cost: Arc<dyn Fn(Seconds) -> i64 + Send + Sync>,
    /// Before this it is level.
    from: Seconds,
    /// The least that it grows by in a second.
    least_rate: i64,
    /// The last time at which it is less than a second before.
    falls_until: Option<Seconds>,
    /// Its greatest value until then.
    greatest_before: i64,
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

    /// Adds `per_second` for each second after `from`. A negative rate may flatten an earlier ramp, or undo it.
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

    /// Adds `per_second` for each second before `target`, from `from` on: the cost of being early.
    #[must_use]
    pub fn early(self, from: Seconds, target: Seconds, per_second: i64) -> Self {
        if from >= target {
            return self;
        }
        let at_first = target.saturating_sub(from).saturating_mul(per_second);
        self.step(from, at_first).ramp(from, per_second.saturating_neg()).ramp(target, per_second)
    }

    /// Adds `factor` times the square of the seconds after `from`.
    #[must_use]
    pub fn square(mut self, from: Seconds, factor: i64) -> Self {
        let cost = Arc::new(move |time: Seconds| time.saturating_sub(from).saturating_pow(2));
        self.functions.push((factor, Function { cost, from, least_rate: 0, falls_until: None, greatest_before: 0 }));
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
        self.samplings.extend(other.samplings.iter().map(|(own, sampling)| (scaled(*own), sampling.clone())));
        other.shift.summands.iter().fold(self, |sum, (own, summand)| sum.with_summand(scaled(*own), summand.clone()))
    }

    pub(super) fn with_summand(mut self, factor: i64, summand: Summand) -> Self {
        self.shift.summands.extend((factor != 0).then_some((factor, summand)));
        self
    }

    pub(super) fn sampled(mut self, sampling: Sampling) -> Self {
        self.samplings.push((1, sampling));
        self
    }

    pub(crate) fn samplings(&self) -> impl Iterator<Item = &Sampling> {
        self.samplings.iter().map(|(_, sampling)| sampling)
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

    /// `cost` itself, once it is known to be a cost at each of `times`, which does not fall after `target`.
    pub(crate) fn of_function(
        times: RangeInclusive<Seconds>,
        target: Seconds,
        cost: impl Fn(Seconds) -> i64 + Send + Sync + 'static,
    ) -> Result<Self> {
        let (from, last) = times.into_inner();
        let (mut value, mut least_rate) = (cost(from), if from < last { i64::MAX } else { 0 });
        let (mut falls_until, mut greatest_before) = (None, 0);
        for time in from..=last {
            let next = if time < last { cost(time + 1) } else { value };
            if value < 0 {
                return Err(negative_at(time));
            } else if next < value && time >= target {
                return Err(Error::new(format!("its cost falls at time {time}")).with_remedy(
                    "a function that falls needs `curve_with_target`, with a time after which it does not",
                ));
            } else if next < value {
                (falls_until, greatest_before) = (Some(time + 1), greatest_before.max(value));
            }
            least_rate = if time < last { least_rate.min(next.saturating_sub(value)) } else { least_rate };
            value = next;
        }
        let function = Function { cost: Arc::new(cost), from, least_rate, falls_until, greatest_before };
        Ok(Self { functions: vec![(1, function)], ..Self::zero() })
    }

    /// `cost` itself, which the caller has checked. `fall` is when it last falls, and its greatest value until then.
    pub(super) fn of_checked_function(
        from: Seconds,
        fall: Option<(Seconds, i64)>,
        cost: impl Fn(Seconds) -> i64 + Send + Sync + 'static,
    ) -> Self {
        let (falls_until, greatest_before) = (fall.map(|(time, _)| time), fall.map_or(0, |(_, greatest)| greatest));
        let function = Function { cost: Arc::new(cost), from, least_rate: 0, falls_until, greatest_before };
        Self { functions: vec![(1, function)], ..Self::zero() }
    }

    /// A time after which it never falls, unless it never does.
    pub(crate) fn falls_until(&self) -> Option<Seconds> {
        let mut until = self.functions.iter().filter_map(|(_, function)| function.falls_until).max();
        if self.bends.iter().any(|bend| bend.jump < 0 || bend.slope < 0) {
            for pair in
                self.pieces().windows(2).filter(|pair| pair[0].slope < 0 || pair[1].value < pair[0].at(pair[1].from))
            {
                until = until.max(Some(pair[1].from));
            }
        }
        until
    }

    /// No time up to `last` costs more.
    pub(crate) fn greatest_until(&self, last: Seconds) -> i64 {
        if self.falls_until().is_none() {
            return self.at(last);
        }
        let pieces = self.pieces();
        let ends = pieces.windows(2).flat_map(|pair| [pair[0].value, pair[0].at(pair[1].from)]);
        let curved = self.functions.iter().map(|(factor, it)| i128::from(*factor) * i128::from(it.greatest_before));
        let all = curved.fold(ends.max().unwrap_or(0), i128::saturating_add).saturating_add(self.at(last).into());
        all.min(i64::MAX.into()) as i64
    }

    /// For a curve that is not made of straight pieces, the least that it grows by in a second of the flight's window.
    pub(crate) fn least_rate_if_curved(&self) -> Option<i64> {
        let rates = self.functions.iter().map(|(factor, function)| factor.saturating_mul(function.least_rate));
        rates.reduce(i64::saturating_add)
    }

    /// Says why it cannot be a cost, if so.
    pub(crate) fn check(&self) -> Result<()> {
        if self.functions.iter().any(|(factor, _)| *factor < 0) {
            return Err(Error::new("its cost has a negative factor").with_remedy(NEVER_NEGATIVE));
        }
        let pieces = self.pieces();
        for (index, piece) in pieces.iter().enumerate() {
            let end = pieces.get(index + 1).map(|next| next.from - 1);
            if piece.value < 0 {
                return Err(negative_at(piece.from));
            } else if piece.slope < 0 && end.is_none_or(|end| piece.at(end) < 0) {
                return Err(negative_at(
                    piece.from.saturating_add((piece.value / -piece.slope + 1).min(i64::MAX.into()) as i64),
                ));
            }
        }
        self.shift.check()
    }

    /// The cost of a take-off at `time`, apart from its shift.
    pub fn at(&self, time: Seconds) -> i64 {
        let passed = self.bends.iter().filter(|bend| bend.at <= time);
        let straight = passed.map(|it| Piece { from: it.at, value: it.jump.into(), slope: it.slope.into() }.at(time));
        let curved =
            self.functions.iter().map(|(factor, it)| i128::from(*factor) * i128::from((it.cost)(time.max(it.from))));
        let beyond = self.samplings.iter().filter(|(_, it)| time > it.exact_until);
        let corrections = beyond.map(|(factor, it)| i128::from(*factor) * i128::from((it.correction)(time)));
        straight.chain(curved).chain(corrections).fold(0, i128::saturating_add).clamp(i64::MIN.into(), i64::MAX.into())
            as i64
    }

    /// What a shift adds to that.
    pub fn at_shift(&self, shift: i64) -> i64 {
        self.shift.at(shift)
    }

    /// Its straight pieces in order of time, before which it is zero.
    pub(crate) fn pieces(&self) -> SmallVec<[Piece; 1]> {
        if let [Bend { at, jump, slope }] = self.bends[..] {
            return [Piece { from: at, value: jump.into(), slope: slope.into() }].into();
        }
        let mut bends = self.bends.clone();
        bends.sort_by_key(|bend| bend.at);
        let mut pieces = SmallVec::new();
        let mut last = Piece { from: Seconds::MIN, value: 0, slope: 0 };
        for together in bends.chunk_by(|a, b| a.at == b.at) {
            let from = together[0].at;
            let jump: i128 = together.iter().map(|bend| i128::from(bend.jump)).sum();
            let slope = last.slope + together.iter().map(|bend| i128::from(bend.slope)).sum::<i128>();
            last = Piece { from, value: last.at(from).saturating_add(jump), slope };
            pieces.push(last);
        }
        pieces
    }
}

const NEVER_NEGATIVE: &str = "a cost is never less than 0: add a constant, or let it stop falling";

pub(super) fn negative_at(time: Seconds) -> Error {
    Error::new(format!("its cost is negative at time {time}")).with_remedy(NEVER_NEGATIVE)
}
