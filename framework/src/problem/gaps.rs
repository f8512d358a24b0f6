//! One rule's answers, asked once for each pair of flights that it can tell apart.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::model::{Flight, Rule};
use crate::settings::{Error, Result};

const MOST_KINDS_PER_RULE: usize = 4096;

#[derive(Clone)]
pub(crate) struct RuleGaps {
    class_of_flight: Vec<u32>,
    /// Only `0` if the rule reads no offset.
    offsets: Vec<u32>,
    kinds: usize,
    gaps: Vec<u16>,
}

impl RuleGaps {
    pub fn ask(rule: &Rule, flights: &[Flight], offsets: &[u32]) -> Result<Self> {
        let mut samples: IndexMap<SmallVec<[&str; 2]>, &Flight, FxBuildHasher> = IndexMap::default();
        let mut class_of_flight = Vec::with_capacity(flights.len());
        for flight in flights {
            let entry = samples.entry(rule.columns.iter().map(|column| flight.get(column)).collect());
            class_of_flight.push(entry.index() as u32);
            entry.or_insert(flight);
        }
        let offsets = if rule.plugin.reads_offset() { offsets.to_vec() } else { vec![0] };
        let kinds = samples.len() * offsets.len();
        if kinds > MOST_KINDS_PER_RULE {
            return Err(Error::new(format!("the rule `{}` tells {kinds} kinds of take-off apart", rule.name))
                .with_remedy(format!("the most is {MOST_KINDS_PER_RULE}: group the values that it reads"))
                .at(rule.location.as_ref()));
        }
        let mut views = Vec::with_capacity(kinds);
        for flight in samples.values() {
            rule.plugin.check_flight(&rule.view(flight, 0)).map_err(|error| flight.blame(error))?;
            views.extend(offsets.iter().map(|&offset| rule.view(flight, offset)));
        }
        let mut gaps = Vec::with_capacity(kinds * kinds);
        for leader in &views {
            for follower in &views {
                let gap = rule.plugin.gap(leader, follower);
                gaps.push(u16::try_from(gap).map_err(|_| {
                    Error::new(format!("the rule `{}` asks for a gap of {gap} s", rule.name))
                        .with_remedy(format!("a gap is from 0 to {} s", u16::MAX))
                        .at(rule.location.as_ref())
                })?);
            }
        }
        Ok(Self { class_of_flight, offsets, kinds, gaps })
    }

    /// The row and column of a flight at an entrance with this offset.
    pub fn kind(&self, flight: usize, offset: u32) -> u32 {
        let column = self.offsets.iter().position(|&known| known == offset).unwrap_or(0);
        self.class_of_flight[flight] * self.offsets.len() as u32 + column as u32
    }

    pub fn row(&self, leader: u32) -> &[u16] {
        &self.gaps[leader as usize * self.kinds..][..self.kinds]
    }

    pub fn longest(&self) -> u16 {
        self.gaps.iter().copied().max().unwrap_or(0)
    }
}
