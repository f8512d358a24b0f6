//! Nodes in flat arrays that are reused from round to round, so that making one allocates nothing.

mod node_ref;

use std::ops::Range;

use super::key::Key;
use super::step::Step;
use crate::area::{AreaState, Detail};
use crate::ground::{FlightIndex, LANES, Lanes, NEVER, Tick};
use crate::task::{Context, FIRST_OBJECTIVE, GapRow};

pub(crate) use node_ref::NodeRef;

/// What a node holds apart from its key, its label and its values.
#[derive(Clone, Copy, Default)]
pub(crate) struct Head {
    /// The take-off that made it.
    pub step: Step,
    /// Its parent's index in the frontier, or in the layer before.
    pub parent: u32,
    pub area: AreaState,
    words_start: u32,
    words_end: u32,
    /// Siblings share their parent's label and totals. This is the number of those in the store.
    family: u32,
    /// Behind its take-off.
    gaps: GapRow,
    /// From this time on, the take-offs so far hold up nobody.
    pub all_clear: Tick,
    /// What its parent would save by ending a second later.
    pub hurry_before: i32,
    /// No schedule whose next take-off is later beats the best that this search knows.
    pub next_by: Tick,
}

/// Sums over the take-offs so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    pub times: i64,
    /// Since `ready`.
    pub waits: i64,
}

/// The three values of a node, in the order in which they are stored.
#[derive(Clone, Copy)]
enum Figure {
    /// Of the take-offs so far.
    Cost,
    /// No schedule that starts with the node is better.
    Bound,
    /// What a beam goes by.
    Score,
}

const FIGURES: usize = 3;

/// A growing node has a key and a label. A reordered one has neither, but the edit that makes it of its parent.
#[derive(Clone)]
pub(crate) struct Store {
    heads: Vec<Head>,
    /// The keys, or the edits.
    words: Vec<u32>,
    /// Of each child's key. Every thread reads them all, so they stand apart from the heads.
    likeness_hashes: Vec<u32>,
    /// By family: those of the parent.
    labels: Vec<Lanes>,
    totals: Vec<Totals>,
    /// Among siblings, by the local evaluator. Empty without one.
    ranks: Vec<f64>,
    values: Vec<i64>,
    /// The nodes that no block has dropped, in the order in which they were made.
    pub alive: Vec<u32>,
    width: usize,
    vectors: usize,
    queues: usize,
}

impl Store {
    pub fn new(task: &Context) -> Self {
        let (heads, words, likeness_hashes, labels, totals, ranks, values, alive) = Default::default();
        let (width, vectors, queues) = (task.scoring().width(), task.lanes.vectors, task.queues.len());
        Self { heads, words, likeness_hashes, labels, totals, ranks, values, alive, width, vectors, queues }
    }

    /// A store that holds the node from which nobody has left.
    pub fn root(task: &Context) -> Self {
        let mut store = Self::new(task);
        store.words.extend_from_slice(super::key::OwnedKey::at_start(task).words());
        let all_clear = task.lanes.first_label.as_flattened().iter().copied().fold(0, Tick::max);
        store.push_head(Head { gaps: task.lanes.row_of_zeros(), all_clear, next_by: NEVER, ..Head::default() });
        store.start_in(task, if task.outline().is_large(&task.tuning) { Detail::NARROW } else { Detail::FULL });
        store.labels.extend_from_slice(&task.lanes.first_label);
        store.totals.push(Totals::default());
        store.values = task.roster.spent.repeat(FIGURES);
        store
    }

    /// Sets how closely the area is followed from the first node, from which nobody may have left.
    pub fn start_in(&mut self, task: &Context, detail: Detail) {
        let first = &mut self.heads[0];
        (first.area, first.step.detail) = (task.first_area(detail), detail);
    }

    /// How many nodes were made, dropped or not.
    #[inline]
    pub fn made(&self) -> usize {
        self.heads.len()
    }

    /// Grows with the time that making its nodes took.
    #[inline]
    pub fn effort(&self) -> usize {
        self.heads.len() + self.labels.len() + self.words.len() / LANES
    }

