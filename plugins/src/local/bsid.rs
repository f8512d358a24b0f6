//! The local evaluator `bsid`.

use holdshort_framework::register;
use holdshort_framework::search::{Local, Nodes};
use indexmap::IndexSet;
use schemars::JsonSchema;
use serde::Deserialize;
use smallvec::SmallVec;

/// Balance over routes: how far each route's share of flights gone lies from the share of all flights gone, summed.
#[derive(Clone, Deserialize, JsonSchema)]
struct Bsid {
    #[serde(skip)]
    route_of: Vec<usize>,
    #[serde(skip)]
    totals: Vec<usize>,
}

impl Local for Bsid {
    fn rank(&mut self, nodes: &mut Nodes) {
        let task = nodes.task();
        if self.route_of.is_empty() {
            let mut routes = IndexSet::new();
            self.route_of = task.flights().map(|flight| routes.insert_full(task.flight(flight).get("sid")).0).collect();
            self.totals = vec![0; routes.len()];
            self.route_of.iter().for_each(|&route| self.totals[route] += 1);
        }
        nodes.rank_by(|node| {
            let mut gone = SmallVec::<[usize; 8]>::from_slice(&self.totals);
            node.waiting().for_each(|flight| gone[self.route_of[flight]] -= 1);
            let overall = node.gone() as f64 / task.len() as f64;
            gone.iter().zip(&self.totals).map(|(&gone, &total)| (gone as f64 / total as f64 - overall).abs()).sum()
        });
    }
}

register!(Local, "bsid", Bsid);
