//! Rows that stand for no take-off of their own: cancelled flights, code-shares, and rows that are listed twice.

use std::collections::{HashMap, HashSet};

use super::rows::FlightRows;
use crate::lists::columns::profile::{Content, Profile, Side};
use crate::lists::formats::Row;
use crate::lists::number;
use crate::lists::text::{CANCELLED, is_among, is_no_value, plain, says};

impl<'a> FlightRows<'a> {
    fn columns_where(&self, test: impl Fn(&Profile<'_>) -> bool) -> Vec<usize> {
        self.fields.profiles().iter().filter(|it| test(it)).map(|it| it.column).collect()
    }

    /// Whether a row has a yes under a header that `flags` it, or any cell that `tells` so.
    fn marked(&self, flags: impl Fn(&str) -> bool, tells: impl Fn(&Profile<'_>, &str) -> bool) -> Vec<bool> {
        let is_yes = |cell: &str| number::whole(cell) == Some(1) || is_among(cell, "true yes y x");
        let mut marks = vec![false; self.rows.len()];
        for profile in self.fields.profiles() {
            let (is_flag, mut known) = (flags(profile.header), HashMap::new());
            let is_worded = |cell: &str| {
                cell.len() < 80 && cell.trim_start_matches(['[', '\'', '"']).starts_with(char::is_alphabetic)
            };
            let holds_words = !matches!(profile.content, Some(Content::Airports | Content::FlightNumbers));
            for (mark, row) in marks.iter_mut().zip(&self.rows).filter(|_| is_flag || holds_words) {
                let cell = row.cell(profile.column);
                let judge = || (is_flag && is_yes(cell)) || (is_worded(cell) && tells(profile, cell));
                *mark |= (is_flag || is_worded(cell)) && *known.entry(cell).or_insert_with(judge);
            }
        }
        marks
    }

    pub(super) fn cancelled(&self) -> Vec<bool> {
        let is_of_the_flight =
            |text: &str| says(text, CANCELLED) && !says(text, "not ctot slot regulation tsat tobt deicing icing");
        // These are airports' codes too, so they count only as a status.
        let is_short_form = |it: &Profile<'_>, cell: &str| {
            says(cell, "cnl cnx cxl canx canc")
                && (it.content == Some(Content::Statuses) || it.says("status* state* remark*"))
        };
        self.marked(is_of_the_flight, |it, cell| is_of_the_flight(cell) || is_short_form(it, cell))
    }

    /// For each row, the cells that say when it is.
    fn moments(&self) -> Vec<Vec<&str>> {
        let days = self
            .columns_where(|it| matches!(it.content, Some(Content::Dates | Content::DayNumbers | Content::Weekdays)));
        self.rows
            .iter()
            .map(|row| days.iter().map(|&day| row.cell(day)).chain([self.start.text(row)]).collect())
            .collect()
    }

    /// Later rows with the name and the time of an earlier one. A bare number names a flight only with its airline.
    pub(super) fn duplicates(&self) -> Vec<bool> {
        let also = self.columns_where(|it| it.says("carrier airline") || it.content == Some(Content::Movements));
        let mut seen = HashSet::new();
        let is_repeated = |(row, mut key): (&&'a Row, Vec<_>)| {
            key.extend(also.iter().map(|&column| row.cell(column)).chain([self.id.text(row)]));
            !self.id.text(row).is_empty() && !seen.insert(key)
        };
        self.rows.iter().zip(self.moments()).map(is_repeated).collect()
    }

    /// Rows that say so, and rows at the time of another with its aircraft, its number, or its gate and destination.
    pub(super) fn code_shares(&self) -> Vec<bool> {
        let tells =
            |cell: &str| ["codeshare", "iscodeshare", "operatedby"].iter().any(|word| plain(cell).starts_with(word));
        let (mut marks, moments) = (
            self.marked(|header| is_among(header, "codeshare codeshared iscodeshare cs"), |_, _| false),
            self.moments(),
        );
        // "Operated by" also stands beside a flight that is listed only once. So one row of each time stays.
        let remarks = self.marked(|_| false, |_, cell| tells(cell));
        let mut flown: HashSet<_> =
            moments.iter().zip(&remarks).filter(|(_, says)| !**says).map(|(moment, _)| moment).collect();
        for ((mark, moment), says) in marks.iter_mut().zip(&moments).zip(remarks) {
            *mark |= says && !flown.insert(moment);
        }
        self.mark_other_numbers(&moments, &mut marks);
        let first = |test: &dyn Fn(&Profile<'_>) -> bool| self.columns_where(test).first().copied();
        let aircraft = first(&|it| {
            is_among(it.header, "reg registration tail tailnum tailnumber acreg aircraftregistration icao24")
        });
        let stand = first(&|it| it.content == Some(Content::Stands) && it.side() != Some(Side::Destination));
        let goes_to = |it: &Profile<'_>| {
            it.content == Some(Content::Airports)
                && it.side() != Some(Side::Origin)
                && (it.values.len() > 1 || it.side().is_some())
        };
        let destination = first(&goes_to);
        match (aircraft, stand, destination) {
            (Some(aircraft), ..) => marks = self.with_repeats_in(&[aircraft], &moments, &marks),
            (_, Some(stand), Some(to)) => marks = self.with_repeats_in(&[stand, to], &moments, &marks),
            _ => {}
        }
        let are_told_apart = stand.is_some_and(|stand| 2 * self.cells(stand).count() > self.rows.len());
        // Rivals fly to one place in the same minute now and then, but not so often.
        let by_destination = destination
            .filter(|_| aircraft.is_none() && !are_told_apart)
            .map(|to| self.with_repeats_in(&[to], &moments, &marks));
        let more = |all: &Vec<bool>| all.iter().zip(&marks).filter(|(now, before)| now != before).count();
        by_destination.filter(|all| more(all) >= 2 && 7 * more(all) > all.len()).unwrap_or(marks)
    }

    fn with_repeats_in(&self, columns: &[usize], moments: &[Vec<&str>], marks: &[bool]) -> Vec<bool> {
        let is_open = |cell: &str| {
            is_no_value(cell) || ["tba", "tbd", "tbc", "tbn", "unknown"].iter().any(|it| cell.eq_ignore_ascii_case(it))
        };
        let origin = |it: &Profile<'_>| it.content == Some(Content::Airports) && it.side() == Some(Side::Origin);
        let (also, aircraft) =
            (self.columns_where(origin), self.fields.get("type").ok().and_then(|field| field.column));
        let mut firsts = HashMap::<_, Vec<&'a Row>>::new();
        let is_repeated = |((row, moment), &is_marked): ((&&'a Row, _), &bool)| {
            let cells: Vec<&str> = columns.iter().chain(&also).map(|&column| row.cell(column)).collect();
            if is_marked || cells[..columns.len()].iter().any(|cell| is_open(cell)) {
                return is_marked;
            }
            // A code-share often lacks the type.
            let types = |other: &'a Row| [other, *row].map(|it| aircraft.map_or("", |column| it.cell(column)));
            let is_alike = |other: &&'a Row| matches!(types(other), [a, b] if a == b || is_open(a) || is_open(b));
            let earlier = firsts.entry((moment, cells)).or_default();
            let first = earlier.iter().copied().find(is_alike);
            earlier.extend(first.is_none().then_some(*row));
            // Under the same name it is a duplicate.
            first.map(|first| self.id.text(first)).is_some_and(|name| name.is_empty() || name != self.id.text(row))
        };
        self.rows.iter().zip(moments).zip(marks).map(is_repeated).collect()
    }

    /// A second column of flight numbers may name the flight that is really flown.
    fn mark_other_numbers(&self, moments: &[Vec<&str>], marks: &mut [bool]) {
        let is_other =
            |it: &Profile<'_>| it.content == Some(Content::FlightNumbers) && Some(it.column) != self.id.column;
        let columns = self.columns_where(|it| {
            is_other(it)
                && (it.says("flight* main master operat* share* codeshare*")
                    || it.any(|value| self.rows.iter().take(2000).any(|row| self.id.text(row) == value)))
        });
        for column in columns {
            let numbers = |index: usize| {
                [self.id.text(self.rows[index]), self.rows[index].cell(column)]
                    .map(|it| if is_no_value(it) { String::new() } else { plain(it) })
            };
            let mut own_first: Vec<usize> = (0..marks.len()).filter(|&index| !marks[index]).collect();
            own_first.sort_by_cached_key(
                |&index| matches!(numbers(index), [own, other] if !other.is_empty() && own != other),
            );
            let mut names = HashMap::new();
            for index in own_first {
                let [own, other] = numbers(index);
                let mut is_taken = |number: &String| {
                    !number.is_empty()
                        && *names.entry((&moments[index], number.clone())).or_insert_with(|| own.clone()) != own
                };
                marks[index] = is_taken(&other) || is_taken(&own);
            }
        }
    }
}
