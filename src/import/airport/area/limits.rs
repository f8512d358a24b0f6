//! Who is kept out of which place: wide aircraft by the taxiways, and heavy ones by the runway that is left.
//!
//! A limit that would leave a queue's flights without a way is lifted.

use holdshort_framework::WidthCode;
use petgraph::stable_graph::NodeIndex;
use petgraph::visit::{Dfs, EdgeRef, NodeFiltered, Walker};

use super::places::{Area, Job, Place};
use crate::import::airport::ground::Ground;
use crate::import::airport::options::Options;
use crate::lists::some_of;

/// Afterwards, a place of width F has no limit. Returns a remark on what was lifted.
pub fn set(area: &mut Area, ground: &Ground, options: &Options) -> Option<String> {
    let remark = lift_widths(area, ground);
    keep_heavies_near_the_start(area, ground, options.heavy_reach);
    remark
}

fn lift_widths(area: &mut Area, ground: &Ground) -> Option<String> {
    if ground.network.is_all_narrow() {
        area.graph.node_weights_mut().for_each(|place| place.width = WidthCode::F);
        return Some("every taxiway is of width code C or narrower: the airport takes no heavy aircraft, and none is excluded by width".into());
    }
    let ways: Vec<_> = area.places(Place::is_queue).into_iter().filter_map(|it| widest_way(area, ground, it)).collect();
    let (widest, mut lifted) = (ways.iter().map(|(width, _)| *width).max()?, Vec::new());
    for index in area.places(|_| true) {
        let place = &mut area.graph[index];
        if place.width >= widest || ways.iter().any(|(_, way)| way.contains(&index)) {
            lifted
                .extend((place.width < widest.max(WidthCode::D)).then(|| format!("{} ({})", place.name, place.width)));
            place.width = WidthCode::F;
        }
    }
    let names = some_of(&lifted, 8);
    (!lifted.is_empty())
        .then(|| format!("wider aircraft are not excluded from {names}, since some queue has no wider way"))
}

/// Among equally wide ways, that to the most runway.
fn widest_way(area: &Area, ground: &Ground, queue: NodeIndex) -> Option<(WidthCode, Vec<NodeIndex>)> {
    WidthCode::ALL.into_iter().rev().find_map(|width| {
        let wide = NodeFiltered::from_fn(&area.graph, |place| area.graph[place].width >= width);
        let cost = |to: NodeIndex| 1.0 + offset(&area.graph[to], ground).unwrap_or(0.0);
        let way =
            petgraph::algo::astar(&wide, queue, |it| area.graph[it].is_entrance(), |edge| cost(edge.target()), |_| 0.0);
        Some((width, way?.1))
    })
}

fn offset(place: &Place, ground: &Ground) -> Option<f64> {
    if let Job::Entrance(number) = place.job { Some(ground.entrances[number].offset().round()) } else { None }
}

fn keep_heavies_near_the_start(area: &mut Area, ground: &Ground, reach: f64) {
    let first = area.graph.node_weights().filter_map(|place| offset(place, ground)).fold(f64::MAX, f64::min);
    let wide = NodeFiltered::from_fn(&area.graph, |place| area.graph[place].width == WidthCode::F);
    let best_of = |queue| {
        let entrances =
            Dfs::new(&wide, queue).iter(&wide).filter_map(|it| Some((offset(&area.graph[it], ground)?, it)));
        Some((queue, entrances.min_by(|a, b| a.0.total_cmp(&b.0))?.1))
    };
    let bests: Vec<(NodeIndex, NodeIndex)> = area.places(Place::is_queue).into_iter().filter_map(best_of).collect();
    for entrance in area.places(|place| offset(place, ground).is_some_and(|own| own > first + reach)) {
        let needing = bests.iter().filter(|(_, best)| *best == entrance).map(|(queue, _)| *queue);
        area.graph[entrance].heavy_only_from = Some(needing.collect());
    }
}
