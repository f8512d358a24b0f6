//! Judges a plan: fills in what it leaves open, as strictly as can be done, and replays it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::derive::{self, Demands, Deriver, Failure, Listed};
use super::plan::Entry;
use super::replay::{self, Replay};
use crate::limits::Run;
use crate::problem::{Case, Departure, Stop};

const UNDECIDED: &str = "the checker gave up on finding moves and entrances for this order: give them in a JSON plan";

/// What the checker found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// Every broken rule, in words. The plan is valid if there is none.
    pub faults: Vec<String>,
    /// The plan with what it left open filled in.
    pub departures: Vec<Departure>,
    /// Where the times of a valid plan come from.
    pub timing: Timing,
    /// The limit that ended the check before it could tell whether the plan is valid. The one fault then says just that.
    pub undecided: Option<Stop>,
}

/// Where a checked plan's times come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timing {
    /// The plan has them all.
    Given,
    /// They are the best that its order allows.
    Best,
    /// They are the best that was found before this limit.
    Stopped(Stop),
    /// They are valid, but the plan reaches too far for a better timing to be sought.
    Unproven,
}

/// Whether an order can have a better timing than the first that is valid.
pub(crate) fn has_choices(case: &Case) -> bool {
    case.has_targets || derive::has_merges(case) || derive::ways_matter(case)
}

impl Verdict {
    pub(crate) fn new(faults: Vec<String>, departures: Vec<Departure>, timing: Timing) -> Self {
        Self { faults, departures, timing, undecided: None }
    }
}

pub(crate) fn of(case: &Case, plan: &[Entry], run: &Arc<Run>) -> Verdict {
    if let Some(departures) = Entry::as_departures(case, plan) {
        let (faults, mut unlisted) = (replay::faults(case, &departures), case.departed());
        let listed: FxHashSet<&str> = plan.iter().map(|entry| entry.id.as_str()).collect();
        unlisted.retain(|left| !listed.contains(left.id.as_str()));
        return Verdict::new(faults, unlisted.into_iter().chain(departures).collect(), Timing::Given);
    }
    let (order, strays) = sort_out(case, plan);
    let (found, follows_moves, obstacle) = fill_in(case, &order, run);
    let mut faults = Vec::new();
    let strays: Vec<Departure> = strays.iter().map(|entry| entry.as_it_stands(case)).collect();
    if found.len() == order.len() {
        faults = Replay::new(case, follows_moves).run(&[&found[..], &strays].concat());
    }
    let undecided = run.stopped().filter(|_| faults.is_empty() && matches!(obstacle, Some(Obstacle::GaveUp)));
    match obstacle {
        Some(Obstacle::NoWayOut(place)) => faults.insert(
            0,
            format!(
                "the layout cannot produce this order: `{}` has no way out as number {}",
                order[place].entry.id,
                place + 1
            ),
        ),
        Some(Obstacle::NoMovesInTime) if faults.is_empty() => faults.push("no moves produce this order in time".into()),
        Some(Obstacle::GaveUp) if faults.is_empty() => faults.push(UNDECIDED.into()),
        _ => {}
    }
    Verdict { undecided, ..Verdict::new(faults, case.departed().into_iter().chain(found).collect(), Timing::Given) }
}

/// The waiting flights in the plan's order, and the lines that are unknown, repeated or at odds with the past.
pub(crate) fn sort_out<'a>(case: &Case, plan: &'a [Entry]) -> (Vec<Listed<'a>>, Vec<&'a Entry>) {
    let mut is_listed = vec![false; case.flights.len()];
    let (mut order, mut strays) = (Vec::new(), Vec::new());
    for entry in Entry::in_order(plan) {
        let flight =
            case.by_id.get(&entry.id).copied().filter(|&flight| !std::mem::replace(&mut is_listed[flight], true));
        match flight.map(|flight| (flight, case.flights[flight].departed())) {
            Some((flight, None)) => order.push(Listed { flight, entry }),
            Some((_, Some(left))) if entry.takeoff.is_none_or(|time| time == left) => {}
            _ => strays.push(entry),
        }
    }
    (order, strays)
}

/// Why a plan was not filled in with moves.
enum Obstacle {
    /// For the flight at this place.
    NoWayOut(usize),
    NoMovesInTime,
    GaveUp,
}

/// Departures that keep every rule if there are such, or else as many sorts of rule as can be kept together. Also
/// returns whether they have moves. Whatever they break, the plan is sure to break, or another rule instead.
fn fill_in(case: &Case, order: &[Listed<'_>], run: &Arc<Run>) -> (Vec<Departure>, bool, Option<Obstacle>) {
    let follows_moves = !case.layout.open && order.len() == case.waiting().count();
    let search =
        |follows_moves, keeps_times| Deriver::new(case, order, Demands { follows_moves, keeps_times }).run(run);
    let obstacle = match search(follows_moves, true) {
        Ok(found) => return (found, follows_moves, None),
        Err(Failure { gave_up: true, .. }) => Obstacle::GaveUp,
        Err(_) => match search(follows_moves, false) {
            Ok(found) => return (found, follows_moves, None),
            Err(Failure { gave_up: true, .. }) => Obstacle::NoMovesInTime,
            Err(Failure { furthest, .. }) => Obstacle::NoWayOut(furthest),
        },
    };
    match search(false, true) {
        Ok(found) => (found, false, Some(obstacle)),
        // Its first times may break a window that other times keep.
        Err(Failure { gave_up: true, .. }) if matches!(obstacle, Obstacle::GaveUp) => {
            (Vec::new(), false, Some(obstacle))
        }
        Err(_) => (search(false, false).unwrap_or_default(), false, Some(obstacle)),
    }
}
