//! From the bytes of a TOML file to its text.

use std::cell::RefCell;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::error::{Error, Location, Result};

const MOST_BYTES: u64 = 32 << 20;

thread_local! {
/// The files that have been read, while somebody wants to know.
static READ: RefCell<Option<Vec<PathBuf>>> = const { RefCell::new(None) };
}

/// What `load` returns, and each file that it has read on this thread.
pub(super) fn noting_files<T>(load: impl FnOnce() -> T) -> (T, Vec<PathBuf>) {
    let outer = READ.replace(Some(Vec::new()));
    let loaded = load();
    let own = READ.take().unwrap_or_default();
    READ.set(outer.map(|outer| [outer, own.clone()].concat()));
    (loaded, own)
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. Every line end becomes `\n`.
pub(super) fn read(path: &Path) -> Result<String> {
    let name = path.display().to_string();
    READ.with_borrow_mut(|read| read.iter_mut().for_each(|read| read.push(path.to_owned())));
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes)).map_err(|error| {
        Error::new(format!("cannot read `{name}`: {error}")).with_remedy("check the path and its spelling")
    })?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(Error::new(format!("`{name}` is larger than {} MB", MOST_BYTES >> 20))
            .with_remedy("check that this is the TOML file you meant"));
    }
    let encoding = match bytes[..] {
        [_, 0, ..] => encoding_rs::UTF_16LE,
        [0, _, ..] => encoding_rs::UTF_16BE,
        _ => encoding_rs::UTF_8,
    };
    let (text, _, damaged) = encoding.decode(&bytes);
    if damaged {
        let line = text.lines().position(|line| line.contains('\u{fffd}')).unwrap_or(0) + 1;
        return Err(Error::new("this line is not valid UTF-8 or UTF-16")
            .with_remedy("save the file as UTF-8")
            .at(&Location::file(name).line(line)));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
