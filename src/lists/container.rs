//! From a file's bytes to its rows, by what it holds and not by its name.

use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use csv::StringRecord;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use holdshort_framework::{Error, Place, Result};

use super::fields::Vocabulary;
use super::{Reading, delimited, json, sheet};

/// A year of the largest airports is about 500,000 departures.
pub const MOST_ROWS: usize = 3_000_000;
pub const MOST_COLUMNS: usize = 2000;
pub const MOST_CELLS: usize = 100_000_000;
pub const MOST_BYTES: u64 = 1_000_000_000;

pub struct Row {
    /// The line of a text file, or the row of a sheet, from 1.
    pub line: usize,
    pub cells: StringRecord,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        trim(self.cells.get(column).unwrap_or_default())
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(trim).filter(|cell| !cell.is_empty())
    }
}

fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{1a}'))
}

pub type Rows = Box<dyn Iterator<Item = Result<Row>>>;

pub fn too_large(what: &str, most: impl std::fmt::Display) -> Error {
    Error::new(format!("the list has more than {most} {what}")).with_remedy("export a shorter period, or fewer columns")
}

/// The file's bytes; `-` is standard input.
pub fn bytes(path: &Path) -> Result<(Vec<u8>, Place)> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "standard input".to_owned() } else { path.display().to_string() };
    let place = Place::file(&name);
    if !is_stdin && path.metadata().is_ok_and(|file| file.len() > MOST_BYTES) {
        return Err(too_large("bytes", MOST_BYTES).at(&place));
    }
    let mut bytes = Vec::new();
    let mut read = |source: &mut dyn Read| source.take(MOST_BYTES + 1).read_to_end(&mut bytes);
    let result = if is_stdin {
        read(&mut std::io::stdin())
    } else {
        std::fs::File::open(path).and_then(|mut file| read(&mut file))
    };
    match result {
        Ok(size) if size as u64 > MOST_BYTES => Err(too_large("bytes", MOST_BYTES).at(&place)),
        Ok(_) => Ok((bytes, place)),
        Err(error) => {
            Err(Error::new(format!("cannot read `{name}`: {error}")).with_remedy("check the path and its spelling"))
        }
    }
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

pub fn rows(
    bytes: Vec<u8>,
    file: &Place,
    reading: &Reading,
    words: &Vocabulary,
    notes: &mut Vec<String>,
) -> Result<Rows> {
    if is_workbook(&bytes) {
        return sheet::rows(bytes, reading.sheet.as_deref(), words, notes);
    }
    if reading.sheet.is_some() {
        return Err(Error::new("this file is no workbook, so it has no sheets").with_remedy("leave out `--sheet`"));
    }
    let text = decode(bytes, reading.encoding.as_deref(), notes)?;
    if json::looks_like_json(&text) { json::rows(&text, file) } else { Ok(delimited::rows(text, file, words)) }
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let tally = |chunk: std::str::Utf8Chunk<'_>| {
        chunk.valid().chars().filter(|c| !c.is_ascii()).count() as i64 - 3 * chunk.invalid().len() as i64
    };
    bytes.utf8_chunks().map(tally).sum::<i64>() > 0
}

/// The text, with every line end as `\n`.
pub fn decode(bytes: Vec<u8>, label: Option<&str>, notes: &mut Vec<String>) -> Result<String> {
    let named = label.map(|label| {
        Encoding::for_label(label.as_bytes()).ok_or_else(|| {
            Error::unknown("encoding", label, ["utf-8", "utf-16le", "windows-1252", "windows-1250", "macintosh"])
        })
    });
    let zeros_at = |parity: usize| bytes.iter().take(400).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let is_wide = |parity: usize| zeros_at(parity) > bytes.len().min(400) / 4;
    let encoding = match (Encoding::for_bom(&bytes), named.transpose()?) {
        (Some((marked, _)), _) | (None, Some(marked)) => marked,
        _ if is_wide(1) => UTF_16LE,
        _ if is_wide(0) => UTF_16BE,
        _ if std::str::from_utf8(&bytes).is_ok() => UTF_8,
        _ if is_mostly_utf8(&bytes) => {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            return Err(Error::new(format!(
                "the list is UTF-8, except for a byte in line {}",
                valid.matches('\n').count() + 1
            ))
            .with_remedy("retype that cell, or name the encoding with `--encoding`"));
        }
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(&bytes[..bytes.len().min(1 << 22)], bytes.len() <= 1 << 22);
            let guess = detector.guess(None, Utf8Detection::Deny);
            notes.push(format!("the list is not UTF-8, and was read as {}; `--encoding` sets another", guess.name()));
            guess
        }
    };
    let (text, _, is_damaged) = encoding.decode(&bytes);
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    if is_damaged || text.contains('\0') {
        return Err(Error::new(format!("this file is neither text in {} nor a workbook", encoding.name()))
            .with_remedy("unpack it if it is compressed; save it as CSV in UTF-8, xlsx, xls, ods or JSON"));
    }
    let text = text.trim_start_matches('\u{feff}');
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() })
}
