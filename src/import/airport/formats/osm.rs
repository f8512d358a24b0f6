//! What OpenStreetMap's tags mean for an airfield, in whichever format they came.

use std::collections::HashMap;

use holdshort_framework::{Coordinates, Error, Result};

use super::aerodromes;
use super::feature::{Feature, Tags};
use super::runways::{self, Part};
use crate::import::airport::airfield::{Airfield, Mark, Stand, Surface};
use crate::lists::counted;

pub struct Extract {
    pub format: &'static str,
    pub features: Vec<Feature>,
}

pub fn airfield(Extract { format, mut features }: Extract, code: Option<&str>) -> Result<Airfield> {
    features.retain(Feature::is_in_use);
    let mut airfield = Airfield {
        code: aerodromes::keep_one(&mut features, code)?,
        source: format.into(),
        credit: "© OpenStreetMap contributors, ODbL".into(),
        ..Airfield::default()
    };
    if !features.is_empty() && features.iter().all(|it| it.tag("aeroway") == "aerodrome" && it.points.len() == 1) {
        return Err(Error::new("it holds nothing but the aerodrome, which is mapped as a point").with_remedy(
            "a point has no inside: ask for `nwr[\"aeroway\"](around.field:5000)`, as the book's query does",
        ));
    }
    let stand = |name: &str, at| Stand { name: name.into(), at, is_small: false };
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
            "gate" | "parking_position" => {
                airfield.stands.extend(feature.known_points().last().map(|at| stand(feature.name(), at)))
            }
            "apron" => aprons.extend(feature.middle().map(|at| stand("", at))),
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

/// Ways that name their nodes by number, and relations their ways, which may stand anywhere in the file.
#[derive(Default)]
pub struct Elements {
    nodes: HashMap<i64, Coordinates>,
    ways: Vec<(Tags, Vec<i64>)>,
    relations: Vec<(Tags, Vec<i64>)>,
    nodes_of_ways: HashMap<i64, Vec<i64>>,
    features: Vec<Feature>,
}

impl Elements {
    pub fn add_node(&mut self, id: Option<i64>, at: Coordinates, tags: Tags) {
        self.nodes.extend(id.map(|id| (id, at)));
        self.add_way(None, &[], vec![Some(at)], tags);
    }

    /// `points` are those that the way carries itself, if any.
    pub fn add_way(&mut self, id: Option<i64>, nodes: &[i64], points: Vec<Option<Coordinates>>, tags: Tags) {
        self.nodes_of_ways.extend(id.map(|id| (id, nodes.to_vec())));
        match (tags.contains_key("aeroway"), points.iter().any(Option::is_some)) {
            (false, _) => {}
            (true, true) => self.features.push(Feature { tags, points, is_area: false }),
            (true, false) => self.ways.push((tags, nodes.to_vec())),
        }
    }

    /// Its members come as one run of points, which is good for its middle but is no line.
    pub fn add_relation(&mut self, ways: Vec<i64>, points: Vec<Option<Coordinates>>, tags: Tags) {
        match tags.get("aeroway").map(String::as_str) {
            Some("aerodrome" | "apron") if points.iter().any(Option::is_some) => self.add_way(None, &[], points, tags),
            Some("aerodrome" | "apron") => self.relations.push((tags, ways)),
            _ => {}
        }
    }

    pub fn into_extract(mut self, format: &'static str) -> Extract {
        for (tags, ways) in self.relations {
            self.ways
                .push((tags, ways.iter().filter_map(|way| self.nodes_of_ways.get(way)).flatten().copied().collect()));
        }
        for (tags, nodes) in self.ways {
            let points = nodes.iter().map(|id| self.nodes.get(id).copied()).collect();
            self.features.push(Feature { tags, points, is_area: false });
        }
        Extract { format, features: self.features }
    }
}
