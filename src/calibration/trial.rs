//! Flies the log in the model: first come, first served to test it, and then in the best order.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use holdshort_framework::{
    Constraint, Departure, Flight, Limits, Objectives, OrderLimits, Problem, Result, Rules, Seconds, Solver, Status,
};
use rayon::prelude::*;

use super::log::Movement;
use super::model::Model;

/// The places that a flight may gain or lose in the order that a real holding area could about allow.
pub const MOST_SHIFT: usize = 3;
/// A runway's movements are flown in pieces, which end at a lull once they have the first of these many.
const PIECE: [usize; 2] = [150, 2000];
const LULL: Seconds = 900;
/// In nodes: for all the test's flights together under one limit on the order, and the most for one flight.
const WORK: [u64; 2] = [3_000_000, 3000];

/// A departure that the model was not fitted on.
pub struct Flown {
    pub runway: usize,
    pub off_block: Seconds,
    pub ready: Seconds,
    /// Its take-off: what happened, in the model, and under the bare minima.
    pub actual: Seconds,
    pub modelled: Seconds,
    pub under_minima: Seconds,
}

/// What another order saves against FCFS in the same model.
pub struct Gain {
    pub most_shift: Option<usize>,
    /// By flight of the test, in seconds.
    pub saved: Vec<Seconds>,
    /// The share of those flights that are in a piece whose order is proven best.
    pub proven: f64,
}

pub struct Trial {
    pub flights: Vec<Flown>,
    pub gains: Vec<Gain>,
}

/// Movements of one runway, by their indexes in the log.
type Piece = Vec<usize>;

impl Trial {
    pub fn of(model: &Model, interrupt: &Arc<AtomicBool>) -> Result<Self> {
        let is_tested = |it: &Movement| it.taxi_out().is_some() && it.began() >= model.until;
        let movements = &model.log.movements;
        let tested: Vec<usize> = (0..movements.len()).filter(|&index| is_tested(&movements[index])).collect();
        let (modelled, under_minima) = (waits(model, &model.rules, |_| true)?, waits(model, &model.minima, |_| true)?);
        let flown = |&index: &usize| {
            let (it, ready) = (&movements[index], model.taxi.ready(&movements[index]));
            let (modelled, under_minima) = (ready + modelled[index], ready + under_minima[index]);
            Flown { runway: it.runway, off_block: it.began(), ready, actual: it.actual(), modelled, under_minima }
        };
        let mut pieces = pieces(model, |_| true);
        pieces.retain(|piece| piece.iter().any(|&index| is_tested(&movements[index])));
        let work = (WORK[0] / pieces.iter().map(Vec::len).sum::<usize>().max(1) as u64).min(WORK[1]);
        let gain = |most_shift: Option<usize>| {
            let limits = Limits::none().with_interrupt(interrupt.clone());
            let fly = |piece: &Piece| searched(model, &model.rules, piece, most_shift, work, &limits);
            let mut best = HashMap::new();
            for (piece, (waits, is_proven)) in
                pieces.iter().zip(pieces.par_iter().map(fly).collect::<Result<Vec<_>>>()?)
            {
                best.extend(piece.iter().zip(waits).map(|(index, wait)| (*index, (wait, is_proven))));
            }
            let proven = tested.iter().filter(|index| best[*index].1).count() as f64 / tested.len().max(1) as f64;
            Ok(Gain {
                most_shift,
                proven,
                saved: tested.iter().map(|index| modelled[*index] - best[index].0).collect(),
            })
        };
        let gains =
            [Some(MOST_SHIFT), None].into_iter().filter(|_| !tested.is_empty()).map(gain).collect::<Result<_>>()?;
        Ok(Self { flights: tested.iter().map(flown).collect(), gains })
    }
}

