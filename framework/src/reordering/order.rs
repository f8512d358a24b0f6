//! A parent's order, from which a neighbourhood makes children by edits.

use std::cell::Cell;
use std::ops::Range;

use smallvec::SmallVec;

use super::light_layer::LightLayer;
use super::trial::{Failure, Trial, Walks};
use crate::ground::FlightIndex;
use crate::growing::PassageFinder;
use crate::limits::{Random, Reservation};
use crate::nodes::{Batch, Frontier, Key, NodeRef, Schedule, Store};
use crate::settings::Error;
use crate::task::{Context, Value};

const WORK_BETWEEN_CHECKS: u64 = 2048;
const ROUNDS_BETWEEN_CHECKS: usize = 256;

/// The walks of one thread, in whichever form of layer suits the task.
enum AnyWalks {
    Light(Walks<LightLayer>),
    General(Walks<Store>),
}

macro_rules! of_either {
    ($walks:expr, $name:ident => $call:expr) => {
        match $walks {
            AnyWalks::Light($name) => $call,
            AnyWalks::General($name) => $call,
        }
    };
}

/// Makes the children of a batch, and keeps the scratch space for that.
pub(crate) struct Editor {
    walks: AnyWalks,
    memory: Reservation,
}

/// What the engine says about a round of reordering.
pub(crate) struct EditBrief<'a> {
    pub task: &'a Context,
    pub frontier: &'a Frontier,
    /// The node that every order starts from.
    pub root: NodeRef<'a>,
    /// Children that do not beat their parent will be dropped.
    pub is_descent: bool,
    /// How many rounds there have been from this root.
    pub round: usize,
    /// A schedule is worth handing in if it beats this one.
    pub incumbent: Option<&'a Schedule>,
    /// The name of the neighbourhood.
    pub block: &'static str,
}

impl Editor {
    pub fn new(task: &Context) -> Self {
        let walks = if LightLayer::suits(task) {
            AnyWalks::Light(Walks::default())
        } else {
            AnyWalks::General(Walks::default())
        };
        Self { walks, memory: Reservation::new(&task.run) }
    }

    /// Calls `edit` with each parent's order.
    pub fn edit(
        &mut self,
        brief: &EditBrief<'_>,
        finder: &mut PassageFinder,
        batch: &mut Batch,
        mut edit: impl FnMut(&mut Order<'_>),
    ) {
        let EditBrief { task, frontier, root, is_descent, round, incumbent, block } = *brief;
        if round == 0 {
            of_either!(&mut self.walks, walks => walks.forget());
        }
        for parent in batch.parents.clone() {
            let Some(flights) = frontier.orders.get(parent) else { return };
            if let AnyWalks::General(walks) = &self.walks
                && (is_descent || round.is_multiple_of(ROUNDS_BETWEEN_CHECKS))
            {
                // Where kinds are many, the layers alone can be too large.
                let layers = 2 * flights.len() * size_of_val(root.label(task).before);
                if self.memory.must_stop_at(walks.bytes().max(layers)) {
                    return;
                }
            }
            let Some(walked) = of_either!(&mut self.walks, it => it.walk_parent(task, finder, root, flights)) else {
                continue;
            };
            batch.work += walked as u64;
            let value = Value::from_slice(of_either!(&self.walks, walks => walks.parents_value(task)));
            if batch.found.as_ref().or(incumbent).is_none_or(|found| value < found.value) {
                batch.found = Some(of_either!(&self.walks, walks => walks.parents_schedule(task)));
            }
            edit(&mut Order {
                task,
                flights,
                root: root.key(),
                walks: &mut self.walks,
                finder,
                check_at: batch.work + WORK_BETWEEN_CHECKS,
                batch,
                parent: parent as u32,
                to_beat: is_descent.then_some(&value[..]),
                is_stopped: false,
                block,
                random: task.run.random(&[task.first_number(), round, parent]),
            });
        }
    }
}

/// A parent's take-off order, from which edits make children.
pub struct Order<'a> {
    task: &'a Context,
    flights: &'a [FlightIndex],
    /// Of the node that the order starts from.
    root: Key<'a>,
    walks: &'a mut AnyWalks,
    finder: &'a mut PassageFinder,
    batch: &'a mut Batch,
    parent: u32,
    /// What a child must beat, if the others would be dropped anyway.
    to_beat: Option<&'a [i64]>,
    /// The batch's work at which the limits are looked at again.
    check_at: u64,
    is_stopped: bool,
    random: Random,
    block: &'static str,
}

