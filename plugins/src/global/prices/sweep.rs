//! The most that one runway can earn from each cell on, worked out from the last cell back.
//!
//! A take-off follows the one before at once, or waits for a cell in which its group's gain rises: any other wait
//! would earn no more, and leave less time. A wait forgets the history, which can only earn more.

use multiversion::multiversion;

use super::histories::Histories;

/// The cells in one vector, and in the longest block.
const VECTOR: usize = 8;
const MOST_LANES: usize = 32;

#[derive(Clone)]
pub struct Sweep {
    pub histories: Histories,
    cells: usize,
    /// Cells less than the least gap apart cannot affect each other, so a block of them is worked out at once.
    block: usize,
    /// Rows are this long: the cells, and zeros to read past their end.
    stride: usize,
    /// By group and cell: the most that one take-off earns there.
    gains: Vec<i32>,
    /// By group and cell: the most that is earned from a take-off that waits for a later cell, to the end.
    by_waiting: Vec<i32>,
    /// By history and cell: the most that is earned if its last group is free to go there. Only the groups' own rows
    /// are filled where no gain is near.
    best: Vec<i32>,
}

impl Sweep {
    pub fn new(histories: Histories, cells: usize, least_gap: usize) -> Self {
        let stride = cells + histories.longest_wait + 3 * MOST_LANES;
        let (gains, best) = (vec![0; stride * histories.groups.len()], Vec::new());
        Self { by_waiting: gains.clone(), gains, best, histories, cells, block: least_gap.min(MOST_LANES), stride }
    }

    pub fn gains_mut(&mut self) -> impl Iterator<Item = &mut [i32]> {
        self.gains.chunks_mut(self.stride)
    }

    /// Fills the table from the gains. Returns about how many single vectors could be read in that time.
    pub fn run(&mut self) -> usize {
        if self.best.len() < self.stride * self.histories.count() {
            self.best = vec![0; self.stride * self.histories.count()];
        }
        match self.block.div_ceil(VECTOR) {
            1 => fill::<VECTOR>(self),
            2 => fill::<{ 2 * VECTOR }>(self),
            _ => fill::<MOST_LANES>(self),
        }
    }

    /// Frees what only [`Self::best_run`] needs.
    pub fn keep_only_groups(&mut self) {
        self.best.truncate(self.gains.len());
        self.best.shrink_to_fit();
    }

    #[inline(always)]
    pub fn best(&self, group: usize, cell: usize) -> i32 {
        self.best[group * self.stride + cell]
    }

    /// The take-offs that earn most, each as its group, its cell and its gain. Each group is `free` from a cell on.
    pub fn best_run(&self, free: impl Fn(usize) -> usize) -> Vec<(usize, usize, i32)> {
        let (groups, mut run) = (0..self.histories.groups.len(), Vec::new());
        let option = |group: usize, history: usize, cell: usize| {
            let at = group * self.stride + cell;
            let earned = if self.gains[at] > 0 { self.best[history * self.stride + cell] } else { self.by_waiting[at] };
            (earned, group, history, cell)
        };
        let mut next = groups.clone().map(|group| option(group, group, free(group))).max();
        while let Some((earned @ 1.., group, mut history, mut cell)) = next {
            let by_waiting = &self.by_waiting[group * self.stride..][..self.stride];
            if by_waiting[cell] == earned {
                (history, cell) = (group, cell + by_waiting[cell..].partition_point(|&later| later == earned));
            }
            run.push((group, cell, self.gains[group * self.stride + cell]));
            let successions = self.histories.after(history).iter().zip(groups.clone());
            next = successions.map(|(it, group)| option(group, it.history.into(), cell + usize::from(it.wait))).max();
        }
        run
    }

    pub fn bytes(&self) -> usize {
        size_of::<i32>() * (2 * self.gains.len() + self.best.len())
    }

    /// By block and then group: how many of the blocks before it have a gain.
    #[inline(always)]
    fn count_gainful_blocks<const LANES: usize>(&self) -> Vec<u32> {
        let (groups, blocks) = (self.histories.groups.len(), self.cells.div_ceil(self.block));
        let mut counts = vec![0; (blocks + 1) * groups];
        for (group, gains) in self.gains.chunks(self.stride).enumerate() {
            for block in 0..blocks {
                let has_gain = lanes(gains, block * self.block) != [0; LANES];
                counts[(block + 1) * groups + group] = counts[block * groups + group] + u32::from(has_gain);
            }
        }
        counts
    }

