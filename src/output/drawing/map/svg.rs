//! A chart as SVG.

use std::fmt::Write;

use holdshort_framework::{Role, Spot};
use kurbo::{Point, Rect, Size};

use super::labels::Labels;
use super::{Chart, Track};
use crate::geo::line;
use crate::output::drawing::geometry::caption;
use crate::output::drawing::style::{colours, escaped};

const SLOT_RADIUS: f64 = 6.5;

impl Chart<'_> {
    pub fn svg(&self) -> String {
        let Size { width, height } = self.size;
        let mut svg = format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="sans-serif" font-size="12" text-anchor="middle" stroke-linejoin="round">
<title>Layout {}</title>
<rect width="100%" height="100%" fill="#f6f8f3"/>
"##,
            escaped(self.layout.name())
        );
        let taxiways: String = self.taxiways.iter().map(|taxiway| path(taxiway)).collect();
        svg += &stroke(&taxiways, "#dadcd8", (20.0 * self.scale).max(2.0), r#" stroke-linecap="round""#);
        self.draw_runways(&mut svg);
        for link in self.links.iter().filter(|link| link.points.len() > 2) {
            svg += &stroke(&path(&link.points), "#555", 1.6, "");
        }
        let spots =
            || self.layout.graph().node_weights().zip(&self.tracks).filter(|(spot, _)| spot.role() != Role::Runway);
        spots().for_each(|(spot, track)| draw_line(&mut svg, spot, track));
        let lines = self.tracks.iter().map(|track| &track.points).chain(self.links.iter().map(|link| &link.points));
        let mut labels = Labels::new(self.size, lines.flatten().copied().collect(), self.draw_margin(&mut svg));
        spots().for_each(|(spot, track)| draw_label(&mut svg, spot, track, &mut labels));
        spots().for_each(|(spot, track)| draw_slots(&mut svg, spot, track));
        svg + "</svg>\n"
    }

    fn draw_runways(&self, svg: &mut String) {
        for (index, runway) in self.runways.iter().enumerate().rev() {
            let (ends, colour) = ([runway.centre.p0, runway.centre.p1], if index == 0 { "#3c4048" } else { "#9a9ea5" });
            *svg += &stroke(&path(&ends), colour, runway.width.max(16.0), "");
            *svg += &stroke(&path(&ends), "#fff", 1.2, r#" stroke-dasharray="14 12""#);
            let page = self.size.to_rect().inset(-50.0);
            let Some(Point { x, y }) = line::in_steps(&ends, 5.0).into_iter().rfind(|&point| page.contains(point))
            else {
                continue;
            };
            let angle = (ends[1] - ends[0]).angle().to_degrees();
            let (angle, name) = match angle.abs() <= 90.0 {
                true => (angle, format!("{} →", runway.name)),
                false => (angle + 180.0, format!("← {}", runway.name)),
            };
            let width = 8.0 * name.chars().count() as f64 + 12.0;
            _ = writeln!(
                svg,
                r##"<g transform="translate({x:.0} {y:.0}) rotate({angle:.0})"><rect x="{}" y="-8" width="{width}" height="16" fill="{colour}"/><text y="4" fill="#fff">{}</text></g>"##,
                -width / 2.0,
                escaped(&name)
            );
        }
    }

    /// The scale, north and the credit. Returns the room that they take.
    fn draw_margin(&self, svg: &mut String) -> Vec<Rect> {
        let metres = (0..8).map(|power| 10f64.powi(power)).find(|metres| metres * self.scale >= 30.0).unwrap_or(1.0);
        let (Size { width, height }, bar) = (self.size, metres * self.scale);
        _ = writeln!(
            svg,
            r##"<rect y="{0}" width="{width}" height="22" fill="#fff" fill-opacity=".85"/><path d="M46 {1}v6h{bar:.0}v-6" fill="none" stroke="#222"/>
<g fill="#222" font-size="11"><text x="20" y="{2}">N ↑</text><text x="{3:.0}" y="{2}" text-anchor="start">{metres} m</text><text x="{4}" y="{2}" text-anchor="end" font-size="9">{5}</text></g>"##,
            height - 22.0,
            height - 13.0,
            height - 7.0,
            bar + 52.0,
            width - 6.0,
            escaped(&self.layout.map().credit)
        );
        vec![Rect::new(0.0, height - 22.0, width, height)]
    }
}

