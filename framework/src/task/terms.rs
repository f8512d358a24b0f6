//! From the objectives as they are stated to the terms that the search counts.

use std::borrow::Cow;

use super::scoring::{Role, Scoring};
use super::value::{FIRST_OBJECTIVE, Value};
use crate::costs::{Combine, Curve};
use crate::problem::{Case, Groups};

pub(super) struct Terms<'a> {
    pub scoring: Scoring,
    /// By term, then by flight. A blend's summed terms become one.
    pub curves: Vec<Cow<'a, [Curve]>>,
    /// What the flights cost that the case no longer lists.
    pub past: Value,
}

impl<'a> Terms<'a> {
    pub fn of(case: &'a Case) -> Self {
        let items = || case.objectives.items();
        let combine_of = |terms: &[crate::costs::Term]| match terms {
            [only] if only.objective.grouping().is_none() => only.objective.combine(),
            _ => Combine::Sum,
        };
        let mut scoring = Scoring::new(case.objectives.list.iter().map(|ranked| combine_of(&ranked.terms)));
        for cap in &case.objectives.caps {
            scoring.push(combine_of(&cap.capped.terms), Role::Cap { most: cap.most });
        }
        let mut terms = Self { scoring, curves: items().map(|_| Cow::default()).collect(), past: Value::new() };
        let (mut stated, mut homes) = (case.curves.iter().zip(&case.groups), Vec::new());
        for (item, ranked) in items().enumerate() {
            for (term, (curves, groups)) in ranked.terms.iter().zip(&mut stated) {
                let is_peak = groups.is_some() || term.objective.combine() != terms.scoring.combines()[item];
                let home = match is_peak {
                    true => terms.push(Combine::Greatest, Role::Peak { blend: FIRST_OBJECTIVE + item }),
                    false => item,
                };
                match groups {
                    Some(groups) => terms.add_groups(home, term.factor, curves, groups),
                    None => terms.add(home, term.factor, curves),
                }
                homes.push((home, term.factor));
            }
        }
        for curves in &mut terms.curves.iter_mut().filter(|curves| curves.len() < case.flights.len()) {
            curves.to_mut().resize(case.flights.len(), Curve::zero());
        }
        terms.past = terms.scoring.zero();
        for ((home, factor), value) in homes.into_iter().zip(&case.past.values) {
            terms.scoring.add(&mut terms.past, home, factor * value);
        }
        terms
    }

    /// Returns the new term.
    fn push(&mut self, combine: Combine, role: Role) -> usize {
        self.scoring.push(combine, role);
        self.curves.push(Cow::default());
        self.curves.len() - 1
    }

    fn add(&mut self, term: usize, factor: i64, curves: &'a [Curve]) {
        if self.curves[term].is_empty() && factor == 1 {
            self.curves[term] = curves.into();
        } else {
            self.add_some(term, factor, curves, 0..curves.len());
        }
    }

    fn add_some(&mut self, term: usize, factor: i64, curves: &[Curve], flights: impl IntoIterator<Item = usize>) {
        let own = self.curves[term].to_mut();
        own.resize(curves.len(), Curve::zero());
        flights.into_iter().for_each(|it| own[it] = std::mem::take(&mut own[it]).plus(factor, &curves[it]));
    }

    fn add_groups(&mut self, peak: usize, factor: i64, curves: &[Curve], groups: &Groups) {
        let role = |size| Role::Group { peak: FIRST_OBJECTIVE + peak, factor, size };
        let (several, alone): (Vec<_>, Vec<_>) = groups.0.iter().partition(|group| group.flights.len() > 1);
        self.add_some(peak, factor, curves, alone.iter().map(|group| group.flights[0]));
        for group in &several {
            let term = self.push(Combine::Sum, role(group.size));
            self.add_some(term, 1, curves, group.flights.iter().copied());
        }
        // All flights together never cost more than the dearest group, and bounds know far more of their sum.
        if !several.is_empty() && groups.0.len() > 1 {
            let all = self.push(Combine::Sum, role(groups.0.iter().map(|group| group.size).sum()));
            self.add_some(all, 1, curves, groups.0.iter().flat_map(|group| group.flights.iter().copied()));
        }
    }
}
