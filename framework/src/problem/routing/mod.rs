//! Where each flight comes from and may go. A flight that no runway takes is refused here.

mod queues;
mod stances;

use petgraph::graph::NodeIndex;
use petgraph::visit::{Dfs, NodeFiltered, Walker};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::travel::Travel;
use crate::model::{Flight, Layout, Operation, Role, Rules, Seconds, Sheet, Spot, WidthCode};
use crate::settings::{Error, Result};
pub(super) use queues::Choice;
pub(crate) use stances::Stance;

/// The lists are by flight.
pub(crate) struct Routing {
    pub operations: Vec<Operation>,
    /// The operations that any flight has.
    pub present: Vec<Operation>,
    /// A departure's queue, counted from 0.
    pub queues: Vec<usize>,
    /// Where it stands already, if it does not start from its queue.
    pub stances: Vec<Option<Stance>>,
    /// The only runway that it may use.
    pub runways: Vec<Option<usize>>,
    /// The spots whose `admits` is false of it, or that are too narrow for it. Empty where no spot has one.
    refusals: Vec<Spots>,
    heavy: &'static [&'static str],
}

type Spots = SmallVec<[NodeIndex; 4]>;

impl Routing {
    pub fn new(flights: &[Flight], layout: &Layout, rules: &Rules, sheet: &Sheet) -> Result<Self> {
        let (operations, present, queues, stances, runways, refusals) = Default::default();
        let mut routing = Self { operations, present, queues, stances, runways, refusals, heavy: rules.heavy() };
        for flight in flights {
            routing.add(flight, layout, sheet).map_err(|error| flight.blame(error))?;
        }
        routing.present = Operation::ALL.into_iter().filter(|it| routing.operations.contains(it)).collect();
        routing.stances = stances::of(flights, layout, &routing.operations)?;
        if layout.graph.node_weights().any(|spot| !spot.conditions.is_empty() || spot.width_code.is_some()) {
            let of_flight = |(index, flight): (usize, &Flight)| {
                routing.refusals_of(layout, sheet, index, flight).map_err(|error| flight.blame(error))
            };
            routing.refusals = flights.iter().enumerate().map(of_flight).collect::<Result<_>>()?;
        }
        Ok(routing)
    }

    /// A formula need not make sense of a flight that could not use its spot anyway.
    fn refusals_of(&self, layout: &Layout, sheet: &Sheet, index: usize, flight: &Flight) -> Result<Spots> {
        let positions = layout.spots(Role::Position).filter(|_| self.operations[index].is_departure());
        let mut refusals = Spots::new();
        for spot in positions.chain(self.ways(layout, index)).filter(|&spot| self.admits(layout, spot, index, flight)) {
            if flight.departed().is_some() {
                break;
            } else if self.is_too_wide(flight, &layout.graph[spot])? {
                refusals.push(spot);
                continue;
            }
            for condition in &layout.graph[spot].conditions {
                refusals.extend((!condition.of_flight(sheet, flight)?.is_true()).then_some(spot));
            }
        }
        Ok(refusals)
    }

    /// Without a `wingspan` or a `width_code`, the wake category decides: no heavy aircraft is narrower than code D.
    pub fn is_too_wide(&self, flight: &Flight, spot: &Spot) -> Result<bool> {
        let Some(widest) = spot.width_code else { return Ok(false) };
        let rank = self.heavy.iter().position(|&category| category == flight.get("wake"));
        let by_wake = rank.map(|rank| if rank == 0 { WidthCode::F } else { WidthCode::D });
        Ok(WidthCode::of_flight(flight)?.or(by_wake) > Some(widest))
    }

    /// Whether a spot's `admits` or `width_code` keeps a flight out.
    pub fn is_refused(&self, spot: NodeIndex, flight: usize) -> bool {
        self.refusals.get(flight).is_some_and(|spots| spots.contains(&spot))
    }

    /// Flights of one sort can reach the same ways.
    fn sort_of<'a>(&'a self, index: usize, flight: &'a Flight) -> impl Eq + std::hash::Hash + use<'a> {
        (
            self.operations[index],
            self.start(index),
            self.queues[index],
            self.runways[index],
            flight.get("wake"),
            self.refusals.get(index),
        )
    }

    /// By flight: the least time to any way that it can reach.
    pub fn least_taxi(&self, flights: &[Flight], layout: &Layout, travel: Option<&Travel>) -> Vec<Seconds> {
        if !layout.delays_flights() {
            return vec![0; flights.len()];
        }
        let mut known = FxHashMap::default();
        let of_flight = |(index, flight): (usize, _)| {
            let taxi = |way: NodeIndex| Seconds::from(layout.graph[way].taxi_from(self.queues[index]));
            let least = match travel {
                Some(travel) => {
                    self.ways(layout, index).filter_map(|way| Some(travel.alone(index, way)?.max(taxi(way)))).min()
                }
                None => *known.entry(self.sort_of(index, flight)).or_insert_with(|| {
                    self.reachable_ways(layout, index, flight).unwrap_or_default().into_iter().map(taxi).min()
                }),
            };
            least.unwrap_or(0)
        };
        flights.iter().enumerate().map(of_flight).collect()
    }

