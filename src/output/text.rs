//! Plans and tables for the terminal, and the sentences that sum a plan up.

use comfy_table::{CellAlignment, Table, presets};
use holdshort_framework::{Departure, Operation, Problem, Role, Status, Stop};

use super::duration;
use super::plan::{Changes, Diagnosis, Plan, entrance_of, in_words};
use crate::baseline::gain;
use crate::lists::{counted, some_of};
use crate::terminal::printable;

/// Aligned columns. The header of a column of numbers starts with `>`.
pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).set_header(header.iter().map(|name| printable(name.trim_start_matches('>'))));
    table.add_rows(rows.into_iter().map(|row| row.iter().map(|cell| printable(cell)).collect::<Vec<_>>()));
    for (column, name) in table.column_iter_mut().zip(header) {
        column.set_padding((0, 2));
        column.set_cell_alignment(if name.starts_with('>') { CellAlignment::Right } else { CellAlignment::Left });
    }
    table.trim_fmt() + "\n"
}

pub fn named_values(problem: &Problem, values: &[i64]) -> String {
    let named = problem.objectives().names().zip(values).map(|(name, value)| format!("{} {value}", printable(name)));
    named.collect::<Vec<_>>().join(", ")
}

/// A line for each blend, with the value of each of its terms.
pub fn terms(problem: &Problem, departures: &[Departure]) -> Vec<String> {
    let objectives = problem.objectives();
    let mut lines = Vec::new();
    for ((objective, name), values) in objectives.names().enumerate().zip(problem.evaluate_terms(departures)) {
        let written = |((factor, term), value)| match factor {
            1 => format!("{term} {value}"),
            _ => format!("{factor} × {term} {value}"),
        };
        if !objectives.terms(objective).eq([(1, name)]) {
            let terms: Vec<String> = objectives.terms(objective).zip(values).map(written).collect();
            lines.push(format!("The terms of {name}: {}.", terms.join(" + ")));
        }
    }
    lines
}

/// The header and the cells of a plan's table, without the columns that would be empty.
pub fn plan_cells(plan: &Plan) -> (Vec<&'static str>, Vec<Vec<String>>) {
    let header = [
        ">#",
        "flight",
        "wake",
        "sid",
        ">ready",
        ">start-up",
        ">target",
        ">take-off",
        ">landing",
        "runway",
        "entrance",
        ">delay",
        ">late",
        ">gained",
        "held by",
    ];
    let shows_targets = plan.problem.objectives().columns().iter().any(|column| column == "target");
    let rows = plan.rows().zip(1..).map(|((departure, line), place): (_, usize)| {
        let time_of =
            |operation| if departure.operation == operation { plan.time(departure.takeoff) } else { String::new() };
        [
            place.to_string(),
            departure.id.clone(),
            line.flight.get("wake").to_owned(),
            line.flight.get("sid").to_owned(),
            plan.time(line.flight.ready()),
            plan.start_up_in_words(line),
            if shows_targets { line.flight.get("target").to_owned() } else { String::new() },
            time_of(Operation::Departure),
            time_of(Operation::Arrival),
            departure.runway.clone().unwrap_or_default(),
            entrance_of(departure),
            line.delay.to_string(),
            if line.late > 0 { line.late.to_string() } else { String::new() },
            if line.gained == 0 { "0".into() } else { format!("{:+}", line.gained) },
            in_words(&line.hold),
        ]
    });
    let rows: Vec<_> = rows.collect();
    let used: Vec<usize> = (0..header.len()).filter(|&column| rows.iter().any(|row| !row[column].is_empty())).collect();
    let cells = rows.iter().map(|row| used.iter().map(|&column| row[column].clone()).collect()).collect();
    (used.iter().map(|&column| header[column]).collect(), cells)
}

