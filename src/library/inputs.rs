//! A case from a flight list, read as the command line reads it.

use std::path::{Path, PathBuf};

use holdshort_framework::{
    Clock, Entry, ErrorKind, Flight, Layout, Location, Objectives, Problem, Result, Rules, Seconds,
};

use crate::lists::{self, List, Needs, Reading, Unwanted};
use crate::options::{Columns, DEFAULT_OBJECTIVES};
use crate::output::csv;

/// The pieces of a case whose flights are in a file. Unless set, they are the command line's defaults.
///
/// ```
/// use holdshort::{Inputs, Layout, Reading};
///
/// let reading = Reading::default().only_where("wake!=H")?;
/// let loaded = Inputs::new("examples/flights.csv").reading(reading).layout(Layout::load("b")?).load()?;
/// assert!(loaded.problem.flights().iter().all(|flight| flight.get("wake") != "H"));
/// # Ok::<(), holdshort::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Inputs {
    flights: PathBuf,
    /// What the file would hold, if there is none.
    content: Option<Vec<u8>>,
    reading: Reading,
    layout: Option<Layout>,
    rules: Option<Rules>,
    objectives: Option<Objectives>,
    now: Option<String>,
}

/// A problem, and what was guessed and doubted on the way to it.
#[non_exhaustive]
pub struct Loaded {
    /// The case.
    pub problem: Problem,
    /// The lines that the command line would write to standard error. Show them: a doubt may mean a misread list.
    pub notes: Vec<String>,
}

/// What `holdshort read` prints.
#[non_exhaustive]
pub struct Understood {
    /// The list as CSV that is read to the same flights without any setting.
    pub csv: String,
    /// What was guessed and doubted.
    pub notes: Vec<String>,
    /// The settings and the guesses as TOML, for [`Reading::saved_in`].
    pub reading: String,
}

impl Inputs {
    /// Starts from a flight list: CSV, a workbook, JSON or JSON Lines; `-` is standard input.
    pub fn new(flights: impl AsRef<Path>) -> Self {
        let flights = flights.as_ref().to_owned();
        let reading = Reading::default();
        Self { flights, content: None, reading, layout: None, rules: None, objectives: None, now: None }
    }

    /// Starts from the content of such a file, which goes by `name` in messages.
    pub fn of_bytes(name: &str, content: Vec<u8>) -> Self {
        Self { content: Some(content), ..Self::new(name) }
    }

    /// Says how to read the list.
    pub fn reading(self, reading: Reading) -> Self {
        Self { reading, ..self }
    }

    /// Sets the holding area.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// Sets the separations, constraints and closures.
    pub fn rules(self, rules: Rules) -> Self {
        Self { rules: Some(rules), ..self }
    }

    /// Sets what to minimise.
    pub fn objectives(self, objectives: Objectives) -> Self {
        Self { objectives: Some(objectives), ..self }
    }

    /// No flight that is still there takes off before this time, written as the flights' times are.
    pub fn now(self, time: impl Into<Option<String>>) -> Self {
        Self { now: time.into(), ..self }
    }

    /// Reads the list, and builds the problem.
    pub fn load(self) -> Result<Loaded> {
        let mut notes = Vec::new();
        self.load_noting(&mut notes).map(|problem| Loaded { problem, notes })
    }

    /// Only reads the list. The rules say which wake scheme aircraft types are put into.
    pub fn understand(mut self) -> Result<Understood> {
        let rules = self.rules.take().map_or_else(|| Rules::load("study"), Ok)?;
        let columns = Columns::of(&rules, &Objectives::default(), []);
        let list = self.read(&Needs::new(&rules, &columns.required, &columns.optional).lenient())?;
        let csv = csv::flights(&lists::as_understood(&list.flights, &*list.clock, &columns.all()));
        Ok(Understood { csv, reading: list.reading.to_toml()?, notes: list.report(&self.flights, false) })
    }

    /// The list's file.
    pub(crate) fn path(&self) -> &Path {
        &self.flights
    }

    pub(crate) fn dropping(self, rows: Unwanted) -> Self {
        Self { reading: self.reading.drop(rows), ..self }
    }

    pub(crate) fn read(&mut self, needs: &Needs<'_>) -> Result<List> {
        match self.content.take() {
            Some(content) => lists::read_bytes(&self.flights, content, &self.reading, needs),
            None => lists::read(&self.flights, &self.reading, needs),
        }
    }

    /// As [`load`](Self::load), with the notes that there are even if it fails.
    pub(crate) fn load_noting(mut self, notes: &mut Vec<String>) -> Result<Problem> {
        let layout = self.layout.take().map_or_else(|| Layout::load("a"), Ok)?;
        let rules = self.rules.take().map_or_else(|| Rules::load("study"), Ok)?;
        let objectives = self.objectives.take().map_or_else(|| Objectives::load(DEFAULT_OBJECTIVES), Ok)?;
        let columns = Columns::of(&rules, &objectives, [&layout]);
        let list = self.read(&Needs::new(&rules, &columns.required, &columns.optional))?;
        notes.extend(list.report(&self.flights, false));

        let now = self.now.map(|now| read_time(&now, "--now", &list.flights, &*list.clock)).transpose()?;
        let problem = list.into_builder().layout(layout).rules(rules).objectives(objectives).now(now).build();
        let problem = problem.map_err(|error| match error.kind() {
            ErrorKind::TooManyFlights => error.with_remedy(format!(
                "the most in one plan is {}: pick a day or a runway with `--where`",
                Problem::MOST_FLIGHTS
            )),
            _ => error,
        })?;
        notes.extend(problem.warnings().iter().map(|warning| format!("warning: {warning}")));
        Ok(problem)
    }
}

/// A flag's time, written as the flights' times are. A time of day is the one nearest to the middle of theirs.
pub fn read_time(text: &str, flag: &str, flights: &[Flight], clock: &dyn Clock) -> Result<Seconds> {
    let readies = flights.iter().map(Flight::ready);
    let midday = readies.clone().min().unwrap_or(0).midpoint(readies.max().unwrap_or(0));
    clock.read(text, midday).map_err(|error| error.at(&Location::file(flag)))
}

impl Loaded {
    /// Reads a plan for this case: the JSON of `solve`, or a table of ids with or without times and entrances.
    pub fn read_plan(&self, path: impl AsRef<Path>) -> Result<Vec<Entry>> {
        lists::read_plan(path.as_ref(), &self.problem, drop)
    }

    /// The same for the content of such a file, which goes by `name` in messages.
    pub fn read_plan_bytes(&self, name: &str, content: Vec<u8>) -> Result<Vec<Entry>> {
        lists::read_plan_bytes(name, content, &self.problem)
    }
}
