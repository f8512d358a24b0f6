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

/// The first time at which all kinds could.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn latest(label: &[Lanes]) -> Tick {
    let greater = |a: Lanes, b: &Lanes| std::array::from_fn(|lane| a[lane].max(b[lane]));
    label.iter().fold([0; LANES], greater).into_iter().fold(0, Tick::max)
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
pub(crate) fn raise(label: &[Lanes], floor: &[Lanes], raised: &mut [Lanes]) -> i64 {
    let mut total = 0;
    for ((raised, vector), floor) in raised.iter_mut().zip(label).zip(floor) {
        *raised = std::array::from_fn(|lane| vector[lane].max(floor[lane]));
        total += raised.iter().map(|&time| i64::from(time)).sum::<i64>();
    }
    total
}

/// The first of the labels in `others`, from index `from` on, that is no later than `label` for any kind.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn first_no_later(others: &[Lanes], from: usize, label: &[Lanes]) -> Option<usize> {
    let mut index = from;
    while let Some(other) = others.get(index * label.len()..(index + 1) * label.len()) {
        let mut vectors = other.iter().zip(label);
        // Times are never negative, so a difference has its sign bit set exactly where `other` is later.
        if vectors.all(|(other, own)| (0..LANES).fold(0, |signs, lane| signs | (own[lane] - other[lane])) >= 0) {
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
        assert_eq!(raise(&[lanes([10, 90])], &[lanes([50, 50])], &mut raised), 140);
        assert_eq!(raised, [lanes([50, 90])]);
    }
}
