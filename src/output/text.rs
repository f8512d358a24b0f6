//! Plans and tables for the terminal, and the sentences that sum a plan up.

use holdshort_framework::{Operation, Problem, Role, Status, Stop};

use super::columns::table;
use super::plan::{Changes, Diagnosis, IDLE, Plan, entrance_of, in_words};
use super::{duration, values};
use crate::baseline::{gain, keeps_caps};
use crate::lists::{counted, some_of};
use crate::terminal::printable;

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
    let comparison = comparison.map(|(header, rows)| super::columns::table(&header, rows) + "\n").unwrap_or_default();
    let stats = super::stats::blocks(&plan.answer).map(|blocks| format!("\n{blocks}")).unwrap_or_default();
    format!("{title}\n\n{table}{comparison}{}{stats}", summary.collect::<String>())
}

/// Where the runway's time went, what can wait at the stand, and what changed.
pub fn details(plan: &Plan) -> Vec<String> {
    let shares = plan.runway_time();
    let total: i64 = shares.values().sum();
    let shares = shares
        .iter()
        .map(|(cause, seconds)| (if cause == IDLE { "idle until a flight is ready" } else { cause }, seconds))
        .map(|(cause, seconds)| format!("{cause} {seconds} s ({:.0}%)", 100.0 * *seconds as f64 / total as f64));
    let runway = (total > 0).then(|| format!("Runway time by cause: {}.", some_of(shares, usize::MAX)));
    let waiting: i64 = plan.lines.iter().map(|line| line.delay).sum();
    let stand = plan
        .stand_waiting()
        .filter(|_| plan.played.is_none())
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
    if !plan.room.is_empty() {
        return values::tight_caps(&plan.problem, &plan.room);
    }
    let Some(values) = &plan.answer.objective else {
        return plan.diagnosis.as_ref().map_or_else(|| vec![none_found(plan)], |it| no_schedule(plan, it));
    };
    let figures = plan.problem.objectives().names().zip(values).zip(&plan.reference.objective);
    let gains = figures.enumerate().map(|(index, ((name, &value), &fcfs))| {
        let change = change(fcfs, value);
        let [value, fcfs] = [value, fcfs].map(|it| plan.problem.objectives().unit(index).write(it));
        format!("{name}: {value} against {fcfs} under FCFS{change}.")
    });
    let terms = values::terms_and_caps(&plan.problem, &plan.answer.departures);
    let assumptions = plan.answer.bound.iter().flat_map(|_| assumptions(&plan.problem));
    gains.chain(terms).chain(about_fcfs(plan)).chain([proof(plan, values)]).chain(assumptions).collect()
}

fn change(fcfs: i64, value: i64) -> String {
    let words = |gain: f64| format!(", a {} of {:.1}%", if gain < 0.0 { "loss" } else { "gain" }, gain.abs());
    gain(fcfs, value).map(words).unwrap_or_default()
}

pub fn assumptions(problem: &Problem) -> impl Iterator<Item = String> + use<> {
    problem.assumptions().into_iter().map(|assumption| format!("That assumes that {assumption}."))
}

/// What a reader must know of the figure that gains are measured against.
fn about_fcfs(Plan { reference, problem, answer, .. }: &Plan) -> Vec<String> {
    let validity = match (reference.missed, reference.is_valid) {
        (0, true) => None,
        (0, false) if !keeps_caps(problem, &reference.departures) => {
            Some("FCFS is over a cap, so it is only a reference.".to_owned())
        }
        (0, false) => Some("FCFS breaks a constraint, so it is only a reference.".to_owned()),
        (missed, true) => Some(format!("FCFS misses {}.", counted(missed, "slot"))),
        (missed, false) => Some(format!("FCFS misses {}, so it is only a reference.", counted(missed, "slot"))),
    };
    let timing = problem.has_targets().then(|| {
        "FCFS keeps the order of `ready`, whatever the targets; its times are chosen for the least cost.".to_owned()
    });
    let runways = reference.waits_across_runways(problem).then(|| {
        let remark = "FCFS keeps one order over all runways, so flights also wait for those on another.";
        let apart = reference.with_runways_apart(problem).zip(answer.objective.as_ref()).map(|(fcfs, values)| {
            let name = problem.objectives().names().next().unwrap_or_default();
            let figure = problem.objectives().unit(0).write(fcfs[0]);
            format!(" With an order for each runway, its {name} is {figure}{}.", change(fcfs[0], values[0]))
        });
        format!("{remark}{}", apart.unwrap_or_default())
    });
    validity.into_iter().chain(timing).chain(runways).collect()
}

