//! The pruning block `widening`.

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{Nodes, Property, Pruning, Task};
use schemars::JsonSchema;
use serde::Deserialize;

/// A beam that is run again, wider each time, until it cuts nothing that could have been better.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
struct Widening {
    /// How many nodes each of the first passes keeps in a round, at least 1. With none, the first pass keeps `factor`.
    widths: Vec<NonZeroUsize>,
    /// Each further pass is so many times wider; less than 2 counts as 2. After a pass that finds nothing better, one is skipped.
    factor: usize,
    /// A great width to jump to. On a small layout that comes right after `widths`, and on an open one after a pass that finds
    /// nothing better. On a large one, with room for over ten flights or seven that can move about, there is no jump.
    /// Beyond it, widths only double. Allow 4 kB for each node. By default there is no leap.
    leap: Option<NonZeroUsize>,
    #[serde(skip)]
    pass: usize,
    #[serde(skip)]
    width: usize,
    #[serde(skip)]
    has_cut: bool,
    #[serde(skip)]
    best_before: Option<Vec<i64>>,
}

impl Default for Widening {
    fn default() -> Self {
        Self {
            widths: [6, 96, 1024].into_iter().filter_map(NonZeroUsize::new).collect(),
            factor: 3,
            leap: None,
            pass: 0,
            width: 1,
            has_cut: false,
            best_before: None,
        }
    }
}

impl Widening {
    fn next_width(&self, task: &Task, was_idle: bool) -> usize {
        if let Some(listed) = self.widths.get(self.pass) {
            return listed.get();
        }
        // After a pass that found nothing better, only the proof is likely to be left, and narrow passes cannot give it.
        let wider = self.width.saturating_mul(self.factor.max(2).saturating_pow(1 + u32::from(was_idle)));
        // A small layout leaves so few orders that dominance does most of the pruning, and a better plan helps little.
        let is_confined = !task.offers(&[Property::AnyOrder]) && !task.has_large_layout();
        match self.leap.map(NonZeroUsize::get) {
            Some(leap) if self.width >= leap => self.width.saturating_mul(2),
            Some(leap) if is_confined || (was_idle && !task.has_large_layout()) => leap,
            Some(leap) => wider.min(leap),
            None => wider,
        }
    }
}

impl Pruning for Widening {
    fn prune(&mut self, nodes: &mut Nodes) {
        if nodes.level() == 1 {
            let best = nodes.standing().valid().map(|best| best.value().to_vec());
            self.width = self.next_width(nodes.task(), best.is_some() && best == self.best_before);
            self.best_before = best;
        }
        self.has_cut |= nodes.len() > self.width;
        nodes.keep_best(self.width);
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
