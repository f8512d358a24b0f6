//! One node, as a block sees it.

use smallvec::SmallVec;

use super::store::NodeRef;
use crate::ground::{FlightIndex, Kind, Label, NEVER};
use crate::model::Seconds;
use crate::task::{Context, FIRST_OBJECTIVE, OVERDUE, Property, Role, Scoring, Term, value};

/// A schedule so far.
///
/// Of a complete order in [`Mode::Reordering`](crate::search::Mode), only the cost and the score are known.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    task: &'a Context,
    node: NodeRef<'a>,
    /// Bounds read it for flight after flight.
    label: Label<'a>,
}

impl<'a> Node<'a> {
    #[inline]
    pub(crate) fn new(task: &'a Context, node: NodeRef<'a>) -> Self {
        Self { task, node, label: node.label(task) }
    }

    /// The flight that took off last. A first parent, from which none is [`gone`](Self::gone), has none.
    #[inline]
    pub fn last_flight(&self) -> FlightIndex {
        self.node.head().step.flight
    }

    /// When it did.
    #[inline]
    pub fn takeoff(&self) -> Seconds {
        self.task.ground.seconds(self.node.head().step.time)
    }

    /// How many flights have taken off.
    pub fn gone(&self) -> usize {
        self.node.key().gone()
    }

    /// The mean take-off time so far.
    pub fn mean_takeoff(&self) -> f64 {
        self.task.ground.zero as f64 + self.node.totals(self.task).times as f64 / self.gone().max(1) as f64
    }

    /// The waits from `ready` to take-off so far, summed.
    pub fn total_wait(&self) -> Seconds {
        self.node.totals(self.task).waits
    }

    /// Each objective's value so far.
    #[inline]
    pub fn cost(&self) -> &'a [i64] {
        &self.node.cost()[FIRST_OBJECTIVE..self.task.scoring().ranked()]
    }

    /// The value so far of one of the task's [terms](crate::search::advanced::Details::terms).
    #[inline]
    pub fn term(&self, term: impl Into<Term>) -> i64 {
        let (cost, entry) = (self.node.cost(), FIRST_OBJECTIVE + term.into().get());
        cost[entry] - self.task.scoring().peaks_in(cost, entry)
    }

    /// What the shifts of the flights that were passed over will cost at least under a term.
    #[inline]
    pub fn least_shift_cost(&self, term: impl Into<Term>) -> i64 {
        if self.task.roster.ordering.costs.is_empty() { 0 } else { self.shift_cost_in_arrival_order(term.into().get()) }
    }

    #[inline(never)]
    fn shift_cost_in_arrival_order(&self, term: usize) -> i64 {
        let (task, key) = (self.task, self.node.key());
        if !task.offers.all(&[Property::ArrivalOrderIsNoWorse]) {
            return 0;
        }
        let mut waiting: SmallVec<[FlightIndex; 16]> = key.passed_over(task).collect();
        waiting.sort_unstable();
        let (mut gone, mut least) = (key.gone_by_operation(task), 0);
        for flight in waiting {
            let own = task.roster.shift_cost(flight, term).map_or(0, |cost| cost.at(task.shift(flight, gone)));
            least = task.scoring().combines()[term].of(least, own);
            gone[task.flight(flight).operation as usize] += 1;
        }
        least
    }

    /// What the global evaluators made of it, for each objective.
    pub fn score(&self) -> &'a [i64] {
        &self.node.score()[FIRST_OBJECTIVE..self.task.scoring().ranked()]
    }

    /// The flights from this number on have neither moved nor left.
    #[inline]
    pub fn front(&self) -> usize {
        self.node.key().front(self.task)
    }

    /// The flights before [`front`](Self::front) that have not left.
    #[inline]
    pub fn overtaken(&self) -> impl Iterator<Item = FlightIndex> + use<'a> {
        self.node.key().passed_over(self.task)
    }

    /// All the flights that have not left.
    #[inline]
    pub fn waiting(&self) -> impl Iterator<Item = FlightIndex> + use<'a> {
        self.node.key().remaining(self.task)
    }

    /// The first time at which the separations allow a take-off of this kind, which one of the task's flights has.
    #[inline]
    pub fn free(&self, kind: impl Into<Kind>) -> Seconds {
        self.task.ground.seconds(self.label.at(self.task.lanes.of(kind.into())))
    }

    /// The first time at which `flight` could take off, were the layout, its taxi times and the closures of single runways no obstacle.
    #[inline(always)]
    pub fn earliest(&self, flight: impl Into<FlightIndex>) -> Seconds {
        let (task, flight, label) = (self.task, flight.into(), self.label);
        let free = task.exits(flight).iter().fold(NEVER, |free, exit| free.min(label.at(task.lanes.of(exit.kind))));
        task.ground.seconds(task.first_open(free.max(task.flight(flight).opens)))
    }

    /// From this time on, the take-offs so far hold up nobody.
    #[inline]
    pub fn all_clear(&self) -> Seconds {
        self.task.ground.seconds(self.node.head().all_clear)
    }
}

