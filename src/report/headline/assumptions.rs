//! What the figures of the first screen rest on, as short sentences.

use serde_json::Value;

use crate::experiment::{Manifest, Prices};
use crate::lists::{CO2_OF_FUEL, counted};
use crate::report::quantities::Quantity;
use crate::report::runs::{Run, Runs, distinct, is_proven};
use crate::report::words;

pub fn of(manifest: &Manifest, runs: &Runs) -> Vec<String> {
    let all = [
        Some(about_the_traffic(runs)),
        Some(about_the_gaps(manifest).into()),
        Some(about_the_plans(runs)),
        Some(about_the_reference(manifest, runs)),
        runs.have(Quantity::Delay).then(|| about_delay(runs)),
        about_fuel(runs),
        runs.presentation.prices.as_ref().filter(|_| runs.have(Quantity::Money)).map(about_prices),
    ];
    all.into_iter().flatten().collect()
}

fn about_the_traffic(runs: &Runs) -> String {
    let (instances, draws) = (distinct(&runs.all, |run| run.instance).len(), distinct(&runs.all, |run| run.draw).len());
    let sizes = runs.all.iter().filter(|run| run.is_reference()).map(|run| run.departures.len());
    let (fewest, most) = (sizes.clone().min().unwrap_or(0), sizes.max().unwrap_or(0));
    let from = if fewest < most { format!("{fewest} to ") } else { String::new() };
    let most_days = runs.all.iter().filter_map(|run| Some(run.account?.days)).max().unwrap_or(1);
    let year = runs.presentation.days_a_year.map(|days| match most_days > 1 {
        true => format!(" One has traffic on up to {most_days} days, and a year has {days} days like its mean one."),
        false => format!(" Each counts as all the traffic of one day, and a year has {days} such days."),
    });
    let (instances, draws) = (counted(instances, "instance"), counted(draws, "independent draw"));
    let size = counted(most, "flight");
    format!(
        "The traffic is {instances} from {draws}, of {from}{size}.{}{}",
        year.unwrap_or_default(),
        words::constants(runs)
    )
}

pub fn uses_preset_rules(manifest: &Manifest) -> bool {
    manifest.presets["rules"].as_object().is_some_and(|presets| !presets.is_empty())
}

pub fn about_the_gaps(manifest: &Manifest) -> &'static str {
    let has_margins =
        |rules: &Value| rules["separation"].as_array().into_iter().flatten().any(|it| !it["margin"].is_null());
    match manifest.settings["rules"].as_object().is_some_and(|all| all.values().all(has_margins)) {
        true => {
            "Gaps are the rules' minima plus their margins, kept to the second. A rule that has no margin, for want of such pairs in the log, counts with its bare minimum."
        }
        false => {
            "Flights follow each other as closely as the rules allow. Real runways keep longer gaps than the legal minima."
        }
    }
}

fn about_the_plans(runs: &Runs) -> String {
    if runs.solved().any(|run| run.labels.simulation.is_some()) {
        return "Each day is planned as it unfolds, from forecasts.".into();
    }
    let (proven, all) = (runs.solved().filter(|run| is_proven(run)).count(), runs.solved().count());
    format!(
        "Each plan knows all times in advance, which no controller does. Proven best: {proven} of {}.",
        counted(all, "plan")
    )
}

fn about_the_reference(manifest: &Manifest, runs: &Runs) -> String {
    let cases: Vec<&Run> = runs.all.iter().filter(|run| run.is_reference()).collect();
    let misses = match cases.iter().filter(|run| run.slots_missed > Some(0)).count() {
        0 => "That order misses no slot or window here.".to_owned(),
        count => format!(
            "It misses a slot or a window in {count} of {}, and is not a valid schedule there.",
            counted(cases.len(), "case")
        ),
    };
    let runways = match cases.iter().any(|run| run.account.is_some_and(|it| it.waits_across_runways)) {
        true => " It keeps one order over all runways, which inflates every gain over it.",
        false => "",
    };
    format!("FCFS is first come, first served. The reference is {}. {misses}{runways}", manifest.baseline.label())
}

fn about_delay(runs: &Runs) -> String {
    let taxiing =
        if runs.have_taxiing() { " Taxiing is the unimpeded way through the layout; savings count both." } else { "" };
    format!(
        "Delay is the time by which a flight goes later than it could have alone, waiting for its slot included. Means count each instance alike.{taxiing}"
    )
}

fn about_fuel(runs: &Runs) -> Option<String> {
    let known = format!(
        "Fuel is that of departures with all engines at idle, by type or else by wake category, so it depends on which aircraft do the waiting. A kg of it gives {CO2_OF_FUEL} kg of CO₂."
    );
    let unknown = "No money is shown: the prices need fuel, and most flights have no known aircraft type.";
    let is_needed = runs.presentation.prices.as_ref().is_some_and(Prices::need_fuel);
    if runs.have(Quantity::Fuel) { Some(known) } else { is_needed.then(|| unknown.into()) }
}

fn about_prices(prices: &Prices) -> String {
    let currency = prices.currency.as_deref().unwrap_or("€");
    let all =
        [(prices.fuel, "a kg of fuel"), (prices.co2, "a tonne of CO₂"), (prices.delay, "a minute of a flight's time")];
    let stated: Vec<String> =
        all.into_iter().filter_map(|(price, of)| Some(format!("{} {currency} for {of}", price?))).collect();
    format!("Money counts {}, and nothing else: no cost of building or upkeep.", words::listed(&stated))
}
