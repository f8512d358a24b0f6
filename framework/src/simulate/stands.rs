//! Holds flights at their stands: by a plan, or while too many are taxiing.

use std::collections::VecDeque;

use super::day::TimeChanges;
use super::forecasts::{is_there, time_in};
use super::knowledge::Knowledge;
use super::planner::Replanner;
use super::settings::{Simulation, span};
use crate::check::world::World;
use crate::model::{Flight, Seconds};
use crate::problem::{Case, Ingredients};
use crate::settings::{Error, Result};

/// No plan holds a flight for longer, so that every day ends. Nor does anybody taxi for longer.
const LONGEST_HOLD: Seconds = 6 * 3600;

pub(super) struct Stands<'a> {
    /// By flight: when it could leave its stand, if it can be held.
    pub off_blocks: Vec<Option<Seconds>>,
    rule: Rule<'a>,
    pub changes: TimeChanges,
}

enum Rule<'a> {
    None,
    ByPlan(Box<Meter<'a>>),
    /// Those that wait for a take-off, in order; and how many too many are out.
    ByCount {
        line: VecDeque<usize>,
        surplus: usize,
        last_start: Seconds,
    },
}

/// Its plan has all the known flights and no layout, since the order in which they will queue is still open.
struct Meter<'a> {
    planner: Replanner<'a>,
    buffer: Seconds,
    firm: Seconds,
    /// By flight: some plan has given it a start-up time.
    is_told: Vec<bool>,
}

impl<'a> Stands<'a> {
    pub fn new(world: &mut World<'_>, simulation: &Simulation, planner: Replanner<'a>) -> Result<Self> {
        let (truth, flights) = (world.case, 0..world.case.flights.len());
        let off_block = |flight| if simulation.holds() { off_block(truth, flight) } else { Ok(None) };
        let off_blocks: Vec<Option<Seconds>> = flights.clone().map(off_block).collect::<Result<_>>()?;
        let has_any = |flight: &Flight| ["tobt", "aobt", "exot"].iter().any(|column| !flight.get(column).is_empty());
        if simulation.holds() && !truth.flights.is_empty() && !truth.flights.iter().any(has_any) {
            return Err(Error::new("no flight can be held at its stand, since none has an off-block time")
                .with_remedy("give the list a column `tobt`, or taxi times under `exot`"));
        }
        let rule = match (simulation.meter, simulation.max_taxiing) {
            (Some(buffer), _) => {
                let (buffer, firm, is_told) = (span(buffer), span(simulation.firm), vec![false; off_blocks.len()]);
                Rule::ByPlan(Box::new(Meter { planner, buffer, firm, is_told }))
            }
            (None, Some(most)) => {
                let mut line: Vec<usize> = flights.filter(|&flight| off_blocks[flight].is_some()).collect();
                line.sort_by_key(|&flight| off_blocks[flight]);
                let are_out = line.partition_point(|&flight| off_blocks[flight] < truth.now);
                let line = VecDeque::from(line.split_off(are_out.max(most as usize).min(line.len())));
                world.hold_until_further_notice(line.iter().copied());
                // With too many out already, the first take-offs make no room.
                Rule::ByCount { line, surplus: are_out.saturating_sub(most as usize), last_start: Seconds::MIN }
            }
            (None, None) => Rule::None,
        };
        Ok(Self { off_blocks, rule, changes: TimeChanges::default() })
    }

    /// The first moment at which a plan could hold a flight.
    pub fn first_moment(&self) -> Option<Seconds> {
        self.off_blocks.iter().flatten().copied().min().filter(|_| matches!(self.rule, Rule::ByPlan(_)))
    }

    pub fn work(&self) -> u64 {
        if let Rule::ByPlan(meter) = &self.rule { meter.planner.work } else { 0 }
    }

