//! A file as a header and the rows under it.

use std::collections::BTreeSet;

use holdshort_framework::{Error, Location, Result};

use super::header::Vocabulary;
use super::json::{self, Choice};
use super::records::{self, NotLines};
use super::row::{MOST_BYTES, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Row, Rows, too_large};
use super::source::{self, Source};
use super::{delimited, foreign, sheet};
use crate::lists::notes::Notes;
use crate::lists::reading::Reading;
use crate::lists::text::{counted, plain};

/// The header is looked for among so many rows that are not blank.
const MOST_TITLE_ROWS: usize = 50;

pub struct Table {
    pub file: Location,
    /// An empty one names no column.
    pub headers: Vec<String>,
    pub header_line: usize,
    /// The columns that a workbook shows with four digits.
    pub padded_columns: BTreeSet<usize>,
    /// Those that [`Table::keep_rows`] has kept.
    pub rows: Vec<Row>,
}

/// The rows under the header, still to be read.
pub struct Body(Rows);

impl Table {
    /// Reads as far as the header. An empty file has none.
    pub fn open(source: Source, reading: &Reading, words: &Vocabulary, notes: &mut Notes) -> Result<(Self, Body)> {
        let (headers, padded_columns, rows) = Default::default();
        let mut table = Self { file: source.file.clone(), headers, header_line: 1, padded_columns, rows };
        let mut rows = table
            .all_rows(source.unpacked()?, reading, words, notes)?
            .filter(|row| !row.as_ref().is_ok_and(Row::is_blank));
        let mut top: Vec<Row> = rows.by_ref().take(MOST_TITLE_ROWS).collect::<Result<_>>()?;
        if reading.no_header {
            let width = top.iter().map(|row| row.cells.len()).max().unwrap_or(0);
            table.headers = (1..=width).map(|number| number.to_string()).collect();
        } else if let Some(index) = words.find_header(&top) {
            let header = &top[index];
            table.headers = (0..header.cells.len()).map(|column| header.cell(column).to_owned()).collect();
            table.header_line = header.line;
            let titles = top.drain(..=index).take(index).filter(|row| !row.cell(0).starts_with("sep=")).count();
            notes.left_out.extend((titles > 0).then(|| format!("{} above the header", counted(titles, "row"))));
        }
        if table.headers.len() > MOST_COLUMNS {
            return Err(too_large("columns", MOST_COLUMNS));
        }
        Ok((table, Body(Box::new(top.into_iter().map(Ok).chain(rows)))))
    }

    fn all_rows(
        &mut self,
        mut source: Source,
        reading: &Reading,
        words: &Vocabulary,
        notes: &mut Notes,
    ) -> Result<Rows> {
        let as_lines = |source: &mut Source| match records::keys_of_lines(&mut *source.stream, &source.file) {
            Ok(keys) => Ok(Some(keys)),
            Err(NotLines::Other) => Ok(None),
            Err(NotLines::Damaged(error)) => Err(error),
        };
        if reading.encoding.is_none()
            && reading.sheet.is_none()
            && let Some(keys) = as_lines(&mut source)?
        {
            return records::rows_of_lines(source.stream, keys, &self.file);
        }
        let bytes = source.into_bytes()?;
        if source::is_workbook(&bytes) {
            let sheet = sheet::read(&bytes, reading.sheet.as_deref(), words, notes)?;
            self.padded_columns = sheet.padded_columns;
            return Ok(Box::new(sheet.rows.into_iter().map(Ok)));
        }
        #[cfg(feature = "parquet")]
        if super::parquet::is_parquet(&bytes) {
            return super::parquet::rows(bytes);
        }
        foreign::refuse(&bytes)?;
        let text = source::decode(bytes, reading.encoding.as_deref(), notes)?;
        if reading.sheet.is_some() && !text.trim_start().starts_with('{') {
            return Err(
                Error::new("this file is no workbook or feed, so it has no sheets").with_remedy("leave out `--sheet`")
            );
        }
        if !json::looks_like_json(&text) {
            return Ok(delimited::rows(text, &self.file, words));
        }
        let mut decoded = Source::of_bytes(text.into_bytes(), &self.file);
        match as_lines(&mut decoded)? {
            Some(keys) => records::rows_of_lines(decoded.stream, keys, &self.file),
            None => json::rows(
                &String::from_utf8_lossy(&decoded.into_bytes()?),
                &self.file,
                &mut Choice { wanted: reading.sheet.as_deref(), words, notes },
            ),
        }
    }

    /// Reads the body, and keeps the rows that `keeps` wants. A header that comes again is no row.
    pub fn keep_rows(&mut self, body: Body, mut keeps: impl FnMut(&Row) -> Result<bool>) -> Result<()> {
        let (mut number, mut cells, mut bytes) = (0, 0, 0);
        for row in body.0 {
            let row = row?;
            if self.headers.iter().enumerate().all(|(column, header)| row.cell(column) == header) {
                continue;
            }
            number += 1;
            if number > MOST_ROWS {
                return Err(too_large("rows", MOST_ROWS));
            }
            if keeps(&row)? {
                (cells, bytes) = (cells + row.cells.len(), bytes + row.cells.as_slice().len() as u64);
                if bytes > MOST_BYTES {
                    return Err(too_large("bytes when unpacked", MOST_BYTES));
                }
                if cells > MOST_CELLS {
                    return Err(too_large("cells", MOST_CELLS));
                }
                self.rows.push(Row { number, ..row });
            }
        }
        Ok(())
    }

    /// The column under a header: the one written just so, or else in another case or spacing.
    pub fn column(&self, header: &str) -> Result<usize> {
        let exact = self.headers.iter().position(|own| own == header);
        let alike = || self.headers.iter().position(|own| !own.is_empty() && plain(own) == plain(header));
        exact.or_else(alike).ok_or_else(|| self.at_header(Error::unknown("header", header, self.named_headers())))
    }

    pub fn named_headers(&self) -> impl Iterator<Item = &String> {
        self.headers.iter().filter(|header| !header.is_empty())
    }

    pub fn at_header(&self, error: Error) -> Error {
        error.at(&self.file.line(self.header_line))
    }
}
