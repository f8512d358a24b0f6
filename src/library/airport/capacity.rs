//! A study of capacity: short trials find the rates worth asking about, and then an ordinary experiment is run.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use holdshort_framework::{
    Error, Flight, Layout, Objectives, Operation, Preset, Problem, Result, Role, Rules, Setting,
};

use super::Findings;
use super::capacity_file::{CapacityFile, MIX, Size};
use crate::library::experiment::{Event, Watcher};
use crate::library::{Experiment, Inputs};
use crate::options::Columns;
use crate::output::{self, OwnFiles, csv, toml_text};
use crate::report::capacity::{self, Figures, Rates};
use crate::report::{self, Runs};

const FILE: &str = "experiment.toml";
/// A queue near its limit takes hundreds of flights to settle, and thousands to show its mean.
const STEADY: Size = Size(24, 1000);
const SATURATED: Size = Size(8, 300);
const ENVELOPE: Size = Size(4, 200);
const TRIAL: Size = Size(4, 400);
/// Of the mix, which holds no more than its proportions need.
const MOST_ROWS: usize = 2000;
/// The nodes for each plan. With several runways a node takes twice as long, so they get half.
const USUAL_WORK: u32 = 1_000_000;
const LONGEST_DELAY: u32 = 3600;

/// Does what `holdshort capacity` does.
#[must_use]
pub struct Capacity {
    flights: Inputs,
    layout: Setting,
    rules: Setting,
    delays: Vec<u32>,
    seed: u32,
    work: Option<u32>,
    interrupt: Arc<AtomicBool>,
}

impl Capacity {
    /// Of `flights`, only its file and its reading count. The others are presets' names, paths or tables.
    pub fn new(flights: Inputs, layout: Setting, rules: Setting) -> Self {
        Self { flights, layout, rules, delays: vec![240, 600], seed: 1, work: None, interrupt: Arc::default() }
    }

    /// Sets the mean delays to give the rate at, in seconds.
    pub fn delays(self, delays: Vec<u32>) -> Self {
        Self { delays, ..self }
    }

    /// Sets the seed of the traffic.
    pub fn seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// Sets the nodes for each plan.
    pub fn work_limit(self, work: impl Into<Option<u32>>) -> Self {
        Self { work: work.into(), ..self }
    }

