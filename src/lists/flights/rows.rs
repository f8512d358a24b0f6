//! Which rows are flights, and what each is called.

use std::collections::{HashMap, HashSet};

use holdshort_framework::{Error, Result};

use crate::lists::columns::{BadCells, Field, Fields};
use crate::lists::formats::Row;
use crate::lists::notes::Notes;
use crate::lists::number;
use crate::lists::reading::{Reading, Unwanted};
use crate::lists::text::{CANCELLED, bad, counted, has_word, is_among, is_no_value, plain, some_of};
use crate::lists::times::Moment;

/// The rows that become flights, with the two fields that every row is looked at by.
pub struct FlightRows<'a> {
    pub fields: &'a Fields<'a>,
    pub id: Field<'a>,
    /// `ready`, or the off-block time.
    pub start: Field<'a>,
    pub rows: Vec<&'a Row>,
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
        let mut own = Self { fields, id, start, rows: fields.table.rows.iter().collect() };
        own.skip_footer(notes);
        own.skip_untimed(notes)?;
        for unwanted in [Unwanted::Hidden, Unwanted::Cancelled, Unwanted::CodeShares] {
            own.drop_or_doubt(unwanted, reading.drop.contains(&unwanted), notes);
        }
        let width = fields.table.headers.len();
        for row in own.rows.iter().filter(|row| (width..row.cells.len()).any(|column| !row.cell(column).is_empty())) {
            let error = bad("beyond the header's last column", "put quotes around a cell that holds the separator");
            bad_cells.keep::<()>(Err(error), "(none)", row, row.filled().last().unwrap_or_default());
        }
        let stand_ins = own.rows.iter().filter(|row| own.start.has_fallen_back(row));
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
        let (timed, untimed): (Vec<&Row>, Vec<&Row>) =
            self.rows.iter().partition(|row| !self.start.text(row).is_empty() && !is_comment(row));
        let (table, header) = (self.fields.table, &self.start.header);
        if timed.is_empty() && !table.rows.is_empty() {
            let error = Error::new(format!("no row has a time under `{header}`"));
            return Err(table.at_header(error.with_remedy("choose another column with `--column ready=HEADER`")));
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

    fn columns_among(&self, names: &str) -> Vec<usize> {
        self.fields.columns().filter(|(_, header)| is_among(header, names)).map(|(column, _)| column).collect()
    }

    /// Whether a row has a yes in one of the columns `flags`, or any cell that `says` so.
    fn marked(&self, flags: &str, says: impl Fn(&str) -> bool) -> Vec<bool> {
        let is_yes =
            |cell: &str| number::whole(cell) == Some(1) || ["true", "yes", "y", "x"].contains(&&*cell.to_lowercase());
        let (flags, all): (_, Vec<usize>) =
            (self.columns_among(flags), self.fields.columns().map(|(at, _)| at).collect());
        let is_marked = |row: &&Row| {
            let is_word = |cell: &&str| cell.len() < 80 && cell.starts_with(char::is_alphabetic);
            flags.iter().any(|&at| is_yes(row.cell(at)))
                || all.iter().map(|&at| row.cell(at)).filter(is_word).any(&says)
        };
        self.rows.iter().map(is_marked).collect()
    }

    fn cancelled(&self) -> Vec<bool> {
        const OTHER_THINGS: &[&str] = &["not", "ctot", "slot", "regulation", "tsat", "tobt", "deicing", "icing"];
        let mut marks = self.marked("cancelled canceled iscancelled iscanceled", |cell| {
            has_word(cell, CANCELLED) && !has_word(cell, OTHER_THINGS)
        });
        // These are airports' codes too, so they count only as a status.
        for column in self.columns_among("status flightstatus remark remarks state") {
            let is_short_form = |row: &Row| has_word(row.cell(column), &["cnl", "cnx", "cxl", "canx", "canc"]);
            marks.iter_mut().zip(&self.rows).for_each(|(mark, row)| *mark |= is_short_form(row));
        }
        marks
    }

    /// Rows that say so, and later rows with the time and the aircraft, or the gate and the destination, of an earlier one.
    fn code_shares(&self) -> Vec<bool> {
        let says =
            |cell: &str| ["codeshare", "iscodeshare", "operatedby"].iter().any(|word| plain(cell).starts_with(word));
        let mut marks = self.marked("codeshare codeshared iscodeshare cs", |_| false);
        // "Operated by" also stands beside a flight that is listed only once. So one row of each time stays.
        let remarks = self.marked("", says);
        let times = || self.rows.iter().map(|row| self.start.text(row));
        let mut flown: HashSet<&str> =
            times().zip(&remarks).filter(|(_, says)| !**says).map(|(time, _)| time).collect();
        for ((mark, time), says) in marks.iter_mut().zip(times()).zip(remarks) {
            *mark |= says && !flown.insert(time);
        }
        let first = |names| self.columns_among(names).first().copied();
        let aircraft =
            first("reg registration tail tailnum tailnumber acreg aircraftregistration icao24").map(|at| vec![at]);
        let stand =
            first("gate stand").zip(first("dest destination to destinationairport")).map(|(gate, to)| vec![gate, to]);
        let Some(mut same) = aircraft.or(stand) else { return marks };
        let days = self.columns_among("date flightdate fldate scheduleddate dof month day dayofmonth");
        let telling = same.len();
        same.extend(days.into_iter().chain(self.fields.get("type").ok().and_then(|field| field.column)));
        let is_open = |cell: &&str| is_no_value(cell) || is_among(cell, "tba tbd tbc tbn unknown");
        let mut seen = HashSet::new();
        for (mark, row) in marks.iter_mut().zip(&self.rows).filter(|(mark, _)| !**mark) {
            let cells: Vec<&str> = same.iter().map(|&column| row.cell(column)).collect();
            *mark = !cells[..telling].iter().any(is_open) && !seen.insert((self.start.text(row), cells));
        }
        marks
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
