//! Labels: for each kind, the first time at which it could take off. The vector kernels are chosen at run time.

use multiversion::multiversion;

use super::indexes::{Kind, Tick};

/// Kinds are padded to whole vectors, so that the kernels have no loop tails.
pub(crate) const LANES: usize = 16;
pub(crate) type Lanes = [Tick; LANES];
pub(crate) type GapLanes = [u16; LANES];

/// The first time at which `kind` could take off.
#[inline(always)]
pub(crate) fn free_at(label: &[Lanes], kind: Kind) -> Tick {
    label.as_flattened()[kind.get()]
}

/// A label, as the one before a take-off and the gaps behind that. Siblings share the first, so none is copied.
#[derive(Clone, Copy)]
pub(crate) struct Label<'a> {
    pub before: &'a [Lanes],
    pub gaps: &'a [GapLanes],
    pub time: Tick,
}

impl Label<'_> {
    #[inline(always)]
    pub fn at(self, lane: usize) -> Tick {
        self.before.as_flattened()[lane].max(self.time + Tick::from(self.gaps.as_flattened()[lane]))
    }

    /// Spells it out at the end of `labels`.
    #[inline]
    pub fn append_to(self, labels: &mut Vec<Lanes>) {
        let start = labels.len();
        match self.before {
            // One vector is the usual case, and a copy of known size needs no call.
            [vector] => labels.push(*vector),
            vectors => labels.extend_from_slice(vectors),
        }
        advance(&mut labels[start..], self.gaps, self.time);
    }

    #[inline(always)]
    pub fn vectors(self) -> impl Iterator<Item = Lanes> {
        (0..self.before.len()).map(move |index| self.vector(index))
    }

    /// The kernels call this in plain loops: an iterator that is not inlined would be compiled without AVX2.
    #[inline(always)]
    fn vector(self, index: usize) -> Lanes {
        let (mut vector, gaps) = (self.before[index], &self.gaps[index]);
        for lane in 0..LANES {
            vector[lane] = vector[lane].max(self.time + Tick::from(gaps[lane]));
        }
        vector
    }
}

/// Brings `label` up to date after a take-off at `time` whose followers need `gaps`.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn advance(label: &mut [Lanes], gaps: &[GapLanes], time: Tick) {
    for (vector, gaps) in label.iter_mut().zip(gaps) {
        *vector = std::array::from_fn(|lane| vector[lane].max(time + Tick::from(gaps[lane])));
    }
}

/// The same for a label of one vector, into another.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn advance_into(next: &mut Lanes, label: &Lanes, gaps: &GapLanes, time: Tick) {
    *next = std::array::from_fn(|lane| label[lane].max(time + Tick::from(gaps[lane])));
}

/// Writes `label`, raised to `floor`, into `raised`. Returns a total that is no greater for a label that is no later.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn raise(label: Label<'_>, floor: &[Lanes], raised: &mut [Lanes]) -> i64 {
    let mut total = 0;
    for index in 0..raised.len() {
        let (raised, vector, floor) = (&mut raised[index], label.vector(index), &floor[index]);
        *raised = std::array::from_fn(|lane| vector[lane].max(floor[lane]));
        total += raised.iter().map(|&time| i64::from(time)).sum::<i64>();
    }
    total
}

/// Whether `a` is no later than `b` for any kind.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn is_no_later(a: Label<'_>, b: Label<'_>) -> bool {
    (0..a.before.len()).all(|index| is_nowhere_later(&a.vector(index), &b.vector(index)))
}

/// Times are never negative, so a difference has its sign bit set exactly where `a` is later.
#[inline(always)]
pub(crate) fn is_nowhere_later(a: &Lanes, b: &Lanes) -> bool {
    (0..LANES).fold(0, |signs, lane| signs | (b[lane] - a[lane])) >= 0
}

/// The first of the labels in `others`, from index `from` on, that is no later than `label` for any kind.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn first_no_later(others: &[Lanes], from: usize, label: &[Lanes]) -> Option<usize> {
    let mut index = from;
    while let Some(other) = others.get(index * label.len()..(index + 1) * label.len()) {
        if other.iter().zip(label).all(|(other, own)| is_nowhere_later(other, own)) {
            return Some(index);
        }
        index += 1;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lanes<T: Copy + Default>(first: [T; 2]) -> [T; LANES] {
        std::array::from_fn(|lane| first.get(lane).copied().unwrap_or_default())
    }

    #[test]
    fn a_long_gap_outlasts_the_next_take_off() {
        // Kind 1 needs 300 s behind the first flight, but only 60 s behind the second.
        let mut label = [[0; LANES]];
        advance(&mut label, &[lanes([60, 300])], 0);
        advance(&mut label, &[lanes([60, 60])], 60);
        assert_eq!([0, 1].map(|kind| free_at(&label, Kind::new(kind))), [120, 300]);
    }

    #[test]
    fn a_label_is_no_later_only_if_it_is_so_for_every_kind() {
        let others = [lanes([50, 200]), lanes([200, 50]), lanes([100, 100])];
        assert_eq!(first_no_later(&others, 0, &[lanes([100, 100])]), Some(2));
        assert_eq!(first_no_later(&others, 0, &[lanes([200, 99])]), Some(1));
        assert_eq!(first_no_later(&others, 2, &[lanes([200, 99])]), None);
    }

    #[test]
    fn raising_hides_differences_below_the_floor() {
        let mut raised = [[0; LANES]];
        let label = Label { before: &[lanes([10, 20])], gaps: &[lanes([5, 90])], time: 0 };
        assert_eq!(raise(label, &[lanes([50, 50])], &mut raised), 140);
        assert_eq!(raised, [lanes([50, 90])]);
    }
}
