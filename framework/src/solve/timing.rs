//! The best entrances and times for a given order: an exact search in which no other order is allowed.

use std::sync::Arc;
use std::time::Duration;

use super::{departures, run};
use crate::blocks::{Blocks, Expansion, Mode, Neighbourhood, Nodes, Pruning};
use crate::check::{Entry, Listed, Timing, Verdict, evaluation, replay, verdict};
use crate::engine::Searcher;
use crate::ground::FlightIndex;
use crate::growing::TakeOffs;
use crate::limits::{Budget, Limits};
use crate::model::in_range;
use crate::problem::{Case, Departure, Ingredients, Stop};
use crate::reordering::following;
use crate::task::Task;

/// The checker's verdict, with the best timing in place of the first valid one.
pub(crate) fn check(case: &Arc<Case>, plan: &[Entry], limits: &Limits) -> Verdict {
    let (order, strays) = verdict::sort_out(case, plan);
    if order.iter().all(|listed| listed.entry.takeoff.is_some()) {
        return verdict::of(case, plan);
    }
    if !strays.is_empty() || order.len() != case.waiting().count() || !verdict::has_choices(case) {
        return Verdict { timing: Timing::Best, ..verdict::of(case, plan) };
    }
    let (found, timing) = match reaching(case, plan) {
        _ if limits.work == 0 => (None, Timing::Stopped(Stop::Work)),
        Some(case) => search(&case, &order, limits),
        None => (None, Timing::Unproven),
    };
    let found = found.filter(|departures| replay::faults(case, departures).is_empty());
    if let (Some(departures), Timing::Best) = (&found, timing) {
        return Verdict { faults: Vec::new(), departures: departures.clone(), timing };
    }
    let first = verdict::of(case, plan);
    let is_better = |found: &Vec<Departure>| {
        !first.faults.is_empty() || evaluation::values(case, found) < evaluation::values(case, &first.departures)
    };
    match found.filter(is_better) {
        Some(departures) => Verdict { faults: Vec::new(), departures, timing },
        None => Verdict { timing, ..first },
    }
}

/// The case with a horizon that leaves room for all flights behind the plan's own times. Costs are exact only up to there.
fn reaching(case: &Arc<Case>, plan: &[Entry]) -> Option<Arc<Case>> {
    let Some(last) = plan.iter().filter_map(|entry| entry.takeoff).max() else { return Some(case.clone()) };
    let same = Ingredients { past: case.past.clone(), ..Ingredients::like(case, case.flights.clone()) };
    Ingredients { held_until: Some(in_range(last).ok()?), ..same }.into_case().ok().map(Arc::new)
}

fn search(case: &Arc<Case>, order: &[Listed<'_>], limits: &Limits) -> (Option<Vec<Departure>>, Timing) {
    let budget = Budget::start(limits, Duration::ZERO);
    let Some(task) = task_of(case, order, budget.clone()) else { return (None, Timing::Unproven) };
    let blocks = Blocks { pruning: vec![Box::new(Exact)], ..Blocks::new(Arc::new(Exact)) };
    let mut search = Searcher::new(Vec::new(), Arc::new(blocks)).start(task.clone(), None);
    search
        .standing_mut()
        .offer(budget.with_grace(|| following::follow(&task.tables, task.tables.roster.ordering.fixed.clone())));
    let (standing, _) = run::advance_to_the_end(&mut *search, &budget, limits, 0);
    let timing =
        if standing.is_settled() { Timing::Best } else { budget.stopped().map_or(Timing::Unproven, Timing::Stopped) };
    (standing.valid().and_then(|best| departures::of(&task.tables, best)), timing)
}

/// A better timing of these departures' order, if one is found within `work`. It keeps every rule.
pub(super) fn improved(case: &Arc<Case>, departures: &[Departure], work: u64) -> Option<Vec<Departure>> {
    let plan: Vec<Entry> = departures.iter().map(|departure| Entry::new(&departure.id)).collect();
    let limits = Limits::none().with_work(work).on_one_thread();
    let (found, _) = search(case, &verdict::sort_out(case, &plan).0, &limits);
    found.filter(|found| evaluation::values(case, found) < evaluation::values(case, departures))
}

/// With the order, and whatever entrances and times the plan gives.
fn task_of(case: &Arc<Case>, order: &[Listed<'_>], budget: Arc<Budget>) -> Option<Task> {
    let mut entries = vec![None; case.flights.len()];
    order.iter().for_each(|listed| entries[listed.flight] = Some(listed.entry));
    let may_use = |flight: usize, way| entries[flight].is_none_or(|entry| entry.allows(&case.layout, way));
    // The checker names a way that does not exist, or does not admit the flight.
    let has_way = |flight: usize| case.ways(flight).any(|way| case.admits(way, flight) && may_use(flight, way));
    order.iter().all(|listed| has_way(listed.flight)).then_some(())?;
    let task = Task::with_ways(case, budget, &may_use).ok()?;
    let (ground, mut roster) = (&task.tables.ground, task.tables.roster.clone());
    let mut index_of = vec![FlightIndex::default(); case.flights.len()];
    roster.indexes().for_each(|index| index_of[roster.flights[index].source as usize] = index);
    for Listed { flight, entry } in order {
        roster.ordering.fixed.push(index_of[*flight]);
        if let Some(time) = entry.takeoff.map(|time| ground.limit(time)) {
            let own = &mut roster.flights[index_of[*flight]];
            (own.opens, own.closes) = (own.opens.max(time), own.closes.min(time));
        }
    }
    Some(task.with_roster(roster))
}

/// Makes every take-off, and drops only what is sure to be needless.
#[derive(Clone)]
struct Exact;

impl Neighbourhood for Exact {
    fn mode(&self) -> Mode {
        Mode::Growing
    }

    fn expand(&self, parents: &mut Expansion<'_>) {
        parents.add_take_offs(TakeOffs { shortcuts: true, ..TakeOffs::default() });
    }
}

impl Pruning for Exact {
    fn prune(&mut self, nodes: &mut Nodes<'_>) {
        nodes.drop_hopeless();
        nodes.drop_dominated();
    }
}
