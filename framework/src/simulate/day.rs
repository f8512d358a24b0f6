//! What came of a simulation.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value;
use web_time::Instant;

use super::settings::Simulation;
use crate::check::{evaluation, replay};
use crate::library::Problem;
use crate::model::{Flight, Seconds};
use crate::problem::{Answer, Departure, Status, Stop};
use crate::settings::Result;

/// A day that was played.
#[derive(Clone)]
#[non_exhaustive]
pub struct Day {
    /// The problem with the true times. After an interrupt, it has only the flights that had left by then.
    pub problem: Problem,
    /// How it was played.
    pub simulation: Simulation,
    /// The same with the policy and any measured errors.
    pub settings: Value,
    /// If flights were held at their stands.
    pub holding: Option<Holding>,
    /// What happened. It is `feasible`, or `unknown` without a value if anything is broken.
    pub answer: Answer,
    /// Each rule that what happened breaks, in the checker's words.
    pub broken: Vec<String>,
    /// How the plans went.
    pub replanning: Replanning,
}

/// What holding flights at their stands has changed.
#[derive(Clone)]
#[non_exhaustive]
pub struct Holding {
    /// The problem with the times at which the flights really reached the area. The day is valid on this one.
    pub reached: Problem,
    /// By id, for each departure that could be held: when it started up.
    pub start_ups: IndexMap<String, Seconds>,
    /// By id, for each departure that was held: for how long.
    pub holds: IndexMap<String, Seconds>,
    /// What happened on the same day without holding; `None` after an interrupt.
    pub without: Option<Vec<Departure>>,
}

/// How often, and by how much, times that had been planned were changed.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct TimeChanges {
    /// Each change of each flight counts.
    pub count: usize,
    /// Their sizes, summed.
    pub seconds: Seconds,
    /// The size of the greatest.
    pub most: Seconds,
}

impl TimeChanges {
    pub(super) fn note(&mut self, change: Seconds) {
        self.count += usize::from(change != 0);
        (self.seconds, self.most) = (self.seconds + change.abs(), self.most.max(change.abs()));
    }
}

/// The plans of a day, in figures.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Replanning {
    /// How many were made. A proven plan is kept while there is no news.
    pub plans: usize,
    /// Of those, the ones that were proven best for what was known.
    pub proven: usize,
    /// The time that the slowest took, with building its problem.
    pub slowest_seconds: f64,
    /// How often a flight got another place among those that two plans in a row share.
    pub place_changes: usize,
    /// The places by which they moved, summed.
    pub places_moved: usize,
    /// The most places by which one moved at once.
    pub furthest_move: usize,
    /// How often no plan kept the frozen order, so that one was made without it.
    pub freezes_given_up: usize,
    /// Of the take-offs in the runway's plans. A flight has none until the policy lets it into one.
    pub takeoff_changes: TimeChanges,
    /// Of the start-up times under `meter`.
    pub start_up_changes: TimeChanges,
}

/// What the tower hands over.
pub(super) struct Outcome {
    pub departures: Vec<Departure>,
    /// By flight, for those that have left: how long it was held.
    pub holds: Vec<Option<Seconds>>,
    pub off_blocks: Vec<Option<Seconds>>,
    pub work: u64,
    pub replanning: Replanning,
}

impl Day {
    pub(super) fn new(
        truth: &Problem,
        Outcome { mut departures, holds, off_blocks, work, replanning }: Outcome,
        (simulation, settings): (Simulation, Value),
        started: Instant,
    ) -> Result<Self> {
        let gone = || truth.flights().iter().zip(&holds).filter_map(|(flight, hold)| Some((flight, (*hold)?)));
        let with = |change: fn(&Flight, Seconds) -> Flight| {
            truth.with_flights(gone().map(|(flight, hold)| change(flight, hold)).collect()).build()
        };
        let is_whole = departures.len() == truth.flights().len();
        let problem = if is_whole { truth.clone() } else { with(|flight, _| flight.clone())? };
        let reached = simulation.holds().then(|| with(Flight::held_for)).transpose()?;
        departures.iter_mut().for_each(|departure| departure.moves.retain(|step| problem.flight(&step.id).is_some()));
        // Moves and constraints go by when the flights reached the area, and costs by when they could have.
        let flown = &reached.as_ref().unwrap_or(&problem).case;
        let (mut broken, of_caps) = (replay::faults(flown, &departures), replay::broken_caps(flown, &departures));
        broken.retain(|fault| !of_caps.contains(fault));
        broken.extend(replay::broken_caps(&problem.case, &departures));
        let start_ups = truth.flights().iter().zip(holds.iter().zip(off_blocks));
        let start_ups =
            start_ups.filter_map(|(flight, (hold, off_block))| Some((flight.id().into(), off_block? + (*hold)?)));
        let held = gone().filter(|(_, hold)| *hold > 0).map(|(flight, hold)| (flight.id().into(), hold));
        let holding = reached.map(|reached| Holding {
            reached,
            start_ups: start_ups.collect(),
            holds: held.collect(),
            without: None,
        });
        let answer = Answer {
            status: if broken.is_empty() { Status::Feasible } else { Status::Unknown },
            objective: broken.is_empty().then(|| evaluation::values(&problem.case, &departures)),
            bound: None,
            departures,
            stopped: (!is_whole).then_some(Stop::Interrupt),
            seconds: (started.elapsed() + truth.case.time_to_build).as_secs_f64(),
            work,
            improvements: Vec::new(),
            stats: None,
        };
        Ok(Self { problem, simulation, settings, holding, answer, broken, replanning })
    }
}
