//! Drawings of a layout: to scale where it has coordinates, and else as a schematic.

#[cfg(feature = "playground")]
mod anchors;
mod dot;
mod geometry;
mod map;
mod schematic;
mod style;

use holdshort_framework::Layout;
use serde_json::Value;

#[cfg(feature = "playground")]
pub use anchors::anchors;
pub use dot::dot;
pub use map::without_line;
pub use schematic::svg as schematic;
pub use style::escaped;

/// A layout as SVG, as `holdshort layout show` draws it.
pub fn svg(layout: &Layout) -> String {
    map::Chart::of(layout).map_or_else(|| schematic(layout), |chart| chart.svg())
}

/// The SVG, and the tracks on it that the player moves aircraft along.
pub fn with_tracks(layout: &Layout) -> (String, Value) {
    match map::Chart::of(layout) {
        Some(chart) => (chart.svg(), chart.tracks()),
        None => (schematic(layout), schematic::tracks(layout)),
    }
}
