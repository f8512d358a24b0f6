//! One take-off: how it changes a node's key, and the ways in which the layout allows it.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::kinds::Exit;
use super::label::Tick;
use super::limits::Charge;
use super::task::Tables;
use crate::area::{AreaId, Covers, Detail, Link, Symbol};

/// The flights let into the area for one take-off, as their queues in order.
///
/// They are the digits of a bijective number whose base is the number of queues. With one queue, that is their count.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Pulls(u64);

impl Pulls {
    /// From here on, the number is an index into the task's `long_pulls`.
    const LONG: u64 = 1 << 63;

    pub fn from_one_queue(count: u32) -> Self {
        Self(count.into())
    }

    #[inline]
    fn then(self, queue: usize, task: &Tables) -> Self {
        match self.0.checked_mul(task.queues.len() as u64).filter(|&shifted| shifted < Self::LONG - 64) {
            Some(shifted) => Self(shifted + queue as u64 + 1),
            None => {
                task.shared.meter.charge(size_of::<(Self, usize)>());
                Self(Self::LONG + task.shared.long_pulls.push((self, queue)) as u64)
            }
        }
    }

    pub fn queues(self, task: &Tables) -> impl Iterator<Item = usize> + use<> {
        let (mut rest, mut digits) = (self.0, SmallVec::<[usize; 8]>::new());
        while rest >= Self::LONG {
            let (before, queue) = task.shared.long_pulls[(rest - Self::LONG) as usize];
            digits.push(queue);
            rest = before.0;
        }
        let base = task.queues.len() as u64;
        while rest > 0 {
            digits.push(((rest - 1) % base) as usize);
            rest = (rest - 1) / base;
        }
        digits.into_iter().rev()
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Step {
    pub pulls: Pulls,
    pub flight: u32,
    pub time: Tick,
    pub kind: u16,
    /// Its moves must be traced on states of the detail that it was made in.
    pub detail: Detail,
}

impl Step {
    /// Appends to `keys` what `key` becomes by this step.
    #[inline]
    pub fn advance_key(&self, task: &Tables, key: &[u32], keys: &mut Vec<u32>) {
        if task.queues.len() > 1 {
            let mut key = Key::from_slice(key);
            self.pulls.queues(task).for_each(|queue| pull(task, &mut key, queue));
            take_off(task, &mut key, self.flight);
            return keys.extend_from_slice(&key);
        }
        let pulled = if task.open { key[0].max(self.flight) } else { key[0] + self.pulls.0 as u32 };
        keys.push(pulled.max(self.flight + 1));
        for flight in key[1..].iter().copied().chain(key[0]..pulled) {
            if flight != self.flight {
                keys.push(flight);
            }
        }
    }
}

pub(crate) type Key = SmallVec<[u32; 16]>;

/// The head of `queue` enters the area.
pub(crate) fn pull(task: &Tables, key: &mut Key, queue: usize) {
    let (queues, flight) = (task.queues.len(), task.queues[queue][key[queue] as usize]);
    let rank = key[queues..].partition_point(|&other| usize::from(task.entries[other as usize].queue) <= queue);
    key.insert(queues + rank, flight);
    key[queue] += 1;
}

/// `flight` leaves the area or the head of its queue.
pub(crate) fn take_off(task: &Tables, key: &mut Key, flight: u32) {
    match rank(task, key, flight) {
        Some(rank) => drop(key.remove(task.queues.len() + rank)),
        None => key[usize::from(task.entries[flight as usize].queue)] += 1,
    }
}

#[inline]
fn rank(task: &Tables, key: &[u32], flight: u32) -> Option<usize> {
    key[task.queues.len()..].iter().position(|&parked| parked == flight)
}

/// The symbol by which `flight` takes off, once it is in the area or at the head of its queue.
#[inline]
pub(crate) fn take_off_symbol(task: &Tables, key: &[u32], flight: u32, exit: Exit) -> Symbol {
    match rank(task, key, flight) {
        Some(rank) => Symbol::Leave { rank: rank as u16, exits: exit.group },
        None => Symbol::Pass { class: task.entries[flight as usize].class, exits: exit.group },
    }
}

/// One way in which the layout allows a take-off.
#[derive(Clone, Copy)]
pub(crate) struct Way {
    pub area: AreaId,
    pub pulls: Pulls,
    /// When the last flight that moves for it is ready.
    pub not_before: Tick,
    /// It commits nobody else.
    pub free: bool,
}

/// Finds the ways for take-offs, and keeps the scratch space for that.
#[derive(Default)]
pub(crate) struct Ways {
    pub found: SmallVec<[Way; 2]>,
    /// Some ways were lost to the caps of the area's detail. It stays set until the caller clears it.
    pub lossy: bool,
    /// Likewise, some were put off by `most_parked` or `most_extra`.
    pub put_off: bool,
    /// The detours tried since the caller last took this, each of which costs about as much as a node.
    pub work: u64,
    /// The flight cannot even get to the head of its queue, so nor can those behind it.
    pub blocked: bool,
    /// How many flights may stand in the area. More are given up.
    pub most_parked: usize,
    /// How many flights may be let in only to get ahead of others. More are given up.
    pub most_extra: usize,
    pub covers: Covers,
}

/// Once a limit is reached, only the flights in front are let in, and no area holds more than this.
const MOST_WHEN_STOPPED: usize = 64;

/// A point on the way to a contested take-off.
struct Detour {
    key: Key,
    way: Way,
    extra: usize,
}

impl Ways {
    /// Fills `found`. Flights that are ready after `until` are not worth waiting for.
    #[inline]
    pub fn find(&mut self, task: &Tables, (key, area): (&[u32], AreaId), flight: u32, exit: Exit, until: Tick) {
        self.found.clear();
        self.blocked = false;
        let mut way = Way { area, pulls: Pulls::default(), not_before: 0, free: true };
        if task.open {
            return self.found.push(way);
        }
        let (entry, queues) = (&task.entries[flight as usize], task.queues.len());
        let queue = usize::from(entry.queue);
        let in_front = task.queues[queue].get(key[queue] as usize..entry.ahead as usize).unwrap_or_default();
        for (parked, &other) in (key.len() - queues..).zip(in_front) {
            let class = task.entries[other as usize].class;
            let link = task.shared.automaton.link(way.area, Symbol::Pull { class });
            if link.contested {
                return self.find_contested(task, (key, area), flight, exit, until);
            }
            let Some(next) = self.after_pull(task, way, link, parked, queue) else {
                self.blocked = true;
                return;
            };
            way = next;
        }
        let link = task.shared.automaton.link(way.area, take_off_symbol(task, key, flight, exit));
        if link.contested {
            return self.find_contested(task, (key, area), flight, exit, until);
        }
        self.lossy |= link.lossy;
        if let Some(area) = link.to {
            self.found.push(Way { area, free: way.free && link.free, ..way });
        }
    }

    #[inline]
    fn after_pull(&mut self, task: &Tables, way: Way, link: &Link, parked: usize, queue: usize) -> Option<Way> {
        self.lossy |= link.lossy;
        let area = link.to?;
        if parked >= self.most_parked {
            self.put_off = true;
            return None;
        }
        Some(Way { area, pulls: way.pulls.then(queue, task), free: false, ..way })
    }

    /// Tries every order of letting flights in, wherever one of them could slip ahead of a flight that must move.
    #[cold]
    fn find_contested(&mut self, task: &Tables, (key, area): (&[u32], AreaId), flight: u32, exit: Exit, until: Tick) {
        let most_detours = task.shared.automaton.detail(area).most_detours();
        let (mut seen, mut charge) = (FxHashSet::default(), Charge::new(&task.shared.meter));
        let mut is_stopped = task.shared.meter.stopped().is_some();
        let (automaton, queues, entry) = (&task.shared.automaton, task.queues.len(), &task.entries[flight as usize]);
        let own = usize::from(entry.queue);
        let start = Way { area, pulls: Pulls::default(), not_before: 0, free: false };
        let mut detours = vec![Detour { key: Key::from_slice(key), way: start, extra: 0 }];
        let mut ends: Vec<(Key, Way)> = Vec::new();
        let mut next = 0;
        while let Some(Detour { key, way, extra }) = detours.get(next) {
            let (key, way, extra) = (key.clone(), *way, *extra);
            next += 1;
            self.work += 1;
            if next % 16 == 0 {
                charge.set(2 * detours.capacity() * size_of::<Detour>());
                is_stopped = task.shared.meter.check();
                if is_stopped && next > MOST_WHEN_STOPPED {
                    self.lossy = true;
                    break;
                }
            }
            let head = |queue: usize| Some(&task.entries[*task.queues[queue].get(key[queue] as usize)? as usize]);
            let in_front = head(own).filter(|head| head.ahead < entry.ahead);
            let symbol = in_front.map(|head| Symbol::Pull { class: head.class });
            let link = automaton.link(way.area, symbol.unwrap_or_else(|| take_off_symbol(task, &key, flight, exit)));
            self.lossy |= link.lossy;
            if let (None, Some(area)) = (in_front, link.to) {
                let mut key = key.clone();
                take_off(task, &mut key, flight);
                if !ends.iter().any(|end| self.leads_to(task, end, (&key, area))) {
                    ends.push((key, Way { area, ..way }));
                }
            }
            for queue in 0..queues {
                let needed = in_front.is_some() && queue == own;
                let Some(head) = head(queue).filter(|head| needed || (link.contested && head.ready <= until)) else {
                    continue;
                };
                if is_stopped && !needed {
                    self.lossy = true;
                    continue;
                }
                let pulled = automaton.link(way.area, Symbol::Pull { class: head.class });
                let Some(way) = self.after_pull(task, way, pulled, key.len() - queues, queue) else { continue };
                let mut key = key.clone();
                pull(task, &mut key, queue);
                if !needed && extra >= self.most_extra {
                    self.put_off = true;
                } else if detours.len() >= most_detours {
                    self.lossy = true;
                } else if seen.insert((way.area, key.clone())) {
                    let way = Way { not_before: way.not_before.max(head.ready), ..way };
                    detours.push(Detour { key, way, extra: extra + usize::from(!needed) });
                }
            }
        }
        self.found.extend(ends.into_iter().map(|(_, way)| way));
    }

    /// Whether letting flights in afterwards turns `from` into all that `goal` stands for.
    fn leads_to(&mut self, task: &Tables, (from, way): &(Key, Way), (goal, goal_area): (&[u32], AreaId)) -> bool {
        let automaton = &task.shared.automaton;
        let mut area = Some(way.area);
        for (queue, flights) in task.queues.iter().enumerate() {
            let Some(missing) = flights.get(from[queue] as usize..goal[queue] as usize) else { return false };
            for &flight in missing {
                let symbol = Symbol::Pull { class: task.entries[flight as usize].class };
                area = area.and_then(|area| automaton.link(area, symbol).to);
            }
        }
        area.is_some_and(|area| self.covers.mask(automaton, area, goal_area) == Covers::ALL)
    }
}
