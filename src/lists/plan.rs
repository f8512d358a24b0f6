//! Reads a plan: the JSON of `solve`, or a table of ids with or without times and entrances.

use std::collections::HashMap;
use std::path::Path;

use holdshort_framework::{Entry, Error, Flight, Location, Problem, Result};
use serde::Deserialize;

use super::columns::{BadCells, Fields, names};
use super::formats::{Source, Table, json, source};
use super::notes::Notes;
use super::number;
use super::reading::Reading;
use super::text::bad;

/// The newest version of the JSON plan that this program reads and writes.
pub const PLAN_FORMAT: u32 = 1;

#[derive(Deserialize)]
struct StoredPlan {
    #[serde(default)]
    format: u32,
    #[serde(default)]
    departures: Option<Vec<Placed>>,
    #[serde(default)]
    arrivals: Option<Vec<Placed>>,
}

#[derive(Deserialize)]
struct Placed {
    /// In the one sequence.
    place: Option<usize>,
    /// The entry's time once more, for people to read.
    time: Option<serde_json::Value>,
    #[serde(flatten)]
    entry: Entry,
}

impl StoredPlan {
    /// Whoever edits a plan may change the readable time, which does not count.
    fn doubt(&self, problem: &Problem) -> Option<String> {
        let differs = |placed: &&Placed| {
            let both = placed.time.as_ref().and_then(|time| time.as_str()).zip(placed.entry.takeoff);
            both.is_some_and(|(text, seconds)| problem.clock().read(text, seconds).is_ok_and(|time| time != seconds))
        };
        let id = &self.departures.iter().chain(&self.arrivals).flatten().find(differs)?.entry.id;
        Some(format!(
            "the plan's `time` of `{id}` is not read, and differs from its seconds under `takeoff` or `landing`"
        ))
    }

    fn sequence(self) -> Result<Vec<Entry>> {
        if self.departures.is_none() && self.arrivals.is_none() {
            return Err(
                Error::new("this plan has no `departures`").with_remedy("give the JSON of `solve`, or a list of ids")
            );
        }
        let are_mixed =
            [&self.departures, &self.arrivals].iter().all(|list| list.as_ref().is_some_and(|it| !it.is_empty()));
        let mut all: Vec<Placed> = self.departures.into_iter().chain(self.arrivals).flatten().collect();
        if all.iter().all(|it| it.place.is_some()) {
            all.sort_by_key(|it| it.place);
        } else if are_mixed && all.iter().any(|it| it.entry.takeoff.is_none()) {
            return Err(Error::new("this plan does not say how its arrivals and departures interleave")
                .with_remedy("give each a `place` in the one sequence, or a time"));
        }
        Ok(all.into_iter().map(|it| it.entry).collect())
    }
}

pub fn read_plan(path: &Path, problem: &Problem, warn: fn(String)) -> Result<Vec<Entry>> {
    let source = Source::open(path)?;
    let file = source.file.clone();
    source.into_bytes().and_then(|bytes| read(bytes, &file, problem, warn)).map_err(|error| error.at(&file))
}

pub fn read_plan_bytes(name: &str, bytes: Vec<u8>, problem: &Problem) -> Result<Vec<Entry>> {
    let file = Location::file(name);
    read(bytes, &file, problem, drop).map_err(|error| error.at(&file))
}

/// A whole text file, in any usual encoding.
pub fn read_text(path: &Path) -> Result<String> {
    let source = Source::open(path)?;
    let file = source.file.clone();
    source.into_bytes().and_then(decode).map_err(|error| error.at(&file))
}

/// The same for the content of such a file.
pub fn decode(bytes: Vec<u8>) -> Result<String> {
    source::decode(bytes, None, &mut Notes::default())
}