pub fn plan(plan: &Plan, title: &str) -> String {
    let title = printable(title);
    let (header, cells) = plan_cells(plan);
    let table = if cells.is_empty() { String::new() } else { table(&header, cells) + "\n" };
    let summary = details(plan).into_iter().chain(verdict(plan)).map(|line| printable(&line) + "\n");
    let comparison = plan.played.as_ref().map(|played| played.comparison(&plan.problem, &plan.reference));
    let comparison = comparison.map(|(header, rows)| self::table(&header, rows) + "\n").unwrap_or_default();
    format!("{title}\n\n{table}{comparison}{}", summary.collect::<String>())
}

/// Where the runway's time went, what can wait at the stand, and what changed.
pub fn details(plan: &Plan) -> Vec<String> {
    let shares = plan.runway_time();
    let total: i64 = shares.values().sum();
    let shares = shares
        .iter()
        .map(|(cause, seconds)| format!("{cause} {seconds} s ({:.0}%)", 100.0 * *seconds as f64 / total as f64));
    let runway = (total > 0).then(|| format!("Runway time by cause: {}.", some_of(shares, usize::MAX)));
    let waiting: i64 = plan.lines.iter().map(|line| line.delay).sum();
    let stand = plan
        .stand_waiting()
        .map(|seconds| format!("Of {waiting} s of waiting, {seconds} s can be spent at the stand."));
    runway.into_iter().chain(stand).chain(plan.changes.iter().flat_map(changes)).collect()
}

fn changes(Changes { moved, retimed, added, removed }: &Changes) -> Vec<String> {
    let moves = moved.iter().map(|it| format!("{} from place {} to {}", it.id, it.from, it.to));
    let order =
        if moved.is_empty() { "The earlier order is kept.".into() } else { format!("Moved: {}.", some_of(moves, 40)) };
    let lists = [("At another time", retimed), ("Added", added), ("Removed", removed)];
    let lists = lists
        .into_iter()
        .filter(|(_, ids)| !ids.is_empty())
        .map(|(what, ids)| format!("{what}: {}.", some_of(ids, 12)));
    [order].into_iter().chain(lists).collect()
}

/// The gain over FCFS, and whether the result is proven; or why there is none.
pub fn verdict(plan: &Plan) -> Vec<String> {
    if let Some(played) = &plan.played {
        return played.sentences(&plan.problem);
    }
    let (answer, reference) = (&plan.answer, &plan.reference);
    let stopped = answer.stopped.map(|stop| format!(" before the {stop}")).unwrap_or_default();
    let Some(values) = &answer.objective else {
        let remedy = match answer.stopped {
            Some(Stop::Time) => "the solver `auto` with a greater `--time-limit`",
            Some(Stop::Memory) => "the solver `auto` with a greater `--memory-limit`",
            Some(Stop::Work) => "the solver `auto` with a greater `--work-limit`",
            Some(_) => "a longer run of the solver `auto`",
            None => "`--solver auto`",
        };
        let advice = if reference.missed == 0 || plan.problem.objectives().soften_windows() {
            format!("Try {remedy}.")
        } else {
            format!("FCFS misses {}. Try {remedy}, or `--slots soft`.", counted(reference.missed, "slot"))
        };
        return plan.diagnosis.as_ref().map_or_else(
            || vec![format!("No valid schedule was found{stopped}, and none is ruled out. {advice}")],
            |diagnosis| no_schedule(plan, diagnosis),
        );
    };
    let gains =
        plan.problem.objectives().names().zip(values).zip(&reference.objective).map(|((name, &value), &fcfs)| {
            let gain = gain(fcfs, value).map(|gain| format!(", a gain of {gain:.1}%")).unwrap_or_default();
            format!("{name}: {value} against {fcfs} under FCFS{gain}.")
        });
    let missed = (reference.missed > 0)
        .then(|| format!("FCFS misses {}, so it is only a reference.", counted(reference.missed, "slot")));
    let open = answer.bound.iter().flat_map(|bound| plan.problem.objectives().names().zip(values).zip(bound));
    let proof = match open.into_iter().find(|((_, value), bound)| value != bound) {
        _ if answer.status == Status::Optimal => format!("Proven optimal, in {}.", duration(answer.seconds)),
        Some(((name, &value), &bound)) => {
            format!(
                "Not proven optimal{stopped}: {name} is at least {bound}, a gap of {:.1}%.",
                gain(value, bound).unwrap_or(0.0)
            )
        }
        None => format!("Valid, but not proven optimal{stopped}."),
    };
    gains.chain(terms(&plan.problem, &answer.departures)).chain(missed).chain([proof]).collect()
}

