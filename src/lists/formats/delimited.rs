//! CSV and its relatives, with the separator found by trying.

use std::io::{Cursor, Read};

use csv::{ReaderBuilder, StringRecord};
use holdshort_framework::{Error, Location};

use super::header::Vocabulary;
use super::row::{Row, Rows};

/// A line that is added at the end. If it does not come back as a row, an open quote has swallowed it.
const LAST_LINE: &str = "\n\0\n";
const SAMPLE_BYTES: usize = 1 << 16;

pub fn rows(text: String, file: &Location, words: &Vocabulary) -> Rows {
    let declared = text.lines().next().and_then(|line| match line.trim_matches('"').as_bytes() {
        [b's', b'e', b'p', b'=', separator] if separator.is_ascii() => Some(*separator),
        _ => None,
    });
    let sample = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
    let (merit, best) = [b'|', b'\t', b';', b',']
        .into_iter()
        .map(|it| (merit(sample, it, words), it))
        .max_by_key(|it| it.0)
        .unwrap_or_default();
    let by_spaces = text.lines().take(20).map(|line| words.known(line.split_whitespace())).max().unwrap_or(0);
    if declared.is_none() && merit.1 == 0 && by_spaces > merit.0.max(1) {
        return aligned_rows(&text, file);
    }

    let mut reader = reader(declared.unwrap_or(best)).from_reader(Cursor::new(text).chain(LAST_LINE.as_bytes()));
    let file = file.clone();
    Box::new(std::iter::from_fn(move || {
        let mut cells = StringRecord::new();
        match reader.read_record(&mut cells) {
            Ok(true) if cells.as_slice() != "\0" => {}
            Ok(_) => return None,
            Err(error) => return Some(Err(Error::new(error.to_string()).with_remedy("save the file as CSV again"))),
        }
        let is_open = cells.as_slice().ends_with(LAST_LINE);
        let line = reader.position().line() as usize - cells.as_slice().matches('\n').count() - usize::from(!is_open);
        if is_open {
            let error = Error::new("a quote opens in this row and never closes");
            return Some(Err(error
                .with_remedy("close it, or double a quote that belongs to the text")
                .at(&file.line(line))));
        }
        if cells.as_slice().contains('"') {
            cells = cells.iter().map(unwrap_quotes).collect();
        }
        Some(Ok(Row::new(line, cells)))
    }))
}

fn reader(separator: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    builder
}

/// Quotes after padding, and Excel's `="0930"`, are not quotes to a CSV reader.
fn unwrap_quotes(cell: &str) -> &str {
    let bare = cell.trim().trim_start_matches('=');
    bare.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|inner| !inner.contains('"')).unwrap_or(cell)
}

/// How many known headers a separator finds in one row, then how many cells it splits off in rows of the usual width.
fn merit(sample: &[u8], separator: u8, words: &Vocabulary) -> (usize, usize) {
    let rows: Vec<StringRecord> = reader(separator).from_reader(sample).into_records().take(100).flatten().collect();
    let mut widths: Vec<usize> = rows.iter().map(StringRecord::len).collect();
    widths.sort_unstable();
    let usual = widths.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).unwrap_or_default();
    let split = usual.iter().map(|width| width.saturating_sub(1)).sum();
    let headers = rows.iter().filter(|row| row.len() > 1 || split == 0).map(|row| words.known(row));
    (headers.max().unwrap_or(0), split)
}

/// Columns that only spaces set apart. A short row could have its gap anywhere, so rows must be as wide as the widest.
fn aligned_rows(text: &str, file: &Location) -> Rows {
    let rows = text.lines().zip(1..).map(|(cells, line)| Row::new(line, cells.split_whitespace().collect()));
    let rows: Vec<Row> = rows.filter(|row| !row.cells.is_empty()).collect();
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let file = file.clone();
    Box::new(rows.into_iter().map(move |row| {
        match row.cells.len() == width {
            true => Ok(row),
            false => {
                Err(Error::new("only spaces set these columns apart, and the rows differ in their number of cells")
                    .with_remedy("put commas between the cells, or write `-` in each empty one")
                    .at(&file.line(row.line)))
            }
        }
    }))
}
