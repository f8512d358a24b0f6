//! The plots of a report: the gain against each swept number, and against time.

use std::ops::Range;

use holdshort_framework::{Error, Result};
use indexmap::IndexSet;
use plotters::prelude::*;
use serde::Serialize;

use super::results::{Results, group, mean};
use crate::experiment::{Record, RunStatus, file_name};
use crate::terminal::printable;

/// The Okabe–Ito colours, which most colour-blind readers can tell apart.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(130, 130, 130),
];
const MOST_IN_LEGEND: usize = 16;

#[derive(Serialize)]
pub struct Plot {
    pub file: String,
    caption: String,
    pub svg: String,
}

struct Chart {
    title: String,
    x_label: String,
    /// The x values are powers of ten, and the points are not joined.
    is_time: bool,
    series: Vec<(String, Vec<(f64, f64)>)>,
    /// The runs with a gain, and all the runs behind it.
    runs: (usize, usize),
}

pub fn all(results: &Results) -> Result<Vec<Plot>> {
    let solved: Vec<&Record> = results.records.iter().filter(|run| run.status != RunStatus::Reference).collect();
    let by_setting = group(solved.iter().copied(), |run| results.setting(&run.labels));
    let swept: IndexSet<&String> = solved.iter().flat_map(|run| run.labels.sweep.keys()).collect();
    let mut charts = Vec::new();
    for (index, &key) in swept.iter().enumerate() {
        if key.starts_with("solver.") {
            // Lines by the setting that was swept before this one, or else after it.
            let of_solver = |other: &&&String| other.starts_with("solver.");
            let lines = swept.iter().take(index).rfind(of_solver).or(swept.iter().skip(index + 1).find(of_solver));
            let line =
                |run: &Record| lines.and_then(|&it| Some(format!("{} {}", axis_name(it), run.labels.sweep.get(it)?)));
            let on = |(setting, runs): (&String, &Vec<&Record>)| {
                against(results, runs, key, format!("Layout {setting}"), |run| line(run).unwrap_or("mean".into()))
            };
            charts.extend(by_setting.iter().map(on));
        } else {
            let line =
                |run: &Record| if key.starts_with("traffic.") { results.setting(&run.labels) } else { "mean".into() };
            let by_solver = group(solved.iter().copied(), |run| &run.labels.solver).into_iter().take(MOST_IN_LEGEND);
            charts
                .extend(by_solver.map(|(solver, runs)| against(results, &runs, key, format!("Solver {solver}"), line)));
        }
    }
    charts.extend(by_setting.iter().map(|(setting, runs)| against_time(results, runs, setting)));
    charts.retain(|chart| chart.series.iter().any(|(_, points)| !points.is_empty()));
    let plots = charts.iter().zip(1..).map(|(chart, number): (_, usize)| {
        let y_label = format!("PI in {}, %", results.objectives[0]);
        let mut svg = String::new();
        draw(chart, &y_label, &mut svg).map_err(|error| Error::new(format!("cannot draw a plot: {error}")))?;
        let caption = format!(
            "{}: mean PI against {}, over {} of {} runs.",
            chart.title, chart.x_label, chart.runs.0, chart.runs.1
        );
        Ok(Plot {
            file: format!("{number}-{}", file_name(&format!("{} {}", chart.title, chart.x_label))),
            caption,
            svg,
        })
    });
    plots.collect()
}

fn axis_name(key: &str) -> &str {
    match key {
        "solver.pruning.filter.width" => "filter width α",
        "solver.pruning.beam.width" => "beam width β",
        _ => key.split_once('.').map_or(key, |(_, own)| own),
    }
}

fn coverage(results: &Results, runs: &[&Record]) -> (usize, usize) {
    (runs.iter().filter_map(|run| results.pi(run)).count(), runs.len())
}

fn against(results: &Results, runs: &[&Record], key: &str, title: String, line: impl Fn(&Record) -> String) -> Chart {
    let x_of = |run: &Record| run.labels.sweep.get(key)?.parse::<f64>().ok().filter(|x| x.abs() < 1e15);
    let runs: Vec<&Record> = runs.iter().copied().filter(|run| x_of(run).is_some()).collect();
    let series = group(runs.iter().copied(), line).into_iter().map(|(name, runs)| {
        let at_each = group(runs, |run| &run.labels.sweep[key]).into_values();
        let mut points: Vec<(f64, f64)> =
            at_each.filter_map(|runs| Some((x_of(runs[0])?, mean(&runs, |run| results.pi(run))?))).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        (name, points)
    });
    Chart {
        title,
        x_label: axis_name(key).into(),
        is_time: false,
        series: series.collect(),
        runs: coverage(results, &runs),
    }
}

