//! Kinds: take-offs that no rule can tell apart, and the flat table of gaps between them.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::label::{GapLanes, LANES, Tick};
use super::limits::Meter;
use crate::area::{Automaton, Class, Shape};
use crate::{Error, Problem, Result};

const MOST_KINDS: usize = 8192;
/// Up to so many kinds, tables of cubic cost are worth their time.
const FEW_KINDS: usize = 48;

type Set<T> = IndexSet<T, FxBuildHasher>;

/// A way for a flight to take off: its kind there, and the group of entrances.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Exit {
    pub kind: u16,
    pub group: u16,
}

pub(crate) struct Kinds {
    pub count: usize,
    /// Blocks of lanes in a label.
    pub blocks: usize,
    gaps: Vec<GapLanes>,
    /// For each leader, its longest gap; at least 1.
    pub longest: Vec<Tick>,
    pub least_gap: Tick,
    /// See [`Kinds::clearance`]; empty where kinds are many.
    clearances: Vec<Tick>,
    pub exit_lists: Vec<SmallVec<[Exit; 4]>>,
    pub exit_groups: Vec<u64>,
    /// For each flight of the problem, its class and its list of exits.
    pub of_flight: Vec<(u16, u32)>,
}

impl Kinds {
    pub fn build(problem: &Problem, meter: &Arc<Meter>) -> Result<(Self, Automaton)> {
        let case = &problem.0;
        let shape = Shape::new(&case.layout);
        let offset = |entrance: usize| case.layout.graph[shape.entrances[entrance]].offset;
        let mut classes: Vec<Class> = Vec::new();
        let mut signatures: Set<SmallVec<[u32; 4]>> = Set::default();
        let mut profiles: Set<SmallVec<[(usize, usize); 4]>> = Set::default();
        let mut of_flight = Vec::with_capacity(case.flights.len());
        for flight in 0..case.flights.len() {
            let class = shape.class(case.queue_of[flight], |spot| case.admits(spot, flight));
            let known = classes.iter().position(|known| *known == class).unwrap_or(classes.len());
            classes.extend((known == classes.len()).then_some(class));
            // A flight that has left may have used any entrance.
            let has_left = case.flights[flight].departed().is_some();
            let entrances = (0..shape.entrances.len()).filter(|entrance| has_left || class.exits >> entrance & 1 == 1);
            let profile = entrances.map(|entrance| {
                let signature = case.gaps.iter().map(|rule| rule.kind(flight, offset(entrance))).collect();
                (entrance, signatures.insert_full(signature).0)
            });
            of_flight.push((known as u16, profiles.insert_full(profile.collect()).0 as u32));
        }
        if signatures.len() > MOST_KINDS {
            return Err(Error::new(format!("the rules tell {} kinds of take-off apart", signatures.len()))
                .with_remedy(format!("the most is {MOST_KINDS}: group routes or categories that behave alike")));
        }

        let (kind_of, samples) = merge_alike(problem, &signatures);
        let mut exit_groups: Set<u64> = Set::default();
        let mut exit_lists: Set<SmallVec<[Exit; 4]>> = Set::default();
        let list_of_profile = profiles.iter().map(|profile| {
            let mut exits = SmallVec::<[Exit; 4]>::new();
            for &(_, signature) in profile {
                let kind = kind_of[signature];
                let alike = profile.iter().filter(|(_, other)| kind_of[*other] == kind);
                let group = exit_groups.insert_full(alike.fold(0, |mask, (entrance, _)| mask | 1 << entrance)).0;
                let exit = Exit { kind, group: group as u16 };
                exits.extend((!exits.contains(&exit)).then_some(exit));
            }
            exit_lists.insert_full(exits).0 as u32
        });
        let list_of_profile: Vec<u32> = list_of_profile.collect();
        of_flight.iter_mut().for_each(|(_, list)| *list = list_of_profile[*list as usize]);

        let (count, blocks) = (samples.len(), samples.len().div_ceil(LANES).max(1));
        let gaps = gap_table(problem, &samples, blocks * LANES).as_chunks().0.to_vec();
        meter.charge(size_of_val(&gaps[..]));
        let longest = gaps.chunks(blocks).map(|row| row.as_flattened().iter().fold(1, |a, &b| a.max(b)).into());
        let least = gaps.chunks(blocks).filter_map(|row| row.as_flattened()[..count].iter().copied().min()).min();
        let mut kinds = Self {
            least_gap: least.unwrap_or(0).into(),
            count,
            blocks,
            longest: longest.collect(),
            gaps,
            clearances: Vec::new(),
            exit_lists: exit_lists.into_iter().collect(),
            exit_groups: exit_groups.into_iter().collect(),
            of_flight,
        };
        kinds.clearances = kinds.work_out_clearances();
        let automaton = Automaton::new(shape, classes, kinds.exit_groups.clone(), meter.clone());
        Ok((kinds, automaton))
    }

