//! Which rows are flights, and what each is called.

use std::collections::{HashMap, HashSet};

use holdshort_framework::{Error, Result};

use crate::lists::columns::{BadCells, Field, Fields};
use crate::lists::formats::Row;
use crate::lists::notes::Notes;
use crate::lists::number;
use crate::lists::reading::{Reading, Unwanted};
use crate::lists::text::{bad, counted, is_among, is_digits, is_no_value, some_of};
use crate::lists::times::{Moment, is_epoch};

/// The rows that become flights, with the two fields that every row is looked at by.
pub struct FlightRows<'a> {
    pub fields: &'a Fields<'a>,
    pub id: Field<'a>,
    /// `ready`, or the off-block time.
    pub start: Field<'a>,
    pub rows: Vec<&'a Row>,
    /// The first times are of our own age, so one at the epoch stands for none.
    has_real_dates: bool,
}

impl<'a> FlightRows<'a> {
    pub fn choose(
        fields: &'a Fields<'a>,
        reading: &Reading,
        bad_cells: &mut BadCells,
        notes: &mut Notes,
    ) -> Result<Self> {
        let (start, id) = (fields.start()?, fields.get("id")?);
        fields.account_for(&id, notes);
        fields.account_for(&start, notes);
        let rows: Vec<&Row> = fields.table.rows.iter().collect();
        let starts = || rows.iter().map(|row| start.text(row));
        let has_real_dates =
            !starts().any(is_epoch) || starts().any(|text| text.len() > 9 && !is_epoch(text) && !text.contains("1970"));
        let mut own = Self { fields, id, start, rows, has_real_dates };
        own.skip_footer(notes);
        own.skip_untimed(notes)?;
        for unwanted in [Unwanted::Hidden, Unwanted::Cancelled, Unwanted::Duplicates, Unwanted::CodeShares] {
            own.drop_or_doubt(unwanted, reading.drop.contains(&unwanted), notes);
        }
        let width = fields.table.headers.len();
        for row in own.rows.iter().filter(|row| (width..row.cells.len()).any(|column| !row.cell(column).is_empty())) {
            let error = bad("beyond the header's last column", "put quotes around a cell that holds the separator");
            bad_cells.keep::<()>(Err(error), "(none)", row, row.filled().last().unwrap_or_default());
        }
        let stand_ins = own.rows.iter().filter(|row| own.start.has_fallen_back(row) && !fields.is_log);
        let names = own.names(stand_ins.copied());
        if !names.is_empty() {
            let (rivals, header) = (fields.quoted(&own.start.rivals), &own.start.header);
            notes.note_guess();
            notes.times.push(format!("{rivals} stands in where `{header}` is empty: {names}"));
        }
        Ok(own)
    }

    /// A few of these rows, by name and line.
    pub fn names(&self, rows: impl IntoIterator<Item = &'a Row>) -> String {
        let names = rows.into_iter().map(|row| match self.id.text(row) {
            "" => format!("row {}", row.line),
            id => format!("{id} (row {})", row.line),
        });
        some_of(names, 10)
    }

