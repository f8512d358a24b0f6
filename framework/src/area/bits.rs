//! Small sets, such as those of stands and of entrances, are the bits of a `u64`.

/// The indexes of the set bits, lowest first.
pub(crate) fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}

/// The set of the items that pass `test`.
pub(super) fn mask_of<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> bool) -> u64 {
    items.into_iter().enumerate().fold(0, |mask, (index, item)| mask | u64::from(test(item)) << index)
}

#[inline]
pub(crate) fn has(mask: u64, index: usize) -> bool {
    mask >> index & 1 == 1
}
