//! Flights that the gaps cannot tell apart once each takes its best entrance. Bounds count in these.

use std::ops::Range;

use holdshort_framework::Seconds;
use holdshort_framework::search::advanced::Kind;
use holdshort_framework::search::{FlightIndex, Task};
use indexmap::IndexMap;
use smallvec::SmallVec;

/// The flights that have the same choice of kinds on one runway.
#[derive(Clone)]
pub struct Group {
    pub kinds: SmallVec<[Kind; 4]>,
    pub flights: Vec<FlightIndex>,
}

#[derive(Clone)]
pub struct Groups {
    pub all: Vec<Group>,
    /// The groups of each runway, which stand together.
    pub runways: Vec<Range<usize>>,
    /// By leader and then follower: the least over their kinds.
    gaps: Vec<Seconds>,
}

impl Groups {
    /// `None` if there are none, or more than `most`.
    pub fn of(task: &Task, most: usize) -> Option<Self> {
        let (details, mut all, mut runways) = (task.details(), Vec::new(), Vec::new());
        for runway in 0..task.runways() {
            let mut by_kinds = IndexMap::<SmallVec<[Kind; 4]>, Vec<FlightIndex>>::new();
            for flight in task.flights() {
                let kinds: SmallVec<_> = details.kinds(flight).filter(|&kind| details.runway(kind) == runway).collect();
                if !kinds.is_empty() {
                    by_kinds.entry(kinds).or_default().push(flight);
                }
            }
            runways.extend((!by_kinds.is_empty()).then(|| all.len()..all.len() + by_kinds.len()));
            all.extend(by_kinds.into_iter().map(|(kinds, flights)| Group { kinds, flights }));
        }
        if all.is_empty() || all.len() > most {
            return None;
        }
        let mut gaps = Vec::with_capacity(all.len() * all.len());
        for (leader, follower) in all.iter().flat_map(|leader| all.iter().map(move |follower| (leader, follower))) {
            let pairs = leader.kinds.iter().flat_map(|&first| follower.kinds.iter().map(move |&then| (first, then)));
            gaps.extend(pairs.map(|(first, then)| details.gap(first, then)).min());
        }
        Some(Self { all, runways, gaps })
    }

    /// Each flight's group; on several runways, its last.
    pub fn by_flight(&self, task: &Task) -> Vec<usize> {
        let mut group_of = vec![0; task.len()];
        for (index, group) in self.all.iter().enumerate() {
            group.flights.iter().for_each(|&flight| group_of[flight] = index);
        }
        group_of
    }

    #[inline]
    pub fn gap(&self, leader: usize, follower: usize) -> Seconds {
        self.gaps[leader * self.all.len() + follower]
    }

    /// The least between two flights on one runway.
    pub fn least_gap(&self) -> Seconds {
        let on_runway = |own: &Range<usize>| {
            own.clone().flat_map(|leader| own.clone().map(move |follower| self.gap(leader, follower))).min()
        };
        self.runways.iter().filter_map(on_runway).min().unwrap_or(0)
    }

    /// The first time at which a group could take off before any of the task's flights has.
    pub fn first_free(&self, task: &Task, group: usize) -> Seconds {
        self.all[group].kinds.iter().map(|&kind| task.details().first_free(kind)).min().unwrap_or(0)
    }
}
