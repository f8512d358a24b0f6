//! What all the tasks of one solve stand on: the runway's rules, the area, and how each flight can use them.

use std::sync::Arc;

use indexmap::IndexSet;
use petgraph::graph::NodeIndex;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::indexes::{Kind, NEVER, Tick};
use super::kinds::{Approach, Kinds, Signature};
use super::label::{self, LANES, Lanes};
use super::mirrors::Mirrors;
use super::outset::Outset;
use crate::area::{Blueprint, Class, ClassIndex, ExitGroup, Outline};

use crate::model::{Role, Seconds};
use crate::problem::{Case, RuleGaps};
use crate::settings::Result;

/// Whether a flight, by the case's index, may use a way that admits it.
pub(crate) type WayFilter<'a> = &'a dyn Fn(usize, NodeIndex) -> bool;

/// A way for a flight to take off: its kind there, and the group of entrances. A landing has only its kind.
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

    /// It keeps the gaps of all the case's rules.
    pub has_all_rules: bool,
    pub kinds: Kinds,
    pub area: Blueprint,
    pub outset: Outset,
    /// By the case's index of a flight.
    pub access: Vec<Access>,
    exit_lists: Vec<Exits>,

    /// The time of tick 0.
    pub zero: Seconds,
    pub horizon: Tick,
    /// Of all runways together, and of each.
    closures: Vec<(Tick, Tick)>,
    runway_closures: Vec<Vec<(Tick, Tick)>>,
    /// No entrance has a taxi time, and no runway a closure of its own.
    pub ways_open_alike: bool,
    pub mirrors: Mirrors,
    /// What the flights that have left, and the present time, ask of each kind.
    pub first_label: Vec<Lanes>,
    /// Lists of pulls that no longer fit one number: each as those before, and the queue of the last.
    pub long_pulls: boxcar::Vec<(u64, usize)>,
}

impl Ground {
    /// It keeps the gaps of `rules`, which are some of the case's.
    pub fn new(case: &Arc<Case>, rules: &[&RuleGaps], may_use: WayFilter<'_>) -> Result<Self> {
        let outline = Outline::new(&case.layout);
        let (mut survey, outset) = (Survey { rules, ..Survey::default() }, Outset::of(case));
        let add = |(flight, &queue)| survey.add(case, &outline, flight, queue, may_use);
        let mut access: Vec<Access> = outset.queues.iter().enumerate().map(add).collect();
        survey.classes.extend(outset.frozen_class());
        let (kinds, kind_of) = Kinds::new(rules, &survey.signatures.iter().collect::<Vec<_>>())?;

        let (mut exit_lists, mut exit_groups) = (Set::default(), Set::default());
        let list_of = |choices: &Choices| exit_lists.insert_full(grouped(choices, &kind_of, &mut exit_groups)).0 as u32;
        let list_of_choices: Vec<u32> = survey.choices.iter().map(list_of).collect();
        access.iter_mut().for_each(|flight| flight.exits = list_of_choices[flight.exits as usize]);

        let exit_groups: Vec<u64> = exit_groups.into_iter().collect();
        let mut ground = Self {
            area: Blueprint { outline: outline.into(), classes: survey.classes, exit_groups },
            case: case.clone(),
            has_all_rules: rules.len() == case.gaps.len(),
            kinds,
            outset,
            access,
            exit_lists: exit_lists.into_iter().collect(),
            zero: case.span.start,
            horizon: (case.span.horizon - case.span.start) as Tick,
            closures: Vec::new(),
            runway_closures: Vec::new(),
            ways_open_alike: !case.layout.delays_flights()
                && case.runway_closures.iter().all(|own| *own == case.closures),
            mirrors: Mirrors::default(),
            first_label: Vec::new(),
            long_pulls: boxcar::Vec::new(),
        };
        let in_ticks =
            |closures: &Vec<_>| closures.iter().map(|&(from, to)| (ground.limit(from), ground.limit(to))).collect();
        (ground.closures, ground.runway_closures) =
            (in_ticks(&case.closures), case.runway_closures.iter().map(in_ticks).collect());
        ground.first_label = ground.label_of_the_past(rules, &survey.signatures, &kind_of);
        if ground.runways() > 1 {
            ground.mirrors = ground.find_mirrors();
        }
        Ok(ground)
    }

    pub fn runways(&self) -> usize {
        self.runway_closures.len()
    }

    fn find_mirrors(&self) -> Mirrors {
        let (layout, entrances) = (&self.case.layout, &self.area.outline.entrances);
        let has_taxiways =
            |runway: usize| !layout.open && entrances.iter().any(|&it| layout.graph[it].runway == runway);
        let are_alike = |a: usize, b: usize| {
            self.runway_closures[a] == self.runway_closures[b] && !has_taxiways(a) && !has_taxiways(b)
        };
        let choices: Vec<Vec<Kind>> =
            self.exit_lists.iter().map(|exits| exits.iter().map(|it| it.kind).collect()).collect();
        Mirrors::find(&self.kinds, &choices, self.runways(), are_alike)
    }

