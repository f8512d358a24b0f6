//! The result folder. It belongs to one experiment, and every file in it is whole.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use holdshort_framework::{Error, Result};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Record;
use crate::baseline::Baseline;
use crate::output::{self, json};

/// The version of the folder's layout and files.
pub const FORMAT: u32 = 1;
const MANIFEST: &str = "experiment.json";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Shard {
    /// From 1.
    pub index: usize,
    pub of: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, of: 1 };

    /// Runs are dealt out in turn, and each round of dealing starts one further on, so that no shard gets one solver.
    pub fn holds(self, run: usize) -> bool {
        ((run - 1) % self.of + (run - 1) / self.of) % self.of + 1 == self.index
    }
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text
            .split_once('/')
            .and_then(|(index, of)| Some(Self { index: index.parse().ok()?, of: of.parse().ok()? }));
        shard.filter(|it| (1..=it.of).contains(&it.index) && it.of <= 1_000_000).ok_or("write I/N, with I from 1 to N")
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.of)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub version: String,
    pub name: String,
    pub description: String,
    pub shard: Shard,
    /// In the whole experiment.
    pub runs: usize,
    pub objectives: Vec<String>,
    pub baseline: Baseline,
    /// All that the results depend on: the resolved settings, and a digest of each instance.
    pub settings: Value,
    /// How the parts that start from a preset are written in the file. The first folders lack it.
    #[serde(default)]
    pub presets: Value,
    pub drawings: IndexMap<String, String>,
}

impl Manifest {
    pub fn read(folder: &Path) -> Result<Self> {
        let refuse = |cause: String| Error::new(format!("`{}` is not a result folder: {cause}", folder.display()));
        let text = fs::read_to_string(folder.join(MANIFEST)).map_err(|error| refuse(format!("{MANIFEST}: {error}")))?;
        let stored: Value = serde_json::from_str(&text).map_err(|error| refuse(format!("{MANIFEST}: {error}")))?;
        if stored["format"].as_u64() > Some(FORMAT.into()) {
            return Err(refuse("a later holdshort wrote it".into()));
        }
        let manifest: Self = serde_json::from_value(stored).map_err(|error| refuse(format!("{MANIFEST}: {error}")))?;
        let is_sound = manifest.shard.to_string().parse::<Shard>().is_ok() && !manifest.objectives.is_empty();
        is_sound.then_some(manifest).ok_or_else(|| refuse(format!("{MANIFEST} is damaged")))
    }

    /// What makes its results unfit to stand beside those of `other`.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let mut parts = self.settings.as_object().into_iter().flatten();
        let changed = parts
            .find(|(part, settings)| other.settings[part] != **settings)
            .map(|(part, _)| format!("its {part} changed"));
        changed.or_else(|| (self.name != other.name).then(|| format!("it is named `{}`", self.name)))
    }

    /// The numbers of the runs that its shard holds.
    pub fn run_numbers(&self) -> impl Iterator<Item = usize> + '_ {
        (1..=self.runs).filter(|&run| self.shard.holds(run))
    }
}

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

    /// Opens a new folder, or one of the same experiment.
    pub fn claim(path: &Path, manifest: &Manifest) -> Result<Self> {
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
        if !path.join(MANIFEST).exists() {
            folder.write(MANIFEST, &json::pretty(&json!(manifest)))?;
        }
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

    pub fn save(&self, record: &Record) -> Result<()> {
        self.write(&record_name(record.labels.run), &format!("{}\n", json!(record)))
    }

    /// A run's record; a damaged one counts as missing.
    pub fn record(&self, run: usize) -> Option<Record> {
        let record: Record = serde_json::from_slice(&fs::read(self.path.join(record_name(run))).ok()?).ok()?;
        (record.labels.run == run).then_some(record)
    }
}

fn record_name(run: usize) -> String {
    format!("schedules/{run:06}.json")
}

/// A name made safe for any file system.
pub fn file_name(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let joined: String = words.collect::<Vec<_>>().join("-").chars().take(60).collect();
    if joined.is_empty() { "unnamed".into() } else { joined }
}
