//! What only the sharpest bounds ask of a task.

use super::context::Context;
use super::value::Term;
use crate::ground::{FlightIndex, Kind, label};
use crate::limits::Errand;
use crate::model::Seconds;

/// From [`Task::details`](crate::search::Task::details). A `border` is a count of flights: those from that number on
/// lie beyond it.
#[derive(Clone, Copy)]
pub struct Details<'a>(pub(super) &'a Context);

impl<'a> Details<'a> {
    /// The first opening beyond a border; far beyond any take-off if there is none.
    #[inline]
    pub fn first_opening(self, border: usize) -> Seconds {
        self.0.ground.seconds(self.0.ahead(border).first_opening)
    }

    /// The time in a flight's window from which none of its costs falls. Without a target, that is when it opens.
    #[inline]
    pub fn aim(self, flight: FlightIndex) -> Seconds {
        self.0.ground.seconds(self.0.aims[flight])
    }

    /// The first aim beyond a border; far beyond any take-off if there is none.
    #[inline]
    pub fn first_aim(self, border: usize) -> Seconds {
        self.0.ground.seconds(self.0.ahead(border).first_aim)
    }

    /// A proven bound on the first objective over the flights beyond a border; 0 if none was recorded.
    pub fn known_ahead(self, border: usize) -> i64 {
        self.0.known_ahead.get(border).copied().unwrap_or(0)
    }

    /// The first moment from `time` on at which not all runways are closed together.
    pub fn first_open(self, time: Seconds) -> Seconds {
        let ground = &self.0.ground;
        time.max(ground.seconds(ground.first_open(ground.tick(time))))
    }

    /// The closures of all runways together as `(from, to)`, in order.
    pub fn closures(self) -> &'a [(Seconds, Seconds)] {
        &self.0.ground.case.closures
    }

    /// The kinds that a flight can take off as: one for each group of entrances with its own separations.
    #[inline]
    pub fn kinds(self, flight: FlightIndex) -> impl Iterator<Item = Kind> + Clone + use<'a> {
        self.0.exits(flight).iter().map(|exit| exit.kind)
    }

    /// The number of a kind's runway.
    pub fn runway(self, kind: Kind) -> usize {
        self.0.kinds().way(kind).runway
    }

    /// The least time between take-offs of two kinds.
    #[inline]
    pub fn gap(self, leader: Kind, follower: Kind) -> Seconds {
        self.0.kinds().gap(leader, follower).into()
    }

    /// The least gap between two movements on one runway.
    pub fn least_runway_gap(self) -> Seconds {
        self.0.kinds().least_runway_gap.into()
    }

    /// The first time at which a kind could take off before any of the task's flights has.
    pub fn first_free(self, kind: Kind) -> Seconds {
        self.0.ground.seconds(label::free_at(&self.0.ground.first_label, kind))
    }

    /// First the objectives, each blend with only what is summed in it, and then the caps, the blends'
    /// greatest-counts terms and the groups' sums.
    #[inline]
    pub fn terms(self) -> impl DoubleEndedIterator<Item = Term> + ExactSizeIterator + Clone + use<> {
        (0..self.0.roster.terms()).map(Term::new)
    }

    /// The least that a flight's cost grows by in any second of its window.
    pub fn least_slope(self, term: Term, flight: FlightIndex) -> i64 {
        self.0.roster.cost(flight, term.get()).least_slope(self.0.flight(flight).opens)
    }

    /// Whether all flights cost the same at the same time, as under `makespan`.
    pub fn costs_are_alike(self, term: Term) -> bool {
        self.0.roster.costs_are_alike(term.get())
    }

    /// A number that divides the cost of every take-off at `start` plus a multiple of `step`; 0 if all are 0.
    pub fn cost_unit(self, term: Term, start: Seconds, step: Seconds) -> i64 {
        let (roster, start) = (&self.0.roster, self.0.ground.tick(start));
        roster.indexes().map(|flight| roster.cost(flight, term.get()).unit(start, step)).fold(0, num_integer::gcd)
    }

    /// Lets a second thread work on `errand`, in place of any offered before. Until it is done, that one joins no round.
    pub fn offer_errand<State: Send + 'static>(self, errand: &Errand<State>) {
        if let Some(steps) = errand.unfinished() {
            self.0.threads().offer(steps);
        }
    }
}
