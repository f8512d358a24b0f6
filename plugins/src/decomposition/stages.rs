//! The decomposition `stages`.

use holdshort_framework::search::{Decomposition, Search, Searcher, Standing, Task};
use holdshort_framework::{Combine, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The later objectives wait for a proof of the first stage for this much work per flight, and then share the time.
const PATIENCE: u64 = 1000;

/// Settles a greatest-counts objective first, then holds it as deadlines while the later ones are solved. Exact.
#[derive(Deserialize, JsonSchema)]
struct Stages;

impl Decomposition for Stages {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        let Some(capped) = (0..task.objectives() - 1).find(|&objective| task.combine(objective) == Combine::Greatest)
        else {
            return inner.start(task, None);
        };
        let lead_task = task.with_objectives(&(0..=capped).collect::<Vec<_>>());
        let lead = Stage { search: inner.start(lead_task.clone(), None), task: lead_task };
        Box::new(Staged { standing: Standing::new(&task), task, inner, capped, lead, lead_work: 0, rest: None })
    }
}

struct Stage {
    task: Task,
    search: Box<dyn Search>,
}

impl Stage {
    /// Advances, and trades schedules with the standing of the whole.
    fn advance(&mut self, work: u64, whole: &Task, standing: &mut Standing) -> u64 {
        self.search.standing_mut().offer(standing.best().map(|best| self.task.join([best])));
        let done = self.search.advance(work);
        standing.offer(self.search.standing().best().map(|best| whole.join([best])));
        done
    }
}

struct Staged {
    task: Task,
    inner: Searcher,
    standing: Standing,
    /// The first greatest-counts objective.
    capped: usize,
    /// The objectives up to that one.
    lead: Stage,
    lead_work: u64,
    /// All the others, under a cap.
    rest: Option<(i64, Stage)>,
}

impl Search for Staged {
    fn advance(&mut self, work: u64) -> u64 {
        let capped = self.capped;
        let mut done = self.lead.advance(work, &self.task, &mut self.standing);
        self.lead_work += done;
        let lead = self.lead.search.standing();
        self.standing.raise_bound(lead.bound());
        if lead.is_infeasible() {
            self.standing.rule_out();
        }
        let has_waited = !self.lead.search.is_open() || self.lead_work > PATIENCE * self.task.len().min(200) as u64;
        let Some(settled) = lead.valid().filter(|_| has_waited).map(|best| best.value()) else { return done };

        if self.rest.as_ref().is_none_or(|(cap, _)| *cap != settled[capped]) && !self.task.must_stop() {
            let others: Vec<usize> = (0..self.task.objectives()).filter(|&objective| objective != capped).collect();
            let task = self.task.with_cap(capped, settled[capped]).with_objectives(&others);
            self.rest = Some((settled[capped], Stage { search: Stages.start(task.clone(), self.inner.clone()), task }));
        }
        if let Some((cap, rest)) = &mut self.rest {
            let is_final = lead.is_settled() && *cap == settled[capped];
            if is_final {
                rest.search.standing_mut().raise_bound(&settled[..capped]);
            }
            done += rest.advance(work, &self.task, &mut self.standing);
            if is_final {
                self.standing.raise_bound(&[settled, &rest.search.standing().bound()[capped..]].concat());
            }
        }
        done
    }

    fn standing(&self) -> &Standing {
        &self.standing
    }

    fn standing_mut(&mut self) -> &mut Standing {
        &mut self.standing
    }

    fn is_exhausted(&self) -> bool {
        let rest_is_open = self.rest.as_ref().is_some_and(|(_, rest)| rest.search.is_open());
        !self.lead.search.is_open() && !rest_is_open
    }
}

register!(Decomposition, "stages", Stages);