    /// Once the flag is set, no further run ends, and the call gives an error.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: flag, ..self }
    }

    /// Writes the experiment into a result folder, and does the runs that this lacks.
    pub fn run_into(self, folder: impl AsRef<Path>) -> Result<Findings> {
        Findings::of(|watch| self.watched(folder.as_ref(), watch))
    }

    pub(crate) fn watched(mut self, folder: &Path, watch: Watcher<'_>) -> Result<Vec<String>> {
        self.check_delays()?;
        let (loaded, mut inputs) =
            Setting::noting_files(|| (Layout::from_setting(&self.layout), Rules::from_setting(&self.rules)));
        inputs.push(self.flights.path().to_owned());
        let (layout, rules) = (loaded.0?, loaded.1?);
        let flights = self.flights.clone().layout(layout).rules(rules).objectives(Objectives::load("makespan")?);
        let mut notes = Vec::new();
        let problem = flights.load_noting(&mut notes);
        watch(Event::Notes(&notes));
        let problem = problem?;
        // Nothing is written to the folder until it is known to be this study's.
        let scratch = tempfile::tempdir().map_err(|error| output::cannot_write(&std::env::temp_dir(), error))?;
        let mut files = vec![(MIX.to_owned(), mix(&problem)?)];
        let file = CapacityFile {
            layout: stored(&self.layout, "layout", &mut files)?,
            rules: stored(&self.rules, "rules", &mut files)?,
            title: format!(
                "What layout {} can take, with the mix of {}.",
                problem.layout().name(),
                self.name_of_the_list()
            ),
            delays: self.delays.clone(),
            seed: self.seed,
            work: self.work.unwrap_or(USUAL_WORK / problem.layout().spots(Role::Runway).count().clamp(1, 2) as u32),
            saturated: SATURATED,
            steady: None,
            envelope: None,
        };
        files.iter().try_for_each(|(name, content)| output::write_in(scratch.path(), name, content))?;
        let trials = Trials { file, folder: scratch.path(), interrupt: &self.interrupt };
        let (steady, envelope) =
            (Some((STEADY, trials.demands()?)), trials.shares(&problem, watch).map(|it| (ENVELOPE, it)));
        let file = CapacityFile { steady, envelope, ..trials.file.clone() };
        files.push((FILE.into(), file.text()?));

        let own_files = OwnFiles::new(folder, &files, &inputs)?;
        let interrupted = || Error::new("the study was interrupted").with_remedy("the same call does the rest");
        let (folder, manifest) =
            trials.load(&file)?.fill_first_of(&[folder.to_owned()], watch)?.ok_or_else(interrupted)?;
        own_files.write()?;
        let runs = Runs::read(&manifest, &folder);
        let failed = runs.all.iter().filter(|run| run.has_failed()).count();
        let doubts = [capacity::warnings(&manifest), runs.warnings()].concat().into_iter();
        let doubts = doubts.chain((failed > 0).then(|| format!("{failed} runs gave no plan; `results.csv` says why")));
        doubts.for_each(|warning| watch(Event::Warning(&warning)));
        report::write(&manifest, runs, &folder)
    }

    fn check_delays(&mut self) -> Result<()> {
        self.delays.sort_unstable();
        self.delays.dedup();
        if !(1..=6).contains(&self.delays.len())
            || self.delays.iter().any(|delay| !(10..=LONGEST_DELAY).contains(delay))
        {
            let remedy =
                format!("give one to six mean delays in seconds, each from 10 to {LONGEST_DELAY}: 4 minutes is 240");
            return Err(Error::new("these delays are out of range").with_remedy(remedy));
        }
        Ok(())
    }

    fn name_of_the_list(&self) -> String {
        self.flights.path().file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

/// Small experiments that are run in memory.
struct Trials<'a> {
    file: CapacityFile,
    folder: &'a Path,
    interrupt: &'a Arc<AtomicBool>,
}

impl Trials<'_> {
    fn load(&self, file: &CapacityFile) -> Result<Experiment> {
        output::write_in(self.folder, FILE, &file.text()?)?;
        Ok(Experiment::load(self.folder.join(FILE))?.interrupt(self.interrupt.clone()))
    }

    /// The saturated rates, and those at each delay.
    fn rates(&self, steady: Option<Vec<f64>>) -> Result<(Figures, Vec<Figures>)> {
        let (saturated, steady) = (Size(2, SATURATED.1), steady.map(|rates| (TRIAL, rates)));
        let file = CapacityFile { saturated, steady, work: self.file.work / 3, ..self.file.clone() };
        let (runs, _) = self.load(&file)?.runs()?;
        let rates = Rates::of_each_setting(&runs, &file.delays).remove(0);
        Ok((rates.saturated, rates.at_delay.into_iter().map(|(_, figures)| figures).collect()))
    }

    /// Two low ones for the curve, and then those around each answer.
    fn demands(&self) -> Result<Vec<f64>> {
        let Some(([Some(fcfs), best, _], _)) = Some(self.rates(None)?).filter(|(it, _)| it[0].is_some()) else {
            return Err(Error::new("these flights show no limit to the rate, or have no plan")
                .with_remedy("the rules must ask for some gap, and `--work-limit` must allow a plan"));
        };
        let (fcfs, best) = (fcfs.mean, best.map_or(fcfs.mean, |it| it.mean));
        // With one gap s and a load ρ, the mean wait is ρs / 2(1 − ρ).
        let load_at = |delay: &u32| 2.0 * f64::from(*delay) / (2.0 * f64::from(*delay) + 3600.0 / fcfs);
        let guesses = || self.file.delays.iter().map(load_at);
        let coarse = guesses().flat_map(|load| [0.9 * fcfs, fcfs, fcfs.midpoint(best), best].map(|most| load * most));
        let (_, found) = self.rates(Some(apart(coarse.collect(), 1.05)))?;
        let mut demands = vec![0.4 * fcfs, 0.65 * fcfs];
        for (load, figures) in guesses().zip(found) {
            // The queue must still settle.
            let near = |order: usize, most: f64| figures[order].map_or(load * most, |it| it.mean).min(0.98 * most);
            demands.extend([near(0, fcfs), near(1, best)]);
        }
        Ok(apart(demands, 1.02))
    }

    /// `None` unless the layout takes both landings and take-offs, and the rules bind them.
    fn shares(&self, problem: &Problem, watch: Watcher<'_>) -> Option<Vec<f64>> {
        let layout = problem.layout();
        layout
            .spots(Role::Runway)
            .find(|&it| layout.graph()[it].takes_arrivals())
            .and(layout.spots(Role::Entrance).next())?;
        let file =
            CapacityFile { saturated: Size(1, 10), envelope: Some((Size(1, 40), vec![0.5])), ..self.file.clone() };
        let tried = self.load(&file).and_then(|experiment| experiment.runs());
        if let Err(error) = &tried {
            watch(Event::Warning(&format!("there is no envelope, since with landings {}", error.cause())));
        }
        tried.ok().map(|_| (0..=10).map(|tenth| f64::from(tenth) / 10.0).collect())
    }
}

