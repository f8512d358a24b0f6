//! States and links of the area's automaton, built on first use and shared between threads.
//!
//! Ids depend on which thread came first, so nothing may be ordered by them.

use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use super::explore::Explorer;
use super::placement::{Placement, Profile, Token};
use super::{Class, Detail, Shape};
use crate::search::limits::{Charge, Meter};

pub(crate) type AreaId = u32;
const UNKNOWN: AreaId = AreaId::MAX;
const NOWHERE: AreaId = AreaId::MAX - 1;

/// For each placement that it may keep, a link gives up after so many outcomes and placements on the way.
const EFFORT_PER_PLACEMENT: usize = 16;
/// Only so many of the least committed placements are tried as the origin of another.
const MOST_ORIGINS: usize = 32;

/// Work on a state of so few placements is quick, and goes on after a limit has been reached.
const FEW: usize = Detail::NARROW.most_placements();
/// The limits are looked at after so many outcomes.
const OUTCOMES_BETWEEN_CHECKS: usize = 4096;
/// So many placements that are tried or kept take about as long as one node of the search.
const PLACEMENTS_PER_NODE: usize = 2;

/// An event. Entrances come in groups that need the same separations.
#[derive(Clone, Copy)]
pub(crate) enum Symbol {
    /// The head of a queue enters the area.
    Pull { class: u16 },
    /// The head of a queue takes off.
    Pass { class: u16, exits: u16 },
    /// A flight in the area takes off. `rank` counts by queue and then by arrival.
    Leave { rank: u16, exits: u16 },
}

pub(crate) struct Link {
    /// `None` if the event cannot happen.
    pub to: Option<AreaId>,
    /// In every placement the flight has a clear way, so its take-off commits nobody.
    pub free: bool,
    /// Letting more flights in first may give other outcomes.
    pub contested: bool,
    /// Some outcomes were given up.
    pub lossy: bool,
    /// For each placement of `to`, one that it comes from.
    pub(super) origins: SmallVec<[u32; 4]>,
}

pub(super) type Profiled = (Profile, Placement);

pub(super) struct State {
    pub classes: SmallVec<[u16; 12]>,
    /// In order, so the least committed come first.
    pub placements: Vec<Profiled>,
    pub detail: Detail,
    links: Box<[OnceLock<Link>]>,
    shortcuts: [AtomicU32; 20],
}

pub(crate) struct Automaton {
    pub shape: Shape,
    classes: Vec<Class>,
    exit_groups: Vec<u64>,
    pub(super) states: boxcar::Vec<State>,
    by_hash: Mutex<FxHashMap<u64, SmallVec<[AreaId; 2]>>>,
    meter: Arc<Meter>,
    /// Stands in for a link that there is no time left to build.
    given_up: Link,
}

/// A symbol spelt out against a state.
pub(super) struct Event {
    pub token: Token,
    /// The queue that the token first appears in, if it is new.
    queue: Option<usize>,
    pub exits: u64,
    /// The stands beside those entrances.
    pub last_stands: u64,
    pub allowed: SmallVec<[u64; 16]>,
    classes_after: SmallVec<[u16; 12]>,
}

impl Event {
    pub fn start(&self, shape: &Shape, mut placement: Placement) -> Placement {
        if let Some(queue) = self.queue {
            placement.make_number(self.token);
            placement.push(shape, queue, self.token);
        }
        placement
    }

    /// What is left once the token, which is at the head of `at` if it is to take off, is done.
    #[inline]
    pub fn end(&self, shape: &Shape, mut placement: Placement, at: usize) -> Placement {
        if self.exits != 0 {
            placement.pop(shape, at);
            placement.drop_number(self.token);
        }
        placement
    }
}

impl Automaton {
    pub fn new(shape: Shape, classes: Vec<Class>, exit_groups: Vec<u64>, meter: Arc<Meter>) -> Self {
        let given_up = Link { to: None, free: false, contested: false, lossy: true, origins: SmallVec::new() };
        let (states, by_hash) = Default::default();
        let automaton = Self { shape, classes, exit_groups, states, by_hash, meter, given_up };
        for detail in Detail::all() {
            automaton.intern(
                SmallVec::new(),
                vec![(Placement::EMPTY.profile(&automaton.shape), Placement::EMPTY)],
                detail,
            );
        }
        automaton
    }

    #[inline(always)]
    pub fn link(&self, from: AreaId, symbol: Symbol) -> &Link {
        let (state, index) = (&self.states[from as usize], self.index(symbol));
        state.links[index].get().unwrap_or_else(|| self.first_use(state, index, symbol))
    }

    /// Only where a link leads. That is kept in the state itself, which spares a walk one cache miss in each step.
    #[inline(always)]
    pub fn next(&self, from: AreaId, symbol: Symbol) -> Option<AreaId> {
        let shortcut = self.states[from as usize].shortcuts.get(self.index(symbol));
        match shortcut.map_or(UNKNOWN, |known| known.load(Ordering::Acquire)) {
            UNKNOWN => {
                let to = self.link(from, symbol).to;
                shortcut
                    .filter(|_| self.meter.stopped().is_none())
                    .inspect(|it| it.store(to.unwrap_or(NOWHERE), Ordering::Release));
                to
            }
            NOWHERE => None,
            to => Some(to),
        }
    }

