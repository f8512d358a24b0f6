//! The objective `fuel`. It lives beside the tables of aircraft types, which the plugins crate cannot see.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use holdshort_framework::{
    CostContext, Curve, Departure, Error, Flight, Objective, Objectives, Problem, Result, Rules, Unit, register,
};
use schemars::JsonSchema;
use serde::Deserialize;

use super::wake::WakeReader;
use super::{idle_flows, names, types};

/// For each kg of fuel, by Eurocontrol's standard inputs.
pub const CO2_OF_FUEL: f64 = 3.15;

/// The fuel that is burnt from `ready` to take-off, with all engines at idle. It counts grams, and is shown in kg.
///
/// The flow goes by the column `type`, or else by the wake category. `[fuel]` in the rules sets either.
#[derive(Deserialize, JsonSchema)]
struct Fuel;

impl Objective for Fuel {
    fn cost(&self, flight: &Flight, context: &CostContext) -> Result<Curve> {
        let kilograms = of_type(flight.get("type"), context).map_or_else(|| of_category(flight, context), Ok)?;
        Ok(Curve::zero().ramp(flight.ready(), (1000.0 * kilograms).round() as i64))
    }

    fn unit(&self) -> Unit {
        Unit::new(3, "kg")
    }

    fn optional_columns(&self) -> Vec<String> {
        vec!["type".into(), "wake".into()]
    }
}

register!(Objective, "fuel", Fuel);

/// In grams, by the departures of a schedule. `None` if neither a type nor a wake category gives some flight's flow.
pub fn fuel_burnt(problem: &Problem, movements: &[Departure]) -> Option<i64> {
    let column = column_of_types(problem.flights(), problem.rules()).unwrap_or("type");
    let with_type = |flight: Flight| flight.clone().with("type", flight.get(column));
    let takeoffs: Vec<Departure> = movements.iter().filter(|it| it.operation.is_departure()).cloned().collect();
    let ids: HashSet<&str> = takeoffs.iter().map(|it| it.id.as_str()).collect();
    let typed = problem.to_builder().retain_flights(|flight| ids.contains(flight.id())).map_flights(with_type);
    Some(typed.objectives(Objectives::load("fuel").ok()?).build().ok()?.evaluate(&takeoffs)[0])
}

/// The column that names a known type of aircraft for most of the flights, whatever its header.
pub fn column_of_types<'a>(flights: &'a [Flight], rules: &Rules) -> Option<&'a str> {
    const LOOKED_AT: usize = 50;
    let sample = || flights.iter().step_by(flights.len().div_ceil(LOOKED_AT).max(1));
    let is_known = |column: &str, cell: &str| match column.eq_ignore_ascii_case("type") {
        true => stated(rules, cell).is_some() || WakeReader::new(rules).knows_type(cell),
        // Stands and routes may be spelt like short codes of types.
        false => cell.len() == 4 && idle_flows::of(cell).is_some(),
    };
    let holds_types =
        |column: &&str| 2 * sample().filter(|it| is_known(column, it.get(column))).count() > sample().len();
    let others = flights.first()?.columns().map(|(column, _)| column);
    ["type"].into_iter().chain(others.filter(|it| !["stand", "sid", "id"].contains(it))).find(holds_types)
}

fn stated(rules: &Rules, name: &str) -> Option<f64> {
    rules.idle_flows().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, flow)| flow)
}

fn of_type(cell: &str, context: &CostContext) -> Option<f64> {
    let of_designator = |name: &str| stated(context.rules(), name).or_else(|| idle_flows::of(name));
    if let Some(flow) = of_designator(cell) {
        return Some(flow);
    }
    let members = cell.split('/').take(2).map(names::types_of).find(|types| !types.is_empty())?;
    let flows: Vec<f64> = members.into_iter().filter_map(of_designator).collect();
    if flows.iter().any(|flow| *flow != flows[0]) {
        context.warn("the mean of a family's idle flows stands in for", cell);
    }
    (!flows.is_empty()).then(|| flows.iter().sum::<f64>() / flows.len() as f64)
}

fn of_category(flight: &Flight, context: &CostContext) -> Result<f64> {
    let (rules, aircraft) = (context.rules(), flight.get("type"));
    let by_type = || WakeReader::new(rules).read(aircraft).ok();
    let wake = Some(flight.get("wake")).filter(|wake| !wake.is_empty()).or_else(by_type).unwrap_or_default();
    let scheme = rules.wake_scheme().map_or("icao", |scheme| scheme.name());
    if let Some(flow) = stated(rules, wake).filter(|_| aircraft.is_empty()) {
        return Ok(flow);
    }
    let flow = stated(rules, wake).or_else(|| MEDIANS.get(&(scheme, wake)).copied()).ok_or_else(|| {
        Error::new(format!("no idle flow is known for its type `{aircraft}` or its wake category `{wake}`"))
            .with_remedy("give it a `type` such as `A320`, or set kg a second for either under `[fuel]` in the rules")
    })?;
    let whom = if aircraft.is_empty() { "no type" } else { aircraft };
    context.warn(
        "the wake category gives the idle flow where the type does not; `[fuel]` in the rules sets one",
        &format!("{whom} ({wake}, {flow:.3} kg/s)"),
    );
    Ok(flow)
}

/// By scheme and category: the middle flow of the types in it.
static MEDIANS: LazyLock<HashMap<(&str, &str), f64>> = LazyLock::new(|| {
    let mut flows = HashMap::<_, Vec<f64>>::new();
    for scheme in types::SCHEMES.into_iter().chain(["faa"]) {
        for (designator, flow) in idle_flows::ascending() {
            types::category(designator, scheme)
                .into_iter()
                .for_each(|it| flows.entry((scheme, it)).or_default().push(flow));
        }
    }
    flows.into_iter().map(|(category, flows)| (category, flows[flows.len() / 2])).collect()
});
