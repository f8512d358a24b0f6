//! One rule's answers, asked once for each pair of movements that it can tell apart.

use indexmap::{IndexMap, IndexSet};
use petgraph::graph::NodeIndex;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::routing::Routing;
use crate::model::{Flight, Layout, Operation, Role, Rule, Usage};
use crate::settings::{Error, Result};

const MOST_KINDS_PER_RULE: usize = 4096;

/// Its kinds are its classes of flights, each on each of its classes of ways.
#[derive(Clone)]
pub(crate) struct RuleGaps {
    class_of_flight: Vec<u32>,
    /// By spot.
    class_of_way: Vec<u32>,
    ways: usize,
    kinds: usize,
    gaps: Vec<u16>,
}

impl RuleGaps {
    pub fn ask(rule: &Rule, flights: &[Flight], routing: &Routing, layout: &Layout) -> Result<Self> {
        let mut samples: IndexMap<(Operation, SmallVec<[&str; 2]>), &Flight, FxBuildHasher> = IndexMap::default();
        let mut class_of_flight = Vec::with_capacity(flights.len());
        let is_bound = Operation::ALL.map(|own| rule.between.involves(own, &routing.present));
        for (flight, &operation) in flights.iter().zip(&routing.operations) {
            let read = rule.columns.iter().filter(|_| is_bound[operation as usize]);
            let entry = samples.entry((operation, read.map(|column| flight.get(column)).collect()));
            class_of_flight.push(entry.index() as u32);
            entry.or_insert(flight);
        }
        let (ways, class_of_way) = classes_of_ways(rule, layout);
        let kinds = samples.len() * ways.len();
        if kinds > MOST_KINDS_PER_RULE {
            return Err(Error::new(format!("the rule `{}` tells {kinds} kinds of take-off apart", rule.name))
                .with_remedy(format!("the most is {MOST_KINDS_PER_RULE}: group the values that it reads"))
                .at(rule.location.as_ref()));
        }
        let mut usages = Vec::with_capacity(kinds);
        for (&(operation, _), &flight) in &samples {
            usages.extend(ways.iter().map(|&(runway, offset)| Usage { flight, operation, runway, offset }));
            if let Some(&usage) = usages.last().filter(|_| is_bound[operation as usize]) {
                rule.plugin.check_flight(&rule.view(usage, false)).map_err(|error| flight.blame(error))?;
            }
        }
        let mut gaps = Vec::with_capacity(kinds * kinds);
        for &leader in &usages {
            for &follower in &usages {
                let gap = rule.gap(leader, follower).unwrap_or(0);
                gaps.push(u16::try_from(gap).map_err(|_| {
                    Error::new(format!("the rule `{}` asks for a gap of {gap} s", rule.name))
                        .with_remedy(format!("a gap is from 0 to {} s", u16::MAX))
                        .at(rule.location.as_ref())
                })?);
            }
        }
        Ok(Self { class_of_flight, class_of_way, ways: ways.len(), kinds, gaps })
    }

    /// The row and column of a flight that uses this entrance or runway.
    pub fn kind(&self, flight: usize, way: NodeIndex) -> u32 {
        self.class_of_flight[flight] * self.ways as u32 + self.class_of_way[way.index()]
    }

    pub fn row(&self, leader: u32) -> &[u16] {
        &self.gaps[leader as usize * self.kinds..][..self.kinds]
    }

    pub fn longest(&self) -> u16 {
        self.gaps.iter().copied().max().unwrap_or(0)
    }
}

/// The runways and offsets that the rule can tell apart, and which of them each spot has.
fn classes_of_ways<'a>(rule: &Rule, layout: &'a Layout) -> (IndexSet<(&'a str, u32), FxBuildHasher>, Vec<u32>) {
    let (mut ways, mut class_of_way) = (IndexSet::default(), vec![0; layout.graph.node_count()]);
    for way in layout.spots(Role::Entrance).chain(layout.spots(Role::Runway)) {
        let offset = if rule.plugin.reads_offset() { layout.graph[way].offset } else { 0 };
        class_of_way[way.index()] = ways.insert_full((layout.runway_of(way), offset)).0 as u32;
    }
    (ways, class_of_way)
}
