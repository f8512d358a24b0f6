//! The decomposition `polish`.

use holdshort_framework::register;
use holdshort_framework::search::{Decomposition, Property, Search, Searcher, Standing, Task};
use schemars::JsonSchema;
use serde::Deserialize;

const FEWEST_PLACES: u32 = 2;

/// Beside the search, finds the best of all orders in which no flight is more than a few places from where the best
/// schedule has it, again and again. That needs no good bound, so it mends a beam's mistakes. Exact.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Polish {
    /// The work per flight that the search itself gets first, in nodes.
    after: u64,
}

impl Default for Polish {
    fn default() -> Self {
        Self { after: 1000 }
    }
}

impl Decomposition for Polish {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        let (own, head_start) = (inner.start(task.clone(), None), self.after.saturating_mul(task.len().max(50) as u64));
        Box::new(Polished { task, inner, own, own_work: 0, head_start, near: None, near_work: 0, tried: None })
    }

    /// Only schedules are taken from it. Where flights may wait, limits on places make the search slower.
    fn needs(&self) -> &[Property] {
        &[Property::EarlierIsNoWorse, Property::OnlyTimesMatter]
    }
}

/// Bounds and proofs come from the task's own search alone.
struct Polished {
    task: Task,
    inner: Searcher,
    own: Box<dyn Search>,
    own_work: u64,
    head_start: u64,
    near: Option<Box<dyn Search>>,
    near_work: u64,
    /// The value of the schedule that the last such search started from, and how far flights could move in it.
    tried: Option<(Vec<i64>, u32)>,
}

impl Polished {
    /// Each try that finds nothing allows one more place, and gets a smaller share of the work.
    fn share(&self) -> u64 {
        let places = self.tried.as_ref().map_or(FEWEST_PLACES, |&(_, places)| places);
        self.own_work.saturating_sub(self.head_start) * 2 / u64::from(places.pow(2) / 2)
    }

    /// Keeps the search under way unless a better schedule has come from elsewhere.
    fn renew(&mut self) {
        let Some(best) = self.own.standing().valid() else { return };
        let is_current = |near: &dyn Search| near.standing().valid().is_some_and(|own| own.value() <= best.value());
        if self.near.as_deref().is_some_and(|near| near.is_open() && is_current(near)) {
            return;
        }
        let places = match &self.tried {
            Some((value, places)) if value == best.value() => places + 1,
            _ => FEWEST_PLACES,
        };
        self.tried = Some((best.value().to_vec(), places));
        self.near = ((places as usize) < self.task.len() / 2).then(|| {
            let task = self.task.near(best, places);
            let mut near = self.inner.start(task.clone(), None);
            near.standing_mut().offer(task.join([best]));
            near
        });
    }

    /// Does up to about `work`, and returns the work done.
    fn polish(&mut self, work: u64) -> u64 {
        let mut done = 0;
        while done < work && self.near_work < self.share() && self.own.is_open() && !self.task.must_stop() {
            let most = (work - done).min(self.share() - self.near_work);
            self.renew();
            let Some(near) = &mut self.near else { break };
            let spent = near.advance(most).max(1);
            self.own.standing_mut().offer(near.standing().valid().cloned());
            (done, self.near_work) = (done + spent, self.near_work + spent);
        }
        done
    }
}

impl Search for Polished {
    fn advance(&mut self, work: u64) -> u64 {
        let polished = self.polish(if self.own.is_proving() { work / 8 } else { work / 2 });
        let done = self.own.advance(work.saturating_sub(polished).max(1));
        self.own_work += done;
        polished + done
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

register!(Decomposition, "polish", Polish);