    /// For a flight that has left. Without an `entrance` it is the one nearest the runway's start, which asks most of followers.
    pub fn way_taken(&self, layout: &Layout, index: usize, flight: &Flight) -> Option<NodeIndex> {
        let (graph, only) = (&layout.graph, self.runways[index]);
        let named = self.ways(layout, index).find(|&way| graph[way].name == flight.get("entrance"));
        let ways = self.ways(layout, index).filter(|&way| only.is_none_or(|only| only == graph[way].runway));
        named.or_else(|| ways.min_by_key(|&way| graph[way].offset))
    }

    /// The position in which a departure stands, or else its queue.
    pub fn start(&self, flight: usize) -> NodeIndex {
        self.stances[flight].map_or(NodeIndex::new(self.queues[flight]), |stance| stance.position)
    }

    fn add(&mut self, flight: &Flight, layout: &Layout, sheet: &Sheet) -> Result<()> {
        let (movement, runway) =
            if layout.has_runways() { (flight.get("movement"), flight.get("runway")) } else { ("", "") };
        let operation = if movement.is_empty() { Operation::Departure } else { Operation::read(movement)? };
        self.operations.push(operation);
        self.runways.push((!runway.is_empty()).then(|| layout.find_runway(runway)).transpose()?);
        self.queues.push(match sheet.chosen_queues.get(flight.id()).map_or(flight.get("queue"), String::as_str) {
            name if name.is_empty() || layout.open || !operation.is_departure() => 0,
            name => number_among(layout, Role::Queue, "queue", name)?,
        });
        Ok(())
    }

    /// Whether a flight may enter a spot, or use it as its way onto a runway.
    pub fn admits(&self, layout: &Layout, spot: NodeIndex, index: usize, flight: &Flight) -> bool {
        let (is_refused, spot) = (self.is_refused(spot, index), &layout.graph[spot]);
        let is_way = matches!(spot.role, Role::Entrance | Role::Runway);
        !is_refused
            && (spot.excludes.is_empty() || spot.admits(flight.get("wake"), self.heavy))
            && (!is_way || self.runways[index].is_none_or(|only| only == spot.runway))
    }

