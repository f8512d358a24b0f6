//! The runways and taxiways that are drawn around a draft.

use std::fmt::Write;

use holdshort_framework::Coordinates;
use kurbo::{Point, Rect};

use super::airfield::{Airfield, Runway, Surface};
use super::ground::{Ground, Network, Piece};
use super::quoting::{line, point, quoted};
use crate::geo;

/// All that lies within `margin` of the box around these latitudes and longitudes. The runways in use go by their `ends`.
pub fn write(
    airfield: &Airfield,
    ground: &Ground,
    ends: &[&String],
    points: impl Iterator<Item = (f64, f64)>,
    margin: f64,
) -> String {
    let Ground { network, plane, .. } = ground;
    let north_up = kurbo::Affine::rotate(plane.angle_from_east());
    let points = points.filter_map(|(latitude, longitude)| Coordinates::new(latitude, longitude).ok());
    let view = points
        .fold(Rect::ZERO, |view, at| view.union_pt(north_up * plane.point(at)))
        .inflate(margin + 1.0, margin + 1.0);
    let is_in_view = |point: Point| view.contains(north_up * point);

    let mut text = format!("\n# The rest is only drawn.\n[map]\ncredit = {}\nrunways = [\n", quoted(&airfield.credit));
    let in_use = |runway: &Runway| ends.iter().position(|end| runway.has_end(end));
    let mut runways = airfield.runways.clone();
    runways.sort_by_key(|runway| (in_use(runway).unwrap_or(usize::MAX), runway.name().to_owned()));
    for mut runway in runways {
        if in_use(&runway).is_some_and(|used| runway.name() != ends[used]) {
            runway.ends.reverse();
        }
        let centre = [0, 1].map(|end| plane.point(runway.ends[end].at));
        if geo::line::in_steps(&centre, 20.0).into_iter().any(is_in_view) {
            let (name, [from, to]) = (quoted(runway.name()), centre.map(|end| point(plane, end)));
            _ = writeln!(text, "  {{ name = {name}, from = {from}, to = {to}, width = {:.0} }},", runway.width);
        }
    }
    text += "]\ntaxiways = [\n";
    let is_shown = |piece: Piece| {
        network.way(piece).surface != Surface::Runway && is_in_view(network.tail(piece).midpoint(network.head(piece)))
    };
    for chain in chains(network, is_shown) {
        _ = writeln!(text, "  {},", line(plane, &network.line(&chain)));
    }
    text + "]\n"
}

/// The shown pieces from junction to junction, each in one of its directions.
fn chains(network: &Network, is_shown: impl Fn(Piece) -> bool) -> Vec<Vec<Piece>> {
    let goes_on = |&piece: &Piece| {
        let mut onward =
            network.leaving(network.ends(piece)[1]).filter(|&it| it != Network::reverse(piece) && is_shown(it));
        onward.next().filter(|_| onward.next().is_none())
    };
    let firsts = network.graph.edge_indices().filter(|&it| is_shown(it) && goes_on(&Network::reverse(it)).is_none());
    let chains = firsts.map(|first| std::iter::successors(Some(first), goes_on).collect::<Vec<_>>());
    chains.filter(|chain| chain[0] < Network::reverse(chain[chain.len() - 1])).collect()
}
