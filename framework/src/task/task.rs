//! A task as blocks see it: what they can ask of it, and the easier tasks that they can make of it.

use std::ops::Range;
use std::sync::Arc;

use super::context::Context;
use super::details::Details;
use super::roster::Roster;
use super::soundness::Property;
use super::value::{FIRST_OBJECTIVE, Term};
use crate::costs::Combine;
use crate::ground::FlightIndex;
use crate::limits::Random;
use crate::model::{Flight, Seconds};

/// The flights to sequence, numbered from 0 in the order in which they become available. Cloning it is cheap.
///
/// It is a whole problem, or an easier one that a [`Decomposition`](crate::search::Decomposition) has made.
#[derive(Clone)]
pub struct Task {
    pub(crate) context: Arc<Context>,
}

impl Task {
    pub(crate) fn new(context: Context) -> Self {
        Self { context: Arc::new(context) }
    }

    pub(crate) fn with_roster(&self, roster: Roster) -> Self {
        Self::new(self.context.with_roster(roster))
    }

    /// Whether it has all these properties, so that a shortcut which needs them is sound.
    pub fn offers(&self, needs: &[Property]) -> bool {
        self.context.offers.all(needs)
    }

    /// The number of flights.
    #[inline]
    pub fn len(&self) -> usize {
        self.context.len()
    }

    /// Whether it has no flights.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Its flights, in order.
    #[inline]
    pub fn flights(&self) -> impl DoubleEndedIterator<Item = FlightIndex> + Clone + use<> {
        self.context.roster.indexes()
    }

    /// A flight as the user gave it.
    pub fn flight(&self, flight: impl Into<FlightIndex>) -> &Flight {
        &self.context.ground.case.flights[self.context.flight(flight.into()).source as usize]
    }

    /// A number that grows with the order of arrival.
    pub fn arrival(&self, flight: impl Into<FlightIndex>) -> usize {
        self.context.flight(flight.into()).arrival as usize
    }

    /// When a flight's window opens.
    #[inline]
    pub fn opens(&self, flight: impl Into<FlightIndex>) -> Seconds {
        self.context.ground.seconds(self.context.flight(flight.into()).opens)
    }

    /// When a flight's window closes hard; far beyond any take-off if it does not.
    #[inline]
    pub fn deadline(&self, flight: impl Into<FlightIndex>) -> Seconds {
        self.context.ground.seconds(self.context.flight(flight.into()).closes)
    }

    /// The number of runways.
    pub fn runways(&self) -> usize {
        self.context.ground.runways()
    }

    /// The least of all gaps.
    pub fn least_gap(&self) -> Seconds {
        self.context.kinds().least_gap.into()
    }

    /// The number of objectives.
    #[inline]
    pub fn objectives(&self) -> usize {
        self.context.scoring().ranked() - FIRST_OBJECTIVE
    }

    /// The objectives, in order.
    #[inline]
    pub fn each_objective(&self) -> impl DoubleEndedIterator<Item = Term> + Clone + use<> {
        (0..self.objectives()).map(Term::new)
    }

    /// How an objective's costs make its value.
    #[inline]
    pub fn combine(&self, objective: impl Into<Term>) -> Combine {
        self.context.scoring().combines()[objective.into().get()]
    }

    /// What a flight costs under an objective if it takes off at `time`, apart from its shift.
    #[inline(always)]
    pub fn cost(&self, objective: impl Into<Term>, flight: impl Into<FlightIndex>, time: Seconds) -> i64 {
        self.context.roster.cost(flight.into(), objective.into().get()).at(self.context.ground.tick(time))
    }

    /// The least that it costs at `time` or later.
    #[inline]
    pub fn least_cost(&self, objective: impl Into<Term>, flight: impl Into<FlightIndex>, time: Seconds) -> i64 {
        self.context.roster.cost(flight.into(), objective.into().get()).least_from(self.context.ground.tick(time))
    }

