//! Every best trade between two objectives, by the ε-constraint method.
//!
//! The best schedule under a cap on the second objective is a point of the front. A cap just below that point gives
//! the next, until none is left. No weights could find the points that lie in a dent.

use holdshort_framework::{Answer, Departure, Entry, Error, Limits, Objectives, Problem, Result, Solver, Status, Stop};
use web_time::Instant;

/// The work for one point in the first round. A point that needs more must not keep the others from being sketched.
const FIRST_ALLOWANCE: u64 = 2_000_000;
const GROWTH: u64 = 4;
/// Beyond a point that is not proven, so many caps are tried, which share one allowance.
const SCOUTS: u64 = 8;

pub struct Point {
    /// With the cap under which the answer's status and bound hold.
    pub problem: Problem,
    pub answer: Answer,
}

impl Point {
    /// Those of the objectives that come before the two, and those of the two.
    fn values(&self) -> (&[i64], [i64; 2]) {
        let (leading, pair) =
            self.answer.objective.as_deref().and_then(<[i64]>::split_last_chunk).expect("it is valid");
        (leading, *pair)
    }

    fn second(&self) -> i64 {
        self.values().1[1]
    }

    fn is_no_worse_than(&self, other: &Self) -> bool {
        let ((leading, [a, b]), (others, [other_a, other_b])) = (self.values(), other.values());
        leading < others || (leading == others && a <= other_a && b <= other_b)
    }
}

pub struct Descent<'a> {
    problem: &'a Problem,
    solver: &'a Solver,
    limits: &'a Limits,
    earlier: &'a [Entry],
    pub started: Instant,
    pub work: u64,
    /// By rising first objective.
    pub points: Vec<Point>,
    /// No point is missing.
    pub is_whole: bool,
    pub stopped: Option<Stop>,
    /// The least that the second objective can be, once that is proven.
    floor: Option<i64>,
}

impl<'a> Descent<'a> {
    pub fn run(problem: &'a Problem, solver: &'a Solver, limits: &'a Limits, earlier: &'a [Entry]) -> Result<Self> {
        if problem.objectives().names().count() < 2 {
            return Err(Error::new("a front needs two objectives").with_remedy("add a second to the list"));
        }
        let (work, points, stopped, floor) = Default::default();
        let mut own = Self {
            problem,
            solver,
            limits,
            earlier,
            started: Instant::now(),
            work,
            points,
            is_whole: false,
            stopped,
            floor,
        };
        let (mut cap, mut allowance, mut are_all_proven) = (None, FIRST_ALLOWANCE, true);
        own.seek_floor(allowance)?;
        loop {
            let (answer, has_point) = own.solve_under(cap, allowance)?;
            let is_settled = matches!(answer.status, Status::Optimal | Status::Infeasible);
            if !is_settled && answer.stopped.is_some() {
                own.scout(cap, allowance)?;
                allowance = allowance.saturating_mul(GROWTH);
                own.seek_floor(allowance)?;
            } else {
                are_all_proven &= is_settled;
                cap = answer.objective.and_then(|values| Some(values.last()? - 1)).filter(|_| has_point);
                if cap.is_none_or(|cap| cap < own.floor.unwrap_or(0)) {
                    return Ok(Self { is_whole: are_all_proven, stopped: None, ..own });
                }
            }
            if own.stopped.is_some() {
                return Ok(own);
            }
        }
    }

    /// The far end of the front. It keeps every cap that matters, so each later search has a schedule to start from.
    fn seek_floor(&mut self, allowance: u64) -> Result<()> {
        if self.floor.is_some() || self.stopped.is_some() {
            return Ok(());
        }
        let (objectives, last) = (self.problem.objectives(), self.problem.objectives().names().count() - 1);
        let swapped = (0..last - 1).chain([last]).fold(Objectives::default(), |all, it| all.then(&objectives.only(it)));
        let start = self.points.last().map(|point| point.answer.departures.clone());
        let mut answer = self.solve(&self.problem.under(swapped.then(objectives))?, start, allowance)?;
        let Some(values) = &mut answer.objective else { return Ok(()) };
        values.swap(last - 1, last);
        let (second, is_proven) = (values[last], answer.status == Status::Optimal);
        (answer.bound, answer.improvements) = (answer.objective.clone().filter(|_| is_proven), Vec::new());
        self.floor = is_proven.then_some(second);
        self.offer(Point { problem: self.capped(Some(second))?, answer });
        Ok(())
    }

