//! One aircraft that takes off or lands.

use std::sync::Arc;

use super::clock::Seconds;
use crate::settings::{Error, Location};

const SLOT_OPENS_BEFORE: Seconds = 300;
const SLOT_CLOSES_AFTER: Seconds = 600;

/// One aircraft that takes off, or that lands if the layout has runways and its column `movement` says so.
///
/// ```
/// # use holdshort_framework::Flight;
/// let flight = Flight::new("BAW12", 60).with("wake", "H").with("sid", "north").with_ctot(900);
/// assert_eq!((flight.opens(), flight.closes()), (600, Some(1500)));
/// ```
#[derive(Clone, Debug)]
pub struct Flight {
    id: String,
    ready: Seconds,
    ctot: Option<Seconds>,
    earliest: Option<Seconds>,
    latest: Option<Seconds>,
    departed: Option<Seconds>,
    /// Orders those that left in the same second.
    pub(crate) place_gone: u32,
    weight: u32,
    columns: Vec<(Arc<str>, Box<str>)>,
    location: Option<Location>,
}

impl Flight {
    /// A flight that reaches the holding area at `ready`.
    pub fn new(id: impl Into<String>, ready: Seconds) -> Self {
        Self {
            id: id.into(),
            ready,
            ctot: None,
            earliest: None,
            latest: None,
            departed: None,
            place_gone: 0,
            weight: 1,
            columns: Vec::new(),
            location: None,
        }
    }

    /// Sets a text column: `wake`, `sid`, `queue`, `holding_at`, or any that a plugin reads.
    #[must_use]
    pub fn with(mut self, column: impl Into<Arc<str>>, value: impl Into<Box<str>>) -> Self {
        let column = column.into();
        self.columns.retain(|(name, _)| !name.eq_ignore_ascii_case(&column));
        self.columns.push((column, value.into()));
        self
    }

    /// It reaches the holding area at another time. The texts that the first time was read from are dropped.
    #[must_use]
    pub fn with_ready(mut self, ready: Seconds) -> Self {
        self.columns.retain(|(name, _)| !["ready", "tobt"].iter().any(|source| name.eq_ignore_ascii_case(source)));
        Self { ready, ..self }
    }

    /// The same flight, if it reaches the holding area so much later.
    #[must_use]
    pub fn held_for(&self, seconds: Seconds) -> Self {
        if seconds == 0 { self.clone() } else { self.clone().with_ready(self.ready.saturating_add(seconds)) }
    }

    /// Gives it a slot: it takes off from 300 s before `ctot` to 600 s after.
    #[must_use]
    pub fn with_ctot(self, ctot: impl Into<Option<Seconds>>) -> Self {
        Self { ctot: ctot.into(), ..self }
    }

    /// It takes off no earlier than this.
    #[must_use]
    pub fn with_earliest(self, time: impl Into<Option<Seconds>>) -> Self {
        Self { earliest: time.into(), ..self }
    }

    /// It takes off no later than this.
    #[must_use]
    pub fn with_latest(self, time: impl Into<Option<Seconds>>) -> Self {
        Self { latest: time.into(), ..self }
    }

    /// It has left already, at this time. That is a fact, and still separates those that follow.
    #[must_use]
    pub fn with_departed(self, time: impl Into<Option<Seconds>>) -> Self {
        Self { departed: time.into(), ..self }
    }

    /// How much its delay counts in `weighted-delay`.
    #[must_use]
    pub fn with_weight(self, weight: u32) -> Self {
        Self { weight, ..self }
    }

    /// Where errors about it point.
    #[must_use]
    pub fn with_location(self, location: Location) -> Self {
        Self { location: Some(location), ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_place(self, location: Location) -> Self {
        self.with_location(location)
    }

    /// Its name.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// When it reaches the holding area, or could first land.
    pub fn ready(&self) -> Seconds {
        self.ready
    }

    /// Its slot.
    pub fn ctot(&self) -> Option<Seconds> {
        self.ctot
    }

    /// Its own lower limit on take-off.
    pub fn earliest(&self) -> Option<Seconds> {
        self.earliest
    }

    /// Its own upper limit on take-off.
    pub fn latest(&self) -> Option<Seconds> {
        self.latest
    }

    /// When it left, if it has.
    pub fn departed(&self) -> Option<Seconds> {
        self.departed
    }

    /// Its weight.
    pub fn weight(&self) -> u32 {
        self.weight
    }

    /// When its window opens.
    pub fn opens(&self) -> Seconds {
        let slot = self.ctot.map(|ctot| ctot.saturating_sub(SLOT_OPENS_BEFORE));
        [self.earliest, slot].into_iter().flatten().fold(self.ready, Seconds::max)
    }

    /// When its window closes, if it does.
    pub fn closes(&self) -> Option<Seconds> {
        let slot = self.ctot.map(|ctot| ctot.saturating_add(SLOT_CLOSES_AFTER));
        [self.latest, slot].into_iter().flatten().min()
    }

    /// The text in a column, whose name may be in any case. It is empty where the flight has none.
    pub fn get(&self, column: &str) -> &str {
        self.lookup(column).unwrap_or_default()
    }

    /// Its text columns, as name and value.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &str)> {
        self.columns.iter().map(|(name, value)| (&**name, &**value))
    }

    pub(crate) fn lookup(&self, column: &str) -> Option<&str> {
        let found = self.columns().find(|(name, _)| name.eq_ignore_ascii_case(column));
        found.map(|(_, value)| value).or_else(|| (column == "id").then_some(&self.id))
    }

    /// The same error, about this flight.
    pub(crate) fn blame(&self, error: Error) -> Error {
        error.after(format_args!("flight `{}`", self.id)).at(self.location.as_ref())
    }
}
