//! What all the tasks of one solve stand on: the runway's rules, the area, and how each flight can use them.

use std::sync::Arc;

use indexmap::IndexSet;
use petgraph::graph::NodeIndex;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::indexes::{Kind, NEVER, Tick};
use super::kinds::{Kinds, Signature};
use super::label::{self, LANES, Lanes};
use crate::area::{Automaton, Class, ClassIndex, ExitGroup, Shape};
use crate::limits::Budget;
use crate::model::{Role, Seconds};
use crate::problem::Case;
use crate::settings::Result;

/// A way for a flight to take off: its kind there, and the group of entrances.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Exit {
    pub kind: Kind,
    pub group: ExitGroup,
}

type Exits = SmallVec<[Exit; 4]>;

/// How one flight of the case can use the area and the runway.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Access {
    pub class: ClassIndex,
    /// The index of its list of exits.
    pub exits: u32,
}

pub(crate) struct Ground {
    pub case: Arc<Case>,
    pub budget: Arc<Budget>,
    pub kinds: Kinds,
    pub automaton: Automaton,
    /// By the case's index of a flight.
    pub access: Vec<Access>,
    exit_lists: Vec<Exits>,
    exit_groups: Vec<u64>,
    /// The time of tick 0.
    pub zero: Seconds,
    pub horizon: Tick,
    closures: Vec<(Tick, Tick)>,
    /// What the flights that have left, and the present time, ask of each kind.
    pub first_label: Vec<Lanes>,
    /// Lists of pulls that no longer fit one number: each as those before, and the queue of the last.
    pub long_pulls: boxcar::Vec<(u64, usize)>,
}

impl Ground {
    pub fn new(case: &Arc<Case>, budget: Arc<Budget>, entrances: &[Option<NodeIndex>]) -> Result<Self> {
        let shape = Shape::new(&case.layout);
        let mut survey = Survey::default();
        let mut access: Vec<Access> = (0..case.flights.len())
            .map(|flight| survey.add(case, &shape, flight, entrances.get(flight).copied().flatten()))
            .collect();
        let (kinds, kind_of) = Kinds::new(case, &survey.signatures.iter().map(|it| &it[..]).collect::<Vec<_>>())?;
        budget.hold(kinds.bytes());

        let (mut exit_lists, mut exit_groups) = (Set::default(), Set::default());
        let list_of = |choices: &Choices| exit_lists.insert_full(grouped(choices, &kind_of, &mut exit_groups)).0 as u32;
        let list_of_choices: Vec<u32> = survey.choices.iter().map(list_of).collect();
        access.iter_mut().for_each(|flight| flight.exits = list_of_choices[flight.exits as usize]);

        let exit_groups: Vec<u64> = exit_groups.into_iter().collect();
        let mut ground = Self {
            automaton: Automaton::new(shape, survey.classes, exit_groups.clone(), budget.clone()),
            case: case.clone(),
            budget,
            kinds,
            access,
            exit_lists: exit_lists.into_iter().collect(),
            exit_groups,
            zero: case.span.start,
            horizon: (case.span.horizon - case.span.start) as Tick,
            closures: Vec::new(),
            first_label: Vec::new(),
            long_pulls: boxcar::Vec::new(),
        };
        ground.closures = case.closures.iter().map(|&(from, to)| (ground.limit(from), ground.limit(to))).collect();
        ground.first_label = ground.label_of_the_past();
        Ok(ground)
    }

    fn label_of_the_past(&self) -> Vec<Lanes> {
        let now = self.case.now.map_or(0, |now| self.limit(now).max(0));
        let mut label = vec![[now; LANES]; self.kinds.vectors];
        for fact in self.case.facts() {
            let entrance = self.automaton.shape.entrances.iter().position(|&spot| spot == fact.entrance).unwrap_or(0);
            let is_used = |exit: &&Exit| self.entrances(exit.group) >> entrance & 1 == 1;
            for exit in self.exits(self.access[fact.flight]).iter().filter(is_used) {
                label::advance(&mut label, self.kinds.row(exit.kind), self.limit(fact.time));
            }
        }
        label
    }

    #[inline]
    pub fn exits(&self, access: Access) -> &[Exit] {
        &self.exit_lists[access.exits as usize]
    }

    /// A bit for each entrance of the group.
    pub fn entrances(&self, group: ExitGroup) -> u64 {
        self.exit_groups[usize::from(group)]
    }

    #[inline]
    pub fn seconds(&self, tick: Tick) -> Seconds {
        self.zero + Seconds::from(tick)
    }

    /// The nearest tick at which a flight can take off.
    #[inline]
    pub fn tick(&self, time: Seconds) -> Tick {
        (time - self.zero).max(0).min(self.horizon.into()) as Tick
    }

    /// A limit on take-offs as a tick, which may lie before or after them all.
    pub fn limit(&self, time: Seconds) -> Tick {
        (time - self.zero).clamp(-1, NEVER.into()) as Tick
    }

    /// The first moment from `time` on at which the runway is open.
    #[inline]
    pub fn first_open(&self, time: Tick) -> Tick {
        if self.closures.is_empty() {
            return time;
        }
        match self.closures.get(self.closures.partition_point(|&(_, to)| to <= time)) {
            Some(&(from, to)) if from <= time => to,
            _ => time,
        }
    }
}

type Set<T> = IndexSet<T, FxBuildHasher>;

/// The entrances that a flight may use, each with the index of its signature there.
type Choices = SmallVec<[(usize, usize); 4]>;

/// The different classes, signatures and choices among the flights.
#[derive(Default)]
struct Survey {
    classes: Vec<Class>,
    signatures: Set<Signature>,
    choices: Set<Choices>,
}

impl Survey {
    /// Until kinds are known, `exits` is the index of the flight's choices.
    fn add(&mut self, case: &Case, shape: &Shape, flight: usize, only: Option<NodeIndex>) -> Access {
        let is_barred = |spot| only.is_some_and(|only| only != spot && case.layout.graph[spot].role == Role::Entrance);
        let class = shape.class(case.queue_of[flight], |spot| case.admits(spot, flight) && !is_barred(spot));
        let known = self.classes.iter().position(|known| *known == class).unwrap_or(self.classes.len());
        self.classes.extend((known == self.classes.len()).then_some(class));
        // A flight that has left may have used any entrance.
        let has_left = case.flights[flight].departed().is_some();
        let mut choices = Choices::new();
        for entrance in (0..shape.entrances.len()).filter(|entrance| has_left || class.exits >> entrance & 1 == 1) {
            let offset = case.layout.graph[shape.entrances[entrance]].offset;
            let (signature, _) =
                self.signatures.insert_full(case.gaps.iter().map(|rule| rule.kind(flight, offset)).collect());
            choices.push((entrance, signature));
        }
        let (index, _) = self.choices.insert_full(choices);
        Access { class: known as ClassIndex, exits: index as u32 }
    }
}

/// One exit for each kind among the choices, with all the entrances that give that kind.
fn grouped(choices: &Choices, kind_of: &[Kind], groups: &mut Set<u64>) -> Exits {
    let mut exits = Exits::new();
    for &(_, signature) in choices {
        let kind = kind_of[signature];
        let alike = choices.iter().filter(|(_, other)| kind_of[*other] == kind);
        let (group, _) = groups.insert_full(alike.fold(0, |mask, (entrance, _)| mask | 1 << entrance));
        let exit = Exit { kind, group: group as ExitGroup };
        exits.extend((!exits.contains(&exit)).then_some(exit));
    }
    exits
}
