//! Keeps the rows that meet the conditions of `--where`, and no more flights than one plan can hold.

use std::cmp::Ordering;
use std::collections::HashMap;

use holdshort_framework::{Error, Problem, Result};
use indexmap::IndexSet;

use super::bad_cells::BadCells;
use super::value::{self, Value};
use super::{airport, names};
use crate::lists::formats::{Body, Row, Table};
use crate::lists::notes::Notes;
use crate::lists::reading::Reading;
use crate::lists::text::{counted, is_no_value, plain, some_of};
use crate::lists::times::date::{self, Order};
use crate::lists::times::{Bare, notation};

/// Each operator with the outcomes of a comparison that meet it. A longer one stands before its own start.
const OPERATORS: [(&str, &[Option<Ordering>]); 8] = [
    ("!~", &[]),
    ("!=", &[None, Some(Ordering::Less), Some(Ordering::Greater)]),
    ("<=", &[Some(Ordering::Less), Some(Ordering::Equal)]),
    (">=", &[Some(Ordering::Greater), Some(Ordering::Equal)]),
    ("<", &[Some(Ordering::Less)]),
    (">", &[Some(Ordering::Greater)]),
    ("=", &[Some(Ordering::Equal)]),
    ("~", &[]),
];

/// Fills the table's rows. Returns the columns whose bare numbers were compared as times of day.
pub fn select_rows(table: &mut Table, body: Body, reading: &Reading, notes: &mut Notes) -> Result<Vec<usize>> {
    let mut filter = Filter::new(table, reading)?;
    let chosen = reading.column.iter().filter(|(field, _)| ["ready", "tobt"].contains(&&*plain(field)));
    let mut starts: Vec<usize> = chosen.filter_map(|(_, header)| table.column(header).ok()).collect();
    if starts.is_empty() {
        starts.extend((0..table.headers.len()).filter(|&column| names::could_start(&table.headers[column])));
    }
    // Which rows `--drop` takes is known only at the end, and the problem then checks the true count.
    let most = Problem::MOST_FLIGHTS * if reading.drop.is_empty() { 1 } else { 4 };
    let (mut all, mut elsewhere, mut flights, mut verdicts) = (0, 0, 0, Vec::new());
    table.keep_rows(body, |row| {
        if reading.airport.as_ref().is_some_and(|code| !row.filled().any(|cell| airport::is_at(cell, code))) {
            elsewhere += 1;
            return Ok(false);
        }
        let verdict = filter.judge(row);
        all += 1;
        let has_time = starts.is_empty() || starts.iter().any(|&column| !is_no_value(row.cell(column)));
        flights +=
            usize::from(verdict == [true; 2] && has_time && row.filled().nth(1).is_some() | (row.cells.len() == 1));
        if flights > most {
            return Err(Error::new(format!("the list has more than {most} flights")).with_remedy(format!(
                "the most in one plan is {}: pick a day or a runway with `--where`",
                Problem::MOST_FLIGHTS
            )));
        }
        verdicts.extend(verdict.contains(&true).then_some(verdict));
        Ok(verdict.contains(&true))
    })?;
    if let Some(code) = reading.airport.as_ref().filter(|_| elsewhere > 0) {
        if all == 0 {
            return Err(Error::new(format!("no row names the airport `{code}`"))
                .with_remedy("write its code as the list does: IATA's has three letters, and ICAO's four"));
        }
        notes.left_out.push(format!("{} of other airports", counted(elsewhere, "row")));
    }
    let order = filter.settle_order(&table.rows, &verdicts)?;
    let mut verdicts = verdicts.into_iter();
    table.rows.retain(|_| verdicts.next().is_some_and(|verdict| verdict[order]));
    filter.report(table, all, notes)?;
    Ok(filter.columns.iter().filter(|it| it.conditions.iter().any(Condition::is_on_time)).map(|it| it.column).collect())
}

struct Condition {
    operator: &'static str,
    outcomes: &'static [Option<Ordering>],
    text: String,
    /// Under each of the column's two orders.
    values: [Value; 2],
}

impl Condition {
    fn is_on_time(&self) -> bool {
        !self.operator.ends_with('~') && self.values[0].is_clock_time()
    }
}

