//! From a path through the automaton back to moves that aircraft can make.

use petgraph::graph::NodeIndex;
use smallvec::SmallVec;

use super::automaton::Event;
use super::explore::{Explorer, Hop};
use super::placement::Placement;
use super::{AreaId, Automaton, Shape, Symbol, bits};

/// What happens on the ground for one symbol.
pub(crate) struct Leg {
    /// Each mover's rank among the flights in the area, a new one included, and the position that it enters.
    pub moves: Vec<(usize, NodeIndex)>,
    /// The rank of the flight that enters or takes off.
    pub rank: usize,
    pub entrance: Option<NodeIndex>,
}

impl Automaton {
    /// The moves that lead from the state `start` through `symbols` to placement `last` of the final state.
    pub fn trace(&self, start: AreaId, symbols: &[Symbol], last: usize) -> Option<Vec<Leg>> {
        let mut areas = vec![start];
        for &symbol in symbols {
            areas.push(self.link(areas[areas.len() - 1], symbol).to?);
        }
        let mut chosen = vec![last; areas.len()];
        for (step, &symbol) in symbols.iter().enumerate().rev() {
            chosen[step] = self.link(areas[step], symbol).origins[chosen[step + 1]] as usize;
        }

        let shape = &self.shape;
        // States hold one mirror image of each placement; this says which real stand each of its stands is.
        let mut real: Vec<usize> = (0..shape.stands.len()).collect();
        let mut legs = Vec::with_capacity(symbols.len());
        for (step, &symbol) in symbols.iter().enumerate() {
            let state = &self.states[areas[step] as usize];
            let goal = self.states[areas[step + 1] as usize].placements[chosen[step + 1]].1;
            let event = self.event(state, symbol);
            let mut found: Option<(_, Vec<Hop>, usize)> = None;
            let start = event.start(shape, state.placements[chosen[step]].1);
            let mut explorer = Explorer::new(shape, &event, state.detail, None);
            explorer.run(start, &mut |done: &Placement, at, hops: &[Hop]| {
                let (outcome, way) = (event.end(shape, *done, at), way_out(shape, &event, done, at));
                let hops: Vec<Hop> =
                    hops.iter().copied().chain(way[1..].iter().map(|&to| (event.token, to as u8))).collect();
                if outcome.canonical(shape) == goal && found.as_ref().is_none_or(|known| hops.len() < known.1.len()) {
                    found = Some((outcome, hops, way[way.len() - 1]));
                }
            });
            let (outcome, hops, stand) = found?;
            let spot = |stand: u8| shape.stands[real[usize::from(stand)]].spot;
            legs.push(Leg {
                moves: hops.iter().map(|&(token, stand)| (usize::from(token) - 1, spot(stand))).collect(),
                rank: usize::from(event.token) - 1,
                entrance: (event.exits != 0).then(|| shape.entrance(shape.stands[stand].exits & event.exits)),
            });
            for group in &shape.twins {
                let names: Vec<usize> =
                    outcome.in_canonical_order(shape, group).iter().map(|&from| real[from]).collect();
                group.iter().zip(names).for_each(|(&to, name)| real[to] = name);
            }
        }
        Some(legs)
    }
}

/// The stands that the token passes on its clear way to the runway, from `at` on. Only `at` if it does not take off.
fn way_out(shape: &Shape, event: &Event, placement: &Placement, at: usize) -> SmallVec<[usize; 8]> {
    let within = event.allowed[usize::from(event.token)];
    let leads_out = |stand: &usize| placement.clear_reach(shape, *stand, within) & event.last_stands != 0;
    let step = |&stand: &usize| {
        let is_last = event.last_stands >> stand & 1 == 1;
        bits(shape.stands[stand].next & within & !placement.occupied).find(leads_out).filter(|_| !is_last)
    };
    std::iter::successors(Some(at), step).collect()
}
