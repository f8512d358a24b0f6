//! The figures of a report: each has panels with the same axes, and one legend.

mod along;
mod chart;
mod scale;
mod solvers;
mod svg;
mod trade_off;

pub use chart::{Chart, Joint, Panel, Point, Ruler};
use serde::Serialize;

use super::runs::Runs;
use crate::output::file_name;

#[derive(Serialize)]
pub struct Figure {
    pub file: String,
    number: usize,
    title: String,
    caption: String,
    /// Each an SVG of its own, so that the page can wrap them.
    panels: Vec<String>,
    legend: Vec<String>,
    #[serde(skip)]
    pub whole: String,
}

pub fn all(runs: &Runs) -> Vec<Figure> {
    numbered(
        [
            super::holding::chart(runs).into_iter().collect(),
            trade_off::charts(runs),
            along::charts(runs),
            solvers::charts(runs),
        ]
        .into_iter()
        .flatten(),
        1,
    )
}

/// Those that show any difference, counted from `first`.
pub fn numbered(charts: impl IntoIterator<Item = Chart>, first: usize) -> Vec<Figure> {
    let shown = charts.into_iter().filter_map(Chart::without_flat_panels);
    shown.zip(first..).map(|(chart, number)| Figure::of(&chart, number)).collect()
}

/// Each point has its two values, and whether it is proven.
pub fn front(headings: [String; 2], points: &[([f64; 2], bool)], fcfs: [f64; 2]) -> Figure {
    Figure::of(&trade_off::front(headings, points, fcfs), 1)
}

impl Figure {
    fn of(chart: &Chart, number: usize) -> Self {
        let drawing = svg::Drawing::of(chart);
        Self {
            file: format!("{number}-{}", file_name(&chart.title.to_lowercase())),
            number,
            panels: drawing.panels(),
            legend: drawing.legend(),
            whole: drawing.whole(),
            title: chart.title.clone(),
            caption: chart.caption.clone(),
        }
    }
}
