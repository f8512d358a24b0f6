//! What OpenStreetMap has drawn, with its tags.

use std::collections::HashMap;

use holdshort_framework::{Coordinates, WidthCode};

use crate::geo;
use crate::import::airport::airfield::{Segment, Surface, Way};

/// In metres: the least pavement of codes B, C, D and E. That of E does for F too.
const PAVEMENTS: [f64; 4] = [10.5, 15.0, 18.0, 23.0];
/// A figure in feet, or one that was rounded, may fall so far short.
const SLACK: f64 = 0.3;
const FOOT: f64 = 0.3048;

pub type Tags = HashMap<String, String>;

/// A node, a way or a relation with the tag `aeroway`.
pub struct Feature {
    pub tags: Tags,
    /// `None` for a node that the file lacks.
    pub points: Vec<Option<Coordinates>>,
    /// It is a polygon, whatever its tags say.
    pub is_area: bool,
}

impl Feature {
    pub fn tag(&self, key: &str) -> &str {
        self.tags.get(key).map_or("", |value| value.trim())
    }

    pub fn name(&self) -> &str {
        if self.tag("ref").is_empty() { self.tag("name") } else { self.tag("ref") }
    }

    /// From `23`, `23 m`, `75 ft` or `49'3"`.
    pub fn metres(&self, key: &str) -> Option<f64> {
        let text = self.tag(key).to_lowercase().replace(',', ".");
        let number = |text: &str| text.trim().parse::<f64>().ok();
        let metres = match ["feet", "ft", "'"].iter().find_map(|unit| text.split_once(unit)) {
            Some((feet, inches)) => {
                FOOT * (number(feet)? + number(inches.trim_end_matches(['"', 'i', 'n'])).unwrap_or(0.0) / 12.0)
            }
            None => number(text.trim_end_matches(char::is_alphabetic))?,
        };
        Some(metres).filter(|metres| (1.0..=500.0).contains(metres))
    }

    pub fn known_points(&self) -> impl Iterator<Item = Coordinates> + Clone {
        self.points.iter().flatten().copied()
    }

    pub fn middle(&self) -> Option<Coordinates> {
        let plane = geo::Plane::north_up(self.known_points().next()?);
        let sum: kurbo::Vec2 = self.known_points().map(|at| plane.point(at).to_vec2()).sum();
        let (latitude, longitude) = plane.degrees((sum / self.known_points().count() as f64).to_point());
        Coordinates::new(latitude, longitude).ok()
    }

    pub fn is_line(&self) -> bool {
        !self.is_area && self.tag("area") != "yes" && self.points.len() > 1
    }

    pub fn is_in_use(&self) -> bool {
        ["disused", "abandoned"].iter().all(|key| self.tag(key) != "yes")
    }

    fn width_code(&self) -> Option<WidthCode> {
        let by_span = |span: f64| {
            WidthCode::LIMITS.partition_point(|&limit| limit <= span + SLACK).saturating_sub(1)
                + usize::from(span >= 79.0)
        };
        let by_pavement = |width: f64| match PAVEMENTS.partition_point(|&least| least <= width + SLACK) {
            widest if widest == PAVEMENTS.len() => widest + 1,
            other => other,
        };
        let number = self.metres("maxspan").map(by_span).or(self.metres("width").map(by_pavement))?;
        Some(WidthCode::ALL[number])
    }

    pub fn segments(&self, surface: Surface) -> impl Iterator<Item = Segment> {
        let is_reversed = ["-1", "reverse"].contains(&self.tag("oneway"));
        let is_one_way = is_reversed || ["yes", "true", "1"].contains(&self.tag("oneway"));
        let name = if surface == Surface::Runway { "" } else { self.name() };
        let way = Way { name: name.into(), surface, is_one_way, width: self.width_code() };
        self.points.windows(2).filter_map(move |pair| {
            let (from, to) = if is_reversed { (pair[1]?, pair[0]?) } else { (pair[0]?, pair[1]?) };
            Some(Segment { from, to, way: way.clone() })
        })
    }
}
