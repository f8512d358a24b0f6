//! Follows an order flight by flight, and says which constraint a next flight would break.

use super::case::Case;
use crate::model::{Gone, Stated};

/// The flights that are gone so far, starting with those that have left already.
pub(crate) struct Progression<'a> {
    case: &'a Case,
    /// In order of arrival.
    is_gone: Vec<bool>,
    /// By operation.
    counts: [i64; 2],
}

impl<'a> Progression<'a> {
    pub fn new(case: &'a Case) -> Self {
        let mut progression = Self { case, is_gone: vec![false; case.flights.len()], counts: [0; 2] };
        for flight in (0..case.flights.len()).filter(|&flight| case.flights[flight].departed().is_some()) {
            progression.set_gone(flight, true);
        }
        progression
    }

    pub fn set_gone(&mut self, flight: usize, is_gone: bool) {
        let was_gone = std::mem::replace(&mut self.is_gone[self.case.arrival_of[flight]], is_gone);
        self.counts[self.case.operation(flight) as usize] += i64::from(is_gone) - i64::from(was_gone);
    }

    /// The name of each constraint that keeps `flight` from going next, and how, in words that follow its id.
    pub fn objections(&self, flight: usize) -> impl Iterator<Item = (&'a str, String)> + '_ {
        let constraints = self.case.rules.constraints.iter().zip(&self.case.constraints);
        constraints.filter_map(move |(named, stated)| Some((named.name.as_str(), self.objection(stated, flight)?)))
    }

    fn objection(&self, stated: &Stated, flight: usize) -> Option<String> {
        let (case, number) = (self.case, self.case.arrival_of[flight]);
        let shift = self.counts[case.operation(flight) as usize] - case.turn_of[flight] as i64;
        if stated.shifts.get(number).is_some_and(|allowed| !allowed.contains(&shift)) {
            return Some(match shift {
                0 => "keeps its place".to_owned(),
                -1 => "gains 1 place".to_owned(),
                1 => "loses 1 place".to_owned(),
                ..0 => format!("gains {} places", -shift),
                _ => format!("loses {shift} places"),
            });
        }
        if let Some(&leader) = stated.leaders.get(number).into_iter().flatten().find(|&&leader| !self.is_gone[leader]) {
            return Some(format!("goes before `{}`", case.flights[case.arrivals[leader]].id()));
        }
        let gone = Gone { count: self.counts.iter().sum::<i64>() as usize, contains: &|other| self.is_gone[other] };
        stated.tests.iter().any(|test| !test(number, &gone)).then(|| format!("goes as number {}", gone.count + 1))
    }
}
