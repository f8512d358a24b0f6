//! The rule by which a reordering solver moves on from its current order, uphill too.

use dyn_clone::DynClone;

use crate::ground::FlightIndex;
use crate::limits::Random;
use crate::settings::{Family, Result};
use crate::task::{FIRST_OBJECTIVE, OVERDUE, Task, Value};

/// Decides which child of the current order becomes the next. The answer is the best order that was ever current.
///
/// Each search gets its own clone, so a rule may keep its memory in fields marked `#[serde(skip)]`.
pub trait Acceptance: DynClone + Send + Sync {
    /// Is shown a round's children, best first, until it accepts one. If it accepts none, the current order stays.
    fn accepts(&mut self, proposal: &Proposal<'_>, course: &mut Course<'_>) -> bool;

    /// Is asked once in each round, before its children are shown. The search ends when this says no.
    ///
    /// By default it ends after a thousand rounds per flight without a new best.
    fn goes_on(&mut self, course: &mut Course<'_>) -> bool {
        course.idle_rounds() < 1000 * course.task().len()
    }

    /// Refuses settings that make no sense.
    fn check_settings(&self) -> Result<()> {
        Ok(())
    }
}

dyn_clone::clone_trait_object!(Acceptance);

impl Family for dyn Acceptance {
    const NAME: &'static str = "acceptance";
}

/// How good an order is. Less is better: by the seconds past hard deadlines, then by the objectives in order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rating(pub(crate) Value);

impl Rating {
    /// The seconds by which flights leave past hard deadlines, and whatever lies beyond a cap, summed. It is 0 for a valid order.
    pub fn overdue(&self) -> i64 {
        self.0[OVERDUE]
    }

    /// Each objective's value.
    pub fn objectives(&self) -> &[i64] {
        &self.0[FIRST_OBJECTIVE..]
    }

    /// All its figures in the order in which they count: the seconds overdue, then the objectives.
    pub fn figures(&self) -> &[i64] {
        &self.0
    }
}

/// How the search has gone so far.
pub struct Course<'a> {
    pub(crate) task: &'a Task,
    pub(crate) order: &'a [FlightIndex],
    pub(crate) current: Rating,
    pub(crate) best: Rating,
    pub(crate) round: usize,
    pub(crate) idle_rounds: usize,
    pub(crate) random: &'a mut Random,
}

impl<'a> Course<'a> {
    /// The flights being sequenced.
    pub fn task(&self) -> &'a Task {
        self.task
    }

    /// The current order.
    pub fn flights(&self) -> &'a [FlightIndex] {
        self.order
    }

    /// How good the current order is.
    pub fn current(&self) -> &Rating {
        &self.current
    }

    /// How good the best order so far is.
    pub fn best(&self) -> &Rating {
        &self.best
    }

    /// How many rounds came before this one.
    pub fn round(&self) -> usize {
        self.round
    }

    /// How many of them came since the best order was found.
    pub fn idle_rounds(&self) -> usize {
        self.idle_rounds
    }

    /// Random numbers that follow from the seed.
    pub fn random(&mut self) -> &mut Random {
        self.random
    }
}

/// A flight that a move takes from one place to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relocation {
    /// The flight.
    pub mover: FlightIndex,
    #[doc(hidden)]
    pub flight: usize,
    /// Its place in the current order, from 0.
    pub from: usize,
    /// Its place in the proposed one.
    pub to: usize,
}

/// A child of the current order.
pub struct Proposal<'a> {
    pub(crate) rating: Rating,
    pub(crate) parent: &'a [FlightIndex],
    /// It differs from its parent in having `changed` from this place on.
    pub(crate) start: usize,
    pub(crate) changed: &'a [FlightIndex],
}

impl Proposal<'_> {
    /// How good it is.
    pub fn rating(&self) -> &Rating {
        &self.rating
    }

    /// Its order.
    pub fn flights(&self) -> impl Iterator<Item = FlightIndex> {
        let (before, after) = (&self.parent[..self.start], &self.parent[self.start + self.changed.len()..]);
        before.iter().chain(self.changed).chain(after).copied()
    }

    /// The move that made it: each flight whose place has changed.
    pub fn relocations(&self) -> impl Iterator<Item = Relocation> {
        self.changed.iter().zip(self.start..).filter_map(|(&flight, to)| {
            let from = self.start + self.parent[self.start..].iter().position(|&other| other == flight)?;
            (from != to).then_some(Relocation { mover: flight, flight: flight.get(), from, to })
        })
    }
}
