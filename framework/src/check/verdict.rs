//! Judges a plan: fills in what it leaves open, as strictly as can be done, and replays it.

use rustc_hash::FxHashSet;

use super::derive::{self, Demands, Deriver, Failure, Listed};
use super::plan::Entry;
use super::replay::{self, Replay};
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

pub(crate) fn of(case: &Case, plan: &[Entry]) -> Verdict {
    if let Some(departures) = Entry::as_departures(case, plan) {
        let (faults, mut unlisted) = (replay::faults(case, &departures), case.departed());
        let listed: FxHashSet<&str> = plan.iter().map(|entry| entry.id.as_str()).collect();
        unlisted.retain(|left| !listed.contains(left.id.as_str()));
        return Verdict { faults, departures: unlisted.into_iter().chain(departures).collect(), timing: Timing::Given };
    }
    let (order, strays) = sort_out(case, plan);
    let mut faults = Vec::new();
    let (found, follows_moves) = fill_in(case, &order, &mut faults);
    let strays: Vec<Departure> = strays.iter().map(|entry| entry.as_it_stands(case)).collect();
    faults.extend(Replay::new(case, follows_moves).run(found.iter().chain(&strays)));
    Verdict { faults, departures: case.departed().into_iter().chain(found).collect(), timing: Timing::Given }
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

/// Departures that keep every rule if there are such, or else as many sorts of rule as can be kept together. Also
/// returns whether they have moves.
fn fill_in(case: &Case, order: &[Listed<'_>], faults: &mut Vec<String>) -> (Vec<Departure>, bool) {
    let follows_moves = !case.layout.open && order.len() == case.waiting().count();
    let search = |follows_moves, keeps_times| Deriver::new(case, order, Demands { follows_moves, keeps_times }).run();
    let strict = match search(follows_moves, true) {
        Ok(found) => return (found, follows_moves),
        Err(failure) => failure,
    };
    match search(follows_moves, false) {
        Ok(found) => {
            faults.extend(strict.gave_up.then(|| UNDECIDED.to_owned()));
            return (found, follows_moves);
        }
        Err(Failure { gave_up: true, .. }) => faults.push(UNDECIDED.to_owned()),
        Err(Failure { furthest, .. }) => {
            let (id, number) = (&order[furthest].entry.id, furthest + 1);
            faults.push(format!("the layout cannot produce this order: `{id}` has no way out as number {number}"));
        }
    }
    (search(false, true).or_else(|_| search(false, false)).unwrap_or_default(), false)
}
