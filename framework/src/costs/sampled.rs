//! Costs from functions that are slow to call, such as those of another language.

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use super::curve::{Curve, Sampling};
use crate::model::Seconds;
use crate::settings::{Error, Result};

/// A function may fall for so long after a flight's window opens.
const DAY: Seconds = 86_400;
/// If all flights together have no more seconds than this up to the horizon, each is asked for before the search.
const MOST_ASKED_AT_ONCE: Seconds = 3_000_000;
/// In any case so many are for all flights together, and so many for each. Then come samples.
const LEAST_ASKED_AT_ONCE: Seconds = 100_000;
const FIRST_SECONDS: Seconds = 1800;
const MOST_SAMPLES: Seconds = 2048;
const LEAST_STRIDE: Seconds = 60;
/// A cost with no more bends than this becomes ramps and steps, which the search knows more about.
const MOST_BENDS: usize = 32;

/// One flight's cost, for [`CostContext::sampled_curve`](crate::CostContext::sampled_curve).
pub trait SlowCost: Send + Sync + 'static {
    /// The cost at each of these take-off times.
    fn at(&self, times: &[Seconds]) -> Result<Vec<i64>>;

    /// During the search, it has failed or has turned out to fall. The search's answer must be discarded.
    fn fail(&self, error: Error);
}

/// The first seconds, and blocks that are asked for when the search first needs them.
struct Table<C> {
    cost: Arc<C>,
    from: Seconds,
    first: Vec<i64>,
    stride: Seconds,
    /// At the last of the first seconds, and after each stride from there.
    samples: Vec<i64>,
    blocks: Vec<OnceLock<Vec<i64>>>,
}

/// For a flight that has left.
pub(super) fn at_one_time(cost: &impl SlowCost, time: Seconds) -> Result<Curve> {
    Ok(Curve::zero().step(time, checked(cost, &[time])?[0]))
}

pub(super) fn curve(cost: impl SlowCost, times: RangeInclusive<Seconds>, flights: usize) -> Result<Curve> {
    let (from, horizon) = times.into_inner();
    let end = horizon.max(from + DAY);
    let stride = ((end - from) / MOST_SAMPLES).max(LEAST_STRIDE);
    let moments: Vec<Seconds> = (0..=(end - from) / stride + 1).map(|count| from + count * stride).collect();
    let samples = checked(&cost, &moments)?;
    let falls_until = samples.windows(2).rposition(|pair| pair[1] < pair[0]).map_or(0, |last| last + 2);
    if falls_until >= samples.len() || moments[falls_until] > from + DAY + 2 * stride {
        return Err(Error::new("its cost still falls a day after the flight's window opens")
            .with_remedy("let it stay level or grow from some time on, or the flight would wait for ever"));
    }
    let is_short = (horizon - from).saturating_mul(flights as Seconds) <= MOST_ASKED_AT_ONCE;
    let least = (LEAST_ASKED_AT_ONCE / flights as Seconds).clamp(FIRST_SECONDS, DAY);
    let wanted = if is_short { least.max(horizon - from) } else { least };
    let strides = ((wanted / stride + 1) as usize).max(falls_until).min(samples.len() - 1);
    let first = checked(&cost, &(from..=moments[strides]).collect::<Vec<_>>())?;
    let last_fall = first.windows(2).rposition(|pair| pair[1] < pair[0]);
    // Two seconds more show the slope at the end.
    let last_needed = last_fall.map_or(0, |last| last + 1).max((horizon - from).max(0) as usize) + 2;
    let known = &first[..first.len().min(last_needed + 1)];
    let (cost, every_second_for) = (Arc::new(cost), moments[strides] - from);
    let (curve, exact_until) = match as_ramps(from, known).filter(|_| moments[strides] >= horizon) {
        Some(straight) => (straight, from + known.len() as Seconds - 1),
        None => {
            let greatest_until = |last: usize| first[..=last].iter().copied().fold(0, i64::max);
            let fall = last_fall.map(|last| (from + last as Seconds + 1, greatest_until(last)));
            let blocks = (strides..samples.len() - 1).map(|_| OnceLock::new()).collect();
            let table = Table { cost: cost.clone(), from, first, stride, samples: samples[strides..].to_vec(), blocks };
            (Curve::of_checked_function(from, fall, move |time| table.at(time)), moments[moments.len() - 1])
        }
    };
    let correction = Arc::new(correction_of(curve.clone(), cost));
    Ok(curve.sampled(Sampling { every_second_for, stride, exact_until, correction }))
}

fn correction_of(curve: Curve, cost: Arc<impl SlowCost>) -> impl Fn(Seconds) -> i64 {
    move |time| match checked(&*cost, &[time]) {
        Ok(values) => values[0].saturating_sub(curve.at(time)),
        Err(error) => {
            cost.fail(error);
            0
        }
    }
}

