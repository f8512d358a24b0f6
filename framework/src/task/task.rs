//! A task as blocks see it: what they can ask of it, and the easier tasks that they can make of it.

use std::ops::Range;
use std::sync::Arc;

use crate::ground::{FlightIndex, Ground, Kind, WayFilter, label};

use super::roster::Roster;
use super::soundness::Property;
use super::tables::Tables;
use super::value::FIRST_OBJECTIVE;
use crate::costs::Combine;
use crate::limits::{Budget, Errand};
use crate::model::{Flight, Seconds};
use crate::problem::Case;
use crate::settings::Result;

/// The flights to sequence, numbered from 0 in the order in which they become available. Cloning it is cheap.
///
/// It is a whole problem, or an easier one that a [`Decomposition`](crate::search::Decomposition) has made.
#[derive(Clone)]
pub struct Task {
    pub(crate) tables: Arc<Tables>,
}

impl Task {
    pub(crate) fn new(case: &Arc<Case>, budget: Arc<Budget>) -> Result<Self> {
        Self::with_ways(case, budget, &|_, _| true)
    }

    pub(crate) fn with_ways(case: &Arc<Case>, budget: Arc<Budget>, may_use: WayFilter<'_>) -> Result<Self> {
        let ground = Ground::new(case, budget, may_use)?;
        let roster = Roster::of_whole(&ground);
        Ok(Self { tables: Arc::new(Tables::new(Arc::new(ground), roster)) })
    }

    pub(crate) fn with_roster(&self, roster: Roster) -> Self {
        Self { tables: Arc::new(Tables::new(self.tables.ground.clone(), roster)) }
    }

    #[inline(always)]
    fn ground(&self) -> &Ground {
        &self.tables.ground
    }

    #[inline(always)]
    fn roster(&self) -> &Roster {
        &self.tables.roster
    }

    /// Whether it has all these properties, so that a shortcut which needs them is sound.
    pub fn offers(&self, needs: &[Property]) -> bool {
        self.tables.offers.all(needs)
    }

    /// The number of flights.
    #[inline]
    pub fn len(&self) -> usize {
        self.tables.len()
    }

    /// Whether it has no flights.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A flight as the user gave it.
    pub fn flight(&self, flight: usize) -> &Flight {
        &self.ground().case.flights[self.roster().flights[flight].source as usize]
    }

    /// A number that grows with the order of arrival.
    pub fn arrival(&self, flight: usize) -> usize {
        self.roster().flights[flight].arrival as usize
    }

    /// When a flight's window opens.
    #[inline]
    pub fn opens(&self, flight: usize) -> Seconds {
        self.ground().seconds(self.roster().flights[flight].opens)
    }

    /// When a flight's window closes hard; far beyond any take-off if it does not.
    #[inline]
    pub fn deadline(&self, flight: usize) -> Seconds {
        self.ground().seconds(self.roster().flights[flight].closes)
    }

    /// The first opening among the flights from `first` on; far beyond any take-off if there are none.
    #[inline]
    pub fn first_opening(&self, first: usize) -> Seconds {
        self.ground().seconds(self.tables.ahead(first).first_opening)
    }

    /// The time in a flight's window from which none of its costs falls. Without a target, that is when it opens.
    #[inline]
    pub fn aim(&self, flight: usize) -> Seconds {
        self.ground().seconds(self.tables.aims[flight])
    }

    /// The first aim among the flights from `first` on; far beyond any take-off if there are none.
    #[inline]
    pub fn first_aim(&self, first: usize) -> Seconds {
        self.ground().seconds(self.tables.ahead(first).first_aim)
    }

    /// The first moment from `time` on at which not all runways are closed together.
    pub fn first_open(&self, time: Seconds) -> Seconds {
        let ground = self.ground();
        time.max(ground.seconds(ground.first_open(ground.tick(time))))
    }

    /// The number of runways.
    pub fn runways(&self) -> usize {
        self.ground().runways()
    }

    /// The number of a kind's runway.
    pub fn runway(&self, kind: usize) -> usize {
        self.tables.kinds().way(Kind::new(kind)).runway
    }

    /// The closures of all runways together as `(from, to)`, in order.
    pub fn closures(&self) -> &[(Seconds, Seconds)] {
        &self.ground().case.closures
    }

    /// The kinds that a flight can take off as: one for each group of entrances with its own separations.
    #[inline]
    pub fn kinds(&self, flight: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        self.tables.exits(FlightIndex::new(flight)).iter().map(|exit| exit.kind.get())
    }

    /// The least time between take-offs of two kinds.
    #[inline]
    pub fn gap(&self, leader: usize, follower: usize) -> Seconds {
        self.tables.kinds().gap(Kind::new(leader), Kind::new(follower)).into()
    }

    /// The least of all gaps.
    pub fn least_gap(&self) -> Seconds {
        self.tables.kinds().least_gap.into()
    }

    /// The least gap between two movements on one runway.
    pub fn least_runway_gap(&self) -> Seconds {
        self.tables.kinds().least_runway_gap.into()
    }

    /// The first time at which a kind could take off before any of the task's flights has.
    pub fn first_free(&self, kind: usize) -> Seconds {
        self.ground().seconds(label::free_at(&self.ground().first_label, Kind::new(kind)))
    }

