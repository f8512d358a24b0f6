//! The side search `backlog`.
//!
//! While flights are waiting, the last take-off depends only on how often each group follows each other group. The
//! best such counts are a transportation problem. Its optimum is a bound, and an order that keeps to them meets it.

mod dive;
mod successions;

use holdshort_framework::register;
use holdshort_framework::search::{
    FlightIndex, Property, Searcher, SideSearch, Standing, Task, Term, Turns, follow_order,
};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::groups::Groups;
use successions::Successions;

/// Where only the last take-off counts: a bound and plans from how often each sort of flight best follows another.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(default)]
struct Backlog {
    /// With more sorts of flight than this, it does nothing.
    most_groups: usize,
    /// It draws orders until so many in a row have brought nothing.
    patience: u32,
}

impl Default for Backlog {
    fn default() -> Self {
        Self { most_groups: 160, patience: 200 }
    }
}

impl SideSearch for Backlog {
    fn start(&self, task: &Task, _: Searcher, _: &Standing) -> Option<Box<dyn Turns>> {
        Some(Box::new(Counting {
            task: task.clone(),
            groups: Groups::of(task, self.most_groups)?,
            successions: None,
            // The same for every seed, so that `auto` needs none.
            random: Pcg64Mcg::seed_from_u64(task.len() as u64),
            patience: self.patience,
            dives_left: 0,
        }))
    }

    fn needs(&self) -> &[Property] {
        &[Property::OnlyLastCounts, Property::AnyOrder, Property::OneRunway]
    }
}

struct Counting {
    task: Task,
    groups: Groups,
    /// From the first turn on.
    successions: Option<Successions>,
    random: Pcg64Mcg,
    patience: u32,
    dives_left: u32,
}

impl Counting {
    /// Raises the bound. Dives are worth it only if that is nearly all the flights' time, so that few are awaited.
    fn count(&mut self, standing: &mut Standing) -> u64 {
        let (task, groups) = (&self.task, &self.groups);
        let Some(successions) = Successions::best(task, groups) else { return 0 };
        let free = (0..groups.all.len()).map(|group| groups.first_free(task, group)).min().unwrap_or(0);
        let last = task.details().first_opening(0).max(free) + successions.seconds();
        standing.raise_bound(&[task.cost(Term::FIRST, FlightIndex::new(0), last)]);
        if task.flights().all(|flight| task.opens(flight) <= last) {
            self.dives_left = self.patience;
        }
        let work = self.successions.insert(successions).take_work();
        task.add_work(work);
        work
    }
}

impl Turns for Counting {
    fn take_turn(&mut self, _: u64, standing: &mut Standing) -> u64 {
        let Some(successions) = self.successions.clone() else { return self.count(standing) };
        let (order, work) = dive::order(&self.task, &self.groups, successions, &mut self.random);
        let (before, work) = (standing.improvements(), work + self.task.len() as u64);
        self.task.add_work(work);
        standing.offer(follow_order(&self.task, &order));
        self.dives_left = if standing.improvements() != before { self.patience } else { self.dives_left - 1 };
        work
    }

    fn is_over(&self) -> bool {
        self.dives_left == 0
    }
}

register!(SideSearch, "backlog", Backlog);

#[cfg(test)]
mod tests {
    use holdshort_framework::Status;

    use crate::fixture::{FROM_FCFS, OPEN, beside, on_route, problem, solve};

    fn backlog(routes: &[&str]) -> (Status, Option<Vec<i64>>, Option<Vec<i64>>) {
        let flights = routes.iter().map(|route| on_route(route, 0)).collect();
        let blocks = format!("{FROM_FCFS}\n{}\npruning = 'cut-all'", beside("backlog"));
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
