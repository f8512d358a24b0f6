//! Take-offs that need not be tried, because another is provably at least as good.

use smallvec::SmallVec;

use super::waiting;
use crate::area::AreaState;
use crate::costs::Combine;
use crate::ground::{FlightIndex, Kind, NEVER, Tick};
use crate::nodes::{Key, NodeRef, Step};
use crate::task::{Context, FIRST_OBJECTIVE, Property, value};

/// No flight goes if another could leave before it at its cheapest, hold up nobody and move nobody.
const FILL_THE_GAP: &[Property] = &[Property::SoonerFreeIsNoWorse, Property::ArrivalOrderIsNoWorse];
/// That other one need not be the first arrival that is left.
const ANYONE_FILLS_IT: &[Property] = &[Property::PlacesAreFree];
/// Of two flights of a kind that no taxiway hinders, the more pressing goes first.
const TRADE_PLACES: &[Property] = &[Property::EarlierIsNoWorse, Property::OnlyTimesMatter, Property::WaysOpenAlike];
/// Flights that would be cheaper a second later must hold up the next.
const HURRY_FOR_A_REASON: &[Property] = &[Property::TermsAreObjectives];
/// Beating the incumbent is a deadline for every flight.
const BEAT_THE_INCUMBENT: &[Property] = &[Property::OnlyLastCounts];

/// A take-off that can be made next.
#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub step: Step,
    pub area: AreaState,
}

/// What the shortcuts know about the children of one parent so far.
pub(super) struct Shortcuts<'a> {
    task: &'a Context,
    minds_deadlines: bool,
    fills_gaps: bool,
    /// For each operation, the only flight that may fill a gap, if there is just one.
    fillers: Option<[Option<FlightIndex>; 2]>,
    /// What the parent would save by ending a second later, and its last take-off if that is anything.
    pub hurry: i32,
    hurried: Option<Step>,
    minds_hurry: bool,
    /// For each operation.
    trades_places: [bool; 2],
    /// No take-off from this time on is worth making.
    pub horizon: Tick,
    /// The first few take-offs that commit nobody in the area.
    free: SmallVec<[(Tick, Kind); 4]>,
}

impl<'a> Shortcuts<'a> {
    pub fn none(task: &'a Context) -> Self {
        Self {
            task,
            minds_deadlines: false,
            fills_gaps: false,
            fillers: None,
            hurry: 0,
            hurried: None,
            minds_hurry: false,
            trades_places: [false; 2],
            horizon: NEVER,
            free: SmallVec::new(),
        }
    }

    /// Those that are sound for the task.
    pub fn new(task: &'a Context) -> Self {
        let trades = task.offers.all(TRADE_PLACES);
        Self {
            fills_gaps: task.offers.all(FILL_THE_GAP),
            minds_hurry: task.has_targets && task.offers.all(HURRY_FOR_A_REASON),
            trades_places: [trades && task.has_no_layout(), trades],
            ..Self::none(task)
        }
    }

    /// Also leaves out the take-offs after which some flight, of the `to_go` that are left, must miss its deadline.
    pub fn minding_deadlines(self, to_go: usize, to_beat: &[i64]) -> Self {
        let task = self.task;
        let mut last = task.last_deadline;
        if task.offers.all(BEAT_THE_INCUMBENT) && value::is_valid(to_beat) {
            let cost = task.roster.cost(FlightIndex::new(0), 0);
            let times = task.ahead(0).first_opening..=task.ground.horizon;
            last = last.min(cost.last_within(to_beat[FIRST_OBJECTIVE] - 1, times));
        }
        // From then on, the others no longer fit in before `last`, even at the least gap.
        let horizon = if last == NEVER { NEVER } else { last + 1 - task.kinds().least_gap * (to_go as Tick - 1) };
        Self { minds_deadlines: true, horizon, ..self }
    }

