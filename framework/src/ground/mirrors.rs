//! Runways that differ in name alone. Labels that differ only by swapping such runways have the same future.

use smallvec::SmallVec;

use super::indexes::{Kind, Tick};
use super::kinds::Kinds;

#[derive(Default)]
pub(crate) struct Mirrors {
    /// For each group of such runways, each one's kinds, in matching order.
    groups: Vec<Vec<Vec<Kind>>>,
}

impl Mirrors {
    /// `choices` has the kinds that each sort of flight can take. `are_alike` compares all else about two runways.
    pub(super) fn find(
        kinds: &Kinds,
        choices: &[Vec<Kind>],
        runways: usize,
        are_alike: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let (mut groups, mut is_taken) = (Vec::new(), vec![false; runways]);
        for first in 0..runways - 1 {
            let own: Vec<Kind> = kinds.all().filter(|&kind| kinds.way(kind).runway == first).collect();
            let mut group = vec![own.clone()];
            for other in first + 1..runways {
                if !is_taken[first]
                    && are_alike(first, other)
                    && let Some(image) = swap(kinds, choices, first, other)
                {
                    group.push(own.iter().map(|kind| image[kind.get()]).collect());
                    is_taken[other] = true;
                }
            }
            groups.extend((group.len() > 1).then_some(group));
        }
        Self { groups }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// Swaps runways so that in each group the one that is free soonest comes first.
    pub fn sort(&self, label: &mut [Tick]) {
        for group in &self.groups {
            let total = |kinds: &Vec<Kind>| kinds.iter().map(|kind| i64::from(label[kind.get()])).sum();
            let mut totals: SmallVec<[i64; 8]> = group.iter().map(total).collect();
            for next in 1..group.len() {
                let mut at = next;
                while at > 0 && totals[at] < totals[at - 1] {
                    totals.swap(at, at - 1);
                    group[at].iter().zip(&group[at - 1]).for_each(|(a, b)| label.swap(a.get(), b.get()));
                    at -= 1;
                }
            }
        }
    }
}

/// What each kind becomes when two runways are swapped, if that changes neither a flight's choices nor a gap.
fn swap(kinds: &Kinds, choices: &[Vec<Kind>], a: usize, b: usize) -> Option<Vec<Kind>> {
    let mut image: Vec<Option<Kind>> = vec![None; kinds.all().len()];
    for choices in choices {
        let on = |runway| choices.iter().copied().filter(move |&kind| kinds.way(kind).runway == runway);
        if on(a).count() != on(b).count() {
            return None;
        }
        for (from, to) in on(a).zip(on(b)).chain(on(b).zip(on(a))) {
            if *image[from.get()].get_or_insert(to) != to || kinds.way(from).taxi != kinds.way(to).taxi {
                return None;
            }
        }
    }
    let image: Vec<Kind> = kinds.all().zip(image).map(|(own, image)| image.unwrap_or(own)).collect();
    let keeps_gap = |leader: Kind, follower: Kind| {
        kinds.gap(leader, follower) == kinds.gap(image[leader.get()], image[follower.get()])
    };
    kinds.all().all(|leader| kinds.all().all(|follower| keeps_gap(leader, follower))).then_some(image)
}
