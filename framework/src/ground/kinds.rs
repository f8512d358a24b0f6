//! Kinds: take-offs that no rule can tell apart, and the flat table of gaps between them.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::indexes::{Kind, Tick};
use super::label::{GapLanes, LANES};
use crate::problem::RuleGaps;
use crate::settings::{Error, Result};

const MOST_KINDS: usize = 8192;
/// Up to so many kinds, tables of cubic cost are worth their time.
const FEW_KINDS: usize = 320;

type Set<T> = IndexSet<T, FxBuildHasher>;

/// All that tells one movement from another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    /// Its row in each rule's gaps.
    pub rows: SmallVec<[u32; 4]>,
    pub way: Approach,
}

/// What a kind knows of its entrance or runway beyond the gaps.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Approach {
    pub runway: usize,
    pub taxi: Tick,
}

pub(crate) struct Kinds {
    count: usize,
    /// How many vectors a label has.
    pub vectors: usize,
    /// A row for each leader, and then one of zeros.
    gaps: Arc<[GapLanes]>,
    longest: Vec<Tick>,
    pub least_gap: Tick,
    /// The least between two movements on one runway.
    pub least_runway_gap: Tick,
    /// No gap joins two runways, and on each a flight that is clear of the one before is clear of all.
    pub only_neighbours_bind: bool,
    ways: Vec<Approach>,
    /// By leader and follower; empty where kinds are many.
    clearances: Vec<Tick>,
}

impl Kinds {
    /// Also returns the kind of each signature.
    pub(super) fn new(rules: &[&RuleGaps], signatures: &[&Signature]) -> Result<(Self, Vec<Kind>)> {
        if signatures.len() > MOST_KINDS {
            return Err(Error::new(format!("the rules tell {} kinds of take-off apart", signatures.len()))
                .with_remedy(format!("the most is {MOST_KINDS}: group routes or categories that behave alike")));
        }
        let (kind_of, samples) = merge_alike(rules, signatures);
        let (count, vectors) = (samples.len(), samples.len().div_ceil(LANES).max(1));
        let table = gap_table(rules, &samples, vectors * LANES);
        let gaps: Arc<[GapLanes]> = table.as_chunks().0.iter().copied().chain(vec![[0; LANES]; vectors]).collect();
        let rows = || gaps.chunks(vectors).take(count).map(|row| &row.as_flattened()[..count]);
        let longest = rows().map(|row| row.iter().copied().fold(1, u16::max).into()).collect();
        let least_gap = rows().filter_map(|row| row.iter().copied().min()).min().unwrap_or(0).into();
        let ways: Vec<Approach> = samples.iter().map(|sample| sample.way).collect();
        let on_its_runway = |(row, own): (&[u16], &Approach)| {
            row.iter().zip(&ways).filter(|(_, other)| other.runway == own.runway).map(|(&gap, _)| gap).min()
        };
        let least_runway_gap = rows().zip(&ways).filter_map(on_its_runway).min().unwrap_or(0).into();
        let (only_neighbours_bind, clearances) = (false, Vec::new());
        let mut kinds =
            Self { count, vectors, gaps, longest, least_gap, least_runway_gap, only_neighbours_bind, ways, clearances };
        if count <= FEW_KINDS {
            kinds.clearances = kinds.work_out_clearances();
            kinds.only_neighbours_bind = kinds.all().all(|leader| kinds.binds_only_its_neighbour(leader));
        }
        Ok((kinds, kind_of))
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = Kind> + Clone + use<> {
        (0..self.count).map(Kind::new)
    }

    #[inline]
    pub fn way(&self, kind: Kind) -> Approach {
        self.ways[kind.get()]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.gaps[..])
    }

    /// A row for each leader, and then one of zeros.
    pub fn rows(&self) -> &Arc<[GapLanes]> {
        &self.gaps
    }

    /// What each kind needs behind `leader`.
    #[inline]
    pub fn row(&self, leader: Kind) -> &[GapLanes] {
        &self.gaps[leader.get() * self.vectors..][..self.vectors]
    }

    #[inline]
    pub fn gap(&self, leader: Kind, follower: Kind) -> Tick {
        self.row(leader).as_flattened()[follower.get()].into()
    }

    /// After this long, `leader` holds up nobody. At least 1.
    #[inline]
    pub fn longest_gap(&self, leader: Kind) -> Tick {
        self.longest[leader.get()]
    }

    /// With this much time between them, `leader` holds up neither `follower` nor anyone after it. At least 1.
    #[inline]
    pub fn clearance(&self, leader: Kind, follower: Kind) -> Tick {
        let known = self.clearances.get(leader.get() * self.count + follower.get());
        known.copied().unwrap_or_else(|| self.longest_gap(leader))
    }

    fn binds_only_its_neighbour(&self, leader: Kind) -> bool {
        self.all().all(|follower| {
            let shares_runway = self.way(leader).runway == self.way(follower).runway;
            self.gap(leader, follower) == if shares_runway { self.clearance(leader, follower) } else { 0 }
        })
    }

    fn work_out_clearances(&self) -> Vec<Tick> {
        let kinds = self.all();
        let mut clearances = Vec::with_capacity(kinds.len() * kinds.len());
        for leader in kinds.clone() {
            for follower in kinds.clone() {
                let thirds = self.row(leader).as_flattened().iter().zip(self.row(follower).as_flattened());
                let beyond = thirds.map(|(&far, &near)| far.saturating_sub(near)).fold(1, u16::max);
                clearances.push(self.gap(leader, follower).max(beyond.into()));
            }
        }
        clearances
    }
}

/// The greatest gap over all rules between each two samples, in rows of `width`.
fn gap_table(rules: &[&RuleGaps], samples: &[&Signature], width: usize) -> Vec<u16> {
    let mut table = vec![0; samples.len() * width];
    for (index, rule) in rules.iter().enumerate() {
        // Many leaders share a rule's row, so each row is spread over the followers only once.
        let mut leaders: Vec<usize> = (0..samples.len()).collect();
        leaders.sort_by_key(|&leader| samples[leader].rows[index]);
        let followers: Vec<usize> = samples.iter().map(|sample| sample.rows[index] as usize).collect();
        for alike in leaders.chunk_by(|&a, &b| samples[a].rows[index] == samples[b].rows[index]) {
            let row = rule.row(samples[alike[0]].rows[index]);
            let spread: Vec<u16> = followers.iter().map(|&follower| row[follower]).collect();
            for &leader in alike {
                table[leader * width..].iter_mut().zip(&spread).for_each(|(most, &gap)| *most = gap.max(*most));
            }
        }
    }
    table
}

/// Joins signatures with the same gaps as leader and as follower. Returns each one's kind, and a sample of each kind.
fn merge_alike<'a>(rules: &[&RuleGaps], signatures: &[&'a Signature]) -> (Vec<Kind>, Vec<&'a Signature>) {
    const WORTH_MERGING: usize = 1024;
    let count = signatures.len();
    if count > WORTH_MERGING {
        return ((0..count).map(Kind::new).collect(), signatures.to_vec());
    }
    let table = gap_table(rules, signatures, count);
    let (mut behaviours, mut kind_of, mut samples) = (Set::default(), Vec::new(), Vec::new());
    for (index, as_leader) in table.chunks(count.max(1)).enumerate() {
        let as_follower: Vec<u16> = table[index..].iter().step_by(count).copied().collect();
        let (kind, is_new) = behaviours.insert_full((as_leader, as_follower, signatures[index].way));
        kind_of.push(Kind::new(kind));
        samples.extend(is_new.then_some(signatures[index]));
    }
    (kind_of, samples)
}
