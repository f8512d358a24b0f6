//! Plays the day: asks for a plan at each tick, and flies it until the next.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use super::day::Day;
use super::knowledge::{Knowledge, Outlook, Overdue};
use super::planner::{Plan, Replanner};
use super::settings::Simulation;
use crate::check::events::{self, Event};
use crate::check::world::World;
use crate::check::{Entry, evaluation, replay};
use crate::library::{Problem, Solver};
use crate::limits::Limits;
use crate::model::{FURTHEST, Seconds};
use crate::problem::{Answer, Departure, Status, Stop};
use crate::settings::{Error, Result};

/// While nobody is there, no plan can be flown. After so many such periods, none is made until something happens.
const MOST_EMPTY_PERIODS: u32 = 60;

/// Plays a day against a solver that does not know the future.
#[derive(Clone)]
#[must_use]
pub struct Simulator {
    simulation: Simulation,
    solver: Solver,
    limits: Limits,
    first_order: Vec<Entry>,
    observer: Option<Arc<dyn Fn(usize) + Send + Sync>>,
}

impl Simulator {
    /// Each plan gets [`Simulation::USUAL_WORK`].
    pub fn new(simulation: Simulation, solver: Solver) -> Self {
        let limits = Limits::none().with_work(Simulation::USUAL_WORK);
        Self { simulation, solver, limits, first_order: Vec::new(), observer: None }
    }

    /// Sets the limits of each plan. Without a time limit, a day repeats exactly. An interrupt ends the day.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The first plan starts from the order of this one.
    pub fn start(self, earlier: Vec<Entry>) -> Self {
        Self { first_order: earlier, ..self }
    }

    /// Calls `observer` after each period, with how many flights have left.
    pub fn observer(self, observer: impl Fn(usize) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// `truth` has the true times. Its objectives must make windows soft, so that every day ends.
    pub fn play(&self, truth: &Problem) -> Result<Day> {
        self.simulation.check()?;
        if !truth.case.soft {
            return Err(Error::new("a simulation needs soft slots")
                .with_remedy("put `missed-slots,lateness` before the objectives"));
        }
        let (started, every) = (Instant::now(), Seconds::from(self.simulation.every));
        let mut tower = Tower::new(truth, self)?;
        // Ticks are multiples of the period, so that they say nothing of the flights.
        let mut tick = tower.knowledge.first_moment(&truth.case).div_euclid(every) * every;
        let mut empty_periods = 0;
        while tower.world.departures.len() < truth.flights().len() && !self.limits.is_interrupted() {
            tower.plan(truth.case.now.map_or(tick, |now| now.max(tick)))?;
            tick += every;
            tower.fly_until(tick)?;
            if let Some(news) = tower.knowledge.next_news().filter(|_| tower.is_idle(tick)) {
                tick = tick.max(news.div_euclid(every) * every);
            }
            empty_periods = if tower.is_anybody_there(tick) { 0 } else { empty_periods + 1 };
            if let Some(event) = tower.next_event().filter(|_| empty_periods > MOST_EMPTY_PERIODS) {
                tick = tick.max(event.div_euclid(every) * every);
            }
            self.observer.iter().for_each(|observer| observer(tower.world.departures.len()));
        }
        tower.into_day(truth, self.simulation, started)
    }
}

struct Tower<'a> {
    world: World<'a>,
    knowledge: Knowledge,
    planner: Replanner<'a>,
    freeze: Seconds,
    /// What is left of the plan in force, the outlook that it was made for, and whether it is proven for that.
    plan: VecDeque<(Seconds, Event)>,
    outlook: Outlook,
    is_proven: bool,
    /// The flights whose arrival is still to come, the last first.
    coming: Vec<usize>,
}

impl<'a> Tower<'a> {
    fn new(truth: &'a Problem, simulator: &'a Simulator) -> Result<Self> {
        Ok(Self {
            world: World::new(&truth.case),
            knowledge: Knowledge::new(&truth.case, &simulator.simulation)?,
            planner: Replanner::new(&simulator.solver, &simulator.limits, &simulator.first_order),
            freeze: simulator.simulation.freeze.min(4 * FURTHEST as u64) as Seconds,
            plan: VecDeque::new(),
            outlook: Outlook::new(),
            is_proven: true,
            coming: truth.case.arrivals.iter().rev().copied().collect(),
        })
    }

    fn is_idle(&mut self, now: Seconds) -> bool {
        self.plan.is_empty() && self.knowledge.outlook(&self.world, now, Overdue::IsDueNow).is_empty()
    }

