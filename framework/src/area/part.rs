//! The automaton of one area. It builds states and links on first use, and shares them between threads.

use std::hash::{Hash, Hasher};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};

use petgraph::graph::NodeIndex;
use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use super::bits::bits;
use super::detail::Detail;
use super::event::{ClassIndex, Classes, Event, Symbol};
use super::explore::{Explorer, Path};
use super::placement::Placements;
use super::placement::{Placement, Token};
use super::shape::{Class, Shape};
use super::state::{AreaState, Link, State};
use crate::limits::{Reservation, Run};
use crate::tuning::Caps;

/// For each placement that it may keep, a link gives up after so many outcomes and placements on the way.
const EFFORT_PER_PLACEMENT: usize = 16;

/// The limits are looked at after so many outcomes.
const OUTCOMES_BETWEEN_CHECKS: usize = 4096;
/// So many placements that are tried or kept take about as long as one node of the search.
const PLACEMENTS_PER_NODE: usize = 2;

type Outcomes = SmallVec<[Placement; 16]>;

pub(crate) struct Part {
    pub shape: Arc<Shape>,
    classes: Vec<Class>,
    exit_groups: Vec<u64>,
    pub caps: Caps,
    states: boxcar::Vec<State>,
    by_hash: Mutex<FxHashMap<u64, SmallVec<[AreaState; 2]>>>,
    bytes: AtomicUsize,
}

/// A flight that stands in the area at the outset.
#[derive(Clone, Copy)]
pub(crate) struct Occupant {
    /// `None` while it is frozen, which is the last class.
    pub class: Option<ClassIndex>,
    pub position: NodeIndex,
    pub ahead: usize,
}

impl Part {
    pub fn new(shape: Arc<Shape>, classes: Vec<Class>, exit_groups: Vec<u64>, caps: Caps) -> Self {
        let (states, by_hash, bytes) = Default::default();
        let automaton = Self { shape, classes, exit_groups, caps, states, by_hash, bytes };
        for detail in Detail::all() {
            automaton.intern(Classes::new(), Placements::only(&Placement::EMPTY, &automaton.shape), detail, None);
        }
        automaton
    }

