//! The times at which the runway is closed, once or on every day.

use super::clock::Seconds;
use crate::settings::Located;

const DAY: Seconds = 86_400;

/// Each closure as `(from, to)`.
#[derive(Clone, Default)]
pub(crate) struct Closures {
    pub once: Vec<(Seconds, Seconds)>,
    /// Each stands for itself, moved by any number of days.
    pub daily: Vec<(Seconds, Seconds)>,
}

/// The closures of the rules, each with its runway unless it closes all.
pub(crate) type StatedClosures = Vec<(Option<Located<String>>, Closures)>;

impl Closures {
    pub fn add(&mut self, other: &Self) {
        self.once.extend(&other.once);
        self.daily.extend(&other.daily);
    }

    /// The closures in order, with those that touch joined; of the daily ones, those that reach into `first..=last`.
    pub fn within(&self, first: Seconds, last: Seconds) -> Vec<(Seconds, Seconds)> {
        let mut closures = self.once.clone();
        for &(from, to) in &self.daily {
            let days = (first - to).div_euclid(DAY) + 1..=(last - from).div_euclid(DAY);
            closures.extend(days.map(|day| (from + day * DAY, to + day * DAY)));
        }
        closures.sort_unstable();
        closures.dedup_by(|(from, to), (_, kept_to)| {
            let touches = from <= kept_to;
            if touches {
                *kept_to = (*kept_to).max(*to);
            }
            touches
        });
        closures
    }

    /// The first moment from `time` on at which the runway is open; `None` if it never opens again.
    pub fn first_open(&self, mut time: Seconds) -> Option<Seconds> {
        let mut closed_daily_since = time;
        loop {
            if let Some(&(_, to)) = self.once.iter().find(|(from, to)| (*from..*to).contains(&time)) {
                (time, closed_daily_since) = (to, to);
                continue;
            }
            let left = |&(from, to): &(Seconds, Seconds)| to - from - (time - from).rem_euclid(DAY);
            match self.daily.iter().map(left).max().filter(|&left| left > 0) {
                None => return Some(time),
                Some(_) if time - closed_daily_since >= DAY => return None,
                Some(left) => time += left,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: Seconds = 3600;

    #[test]
    fn a_night_closure_holds_every_night() {
        let nights = Closures { once: vec![(6 * HOUR, 7 * HOUR)], daily: vec![(23 * HOUR, 30 * HOUR)] };
        assert_eq!(nights.within(0, DAY), [(-HOUR, 7 * HOUR), (23 * HOUR, 30 * HOUR)]);
        assert_eq!(nights.first_open(HOUR), Some(7 * HOUR));
        assert_eq!(nights.first_open(9 * DAY), Some(9 * DAY + 6 * HOUR));
        assert_eq!(nights.first_open(12 * HOUR), Some(12 * HOUR));
    }

    #[test]
    fn closures_may_fill_the_whole_day() {
        let always = Closures { once: Vec::new(), daily: vec![(0, 13 * HOUR), (12 * HOUR, DAY)] };
        assert_eq!(always.first_open(5), None);
    }
}
