//! The ways for a contested take-off: one for which it can pay to let flights into the area before their turn.
//!
//! Where taxiways merge, a flight from another queue may slip in ahead of one that has to move. So every order of
//! letting flights in is tried, breadth first.

use rustc_hash::FxHashSet;

use super::way::{Effort, Request, Way};
use crate::area::{AreaState, Covers, Symbol};
use crate::limits::Reservation;
use crate::nodes::{OwnedKey, Pulls};
use crate::task::{Tables, TaskFlight};

/// Once a limit is reached, only the flights in front are let in, and no area holds more than this.
const MOST_WHEN_STOPPED: usize = 64;
const DETOURS_BETWEEN_CHECKS: usize = 16;

/// A point on the way to the take-off.
#[derive(Clone)]
struct Detour {
    key: OwnedKey,
    way: Way,
    /// How many flights were let in only to get ahead of others.
    extra: usize,
}

pub(super) struct Detours<'a> {
    task: &'a Tables,
    request: Request<'a>,
    effort: &'a mut Effort,
    covers: &'a mut Covers,
    /// Those that have been tried, then those that are still to be.
    all: Vec<Detour>,
    seen: FxHashSet<(AreaState, OwnedKey)>,
    /// After the take-off.
    ends: Vec<Detour>,
    is_stopped: bool,
}

impl<'a> Detours<'a> {
    pub fn new(task: &'a Tables, request: Request<'a>, effort: &'a mut Effort, covers: &'a mut Covers) -> Self {
        let way = Way { area: request.area, pulls: Pulls::default(), not_before: 0, is_free: false };
        let all = vec![Detour { key: request.key.to_owned(), way, extra: 0 }];
        let (seen, ends, is_stopped) = (FxHashSet::default(), Vec::new(), task.budget().was_spent());
        Self { task, request, effort, covers, all, seen, ends, is_stopped }
    }

    /// Adds the ways to `found`. Returns how many detours were tried, each of which costs about as much as a node.
    pub fn explore(mut self, found: &mut impl Extend<Way>) -> u64 {
        let mut memory = Reservation::new(self.task.budget());
        let mut tried = 0;
        while let Some(detour) = self.all.get(tried).cloned() {
            tried += 1;
            if tried.is_multiple_of(DETOURS_BETWEEN_CHECKS) {
                self.is_stopped = memory.overdraws(2 * self.all.capacity() * size_of::<Detour>());
                if self.is_stopped && tried > MOST_WHEN_STOPPED {
                    self.effort.is_lossy = true;
                    break;
                }
            }
            self.go_on_from(&detour);
        }
        found.extend(self.ends.iter().map(|end| end.way));
        tried as u64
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
        let link = task.automaton().link(detour.way.area, next_event);
        self.effort.is_lossy |= link.is_lossy;
        if let (None, Some(area)) = (in_front, link.to) {
            self.take_off(detour, area);
        }
        for queue in 0..task.ground.outset.queue_count {
            let is_needed = in_front.is_some() && queue == own_queue;
            if let Some(head) = head_of(queue).filter(|head| is_needed || (link.is_contested && head.ready <= until)) {
                // A frozen flight that is in the way must move, so it is no extra.
                self.let_in(detour, head, is_needed || queue == task.automaton().shape.queues);
            }
        }
    }

    fn take_off(&mut self, detour: &Detour, area: AreaState) {
        let mut end = Detour { way: Way { area, ..detour.way }, ..detour.clone() };
        end.key.take_off(self.task, self.request.flight);
        if !self.ends.iter().any(|known| leads_to(self.task, self.covers, known, &end)) {
            self.ends.push(end);
        }
    }

    fn let_in(&mut self, detour: &Detour, head: &TaskFlight, is_needed: bool) {
        if self.is_stopped && !is_needed {
            self.effort.is_lossy = true;
            return;
        }
        let (task, queue, parked) = (self.task, usize::from(head.queue), detour.key.as_key().in_area(self.task));
        let link = task.automaton().link(detour.way.area, Symbol::Pull { class: head.access.class });
        let Some(way) = self.effort.pull(task, detour.way, link, parked, queue) else { return };
        let mut key = detour.key.clone();
        key.pull(task, queue);
        if !is_needed && detour.extra >= self.effort.most_extra {
            self.effort.is_put_off = true;
        } else if self.all.len() >= task.automaton().detail(way.area).most_detours() {
            self.effort.is_lossy = true;
        } else if self.seen.insert((way.area, key.clone())) {
            let way = Way { not_before: way.not_before.max(head.ready), ..way };
            self.all.push(Detour { key, way, extra: detour.extra + usize::from(!is_needed) });
        }
    }
}

/// Whether letting flights in afterwards turns `from` into all that `goal` stands for.
fn leads_to(task: &Tables, covers: &mut Covers, from: &Detour, goal: &Detour) -> bool {
    let mut area = Some(from.way.area);
    for (queue, flights) in task.queues.iter().enumerate() {
        let Some(missing) = flights.get(from.key.as_key().out_of(queue)..goal.key.as_key().out_of(queue)) else {
            return false;
        };
        for &flight in missing {
            let symbol = Symbol::Pull { class: task.flight(flight).access.class };
            area = area.and_then(|area| task.automaton().link(area, symbol).to);
        }
    }
    area.is_some_and(|area| covers.mask(task.automaton(), area, goal.way.area) == Covers::ALL)
}
