//! The variables of a schedule, and the rows that make it valid.

use std::ops::RangeInclusive;

use petgraph::graph::NodeIndex;

use super::program::{Program, Sum};
use crate::model::{Role, Seconds, Spot};
use crate::problem::{Case, Fact};
use crate::settings::{Error, Result};

/// Each pair of flights has rows for each way of its leader. So many take about a gigabyte.
const MOST_ROWS: usize = 2_000_000;

pub(super) fn is_way(spot: &Spot) -> bool {
    matches!(spot.role, Role::Entrance | Role::Runway)
}

pub(super) struct Movement {
    /// From the start of the case's span.
    pub time: Sum,
    pub window: RangeInclusive<Seconds>,
    /// Each with whether it is taken.
    ways: Vec<(NodeIndex, Sum)>,
    /// Its place among those that have left, if it has.
    gone_as: Option<usize>,
    pub shift: Sum,
}

/// By flight.
pub(super) struct Schedule(pub Vec<Movement>);

impl Schedule {
    pub fn of(case: &Case, program: &mut Program) -> Result<Self> {
        let (count, facts) = (case.flights.len(), case.facts());
        let ways: usize = (0..count).map(|flight| case.ways(flight).count()).sum();
        if count * ways > MOST_ROWS {
            return Err(Error::new(format!("the program for {count} flights would have about {} rows", count * ways))
                .with_remedy(format!("the most is {MOST_ROWS}: export a shorter period")));
        }
        let movement = |flight: usize| match facts.iter().position(|fact| fact.flight == flight) {
            Some(place) => Movement::gone(case, facts[place], place),
            None => Movement::waiting(case, flight, program),
        };
        let mut schedule = Self((0..count).map(movement).collect());
        let order = schedule.order(case, program);
        schedule.constrain(case, &order, program)?;
        Ok(schedule)
    }

    /// Separates each pair. Returns, for each flight and each with a lower index, whether that one goes before it.
    fn order(&mut self, case: &Case, program: &mut Program) -> Vec<Vec<Sum>> {
        let (mut order, mut ties) = (vec![Vec::new(); self.0.len()], Vec::new());
        for (first, second) in (0..self.0.len()).flat_map(|second| (0..second).map(move |first| (first, second))) {
            let [a, b] = [first, second].map(|flight| &self.0[flight]);
            let is_before = match (a.gone_as, b.gone_as) {
                (None, None) if a.window.end() < b.window.start() => 1.into(),
                (None, None) if b.window.end() < a.window.start() => 0.into(),
                (None, None) => program.whole(format!("y{}_{}", first + 1, second + 1), 0..=1),
                (a, b) => i64::from(a.unwrap_or(usize::MAX) < b.unwrap_or(usize::MAX)).into(),
            };
            for (leader, follower, holds) in
                [(first, second, is_before.clone()), (second, first, Sum::from(1) - &is_before)]
            {
                if self.0[follower].gone_as.is_none() && self.separate(case, leader, follower, &holds, program) {
                    ties.push((leader, follower, holds.clone()));
                }
                if case.operation(first) == case.operation(second) {
                    self.0[follower].shift = std::mem::take(&mut self.0[follower].shift) + holds;
                }
            }
            order[second].push(is_before);
        }
        // Flights in one second could each go before the next, in a circle. Ranks rule that out.
        if !ties.is_empty() && self.order_of_ties_matters(case) {
            let last = self.0.len() as i128 - 1;
            let ranks: Vec<Sum> = self.0.iter().map(|_| program.helper('r', Some(last), false)).collect();
            for (leader, follower, holds) in ties {
                program.not_negative_if(&[&holds], ranks[follower].clone() - &ranks[leader] - 1);
            }
        }
        order
    }

    /// Returns whether the two may go in the same second.
    fn separate(&self, case: &Case, leader: usize, follower: usize, holds: &Sum, program: &mut Program) -> bool {
        let (ahead, behind) = (&self.0[leader], &self.0[follower]);
        let gaps_after =
            |way: NodeIndex| behind.ways.iter().map(|it| case.gap((leader, way), (follower, it.0)).0).collect();
        let gaps: Vec<Vec<Seconds>> = ahead.ways.iter().map(|(way, _)| gaps_after(*way)).collect();
        let least: Vec<Seconds> =
            (0..behind.ways.len()).map(|way| gaps.iter().map(|own| own[way]).min().unwrap_or(0)).collect();
        let spare = |gaps: &[Seconds]| behind.time.clone() - &ahead.time - behind.by_way(gaps.iter().copied());
        program.not_negative_if(&[holds], spare(&least));
        for ((_, is_taken), own) in ahead.ways.iter().zip(&gaps).filter(|(_, own)| **own != least) {
            program.not_negative_if(&[holds, is_taken], spare(own));
        }
        least.contains(&0)
    }

