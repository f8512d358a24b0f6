//! What may be known of the flights at a moment, as a problem of its own.

use std::collections::BTreeSet;

use super::forecasts::{Forecasts, is_there};
use super::policy::{Forecast, Policy, Situation};
use super::settings::span;
use crate::check::evaluation;
use crate::check::world::World;
use crate::model::{FURTHEST, Flight, Seconds};
use crate::problem::{Case, Ingredients, Past};

/// A policy is shown the errors of so many of the last flights.
const ERRORS_KEPT: usize = 50;

/// What becomes of a flight that is expected by now, but is not there.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Overdue {
    /// The policy decides.
    IsKept,
    IsLeftOut,
    /// And so is every flight that is still to come.
    GoesWithAllToCome,
}

/// The known flights that have not left, in the order of their rows, each with when it is thought to be ready.
pub(super) type Outlook = Vec<(usize, Seconds)>;

pub(super) struct Knowledge {
    forecasts: Forecasts,
    /// When each is first heard of, the last first.
    unheard: Vec<(Seconds, usize)>,
    /// Those that were heard of, and are not yet forgotten.
    known: BTreeSet<usize>,
    past: Past,
    /// Of the flights that have come, in order.
    errors: Vec<Seconds>,
}

impl Knowledge {
    pub fn new(truth: &Case, forecasts: Forecasts, horizon: u64) -> Self {
        let heard = |(index, flight): (usize, &Flight)| match is_there(truth, index) {
            true => (Seconds::MIN, index),
            false => (flight.ready().min(flight.ready() - forecasts.first_error(index) - span(horizon)), index),
        };
        let mut unheard: Vec<_> = truth.flights.iter().enumerate().map(heard).collect();
        unheard.sort_by(|a, b| b.cmp(a));
        Self { forecasts, unheard, known: BTreeSet::new(), past: Past::default(), errors: Vec::new() }
    }

    /// Until then, no flight is there or expected.
    pub fn first_moment(&self, truth: &Case) -> Seconds {
        let first = truth.waiting().map(|it| truth.flights[it].ready() - self.forecasts.first_error(it).max(0)).min();
        first.max(truth.now).unwrap_or(0)
    }

    pub fn next_news(&self) -> Option<Seconds> {
        self.unheard.last().map(|(time, _)| *time)
    }

    pub fn hear(&mut self, now: Seconds) {
        while let Some((_, flight)) = self.unheard.pop_if(|(time, _)| *time <= now) {
            self.known.insert(flight);
        }
    }

    /// The flight has just come.
    pub fn learn_from(&mut self, truth: &Case, flight: usize) {
        self.errors.extend((!is_there(truth, flight)).then(|| self.forecasts.first_error(flight)));
    }

    /// The known flights that have not left, by row.
    pub fn waiting(&self, world: &World<'_>) -> impl Iterator<Item = usize> {
        self.known.iter().copied().filter(|&flight| !world.is_gone(flight))
    }

    /// When it came, or else when it is thought to.
    pub fn expected(&self, world: &World<'_>, flight: usize, now: Seconds) -> Seconds {
        let ready = world.ready(flight);
        if ready <= now { ready } else { ready - self.forecasts.error(flight, ready - now) }
    }

    /// Whether a flight is expected by now, but is not there.
    pub fn is_overdue(&self, world: &World<'_>, flight: usize, now: Seconds) -> bool {
        self.expected(world, flight, now) <= now && now < world.ready(flight)
    }

    pub fn outlook(&mut self, world: &World<'_>, policy: &dyn Policy, now: Seconds, overdue: Overdue) -> Outlook {
        self.hear(now);
        let late = self.waiting(world).filter(|&flight| self.is_overdue(world, flight, now));
        let seen = self.errors[self.errors.len().saturating_sub(ERRORS_KEPT)..].iter().copied();
        let errors: Vec<Seconds> = seen.chain(late.map(|flight| now + 1 - self.expected(world, flight, now))).collect();
        let ready = |flight: usize| {
            let (expected, own) = (self.expected(world, flight, now), &world.case.flights[flight]);
            match overdue {
                _ if world.ready(flight) <= now || is_there(world.case, flight) => Some(expected),
                _ if world.is_held_until_further_notice(flight) => None,
                Overdue::GoesWithAllToCome => None,
                Overdue::IsLeftOut if expected <= now => None,
                _ => {
                    let ready =
                        policy.ready(&Forecast { expected, flight: own }, &Situation { now, errors: &errors })?;
                    // A flight that was due at once could be so again, after each step that it has missed.
                    Some(ready.clamp(if overdue == Overdue::IsKept { now } else { now + 1 }, FURTHEST.max(now + 1)))
                }
            }
        };
        self.waiting(world).filter_map(|flight| Some((flight, ready(flight)?))).collect()
    }

    pub fn problem_of(&self, world: &World<'_>, outlook: &Outlook, now: Seconds) -> Ingredients {
        self.problem(world, now, |flight| {
            let found = outlook.binary_search_by_key(&flight, |(own, _)| *own).ok()?;
            Some(world.flight(flight).with_ready(outlook[found].1))
        })
    }

    /// With the waiting flights that `as_known` gives, and those that have left as far as they still matter.
    pub fn problem(&self, world: &World<'_>, now: Seconds, as_known: impl Fn(usize) -> Option<Flight>) -> Ingredients {
        let flight =
            |&flight: &usize| if world.is_gone(flight) { Some(world.flight(flight)) } else { as_known(flight) };
        let past = Past { last_move: world.last_move, ..self.past.clone() };
        Ingredients {
            now: Some(now),
            past,
            ..Ingredients::like(world.case, self.known.iter().filter_map(flight).collect())
        }
    }

    /// Forgets the first flights of a problem, if they hold up nobody and nobody that arrived before them is left.
    /// So the problems stay small however long the day, and no other flight's shift changes.
    pub fn forget(&mut self, truth: &Case, known: &Case, now: Seconds) {
        // A group's value goes by all its flights, and no one figure can stand for them.
        if known.groups.iter().any(Option::is_some) {
            return;
        }
        let facts = known.facts();
        let (mut count, mut last_arrival) = (0, 0);
        for (place, fact) in facts.iter().enumerate().take_while(|(_, fact)| fact.time + truth.longest_gap < now) {
            last_arrival = last_arrival.max(known.arrival_of[fact.flight]);
            count = if last_arrival == place { place + 1 } else { count };
        }
        let flights = facts[..count].iter().map(|fact| &known.flights[fact.flight]);
        self.past.first_opening = flights.clone().map(Flight::opens).chain(known.past.first_opening).min();
        self.past.values = evaluation::terms(known, &known.departed()[..count]).concat();
        flights.for_each(|flight| _ = self.known.remove(&truth.by_id[flight.id()]));
    }
}
