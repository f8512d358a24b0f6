//! Children by one more take-off.

use smallvec::SmallVec;

use super::anchors::Anchors;
use super::passage::{Effort, Request};
use super::passages::PassageFinder;
use super::permission::Permission;
use super::shortcuts::{Candidate, Shortcuts};
use super::waiting::{self, Waits};
use crate::area::AreaState;
use crate::ground::{FlightIndex, Label, NEVER};
use crate::limits::Reservation;
use crate::nodes::{Batch, Frontier, Key, NodeRef, Step};
use crate::task::{Context, value};

/// The limits are looked at after about this much of a store's effort.
const EFFORT_BETWEEN_CHECKS: usize = 2048;

/// Which take-offs become children.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct TakeOffs {
    /// Only so many of the waiting flights are tried, in order of arrival.
    pub reach: Option<usize>,
    /// Take-offs past a hard deadline or a cap are made too. They rank last, and are never part of a valid schedule.
    pub late: bool,
    /// Take-offs are left out where another one is provably at least as good.
    pub shortcuts: bool,
}

/// What the engine says about a round.
#[derive(Clone, Copy)]
pub(crate) struct Brief<'a> {
    pub reach: Reach,
    /// What a schedule must beat to matter.
    pub to_beat: &'a [i64],
    /// How many flights each parent has left.
    pub to_go: usize,
    pub anchors: Option<&'a Anchors>,
}

/// How far a pass goes. Early ones put off the deepest overtaking and most waits.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    /// How many flights may stand in the area.
    pub parked: usize,
    /// For one parent, where any order is possible.
    pub children: usize,
    /// For one flight on one way: behind other take-offs, and as the first.
    pub waits: usize,
    pub first_waits: usize,
}

impl Reach {
    pub const ALL: Self = Self { parked: usize::MAX, children: usize::MAX, waits: 1 << 30, first_waits: 1 << 30 };

    fn waits_after(&self, gone: usize) -> usize {
        if gone > 0 { self.waits } else { self.first_waits }
    }

    fn most_candidates(&self, task: &Context, gone: usize) -> usize {
        let each = if task.has_targets { self.waits_after(gone) } else { 1 } * task.ground.runways();
        if task.has_no_layout() || task.has_landings { each.saturating_mul(self.children) } else { usize::MAX }
    }
}

/// Adds the flights that are to be tried behind a parent.
pub(crate) type Chooser<'a> = &'a mut dyn FnMut(NodeRef<'_>, &mut Vec<FlightIndex>);

/// Looks at a take-off before its ways are sought.
pub(crate) trait Scout: Send {
    /// Whether no schedule that goes on from `parent` with `step`, then or later, beats `to_beat`.
    fn is_hopeless(&mut self, task: &Context, parent: NodeRef<'_>, step: Step, to_beat: &[i64]) -> bool;

    /// In nodes, since this was last asked.
    fn take_work(&mut self) -> u64;
}

/// A node with what each try of a flight reads of it.
struct Parent<'a> {
    node: NodeRef<'a>,
    key: Key<'a>,
    label: Label<'a>,
    area: AreaState,
}

/// Makes the children of a batch.
pub(crate) struct Grower<'a> {
    pub task: &'a Context,
    pub options: TakeOffs,
    pub brief: Brief<'a>,
    pub scout: Option<&'a mut (dyn Scout + 'static)>,
    pub finder: &'a mut PassageFinder,
    pub candidates: &'a mut Vec<Candidate>,
}

