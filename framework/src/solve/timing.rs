//! The best entrances and times for a given order: an exact search in which no other order is allowed.

use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::{departures, slices};
use crate::area::Outline;
use crate::blocks::{Blocks, Expansion, Mode, Neighbourhood, Nodes, Pruning};
use crate::check::{Entry, Listed, Timing, Verdict, evaluation, replay, verdict};
use crate::engine::Searcher;
use crate::ground::FlightIndex;
use crate::growing::TakeOffs;
use crate::limits::{Limits, Run};
use crate::model::in_range;
use crate::problem::{Case, Departure, Ingredients, Stop};
use crate::reordering::following;
use crate::settings::Named;
use crate::task::{Context, Tables, Task};
use crate::taxiing;
use crate::tuning::Tuning;

/// Whatever the limit on the search for the best timing, the checker gets so much work to find a valid one.
const LEAST_WORK: u64 = 2_000_000;
/// Of the beam that times the moves of a given order.
const TAXIING_WIDTH: NonZeroU32 = NonZeroU32::new(256).unwrap();
const NO_TIMED_MOVES: &str =
    "the checker found no timed moves for this plan, and cannot rule them out: give them in a JSON plan";

/// The checker's verdict, with the best timing in place of the first valid one.
pub(crate) fn check(case: &Arc<Case>, plan: &[Entry], limits: &Limits) -> Verdict {
    let (started, untimed) = (Instant::now(), check_untimed(case, plan, limits));
    if case.travel.is_none() || !untimed.faults.is_empty() || Entry::as_departures(case, plan).is_some() {
        return untimed;
    }
    if let Some(listed) = Entry::as_untimed_departures(case, plan) {
        let faults = replay::untimed_faults(case, &listed);
        if !faults.is_empty() {
            return Verdict::new(faults, listed, Timing::Given);
        }
    }
    let (order, run) = (verdict::sort_out(case, plan).0, Run::start(limits, started.elapsed()));
    let keeps_given_times = |timed: &[Departure]| {
        let mut pairs = order.iter().rev().zip(timed.iter().rev());
        pairs.all(|(listed, own)| listed.entry.takeoff.is_none_or(|time| time == own.takeoff))
    };
    let task = reaching(case, plan).and_then(|case| task_of(&case, &order, run.clone()));
    let timed = task.and_then(|task| taxiing::best_timed(&task.context, &untimed.departures, &run));
    match timed.filter(|timed| keeps_given_times(timed) && replay::faults(case, timed).is_empty()) {
        Some(departures) => {
            let loses = evaluation::values(case, &departures) > evaluation::values(case, &untimed.departures);
            let timing = if loses { run.stopped().map_or(Timing::Unproven, Timing::Stopped) } else { untimed.timing };
            Verdict::new(Vec::new(), departures, timing)
        }
        None => {
            Verdict { faults: vec![NO_TIMED_MOVES.into()], undecided: run.stopped().or(Some(Stop::Work)), ..untimed }
        }
    }
}

/// Moves without times get none here.
fn check_untimed(case: &Arc<Case>, plan: &[Entry], limits: &Limits) -> Verdict {
    let (started, (order, strays)) = (Instant::now(), verdict::sort_out(case, plan));
    let are_times_given = order.iter().all(|listed| listed.entry.takeoff.is_some());
    let is_whole = strays.is_empty() && order.len() == case.waiting().count();
    let has_choices = is_whole && !are_times_given && verdict::has_choices(case);
    // The checker tries single moves, of which a large layout has too many. It replays what the search finds.
    let is_large = || !case.layout.open && Outline::new(&case.layout).is_large(&Tuning::default());
    let is_searched = has_choices || (is_whole && Entry::as_departures(case, plan).is_none() && is_large());
    let (found, timing) = match is_searched.then(|| reaching(case, plan)) {
        Some(_) if limits.work == 0 => (None, Timing::Stopped(Stop::Work)),
        Some(Some(case)) => search(&case, &order, limits, has_choices),
        _ => (None, Timing::Unproven),
    };
    let timing = match (has_choices, are_times_given) {
        (true, _) => timing,
        (false, true) => Timing::Given,
        (false, false) => Timing::Best,
    };
    if let Some(departures) = found.filter(|departures| replay::untimed_faults(case, departures).is_empty()) {
        return Verdict::new(Vec::new(), departures, timing);
    }
    let run = Run::start(&limits.clone().with_work(limits.work.max(LEAST_WORK)), started.elapsed());
    let verdict = Verdict { timing, ..verdict::of(case, plan, &run) };
    // The checker's own timing knows nothing of caps, so another might keep them.
    let breaks_only_caps =
        || !verdict.faults.is_empty() && verdict.faults == replay::broken_caps(case, &verdict.departures);
    match timing {
        Timing::Stopped(stop) if breaks_only_caps() => {
            let fault = "the checker gave up on finding a timing of this order that keeps the caps".to_owned();
            Verdict { faults: vec![fault], undecided: Some(stop), ..verdict }
        }
        _ => verdict,
    }
}

