//! From a path through the automaton back to moves that aircraft can make.

use petgraph::graph::NodeIndex;
use smallvec::SmallVec;

use super::automaton::Automaton;
use super::bits::{self, bits};
use super::detail::Detail;
use super::event::{Event, Symbol};
use super::explore::{Explorer, Hop, Hops};
use super::placement::Placement;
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
struct Passage {
    /// Before its twins are put in order.
    outcome: Placement,
    hops: Hops,
    /// Where the token is at the end.
    last_stand: usize,
}

/// The moves that lead from the state `start` through `symbols` to placement `last` of the final state.
pub(crate) fn legs(automaton: &Automaton, start: AreaState, symbols: &[Symbol], last: usize) -> Option<Vec<Leg>> {
    let mut areas = Vec::with_capacity(1 + symbols.len());
    areas.push(start);
    for &symbol in symbols {
        areas.push(automaton.link(areas[areas.len() - 1], symbol).to?);
    }
    let shape = &automaton.shape;
    // Links do not record where each placement comes from, which would be most of their memory.
    let mut goal = automaton.state(areas[symbols.len()]).placements.get(last, shape);
    let mut passages = Vec::with_capacity(symbols.len());
    for (&area, &symbol) in areas.iter().zip(symbols).rev() {
        let state = automaton.state(area);
        let event = automaton.event(state, symbol);
        let mut origins = (0..state.placements.len()).map(|index| state.placements.get(index, shape));
        let (origin, passage) =
            origins.find_map(|origin| Some((origin, shortest_passage(shape, &event, state.detail, origin, goal)?)))?;
        passages.push((event, passage));
        goal = origin;
    }

    // States hold one mirror image of each placement; this says which real stand each of its stands is.
    let mut real: Vec<usize> = (0..shape.stands.len()).collect();
    let mut legs = Vec::with_capacity(symbols.len());
    for (event, passage) in passages.into_iter().rev() {
        let as_move = |&(token, stand): &Hop| (usize::from(token) - 1, shape.stands[real[usize::from(stand)]].spot);
        legs.push(Leg {
            moves: passage.hops.iter().map(as_move).collect(),
            rank: usize::from(event.token) - 1,
            entrance: (event.exits != 0).then(|| shape.entrance(shape.stands[passage.last_stand].exits & event.exits)),
        });
        for group in &shape.twins {
            let names: Vec<usize> =
                passage.outcome.in_canonical_order(shape, group).iter().map(|&from| real[from]).collect();
            group.iter().zip(names).for_each(|(&to, name)| real[to] = name);
        }
    }
    Some(legs)
}

fn shortest_passage(shape: &Shape, event: &Event, detail: Detail, from: Placement, goal: Placement) -> Option<Passage> {
    let mut shortest: Option<Passage> = None;
    Explorer::new(shape, event, detail, None).run(
        event.start(shape, from),
        &mut |done: &Placement, at, hops: &[Hop]| {
            let outcome = event.end(shape, *done, at);
            if outcome.canonical(shape) != goal {
                return;
            }
            let way = way_out(shape, event, done, at);
            let hops: Hops = hops.iter().copied().chain(way[1..].iter().map(|&to| (event.token, to as u8))).collect();
            if shortest.as_ref().is_none_or(|known| hops.len() < known.hops.len()) {
                shortest = Some(Passage { outcome, hops, last_stand: way[way.len() - 1] });
            }
        },
    );
    shortest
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
