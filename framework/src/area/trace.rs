//! From a path through the automaton back to moves that aircraft can make.

use indexmap::IndexMap;
use indexmap::map::Entry;
use petgraph::graph::NodeIndex;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::bits::{self, bits};
use super::event::{Event, Symbol};
use super::explore::{Explorer, Hop, Hops, Path};
use super::part::Part;
use super::placement::{Placement, Token};
use super::shape::Shape;
use super::state::AreaState;

/// What happens on the ground for one symbol.
pub(crate) struct Leg {
    /// Each mover's rank among the flights in the area, a new one included, and the position that it enters.
    pub moves: SmallVec<[(usize, NodeIndex); 4]>,
    /// The rank of the flight that enters or takes off.
    pub rank: usize,
    pub entrance: Option<NodeIndex>,
}

/// One way from a placement to the next.
struct Crossing {
    /// The index of the first among its state's.
    origin: usize,
    token: Token,
    /// The entrances that it may take off from.
    exits: u64,
    /// Before its twins are put in order.
    outcome: Placement,
    hops: Hops,
    /// Where the token is at the end.
    last_stand: usize,
}

/// The moves that lead from the state `start` through `symbols` to placement `last` of the final state.
pub(crate) fn legs(automaton: &Part, start: AreaState, symbols: &[Symbol], last: usize) -> Option<Vec<Leg>> {
    // The search has built these links already.
    let run = crate::limits::Run::unlimited();
    let mut areas = Vec::with_capacity(1 + symbols.len());
    areas.push(start);
    for &symbol in symbols {
        areas.push(automaton.link(areas[areas.len() - 1], symbol, &run).to?);
    }
    let shape = &automaton.shape;
    // Links do not record where each placement comes from, which would be most of their memory. A day has few different ones.
    let mut known = IndexMap::with_capacity_and_hasher(symbols.len().min(32), FxBuildHasher);
    let (mut goal, mut crossings) = (last, Vec::with_capacity(symbols.len()));
    for (ends, &symbol) in areas.windows(2).zip(symbols).rev() {
        let entry = known.entry((ends[0], symbol, goal));
        crossings.push(entry.index());
        goal = match entry {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(crossing(
                automaton,
                ends[0],
                symbol,
                automaton.state(ends[1]).placements.get(goal, shape),
            )?),
        }
        .origin;
    }

    // States hold one mirror image of each placement; this says which real stand each of its stands is.
    let mut real: Vec<usize> = (0..shape.stands.len()).collect();
    let mut legs = Vec::with_capacity(symbols.len());
    for crossing in crossings.into_iter().rev().map(|index| &known[index]) {
        let as_move = |&(token, stand): &Hop| (usize::from(token) - 1, shape.stands[real[usize::from(stand)]].spot);
        legs.push(Leg {
            moves: crossing.hops.iter().map(as_move).collect(),
            rank: usize::from(crossing.token) - 1,
            entrance: (crossing.exits != 0)
                .then(|| shape.entrance(shape.stands[crossing.last_stand].exits & crossing.exits)),
        });
        for group in &shape.twins {
            let names: Vec<usize> =
                crossing.outcome.in_canonical_order(shape, group).iter().map(|&from| real[from]).collect();
            group.iter().zip(names).for_each(|(&to, name)| real[to] = name);
        }
    }
    Some(legs)
}

/// The shortest to `goal` from the first placement of `area` that has one.
fn crossing(automaton: &Part, area: AreaState, symbol: Symbol, goal: Placement) -> Option<Crossing> {
    let (shape, state) = (&automaton.shape, automaton.state(area));
    let event = automaton.event(state, symbol);
    (0..state.placements.len()).find_map(|origin| {
        let (start, mut shortest) = (event.start(shape, state.placements.get(origin, shape)), None::<Crossing>);
        let mut consider = |done: &Placement, at, path: Option<&Path<'_>>| {
            let outcome = event.end(shape, *done, at);
            if outcome.canonical(shape) != goal {
                return;
            }
            let (way, mut hops) = (way_out(shape, &event, done, at), Path::hops(path));
            hops.extend(way[1..].iter().map(|&to| (event.token, to as u8)));
            if shortest.as_ref().is_none_or(|known| hops.len() < known.hops.len()) {
                let Event { token, exits, .. } = event;
                shortest = Some(Crossing { origin, token, exits, outcome, hops, last_stand: way[way.len() - 1] });
            }
        };
        Explorer::new(shape, &event, state.detail.most_explored(&automaton.caps), None).run(start, &mut consider);
        shortest
    })
}

/// The stands that the token passes on its clear way to the runway, from `at` on. Only `at` if it does not take off.
fn way_out(shape: &Shape, event: &Event, placement: &Placement, at: usize) -> SmallVec<[usize; 8]> {
    let within = event.allowed[usize::from(event.token)];
    let leads_out = |stand: &usize| placement.clear_reach(shape, *stand, within) & event.last_stands != 0;
    let step = |&stand: &usize| {
        let is_last = bits::has(event.last_stands, stand);
        bits(shape.stands[stand].next & within & !placement.occupied).find(leads_out).filter(|_| !is_last)
    };
    std::iter::successors(Some(at), step).collect()
}