fn before_the_stop(plan: &Plan) -> String {
    plan.answer.stopped.map(|stop| format!(" before the {stop}")).unwrap_or_default()
}

fn proof(plan: &Plan, values: &[i64]) -> String {
    let (answer, stopped) = (&plan.answer, before_the_stop(plan));
    let figures = answer.bound.iter().flat_map(|bound| plan.problem.objectives().names().zip(values).zip(bound));
    match figures.enumerate().find(|(_, ((_, value), bound))| value != bound) {
        _ if answer.status == Status::Optimal => format!("Proven optimal, in {}.", duration(answer.seconds)),
        Some((settled, ((name, &value), &bound))) => {
            let earlier = some_of(plan.problem.objectives().names().take(settled), usize::MAX);
            let given = if settled > 0 { format!("with the least {earlier}, ") } else { String::new() };
            let (gap, bound) =
                (gain(value, bound).unwrap_or(0.0), plan.problem.objectives().unit(settled).write(bound));
            format!("Not proven optimal{stopped}: {given}{name} is at least {bound}, a gap of {gap:.1}%.")
        }
        None => format!("Valid, but not proven optimal{stopped}."),
    }
}

fn none_found(plan: &Plan) -> String {
    let more = plan.answer.stopped.map(|stop| match stop {
        Stop::Time => "a greater `--time-limit`",
        Stop::Memory => "a greater `--memory-limit`",
        Stop::Work => "a greater `--work-limit`",
        _ => "a longer run",
    });
    let misses_slots = plan.reference.missed > 0 && !plan.problem.objectives().soften_windows();
    let has_caps = plan.problem.objectives().caps().len() > 0;
    let remedies = [
        plan.advises_auto.then_some("`--solver auto`"),
        more,
        misses_slots.then_some("`--slots soft`"),
        has_caps.then_some("higher caps"),
    ];
    let remedies: Vec<&str> = remedies.into_iter().flatten().collect();
    let misses =
        if misses_slots { format!(" FCFS misses {}.", counted(plan.reference.missed, "slot")) } else { String::new() };
    let advice = if remedies.is_empty() { String::new() } else { format!(" Try {}.", remedies.join(", or ")) };
    format!("No valid schedule was found{}, and none is ruled out.{misses}{advice}", before_the_stop(plan))
}

fn no_schedule(plan: &Plan, Diagnosis { conflict, soft, answer }: &Diagnosis) -> Vec<String> {
    let size = match (conflict.minimal, conflict.flights.len()) {
        (true, 1) => "This flight has no schedule even by itself:".to_owned(),
        (true, count) => format!("These {count} flights conflict, and none can be left out:"),
        (false, count) => {
            format!("These {count} flights conflict; a limit was reached before the set was as small as it can be:")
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
    if let Some(now) = plan.problem.now().filter(|_| conflict.now_is_cause) {
        lines.push(format!("`--now` is a cause: they would fit if they could leave before {}.", plan.time(now)));
    }
    // Shorter taxiways might help, which was not tried.
    let (taxiing, futile) = match plan.problem.layout().delays_flights() {
        true => (" the time to taxi,", "more room to overtake would not help"),
        false => ("", "no layout would help"),
    };
    let has_other_cause = !constraints.is_empty() || conflict.now_is_cause;
    lines.push(match conflict.layout_is_cause {
        Some(false) if has_other_cause => format!("{}{}.", futile[..1].to_uppercase(), &futile[1..]),
        Some(true) => "The layout is the cause: if any order were possible, they would fit.".into(),
        Some(false) => format!("Their windows,{taxiing} the separations and any closures are the cause: {futile}."),
        None => "A limit was reached before it was known whether the layout is the cause.".into(),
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
        None if answer.status == Status::Infeasible || plan.problem.objectives().soften_windows() => {
            let caps = if plan.problem.objectives().caps().len() > 0 { " or the caps" } else { "" };
            format!("Remedy: loosen the constraints{caps}; soft slots do not help.")
        }
        None => "Remedy: `--slots soft` gives a plan that misses as few slots as it can.".into(),
    });
    lines
}