/// In order and to three digits, without those that are within a factor of the one before.
fn apart(mut rates: Vec<f64>, factor: f64) -> Vec<f64> {
    rates.iter_mut().for_each(|rate| *rate = format!("{rate:.2e}").parse().unwrap_or(*rate));
    rates.sort_by(f64::total_cmp);
    rates.dedup_by(|next, kept| *next < *kept * factor);
    rates
}

/// A preset's name, or else that of a file which is added to `files`.
fn stored(setting: &Setting, family: &str, files: &mut Vec<(String, String)>) -> Result<String> {
    if let Some(name) =
        setting.as_str().filter(|name| Preset::all(family).iter().any(|it| it.name().eq_ignore_ascii_case(name)))
    {
        return Ok(name.to_lowercase());
    }
    let mut table = setting.resolve(family)?;
    // Random traffic has no time of day.
    table.remove("closure");
    files.push((format!("{family}.toml"), toml_text::file(&table.to_json())?));
    Ok(format!("{family}.toml"))
}

/// The flights without their times, and with only the columns that count.
fn mix(problem: &Problem) -> Result<String> {
    let read = Columns::of(problem.rules(), &Objectives::default(), [problem.layout()]).all();
    let is_kept = |column: &str| column == "queue" || read.iter().any(|it| it.eq_ignore_ascii_case(column));
    let kind = |flight: &Flight| {
        let cells = flight.columns().filter(|(column, _)| is_kept(column));
        cells.map(|(column, cell)| (column.to_owned(), cell.to_owned())).collect::<Vec<_>>()
    };
    // A layout without runways has no place for landings.
    let is_marked = |flight: &&Flight| Operation::read(flight.get("movement")).is_ok_and(|it| !it.is_departure());
    let mut kinds: Vec<_> =
        problem.flights().iter().filter(|it| problem.layout().has_runways() || !is_marked(it)).map(kind).collect();
    if kinds.is_empty() {
        return Err(
            Error::new("the list has no flights for this layout").with_remedy("give one with the airport's usual mix")
        );
    }
    kinds.sort();
    let count = kinds.len().min(MOST_ROWS);
    let row = |number: usize| {
        let cells = &kinds[(2 * number + 1) * kinds.len() / (2 * count)];
        cells.iter().fold(Flight::new((number + 1).to_string(), 0), |row, (column, cell)| {
            row.with(column.as_str(), cell.as_str())
        })
    };
    Ok(csv::flights(&(0..count).map(row).collect::<Vec<_>>()))
}
