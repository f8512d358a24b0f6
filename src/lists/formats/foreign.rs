//! Formats that are known but not read, each with the way out.

use holdshort_framework::{Error, Result};

const UNPACK: &str = "unpack it first; only gzip is read as it is";
const EXPORT: &str = "export the flights from it as CSV, with a row for each";

/// By their first bytes.
const FORMATS: &[(&[u8], &str, &str)] = &[
    (
        b"1AIRLINE STANDARD SCHEDULE",
        "an SSIM timetable",
        "convert it to CSV with an SSIM tool, with a row for each flight on one day",
    ),
    (b"(FPL-", "ICAO flight plan messages", EXPORT),
    (b"PAR1\x15", "Parquet, which this build does not read", "build with the feature `parquet`"),
    (b"ARROW1\0", "an Arrow or Feather file", "save it as Parquet or CSV"),
    (b"SQLite format 3", "an SQLite database", EXPORT),
    (b"%PDF-", "a PDF", EXPORT),
    (b"<?xml", "XML", EXPORT),
    (b"<!DOCTYPE", "a web page", "open it in a spreadsheet, and save it as CSV"),
    (b"<html", "a web page", "open it in a spreadsheet, and save it as CSV"),
    (b"version https://git-lfs", "only a pointer to a file in Git LFS", "fetch the file with `git lfs pull`"),
    (b"BZh91AY", "packed with bzip2", UNPACK),
    (b"\xfd7zXZ", "packed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "packed with Zstandard", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
];

pub fn refuse(bytes: &[u8]) -> Result<()> {
    let start = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    // A part of a timetable lacks its title, but all its records have 200 characters and end in their number.
    let line = start.split(|&byte| byte == b'\n').next().unwrap_or_default().trim_ascii_end();
    let is_ssim = line.len() == 200
        && matches!(line[0], b'2' | b'3')
        && line[194..].iter().all(u8::is_ascii_digit)
        && !line.contains(&b',');
    let is_marked = |mark: &[u8]| start.get(..mark.len()).is_some_and(|own| own.eq_ignore_ascii_case(mark));
    match FORMATS.iter().find(|(mark, ..)| is_marked(mark)).or(is_ssim.then(|| &FORMATS[0])) {
        Some((_, what, remedy)) => {
            Err(Error::new(format!("this file is {what}, and no list that can be read")).with_remedy(*remedy))
        }
        None => Ok(()),
    }
}
