//! The global evaluator `runway-time`.
//!
//! A bound takes every gap to be the least, so a beam that goes by it puts off each heavy flight as if that were free.
//! This estimate makes a waiting flight pay for the runway's time that it will take.

mod rates;
mod usage;

use holdshort_framework::search::{FlightIndex, Global, Node, Nodes, Property, Schedule, Task, Term};
use holdshort_framework::{Error, Result, Seconds, register};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::groups::Groups;
use rates::Rates;
use usage::Usage;

/// A flight's price is tried at so many moments in the time of one node.
const MOMENTS_PER_NODE: usize = 16;

/// Estimates the last objective by what a second of the runway's time costs the queue in the best schedule. It is no bound.
///
/// List it after the bounds, whose score it replaces. It needs one runway, and costs that add up and never fall.
/// It varies from pass to pass, by a fixed rule and not by the seed, so that a beam can be run again at the same width.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
struct RunwayTime {
    /// The fewest and the most take-offs for which a flight is taken to wait for a cheaper moment.
    waits: [u16; 2],
    /// The share by which each flight's time on the runway varies, from 0 to 1.
    variation: f64,
    /// With more sorts of flight than this, there is no estimate.
    most_groups: u16,
    #[serde(skip)]
    passes: u64,
    #[serde(skip)]
    estimate: Option<Estimate>,
}

impl Default for RunwayTime {
    fn default() -> Self {
        Self { waits: [4, 100], variation: 0.08, most_groups: 256, passes: 0, estimate: None }
    }
}

#[derive(Clone)]
struct Estimate {
    objective: Term,
    usage: Usage,
    rates: Rates,
    waits: usize,
}

impl RunwayTime {
    fn next_estimate(&mut self, task: &Task, best: &Schedule) -> Option<Estimate> {
        let (objective, plan) = (task.each_objective().last()?, Vec::from_iter(best.times(task)));
        let order = Vec::from_iter(plan.iter().map(|&(flight, _)| flight));
        let mut usage = Usage::new(task, &Groups::of(task, self.most_groups.into())?, &order);
        let rates = Rates::new(task, objective, &plan, &usage);
        self.passes += 1;
        let (mut random, [fewest, most]) = (Pcg64Mcg::seed_from_u64(self.passes), self.waits.map(f64::from));
        usage.in_all.iter_mut().for_each(|it| *it *= 1.0 + self.variation * random.random_range(-1.0..1.0));
        let waits = (fewest * (most / fewest.max(1.0)).powf(random.random())) as usize;
        Some(Estimate { objective, usage, rates, waits })
    }
}

impl Global for RunwayTime {
    fn score(&mut self, nodes: &mut Nodes) {
        if nodes.level() == 1 {
            self.estimate = nodes.standing().best().and_then(|best| self.next_estimate(nodes.task(), best));
        }
        self.estimate.iter().for_each(|estimate| estimate.score(nodes));
    }

    fn needs(&self) -> &[Property] {
        &[Property::OneRunway, Property::EarlierIsNoWorse, Property::CostsAddUp, Property::CostsGoByFlight]
    }

    fn prepare(&mut self) -> Result<()> {
        if !(0.0..=1.0).contains(&self.variation) {
            return Err(Error::new("this `variation` is out of range").with_remedy("use a share from 0 to 1"));
        }
        if self.waits[0] > self.waits[1] {
            return Err(Error::new("these `waits` are out of order").with_remedy("give the fewest first"));
        }
        Ok(())
    }
}

impl Estimate {
    /// Scores compare only within a round, so the flights that no node has reached are left out.
    fn score(&self, nodes: &mut Nodes) {
        let free_from = |node: &Node| node.takeoff() as f64 + self.usage.behind[node.last_flight()];
        let (task, Some(last_front)) = (nodes.task(), nodes.iter().map(|node| node.front()).max()) else { return };
        let now = (nodes.iter().map(|node| free_from(&node)).sum::<f64>() / nodes.len() as f64) as Seconds;
        let first = nodes.iter().flat_map(|node| waiting(node, last_front)).min().map_or(last_front, FlightIndex::get);
        let mut prices = vec![None; last_front - first];
        for flight in nodes.iter().flat_map(|node| waiting(node, last_front)) {
            prices[flight.get() - first]
                .get_or_insert_with(|| self.rates.price(task, flight, self.usage.in_all[flight], now, self.waits));
        }
        nodes.add_work((prices.iter().flatten().count() * self.waits / MOMENTS_PER_NODE) as u64);
        nodes.score_by(|node, score| {
            let of_flights: f64 = waiting(node, last_front).filter_map(|flight| prices[flight.get() - first]).sum();
            let to_come = of_flights - self.rates.worth_from(free_from(&node));
            score[self.objective.get()] = node.cost()[self.objective.get()].saturating_add(to_come as i64);
        });
    }
}

/// The flights before `end` that a node has left.
fn waiting(node: Node<'_>, end: usize) -> impl Iterator<Item = FlightIndex> {
    node.overtaken().chain((node.front()..end).map(FlightIndex::new))
}

register!(Global, "runway-time", RunwayTime);
