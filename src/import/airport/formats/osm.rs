//! What OpenStreetMap's tags mean for an airfield, in whichever format they came.

use std::collections::HashMap;

use holdshort_framework::{Coordinates, Error, Result};

use super::runways::{self, Part};
use crate::geo;
use crate::import::airport::airfield::{Airfield, Mark, Segment, Surface, Way};
use crate::lists::{counted, some_of};

/// What lies further than this from an aerodrome's outline or point is not its own.
const FURTHEST_FROM_AERODROME: f64 = 7000.0;
/// Code C takes wingspans under 36 m, on taxiways 15 m wide.
const WIDEST_NARROW_SPAN: f64 = 36.0;
const NARROWEST_WIDE_TAXIWAY: f64 = 18.0;

pub type Tags = HashMap<String, String>;

/// A node or a way with the tag `aeroway`.
pub struct Feature {
    pub tags: Tags,
    /// `None` for a node that the file lacks.
    pub points: Vec<Option<Coordinates>>,
    /// It is a polygon, whatever its tags say.
    pub is_area: bool,
}

pub struct Extract {
    pub format: &'static str,
    pub features: Vec<Feature>,
}

impl Feature {
    fn tag(&self, key: &str) -> &str {
        self.tags.get(key).map_or("", |value| value.trim())
    }

    fn name(&self) -> &str {
        if self.tag("ref").is_empty() { self.tag("name") } else { self.tag("ref") }
    }

    fn metres(&self, key: &str) -> Option<f64> {
        let text = self.tag(key).replace(',', ".");
        let feet = ["ft", "'"].iter().find_map(|unit| text.strip_suffix(unit));
        let number: f64 = feet.unwrap_or(text.trim_end_matches('m')).trim().parse().ok()?;
        Some(number * if feet.is_some() { 0.3048 } else { 1.0 }).filter(|metres| (1.0..=500.0).contains(metres))
    }

    fn known_points(&self) -> impl Iterator<Item = Coordinates> + Clone {
        self.points.iter().flatten().copied()
    }

    fn middle(&self) -> Option<Coordinates> {
        let plane = geo::Plane::north_up(self.known_points().next()?);
        let sum: kurbo::Vec2 = self.known_points().map(|at| plane.point(at).to_vec2()).sum();
        let (latitude, longitude) = plane.degrees((sum / self.known_points().count() as f64).to_point());
        Coordinates::new(latitude, longitude).ok()
    }

    fn is_line(&self) -> bool {
        !self.is_area && self.tag("area") != "yes" && self.points.len() > 1
    }

    fn is_in_use(&self) -> bool {
        ["disused", "abandoned"].iter().all(|key| self.tag(key) != "yes")
    }

    fn segments(&self, surface: Surface) -> impl Iterator<Item = Segment> {
        let by_span = self.metres("maxspan").map(|span| span <= WIDEST_NARROW_SPAN);
        let is_narrow = by_span.or(self.metres("width").map(|width| width < NARROWEST_WIDE_TAXIWAY));
        let is_reversed = ["-1", "reverse"].contains(&self.tag("oneway"));
        let is_one_way = is_reversed || ["yes", "true", "1"].contains(&self.tag("oneway"));
        let name = if surface == Surface::Runway { "" } else { self.name() };
        let way = Way { name: name.into(), surface, is_one_way, is_narrow };
        self.points.windows(2).filter_map(move |pair| {
            let (from, to) = if is_reversed { (pair[1]?, pair[0]?) } else { (pair[0]?, pair[1]?) };
            Some(Segment { from, to, way: way.clone() })
        })
    }
}