    /// The entrances, or for an arrival the runways, whatever they admit.
    pub fn ways<'a>(&self, layout: &'a Layout, flight: usize) -> impl Iterator<Item = NodeIndex> + Clone + use<'a> {
        let is_departure = self.operations[flight].is_departure();
        let is_way = move |spot: &NodeIndex| match &layout.graph[*spot] {
            spot if is_departure => spot.role == Role::Entrance,
            spot => spot.takes_arrivals,
        };
        layout.graph.node_indices().filter(is_way)
    }

    /// Refuses a flight that cannot get to a runway, and a pair of movements on one runway that no rule binds.
    pub fn check(&self, flights: &[Flight], layout: &Layout, rules: &Rules) -> Result<()> {
        let (mut seen, mut uses) = (FxHashSet::default(), FxHashSet::default());
        for (index, flight) in flights.iter().enumerate() {
            if flight.departed().is_some() {
                self.check_fact(layout, index, flight).map_err(|error| flight.blame(error))?;
            } else if seen.insert(self.sort_of(index, flight)) {
                let ways = self.reachable_ways(layout, index, flight).map_err(|error| flight.blame(error))?;
                uses.extend(ways.into_iter().map(|way| (self.operations[index], layout.graph[way].runway)));
            }
        }
        if !self.present.contains(&Operation::Arrival) {
            return Ok(());
        }
        let are_several = |operation| self.operations.iter().filter(|&&own| own == operation).nth(1).is_some();
        for (leader, follower) in Operation::ALL.into_iter().flat_map(|it| Operation::ALL.map(|other| (it, other))) {
            let can_meet = uses.iter().any(|&(own, runway)| own == leader && uses.contains(&(follower, runway)));
            let is_bound = rules.rules.iter().any(|rule| rule.between.binds(leader, follower, true));
            if can_meet && !is_bound && (leader != follower || are_several(leader)) {
                let between = format!("between = {{ leader = \"{leader}\", follower = \"{follower}\" }}");
                return Err(Error::new(format!("no rule binds the pair {leader} then {follower} on one runway"))
                    .with_remedy(format!(
                        "add a `[[separation]]` with `{between}`; a `minimum` of 0 seconds says that none is needed"
                    ))
                    .at(rules.rules.first().and_then(|rule| rule.location.as_ref())));
            }
        }
        Ok(())
    }

    fn check_fact(&self, layout: &Layout, index: usize, flight: &Flight) -> Result<()> {
        let entrance = flight.get("entrance");
        if self.operations[index].is_departure() && !entrance.is_empty() {
            return number_among(layout, Role::Entrance, "entrance", entrance).map(drop);
        }
        let runways = self.ways(layout, index).map(|way| layout.graph[way].runway);
        let mut runways = runways.filter(|&own| self.runways[index].is_none_or(|only| only == own));
        match runways.next() {
            None => Err(self.no_runway(index, flight)),
            Some(first) if runways.any(|other| other != first) => {
                Err(Error::new("it has moved already, but on which runway is not known")
                    .with_remedy("fill its cell under `runway`"))
            }
            Some(_) => Ok(()),
        }
    }

    fn reachable_ways(&self, layout: &Layout, index: usize, flight: &Flight) -> Result<Vec<NodeIndex>> {
        let wake = flight.get("wake");
        if wake.is_empty() && layout.reads_wake() {
            return Err(Error::new("it has no wake category, and the layout excludes some")
                .with_remedy("fill the cell, or give the column a default"));
        }
        let admits = |spot| self.admits(layout, spot, index, flight);
        if let Some(Stance { position, .. }) = self.stances[index].filter(|stance| !admits(stance.position)) {
            let name = layout.graph[position].name();
            if self.is_refused(position, index) {
                return Err(Error::new(format!("it stands at `{name}`, whose `admits` or `width_code` keeps it out"))
                    .with_remedy("correct its cells or `holding_at`, or the layout's `admits`"));
            }
            return Err(Error::new(format!("it stands at `{name}`, which excludes its wake category `{wake}`"))
                .with_remedy("correct its category or `holding_at`, or the layout's `excludes`"));
        }
        let mut ways: Vec<NodeIndex> = self.ways(layout, index).filter(|&way| admits(way)).collect();
        if !layout.open && self.operations[index].is_departure() {
            let reached = reach(layout, self.start(index), admits);
            ways.retain(|way| reached.contains(way));
            if let Some(error) = ways.is_empty().then(|| self.wrong_start(layout, index, flight)).flatten() {
                return Err(error);
            }
        }
        let refusals = self.refusals.get(index).into_iter().flatten();
        let refusing: Vec<String> = refusals.map(|&spot| format!("`{}`", layout.graph[spot].name)).collect();
        match ways.is_empty() {
            false => Ok(ways),
            true if !refusing.is_empty() => Err(Error::new(format!(
                "it has no way onto a runway: `admits` or `width_code` keeps it out of {}",
                refusing.join(", ")
            ))
            .with_remedy("correct its cells, or the layout")),
            true if layout.has_runways() => Err(self.no_runway(index, flight)),
            true => Err(Error::new(format!("no entrance that it can reach admits its wake category `{wake}`"))
                .with_remedy("correct its category or where it starts, or the layout's `excludes`")),
        }
    }

    /// For a departure without a way: the error if it is where the flight starts that leaves it none.
    fn wrong_start(&self, layout: &Layout, index: usize, flight: &Flight) -> Option<Error> {
        let admits = |spot| self.admits(layout, spot, index, flight);
        let has_way = |start| reach(layout, start, admits).iter().any(|&it| layout.graph[it].role == Role::Entrance);
        let better = layout.spots(Role::Queue).find(|&queue| has_way(queue))?;
        let (start, better) = (layout.graph[self.start(index)].name(), layout.graph[better].name());
        let goal = match self.runways[index] {
            Some(_) => format!("an entrance of runway `{}` that admits it", flight.get("runway")),
            None => "an entrance that admits it".to_owned(),
        };
        let (from, remedy) = match (self.stances[index], flight.get("queue")) {
            (Some(_), _) => (format!("`{start}`, where it stands,"), "correct its `holding_at`".to_owned()),
            (None, "") => (
                format!("`{start}`, the queue of every flight without a `queue`,"),
                format!("give it a `queue`, such as `{better}`"),
            ),
            (None, _) => (format!("its queue `{start}`"), format!("give it another `queue`, such as `{better}`")),
        };
        Some(Error::new(format!("from {from} it has no way to {goal}")).with_remedy(remedy))
    }

    fn no_runway(&self, index: usize, flight: &Flight) -> Error {
        let (operation, wake) = (self.operations[index], flight.get("wake"));
        let of_wake = if wake.is_empty() { String::new() } else { format!(" of wake category `{wake}`") };
        let cause = match self.runways[index] {
            Some(_) => format!("its runway `{}` does not take this {operation}{of_wake}", flight.get("runway")),
            None => format!("no runway takes this {operation}{of_wake}"),
        };
        let needed = if operation.is_departure() { "an entrance that it can reach" } else { "`arrivals = true`" };
        Error::new(cause).with_remedy(format!("correct the flight, or give a runway {needed} and no `excludes` for it"))
    }
}

/// The spots that can be reached from `start` through those that a flight may enter.
fn reach(layout: &Layout, start: NodeIndex, admits: impl Fn(NodeIndex) -> bool) -> Vec<NodeIndex> {
    let admitted = NodeFiltered::from_fn(&layout.graph, admits);
    Dfs::new(&admitted, start).iter(&admitted).collect()
}

fn number_among(layout: &Layout, role: Role, what: &str, name: &str) -> Result<usize> {
    let names = layout.spots(role).map(|spot| layout.graph[spot].name());
    names.clone().position(|known| known == name).ok_or_else(|| Error::unknown(what, name, names))
}
