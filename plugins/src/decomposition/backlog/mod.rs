//! The decomposition `backlog`.
//!
//! While flights are waiting, the last take-off depends only on how often each group follows each other group. The
//! best such counts are a transportation problem. Its optimum is a bound, and an order that keeps to them meets it.

mod dive;
mod successions;

use holdshort_framework::search::{Decomposition, Property, Search, Searcher, Standing, Task};
use holdshort_framework::{Seconds, register};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::groups::Groups;
use successions::Successions;

const MOST_GROUPS: usize = 160;
/// Dives go on while the last one that brought anything is among so many.
const PATIENCE: u32 = 200;

/// Where only the last take-off counts: a bound and plans from how often each sort of flight best follows another. Exact.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Backlog {
    /// The work that the rest of the solver gets first, in nodes.
    after: u64,
}

impl Default for Backlog {
    fn default() -> Self {
        Self { after: 20_000 }
    }
}

impl Decomposition for Backlog {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        let own = inner.start(task.clone(), None);
        if task.runways() > 1 {
            return own;
        }
        Box::new(Counted { task, own, head_start: Some(self.after), diver: None })
    }

    fn needs(&self) -> &[Property] {
        &[Property::OnlyLastCounts, Property::AnyOrder]
    }
}

struct Counted {
    task: Task,
    own: Box<dyn Search>,
    /// `None` once the successions have been counted.
    head_start: Option<u64>,
    diver: Option<Diver>,
}

struct Diver {
    groups: Groups,
    successions: Successions,
    random: Pcg64Mcg,
    dives_left: u32,
}

impl Counted {
    /// Raises the bound. Dives are worth it only if that is nearly all the flights' time, so that few are awaited.
    fn count(&mut self) -> u64 {
        let Some(groups) = Groups::of(&self.task, MOST_GROUPS) else { return 0 };
        let Some(mut successions) = Successions::best(&self.task, &groups) else { return 0 };
        let free = (0..groups.all.len()).map(|group| groups.first_free(&self.task, group)).min().unwrap_or(0);
        let last: Seconds = self.task.first_opening(0).max(free) + successions.seconds();
        self.own.standing_mut().raise_bound(&[self.task.cost(0, 0, last)]);
        let work = successions.take_work();
        if (0..self.task.len()).all(|flight| self.task.opens(flight) <= last) {
            let random = Pcg64Mcg::seed_from_u64(self.task.len() as u64);
            self.diver = Some(Diver { groups, successions, random, dives_left: PATIENCE });
        }
        work
    }

    fn dive(&mut self) -> u64 {
        let Some(diver) = &mut self.diver else { return 0 };
        let (order, work) = dive::order(&self.task, &diver.groups, diver.successions.clone(), &mut diver.random);
        let (found, standing) = (self.task.follow_order(&order), self.own.standing_mut());
        let before = standing.valid().map(|best| best.value()[0]);
        standing.offer(found);
        let has_gained = standing.valid().map(|best| best.value()[0]) != before;
        diver.dives_left = if has_gained { PATIENCE } else { diver.dives_left - 1 };
        self.diver.take_if(|diver| diver.dives_left == 0);
        work + self.task.len() as u64
    }
}

impl Search for Counted {
    fn advance(&mut self, work: u64) -> u64 {
        let mut done = 0;
        if let Some(left) = self.head_start {
            done = if left > 0 { self.own.advance(work.min(left)) } else { 0 };
            self.head_start = Some(left.saturating_sub(done)).filter(|&left| left > 0 && self.own.is_open());
            if self.head_start.is_some() || self.standing().is_settled() {
                return done;
            }
            done += self.count();
        }
        while self.diver.is_some() && done <= work / 3 && !self.standing().is_settled() && !self.task.must_stop() {
            done += self.dive();
        }
        done + self.own.advance(work.saturating_sub(done).max(1))
    }

    fn standing(&self) -> &Standing {
        self.own.standing()
    }

    fn standing_mut(&mut self) -> &mut Standing {
        self.own.standing_mut()
    }

    fn is_proving(&self) -> bool {
        self.own.is_proving()
    }

    fn is_exhausted(&self) -> bool {
        self.own.is_exhausted()
    }
}

register!(Decomposition, "backlog", Backlog);

#[cfg(test)]
mod tests {
    use holdshort_framework::Status;

    use crate::fixture::{OPEN, on_route, problem, solve};

    use crate::fixture::FROM_FCFS;

    fn backlog(routes: &[&str]) -> (Status, Option<Vec<i64>>, Option<Vec<i64>>) {
        let flights = routes.iter().map(|route| on_route(route, 0)).collect();
        let blocks = format!("{FROM_FCFS}\ndecomposition = {{ type = 'backlog', after = 0 }}\npruning = 'cut-all'");
        let answer = solve(&problem(flights, OPEN, "makespan"), &blocks);
        (answer.status, answer.objective, answer.bound)
    }

    #[test]
    fn the_counts_alone_prove_a_backlog() {
        // Four routes in turn leave every 60 s.
        let answer = backlog(&["a", "a", "b", "b", "c", "c", "d", "d"]);
        assert_eq!(answer, (Status::Optimal, Some(vec![420]), Some(vec![420])));
    }

    #[test]
    fn a_gap_that_reaches_past_a_neighbour_is_kept_by_the_plan_but_unknown_to_the_bound() {
        assert_eq!(backlog(&["a", "a", "a", "a", "b"]), (Status::Feasible, Some(vec![600]), Some(vec![520])));
    }
}
