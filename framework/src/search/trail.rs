//! The take-offs that lead to each node of the frontier, as a tree.

use super::step::Step;

#[derive(Default)]
pub(crate) struct Trail {
    /// Each step comes after the one that it follows.
    steps: Vec<(u32, Step)>,
    kept_last_time: usize,
}

impl Trail {
    /// Where every path starts.
    pub const START: u32 = u32::MAX;

    pub fn clear(&mut self) {
        self.steps.clear();
        self.kept_last_time = 0;
    }

    #[inline]
    pub fn push(&mut self, after: u32, step: Step) -> u32 {
        self.steps.push((after, step));
        self.steps.len() as u32 - 1
    }

    /// The path to `end`, and then `last`.
    pub fn path(&self, end: u32, last: Step) -> Vec<Step> {
        let mut path = self.steps_to(end);
        path.push(last);
        path
    }

    pub fn steps_to(&self, mut end: u32) -> Vec<Step> {
        let mut path = Vec::new();
        while let Some(&(before, step)) = self.steps.get(end as usize) {
            path.push(step);
            end = before;
        }
        path.reverse();
        path
    }

    pub fn bytes(&self) -> usize {
        self.steps.capacity() * size_of::<(u32, Step)>()
    }

    /// Now and then, forgets the paths that lead to none of `ends`, and renumbers those.
    pub fn tidy(&mut self, ends: &mut [u32]) {
        if self.steps.len() < (1 << 16) + 4 * self.kept_last_time {
            return;
        }
        let mut numbers = vec![Self::START; self.steps.len()];
        for &end in ends.iter() {
            let mut at = end;
            while numbers.get(at as usize) == Some(&Self::START) {
                numbers[at as usize] = 0;
                at = self.steps[at as usize].0;
            }
        }
        let mut kept = 0;
        for index in 0..self.steps.len() {
            if numbers[index] != Self::START {
                let (before, step) = self.steps[index];
                self.steps[kept] = (numbers.get(before as usize).copied().unwrap_or(Self::START), step);
                numbers[index] = kept as u32;
                kept += 1;
            }
        }
        self.steps.truncate(kept);
        self.kept_last_time = kept;
        ends.iter_mut().for_each(|end| *end = numbers[*end as usize]);
    }
}
