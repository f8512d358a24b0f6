//! How long each flight needs between any two spots, were it alone, and when it may first move.

use indexmap::IndexSet;
use petgraph::graph::NodeIndex;

use super::routing::Routing;
use crate::model::{Clock, Flight, Layout, Seconds, in_range};
use crate::settings::Result;

/// The column that says when a flight can next move: once it is at the end of its position, and those that have left are clear.
pub(crate) const ROLLING_UNTIL: &str = "rolling_until";

/// For a layout whose moves take time.
pub(crate) struct Travel {
    spots: usize,
    /// For each set of spots that some flight may enter: the least seconds from the head of one to the head of another.
    tables: Vec<Vec<Option<u32>>>,
    /// All three by flight.
    table_of: Vec<usize>,
    /// Where it was at its `ready`. That is its queue if it is known to have rolled since.
    origins: Vec<NodeIndex>,
    pub sets_off: Vec<Seconds>,
}

impl Travel {
    /// No move is made before `now`.
    pub(super) fn new(
        flights: &[Flight],
        layout: &Layout,
        routing: &Routing,
        clock: &dyn Clock,
        now: Option<Seconds>,
    ) -> Result<Self> {
        let (mut sorts, mut table_of, mut sets_off) = (IndexSet::new(), Vec::new(), Vec::new());
        for (index, flight) in flights.iter().enumerate() {
            let admits = layout.graph.node_indices().map(|spot| routing.admits(layout, spot, index, flight));
            table_of.push(sorts.insert_full(admits.collect::<Vec<bool>>()).0);
            let rolling = Some(flight.get(ROLLING_UNTIL)).filter(|it| !it.is_empty());
            let rolling = rolling.map(|text| clock.read(text, flight.ready()).and_then(in_range)).transpose();
            let rolling =
                rolling.map_err(|error| flight.blame(error.after(format_args!("under `{ROLLING_UNTIL}`"))))?;
            sets_off.push(flight.ready().max(rolling.max(now).unwrap_or(Seconds::MIN)));
        }
        let tables = sorts.iter().map(|admits| shortest_ways(layout, admits)).collect();
        let mut travel = Self { spots: layout.graph.node_count(), tables, table_of, origins: Vec::new(), sets_off };
        for (index, flight) in flights.iter().enumerate() {
            let (queue, start) = (NodeIndex::new(routing.queues[index]), routing.start(index));
            let has_rolled = !flight.get(ROLLING_UNTIL).is_empty() && travel.between(index, queue, start).is_some();
            travel.origins.push(if has_rolled { queue } else { start });
        }
        Ok(travel)
    }

    /// The seconds that a flight needs from its `ready` to a way, were it alone. `None` if it has no way there.
    pub fn alone(&self, flight: usize, way: NodeIndex) -> Option<Seconds> {
        self.between(flight, self.origins[flight], way)
    }

    /// `None` if the flight has no way there.
    #[inline]
    pub fn between(&self, flight: usize, from: NodeIndex, to: NodeIndex) -> Option<Seconds> {
        self.tables[self.table_of[flight]][from.index() * self.spots + to.index()].map(Seconds::from)
    }
}

fn shortest_ways(layout: &Layout, admits: &[bool]) -> Vec<Option<u32>> {
    let (graph, spots) = (&layout.graph, admits.len());
    let mut table = vec![None; spots * spots];
    for from in petgraph::algo::toposort(graph, None).unwrap_or_default().into_iter().rev() {
        table[from.index() * spots + from.index()] = Some(0);
        for next in graph.neighbors(from).filter(|next| admits[next.index()]) {
            for to in 0..spots {
                let through = table[next.index() * spots + to].map(|rest| rest + graph[next].travel());
                let known = &mut table[from.index() * spots + to];
                *known = known.iter().copied().chain(through).min();
            }
        }
    }
    table
}

/// No flight rolls for longer, whichever way it takes.
pub(super) fn longest_way(layout: &Layout) -> Seconds {
    let (graph, mut longest) = (&layout.graph, vec![0; layout.graph.node_count()]);
    for spot in petgraph::algo::toposort(graph, None).unwrap_or_default().into_iter().rev() {
        let onward = graph.neighbors(spot).map(|next| longest[next.index()]).max().unwrap_or(0);
        longest[spot.index()] = onward + Seconds::from(graph[spot].travel());
    }
    longest.into_iter().max().unwrap_or(0)
}
