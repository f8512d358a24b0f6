//! An order that keeps to the best successions as far as windows and longer gaps let it.

use holdshort_framework::Seconds;
use holdshort_framework::search::{FlightIndex, Task};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::successions::Successions;
use crate::groups::Groups;

/// So many equally good next flights are tried for one that leaves no group cut off.
const MOST_TRIED: usize = 6;
/// How much sooner a flight is drawn whose gaps reach past a neighbour.
const HASTE: f64 = 30.0;

struct Choice {
    /// When the last flight would go, if all else went by the successions.
    end: Seconds,
    lot: f64,
    group: usize,
    time: Seconds,
}

/// Also returns the work that it took. A limit may leave the order short.
pub fn order(
    task: &Task,
    groups: &Groups,
    mut successions: Successions,
    random: &mut Pcg64Mcg,
) -> (Vec<FlightIndex>, u64) {
    let all = 0..groups.all.len();
    let mut waiting: Vec<&[FlightIndex]> = groups.all.iter().map(|group| &group.flights[..]).collect();
    let mut free: Vec<Seconds> = all.clone().map(|group| groups.first_free(task, group)).collect();
    let awkwardness: Vec<f64> = all.clone().map(|group| awkwardness(groups, group)).collect();
    let (mut order, mut leader) = (Vec::with_capacity(task.len()), successions.start());
    while order.len() < task.len() && !task.must_stop() {
        let paths = successions.paths_behind(leader);
        let mut choices = Vec::new();
        for group in all.clone().filter(|&group| !waiting[group].is_empty()) {
            let time = task.details().first_open(free[group].max(task.opens(waiting[group][0])));
            let end = paths.change(group).map_or(Seconds::MAX, |change| time + change);
            // Awkward flights go while there is still a choice of neighbours for them.
            let lot = -random.random::<f64>().ln() / (awkwardness[group] * waiting[group].len() as f64);
            choices.push(Choice { end, lot, group, time });
        }
        choices.sort_by(|a, b| a.end.cmp(&b.end).then(a.lot.total_cmp(&b.lot)));
        let mut best = choices.iter().take(MOST_TRIED).take_while(|it| it.end == choices[0].end);
        let leaves_all_connected = |choice: &&Choice| {
            let mut after = successions.clone();
            after.take(&paths, choice.group);
            after.is_connected_from(choice.group)
        };
        let &Choice { group, time, .. } = best.find(leaves_all_connected).unwrap_or(&choices[0]);
        successions.take(&paths, group);
        order.extend(waiting[group].split_off_first());
        all.clone().for_each(|follower| free[follower] = free[follower].max(time + groups.gap(group, follower)));
        leader = group;
    }
    (order, successions.take_work())
}

/// Grows with the gaps around a group that reach past a neighbour.
fn awkwardness(groups: &Groups, group: usize) -> f64 {
    let (others, past_one) = (groups.all.iter().enumerate(), 2 * groups.least_gap().max(1));
    let excess = |other: usize| (groups.gap(group, other).max(groups.gap(other, group)) - past_one).max(0) as f64;
    let (sum, flights) = others.fold((0.0, 0.0), |(sum, flights), (other, it)| {
        (sum + excess(other) * it.flights.len() as f64, flights + it.flights.len() as f64)
    });
    1.0 + HASTE * sum / flights / past_one as f64
}
