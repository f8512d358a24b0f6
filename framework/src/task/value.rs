//! What a schedule costs, as one list of numbers that is compared in order.

use smallvec::SmallVec;

/// What is overdue, which is the seconds past hard deadlines and whatever lies beyond a cap; then one entry per
/// objective. So any valid schedule beats any invalid one.
///
/// A node's value goes on with the entries that have a role, and no rank of their own.
pub(crate) type Value = SmallVec<[i64; 5]>;

/// One of a task's objectives, or a figure that the search carries beside them: a cap's, a group's, or a
/// greatest-counts term of a blend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(usize);

impl Term {
    /// The objective that counts first.
    pub const FIRST: Self = Self(0);

    /// The term with this number. The objectives come first, in order.
    #[inline(always)]
    pub fn new(number: usize) -> Self {
        Self(number)
    }

    /// Its number, which is an objective's place in any list of values.
    #[inline(always)]
    pub fn get(self) -> usize {
        self.0
    }
}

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
