//! One pass of a beam over timed take-offs, along a guide.
//!
//! A node that stands as the guide does can make the guide's own moves. One such is always kept, so a pass never gets stuck.

use std::sync::Arc;

use petgraph::graph::NodeIndex;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::guide::{Guide, Place, Wish};
use super::occupancy::{Occupancy, TimedMove};
use super::router::Router;
use crate::ground::{Kind, Lanes, Tick, label};
use crate::limits::{Reservation, Run};
use crate::model::Seconds;
use crate::problem::{Departure, Move};
use crate::task::Value;

/// A node knows of so many places beyond its first waiting flight.
pub(super) const FURTHEST: usize = 32;
/// A node is ranked by the cost of so many of the flights to come.
const FORESIGHT: usize = 8;
/// The moves that are tried for one take-off from one node, for each favour that is allowed.
const TRIES: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub width: usize,
    /// By how many places a flight may be brought forward.
    pub reach: usize,
    pub favours: usize,
}

/// The flights that have left: all before `first_waiting`, and those with a bit from there on.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Gone {
    first_waiting: Place,
    bits: u64,
}

impl Gone {
    fn has(self, place: Place) -> bool {
        place.checked_sub(self.first_waiting).is_none_or(|bit| self.bits.unbounded_shr(bit as u32) & 1 == 1)
    }

    fn with(self, place: Place) -> Self {
        let bits = self.bits | 1 << (place - self.first_waiting);
        Self { first_waiting: self.first_waiting + bits.trailing_ones() as usize, bits: bits >> bits.trailing_ones() }
    }
}

/// What the take-offs so far have cost, and ask of the next.
#[derive(Clone)]
struct Runway {
    label: SmallVec<[Lanes; 1]>,
    value: Value,
    /// By operation.
    counts: [usize; 2],
}

struct Step {
    /// The one before, in the trail.
    after: Option<usize>,
    place: Place,
    way: NodeIndex,
    time: Tick,
    moves: SmallVec<[TimedMove; 6]>,
}

struct Node {
    gone: Gone,
    area: Occupancy,
    runway: Runway,
    /// Its last step in the trail.
    last: Option<usize>,
}

/// Lower is better: whether someone is trapped, the cost in sight, and the moves that were needed.
type Rank = (bool, Value, usize);

/// Returns the whole plan, with its value.
pub(super) fn pass(guide: &Guide<'_>, effort: Effort, run: &Arc<Run>) -> Option<(Vec<Departure>, Value)> {
    let task = guide.task;
    let runway = Runway { label: task.lanes.first_label[..].into(), value: task.roster.spent.clone(), counts: [0; 2] };
    let mut guides_area = Occupancy::at_the_outset(guide);
    let mut nodes = vec![Node { gone: Gone::default(), area: guides_area.clone(), runway, last: None }];
    let (mut trail, mut memory) = (Vec::new(), Reservation::new(run));
    for (level, wish) in guide.wishes.iter().enumerate() {
        let mut round = Round { guide, effort, level, children: Vec::new() };
        for node in &nodes {
            let bytes = round.children.len() * (size_of::<(Rank, Node, Step)>() + node.area.bytes());
            if node.stands_as(&guides_area, level) {
                round.follow_guide(node);
            }
            if !memory.must_stop_at(bytes + size_of::<Step>() * trail.capacity()) {
                run.charge(round.expand(node));
            }
        }
        wish.moves.iter().for_each(|&(mover, to)| guides_area.advance(guide, mover, to));
        if !guide.lands(level) {
            guides_area.leave(guide, guides_area.find(guide, level).0, Seconds::MIN);
        }
        guides_area.moves.clear();
        nodes = round.best(&guides_area, &mut trail);
    }
    let best = nodes.first()?;
    let mut steps: Vec<&Step> = std::iter::successors(best.last, |&it| trail[it].after).map(|it| &trail[it]).collect();
    steps.reverse();
    let departures = guide.case.departed().into_iter().chain(steps.into_iter().map(|step| step.departure(guide)));
    Some((departures.collect(), Value::from_slice(&best.runway.value[..task.scoring().ranked()])))
}

