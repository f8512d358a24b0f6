//! Overpass JSON and GeoJSON.

use std::collections::HashMap;
use std::io::BufRead;

use holdshort_framework::{Coordinates, Error, Location, Result};
use serde::Deserialize;
use serde_json::Value;

use super::feature::{Feature, Tags};
use super::osm::{Elements, Extract};

#[derive(Deserialize)]
struct File {
    elements: Option<Vec<Element>>,
    remark: Option<String>,
    features: Option<Vec<GeoFeature>>,
}

#[derive(Deserialize)]
struct Element {
    r#type: String,
    #[serde(alias = "ref")]
    id: Option<i64>,
    lat: Option<f64>,
    lon: Option<f64>,
    #[serde(default)]
    nodes: Vec<i64>,
    #[serde(default)]
    geometry: Vec<Option<Degrees>>,
    #[serde(default)]
    members: Vec<Element>,
    #[serde(default)]
    tags: HashMap<String, Value>,
}

#[derive(Deserialize)]
struct Degrees {
    lat: f64,
    lon: f64,
}

#[derive(Deserialize)]
struct GeoFeature {
    properties: Option<HashMap<String, Value>>,
    geometry: Option<Geometry>,
}

/// A position is longitude, latitude, and perhaps a height.
#[derive(Deserialize)]
#[serde(tag = "type")]
enum Geometry {
    Point {
        coordinates: Vec<f64>,
    },
    LineString {
        coordinates: Vec<Vec<f64>>,
    },
    MultiLineString {
        coordinates: Vec<Vec<Vec<f64>>>,
    },
    Polygon {
        coordinates: Vec<Vec<Vec<f64>>>,
    },
    MultiPolygon {
        coordinates: Vec<Vec<Vec<Vec<f64>>>>,
    },
    #[serde(other)]
    Other,
}

pub fn read(content: impl BufRead, file: &Location) -> Result<Extract> {
    let remedy = "give the JSON of an Overpass query, or a GeoJSON FeatureCollection";
    let parsed: File = serde_json::from_reader(content).map_err(|error| {
        Error::new(format!("this JSON cannot be read: {error}")).with_remedy(remedy).at(&file.line(error.line().max(1)))
    })?;
    match parsed {
        File { remark: Some(remark), .. } if remark.contains("error") => {
            Err(Error::new(format!("the query did not finish: {remark}"))
                .with_remedy("run it again, with a longer timeout"))
        }
        File { elements: Some(elements), .. } => overpass(elements),
        File { features: Some(features), .. } => geo_json(features),
        _ => Err(Error::new("this JSON has neither `elements` nor `features`").with_remedy(remedy)),
    }
}

fn overpass(elements: Vec<Element>) -> Result<Extract> {
    let mut all = Elements::default();
    for element in elements {
        let own = element.geometry.iter().chain(element.members.iter().flat_map(|member| &member.geometry));
        let points = own.map(|point| point.as_ref().map(|it| Coordinates::new(it.lat, it.lon)).transpose());
        let (points, tags) = (points.collect::<Result<_>>()?, as_text(element.tags));
        let ways = element.members.iter().filter(|member| member.r#type == "way").filter_map(|member| member.id);
        match (element.r#type.as_str(), element.lat.zip(element.lon)) {
            ("node", Some((lat, lon))) => all.add_node(element.id, Coordinates::new(lat, lon)?, tags),
            ("way", _) => all.add_way(element.id, &element.nodes, points, tags),
            ("relation", _) => all.add_relation(ways.collect(), points, tags),
            _ => {}
        }
    }
    Ok(all.into_extract("Overpass JSON"))
}

fn geo_json(features: Vec<GeoFeature>) -> Result<Extract> {
    let mut extract = Extract { format: "GeoJSON", features: Vec::new() };
    for GeoFeature { properties, geometry } in features {
        let mut properties = properties.unwrap_or_default();
        // Some converters keep the tags in a table of their own.
        if let Some(Value::Object(tags)) = properties.remove("tags") {
            properties.extend(tags);
        }
        let mut tags = as_text(properties);
        let of_gdal = tags.remove("other_tags").unwrap_or_default();
        let pairs = of_gdal.trim_matches('"').split("\",\"").filter_map(|pair| pair.split_once("\"=>\""));
        tags.extend(pairs.map(|(key, value)| (key.to_owned(), value.replace("\\\"", "\""))));
        let (lines, is_area) = match geometry.filter(|_| tags.contains_key("aeroway")) {
            Some(Geometry::Point { coordinates }) => (vec![vec![coordinates]], false),
            Some(Geometry::LineString { coordinates }) => (vec![coordinates], false),
            Some(Geometry::MultiLineString { coordinates }) => (coordinates, false),
            Some(Geometry::Polygon { coordinates }) => (coordinates, true),
            Some(Geometry::MultiPolygon { coordinates }) => (coordinates.concat(), true),
            Some(Geometry::Other) | None => continue,
        };
        for line in lines {
            let points = line.iter().map(|position| coordinates(position).map(Some)).collect::<Result<_>>()?;
            extract.features.push(Feature { tags: tags.clone(), points, is_area });
        }
    }
    Ok(extract)
}

fn coordinates(position: &[f64]) -> Result<Coordinates> {
    let remedy = "GeoJSON has `[longitude, latitude]` in degrees: export it in WGS 84";
    match position {
        [longitude, latitude, ..] => Coordinates::new(*latitude, *longitude).map_err(|error| error.with_remedy(remedy)),
        _ => Err(Error::new(format!("the position {position:?} is too short")).with_remedy(remedy)),
    }
}

fn as_text(tags: HashMap<String, Value>) -> Tags {
    let text = |value: Value| match value {
        Value::Null => None,
        Value::String(text) => Some(text),
        Value::Bool(is_so) => Some(if is_so { "yes" } else { "no" }.to_owned()),
        other => Some(other.to_string()),
    };
    tags.into_iter().filter_map(|(key, value)| Some((key, text(value)?))).collect()
}
