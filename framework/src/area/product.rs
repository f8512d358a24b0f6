//! The automaton of several areas that no taxiway joins: a state of each, side by side.
//!
//! An event happens in one area and leaves the others alone, so their placements need not be multiplied out.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};

use petgraph::graph::NodeIndex;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::detail::Detail;
use super::event::{ClassIndex, Symbol};
use super::outline::{Blueprint, Outline};
use super::part::{Occupant, Part};
use super::placement::Placements;
use super::shape::Class;
use super::state::{AreaState, Link};
use super::trace::{self, Leg};
use crate::limits::Run;
use crate::tuning::Caps;

pub(crate) struct Product {
    outline: Arc<Outline>,
    parts: Vec<Part>,
    /// By class: what a flight of it counts as, and the index of the class in its part.
    classes: Vec<(Member, ClassIndex)>,
    states: boxcar::Vec<Joint>,
    numbers: Mutex<FxHashMap<Joint, AreaState>>,
    bytes: AtomicUsize,
}

/// A flight in one of the areas.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Member {
    queue: u16,
    part: u16,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Joint {
    areas: SmallVec<[AreaState; 4]>,
    /// By rank.
    members: SmallVec<[Member; 12]>,
}

impl Joint {
    /// The part of the flight of this rank, and its rank there.
    fn locate(&self, rank: usize) -> (usize, usize) {
        let part = self.members[rank].part;
        (part.into(), self.members[..rank].iter().filter(|member| member.part == part).count())
    }

    /// The ranks of the flights in one part.
    fn ranks_in(&self, part: usize) -> impl Iterator<Item = usize> {
        (0..self.members.len()).filter(move |&rank| usize::from(self.members[rank].part) == part)
    }
}

/// A symbol as one part sees it.
struct Local {
    part: usize,
    symbol: Symbol,
    /// The rank among all flights of the one that takes off.
    leaver: Option<usize>,
}

impl Product {
    pub fn new(Blueprint { outline, classes, exit_groups }: &Blueprint, caps: Caps) -> Self {
        let mut own_classes = vec![Vec::new(); outline.parts.len()];
        let within = |class: &Class, part: usize| {
            // The queues of flights that stand in the areas come after the layout's, in every part.
            let before =
                (0..class.queue).filter(|&it| it >= outline.queues || outline.part_of(NodeIndex::new(it)) == part);
            Class { queue: before.count(), part: 0, ..*class }
        };
        let numbered = classes.iter().map(|class| {
            let index = own_classes[class.part].len() as ClassIndex;
            let is_frozen = class.queue > outline.queues;
            for (part, own) in own_classes.iter_mut().enumerate() {
                own.extend((is_frozen || part == class.part).then(|| within(class, part)));
            }
            (Member { queue: class.queue as u16, part: class.part as u16 }, index)
        });
        let classes = numbered.collect();
        let parts = outline.parts.iter().zip(own_classes);
        let parts = parts.map(|(shape, own)| Part::new(shape.clone(), own, exit_groups.clone(), caps)).collect();
        let (states, numbers, bytes) = Default::default();
        let product = Self { outline: outline.clone(), parts, classes, states, numbers, bytes };
        for detail in Detail::all() {
            let areas = product.parts.iter().map(|_| AreaState::empty(detail)).collect();
            product.intern(Joint { areas, members: SmallVec::new() }, None);
        }
        product
    }

    pub fn bytes(&self) -> usize {
        self.bytes.load(Relaxed) + self.parts.iter().map(Part::bytes).sum::<usize>()
    }

    pub fn outset(&self, occupants: &[Occupant], detail: Detail) -> AreaState {
        let part_of = |occupant: &Occupant| self.outline.part_of(occupant.position);
        let areas = self.parts.iter().enumerate().map(|(index, part)| {
            let own = occupants.iter().filter(|it| part_of(it) == index);
            let own = own.map(|it| Occupant { class: it.class.map(|class| self.classes[usize::from(class)].1), ..*it });
            part.outset(&own.collect::<Vec<_>>(), detail)
        });
        let members = occupants.iter().map(|it| Member {
            queue: self.classes[it.class.map_or(self.classes.len() - 1, usize::from)].0.queue,
            part: part_of(it) as u16,
        });
        self.intern(Joint { areas: areas.collect(), members: members.collect() }, None)
    }

    /// Links are not kept: the parts keep theirs, and there are far more states here.
    #[inline(never)]
    pub fn link(&self, from: AreaState, symbol: Symbol, run: &Arc<Run>) -> Link {
        let mut joint = self.states[from.index()].clone();
        let Local { part, symbol, leaver } = self.admit(&mut joint, symbol);
        let link = self.parts[part].link(joint.areas[part], symbol, run);
        Link { to: link.to.map(|area| self.moved_on(joint, part, area, leaver, run)), ..link }
    }

