//! The files that a calibration writes for `solve` and `capacity`.

use holdshort_framework::{Flight, Operation, Result, Rules, Seconds};
use serde_json::Value;

use super::log::{Log, Movement};
use super::margins::{Figure, Margins, Table};
use super::minima::Minima;
use super::taxi::TaxiTimes;
use crate::lists::{self, counted};
use crate::output::{csv, toml_text};

/// For the runway of a log that names none, if it needs a name.
const UNNAMED: &str = "runway";

const ABOUT_MARGINS: &str =
    "# A margin is what the runway really keeps above a rule's minimum, in seconds, while it is under pressure.
# `pairs.LEADER.FOLLOWER` is there for wake categories that differ from the `usual` margin by over 2%.
# To ask what another wake scheme would gain, change `scheme`: `logged_wake` in flights.csv keeps each pair its margin.
";

pub fn rules(minima: &Minima, margins: &Margins, log: &Log, until: Seconds) -> Result<String> {
    let description = format!("Gaps as they were kept before {}, as margins over the minima.", log.clock.write(until));
    let mut text = format!("description = {}\n\n{ABOUT_MARGINS}", toml_text::value(&description.into())?);
    for (rule, margin) in minima.separations.iter().zip(&margins.0) {
        text += "\n[[separation]]\n";
        let is_stated = |(_, value): &(&String, &Value)| value.as_object().is_none_or(|table| !table.is_empty());
        for (key, value) in rule.as_object().into_iter().flatten().filter(is_stated) {
            text += &format!("{} = {}\n", toml_text::key(key), toml_text::value(value)?);
        }
        let Some(margin) = margin else {
            text += "# The log has no such pair under pressure, so this is the bare minimum.\n";
            continue;
        };
        text += &lines("margin", &margin.all);
        for (&runway, table) in &margin.runways {
            text += &lines(&format!("margin.runways.{}", toml_text::key(&log.runways[runway])), table);
        }
    }
    let rest = toml_text::file(&minima.rest.clone().into())?;
    Ok(if rest.is_empty() { text } else { format!("{text}\n{rest}") })
}

fn lines(path: &str, table: &Table) -> String {
    let line = |key: String, Figure { seconds, count }: Figure| {
        let source =
            if count == 0 { "too few pairs: taken from a coarser figure".into() } else { counted(count, "pair") };
        format!("{:<40} # {source}\n", format!("{path}.{key} = {seconds}"))
    };
    let pairs = table.pairs.iter().map(|([leader, follower], figure)| {
        line(format!("pairs.{}.{}", toml_text::key(leader), toml_text::key(follower)), *figure)
    });
    line("usual".into(), table.usual) + &pairs.collect::<String>()
}

fn has_runways(log: &Log) -> bool {
    log.has_landings() || !log.runways[0].is_empty()
}

pub fn layout(log: &Log) -> String {
    let mut text =
        "name = \"As logged\"\ndescription = \"The runways of a log. Any take-off order is possible.\"\nopen = true\n"
            .to_owned();
    if !has_runways(log) {
        return text + "\n[entrances.E1]\n";
    }
    for (runway, name) in log.runways.iter().enumerate() {
        let has = |operation| log.on(runway).any(|(_, it)| it.operation == operation);
        let name = if name.is_empty() { UNNAMED } else { name };
        text += &format!("\n[runways.{}]\narrivals = {}\n", toml_text::key(name), has(Operation::Arrival));
        if has(Operation::Departure) {
            let entrance = toml_text::key(&format!("onto-{name}"));
            text += &format!("\n[entrances.{entrance}]\nrunway = {}\n", toml::Value::from(name));
        }
    }
    text
}

pub fn flights<'a>(log: &Log, rules: &Rules, flights: impl Iterator<Item = (&'a Movement, Flight)>) -> String {
    let (movements, flights): (Vec<&Movement>, Vec<Flight>) = flights.unzip();
    let needed = [rules.columns_for(&Operation::ALL), rules.optional_columns()].concat();
    let with_times = |(flight, movement): (Flight, &&Movement)| {
        let off_block = movement.off_block.map(|time| time.to_string()).unwrap_or_default();
        flight
            .with("logged_wake", movement.flight.get("wake"))
            .with("aobt", off_block)
            .with("actual", movement.actual().to_string())
    };
    let plain = lists::as_understood(&flights, &*log.clock, &needed).into_iter().zip(&movements).map(with_times);
    csv::flights(&plain.collect::<Vec<_>>())
}

pub fn taxi_times(log: &Log, taxi: &TaxiTimes) -> String {
    let rows = taxi.by_stand.iter().map(|((runway, stand), mean)| {
        [log.runways[*runway].clone(), stand.clone(), taxi.of_stand(*runway, stand).to_string(), mean.count.to_string()]
    });
    csv::write(
        [["runway", "stand", "unimpeded (s)", "flights in light traffic"].map(str::to_owned)].into_iter().chain(rows),
    )
}

pub fn errors(taxi: &TaxiTimes) -> String {
    const KEPT: usize = 200;
    let (all, count) = (&taxi.errors, taxi.errors.len().min(KEPT));
    let evenly: Vec<String> =
        (0..count).map(|step| all[(2 * step + 1) * all.len() / (2 * count)].to_string()).collect();
    let lines: String = evenly.chunks(20).map(|line| format!("    {},\n", line.join(", "))).collect();
    let about =
        format!("How much longer than their unimpeded time {} taxied in light traffic.", counted(all.len(), "flight"));
    format!(
        "description = \"{about}\"\n\n# Evenly spaced among them, so that each is as likely.\nseconds = [\n{lines}]\n"
    )
}
