//! A log from its file to a folder with a fitted model and its report.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use holdshort_framework::{Error, Location, Result, Rules, Seconds, Setting};

use super::Findings;
use crate::calibration::{Log, Model, Trial};

use crate::library::Inputs;
use crate::library::experiment::{Event, Watcher};
use crate::lists::{DAY, Unwanted, log_needs};
use crate::output::OwnFiles;
use crate::report;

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
        OwnFiles::new(folder, &files, &inputs)?.write().map(|()| sentences)
    }
}

fn time_in(log: &Log, text: &str) -> Result<Seconds> {
    let (clock, flag) = (&log.clock, Location::file("--fit-until"));
    let [first, last] = [0, log.movements.len() - 1].map(|index| log.movements[index].actual());
    if text.trim().is_empty() || (clock.is_time_of_day(text) && last - first > DAY) {
        let error = Error::new(format!("`{text}` names no day of the log"));
        return Err(error.with_remedy(format!("write it as in `{}`", clock.write(last))).at(&flag));
    }
    let as_a_day = |error| clock.read(&format!("{text} 00:00"), first.midpoint(last)).map_err(|_| error);
    clock.read(text, first.midpoint(last)).or_else(as_a_day).map_err(|error: Error| error.at(&flag))
}
