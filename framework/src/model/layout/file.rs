//! The layout file, and what makes one unusable.

use std::num::NonZeroU32;

use indexmap::{IndexMap, IndexSet};
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};
use schemars::JsonSchema;
use serde::Deserialize;

use super::super::formula::Formula;
use super::map::{Coordinates, Map};
use super::spot::{self, Role, Spot};
use super::width::WidthCode;
use crate::settings::{Error, Located, Location, Result, Setting};

/// Queues and the spaces of positions share the 64 bytes of a placement.
const MOST_PLACES_IN_ALL: u64 = MOST_RUNWAYS as u64 * super::MOST_PLACES;
const MOST_ENTRANCES: usize = 64;
const MOST_RUNWAYS: usize = 16;

type Names = Vec<Located<String>>;
/// With the names that it leads to, and its table's location.
type StatedSpot<'a> = (Spot, &'a [Located<String>], &'a Location);

/// A holding area: a directed graph of queues, positions and entrances, without cycles.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LayoutFile {
    /// A preset or a file that this one changes. Tables are merged, and any other value is replaced.
    #[serde(rename = "from")]
    _from: Option<String>,
    /// The queues, positions and entrances that are taken out, with the ways to them.
    #[serde(default)]
    remove: Names,
    /// In knots. A place that gets its `line` from its neighbours gets its `travel` from this; no other changes. Default: 15.
    taxi_speed: Option<Located<f64>>,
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
    /// The stands whose flights come to it, if they have no `queue`.
    #[serde(default)]
    stands: Vec<String>,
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
    /// The seconds that it takes to roll through it. If any place has this key, each move has a time of its own.
    travel: Option<u16>,
    /// It takes only aircraft up to this width, from A to F.
    width_code: Option<WidthCode>,
    /// The queues and positions that lead to it, beside those that have it in their `next`.
    #[serde(default)]
    after: Names,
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
    /// No flight takes off from it sooner than so many seconds after its `ready`. In a table by queue, a missing queue has 0.
    #[schemars(extend("type" = ["integer", "object"], "minimum" = 0, "additionalProperties" = { "type": "integer", "minimum": 0 }))]
    taxi: Option<Setting>,
    /// The seconds from its holding point to the take-off.
    travel: Option<Located<u16>>,
    /// As for a position.
    width_code: Option<WidthCode>,
    /// As for a position.
    #[serde(default)]
    after: Names,
    /// The runway that it leads onto. Default: the one that the places in its `after` lead to, or else the first.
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
    /// Carries out `after` and `remove`.
    pub fn apply_changes(&mut self) -> Result<()> {
        let runways = self.entrances.values().map(|it| it.runway.as_ref().or(self.runway_beyond(&it.after)).cloned());
        let runways: Vec<_> = runways.collect();
        self.entrances.values_mut().zip(runways).for_each(|(entrance, runway)| entrance.value_mut().runway = runway);
        let of_positions = self.positions.iter().map(|(name, position)| (name, &position.after));
        let afters = of_positions.chain(self.entrances.iter().map(|(name, entrance)| (name, &entrance.after)));
        let links: Vec<_> =
            afters.flat_map(|(to, after)| after.iter().map(|from| (from.clone(), to.clone()))).collect();
        for (from, to) in links {
            let unknown = Error::unknown("queue or position", &from, self.queues.keys().chain(self.positions.keys()));
            let (_, next) = self.onward().find(|(name, _)| **name == *from).ok_or(unknown.at(from.location()))?;
            next.push(Setting::text(to, from.location()).parse()?);
        }
        for name in &self.remove.clone() {
            let known = || self.queues.keys().chain(self.positions.keys()).chain(self.entrances.keys());
            if !known().any(|known| *known == **name) {
                return Err(Error::unknown("queue, position or entrance", name, known()).at(name.location()));
            }
        }
        let removed: Vec<String> = self.remove.iter().map(|name| name.to_string()).collect();
        self.queues.retain(|name, _| !removed.contains(name));
        self.positions.retain(|name, _| !removed.contains(name));
        self.entrances.retain(|name, _| !removed.contains(name));
        self.onward().for_each(|(_, next)| next.retain(|name| !removed.contains(name)));
        Ok(())
    }

    fn onward(&mut self) -> impl Iterator<Item = (&String, &mut Names)> {
        let of_queues = self.queues.iter_mut().map(|(name, queue)| (name, &mut queue.value_mut().next));
        of_queues.chain(self.positions.iter_mut().map(|(name, position)| (name, &mut position.value_mut().next)))
    }

    /// A new place that took no time among others that do would make any option look good.
    pub fn check_added_travel(&self, graph: &DiGraph<Spot, ()>) -> Result<()> {
        let has_travel = graph.node_weights().any(|spot| spot.travel.is_some());
        let first_after = |name: &str| match self.positions.get(name) {
            Some(position) => position.after.first(),
            None => self.entrances.get(name)?.after.first(),
        };
        let mut untimed = graph.node_weights().filter(|spot| has_travel && spot.travel.is_none());
        let Some((name, after)) = untimed.find_map(|spot| Some((&spot.name, first_after(&spot.name)?))) else {
            return Ok(());
        };
        let error = Error::new(format!("`{name}` has no `travel`, and there is no map to take it from"));
        Err(error.with_remedy("write its `travel` in seconds; 0 says that it takes none").at(after.location()))
    }

    pub fn taxi_speed(&self) -> Result<f64> {
        let Some(knots) = &self.taxi_speed else { return Ok(15.0) };
        let error =
            || Error::new("this is no taxi speed").with_remedy("write knots, from 1 to 60").at(knots.location());
        Some(**knots).filter(|knots| (1.0..=60.0).contains(knots)).ok_or_else(error)
    }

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
                return Err(error
                    .with_remedy(if self.remove.is_empty() {
                        "list a position or an entrance in its `next`"
                    } else {
                        "give it another `next`, or add it to `remove`"
                    })
                    .at(*location));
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
            let spot =
                Spot { line: queue.line[..].into(), stands: queue.stands[..].into(), ..Spot::new(name, Role::Queue) };
            spots.push((spot, &queue.next[..], queue.location()));
        }
        for (name, position) in &self.positions {
            let spot = Spot {
                capacity: position.capacity(),
                travel: position.travel.map(u32::from),
                width_code: position.width_code,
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
            if let Some(travel) = entrance.travel.as_ref().filter(|_| self.open) {
                let error = Error::new("an open layout has no moves, so none can take time");
                return Err(error.with_remedy("write `taxi` in place of `travel`").at(travel.location()));
            }
            let (taxi, taxi_by_queue) = entrance.taxi.as_ref().map_or(Ok((0, Vec::new())), |it| self.taxi_times(it))?;
            let spot = Spot {
                offset: entrance.offset,
                taxi,
                taxi_by_queue,
                travel: entrance.travel.as_deref().copied().map(u32::from),
                width_code: entrance.width_code,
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

    /// The runway that the nearest entrance beyond these places names.
    fn runway_beyond(&self, places: &Names) -> Option<&Located<String>> {
        let mut reached: IndexSet<&str> = places.iter().map(|name| name.as_str()).collect();
        for next in 0.. {
            let name = *reached.get_index(next)?;
            if let Some(runway) = self.entrances.get(name).and_then(|entrance| entrance.runway.as_ref()) {
                return Some(runway);
            }
            let onward = self.queues.get(name).map(|it| &it.next).or(self.positions.get(name).map(|it| &it.next));
            reached.extend(onward.into_iter().flatten().map(|name| name.as_str()));
        }
        None
    }

    /// The least, and that of each queue if they differ.
    fn taxi_times(&self, taxi: &Setting) -> Result<(u32, Vec<u32>)> {
        if !taxi.is_table() {
            return Ok((taxi.parse()?, Vec::new()));
        }
        let mut by_queue = vec![0; self.queues.len()];
        for (name, seconds) in taxi.entries().filter(|(name, _)| self.remove.iter().all(|gone| **gone != *name)) {
            let unknown = || match Error::unknown("queue", name, self.queues.keys()) {
                error if self.open => error.with_remedy("an open layout has no queues: write one number"),
                error => error,
            };
            by_queue[self.queues.get_index_of(name).ok_or_else(|| unknown().at(seconds.location()))?] =
                seconds.parse()?;
        }
        let least = by_queue.iter().copied().min().unwrap_or(0);
        Ok((least, if by_queue.iter().all(|&own| own == least) { Vec::new() } else { by_queue }))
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
        } else if size > MOST_PLACES_IN_ALL {
            (
                format!("the layout has {size} places and queues"),
                format!("the most is {MOST_PLACES_IN_ALL}; model a long taxiway as a queue"),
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