    /// The same for the children of one node.
    #[inline]
    pub fn at(&self, parent: NodeRef<'_>) -> Self {
        let is_anyone = !self.fills_gaps || self.task.offers.all(ANYONE_FILLS_IT);
        let hurry = if self.minds_hurry { waiting::hurry(self.task, parent) } else { 0 };
        let hurried = (hurry > 0).then(|| parent.head().step);
        let mut horizon = hurried
            .map_or(self.horizon, |last| self.horizon.min(last.time + self.task.kinds().longest_gap(last.kind) + 1));
        if self.minds_deadlines {
            horizon = horizon.min(parent.head().next_by.saturating_add(1));
        }
        Self {
            fillers: (!is_anyone).then(|| self.first_arrivals(parent.key())),
            hurry,
            hurried,
            horizon,
            free: SmallVec::new(),
            ..*self
        }
    }

    /// Of each operation, among the flights that are passed over and the next few.
    fn first_arrivals(&self, key: Key<'_>) -> [Option<FlightIndex>; 2] {
        let (task, front, mut firsts) = (self.task, key.front(self.task), [None; 2]);
        let near = if task.has_landings { 8 } else { 1 };
        for flight in key.passed_over(task).chain(FlightIndex::range(front, task.len().min(front + near))) {
            let first = &mut firsts[task.flight(flight).operation as usize];
            *first = Some(first.map_or(flight, |known: FlightIndex| known.min(flight)));
        }
        firsts
    }

    /// No take-off of this kind after this time is worth making.
    #[inline]
    pub fn last_time(&self, kind: Kind) -> Tick {
        let cleared = self.free.iter().map(|&(sooner, leader)| sooner + self.task.kinds().clearance(leader, kind));
        (cleared.fold(self.horizon, Tick::min) - 1).min(waiting::last_behind_hurried(
            self.task,
            self.hurried.as_ref(),
            kind,
        ))
    }

    /// Whoever takes off after a waiting flight's deadline leaves it stranded.
    #[inline]
    pub fn note_deadline(&mut self, closes: Tick) {
        if self.minds_deadlines {
            self.horizon = self.horizon.min(closes.saturating_add(1));
        }
    }

    /// Notes a take-off that commits nobody in the area, after which the flight gets no cheaper.
    #[inline]
    pub fn note_free(&mut self, flight: FlightIndex, time: Tick, kind: Kind) {
        if self.fills_gaps && self.fillers.is_none_or(|fillers| fillers.contains(&Some(flight))) {
            self.horizon = self.horizon.min(time + self.task.kinds().longest_gap(kind));
            if self.free.len() < self.free.inline_size() {
                self.free.push((time, kind));
            }
        }
    }

    #[inline]
    pub fn rule_out(&self, time: Tick, kind: Kind) -> bool {
        time >= self.horizon || time > self.last_time(kind)
    }

    /// Drops the candidates that would gain nothing by going before `step`; returns false if `step` is itself such a one.
    #[inline]
    pub fn let_more_pressing_go_first(&self, step: &Step, candidates: &mut Vec<Candidate>) -> bool {
        if !self.trades_places[self.task.flight(step.flight).operation as usize] {
            return true;
        }
        let goes_first = |a: &Step, b: &Step| a.kind == b.kind && a.time <= b.time && self.is_as_pressing(a, b);
        if candidates.iter().any(|known| goes_first(&known.step, step)) {
            return false;
        }
        if candidates.iter().any(|known| known.step.kind == step.kind) {
            candidates.retain(|known| !goes_first(step, &known.step));
        }
        true
    }

    /// Whether any schedule that starts with `b` is no better than the one in which the two flights trade places.
    /// They are of a kind, and `a` is no later.
    #[inline]
    fn is_as_pressing(&self, a: &Step, b: &Step) -> bool {
        let (roster, first, second) = (&self.task.roster, self.task.flight(a.flight), self.task.flight(b.flight));
        let separate_alike = first.access.exits == second.access.exits && first.operation == second.operation;
        let is_as_pressing = |(objective, &combine): (usize, &Combine)| {
            roster.cost(a.flight, objective).is_as_pressing_as(roster.cost(b.flight, objective), combine, b.time)
        };
        let overtakes_no_more = roster.most_overtaken.is_none() || a.flight < b.flight;
        separate_alike
            && overtakes_no_more
            && first.closes <= second.closes
            && roster.scoring.combines().iter().enumerate().all(is_as_pressing)
    }
}
