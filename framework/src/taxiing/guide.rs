//! The plan that timed moves are sought for, as tables. A flight goes by its place in that plan.

use std::ops::Range;

use petgraph::graph::NodeIndex;
use smallvec::SmallVec;

use crate::area::bits::bits;
use crate::ground::{Exit, FlightIndex, Kind, Tick};
use crate::model::{Role, Seconds};
use crate::problem::{Case, Departure, Travel};
use crate::task::{Context, Value};

pub(super) type Place = usize;

/// One flight of the plan.
pub(super) struct Wish {
    pub flight: FlightIndex,
    /// Its index in the case.
    pub source: usize,
    pub time: Tick,
    /// The entrances or runways that it may use, the plan's own first.
    pub ways: SmallVec<[(NodeIndex, Kind); 4]>,
    /// The position that each of the plan's moves before it leads to, and who makes it.
    pub moves: Vec<(Place, NodeIndex)>,
    /// No flight from this one on moves or lands sooner.
    pub floor: Seconds,
}

pub(super) struct Guide<'a> {
    pub task: &'a Context,
    pub case: &'a Case,
    pub travel: &'a Travel,
    pub wishes: Vec<Wish>,
    /// By the task's number of a flight.
    pub places: Vec<Place>,
    /// The plan's own.
    pub value: Value,
    /// By queue and position: who is in it at the outset, its spaces among those of all, and the positions after it.
    pub outset: Vec<Vec<Place>>,
    pub spaces: Vec<Range<usize>>,
    pub onward: Vec<SmallVec<[NodeIndex; 4]>>,
}

impl<'a> Guide<'a> {
    /// `None` where moves take no time.
    pub fn new(task: &'a Context, plan: &[Departure]) -> Option<Self> {
        let case = &*task.ground.case;
        let (travel, graph) = (case.travel.as_ref()?, &case.layout.graph);
        let plan = &plan[case.flights.len() - task.len()..];
        let (mut place_of, mut flight_of) =
            (vec![0; case.flights.len()], vec![FlightIndex::default(); case.flights.len()]);
        plan.iter().zip(0..).for_each(|(departure, place)| place_of[case.by_id[&departure.id]] = place);
        task.roster.indexes().for_each(|flight| flight_of[task.flight(flight).source as usize] = flight);
        let (mut wishes, mut value, mut gone) = (Vec::<Wish>::new(), task.roster.spent.clone(), [0; 2]);
        for departure in plan {
            let (source, time) = (case.by_id[&departure.id], task.ground.limit(departure.takeoff));
            let (flight, mut ways) = (flight_of[source], ways_of(task, flight_of[source]));
            ways.sort_by_key(|(way, _)| graph[*way].name != departure.entrance);
            let moves =
                departure.moves.iter().map(|it| Some((place_of[case.by_id[&it.id]], case.layout.find(&it.to)?)));
            task.add_cost(&mut value, flight, time, || gone);
            gone[case.operation(source) as usize] += 1;
            wishes.push(Wish {
                flight,
                source,
                time,
                ways,
                moves: moves.collect::<Option<_>>()?,
                floor: case.flights[source].ready(),
            });
        }
        (1..wishes.len())
            .rev()
            .for_each(|next| wishes[next - 1].floor = wishes[next - 1].floor.min(wishes[next].floor));
        let holders = || case.layout.spots(Role::Queue).chain(case.layout.spots(Role::Position));
        let mut end = 0;
        let spaces =
            holders().map(|spot| (end, end += graph[spot].capacity as usize, end)).map(|(start, (), end)| start..end);
        let onward = |spot| graph.neighbors(spot).filter(|&next| graph[next].role == Role::Position).collect();
        let outset = case.held_at_outset().into_iter().take(holders().count());
        Some(Self {
            task,
            case,
            travel,
            wishes,
            places: task.roster.flights.iter().map(|flight| place_of[flight.source as usize]).collect(),
            value: Value::from_slice(&value[..task.scoring().ranked()]),
            outset: outset.map(|held| held.into_iter().map(|flight| place_of[flight]).collect()).collect(),
            spaces: spaces.collect(),
            onward: holders().map(onward).collect(),
        })
    }

    pub fn lands(&self, place: Place) -> bool {
        self.case.lands(self.wishes[place].source)
    }

    pub fn sets_off(&self, place: Place) -> Seconds {
        self.travel.sets_off[self.wishes[place].source]
    }

    pub fn travel_of(&self, spot: NodeIndex) -> Seconds {
        self.case.layout.graph[spot].travel().into()
    }

    /// The least seconds from the head of one spot to the head of another, if the flight has a way.
    pub fn between(&self, place: Place, from: NodeIndex, to: NodeIndex) -> Option<Seconds> {
        self.travel.between(self.wishes[place].source, from, to)
    }

    /// The positions after `from` that admit a flight and lead it to one of `goals`, the nearest to those first.
    pub fn steps(&self, place: Place, from: NodeIndex, goals: &[NodeIndex]) -> impl Iterator<Item = NodeIndex> + use<> {
        let rest = |next| goals.iter().filter_map(|&goal| self.between(place, next, goal)).min();
        let admitted = self.onward[from.index()].iter().filter(|&&next| self.between(place, from, next).is_some());
        let mut steps: SmallVec<[_; 4]> =
            admitted.filter_map(|&next| Some((self.travel_of(next) + rest(next)?, next))).collect();
        steps.sort_unstable();
        steps.into_iter().map(|(_, next)| next)
    }
}

fn ways_of(task: &Context, flight: FlightIndex) -> SmallVec<[(NodeIndex, Kind); 4]> {
    let mut ways = SmallVec::new();
    for &Exit { kind, group } in task.exits(flight) {
        let runway = || task.ground.case.layout.spots(Role::Runway).nth(task.kinds().way(kind).runway);
        let entrances = bits(task.ground.entrances(group)).map(|number| task.outline().entrances[number]);
        ways.extend(entrances.chain(task.flight(flight).lands().then(runway).flatten()).map(|way| (way, kind)));
    }
    ways
}
