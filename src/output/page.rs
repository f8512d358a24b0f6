//! Pages that work offline: the plan, and the parts that it shares with an experiment's report.

use std::collections::HashMap;

use holdshort_framework::{Error, Problem, Result, Role};
use minijinja::Environment;
use minijinja::value::Serde;
use serde_json::{Value, json};

use super::plan::{Plan, in_words};
use super::{drawing, figures, text};

/// Templates whose names end in `.html` escape what is put into them.
const TEMPLATES: [(&str, &str); 11] = [
    ("rolling.js", include_str!("assets/rolling.js")),
    ("clock_player.js", include_str!("assets/clock_player.js")),
    ("front.html", include_str!("assets/front.html")),
    ("table.html", include_str!("assets/table.html")),
    ("queue.js", include_str!("assets/queue.js")),
    ("base.html", include_str!("assets/base.html")),
    ("plan.html", include_str!("assets/plan.html")),
    ("report.html", include_str!("assets/report.html")),
    ("style.css", include_str!("assets/style.css")),
    ("timeline.js", include_str!("assets/timeline.js")),
    ("player.js", include_str!("assets/player.js")),
];

pub fn render(template: &str, context: &Value) -> Result<String> {
    let mut environment = Environment::new();
    let added = TEMPLATES.into_iter().try_for_each(|(name, source)| environment.add_template(name, source));
    let page = added.and_then(|()| environment.get_template(template)?.render(Serde(context)));
    page.map_err(|error| Error::new(format!("cannot render the page: {error:#}")))
}

pub fn plan(plan: &Plan, title: &str) -> Result<String> {
    let problem = &plan.problem;
    let flown = plan.played.as_ref().map_or(problem, |played| played.flown(problem));
    let fcfs: HashMap<&str, i64> = plan.reference.departures.iter().map(|it| (it.id.as_str(), it.takeoff)).collect();
    let flights = plan.rows().map(|(departure, line)| {
        json!({
            "id": departure.id,
            "ready": line.flight.ready(),
            "comes": flown.flight(&departure.id).map(|it| it.ready()),
            "opens": line.flight.opens(),
            "closes": line.flight.closes(),
            "takeoff": departure.takeoff,
            "fcfs": fcfs.get(departure.id.as_str()),
            "time": plan.time(departure.takeoff),
            "reason": in_words(&line.hold),
            "entrance": departure.entrance,
            "runway": departure.runway,
            "lands": !departure.operation.is_departure(),
            "moves": departure.moves,
        })
    });

    let queued = flown.outset().flat_map(|(spot, held)| held.into_iter().map(move |flight| json!([flight.id(), spot])));
    let (header, rows) = text::plan_cells(plan);
    let comparison = plan.played.as_ref().map(|played| played.comparison(problem, &plan.reference));
    let queues = plan.played.as_ref().map(|played| played.queues(problem, &plan.answer.departures, &plan.reference));
    let (drawing, tracks) = drawing::with_tracks(problem.layout());
    let spots = problem.layout().graph().node_weights();
    let travel = problem.layout().has_travel().then(|| spots.map(|it| (it.name(), it.travel())).collect::<Vec<_>>());
    let context = json!({
        "figures": figures::of(plan),
        "title": title,
        "version": env!("CARGO_PKG_VERSION"),
        "description": problem.layout().description(),
        "verdict": text::verdict(plan),
        "details": text::details(plan),
        "comparison": comparison.map(|(header, rows)| json!({ "header": columns(&header), "rows": rows })),
        "header": columns(&header),
        "rows": rows,
        "drawing": drawing,
        "data": {
            "flights": flights.collect::<Value>(),
            "lanes": lanes(problem),
            "isClock": problem.clock().counts_from_midnight(),
            "queued": queued.collect::<Value>(),
            "queues": queues,
            "tracks": tracks,
            "travel": travel,
        },
    });
    render("plan.html", &context)
}

/// Each with whether it holds numbers.
pub fn columns<'a>(header: &[&'a str]) -> Vec<(&'a str, bool)> {
    header.iter().map(|name| (name.trim_start_matches('>'), name.starts_with('>'))).collect()
}

/// Each runway with its closures. A layout without runways has one, without a name.
fn lanes(problem: &Problem) -> Value {
    let layout = problem.layout();
    let named = layout.spots(Role::Runway).map(|runway| layout.runway_of(runway));
    let names = named.chain((!layout.has_runways()).then_some(""));
    names.map(|name| json!({ "name": name, "closures": problem.closures_of(name) })).collect()
}
