//! What a column holds, judged by its cells. The header only settles what cells leave open.

use indexmap::IndexMap;

use super::words::*;
use crate::lists::aircraft::types_of;
use crate::lists::formats::Row;
use crate::lists::number::without_zero_fraction;
use crate::lists::text::{CANCELLED, is_among, is_digits, is_no_value, says, words};
use crate::lists::times::{ClockTime, Moment, date, is_epoch};

/// A column is read until it has shown so many different values, and the commonest of those are judged.
const MOST_VALUES: usize = 3000;
const JUDGED: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Movements,
    Weekdays,
    Dates,
    /// Days of the month or the week, months or years.
    DayNumbers,
    Times,
    Stands,
    Runways,
    Types,
    WakeLetters,
    Statuses,
    Airports,
    Routes,
    FlightNumbers,
}

/// Which end of a flight a header speaks of.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Origin,
    Destination,
}

impl Side {
    pub fn of(header: &str) -> Option<Self> {
        match (says(header, ORIGIN), says(header, DESTINATION)) {
            (true, false) => Some(Self::Origin),
            (false, true) => Some(Self::Destination),
            _ => None,
        }
    }
}

pub struct Profile<'a> {
    pub column: usize,
    pub header: &'a str,
    pub content: Option<Content>,
    /// Each with its count, the commonest first.
    pub values: IndexMap<&'a str, usize>,
}

type Test = fn(&Profile<'_>) -> bool;

/// The first that fits counts.
const TESTS: [(Content, Test); 13] = [
    (Content::Movements, |it| it.movements().is_some()),
    (Content::Weekdays, holds_weekdays),
    (Content::DayNumbers, |it| is_among(it.header, DAY_NUMBER)),
    (Content::Dates, holds_dates),
    (Content::Times, holds_times),
    (Content::Stands, |it| it.says(STAND) && !it.says(TIME) && it.mostly(|cell| cell.len() <= 5 && has_digit(cell))),
    (Content::Runways, holds_runways),
    (Content::Types, holds_types),
    (Content::WakeLetters, |it| {
        it.mostly(|cell| is_among(cell, "j h m l u heavy medium light super"))
            && it.any(|cell| is_among(cell, "m h medium heavy"))
    }),
    (Content::Statuses, |it| {
        let are_named = it.share(|cell| says(cell, STATUSES) || says(cell, CANCELLED)) > 0.5;
        it.mostly(|cell| cell.len() < 80) && (are_named || it.says("status* estado statut state"))
    }),
    (Content::Airports, holds_airports),
    (Content::Routes, |it| {
        !it.says("star") && it.mostly(is_route) && (it.says(ROUTE) || it.values.len() * 2 <= it.filled())
    }),
    (Content::FlightNumbers, |it| it.mostly(is_flight_number)),
];

impl<'a> Profile<'a> {
    pub fn of(column: usize, header: &'a str, rows: &'a [Row]) -> Self {
        let mut values = IndexMap::<&str, usize>::new();
        for cell in rows.iter().map(|row| row.cell(column)).filter(|cell| !is_no_value(cell)) {
            *values.entry(without_zero_fraction(cell)).or_default() += 1;
            if values.len() == MOST_VALUES {
                break;
            }
        }
        values.sort_by(|_, a, _, b| b.cmp(a));
        let mut profile = Self { column, header, content: None, values };
        profile.content =
            TESTS.iter().find(|(_, test)| profile.filled() > 0 && test(&profile)).map(|(content, _)| *content);
        profile
    }

    pub fn says(&self, words: &str) -> bool {
        says(self.header, words)
    }

    pub fn side(&self) -> Option<Side> {
        Side::of(self.header)
    }

    pub fn commonest(&self) -> &'a str {
        self.values.keys().next().copied().unwrap_or_default()
    }

    pub fn filled(&self) -> usize {
        self.values.values().sum()
    }

    pub fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.values.keys().take(JUDGED).any(|value| test(value))
    }

    /// Of the cells, from 0 to 1.
    pub fn share(&self, test: impl Fn(&str) -> bool) -> f64 {
        let judged = self.values.iter().take(JUDGED);
        let fitting: usize = judged.clone().filter(|(value, _)| test(value)).map(|(_, count)| count).sum();
        fitting as f64 / judged.map(|(_, count)| count).sum::<usize>().max(1) as f64
    }

    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        // Most columns fail most tests, and their first values show that.
        self.values.keys().take(6).any(|value| test(value)) && self.share(test) >= 0.7
    }

    /// The values for a departure and an arrival, where the column has them. `None` if it holds something else.
    pub fn movements(&self) -> Option<[Option<&'a str>; 2]> {
        let find = |test: &dyn Fn(&str) -> bool| self.values.keys().copied().find(|value| test(value));
        let is_flag = self.values.keys().all(|value| is_among(value, "0 1 true false y n yes no"));
        let is_only =
            |own: &str| words(self.header).iter().all(|word| word == "is" || says(word, own)) && self.says(own);
        let (yes, no) =
            (find(&|value| is_among(value, "1 true y yes")), find(&|value| is_among(value, "0 false n no")));
        let is_word = |value: &str, own| match words(value).as_slice() {
            [_] => !has_digit(value) && says(value, own),
            // A single letter beside another word, as in `X-A`, is part of a code.
            pair @ [_, _] => !has_digit(value) && pair.iter().any(|word| word.len() > 1 && says(word, own)),
            _ => false,
        };
        let found = match self.values.len() {
            5.. => return None,
            _ if is_flag && is_only(DEPARTURES) => [yes, no],
            _ if is_flag && is_only(ARRIVALS) => [no, yes],
            2 if self.values.keys().all(|value| value.len() == 1)
                && !self.says("terminal* wake* wtc gate* concourse sid route queue") =>
            {
                MOVEMENT_LETTERS.into_iter().find(|pair| pair.iter().all(|it| self.values.contains_key(it)))?.map(Some)
            }
            _ if self.values.keys().all(|value| value.len() == 1) => return None,
            _ => [DEPARTURES, ARRIVALS]
                .map(|own| find(&|value| is_word(value, own) && !is_among(value, "departed arrived"))),
        };
        (self.share(|value| found.contains(&Some(value))) >= 0.7).then_some(found)
    }

    /// The different dates in its cells.
    pub fn dates(&self) -> Vec<&'a str> {
        let parts: indexmap::IndexSet<&str> =
            self.values.keys().filter(|value| !is_epoch(value)).map(|value| date::part_of(value)).collect();
        let is_dated = |part: &&str| {
            self.content != Some(Content::Times) || (!is_digits(part) || part.len() == 8) && date::is_date(part)
        };
        parts.into_iter().take(JUDGED).filter(is_dated).collect()
    }
}

