//! The result folder. It belongs to one experiment, and every file in it is whole.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use holdshort_framework::{Error, Result};
use serde_json::json;

use rayon::prelude::*;

use super::audit;
use super::manifest::{MANIFEST, Manifest};
use crate::experiment::design::Design;
use crate::experiment::record::Record;
use crate::output::{self, json};

pub struct Folder {
    path: PathBuf,
    /// Held for as long as the folder is written to.
    _lock: Option<File>,
}

impl Folder {
    pub fn to_read(path: &Path) -> Self {
        Self { path: path.to_owned(), _lock: None }
    }

    /// Why the folder cannot take these results, if it cannot.
    pub fn objection(path: &Path, manifest: &Manifest) -> Option<String> {
        let is_ours = |entry: fs::DirEntry| {
            [".lock", ".partial-"].iter().any(|start| entry.file_name().to_string_lossy().starts_with(start))
        };
        if !path.exists() || fs::read_dir(path).is_ok_and(|entries| entries.flatten().all(is_ours)) {
            return None;
        }
        let stored = match Manifest::read(path) {
            Ok(stored) => stored,
            Err(error) => return Some(error.cause().to_owned()),
        };
        let other_shard = || (stored.shard != manifest.shard).then(|| format!("it is shard {}", stored.shard));
        let difference = stored.difference(manifest).or_else(other_shard)?;
        Some(format!("`{}` holds the results of another experiment: {difference}", path.display()))
    }

    /// Opens a new folder, or one of the same experiment. The manifest then lists all programs that have written to it.
    pub fn claim(path: &Path, manifest: &mut Manifest) -> Result<Self> {
        let check = || {
            let refuse = |cause| Error::new(cause).with_remedy("choose a new folder with `--out`, or delete this one");
            Self::objection(path, manifest).map(refuse).map_or(Ok(()), Err)
        };
        check()?;
        let lock = fs::create_dir_all(path).and_then(|()| File::create(path.join(".lock")));
        let lock = lock.map_err(|error| output::cannot_write(path, error))?;
        // Some network file systems have no locks; whole files keep even those safe.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(Error::new(format!("another holdshort is writing to `{}`", path.display()))
                .with_remedy("wait for it, or give each shard a folder of its own"));
        }
        check()?;
        let folder = Self { path: path.to_owned(), _lock: Some(lock) };
        folder.remove_partial_files();
        let mut stored = Manifest::read(path).unwrap_or_else(|_| manifest.clone());
        let known = stored.programs.len();
        // The first folders name no program, and this one must not pass for theirs.
        if known > 0 {
            stored.add_programs(&manifest.programs);
        }
        let speaks_otherwise = stored.presentation != manifest.presentation;
        stored.presentation = manifest.presentation.clone();
        if !path.join(MANIFEST).exists() || stored.programs.len() > known || speaks_otherwise {
            folder.write(MANIFEST, &json::pretty(&json!(stored)))?;
        }
        manifest.programs = stored.programs;
        Ok(folder)
    }

    fn remove_partial_files(&self) {
        let pattern = Path::new(&glob::Pattern::escape(&self.path.to_string_lossy())).join("**/.partial-*");
        glob::glob(&pattern.to_string_lossy())
            .into_iter()
            .flatten()
            .flatten()
            .for_each(|file| drop(fs::remove_file(file)));
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn write(&self, name: &str, content: &str) -> Result<()> {
        output::write_in(&self.path, name, content)
    }

    pub fn save_instances(&self, design: &Design<'_>) -> Result<()> {
        design.instances.par_iter().try_for_each(|it| self.write(&format!("instances/{}", it.path), &it.csv))
    }

    pub fn save(&self, record: &Record) -> Result<()> {
        self.write(&record_name(record.labels.run), &audit::sealed(record))
    }

    /// A run's record; one that is not to be trusted counts as missing.
    pub fn record(&self, run: usize) -> Option<Record> {
        self.inspect(run)?.ok()
    }

    /// A run's record or what is wrong with it; `None` if there is none.
    pub fn inspect(&self, run: usize) -> Option<Result<Record, String>> {
        Some(audit::opened(run, &fs::read(self.path.join(record_name(run))).ok()?))
    }
}

pub fn record_name(run: usize) -> String {
    format!("schedules/{run:06}.json")
}
