//! Children by one more take-off.

use smallvec::SmallVec;

use super::expansion::Part;
use super::label::{NEVER, Tick};
use super::step::Step;
use super::store::Store;
use super::task::Tables;
use super::{Expansion, Node};
use crate::area::AreaId;

/// Limits are looked at after about this many blocks of labels.
const BLOCKS_BETWEEN_CHECKS: usize = 2048;

/// Which take-offs become children.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct TakeOffs {
    /// Only so many of the waiting flights are tried, in order of arrival.
    pub reach: Option<usize>,
    /// Take-offs past a hard deadline are made too. They rank last, and are never part of a valid schedule.
    pub late: bool,
    /// Take-offs are left out where another one is provably at least as good.
    pub shortcuts: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    step: Step,
    area: AreaId,
}

impl Expansion<'_> {
    /// Gives each parent a child for each flight that can take off next, by each entrance with its own separations.
    pub fn add_take_offs(&mut self, options: TakeOffs) {
        let task = &*self.task.0;
        let (most_parked, most_candidates) =
            self.pass.map_or((usize::MAX, usize::MAX), |pass| (4 + 2 * pass as usize, 12 << (2 * pass).min(20)));
        (self.part.ways.most_parked, self.part.ways.most_extra) = (most_parked, most_parked - 2);
        let horizon = if options.shortcuts && !options.late { self.last_useful_start() } else { NEVER };
        let (mut checked_at, mut detours_checked) = (0, 0);
        for parent in self.part.parents.clone() {
            let (store, node) = self.frontier.node(parent);
            self.part.candidates.clear();
            (self.part.ways.lossy, self.part.ways.put_off) = (false, false);
            let mut chooser = Chooser {
                task,
                store,
                node,
                options,
                most_candidates,
                part: self.part,
                horizon,
                free: SmallVec::new(),
            };
            let complete = chooser.choose();
            let (horizon, free) = (chooser.horizon, chooser.free);
            if !complete || self.part.ways.put_off {
                Store::note_cut(&mut self.part.store.cut, store.bound(node));
                self.part.held_back |= options.reach.is_none();
            } else if self.part.ways.lossy {
                Store::note_cut(&mut self.part.lost, store.bound(node));
            }
            if self.part.ways.work > detours_checked && self.part.must_stop(self.task) {
                return;
            }
            detours_checked = self.part.ways.work;
            for index in 0..self.part.candidates.len() {
                let Candidate { step, area } = self.part.candidates[index];
                if step.time < horizon && !leaves_runway_idle(task, &free, step.time, step.kind) {
                    self.part.store.push_child(task, (store, node), parent as u32, step, area);
                }
                if self.part.store.labels.len() + self.part.store.keys.len() / 16 > checked_at + BLOCKS_BETWEEN_CHECKS {
                    checked_at = self.part.store.labels.len() + self.part.store.keys.len() / 16;
                    if self.part.must_stop(self.task) {
                        return;
                    }
                }
            }
        }
    }

    /// From this time on, the remaining flights no longer fit before the last deadline, even at the least gap.
    /// Where only the last take-off counts, beating the best schedule is such a deadline too.
    fn last_useful_start(&self) -> Tick {
        let task = &*self.task.0;
        let mut last = task.last_deadline;
        if let (&[0, best], true) = (self.to_beat, task.only_last_counts) {
            last = last.min(task.cost(0, 0).last_within(best - 1, task.shared.horizon));
        }
        if last == NEVER { NEVER } else { last + 1 - task.shared.kinds.least_gap * (self.to_go as Tick - 1) }
    }
}

/// Whether one of the `free` take-offs fits in before this one, and would hold up nobody.
#[inline]
fn leaves_runway_idle(task: &Tables, free: &[(Tick, u16)], time: Tick, kind: u16) -> bool {
    free.iter().any(|&(sooner, leader)| sooner + task.shared.kinds.clearance(leader, kind) <= time)
}

/// Collects the candidates of one parent.
struct Chooser<'a> {
    task: &'a Tables,
    store: &'a Store,
    node: usize,
    options: TakeOffs,
    most_candidates: usize,
    part: &'a mut Part,
    /// No take-off from this time on is worth making.
    horizon: Tick,
    /// The first few take-offs that commit nobody in the area.
    free: SmallVec<[(Tick, u16); 4]>,
}

