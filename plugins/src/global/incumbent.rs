//! The global evaluator `incumbent`.

use holdshort_framework::register;
use holdshort_framework::search::{FlightIndex, Global, Nodes, Property};
use schemars::JsonSchema;
use serde::Deserialize;

/// More than any score differs by.
const HEAD_START: i64 = 1 << 61;

/// Puts first the nodes with the same flights gone as the best schedule has at that place. List it last.
///
/// A beam then never loses that schedule, and keeps each stretch that it does better, whatever it gets wrong elsewhere.
#[derive(Clone, Deserialize, JsonSchema)]
struct Incumbent {
    /// The best order when the pass began, and each flight's place in that.
    #[serde(skip)]
    order: Vec<FlightIndex>,
    #[serde(skip)]
    places: Vec<usize>,
    /// The flights from this number on have not left in it yet.
    #[serde(skip)]
    front: usize,
}

impl Global for Incumbent {
    fn score(&mut self, nodes: &mut Nodes) {
        let (task, level) = (nodes.task(), nodes.level());
        if level == 1 {
            self.order = nodes.standing().valid().iter().flat_map(|best| best.times(task)).map(|it| it.0).collect();
            (self.places, self.front) = (vec![0; task.len()], 0);
            self.order.iter().enumerate().for_each(|(place, &flight)| self.places[flight] = place);
        }
        let Some(flight) = self.order.get(level - 1) else { return };
        self.front = self.front.max(flight.get() + 1);
        nodes.score_by(|node, score| {
            if node.front() >= self.front && node.overtaken().all(|flight| self.places[flight] >= level) {
                score[0] = score[0].saturating_sub(HEAD_START);
            }
        });
    }

    fn needs(&self) -> &[Property] {
        &[]
    }
}

register!(Global, "incumbent", Incumbent);