/// The conditions on one column. A row must meet one of those with `=` or `~`, and all the others.
struct ColumnFilter {
    column: usize,
    conditions: Vec<Condition>,
    /// Whether the day or the month comes first shows only at the end, so each row is judged both ways.
    orders: [Order; 2],
    /// How many cells are a date under each.
    dates: [usize; 2],
    known: HashMap<String, [bool; 2]>,
    seen: IndexSet<String>,
    /// Cells that are neither less nor greater than a value, nor equal to it.
    incomparable: IndexSet<String>,
    /// A cell that shows what went wrong with a formula.
    broken: Option<String>,
    /// A time soon after midnight that is left out for being before a late evening.
    small_hours: Option<String>,
}

struct Filter {
    columns: Vec<ColumnFilter>,
    bare: Option<Bare>,
}

impl Filter {
    fn new(table: &Table, reading: &Reading) -> Result<Self> {
        let format = reading.time_format.as_deref();
        let bare = format.map(notation::stated).transpose()?.map(|(bare, pattern)| match pattern.as_deref() {
            Some("%H.%M") => Bare::Dotted,
            _ => bare,
        });
        let mut columns: Vec<ColumnFilter> = Vec::new();
        for written in reading.filter.iter().filter(|_| !table.headers.is_empty()) {
            let (header, (operator, outcomes), text) = split(written, table);
            let column = column_of(header.trim(), table, reading)?;
            let index = columns.iter().position(|filter| filter.column == column).unwrap_or(columns.len());
            if index == columns.len() {
                let stated =
                    [format.unwrap_or_default(), &table.headers[column]].into_iter().find_map(date::stated_order);
                let orders = stated.map_or([Order::Dmy, Order::Mdy], |order| [order; 2]);
                let (conditions, dates, known, seen, incomparable, broken, small_hours) = Default::default();
                columns.push(ColumnFilter {
                    column,
                    conditions,
                    orders,
                    dates,
                    known,
                    seen,
                    incomparable,
                    broken,
                    small_hours,
                });
            }
            let (filter, text) = (&mut columns[index], text.trim());
            // A date that exists in one order only means that.
            let [first, second] = filter.orders.map(|order| Value::read(text, order, bare));
            let or_else = |own: Value, other: Value| if own.day.is_none() && other.day.is_some() { other } else { own };
            let values = [or_else(first, second), or_else(second, first)];
            filter.conditions.push(Condition { operator, outcomes, text: text.to_owned(), values });
        }
        Ok(Self { columns, bare })
    }

    /// Whether the row is kept if the day comes first, and if the month does.
    fn judge(&mut self, row: &Row) -> [bool; 2] {
        let mut verdict = [true; 2];
        for filter in &mut self.columns {
            let own = filter.judge(row.cell(filter.column), self.bare);
            verdict = [verdict[0] && own[0], verdict[1] && own[1]];
            if verdict == [false; 2] {
                break;
            }
        }
        verdict
    }

    /// Which of the two verdicts holds.
    fn settle_order(&self, rows: &[Row], verdicts: &[[bool; 2]]) -> Result<usize> {
        let dates = [0, 1].map(|order| self.columns.iter().map(|filter| filter.dates[order]).sum::<usize>());
        let disputed = rows.iter().zip(verdicts).find(|(_, verdict)| verdict[0] != verdict[1]);
        match disputed.zip(self.columns.iter().find(|filter| filter.dates[0] > 0)) {
            Some(((row, _), filter)) if dates[0] == dates[1] => Err(date::unclear_order(row.cell(filter.column))),
            _ => Ok(usize::from(dates[1] > dates[0])),
        }
    }

    fn report(&self, table: &Table, all: usize, notes: &mut Notes) -> Result<()> {
        let quoted = |cells: &IndexSet<String>| some_of(cells.iter().map(|cell| format!("`{cell}`")), 6);
        if let Some(filter) = self.columns.iter().rfind(|filter| !filter.seen.is_empty() && table.rows.is_empty()) {
            let remedy = format!("`{}` holds values such as {}", table.headers[filter.column], quoted(&filter.seen));
            return Err(Error::new("`--where` leaves no row").with_remedy(remedy));
        }
        for filter in self.columns.iter().filter(|filter| !filter.incomparable.is_empty()) {
            let (header, cells) = (&table.headers[filter.column], quoted(&filter.incomparable));
            notes.warn(format!("`--where` left out rows whose `{header}` cannot be compared with its value: {cells}"));
        }
        for filter in &self.columns {
            let header = &table.headers[filter.column];
            if let Some(cell) = &filter.broken {
                notes.warn(format!("`--where` took `{cell}` under `{header}` for text; correct such cells"));
            }
            if let Some(cell) = &filter.small_hours {
                notes.warn(format!(
                    "`--where` left out `{cell}` under `{header}` as early in the day; write `+1` after a time on the next"
                ));
            }
        }
        let dropped = all - table.rows.len();
        notes.left_out.extend((dropped > 0).then(|| format!("{} by `--where`", counted(dropped, "row"))));
        Ok(())
    }
}

