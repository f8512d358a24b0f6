//! The decomposition `any-order`.

use holdshort_framework::register;
use holdshort_framework::search::{Decomposition, Property, Search, Searcher, Standing, Task};
use schemars::JsonSchema;
use serde::Deserialize;

/// The relaxed case is often solved at once, so it has this much work to itself, and from then on a share: most
/// while the layout seems no obstacle, least while its bound lags behind.
const FIRST_TRY: u64 = 6000;
/// With so many flights on a small layout, the case's own search first gets the time to try a wide pass. If the relaxed
/// case still leads after this much work per flight, that pass has failed, and the bound must come from here.
const LONG: usize = 32;
const LONG_TRY: u64 = 4000;
/// The head start is for so many flights.
const SHORT: u64 = 12;
/// A pass that may yet end in a proof gets so many times the head start.
const LONGER_WHILE_PROVING: u64 = 3;

/// Also solves the case as if any order were possible. That is a bound, and a proof where the layout is no obstacle.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct AnyOrder {
    /// The work that the case itself gets first, in nodes for each dozen flights; up to three times that while it is on course for a proof.
    after: u64,
}

impl Default for AnyOrder {
    fn default() -> Self {
        Self { after: 800 }
    }
}

impl Decomposition for AnyOrder {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        Box::new(Pair {
            own: inner.start(task.clone(), None),
            head_start: self.after.saturating_mul((task.len() as u64 / SHORT).max(1)),
            task,
            inner,
            own_work: 0,
            relaxed_work: 0,
            relaxed: Relaxed::NotYetDue,
        })
    }

    /// A layout only ever forbids orders and delays take-offs, whatever else the task has.
    fn needs(&self) -> &[Property] {
        &[]
    }
}

struct Pair {
    task: Task,
    inner: Searcher,
    own: Box<dyn Search>,
    head_start: u64,
    /// During the head start.
    own_work: u64,
    relaxed_work: u64,
    relaxed: Relaxed,
}

/// The search of the case without its layout.
enum Relaxed {
    NotYetDue,
    Running(Box<dyn Search>),
    /// There is nothing to relax, or nothing more to learn.
    Over,
}

impl Pair {
    fn is_in_head_start(&self) -> bool {
        let may_go_on = matches!(self.relaxed, Relaxed::NotYetDue) && self.own.is_proving();
        self.own_work < self.head_start.saturating_mul(if may_go_on { LONGER_WHILE_PROVING } else { 1 })
    }

    /// Gives the relaxed search its share of `work`, and takes over what it has proven.
    fn advance_relaxed(&mut self, work: u64) -> u64 {
        if matches!(self.relaxed, Relaxed::NotYetDue) {
            self.relaxed = match self.task.without_layout() {
                Some(open) => Relaxed::Running(self.inner.start(open, self.own.standing().best())),
                None => Relaxed::Over,
            };
        }
        let Relaxed::Running(relaxed) = &mut self.relaxed else { return 0 };
        let value = |search: &dyn Search| search.standing().valid().map(|best| best.value().to_vec());
        let before = value(&**relaxed);
        let is_long = self.task.len() > LONG && !self.task.has_large_layout();
        let share = match before.is_some() && before < value(&*self.own) {
            _ if self.relaxed_work < FIRST_TRY => work,
            _ if self.own.is_proving() => work / 16,
            true if relaxed.standing().bound() < self.own.standing().bound() => work / 8,
            true if can_close_little(relaxed.standing(), self.own.standing()) => work / 16,
            true if is_long && self.relaxed_work < LONG_TRY * self.task.len() as u64 => work / 6,
            true if is_long => work / 3 * 2,
            true => work / 3,
            false => work / 2,
        };
        let done = relaxed.advance(share + 1);
        self.relaxed_work += done;

        let (known, own) = (relaxed.standing(), self.own.standing_mut());
        own.raise_bound(known.bound());
        if known.is_infeasible() {
            own.rule_out();
        }
        // Once it has a schedule that is no worse than the bound, it can raise that no more.
        let is_over = !relaxed.is_open() || known.valid().is_some_and(|best| best.value() <= own.bound());
        if is_over || value(&**relaxed) != before {
            own.offer(known.valid().and_then(|best| self.task.follow(best)));
        }
        if is_over {
            self.relaxed = Relaxed::Over;
        }
        done
    }
}

/// Whether the relaxed search has a schedule so good that even its proof would leave most of the gap.
fn can_close_little(relaxed: &Standing, own: &Standing) -> bool {
    let (Some(relaxed_best), Some(own_best)) = (relaxed.valid(), own.valid()) else { return false };
    let mut figures = own.bound().iter().zip(relaxed_best.value()).zip(own_best.value());
    let first_open = figures.find(|((bound, _), best)| bound < best);
    first_open.is_some_and(|((bound, relaxed_best), best)| relaxed_best - bound < (best - bound) / 2)
}

impl Search for Pair {
    fn advance(&mut self, work: u64) -> u64 {
        let mut done = 0;
        while self.is_in_head_start() {
            // Past the head start it goes in short steps, since the pass may cut at any moment.
            let left =
                self.head_start.checked_sub(self.own_work).filter(|&left| left > 0).unwrap_or(self.head_start / 4);
            let own = self.own.advance((work - done).min(left).max(1)).max(1);
            (done, self.own_work) = (done + own, self.own_work + own);
            if done >= work || !self.is_open() || self.task.must_stop() {
                return done;
            }
        }
        done += self.advance_relaxed(work - done);
        done + self.own.advance(work.saturating_sub(done).max(1))
    }

    fn standing(&self) -> &Standing {
        self.own.standing()
    }

    fn standing_mut(&mut self) -> &mut Standing {
        self.own.standing_mut()
    }

    fn is_exhausted(&self) -> bool {
        self.own.is_exhausted()
    }

    fn is_proving(&self) -> bool {
        self.own.is_proving()
    }
}

register!(Decomposition, "any-order", AnyOrder);

#[cfg(test)]
mod tests {
    use holdshort_framework::Status;

    use crate::fixture::{SINGLE_FILE, on_route, problem, solve};

    #[test]
    fn the_optimum_without_the_layout_is_a_bound_but_no_plan() {
        // In single file: 0, 200, 260. If b could pass: 0, 60, 200.
        let flights = vec![on_route("a", 0), on_route("a", 0), on_route("b", 0)];
        let blocks = "decomposition = { type = 'any-order', after = 0 }\npruning = 'dominance'";
        let answer = solve(&problem(flights, SINGLE_FILE, "total-delay"), blocks);
        assert_eq!((answer.status, answer.objective), (Status::Optimal, Some(vec![460])));
    }
}