    pub fn bytes(&self) -> usize {
        self.heads.capacity() * size_of::<Head>()
            + self.labels.capacity() * size_of::<Lanes>()
            + self.totals.capacity() * size_of::<Totals>()
            + (self.values.capacity() + self.ranks.capacity()) * size_of::<i64>()
            + (self.words.capacity() + self.likeness_hashes.capacity() + self.alive.capacity()) * size_of::<u32>()
    }

    #[inline(always)]
    pub fn node(&self, index: u32) -> NodeRef<'_> {
        NodeRef { store: self, index: index as usize }
    }

    /// The first node that is alive.
    #[inline]
    pub fn first(&self) -> NodeRef<'_> {
        self.node(self.alive[0])
    }

    #[inline]
    pub fn living(&self) -> impl Iterator<Item = NodeRef<'_>> + Clone {
        self.alive.iter().map(|&index| self.node(index))
    }

    /// Drops the nodes that fail `test`.
    #[inline]
    pub fn retain(&mut self, mut test: impl FnMut(NodeRef<'_>) -> bool) {
        let mut alive = std::mem::take(&mut self.alive);
        alive.retain(|&index| test(self.node(index)));
        self.alive = alive;
    }

    #[inline]
    pub fn head_mut(&mut self, index: u32) -> &mut Head {
        &mut self.heads[index as usize]
    }

    #[inline]
    pub fn set_rank(&mut self, index: u32, rank: f64) {
        self.ranks.resize(self.heads.len(), 0.0);
        self.ranks[index as usize] = rank;
    }

    #[inline]
    pub fn cost_mut(&mut self, index: u32) -> &mut [i64] {
        let range = self.range(index as usize, Figure::Cost);
        &mut self.values[range]
    }

    #[inline]
    pub fn score_mut(&mut self, index: u32) -> &mut [i64] {
        let range = self.range(index as usize, Figure::Score);
        &mut self.values[range]
    }

    /// Raises the bound on the first objective, but not the score.
    #[inline]
    pub fn raise_first_bound(&mut self, index: u32, value: i64) {
        let entry = self.range(index as usize, Figure::Bound).start + FIRST_OBJECTIVE;
        self.values[entry] = self.values[entry].max(value);
    }

    #[inline]
    pub fn set_bound_and_score(&mut self, index: u32, value: &[i64]) {
        let start = self.range(index as usize, Figure::Bound).start;
        let (bound, score) = self.values[start..].split_at_mut(value.len());
        // Values are too short for a call of `memcpy` to pay.
        for ((bound, score), &value) in bound.iter_mut().zip(score).zip(value) {
            (*bound, *score) = (value, value);
        }
    }

    #[inline(always)]
    fn range(&self, index: usize, figure: Figure) -> Range<usize> {
        let start = (index * FIGURES + figure as usize) * self.width;
        start..start + self.width
    }

    pub fn reserve(&mut self, nodes: usize) {
        self.heads.reserve(nodes);
        self.words.reserve(4 * nodes);
        self.likeness_hashes.reserve(nodes);
        self.labels.reserve(nodes / 2 * self.vectors);
        self.totals.reserve(nodes / 2);
        self.values.reserve(nodes * FIGURES * self.width);
        self.alive.reserve(nodes);
    }

    pub fn clear(&mut self) {
        self.heads.clear();
        self.words.clear();
        self.likeness_hashes.clear();
        self.labels.clear();
        self.totals.clear();
        self.ranks.clear();
        self.values.clear();
        self.alive.clear();
    }

    /// Frees the room that its nodes do not need. Shrinking in place would leave holes too small for the next round.
    pub fn shrink(&mut self) {
        *self = self.clone();
    }

    /// Makes this a store of one copied node, from which another search can start.
    pub fn hold_only(&mut self, node: NodeRef<'_>) {
        self.clear();
        self.push_copy(node);
        self.heads[0].next_by = NEVER;
    }

    /// The same for a store of `task` without its layout, where all flights that were passed over count as parked.
    pub fn hold_without_layout(&mut self, task: &Context, node: NodeRef<'_>) {
        self.hold_only(node);
        self.words.clear();
        self.words.push(node.key().front(task) as u32);
        self.words.extend(node.key().passed_over(task).map(|flight| flight.get() as u32));
        self.words[1..].sort_unstable();
        self.heads[0].words_end = self.words.len() as u32;
    }

    /// Makes this a store of copies of the nodes that are alive among `children`, with little room to spare.
    pub fn hold_survivors(&mut self, children: &Self) {
        let family_of = |&index: &u32| children.heads[index as usize].family;
        let families = children.alive.chunk_by(|a, b| family_of(a) == family_of(b));
        let (count, family_count) = (children.alive.len(), families.clone().count().min(children.totals.len()));
        self.clear();
        make_room(&mut self.heads, count);
        make_room(&mut self.words, children.living().map(NodeRef::bulk).sum());
        make_room(&mut self.labels, family_count * self.vectors);
        make_room(&mut self.totals, family_count);
        make_room(&mut self.values, count * FIGURES * self.width);
        make_room(&mut self.alive, count);
        for siblings in families {
            let family = self.push_family_of(children.node(siblings[0]));
            siblings.iter().for_each(|&index| self.push_into_family(children.node(index), family));
        }
    }

    pub fn push_copy(&mut self, node: NodeRef<'_>) {
        self.likeness_hashes.extend(node.store.likeness_hashes.get(node.index));
        let family = self.push_family_of(node);
        self.push_into_family(node, family);
    }

    /// Returns its number here. A reordered node has none.
    #[inline]
    fn push_family_of(&mut self, node: NodeRef<'_>) -> u32 {
        let family = self.totals.len() as u32;
        if let Some(&totals) = node.store.totals.get(node.head().family as usize) {
            self.totals.push(totals);
            self.labels.extend_from_slice(node.label_before());
        }
        family
    }

    #[inline]
    fn push_into_family(&mut self, node: NodeRef<'_>, family: u32) {
        let words_start = self.words.len() as u32;
        self.words.extend_from_slice(node.words());
        self.push_head(Head { words_start, family, ..*node.head() });
        self.values.extend_from_slice(&node.store.values[node.index * FIGURES * self.width..][..FIGURES * self.width]);
    }

    /// Adds the order that has `flights` from place `start` on, and is otherwise that of its parent.
    pub fn push_edit(&mut self, parent: u32, start: usize, flights: impl Iterator<Item = FlightIndex>, value: &[i64]) {
        let words_start = self.words.len() as u32;
        self.words.push(start as u32);
        self.words.extend(flights.map(|flight| flight.get() as u32));
        self.push_head(Head { parent, words_start, ..Head::default() });
        match *value {
            // A copy of known size needs no call.
            [overdue, only] => self.values.extend_from_slice([[overdue, only]; FIGURES].as_flattened()),
            [overdue, first, second] => {
                self.values.extend_from_slice([[overdue, first, second]; FIGURES].as_flattened())
            }
            _ => (0..FIGURES).for_each(|_| self.values.extend_from_slice(value)),
        }
    }

    /// Adds the child that `step` makes of `from`. `parent` is what the child calls that node, and no other. The store
    /// must hold nothing but children.
    #[inline]
    pub fn push_child(
        &mut self,
        task: &Context,
        from: NodeRef<'_>,
        parent: u32,
        step: Step,
        area: AreaState,
    ) -> &mut Head {
        let (before, words_start) = (from.head(), self.words.len());
        from.key().write_after(&step, task, &mut self.words);
        self.likeness_hashes.push(Key::new(&self.words[words_start..], self.queues).likeness_hash(task));
        if self.heads.last().is_none_or(|sibling| sibling.parent != parent) {
            from.label(task).append_to(&mut self.labels);
            self.totals.push(from.totals(task));
        }
        self.push_head(Head {
            step: Step { detail: before.step.detail, ..step },
            parent,
            area,
            words_start: words_start as u32,
            words_end: 0,
            family: self.totals.len() as u32 - 1,
            gaps: task.lanes.row_behind(step.kind),
            all_clear: before.all_clear.max(step.time + task.lanes.longest_gap(step.kind)),
            hurry_before: 0,
            next_by: NEVER,
        });

        // The bound and the score start as the cost. With one or two plain objectives, that takes no loop.
        match *from.cost() {
            [overdue, only] if task.has_plain_costs => self.push_figures([overdue, only], task, step),
            [overdue, first, second] if task.has_plain_costs => self.push_figures([overdue, first, second], task, step),
            ref cost => {
                let start = self.values.len();
                self.values.extend_from_slice(cost);
                task.add_cost(&mut self.values[start..], step.flight, step.time, || from.key().gone_by_operation(task));
                (1..FIGURES).for_each(|_| self.values.extend_from_within(start..start + cost.len()));
            }
        }
        self.head_mut(self.heads.len() as u32 - 1)
    }

    #[inline(always)]
    fn push_figures<const WIDTH: usize>(&mut self, mut cost: [i64; WIDTH], task: &Context, step: Step) {
        task.add_plain_cost(&mut cost, step.flight, step.time);
        self.values.extend_from_slice([cost; FIGURES].as_flattened());
    }

    /// The node's words are the last that were added.
    #[inline(always)]
    fn push_head(&mut self, head: Head) {
        self.alive.push(self.heads.len() as u32);
        self.heads.push(Head { words_end: self.words.len() as u32, ..head });
    }
}