    /// The texts of a field that are not empty.
    pub fn texts<'f>(&'f self, field: &'f Field<'_>) -> impl Iterator<Item = &'f str> + Clone {
        self.rows.iter().map(|row| field.text(row)).filter(|text| !text.is_empty())
    }

    /// The cells of a column that have a value.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + '_ {
        self.rows.iter().map(move |row| row.cell(column)).filter(|cell| !is_no_value(cell))
    }

    /// Whether a cell only stands for a missing time.
    pub fn is_no_time(&self, text: &str) -> bool {
        let is_unix = |row: &&Row| number::whole(self.start.text(row)).is_some_and(|time| time > 900_000_000);
        (self.has_real_dates && is_epoch(text))
            || (["0", "-1"].contains(&text) && self.start.header != "ready" && self.rows.iter().take(20).any(is_unix))
    }

    fn has_no_time(&self, row: &Row) -> bool {
        let text = self.start.own_text(row);
        Moment::read(text).is_none() && !(text.starts_with(|c: char| c.is_ascii_digit()) && text.len() <= 8)
    }

    fn skip_footer(&mut self, notes: &mut Notes) {
        const SUMMARIES: &str = "total totals grandtotal subtotal sum count average mean totalflights";
        let width = self.fields.table.headers.len();
        let is_footer = |row: &&&Row| {
            let is_summary = row.filled().next().is_some_and(|first| is_among(first, SUMMARIES));
            let is_remark = row.filled().count() == 1 && width > 1 && self.has_no_time(row);
            is_remark || (is_summary && row.filled().count() < width)
        };
        let count = self.rows.iter().rev().take_while(is_footer).count();
        let footer = self.rows.split_off(self.rows.len() - count);
        if count > 0 {
            let lines =
                footer.iter().map(|row| format!("`{}` (row {})", row.filled().next().unwrap_or_default(), row.line));
            notes.left_out.push(format!("{} at the end, as a footer: {}", counted(count, "row"), some_of(lines, 5)));
        }
    }

    fn skip_untimed(&mut self, notes: &mut Notes) -> Result<()> {
        let is_comment = |row: &Row| row.cell(0).starts_with("# ") && self.has_no_time(row);
        let (timed, untimed): (Vec<&Row>, Vec<&Row>) = self.rows.iter().partition(|row| {
            !self.start.text(row).is_empty() && !self.is_no_time(self.start.text(row)) && !is_comment(row)
        });
        let (table, header) = (self.fields.table, &self.start.header);
        if timed.is_empty() && !table.rows.is_empty() {
            let error = Error::new(format!("no row has a time under `{header}`"));
            let field = if self.fields.is_log { "takeoff" } else { "ready" };
            return Err(
                table.at_header(error.with_remedy(format!("choose another column with `--column {field}=HEADER`")))
            );
        }
        if !untimed.is_empty() {
            let count = counted(untimed.len(), "row");
            notes.left_out.push(format!("{count} without a time under `{header}`: {}", self.names(untimed)));
        }
        self.rows = timed;
        Ok(())
    }

    fn drop_or_doubt(&mut self, unwanted: Unwanted, drops: bool, notes: &mut Notes) {
        let (marks, noun, flag) = match unwanted {
            Unwanted::Hidden => (self.rows.iter().map(|row| row.is_hidden).collect(), "hidden row", "hidden"),
            Unwanted::Cancelled => (self.cancelled(), "cancelled flight", "cancelled"),
            Unwanted::Duplicates
                if !drops && self.start.header == "ready" && self.texts(&self.start).all(is_digits) =>
            {
                return;
            }
            Unwanted::Duplicates => (self.duplicates(), "duplicate flight", "duplicates"),
            Unwanted::CodeShares => (self.code_shares(), "likely code-share", "code-shares"),
        };
        let marked: Vec<&Row> =
            self.rows.iter().zip(&marks).filter(|(_, is_marked)| **is_marked).map(|(row, _)| *row).collect();
        let (count, names) = (counted(marked.len(), noun), self.names(marked));
        if names.is_empty() {
            return;
        }
        if !drops {
            return notes.warn(format!("the plan includes {count}: {names}; `--drop {flag}` leaves such rows out"));
        }
        notes.left_out.push(format!("{count}: {names}"));
        let mut marks = marks.into_iter();
        self.rows.retain(|_| marks.next() == Some(false));
        if self.rows.is_empty() {
            notes.warn(format!("`--drop {flag}` leaves nothing to plan"));
        }
    }

    /// Each row's name, or else its number. A name that comes again gets a suffix.
    pub fn unique_ids(&self, bad_cells: &mut BadCells, notes: &mut Notes) -> Vec<String> {
        let id_of = |row: &&Row| match self.id.text(row) {
            "" => row.number.to_string(),
            id => {
                bad_cells.keep(Ok(number::without_zero_fraction(id)), &self.id.header, row, id).unwrap_or(id).to_owned()
            }
        };
        let mut ids: Vec<String> = self.rows.iter().map(id_of).collect();
        let mut taken: HashSet<String> = ids.iter().cloned().collect();
        let (mut last_suffix, mut renamed) = (HashMap::new(), Vec::new());
        for id in &mut ids {
            let suffix = last_suffix.entry(id.clone()).and_modify(|suffix| *suffix += 1).or_insert(1);
            if *suffix > 1 {
                while !taken.insert(format!("{id}-{suffix}")) {
                    *suffix += 1;
                }
                *id = format!("{id}-{suffix}");
                renamed.push(id.clone());
            }
        }
        if !renamed.is_empty() {
            let count = counted(renamed.len(), "flight");
            notes.warn(format!("{count} repeated a name and got a suffix: {}", some_of(&renamed, 10)));
        }
        ids
    }
}
