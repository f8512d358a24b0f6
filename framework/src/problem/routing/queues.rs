//! The queue that each departure arrives in: the one that it names, or else the one that its stand and runway point to.

use petgraph::graph::NodeIndex;
use petgraph::visit::{Dfs, Walker};
use rustc_hash::FxHashMap;

use crate::model::{Flight, Layout, Role};

pub(crate) struct Choice<'a> {
    layout: &'a Layout,
    /// By queue: the runways that it leads to.
    runways: Vec<Vec<usize>>,
    /// By a stand's plain name: its queues, each with the name as that lists it.
    by_stand: FxHashMap<String, Vec<(usize, &'a str)>>,
}

impl<'a> Choice<'a> {
    /// `None` where there is no choice.
    pub fn among(layout: &'a Layout) -> Option<Self> {
        let graph = &layout.graph;
        let mut by_stand = FxHashMap::<_, Vec<_>>::default();
        for queue in layout.spots(Role::Queue) {
            for stand in graph[queue].stands.iter() {
                by_stand.entry(plain(stand)).or_default().push((queue.index(), stand.as_str()));
            }
        }
        let runways_of = |queue: NodeIndex| {
            let reached = Dfs::new(graph, queue).iter(graph).map(|spot| &graph[spot]);
            reached.filter(|spot| spot.role == Role::Entrance).map(|entrance| entrance.runway).collect()
        };
        let is_needed = layout.has_runways() || !by_stand.is_empty();
        is_needed.then(|| Self { layout, runways: layout.spots(Role::Queue).map(runways_of).collect(), by_stand })
    }

    /// For a flight without a `queue`. A stand may have one for each runway.
    pub fn of(&self, flight: &Flight) -> usize {
        let runway = self.layout.find_runway(flight.get("runway")).ok();
        let leads_there = |queue: &usize| runway.is_none_or(|runway| self.runways[*queue].contains(&runway));
        let alike = self.by_stand.get(&plain(flight.get("stand"))).into_iter().flatten();
        let exact = alike.clone().filter(|(_, name)| *name == flight.get("stand"));
        let of_stand = exact.chain(alike).map(|(queue, _)| *queue);
        of_stand.chain(0..self.runways.len()).find(leads_there).unwrap_or(0)
    }

    /// Whether a flight says nothing of its runway, and the queue that it gets shuts it out of one.
    pub fn picks_runway(&self, flight: &Flight) -> bool {
        let says_where = ["queue", "runway", "holding_at"].iter().any(|column| !flight.get(column).is_empty());
        if says_where || self.by_stand.get(&plain(flight.get("stand"))).is_some_and(|queues| queues.len() == 1) {
            return false;
        }
        let own = self.runways.get(self.of(flight));
        own.is_some_and(|own| self.runways.iter().flatten().any(|runway| !own.contains(runway)))
    }

    /// Whether a flight's stand would choose its queue, if the layout listed it.
    pub fn misses(&self, flight: &Flight) -> bool {
        let stand = flight.get("stand");
        let would_choose = self.runways.len() > 1 && !self.by_stand.is_empty() && flight.get("queue").is_empty();
        would_choose && !stand.is_empty() && !self.by_stand.contains_key(&plain(stand))
    }
}

/// Without what people vary: `Gate B 07` and `b7` are both `B7`.
fn plain(stand: &str) -> String {
    let upper = stand.to_uppercase().replace([' ', '-', '_'], "");
    let bare = ["STAND", "GATE"].iter().find_map(|word| upper.strip_prefix(word)).unwrap_or(&upper);
    let (letters, rest) = bare.split_at(bare.find(|c: char| c.is_ascii_digit()).unwrap_or(bare.len()));
    format!("{letters}{}", if rest.len() > 1 { rest.trim_start_matches('0') } else { rest })
}