fn no_schedule(plan: &Plan, Diagnosis { conflict, soft, answer }: &Diagnosis) -> Vec<String> {
    let size = match (conflict.minimal, conflict.flights.len()) {
        (true, 1) => "This flight cannot leave in its window:".to_owned(),
        (true, count) => format!("These {count} flights conflict, and none can be left out:"),
        (false, count) => {
            format!("These {count} flights conflict; time ran out before the set was as small as it can be:")
        }
    };
    let mut lines = vec!["Proven infeasible: no valid schedule exists.".to_owned(), size];
    let flights = conflict.flights.iter().filter_map(|id| plan.problem.flight(id));
    lines.extend(flights.clone().take(40).map(|flight| {
        let traits: String = ["movement", "runway", "wake", "sid"]
            .iter()
            .filter(|it| !flight.get(it).is_empty())
            .map(|it| format!(", {it} {}", flight.get(it)))
            .collect();
        let window = match (flight.departed(), flight.closes()) {
            (Some(left), _) => format!("left at {}", plan.time(left)),
            (_, Some(closes)) => format!("window {} to {}", plan.time(flight.opens()), plan.time(closes)),
            (_, None) => format!("window from {}", plan.time(flight.opens())),
        };
        format!("  {}: ready {}{traits}, {window}", flight.id(), plan.time(flight.ready()))
    }));
    let (first, last) = (flights.clone().map(|it| it.ready()).min(), flights.filter_map(|it| it.closes()).max());
    let layout = plan.problem.layout();
    let runways: Vec<&str> = layout.spots(Role::Runway).map(|runway| layout.runway_of(runway)).collect();
    for runway in if runways.is_empty() { vec![""] } else { runways } {
        let name = if runway.is_empty() { "The runway".to_owned() } else { format!("Runway {runway}") };
        let closures =
            plan.problem.closures_of(runway).iter().filter(|(from, to)| Some(*to) > first && Some(*from) <= last);
        lines.extend(
            closures.map(|&(from, to)| format!("  {name} is closed from {} to {}.", plan.time(from), plan.time(to))),
        );
    }
    let constraints = some_of(conflict.constraints.iter().map(|name| format!("`{name}`")), usize::MAX);
    if !constraints.is_empty() {
        lines.push(format!("A constraint is a cause: they would fit without {constraints}."));
    }
    lines.push(match conflict.layout_is_cause {
        Some(false) if !constraints.is_empty() => "No layout would help.".into(),
        Some(true) => "The layout is the cause: if any order were possible, they would fit.".into(),
        Some(false) => "Their windows and the separations alone are the cause: no layout would help.".into(),
        None => "Time ran out before it was known whether the layout is the cause.".into(),
    });
    let late = answer
        .departures
        .iter()
        .filter_map(|it| Some((it, it.takeoff - soft.flight(&it.id)?.closes()?)))
        .filter(|(_, late)| *late > 0);
    let late: Vec<String> = late.map(|(departure, late)| format!("{} by {late} s", departure.id)).collect();
    lines.push(match answer.objective {
        Some(_) => format!(
            "Remedy: `--slots soft`. A first plan under it misses {}: {}.",
            counted(late.len(), "slot"),
            some_of(&late, 10)
        ),
        None if answer.status == Status::Infeasible => "Remedy: loosen the constraints; soft slots do not help.".into(),
        None => "Remedy: `--slots soft` gives a plan that misses as few slots as it can.".into(),
    });
    lines
}