    #[inline(always)]
    fn index(&self, symbol: Symbol) -> usize {
        let (classes, groups) = (self.classes.len(), self.exit_groups.len());
        match symbol {
            Symbol::Pull { class } => usize::from(class),
            Symbol::Pass { class, exits } => classes + usize::from(class) * groups + usize::from(exits),
            Symbol::Leave { rank, exits } => classes + (classes + usize::from(rank)) * groups + usize::from(exits),
        }
    }

    #[cold]
    fn first_use<'a>(&'a self, state: &'a State, index: usize, symbol: Symbol) -> &'a Link {
        if self.meter.check() && (state.placements.len() > FEW || self.meter.is_overdue()) {
            return &self.given_up;
        }
        state.links[index].get_or_init(|| self.build(state, symbol))
    }

    pub fn detail(&self, area: AreaId) -> Detail {
        self.states[area as usize].detail
    }

    /// How many placements a state stands for.
    pub fn breadth(&self, area: AreaId) -> usize {
        self.states[area as usize].placements.len()
    }

    pub(super) fn event(&self, state: &State, symbol: Symbol) -> Event {
        let mut classes = state.classes.clone();
        let queue_of = |class: u16| self.classes[usize::from(class)].queue;
        let (rank, queue) = match symbol {
            Symbol::Leave { rank, .. } => (usize::from(rank), None),
            Symbol::Pull { class } | Symbol::Pass { class, .. } => {
                let rank = classes.partition_point(|&other| queue_of(other) <= queue_of(class));
                classes.insert(rank, class);
                (rank, Some(queue_of(class)))
            }
        };
        let mut allowed = self.allowed(&classes);
        let mut exits = 0;
        if let Symbol::Pass { exits: group, .. } | Symbol::Leave { exits: group, .. } = symbol {
            exits = self.exit_groups[usize::from(group)] & self.classes[usize::from(classes.remove(rank))].exits;
            allowed[rank + 1] = self.shape.leading_to(exits, allowed[rank + 1]);
        }
        Event {
            token: rank as Token + 1,
            queue,
            exits,
            last_stands: self.shape.beside(exits),
            allowed,
            classes_after: classes,
        }
    }

    fn allowed(&self, classes: &[u16]) -> SmallVec<[u64; 16]> {
        [0].into_iter().chain(classes.iter().map(|&class| self.classes[usize::from(class)].stands)).collect()
    }

    fn build(&self, state: &State, symbol: Symbol) -> Link {
        let shape = &self.shape;
        let event = self.event(state, symbol);
        let most = state.detail.most_placements();
        let mut explorer = Explorer::new(shape, &event, state.detail, Some(Charge::new(&self.meter)));
        let mut outcomes: Vec<(Profiled, u32)> = Vec::with_capacity(4 * state.placements.len());
        let mut charge = Charge::new(&self.meter);
        let (mut free, mut check_at) = (true, OUTCOMES_BETWEEN_CHECKS);
        for (origin, &(_, placement)) in state.placements.iter().enumerate() {
            let effort = explorer.explored + outcomes.len();
            let mut must_stop = false;
            if effort > check_at {
                check_at = effort + OUTCOMES_BETWEEN_CHECKS;
                charge.set(outcomes.capacity() * size_of::<(Profiled, u32)>());
                must_stop = self.meter.check();
            }
            if must_stop || effort > EFFORT_PER_PLACEMENT * most {
                (explorer.lossy, free) = (true, false);
                break;
            }
            free &= explorer.run(event.start(shape, placement), &mut |done: &Placement, at, _: &[_]| {
                let outcome = event.end(shape, *done, at).canonical(shape);
                outcomes.push(((outcome.profile(shape), outcome), origin as u32));
            });
        }
        self.meter.count_area_work(1 + (explorer.explored + outcomes.len()) / PLACEMENTS_PER_NODE);
        if outcomes.len() > OUTCOMES_BETWEEN_CHECKS && self.meter.check() {
            return Link { to: None, free: false, contested: false, lossy: true, origins: SmallVec::new() };
        }
        // Placements are large, so only their indexes are moved about.
        let mut sorted: Vec<u32> = (0..outcomes.len() as u32).collect();
        sorted.sort_unstable_by_key(|&index| &outcomes[index as usize]);
        sorted.dedup_by_key(|index| &outcomes[*index as usize].0);

        let allowed = self.allowed(&event.classes_after);
        let (mut placements, mut origins) = (Vec::with_capacity(sorted.len().min(most)), SmallVec::new());
        for (count, (outcome, origin)) in sorted.into_iter().map(|index| outcomes[index as usize]).enumerate() {
            if placements.len() == most || ((count + 1).is_multiple_of(OUTCOMES_BETWEEN_CHECKS) && self.meter.check()) {
                explorer.lossy = true;
                break;
            }
            if !self.any_leads_to(&placements, &outcome, &allowed) {
                placements.push(outcome);
                origins.push(origin);
            }
        }
        let (contested, lossy) = (explorer.contested, explorer.lossy);
        let to = (!placements.is_empty())
            .then(|| self.intern(self.plainest(&event.classes_after, &placements), placements, state.detail));
        Link { to, free, contested, lossy, origins }
    }

