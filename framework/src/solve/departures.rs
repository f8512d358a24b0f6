//! From the search's schedule to departures with names, entrances and moves.

use crate::area::{AreaState, Detail, Leg, Symbol};
use crate::ground::{Exit, FlightIndex};
use crate::model::Role;
use crate::nodes::{OwnedKey, Schedule, Step};
use crate::problem::{Departure, Move};
use crate::task::Context;

/// One symbol of the automaton, with the flight that it lets into the area, if any.
struct Happening {
    symbol: Symbol,
    entering: Option<FlightIndex>,
    detail: Detail,
}

/// The departures of a schedule of the whole problem, after those of the flights that have left.
pub(super) fn of(task: &Context, schedule: &Schedule) -> Option<Vec<Departure>> {
    let (case, outline) = (&task.ground.case, task.outline());
    let name = |spot: petgraph::graph::NodeIndex| case.layout.graph[spot].name.clone();
    let id = |flight: FlightIndex| case.flights[task.flight(flight).source as usize].id().to_owned();
    let happenings = if task.has_no_layout() { Vec::new() } else { happenings(task, &schedule.steps)? };
    let mut legs = legs(task, &happenings)?.into_iter().zip(&happenings);

    let mut departures = case.departed();
    departures.reserve_exact(schedule.steps.len());
    let mut in_area: Vec<FlightIndex> = task.parked_at_outset.clone();
    for step in &schedule.steps {
        let (flight, mut moves, mut entrance) = (task.flight(step.flight), Vec::new(), None);
        if flight.lands() {
            entrance = case.layout.spots(Role::Runway).nth(task.kinds().way(step.kind).runway);
        } else if task.has_no_layout() {
            entrance = Some(outline.entrance(task.ground.entrances(exit_of(task, step)?.group)));
        }
        while entrance.is_none() {
            let (leg, happening) = legs.next()?;
            if let Some(flight) = happening.entering.filter(|flight| !task.parked_at_outset.contains(flight)) {
                in_area.insert(leg.rank, flight);
            }
            moves.extend(leg.moves.iter().map(|&(rank, to)| Move { id: id(in_area[rank]), to: name(to), time: None }));
            if leg.entrance.is_some() {
                in_area.remove(leg.rank);
            }
            entrance = leg.entrance;
        }
        departures.push(Departure {
            moves,
            ..case.departure(flight.source as usize, task.ground.seconds(step.time), entrance?)
        });
    }
    Some(departures)
}

fn exit_of(task: &Context, step: &Step) -> Option<Exit> {
    task.exits(step.flight).iter().copied().find(|exit| exit.kind == step.kind)
}

fn happenings(task: &Context, steps: &[Step]) -> Option<Vec<Happening>> {
    let (mut happenings, mut key) = (Vec::with_capacity(2 * steps.len()), OwnedKey::at_start(task));
    for step in steps.iter().filter(|step| !task.flight(step.flight).lands()) {
        for queue in step.pulls.queues(task) {
            let flight = *key.as_key().queued(task, queue).first()?;
            let symbol = Symbol::Pull { class: task.flight(flight).access.class };
            happenings.push(Happening { symbol, entering: Some(flight), detail: step.detail });
            key.pull(task, queue);
        }
        let symbol = key.as_key().take_off_symbol(task, step.flight, exit_of(task, step)?);
        let entering = matches!(symbol, Symbol::Pass { .. }).then_some(step.flight);
        happenings.push(Happening { symbol, entering, detail: step.detail });
        key.take_off(task, step.flight);
    }
    Some(happenings)
}

/// The detail changes only between stretches, where the area is empty.
fn legs(task: &Context, happenings: &[Happening]) -> Option<Vec<Leg>> {
    let mut legs = Vec::with_capacity(happenings.len());
    for run in happenings.chunk_by(|a, b| a.detail == b.detail) {
        let symbols: Vec<Symbol> = run.iter().map(|happening| happening.symbol).collect();
        let start = if legs.is_empty() { task.first_area(run[0].detail) } else { AreaState::empty(run[0].detail) };
        legs.extend(task.automaton.legs(start, &symbols)?);
    }
    Some(legs)
}
