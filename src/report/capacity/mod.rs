//! The first screen, figures and JSON of an experiment on capacity.

mod curves;
mod rates;

pub use curves::sections;
use indexmap::IndexSet;
pub use rates::{Figures, Order, Rates};
use serde_json::{Value, json};

use super::headline::{about_the_gaps, uses_preset_rules};
use super::page::Headline;
use super::runs::{Runs, is_proven};
use super::statistics::Estimate;
use super::tables::Table;
use super::words::{self, number, ranged};
use crate::experiment::Manifest;
use crate::lists::counted;

pub fn warnings(manifest: &Manifest) -> Vec<String> {
    let of_presets = "these gaps are a preset's minima, which no runway keeps for an hour, so real runways achieve less; `holdshort calibrate` fits the gaps to an airport's log";
    let layouts = manifest.settings["layouts"].as_object().into_iter().flatten();
    let opposite = layouts.filter_map(|(_, layout)| {
        let names = || layout["runways"].as_object().into_iter().flatten().map(|(name, _)| name);
        names().find_map(|one| Some((one, names().find(|other| are_opposite(one, other))?)))
    });
    let opposite = opposite.map(|(one, other)| {
        format!("{one} and {other} are the two ends of one runway, but count here as if both were in use at once, so these rates are too high; take the flights of one direction with `--where`")
    });
    uses_preset_rules(manifest).then(|| of_presets.to_owned()).into_iter().chain(opposite.take(1)).collect()
}

/// As `02L` and `20R` are.
fn are_opposite(one: &str, other: &str) -> bool {
    let parts = |name: &str| {
        let heading = name.trim_end_matches(['L', 'C', 'R']);
        let digits = heading.rsplit(|c: char| !c.is_ascii_digit()).next()?;
        Some((digits.parse::<u8>().ok()?, name[heading.len()..].to_owned()))
    };
    parts(one).zip(parts(other)).is_some_and(|((one, side), (other, its_side))| {
        one.abs_diff(other) == 18 && ["", "CC", "LR", "RL"].contains(&(side + &its_side).as_str())
    })
}

/// Each with what it is the rate for.
fn rows<'a>(rates: &'a Rates<'_>) -> impl Iterator<Item = (String, &'a Figures)> {
    let at_delay = rates.at_delay.iter().map(|(seconds, figures)| {
        let delay = if seconds % 60 == 0 { counted(*seconds as usize / 60, "minute") } else { format!("{seconds} s") };
        (format!("at a mean delay of {delay}"), figures)
    });
    at_delay.chain([("behind a queue that never empties".into(), &rates.saturated)])
}

