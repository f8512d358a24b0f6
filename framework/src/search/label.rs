//! Labels: for each kind, the first time at which it could take off. The vector kernels are chosen at run time.

use multiversion::multiversion;

/// Seconds since the first flight was ready.
pub(crate) type Tick = i32;
pub(crate) const NEVER: Tick = Tick::MAX / 2;

/// Kinds are padded to whole blocks, so that the kernels have no loop tails.
pub(crate) const LANES: usize = 16;
pub(crate) type Lanes = [Tick; LANES];
pub(crate) type GapLanes = [u16; LANES];

/// Brings `label` up to date after a take-off at `time` whose followers need `gaps`.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn advance(label: &mut [Lanes], gaps: &[GapLanes], time: Tick) {
    for (block, gaps) in label.iter_mut().zip(gaps) {
        *block = std::array::from_fn(|lane| block[lane].max(time + Tick::from(gaps[lane])));
    }
}

/// The same for a label of one block, into another.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn advance_into(next: &mut Lanes, label: &Lanes, gaps: &GapLanes, time: Tick) {
    *next = std::array::from_fn(|lane| label[lane].max(time + Tick::from(gaps[lane])));
}

/// Writes `label`, raised to `floor`, into `raised`. Returns a total that is no greater for a label that is no later.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn raise(label: &[Lanes], floor: &[Lanes], raised: &mut [Lanes]) -> i64 {
    let mut total = 0;
    for ((raised, block), floor) in raised.iter_mut().zip(label).zip(floor) {
        *raised = std::array::from_fn(|lane| block[lane].max(floor[lane]));
        total += raised.iter().map(|&time| i64::from(time)).sum::<i64>();
    }
    total
}

/// The first of the labels in `others`, from index `from` on, that is no later than `label` for any kind.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn first_no_later(others: &[Lanes], from: usize, label: &[Lanes]) -> Option<usize> {
    let mut index = from;
    while let Some(other) = others.get(index * label.len()..(index + 1) * label.len()) {
        let mut blocks = other.iter().zip(label);
        // Times are never negative, so a difference has its sign bit set exactly where `other` is later.
        if blocks.all(|(other, own)| (0..LANES).fold(0, |signs, lane| signs | (own[lane] - other[lane])) >= 0) {
            return Some(index);
        }
        index += 1;
    }
    None
}