    /// What is earned from take-offs that end a history in the cells of one block. `far` comes after any of them.
    #[inline(always)]
    fn earned<const LANES: usize>(
        &self,
        history: usize,
        cell: usize,
        gain: [i32; LANES],
        near: &[usize],
        far: i32,
    ) -> [i32; LANES] {
        let (successions, mut after) = (self.histories.after(history), [far; LANES]);
        for &group in near {
            let next = successions[group];
            after = greater(
                after,
                lanes(&self.best, usize::from(next.history) * self.stride + cell + usize::from(next.wait)),
            );
        }
        for lane in 0..LANES {
            after[lane] = if gain[lane] > 0 { gain[lane] + after[lane] } else { 0 };
        }
        after
    }

    /// Fills one block of a group's row of `by_waiting`, and returns it.
    #[inline(always)]
    fn note_waiting<const LANES: usize>(&mut self, at: usize, cell: usize, earned: [i32; LANES]) -> [i32; LANES] {
        for lane in (0..self.block).rev() {
            let rises = cell + lane > 0 && self.gains[at + lane] > self.gains[at + lane - 1];
            if cell + lane > 0 {
                self.by_waiting[at + lane - 1] = self.by_waiting[at + lane].max(if rises { earned[lane] } else { 0 });
            }
        }
        lanes(&self.by_waiting, at)
    }

    #[inline(always)]
    fn store<const LANES: usize>(&mut self, history: usize, cell: usize, values: [i32; LANES]) {
        let at = history * self.stride + cell;
        let mut merged = lanes::<LANES>(&self.best, at);
        for lane in 0..LANES {
            merged[lane] = if (lane as i32) < self.block as i32 { values[lane] } else { merged[lane] };
        }
        self.best[at..at + LANES].copy_from_slice(&merged);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn fill<const LANES: usize>(sweep: &mut Sweep) -> usize {
    let (groups, blocks) = (sweep.histories.groups.len(), sweep.cells.div_ceil(sweep.block));
    let (reach, counts) =
        ((sweep.histories.longest_wait + LANES) / sweep.block + 1, sweep.count_gainful_blocks::<LANES>());
    let gains_in = |group: usize, first: usize, last: usize| {
        counts[blocks.min(last + 1) * groups + group] > counts[first * groups + group]
    };
    let (mut near, mut reads) = (Vec::with_capacity(groups), 0);
    for block in (0..blocks).rev() {
        let (cell, mut far) = (block * sweep.block, 0);
        near.clear();
        for group in 0..groups {
            if gains_in(group, block, block + reach) {
                near.push(group);
            } else {
                far = far.max(sweep.by_waiting[group * sweep.stride + cell + sweep.block - 1]);
            }
        }
        for group in 0..groups {
            let (at, has_gain) = (group * sweep.stride + cell, gains_in(group, block, block));
            let is_read = gains_in(group, block.saturating_sub(reach), block + reach);
            let (gain, mut by_waiting) = (lanes(&sweep.gains, at), [0; LANES]);
            let histories = if is_read { sweep.histories.ending_with[group].len() } else { 1 };
            for index in 0..histories {
                let history = sweep.histories.ending_with[group][index];
                let earned = if has_gain { sweep.earned(history, cell, gain, &near, far) } else { [0; LANES] };
                if index == 0 {
                    by_waiting = sweep.note_waiting(at, cell, earned);
                }
                sweep.store(history, cell, greater(earned, by_waiting));
            }
            reads += 16 + histories * (4 + usize::from(has_gain) * near.len());
        }
    }
    // Finding where to read takes as long as reading two vectors.
    reads * (LANES / VECTOR + 2) / 3
}

#[inline(always)]
fn lanes<const LANES: usize>(table: &[i32], at: usize) -> [i32; LANES] {
    table[at..at + LANES].try_into().unwrap_or([0; LANES])
}

#[inline(always)]
fn greater<const LANES: usize>(mut a: [i32; LANES], b: [i32; LANES]) -> [i32; LANES] {
    for lane in 0..LANES {
        a[lane] = a[lane].max(b[lane]);
    }
    a
}
