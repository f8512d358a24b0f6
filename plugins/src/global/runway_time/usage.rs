//! How much of the runway's time each flight takes in a good order, whoever its neighbours are.

use holdshort_framework::Seconds;
use holdshort_framework::search::{FlightIndex, Task};

use crate::groups::Groups;

#[derive(Clone)]
pub struct Usage {
    /// By flight: the gap behind it.
    pub behind: Vec<f64>,
    /// By flight: that, and what it adds to the gap in front of it.
    pub in_all: Vec<f64>,
    /// The gap behind each take-off of the known order but the last.
    pub gaps: Vec<Seconds>,
    pub mean_gap: f64,
}

impl Usage {
    /// From the mean gaps between random neighbours, shrunk towards the least as far as the known `order` shrinks them.
    pub fn new(task: &Task, groups: &Groups, order: &[FlightIndex]) -> Self {
        let (all, group_of) = (0..groups.all.len(), groups.by_flight(task));
        let mean = |of: &dyn Fn(usize) -> f64| {
            all.clone().map(|group| groups.all[group].flights.len() as f64 * of(group)).sum::<f64>() / task.len() as f64
        };
        let as_leader: Vec<f64> = all.clone().map(|own| mean(&|other| groups.gap(own, other) as f64)).collect();
        let as_follower: Vec<f64> = all.clone().map(|own| mean(&|other| groups.gap(other, own) as f64)).collect();
        let (at_random, least) = (mean(&|group| as_leader[group]), groups.least_gap() as f64);

        let gaps: Vec<Seconds> = order.windows(2).map(|it| groups.gap(group_of[it[0]], group_of[it[1]])).collect();
        let mean_gap = gaps.iter().sum::<Seconds>() as f64 / gaps.len().max(1) as f64;
        let shrink = ((mean_gap - least) / (at_random - least).max(1.0)).clamp(0.0, 1.0);
        let shrunk = |gap: f64| mean_gap + shrink * (gap - at_random);
        Self {
            behind: group_of.iter().map(|&group| shrunk(as_leader[group])).collect(),
            in_all: group_of.iter().map(|&group| shrunk(as_leader[group] + as_follower[group] - at_random)).collect(),
            gaps,
            mean_gap,
        }
    }
}
