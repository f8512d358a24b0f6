//! The dates that a list keeps apart from its times.

use holdshort_framework::Result;
use indexmap::IndexSet;

use super::rows::FlightRows;
use crate::lists::columns::Field;
use crate::lists::notes::Notes;
use crate::lists::number;
use crate::lists::text::{is_among, is_digits, some_of};
use crate::lists::times::Moment;
use crate::lists::times::date::{self, Order};

#[derive(Default)]
pub struct Dates {
    pub header: String,
    /// Each row's date as text; none if the list has no such column.
    pub texts: Vec<String>,
    columns: Vec<usize>,
}

impl Dates {
    /// `may_fill`: all rows are still there, so one without a date can take that of the row above.
    pub fn read(rows: &FlightRows<'_>, may_fill: bool, notes: &mut Notes) -> Result<Self> {
        let fields = rows.fields;
        let parts = [fields.get("year")?, fields.get("month")?, fields.get("day")?];
        let mut date = fields.get("date")?;
        if !date.exists() {
            let holds_dates =
                |column: usize| rows.cells(column).next().is_some_and(|cell| !is_digits(cell) && is_date(cell));
            let has_date_of_flight =
                |column: usize| rows.cells(column).any(|cell| date::date_of_flight(cell).is_some());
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
        let columns = parts.iter().filter_map(|part| part.column).collect();
        Ok(Self { header: parts[2].header.clone(), texts: joined.collect(), columns })
    }

    fn of_field(rows: &FlightRows<'_>, date: &Field<'_>) -> Self {
        let texts = rows.rows.iter().map(|row| date_part(number::without_zero_fraction(date.text(row))).to_owned());
        Self { header: date.header.clone(), texts: texts.collect(), columns: date.column.into_iter().collect() }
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

    /// For a list whose times have no date: warns of each column that shows its flights to be on several days.
    pub fn doubt_unread(&self, rows: &FlightRows<'_>, notes: &mut Notes) {
        for (column, header) in rows.fields.columns().filter(|(column, _)| !self.columns.contains(column)) {
            let values: IndexSet<&str> = rows.cells(column).take(100_000).map(date_part).collect();
            let names_days = is_among(header, "day dayofmonth month weekday dayofweek dow");
            // A short number is too often something else.
            let is_clear = |value: &&&str| {
                is_date(value) && (!is_digits(value) || value.len() == 8 || header.to_lowercase().contains("dat"))
            };
            let sample = values.iter().take(20);
            if values.len() > 1 && (names_days || 2 * sample.clone().filter(is_clear).count() > sample.len()) {
                let remedy = if names_days {
                    format!("`--where \"{header}=VALUE\"` picks one")
                } else {
                    format!("`--column \"date={header}\"` reads it")
                };
                notes.warn(format!(
                    "`{header}` holds several days ({}), but is unread, so all flights are put on one day; {remedy}, and `--ignore \"{header}\"` leaves it",
                    some_of(&values, 3)
                ));
            }
        }
    }
}

/// A spreadsheet's date comes with a time of day.
fn date_part(text: &str) -> &str {
    let with_time = || Some(Moment::read(text)?.clock()?.date?.0);
    let of_flight_plan =
        || text.find("DOF/").filter(|_| date::date_of_flight(text).is_some()).map(|at| &text[at..at + 10]);
    of_flight_plan().or_else(with_time).unwrap_or(text)
}

fn is_date(text: &str) -> bool {
    text.len() > 2
        && [Order::Dmy, Order::Mdy, Order::Ymd].iter().any(|&order| date::read(date_part(text), order).is_some())
}