fn checked(cost: &impl SlowCost, times: &[Seconds]) -> Result<Vec<i64>> {
    let values = cost.at(times)?;
    assert_eq!(values.len(), times.len(), "a `SlowCost` must give one value for each time");
    match values.iter().zip(times).find(|(value, _)| **value < 0) {
        Some((_, &time)) => Err(super::curve::negative_at(time)),
        None => Ok(values),
    }
}

fn as_ramps(from: Seconds, values: &[i64]) -> Option<Curve> {
    let rates: Vec<i64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let (mut curve, mut slope, mut bends) = (Curve::zero().step(from, values[0]), 0, 0);
    for ((index, &rate), time) in rates.iter().enumerate().zip(from..) {
        if rate == slope {
            continue;
        }
        bends += 1;
        if bends > MOST_BENDS {
            return None;
        } else if rates.get(index + 1) == Some(&rate) {
            (curve, slope) = (curve.ramp(time, rate - slope), rate);
        } else {
            curve = curve.step(time + 1, rate.checked_sub(slope)?);
        }
    }
    (slope >= 0).then_some(curve)
}

impl<C: SlowCost> Table<C> {
    fn at(&self, time: Seconds) -> i64 {
        let since = (time - self.from).max(0) as usize;
        let Some(beyond) = since.checked_sub(self.first.len() - 1) else { return self.first[since] };
        let (block, second) = (beyond / self.stride as usize, beyond % self.stride as usize);
        match self.blocks.get(block) {
            Some(values) if second > 0 => values.get_or_init(|| self.ask_for(block))[second],
            _ => self.samples[block.min(self.samples.len() - 1)],
        }
    }

    fn ask_for(&self, block: usize) -> Vec<i64> {
        let start = self.from + (self.first.len() - 1) as Seconds + block as Seconds * self.stride;
        let times: Vec<Seconds> = (start..=start + self.stride).collect();
        let rising =
            checked(&*self.cost, &times).and_then(|values| match values.windows(2).position(|it| it[1] < it[0]) {
                Some(fall) => Err(Error::new(format!("a cost falls for a moment at time {}", times[fall]))
                    .with_remedy(format!("a fall must last {} s or come in the first half hour", self.stride))),
                None => Ok(values),
            });
        rising.unwrap_or_else(|error| {
            self.cost.fail(error);
            vec![self.samples[block]; times.len()]
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use super::*;

    struct Slow(fn(Seconds) -> i64, Arc<AtomicBool>);

    impl SlowCost for Slow {
        fn at(&self, times: &[Seconds]) -> Result<Vec<i64>> {
            Ok(times.iter().copied().map(self.0).collect())
        }

        fn fail(&self, _: Error) {
            self.1.store(true, Relaxed);
        }
    }

    #[test]
    fn it_is_the_function_at_every_second_in_short_and_long_cases() {
        let shapes: [fn(Seconds) -> i64; 4] = [
            |time| time * time,
            |time| (time - 5000).abs() * 3,
            |time| time + 70 * (time / 4001),
            |time| i64::from(time < 777),
        ];
        for (shape, flights) in shapes.into_iter().flat_map(|shape| [(shape, 1), (shape, 1000)]) {
            let sampled = curve(Slow(shape, Arc::default()), 10..=9000, flights).unwrap();
            assert!((10..=9000).chain([12_345, 86_500, 1_000_001]).all(|time| sampled.at(time) == shape(time)));
        }
    }

    #[test]
    fn a_fall_beyond_the_horizon_is_seen() {
        let sampled = curve(Slow(|time| (time - 5000).abs(), Arc::default()), 0..=100, 1).unwrap();
        assert_eq!(sampled.falls_until(), Some(5000));
    }

    #[test]
    fn a_flight_may_wait_although_no_gap_moves_the_horizon() {
        let sampled = curve(Slow(|time| (time - 500).abs(), Arc::default()), 0..=0, 1).unwrap();
        assert_eq!((sampled.falls_until(), sampled.at(500)), (Some(500), 0));
    }

    #[test]
    fn with_few_flights_a_short_dip_hours_later_is_seen() {
        let sampled = curve(Slow(|time| i64::from(time != 20_010), Arc::default()), 0..=120, 2).unwrap();
        assert_eq!([20_009, 20_010, 20_011].map(|time| sampled.at(time)), [1, 0, 1]);
    }

    #[test]
    fn a_dip_between_samples_is_reported_when_the_search_meets_it() {
        let has_failed = Arc::new(AtomicBool::new(false));
        let sampled =
            curve(Slow(|time| if time == 5000 { 0 } else { time }, has_failed.clone()), 0..=9000, 1000).unwrap();
        assert!(sampled.at(4000) == 4000 && !has_failed.load(Relaxed));
        sampled.at(5001);
        assert!(has_failed.load(Relaxed));
    }
}
