//! Easier tasks that a decomposition can make of a task.

use std::ops::Range;
use std::sync::Arc;

use super::Task;

use super::task::Tables;

impl Task {
    /// The task of these flights alone. What flights that have left cost goes with the first flight.
    #[must_use]
    pub fn stretch(&self, flights: Range<usize>) -> Self {
        let (tables, objectives) = (&self.0, self.objectives());
        let costs = tables.costs[flights.start * objectives..flights.end * objectives].to_vec();
        let spent = tables.spent.iter().map(|&cost| if flights.start == 0 { cost } else { 0 }).collect();
        let entries = tables.entries[flights].to_vec();
        Self::assemble(tables.shared.clone(), entries, tables.open, tables.combines.clone(), costs, spent)
    }

    /// The same flights under some of the objectives.
    #[must_use]
    pub fn with_objectives(&self, kept: &[usize]) -> Self {
        let tables = &self.0;
        let slots = || [0].into_iter().chain(kept.iter().map(|objective| objective + 1));
        let costs = (0..self.len()).flat_map(|flight| kept.iter().map(move |&kept| tables.cost(flight, kept).clone()));
        let combines = slots().map(|slot| tables.combines[slot]).collect();
        let spent = slots().map(|slot| tables.spent[slot]).collect();
        Self::assemble(tables.shared.clone(), tables.entries.clone(), tables.open, combines, costs.collect(), spent)
    }

    /// The same task, with deadlines that keep each flight's cost under `objective` at or below `most`.
    #[must_use]
    pub fn with_cap(&self, objective: usize, most: i64) -> Self {
        let mut tables = Tables::clone(&self.0);
        for (flight, entry) in tables.entries.iter_mut().enumerate() {
            entry.closes = entry.closes.min(self.0.cost(flight, objective).last_within(most, self.0.shared.horizon));
        }
        Self::with_deadlines_set(tables)
    }

    /// The same task where any order is possible; `None` if that is so already. No schedule beats its optimum.
    pub fn without_layout(&self) -> Option<Self> {
        let tables = Some(&self.0).filter(|tables| !tables.open)?;
        let (entries, combines, costs) = (tables.entries.clone(), tables.combines.clone(), tables.costs.clone());
        Some(Self::assemble(tables.shared.clone(), entries, true, combines, costs, tables.spent.clone()))
    }

    /// Records proven bounds on the first objective: each `(first, bound)` is over the flights from `first` on.
    #[must_use]
    pub fn with_known_ahead(mut self, bounds: impl IntoIterator<Item = (usize, i64)>) -> Self {
        let tables = Arc::make_mut(&mut self.0);
        tables.known_ahead.resize(tables.entries.len() + 1, 0);
        for (first, bound) in bounds {
            tables.known_ahead[first] = tables.known_ahead[first].max(bound);
        }
        self
    }
}
