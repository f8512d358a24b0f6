//! Holds every question that the search asks of a cost against the curve's own values, on random curves.

use super::*;
use crate::limits::Random;

const HORIZON: Tick = 60;
const ZERO: Seconds = 100;

/// Ramps, steps and a function, each of which may fall. `None` if it is no valid cost.
fn draw(random: &mut Random, opens: Tick) -> Option<Curve> {
    let mut number = |least: i64, most: i64| least + random.below((most - least + 1) as usize) as i64;
    let mut curve = Curve::zero().step(ZERO - 5, number(0, 1) * number(0, 200));
    for _ in 0..number(0, 4) {
        let at = ZERO + number(-3, 35);
        curve = match number(0, 3) {
            0 => curve.step(at, number(-12, 12)),
            1 => curve.early(ZERO, at, number(1, 3)),
            _ => curve.ramp(at, number(-4, 8)),
        };
    }
    let (target, times) = (ZERO + number(-3, 35), ZERO + Seconds::from(opens)..=ZERO + Seconds::from(HORIZON));
    curve = match number(0, 7) {
        0 => curve.square(target, 1),
        1 => curve.plus(2, &Curve::of_function(times, target, move |time| (time - target).pow(2)).unwrap()),
        _ => curve,
    };
    curve.check().is_ok().then_some(curve)
}

fn compiled(curve: &Curve, opens: Tick) -> (Cost, Vec<i64>) {
    let cost = Cost::new(curve, Span { start: ZERO, horizon: ZERO + Seconds::from(HORIZON) }, opens);
    (cost, (0..=HORIZON).map(|tick| curve.at(ZERO + Seconds::from(tick))).collect())
}

/// Each with the tick at which its window opens, and its values by tick.
fn costs(seed: u64) -> impl Iterator<Item = (Tick, Cost, Vec<i64>)> {
    let mut random = Random::new(seed, &[]);
    let drawn = std::iter::repeat_with(move || {
        let opens = random.below(40) as Tick;
        draw(&mut random, opens).map(|curve| (opens, compiled(&curve, opens)))
    });
    drawn.flatten().map(|(opens, (cost, values))| (opens, cost, values)).take(3000)
}

fn rises(values: &[i64], from: Tick) -> impl Iterator<Item = i64> + Clone {
    values[from as usize..].windows(2).map(|pair| pair[1] - pair[0])
}

#[test]
fn values_and_their_least() {
    for (opens, cost, values) in costs(1) {
        for time in opens..=HORIZON {
            assert_eq!(cost.at(time), values[time as usize]);
            assert_eq!(Some(cost.least_from(time)), values[time as usize..].iter().copied().min(), "{values:?}");
        }
    }
}

#[test]
fn slopes_and_falls() {
    for (opens, cost, values) in costs(2) {
        assert!(rises(&values, cost.falls_until().max(opens)).all(|rise| rise >= 0), "{values:?}");
        for time in opens..HORIZON {
            assert!(rises(&values, time).all(|rise| rise >= cost.least_slope(time)), "{time} {values:?}");
            assert!(cost.steady_slope(time).is_none_or(|slope| rises(&values, time).all(|rise| rise == slope)));
        }
    }
}

#[test]
fn it_is_straight_between_its_corners() {
    for (opens, cost, values) in costs(3) {
        let Some(corners) = cost.corners() else { continue };
        for time in (opens + 1..HORIZON).filter(|time| !corners.contains(time)).map(|time| time as usize) {
            assert_eq!(values[time + 1] - values[time], values[time] - values[time - 1], "{values:?}");
        }
    }
}

#[test]
fn times_within_a_cap() {
    for (opens, cost, values) in costs(4) {
        for most in values.iter().step_by(7).flat_map(|value| [value - 1, *value]) {
            let mut within = (opens..=HORIZON).filter(|&time| values[time as usize] <= most);
            assert!(within.clone().all(|time| time >= cost.first_within(most, opens)), "{values:?}");
            if cost.falls_until() <= opens {
                let last = within.next_back().map_or(opens - 1, |last| if last == HORIZON { NEVER } else { last });
                assert_eq!(cost.last_within(most, opens..=HORIZON), last, "{values:?}");
            }
        }
    }
}

#[test]
fn the_unit_divides_each_value_on_its_beat() {
    for ((opens, cost, values), step) in costs(5).zip((1..7).cycle()) {
        let unit = cost.unit(opens, step);
        let mut on_beat = values[opens as usize..].iter().step_by(step as usize);
        assert!(on_beat.all(|&value| if unit == 0 { value == 0 } else { value % unit == 0 }), "{values:?}");
    }
}

#[test]
fn the_more_pressing_flight_never_gains_by_going_second() {
    let rising = |seed| costs(seed).filter(|(opens, cost, _)| cost.falls_until() <= *opens);
    let mut claims = 0;
    for ((opens, own, values), (other_opens, other, theirs)) in rising(6).zip(rising(7)) {
        let from = opens.max(other_opens);
        for combine in
            [Combine::Sum, Combine::Greatest].into_iter().filter(|&it| own.is_as_pressing_as(&other, it, from))
        {
            claims += 1;
            for (first, second) in
                (from as usize..values.len()).flat_map(|it| (it..values.len()).map(move |then| (it, then)))
            {
                assert!(combine.of(values[first], theirs[second]) <= combine.of(theirs[first], values[second]));
            }
        }
    }
    assert!(claims > 200, "{claims}");
}