/// Replaces the buffer of an empty `list` if it is too small for so many items, or far too large.
fn make_room<T>(list: &mut Vec<T>, items: usize) {
    if !(items..=items + items / 2).contains(&list.capacity()) {
        *list = Vec::new();
        list.reserve_exact(items + items / 8);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nodes::OwnedKey;
    use crate::task::fixture::{Example, heavy, medium};

    /// Adds a child for each flight that `parent` has left.
    fn add_children(store: &mut Store, task: &Context, parent: NodeRef<'_>) {
        for flight in parent.key().remaining(task) {
            let kind = task.exits(flight)[0].kind;
            let step = Step { flight, kind, time: parent.earliest(task, flight, kind), ..Step::default() };
            store.push_child(task, parent, parent.index(), step, parent.head().area);
        }
    }

    /// All six ways to start an order of three flights with two, by the first and then the second.
    fn pairs() -> (std::sync::Arc<Context>, Store) {
        let task = Example::new([medium(0), heavy(10), medium(20)]).context();
        let (mut firsts, mut pairs) = (Store::new(&task), Store::new(&task));
        add_children(&mut firsts, &task, Store::root(&task).first());
        firsts.living().for_each(|first| add_children(&mut pairs, &task, first));
        (task, pairs)
    }

    fn contents(task: &Context, store: &Store) -> Vec<(OwnedKey, Vec<Lanes>, Vec<i64>, i64)> {
        let of = |node: NodeRef<'_>| {
            (node.key().to_owned(), node.label(task).vectors().collect(), node.cost().to_vec(), node.totals(task).waits)
        };
        store.living().map(of).collect()
    }

    #[test]
    fn totals_cover_every_take_off_so_far() {
        let (task, pairs) = pairs();
        let totals = |node: NodeRef<'_>| (node.totals(&task).times, node.totals(&task).waits);
        // Flight 2 leaves at 20, and flight 1 at 80.
        assert_eq!(totals(pairs.node(5)), (100, 70));
        let late = Example::new([medium(0), medium(500)]).context();
        assert_eq!(Store::root(&late).first().totals(&late).waits, 0);
    }

    #[test]
    fn survivors_are_copied_whole_and_siblings_still_share_a_label() {
        let (task, mut pairs) = pairs();
        pairs.retain(|node| [1, 4, 5].contains(&node.index()));
        let mut survivors = Store::root(&task);
        survivors.hold_survivors(&pairs);
        assert!(contents(&task, &survivors) == contents(&task, &pairs));
        assert_eq!((survivors.made(), survivors.labels.len()), (3, 2));
    }
}
