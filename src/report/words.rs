//! How a report writes names, units and numbers.

use holdshort_framework::Unit;

use super::runs::{Run, Runs, distinct, level_of};
use super::statistics::Estimate;
use crate::experiment::Dimension;
use crate::lists::{counted, some_of};

/// The one that an objective states, or else that of a built-in one.
pub fn unit<'a>(objective: &str, stated: &'a Unit) -> Option<&'a str> {
    Some(stated.name()).filter(|name| !name.is_empty()).or(usual_unit(objective))
}

fn usual_unit(objective: &str) -> Option<&'static str> {
    match objective {
        "makespan" | "total-delay" | "queue-delay" | "max-delay" | "lateness" => Some("s"),
        "weighted-delay" | "deviation" => Some("weighted s"),
        "squared-delay" => Some("s²"),
        "total-shift" | "max-shift" => Some("places"),
        "squared-shift" => Some("places²"),
        "missed-slots" => Some("slots"),
        _ => None,
    }
}

pub fn with_unit(objective: &str, stated: &Unit) -> String {
    unit(objective, stated).map_or(objective.into(), |unit| format!("{objective}, {unit}"))
}

impl Runs {
    pub fn with_unit(&self, measure: usize) -> String {
        with_unit(&self.measures[measure], &self.units[measure])
    }
}

/// A swept setting by its path within a part.
pub fn setting(dimension: Dimension, path: &str) -> String {
    match (dimension, path) {
        (Dimension::Solver, "pruning.filter.width") => "filter width α".into(),
        (Dimension::Solver, "pruning.beam.width") => "beam width β".into(),
        (Dimension::Solver, "local") => "local criterion".into(),
        (Dimension::Objectives, _) if path.starts_with("at_most.") => path.replacen("at_most.", "cap on ", 1),
        (Dimension::Objectives, _) if path.starts_with("blend.") || usual_unit(path).is_some() => {
            format!("factor of {}", path.trim_start_matches("blend."))
        }
        _ => {
            let steps =
                path.split('.').skip_while(|step| ["separation", "constraint", "positions", "pruning"].contains(step));
            Some(steps.collect::<Vec<_>>().join(" ").replace('_', " "))
                .filter(|name| !name.is_empty())
                .unwrap_or(path.into())
        }
    }
}

pub fn unit_of_setting(path: &str) -> Option<&'static str> {
    match path.rsplit('.').next()? {
        "mean_gap" | "backlog" | "period" | "slot_before" | "slot_after" | "seconds" | "same" | "taxi" => Some("s"),
        "horizon" | "freeze" | "every" | "error" | "meter" | "firm" | "improving" => Some("s"),

        "earlier" | "later" => Some("places"),
        "offset" => Some("m"),
        _ => None,
    }
}

pub fn number(value: Option<f64>, decimals: usize) -> String {
    let text = value.map_or("–".into(), |value| format!("{value:.decimals$}"));
    // What rounds to zero has no sign.
    if text.trim_matches(['-', '0', '.']).is_empty() { text.trim_start_matches('-').into() } else { text }
}

/// With the ends of its interval.
pub fn ranged(estimate: Estimate) -> String {
    let [mean, low, high] = [estimate.mean, estimate.ends()[0], estimate.ends()[1]].map(|it| number(Some(it), 1));
    if estimate.margin.is_some() { format!("{mean} ({low} to {high})") } else { mean }
}

/// With as many digits as a reader can use: two decimals at most, and three digits of a number in the ten thousands.
pub fn rough(value: f64) -> String {
    let size = value.abs();
    if size < 999.5 {
        return number(Some(value), if size < 9.995 { 2 } else { usize::from(size < 99.95) });
    }
    let step = if size < 1e4 { 1.0 } else { 10f64.powi(size.log10() as i32 - 2) };
    let digits = format!("{:.0}", (size / step).round() * step).into_bytes();
    let groups: Vec<_> = digits.rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{}{}", if value < 0.0 { "-" } else { "" }, groups.join(","))
}

pub fn roughly_ranged(estimate: Estimate) -> String {
    let [low, high] = estimate.ends().map(rough);
    rough(estimate.mean) + &estimate.margin.map(|_| format!(" ({low} to {high})")).unwrap_or_default()
}

/// With its margin.
pub fn plus_minus(estimate: Option<Estimate>) -> String {
    let margin = estimate.and_then(|it| it.margin).map(|margin| format!(" ± {margin:.1}"));
    number(estimate.map(|it| it.mean), 1) + &margin.unwrap_or_default()
}

pub fn capital(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// As in "a, b and c".
pub fn listed(items: &[String]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// The sentence that names what each of these sets of runs is averaged over.
pub fn averaged<'a>(sets: impl IntoIterator<Item = &'a Vec<&'a Run>>) -> String {
    let (mut traffic, mut has_repeats, mut draws) = (indexmap::IndexSet::new(), false, Vec::new());
    for runs in sets {
        let own = distinct(runs.iter().copied(), |run| run.labels.traffic.as_str());
        traffic.extend(own.iter().copied().filter(|_| own.len() > 1));
        has_repeats |= distinct(runs.iter().copied(), |run| run.labels.seed).len() > 1;
        draws.push(distinct(runs.iter().copied(), |run| run.draw).len());
    }
    let mut over: Vec<String> =
        has_repeats.then(|| "repeats".to_owned()).into_iter().chain(["instances".into()]).collect();
    over.extend((!traffic.is_empty()).then(|| match traffic.len() {
        ..=3 if traffic.iter().all(|name| !name.contains('=')) => format!("traffic ({})", some_of(&traffic, 3)),
        count => format!("{count} kinds of traffic"),
    }));
    let (fewest, most) = (draws.iter().copied().min().unwrap_or(0), draws.iter().copied().max().unwrap_or(0));
    let from = if fewest < most { format!("{fewest} to ") } else { String::new() };
    format!("Averaged over {}: {from}{}.", listed(&over), counted(most, "independent draw"))
}

/// The parts that the whole experiment has only one of.
pub fn constants(runs: &Runs) -> String {
    let first = runs.solved().next();
    let named = Dimension::ALL.into_iter().filter(|&it| !runs.varies(it)).filter_map(|it| {
        Some(first?.labels.variant(it))
            .filter(|name| !name.is_empty() && *name != it.name())
            .map(|name| level_of(runs.presentation.label_of_axis(it, None).unwrap_or(it.name()), name))
    });
    Some(named.collect::<Vec<_>>().join(", "))
        .filter(|all| !all.is_empty())
        .map(|all| format!(" {}.", capital(&all)))
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    #[test]
    fn rough_numbers() {
        let written = [0.004, -0.004, 1.234, 12.34, 123.4, 999.7, 1234.5, -35_912.5, 1_234_567.0].map(super::rough);
        assert_eq!(written.join(" "), "0.00 0.00 1.23 12.3 123 1,000 1,235 -35,900 1,230,000");
    }
}