fn has_digit(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
}

/// `Mon`, `Tue,Thu`, `1.3.5..`, or a column for one day.
fn holds_weekdays(it: &Profile<'_>) -> bool {
    let is_day = |word: &String| word.len() > 1 && WEEKDAYS.split_whitespace().any(|day| day.starts_with(word));
    let names_days = |cell: &str| !has_digit(cell) && !words(cell).is_empty() && words(cell).iter().all(is_day);
    let is_mask = |cell: &str| {
        let days: Vec<char> = cell.chars().filter(|c| !" .,-_0X".contains(*c)).collect();
        !days.is_empty() && days.iter().all(|day| ('1'..='7').contains(day)) && days.is_sorted_by(|a, b| a < b)
    };
    let speaks_of_days = it.says("day* freq* dow doop operat* tage verkehrstage jours dias días");
    let are_masks = it.values.keys().all(|cell| is_mask(cell) || names_days(cell)) && it.any(|cell| cell.len() > 1);
    let are_names = it.share(names_days) > 0.9
        && (speaks_of_days
            || it.any(|cell| says(cell, "mon* tue* wed* thu* fri* lun* mié* mer*")) && it.values.len() > 1);
    are_names || (are_masks && (speaks_of_days || it.any(|cell| cell.len() == 7))) || is_among(it.header, "mon monday")
}

