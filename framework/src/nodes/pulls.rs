//! The flights that are let into the area for one take-off.

use smallvec::SmallVec;

use crate::task::Context;

/// Their queues in order, as the digits of a bijective number whose base is the number of the area's queues.
///
/// With one queue, that is their count. It is packed so that a node needs no padding.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(Rust, packed(4))]
pub(crate) struct Pulls(u64);

impl Pulls {
    /// From here on, the number is an index into the ground's `long_pulls`.
    const LONG: u64 = 1 << 63;

    pub fn from_only_queue(count: usize) -> Self {
        Self(count as u64)
    }

    #[inline]
    pub fn count_from_only_queue(self) -> usize {
        self.0 as usize
    }

    /// These, and then the head of `queue`.
    #[inline]
    pub fn then(self, queue: usize, task: &Context) -> Self {
        match self
            .0
            .checked_mul(task.ground.outset.queue_count as u64)
            .filter(|&shifted| shifted < Self::LONG - (1 << 16))
        {
            Some(shifted) => Self(shifted + queue as u64 + 1),
            None => {
                task.run.hold(size_of::<(Self, usize)>());
                Self(Self::LONG + task.ground.long_pulls.push((self.0, queue)) as u64)
            }
        }
    }

    pub fn queues(self, task: &Context) -> impl Iterator<Item = usize> + use<> {
        let (Self(mut rest), mut last_first) = (self, SmallVec::<[usize; 8]>::new());
        while rest >= Self::LONG {
            let (before, queue) = task.ground.long_pulls[(rest - Self::LONG) as usize];
            last_first.push(queue);
            rest = before;
        }
        let base = task.ground.outset.queue_count as u64;
        while rest > 0 {
            last_first.push(((rest - 1) % base) as usize);
            rest = (rest - 1) / base;
        }
        last_first.into_iter().rev()
    }
}
