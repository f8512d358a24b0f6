//! What a schedule costs, as one list of numbers that is compared in order.

use smallvec::SmallVec;

use crate::costs::Combine;

/// The seconds past hard deadlines, then one entry per objective. So any valid schedule beats any invalid one.
///
/// A node's value goes on with its peaks, which have no rank of their own.
pub(crate) type Value = SmallVec<[i64; 5]>;

/// One of a task's objectives, or a greatest-counts term of a blend.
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

/// A greatest-counts term of a blend. The blend's entry of a value includes it, and so does an entry of its own.
#[derive(Clone, Copy)]
pub(crate) struct Peak {
    pub blend: usize,
    pub entry: usize,
}

/// How the costs of single flights make a value. Its terms are the objectives, and then the peaks.
#[derive(Clone)]
pub(crate) struct Scoring {
    /// For each entry of a value.
    combines: Vec<Combine>,
    peaks: Vec<Peak>,
}

impl Scoring {
    /// `peaks_of` names the objective of each peak.
    pub fn new(objectives: impl IntoIterator<Item = Combine>, peaks_of: impl IntoIterator<Item = usize>) -> Self {
        let mut scoring = Self { combines: [Combine::Sum].into_iter().chain(objectives).collect(), peaks: Vec::new() };
        for objective in peaks_of {
            scoring.peaks.push(Peak { blend: FIRST_OBJECTIVE + objective, entry: scoring.combines.len() });
            scoring.combines.push(Combine::Greatest);
        }
        scoring
    }

    /// The length of a node's value.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.combines.len()
    }

    /// How much of that is ranked.
    #[inline(always)]
    pub fn ranked(&self) -> usize {
        self.combines.len() - self.peaks.len()
    }

    /// For each term.
    #[inline(always)]
    pub fn combines(&self) -> &[Combine] {
        &self.combines[FIRST_OBJECTIVE..]
    }

    #[inline(always)]
    pub fn peaks(&self) -> &[Peak] {
        &self.peaks
    }

    pub fn zero(&self) -> Value {
        Value::from_elem(0, self.width())
    }

    /// What the peaks make up of an entry.
    #[inline]
    pub fn peaks_in(&self, value: &[i64], entry: usize) -> i64 {
        self.peaks.iter().filter(|peak| peak.blend == entry).map(|peak| value[peak.entry]).sum()
    }

    /// Adds one flight's cost under a term.
    #[inline]
    pub fn add(&self, value: &mut [i64], term: usize, cost: i64) {
        let entry = FIRST_OBJECTIVE + term;
        let combined = self.combines[entry].of(value[entry], cost);
        if let Some(peak) = entry.checked_sub(self.ranked()) {
            value[self.peaks[peak].blend] += combined - value[entry];
        }
        value[entry] = combined;
    }

    /// The value of two sets of flights together.
    #[inline(always)]
    pub fn join(&self, a: &[i64], b: &[i64]) -> Value {
        let mut both = Value::new();
        self.combines.iter().zip(a).zip(b).for_each(|((combine, &a), &b)| both.push(combine.of(a, b)));
        for peak in &self.peaks {
            both[peak.blend] -= a[peak.entry].min(b[peak.entry]);
        }
        both
    }

    /// Whether every way to finish is at least as cheap after `a` as after `b`, given times that are no later.
    ///
    /// A sum's lead is kept, so it settles the matter. A later flight may erase the lead in a greatest-counts objective.
    #[inline]
    pub fn is_no_dearer(&self, a: &[i64], b: &[i64]) -> bool {
        if !self.peaks.is_empty() {
            return self.is_no_dearer_with_peaks(a, b);
        }
        is_no_dearer(&self.combines, a, b)
    }

    /// A lead in a peak may be erased too, so it does not count.
    #[inline(never)]
    fn is_no_dearer_with_peaks(&self, a: &[i64], b: &[i64]) -> bool {
        let mut at_worst = Value::from_slice(&a[..self.ranked()]);
        for peak in &self.peaks {
            at_worst[peak.blend] += (b[peak.entry] - a[peak.entry]).max(0);
        }
        is_no_dearer(&self.combines, &at_worst, b)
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

    #[test]
    fn a_lead_in_a_sum_settles_it() {
        assert!(Scoring::new([Combine::Sum, Combine::Sum], []).is_no_dearer(&[0, 5, 900], &[0, 6, 0]));
    }

    #[test]
    fn a_lead_in_the_greatest_cost_may_be_erased() {
        let scoring = Scoring::new([Combine::Greatest, Combine::Sum], []);
        assert!(!scoring.is_no_dearer(&[0, 5, 900], &[0, 6, 0]));
        assert!(scoring.is_no_dearer(&[0, 5, 0], &[0, 6, 0]) && !scoring.is_no_dearer(&[0, 7, 0], &[0, 6, 900]));
    }

    #[test]
    fn only_the_greatest_peak_counts_in_a_blend() {
        let blend = Scoring::new([Combine::Sum], [0]);
        // Sums of 10 and 9, with peaks of 2 and 5. A later peak of 5 makes them 15 and 14.
        let (low_peak, high_peak) = ([0, 12, 2], [0, 14, 5]);
        assert!(!blend.is_no_dearer(&low_peak, &high_peak) && blend.is_no_dearer(&[0, 11, 2], &high_peak));
        assert_eq!(blend.join(&low_peak, &high_peak)[..], [0, 24, 5]);
    }
}
