//! Fuel saved against take-off delay added, for simulations that hold flights at their stands.

use indexmap::IndexMap;

use super::axes::{Axis, in_words};
use super::figures::{Chart, Joint, Panel, Point, Ruler};
use super::quantities::Quantity;
use super::runs::{Run, Runs, estimate, group};
use super::statistics::Estimate;
use super::tables::Table;
use super::words::{self, rough, roughly_ranged};
use crate::experiment::Dimension;
use crate::lists::counted;
use crate::output::day::Held;

/// The settings that say how much is held. Each way of holding is a line along one of them.
const HOW_MUCH: [&str; 2] = ["meter", "max_taxiing"];

/// One way of holding, under one set of circumstances. Its figures are for each departure.
pub struct Trade<'a> {
    /// All else that the experiment varies, in words.
    pub circumstances: String,
    way: &'a str,
    /// The swept value of [`HOW_MUCH`], alone and with its name.
    how_much: Option<(&'a str, String)>,
    runs: Vec<&'a Run>,
}

impl<'a> Trade<'a> {
    pub fn all(runs: &'a Runs) -> Vec<Self> {
        let held = || runs.all.iter().filter(|run| run.holding.is_some());
        let axis = |path: &str| Axis { dimension: Dimension::Simulation, path: Some(path.into()) };
        let circumstances = |run: &Run| {
            let others = Dimension::ALL.into_iter().filter(|&it| it != Dimension::Simulation && runs.varies(it));
            let swept = run.labels.swept(Dimension::Simulation).filter(|(path, _)| !HOW_MUCH.contains(path));
            let others = others.map(|it| (Axis::of(it), run.labels.variant(it).to_owned()));
            in_words(runs, &others.chain(swept.map(|(path, level)| (axis(path), level.into()))).collect::<Vec<_>>())
        };
        let trade = |circumstances: &String, own: Vec<&'a Run>| {
            let labels = &own[0].labels;
            let swept = labels.swept(Dimension::Simulation).find(|(path, _)| HOW_MUCH.contains(path));
            let how_much = swept.map(|(path, level)| (level, in_words(runs, &[(axis(path), level.into())])));
            Self { circumstances: circumstances.clone(), way: labels.part(Dimension::Simulation), how_much, runs: own }
        };
        let mut all = Vec::new();
        for (circumstances, own) in group(held(), circumstances) {
            all.extend(group(own, |run| &run.labels.simulation).into_values().map(|own| trade(&circumstances, own)));
        }
        all
    }

    fn mean(&self, of: impl Fn(&Held) -> Option<f64>) -> Option<Estimate> {
        estimate(&self.runs, |run| run.holding.as_ref().and_then(|it| Some(of(it)? / it.departures.max(1) as f64)))
    }

    fn minutes(&self, of: fn(&Held) -> i64) -> Option<Estimate> {
        self.mean(|held| Some(of(held) as f64 / 60.0))
    }

    fn fuel(&self) -> Option<Estimate> {
        self.mean(|held| held.fuel_saved_kg)
    }

    /// Saved, with the delay that was added set against it.
    fn saved(&self, runs: &Runs, quantity: Quantity) -> Option<Estimate> {
        estimate(&self.runs, |run| {
            let held = run.holding.as_ref()?;
            runs.worth(run, quantity, -held.delay_added as f64 / 60.0, held.fuel_saved_kg)
        })
    }

    fn slots_missed(&self) -> usize {
        self.runs.iter().filter_map(|run| run.slots_missed).sum()
    }

    fn name(&self) -> String {
        self.how_much.as_ref().map_or(self.way.into(), |(_, how_much)| format!("{}, {how_much}", self.way))
    }
}

