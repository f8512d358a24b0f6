//! A layout drawn to scale, if all its queues, positions and entrances have a line.

mod labels;
mod links;
mod svg;

use holdshort_framework::{Coordinates, Layout, Role};
use kurbo::{Affine, Line, Point, Rect, Size};
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use serde_json::{Value, json};

use super::geometry;
use crate::geo::{Plane, line};

const LARGEST: Size = Size::new(1000.0, 760.0);
const SMALLEST: Size = Size::new(520.0, 320.0);
/// In pixels for each metre.
const LARGEST_SCALE: f64 = 1.5;
/// In metres.
const LEAST_MARGIN: f64 = 70.0;
const CLEAR_OF_RUNWAY: f64 = 50.0;
const QUEUE_SPACING: f64 = 55.0;
/// In pixels, between the points of a track.
const STEP: f64 = 3.0;

/// All in pixels, with north up.
pub struct Chart<'a> {
    layout: &'a Layout,
    pub size: Size,
    /// Pixels for each metre.
    pub scale: f64,
    runways: Vec<Runway<'a>>,
    taxiways: Vec<Vec<Point>>,
    /// By spot.
    tracks: Vec<Track>,
    links: Vec<Link>,
}

struct Runway<'a> {
    name: &'a str,
    centre: Line,
    width: f64,
}

/// A spot's line in small steps, from its tail to its head.
struct Track {
    points: Vec<Point>,
    /// The points at which aircraft stand, the head first.
    slots: Vec<usize>,
}

/// The way from the head of one spot to the tail of the next.
struct Link {
    spots: [NodeIndex; 2],
    points: Vec<Point>,
}

/// The spots that keep a layout off the map.
pub fn without_line(layout: &Layout) -> impl Iterator<Item = &str> {
    let spots = layout.graph().node_weights().filter(|spot| spot.role() != Role::Runway);
    spots.filter(|spot| spot.line().is_empty()).map(|spot| spot.name())
}

impl<'a> Chart<'a> {
    pub fn of(layout: &'a Layout) -> Option<Self> {
        let (graph, map) = (layout.graph(), layout.map());
        let own = || graph.node_weights().flat_map(|spot| spot.line());
        let plane = Plane::north_up(*own().next().filter(|_| without_line(layout).next().is_none())?);
        let start = map.runways.first().map(|runway| &runway.from);
        let around = |view: Rect, at: &Coordinates| view.union_pt(plane.point(*at));
        let view = own().chain(start).fold(Rect::ZERO, around).inflate(LEAST_MARGIN, LEAST_MARGIN);
        let view = map.taxiways.iter().flatten().fold(view, around);
        let scale = (LARGEST.width / view.width()).min(LARGEST.height / view.height()).min(LARGEST_SCALE);
        let size = (view.size() * scale).max(SMALLEST).ceil();
        let to_pixels = Affine::translate(-view.center().to_vec2())
            .then_scale_non_uniform(scale, -scale)
            .then_translate(size.to_vec2() / 2.0);
        let pixel = |at: &Coordinates| to_pixels * plane.point(*at);
        let runways = map.runways.iter().map(|it| Runway {
            name: &it.name,
            centre: Line::new(pixel(&it.from), pixel(&it.to)),
            width: f64::from(it.width) * scale,
        });
        let taxiways = map.taxiways.iter().map(|taxiway| taxiway.iter().map(pixel).collect()).collect();
        let mut chart =
            Self { layout, size, scale, runways: runways.collect(), taxiways, tracks: Vec::new(), links: Vec::new() };
        chart.tracks =
            graph.node_indices().map(|it| chart.track(it, graph[it].line().iter().map(pixel).collect())).collect();
        let taxiways = links::Taxiways::of(&chart.taxiways, STEP, scale);
        let links = graph.edge_references().map(|edge| {
            let (from, to) = (&chart.tracks[edge.source().index()].points, &chart.tracks[edge.target().index()].points);
            Link { spots: [edge.source(), edge.target()], points: taxiways.between(from[from.len() - 1], to[0]) }
        });
        chart.links = links.collect();
        Some(chart)
    }

    fn track(&self, index: NodeIndex, line: Vec<Point>) -> Track {
        let spot = &self.layout.graph()[index];
        if spot.role() == Role::Runway {
            let own = self.runways.iter().find(|it| it.name == spot.name()).or(self.runways.first());
            return Track { points: vec![own.map_or(Point::new(24.0, 24.0), |it| it.centre.p0)], slots: vec![0] };
        }
        let points = line::in_steps(&line, STEP);
        let is_clear = |point: &usize| {
            self.runways.iter().all(|it| {
                line::distance_to(points[*point], it.centre) > it.width / 2.0 + CLEAR_OF_RUNWAY * self.scale / 2.0
            })
        };
        let clear: Vec<usize> = (0..points.len()).rev().filter(is_clear).collect();
        let count = geometry::slots(spot) as usize;
        let slots = if spot.role() == Role::Entrance || clear.is_empty() {
            vec![points.len() - 1; count.max(1)]
        } else {
            let most = if spot.role() == Role::Queue { QUEUE_SPACING * self.scale / STEP } else { f64::MAX };
            let pitch = (clear.len() as f64 / count as f64).min(most);
            (0..count).map(|slot| clear[((slot as f64 + 0.5) * pitch) as usize]).collect()
        };
        Track { points, slots }
    }

    /// By spot.
    #[cfg(feature = "playground")]
    pub fn middles(&self) -> impl Iterator<Item = Point> {
        self.tracks.iter().map(|track| track.points[track.points.len() / 2])
    }

    /// For the player: each spot's points with the numbers of its slots, and the links between the spots.
    pub fn tracks(&self) -> Value {
        let whole =
            |points: &[Point]| points.iter().map(|it| [it.x, it.y].map(|it| it.round() as i32)).collect::<Vec<_>>();
        let name = |spot: NodeIndex| self.layout.graph()[spot].name();
        let tracks = self.layout.graph().node_indices().zip(&self.tracks);
        let spots =
            tracks.map(|(spot, track)| json!([name(spot), { "points": whole(&track.points), "slots": track.slots }]));
        let links =
            self.links.iter().map(|link| json!([name(link.spots[0]), name(link.spots[1]), whole(&link.points)]));
        json!({ "spots": spots.collect::<Value>(), "links": links.collect::<Value>(), "isMap": true })
    }
}