    fn is_anybody_there(&self, now: Seconds) -> bool {
        let flights = &self.world.case.flights;
        let mut planned = self.outlook.iter().map(|&(flight, _)| flight).filter(|&flight| !self.world.is_gone(flight));
        planned.any(|flight| flights[flight].ready() <= now)
    }

    /// When a flight next comes, or is heard of.
    fn next_event(&self) -> Option<Seconds> {
        let arrival = self.coming.last().map(|&flight| self.world.case.flights[flight].ready());
        arrival.into_iter().chain(self.knowledge.next_news()).min()
    }

    fn plan(&mut self, now: Seconds) -> Result<()> {
        let outlook = self.knowledge.outlook(&self.world, now, Overdue::IsDueNow);
        let has_news = outlook.iter().any(|flight| self.outlook.binary_search(flight).is_err());
        if !outlook.is_empty() && (has_news || !self.is_proven) {
            let plan =
                self.planner.plan(self.knowledge.problem(&self.world, &outlook, now), self.frozen(&outlook, now))?;
            self.knowledge.forget(self.world.case, &plan.case, now);
            self.adopt(plan, outlook);
        }
        Ok(())
    }

    fn frozen(&self, outlook: &Outlook, now: Seconds) -> Vec<String> {
        let truth = self.world.case;
        let is_in_time = |departure: &&Departure| {
            let flight = truth.by_id[&departure.id];
            let is_ready = outlook.iter().any(|&(own, ready)| own == flight && ready <= departure.takeoff);
            is_ready && !self.knowledge.is_overdue(truth, flight, now)
        };
        let movements =
            self.plan.iter().filter_map(|(_, event)| if let Event::Movement(it) = event { Some(it) } else { None });
        let near = movements.take_while(|departure| departure.takeoff < now + self.freeze);
        near.filter(is_in_time).map(|departure| departure.id.clone()).collect()
    }

    fn adopt(&mut self, plan: Plan, outlook: Outlook) {
        (self.plan, self.is_proven, self.outlook) =
            (events::of(&plan.case, &plan.departures).into(), plan.is_proven, outlook);
    }

    /// Between two plans nothing is searched. The order is timed again if a flight is not there when it is needed, or
    /// if one comes when the plan does not expect it.
    fn fly_until(&mut self, end: Seconds) -> Result<()> {
        let truth = self.world.case;
        loop {
            let due = self.plan.front().map_or(end, |(due, _)| *due);
            let is_next = |flight: &mut usize| truth.flights[*flight].ready() <= due.min(end - 1);
            if let Some(flight) = self.coming.pop_if(is_next) {
                let ready = truth.flights[flight].ready();
                if self.outlook.binary_search(&(flight, ready)).is_err() && !self.world.is_gone(flight) {
                    self.time_again(ready, Overdue::IsLeftOut)?;
                }
            } else if due >= end {
                return Ok(());
            } else if self.plan.pop_front().is_some_and(|(_, event)| !self.world.play(&event, due)) {
                // A timed move can fall due before its flight is expected, and would again in a plan with that flight.
                self.time_again(
                    due,
                    if truth.travel.is_some() { Overdue::GoesWithAllToCome } else { Overdue::IsLeftOut },
                )?;
            }
        }
    }

    fn time_again(&mut self, now: Seconds, overdue: Overdue) -> Result<()> {
        let outlook = self.knowledge.outlook(&self.world, now, overdue);
        let plan = self.planner.without_search(self.knowledge.problem(&self.world, &outlook, now))?;
        self.adopt(plan, outlook);
        Ok(())
    }

    fn into_day(self, truth: &Problem, simulation: Simulation, started: Instant) -> Result<Day> {
        let is_whole = self.world.departures.len() == truth.flights().len();
        let gone = truth.flights().iter().enumerate().filter(|(flight, _)| self.world.is_gone(*flight));
        let problem = if is_whole {
            truth.clone()
        } else {
            truth.with_flights(gone.map(|(_, it)| it.clone()).collect()).build()?
        };
        let mut departures = self.world.departures;
        departures.iter_mut().for_each(|departure| departure.moves.retain(|step| problem.flight(&step.id).is_some()));
        let broken = replay::faults(&problem.case, &departures);
        let answer = Answer {
            status: if broken.is_empty() { Status::Feasible } else { Status::Unknown },
            objective: broken.is_empty().then(|| evaluation::values(&problem.case, &departures)),
            bound: None,
            departures,
            stopped: (!is_whole).then_some(Stop::Interrupt),
            seconds: (started.elapsed() + truth.case.time_to_build).as_secs_f64(),
            work: self.planner.work,
            improvements: Vec::new(),
            stats: None,
        };
        Ok(Day { problem, simulation, answer, broken, replanning: self.planner.replanning })
    }
}
