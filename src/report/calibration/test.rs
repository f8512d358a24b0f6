//! The model beside what happened, on the flights that it was not fitted on.

use holdshort_framework::Seconds;
use indexmap::IndexMap;
use serde::Serialize;

use crate::calibration::{Flown, Model, Taxiing};
use crate::report::figures::{Chart, Joint, Panel, Point, Ruler};
use crate::report::statistics::Estimate;
use crate::report::tables::Table;

/// The model passes if its mean taxi-out times are within this share of the real ones.
pub const TOLERANCE: f64 = 0.1;
/// Take-offs are counted over so many seconds.
const PERIOD: Seconds = 900;
/// A point of a figure is the mean of at least so many.
const FEWEST_FOR_A_POINT: usize = 10;
/// A runway with fewer flights has no rows of its own.
const FEWEST_FOR_A_ROW: usize = 100;

type Takeoff = fn(&Flown) -> Seconds;
const WORLDS: [(&str, Takeoff); 3] =
    [("what happened", |it| it.actual), ("the model", |it| it.modelled), ("the bare minima", |it| it.under_minima)];

/// Mean taxi-out times of some flights, in minutes.
#[derive(Serialize)]
pub struct Means {
    pub flights: String,
    pub count: usize,
    pub real: f64,
    pub modelled: f64,
    pub under_minima: f64,
    pub unimpeded: f64,
}

impl Means {
    fn of(name: String, flights: &[&Flown]) -> Self {
        let mean = |end: Takeoff| {
            flights.iter().map(|it| (end(it) - it.off_block) as f64).sum::<f64>() / 60.0 / flights.len() as f64
        };
        let [real, modelled, under_minima] = WORLDS.map(|(_, takeoff)| mean(takeoff));
        Self { flights: name, count: flights.len(), real, modelled, under_minima, unimpeded: mean(|it| it.ready) }
    }

    pub fn error(&self) -> f64 {
        self.modelled / self.real - 1.0
    }
}

/// The flights of one runway, or of all.
struct Group<'a> {
    name: String,
    /// Each with how many others were really taxiing to its runway as it left its stand.
    flights: Vec<(usize, &'a Flown)>,
}

pub struct Test<'a> {
    runways: Vec<Group<'a>>,
    /// Those of all the flights and of their busiest fifth come first.
    pub means: Vec<Means>,
}

impl<'a> Test<'a> {
    /// `None` without flights.
    pub fn new(model: &Model, flights: &'a [Flown]) -> Option<Self> {
        flights.first()?;
        let of_runway = |(runway, name): (usize, &String)| {
            let real = model.log.on(runway).filter_map(|(_, it)| Some((it.off_block?, it.actual())));
            let (taxiing, own) = (Taxiing::new(real), flights.iter().filter(|it| it.runway == runway));
            Group { name: name.clone(), flights: own.map(|it| (taxiing.at(it.off_block) - 1, it)).collect() }
        };
        let mut runways: Vec<Group> = model.log.runways.iter().enumerate().map(of_runway).collect();
        runways.retain(|runway| !runway.flights.is_empty());
        let mut means = Vec::from(both_means("", runways.iter().flat_map(|it| it.flights.clone()).collect()));
        if runways.len() > 1 {
            runways.retain(|runway| runway.flights.len() >= FEWEST_FOR_A_ROW);
            means
                .extend(runways.iter().flat_map(|it| both_means(&format!("runway {}, ", it.name), it.flights.clone())));
        }
        Some(Self { runways, means })
    }

    pub fn is_passed(&self) -> bool {
        self.means[..2].iter().all(|means| means.error().abs() <= TOLERANCE)
    }

    /// One that misses the test by itself.
    pub fn worst_runway(&self) -> Option<&Means> {
        let missed = self.means[2..].iter().filter(|means| means.error().abs() > TOLERANCE);
        missed.max_by(|a, b| a.error().abs().total_cmp(&b.error().abs()))
    }

