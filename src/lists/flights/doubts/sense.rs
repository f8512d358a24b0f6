//! Holds the day itself against common sense. This needs no header, so it catches what the columns have not shown.

use holdshort_framework::{Flight, Seconds};

use super::super::timing::STEP_BACK;
use super::Review;
use crate::lists::columns::meanings::Doubt;
use crate::lists::columns::profile::{Content, Profile};
use crate::lists::times::{DAY, HOUR};

/// No runway takes more movements in an hour, and no airport more than the second.
const MOST_ON_A_RUNWAY: usize = 65;
const MOST_AT_AN_AIRPORT: usize = 260;

impl Review<'_> {
    /// `unread` are the doubts of the columns, the likeliest cause first.
    pub(super) fn too_busy(&self, unread: &[(&str, Doubt)]) -> Vec<String> {
        let mut readies: Vec<Seconds> = self.flights.iter().map(Flight::ready).collect();
        readies.sort_unstable();
        let in_the_hour = |first: usize| readies.partition_point(|&time| time < readies[first] + HOUR) - first;
        let first = (0..readies.len()).rev().max_by_key(|&first| in_the_hour(first)).unwrap_or(0);
        let (most, taker) =
            if self.needs.has_runways() { (MOST_AT_AN_AIRPORT, "airport") } else { (MOST_ON_A_RUNWAY, "runway") };
        if self.times.are_plain(self.rows) || in_the_hour(first) <= most {
            return Vec::new();
        }
        let splits = |it: &&Profile<'_>| {
            (2..=40).contains(&it.values.len()) && !matches!(it.content, Some(Content::Types | Content::WakeLetters))
        };
        let cause = match (
            unread.iter().find(|(_, doubt)| doubt.crowds),
            self.rows.fields.profiles().iter().filter(splits).min_by_key(|it| it.values.len()),
        ) {
            (Some((header, doubt)), _) => format!("`{header}` is the likely cause, and {}", doubt.remedy),
            (_, Some(it)) => format!(
                "the list may hold several days, airports or runways, or code-shares; `--where` picks rows, as in `--where \"{}={}\"`",
                it.header,
                it.commonest()
            ),
            _ => "the list may hold several days, airports or runways; `--where` picks rows".into(),
        };
        let (count, from) = (in_the_hour(first), holdshort_framework::Clock::write(&self.times.clock, readies[first]));
        vec![format!("{count} flights are ready in the hour from {from}, more than any {taker} takes: {cause}")]
    }

    /// In a list in order of time, a long step back is a step into the next day.
    pub(super) fn out_of_order(&self) -> Vec<String> {
        let (count, clock) = (self.flights.len(), &self.times.clock);
        let is_wrap = |index: usize| (-DAY..-STEP_BACK).contains(&self.step(index)) && !self.is_marked(index);
        let wraps: Vec<usize> = (0..count).filter(|&index| is_wrap(index)).collect();
        let disorder = (0..count).filter(|&index| self.step(index) < -HOUR / 2 && !is_wrap(index)).count();
        let is_newest_first = count > 2 && (0..count).all(|index| self.step(index) <= 0);
        // A few rows in any order have long steps too. One from late evening to the small hours is clear enough.
        let are_clear = count >= 3 * (wraps.len() + 1) || wraps.iter().all(|&index| self.step(index) < -20 * HOUR);
        // A list with dates has put each row on its day. Only one that ends its days after midnight is in doubt.
        let day = |index: usize| self.flights[index].ready().div_euclid(DAY);
        let has_days_in_order = (1..count).all(|index| day(index - 1) <= day(index))
            && wraps.windows(2).all(|pair| day(pair[0]) != day(pair[1]));
        if (clock.first_day.is_some() && !has_days_in_order)
            || !clock.bare.is_clock()
            || wraps.is_empty()
            || 10 * disorder > count
            || is_newest_first
            || !are_clear
            || self.is_in_groups(&wraps)
        {
            return Vec::new();
        }
        let names = self.names(|index, _| is_wrap(index));
        vec![format!(
            "the list is in time order, but these were put early on the same day as the rows before: {names}; if each begins a new day, `--in-order` puts them there, as does `+1` after a time"
        )]
    }

    /// Whether the list is sorted by some column of words first, such as its airline.
    fn is_in_groups(&self, wraps: &[usize]) -> bool {
        let changes =
            |column: usize, index: usize| self.rows.rows[index].cell(column) != self.rows.rows[index - 1].cell(column);
        self.rows.fields.profiles().iter().any(|it| {
            let runs = 1 + (1..self.flights.len()).filter(|&index| changes(it.column, index)).count();
            let is_wordy = it.any(|value| value.starts_with(char::is_alphabetic))
                && !matches!(it.content, Some(Content::Statuses | Content::Weekdays | Content::Dates));
            is_wordy
                && runs == it.values.len()
                && 2 * runs <= self.flights.len()
                && wraps.iter().all(|&index| changes(it.column, index))
        })
    }
}
