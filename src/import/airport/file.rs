//! Writes an area as a layout file.

use std::fmt::Write;

use kurbo::{Point, Rect};
use petgraph::stable_graph::NodeIndex;

use super::airfield::{Airfield, Surface};
use super::area::{Area, Job, Place};
use super::ground::{Ground, Network, Piece};
use super::options::Options;
use crate::geo::line;
use crate::terminal::printable;

/// A line may be so many metres off.
const TOLERANCE: f64 = 2.0;
/// Entrances so near to each other are abreast: a greater offset would add to the wake gap.
const ABREAST: f64 = 20.0;

pub fn write(airfield: &Airfield, ground: &Ground, area: &Area, options: &Options, warnings: &[String]) -> String {
    let writer = Writer { ground, area, options, excludes_heavy: area.has_wide_ways() };
    let mut text = writer.heading(airfield, warnings);
    let mut positions = petgraph::algo::toposort(&area.graph, None).unwrap_or_default();
    positions.retain(|&place| area.graph[place].job == Job::Position);
    for place in [area.places(Place::is_queue), positions, writer.entrances()].concat() {
        text += &writer.table(place);
    }
    text + &writer.map(&airfield.credit)
}

struct Writer<'a> {
    ground: &'a Ground,
    area: &'a Area,
    options: &'a Options,
    excludes_heavy: bool,
}

impl Writer<'_> {
    fn heading(&self, airfield: &Airfield, warnings: &[String]) -> String {
        let (runway, Options { depth, spacing, taxi_speed, .. }) = (&self.ground.network.runway, self.options);
        let name = format!("{} {}", airfield.code, runway.name).trim().to_owned();
        let reach = self.options.reach_on(runway.length());
        let mut comments = vec![
            "A draft: check it against the chart before you rely on it.".to_owned(),
            format!("Made by `holdshort import airport` from {}.", airfield.source),
            format!("Data: {}.", airfield.credit),
            format!(
                "Assumed: entrances within {reach} m of the runway's start, and an area from {depth} m before the runway;"
            ),
            format!(
                "{spacing} m for each waiting aircraft; taxiing at {taxi_speed} kt from the head of the busiest queue."
            ),
        ];
        comments.extend(warnings.iter().map(|warning| format!("Note: {warning}.")));
        let comments: String = comments.iter().map(|comment| format!("# {}\n", printable(comment))).collect();
        let description =
            format!("The holding area of runway {name}, derived from its taxiways. Data: {}.", airfield.credit);
        format!("{comments}\nname = {}\ndescription = {}\n", quoted(&name), quoted(&description))
    }

    fn entrances(&self) -> Vec<NodeIndex> {
        let numbered = |number: usize| self.area.places(|place| place.job == Job::Entrance(number));
        (0..self.ground.entrances.len()).flat_map(numbered).collect()
    }

    fn offset(&self, number: usize) -> f64 {
        let own = self.ground.entrances[number].offset();
        let is_used = |other: &usize| !self.area.places(|place| place.job == Job::Entrance(*other)).is_empty();
        let abreast = (0..number).filter(is_used).map(|other| self.ground.entrances[other].offset());
        abreast.into_iter().find(|other| own - other < ABREAST).unwrap_or(own)
    }

    fn table(&self, index: NodeIndex) -> String {
        let place = &self.area.graph[index];
        let mut next: Vec<String> =
            self.area.graph.neighbors(index).map(|it| quoted(&self.area.graph[it].name)).collect();
        next.sort();
        let (name, next) = (key(&place.name), next.join(", "));
        let mut text = match place.job {
            Job::Queue(share) => format!("\n[queues.{name}]  # {:.0}% of the stands\nnext = [{next}]\n", 100.0 * share),
            Job::Position => format!("\n[positions.{name}]\nnext = [{next}]\ncapacity = {}\n", place.capacity),
            Job::Entrance(number) => {
                let taxi = self.options.seconds_for(self.area.metres_to(index, self.ground));
                format!("\n[entrances.{name}]\noffset = {:.0}\ntaxi = {taxi:.0}\n", self.offset(number))
            }
        };
        if place.is_narrow && self.excludes_heavy {
            text += "excludes = [\"heavy\"]\n";
        }
        text + &format!("line = {}\n", self.points(&self.line_of(index)))
    }

    fn line_of(&self, index: NodeIndex) -> Vec<Point> {
        let (network, place) = (&self.ground.network, &self.area.graph[index]);
        let mut points = network.line(&place.pieces);
        match place.job {
            Job::Entrance(number) => points.push(self.ground.entrances[number].line_up),
            _ if points.is_empty() => {
                points.extend(self.area.graph.neighbors(index).take(1).map(|next| self.line_of(next)[0]))
            }
            _ => {}
        }
        points
    }

    fn map(&self, credit: &str) -> String {
        let network = &self.ground.network;
        let mut text = format!("\n# The rest is only drawn.\n[map]\ncredit = {}\nrunways = [\n", quoted(credit));
        let north_up = kurbo::Affine::rotate(self.ground.plane.angle_from_east());
        let points = self.area.places(|_| true).into_iter().flat_map(|place| self.line_of(place));
        let view = points.fold(Rect::ZERO, |view, point| view.union_pt(north_up * point));
        let view = view.inflate(self.options.map_margin + 1.0, self.options.map_margin + 1.0);
        let is_in_view = |point: Point| view.contains(north_up * point);
        for strip in [&network.runway].into_iter().chain(&network.other_runways) {
            if line::in_steps(&[strip.centre.p0, strip.centre.p1], 20.0).into_iter().any(is_in_view) {
                let (name, from, to) = (quoted(&strip.name), self.point(strip.centre.p0), self.point(strip.centre.p1));
                _ = writeln!(text, "  {{ name = {name}, from = {from}, to = {to}, width = {:.0} }},", strip.width);
            }
        }
        text += "]\ntaxiways = [\n";
        let is_shown = |piece: Piece| {
            network.way(piece).surface != Surface::Runway
                && is_in_view(network.tail(piece).midpoint(network.head(piece)))
        };
        for chain in chains(network, is_shown) {
            _ = writeln!(text, "  {},", self.points(&network.line(&chain)));
        }
        text + "]\n"
    }

    fn points(&self, points: &[Point]) -> String {
        let points: Vec<String> =
            line::simplified(points, TOLERANCE).into_iter().map(|point| self.point(point)).collect();
        format!("[{}]", points.join(", "))
    }

    fn point(&self, point: Point) -> String {
        let (latitude, longitude) = self.ground.plane.degrees(point);
        format!("[{latitude:.5}, {longitude:.5}]")
    }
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

/// Without control codes, a JSON string is a TOML string.
fn quoted(text: &str) -> String {
    serde_json::Value::from(printable(text)).to_string()
}

fn key(name: &str) -> String {
    let is_bare = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    if is_bare { name.to_owned() } else { quoted(name) }
}