    /// Kinds, gaps, slopes and more, for the sharpest bounds.
    #[inline(always)]
    pub fn details(&self) -> Details<'_> {
        Details(&self.context)
    }

    /// Whether a limit has been reached. A block that works for long asks this now and then, and returns early.
    pub fn must_stop(&self) -> bool {
        self.context.must_stop()
    }

    /// Counts a search's own work against the limit, in what as many nodes would have cost.
    pub fn add_work(&self, nodes: u64) {
        self.context.run.charge(nodes);
    }

    /// Counts a path that a block has taken, for [`Stats::paths`](crate::Stats::paths).
    pub fn note(&self, path: &'static str) {
        self.context.run.note(path);
    }

    /// Random numbers that follow from the seed, this task's flights and `purpose` alone.
    pub fn random(&self, purpose: &str) -> Random {
        let words: Vec<usize> =
            purpose.bytes().map(usize::from).chain([self.context.first_number(), self.len()]).collect();
        self.context.run.random(&words)
    }

    /// Calls `work` on each item, in parallel if there are several and the limits allow it.
    pub fn for_each<T: Send>(&self, items: &mut [T], work: impl Fn(&mut T) + Sync + Send) {
        self.context.threads().for_each(items, work);
    }

    /// How many flights there are up to the last which stands in the area at the outset.
    pub fn first_cut(&self) -> usize {
        self.context.parked_at_outset.iter().max().map_or(0, |last| last.get() + 1)
    }

    /// The task of the flights with these numbers alone. What flights that have left cost goes with the first flight.
    ///
    /// Any stretch gives a bound. For their schedules to be joined, the first must reach to [`first_cut`](Self::first_cut).
    #[must_use]
    pub fn stretch(&self, flights: Range<usize>) -> Self {
        self.with_roster(self.context.roster.stretch(flights))
    }

    /// The same flights under some of the objectives, and under all the caps.
    #[must_use]
    pub fn under(&self, objectives: impl IntoIterator<Item = Term>) -> Self {
        let kept: Vec<usize> = objectives.into_iter().map(Term::get).collect();
        let caps: Vec<usize> = self.caps().map(|(term, _)| term.get()).collect();
        self.with_roster(self.context.roster.with_terms(&kept, &caps))
    }

    /// Each cap that is not held as deadlines or limits on shifts: its term, and the most that this may be.
    pub fn caps(&self) -> impl Iterator<Item = (Term, i64)> {
        self.context.scoring().caps().map(|(term, most)| (Term::new(term), most))
    }

    /// The same flights without those caps, under any of the objectives and of the caps' terms.
    #[must_use]
    pub fn uncapped(&self, objectives: impl IntoIterator<Item = Term>) -> Self {
        self.with_roster(self.context.roster.with_terms(&Vec::from_iter(objectives.into_iter().map(Term::get)), &[]))
    }

    /// Whether [`with_cap`](Self::with_cap) rules out every schedule in which a flight costs more.
    pub fn can_cap(&self, objective: impl Into<Term>) -> bool {
        self.context.roster.can_cap(objective.into().get(), self.context.ground.horizon)
    }

    /// The same task, with deadlines or limits on shifts that keep each flight's cost under `objective` at or below `most`.
    #[must_use]
    pub fn with_cap(&self, objective: impl Into<Term>, most: i64) -> Self {
        self.narrowed(self.context.roster.with_cap(objective.into().get(), most, self.context.ground.horizon))
    }

    /// With a roster that allows fewer schedules, so that what is known of this one's bounds still holds.
    pub(crate) fn narrowed(&self, roster: Roster) -> Self {
        let mut narrowed = self.context.with_roster(roster);
        narrowed.tables.known_ahead.clone_from(&self.context.known_ahead);
        Self::new(narrowed)
    }

    /// The same task where any order is possible; `None` if that is so already. No schedule beats its optimum.
    pub fn without_layout(&self) -> Option<Self> {
        (!self.offers(&[Property::AnyOrder])).then(|| self.overtaking(None))
    }

    /// The same, but no flight overtakes more others than the layout has room for. That is a closer bound.
    ///
    /// `None` unless the room is known, as it is for a single queue into an empty area, without landings.
    pub fn with_room_only(&self) -> Option<Self> {
        let context = &self.context;
        if context.has_no_layout() || context.queues.len() != 1 || !context.parked_at_outset.is_empty() {
            return None;
        }
        context.outline().most_overtaken().map(|most| self.overtaking(Some(most)))
    }

    fn overtaking(&self, most_overtaken: Option<usize>) -> Self {
        self.with_roster(Roster { has_no_layout: true, most_overtaken, ..self.context.roster.clone() })
    }

    /// The same task without each separation rule in turn; none if it lacks one already. No schedule beats their optima.
    ///
    /// Their kinds are their own, so a schedule passes to or from them only by [`follow`](crate::search::follow).
    pub fn each_without_a_rule(&self) -> impl Iterator<Item = Self> {
        let (context, ground) = (&self.context, &self.context.ground);
        let rules = 0..if ground.has_all_rules { ground.case.gaps.len() } else { 0 };
        rules.filter_map(|rule| Some(Self::new(context.with_tables(context.without_rule(rule).ok()?))))
    }

    /// Whether flights can stand in so many ways that proofs are far slower than without the layout. A solver's
    /// `tuning.large_layout` says from when.
    pub fn has_large_layout(&self) -> bool {
        self.context.has_large_layout()
    }

    /// Records proven bounds on the first objective: each `(first, bound)` is over the flights from number `first` on.
    #[must_use]
    pub fn with_known_ahead(mut self, bounds: impl IntoIterator<Item = (usize, i64)>) -> Self {
        let tables = &mut Arc::make_mut(&mut self.context).tables;
        tables.known_ahead.resize(tables.len() + 1, 0);
        for (first, bound) in bounds {
            tables.known_ahead[first] = tables.known_ahead[first].max(bound);
        }
        self
    }
}
