//! The take-offs that lead to each node of the frontier, as a tree.

use super::batch::{Batch, describe_living};
use super::step::Step;
use crate::task::Context;

/// Where a path ends in a trail.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct PathEnd(u32);

impl PathEnd {
    /// The path without a step.
    pub const START: Self = Self(u32::MAX);

    fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Default)]
struct Twig {
    after: PathEnd,
    step: Step,
}

#[derive(Default)]
pub(crate) struct Trail {
    /// Each comes after the one that it follows.
    twigs: Vec<Twig>,
    kept_last_time: usize,
}

impl Trail {
    pub fn start_over(&mut self) {
        const SMALL_SEARCH: usize = 128;
        self.twigs.clear();
        self.twigs.reserve(SMALL_SEARCH);
        self.kept_last_time = 0;
    }

    #[inline]
    pub fn push(&mut self, after: PathEnd, step: Step) -> PathEnd {
        self.twigs.push(Twig { after, step });
        PathEnd(self.twigs.len() as u32 - 1)
    }

    /// Adds the steps of the children that are alive. `ends` are their parents' at first, and then their own.
    pub fn grow(&mut self, task: &Context, children: &[Batch], ends: &mut Vec<PathEnd>) {
        let first = self.twigs.len() as u32;
        describe_living(task, children, &mut self.twigs, |_, child| Twig {
            after: ends[child.head().parent as usize],
            step: child.head().step,
        });
        ends.clear();
        ends.extend((first..self.twigs.len() as u32).map(PathEnd));
        self.tidy(ends);
    }

    /// With room for one more.
    pub fn steps_to(&self, end: PathEnd) -> Vec<Step> {
        let twigs = std::iter::successors(self.twigs.get(end.index()), |twig| self.twigs.get(twig.after.index()));
        let mut path = Vec::with_capacity(twigs.clone().count() + 1);
        path.extend(twigs.map(|twig| twig.step));
        path.reverse();
        path
    }

    pub fn bytes(&self) -> usize {
        self.twigs.capacity() * size_of::<Twig>()
    }

    /// Now and then, forgets the paths that lead to none of `ends`, and renumbers those.
    pub fn tidy(&mut self, ends: &mut [PathEnd]) {
        if self.twigs.len() < (1 << 16) + 3 * self.kept_last_time {
            return;
        }
        let mut is_needed = vec![false; self.twigs.len()];
        for &end in ends.iter() {
            let mut at = end.index();
            while is_needed.get(at) == Some(&false) {
                is_needed[at] = true;
                at = self.twigs[at].after.index();
            }
        }
        let (mut renumbered, mut kept) = (vec![PathEnd::START; self.twigs.len()], 0);
        for index in (0..self.twigs.len()).filter(|&index| is_needed[index]) {
            let Twig { after, step } = self.twigs[index];
            self.twigs[kept] = Twig { after: renumbered.get(after.index()).copied().unwrap_or(PathEnd::START), step };
            renumbered[index] = PathEnd(kept as u32);
            kept += 1;
        }
        self.twigs.truncate(kept);
        self.kept_last_time = kept;
        ends.iter_mut().for_each(|end| *end = renumbered[end.index()]);
    }
}
