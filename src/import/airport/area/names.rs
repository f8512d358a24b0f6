//! Names each place after its taxiway.

use indexmap::IndexMap;
use petgraph::stable_graph::NodeIndex;

use super::places::{Area, Job, Place};
use crate::import::airport::ground::Ground;
use crate::terminal::printable;

const LONGEST: usize = 24;
/// A long place is called after the taxiway near its head.
const PIECES_THAT_NAME: usize = 50;

pub fn give(area: &mut Area, ground: &Ground) {
    let mut order = area.places(|_| true);
    let nearness = |place: &Place| place.pieces.last().map_or(0.0, |&it| ground.network.head(it).to_vec2().length());
    order.sort_by(|&a, &b| nearness(&area.graph[a]).total_cmp(&nearness(&area.graph[b])));
    let entrances: Vec<String> =
        area.places(Place::is_entrance).into_iter().filter_map(|it| taxiway(area, it, ground)).collect();
    let mut wishes: IndexMap<String, Vec<NodeIndex>> = IndexMap::new();
    for place in order {
        let is_hold = area.graph.neighbors(place).all(|next| area.graph[next].is_entrance());
        let wish = match (area.graph[place].job, taxiway(area, place, ground)) {
            (Job::Queue(_), Some(name)) => format!("from-{name}"),
            (Job::Position, Some(name)) if entrances.contains(&name) => {
                format!("{name}-{}", if is_hold { "hold" } else { "wait" })
            }
            (_, Some(name)) => name,
            (Job::Queue(_), None) => "from-stands".into(),
            (Job::Position, None) => format!("to-{}", next_name(area, place, ground)),
            (Job::Entrance(_), None) => next_name(area, place, ground),
        };
        wishes.entry(wish).or_default().push(place);
    }
    let mut taken: Vec<String> = wishes.keys().cloned().collect();
    for (wish, places) in wishes {
        for &place in &places {
            let numbered = (1..).map(|number| format!("{wish}-{number}")).find(|name| !taken.contains(name));
            area.graph[place].name = numbered.filter(|_| places.len() > 1).unwrap_or(wish.clone());
            taken.push(area.graph[place].name.clone());
        }
    }
}

/// The first name on the way on from a place. An entrance without any goes by where it meets the runway.
fn next_name(area: &Area, place: NodeIndex, ground: &Ground) -> String {
    match (taxiway(area, place, ground), area.graph[place].job) {
        (Some(name), _) => name,
        (None, Job::Entrance(number)) => {
            format!("{}-at-{:.0}m", ground.network.runway.name, ground.entrances[number].offset())
        }
        _ => area.graph.neighbors(place).map(|next| next_name(area, next, ground)).min().unwrap_or_default(),
    }
}

/// An entrance without a name of its own has that of the taxiway that ends in it.
fn taxiway(area: &Area, place: NodeIndex, ground: &Ground) -> Option<String> {
    let before = area.graph.neighbors_directed(place, petgraph::Direction::Incoming);
    let mut feeders = before.filter(|&it| area.graph[place].is_entrance() && area.graph.neighbors(it).count() == 1);
    most_of(&area.graph[place], ground).or_else(|| feeders.find_map(|it| most_of(&area.graph[it], ground)))
}

fn most_of(place: &Place, ground: &Ground) -> Option<String> {
    let mut metres: IndexMap<&str, f64> = IndexMap::new();
    let named = place.pieces.iter().rev().filter(|&&piece| !ground.network.way(piece).name.is_empty());
    for &piece in named.take(PIECES_THAT_NAME) {
        *metres.entry(&ground.network.way(piece).name).or_default() += ground.network.length(piece);
    }
    let (name, _) = metres.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let short = ["Taxiway ", "TWY "].iter().find_map(|word| name.strip_prefix(word)).unwrap_or(name);
    Some(printable(short).chars().take(LONGEST).collect())
}