pub fn airfield(Extract { format, mut features }: Extract, code: Option<&str>) -> Result<Airfield> {
    features.retain(Feature::is_in_use);
    let mut airfield = Airfield {
        code: keep_one_airport(&mut features, code)?,
        source: format.into(),
        credit: "© OpenStreetMap contributors, ODbL".into(),
        ..Airfield::default()
    };
    let (mut parts, mut aprons, mut incomplete) = (Vec::new(), Vec::new(), 0);
    for feature in &features {
        let is_overrun = ["blast_pad", "stopway"].contains(&feature.tag("runway"));
        let surface = match feature.tag("aeroway") {
            "taxiway" => Some(Surface::Taxiway),
            "taxilane" => Some(Surface::Lane),
            "runway" | "stopway" | "blast_pad" => Some(Surface::Runway),
            _ => None,
        };
        if let Some(surface) = surface.filter(|_| feature.is_line()) {
            airfield.segments.extend(feature.segments(surface));
            incomplete += usize::from(feature.points.contains(&None));
        }
        match feature.tag("aeroway") {
            "runway" if feature.is_line() && !is_overrun => parts.push(Part {
                name: feature.name().into(),
                width: feature.metres("width"),
                points: feature.known_points().collect(),
            }),
            "holding_position" if ["", "runway"].contains(&feature.tag("holding_position:type")) => {
                airfield.marks.extend(feature.middle().map(|at| Mark { at, protects: None }));
            }
            "gate" | "parking_position" => airfield.stands.extend(feature.known_points().last()),
            "apron" => aprons.extend(feature.middle()),
            _ => {}
        }
    }
    if incomplete > 0 && airfield.segments.is_empty() {
        return Err(Error::new("its ways have no coordinates").with_remedy("end the Overpass query in `out geom;`"));
    }
    if incomplete > 0 {
        let ways = counted(incomplete, "way");
        airfield.doubts.push(format!("the file lacks nodes of {ways}, which may shorten a runway or cut a taxiway"));
    }
    if airfield.stands.is_empty() {
        airfield.stands = aprons;
    }
    airfield.runways = runways::join(parts, &mut airfield.doubts);
    Ok(airfield)
}

/// Returns its code, if it has one.
fn keep_one_airport(features: &mut Vec<Feature>, wanted: Option<&str>) -> Result<String> {
    let is_aerodrome = |it: &&Feature| it.tag("aeroway") == "aerodrome" && !it.tag("icao").is_empty();
    let aerodromes =
        features.iter().filter(is_aerodrome).filter_map(|it| Some((it.tag("icao").to_owned(), it.middle()?)));
    let aerodromes: Vec<(String, Coordinates)> = aerodromes.collect();
    let mut codes: Vec<&String> = aerodromes.iter().map(|(code, _)| code).collect();
    codes.sort();
    codes.dedup();
    let choose = format!("give `--airport` one of {}", some_of(&codes, 12));
    let code = match (wanted, &codes[..]) {
        (_, []) => return Ok(wanted.unwrap_or_default().to_uppercase()),
        (None, [only]) => return Ok((*only).clone()),
        (None, _) => return Err(Error::new(format!("it holds {} airports", codes.len())).with_remedy(choose)),
        (Some(wanted), _) => codes
            .iter()
            .find(|code| code.eq_ignore_ascii_case(wanted))
            .ok_or_else(|| Error::new(format!("it has no airport `{wanted}`")).with_remedy(choose))?,
    };
    features.retain(|feature| {
        let Some(at) = feature.known_points().next() else { return true };
        let distances = aerodromes.iter().map(|(code, middle)| (geo::distance(at, *middle), code));
        distances
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .is_some_and(|(far, own)| own == *code && far < FURTHEST_FROM_AERODROME)
    });
    Ok((*code).clone())
}

/// Ways that name their nodes by number, which may stand anywhere in the file.
#[derive(Default)]
pub struct Elements {
    nodes: HashMap<i64, Coordinates>,
    ways: Vec<(Tags, Vec<i64>)>,
    features: Vec<Feature>,
}

impl Elements {
    pub fn add_node(&mut self, id: Option<i64>, at: Coordinates, tags: Tags) {
        self.nodes.extend(id.map(|id| (id, at)));
        self.add_way(&[], vec![Some(at)], tags);
    }

    /// `points` are those that the way carries itself, if any.
    pub fn add_way(&mut self, nodes: &[i64], points: Vec<Option<Coordinates>>, tags: Tags) {
        match (tags.contains_key("aeroway"), points.iter().any(Option::is_some)) {
            (false, _) => {}
            (true, true) => self.features.push(Feature { tags, points, is_area: false }),
            (true, false) => self.ways.push((tags, nodes.to_vec())),
        }
    }

    pub fn into_extract(mut self, format: &'static str) -> Extract {
        for (tags, nodes) in self.ways {
            let points = nodes.iter().map(|id| self.nodes.get(id).copied()).collect();
            self.features.push(Feature { tags, points, is_area: false });
        }
        Extract { format, features: self.features }
    }
}