fn holds_dates(it: &Profile<'_>) -> bool {
    // A short number is too often something else.
    let is_clear = |date: &str| !is_digits(date) || date.len() == 8 || it.says(DATE);
    let is_midnight =
        |cell: &str| Moment::read(cell).and_then(Moment::clock).is_none_or(|time| time.since_midnight == 0);
    it.mostly(|cell| is_midnight(cell) && is_clear(date::part_of(cell)) && date::is_date(date::part_of(cell)))
}

fn holds_times(it: &Profile<'_>) -> bool {
    let may_be_bare = it.says(TIME) || it.any(|cell| cell.len() == 4 && cell.starts_with('0'));
    let is_a_length = it.says("delay* elapsed taxi* air duration");
    !is_a_length
        && it.mostly(|cell| match Moment::read(cell) {
            Some(Moment::Clock(_)) => true,
            Some(Moment::Bare { number: 900_000_000..2_500_000_000 | 900_000_000_000..2_500_000_000_000, .. }) => true,
            Some(Moment::Bare { number, .. }) => {
                ClockTime::compact(cell).is_some()
                    || (may_be_bare && number >= 100 && ClockTime::from_digits(number, false).is_some())
            }
            None => may_be_bare && ClockTime::dotted(cell).is_some(),
        })
}

/// `24L`, `RWY 09` or `LEBL-24L`.
fn holds_runways(it: &Profile<'_>) -> bool {
    let is_runway = |cell: &str| {
        let number = cell.trim_end_matches(['L', 'R', 'C']).trim_start_matches(|c: char| !c.is_ascii_digit());
        number.len() <= 2 && number.parse().is_ok_and(|number: u8| (1..=36).contains(&number))
    };
    it.mostly(is_runway)
        && (it.says(RUNWAY) || (it.values.len() <= 12 && it.share(|cell| cell.ends_with(['L', 'R'])) > 0.5))
}

/// Flight numbers and distances can look like timetables' codes, but not nearly all of them.
fn holds_types(it: &Profile<'_>) -> bool {
    let is_type = |cell: &str| cell.split('/').take(2).any(|part| !types_of(part).is_empty());
    it.values.keys().take(6).any(|cell| is_type(cell))
        && it.share(is_type) >= 0.6
        && it.any(|cell| is_type(cell) && (cell.len() > 3 || !is_digits(cell)))
}

fn holds_airports(it: &Profile<'_>) -> bool {
    let is_code = |cell: &str| (3..=4).contains(&cell.len()) && cell.bytes().all(|letter| letter.is_ascii_uppercase());
    let is_named_so = it.says(AIRPORT) || it.side().is_some();
    let says_no_more = words(it.header).iter().all(|word| {
        word.len() <= 2 || [ORIGIN, DESTINATION, AIRPORT, OF_A_PLACE].iter().any(|known| says(word, known))
    });
    let is_known = |cell: &str| {
        is_code(cell)
            && (BUSY_AIRPORTS.split_whitespace().any(|code| code == cell)
                || (cell.len() == 4 && cell.starts_with(|c| "CEKLORSVWYZ".contains(c))))
    };
    let are_codes = it.mostly(is_code)
        && (is_named_so || (it.share(is_known) >= 0.3 && !is_among(it.header, "id callsign acid flight name wake")));
    !it.says(NO_AIRPORT)
        && (are_codes
            || (is_named_so
                && says_no_more
                && (it.says(AIRPORT) || it.mostly(|cell| cell.chars().take_while(|c| c.is_alphabetic()).count() > 1))))
}

/// `DET2F` or `AROSO5B`.
pub fn is_route(cell: &str) -> bool {
    let (name, rest) = cell.split_at(cell.find(|c: char| !c.is_ascii_uppercase()).unwrap_or(cell.len()));
    (3..=6).contains(&name.len()) && matches!(rest.as_bytes(), [b'1'..=b'9'] | [b'1'..=b'9', b'A'..=b'Z'])
}

/// `BA 117`, `U28001` or `BAW12A`.
fn is_flight_number(cell: &str) -> bool {
    let cell = cell.replace([' ', '-'], "");
    let number_starts = |at: usize| cell.get(at..=at).is_some_and(is_digits);
    (3..=8).contains(&cell.len())
        && cell.bytes().all(|it| it.is_ascii_alphanumeric())
        && !is_digits(&cell[..2])
        && (number_starts(2) || number_starts(3))
}
