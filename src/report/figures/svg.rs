//! Draws a chart: each panel alone for the page, and all together for a paper.

use indexmap::IndexSet;

use super::chart::{Chart, Joint, MOST_SERIES, Panel, Point, Ruler};
use super::scale::Scale;
use crate::output::drawing::escaped;

/// The Okabe–Ito colours, which most colour-blind readers can tell apart.
const COLOURS: [&str; MOST_SERIES] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000", "#828282"];
/// A circle, a square, a triangle, a diamond, a triangle on its tip, a plus, a cross and a triangle on its side.
const SHAPES: [&str; MOST_SERIES] = [
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "m-3.1-3.1h6.2v6.2h-6.2z",
    "m0-4.4l4.2 7.4h-8.4z",
    "m0-4.5l4.2 4.5-4.2 4.5-4.2-4.5z",
    "m0 4.4l4.2-7.4h-8.4z",
    "m-1.3-4.2h2.6v2.9h2.9v2.6h-2.9v2.9h-2.6v-2.9h-2.9v-2.6h2.9z",
    "m0-1.8l2.1-2.1 1.8 1.8-2.1 2.1 2.1 2.1-1.8 1.8-2.1-2.1-2.1 2.1-1.8-1.8 2.1-2.1-2.1-2.1 1.8-1.8z",
    "m4.4 0l-7.4 4.2v-8.4z",
];
const OPTIMUM: &str = r##"fill="none" stroke="#444" stroke-dasharray="5 3""##;

/// About the width of a letter, and the height of a line.
const LETTER: f64 = 6.9;
const LINE: f64 = 15.0;
/// Of one panel among several, and of one alone.
const WIDTH: f64 = 344.0;
const WIDE: f64 = 440.0;
const LONGEST_LABEL: usize = 30;
/// Between the series of one row of levels.
const ROW_STEP: f64 = 9.0;