    /// A take-off lets the next in line start up.
    pub fn after_a_takeoff(&mut self, world: &mut World<'_>, flight: usize, takeoff: Seconds) {
        let (Rule::ByCount { line, surplus, last_start }, Some(_)) = (&mut self.rule, self.off_blocks[flight]) else {
            return;
        };
        if *surplus > 0 {
            *surplus -= 1;
        } else if let Some((next, off_block)) = line.pop_front().and_then(|it| Some((it, self.off_blocks[it]?))) {
            // One that needs no time to taxi must still queue behind the flight that it waited for.
            let tie = Seconds::from(world.case.flights[next].ready() == off_block);
            *last_start = off_block.max(takeoff + tie).max(*last_start);
            world.hold(next, *last_start - off_block);
        }
    }

    /// Gives each flight that is still at its stand the time to start up, unless the one that it has is nearly due.
    pub fn plan(&mut self, world: &mut World<'_>, knowledge: &Knowledge, now: Seconds) -> Result<()> {
        let Rule::ByPlan(meter) = &mut self.rule else { return Ok(()) };
        let open_off_block = |flight: usize| {
            let firm_until = if meter.is_told[flight] { now + meter.firm } else { now - 1 };
            self.off_blocks[flight].filter(|off_block| off_block + world.held_for(flight) > firm_until)
        };
        let waiting: Vec<(usize, Option<Seconds>)> =
            knowledge.waiting(world).map(|it| (it, open_off_block(it))).collect();
        if waiting.iter().all(|(_, off_block)| off_block.is_none()) {
            return Ok(());
        }
        let truth = world.case;
        // As the list has it: its costs count from then.
        let unheld = |flight: usize| knowledge.expected(world, flight, now) - world.held_for(flight);
        let as_known = |flight: usize| {
            let off_block = waiting.binary_search_by_key(&flight, |it| it.0).ok().and_then(|found| waiting[found].1);
            let later = off_block.map_or(world.held_for(flight), |off_block| (now - off_block).max(0));
            let soonest = unheld(flight) + later + way_through(truth, flight);
            let own = world.flight(flight).with_ready(unheld(flight));
            Some(own.clone().with_earliest(own.earliest().max(Some(soonest))))
        };
        let problem = Ingredients { layout: truth.layout.in_the_open(), ..knowledge.problem(world, now, as_known) };
        let plan = meter.planner.plan(problem, Vec::new())?;
        let mut holds = Vec::new();
        for departure in &plan.departures {
            let flight = truth.by_id[&departure.id];
            let Some(&(_, Some(off_block))) = waiting.iter().find(|it| it.0 == flight) else { continue };
            let reaches = departure.takeoff - meter.buffer.max(way_through(truth, flight));
            holds.push((
                flight,
                (reaches - unheld(flight).max(off_block)).min(LONGEST_HOLD).max(now - off_block).max(0),
            ));
        }
        for (flight, hold) in holds {
            if std::mem::replace(&mut meter.is_told[flight], true) {
                self.changes.note(hold - world.held_for(flight));
            }
            world.hold(flight, hold);
        }
        Ok(())
    }
}

/// The least seconds from the area's edge to the runway.
fn way_through(truth: &Case, flight: usize) -> Seconds {
    let ways = truth.ways(flight).filter(|&way| truth.is_choice(flight, way));
    ways.map(|way| truth.unimpeded_taxi(flight, way)).min().unwrap_or(0)
}

/// By its `tobt`, by the `aobt` of a log, or by its taxi time.
fn off_block(truth: &Case, index: usize) -> Result<Option<Seconds>> {
    let flight = &truth.flights[index];
    let column = ["tobt", "aobt", "exot"].into_iter().find(|column| !flight.get(column).is_empty());
    let Some(column) = column.filter(|_| !truth.lands(index) && !is_there(truth, index)) else { return Ok(None) };
    let taxi = match (column, flight.get(column)) {
        ("exot", seconds) => seconds.parse().unwrap_or(-1),
        (_, text) => flight.ready() - time_in(truth, index, column, text)?,
    };
    if !(0..=LONGEST_HOLD).contains(&taxi) {
        let error = Error::new(format!("`{}` under `{column}` gives no taxi time of 0 to 6 hours", flight.get(column)));
        return Err(flight.blame(error.with_remedy("a flight leaves its stand before it is ready: correct the cell")));
    }
    Ok(Some(flight.ready() - taxi))
}
