//! A batch of parents, as a neighbourhood sees it.

use super::limits::Charge;
use super::reorder::AnyWalks;
use super::step::Ways;
use super::store::Store;
use super::take_off::Candidate;
use super::{Schedule, Task};

/// The children of one batch of parents, with the scratch space of the thread that works on them.
pub(crate) struct Part {
    pub store: Store,
    /// Which parents, as indexes into the frontier.
    pub parents: std::ops::Range<usize>,
    pub ways: Ways,
    pub candidates: Vec<Candidate>,
    pub walks: AnyWalks,
    /// The best complete schedule that making the children came across.
    pub found: Option<Schedule>,
    /// A later pass would have made more children.
    pub held_back: bool,
    /// The least bound among the parents that lost children to the caps of the area's detail.
    pub lost: Option<super::costs::Value>,
    pub work: u64,
    pub charge: Charge,
}

impl Part {
    pub fn new(task: &Task) -> Self {
        Self {
            store: Store::new(&task.0),
            parents: 0..0,
            ways: Ways::default(),
            candidates: Vec::new(),
            walks: AnyWalks::default(),
            found: None,
            held_back: false,
            lost: None,
            work: 0,
            charge: Charge::new(&task.0.shared.meter),
        }
    }

    /// Reports its memory, and returns whether a limit has been reached.
    pub fn must_stop(&mut self, task: &Task) -> bool {
        self.report_memory();
        task.must_stop()
    }

    pub fn report_memory(&mut self) {
        self.charge.set(self.store.bytes() + self.walks.bytes + self.ways.covers.bytes());
    }
}

impl Task {
    /// As [`Task::for_each`], where that pays for the parts of a round.
    pub(crate) fn for_parts(&self, parts: &mut [Part], work: impl Fn(&mut Part) + Sync + Send) {
        if parts.len() > 1 && self.0.shared.meter.crew.will_help() {
            self.for_each(parts, work)
        } else {
            parts.iter_mut().for_each(work)
        }
    }
}

/// The nodes to expand next.
#[derive(Default)]
pub(crate) struct Frontier {
    pub stores: Vec<Part>,
    /// Each node as its part and its index there.
    pub nodes: Vec<(u32, u32)>,
    /// Where each growing node's path ends in the trail.
    pub ends: Vec<u32>,
    /// Each reordered node's flights.
    pub orders: Vec<Vec<u32>>,
}

impl Frontier {
    #[inline]
    pub fn node(&self, index: usize) -> (&Store, usize) {
        let (part, node) = self.nodes[index];
        (&self.stores[part as usize].store, node as usize)
    }
}

/// A batch of parents, and the means to make their children.
pub struct Expansion<'a> {
    pub(crate) task: &'a Task,
    pub(crate) frontier: &'a Frontier,
    /// The node that every order starts from.
    pub(crate) root: &'a Store,
    pub(crate) part: &'a mut Part,
    /// The number of the pass, if there may be more.
    pub(crate) pass: Option<u32>,
    /// Children that do not beat their parent will be dropped.
    pub(crate) descending: bool,
    /// What a schedule must beat to matter.
    pub(crate) to_beat: &'a [i64],
    /// How many flights each growing parent has left.
    pub(crate) to_go: usize,
}

impl Expansion<'_> {
    /// The flights being sequenced.
    pub fn task(&self) -> &Task {
        self.task
    }
}
