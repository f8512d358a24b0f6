//! Writes the areas of some runway ends as a layout file.

use holdshort_framework::WidthCode;
use kurbo::Point;
use petgraph::algo::has_path_connecting;
use petgraph::stable_graph::NodeIndex;

use super::airfield::Airfield;
use super::area::{Area, Job, Place};
use super::backdrop;
use super::ground::Ground;
use super::options::Options;
use super::quoting::{key, line, list, quoted};
use crate::terminal::printable;

/// Entrances so near to each other are abreast: a greater offset would add to the wake gap.
const ABREAST: f64 = 20.0;

/// The holding area of one runway end.
pub struct Part {
    pub ground: Ground,
    pub area: Area,
}

/// `arrivals` are the ends on which flights land.
pub fn write(
    airfield: &Airfield,
    parts: &[Part],
    arrivals: &[String],
    options: &Options,
    warnings: &[String],
) -> String {
    let departures: Vec<&String> = parts.iter().map(|part| &part.ground.network.runway.name).collect();
    let has_runways = parts.len() > 1 || !arrivals.is_empty();
    let mut text = heading(airfield, parts, options, warnings);
    let only_arrivals = arrivals.iter().filter(|end| !departures.contains(end));
    for end in departures.iter().copied().chain(only_arrivals).filter(|_| has_runways) {
        text += &format!("\n[runways.{}]\narrivals = {}\n", key(end), arrivals.contains(end));
    }
    for part in parts {
        let mut positions = petgraph::algo::toposort(&part.area.graph, None).unwrap_or_default();
        positions.retain(|&place| part.area.graph[place].job == Job::Position);
        for place in [part.area.places(Place::is_queue), positions, part.entrances()].concat() {
            text += &part.table(place, has_runways);
        }
    }
    let points = parts.iter().flat_map(|part| {
        let own = part.area.places(|_| true).into_iter().flat_map(|place| part.line_of(place));
        own.chain([Point::ZERO]).map(|point| part.ground.plane.degrees(point))
    });
    let ends: Vec<&String> = departures.into_iter().chain(arrivals).collect();
    text + &backdrop::write(airfield, &parts[0].ground, &ends, points, options.map_margin)
}

fn heading(airfield: &Airfield, parts: &[Part], options: &Options, warnings: &[String]) -> String {
    let Options { depth, spacing, taxi_speed, heavy_reach, .. } = options;
    let runways = || parts.iter().map(|part| &part.ground.network.runway);
    let ends = Vec::from_iter(runways().map(|runway| &runway.name[..])).join(", ");
    let reach = runways().map(|runway| options.reach_on(runway.length())).fold(0.0, f64::max);
    let assumed = format!("{spacing} m for each waiting aircraft, and taxiing at {taxi_speed} kt");
    let mut comments = vec![
        "A draft: check it against the chart before you rely on it.".to_owned(),
        format!("Made by `holdshort import airport` from {}.", airfield.source),
        format!("Data: {}.", airfield.credit),
        format!(
            "Assumed: entrances within {reach} m of the runway's start, and an area from {depth} m before the runway;"
        ),
        format!("heavy aircraft within {heavy_reach} m of the first entrance; {assumed}."),
    ];
    comments.extend(warnings.iter().map(|warning| format!("Note: {warning}.")));
    let comments: String = comments.iter().map(|comment| format!("# {}\n", printable(comment))).collect();
    let name = format!("{} {ends}", airfield.code);
    let description = format!("Drafted from the taxiways of {name}, with {assumed}. Data: {}.", airfield.credit);
    format!("{comments}\nname = {}\ndescription = {}\ntaxi_speed = {taxi_speed}\n", quoted(&name), quoted(&description))
}

impl Part {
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

    fn table(&self, index: NodeIndex, names_runway: bool) -> String {
        let (graph, place) = (&self.area.graph, &self.area.graph[index]);
        let (name, next, travel) =
            (key(&place.name), list(graph.neighbors(index).map(|it| &graph[it].name)), place.travel);
        let mut text = match place.job {
            Job::Queue(share) => format!("\n[queues.{name}]  # {:.0}% of the stands\nnext = {next}\n", 100.0 * share),
            Job::Position => {
                format!("\n[positions.{name}]\nnext = {next}\ncapacity = {}\ntravel = {travel}\n", place.capacity)
            }
            Job::Entrance(number) => {
                format!("\n[entrances.{name}]\noffset = {:.0}\ntravel = {travel}\n", self.offset(number))
            }
        };
        let runway = &self.ground.network.runway.name;
        text.extend((place.is_entrance() && names_runway).then(|| format!("runway = {}\n", quoted(runway))));
        text.extend((!place.stands.is_empty()).then(|| format!("stands = {}\n", list(&place.stands))));
        text + &self.limits(index) + &format!("line = {}\n", line(&self.ground.plane, &self.line_of(index)))
    }

    fn limits(&self, index: NodeIndex) -> String {
        let (graph, place) = (&self.area.graph, &self.area.graph[index]);
        let mut text =
            if place.width < WidthCode::F { format!("width_code = \"{}\"\n", place.width) } else { String::new() };
        let leads_here = |queue: &NodeIndex| has_path_connecting(graph, *queue, index, None);
        let coming = self.area.places(Place::is_queue).into_iter().filter(leads_here).count();
        match &place.heavy_only_from {
            // This holds in a list without types too.
            _ if place.width <= WidthCode::C => text += "excludes = [\"heavy\"]\n",
            Some(queues) if queues.is_empty() => text += "excludes = [\"heavy\"]\n",
            Some(queues) if queues.len() < coming => {
                let formula = format!("not heavy or queue in {}", list(queues.iter().map(|&it| &graph[it].name)));
                text += &format!("admits = {}\n", quoted(&formula));
            }
            _ => {}
        }
        text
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
}