struct Round<'a> {
    guide: &'a Guide<'a>,
    effort: Effort,
    /// How many flights have left each parent.
    level: usize,
    children: Vec<(Rank, Node, Step)>,
}

impl Round<'_> {
    fn follow_guide(&mut self, node: &Node) {
        let (mut area, Wish { moves, ways, .. }) = (node.area.clone(), &self.guide.wishes[self.level]);
        moves.iter().for_each(|&(mover, to)| area.advance(self.guide, mover, to));
        self.add_child(node, area, self.level, ways[0]);
    }

    /// Returns the work.
    fn expand(&mut self, node: &Node) -> u64 {
        let (guide, Effort { reach, favours, .. }, before) = (self.guide, self.effort, self.children.len());
        let (first, last) = (node.gone.first_waiting, guide.wishes.len() - 1);
        let (is_gone, mut tried) = (|place| node.gone.has(place), 0);
        for leaver in (first..=last.min(self.level + reach).min(first + FURTHEST)).filter(|&place| !is_gone(place)) {
            let ways = &guide.wishes[leaver].ways;
            if reach > 0 && !node.may_go(guide, leaver) {
                continue;
            } else if guide.lands(leaver) {
                ways.iter().for_each(|&way| self.add_child(node, node.area.clone(), leaver, way));
                continue;
            }
            let (near, tries) = (first..(self.level + FORESIGHT).min(last + 1), TRIES * favours);
            let mut router = Router { guide, leaver, near, is_gone: &is_gone, keeps_order: reach == 0, favours, tries };
            router.bring_to_runway(node.area.clone(), &mut |_, area| {
                let (spot, _) = area.find(guide, leaver);
                let beside = ways.iter().filter(|(way, _)| guide.case.layout.graph.contains_edge(spot, *way));
                beside.for_each(|&way| self.add_child(node, area.clone(), leaver, way));
            });
            tried += tries - router.tries;
        }
        (tried + 2 * (self.children.len() - before)) as u64
    }

    fn add_child(&mut self, parent: &Node, mut area: Occupancy, place: Place, (way, kind): (NodeIndex, Kind)) {
        let (guide, moves, mut runway) = (self.guide, std::mem::take(&mut area.moves), parent.runway.clone());
        let time = if guide.lands(place) {
            runway.take_off(guide, place, kind, Seconds::MIN)
        } else {
            let (spot, may_leave) = area.find(guide, place);
            // A guide may list a move that this take-off does not need. A plan is easier to cut short if none is later.
            let may_leave = moves.iter().map(|step| step.time).fold(may_leave, Seconds::max);
            let time = runway.take_off(guide, place, kind, may_leave + guide.travel_of(way));
            area.leave(guide, spot, guide.task.ground.seconds(time) - guide.travel_of(way));
            time
        };
        let child = Node { gone: parent.gone.with(place), area, runway, last: None };
        let (is_trapped, value) = child.outlook(guide, self.level + 1 + FORESIGHT.max(self.effort.reach));
        self.children.push((
            (is_trapped, value, moves.len()),
            child,
            Step { after: parent.last, place, way, time, moves },
        ));
    }

    /// The best first.
    fn best(mut self, guides_area: &Occupancy, trail: &mut Vec<Step>) -> Vec<Node> {
        self.children.sort_by(|a, b| a.0.cmp(&b.0));
        let (mut kept, mut alike, mut has_guide) = (Vec::<Node>::new(), FxHashMap::<_, Vec<usize>>::default(), false);
        for (_, mut child, step) in self.children {
            let is_needed = !has_guide && child.stands_as(guides_area, self.level + 1);
            if !is_needed && kept.len() >= self.effort.width {
                continue;
            }
            let rivals = alike.entry((child.gone, child.area.placement().collect::<Vec<_>>())).or_default();
            if !rivals.iter().any(|&rival| kept[rival].dominates(&child, self.guide)) {
                rivals.push(kept.len());
                (child.last, has_guide) = (Some(trail.len()), has_guide || is_needed);
                trail.push(step);
                kept.push(child);
            }
        }
        kept
    }
}

