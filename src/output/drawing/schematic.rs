//! A layout as boxes and arrows.

use std::fmt::Write;

use holdshort_framework::{Layout, Role};
use serde_json::{Value, json};

use super::geometry::{self, Geometry, RUNWAY_HEIGHT, SLOT};
use super::style::{colours, escaped};

pub fn svg(layout: &Layout) -> String {
    let Geometry { frames, edges, width, height } = Geometry::of(layout);
    let height = height + if layout.is_open() { 20.0 } else { 0.0 };
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" role="img" font-family="sans-serif" font-size="12" text-anchor="middle">
<title>Layout {name}</title>
<rect width="100%" height="100%" fill="#fff"/>
"##,
        name = escaped(layout.name()),
    );
    draw_runways(&mut svg, layout, width);
    for (entrance, frame) in
        layout.graph().node_indices().zip(&frames).filter(|(it, _)| layout.graph()[*it].role() == Role::Entrance)
    {
        let (x, bottom) = (frame.x, geometry::runway_top(layout, layout.runway_of(entrance)) + RUNWAY_HEIGHT);
        if bottom < frame.top {
            _ = writeln!(
                svg,
                r##"<path d="M{x:.0} {:.0}V{:.0}" stroke="#d9a514" stroke-width="4"/><path d="M{x:.0} {bottom:.0}l7 12h-14z" fill="#d9a514"/>"##,
                frame.top,
                bottom + 10.0
            );
        }
    }
    for points in &edges {
        let mut path = format!("M{:.0} {:.0}", points[0].0, points[0].1);
        for (index, pair) in points.windows(2).enumerate() {
            let ((from_x, from_y), (x, y)) = (pair[0], pair[1]);
            let y = if index + 2 == points.len() { y + 8.0 } else { y };
            _ = write!(path, "C{from_x:.0} {middle:.0} {x:.0} {middle:.0} {x:.0} {y:.0}", middle = from_y.midpoint(y));
        }
        let (x, y) = points[points.len() - 1];
        _ = writeln!(
            svg,
            r##"<path d="{path}" fill="none" stroke="#555" stroke-width="1.6"/><path d="M{x:.0} {y:.0}l5 9h-10z" fill="#555"/>"##
        );
    }
    for (spot, frame) in layout.graph().node_weights().zip(&frames) {
        let ((fill, stroke), slots) = (colours(spot.role()), geometry::slots(spot));
        let (x, left, top) = (frame.x, frame.x - frame.width / 2.0, frame.top);
        let size = format!(r#"width="{:.0}" height="{:.0}""#, frame.width, frame.height);
        _ = writeln!(svg, r#"<rect x="{left:.0}" y="{top:.0}" {size} rx="6" fill="{fill}" stroke="{stroke}"/>"#);
        for (_, y) in (0..slots).map(|slot| frame.slot(slot)) {
            let (x, y, dashes) = (x - 32.0, y - 10.0, if spot.role() == Role::Queue { "2 3" } else { "none" });
            _ = writeln!(
                svg,
                r##"<rect x="{x:.0}" y="{y:.0}" width="64" height="20" rx="10" fill="#fff" stroke="{stroke}" stroke-dasharray="{dashes}"/>"##
            );
        }
        let lines = geometry::caption(spot);
        for (index, line) in lines.iter().enumerate() {
            let is_exclusion = index + 1 == lines.len() && spot.excludes().next().is_some();
            let (weight, colour) =
                (if index == 0 { "bold" } else { "normal" }, if is_exclusion { "#b3261e" } else { "#222" });
            let y = top + 19.0 + SLOT * f64::from(slots) + 16.0 * index as f64;
            _ = writeln!(
                svg,
                r#"<text x="{x:.0}" y="{y:.0}" font-weight="{weight}" fill="{colour}">{}</text>"#,
                escaped(line)
            );
        }
    }
    if layout.is_open() {
        _ = writeln!(
            svg,
            r##"<text x="{:.0}" y="{:.0}" fill="#222">Open: any take-off order is possible.</text>"##,
            width / 2.0,
            height - 16.0
        );
    }
    svg + "</svg>\n"
}

fn draw_runways(svg: &mut String, layout: &Layout, width: f64) {
    let mut captions: Vec<(&str, String)> = Vec::new();
    for spot in layout.spots(Role::Runway).map(|runway| &layout.graph()[runway]) {
        captions.push((spot.name(), geometry::caption(spot).join(", ")));
    }
    captions.extend((!layout.has_runways()).then(|| ("", "runway".to_owned())));
    for (name, caption) in captions {
        let (top, half) = (geometry::runway_top(layout, name), (3.5 * caption.chars().count() as f64 + 11.0).max(32.0));
        _ = writeln!(
            svg,
            r##"<rect x="12" y="{top:.0}" width="{:.0}" height="40" fill="#3c4048"/>
<path d="M24 {:.0}H{:.0}" stroke="#fff" stroke-width="2" stroke-dasharray="16 12"/>
<text x="{:.0}" y="{:.0}" fill="#fff">{} →</text>"##,
            width - 24.0,
            top + 20.0,
            (width - 36.0 - 2.0 * half).max(24.0),
            width - 22.0 - half,
            top + 24.0,
            escaped(&caption)
        );
    }
}

/// For the player: each spot's points from tail to head, of which each is a slot, and the links between the spots.
pub fn tracks(layout: &Layout) -> Value {
    let (graph, Geometry { frames, edges, .. }) = (layout.graph(), Geometry::of(layout));
    let links = graph.raw_edges().iter().zip(edges);
    let links = links.map(|(edge, points)| json!([graph[edge.source()].name(), graph[edge.target()].name(), points]));
    let spots = layout.graph().node_indices().map(|index| {
        let (spot, on_runway) = (&layout.graph()[index], geometry::runway_top(layout, layout.runway_of(index)) + 20.0);
        let points: Vec<(f64, f64)> = match (spot.role(), frames.get(index.index())) {
            (_, None) => vec![(150.0, on_runway)],
            (Role::Entrance, Some(frame)) => vec![(frame.x, on_runway)],
            (_, Some(frame)) => (0..geometry::slots(spot)).rev().map(|slot| frame.slot(slot)).collect(),
        };
        json!([spot.name(), { "slots": (0..points.len()).rev().collect::<Value>(), "points": points }])
    });
    json!({ "spots": spots.collect::<Value>(), "links": links.collect::<Value>(), "isMap": false })
}
