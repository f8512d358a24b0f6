//! Prices that show that a node's flights cannot all be gone in time.
//!
//! Nothing has a cost here, and the runway shuts at the last deadline or, where only the last take-off counts, just
//! before the best schedule ends. The flights fit only if the runway can earn all their prices by then.

use std::sync::Arc;

use holdshort_framework::Seconds;
use holdshort_framework::search::{FlightIndex, Nodes, Property, Schedule, Task, Term};

use super::ascent::Ascent;
use super::settings::Settings;

#[derive(Clone)]
pub struct Fit {
    end: Seconds,
    /// The value that any later schedule has at least; `None` if that would miss a deadline.
    beyond: Option<i64>,
    pub ascent: Ascent,
}

impl Fit {
    /// For the time that `best` leaves; `None` if that is ample.
    pub fn renewed(earlier: Option<Self>, task: &Task, best: &Schedule, settings: &Arc<Settings>) -> Option<Self> {
        let last = best.times(task).map(|(_, time)| time).max()?;
        let last_deadline = task.flights().map(|flight| task.deadline(flight)).max()?;
        let (end, beyond) = if best.is_valid() && task.offers(&[Property::OnlyLastCounts]) {
            (last_time_below(task, best.value()[0], last)?, Some(best.value()[0]))
        } else if last_deadline < last + task.details().least_runway_gap() {
            (last_deadline, None)
        } else {
            return None;
        };
        match earlier {
            Some(earlier) if (earlier.end, earlier.beyond) == (end, beyond) => Some(earlier),
            _ => Ascent::for_fit(task, end, earlier.map(|it| it.ascent), settings).map(|ascent| Self {
                end,
                beyond,
                ascent,
            }),
        }
    }

    pub fn judge(&self, nodes: &mut Nodes) {
        nodes.add_memory(self.ascent.bytes());
        let (task, Some(earnings)) = (nodes.task(), self.ascent.earnings()) else { return };
        nodes.raise_bounds(|node, bound| match (earnings.balance(task, node), self.beyond) {
            (balance, _) if balance.shortfall() <= 0 => {
                earnings.last_start(node, balance, 0).into_iter().for_each(|time| bound.require_next_by(time));
            }
            (_, Some(value)) => bound.raise(Term::FIRST, value),
            (_, None) => bound.rule_out(),
        });
        if self.beyond.is_some() {
            nodes.score_by(|node, score| score[0] = earnings.balance(task, node).shortfall());
        }
    }
}

/// The last time before `beyond` at which a take-off costs less than `value`.
fn last_time_below(task: &Task, value: i64, mut beyond: Seconds) -> Option<Seconds> {
    let (is_below, mut below) =
        (|time| task.cost(Term::FIRST, FlightIndex::new(0), time) < value, task.details().first_opening(0));
    while beyond - below > 1 {
        let middle = below.midpoint(beyond);
        *if is_below(middle) { &mut below } else { &mut beyond } = middle;
    }
    (is_below(below) && !is_below(beyond)).then_some(below)
}