    fn label_of_the_past(&self, rules: &[&RuleGaps], signatures: &Set<Signature>, kind_of: &[Kind]) -> Vec<Lanes> {
        let now = self.case.now.map_or(0, |now| self.limit(now).max(0));
        let mut label = vec![[now; LANES]; self.kinds.vectors];
        for fact in self.case.facts() {
            if let Some(known) = signatures.get_index_of(&signature(&self.case, rules, fact.flight, fact.way)) {
                label::advance(&mut label, self.kinds.row(kind_of[known]), self.limit(fact.time));
            }
        }
        label
    }

    #[inline]
    pub fn exits(&self, access: Access) -> &[Exit] {
        &self.exit_lists[access.exits as usize]
    }

    pub fn only_exit(&self, access: Access) -> Option<Exit> {
        if let [only] = *self.exits(access) { Some(only) } else { None }
    }

    /// A bit for each entrance of the group.
    pub fn entrances(&self, group: ExitGroup) -> u64 {
        self.area.exit_groups[usize::from(group)]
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

    /// The first moment from `time` on at which not all runways are closed together.
    #[inline]
    pub fn first_open(&self, time: Tick) -> Tick {
        if self.closures.is_empty() { time } else { first_open(&self.closures, time) }
    }

    /// The first moment from `time` on at which a flight that is `ready` has got to the way of `kind`, and that is open.
    #[inline(always)]
    pub fn first_open_as(&self, kind: Kind, ready: Tick, time: Tick) -> Tick {
        if self.ways_open_alike { self.first_open(time) } else { self.first_open_by_way(kind, ready, time) }
    }

    #[inline(never)]
    fn first_open_by_way(&self, kind: Kind, ready: Tick, time: Tick) -> Tick {
        let Approach { runway, taxi } = self.kinds.way(kind);
        first_open(&self.runway_closures[runway], time.max(ready + taxi))
    }

    /// The last moment up to `time` at which the runway of `kind` is open.
    pub fn last_open_as(&self, kind: Kind, time: Tick) -> Tick {
        current(&self.runway_closures[self.kinds.way(kind).runway], time).map_or(time, |(from, _)| from - 1)
    }
}

#[inline]
fn current(closures: &[(Tick, Tick)], time: Tick) -> Option<(Tick, Tick)> {
    closures.get(closures.partition_point(|&(_, to)| to <= time)).copied().filter(|&(from, _)| from <= time)
}

#[inline]
fn first_open(closures: &[(Tick, Tick)], time: Tick) -> Tick {
    current(closures, time).map_or(time, |(_, to)| to)
}

fn signature(case: &Case, rules: &[&RuleGaps], flight: usize, way: NodeIndex) -> Signature {
    let spot = &case.layout.graph[way];
    let rows = rules.iter().map(|rule| rule.kind(flight, way)).collect();
    Signature { rows, way: Approach { runway: spot.runway, taxi: case.taxi(flight, way) as Tick } }
}

type Set<T> = IndexSet<T, FxBuildHasher>;

/// The ways that a flight may use: each as its entrance's bit, or 0 for a landing, and the index of its signature there.
type Choices = SmallVec<[(u64, usize); 4]>;

/// The different classes, signatures and choices among the flights.
#[derive(Default)]
struct Survey<'a> {
    rules: &'a [&'a RuleGaps],
    classes: Vec<Class>,
    signatures: Set<Signature>,
    choices: Set<Choices>,
}

impl Survey<'_> {
    /// Until kinds are known, `exits` is the index of the flight's choices.
    fn add(&mut self, case: &Case, outline: &Outline, flight: usize, queue: usize, may_use: WayFilter<'_>) -> Access {
        let is_entrance = |spot: NodeIndex| case.layout.graph[spot].role == Role::Entrance;
        let admits = |spot| case.admits(spot, flight) && (!is_entrance(spot) || may_use(flight, spot));
        let class = match self.classes.first() {
            // It never enters the area, so it needs no class of its own.
            Some(&any) if case.lands(flight) => any,
            _ => outline.class(queue, case.routing.start(flight), admits),
        };
        let known = self.classes.iter().position(|known| *known == class).unwrap_or(self.classes.len());
        self.classes.extend((known == self.classes.len()).then_some(class));
        // A flight that has left may have used any entrance.
        let has_left = case.flights[flight].departed().is_some();
        let mut choices = Choices::new();
        for (number, way) in case.ways(flight).enumerate() {
            if has_left || (case.is_choice(flight, way) && may_use(flight, way)) {
                let (signature, _) = self.signatures.insert_full(signature(case, self.rules, flight, way));
                choices.push((u64::from(!case.lands(flight)) << number, signature));
            }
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
        let (group, _) = groups.insert_full(alike.fold(0, |mask, (entrance, _)| mask | entrance));
        let exit = Exit { kind, group: group as ExitGroup };
        exits.extend((!exits.contains(&exit)).then_some(exit));
    }
    exits
}