/// With an arrowhead, and for an entrance a bar at its holding point.
fn draw_line(svg: &mut String, spot: &Spot, track: &Track) {
    let (points, (_, colour)) = (&track.points, colours(spot.role()));
    let colour = if spot.role() == Role::Entrance { "#d9a514" } else { colour };
    *svg +=
        &stroke(&path(points), colour, 3.5, if spot.role() == Role::Queue { r#" stroke-dasharray="7 3""# } else { "" });
    let shape = |at: Point, way: kurbo::Vec2, shape: &str| {
        let (Point { x, y }, angle) = (at, way.angle().to_degrees());
        format!("<path transform=\"translate({x:.1} {y:.1}) rotate({angle:.0})\" d=\"{shape}\" fill=\"{colour}\"/>\n")
    };
    if let [.., before, _, head] = points[..] {
        *svg += &shape(head, head - before, "M1 0l-11 6v-12z");
    }
    if let ([tail, next, ..], Role::Entrance) = (&points[..], spot.role()) {
        *svg += &shape(*tail, *next - *tail, "M1-11h4v22h-4z");
    }
}

fn draw_slots(svg: &mut String, spot: &Spot, track: &Track) {
    let (_, colour) = colours(spot.role());
    for Point { x, y } in track.slots.iter().map(|&slot| track.points[slot]).filter(|_| spot.role() != Role::Entrance) {
        _ = writeln!(
            svg,
            r##"<circle cx="{x:.0}" cy="{y:.0}" r="{SLOT_RADIUS}" fill="#fff" stroke="{colour}" stroke-width="1.5"/>"##
        );
    }
}

fn draw_label(svg: &mut String, spot: &Spot, track: &Track, labels: &mut Labels) {
    // The slots show what a position holds.
    let lines: Vec<String> = caption(spot)
        .into_iter()
        .enumerate()
        .filter(|(index, it)| *index == 0 || !it.starts_with("holds "))
        .map(|(_, it)| it)
        .collect();
    let width = lines.iter().map(|line| 7.2 * line.chars().count() as f64 + 10.0).fold(0.0, f64::max);
    let anchor = track.points[if spot.role() == Role::Queue { track.slots[1] } else { track.points.len() / 2 }];
    let frame = labels.place(anchor, Size::new(width, 14.0 * lines.len() as f64 + 5.0));
    let (fill, colour) = colours(spot.role());
    *svg += &stroke(&path(&[anchor, frame.center()]), colour, 0.8, "");
    let (Rect { x0, y0, .. }, x, height) = (frame, frame.center().x, frame.height());
    _ = writeln!(
        svg,
        r#"<rect x="{x0:.0}" y="{y0:.0}" width="{width:.0}" height="{height:.0}" rx="4" fill="{fill}" stroke="{colour}"/>"#
    );
    for (index, line) in lines.iter().enumerate() {
        let is_exclusion = index + 1 == lines.len() && spot.excludes().next().is_some();
        let (weight, ink) = (if index == 0 { "bold" } else { "normal" }, if is_exclusion { "#b3261e" } else { "#222" });
        let y = y0 + 14.0 * (index + 1) as f64;
        _ = writeln!(
            svg,
            r#"<text x="{x:.0}" y="{y:.0}" font-size="11" font-weight="{weight}" fill="{ink}">{}</text>"#,
            escaped(line)
        );
    }
}

fn path(points: &[Point]) -> String {
    let corners = line::simplified(points, 0.4).into_iter().enumerate();
    corners.map(|(index, it)| format!("{}{:.1} {:.1}", if index == 0 { 'M' } else { 'L' }, it.x, it.y)).collect()
}

fn stroke(path: &str, colour: &str, width: f64, more: &str) -> String {
    format!("<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width:.1}\"{more}/>\n")
}
