//! The curve of delay against demand, and the envelope of arrivals against departures.

use super::rates::{Figures, Order, Rates};
use crate::report::figures::{self, Chart, Joint, Panel, Point, Ruler};
use crate::report::page::Section;
use crate::report::statistics::Estimate;
use crate::report::tables::Table;
use crate::report::words::ranged;

const SHOWN: [(Order, &str); 2] = [(Order::Fcfs, "first come, first served"), (Order::Best, "best order found")];

/// Figures along a number.
struct Curve {
    id: &'static str,
    title: &'static str,
    caption: &'static str,
    rulers: [&'static str; 2],
    /// For the table: what it is along, and what its cells are.
    headings: [&'static str; 2],
    along: for<'a> fn(&'a Rates<'_>) -> &'a [(f64, Figures)],
    point: fn(f64, Estimate) -> Point,
}

pub fn sections(settings: &[Rates<'_>]) -> Vec<Section> {
    let delay = Curve {
        id: "delay",
        title: "Delay against demand",
        caption: "Means with 95% intervals. A line ends where its order can no longer keep up, and delay grows without end.",
        rulers: ["demand, movements an hour", "mean delay, minutes"],
        headings: ["movements an hour", "mean delay in minutes"],
        along: |rates| &rates.curve,
        point: |demand, minutes| Point::at(Estimate::exact(demand), minutes),
    };
    let envelope = Curve {
        id: "envelope",
        title: "Arrivals against departures",
        caption: "Behind a queue that never empties, for each tenth of the arrivals' share, with 95% intervals.",
        rulers: ["arrivals an hour", "departures an hour"],
        headings: ["share of arrivals", "movements an hour"],
        along: |rates| &rates.envelope,
        point: |share, rate| Point::at(rate.times(share), rate.times(1.0 - share)),
    };
    [delay, envelope].iter().zip(1..).map(|(curve, number)| curve.section(settings, number)).collect()
}

impl Curve {
    fn section(&self, settings: &[Rates<'_>], number: usize) -> Section {
        let panel = |rates: &Rates<'_>| {
            let points = |order: Order| {
                (self.along)(rates).iter().filter_map(move |(at, it)| Some((self.point)(*at, it[order as usize]?)))
            };
            let series = SHOWN.into_iter().map(|(order, name)| (name.to_owned(), points(order).collect()));
            (rates.setting.clone(), Panel { series: series.collect(), optimum: None })
        };
        let [x, y] = self.rulers.map(|label| Ruler::Linear(label.into()));
        let (title, caption, panels) = (self.title.into(), self.caption.into(), settings.iter().map(panel).collect());
        let chart = Chart { title, caption, x, y, joint: Joint::Straight, panels };
        let has_names = settings.len() > 1;
        let rows = settings.iter().flat_map(|rates| {
            (self.along)(rates).iter().map(move |(at, figures)| {
                let cells = SHOWN.map(|(order, _)| figures[order as usize].map_or("–".into(), ranged));
                has_names.then(|| rates.setting.clone()).into_iter().chain([at.to_string()]).chain(cells).collect()
            })
        });
        let header =
            has_names.then_some("with").into_iter().chain([self.headings[0]]).chain(SHOWN.map(|(_, name)| name));
        let table = Table::new(self.id, format!("{}: {}", self.title, self.headings[1]), self.caption, header, rows);
        Section::new(self.id, self.title, vec![table]).with_figures(figures::numbered([chart], number))
    }
}
