//! A log from its file to a folder with a fitted model and its report.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use holdshort_framework::{Error, Location, Result, Rules, Seconds, Setting};

use super::Findings;
use crate::calibration::{Log, Model, Trial};
use crate::experiment::digest;
use crate::library::Inputs;
use crate::library::experiment::{Event, Watcher};
use crate::lists::{Unwanted, log_needs};
use crate::{output, report};

/// It lists a digest of each file that a calibration has written, so that the next replaces nothing else.
const WRITTEN: &str = ".written";

/// Does what `holdshort calibrate` does.
#[must_use]
pub struct Calibration {
    log: Inputs,
    rules: Setting,
    until: Option<String>,
    interrupt: Arc<AtomicBool>,
}

impl Calibration {
    /// Of `log`, only its file and its reading count. `rules` is a preset's name, a path or a table.
    pub fn new(log: Inputs, rules: Setting) -> Self {
        Self { log: log.dropping(Unwanted::Duplicates), rules, until: None, interrupt: Arc::default() }
    }

    /// Fits only on the flights that left their stands before this time, written as the log's times are.
    pub fn fit_until(self, time: impl Into<Option<String>>) -> Self {
        Self { until: time.into(), ..self }
    }

    /// Once the flag is set, the call gives an error and writes nothing.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: flag, ..self }
    }

    /// Writes the model and its report. A file that it has not written itself is never replaced.
    pub fn run_into(self, folder: impl AsRef<Path>) -> Result<Findings> {
        Findings::of(|watch| self.watched(folder.as_ref(), watch))
    }

    pub(crate) fn watched(mut self, folder: &Path, watch: Watcher<'_>) -> Result<Vec<String>> {
        let (rules, mut inputs) = Setting::noting_files(|| Rules::from_setting(&self.rules));
        let (rules, path, mut columns) = (rules?, self.log.path().to_owned(), Vec::new());
        let list = self.log.read(&log_needs(&rules, &mut columns))?;
        watch(Event::Notes(&list.report(&path, false)));
        let mut warnings = list.notes.warnings().to_vec();
        let in_the_log = |error: Error| error.at(&Location::file(path.display().to_string()));
        let log = Log::new(list).map_err(in_the_log)?;
        let until = self.until.as_ref().map_or(Ok(log.usual_end_of_the_fit()), |text| time_in(&log, text))?;
        let model = Model::fit(log, &self.rules, until).map_err(in_the_log)?;
        let trial = Trial::of(&model, &self.interrupt)?;
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(Error::new("the calibration was interrupted"));
        }
        model.log.warnings.iter().for_each(|warning| watch(Event::Warning(warning)));
        watch(Event::Notes(&Vec::from_iter(model.notes.iter().map(|note| format!("note: {note}")))));
        warnings.extend(model.log.warnings.iter().cloned());
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let (mut files, sentences) = report::calibration::files(&model, &trial, &name, &warnings)?;
        files.extend(model.files().into_iter().map(|(name, content)| (name.to_owned(), content)));
        inputs.push(path);
        replace_own_files(folder, &files, &inputs).map(|()| sentences)
    }
}

fn time_in(log: &Log, text: &str) -> Result<Seconds> {
    let middle = log.movements[log.movements.len() / 2].actual();
    let as_a_day = |error| log.clock.read(&format!("{text} 00:00"), middle).map_err(|_| error);
    log.clock.read(text, middle).or_else(as_a_day).map_err(|error: Error| error.at(&Location::file("--fit-until")))
}

fn replace_own_files(folder: &Path, files: &[(String, String)], inputs: &[PathBuf]) -> Result<()> {
    let written = std::fs::read_to_string(folder.join(WRITTEN)).unwrap_or_default();
    let line = |name: &str, content: &[u8]| format!("{} {name}", digest([content]));
    let is_input = |name: &str| inputs.iter().any(|input| output::is_same_file(&folder.join(name), input));
    let is_own = |name: &str| {
        !is_input(name)
            && std::fs::read(folder.join(name)).is_ok_and(|old| written.lines().any(|it| it == line(name, &old)))
    };
    let is_kept = |name: &str, new: &String| std::fs::read(folder.join(name)).is_ok_and(|old| old == new.as_bytes());
    if let Some((name, _)) =
        files.iter().find(|(name, new)| folder.join(name).exists() && !is_own(name) && !is_kept(name, new))
    {
        let error = Error::new(format!(
            "`{}` would be lost: it is an input, was edited, or comes from elsewhere",
            folder.join(name).display()
        ));
        return Err(error.with_remedy("choose a new folder with `--out`"));
    }
    // What an earlier calibration wrote must not pass for a part of this one.
    let earlier = written.lines().filter_map(|line| Some(line.split_once(' ')?.1)).filter(|name| !name.contains(".."));
    let stale: Vec<&str> = earlier.filter(|name| is_own(name) && folder.join(name).starts_with(folder)).collect();
    stale
        .into_iter()
        .filter(|old| files.iter().all(|(name, _)| name != old))
        .for_each(|name| _ = std::fs::remove_file(folder.join(name)));
    files.iter().try_for_each(|(name, content)| output::write_in(folder, name, content))?;
    output::write_in(
        folder,
        WRITTEN,
        &files.iter().map(|(name, content)| line(name, content.as_bytes()) + "\n").collect::<String>(),
    )
}