fn against_time(results: &Results, runs: &[&Record], setting: &str) -> Chart {
    let point = |runs: &[&Record]| {
        Some((mean(runs, |run| Some(run.seconds))?.max(1e-6).log10(), mean(runs, |run| results.pi(run))?))
    };
    // Too many solvers for a legend are coloured by their first swept setting.
    let is_crowded = group(runs.iter().copied(), |run| &run.labels.solver).len() > COLOURS.len();
    let name = |run: &Record| match run.labels.sweep.iter().find(|(key, _)| is_crowded && key.starts_with("solver.")) {
        Some((key, value)) => format!("{} {value}", axis_name(key)),
        None => run.labels.solver.clone(),
    };
    let series = group(runs.iter().copied(), name).into_iter().map(|(name, runs)| {
        (name, group(runs, |run| &run.labels.solver).values().filter_map(|runs| point(runs)).collect())
    });
    Chart {
        title: format!("Layout {setting}"),
        x_label: "seconds".into(),
        is_time: true,
        series: series.collect(),
        runs: coverage(results, runs),
    }
}

fn span(values: impl Iterator<Item = f64> + Clone, least_margin: f64) -> Range<f64> {
    let (low, high) = (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
    let margin = ((high - low) * 0.06).max(least_margin).max(high.abs() * 1e-6);
    low - margin..high + margin
}

fn draw(chart: &Chart, y_label: &str, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
    const WIDTH: u32 = 500;
    const HEIGHT: u32 = 330;
    let named = chart.series.len().min(MOST_IN_LEGEND);
    let root = SVGBackend::with_string(svg, (WIDTH, HEIGHT + 10 + 20 * named.div_ceil(2) as u32)).into_drawing_area();
    root.fill(&WHITE)?;
    let (top, legend) = root.split_vertically(HEIGHT);
    let points = chart.series.iter().flat_map(|(_, points)| points);
    let (mut xs, ys) = (span(points.clone().map(|it| it.0), 0.05), span(points.map(|it| it.1), 0.2));
    if chart.is_time {
        xs = xs.start.floor() - 0.01..xs.end.ceil() + 0.01;
    }
    let x_labels = if chart.is_time { (xs.end - xs.start) as usize + 1 } else { 7 };
    let mut frame = ChartBuilder::on(&top);
    frame
        .caption(printable(&chart.title), ("sans-serif", 20))
        .margin(12)
        .margin_right(24)
        .x_label_area_size(44)
        .y_label_area_size(58);
    let mut frame = frame.build_cartesian_2d(xs, ys)?;
    let tick = |value: &f64| ((value * 1e6).round() / 1e6 + 0.0).to_string();
    let x_tick = |value: &f64| if chart.is_time { tick(&10f64.powf(*value)) } else { tick(value) };
    let mut mesh = frame.configure_mesh();
    mesh.max_light_lines(0)
        .bold_line_style(RGBColor(228, 228, 228))
        .label_style(("sans-serif", 16))
        .x_labels(x_labels)
        .y_labels(7);
    mesh.x_desc(printable(&chart.x_label))
        .y_desc(printable(y_label))
        .x_label_formatter(&x_tick)
        .y_label_formatter(&tick)
        .draw()?;
    for (index, (name, points)) in chart.series.iter().enumerate() {
        let colour = COLOURS[index % COLOURS.len()];
        if !chart.is_time {
            frame.draw_series(LineSeries::new(points.iter().copied(), colour.stroke_width(2)))?;
        }
        // Rings of different sizes stay visible where series coincide.
        frame.draw_series(
            points.iter().map(|&point| Circle::new(point, 3 + index as u32 % 4, colour.stroke_width(2))),
        )?;
        if index < named {
            let at = (40 + index as i32 % 2 * 230, 10 + index as i32 / 2 * 20);
            legend.draw(&Circle::new(at, 5, colour.filled()))?;
            legend.draw(&Text::new(
                printable(name).chars().take(30).collect::<String>(),
                (at.0 + 12, at.1 - 6),
                ("sans-serif", 16),
            ))?;
        }
    }
    Ok(root.present()?)
}
