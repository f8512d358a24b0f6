//! The passages for a contested take-off: one for which it can pay to let flights into the area before their turn.
//!
//! Where taxiways merge, a flight from another queue may slip in ahead of one that has to move. So every order of
//! letting flights in is tried, breadth first.

use rustc_hash::FxHashSet;

use super::passage::{Effort, Passage, Request};
use crate::area::{AreaState, Covers, Symbol};
use crate::limits::Reservation;
use crate::nodes::{OwnedKey, Pulls};
use crate::task::{Context, TaskFlight};

const DETOURS_BETWEEN_CHECKS: usize = 16;

/// A point on the way to the take-off.
#[derive(Clone)]
struct Detour {
    key: OwnedKey,
    passage: Passage,
    /// How many flights were let in only to get ahead of others.
    extra: usize,
}

pub(super) struct Detours<'a> {
    task: &'a Context,
    request: Request<'a>,
    effort: &'a mut Effort,
    covers: &'a mut Covers,
    /// Those that have been tried, then those that are still to be.
    all: Vec<Detour>,
    seen: FxHashSet<(AreaState, OwnedKey)>,
    /// After the take-off.
    ends: Vec<Detour>,
}

impl<'a> Detours<'a> {
    pub fn new(task: &'a Context, request: Request<'a>, effort: &'a mut Effort, covers: &'a mut Covers) -> Self {
        let passage = Passage { area: request.area, pulls: Pulls::default(), not_before: 0, is_free: false };
        let all = vec![Detour { key: request.key.to_owned(), passage, extra: 0 }];
        Self { task, request, effort, covers, all, seen: FxHashSet::default(), ends: Vec::new() }
    }

    /// Adds the passages to `found`. Returns the work: a detour costs about as much as a node, and more if its state is broad.
    pub fn explore(mut self, found: &mut impl Extend<Passage>) -> u64 {
        let mut memory = Reservation::new(&self.task.run);
        let (automaton, mut tried, mut work) = (&self.task.automaton, 0, 0);
        while let Some(detour) = self.all.get(tried).cloned() {
            tried += 1;
            work += automaton.breadth(detour.passage.area).saturating_sub(automaton.caps.narrow_placements).max(1);
            if tried.is_multiple_of(DETOURS_BETWEEN_CHECKS)
                && memory.must_stop_at(2 * self.all.capacity() * size_of::<Detour>())
            {
                self.effort.is_lossy = true;
                break;
            }
            self.go_on_from(&detour);
        }
        found.extend(self.ends.iter().map(|end| end.passage));
        work as u64
    }

    fn go_on_from(&mut self, detour: &Detour) {
        let (task, key, Request { flight, exit, until, .. }) = (self.task, detour.key.as_key(), self.request);
        let head_of = |queue: usize| key.queued(task, queue).first().map(|&head| task.flight(head));
        let own_queue = usize::from(task.flight(flight).queue);
        let in_front = head_of(own_queue).filter(|head| head.ahead < task.flight(flight).ahead);
        let next_event = match in_front {
            Some(head) => Symbol::Pull { class: head.access.class },
            None => key.take_off_symbol(task, flight, exit),
        };
        let link = task.link(detour.passage.area, next_event);
        self.effort.is_lossy |= link.is_lossy;
        if let (None, Some(area)) = (in_front, link.to) {
            self.take_off(detour, area);
        }
        for queue in 0..task.ground.outset.queue_count {
            let is_needed = in_front.is_some() && queue == own_queue;
            if let Some(head) = head_of(queue).filter(|head| is_needed || (link.is_contested && head.ready <= until)) {
                // A frozen flight that is in the way must move, so it is no extra.
                self.let_in(detour, head, is_needed || queue == task.outline().queues);
            }
        }
    }

    fn take_off(&mut self, detour: &Detour, area: AreaState) {
        let mut end = Detour { passage: Passage { area, ..detour.passage }, ..detour.clone() };
        end.key.take_off(self.task, self.request.flight);
        if !self.ends.iter().any(|known| leads_to(self.task, self.covers, known, &end)) {
            self.ends.push(end);
        }
    }

    fn let_in(&mut self, detour: &Detour, head: &TaskFlight, is_needed: bool) {
        let (task, queue, parked) = (self.task, usize::from(head.queue), detour.key.as_key().in_area(self.task));
        let link = task.link(detour.passage.area, Symbol::Pull { class: head.access.class });
        let Some(passage) = self.effort.pull(task, detour.passage, link, parked, queue) else { return };
        let mut key = detour.key.clone();
        key.pull(task, queue);
        if !is_needed && detour.extra >= self.effort.most_extra {
            self.effort.is_put_off = true;
        } else if self.all.len() >= task.automaton.detail(passage.area).most_detours(&task.automaton.caps) {
            self.effort.is_lossy = true;
        } else if self.seen.insert((passage.area, key.clone())) {
            let passage = Passage { not_before: passage.not_before.max(head.ready), ..passage };
            self.all.push(Detour { key, passage, extra: detour.extra + usize::from(!is_needed) });
        }
    }
}

/// Whether letting flights in afterwards turns `from` into all that `goal` stands for.
fn leads_to(task: &Context, covers: &mut Covers, from: &Detour, goal: &Detour) -> bool {
    let mut area = Some(from.passage.area);
    for (queue, flights) in task.queues.iter().enumerate() {
        let Some(missing) = flights.get(from.key.as_key().out_of(queue)..goal.key.as_key().out_of(queue)) else {
            return false;
        };
        for &flight in missing {
            let symbol = Symbol::Pull { class: task.flight(flight).access.class };
            area = area.and_then(|area| task.link(area, symbol).to);
        }
    }
    area.is_some_and(|area| covers.mask(&task.automaton, &task.run, area, goal.passage.area) == Covers::ALL)
}