impl<'a> Grower<'a> {
    pub fn grow(&mut self, frontier: &Frontier, batch: &mut Batch, mut chooser: Option<Chooser<'_>>) {
        let (task, at_outset) = (self.task, self.shortcuts());
        let mut check_at = EFFORT_BETWEEN_CHECKS;
        for index in batch.parents.clone() {
            let node = frontier.node(index);
            let parent = &Parent { node, key: node.key(), label: node.label(task), area: node.head().area };
            let (mut shortcuts, permission) = (at_outset.at(node), Permission::at(task, parent.key));
            self.candidates.clear();
            self.finder.effort = Effort::new(self.brief.reach.parked, self.brief.reach.parked.saturating_sub(2));
            let has_tried_all = match (permission.as_ref().and_then(Permission::only_one), self.options.reach) {
                _ if chooser.is_some() => {
                    let mut chosen = Vec::new();
                    chooser.iter_mut().for_each(|choose| choose(node, &mut chosen));
                    self.try_chosen(parent, &chosen, permission.as_ref(), &mut shortcuts)
                }
                (Some(only), _) => {
                    if permission.is_some_and(|permission| permission.allows(only)) {
                        self.try_flight(parent, only, &mut shortcuts);
                    }
                    true
                }
                (_, Some(reach)) => self.try_first_arrivals(parent, reach, permission.as_ref(), &mut shortcuts),
                (_, None) => self.try_all(parent, permission.as_ref(), &mut shortcuts),
            };
            if !has_tried_all || self.finder.effort.is_put_off {
                batch.left_out.cut.note(node.bound());
                batch.left_out.is_put_off |=
                    self.options.reach.is_none() && (chooser.is_none() || self.finder.effort.is_put_off);
            } else if self.finder.effort.is_lossy {
                batch.left_out.lost.note(node.bound());
            }
            if self.finder.work > 0 {
                batch.work += std::mem::take(&mut self.finder.work);
                if batch.must_stop() {
                    return;
                }
            }
            // The shortcuts have learnt more since the first candidates were found.
            for &Candidate { step, area } in
                self.candidates.iter().filter(|it| !shortcuts.rule_out(it.step.time, it.step.kind))
            {
                batch.store.push_child(task, node, index as u32, step, area).hurry_before = shortcuts.hurry;
                if batch.store.effort() > check_at {
                    check_at = batch.store.effort() + EFFORT_BETWEEN_CHECKS;
                    if batch.must_stop() {
                        return;
                    }
                }
            }
        }
        if !self.options.late && task.scoring().has_roles() {
            batch.store.retain(|child| value::is_valid(child.cost()));
        }
    }

