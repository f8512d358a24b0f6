//! The side search `fewer-rules`.

use std::num::NonZeroUsize;

use holdshort_framework::search::{Property, Searcher, SideSearch, Standing, Task, Turns, follow};
use holdshort_framework::{Error, Result, register};
use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::Deserialize;

use super::relaxed::Relaxed;

/// Solves the case without one separation rule, which is a bound.
///
/// It leaves out a rule that tells many kinds of flight apart but costs the best schedule little, as routes do in a long
/// queue. With fewer kinds, far more flights can trade places, and a proof may come within reach.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct FewerRules {
    /// Without the rule there must be so many times fewer kinds.
    fewer_kinds: NonZeroUsize,
    /// The greatest share of its first objective that the best order may save without the rule.
    most_saving: f64,
    /// Leaves out the layout as well, but for its limit on overtaking, as `any-order` does with `keeps_room`.
    without_layout: bool,
}

impl Default for FewerRules {
    fn default() -> Self {
        Self { fewer_kinds: const { NonZeroUsize::new(2).unwrap() }, most_saving: 0.05, without_layout: false }
    }
}

impl SideSearch for FewerRules {
    fn start(&self, task: &Task, inner: Searcher, standing: &Standing) -> Option<Box<dyn Turns>> {
        let (best, most_kinds) = (standing.valid()?, count_kinds(task) / self.fewer_kinds);
        let easier = task.each_without_a_rule().filter(|easier| count_kinds(easier) <= most_kinds);
        let valued = easier.filter_map(|easier| Some((*follow(&easier, best)?.value().first()?, easier)));
        let (value, easier) = valued.max_by_key(|(value, _)| *value)?;
        if (value as f64) < (1.0 - self.most_saving) * best.value()[0] as f64 {
            return None;
        }
        task.note("a rule left out");
        let open = self.without_layout.then(|| easier.with_room_only().or_else(|| easier.without_layout())).flatten();
        Some(Box::new(Relaxed::new(task, open.unwrap_or(easier), &inner, standing, [1.0; 2])))
    }

    fn needs(&self) -> &[Property] {
        &[Property::SoonerFreeIsNoWorse, Property::LayoutOnlyHinders]
    }

    fn prepare(&mut self) -> Result<()> {
        if !(0.0..=1.0).contains(&self.most_saving) {
            return Err(Error::new("this `most_saving` is out of range").with_remedy("use a share from 0 to 1"));
        }
        Ok(())
    }
}

fn count_kinds(task: &Task) -> usize {
    task.flights().flat_map(|flight| task.details().kinds(flight)).collect::<FxHashSet<_>>().len()
}

register!(SideSearch, "fewer-rules", FewerRules);
