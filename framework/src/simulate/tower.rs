//! Plays the day: asks for a plan at each tick, and flies it until the next.

use std::collections::VecDeque;

use super::day::Outcome;
use super::knowledge::{Knowledge, Outlook, Overdue};
use super::planner::{Plan, Replanner};
use super::policy::{Occasion, Policy};
use super::settings::{Simulation, span};
use super::stands::Stands;
use crate::check::events::{self, Event};
use crate::check::world::World;
use crate::model::Seconds;
use crate::problem::{Case, Departure};
use crate::settings::Result;

/// While nobody is there, no plan can be flown. After so many such periods, none is made until something happens.
const MOST_EMPTY_PERIODS: u32 = 60;

pub(super) struct Tower<'a> {
    world: World<'a>,
    knowledge: Knowledge,
    policy: &'a dyn Policy,
    planner: Replanner<'a>,
    stands: Stands<'a>,
    every: Seconds,
    freeze: Seconds,
    /// What is left of the plan in force, the outlook that it was made for, and whether it is proven for that.
    plan: VecDeque<(Seconds, Event)>,
    outlook: Outlook,
    is_proven: bool,
    /// When that plan was made.
    planned_at: Seconds,
}

impl<'a> Tower<'a> {
    /// One planner is for the runway, and the other for the stands.
    pub fn new(
        truth: &'a Case,
        simulation: &Simulation,
        policy: &'a dyn Policy,
        knowledge: Knowledge,
        [planner, for_the_stands]: [Replanner<'a>; 2],
    ) -> Result<Self> {
        let mut world = World::new(truth);
        Ok(Self {
            stands: Stands::new(&mut world, simulation, for_the_stands)?,
            every: simulation.every.into(),
            freeze: span(simulation.freeze),
            plan: VecDeque::new(),
            outlook: Outlook::new(),
            is_proven: true,
            planned_at: Seconds::MIN,
            world,
            knowledge,
            policy,
            planner,
        })
    }

    /// After each period, `goes_on` is told how many flights have left.
    pub fn play(&mut self, goes_on: impl Fn(usize) -> bool) -> Result<()> {
        let (truth, every) = (self.world.case, self.every);
        // Ticks are multiples of the period, so that they say nothing of the flights.
        let tick_before = |time: Seconds| time.div_euclid(every) * every;
        let not_before_now = |tick: Seconds| truth.now.map_or(tick, |now| now.max(tick));
        let mut tick = tick_before(self.knowledge.first_moment(truth));
        let at_the_stands = self.stands.first_moment().map(|first| tick_before(not_before_now(first)));
        for early in (at_the_stands.unwrap_or(tick)..tick).step_by(every as usize) {
            self.hold_at_the_stands(not_before_now(early))?;
        }
        let mut empty_periods = 0;
        while self.world.departures.len() < truth.flights.len() {
            self.hold_at_the_stands(not_before_now(tick))?;
            self.plan_if_worthwhile(not_before_now(tick), !self.is_proven)?;
            tick += every;
            self.fly_until(tick)?;
            self.knowledge.hear(tick);
            if let Some(news) = self.knowledge.next_news().filter(|_| self.is_idle()) {
                tick = tick.max(tick_before(news));
            }
            empty_periods = if self.is_anybody_there(tick) { 0 } else { empty_periods + 1 };
            let event =
                self.world.next_to_come().map(|(time, _)| time).into_iter().chain(self.knowledge.next_news()).min();
            if let Some(event) = event.filter(|_| empty_periods > MOST_EMPTY_PERIODS) {
                tick = tick.max(tick_before(event));
            }
            if !goes_on(self.world.departures.len()) {
                break;
            }
        }
        Ok(())
    }

    fn hold_at_the_stands(&mut self, now: Seconds) -> Result<()> {
        self.knowledge.hear(now);
        self.stands.plan(&mut self.world, &self.knowledge, now)
    }

    fn is_idle(&self) -> bool {
        self.plan.is_empty() && self.knowledge.waiting(&self.world).next().is_none()
    }

    fn is_anybody_there(&self, now: Seconds) -> bool {
        self.outlook.iter().any(|&(flight, _)| !self.world.is_gone(flight) && self.world.ready(flight) <= now)
    }

    /// Plans if the outlook has changed, or `anyway`.
    fn plan_if_worthwhile(&mut self, now: Seconds, anyway: bool) -> Result<()> {
        let outlook = self.knowledge.outlook(&self.world, self.policy, now, Overdue::IsKept);
        let has_news = !outlook.iter().eq(self.outlook.iter().filter(|(flight, _)| !self.world.is_gone(*flight)));
        if !outlook.is_empty() && (has_news || anyway) { self.search(outlook, now) } else { Ok(()) }
    }

    fn search(&mut self, outlook: Outlook, now: Seconds) -> Result<()> {
        let plan =
            self.planner.plan(self.knowledge.problem_of(&self.world, &outlook, now), self.frozen(&outlook, now))?;
        self.knowledge.forget(self.world.case, &plan.case, now);
        self.adopt(plan, outlook, now);
        Ok(())
    }

    fn frozen(&self, outlook: &Outlook, now: Seconds) -> Vec<String> {
        let is_in_time = |departure: &&Departure| {
            let flight = self.world.case.by_id[&departure.id];
            let is_ready = outlook.iter().any(|&(own, ready)| own == flight && ready <= departure.takeoff);
            is_ready && !self.knowledge.is_overdue(&self.world, flight, now)
        };
        let near = self.movements().take_while(|departure| departure.takeoff < now + self.freeze);
        near.filter(is_in_time).map(|departure| departure.id.clone()).collect()
    }

    fn movements(&self) -> impl Iterator<Item = &Departure> {
        self.plan.iter().filter_map(|(_, event)| if let Event::Movement(it) = event { Some(it) } else { None })
    }

    fn adopt(&mut self, plan: Plan, outlook: Outlook, now: Seconds) {
        self.planner.note_times(&plan);
        (self.plan, self.is_proven) = (events::of(&plan.case, &plan.departures).into(), plan.is_proven);
        (self.outlook, self.planned_at) = (outlook, now);
    }

    /// Something is done if a flight is not there when it is needed, or if one comes when the plan does not expect it.
    fn fly_until(&mut self, end: Seconds) -> Result<()> {
        let mut looked_at = Seconds::MIN;
        loop {
            let due = self.plan.front().map_or(end, |(due, _)| *due);
            if let Some((ready, flight)) = self.world.come_by(due.min(end - 1)) {
                self.knowledge.learn_from(self.world.case, flight);
                if self.outlook.binary_search(&(flight, ready)).is_err() && !self.world.is_gone(flight) {
                    self.react(Occasion::Arrival, ready.max(self.planned_at), Overdue::IsLeftOut)?;
                }
            } else if due >= end {
                return Ok(());
            } else if due > looked_at.max(self.planned_at) && self.policy.decides(Occasion::RunwayFree) {
                looked_at = due;
                self.plan_if_worthwhile(due, false)?;
            } else if !self.take_a_step(due) {
                // A timed move can fall due before its flight is expected, and would again in a plan with that flight.
                let has_travel = self.world.case.travel.is_some();
                self.react(
                    Occasion::RunwayFree,
                    due,
                    if has_travel { Overdue::GoesWithAllToCome } else { Overdue::IsLeftOut },
                )?;
            }
        }
    }

    /// Returns whether the plan's next step could be taken.
    fn take_a_step(&mut self, now: Seconds) -> bool {
        let Some((_, event)) = self.plan.pop_front().filter(|(_, event)| self.world.play(event, now)) else {
            return false;
        };
        if let Event::Movement(departure) = event {
            let flight = self.world.case.by_id[&departure.id];
            self.stands.after_a_takeoff(&mut self.world, flight, departure.takeoff);
        }
        true
    }

    /// Unless the policy decides now, the last order is only timed again.
    fn react(&mut self, occasion: Occasion, now: Seconds, overdue: Overdue) -> Result<()> {
        let outlook = self.knowledge.outlook(&self.world, self.policy, now, overdue);
        if self.policy.decides(occasion) && !outlook.is_empty() {
            return self.search(outlook, now);
        }
        let plan = self.planner.without_search(self.knowledge.problem_of(&self.world, &outlook, now))?;
        self.adopt(plan, outlook, now);
        Ok(())
    }

    pub fn into_outcome(mut self) -> Outcome {
        let flights = 0..self.world.case.flights.len();
        self.planner.replanning.start_up_changes = self.stands.changes;
        Outcome {
            holds: flights.map(|flight| self.world.is_gone(flight).then(|| self.world.held_for(flight))).collect(),
            departures: self.world.departures,
            work: self.planner.work + self.stands.work(),
            off_blocks: self.stands.off_blocks,
            replanning: self.planner.replanning,
        }
    }
}
