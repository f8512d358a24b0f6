//! The movements of a log, with those that cannot be right set aside and named.

use std::sync::Arc;

use holdshort_framework::{Clock, Error, Flight, Layout, Operation, Problem, Result, Seconds};
use indexmap::{IndexMap, IndexSet};

use crate::lists::{DAY, List, Logged, counted, some_of};

/// Nobody taxies for longer, unless something else than the queue holds them.
const LONGEST_TAXI: Seconds = 2 * 3600;

pub struct Movement {
    /// Its `ready` is its time on the runway.
    pub flight: Flight,
    pub operation: Operation,
    /// Among the log's runways.
    pub runway: usize,
    /// If the log has one that can be right.
    pub off_block: Option<Seconds>,
    /// Its row lacks nothing that the others have. If it does, it only shows that the runway was in use.
    pub is_usable: bool,
}

impl Movement {
    pub fn actual(&self) -> Seconds {
        self.flight.ready()
    }

    /// When it left its stand, as far as that is known.
    pub fn began(&self) -> Seconds {
        self.off_block.unwrap_or(self.actual())
    }

    pub fn taxi_out(&self) -> Option<Seconds> {
        Some(self.actual() - self.off_block.filter(|_| self.is_usable)?)
    }
}

pub struct Log {
    /// In order of time on the runway.
    pub movements: Vec<Movement>,
    /// One without a name, if the log names none.
    pub runways: Vec<String>,
    pub clock: Arc<dyn Clock>,
    pub has_off_blocks: bool,
    pub warnings: Vec<String>,
}

impl Log {
    pub fn new(list: List) -> Result<Self> {
        if list.flights.len() > Problem::MOST_FLIGHTS {
            let remedy = format!("the most is {}: pick a runway or a season with `--where`", Problem::MOST_FLIGHTS);
            return Err(Error::new(format!("the log has {} rows", list.flights.len())).with_remedy(remedy));
        }
        let has_off_blocks = list.logged.iter().any(|row| row.off_block.is_some());
        let has = |column: &str| list.flights.iter().any(|flight| !flight.get(column).is_empty());
        let (has_wakes, has_runways) = (has("wake"), has("runway"));
        let mut log = Self {
            movements: Vec::new(),
            runways: Vec::new(),
            clock: list.clock,
            has_off_blocks,
            warnings: Vec::new(),
        };
        let mut faulty = IndexMap::<&str, Vec<String>>::new();
        for (flight, row) in list.flights.into_iter().zip(list.logged).filter(|(_, row)| row.is_timed) {
            let lacks_runway = has_runways && flight.get("runway").is_empty();
            let fault = match row.off_block.map(|off_block| flight.ready() - off_block) {
                _ if row.has_bad_cell => None,
                _ if lacks_runway => Some("no runway"),
                Some(..=0) => Some("a take-off that is no later than the off-block time"),
                Some(taxi) if taxi > LONGEST_TAXI => Some("over two hours from the stand to the take-off"),
                None if has_off_blocks && row.operation.is_departure() => Some("no off-block time"),
                _ if has_wakes && flight.get("wake").is_empty() => {
                    Some("no wake category (`--default wake=M` gives one)")
                }
                _ => None,
            };
            fault
                .iter()
                .for_each(|it| faulty.entry(it).or_default().push(format!("{} (row {})", flight.id(), row.line)));
            if !lacks_runway {
                log.add(flight, &row, fault.is_none() && !row.has_bad_cell);
            }
        }
        let named = |(fault, rows): (&str, Vec<String>)| {
            format!("{} left out for {fault}: {}", counted(rows.len(), "row"), some_of(&rows, 10))
        };
        log.warnings.extend(faulty.into_iter().map(named));
        log.movements.sort_by_key(Movement::actual);
        if log.departures().next().is_none() {
            let causes: String = log.warnings.iter().map(|warning| format!("; {warning}")).collect();
            return Err(Error::new(format!("the log has no usable departure{causes}"))
                .with_remedy("check which columns were taken for `takeoff` and `aobt`; `--column` chooses others"));
        }
        Ok(log)
    }

    fn add(&mut self, flight: Flight, row: &Logged, is_usable: bool) {
        let name = flight.get("runway");
        let runway = self.runways.iter().position(|known| Layout::is_same_runway(known, name)).unwrap_or_else(|| {
            self.runways.push(name.to_owned());
            self.runways.len() - 1
        });
        let flight = flight.with("runway", self.runways[runway].as_str()).with("movement", row.operation.name());
        let off_block = row.off_block.filter(|off_block| (1..=LONGEST_TAXI).contains(&(flight.ready() - off_block)));
        self.movements.push(Movement { flight, operation: row.operation, runway, off_block, is_usable });
    }

    /// The usable ones.
    pub fn departures(&self) -> impl Iterator<Item = &Movement> + Clone {
        self.movements.iter().filter(|it| it.is_usable && it.operation.is_departure())
    }

    /// Those of one runway, each with its index.
    pub fn on(&self, runway: usize) -> impl Iterator<Item = (usize, &Movement)> + Clone {
        self.movements.iter().enumerate().filter(move |(_, it)| it.runway == runway)
    }

    pub fn has_landings(&self) -> bool {
        self.movements.iter().any(|it| !it.operation.is_departure())
    }

    /// Among those that left their stands before `until`.
    pub fn has_column(&self, column: &str, until: Seconds) -> bool {
        self.movements.iter().any(|it| it.began() < until && !it.flight.get(column).is_empty())
    }

    /// The start of the last third of its days; in a log of fewer than three, of its flights. Without off-block times
    /// nothing can be tested, so all is fitted on.
    pub fn usual_end_of_the_fit(&self) -> Seconds {
        if !self.has_off_blocks {
            return self.movements.last().map_or(0, |last| last.actual() + self.resolution(Seconds::MAX));
        }
        let days: IndexSet<Seconds> = self.departures().map(|it| it.actual().div_euclid(DAY)).collect();
        let mut times: Vec<Seconds> = self.departures().map(Movement::began).collect();
        times.sort_unstable();
        if days.len() < 3 { times[times.len() * 2 / 3] } else { days[days.len() - (days.len() + 1) / 3] * DAY }
    }

    /// The step of its times on the runway before `until`: a minute or a second.
    pub fn resolution(&self, until: Seconds) -> Seconds {
        let times = || self.departures().map(Movement::actual).take_while(|&time| time < until);
        if 10 * times().filter(|time| time % 60 == 0).count() > 9 * times().count() { 60 } else { 1 }
    }
}
