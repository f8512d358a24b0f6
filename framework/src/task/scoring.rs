//! How the costs of single flights make a value, and when one value is sure to stay ahead of another.

use num_integer::div_ceil;
use smallvec::SmallVec;

use super::value::{FIRST_OBJECTIVE, OVERDUE, Value};
use crate::costs::Combine;

/// What an entry beyond the objectives is for. It comes after the entry that it counts towards.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// Whatever it is beyond `most` counts as overdue.
    Cap { most: i64 },
    /// A greatest-counts term of a blend, whose entry includes it.
    Peak { blend: usize },
    /// The sum of a group. The peak is at least `factor` times this over `size`, rounded up.
    Group { peak: usize, factor: i64, size: i64 },
}

/// Its terms are the objectives, and then those with a role.
#[derive(Clone)]
pub(crate) struct Scoring {
    /// For each entry of a value.
    combines: Vec<Combine>,
    /// For its last entries.
    roles: Vec<Role>,
    /// Each peak's blend and entry.
    peaks: Vec<(usize, usize)>,
}

impl Scoring {
    pub fn new(objectives: impl IntoIterator<Item = Combine>) -> Self {
        Self { combines: [Combine::Sum].into_iter().chain(objectives).collect(), roles: Vec::new(), peaks: Vec::new() }
    }

    pub fn push(&mut self, combine: Combine, role: Role) {
        if let Role::Peak { blend } = role {
            self.peaks.push((blend, self.width()));
        }
        self.combines.push(combine);
        self.roles.push(role);
    }

    /// With these terms as the objectives, under these of its caps. Also returns the old number of each term.
    pub fn keeping(&self, objectives: &[usize], caps: &[usize]) -> (Self, Vec<usize>) {
        let mut kept = Self::new(objectives.iter().map(|&term| self.combines()[term]));
        let mut terms = objectives.to_vec();
        for (entry, role) in self.entries_with_roles() {
            let moved =
                |old: usize| terms.iter().position(|it| FIRST_OBJECTIVE + it == old).map(|new| FIRST_OBJECTIVE + new);
            let role = match role {
                Role::Cap { .. } => caps.contains(&(entry - FIRST_OBJECTIVE)).then_some(role),
                Role::Peak { blend } => moved(blend).map(|blend| Role::Peak { blend }),
                Role::Group { peak, factor, size } => moved(peak).map(|peak| Role::Group { peak, factor, size }),
            };
            if let Some(role) = role {
                kept.push(self.combines[entry], role);
                terms.push(entry - FIRST_OBJECTIVE);
            }
        }
        (kept, terms)
    }

    /// The length of a node's value.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.combines.len()
    }

    /// How much of that is ranked.
    #[inline(always)]
    pub fn ranked(&self) -> usize {
        self.combines.len() - self.roles.len()
    }

    /// For each term.
    #[inline(always)]
    pub fn combines(&self) -> &[Combine] {
        &self.combines[FIRST_OBJECTIVE..]
    }

    #[inline(always)]
    pub fn has_roles(&self) -> bool {
        !self.roles.is_empty()
    }

    #[inline(always)]
    pub fn role(&self, entry: usize) -> Option<Role> {
        self.roles.get(entry.wrapping_sub(self.ranked())).copied()
    }

    fn entries_with_roles(&self) -> impl DoubleEndedIterator<Item = (usize, Role)> {
        self.roles.iter().enumerate().map(|(index, role)| (self.ranked() + index, *role))
    }

    /// Each cap's term and value.
    pub fn caps(&self) -> impl Iterator<Item = (usize, i64)> {
        self.entries_with_roles().filter_map(|(entry, role)| match role {
            Role::Cap { most } => Some((entry - FIRST_OBJECTIVE, most)),
            _ => None,
        })
    }

    pub fn has_groups(&self) -> bool {
        self.roles.iter().any(|role| matches!(role, Role::Group { .. }))
    }

    /// What the caps make up of the overdue.
    pub fn excess(&self, value: &[i64]) -> i64 {
        self.caps().map(|(term, most)| (value[FIRST_OBJECTIVE + term] - most).max(0)).sum()
    }

    pub fn zero(&self) -> Value {
        Value::from_elem(0, self.width())
    }

    /// What the peaks make up of an entry.
    #[inline]
    pub fn peaks_in(&self, value: &[i64], entry: usize) -> i64 {
        self.peaks.iter().filter(|(blend, _)| *blend == entry).map(|&(_, peak)| value[peak]).sum()
    }

    /// Adds one flight's cost under a term.
    #[inline]
    pub fn add(&self, value: &mut [i64], term: usize, cost: i64) {
        let entry = FIRST_OBJECTIVE + term;
        let combined = self.combines[entry].of(value[entry], cost);
        match self.role(entry) {
            Some(_) if combined > value[entry] => self.raise_with_role(value, entry, combined),
            _ => value[entry] = combined,
        }
    }

    fn raise_with_role(&self, value: &mut [i64], entry: usize, new: i64) {
        let old = std::mem::replace(&mut value[entry], new);
        match self.role(entry) {
            None => {}
            Some(Role::Cap { most }) => value[OVERDUE] += (new - most).max(0) - (old - most).max(0),
            Some(Role::Peak { blend }) => self.raise_with_role(value, blend, value[blend] + new - old),
            Some(Role::Group { peak, factor, size }) => {
                self.raise_with_role(value, peak, value[peak].max(factor * div_ceil(new, size)));
            }
        }
    }

    /// The value of two sets of flights together.
    #[inline(always)]
    pub fn join(&self, a: &[i64], b: &[i64]) -> Value {
        if self.has_roles() {
            return self.join_with_roles(a, b);
        }
        let mut both = Value::new();
        self.combines.iter().zip(a).zip(b).for_each(|((combine, &a), &b)| both.push(combine.of(a, b)));
        both
    }

    #[inline(never)]
    fn join_with_roles(&self, a: &[i64], b: &[i64]) -> Value {
        let mut both = Value::from_slice(&a[..self.width()]);
        both[OVERDUE] += b[OVERDUE] - self.excess(b);
        for entry in FIRST_OBJECTIVE..self.width() {
            self.add(&mut both, entry - FIRST_OBJECTIVE, b[entry] - self.peaks_in(b, entry));
        }
        both
    }

    /// Whether every way to finish is at least as cheap after `a` as after `b`, given times that are no later.
    ///
    /// A sum's lead is kept, so it settles the matter. A later flight may erase the lead in a greatest-counts objective.
    #[inline]
    pub fn is_no_dearer(&self, a: &[i64], b: &[i64]) -> bool {
        if self.has_roles() {
            return self.is_no_dearer_with_roles(a, b);
        }
        is_no_dearer(&self.combines, a, b)
    }

    /// A lead in a peak may be erased too, and any group may become the dearest. No lead makes up for less room under a cap.
    #[inline(never)]
    fn is_no_dearer_with_roles(&self, a: &[i64], b: &[i64]) -> bool {
        let mut at_worst = SmallVec::<[i64; 16]>::from_slice(a);
        for (entry, role) in self.entries_with_roles().rev() {
            match role {
                Role::Group { peak, factor, size } if a[entry] > b[entry] => {
                    at_worst[peak] = at_worst[peak].max(b[peak] + factor * div_ceil(a[entry] - b[entry], size));
                }
                Role::Peak { blend } => at_worst[blend] += at_worst[entry].max(b[entry]) - a[entry],
                Role::Cap { .. } if at_worst[entry] > b[entry] && self.combines[entry] == Combine::Sum => return false,
                _ => {}
            }
        }
        is_no_dearer(&self.combines[..self.ranked()], &at_worst, b)
    }
}