/// What every schedule that starts with one node costs at least. It starts as the cost so far.
pub struct Bound<'a> {
    pub(crate) value: &'a mut [i64],
    /// On the first objective.
    pub(crate) unscored: i64,
    pub(crate) next_by: Seconds,
    pub(crate) to_beat: &'a [i64],
    pub(crate) scoring: &'a Scoring,
}

impl Bound<'_> {
    /// States that `objective` ends at `value` or more. A wrong claim makes proofs wrong.
    #[inline]
    pub fn raise(&mut self, objective: impl Into<Term>, value: i64) {
        let known = &mut self.value[FIRST_OBJECTIVE + objective.into().get()];
        *known = value.max(*known);
    }

    /// The same for a [term](crate::search::advanced::Details::terms). A blend gains most if its later terms are raised first.
    #[inline]
    pub fn raise_term(&mut self, term: impl Into<Term>, value: i64) {
        let term = term.into();
        let entry = FIRST_OBJECTIVE + term.get();
        self.raise(term, value + self.scoring.peaks_in(self.value, entry));
        match self.scoring.role(entry) {
            Some(Role::Cap { most }) if self.value[entry] > most => self.rule_out(),
            Some(Role::Group { peak, factor, size }) => {
                self.value[peak] = self.value[peak].max(factor * num_integer::div_ceil(value, size));
            }
            _ => {}
        }
    }

    /// The same for the first term, but it does not become the score. That suits a bound which is far tighter for some
    /// nodes than for others, and would mislead a beam.
    #[inline]
    pub fn raise_first_unscored(&mut self, value: i64) {
        self.unscored = self.unscored.max(value + self.scoring.peaks_in(self.value, FIRST_OBJECTIVE));
    }

    /// The most that `objective` can be in a schedule that starts with this node and beats the best.
    ///
    /// `None` until a valid schedule is known, while an earlier objective may still decide, and for a term that is no objective.
    #[inline]
    pub fn most_that_matters(&self, objective: impl Into<Term>) -> Option<i64> {
        let entry = FIRST_OBJECTIVE + objective.into().get();
        let best = *self.to_beat.get(entry)?;
        let are_tied = (FIRST_OBJECTIVE..entry).all(|earlier| self.value[earlier] >= self.to_beat[earlier]);
        let may_tie = entry + 1 < self.to_beat.len();
        (value::is_valid(self.to_beat) && are_tied).then(|| best - i64::from(!may_tie))
    }

    /// States that no valid schedule that starts with this node beats the best, unless its next take-off is at `time`
    /// or before. With `shortcuts`, `take-off` then makes no later children. A wrong claim makes proofs wrong.
    #[inline]
    pub fn require_next_by(&mut self, time: Seconds) {
        self.next_by = self.next_by.min(time);
    }

    /// States that no schedule that starts with this node keeps every deadline.
    #[inline]
    pub fn rule_out(&mut self) {
        self.value[OVERDUE] = self.value[OVERDUE].max(1);
    }
}