    /// A flight's class stops mattering once it is past the last spot that tells it from another. Each class becomes
    /// the first that is the same from there on, so that fewer states differ.
    fn plainest(&self, classes: &[u16], placements: &[Profiled]) -> SmallVec<[u16; 12]> {
        let shape = &self.shape;
        let of_token = |(&class, token): (&u16, Token)| {
            if class == 0 {
                return class;
            }
            let stands = placements.iter().fold(0, |all, (_, it)| all | shape.stands[it.stand_of(shape, token)].beyond);
            let exits = super::bits(stands).fold(0, |all, stand| all | shape.stands[stand].exits);
            let ahead = |class: &Class| (class.queue, class.stands & stands, class.exits & exits);
            let own = ahead(&self.classes[usize::from(class)]);
            self.classes.iter().position(|other| ahead(other) == own).map_or(class, |first| first as u16)
        };
        classes.iter().zip(1..).map(of_token).collect()
    }

    fn any_leads_to(&self, origins: &[Profiled], goal: &Profiled, allowed: &[u64]) -> bool {
        let mut origins = origins.iter().take(MOST_ORIGINS).filter(|origin| origin.0.may_lead_to(&goal.0));
        self.shape.has_inner_moves && origins.any(|origin| origin.1.leads_to(&goal.1, &self.shape, allowed))
    }

    pub(super) fn intern(&self, classes: SmallVec<[u16; 12]>, placements: Vec<Profiled>, detail: Detail) -> AreaId {
        let mut hasher = FxHasher::default();
        classes.hash(&mut hasher);
        placements.iter().for_each(|(profile, _)| profile.hash(&mut hasher));
        let hash = hasher.finish();
        let mut by_hash = self.by_hash.lock().unwrap_or_else(PoisonError::into_inner);
        let alike = by_hash.entry(hash).or_default();
        let is_same =
            |state: &State| state.detail == detail && state.classes == classes && state.placements == placements;
        if let Some(&known) = alike.iter().find(|&&id| is_same(&self.states[id as usize])) {
            return known;
        }
        let symbols = self.classes.len() + (self.classes.len() + classes.len()) * self.exit_groups.len();
        self.meter.charge(
            placements.capacity() * (size_of::<Profiled>() + size_of::<u32>())
                + symbols * size_of::<OnceLock<Link>>()
                + 2 * size_of::<State>(),
        );
        let links = (0..symbols).map(|_| OnceLock::new()).collect();
        alike.push(self.states.push(State {
            classes,
            placements,
            detail,
            links,
            shortcuts: [const { AtomicU32::new(UNKNOWN) }; 20],
        }) as AreaId);
        alike[alike.len() - 1]
    }
}

/// Remembers which placements of one state another state can reach as well.
#[derive(Default)]
pub(crate) struct Covers(FxHashMap<(AreaId, AreaId), u64>);

impl Covers {
    pub const ALL: u64 = u64::MAX;
    const MOST_KEPT: usize = 200_000;

    pub fn bytes(&self) -> usize {
        20 * self.0.capacity()
    }

    /// Bit `i` is set if `by` covers every placement of `area` whose index is `i` modulo 64.
    /// Both states must hold the same flights.
    #[inline]
    pub fn mask(&mut self, automaton: &Automaton, by: AreaId, area: AreaId) -> u64 {
        if by == area {
            return Self::ALL;
        }
        if self.0.len() >= Self::MOST_KEPT {
            self.0.clear();
        }
        *self.0.entry((by, area)).or_insert_with(|| Self::work_out(automaton, by, area))
    }

    #[cold]
    fn work_out(automaton: &Automaton, by: AreaId, area: AreaId) -> u64 {
        let (by_state, state) = (&automaton.states[by as usize], &automaton.states[area as usize]);
        let by = &by_state.placements;

        let allowed = automaton.allowed(&by_state.classes);
        let (mut mask, mut before) = (Self::ALL, 0);
        // Both lists are sorted alike, so one sweep finds the placements that they share.
        for (index, placement) in state.placements.iter().enumerate() {
            if index % 256 == FEW && automaton.meter.check() {
                return 0;
            }
            before += by[before..].iter().take_while(|other| *other < placement).count();
            let shared = by.get(before) == Some(placement);
            let bit = 1 << (index % 64);
            if mask & bit != 0 && !shared && !automaton.any_leads_to(&by[..before], placement, &allowed) {
                mask &= !bit;
            }
        }
        mask
    }
}
