//! Finds the passages in which the layout allows a take-off.

use smallvec::SmallVec;

use super::detours::Detours;
use super::passage::{Effort, Passage, Request};
use crate::area::{Covers, Symbol};
use crate::nodes::Pulls;
use crate::task::Context;

/// Also the scratch space for that.
#[derive(Default)]
pub(crate) struct PassageFinder {
    pub found: SmallVec<[Passage; 2]>,
    /// The flight cannot even get to the head of its queue, so nor can those behind it.
    pub is_blocked: bool,
    pub effort: Effort,
    /// The work on contested take-offs since the caller last took this, in nodes.
    pub work: u64,
    pub covers: Covers,
}

impl PassageFinder {
    /// Fills `found`. Mostly there is one passage or none: let in the flights in front, then take off.
    #[inline]
    pub fn find(&mut self, task: &Context, request: Request<'_>) {
        self.found.clear();
        self.is_blocked = false;
        let Request { key, area, flight, exit, .. } = request;
        let mut passage = Passage { area, pulls: Pulls::default(), not_before: 0, is_free: true };
        if task.has_no_layout() || task.flight(flight).lands() {
            return self.found.push(passage);
        }
        let (queue, ahead) = (usize::from(task.flight(flight).queue), task.flight(flight).ahead as usize);
        let in_front = task.queues[queue].get(key.out_of(queue)..ahead).unwrap_or_default();
        for (parked, &other) in (key.in_area(task)..).zip(in_front) {
            let link = task.link(passage.area, Symbol::Pull { class: task.flight(other).access.class });
            if link.is_contested {
                return self.find_contested(task, request);
            }
            let Some(next) = self.effort.pull(task, passage, link, parked, queue) else {
                self.is_blocked = true;
                return;
            };
            passage = next;
        }
        let link = task.link(passage.area, key.take_off_symbol(task, flight, exit));
        if link.is_contested {
            return self.find_contested(task, request);
        }
        self.effort.is_lossy |= link.is_lossy;
        if let Some(area) = link.to {
            self.found.push(Passage { area, is_free: passage.is_free && link.is_free, ..passage });
        }
    }

    #[cold]
    fn find_contested(&mut self, task: &Context, request: Request<'_>) {
        self.work += Detours::new(task, request, &mut self.effort, &mut self.covers).explore(&mut self.found);
    }
}
