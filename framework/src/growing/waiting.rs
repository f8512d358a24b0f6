//! Where a cost falls, a flight may wait although it could go. These are the times that are worth trying.

use super::anchors::Anchors;
use crate::costs::Combine;
use crate::ground::{FlightIndex, Kind, NEVER, Tick};
use crate::nodes::{NodeRef, Step};
use crate::task::{Context, FIRST_OBJECTIVE, Property, value};

/// The times after its first for one flight on one way.
pub(crate) struct Waits<'a> {
    task: &'a Context,
    flight: FlightIndex,
    kind: Kind,
    /// The first time that is not the flight's first, and the last that can pay.
    from: Tick,
    until: Tick,
}

impl<'a> Waits<'a> {
    /// `first` is the step without waiting.
    pub fn after(task: &'a Context, first: &Step) -> Self {
        let Step { flight, kind, time, .. } = *first;
        let until = task.first_time(flight, kind, task.aims[flight]).min(task.flight(flight).closes);
        Self { task, flight, kind, from: time + 1, until }
    }

    pub fn within(self, from: Tick, until: Tick) -> Self {
        Self { from: self.from.max(from), until: self.until.min(until), ..self }
    }

    /// Those of the times that are anchors which a child of `parent` can afford.
    pub fn anchored(self, anchors: &Anchors, parent: NodeRef<'_>, to_beat: &[i64]) -> impl Iterator<Item = Tick> {
        let (Self { flight, from, until, .. }, most) =
            (self, to_beat[FIRST_OBJECTIVE] - parent.cost()[FIRST_OBJECTIVE]);
        let within =
            anchors.of(flight).iter().skip_while(move |it| it.time > until).take_while(move |it| it.time >= from);
        within.filter(move |anchor| anchor.cost <= most).map(|anchor| anchor.time)
    }

    /// Calls `each` with up to about `most` of the times, evenly spread from the last. Returns whether those are all.
    pub fn for_each(&self, most: usize, mut each: impl FnMut(Tick)) -> bool {
        let (ground, costs) = (&self.task.ground, self.task.roster.costs_of(self.flight));
        let stride = ((self.until - self.from + 1).max(1) as usize).div_ceil(most) as Tick;
        let mut time = ground.last_open_as(self.kind, self.until);
        while time >= self.from && !self.task.run.is_stopped() {
            let before = ground.last_open_as(self.kind, time - stride).max(self.from - 1);
            if costs.iter().any(|cost| cost.at(time) < cost.at(before)) {
                each(time);
            }
            time = before;
        }
        stride == 1
    }
}

/// Before this time, `flight` costs so much that a schedule which starts with `parent` cannot beat `to_beat`.
pub(super) fn first_affordable(task: &Context, parent: NodeRef<'_>, flight: FlightIndex, to_beat: &[i64]) -> Tick {
    if !value::is_valid(to_beat) || task.scoring().combines()[0] != Combine::Sum {
        return 0;
    }
    let untouched = parent.key().front(task).max(flight.get() + 1);
    let others = parent.cost()[FIRST_OBJECTIVE] + task.known_ahead.get(untouched).copied().unwrap_or(0);
    let ties_count = to_beat.len() > FIRST_OBJECTIVE + 1;
    let most = to_beat[FIRST_OBJECTIVE] - others - i64::from(!ties_count);
    task.roster.cost(flight, 0).first_within(most, task.flight(flight).opens)
}

/// What the last flights of `parent` would save under the first objective by going a second later together.
/// If they would, they must hold up a later flight, or else no best schedule starts so.
pub(super) fn hurry(task: &Context, parent: NodeRef<'_>) -> i32 {
    let Step { flight, kind, time, .. } = parent.head().step;
    let can_wait = time < task.flight(flight).closes && task.first_time(flight, kind, time + 1) == time + 1;
    if parent.key().gone() == 0 || !can_wait || task.scoring().combines()[0] != Combine::Sum {
        return 0;
    }
    // Where the flights before the last could bind a later one, only the last is moved.
    let is_a_chain = task.offers.all(&[Property::OnlyNeighboursBind, Property::OneRunway]);
    let before = if is_a_chain { parent.head().hurry_before.into() } else { 0 };
    let cost = task.roster.cost(flight, 0);
    (before + cost.at(time) - cost.at(time + 1)).clamp(0, i32::MAX.into()) as i32
}

/// After this, a next flight of `kind` leaves a hurried parent's last flight free to go a second later.
pub(super) fn last_behind_hurried(task: &Context, hurried: Option<&Step>, kind: Kind) -> Tick {
    hurried.map_or(NEVER, |last| last.time + task.kinds().clearance(last.kind, kind))
}