fn read(bytes: Vec<u8>, file: &Location, problem: &Problem, warn: fn(String)) -> Result<Vec<Entry>> {
    if source::is_workbook(&bytes) {
        return from_table(bytes, file, problem);
    }
    let text = decode(bytes)?;
    if let Ok(ids) = serde_json::from_str::<Vec<String>>(&text) {
        return Ok(ids.into_iter().map(Entry::new).collect());
    }
    if !json::looks_like_json(&text) {
        // An order may be a bare list of ids.
        let has_no_header = text
            .lines()
            .map(str::trim)
            .find(|line| !line.is_empty())
            .is_some_and(|first| problem.flight(first).is_some());
        return from_table(if has_no_header { format!("id\n{text}") } else { text }.into_bytes(), file, problem);
    }
    if serde_json::from_str::<Vec<Vec<serde::de::IgnoredAny>>>(&text).is_ok() {
        return from_table(text.into_bytes(), file, problem);
    }
    let plan = match text.trim_start().starts_with('[') {
        true => {
            serde_json::from_str(&text).map(|departures| StoredPlan { format: PLAN_FORMAT, departures, arrivals: None })
        }
        false => serde_json::from_str(&text),
    };
    match plan.map_err(|error| json::invalid(&error, file))? {
        StoredPlan { format, .. } if format > PLAN_FORMAT => {
            Err(Error::new(format!("this plan has format {format}, from a later holdshort"))
                .with_remedy("upgrade holdshort"))
        }
        plan => {
            plan.doubt(problem).into_iter().for_each(warn);
            plan.sequence()
        }
    }
}

/// A table keeps neither the sort of a line end nor the blanks around a cell. These are the names that it changes, by
/// what it makes of them.
fn by_cell<'a>(names: impl Iterator<Item = &'a str> + Clone) -> HashMap<String, &'a str> {
    let as_cell = |name: &str| name.replace("\r\n", "\n").replace('\r', "\n").trim().to_owned();
    let mut changed: HashMap<String, &str> = names.clone().map(|name| (as_cell(name), name)).collect();
    names.for_each(|name| _ = changed.remove(name));
    changed
}

fn from_table(bytes: Vec<u8>, file: &Location, problem: &Problem) -> Result<Vec<Entry>> {
    let reading = Reading::default();
    let words = names::vocabulary(&reading, &[]);
    let (mut table, body) = Table::open(Source::of_bytes(bytes, file), &reading, &words, &mut Notes::default())?;
    table.keep_rows(body, |_| Ok(true))?;
    let fields = Fields::new(&table, &reading, &[])?;
    let (id, entrance) = (fields.get("id")?, fields.get("entrance")?);
    let takeoff = fields.find("takeoff", &["takeofftime ttot", "time"])?;
    let (landing, runway) = (fields.find("landing", &["landingtime"])?, fields.get("runway")?);
    if !id.exists() && !table.headers.is_empty() {
        return Err(
            table.at_header(fields.missing("id").with_remedy("a plan has the columns `id` and, if known, `takeoff`"))
        );
    }
    let mut bad_cells = BadCells::default();
    let ids = by_cell(problem.flights().iter().map(Flight::id));
    let graph = problem.layout().graph();
    let spots = by_cell(graph.node_indices().map(|spot| graph[spot].name()));
    let spot_in = |cell: &str| (!cell.is_empty()).then(|| spots.get(cell).copied().unwrap_or(cell).to_owned());
    let entries = table.rows.iter().map(|row| {
        let cell = number::without_zero_fraction(id.text(row));
        let mut entry = Entry::new(ids.get(cell).copied().unwrap_or(cell));
        (entry.entrance, entry.runway) = (spot_in(entrance.text(row)), spot_in(runway.text(row)));
        let takeoff = if takeoff.text(row).is_empty() { &landing } else { &takeoff };
        let text = takeoff.text(row);
        if !text.is_empty() {
            let near = problem.flight(&entry.id).map_or(0, |flight| flight.opens() + 6 * 3600);
            let time = problem
                .clock()
                .read(text, near)
                .map_err(|_| bad("not a time", "write it as the flights' times are written"));
            entry.takeoff = bad_cells.keep(time, &takeoff.header, row, text);
        }
        entry
    });
    let entries = entries.collect();
    bad_cells.finish(file).map(|()| entries)
}
