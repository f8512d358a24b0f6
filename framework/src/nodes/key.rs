//! Keys: which flights are gone, which are parked in the area, and which are still in their queues.

use smallvec::SmallVec;

use super::step::Step;
use crate::area::Symbol;
use crate::ground::{Exit, FlightIndex};
use crate::task::Context;

/// How many flights are out of each queue, then those of them that are parked, by queue and then by arrival.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Key<'a> {
    words: &'a [u32],
    queues: usize,
}

impl<'a> Key<'a> {
    #[inline(always)]
    pub(super) fn new(words: &'a [u32], queues: usize) -> Self {
        Self { words, queues }
    }

    #[inline(always)]
    pub fn out_of(self, queue: usize) -> usize {
        self.words[queue] as usize
    }

    #[inline(always)]
    pub fn parked(self) -> impl ExactSizeIterator<Item = FlightIndex> + Clone + use<'a> {
        self.words[self.queues..].iter().map(|&word| FlightIndex::new(word as usize))
    }

    /// The flights that are still in a queue, head first.
    #[inline(always)]
    pub fn queued(self, task: &Context, queue: usize) -> &[FlightIndex] {
        &task.queues[queue][self.out_of(queue)..]
    }

    /// The flights from this number on have neither moved nor left.
    #[inline]
    pub fn front(self, task: &Context) -> usize {
        if self.queues == 1 {
            return self.out_of(0);
        }
        let last_out = (0..self.queues).filter_map(|queue| task.queues[queue][..self.out_of(queue)].last());
        last_out.max().map_or(0, |flight| flight.get() + 1)
    }

    /// The flights before the front that have not left.
    #[inline]
    pub fn passed_over(self, task: &'a Context) -> impl Iterator<Item = FlightIndex> + use<'a> {
        let (front, lagging_queues) = (self.front(task), if self.queues > 1 { self.queues } else { 0 });
        let lagging =
            move |queue| self.queued(task, queue).iter().copied().take_while(move |flight| flight.get() < front);
        self.parked().chain((0..lagging_queues).flat_map(lagging))
    }

    /// All the flights that have not left.
    #[inline]
    pub fn remaining(self, task: &'a Context) -> impl Iterator<Item = FlightIndex> + use<'a> {
        self.passed_over(task).chain(FlightIndex::range(self.front(task), task.len()))
    }

    /// How many flights have taken off.
    #[inline]
    pub fn gone(self) -> usize {
        self.words[..self.queues].iter().sum::<u32>() as usize - self.parked().len()
    }

    /// The same for each operation.
    #[inline]
    pub fn gone_by_operation(self, task: &'a Context) -> [usize; 2] {
        if !task.has_landings {
            return [self.gone(), 0];
        }
        let mut gone = task.roster.operations_before(self.front(task));
        self.passed_over(task).for_each(|flight| gone[task.flight(flight).operation as usize] -= 1);
        gone
    }

    /// How many of the parked flights stand in the area. The others are landings that were passed over.
    #[inline]
    pub fn in_area(self, task: &Context) -> usize {
        if task.has_landings {
            self.parked().take_while(|&flight| !task.flight(flight).lands()).count()
        } else {
            self.parked().len()
        }
    }

    /// No take-off can overtake more of those in its own queue than this, since they must all find room in the area.
    #[inline]
    pub fn room(self, task: &Context) -> usize {
        if task.has_no_layout() {
            task.roster.most_overtaken.map_or(usize::MAX, |most| most.saturating_sub(self.parked().len()))
        } else {
            task.outline().capacity - self.in_area(task)
        }
    }

    #[inline]
    pub fn is_gone(self, task: &Context, flight: FlightIndex) -> bool {
        let own = task.flight(flight);
        (own.ahead as usize) < self.out_of(own.queue.into()) && self.rank_of(flight).is_none()
    }

    #[inline]
    fn rank_of(self, flight: FlightIndex) -> Option<usize> {
        self.parked().position(|parked| parked == flight)
    }

    /// The symbol by which `flight` takes off, once it is in the area or at the head of its queue.
    #[inline]
    pub fn take_off_symbol(self, task: &Context, flight: FlightIndex, exit: Exit) -> Symbol {
        match self.rank_of(flight) {
            Some(rank) => Symbol::Leave { rank: rank as u16, exits: exit.group },
            None => Symbol::Pass { class: task.flight(flight).access.class, exits: exit.group },
        }
    }

    /// What it would be had the parked flight of this rank left.
    #[inline]
    pub fn without(self, rank: usize) -> OwnedKey {
        let mut key = self.to_owned();
        key.words.remove(self.queues + rank);
        key
    }

    /// Whether the two differ only by parked flights that can stand in for each other.
    #[inline]
    pub fn is_alike(self, other: Self, task: &Context) -> bool {
        let stand_in = |word: u32| task.stand_ins[word as usize];
        let agree =
            |(index, (&a, &b)): (usize, (&u32, &u32))| a == b || (index >= self.queues && stand_in(a) == stand_in(b));
        self.words.len() == other.words.len() && self.words.iter().zip(other.words).enumerate().all(agree)
    }

    /// The same for keys that are alike.
    #[inline]
    pub fn likeness_hash(self, task: &Context) -> u32 {
        self.parked().fold(self.hash_of_queues(), |hash, flight| hash.with(task, flight)).finish()
    }

    /// That of [`Self::without`] for each rank.
    #[inline]
    pub fn likeness_hashes_without(self, task: &'a Context) -> impl Iterator<Item = u32> + use<'a> {
        let mut before = self.hash_of_queues();
        let whole = self.parked().fold(before, |hash, flight| hash.with(task, flight));
        self.parked().map(move |left_out| {
            let (through, earlier) = (before.with(task, left_out), before);
            before = through;
            earlier.followed_by(through, whole).finish()
        })
    }

    #[inline(always)]
    fn hash_of_queues(self) -> Likeness {
        self.words[..self.queues].iter().fold(Likeness::EMPTY, |hash, &word| hash.mix(word))
    }

    /// Appends to `words` what it becomes by a step.
    #[inline]
    pub(super) fn write_after(self, step: &Step, task: &Context, words: &mut Vec<u32>) {
        if self.queues > 1 {
            let mut key = self.to_owned();
            step.pulls.queues(task).for_each(|queue| key.pull(task, queue));
            let own = task.flight(step.flight);
            while own.lands() && key.as_key().out_of(own.queue.into()) < own.ahead as usize {
                key.pull(task, own.queue.into());
            }
            key.take_off(task, step.flight);
            return words.extend_from_slice(&key.words);
        }
        let (out, flight) = (self.words[0], step.flight.get() as u32);
        // Where any order is possible, all the flights in front count as parked.
        let pulled_until =
            if task.has_no_layout() { out.max(flight) } else { out + step.pulls.count_from_only_queue() as u32 };
        words.push(pulled_until.max(flight + 1));
        for parked in self.words[1..].iter().copied().chain(out..pulled_until) {
            if parked != flight {
                words.push(parked);
            }
        }
    }

    pub fn to_owned(self) -> OwnedKey {
        OwnedKey { words: SmallVec::from_slice(self.words), queues: self.queues }
    }
}

/// The hash of the start of a key: a polynomial, so that a word can be left out without going over the rest again.
#[derive(Clone, Copy)]
struct Likeness {
    sum: u64,
    power: u64,
}

impl Likeness {
    const BASE: u64 = 0x9e37_79b9_7f4a_7c15;
    const INVERSE: u64 = 0xf1de_83e1_9937_733d;
    const EMPTY: Self = Self { sum: 0, power: Self::BASE };

    #[inline(always)]
    fn mix(self, word: u32) -> Self {
        let sum = self.sum.wrapping_add(self.power.wrapping_mul(u64::from(word) + 1));
        Self { sum, power: self.power.wrapping_mul(Self::BASE) }
    }

    /// Goes on with what `whole` has beyond `through`, which is one word longer than this.
    #[inline(always)]
    fn followed_by(self, through: Self, whole: Self) -> Self {
        let rest = whole.sum.wrapping_sub(through.sum).wrapping_mul(Self::INVERSE);
        Self { sum: self.sum.wrapping_add(rest), power: whole.power.wrapping_mul(Self::INVERSE) }
    }

    #[inline(always)]
    fn with(self, task: &Context, parked: FlightIndex) -> Self {
        self.mix(task.stand_ins[parked].get() as u32)
    }

    #[inline(always)]
    fn finish(self) -> u32 {
        (self.sum >> 32) as u32
    }
}

/// A key that can be changed.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct OwnedKey {
    words: SmallVec<[u32; 16]>,
    queues: usize,
}

impl OwnedKey {
    /// Nobody has moved. Those that stand in the area count as let in, unless they are frozen.
    pub fn at_start(task: &Context) -> Self {
        let mut key = Self { words: SmallVec::from_elem(0, task.queues.len()), queues: task.queues.len() };
        for &flight in task.parked_at_outset.iter().filter(|&&flight| !task.is_frozen(flight)) {
            key.pull(task, task.flight(flight).queue.into());
        }
        key
    }

    pub(super) fn words(&self) -> &[u32] {
        &self.words
    }

    pub fn as_key(&self) -> Key<'_> {
        Key::new(&self.words, self.queues)
    }

    /// The head of `queue` enters the area.
    pub fn pull(&mut self, task: &Context, queue: usize) {
        let flight = self.as_key().queued(task, queue)[0];
        let is_before = |&other: &u32| usize::from(task.flight(FlightIndex::new(other as usize)).queue) <= queue;
        let rank = self.words[self.queues..].partition_point(is_before);
        self.words.insert(self.queues + rank, flight.get() as u32);
        self.words[queue] += 1;
    }

    /// `flight` leaves the area or the head of its queue.
    pub fn take_off(&mut self, task: &Context, flight: FlightIndex) {
        match self.as_key().rank_of(flight) {
            Some(rank) => _ = self.words.remove(self.queues + rank),
            None => self.words[usize::from(task.flight(flight).queue)] += 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::task::fixture::{Example, medium};

    #[test]
    fn a_parked_flight_is_left_out_of_the_hash_as_out_of_the_key() {
        let (task, words) = (Example::new((0..6).map(medium)).context(), [6, 0, 2, 3, 5]);
        let key = Key::new(&words, 1);
        let one_by_one = (0..4).map(|rank| key.without(rank).as_key().likeness_hash(&task));
        assert_eq!(Vec::from_iter(key.likeness_hashes_without(&task)), Vec::from_iter(one_by_one));
    }

    #[test]
    fn a_flight_in_another_queue_is_passed_over_without_being_parked() {
        let layout =
            "queues.A.next = ['E']\nqueues.B.next = ['Bay', 'E']\npositions.Bay.next = ['E']\nentrances.E = {}";
        let flights =
            ["A", "B", "B", "A"].into_iter().zip(0..).map(|(queue, ready)| medium(ready).with("queue", queue));
        let task = Example::new(flights).layout(layout).context();
        let mut key = OwnedKey::at_start(&task);
        key.pull(&task, 1);
        key.take_off(&task, FlightIndex::new(2));
        let key = key.as_key();
        assert_eq!((key.gone(), key.front(&task), key.parked().len()), (1, 3, 1));
        assert_eq!(key.remaining(&task).map(FlightIndex::get).collect::<Vec<_>>(), [1, 0, 3]);
    }
}