pub struct Drawing<'a> {
    chart: &'a Chart,
    series: IndexSet<&'a str>,
    x: Scale,
    y: Scale,
    size: (f64, f64),
    /// The sides of the area in which the data lie.
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl<'a> Drawing<'a> {
    pub fn of(chart: &'a Chart) -> Self {
        let series = chart.series();
        let is_wide = chart.panels.len() == 1;
        let (left, height) = match &chart.y {
            Ruler::Levels(names) => {
                let longest =
                    names.iter().map(|name| shortened(name, LONGEST_LABEL).chars().count()).max().unwrap_or(0);
                (12.0 + LETTER * longest as f64, names.len() as f64 * (14.0 + ROW_STEP * series.len() as f64))
            }
            _ => (60.0, if is_wide { 250.0 } else { 200.0 }),
        };
        let width = if is_wide { WIDE } else { WIDTH }.max(left + 215.0);
        let title_lines = chart.panels.keys().map(|title| wrapped(title, width).len()).max().unwrap_or(0);
        let (top, right) = (10.0 + LINE * title_lines as f64, width - 14.0);
        let optima = || chart.panels.values().filter_map(|panel| panel.optimum);
        let xs = chart.points().flat_map(|point| shown_ends(point)[0]).chain(optima().filter(|_| chart.is_sideways()));
        let ys = chart.points().flat_map(|point| shown_ends(point)[1]).chain(optima());
        let (x, y) = (Scale::new(&chart.x, xs, (left, right)), Scale::new(&chart.y, ys, (top + height, top)));
        Self { chart, series, x, y, size: (width, top + height + 44.0), left, right, top, bottom: top + height }
    }

    pub fn panels(&self) -> Vec<String> {
        self.chart.panels.iter().map(|(title, panel)| self.framed(self.size, &self.panel(title, panel))).collect()
    }

    pub fn legend(&self) -> Vec<String> {
        self.entries().into_iter().map(|(width, entry)| self.framed((width, LINE + 4.0), &entry)).collect()
    }

    pub fn whole(&self) -> String {
        let (count, (width, height)) = (self.chart.panels.len(), self.size);
        let columns = if count == 4 { 2 } else { count.min(3) };
        let placed = |x: f64, y: f64, content: &str| format!("<g transform=\"translate({x} {y})\">\n{content}</g>\n");
        let mut content = String::new();
        for (index, (title, panel)) in self.chart.panels.iter().enumerate() {
            content +=
                &placed((index % columns) as f64 * width, (index / columns) as f64 * height, &self.panel(title, panel));
        }
        let (full_width, mut x, mut y) = (columns as f64 * width, 12.0, count.div_ceil(columns) as f64 * height);
        for (width, entry) in self.entries() {
            (x, y) = if x > 12.0 && x + width > full_width { (12.0, y + LINE + 4.0) } else { (x, y) };
            content += &placed(x, y, &entry);
            x += width;
        }
        self.framed((full_width, y + LINE + 8.0), &content)
    }

    fn framed(&self, (width, height): (f64, f64), content: &str) -> String {
        let (width, height, title) = (width.ceil(), height.ceil(), escaped(&self.chart.title));
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{title}" font-family="sans-serif" font-size="12" fill="#1d232a">
<rect width="100%" height="100%" fill="#fff"/>
{content}</svg>
"##
        )
    }

    /// Those of the legend, each with its width.
    fn entries(&self) -> Vec<(f64, String)> {
        let entry = |symbol: String, name: &str| {
            let name = shortened(name, 64);
            (40.0 + LETTER * name.chars().count() as f64, symbol + &text((28.0, 13.0), "", &name))
        };
        let named = self.series.iter().enumerate().filter(|(_, name)| !name.is_empty());
        let line = |style| if self.chart.joint == Joint::None { String::new() } else { stroke("M2 9h20", style, 1.5) };
        let mut entries: Vec<_> =
            named.map(|(style, name)| entry(line(style) + &mark((12.0, 9.0), style), name)).collect();
        let has_optimum = self.chart.panels.values().any(|panel| panel.optimum.is_some());
        entries.extend(has_optimum.then(|| entry(format!("<path d=\"M2 9h21\" {OPTIMUM}/>"), "proven optimum")));
        entries
    }

    fn panel(&self, title: &str, panel: &Panel) -> String {
        let Self { left, right, top, bottom, .. } = *self;
        let mut svg = self.rulers();
        for (index, line) in wrapped(title, self.size.0).iter().enumerate() {
            svg += &text(
                (self.size.0 / 2.0, LINE * (index + 1) as f64),
                r#"text-anchor="middle" font-weight="bold""#,
                line,
            );
        }
        if let Some(optimum) = panel.optimum {
            let path = match self.chart.is_sideways() {
                true => format!("M{} {top}V{bottom}", self.x.pixel(optimum)),
                false => format!("M{left} {}H{right}", self.y.pixel(optimum)),
            };
            svg += &format!("<path d=\"{path}\" {OPTIMUM}/>\n");
        }
        let mut noted = Vec::new();
        for (index, (name, points)) in panel.series.iter().enumerate() {
            let (style, from_middle) = (
                self.series.get_index_of(name.as_str()).unwrap_or(0),
                index as f64 - (panel.series.len() - 1) as f64 / 2.0,
            );
            // Series stand a little apart, so that equal figures do not hide each other.
            let (dx, dy) = match self.chart.joint {
                Joint::None => (0.0, ROW_STEP * from_middle),
                Joint::Straight if points.iter().all(|point| point.x.margin.is_none()) => (5.0 * from_middle, 0.0),
                _ => (0.0, 0.0),
            };
            svg += &format!(
                "<g transform=\"translate({dx} {dy})\">\n{}</g>\n",
                self.one_series(points, style, &mut noted)
            );
        }
        svg
    }

    /// `noted` has the spots that have a note already.
    fn one_series(&self, points: &[Point], style: usize, noted: &mut Vec<(f64, f64)>) -> String {
        let spot = |point: &Point| (self.x.pixel(point.x.mean), self.y.pixel(point.y.mean));
        let steps = points.iter().map(spot).enumerate().map(|(index, (x, y))| match (index, self.chart.joint) {
            (0, _) | (_, Joint::None) => format!("M{x} {y}"),
            (_, Joint::Straight) => format!("L{x} {y}"),
            (_, Joint::Steps) => format!("H{x}V{y}"),
        });
        let mut svg = stroke(&steps.collect::<String>(), style, 1.5);
        for point in points.iter().filter(|point| point.is_marked) {
            let (x, y) = spot(point);
            let ([x_low, x_high], [y_low, y_high]) =
                (point.x.ends().map(|it| self.x.pixel(it)), point.y.ends().map(|it| self.y.pixel(it)));
            if x_low != x_high {
                svg += &stroke(&format!("M{x_low} {y}m0-2.5v5m0-2.5H{x_high}m0-2.5v5"), style, 0.8);
            }
            if y_low != y_high {
                svg += &stroke(&format!("M{x} {y_low}m-2.5 0h5m-2.5 0V{y_high}m-2.5 0h5"), style, 0.8);
            }
            svg += &mark((x, y), style);
            let has_room =
                noted.iter().all(|(other_x, other_y)| (other_x - x).abs() > 22.0 || (other_y - y).abs() > 11.0);
            if !point.note.is_empty() && has_room {
                svg += &text((x + 5.0, y - 6.0), r#"font-size="11""#, &shortened(&point.note, 12));
                noted.push((x, y));
            }
        }
        svg
    }

    fn rulers(&self) -> String {
        let Self { left, right, top, bottom, .. } = *self;
        let (mut grid, mut svg) = (String::new(), String::new());
        for (value, label) in &self.x.ticks {
            grid += &format!("M{} {top}V{bottom}", self.x.pixel(*value));
            svg += &text((self.x.pixel(*value), bottom + LINE), r#"text-anchor="middle""#, label);
        }
        for (value, label) in &self.y.ticks {
            let line = if self.chart.is_sideways() { value - 0.5 } else { *value };
            grid += &format!("M{left} {}H{right}", self.y.pixel(line));
            svg += &text(
                (left - 6.0, self.y.pixel(*value) + 4.0),
                r#"text-anchor="end""#,
                &shortened(label, LONGEST_LABEL),
            );
        }
        if let Ruler::Linear(label) | Ruler::Logarithmic(label) = &self.chart.x {
            let label = shortened(label, 52);
            let middle = ((left + right) / 2.0).min(self.size.0 - LETTER * label.chars().count() as f64 / 2.0);
            svg += &text((middle, bottom + 2.0 * LINE + 3.0), r#"text-anchor="middle""#, &label);
        }
        if let Ruler::Linear(label) | Ruler::Logarithmic(label) = &self.chart.y {
            let style = r#"text-anchor="middle" transform="rotate(-90)""#;
            svg += &text((-(top + bottom) / 2.0 - 14.0, 13.0), style, &shortened(label, 38));
        }
        format!(
            "<path d=\"{grid}\" stroke=\"#e4e8ec\"/><path d=\"M{left} {top}V{bottom}H{right}\" fill=\"none\" stroke=\"#5b6570\"/>\n{svg}"
        )
    }
}

/// Across and up. An interval that is not drawn takes no room.
fn shown_ends(point: &Point) -> [[f64; 2]; 2] {
    [point.x, point.y].map(|it| if point.is_marked { it.ends() } else { [it.mean; 2] })
}

fn stroke(path: &str, style: usize, width: f64) -> String {
    format!("<path d=\"{path}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\"/>\n", COLOURS[style % MOST_SERIES])
}

fn mark((x, y): (f64, f64), style: usize) -> String {
    format!("<path d=\"M{x} {y}{}\" fill=\"{}\"/>\n", SHAPES[style % MOST_SERIES], COLOURS[style % MOST_SERIES])
}

fn text((x, y): (f64, f64), style: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{}</text>\n", escaped(content))
}

/// Names often differ only at their end, so the middle goes.
fn shortened(name: &str, most: usize) -> String {
    let letters: Vec<char> = name.chars().collect();
    if letters.len() <= most {
        return name.into();
    }
    letters[..most / 3].iter().chain(&['…']).chain(&letters[letters.len() + 1 + most / 3 - most..]).collect()
}

/// A title in lines that fit, broken at its commas.
fn wrapped(title: &str, width: f64) -> Vec<String> {
    let (most, mut lines) = ((width / (LETTER + 0.4)) as usize, Vec::<String>::new());
    for piece in title.split_inclusive(", ") {
        match lines.last_mut().filter(|last| last.chars().count() + piece.chars().count() <= most) {
            Some(last) => *last += piece,
            None => lines.push(shortened(piece, most)),
        }
    }
    lines
}
