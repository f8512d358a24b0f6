//! The days of a list, as an airport counts them: from one night to the next.

use std::collections::BTreeMap;

use holdshort_framework::{Flight, Seconds};

use super::times::{DAY, HOUR};

/// A shorter lull is no night, and days then run from midnight.
const SHORTEST_NIGHT: Seconds = 2 * HOUR;
/// A day with fewer flights than one in so many of the busiest's is the end or the start of its neighbour.
const STUB: usize = 10;

/// When each begins. The first begins before all time.
pub struct Days(Vec<Seconds>);

impl Days {
    pub fn of(flights: &[Flight]) -> Self {
        let mut times: Vec<Seconds> = flights.iter().map(|flight| flight.ready().rem_euclid(DAY)).collect();
        times.sort_unstable();
        times.extend(times.first().map(|first| first + DAY));
        let night = times.windows(2).max_by_key(|two| two[1] - two[0]).filter(|two| two[1] - two[0] >= SHORTEST_NIGHT);
        let (dawn, mut counts) =
            (night.map_or(0, |two| two[0].midpoint(two[1]) % DAY), BTreeMap::<Seconds, usize>::new());
        flights.iter().for_each(|flight| *counts.entry((flight.ready() - dawn).div_euclid(DAY)).or_default() += 1);
        let most = counts.values().copied().max().unwrap_or(0);
        let whole = counts.into_iter().filter(|(_, count)| count * STUB >= most).map(|(day, _)| dawn + day * DAY);
        Self([Seconds::MIN].into_iter().chain(whole.skip(1)).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// From 0.
    pub fn number_of(&self, flight: &Flight) -> usize {
        self.0.partition_point(|&start| start <= flight.ready()) - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(hours: impl IntoIterator<Item = Seconds>) -> usize {
        Days::of(&Vec::from_iter(hours.into_iter().map(|hour| Flight::new("", hour * HOUR)))).count()
    }

    #[test]
    fn only_days_with_traffic_count() {
        assert_eq!([count([8, 32, 56]), count([8, 24 * 14 + 8, 24 * 29 + 9]), count([])], [3, 3, 1]);
        // Two days that each end at one in the morning, and two round the clock with a straggler.
        assert_eq!([count((6..=25).chain(30..=49)), count(0..=48)], [2, 2]);
    }
}
