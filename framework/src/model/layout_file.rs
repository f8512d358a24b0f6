//! The layout file, and what makes one unusable.

use std::num::NonZeroU32;

use indexmap::IndexMap;
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};
use schemars::JsonSchema;
use serde::Deserialize;

use super::spot::{self, Role, Spot};
use crate::settings::{Error, Located, Location, Result};

/// Queues and the spaces of positions share the 64 bytes of a placement.
const MOST_QUEUES_AND_SPACES: u64 = 64;
const MOST_ENTRANCES: usize = 64;

type Names = Vec<Located<String>>;

/// A holding area: a directed graph of queues, positions and entrances, without cycles.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LayoutFile {
    /// Its name in results. Default: the file's name.
    pub name: Option<String>,
    /// What it models.
    pub description: Option<String>,
    /// No queues or positions: any take-off order is possible.
    #[serde(default)]
    pub open: bool,
    /// Each holds any number of flights, in order of arrival.
    #[serde(default)]
    queues: IndexMap<String, Located<Queue>>,
    /// Each holds up to its capacity; first in, first out.
    #[serde(default)]
    positions: IndexMap<String, Located<Position>>,
    /// The ways onto the runway.
    #[serde(default)]
    entrances: IndexMap<String, Located<Entrance>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Queue {
    /// The positions and entrances that its first flight can move to.
    #[serde(default)]
    next: Names,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Position {
    /// The positions and entrances that its first flight can move to.
    #[serde(default)]
    next: Names,
    /// How many flights it holds. Default: 1.
    capacity: Option<NonZeroU32>,
    /// Wake categories that may not enter; `heavy` stands for the scheme's heavy ones.
    #[serde(default)]
    excludes: Names,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Entrance {
    /// Metres from the start of the runway.
    #[serde(default)]
    offset: u32,
    /// Wake categories that may not enter; `heavy` stands for the scheme's heavy ones.
    #[serde(default)]
    excludes: Names,
}

impl LayoutFile {
    pub fn graph(&self, file: &Location) -> Result<DiGraph<Spot, ()>> {
        self.check_size().map_err(|error| error.at(file))?;
        let mut graph = DiGraph::new();
        let spots = self.spots();
        for (spot, _, location) in &spots {
            if spot::find(&graph, &spot.name).is_some() {
                let error = Error::new(format!("the name `{}` is used twice", spot.name));
                return Err(error.with_remedy("give each queue, position and entrance its own name").at(*location));
            }
            graph.add_node(spot.clone());
        }
        for (from, (spot, next, location)) in graph.node_indices().zip(&spots) {
            if next.is_empty() && spot.role != Role::Entrance {
                let error = Error::new(format!("`{}` is a dead end: no way leads on from it", spot.name));
                return Err(error.with_remedy("list a position or an entrance in its `next`").at(*location));
            }
            for name in *next {
                connect(&mut graph, from, name).map_err(|error| error.at(name.location()))?;
            }
        }
        Ok(graph)
    }

    fn spots(&self) -> Vec<(Spot, &[Located<String>], &Location)> {
        let spot = |name: &String, role, capacity, offset, excludes: &[Located<String>]| Spot {
            name: name.clone(),
            role,
            capacity,
            offset,
            excludes: excludes.iter().map(|wake| (wake.to_string(), wake.location().clone())).collect(),
        };
        let queues =
            self.queues.iter().map(|(name, it)| (spot(name, Role::Queue, 0, 0, &[]), &it.next[..], it.location()));
        let positions = (self.positions.iter()).map(|(name, it)| {
            (spot(name, Role::Position, it.capacity(), 0, &it.excludes), &it.next[..], it.location())
        });
        let entrances = (self.entrances.iter())
            .map(|(name, it)| (spot(name, Role::Entrance, 0, it.offset, &it.excludes), &[][..], it.location()));
        queues.chain(positions).chain(entrances).collect()
    }

    fn check_size(&self) -> Result<()> {
        let spaces: u64 = self.positions.values().map(|position| u64::from(position.capacity())).sum();
        let size = spaces + self.queues.len() as u64;
        let (cause, remedy): (String, String) = if self.entrances.is_empty() {
            ("the layout has no entrance".into(), "add a table such as `[entrances.E1]`".into())
        } else if self.open && size > 0 {
            ("an open layout has no queues or positions".into(), "remove them, or remove `open = true`".into())
        } else if !self.open && self.queues.is_empty() {
            ("the layout has no queue".into(), "add a table such as `[queues.Q]`, or set `open = true`".into())
        } else if size > MOST_QUEUES_AND_SPACES {
            (
                format!("the layout has {size} places and queues"),
                format!("the most is {MOST_QUEUES_AND_SPACES}; model a long taxiway as a queue"),
            )
        } else if self.entrances.len() > MOST_ENTRANCES {
            (format!("the layout has {} entrances", self.entrances.len()), format!("the most is {MOST_ENTRANCES}"))
        } else {
            return Ok(());
        };
        Err(Error::new(cause).with_remedy(remedy))
    }
}

impl Position {
    fn capacity(&self) -> u32 {
        self.capacity.map_or(1, NonZeroU32::get)
    }
}

fn connect(graph: &mut DiGraph<Spot, ()>, from: NodeIndex, name: &str) -> Result<()> {
    let targets = graph.node_weights().filter(|spot| spot.role != Role::Queue).map(Spot::name);
    let to = spot::find(graph, name).ok_or_else(|| Error::unknown("position or entrance", name, targets))?;
    if graph[to].role == Role::Queue {
        return Err(Error::new(format!("`{name}` is a queue, and nothing leads into a queue"))
            .with_remedy("name a position or an entrance"));
    }
    if has_path_connecting(&*graph, to, from, None) {
        return Err(Error::new(format!("the way from `{}` to `{name}` closes a cycle", graph[from].name))
            .with_remedy("taxiways here are one-way: remove one step of the cycle"));
    }
    graph.update_edge(from, to, ());
    Ok(())
}