impl Chooser<'_> {
    /// Returns whether every flight that could matter was tried.
    fn choose(&mut self) -> bool {
        let (task, key) = (self.task, self.store.key(self.node));
        if let Some(reach) = self.options.reach {
            return self.choose_first_arrivals(reach);
        }
        for &flight in &key[task.queues.len()..] {
            if self.part.candidates.len() >= self.most_candidates && task.open {
                return false;
            }
            self.try_flight(flight);
        }
        for (queue, &gone) in task.queues.iter().zip(key) {
            self.part.ways.blocked = false;
            for &flight in &queue[gone as usize..] {
                if self.part.ways.blocked || task.first_opening[flight as usize] >= self.horizon {
                    break;
                }
                let passed_over = key.len() + flight as usize - gone as usize;
                if task.open
                    && (self.part.candidates.len() >= self.most_candidates || passed_over / 4 >= self.most_candidates)
                {
                    return false;
                }
                self.try_flight(flight);
            }
        }
        true
    }

    fn choose_first_arrivals(&mut self, reach: usize) -> bool {
        let task = self.task;
        let node = Node::new(task, self.store, self.node);
        let arrival = |flight: usize| task.entries[flight].arrival;
        let (front, mut first, mut complete) = (node.front(), SmallVec::<[usize; 8]>::new(), true);
        for flight in node.remaining() {
            if first.len() == reach {
                complete = false;
                if flight >= front && first.last().is_none_or(|&last| task.first_arrival[flight] > arrival(last)) {
                    break;
                }
            }
            first.insert(first.partition_point(|&other| arrival(other) < arrival(flight)), flight);
            first.truncate(reach);
        }
        first.iter().for_each(|&flight| self.try_flight(flight as u32));
        complete
    }

    #[inline]
    fn try_flight(&mut self, flight: u32) {
        let (task, TakeOffs { late, shortcuts, .. }) = (self.task, self.options);
        let closes = if late { NEVER } else { task.entries[flight as usize].closes };
        if shortcuts {
            // Whoever takes off after this flight's deadline leaves it stranded.
            self.horizon = self.horizon.min(closes.saturating_add(1));
        }
        let state = (self.store.key(self.node), self.store.heads[self.node].area);
        for &exit in task.exits(flight as usize) {
            let time = self.store.earliest(task, self.node, flight as usize, exit.kind);
            if time > closes || time >= self.horizon || leaves_runway_idle(task, &self.free, time, exit.kind) {
                continue;
            }
            let step = Step { flight, time, kind: exit.kind, ..Step::default() };
            if shortcuts && task.open && !self.displaces_its_like(step) {
                continue;
            }
            self.part.ways.find(task, state, flight, exit, closes.min(self.horizon));
            for way in &self.part.ways.found {
                let time = if way.not_before > time { task.first_open(way.not_before) } else { time };
                if time <= closes {
                    self.part
                        .candidates
                        .push(Candidate { step: Step { pulls: way.pulls, time, ..step }, area: way.area });
                }
                if shortcuts && way.free {
                    self.horizon = self.horizon.min(time + task.shared.kinds.longest[usize::from(exit.kind)]);
                    if self.free.len() < self.free.inline_size() {
                        self.free.push((time, exit.kind));
                    }
                }
            }
        }
    }

    /// Where any order is possible, two flights of a kind can trade places. Drops the candidates that would gain
    /// nothing by going before `step`; returns false if `step` is itself such a one.
    fn displaces_its_like(&mut self, step: Step) -> bool {
        let task = self.task;
        let goes_first = |a: &Step, b: &Step| {
            let (first, second) = (&task.entries[a.flight as usize], &task.entries[b.flight as usize]);
            (a.kind, first.exits) == (b.kind, second.exits)
                && a.time <= b.time
                && first.closes <= second.closes
                && task.combines[1..].iter().enumerate().all(|(objective, &combine)| {
                    let other = task.cost(b.flight as usize, objective);
                    task.cost(a.flight as usize, objective).is_as_pressing_as(other, combine, b.time)
                })
        };
        if self.part.candidates.iter().any(|known| goes_first(&known.step, &step)) {
            return false;
        }
        self.part.candidates.retain(|known| !goes_first(&step, &known.step));
        true
    }
}
