//! The pruning block `widening`.

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{Nodes, Pruning, Standing};
use schemars::JsonSchema;
use serde::Deserialize;

/// A beam that is run again, wider each time, until it cuts nothing that could have been better.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
struct Widening {
    /// The widths of the first passes.
    widths: Vec<NonZeroUsize>,
    /// Each further pass is so many times wider; at least 2. After a pass that finds nothing better, one is skipped.
    factor: usize,
    #[serde(skip)]
    pass: usize,
    #[serde(skip)]
    has_cut: bool,
    #[serde(skip)]
    idle_passes: usize,
    #[serde(skip)]
    best_before: Option<Vec<i64>>,
}

impl Default for Widening {
    fn default() -> Self {
        Self {
            widths: [6, 96, 1024].into_iter().filter_map(NonZeroUsize::new).collect(),
            factor: 3,
            pass: 0,
            has_cut: false,
            idle_passes: 0,
            best_before: None,
        }
    }
}

impl Widening {
    /// After a pass that found nothing better, only the proof is likely to be left, and narrow passes cannot give it.
    fn count_idle_pass(&mut self, standing: &Standing) {
        let best = standing.valid().map(|best| best.value().to_vec());
        self.idle_passes += usize::from(best.is_some() && best == self.best_before && self.pass >= self.widths.len());
        self.best_before = best;
    }
}

impl Pruning for Widening {
    fn prune(&mut self, nodes: &mut Nodes) {
        if nodes.level() == 1 {
            self.count_idle_pass(nodes.standing());
        }
        let listed = self.widths.get(self.pass).or(self.widths.last()).map_or(1, |width| width.get());
        let further = (self.pass + 1 + self.idle_passes).saturating_sub(self.widths.len()) as u32;
        let width = listed.saturating_mul(self.factor.max(2).saturating_pow(further));
        self.has_cut |= nodes.len() > width;
        nodes.keep_best(width);
    }

    fn widens(&self) -> bool {
        true
    }

    fn widen(&mut self) -> bool {
        self.pass += 1;
        std::mem::take(&mut self.has_cut)
    }
}

register!(Pruning, "widening", Widening);