    fn shortcuts(&self) -> Shortcuts<'a> {
        match self.options {
            TakeOffs { shortcuts: false, .. } => Shortcuts::none(self.task),
            TakeOffs { late: true, .. } => Shortcuts::new(self.task),
            _ => Shortcuts::new(self.task).minding_deadlines(self.brief.to_go, self.brief.to_beat),
        }
    }

    /// Returns whether every flight that could matter was tried.
    fn try_all(
        &mut self,
        parent: &Parent<'_>,
        permission: Option<&Permission<'_>>,
        shortcuts: &mut Shortcuts<'_>,
    ) -> bool {
        let (task, key) = (self.task, parent.key);
        let most = self.brief.reach.most_candidates(task, task.len() - self.brief.to_go);
        let may_go = |flight: FlightIndex| permission.is_none_or(|permission| permission.allows(flight));
        for flight in key.parked().filter(|&flight| may_go(flight)) {
            if self.candidates.len() >= most {
                return false;
            }
            self.try_flight(parent, flight, shortcuts);
        }
        let room = key.room(task);
        for queue in 0..task.queues.len() {
            self.finder.is_blocked = false;
            for (in_front, &flight) in key.queued(task, queue).iter().enumerate() {
                let is_too_early = permission.is_some_and(|permission| permission.is_too_early_from(flight));
                let is_blocked = self.finder.is_blocked || (in_front > room && !task.flight(flight).lands());
                if is_blocked || is_too_early || task.ahead(flight.get()).first_opening >= shortcuts.horizon {
                    break;
                }
                let passed_over = key.parked().len() + in_front;
                if self.candidates.len() >= most || (passed_over + 1) / 4 >= most {
                    return false;
                }
                if may_go(flight) {
                    self.try_flight(parent, flight, shortcuts);
                }
            }
        }
        true
    }

    /// `chosen` are waiting flights, each once. Returns whether they are all that may go.
    fn try_chosen(
        &mut self,
        parent: &Parent<'_>,
        chosen: &[FlightIndex],
        permission: Option<&Permission<'_>>,
        shortcuts: &mut Shortcuts<'_>,
    ) -> bool {
        let may_go = |flight: &FlightIndex| permission.is_none_or(|permission| permission.allows(*flight));
        let tried =
            chosen.iter().copied().filter(may_go).map(|flight| self.try_flight(parent, flight, shortcuts)).count();
        parent.key.remaining(self.task).filter(may_go).nth(tried).is_none()
    }

    /// Returns whether those are all the flights that are left.
    fn try_first_arrivals(
        &mut self,
        parent: &Parent<'_>,
        reach: usize,
        permission: Option<&Permission<'_>>,
        shortcuts: &mut Shortcuts<'_>,
    ) -> bool {
        let (task, front) = (self.task, parent.key.front(self.task));
        let arrival = |flight: FlightIndex| task.flight(flight).arrival;
        let (mut first, mut are_all) = (SmallVec::<[FlightIndex; 8]>::new(), true);
        for flight in parent.key.remaining(task).filter(|&flight| permission.is_none_or(|it| it.allows(flight))) {
            if first.len() == reach {
                are_all = false;
                let all_arrive_later = |&last: &FlightIndex| task.ahead(flight.get()).first_arrival > arrival(last);
                if flight.get() >= front && first.last().is_none_or(all_arrive_later) {
                    break;
                }
            }
            first.insert(first.partition_point(|&other| arrival(other) < arrival(flight)), flight);
            first.truncate(reach);
        }
        first.iter().for_each(|&flight| self.try_flight(parent, flight, shortcuts));
        if self.candidates.is_empty() && !task.parked_at_outset.is_empty() {
            self.try_until_one_can_go(parent, permission, shortcuts);
        }
        are_all
    }

    /// The first arrivals may be shut in by flights that stood in the area at the outset.
    #[cold]
    fn try_until_one_can_go(
        &mut self,
        parent: &Parent<'_>,
        permission: Option<&Permission<'_>>,
        shortcuts: &mut Shortcuts<'_>,
    ) {
        let task = self.task;
        let last = task.parked_at_outset.iter().copied().max();
        let mut flights: Vec<FlightIndex> = parent.key.remaining(task).filter(|&flight| Some(flight) <= last).collect();
        flights.sort();
        for flight in flights.into_iter().filter(|&flight| permission.is_none_or(|it| it.allows(flight))) {
            if self.candidates.is_empty() {
                self.try_flight(parent, flight, shortcuts);
            }
        }
    }

    #[inline]
    fn try_flight(&mut self, parent: &Parent<'_>, flight: FlightIndex, shortcuts: &mut Shortcuts<'_>) {
        let task = self.task;
        let closes = if self.options.late { NEVER } else { task.flight(flight).closes };
        shortcuts.note_deadline(closes);
        for &exit in task.exits(flight) {
            let time = task.first_time(flight, exit.kind, parent.label.at(task.lanes.of(exit.kind)));
            let step = Step { flight, time, kind: exit.kind, ..Step::default() };
            if step.time > closes
                || shortcuts.rule_out(step.time, step.kind)
                || !shortcuts.let_more_pressing_go_first(&step, self.candidates)
            {
                continue;
            }
            if self.scout.as_mut().is_some_and(|scout| scout.is_hopeless(task, parent.node, step, self.brief.to_beat)) {
                continue;
            }
            let until = closes.min(shortcuts.horizon);
            self.finder.find(task, Request { key: parent.key, area: parent.area, flight, exit, until });
            if task.has_targets {
                self.add_with_waits(parent, step, shortcuts);
                continue;
            }
            for passage in &self.finder.found {
                let time = if passage.not_before > step.time {
                    task.first_time(flight, exit.kind, passage.not_before)
                } else {
                    step.time
                };
                if time <= closes {
                    self.candidates
                        .push(Candidate { step: Step { pulls: passage.pulls, time, ..step }, area: passage.area });
                }
                if passage.is_free {
                    shortcuts.note_free(flight, time, exit.kind);
                }
            }
        }
    }

    /// Adds `step` by each way that was found, at once and after each wait that can pay.
    #[inline(never)]
    fn add_with_waits(&mut self, parent: &Parent<'_>, step: Step, shortcuts: &mut Shortcuts<'_>) {
        let (task, Step { flight, kind, .. }) = (self.task, step);
        if task.run.is_stopped() {
            return;
        }
        let is_exact = self.options.shortcuts && !self.options.late;
        let affordable =
            if is_exact { waiting::first_affordable(task, parent.node, flight, self.brief.to_beat) } else { 0 };
        for passage in &self.finder.found {
            let first = Step {
                pulls: passage.pulls,
                time: task.first_time(flight, kind, passage.not_before.max(step.time)),
                ..step
            };
            let mut add = |time| {
                self.candidates.push(Candidate { step: Step { time, ..first }, area: passage.area });
                // One parent can have millions. Each takes about a quarter of a node's time.
                if self.candidates.len().is_multiple_of(EFFORT_BETWEEN_CHECKS) {
                    task.run.charge(EFFORT_BETWEEN_CHECKS as u64 / 4);
                    Reservation::new(&task.run).must_stop_at(2 * size_of_val(&self.candidates[..]));
                }
            };
            if first.time >= affordable && (self.options.late || first.time <= task.flight(flight).closes) {
                add(first.time);
            }
            let waits = Waits::after(task, &first).within(affordable, shortcuts.last_time(kind));
            match self.brief.anchors.filter(|_| is_exact) {
                Some(anchors) => waits.anchored(anchors, parent.node, self.brief.to_beat).for_each(add),
                None => {
                    self.finder.effort.is_put_off |=
                        !waits.for_each(self.brief.reach.waits_after(parent.key.gone()), add)
                }
            }
            let cheapest = task.first_time(flight, kind, first.time.max(task.aims[flight]));
            if passage.is_free && (cheapest <= task.flight(flight).closes || cheapest == first.time) {
                shortcuts.note_free(flight, cheapest, kind);
            }
        }
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::nodes::{Standing, Store};
    use crate::task::fixture::{BAY, Example, heavy, medium};

    /// The children of one node.
    pub fn children(task: &Context, parent: NodeRef<'_>, shortcuts: bool, to_beat: &[i64]) -> Batch {
        let mut frontier = Frontier::default();
        frontier.start_from(task, parent);
        children_of_first(task, &frontier, shortcuts, to_beat)
    }

    fn children_of_first(task: &Context, frontier: &Frontier, shortcuts: bool, to_beat: &[i64]) -> Batch {
        let mut batch = Batch::new(task);
        batch.start_over(0, 0..1);
        let brief =
            Brief { reach: Reach::ALL, to_beat, to_go: task.len() - frontier.node(0).key().gone(), anchors: None };
        let options = TakeOffs { shortcuts, ..TakeOffs::default() };
        Grower {
            task,
            options,
            brief,
            scout: None,
            finder: &mut PassageFinder::default(),
            candidates: &mut Vec::new(),
        }
        .grow(frontier, &mut batch, None);
        batch
    }

    /// The node after the flights with these digits.
    pub fn node_after(task: &Context, order: &str) -> Store {
        let mut store = Store::root(task);
        for flight in order.bytes().map(|digit| usize::from(digit - b'0')) {
            let next = children(task, store.first(), false, &[]).store;
            store.hold_only(next.living().find(|node| node.head().step.flight.get() == flight).unwrap());
        }
        store
    }

    fn first_flights_to_beat(example: Example, to_beat: Option<i64>) -> Vec<usize> {
        let task = example.context();
        let to_beat = to_beat.map_or(Standing::over(0, &task).to_beat().to_vec(), |value| vec![0, value]);
        let batch = children(&task, Store::root(&task).first(), true, &to_beat);
        batch.store.living().map(|node| task.flight(node.head().step.flight).source as usize).collect()
    }

    /// The flights that the shortcuts leave to be tried first.
    fn first_flights(example: Example) -> Vec<usize> {
        first_flights_to_beat(example, None)
    }

    #[test]
    fn a_flight_that_fits_in_before_another_goes_first() {
        assert_eq!(first_flights(Example::new([medium(0), heavy(60)])), [0]);
        assert_eq!(first_flights(Example::new([medium(0), heavy(59)])), [0, 1]);
    }

    #[test]
    fn it_does_not_fit_in_while_its_wake_could_hold_up_a_third() {
        // At 60 a heavy is clear of the first, and the medium behind it is too: 60 + 120 is later than 0 + 120.
        assert_eq!(first_flights(Example::new([heavy(0), heavy(60), medium(900)]).layout(BAY)), [0]);
        assert_eq!(first_flights(Example::new([heavy(0), medium(119)])), [0, 1]);
        assert_eq!(first_flights(Example::new([heavy(0), medium(120)])), [0]);
    }

    #[test]
    fn it_does_not_fit_in_if_another_flight_must_stand_aside_for_it() {
        // The second could leave long before the first, but only by putting that one into the bay.
        assert_eq!(first_flights(Example::new([medium(0).with_earliest(500), medium(10)]).layout(BAY)), [0, 1]);
    }

    #[test]
    fn no_flight_goes_after_the_deadline_of_one_that_waits() {
        assert_eq!(first_flights(Example::new([heavy(0).with_latest(9), medium(10)])), [0]);
        assert_eq!(first_flights(Example::new([heavy(0).with_latest(10), medium(10)])), [0, 1]);
    }

    #[test]
    fn no_flight_goes_so_late_that_the_others_cannot_beat_the_incumbent() {
        let two = |objective| Example::new([heavy(0), medium(10)]).objectives(objective);
        assert_eq!(first_flights_to_beat(two("last"), Some(70)), [0]);
        assert_eq!(first_flights_to_beat(two("last"), Some(71)), [0, 1]);
        // Where each flight has a cost of its own, the incumbent sets no common deadline.
        assert_eq!(first_flights_to_beat(two("max-delay"), Some(70)), [0, 1]);
    }

    #[test]
    fn no_flight_goes_later_than_a_bound_allows() {
        let task = Example::new([heavy(0), medium(10)]).context();
        let made = |next_by, shortcuts| {
            let mut frontier = Frontier::default();
            frontier.start_from(&task, Store::root(&task).first()).head_mut(0).next_by = next_by;
            children_of_first(&task, &frontier, shortcuts, &[1, 0]).store.made()
        };
        assert_eq!([made(9, true), made(10, true), made(9, false)], [1, 2, 2]);
    }

    #[test]
    fn of_two_flights_of_a_kind_the_more_pressing_goes_first() {
        assert_eq!(first_flights(Example::new([medium(0), medium(0).with_weight(2)])), [1]);
        assert_eq!(first_flights(Example::new([medium(0), medium(0).with_latest(500)])), [1]);
        assert_eq!(first_flights(Example::new([medium(0), medium(10)])), [0]);
    }

    #[test]
    fn both_are_tried_where_each_has_an_advantage_or_they_cannot_trade_places() {
        let weighty = || medium(0).with_weight(2);
        assert_eq!(first_flights(Example::new([medium(0).with_latest(500), weighty()])), [0, 1]);
        assert_eq!(first_flights(Example::new([medium(0), medium(10).with_weight(2)])), [0, 1]);
        assert_eq!(first_flights(Example::new([heavy(0), weighty()])), [0, 1]);
        assert_eq!(first_flights(Example::new([medium(0), weighty()]).layout(BAY)), [0, 1]);
    }
}
