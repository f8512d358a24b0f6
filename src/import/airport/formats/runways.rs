//! Joins the ways of each runway in OpenStreetMap, and tells which end has which name.

use holdshort_framework::Coordinates;
use petgraph::unionfind::UnionFind;

use crate::geo::{self, Plane};
use crate::import::airport::airfield::{End, Runway, designator};

const USUAL_WIDTH: f64 = 45.0;
/// Parts of one runway lie so near to one line, and to each other.
const MOST_SIDEWAYS: f64 = 25.0;
const LONGEST_GAP: f64 = 150.0;
const SHORTEST: f64 = 100.0;
/// A name goes by magnetic north, which can be far from the true one.
const MOST_VARIATION: f64 = 50.0;

pub struct Part {
    /// Such as `18C/36C` or `05L / 23R`.
    pub name: String,
    pub width: Option<f64>,
    pub points: Vec<Coordinates>,
}

pub fn join(mut parts: Vec<Part>, doubts: &mut Vec<String>) -> Vec<Runway> {
    parts.retain(|part| part.points.first() != part.points.last());
    parts.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let mut runways = UnionFind::new(parts.len());
    for (index, longer) in parts.iter().enumerate() {
        for (other, _) in parts.iter().enumerate().skip(index + 1).filter(|(_, part)| longer.is_continued_by(part)) {
            runways.union(index, other);
        }
    }
    let labels = runways.into_labeling();
    let groups = (0..parts.len()).map(|own| parts.iter().zip(&labels).filter(move |(_, label)| **label == own));
    groups.filter_map(|group| runway(&group.map(|(part, _)| part).collect::<Vec<_>>(), doubts)).collect()
}

impl Part {
    fn ends(&self) -> [Coordinates; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    fn length(&self) -> f64 {
        geo::distance(self.ends()[0], self.ends()[1])
    }

    fn plane(&self) -> Plane {
        Plane::new(self.ends()[0], geo::bearing(self.ends()[0], self.ends()[1]))
    }

    fn is_continued_by(&self, other: &Self) -> bool {
        let [a, b] = other.ends().map(|end| self.plane().point(end));
        let is_near = a.x.max(b.x) > -LONGEST_GAP && a.x.min(b.x) < self.length() + LONGEST_GAP;
        is_near && a.y.abs().max(b.y.abs()) < MOST_SIDEWAYS
    }

    /// Each with its heading in degrees.
    fn designators(&self) -> Vec<(String, f64)> {
        let names = self.name.split(['/', '-', ';', ',', '–']).map(designator);
        let numbered = names.filter_map(|name| Some((name.get(..2)?.parse::<u8>().ok()?, name)));
        numbered.filter(|(number, _)| *number <= 36).map(|(number, name)| (name, 10.0 * f64::from(number))).collect()
    }
}

/// The longest part comes first.
fn runway(parts: &[&Part], doubts: &mut Vec<String>) -> Option<Runway> {
    let plane = parts.first()?.plane();
    let mut points: Vec<Coordinates> = parts.iter().flat_map(|part| part.ends()).collect();
    points.sort_by(|a, b| plane.point(*a).x.total_cmp(&plane.point(*b).x));
    let (first, last) = (points[0], *points.last()?);
    if geo::distance(first, last) < SHORTEST {
        return None;
    }
    let names: Vec<(String, f64)> = parts.iter().flat_map(|part| part.designators()).collect();
    let mut end = |at: Coordinates, other: Coordinates| {
        let bearing = geo::bearing(at, other);
        let fits = |(_, heading): &&(String, f64)| {
            ((heading - bearing + 180.0).rem_euclid(360.0) - 180.0).abs() < MOST_VARIATION
        };
        let name = names.iter().find(fits).map(|(name, _)| name.clone()).unwrap_or_else(|| {
            let name = format!("{:02}", ((bearing / 10.0).round() as u8 + 35) % 36 + 1);
            doubts.push(format!("a runway end has no name that fits it, and is called {name} after its true heading"));
            name
        });
        End { name, at }
    };
    let width = parts.iter().find_map(|part| part.width).unwrap_or(USUAL_WIDTH);
    Some(Runway { ends: [end(first, last), end(last, first)], width })
}
