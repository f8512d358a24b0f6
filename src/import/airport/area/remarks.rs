//! What was guessed or left out on the way to an area.

use holdshort_framework::WidthCode;
use petgraph::Direction::Incoming;

use super::places::{Area, Job};
use super::traffic::Traffic;
use crate::import::airport::ground::{Entrance, Ground};
use crate::import::airport::options::Options;
use crate::lists::some_of;

/// An entrance so near to one that is used offers nothing new, and is left out without a word.
const ABREAST: f64 = 40.0;

pub fn on(area: &Area, ground: &Ground, traffic: &Traffic, options: &Options) -> Vec<String> {
    let guessed = "no stand is joined to the runway, so the traffic is taken to come from where the taxiways end";
    let mut remarks: Vec<String> = traffic.is_guessed.then(|| guessed.into()).into_iter().collect();
    remarks.extend(on_entrances(area, ground, options));
    remarks.extend(on_crossings(area, ground));
    remarks.extend(on_narrow_links(area));
    if area.positions() == 0 {
        remarks.push("the area has no position: no flight can pass another of its queue".into());
    }
    remarks
}

fn on_entrances(area: &Area, ground: &Ground, options: &Options) -> Vec<String> {
    let place_of = |number: usize| area.graph.node_weights().find(|place| place.job == Job::Entrance(number));
    let used = || ground.entrances.iter().enumerate().filter_map(|(number, it)| Some((it, &place_of(number)?.name)));
    let (reach, mut remarks) = (options.reach_on(ground.network.runway.length()), Vec::new());
    let unmarked: Vec<&String> = used().filter(|(it, _)| !it.is_marked).map(|(_, name)| name).collect();
    if !unmarked.is_empty() {
        let (names, usual) = (some_of(unmarked, 8), ground.network.runway.usual_hold());
        remarks
            .push(format!("no holding point is marked at {names}: it is put up to {usual:.0} m from the centre line"));
    }
    for (entrance, name) in used() {
        let fault = match entrance {
            _ if entrance.offset() > reach => {
                "is out of reach, and aircraft may have to backtrack, which is not modelled"
            }
            Entrance { points_back: true, .. } => "points the wrong way",
            Entrance { is_from_runway: true, .. } => "is entered from a runway or an overrun",
            _ => continue,
        };
        remarks.push(format!(
            "most stands have no better entrance than {name}, at {:.0} m: it {fault}",
            entrance.offset()
        ));
    }
    let is_missed = |own: &&Entrance| {
        own.offset() <= reach
            && !own.is_from_runway
            && used().all(|(other, _)| (other.offset() - own.offset()).abs() > ABREAST)
    };
    let (back, apart): (Vec<&Entrance>, Vec<&Entrance>) =
        ground.entrances.iter().filter(is_missed).partition(|it| it.points_back);
    for (entrances, reason) in
        [(back, "as an exit that points the wrong way"), (apart, "as no queue has a short way there")]
    {
        let described = entrances.iter().map(|it| {
            let name = &ground.network.way(it.pieces[0]).name;
            format!("{} at {:.0} m", if name.is_empty() { "a taxiway" } else { name }, it.offset())
        });
        remarks.extend((!entrances.is_empty()).then(|| format!("left out {reason}: {}", some_of(described, 8))));
    }
    remarks
}

fn on_crossings(area: &Area, ground: &Ground) -> Option<String> {
    let pieces = || area.graph.node_weights().flat_map(|place| &place.pieces);
    if let Some(runway) = pieces().find_map(|&piece| ground.network.runway_along(piece)) {
        return Some(format!("the only way runs along runway {}, which is taken to be free", runway.name));
    }
    let runways = ground.network.other_runways.iter();
    let crossed: Vec<&String> =
        runways.filter(|it| pieces().any(|&piece| it.holds(ground.network.head(piece)))).map(|it| &it.name).collect();
    (!crossed.is_empty()).then(|| format!("the area crosses runway {}, which is taken to be free", some_of(crossed, 4)))
}

fn on_narrow_links(area: &Area) -> Option<String> {
    let graph = &area.graph;
    let links = graph.edge_indices().filter_map(|link| Some((graph[link].width, graph.edge_endpoints(link)?)));
    let mut narrow =
        links.filter(|&(width, (from, to))| width < graph[from].width.min(graph[to].width).min(WidthCode::E));
    let (width, (from, to)) = narrow.find(|&(_, (_, to))| graph.neighbors_directed(to, Incoming).count() > 1)?;
    let (from, to) = (&graph[from].name, &graph[to].name);
    Some(format!(
        "the link from {from} to {to} is of width code {width}, but too short to be a position that excludes anybody"
    ))
}
