//! The decomposition `stages`.

use holdshort_framework::search::{Decomposition, Property, Search, Searcher, Standing, Task, Term, join};
use holdshort_framework::{Combine, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// Settles a greatest-counts objective first, then holds it as deadlines or limits on shifts while the later ones are solved. Exact.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(default)]
struct Stages {
    /// The later objectives wait for a proof of the first stage for so many nodes per flight, then share the time.
    patience: u32,
    /// Flights beyond so many add nothing to that wait.
    patience_flights: usize,
    /// A case of more flights than this first gets a plan under the later objectives alone.
    long: usize,
    /// The work per flight for that plan. It is good all through the day, and leaves the first stage only the stretch that decides it.
    first_look: u32,
}

impl Default for Stages {
    fn default() -> Self {
        Self { patience: 1000, patience_flights: 200, long: 64, first_look: 150 }
    }
}

impl Decomposition for Stages {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        let is_cappable = |&objective: &Term| task.combine(objective) == Combine::Greatest && task.can_cap(objective);
        let Some(capped) = task.each_objective().take(task.objectives() - 1).find(is_cappable) else {
            return inner.start(task, None);
        };
        let first_look = if task.len() > self.long { u64::from(self.first_look) * task.len() as u64 } else { 0 };
        let lead_task = task.under(task.each_objective().filter(|&objective| objective <= capped));
        let lead = Stage { search: inner.start(lead_task.clone(), None), task: lead_task };
        let mut standing = Standing::new(&task);
        let least_costs = task.flights().map(|flight| task.least_cost(Term::FIRST, flight, task.opens(flight)));
        standing.raise_bound(&[least_costs.fold(0, |all, own| task.combine(Term::FIRST).of(all, own))]);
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
        self.search.standing_mut().offer(standing.best().map(|best| join(&self.task, [best])));
        let done = self.search.advance(work);
        standing.offer(self.search.standing().best().map(|best| join(whole, [best])));
        done
    }
}

struct Staged {
    settings: Stages,
    task: Task,
    inner: Searcher,
    standing: Standing,
    /// The first greatest-counts objective.
    capped: Term,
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
            let others = self.task.each_objective().filter(|&other| other != self.capped);
            let task = self.task.with_cap(self.capped, cap).under(others);
            let mut search = self.settings.start(task.clone(), self.inner.clone());
            if let Some(looser) = earlier.filter(|earlier| earlier.cap > cap) {
                let known = looser.stage.search.standing();
                search.standing_mut().adopt_bound(known.bound(), known);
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
        let (is_unfinished, is_infeasible) = (rest.search.is_unfinished(), rest.search.standing().is_infeasible());
        self.first_look = if is_unfinished { self.first_look.saturating_sub(done) } else { 0 };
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
        self.standing.learn_bound_from(lead);
        let patience = u64::from(self.settings.patience) * self.task.len().min(self.settings.patience_flights) as u64;
        let has_waited = !self.lead.search.is_unfinished() || self.lead_work > patience;
        let best = lead.valid().filter(|_| has_waited && !self.task.must_stop()).map(|best| best.value().to_vec());
        let (Some(best), is_final, capped) = (best, lead.is_settled(), self.capped.get()) else { return done };
        if is_final {
            self.rest_under(best[capped]).search.standing_mut().raise_bound(&best[..capped]);
        }
        done += self.advance_rest(best[capped], work);
        if let Some(rest) = self.rest.as_ref().filter(|_| is_final).map(|rest| rest.stage.search.standing()) {
            self.standing.adopt_bound(&[&best, &rest.bound()[capped..]].concat(), rest);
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
        let rest_is_unfinished = self.rest.as_ref().is_some_and(|rest| rest.stage.search.is_unfinished());
        let cap = self.lead.search.standing().valid().map(|best| best.value()[self.capped.get()]);
        let rest_is_due = cap.is_some() && self.rest.as_ref().map(|rest| rest.cap) != cap;
        !self.lead.search.is_unfinished() && !rest_is_unfinished && !rest_is_due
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
