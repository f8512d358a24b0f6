//! The layout file, and what makes one unusable.

use std::num::NonZeroU32;

use indexmap::IndexMap;
use petgraph::algo::has_path_connecting;
use petgraph::graph::DiGraph;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::{Error, Layout, Located, Place, Result, Role, Spot};

/// Queues and places share the 64 bytes of a placement.
const MOST_QUEUES_AND_PLACES: u64 = 64;
const MOST_ENTRANCES: usize = 64;

type Names = Vec<Located<String>>;

/// A holding area: a directed graph of queues, positions and entrances, without cycles.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LayoutFile {
    /// Its name in results. Default: the file's name.
    name: Option<String>,
    /// What it models.
    description: Option<String>,
    /// No queues or positions: any take-off order is possible.
    #[serde(default)]
    open: bool,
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
    pub fn into_layout(self, default_name: &str, file: &Place) -> Result<Layout> {
        self.check_size().map_err(|error| error.at(file))?;
        let mut layout = Layout {
            name: self.name.clone().unwrap_or_else(|| default_name.to_owned()),
            description: self.description.clone().unwrap_or_default(),
            open: self.open,
            graph: DiGraph::new(),
        };
        let spots = self.spots();
        for (spot, _, place) in &spots {
            if layout.find(&spot.name).is_some() {
                let error = Error::new(format!("the name `{}` is used twice", spot.name));
                return Err(error.with_remedy("give each queue, position and entrance its own name").at(*place));
            }
            layout.graph.add_node(spot.clone());
        }
        for (from, (spot, next, place)) in layout.graph.node_indices().zip(&spots) {
            if next.is_empty() && spot.role != Role::Entrance {
                let error = Error::new(format!("`{}` is a dead end: no way leads on from it", spot.name));
                return Err(error.with_remedy("list a position or an entrance in its `next`").at(*place));
            }
            for name in *next {
                connect(&mut layout, from, name).map_err(|error| error.at(name.place()))?;
            }
        }
        Ok(layout)
    }

    fn spots(&self) -> Vec<(Spot, &[Located<String>], &Place)> {
        let spot = |name: &String, role, capacity, offset, excludes: &[Located<String>]| Spot {
            name: name.clone(),
            role,
            capacity,
            offset,
            excludes: excludes.iter().map(|wake| (wake.to_string(), wake.place().clone())).collect(),
        };
        let queues =
            self.queues.iter().map(|(name, it)| (spot(name, Role::Queue, 0, 0, &[]), &it.next[..], it.place()));
        let positions = (self.positions.iter())
            .map(|(name, it)| (spot(name, Role::Position, it.capacity(), 0, &it.excludes), &it.next[..], it.place()));
        let entrances = (self.entrances.iter())
            .map(|(name, it)| (spot(name, Role::Entrance, 0, it.offset, &it.excludes), &[][..], it.place()));
        queues.chain(positions).chain(entrances).collect()
    }

    fn check_size(&self) -> Result<()> {
        let places: u64 = self.positions.values().map(|position| u64::from(position.capacity())).sum();
        let size = places + self.queues.len() as u64;
        let (cause, remedy): (String, String) = if self.entrances.is_empty() {
            ("the layout has no entrance".into(), "add a table such as `[entrances.E1]`".into())
        } else if self.open && size > 0 {
            ("an open layout has no queues or positions".into(), "remove them, or remove `open = true`".into())
        } else if !self.open && self.queues.is_empty() {
            ("the layout has no queue".into(), "add a table such as `[queues.Q]`, or set `open = true`".into())
        } else if size > MOST_QUEUES_AND_PLACES {
            (
                format!("the layout has {size} places and queues"),
                format!("the most is {MOST_QUEUES_AND_PLACES}; model a long taxiway as a queue"),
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

fn connect(layout: &mut Layout, from: petgraph::graph::NodeIndex, name: &str) -> Result<()> {
    let targets = layout.graph.node_weights().filter(|spot| spot.role != Role::Queue).map(Spot::name);
    let to = layout.find(name).ok_or_else(|| Error::unknown("position or entrance", name, targets))?;
    if layout.graph[to].role == Role::Queue {
        return Err(Error::new(format!("`{name}` is a queue, and nothing leads into a queue"))
            .with_remedy("name a position or an entrance"));
    }
    if has_path_connecting(&layout.graph, to, from, None) {
        return Err(Error::new(format!("the way from `{}` to `{name}` closes a cycle", layout.graph[from].name))
            .with_remedy("taxiways here are one-way: remove one step of the cycle"));
    }
    layout.graph.update_edge(from, to, ());
    Ok(())
}