/// By movement of the log: how long it waits if the chosen ones go first come, first served. Each runway has its own queue.
pub fn waits(model: &Model, rules: &Rules, is_chosen: impl Fn(&Movement) -> bool) -> Result<Vec<Seconds>> {
    let pieces = if model.log.has_off_blocks { pieces(model, is_chosen) } else { Vec::new() };
    let fly = |piece: &Piece| match piece.iter().all(|&index| model.log.movements[index].operation.is_departure()) {
        true => {
            let problem = problem(model, rules.clone(), piece)?;
            Ok(waits_in(&problem, &problem.first_come_first_served()?))
        }
        // Take-offs keep their order, and go in the gaps between the landings.
        false => searched(model, rules, piece, Some(0), WORK[1], &Limits::none()).map(|(waits, _)| waits),
    };
    let mut waits = vec![0; model.log.movements.len()];
    for (piece, own) in pieces.iter().zip(pieces.par_iter().map(fly).collect::<Result<Vec<_>>>()?) {
        piece.iter().zip(own).for_each(|(&index, wait)| waits[index] = wait);
    }
    Ok(waits)
}

fn pieces(model: &Model, is_chosen: impl Fn(&Movement) -> bool) -> Vec<Piece> {
    let (log, mut pieces) = (&model.log, Vec::<Piece>::new());
    let has_wakes = log.has_column("wake", model.until);
    // A row that is of no other use still took its turn on the runway.
    let can_fly = |it: &Movement| !has_wakes || !it.flight.get("wake").is_empty();
    for runway in 0..log.runways.len() {
        let own = log.on(runway).filter(|(_, it)| can_fly(it) && is_chosen(it));
        let mut by_arrival: Vec<(Seconds, usize)> = own.map(|(index, it)| (model.taxi.ready(it), index)).collect();
        by_arrival.sort_unstable();
        for (place, &(ready, index)) in by_arrival.iter().enumerate() {
            let size = pieces.last().map_or(0, Vec::len);
            if place == 0 || size >= PIECE[1] || (size >= PIECE[0] && ready - by_arrival[place - 1].0 >= LULL) {
                pieces.push(Piece::new());
            }
            pieces.last_mut().into_iter().for_each(|piece| piece.push(index));
        }
    }
    pieces
}

fn problem(model: &Model, rules: Rules, piece: &Piece) -> Result<Problem> {
    let flight = |&index: &usize| {
        let movement = &model.log.movements[index];
        let (flight, is_departure) = (model.flight(movement), movement.operation.is_departure());
        // A slot holds a flight back. Whether it is then missed is no part of this test.
        let opens = Some(flight.opens()).filter(|&opens| opens > flight.ready());
        // A landing does not wait for a take-off. But real gaps vary around their means, so it may give way by as much.
        let latest = (!is_departure).then(|| flight.ready() + model.spread);
        flight.with_ctot(None).with_latest(latest).with_earliest(opens)
    };
    let objectives = if model.log.has_landings() { "lateness,total-delay" } else { "total-delay" };
    let builder = Problem::builder(piece.iter().map(flight)).clock(model.log.clock.clone());
    builder.layout(model.layout.clone()).rules(rules).objectives(Objectives::load(objectives)?).build()
}

/// The waits, and whether their order is proven best.
fn searched(
    model: &Model,
    rules: &Rules,
    piece: &Piece,
    most_shift: Option<usize>,
    work_for_a_flight: u64,
    limits: &Limits,
) -> Result<(Vec<Seconds>, bool)> {
    let problem = problem(model, rules.clone().with_constraint("shift", Shifts(most_shift)), piece)?;
    let limits = limits.clone().with_work(work_for_a_flight * piece.len() as u64).on_one_thread();
    let answer = Solver::load("auto")?.solve(&problem, &limits)?;
    let departures = if answer.objective.is_some() { answer.departures } else { problem.first_come_first_served()? };
    Ok((waits_in(&problem, &departures), answer.status == Status::Optimal))
}

fn waits_in(problem: &Problem, departures: &[Departure]) -> Vec<Seconds> {
    let times: HashMap<&str, Seconds> = departures.iter().map(|it| (it.id.as_str(), it.takeoff)).collect();
    problem.flights().iter().map(|flight| times[flight.id()] - flight.ready()).collect()
}

/// Landings keep their order, and a take-off moves by at most so many places.
struct Shifts(Option<usize>);

impl Constraint for Shifts {
    fn limit(&self, order: &mut OrderLimits<'_>) -> Result<()> {
        let most = |flight: &&Flight| if flight.get("movement") == "arrival" { Some(0) } else { self.0 };
        for (index, most) in order.flights().iter().map(most).enumerate().collect::<Vec<_>>() {
            most.into_iter().for_each(|most| order.shift(index, -(most as i64)..=most as i64));
        }
        Ok(())
    }
}
