//! An experiment from its file to its rows, or to a result folder with its report.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use holdshort_framework::{Error, Result, Setting};

use super::results::Results;
use crate::experiment::{self, Design, Folder, Manifest, OwnParts, Setup, Shard};
use crate::lists::some_of;
use crate::report::{self, Runs};

/// Does what `holdshort run` does.
///
/// ```
/// use holdshort::{Experiment, Setting};
///
/// let file = Setting::from_toml("mine", "layouts = ['a', 'b']\ntraffic.t = { type = 'poisson', flights = 8 }")?;
/// let results = Experiment::from_setting(&file)?.run()?;
/// let solved = results.rows().iter().filter(|row| row.get("status") == Some("optimal"));
/// assert_eq!(solved.filter_map(|row| row.number("makespan")).count(), 2);
/// # Ok::<(), holdshort::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Experiment {
    file: Setting,
    name: String,
    own: OwnParts,
    pub(crate) shard: Shard,
    interrupt: Arc<AtomicBool>,
}

/// What happens on the way to a result folder.
pub(crate) enum Event<'a> {
    /// What was guessed and doubted of a list, as lines for standard error.
    Notes(&'a [String]),
    Warning(&'a str),
    Start {
        missing: usize,
        all: usize,
    },
    RunEnded,
}

pub(crate) type Watcher<'a> = &'a (dyn Fn(Event<'_>) + Sync);

impl Experiment {
    /// Reads and checks an experiment's TOML file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::named(
            &Setting::read(path.as_ref())?,
            &path.as_ref().file_stem().unwrap_or_default().to_string_lossy(),
            OwnParts::default(),
        )
    }

    /// The same for the content of such a file.
    pub fn from_setting(file: &Setting) -> Result<Self> {
        Self::with_parts(file, OwnParts::default())
    }

    /// The same for one that uses lists, objectives or solvers of the program's own.
    pub fn with_parts(file: &Setting, own: OwnParts) -> Result<Self> {
        Self::named(file, "experiment", own)
    }

    fn named(file: &Setting, name: &str, own: OwnParts) -> Result<Self> {
        let experiment =
            Self { own, file: file.clone(), name: name.into(), shard: Shard::WHOLE, interrupt: Arc::default() };
        experiment.setup().map(|_| experiment)
    }

    /// Once the flag is set, no further run ends, and the call gives an error.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: flag, ..self }
    }

    /// Does all the runs, and writes nothing.
    pub fn run(&self) -> Result<Results> {
        self.runs().map(|(runs, warnings)| Results::new(&runs, warnings))
    }

    /// With the doubts about its design.
    pub(crate) fn runs(&self) -> Result<(Runs, Vec<String>)> {
        let setup = self.setup()?;
        let (design, records) = (Design::new(&setup)?, Mutex::new(Vec::new()));
        experiment::perform(&design, &design.runs.iter().collect::<Vec<_>>(), &self.interrupt, |record| {
            records.lock().unwrap_or_else(PoisonError::into_inner).push(record);
            Ok(())
        })?;
        if self.is_interrupted() {
            return Err(Error::new("the experiment was interrupted").with_remedy("`run_into` keeps the finished runs"));
        }
        let mut records = records.into_inner().unwrap_or_else(PoisonError::into_inner);
        records.sort_by_key(|record| record.labels.run);
        Ok((Runs::new(&Manifest::of(&design, self.shard), records), design.warnings))
    }

    /// Does the runs that a result folder lacks, and writes its report.
    pub fn run_into(&self, folder: impl AsRef<Path>) -> Result<Results> {
        let warnings = Mutex::new(Vec::new());
        let note = |event: Event<'_>| {
            if let Event::Warning(warning) = event {
                warnings.lock().unwrap_or_else(PoisonError::into_inner).push(warning.to_owned());
            }
        };
        let interrupted = || Error::new("the experiment was interrupted").with_remedy("the same call does the rest");
        let (folder, manifest) = self.fill_first_of(&[folder.as_ref().to_owned()], &note)?.ok_or_else(interrupted)?;
        let runs = Runs::new(&manifest, manifest.run_numbers().filter_map(|run| folder.record(run)));
        let results = Results::new(&runs, warnings.into_inner().unwrap_or_else(PoisonError::into_inner));
        report::write(&manifest, runs, &folder).map(|_| results)
    }

    pub(crate) fn setup(&self) -> Result<Setup> {
        Setup::from_setting(&self.file, &self.name, &self.own)
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Fills the first of the folders that is new or holds this experiment. `None` if it was interrupted.
    pub(crate) fn fill_first_of(&self, folders: &[PathBuf], watch: Watcher<'_>) -> Result<Option<(Folder, Manifest)>> {
        let setup = self.setup()?;
        let design = Design::new(&setup)?;
        let manifest = Manifest::of(&design, self.shard);
        for path in folders {
            if Folder::objection(path, &manifest).is_none() {
                return self.fill(path, &design, watch);
            }
            let Some((setup, changed)) = self.as_stored_in(path)? else { continue };
            let design = Design::new(&setup)?;
            if Folder::objection(path, &Manifest::of(&design, self.shard)).is_none() {
                watch(Event::Warning(&format!(
                    "a preset has changed since `{}` was begun, so it goes on with its stored settings for {}; a new folder with `--out` takes today's",
                    path.display(),
                    some_of(&changed, 8)
                )));
                return self.fill(path, &design, watch);
            }
        }
        self.fill(&folders[0], &design, watch)
    }

    /// With the presets that a folder stored, and the names of the parts that this changes. `None` if there are none.
    fn as_stored_in(&self, folder: &Path) -> Result<Option<(Setup, Vec<String>)>> {
        let Ok(stored) = Manifest::read(folder) else { return Ok(None) };
        let mut setup = self.setup()?;
        let changed = setup.adopt_stored_presets(&stored);
        Ok((!changed.is_empty()).then_some((setup, changed)))
    }

    fn fill(&self, path: &Path, design: &Design<'_>, watch: Watcher<'_>) -> Result<Option<(Folder, Manifest)>> {
        let mut manifest = Manifest::of(design, self.shard);
        let folder = Folder::claim(path, &mut manifest)?;
        manifest.warnings().iter().for_each(|warning| watch(Event::Warning(warning)));
        folder.save_instances(design)?;
        let missing = experiment::missing_runs(design, self.shard, &folder);
        let distrusted: Vec<String> = missing
            .iter()
            .filter_map(|(run, cause)| Some(format!("run {} ({})", run.labels.run, cause.as_ref()?)))
            .collect();
        if !distrusted.is_empty() {
            watch(Event::Warning(&format!(
                "records that cannot be trusted are made anew: {}",
                some_of(&distrusted, 6)
            )));
        }
        let missing: Vec<_> = missing.into_iter().map(|(run, _)| run).collect();
        watch(Event::Start { missing: missing.len(), all: manifest.run_numbers().count() });
        experiment::perform(design, &missing, &self.interrupt, |record| {
            folder.save(&record).map(|()| watch(Event::RunEnded))
        })?;
        Ok((!self.is_interrupted()).then_some((folder, manifest)))
    }
}
