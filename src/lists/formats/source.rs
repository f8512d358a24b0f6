//! A list's bytes, wherever they come from, and their encoding.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Seek};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use holdshort_framework::{Error, Location, Result};

use super::row::{MOST_BYTES, too_large};
use crate::lists::notes::Notes;

/// Bytes that can be read more than once.
pub trait Stream: BufRead + Seek {}
impl<T: BufRead + Seek> Stream for T {}

pub struct Source {
    pub file: Location,
    pub(super) stream: Box<dyn Stream>,
}

impl Source {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "standard input".to_owned() } else { path.display().to_string() };
        let open = || -> std::io::Result<(u64, Box<dyn Stream>)> {
            let pipe: Box<dyn Read> = match (!is_stdin).then(|| File::open(path)).transpose()? {
                Some(file) if file.metadata()?.is_file() => {
                    return Ok((file.metadata()?.len(), Box::new(BufReader::new(file))));
                }
                Some(other) => Box::new(other),
                None => Box::new(std::io::stdin()),
            };
            spooled(pipe)
        };
        let (size, stream) = open().map_err(|error| {
            Error::new(format!("cannot read `{name}`: {error}")).with_remedy("check the path and its spelling")
        })?;
        let file = Location::file(name);
        if size > MOST_BYTES {
            return Err(too_large("bytes", MOST_BYTES).at(&file));
        }
        Ok(Self { file, stream })
    }

    pub fn of_bytes(bytes: Vec<u8>, file: &Location) -> Self {
        Self { file: file.clone(), stream: Box::new(Cursor::new(bytes)) }
    }

    /// The same, unpacked if it is gzip.
    pub(super) fn unpacked(mut self) -> Result<Self> {
        self.stream.rewind().map_err(broke_off)?;
        if !self.stream.fill_buf().map_err(broke_off)?.starts_with(b"\x1f\x8b") {
            return Ok(self);
        }
        let damaged =
            |error| Error::new(format!("cannot unpack this gzip file: {error}")).with_remedy("fetch or pack it again");
        let (size, stream) = spooled(flate2::bufread::MultiGzDecoder::new(self.stream)).map_err(damaged)?;
        if size > MOST_BYTES { Err(too_large("bytes when unpacked", MOST_BYTES)) } else { Ok(Self { stream, ..self }) }
    }

    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.stream.rewind().and_then(|()| self.stream.read_to_end(&mut bytes)).map_err(broke_off)?;
        Ok(bytes)
    }
}

/// A pipe can be read only once, so it is copied; a large one to disk. Also returns its size, up to just past the limit.
fn spooled(pipe: impl Read) -> std::io::Result<(u64, Box<dyn Stream>)> {
    #[cfg(feature = "cli")]
    let mut copy = tempfile::spooled_tempfile(1 << 24);
    #[cfg(not(feature = "cli"))]
    let mut copy = Cursor::new(Vec::new());
    let size = std::io::copy(&mut pipe.take(MOST_BYTES + 1), &mut copy)?;
    Ok((size, Box::new(BufReader::new(copy))))
}

pub(super) fn broke_off(error: std::io::Error) -> Error {
    Error::new(format!("cannot read the file to its end: {error}")).with_remedy("check the disk, and try again")
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let tally = |chunk: std::str::Utf8Chunk<'_>| {
        chunk.valid().chars().filter(|c| !c.is_ascii()).count() as i64 - 3 * chunk.invalid().len() as i64
    };
    bytes.utf8_chunks().map(tally).sum::<i64>() > 0
}

/// The text, with every line end as `\n`.
pub fn decode(bytes: Vec<u8>, label: Option<&str>, notes: &mut Notes) -> Result<String> {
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
            notes.file.push(format!("not UTF-8, so read as {} (`--encoding` sets another)", guess.name()));
            guess
        }
    };
    let (text, _, is_damaged) = encoding.decode(&bytes);
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    if is_damaged || text.contains('\0') {
        return Err(Error::new(format!("this file is neither text in {} nor a workbook", encoding.name()))
            .with_remedy("unpack it if it is compressed; save it as CSV in UTF-8, xlsx, xls, ods, JSON or Parquet"));
    }
    let text = text.trim_start_matches('\u{feff}');
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() })
}
