//! The method that changes complete orders, starting from the incumbent's. It proves nothing.

use super::method::{Method, SearchState};
use crate::blocks::Blocks;

pub(super) struct Rearrangement;

impl Method for Rearrangement {
    fn begin_pass(&mut self, state: &mut SearchState, _: &Blocks) {
        let task = &*state.task.tables;
        let store = state.frontier.start_from(task, state.root.first());
        if let Some(start) = state.standing.best() {
            store.cost_mut(0).copy_from_slice(&start.value);
            state.frontier.orders.push(start.order_in(task));
        }
    }

    fn adopt(&mut self, state: &mut SearchState, _: &mut Blocks) {
        let mut orders = Vec::new();
        for child in state.children().iter().flat_map(|batch| batch.store.living()) {
            let (start, flights) = child.edit();
            let mut order = state.frontier.orders[child.head().parent as usize].clone();
            order[start..].iter_mut().zip(flights).for_each(|(place, flight)| *place = flight);
            orders.push(order);
        }
        state.frontier.orders = orders;
        state.promote_children();
    }
}
