//! How often each group follows each other one, so that the gaps between neighbours are least in sum.

use holdshort_framework::Seconds;
use holdshort_framework::search::Task;

use crate::groups::Groups;

/// The gap of a succession that cannot happen.
const BARRED: Seconds = 1 << 40;
const UNREACHED: Seconds = Seconds::MAX / 2;
/// So many successions are looked at in the time of one node.
const LOOKS_PER_NODE: u64 = 400;

/// A flow from leaders to followers. One more group, the last, stands for the start as a leader and the end as a follower.
#[derive(Clone)]
pub struct Successions {
    size: usize,
    /// Both by leader and then follower.
    gaps: Vec<Seconds>,
    counts: Vec<usize>,
    looks: u64,
}

/// The cheapest paths to pass one surplus on to some roots: from a leader by a new succession, from a follower by
/// giving one up.
pub struct Paths {
    leaders: Vec<Path>,
    followers: Vec<Path>,
}

#[derive(Clone, Copy)]
struct Path {
    seconds: Seconds,
    /// On the other side; `None` at a root.
    next: Option<usize>,
}

impl Paths {
    fn none(size: usize) -> Self {
        let nowhere = vec![Path { seconds: UNREACHED, next: None }; size];
        Self { leaders: nowhere.clone(), followers: nowhere }
    }

    /// How the least sum changes if the root and one of this group need no more neighbour; `None` if none is left.
    pub fn change(&self, follower: usize) -> Option<Seconds> {
        Some(self.followers[follower].seconds).filter(|&seconds| seconds < BARRED / 2)
    }
}

impl Successions {
    /// `None` if a limit is reached first.
    pub fn best(task: &Task, groups: &Groups) -> Option<Self> {
        let mut unled: Vec<usize> = groups.all.iter().map(|group| group.flights.len()).chain([1]).collect();
        let (size, ends) = (unled.len(), unled.len() - 1);
        let gap = |leader: usize, follower: usize| match leader == ends || follower == ends {
            _ if leader == follower && unled[leader] == 1 => BARRED,
            true => 0,
            false => groups.gap(leader, follower),
        };
        let gaps = (0..size * size).map(|pair| gap(pair / size, pair % size)).collect();
        let mut flow = Self { size, gaps, counts: vec![0; size * size], looks: 0 };
        for (leader, mut unfollowed) in unled.clone().into_iter().enumerate() {
            while unfollowed > 0 {
                if task.must_stop() {
                    return None;
                }
                unfollowed -= flow.add(leader, unfollowed, &mut unled);
            }
        }
        Some(flow)
    }

    /// Gives up to `most` of a group a follower, by the cheapest path. Returns how many got one.
    fn add(&mut self, leader: usize, most: usize, unled: &mut [usize]) -> usize {
        let mut paths = Paths::none(self.size);
        paths.followers.iter_mut().zip(&*unled).filter(|(_, count)| **count > 0).for_each(|(path, _)| path.seconds = 0);
        self.complete(&mut paths);
        let (mut gained, mut given_up, mut next, mut root) = (Vec::new(), Vec::new(), Some(leader), 0);
        while let Some((leader, follower)) = next.and_then(|leader| Some((leader, paths.leaders[leader].next?))) {
            gained.push(leader * self.size + follower);
            (next, root) = (paths.followers[follower].next, follower);
            given_up.extend(next.map(|leader| leader * self.size + follower));
        }
        let count = given_up.iter().map(|&pair| self.counts[pair]).fold(most.min(unled[root]), usize::min);
        gained.iter().for_each(|&pair| self.counts[pair] += count);
        given_up.iter().for_each(|&pair| self.counts[pair] -= count);
        unled[root] -= count;
        count
    }

    pub fn seconds(&self) -> Seconds {
        self.gaps.iter().zip(&self.counts).map(|(gap, &count)| gap * count as Seconds).sum()
    }

    /// The leader of the first flight.
    pub fn start(&self) -> usize {
        self.size - 1
    }

    /// The paths for any group to go behind one flight of `leader`.
    pub fn paths_behind(&mut self, leader: usize) -> Paths {
        let mut paths = Paths::none(self.size);
        paths.leaders[leader].seconds = 0;
        self.complete(&mut paths);
        paths
    }

    /// One of `follower` goes behind the root of `paths`. What is left is best for the other flights.
    pub fn take(&mut self, paths: &Paths, follower: usize) {
        let mut next = Some(follower);
        while let Some((follower, leader)) = next.and_then(|follower| Some((follower, paths.followers[follower].next?)))
        {
            self.counts[leader * self.size + follower] -= 1;
            next = paths.leaders[leader].next;
            next.into_iter().for_each(|follower| self.counts[leader * self.size + follower] += 1);
        }
    }

    /// Whether one order that starts behind `leader` can have all these successions.
    pub fn is_connected_from(&mut self, leader: usize) -> bool {
        let (mut is_reached, mut pending) = (vec![false; self.size], vec![leader]);
        is_reached[leader] = true;
        while let Some(leader) = pending.pop() {
            let followers = self.counts[leader * self.size..][..self.size].iter().enumerate();
            for (follower, _) in followers.filter(|(_, count)| **count > 0) {
                pending.extend((!std::mem::replace(&mut is_reached[follower], true)).then_some(follower));
            }
        }
        self.looks += 3 * self.counts.len() as u64;
        self.counts
            .chunks(self.size)
            .zip(is_reached)
            .all(|(row, is_reached)| is_reached || row.iter().all(|&it| it == 0))
    }

    /// In nodes, since this was last asked.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.looks) / LOOKS_PER_NODE
    }

    /// Bellman and Ford's method. The flow is the cheapest of its size, so no cycle gains anything.
    fn complete(&mut self, paths: &mut Paths) {
        let used: Vec<usize> = (0..self.counts.len()).filter(|&pair| self.counts[pair] > 0).collect();
        let mut changed: Vec<usize> = (0..self.size).filter(|&it| paths.followers[it].seconds < UNREACHED).collect();
        loop {
            for follower in changed.drain(..) {
                for (leader, path) in paths.leaders.iter_mut().enumerate() {
                    let seconds = self.gaps[leader * self.size + follower] + paths.followers[follower].seconds;
                    if seconds < path.seconds {
                        *path = Path { seconds, next: Some(follower) };
                    }
                }
                self.looks += 4 * self.size as u64;
            }
            for &pair in &used {
                let (leader, follower) = (pair / self.size, pair % self.size);
                let seconds = paths.leaders[leader].seconds - self.gaps[pair];
                if paths.leaders[leader].seconds < UNREACHED && seconds < paths.followers[follower].seconds {
                    paths.followers[follower] = Path { seconds, next: Some(leader) };
                    changed.push(follower);
                }
            }
            if changed.is_empty() {
                return;
            }
        }
    }
}