#[inline(always)]
fn is_no_dearer(combines: &[Combine], a: &[i64], b: &[i64]) -> bool {
    for ((combine, a), b) in combines.iter().zip(a).zip(b) {
        if a > b || (a < b && *combine == Combine::Sum) {
            return a < b;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn one_sum_with(roles: &[(Combine, Role)]) -> Scoring {
        let mut scoring = Scoring::new([Combine::Sum]);
        roles.iter().for_each(|&(combine, role)| scoring.push(combine, role));
        scoring
    }

    const PEAK: (Combine, Role) = (Combine::Greatest, Role::Peak { blend: 1 });

    #[test]
    fn a_lead_in_a_sum_settles_it() {
        assert!(Scoring::new([Combine::Sum, Combine::Sum]).is_no_dearer(&[0, 5, 900], &[0, 6, 0]));
    }

    #[test]
    fn a_lead_in_the_greatest_cost_may_be_erased() {
        let scoring = Scoring::new([Combine::Greatest, Combine::Sum]);
        assert!(!scoring.is_no_dearer(&[0, 5, 900], &[0, 6, 0]));
        assert!(scoring.is_no_dearer(&[0, 5, 0], &[0, 6, 0]) && !scoring.is_no_dearer(&[0, 7, 0], &[0, 6, 900]));
    }

    #[test]
    fn only_the_greatest_peak_counts_in_a_blend() {
        let blend = one_sum_with(&[PEAK]);
        // Sums of 10 and 9, with peaks of 2 and 5. A later peak of 5 makes them 15 and 14.
        let (low_peak, high_peak) = ([0, 12, 2], [0, 14, 5]);
        assert!(!blend.is_no_dearer(&low_peak, &high_peak) && blend.is_no_dearer(&[0, 11, 2], &high_peak));
        assert_eq!(blend.join(&low_peak, &high_peak)[..], [0, 24, 5]);
    }

    #[test]
    fn no_lead_makes_up_for_less_room_under_a_cap() {
        let capped = one_sum_with(&[(Combine::Sum, Role::Cap { most: 10 })]);
        assert!(!capped.is_no_dearer(&[0, 1, 7], &[0, 900, 6]) && capped.is_no_dearer(&[0, 1, 6], &[0, 900, 6]));
        assert_eq!(capped.join(&[0, 1, 7], &[2, 1, 12])[..], [9, 2, 19]);
    }

    #[test]
    fn any_group_may_become_the_dearest() {
        let pair = (Combine::Sum, Role::Group { peak: 2, factor: 1, size: 2 });
        let fair = one_sum_with(&[PEAK, pair, pair]);
        let (even, uneven) = ([0, 2, 2, 3, 3], [0, 5, 5, 10, 0]);
        assert!(!fair.is_no_dearer(&even, &uneven) && fair.is_no_dearer(&[0, 2, 2, 3, 0], &uneven));
        assert_eq!(fair.join(&even, &uneven)[..], [0, 7, 7, 13, 3]);
    }
}