    pub fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }

    pub fn outset(&self, occupants: &[Occupant], detail: Detail) -> AreaState {
        if occupants.is_empty() {
            return AreaState::empty(detail);
        }
        let mut heads_first: Vec<(&Occupant, Token)> = occupants.iter().zip(1..).collect();
        heads_first.sort_by_key(|(occupant, _)| occupant.ahead);
        let mut placement = Placement::EMPTY;
        for (occupant, token) in heads_first {
            let stand = self.shape.stands.iter().position(|stand| stand.spot == occupant.position);
            placement.push(&self.shape, stand.expect("every position is a stand"), token);
        }
        let frozen = (self.classes.len() - 1) as ClassIndex;
        let classes = occupants.iter().map(|occupant| occupant.class.unwrap_or(frozen)).collect();
        self.intern(classes, Placements::only(&placement, &self.shape), detail, None)
    }

    #[inline(always)]
    pub fn link(&self, from: AreaState, symbol: Symbol, run: &Arc<Run>) -> Link {
        let (state, index) = (self.state(from), self.index(symbol));
        state.links[index].get().copied().unwrap_or_else(|| self.first_use(state, index, symbol, run))
    }

    #[inline(always)]
    pub fn next(&self, from: AreaState, symbol: Symbol, run: &Arc<Run>) -> Option<AreaState> {
        let (state, index) = (self.state(from), self.index(symbol));
        state.known_target(index).unwrap_or_else(|| {
            let to = self.link(from, symbol, run).to;
            if !run.is_stopped() {
                state.note_target(index, to);
            }
            to
        })
    }

    pub fn without(&self, from: AreaState, rank: usize, run: &Run) -> Option<AreaState> {
        let state = self.state(from);
        let link = &state.links[state.links.len() - 1 - rank];
        if link.get().is_none() && run.must_stop() {
            return None;
        }
        link.get_or_init(|| self.build_without(state, rank, run)).to
    }

    /// Which of the placements of `area` the state `by` can reach as well, as a mask.
    pub fn covered(&self, by: AreaState, area: AreaState, run: &Run) -> u64 {
        let (by, own) = (self.state(by), &self.state(area).placements);
        own.covered(&by.placements, &self.shape, &self.allowed(&by.classes), || run.must_stop())
    }

    pub fn detail(&self, area: AreaState) -> Detail {
        self.state(area).detail
    }

    pub fn breadth(&self, area: AreaState) -> usize {
        self.state(area).placements.len()
    }

    #[inline(always)]
    pub(super) fn state(&self, area: AreaState) -> &State {
        &self.states[area.index()]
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

    fn class(&self, index: ClassIndex) -> &Class {
        &self.classes[usize::from(index)]
    }

    #[cold]
    fn first_use(&self, state: &State, index: usize, symbol: Symbol, run: &Arc<Run>) -> Link {
        // The clock takes about as long to read as the link of a state with a few flights takes to build.
        let is_quick = state.placements.len() * state.classes.len() <= 32;
        if run.is_stopped() || (!is_quick && run.must_stop()) {
            return Link::given_up();
        }
        *state.links[index].get_or_init(|| self.build(state, symbol, run))
    }

    pub(super) fn event(&self, state: &State, symbol: Symbol) -> Event {
        let mut classes = Classes::from_slice(&state.classes);
        let (rank, queue) = match symbol {
            Symbol::Leave { rank, .. } => (usize::from(rank), None),
            Symbol::Pull { class } | Symbol::Pass { class, .. } => {
                let queue = self.class(class).queue;
                let rank = classes.partition_point(|&other| self.class(other).queue <= queue);
                if queue < self.shape.queues {
                    classes.insert(rank, class);
                    (rank, Some(queue))
                } else {
                    // The first frozen flight has its token and its stand already.
                    classes[rank] = class;
                    (rank, None)
                }
            }
        };
        let (token, mut allowed, mut exits) = (rank + 1, self.allowed(&classes), 0);
        if let Symbol::Pass { exits: group, .. } | Symbol::Leave { exits: group, .. } = symbol {
            exits = self.exit_groups[usize::from(group)] & self.class(classes.remove(rank)).exits;
            allowed[token] = self.shape.leading_to(exits, allowed[token]);
        }
        let last_stands = self.shape.beside(exits);
        Event { token: token as Token, queue, exits, last_stands, allowed, classes_after: classes }
    }

    /// For each token, the stands that it may enter.
    pub(super) fn allowed(&self, classes: &[ClassIndex]) -> SmallVec<[u64; 16]> {
        let mut allowed = SmallVec::from_buf_and_len([0; 16], 1);
        classes.iter().for_each(|&class| allowed.push(self.class(class).stands));
        allowed
    }

    fn build(&self, state: &State, symbol: Symbol, run: &Arc<Run>) -> Link {
        let event = self.event(state, symbol);
        let (mut outcomes, mut memory) = (Outcomes::new(), None);
        let mut link = self.find_outcomes(state, &event, &mut outcomes, &mut memory, run);
        if outcomes.len() > OUTCOMES_BETWEEN_CHECKS && run.must_stop() {
            return Link::given_up();
        }
        let (placements, are_all) = self.least_committed(&outcomes, &event.classes_after, state.detail, run);
        link.is_lossy |= !are_all;
        if placements.len() > 0 {
            link.to = Some(self.intern(
                self.plainest(&event.classes_after, &placements),
                placements,
                state.detail,
                Some(run),
            ));
        }
        link
    }

    fn build_without(&self, state: &State, rank: usize, run: &Run) -> Link {
        let (shape, mut classes) = (&self.shape, state.classes.clone());
        classes.remove(rank);
        let remainder = |index| {
            let mut placement = state.placements.get(index, shape);
            placement.remove(shape, rank as Token + 1);
            placement.canonical(shape)
        };
        let remainders: Vec<Placement> = (0..state.placements.len()).map(remainder).collect();
        run.charge((1 + remainders.len() / PLACEMENTS_PER_NODE) as u64);
        let (kept, are_all) = self.least_committed(&remainders, &classes, state.detail, run);
        let to = are_all.then(|| self.intern(self.plainest(&classes, &kept), kept, state.detail, Some(run)));
        Link { to, is_free: true, is_contested: false, is_lossy: !are_all }
    }

    /// Adds what the event can turn each of the state's placements into. Returns a link that still leads nowhere.
    fn find_outcomes(
        &self,
        state: &State,
        event: &Event,
        outcomes: &mut Outcomes,
        memory: &mut Option<Reservation>,
        run: &Arc<Run>,
    ) -> Link {
        let (shape, most_effort) =
            (&*self.shape, state.detail.most_placements(&self.caps).saturating_mul(EFFORT_PER_PLACEMENT));
        let mut explorer = Explorer::new(shape, event, state.detail.most_explored(&self.caps), Some(run));
        outcomes.reserve(2 * state.placements.len());
        let (mut is_free, mut charged) = (true, 0);
        for origin in 0..state.placements.len() {
            let effort = explorer.explored + outcomes.len();
            let mut must_stop = false;
            if effort > charged + OUTCOMES_BETWEEN_CHECKS {
                run.charge(((effort - std::mem::replace(&mut charged, effort)) / PLACEMENTS_PER_NODE) as u64);
                let memory = memory.get_or_insert_with(|| Reservation::new(run));
                must_stop = memory.must_stop_at(outcomes.capacity() * size_of::<Placement>());
            }
            if must_stop || effort > most_effort {
                (explorer.is_lossy, is_free) = (true, false);
                break;
            }
            let before = state.placements.get(origin, shape);
            is_free &= explorer.run(event.start(shape, before), &mut |done: &Placement, at, _: Option<&Path<'_>>| {
                outcomes.push(event.end(shape, *done, at).canonical(shape));
            });
        }
        run.charge((1 + (explorer.explored + outcomes.len() - charged) / PLACEMENTS_PER_NODE) as u64);
        let Explorer { is_contested, is_lossy, .. } = explorer;
        Link { to: None, is_free, is_contested, is_lossy }
    }

    /// The outcomes that no other leads to, in order, and whether those are all. Their flights have these classes.
    fn least_committed(
        &self,
        outcomes: &[Placement],
        classes: &[ClassIndex],
        detail: Detail,
        run: &Run,
    ) -> (Placements, bool) {
        if let [only] = outcomes {
            return (Placements::only(only, &self.shape), true);
        }
        let must_stop = |count: usize| count.is_multiple_of(OUTCOMES_BETWEEN_CHECKS) && run.must_stop();
        Placements::least_committed(
            outcomes,
            &self.shape,
            &self.allowed(classes),
            detail.most_placements(&self.caps),
            must_stop,
        )
    }

    /// A flight's class stops mattering once it is past the last spot that tells it from another. Each class becomes
    /// the first that is the same from there on, so that fewer states differ.
    fn plainest(&self, classes: &[ClassIndex], placements: &Placements) -> Classes {
        let shape = &self.shape;
        let mut plainest = Classes::from_slice(classes);
        for (class, token) in plainest.iter_mut().zip(1..).filter(|(class, _)| **class != 0) {
            let space_in = |index| placements.spaces(index, shape).iter().position(|&held| held == token);
            let beyond = |space: usize| shape.stands[usize::from(shape.stand_of_space[space])].beyond;
            let stands = (0..placements.len()).filter_map(space_in).fold(0, |all, space| all | beyond(space));
            let exits = bits(stands).fold(0, |all, stand| all | shape.stands[stand].exits);
            let ahead = |class: &Class| Class { stands: class.stands & stands, exits: class.exits & exits, ..*class };
            let own = ahead(self.class(*class));
            *class =
                self.classes.iter().position(|other| ahead(other) == own).map_or(*class, |first| first as ClassIndex);
        }
        plainest
    }

    pub(super) fn intern(
        &self,
        classes: Classes,
        placements: Placements,
        detail: Detail,
        run: Option<&Run>,
    ) -> AreaState {
        let mut hasher = FxHasher::default();
        classes.hash(&mut hasher);
        placements.hash(&mut hasher);
        let mut by_hash = self.by_hash.lock().unwrap_or_else(PoisonError::into_inner);
        let alike = by_hash.entry(hasher.finish()).or_default();
        let is_same =
            |state: &State| state.detail == detail && state.classes == classes && state.placements == placements;
        if let Some(&known) = alike.iter().find(|&&area| is_same(self.state(area))) {
            return known;
        }
        let symbols = self.classes.len() + (self.classes.len() + classes.len()) * self.exit_groups.len();
        let links = symbols + classes.len();
        let state = State::new(classes, placements, detail, links);
        self.bytes.fetch_add(state.bytes(), Relaxed);
        run.into_iter().for_each(|run| run.hold(state.bytes()));
        let area = AreaState::new(self.states.push(state));
        alike.push(area);
        area
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::model::Layout;
    use crate::settings::Setting;
    use crate::tuning::Tuning;

    pub const PULL: Symbol = Symbol::Pull { class: 0 };
    pub const PASS: Symbol = Symbol::Pass { class: 0, exits: 0 };
    pub const TWO_LANES: &str = "queues.Q.next = ['L', 'R']
        positions.L = { capacity = 2, next = ['E'] }
        positions.R = { capacity = 2, next = ['E'] }";

    pub fn leave(rank: u16) -> Symbol {
        Symbol::Leave { rank, exits: 0 }
    }

    /// With one entrance `E`, and a class for each queue.
    pub fn automaton(layout: &str) -> Part {
        let file = Setting::from_toml("layout", &format!("{layout}\nentrances.E = {{}}")).unwrap();
        let shape = Shape::new(&Layout::from_setting(&file).unwrap(), |_| true);
        let classes = (0..shape.queues).map(|queue| shape.class(queue, |_| true)).collect();
        Part::new(shape.into(), classes, vec![1], Tuning::default().caps())
    }

    pub fn after(automaton: &Part, symbols: &[Symbol]) -> Option<AreaState> {
        symbols
            .iter()
            .try_fold(AreaState::empty(Detail::FULL), |area, &symbol| automaton.next(area, symbol, &Run::unlimited()))
    }

    #[test]
    fn one_bay_lets_one_flight_be_passed() {
        let bay = automaton("queues.Q.next = ['Bay', 'E']\npositions.Bay.next = ['E']");
        assert_eq!(after(&bay, &[PULL, PASS, PASS, leave(0)]), after(&bay, &[]));
        assert_eq!(after(&bay, &[PULL, PULL]), None);
    }

    #[test]
    fn nobody_passes_in_single_file() {
        let file = automaton("queues.Q.next = ['P']\npositions.P = { capacity = 2, next = ['E'] }");
        assert_eq!(after(&file, &[PULL, PASS]), None);
        assert_eq!(after(&file, &[PULL, PULL, leave(1)]), None);
        assert!(after(&file, &[PULL, PULL, leave(0), leave(0)]).is_some());
    }

    #[test]
    fn a_state_holds_every_way_to_park_but_no_mirror_image() {
        let lanes = automaton(TWO_LANES);
        let breadth = |symbols: &[Symbol]| lanes.breadth(after(&lanes, symbols).unwrap());
        // Two flights stand side by side or in one lane. For a third to pass, they must have been in one lane.
        assert_eq!([breadth(&[PULL]), breadth(&[PULL, PULL]), breadth(&[PULL, PULL, PASS])], [1, 2, 1]);
        assert!(after(&lanes, &[PULL, PULL, leave(1)]).is_some());
        assert_eq!(after(&lanes, &[PULL, PULL, PASS, leave(1)]), None);
    }

    #[test]
    fn a_flight_vanishes_from_any_place_and_commits_nobody() {
        let lanes = automaton(TWO_LANES);
        let [two, three] = [2, 3].map(|count| after(&lanes, &vec![PULL; count]).unwrap());
        assert_eq!([0, 1, 2].map(|rank| lanes.without(three, rank, &Run::unlimited())), [Some(two); 3]);
        // To let the last take off, the first two must have stood in one lane.
        assert_ne!(lanes.next(three, leave(2), &Run::unlimited()), Some(two));
    }

    #[test]
    fn an_open_choice_covers_a_settled_one_but_not_the_reverse() {
        let lanes = automaton(TWO_LANES);
        let (open, settled) = (after(&lanes, &[PULL, PULL]).unwrap(), after(&lanes, &[PULL, PULL, PASS]).unwrap());
        assert_eq!(lanes.covered(open, settled, &Run::unlimited()), Placements::ALL);
        // Side by side is the less committed of the two placements, so it has bit 0.
        assert_eq!(lanes.covered(settled, open, &Run::unlimited()), !1);
    }

    #[test]
    fn a_take_off_is_free_only_if_it_commits_nobody() {
        let lanes = automaton(TWO_LANES);
        let is_free =
            |symbols: &[Symbol], last| lanes.link(after(&lanes, symbols).unwrap(), last, &Run::unlimited()).is_free;
        assert!(is_free(&[PULL], PASS) && is_free(&[PULL, PULL], leave(0)));
        assert!(!is_free(&[PULL, PULL], PASS) && !is_free(&[PULL, PULL], leave(1)));
    }

    #[test]
    fn a_link_says_when_another_queue_could_slip_in_first() {
        let merge =
            automaton("queues.Q.next = ['P']\nqueues.R.next = ['P']\npositions.P = { capacity = 2, next = ['E'] }");
        assert!(merge.link(AreaState::empty(Detail::FULL), PULL, &Run::unlimited()).is_contested);
        assert!(!automaton(TWO_LANES).link(AreaState::empty(Detail::FULL), PULL, &Run::unlimited()).is_contested);
    }

    #[test]
    fn a_link_says_when_it_has_lost_placements() {
        let lanes = automaton(&TWO_LANES.replace('2', "9"));
        let loses = |detail| {
            let mut area = AreaState::empty(detail);
            (0..5).any(|_| {
                let link = lanes.link(area, PULL, &Run::unlimited());
                area = link.to.unwrap();
                link.is_lossy
            })
        };
        // Five flights can be split over two lanes in 16 ways.
        assert!(loses(Detail::NARROW) && !loses(Detail::FULL));
    }
}