pub fn headline(manifest: &Manifest, runs: &Runs, settings: &[Rates<'_>]) -> Headline {
    let mean = |figure: Option<Estimate>| number(figure.map(|it| it.mean), 1);
    let has_names = settings.len() > 1;
    let unit = if share_of_landings(runs) > 0.0 { "movements" } else { "take-offs" };
    let mut sentences = Vec::new();
    for rates in settings.iter().take(3) {
        let name = if has_names { format!("{}: ", rates.setting) } else { String::new() };
        let known = rows(rates).filter(|(_, figures)| figures[0].is_some()).take(if has_names { 1 } else { 4 });
        sentences.extend(known.map(|(when, [fcfs, best, _])| {
            let (fcfs, best) = (mean(*fcfs), mean(*best));
            words::capital(&format!("{name}{when}, the capacity is {fcfs} {unit} an hour first come, first served, and {best} in the best order found."))
        }));
    }
    sentences.extend(
        settings
            .first()
            .filter(|_| !has_names)
            .map(|it| format!("The order is limited by {}. {}", limits(manifest, it), nearness(it))),
    );
    let has_envelope = settings.iter().any(|rates| !rates.envelope.is_empty());
    sentences.extend((has_envelope && unit != "movements").then(|| {
        "The list has no landings, so those rates are for runways that take none. The envelope below has both.".into()
    }));
    let row = |name: &str, (when, [fcfs, best, ceiling]): (String, &Figures)| {
        let cells = [when, fcfs.map_or("–".into(), ranged), best.map_or("–".into(), ranged), mean(*ceiling)];
        has_names.then(|| name.to_owned()).into_iter().chain(cells).collect()
    };
    let all_rows = settings.iter().flat_map(|rates| rows(rates).map(|it| row(&rates.setting, it)));
    let header = [&format!("{unit} an hour"), "first come, first served", "best order found", "no order beats"];
    let caption = "Brackets hold 95% intervals over the random traffic. The last column is from the proven bounds: the nearer the best order is to it, the less a longer search can add.";
    let table =
        Table::new("summary", "Capacity", caption, has_names.then_some("with").into_iter().chain(header), all_rows);
    Headline { sentences, table, assumptions: assumptions(manifest, runs) }
}

/// In the list's own mix, which the envelope varies.
fn share_of_landings(runs: &Runs) -> f64 {
    let own =
        runs.all.iter().filter(|run| run.is_reference() && !run.labels.sweep.contains_key("traffic.arrival_share"));
    let movements = own.flat_map(|run| &run.departures);
    movements.clone().filter(|it| !it.operation.is_departure()).count() as f64 / movements.count().max(1) as f64
}

/// How far the best order that was found may be from the best that there is.
fn nearness(rates: &Rates<'_>) -> String {
    let gaps = rows(rates).filter_map(|(_, [_, best, ceiling])| Some(100.0 * ((*ceiling)?.mean / (*best)?.mean - 1.0)));
    match gaps.reduce(f64::max) {
        None => "Nothing is proven of it.".into(),
        Some(..0.05) => "It is proven that no order gives higher rates.".into(),
        Some(gap @ ..5.0) => format!("It is proven that no order does over {gap:.1}% better."),
        Some(_) => "For some of these rates it is not proven best, and a higher work limit may find more: the table says how much at most.".into(),
    }
}

/// What keeps the best order from being any order.
fn limits(manifest: &Manifest, rates: &Rates<'_>) -> String {
    let stated = |part: &str, name: &str| {
        let is_it = |(own, _): &(&String, &Value)| *own == name || manifest.presentation.label_of_part(own) == name;
        manifest.settings[part].as_object().into_iter().flatten().find(is_it).map_or(Value::Null, |(_, it)| it.clone())
    };
    let labels = &rates.runs[0].labels;
    let (layout, rules) = (stated("layouts", &labels.layout), stated("rules", &labels.rules));
    let constraints = rules["constraint"].as_array().into_iter().flatten().filter_map(|it| it["type"].as_str());
    let mut limits: Vec<String> =
        constraints.collect::<IndexSet<_>>().iter().map(|it| format!("the constraint {it}")).collect();
    let name = layout["name"].as_str().unwrap_or(&labels.layout);
    limits.extend((layout["open"] != true).then(|| format!("the taxiways of layout {name}")));
    match limits.is_empty() {
        true => "nothing: any flight may overtake any number of others, which no real holding area allows".into(),
        false => words::listed(&limits),
    }
}

fn assumptions(manifest: &Manifest, runs: &Runs) -> Vec<String> {
    let (proven, all) = (runs.solved().filter(|run| is_proven(run)).count(), runs.solved().count());
    let has_landings = runs.all.iter().flat_map(|run| &run.departures).any(|it| !it.operation.is_departure());
    let is_tied = runs.all.iter().any(|run| run.account.is_some_and(|it| it.waits_across_runways));
    let all = [
        Some(format!("Flights come at random and at a steady rate, with the list's mix of aircraft and routes; {:.0}% of them land. Its times, slots and closures play no part.", 100.0 * share_of_landings(runs))),
        Some(about_the_gaps(manifest).into()),
        Some(format!("The best order knows all flights in advance, which no controller does. Proven best: {proven} of {}.", counted(all, "plan"))),
        Some("Delay is the time by which a flight goes later than it could have alone.".into()),
        has_landings.then(|| "Landings wait and change places as freely as the rules allow, and their delay counts like that of take-offs.".into()),
        is_tied.then(|| "Rules or taxiways tie the runways together, so first come, first served keeps one order over all of them. That makes it worse than real controllers are.".into()),
    ];
    all.into_iter().flatten().collect()
}

/// The first setting's figures. If there are several, `settings` has those of each.
pub fn to_json(manifest: &Manifest, runs: &Runs, settings: &[Rates<'_>]) -> Value {
    let mut json = settings.first().map_or(json!({}), |first| of_setting(manifest, first));
    if settings.len() > 1 {
        json["settings"] = settings.iter().map(|it| (it.setting.clone(), of_setting(manifest, it))).collect();
    }
    json["warnings"] = json!([warnings(manifest), runs.warnings()].concat());
    json
}

fn of_setting(manifest: &Manifest, rates: &Rates<'_>) -> Value {
    let round = |value: f64| (100.0 * value).round() / 100.0;
    let both =
        |of: &dyn Fn(usize) -> Value| json!({ "fcfs": of(Order::Fcfs as usize), "best": of(Order::Best as usize) });
    let headline = |of: &dyn Fn(&Figures) -> Value| {
        let at_delay: Value = rates.at_delay.iter().map(|(delay, it)| (delay.to_string(), of(it))).collect();
        json!({ "saturated": of(&rates.saturated), "at_delay": at_delay })
    };
    let points = |along: &[(f64, Figures)], of: &dyn Fn(f64, Estimate) -> Value| {
        both(&|order| along.iter().filter_map(|(at, figures)| Some(of(*at, figures[order]?))).collect())
    };
    let mut json = headline(&|figures| both(&|order| json!(figures[order].map(|it| round(it.mean)))));
    let mut intervals = headline(&|figures| both(&|order| json!(figures[order].map(|it| it.ends().map(round)))));
    if !rates.envelope.is_empty() {
        json["envelope"] =
            points(&rates.envelope, &|share, it| json!([share, 1.0 - share].map(|own| round(own * it.mean))));
        intervals["envelope"] = points(&rates.envelope, &|_, it| json!(it.ends().map(round)));
    }
    json["curve"] = points(&rates.curve, &|demand, it| json!([demand, round(it.mean)]));
    intervals["curve"] = points(&rates.curve, &|_, it| json!(it.ends().map(round)));
    json["intervals"] = intervals;
    json["best_order"] = json!({
        "limited_by": limits(manifest, rates),
        "plans": rates.runs.len(),
        "proven": rates.runs.iter().filter(|run| is_proven(run)).count(),
        "at_most": headline(&|figures| json!(figures[Order::Ceiling as usize].map(|it| round(it.mean)))),
    });
    json
}

#[cfg(test)]
mod tests {
    use super::are_opposite;

    #[test]
    fn the_ends_of_one_runway() {
        assert!(
            [("02C", "20C"), ("27L", "09R"), ("9", "27"), ("LEBL-24L", "LEBL-06R")]
                .iter()
                .all(|(a, b)| are_opposite(a, b))
        );
        assert!(![("02L", "20L"), ("27L", "27R"), ("north", "south")].iter().any(|(a, b)| are_opposite(a, b)));
    }
}