    /// Sketches the front below a cap that has resisted.
    fn scout(&mut self, cap: Option<i64>, allowance: u64) -> Result<()> {
        let below = || self.points.iter().map(Point::second).filter(|&second| cap.is_none_or(|cap| second <= cap));
        let Some((high, low)) = below().max().zip(below().min()) else { return Ok(()) };
        let mut caps: Vec<i64> = (0..SCOUTS as i64).map(|step| low + (high - low) / SCOUTS as i64 * step).collect();
        caps.dedup();
        for cap in caps.into_iter().filter(|&cap| cap < high) {
            if self.stopped.is_none() {
                self.solve_under(Some(cap), allowance / SCOUTS)?;
            }
        }
        Ok(())
    }

    /// Also returns whether the answer has a schedule that is as good as any in the objectives before the two.
    fn solve_under(&mut self, cap: Option<i64>, allowance: u64) -> Result<(Answer, bool)> {
        let start = self.points.iter().find(|point| cap.is_none_or(|cap| point.second() <= cap));
        let (problem, start) = (self.capped(cap)?, start.map(|point| point.answer.departures.clone()));
        let answer = self.solve(&problem, start, allowance)?;
        let point = answer.objective.is_some().then(|| Point { problem, answer: answer.clone() });
        let has_point =
            point.as_ref().is_some_and(|new| self.points.iter().all(|old| new.values().0 <= old.values().0));
        point.into_iter().for_each(|point| self.offer(point));
        Ok((answer, has_point))
    }

    fn capped(&self, cap: Option<i64>) -> Result<Problem> {
        let (Some(cap), objectives) = (cap, self.problem.objectives()) else { return Ok(self.problem.clone()) };
        let second = objectives.only(objectives.names().count() - 1);
        self.problem.under(objectives.clone().with_cap(&second, cap as u64))
    }

    fn solve(&mut self, problem: &Problem, start: Option<Vec<Departure>>, allowance: u64) -> Result<Answer> {
        let work_left = self.limits.work().saturating_sub(self.work);
        let time_left = self.limits.time().map(|time| time.saturating_sub(self.started.elapsed()));
        // The first end must leave room for the other.
        let time = time_left.map(|time| if self.work == 0 { time / 3 } else { time });
        let work = allowance.min(if self.work == 0 { work_left / 3 } else { work_left });
        let start = start.map_or_else(|| self.earlier.to_vec(), |it| it.into_iter().map(Entry::from).collect());
        let answer = self.solver.solve_from(problem, &self.limits.clone().with_time(time).with_work(work), &start)?;
        self.work += answer.work.max(1);
        self.stopped = match answer.stopped {
            Some(Stop::Memory | Stop::Interrupt) => answer.stopped,
            _ if self.limits.time().is_some_and(|time| self.started.elapsed() >= time) => Some(Stop::Time),
            _ => (self.work > self.limits.work()).then_some(Stop::Work),
        };
        Ok(answer)
    }

    fn offer(&mut self, new: Point) {
        let is_proven = |point: &Point| point.answer.status == Status::Optimal;
        let stays = |old: &Point| old.is_no_worse_than(&new) && (is_proven(old) || !new.is_no_worse_than(old));
        if !self.points.iter().any(stays) {
            self.points.retain(|old| !new.is_no_worse_than(old));
            self.points.insert(self.points.partition_point(|old| old.second() > new.second()), new);
        }
    }
}