/// Of those under the same circumstances: the one that holds longest without adding delay, or else adds the least.
pub fn sentence(trades: &[Trade<'_>]) -> Option<String> {
    let circumstances = &trades.first()?.circumstances;
    let with = if circumstances.is_empty() { String::new() } else { format!("with {circumstances}: ") };
    let figures =
        |it: &Trade<'_>| Some([it.minutes(|it| it.at_the_stand)?.mean, it.minutes(|it| it.delay_added)?.mean]);
    let merit = |it: &Trade<'_>| figures(it).map_or(f64::MIN, |[held, added]| if added > 0.0 { -added } else { held });
    let holding = trades.iter().filter(|it| figures(it).is_some_and(|[held, _]| held > 0.0));
    let Some(best) = holding.max_by(|a, b| merit(a).total_cmp(&merit(b))) else {
        return Some(words::capital(&format!("{with}no flight was held at its stand.")));
    };
    let [held, added] = figures(best)?;

    let fuel = best.fuel().map(|Estimate { mean, .. }| {
        format!(", {} {} kg of fuel a flight", if mean < 0.0 { "costs" } else { "saves" }, rough(mean.abs()))
    });
    let slots = match best.slots_missed() {
        0 => String::new(),
        count => format!(" Its runs miss {}.", counted(count, "slot")),
    };
    let rank = match trades.len() {
        1 => "",
        _ if added > 0.0 => " adds the least delay. It",
        _ => " holds the most without adding delay. It",
    };
    let change = match added {
        0.0 => "adds no delay".to_owned(),
        ..0.0 => format!("shortens their delay by {} minutes", rough(-added)),
        _ => format!("lengthens their delay by {} minutes", rough(added)),
    };
    let (name, held, fuel) = (best.name(), rough(held), fuel.unwrap_or_default());
    Some(words::capital(&format!(
        "{with}“{name}”{rank} holds flights for {held} minutes on average{fuel}, and {change}.{slots}"
    )))
}

pub fn table(runs: &Runs, file: &str, trades: &[&Trade<'_>]) -> Table {
    let is_asked_for = |it: &Quantity| *it == Quantity::Money || runs.presentation.days_a_year.is_some();
    let savings: Vec<Quantity> =
        [Quantity::Fuel, Quantity::Money].into_iter().filter(|it| is_asked_for(it) && runs.have(*it)).collect();
    let misses_slots = trades.iter().any(|it| it.slots_missed() > 0);
    let has_circumstances = trades.iter().any(|it| !it.circumstances.is_empty());
    let row = |it: &&Trade<'_>| {
        let plain = [it.minutes(|it| it.at_the_stand), it.minutes(|it| it.in_the_queue), it.mean(|it| it.co2_saved_kg)];
        let [at_the_stand, in_the_queue, co2] = plain.map(|it| it.map(|it| rough(it.mean)));
        let [added, fuel] = [it.minutes(|it| it.delay_added), it.fuel()].map(|it| it.map(roughly_ranged));
        let saved = savings.iter().map(|&quantity| it.saved(runs, quantity).map(roughly_ranged));
        let figures = [at_the_stand, in_the_queue, added, fuel, co2].into_iter().chain(saved);
        let figures =
            figures.map(|cell| cell.unwrap_or("–".into())).chain(misses_slots.then(|| it.slots_missed().to_string()));
        has_circumstances.then(|| it.circumstances.clone()).into_iter().chain([it.name()]).chain(figures).collect()
    };
    let header = [
        "holding",
        "minutes at the stand",
        "minutes in the queue",
        "minutes of delay added",
        "kg of fuel saved",
        "kg of CO₂ saved",
    ];
    let caption = format!(
        "Minutes and kg are for each departure, against the same day without holding. Brackets, where there are several draws, hold 95% intervals. {}",
        words::averaged(trades.iter().map(|it| &it.runs))
    );
    let savings_header: Vec<String> = savings.iter().map(|&it| runs.heading(it, "saved")).collect();
    let header =
        has_circumstances.then_some("with").into_iter().chain(header).chain(savings_header.iter().map(String::as_str));
    let header = header.chain(misses_slots.then_some("slots missed, in all runs"));
    Table::new(file, "Holding at the stand", caption, header, trades.iter().map(row))
        .with_names(1 + usize::from(has_circumstances))
}

pub fn chart(runs: &Runs) -> Option<Chart> {
    let (trades, mut panels) = (Trade::all(runs), IndexMap::<String, Panel>::new());
    for trade in &trades {
        let point = trade.minutes(|it| it.delay_added).zip(trade.fuel()).map(|(x, y)| Point::at(x, y));
        let note = trade.how_much.as_ref().map(|(level, _)| (*level).to_owned()).unwrap_or_default();
        let panel = panels.entry(words::capital(&trade.circumstances)).or_default();
        panel.series.entry(trade.way.into()).or_default().extend(point.map(|point| Point { note, ..point }));
    }
    let caption = format!(
        "Against the same day without holding, with 95% intervals. Upper left is better. A number is the buffer in seconds, or the most flights that may taxi. {}",
        words::averaged(trades.iter().map(|it| &it.runs))
    );
    let [x, y] =
        ["take-off delay added, minutes a flight", "fuel saved, kg a flight"].map(|it| Ruler::Linear(it.into()));
    trades.first().map(|_| Chart {
        title: "Fuel saved against runway time lost".into(),
        caption,
        x,
        y,
        joint: Joint::Straight,
        panels,
    })
}
