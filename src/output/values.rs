//! The values of objectives, terms and caps in words, each with its point and its unit.

use holdshort_framework::{Answer, Departure, Problem};

use crate::lists::some_of;
use crate::terminal::printable;

pub fn named(problem: &Problem, values: &[i64]) -> String {
    let objectives = problem.objectives();
    let written = |(index, (name, &value))| printable(&format!("{name} {}", objectives.unit(index).write(value)));
    objectives.names().zip(values).enumerate().map(written).collect::<Vec<_>>().join(", ")
}

/// A line for each blend, with the value of each of its terms, one for each objective with groups, and one for each cap.
pub fn terms_and_caps(problem: &Problem, departures: &[Departure]) -> Vec<String> {
    let (objectives, mut lines) = (problem.objectives(), Vec::new());
    for ((objective, name), values) in objectives.names().enumerate().zip(problem.evaluate_terms(departures)) {
        let has_one_unit = objectives.units_of_terms(objective).all(|unit| unit == objectives.unit(objective));
        let terms = objectives.terms(objective).zip(objectives.units_of_terms(objective)).zip(values);
        let terms = terms.map(|(((factor, term), unit), value)| {
            let times = if factor == 1 { String::new() } else { format!("{factor} × ") };
            // Such a blend adds whole numbers, so those must show.
            match has_one_unit || unit.decimals() == 0 {
                true => format!("{times}{term} {}", unit.write(value)),
                false => format!("{times}{term} {value} (for {})", unit.write(value)),
            }
        });
        if !objectives.terms(objective).eq([(1, name)]) {
            lines.push(format!("The terms of {name}: {}.", terms.collect::<Vec<_>>().join(" + ")));
        }
    }
    for (name, unit, mut groups) in problem.evaluate_groups(departures).filter(|(.., groups)| !groups.is_empty()) {
        groups.sort_by_key(|&(_, value)| std::cmp::Reverse(value));
        let groups = groups.iter().map(|&(group, value)| format!("{group} {}", unit.write(value)));
        let line = format!("The groups of {name}: {}.", some_of(groups, 8));
        lines.extend((!lines.contains(&line)).then_some(line));
    }
    for ((capped, most), value) in objectives.caps().zip(problem.evaluate_caps(departures)) {
        let (name, unit) = (capped.names().collect::<String>(), capped.unit(0));
        lines.push(format!("{name} is {}, and may be at most {}.", unit.write(value), unit.write(most)));
    }
    lines
}

/// Why the caps leave no schedule. `room` has, for each, the answer that minimises what it is on.
pub fn tight_caps(problem: &Problem, room: &[Answer]) -> Vec<String> {
    let of_cap = problem.objectives().caps().zip(room).map(|((capped, most), least)| {
        let (name, unit) = (capped.names().collect::<String>(), capped.unit(0));
        let [value, bound] = [&least.objective, &least.bound].map(|values| values.as_ref().map(|it| it[0]));
        let known = match value {
            Some(value) if Some(value) == bound => format!("the least that it can be is {}", unit.write(value)),
            Some(value) => format!("the least that was found is {}", unit.write(value)),
            None => "a limit was reached before any schedule was found".into(),
        };
        format!("{name} may be at most {}; without caps, {known}.", unit.write(most))
    });
    let remedy = room.iter().any(|least| least.objective.is_some()).then(|| "Remedy: raise a cap.".to_owned());
    ["Proven infeasible: no valid schedule keeps the caps.".to_owned()]
        .into_iter()
        .chain(of_cap)
        .chain(remedy)
        .collect()
}
