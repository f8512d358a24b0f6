//! A layout for Graphviz.

use holdshort_framework::{Layout, Role};
use petgraph::dot::{Config, Dot};

use super::geometry;
use super::style::colours;
use crate::terminal::printable;

const RUNWAY_STYLE: &str = r##"style=filled fillcolor="#3c4048" fontcolor=white width=4"##;

pub fn dot(layout: &Layout) -> String {
    let quoted = |text: &str| printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let graph = layout.graph().map(|_, spot| spot.name(), |_, ()| "");
    let attributes = |_, (index, _)| {
        let spot = &layout.graph()[index];
        let label: Vec<String> = geometry::caption(spot).iter().map(|line| quoted(line)).collect();
        match spot.role() {
            Role::Runway => format!(r#"label="{}" {RUNWAY_STYLE}"#, label.join("\\n")),
            role => format!(r#"label="{}" fillcolor="{}""#, label.join("\\n"), colours(role).0),
        }
    };
    let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
    let no_attributes = |_, _| String::new();
    let body = Dot::with_attr_getters(&graph, &config, &no_attributes, &attributes);
    let edge = |entrance| {
        let named = layout.spots(Role::Runway).find(|&runway| layout.runway_of(runway) == layout.runway_of(entrance));
        format!(
            "    {} -> {}\n",
            petgraph::graph::NodeIndex::index(entrance),
            named.map_or("runway".into(), |it| it.index().to_string())
        )
    };
    let onto_runway: String = layout.spots(Role::Entrance).map(edge).collect();
    let unnamed = if layout.has_runways() { String::new() } else { format!("    runway [{RUNWAY_STYLE}]\n") };
    format!(
        "digraph \"{}\" {{\n    rankdir=BT\n    node [shape=box style=\"rounded,filled\"]\n{unnamed}{body}{onto_runway}}}\n",
        quoted(layout.name())
    )
}
