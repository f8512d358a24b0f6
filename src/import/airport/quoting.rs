//! Names and points as a layout file writes them.

use kurbo::Point;

use crate::geo::{self, Plane};
use crate::output::toml_text;
use crate::terminal::printable;

/// A line may be so many metres off.
const TOLERANCE: f64 = 2.0;

/// Without control codes, a JSON string is a TOML string.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(printable(text)).to_string()
}

pub fn key(name: &str) -> String {
    toml_text::key(&printable(name))
}

/// In order.
pub fn list<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let mut names: Vec<String> = names.into_iter().map(|name| quoted(name)).collect();
    names.sort();
    format!("[{}]", names.join(", "))
}

pub fn line(plane: &Plane, points: &[Point]) -> String {
    let points: Vec<String> = geo::line::simplified(points, TOLERANCE).into_iter().map(|it| point(plane, it)).collect();
    format!("[{}]", points.join(", "))
}

pub fn point(plane: &Plane, point: Point) -> String {
    let (latitude, longitude) = plane.degrees(point);
    format!("[{latitude:.5}, {longitude:.5}]")
}
