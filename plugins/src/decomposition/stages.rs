//! The decomposition `stages`.

use holdshort_framework::search::{Decomposition, Property, Search, Searcher, Standing, Task};
use holdshort_framework::{Combine, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// A long case's first look at the later objectives gets this much work per flight. That plan is good all through
/// the day, and leaves the first stage only the stretch that decides it.
const FIRST_LOOK: u64 = 150;

/// Settles a greatest-counts objective first, then holds it as deadlines or limits on shifts while the later ones are solved. Exact.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(default)]
struct Stages {
    /// The later objectives wait for a proof of the first stage for so many nodes per flight, then share the time.
    patience: u32,
    /// A case of more flights than this first gets a plan under the later objectives alone.
    long: usize,
}

impl Default for Stages {
    fn default() -> Self {
        Self { patience: 1000, long: 64 }
    }
}

impl Decomposition for Stages {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        let is_cappable = |&objective: &usize| task.combine(objective) == Combine::Greatest && task.can_cap(objective);
        let Some(capped) = (0..task.objectives() - 1).find(is_cappable) else {
            return inner.start(task, None);
        };
        let first_look = if task.len() > self.long { FIRST_LOOK * task.len() as u64 } else { 0 };
        let lead_task = task.with_objectives(&(0..=capped).collect::<Vec<_>>());
        let lead = Stage { search: inner.start(lead_task.clone(), None), task: lead_task };
        let mut standing = Standing::new(&task);
        let least_costs = (0..task.len()).map(|flight| task.least_cost(0, flight, task.opens(flight)));
        standing.raise_bound(&[least_costs.fold(0, |all, own| task.combine(0).of(all, own))]);
        Box::new(Staged { settings: *self, standing, task, inner, capped, lead, lead_work: 0, first_look, rest: None })
    }

    fn needs(&self) -> &[Property] {
        &[Property::SoonerFreeIsNoWorse]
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
    settings: Stages,
    task: Task,
    inner: Searcher,
    standing: Standing,
    /// The first greatest-counts objective.
    capped: usize,
    /// The objectives up to that one.
    lead: Stage,
    lead_work: u64,
    /// The work that the later objectives still get before the first stage starts.
    first_look: u64,
    /// All the others, under a cap.
    rest: Option<Capped>,
}

struct Capped {
    cap: i64,
    stage: Stage,
}

impl Staged {
    /// The stage of the later objectives under `cap`.
    ///
    /// A bound found under a looser cap still holds, but not one found under a tighter cap. The cap rises when the
    /// first stage gains in a summed objective that stands before the capped one.
    fn rest_under(&mut self, cap: i64) -> &mut Stage {
        let earlier = self.rest.take_if(|rest| rest.cap != cap);
        let start = || {
            let others: Vec<usize> = (0..self.task.objectives()).filter(|&other| other != self.capped).collect();
            let task = self.task.with_cap(self.capped, cap).with_objectives(&others);
            let mut search = self.settings.start(task.clone(), self.inner.clone());
            if let Some(looser) = earlier.filter(|earlier| earlier.cap > cap) {
                search.standing_mut().raise_bound(looser.stage.search.standing().bound());
            }
            Capped { cap, stage: Stage { search, task } }
        };
        &mut self.rest.get_or_insert_with(start).stage
    }

    fn advance_rest(&mut self, cap: i64, work: u64) -> u64 {
        self.rest_under(cap);
        self.rest.as_mut().map_or(0, |rest| rest.stage.advance(work, &self.task, &mut self.standing))
    }

    fn take_first_look(&mut self, work: u64) -> u64 {
        let done = self.advance_rest(i64::MAX, work.min(self.first_look));
        let rest = self.rest_under(i64::MAX);
        let (is_open, is_infeasible) = (rest.search.is_open(), rest.search.standing().is_infeasible());
        self.first_look = if is_open { self.first_look.saturating_sub(done) } else { 0 };
        if is_infeasible {
            self.standing.rule_out();
        }
        done
    }
}

impl Search for Staged {
    fn advance(&mut self, work: u64) -> u64 {
        if self.first_look > 0 {
            return self.take_first_look(work);
        }
        let mut done = self.lead.advance(work, &self.task, &mut self.standing);
        self.lead_work += done;
        let lead = self.lead.search.standing();
        self.standing.raise_bound(lead.bound());
        if lead.is_infeasible() {
            self.standing.rule_out();
        }
        let patience = u64::from(self.settings.patience) * self.task.len().min(200) as u64;
        let has_waited = !self.lead.search.is_open() || self.lead_work > patience;
        let best = lead.valid().filter(|_| has_waited && !self.task.must_stop()).map(|best| best.value().to_vec());
        let (Some(best), is_final, capped) = (best, lead.is_settled(), self.capped) else { return done };
        if is_final {
            self.rest_under(best[capped]).search.standing_mut().raise_bound(&best[..capped]);
        }
        done += self.advance_rest(best[capped], work);
        if is_final {
            let bound = [&best, &self.rest_under(best[capped]).search.standing().bound()[capped..]].concat();
            self.standing.raise_bound(&bound);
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
        let rest_is_open = self.rest.as_ref().is_some_and(|rest| rest.stage.search.is_open());
        let cap = self.lead.search.standing().valid().map(|best| best.value()[self.capped]);
        let rest_is_due = cap.is_some() && self.rest.as_ref().map(|rest| rest.cap) != cap;
        !self.lead.search.is_open() && !rest_is_open && !rest_is_due
    }
}

register!(Decomposition, "stages", Stages);

#[cfg(test)]
mod tests {
    use crate::fixture::{OPEN, on_route, problem, solve};

    #[test]
    fn the_later_objective_is_solved_under_the_optimum_of_the_first() {
        // The weighty b first would cost 0 + 60 + 260, but the last would leave at 260, not at 200.
        let flights = vec![on_route("a", 0), on_route("a", 0), on_route("b", 0).with_weight(9)];
        let answer = solve(&problem(flights, OPEN, "makespan,weighted-delay"), "decomposition = 'stages'");
        assert_eq!((answer.objective, answer.bound), (Some(vec![200, 740]), Some(vec![200, 740])));
    }
}
