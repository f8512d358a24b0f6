//! The pruning block `widening`.

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{Nodes, Pruning};
use schemars::JsonSchema;
use serde::Deserialize;

/// A beam that is run again, wider each time, until it cuts nothing that could have been better.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
struct Widening {
    /// The width of the first pass.
    width: NonZeroUsize,
    /// Each pass is so many times wider than the last; at least 2.
    factor: usize,
    #[serde(skip)]
    has_cut: bool,
}

impl Default for Widening {
    fn default() -> Self {
        Self { width: const { NonZeroUsize::new(4).unwrap() }, factor: 4, has_cut: false }
    }
}

impl Pruning for Widening {
    fn prune(&mut self, nodes: &mut Nodes) {
        self.has_cut |= nodes.len() > self.width.get();
        nodes.keep_best(self.width.get());
    }

    fn widens(&self) -> bool {
        true
    }

    fn widen(&mut self) -> bool {
        self.width = self.width.saturating_add(self.width.get().saturating_mul(self.factor.max(2) - 1));
        std::mem::take(&mut self.has_cut)
    }
}

register!(Pruning, "widening", Widening);
