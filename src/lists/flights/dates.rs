//! The dates that a list keeps apart from its times.

use holdshort_framework::Result;

use super::rows::FlightRows;
use crate::lists::columns::Field;
use crate::lists::notes::Notes;
use crate::lists::number;
use crate::lists::text::is_digits;
use crate::lists::times::date::{self, is_date, part_of};

#[derive(Default)]
pub struct Dates {
    pub header: String,
    /// Each row's date as text; none if the list has no such column.
    pub texts: Vec<String>,
}

impl Dates {
    /// `may_fill`: all rows are still there, so one without a date can take that of the row above.
    pub fn read(rows: &FlightRows<'_>, may_fill: bool, notes: &mut Notes) -> Result<Self> {
        let fields = rows.fields;
        let parts = [fields.get("year")?, fields.get("month")?, fields.get("day")?];
        let mut date = fields.get("date")?;
        if !date.exists() {
            let holds_dates = |column: usize| {
                rows.cells(column).next().is_some_and(|cell| !is_digits(cell) && is_date(part_of(cell)))
            };
            let has_date_of_flight =
                |column: usize| rows.cells(column).take(1000).any(|cell| date::date_of_flight(cell).is_some());
            let other = parts[2].column.filter(|&day| holds_dates(day));
            date = date.moved_to(
                other.or_else(|| fields.columns().map(|(at, _)| at).find(|&at| has_date_of_flight(at))),
                fields.table,
            );
        }
        if date.exists() {
            fields.account_for(&date, notes);
            let mut dates = Self::of_field(rows, &date);
            if may_fill {
                dates.fill_down(rows, notes);
            }
            return Ok(dates);
        }
        if !parts.iter().all(Field::exists) {
            return Ok(Self::default());
        }
        parts.iter().for_each(|part| fields.account_for(part, notes));
        let joined = rows
            .rows
            .iter()
            .map(|row| parts.each_ref().map(|part| number::without_zero_fraction(part.text(row))).join("-"));

        Ok(Self { header: parts[2].header.clone(), texts: joined.collect() })
    }

    fn of_field(rows: &FlightRows<'_>, date: &Field<'_>) -> Self {
        let mut texts: Vec<&str> =
            rows.rows.iter().map(|row| part_of(number::without_zero_fraction(date.text(row)))).collect();
        // A flight plan names its day only if that is not today, so the others go with the commonest.
        if let Some(usual) = commonest(texts.iter().copied().filter(|text| date::date_of_flight(text).is_some())) {
            texts.iter_mut().filter(|text| !is_date(text)).for_each(|text| *text = usual);
        }
        Self { header: date.header.clone(), texts: texts.into_iter().map(str::to_owned).collect() }
    }

    /// A date that is written once for each day holds until the next.
    fn fill_down(&mut self, rows: &FlightRows<'_>, notes: &mut Notes) {
        let mut filled = Vec::new();
        for index in 1..self.texts.len() {
            if self.texts[index].is_empty() && !self.texts[index - 1].is_empty() {
                self.texts[index] = self.texts[index - 1].clone();
                filled.push(rows.rows[index]);
            }
        }
        if !filled.is_empty() {
            let (header, names) = (&self.header, rows.names(filled));
            notes.warn(format!(
                "where `{header}` is empty, the date above was taken: {names}; `--default date=DATE` sets another"
            ));
        }
    }
}

fn commonest<'a>(texts: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let mut counts = indexmap::IndexMap::<&str, usize>::new();
    texts.for_each(|text| *counts.entry(text).or_default() += 1);
    counts.into_iter().rev().max_by_key(|(_, count)| *count).map(|(text, _)| text)
}