    #[inline]
    pub fn row(&self, leader: u16) -> &[GapLanes] {
        &self.gaps[usize::from(leader) * self.blocks..][..self.blocks]
    }

    #[inline]
    pub fn gap(&self, leader: u16, follower: u16) -> Tick {
        self.row(leader).as_flattened()[usize::from(follower)].into()
    }

    /// With this much time between them, `leader` holds up neither `follower` nor anyone after it. At least 1.
    #[inline]
    pub fn clearance(&self, leader: u16, follower: u16) -> Tick {
        let known = self.clearances.get(usize::from(leader) * self.count + usize::from(follower));
        known.copied().unwrap_or(self.longest[usize::from(leader)])
    }

    fn work_out_clearances(&self) -> Vec<Tick> {
        let kinds = 0..if self.count <= FEW_KINDS { self.count as u16 } else { 0 };
        let pairs = kinds.clone().flat_map(|leader| kinds.clone().map(move |follower| (leader, follower)));
        let clearance = |(leader, follower)| {
            let thirds = self.row(leader).as_flattened().iter().zip(self.row(follower).as_flattened());
            let beyond = thirds.map(|(&far, &near)| far.saturating_sub(near)).fold(1, u16::max);
            self.gap(leader, follower).max(beyond.into())
        };
        pairs.map(clearance).collect()
    }
}

/// The greatest gap over all rules between each two samples, in rows of `width`.
fn gap_table(problem: &Problem, samples: &[&[u32]], width: usize) -> Vec<u16> {
    let mut table = vec![0; samples.len() * width];
    for (index, rule) in problem.0.gaps.iter().enumerate() {
        // Many leaders share a rule's row, so each row is spread over the followers only once.
        let mut leaders: Vec<usize> = (0..samples.len()).collect();
        leaders.sort_by_key(|&leader| samples[leader][index]);
        let followers: Vec<usize> = samples.iter().map(|sample| sample[index] as usize).collect();
        for alike in leaders.chunk_by(|&a, &b| samples[a][index] == samples[b][index]) {
            let row = rule.row(samples[alike[0]][index]);
            let spread: Vec<u16> = followers.iter().map(|&follower| row[follower]).collect();
            for &leader in alike {
                table[leader * width..].iter_mut().zip(&spread).for_each(|(most, &gap)| *most = gap.max(*most));
            }
        }
    }
    table
}

/// Joins signatures with the same gaps as leader and as follower. Returns each one's kind, and a sample of each kind.
fn merge_alike<'a>(problem: &Problem, signatures: &'a Set<SmallVec<[u32; 4]>>) -> (Vec<u16>, Vec<&'a [u32]>) {
    const WORTH_MERGING: usize = 1024;
    let all: Vec<&[u32]> = signatures.iter().map(|signature| &signature[..]).collect();
    if all.len() > WORTH_MERGING {
        return ((0..all.len() as u16).collect(), all);
    }
    let table = gap_table(problem, &all, all.len());
    let (mut behaviours, mut samples) = (Set::default(), Vec::new());
    let kind_of = table.chunks(all.len().max(1)).enumerate().map(|(index, row)| {
        let column: Vec<u16> = table[index..].iter().step_by(all.len()).copied().collect();
        let (kind, is_new) = behaviours.insert_full((row, column));
        samples.extend(is_new.then_some(all[index]));
        kind as u16
    });
    (kind_of.collect(), samples)
}
