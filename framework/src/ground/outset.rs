//! How the flights that stand in the area at the outset enter the search.
//!
//! Mostly they are the first of their queues, and count as let in already. The others form one more queue, in order
//! of arrival, whose flights have their positions from the start. One that may not be ready at the first take-off is
//! *frozen* there: nobody can move it until it is let in, for which it must be ready.

use crate::area::Class;
use crate::model::{Role, Seconds};
use crate::problem::Case;

pub(crate) struct Outset {
    /// By flight: the queue that the search takes it from.
    pub queues: Vec<usize>,
    /// The layout's queues, and the further one if it is needed.
    pub queue_count: usize,
    /// No flight takes off before this.
    first_take_off: Seconds,
    has_further_queue: bool,
}

impl Outset {
    pub fn of(case: &Case) -> Self {
        let further = case.layout.spots(Role::Queue).count();
        let first_opening = case.waiting().map(|flight| case.flights[flight].opens()).min();
        let first_take_off = first_opening.max(case.now).unwrap_or(0);
        let mut outset = Self {
            queues: case.routing.queues.clone(),
            queue_count: further,
            first_take_off,
            has_further_queue: false,
        };
        let mut has_waiting_flight = vec![false; further];
        for flight in case.waiting().filter(|&flight| further > 0 && !case.lands(flight)) {
            let own = case.routing.queues[flight];
            if case.routing.stances[flight].is_none() {
                has_waiting_flight[own] = true;
            } else if has_waiting_flight[own] || outset.is_frozen(case, flight) {
                (outset.queues[flight], outset.queue_count, outset.has_further_queue) = (further, further + 1, true);
            }
        }
        outset
    }

    /// For a flight that stands in the area.
    pub fn is_frozen(&self, case: &Case, flight: usize) -> bool {
        case.flights[flight].ready() > self.first_take_off
    }

    /// That of all frozen flights: it ranks last, and may enter no stand.
    pub fn frozen_class(&self) -> Option<Class> {
        self.has_further_queue.then_some(Class { queue: self.queue_count, part: 0, stands: 0, exits: 0 })
    }
}