impl Order<'_> {
    /// The number of flights in it.
    pub fn flights(&self) -> usize {
        self.flights.len()
    }

    /// The flight at a place, from 0.
    pub fn at(&self, place: usize) -> FlightIndex {
        self.flights[place]
    }

    /// In no order that the layout allows does the flight at `place` come before this place.
    pub fn first_place(&self, place: usize) -> usize {
        let (task, flight) = (self.task, self.task.flight(self.flights[place]));
        let in_front = (flight.ahead as usize).saturating_sub(self.root.out_of(flight.queue.into()));
        if flight.lands() { 0 } else { in_front.saturating_sub(self.root.room(task)) }
    }

    /// Random numbers that depend on the seed, the round and the parent alone.
    pub fn random(&mut self) -> &mut Random {
        &mut self.random
    }

    /// Whether a limit has been reached, so that further edits would be ignored.
    pub fn must_stop(&self) -> bool {
        self.is_stopped
    }

    /// Makes the child in which each place in `range` takes the flight that was at `source(place)`.
    ///
    /// If the layout or a constraint rules it out, or it is sure to be dropped, this returns a place by which that showed:
    /// any order that is the same up to there fails too. `source` must give each place of `range` once, or the solve
    /// ends in an error.
    #[inline]
    pub fn try_edit(&mut self, range: Range<usize>, source: impl Fn(usize) -> usize) -> Option<usize> {
        self.batch.work += std::mem::take(&mut self.finder.work);
        if self.batch.work > self.check_at {
            self.check_at = self.batch.work + WORK_BETWEEN_CHECKS;
            self.is_stopped = self.batch.must_stop();
        }
        if self.is_stopped {
            return Some(range.start);
        }
        let (flights, end) = (self.flights, range.end);
        if range.is_empty() || end > flights.len() {
            return self.refuse(&range);
        }
        // Light layers are walked in less time than this check takes, so they find out by themselves.
        if matches!(self.walks, AnyWalks::General(_)) && !is_permutation(&range, &source) {
            return self.refuse(&range);
        }
        let strays = Cell::new(false);
        let flight_at = |place| {
            let from = if place < end { source(place) } else { place };
            flights.get(from).copied().unwrap_or_else(|| {
                strays.set(true);
                flights[place]
            })
        };
        let trial = Trial { task: self.task, changed: range.clone(), flight_at, to_beat: self.to_beat };
        match of_either!(self.walks, walks => walks.walk_trial(&trial, self.finder, &mut self.batch.work)) {
            _ if strays.get() => self.refuse(&range),
            Err(Failure::NoPermutation) => self.refuse(&range),
            Err(Failure::At(place)) => Some(place),
            Ok(value) => {
                self.batch.store.push_edit(self.parent, range.start, range.map(flight_at), &value);
                None
            }
        }
    }

    #[cold]
    fn refuse(&mut self, range: &Range<usize>) -> Option<usize> {
        let deed = format!("made an edit of the places {range:?} that is no permutation of them");
        self.task.run.fail(Error::of_block(
            self.block,
            deed,
            "let `source` give each place of the range once, within the order",
        ));
        self.is_stopped = true;
        Some(range.start)
    }
}

fn is_permutation(places: &Range<usize>, source: impl Fn(usize) -> usize) -> bool {
    let mut is_taken = SmallVec::<[bool; 64]>::from_elem(false, places.len());
    let mut sources = places.clone().map(|place| source(place).wrapping_sub(places.start));
    sources.all(|from| is_taken.get_mut(from).is_some_and(|is_taken| !std::mem::replace(is_taken, true)))
}