    pub fn without(&self, from: AreaState, rank: usize, run: &Run) -> Option<AreaState> {
        let joint = self.states[from.index()].clone();
        let (part, own_rank) = joint.locate(rank);
        let area = self.parts[part].without(joint.areas[part], own_rank, run)?;
        Some(self.moved_on(joint, part, area, Some(rank), run))
    }

    pub fn detail(&self, area: AreaState) -> Detail {
        self.parts[0].detail(self.states[area.index()].areas[0])
    }

    pub fn breadth(&self, area: AreaState) -> usize {
        self.breadths(area).fold(1, usize::saturating_mul).min(u32::MAX as usize)
    }

    /// The bits stand for the placements of the broadest part. The other parts must be covered whole.
    pub fn covered(&self, by: AreaState, area: AreaState, run: &Run) -> u64 {
        let broadest = self.breadths(area).zip(0..).max().map_or(0, |(_, part)| part);
        let (by, own) = (&self.states[by.index()].areas, &self.states[area.index()].areas);
        let mask = |part: usize| match by[part] == own[part] {
            true => Placements::ALL,
            false => self.parts[part].covered(by[part], own[part], run),
        };
        let are_others_covered = (0..own.len()).all(|part| part == broadest || mask(part) == Placements::ALL);
        if are_others_covered { mask(broadest) } else { 0 }
    }

    pub fn legs(&self, start: AreaState, symbols: &[Symbol]) -> Option<Vec<Leg>> {
        let mut joint = self.states[start.index()].clone();
        let (mut own_symbols, mut turns) = (vec![Vec::new(); self.parts.len()], Vec::new());
        for &symbol in symbols {
            let Local { part, symbol, leaver } = self.admit(&mut joint, symbol);
            own_symbols[part].push(symbol);
            turns.push((part, joint.ranks_in(part).collect::<Vec<usize>>()));
            leaver.map(|rank| joint.members.remove(rank));
        }
        let traced = self.parts.iter().zip(&joint.areas).zip(&own_symbols);
        let traced = traced.map(|((part, &start), symbols)| Some(trace::legs(part, start, symbols, 0)?.into_iter()));
        let mut traced: Vec<_> = traced.collect::<Option<_>>()?;
        let in_turn = turns.into_iter().map(|(part, ranks)| {
            let Leg { moves, rank, entrance } = traced[part].next()?;
            let moves = moves.into_iter().map(|(mover, to)| (ranks[mover], to)).collect();
            Some(Leg { moves, rank: ranks[rank], entrance })
        });
        in_turn.collect()
    }

    fn breadths(&self, area: AreaState) -> impl Iterator<Item = usize> {
        self.parts.iter().zip(&self.states[area.index()].areas).map(|(part, &own)| part.breadth(own))
    }

    /// Makes the flight of the symbol a member, if it is none yet.
    fn admit(&self, joint: &mut Joint, symbol: Symbol) -> Local {
        let mut enter = |class: ClassIndex| {
            let (member, own_class) = self.classes[usize::from(class)];
            let rank = joint.members.partition_point(|other| other.queue <= member.queue);
            if usize::from(member.queue) < self.outline.queues {
                joint.members.insert(rank, member);
            } else {
                // The first frozen flight stands there already.
                joint.members[rank] = member;
            }
            (usize::from(member.part), own_class, rank)
        };
        match symbol {
            Symbol::Pull { class } => {
                let (part, class, _) = enter(class);
                Local { part, symbol: Symbol::Pull { class }, leaver: None }
            }
            Symbol::Pass { class, exits } => {
                let (part, class, rank) = enter(class);
                Local { part, symbol: Symbol::Pass { class, exits }, leaver: Some(rank) }
            }
            Symbol::Leave { rank, exits } => {
                let (part, own_rank) = joint.locate(rank.into());
                Local { part, symbol: Symbol::Leave { rank: own_rank as u16, exits }, leaver: Some(rank.into()) }
            }
        }
    }

    fn moved_on(&self, mut joint: Joint, part: usize, to: AreaState, leaver: Option<usize>, run: &Run) -> AreaState {
        joint.areas[part] = to;
        leaver.map(|rank| joint.members.remove(rank));
        self.intern(joint, Some(run))
    }

    fn intern(&self, joint: Joint, run: Option<&Run>) -> AreaState {
        let mut numbers = self.numbers.lock().unwrap_or_else(PoisonError::into_inner);
        *numbers.entry(joint).or_insert_with_key(|joint| {
            let bytes = 3 * size_of::<Joint>() + 2 * size_of_val(&joint.members[..]);
            self.bytes.fetch_add(bytes, Relaxed);
            run.into_iter().for_each(|run| run.hold(bytes));
            AreaState::new(self.states.push(joint.clone()))
        })
    }
}