    fn order_of_ties_matters(&self, case: &Case) -> bool {
        let uses =
            || self.0.iter().enumerate().flat_map(|(flight, own)| own.ways.iter().map(move |(way, _)| (flight, *way)));
        let is_free = |leader, follower| case.gap(leader, follower).0 == 0;
        !case.constraints.is_empty()
            || case.curves.iter().flatten().any(|curve| !curve.shift_cost().is_zero())
            || uses().any(|a| uses().any(|b| a.0 < b.0 && is_free(a, b) != is_free(b, a)))
    }

    fn constrain(&self, case: &Case, order: &[Vec<Sum>], program: &mut Program) -> Result<()> {
        for (named, stated) in case.rules.constraints.iter().zip(&case.constraints) {
            if !stated.tests.is_empty() {
                return Err(Error::new(format!(
                    "the constraint `{}` is a test, which a program cannot hold",
                    named.name
                ))
                .with_remedy("leave it out, or state it as limits on shifts and as pairs that keep their order"));
            }
            for flight in case.waiting() {
                let (number, shift) = (case.arrival_of[flight], &self.0[flight].shift);
                if let Some(allowed) = stated.shifts.get(number) {
                    program.not_negative(shift.clone() - *allowed.start());
                    program.not_negative(Sum::from(*allowed.end()) - shift);
                }
                for leader in stated.leaders.get(number).into_iter().flatten().map(|&leader| case.arrivals[leader]) {
                    program.zero(match leader.cmp(&flight) {
                        std::cmp::Ordering::Less => order[flight][leader].clone() - 1,
                        std::cmp::Ordering::Greater => order[leader][flight].clone(),
                        std::cmp::Ordering::Equal => 1.into(),
                    });
                }
            }
        }
        Ok(())
    }
}

impl Movement {
    fn gone(case: &Case, Fact { flight, time, way }: Fact, place: usize) -> Self {
        let (time, shift) = (time - case.span.start, Sum::from(-(case.turn_of[flight] as i64)));
        Self { time: time.into(), window: time..=time, ways: vec![(way, 1.into())], gone_as: Some(place), shift }
    }

    fn waiting(case: &Case, flight: usize, program: &mut Program) -> Self {
        let (number, zero) = (flight + 1, case.span.start);
        let ways: Vec<NodeIndex> = case.ways(flight).filter(|&way| case.admits(way, flight)).collect();
        let opens = |way: NodeIndex| case.opens(flight, way).max(case.now.unwrap_or(Seconds::MIN)) - zero;
        let first = ways.iter().map(|&way| opens(way)).min().unwrap_or(0);
        let last = case.deadline(flight).unwrap_or(Seconds::MAX).min(case.span.horizon) - zero;
        // Some solvers refuse bounds that cross, so a row says that an empty window cannot be kept.
        let window = first..=last.max(first);
        let time = program.whole(format!("t{number}"), window.clone());
        program.not_negative_if(&[], Sum::from(last) - &time);
        let mut choice = |way: NodeIndex| program.whole(format!("w{number}_{}", way.index() + 1), 0..=1);
        let ways: Vec<_> = ways.iter().map(|&way| (way, if ways.len() > 1 { choice(way) } else { 1.into() })).collect();
        let own = Self { time, window, ways, gone_as: None, shift: Sum::from(-(case.turn_of[flight] as i64)) };
        if own.ways.len() > 1 {
            program.zero(own.ways.iter().map(|(_, is_taken)| is_taken.clone()).sum::<Sum>() - 1);
            program.not_negative_if(&[], own.time.clone() - own.by_way(own.ways.iter().map(|(way, _)| opens(*way))));
        }
        own.avoid_closures(case, program);
        own
    }

    /// The one of these figures whose way is taken.
    fn by_way(&self, figures: impl Iterator<Item = Seconds> + Clone) -> Sum {
        let least = figures.clone().min().unwrap_or(0);
        let beyond = self.ways.iter().zip(figures).map(|((_, is_taken), own)| is_taken.clone() * (own - least).into());
        (beyond.sum::<Sum>() + least).tidy()
    }

    fn avoid_closures(&self, case: &Case, program: &mut Program) {
        for (way, is_taken) in &self.ways {
            let closures =
                case.closures_at(*way).iter().map(|(from, to)| (from - case.span.start, to - case.span.start));
            for (from, to) in closures.filter(|(from, to)| from <= self.window.end() && to > self.window.start()) {
                let is_after = program.helper('a', Some(1), true);
                program.not_negative_if(&[is_taken, &is_after], self.time.clone() - to);
                program.not_negative_if(&[is_taken, &(Sum::from(1) - &is_after)], Sum::from(from - 1) - &self.time);
            }
        }
    }
}
