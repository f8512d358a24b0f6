//! The two sorts of node that a solver can work on.

/// What a solver's nodes are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Schedules that grow by one take-off in each round.
    Growing,
    /// Complete orders, changed in each round.
    Reordering,
}
