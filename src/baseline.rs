//! FCFS as the reference figure that gains are measured against. It always exists, and may miss slots.

use std::collections::HashMap;

use holdshort_framework::{Departure, Entry, Hold, Objectives, Problem, Result};
use indexmap::IndexSet;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use web_time::Instant;

/// How the reference treats slots.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Baseline {
    /// First come, first served; a flight waits for its slot to open, and may miss it.
    #[default]
    Fcfs,
    /// First come, first served, as if there were no slots: the study's baseline.
    FcfsIgnoringSlots,
    /// As `fcfs`, but each runway has an order of its own, where no rule or taxiway ties it to another.
    FcfsByRunway,
}

#[derive(Clone)]
pub struct Reference {
    pub departures: Vec<Departure>,
    pub objective: Vec<i64>,
    /// Flights that leave outside their window.
    pub missed: usize,
    /// It keeps every hard window, constraint and cap.
    pub is_valid: bool,
    pub seconds: f64,
    has_one_order: bool,
}

impl Baseline {
    pub fn label(self) -> &'static str {
        match self {
            Self::Fcfs => "FCFS, which waits for slots and may miss them",
            Self::FcfsIgnoringSlots => "FCFS, which ignores slots",
            Self::FcfsByRunway => "FCFS on each runway, which waits for slots and may miss them",
        }
    }

    pub fn of(self, problem: &Problem) -> Result<Reference> {
        let started = Instant::now();
        let departures = match self {
            Self::Fcfs | Self::FcfsByRunway => problem.first_come_first_served()?,
            Self::FcfsIgnoringSlots => {
                problem.to_builder().map_flights(|flight| flight.with_ctot(None)).build()?.first_come_first_served()?
            }
        };
        let reference = Reference::of(problem, departures, started);
        let is_wanted = self == Self::FcfsByRunway && reference.waits_across_runways(problem);
        Ok(match is_wanted.then(|| reference.apart(problem)).flatten() {
            Some(departures) => Reference { has_one_order: false, ..Reference::of(problem, departures, started) },
            None => reference,
        })
    }
}

impl Reference {
    /// For departures that were worked out since `started`.
    pub fn of(problem: &Problem, departures: Vec<Departure>, started: Instant) -> Self {
        let seconds = started.elapsed().as_secs_f64();
        let missed = missed_slots(problem, &departures);
        // Only windows, constraints and caps can be broken, and the checker takes longer than FCFS.
        let entries = || departures.iter().cloned().map(Entry::from).collect::<Vec<_>>();
        let is_plain = missed == 0 && !problem.has_constraints() && problem.objectives().caps().len() == 0;
        let is_valid = is_plain || problem.check(&entries()).faults.is_empty();
        Self { objective: problem.evaluate(&departures), missed, is_valid, departures, seconds, has_one_order: true }
    }

    /// Whether some flight is held by nothing but the order, behind one on another runway.
    pub fn waits_across_runways(&self, problem: &Problem) -> bool {
        let is_abreast = |pair: &[Departure]| pair[0].takeoff == pair[1].takeoff && pair[0].runway != pair[1].runway;
        let is_held_so =
            |(pair, hold): (&[Departure], &Hold)| is_abreast(pair) && hold.behind.as_ref() == Some(&pair[0].id);
        self.has_one_order
            && self.departures.windows(2).any(is_abreast)
            && self.departures.windows(2).zip(&problem.explain(&self.departures)[1..]).any(is_held_so)
    }

    /// Its value if each runway took its flights first come, first served. `None` if rules or taxiways join the runways.
    pub fn with_runways_apart(&self, problem: &Problem) -> Option<Vec<i64>> {
        self.apart(problem).map(|departures| problem.evaluate(&departures))
    }

    fn apart(&self, problem: &Problem) -> Option<Vec<Departure>> {
        let runway_of: HashMap<&str, _> = self.departures.iter().map(|it| (it.id.as_str(), &it.runway)).collect();
        let mut departures = Vec::new();
        for runway in self.departures.iter().map(|it| &it.runway).collect::<IndexSet<_>>() {
            let alone = problem.to_builder().retain_flights(|flight| runway_of.get(flight.id()) == Some(&runway));
            let alone = alone.map_flights(|flight| flight.with("runway", runway.clone().unwrap_or_default()));
            departures.extend(alone.build().ok()?.first_come_first_served().ok()?);
        }
        departures.sort_by_key(|departure| departure.takeoff);
        let entries: Vec<Entry> = departures.iter().cloned().map(Entry::from).collect();
        let with_soft_slots = problem.under(Objectives::load("missed-slots").ok()?).ok()?;
        with_soft_slots.check(&entries).faults.is_empty().then_some(departures)
    }
}

pub fn keeps_caps(problem: &Problem, departures: &[Departure]) -> bool {
    problem.objectives().caps().zip(problem.evaluate_caps(departures)).all(|((_, most), value)| value <= most)
}

pub fn missed_slots(problem: &Problem, departures: &[Departure]) -> usize {
    let misses = |departure: &&Departure| {
        let flight = problem.flight(&departure.id);
        flight.is_some_and(|it| {
            departure.takeoff < it.opens() || it.closes().is_some_and(|closes| departure.takeoff > closes)
        })
    };
    departures.iter().filter(misses).count()
}

/// How many per cent of the gain of `best` over `reference` that of `value` is.
pub fn share_kept(reference: i64, value: i64, best: i64) -> Option<f64> {
    (best < reference).then(|| 100.0 * (reference - value) as f64 / (reference - best) as f64)
}

/// By how many per cent `value` is below `reference`.
pub fn gain(reference: i64, value: i64) -> Option<f64> {
    (reference > 0).then(|| 100.0 * (reference - value) as f64 / reference as f64).or((value == 0).then_some(0.0))
}
