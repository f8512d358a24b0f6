//! One solve from start to checked answer.

use std::time::Instant;

use super::completion::Relay;
use super::limits::Meter;
use super::store::Store;
use super::{Schedule, Search, Standing, Task, replan};
use crate::{Answer, Entry, Error, Limits, Problem, Progress, Result, Solver, Status, Stop};

/// Work between two reports of progress grows from the first figure to the second.
const SLICES: (u64, u64) = (1 << 12, 1 << 21);

/// After this much work, a few milliseconds, rounds are shared between threads.
const LONG_SEARCH: u64 = 8000;

impl Solver {
    /// Finds the best schedule that it can within the limits. The schedule has passed the checker.
    pub fn solve(&self, problem: &Problem, limits: &Limits) -> Result<Answer> {
        self.solve_from(problem, limits, &[])
    }

    /// Solves again from an earlier plan, whose flights may since have been added, removed or changed.
    ///
    /// If that plan is still valid the result is never worse, and its order is kept unless a change gains something.
    pub fn solve_from(&self, problem: &Problem, limits: &Limits, earlier: &[Entry]) -> Result<Answer> {
        let (started, spent) = (Instant::now(), problem.0.time_to_build);
        let meter = Meter::start(limits, spent);
        let task = Task::new(problem, meter.clone())?;
        let wish = replan::wished_order(&task, earlier);
        let (first, first_work) = meter.with_grace(|| self.first_schedule(&task, &wish));
        let mut search = self.searcher.start(task.clone(), None);
        search.standing_mut().offer(first);
        let work = run(&mut *search, &meter, limits, first_work);

        let mut standing = search.standing().clone();
        let stopped = meter.stopped().filter(|_| !standing.is_settled());
        let best = standing.valid().map(|best| replan::calm(&task, best.clone(), &wish));
        standing.offer(best.clone());
        let mut answer = answer(&task, &standing, best.as_ref())?;
        replan::keep_if_better(problem, earlier, &mut answer);
        Ok(Answer { stopped, work, seconds: (started.elapsed() + spent).as_secs_f64(), ..answer })
    }

    /// The better of the earlier plan's order and the starting solver's schedule.
    fn first_schedule(&self, task: &Task, wish: &[u32]) -> (Option<Schedule>, u64) {
        let mut standing = Standing::new(task);
        if !wish.is_empty() {
            standing.offer(super::walk::follow(task, wish.iter().copied().collect()));
        }
        let started = self.start.as_ref().map(|start| Relay::new(task, start).finish(&Store::root(&task.0), 0));
        let (schedule, work) = started.unwrap_or_default();
        standing.offer(schedule);
        (standing.best().cloned(), work)
    }
}

/// Returns the work of the whole solve, of which `before` was done already.
fn run(search: &mut dyn Search, meter: &Meter, limits: &Limits, before: u64) -> u64 {
    let (mut work, mut slice) = (0, SLICES.0);
    while search.is_open() {
        let left = limits.work.saturating_sub(before + work + meter.area_work());
        if left == 0 {
            meter.stop(Stop::Work);
        }
        // The work on the area shows only afterwards, so room is left for twice its share so far.
        let area_per_node = 2 * meter.area_work() / work.max(1);
        let left_for_nodes = left.div_ceil(1 + area_per_node);
        // A search that is told to stop gets one more call, in which it hands in what it has.
        let is_last = work > 0 && meter.check() || left == 0;
        work += search.advance(slice.min(left_for_nodes)).max(1);
        if is_last {
            break;
        }
        if work >= LONG_SEARCH {
            meter.crew.note_long_search();
        }
        slice = SLICES.1.min(slice * 2);
        if let Some(observer) = &limits.observer {
            let standing = search.standing();
            observer(Progress { best: standing.valid().map(Schedule::value), bound: standing.bound() });
        }
    }
    before + work + meter.area_work()
}

fn answer(task: &Task, standing: &Standing, best: Option<&Schedule>) -> Result<Answer> {
    let problem = &task.0.shared.problem;
    let mut departures = Vec::new();
    if let Some(best) = best {
        if standing.is_infeasible() || standing.bound() > best.value() {
            return Err(Error::internal("a block claimed a bound that a valid schedule beats"));
        }
        departures = task.departures(best).ok_or_else(|| Error::internal("the schedule's moves were lost"))?;
        if let Some(fault) = problem.faults(&departures).first() {
            return Err(Error::internal(format!("the checker refused the schedule: {fault}")));
        } else if problem.evaluate(&departures) != best.value() {
            return Err(Error::internal("the checker and the search disagree on the schedule's value"));
        }
    }
    let status = match (best.is_some(), standing.is_settled()) {
        (true, true) => Status::Optimal,
        (true, false) => Status::Feasible,
        (false, true) => Status::Infeasible,
        (false, false) => Status::Unknown,
    };
    let says_something = status == Status::Optimal || standing.bound().iter().any(|&value| value > 0);
    Ok(Answer {
        status,
        objective: best.map(|best| best.value().to_vec()),
        bound: (says_something && status != Status::Infeasible).then(|| standing.bound().to_vec()),
        departures,
        stopped: None,
        seconds: 0.0,
        work: 0,
    })
}