    /// The number of objectives.
    #[inline]
    pub fn objectives(&self) -> usize {
        self.tables.scoring().ranked() - FIRST_OBJECTIVE
    }

    /// The number of terms. The first are the objectives, each blend with only what is summed in it. Then come the
    /// blends' greatest-counts terms. Any method that takes an objective's costs takes a term's too.
    #[inline]
    pub fn terms(&self) -> usize {
        self.roster().terms()
    }

    /// How an objective's costs make its value.
    #[inline]
    pub fn combine(&self, objective: usize) -> Combine {
        self.tables.scoring().combines()[objective]
    }

    /// What a flight costs under an objective if it takes off at `time`, apart from its shift.
    #[inline(always)]
    pub fn cost(&self, objective: usize, flight: usize, time: Seconds) -> i64 {
        self.roster().cost(FlightIndex::new(flight), objective).at(self.ground().tick(time))
    }

    /// The least that it costs at `time` or later.
    #[inline]
    pub fn least_cost(&self, objective: usize, flight: usize, time: Seconds) -> i64 {
        self.roster().cost(FlightIndex::new(flight), objective).least_from(self.ground().tick(time))
    }

    /// The least that a flight's cost grows by in any second of its window.
    pub fn least_slope(&self, objective: usize, flight: usize) -> i64 {
        self.roster().cost(FlightIndex::new(flight), objective).least_slope(self.roster().flights[flight].opens)
    }

    /// Whether all flights cost the same at the same time, as under `makespan`.
    pub fn costs_are_alike(&self, objective: usize) -> bool {
        self.roster().costs_are_alike(objective)
    }

    /// A number that divides the cost of every take-off at `start` plus a multiple of `step`; 0 if all are 0.
    pub fn cost_unit(&self, objective: usize, start: Seconds, step: Seconds) -> i64 {
        let start = self.ground().tick(start);
        let units = self.roster().indexes().map(|flight| self.roster().cost(flight, objective).unit(start, step));
        units.fold(0, num_integer::gcd)
    }

    /// A proven bound on the first objective over the flights from `first` on; 0 if none was recorded.
    pub fn known_ahead(&self, first: usize) -> i64 {
        self.tables.known_ahead.get(first).copied().unwrap_or(0)
    }

    /// Whether a limit has been reached. A block that works for long asks this now and then, and returns early.
    pub fn must_stop(&self) -> bool {
        self.tables.budget().is_spent()
    }

    /// Calls `work` on each item, in parallel if there are several and the limits allow it.
    pub fn for_each<T: Send>(&self, items: &mut [T], work: impl Fn(&mut T) + Sync + Send) {
        self.tables.threads().for_each(items, work);
    }

    /// Lets a second thread work on `errand`, in place of any offered before. Until it is done, that one joins no round.
    pub fn offer_errand<State: Send + 'static>(&self, errand: &Errand<State>) {
        if let Some(steps) = errand.unfinished() {
            self.tables.threads().offer(steps);
        }
    }

    /// The number after that of the last flight which stands in the area at the outset; 0 if none does.
    pub fn first_cut(&self) -> usize {
        self.tables.standing.iter().max().map_or(0, |last| last.get() + 1)
    }

    /// The task of these flights alone. What flights that have left cost goes with the first flight.
    ///
    /// Any stretch gives a bound. For their schedules to be joined, the first must reach to [`first_cut`](Self::first_cut).
    #[must_use]
    pub fn stretch(&self, flights: Range<usize>) -> Self {
        self.with_roster(self.roster().stretch(flights))
    }

    /// The same flights under some of the objectives.
    #[must_use]
    pub fn with_objectives(&self, kept: &[usize]) -> Self {
        self.with_roster(self.roster().with_objectives(kept))
    }

    /// Whether [`with_cap`](Self::with_cap) rules out every schedule in which a flight costs more.
    pub fn can_cap(&self, objective: usize) -> bool {
        self.roster().can_cap(objective, self.ground().horizon)
    }

    /// The same task, with deadlines or limits on shifts that keep each flight's cost under `objective` at or below `most`.
    #[must_use]
    pub fn with_cap(&self, objective: usize, most: i64) -> Self {
        let capped = self.with_roster(self.roster().with_cap(objective, most, self.ground().horizon));
        capped.with_known_ahead(self.tables.known_ahead.iter().copied().enumerate())
    }

    /// The same task where any order is possible; `None` if that is so already. No schedule beats its optimum.
    pub fn without_layout(&self) -> Option<Self> {
        (!self.tables.is_open()).then(|| self.with_roster(Roster { is_open: true, ..self.roster().clone() }))
    }

    /// Whether flights can stand in so many ways that proofs are far slower than without the layout.
    pub fn has_large_layout(&self) -> bool {
        self.tables.has_large_layout()
    }

    /// Records proven bounds on the first objective: each `(first, bound)` is over the flights from `first` on.
    #[must_use]
    pub fn with_known_ahead(mut self, bounds: impl IntoIterator<Item = (usize, i64)>) -> Self {
        let tables = Arc::make_mut(&mut self.tables);
        tables.known_ahead.resize(tables.len() + 1, 0);
        for (first, bound) in bounds {
            tables.known_ahead[first] = tables.known_ahead[first].max(bound);
        }
        self
    }
}
