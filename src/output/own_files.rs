//! Files that a command writes into a folder, where it replaces nothing but what it has written there itself.

use std::fs;
use std::path::{Component, Path, PathBuf};

use holdshort_framework::{Error, Result};
use sha2::{Digest, Sha256};

use super::{is_same_file, write_in};

/// It lists a digest of each file that was written.
const WRITTEN: &str = ".written";

pub struct OwnFiles<'a> {
    folder: &'a Path,
    /// Each with its path in the folder.
    files: &'a [(String, String)],
    /// Those of an earlier call that nobody has changed or given as an input.
    earlier: Vec<String>,
}

impl<'a> OwnFiles<'a> {
    /// Refuses if anything would be lost.
    pub fn new(folder: &'a Path, files: &'a [(String, String)], inputs: &[PathBuf]) -> Result<Self> {
        let is_own = |line: &&str| {
            let name = Path::new(line.split_once(' ').map_or("", |(_, name)| name));
            name.components().all(|part| matches!(part, Component::Normal(_)))
                && !inputs.iter().any(|input| is_same_file(&folder.join(name), input))
                && fs::read(folder.join(name)).is_ok_and(|old| line.starts_with(&digest([old])))
        };
        let written = fs::read_to_string(folder.join(WRITTEN)).unwrap_or_default();
        let earlier: Vec<String> =
            written.lines().filter(is_own).filter_map(|it| Some(it.split_once(' ')?.1.into())).collect();
        let is_lost = |(name, new): &&(String, String)| {
            !earlier.contains(name)
                && folder.join(name).exists()
                && !fs::read(folder.join(name)).is_ok_and(|old| old == new.as_bytes())
        };
        match files.iter().find(is_lost) {
            Some((name, _)) => Err(Error::new(format!(
                "`{}` would be lost: it is an input, was edited, or comes from elsewhere",
                folder.join(name).display()
            ))
            .with_remedy("choose a new folder with `--out`")),
            None => Ok(Self { folder, files, earlier }),
        }
    }

    pub fn write(self) -> Result<()> {
        // What an earlier call wrote must not pass for a part of this one.
        let stale = self.earlier.iter().filter(|old| self.files.iter().all(|(name, _)| name != *old));
        stale.for_each(|name| _ = fs::remove_file(self.folder.join(name)));
        self.files.iter().try_for_each(|(name, content)| write_in(self.folder, name, content))?;
        let lines = self.files.iter().map(|(name, content)| format!("{} {name}\n", digest([content])));
        write_in(self.folder, WRITTEN, &lines.collect::<String>())
    }
}

pub fn digest(texts: impl IntoIterator<Item: AsRef<[u8]>>) -> String {
    let hash = texts.into_iter().fold(Sha256::new(), |hash, text| hash.chain_update(text)).finalize();
    hash[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}
