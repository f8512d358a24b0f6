//! The layout file, and what makes one unusable.

use std::num::NonZeroU32;

use indexmap::IndexMap;
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};
use schemars::JsonSchema;
use serde::Deserialize;

use super::formula::Formula;
use super::map::{Coordinates, Map};
use super::spot::{self, Role, Spot};
use crate::settings::{Error, Located, Location, Result, Setting};

/// Queues and the spaces of positions share the 64 bytes of a placement.
const MOST_QUEUES_AND_SPACES: u64 = 64;
const MOST_ENTRANCES: usize = 64;
const MOST_RUNWAYS: usize = 16;

type Names = Vec<Located<String>>;
/// With the names that it leads to, and its table's location.
type StatedSpot<'a> = (Spot, &'a [Located<String>], &'a Location);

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
    /// Without any, there is one runway, for departures alone.
    #[serde(default)]
    runways: IndexMap<String, Located<Runway>>,
    /// What is drawn around it, if all queues, positions and entrances have a `line`.
    pub map: Option<Map>,
    /// What formulas look up, as in `NAME[key]`.
    #[serde(default, rename = "tables")]
    _tables: IndexMap<String, Setting>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Runway {
    /// Whether flights may land on it. Default: true. It takes departures if an entrance leads to it.
    arrivals: Option<bool>,
    /// Wake categories that may neither land on it nor take off from it.
    #[serde(default)]
    excludes: Names,
    /// A formula over a flight's columns. It takes only the flights for which that is true.
    admits: Option<Formula>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Queue {
    /// The positions and entrances that its first flight can move to.
    #[serde(default)]
    next: Names,
    /// Where it lies, as `[latitude, longitude]` points from its tail to its head. It is only drawn.
    #[serde(default)]
    line: Vec<Coordinates>,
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
    /// A formula over a flight's columns. It takes only the flights for which that is true.
    admits: Option<Formula>,
    /// As for a queue.
    #[serde(default)]
    line: Vec<Coordinates>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Entrance {
    /// Metres from the start of the runway.
    #[serde(default)]
    offset: u32,
    /// No flight takes off from it sooner than so many seconds after its `ready`.
    #[serde(default)]
    taxi: u32,
    /// The runway that it leads onto. Default: the first.
    runway: Option<Located<String>>,
    /// Wake categories that may not enter; `heavy` stands for the scheme's heavy ones.
    #[serde(default)]
    excludes: Names,
    /// A formula over a flight's columns. It takes only the flights for which that is true.
    admits: Option<Formula>,
    /// As for a queue, from its holding point to the runway.
    #[serde(default)]
    line: Vec<Coordinates>,
}

impl LayoutFile {
    pub fn graph(&self, file: &Location) -> Result<DiGraph<Spot, ()>> {
        self.check_size().map_err(|error| error.at(file))?;
        let mut graph = DiGraph::new();
        let spots = self.spots()?;
        for (spot, _, location) in &spots {
            if spot::find(&graph, &spot.name).is_some() {
                let error = Error::new(format!("the name `{}` is used twice", spot.name));
                return Err(error.with_remedy("give each queue, position and entrance its own name").at(*location));
            }
            spot.conditions.iter().try_for_each(Formula::check_for_one)?;
            graph.add_node(spot.clone());
        }
        for (from, (spot, next, location)) in graph.node_indices().zip(&spots) {
            if next.is_empty() && matches!(spot.role, Role::Queue | Role::Position) {
                let error = Error::new(format!("`{}` is a dead end: no way leads on from it", spot.name));
                return Err(error.with_remedy("list a position or an entrance in its `next`").at(*location));
            }
            for name in *next {
                connect(&mut graph, from, name).map_err(|error| error.at(name.location()))?;
            }
        }
        Ok(graph)
    }

    fn spots(&self) -> Result<Vec<StatedSpot<'_>>> {
        let located =
            |names: &Names| names.iter().map(|wake| (wake.to_string(), wake.location().clone())).collect::<Vec<_>>();
        let mut spots = Vec::new();
        for (name, queue) in &self.queues {
            let spot = Spot { line: queue.line[..].into(), ..Spot::new(name, Role::Queue) };
            spots.push((spot, &queue.next[..], queue.location()));
        }
        for (name, position) in &self.positions {
            let spot = Spot {
                capacity: position.capacity(),
                excludes: located(&position.excludes),
                conditions: position.admits.iter().cloned().collect(),
                line: position.line[..].into(),
                ..Spot::new(name, Role::Position)
            };
            spots.push((spot, &position.next, position.location()));
        }
        for (name, entrance) in &self.entrances {
            let runway = entrance.runway.as_ref().map_or(Ok(0), |name| self.runway_number(name))?;
            let (mut excludes, its_runway) =
                (located(&entrance.excludes), self.runways.get_index(runway).map(|it| it.1));
            excludes.extend(its_runway.into_iter().flat_map(|own| located(&own.excludes)));
            let spot = Spot {
                offset: entrance.offset,
                taxi: entrance.taxi,
                runway,
                excludes,
                conditions: entrance
                    .admits
                    .iter()
                    .chain(its_runway.and_then(|own| own.admits.as_ref()))
                    .cloned()
                    .collect(),
                line: entrance.line[..].into(),
                ..Spot::new(name, Role::Entrance)
            };
            spots.push((spot, &[], entrance.location()));
        }
        for (number, (name, runway)) in self.runways.iter().enumerate() {
            let (takes_arrivals, excludes) = (runway.arrivals.unwrap_or(true), located(&runway.excludes));
            let conditions = runway.admits.iter().cloned().collect();
            let spot = Spot { runway: number, takes_arrivals, excludes, conditions, ..Spot::new(name, Role::Runway) };
            spots.push((spot, &[], runway.location()));
        }
        Ok(spots)
    }

    fn runway_number(&self, name: &Located<String>) -> Result<usize> {
        let alike = || self.runways.keys().position(|known| spot::plain_runway(known) == spot::plain_runway(name));
        let unknown = || match Error::unknown("runway", name, self.runways.keys()) {
            error if self.runways.is_empty() => error.with_remedy(format!("add a table `[runways.{}]`", **name)),
            error => error,
        };
        self.runways.get_index_of(&**name).or_else(alike).ok_or_else(|| unknown().at(name.location()))
    }

    fn check_size(&self) -> Result<()> {
        let spaces: u64 = self.positions.values().map(|position| u64::from(position.capacity())).sum();
        let size = spaces + self.queues.len() as u64;
        let (cause, remedy): (String, String) = if self.entrances.is_empty() && (!self.open || self.runways.is_empty())
        {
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
        } else if self.runways.len() > MOST_RUNWAYS {
            (format!("the layout has {} runways", self.runways.len()), format!("the most is {MOST_RUNWAYS}"))
        } else if self.runways.contains_key("") {
            ("a runway has no name".into(), "give it one, as in `[runways.09L]`".into())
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
    let targets =
        graph.node_weights().filter(|spot| matches!(spot.role, Role::Position | Role::Entrance)).map(Spot::name);
    let to = spot::find(graph, name).ok_or_else(|| Error::unknown("position or entrance", name, targets))?;
    if graph[to].role == Role::Queue {
        return Err(Error::new(format!("`{name}` is a queue, and nothing leads into a queue"))
            .with_remedy("name a position or an entrance"));
    }
    if graph[to].role == Role::Runway {
        return Err(Error::new(format!("`{name}` is a runway, which flights reach by an entrance"))
            .with_remedy(format!("name an entrance that has `runway = \"{name}\"`")));
    }
    if has_path_connecting(&*graph, to, from, None) {
        return Err(Error::new(format!("the way from `{}` to `{name}` closes a cycle", graph[from].name))
            .with_remedy("taxiways here are one-way: remove one step of the cycle"));
    }
    graph.update_edge(from, to, ());
    Ok(())
}