/// The case with a horizon that leaves room for all flights behind the plan's own times. Costs are exact only up to there.
fn reaching(case: &Arc<Case>, plan: &[Entry]) -> Option<Arc<Case>> {
    let Some(last) = plan.iter().filter_map(|entry| entry.takeoff).max() else { return Some(case.clone()) };
    let same = Ingredients { past: case.past.clone(), ..Ingredients::like(case, case.flights.clone()) };
    Ingredients { held_until: Some(in_range(last).ok()?), ..same }.into_case().ok().map(Arc::new)
}

/// Without `has_choices`, any valid timing is the best.
fn search(
    case: &Arc<Case>,
    order: &[Listed<'_>],
    limits: &Limits,
    has_choices: bool,
) -> (Option<Vec<Departure>>, Timing) {
    let Some(task) = task_of(case, order, Run::start(limits, Duration::ZERO)) else { return (None, Timing::Unproven) };
    let (context, name) = (&*task.context, "best timing");
    let blocks = Blocks::new(Named { name, block: Arc::new(Exact) });
    let blocks = Blocks { pruning: vec![Named { name, block: Box::new(Exact) }], ..blocks };
    let mut search = Searcher::new(Arc::new(blocks)).start(task.clone(), None);
    search.standing_mut().offer(following::follow_quickly(context, context.roster.ordering.fixed.clone()));
    if has_choices || search.standing().valid().is_none() {
        slices::advance_to_the_end(&mut *search, context);
    }
    let unsettled = context.run.stopped().map_or(Timing::Unproven, Timing::Stopped);
    let timing = if search.standing().is_settled() { Timing::Best } else { unsettled };
    (search.standing().valid().and_then(|best| departures::of(context, best)), timing)
}

/// A better timing of these departures' order, if one is found within `work`. It keeps every rule.
pub(super) fn improved(case: &Arc<Case>, departures: &[Departure], work: u64) -> Option<Vec<Departure>> {
    let plan: Vec<Entry> = departures.iter().map(|departure| Entry::new(&departure.id)).collect();
    let limits = Limits::none().with_work(work).on_one_thread();
    let (found, _) = search(case, &verdict::sort_out(case, &plan).0, &limits, true);
    found.filter(|found| evaluation::values(case, found) < evaluation::values(case, departures))
}

/// With the order, and whatever entrances and times the plan gives.
fn task_of(case: &Arc<Case>, order: &[Listed<'_>], run: Arc<Run>) -> Option<Task> {
    let mut entries = vec![None; case.flights.len()];
    order.iter().for_each(|listed| entries[listed.flight] = Some(listed.entry));
    let may_use = |flight: usize, way| entries[flight].is_none_or(|entry| entry.allows(&case.layout, way));
    // The checker names a way that does not exist, or does not admit the flight.
    let has_way = |flight: usize| case.ways(flight).any(|way| case.is_choice(flight, way) && may_use(flight, way));
    order.iter().all(|listed| has_way(listed.flight)).then_some(())?;
    let Tables { ground, mut roster, .. } = Tables::of_whole(case, &may_use).ok()?;
    let mut index_of = vec![FlightIndex::default(); case.flights.len()];
    roster.indexes().for_each(|index| index_of[roster.flights[index].source as usize] = index);
    for Listed { flight, entry } in order {
        roster.ordering.fixed.push(index_of[*flight]);
        if let Some(time) = entry.takeoff.map(|time| ground.limit(time)) {
            let own = &mut roster.flights[index_of[*flight]];
            (own.opens, own.closes) = (own.opens.max(time), own.closes.min(time));
        }
    }
    Some(Task::new(Context::new(
        Tables::new(ground, roster),
        None,
        run,
        Tuning { taxiing_width: TAXIING_WIDTH, ..Tuning::default() },
    )))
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
