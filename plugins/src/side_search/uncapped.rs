//! The side search `uncapped`.

use holdshort_framework::register;
use holdshort_framework::search::{Property, Search, Searcher, SideSearch, Standing, Task, Turns, join};
use schemars::JsonSchema;
use serde::Deserialize;

/// Under caps on sums, solves the case without them: for a bound, or for a first schedule that keeps them.
///
/// Without such caps a long day can be cut into stretches, so this belongs in a portfolio outside `stretches`.
#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Uncapped {
    /// Minimises what each cap is on, in place of the objectives, until a valid schedule is known or none can exist.
    seeks_room: bool,
}

impl SideSearch for Uncapped {
    fn start(&self, task: &Task, inner: Searcher, standing: &Standing) -> Option<Box<dyn Turns>> {
        let start = |easier: Task| inner.start(easier, standing.best());
        let searches = match self.seeks_room {
            true => task.caps().map(|(term, most)| (start(task.uncapped([term])), Some(most))).collect(),
            false => vec![(start(task.uncapped(task.each_objective())), None)],
        };
        Some(Box::new(Relaxed { task: task.clone(), searches }))
    }

    fn needs(&self) -> &[Property] {
        &[]
    }

    fn suits(&self, task: &Task) -> bool {
        task.caps().next().is_some()
    }
}

struct Relaxed {
    /// With its caps.
    task: Task,
    /// Each with the cap on what it minimises, if that is not the objectives. They take turns.
    searches: Vec<(Box<dyn Search>, Option<i64>)>,
}

impl Turns for Relaxed {
    fn take_turn(&mut self, work: u64, standing: &mut Standing) -> u64 {
        let Some((mut search, cap)) = self.searches.pop() else { return 0 };
        let (done, known) = (search.advance(work), search.standing());
        standing.offer(known.valid().map(|best| join(&self.task, [best])));
        match cap {
            None => standing.learn_bound_from(known),
            Some(most) if known.is_infeasible() || known.bound()[0] > most => standing.rule_out(),
            Some(_) => {}
        }
        if search.is_unfinished() && (cap.is_none() || standing.valid().is_none()) {
            self.searches.insert(0, (search, cap));
        }
        done
    }

    fn is_over(&self) -> bool {
        self.searches.is_empty()
    }
}

register!(SideSearch, "uncapped", Uncapped);
