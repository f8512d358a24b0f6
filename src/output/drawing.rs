//! A layout as SVG and as DOT.

use std::fmt::Write;

use holdshort_framework::{Layout, Role};
use minijinja::HtmlEscape;
use petgraph::dot::{Config, Dot};
use serde_json::{Value, json};

use super::geometry::{self, Geometry, RUNWAY_BOTTOM, SLOT};
use crate::terminal::printable;

fn escaped(text: &str) -> String {
    HtmlEscape(&printable(text)).to_string()
}

fn colours(role: Role) -> (&'static str, &'static str) {
    match role {
        Role::Queue => ("#f1f1ee", "#77776f"),
        Role::Position => ("#e6f0f8", "#2d6a9a"),
        _ => ("#fdf3d0", "#a07d10"),
    }
}

pub fn svg(layout: &Layout) -> String {
    let Geometry { frames, edges, width, height } = Geometry::of(layout);
    let height = height + if layout.is_open() { 20.0 } else { 0.0 };
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" role="img" font-family="sans-serif" font-size="12" text-anchor="middle">
<title>Layout {name}</title>
<rect width="100%" height="100%" fill="#fff"/>
<rect x="12" y="16" width="{runway:.0}" height="40" fill="#3c4048"/>
<path d="M24 36H{line:.0}" stroke="#fff" stroke-width="2" stroke-dasharray="16 12"/>
<text x="{label:.0}" y="40" fill="#fff">runway →</text>
"##,
        name = escaped(layout.name()),
        runway = width - 24.0,
        line = width - 100.0,
        label = width - 54.0,
    );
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
        let (x, left, top) = (frame.x, frame.x - frame.width / 2.0, frame.top.max(RUNWAY_BOTTOM));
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

/// Where aircraft stand in the SVG: for each spot its name, its capacity and its slots, head first.
pub fn slot_points(layout: &Layout) -> Value {
    let spots = layout.graph().node_weights().zip(Geometry::of(layout).frames).map(|(spot, frame)| {
        let points: Vec<(f64, f64)> = match spot.role() {
            Role::Entrance => vec![(frame.x, RUNWAY_BOTTOM - 20.0)],
            _ => (0..geometry::slots(spot)).map(|slot| frame.slot(slot)).collect(),
        };
        json!([spot.name(), points])
    });
    spots.collect()
}

pub fn dot(layout: &Layout) -> String {
    let quoted = |text: &str| printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let graph = layout.graph().map(|_, spot| spot.name(), |_, ()| "");
    let attributes = |_, (index, _)| {
        let spot = &layout.graph()[index];
        let label: Vec<String> = geometry::caption(spot).iter().map(|line| quoted(line)).collect();
        format!(r#"label="{}" fillcolor="{}""#, label.join("\\n"), colours(spot.role()).0)
    };
    let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
    let no_attributes = |_, _| String::new();
    let body = Dot::with_attr_getters(&graph, &config, &no_attributes, &attributes);
    let onto_runway: String =
        layout.spots(Role::Entrance).map(|entrance| format!("    {} -> runway\n", entrance.index())).collect();
    format!(
        "digraph \"{}\" {{\n    rankdir=BT\n    node [shape=box style=\"rounded,filled\"]\n    runway [style=filled fillcolor=\"#3c4048\" fontcolor=white width=4]\n{body}{onto_runway}}}\n",
        quoted(layout.name())
    )
}
