//! Where a layout's places lie in its drawing, for an editor to put its handles on.

use holdshort_framework::{Layout, Role};

use super::geometry::Geometry;
use super::map::Chart;

/// In pixels.
pub struct Anchors {
    pub size: [f64; 2],
    pub points: Vec<(String, [f64; 2])>,
    /// Pixels for each metre, if it is drawn on a map.
    pub scale: Option<f64>,
}

/// The middle of each queue, position and entrance.
pub fn anchors(layout: &Layout) -> Anchors {
    let named = |middles: Vec<[f64; 2]>| {
        let places = layout.graph().node_weights().zip(middles).filter(|(spot, _)| spot.role() != Role::Runway);
        places.map(|(spot, middle)| (spot.name().to_owned(), middle)).collect()
    };
    if let Some(chart) = Chart::of(layout) {
        let size = [chart.size.width, chart.size.height];
        return Anchors {
            size,
            points: named(chart.middles().map(|it| [it.x, it.y]).collect()),
            scale: Some(chart.scale),
        };
    }
    let Geometry { frames, width, height, .. } = Geometry::of(layout);
    let middles = frames.iter().map(|frame| [frame.x, frame.top + frame.height / 2.0]);
    Anchors { size: [width, height], points: named(middles.collect()), scale: None }
}
