//! What was guessed or left out on the way to an area.

use super::places::{Area, Job, Place};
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
    remarks.extend(on_widths(area, ground));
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
    let runways = ground.network.other_runways.iter();
    let crossed: Vec<&String> =
        runways.filter(|it| pieces().any(|&piece| it.holds(ground.network.head(piece)))).map(|it| &it.name).collect();
    (!crossed.is_empty()).then(|| format!("the area crosses runway {}, which is taken to be free", some_of(crossed, 4)))
}

fn on_widths(area: &Area, ground: &Ground) -> Option<String> {
    let narrow: Vec<&String> =
        area.graph.node_weights().filter(|place| place.is_narrow).map(|place| &place.name).collect();
    let is_open = |place: &Place| !place.is_narrow;
    let mut links = area
        .graph
        .edge_indices()
        .filter(|&link| area.graph[link].is_narrow)
        .filter_map(|link| area.graph.edge_endpoints(link));
    if ground.network.is_all_narrow() {
        Some(
            "every taxiway is of width code C or narrower: the airport takes no heavy aircraft, and none is excluded"
                .into(),
        )
    } else if !area.has_wide_ways() {
        Some(format!(
            "heavy aircraft are not excluded from the narrow {}, since some queue has no wider way",
            some_of(narrow, 8)
        ))
    } else {
        let (from, to) = links.find(|&(from, to)| is_open(&area.graph[from]) && is_open(&area.graph[to]))?;
        let (from, to) = (&area.graph[from].name, &area.graph[to].name);
        Some(format!(
            "the link from {from} to {to} is narrow, but too short to be a position that excludes heavy aircraft"
        ))
    }
}