    pub fn table(&self) -> Table {
        let row = |it: &Means| {
            let [real, modelled, under_minima, unimpeded] =
                [it.real, it.modelled, it.under_minima, it.unimpeded].map(|it| format!("{it:.1}"));
            let error = format!("{:+.1}", 100.0 * it.error());
            vec![it.flights.clone(), it.count.to_string(), real, modelled, error, under_minima, unimpeded]
        };
        let header = [
            "taxi-out in minutes, for",
            "flights",
            "what happened",
            "the model",
            "its error, %",
            "with the bare minima",
            "with no queue",
        ];
        let caption = "Mean minutes from the stand to the take-off, on flights that did not shape the model. The model takes them first come, first served. The busiest fifth left their stands while most others were taxiing.";
        Table::new("summary", "Taxi-out time", caption, header, self.means.iter().map(row)).with_names(1)
    }

    pub fn charts(&self) -> [Chart; 2] {
        let taxi_out = |flights: &[(usize, &Flown)], takeoff: Takeoff| {
            flights.iter().map(|&(others, it)| (others, (takeoff(it) - it.off_block) as f64 / 60.0)).collect()
        };
        [
            self.chart(
                ["Taxi-out time against congestion", "others really taxiing at off-block", "mean taxi-out, minutes"],
                "Each point is the mean of at least ten flights. The same flights make up all three lines.",
                taxi_out,
            ),
            self.chart(
                ["Throughput against congestion", "flights taxiing", "take-offs an hour"],
                "The rate in the quarter of an hour after so many were taxiing, in reality or in the model. Each point is the mean of at least ten such periods. Where a line levels off, the runway is saturated.",
                throughput,
            ),
        ]
    }

    fn chart(
        &self,
        [title, x, y]: [&str; 3],
        caption: &str,
        samples: impl Fn(&[(usize, &Flown)], Takeoff) -> Vec<(usize, f64)>,
    ) -> Chart {
        let panel = |runway: &Group| {
            let series = WORLDS
                .into_iter()
                .map(|(name, takeoff)| (name.to_owned(), means_by_count(samples(&runway.flights, takeoff))));
            let title = if runway.name.is_empty() { String::new() } else { format!("Runway {}", runway.name) };
            (title, Panel { series: series.collect(), optimum: None })
        };
        let panels = self.runways.iter().map(panel).filter(|(_, it)| it.series.values().any(|points| points.len() > 1));
        let ([x, y], panels) = ([x, y].map(|it| Ruler::Linear(it.into())), panels.collect());
        Chart { title: title.into(), caption: caption.into(), x, y, joint: Joint::Straight, panels }
    }
}

fn both_means(prefix: &str, mut flights: Vec<(usize, &Flown)>) -> [Means; 2] {
    flights.sort_by_key(|(others, _)| std::cmp::Reverse(*others));
    let flights: Vec<&Flown> = flights.into_iter().map(|(_, flight)| flight).collect();
    let busiest = &flights[..flights.len().div_ceil(5)];
    [Means::of(format!("{prefix}all"), &flights), Means::of(format!("{prefix}the busiest fifth"), busiest)]
}

fn throughput(flights: &[(usize, &Flown)], takeoff: Takeoff) -> Vec<(usize, f64)> {
    let taxiing = Taxiing::new(flights.iter().map(|(_, it)| (it.off_block, takeoff(it))));
    let periods: std::collections::BTreeSet<Seconds> =
        flights.iter().map(|(_, it)| it.off_block.div_euclid(PERIOD) + 1).collect();
    let sample = |start: Seconds| {
        let gone = taxiing.ends_until(start + PERIOD) - taxiing.ends_until(start);
        (taxiing.at(start), gone as f64 * 3600.0 / PERIOD as f64)
    };
    periods.into_iter().map(|period| sample(period * PERIOD)).collect()
}

fn means_by_count(samples: Vec<(usize, f64)>) -> Vec<Point> {
    let mut by_count = IndexMap::<usize, Vec<f64>>::new();
    samples.into_iter().for_each(|(count, value)| by_count.entry(count).or_default().push(value));
    by_count.sort_keys();
    by_count.retain(|_, values| values.len() >= FEWEST_FOR_A_POINT);
    // Flights in one queue are alike, so their spread gives no honest interval.
    let point = |(count, values): (usize, Vec<f64>)| {
        Point::at(Estimate::exact(count as f64), Estimate::exact(values.iter().sum::<f64>() / values.len() as f64))
    };
    by_count.into_iter().map(point).collect()
}