impl Runway {
    /// Adds a take-off at `soonest`, or as soon after as can be. Returns its time.
    fn take_off(&mut self, guide: &Guide<'_>, place: Place, kind: Kind, soonest: Seconds) -> Tick {
        let (task, &Wish { flight, time: wished, .. }) = (guide.task, &guide.wishes[place]);
        let soonest = task.ground.limit(soonest.max(task.ground.zero)).max(task.lanes.free_at(&self.label, kind));
        let time = task.first_time(flight, kind, if task.has_targets { soonest.max(wished) } else { soonest });
        label::advance(&mut self.label, task.gaps_behind(kind), time);
        task.add_cost(&mut self.value, flight, time, || self.counts);
        self.counts[task.flight(flight).operation as usize] += 1;
        time
    }
}

impl Node {
    fn stands_as(&self, guides_area: &Occupancy, level: usize) -> bool {
        self.gone.first_waiting == level && self.area.placement().eq(guides_area.placement())
    }

    /// Whether the constraints let a flight be next.
    fn may_go(&self, guide: &Guide<'_>, place: Place) -> bool {
        let (task, flight) = (guide.task, guide.wishes[place].flight);
        let mut leaders = task.roster.ordering.leaders.get(flight.get()).into_iter().flatten();
        task.roster.places(flight).contains(&task.place(flight, self.runway.counts))
            && leaders.all(|&leader| self.gone.has(guide.places[leader]))
    }

    /// Whether a flight before `end` is trapped, and the value if each of those took its shortest way from where it is.
    fn outlook(&self, guide: &Guide<'_>, end: Place) -> (bool, Value) {
        let (mut runway, mut is_trapped) = (self.runway.clone(), false);
        for place in (self.gone.first_waiting..end.min(guide.wishes.len())).filter(|&place| !self.gone.has(place)) {
            let (ways, mut way) = (&guide.wishes[place].ways, None);
            if !guide.lands(place) {
                let (spot, may_leave) = self.area.find(guide, place);
                way = ways.iter().find_map(|&(way, kind)| Some((kind, may_leave + guide.between(place, spot, way)?)));
                is_trapped |= self.area.is_trapped(guide, place, spot);
            }
            let (kind, soonest) = way.unwrap_or((ways[0].1, Seconds::MIN));
            runway.take_off(guide, place, kind, soonest);
        }
        (is_trapped, runway.value)
    }

    /// For a node with the same flights gone and the same placement.
    fn dominates(&self, other: &Self, guide: &Guide<'_>) -> bool {
        let floor = guide.wishes.get(self.gone.first_waiting).map_or(Seconds::MAX, |wish| wish.floor);
        let first_tick = guide.task.ground.limit(floor.min(guide.case.span.horizon));
        let mut labels = self.runway.label.as_flattened().iter().zip(other.runway.label.as_flattened());
        guide.task.scoring().is_no_dearer(&self.runway.value, &other.runway.value)
            && labels.all(|(&own, &theirs)| own <= theirs.max(first_tick))
            && self.area.times().zip(other.area.times()).all(|(own, theirs)| own <= theirs.max(floor))
    }
}

impl Step {
    fn departure(&self, guide: &Guide<'_>) -> Departure {
        let (case, source) = (guide.case, |place: Place| guide.wishes[place].source);
        let moves = self.moves.iter().map(|&TimedMove { place, to, time }| Move {
            id: case.flights[source(place)].id().to_owned(),
            to: case.layout.graph[to].name.clone(),
            time: Some(time),
        });
        Departure {
            moves: moves.collect(),
            ..case.departure(source(self.place), guide.task.ground.seconds(self.time), self.way)
        }
    }
}
