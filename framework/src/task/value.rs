//! What a schedule costs, as one list of numbers that is compared in order.

use smallvec::SmallVec;

use crate::model::Combine;

/// The seconds past hard deadlines, then one entry per objective. So any valid schedule beats any invalid one.
pub(crate) type Value = SmallVec<[i64; 5]>;

/// Where a value holds the seconds past hard deadlines.
pub(crate) const OVERDUE: usize = 0;
/// Where its objectives start.
pub(crate) const FIRST_OBJECTIVE: usize = 1;

#[inline(always)]
pub(crate) fn objectives_of(value: &[i64]) -> &[i64] {
    &value[FIRST_OBJECTIVE..]
}

#[inline(always)]
pub(crate) fn is_valid(value: &[i64]) -> bool {
    value[OVERDUE] == 0
}

/// How the costs of single flights make a value.
#[derive(Clone)]
pub(crate) struct Scoring {
    /// For each entry of a value.
    combines: Vec<Combine>,
}

impl Scoring {
    pub fn new(objectives: impl IntoIterator<Item = Combine>) -> Self {
        Self { combines: [Combine::Sum].into_iter().chain(objectives).collect() }
    }

    /// The length of a value.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.combines.len()
    }

    /// For each objective.
    #[inline(always)]
    pub fn combines(&self) -> &[Combine] {
        &self.combines[FIRST_OBJECTIVE..]
    }

    pub fn zero(&self) -> Value {
        Value::from_elem(0, self.width())
    }

    /// The value of two sets of flights together.
    #[inline]
    pub fn join(&self, a: &[i64], b: &[i64]) -> Value {
        self.combines.iter().zip(a).zip(b).map(|((combine, &a), &b)| combine.of(a, b)).collect()
    }

    /// Whether every way to finish is at least as cheap after `a` as after `b`, given times that are no later.
    ///
    /// A sum's lead is kept, so it settles the matter. A later flight may erase the lead in a greatest-counts objective.
    #[inline]
    pub fn is_no_dearer(&self, a: &[i64], b: &[i64]) -> bool {
        for ((combine, a), b) in self.combines.iter().zip(a).zip(b) {
            if a > b || (a < b && *combine == Combine::Sum) {
                return a < b;
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
}