impl ColumnFilter {
    fn judge(&mut self, cell: &str, bare: Option<Bare>) -> [bool; 2] {
        const MOST_REMEMBERED: usize = 4096;
        if let Some(&verdict) = self.known.get(cell) {
            return verdict;
        }
        if self.seen.len() < 6 {
            self.seen.insert(cell.to_owned());
        }
        if BadCells::check_text(cell).is_err() {
            self.broken.get_or_insert_with(|| cell.to_owned());
        }
        let is_from_late_evening = |it: &Condition| {
            it.operator.starts_with('>') && it.is_on_time() && it.values[0].hour_of_any_day() >= Some(21)
        };
        if self.small_hours.is_none() && self.conditions.iter().any(is_from_late_evening) {
            let hour = Value::read(cell, self.orders[0], bare).hour_of_any_day();
            self.small_hours = hour.filter(|hour| (0..3).contains(hour)).map(|_| cell.to_owned());
        }
        let has_order = self.orders[0] != self.orders[1]
            && !cell.get(..5).is_some_and(|start| start.ends_with('-') && !start[..4].contains('-'));
        let first = self.meets(cell, 0, bare);
        let verdict = [first, if has_order { self.meets(cell, 1, bare) } else { first }];
        if self.known.len() == MOST_REMEMBERED {
            self.known.clear();
        }
        self.known.insert(cell.to_owned(), verdict);
        if has_order && self.conditions.iter().any(|condition| condition.values[0].day.is_some()) {
            for (count, order) in self.dates.iter_mut().zip(self.orders) {
                *count += usize::from(Value::read(cell, order, bare).day.is_some());
            }
        }
        verdict
    }

    fn meets(&mut self, cell: &str, order: usize, bare: Option<Bare>) -> bool {
        let (mut has_alternatives, mut meets_one, mut meets_others) = (false, false, true);
        for Condition { operator, outcomes, text, values } in &self.conditions {
            let outcome = value::compare(cell, || Value::read(cell, self.orders[order], bare), text, &values[order]);
            let is_text = || self.orders.iter().all(|&order| Value::read(cell, order, bare).day.is_none());
            if outcome.is_none()
                && operator.starts_with(['<', '>'])
                && self.incomparable.len() < 7
                && !is_no_value(cell)
                && is_text()
            {
                self.incomparable.insert(cell.to_owned());
            }
            if *operator == "~" {
                (has_alternatives, meets_one) = (true, meets_one || cell.to_lowercase().contains(&text.to_lowercase()));
            } else if *operator == "!~" {
                meets_others &= !cell.to_lowercase().contains(&text.to_lowercase());
            } else if *operator == "=" {
                (has_alternatives, meets_one) = (true, meets_one || outcomes.contains(&outcome));
            } else {
                meets_others &= outcomes.contains(&outcome);
            }
        }
        meets_others && (meets_one || !has_alternatives)
    }
}

/// The header, the operator and the value. A header may itself hold `<` or `>`.
fn split<'a>(written: &'a str, table: &Table) -> (&'a str, (&'static str, &'static [Option<Ordering>]), &'a str) {
    let operator_at = |at: usize| OPERATORS.into_iter().find(|(operator, _)| written[at..].starts_with(operator));
    let mut splits = written.char_indices().filter_map(|(at, _)| {
        let operator = operator_at(at)?;
        Some((&written[..at], operator, &written[at + operator.0.len()..]))
    });
    let at_header = splits.clone().find(|(header, ..)| table.headers.iter().any(|own| own == header.trim()));
    at_header.or_else(|| splits.next()).unwrap_or((written, OPERATORS[6], ""))
}

/// The column under this header, or else the one that holds the field of this name.
fn column_of(name: &str, table: &Table, reading: &Reading) -> Result<usize> {
    table.column(name).or_else(|unknown| {
        let field = plain(name);
        if let Some((_, header)) = reading.column.iter().rfind(|(own, _)| plain(own) == field) {
            return table.column(header);
        }
        let holds =
            |header: &String| names::could_be(header, &field) || (field == "ready" && names::could_start(header));
        match (0..table.headers.len()).filter(|&column| holds(&table.headers[column])).collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            _ => Err(unknown),
        }
    })
}
