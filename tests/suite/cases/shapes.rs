//! Costs of any shape, written in each way that a user can: as a `cost` table, a function, or a slow function.

use holdshort::{Combine, CostContext, Curve, Error, Flight, Objective, Result, Seconds, SlowCost};
use proptest::collection::vec;
use proptest::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Case, Plane, with_targets};

/// No shape falls later than this after the time that it counts from.
const LAST_BEND: i64 = 7;

#[derive(Clone, Debug, Default, Deserialize, Serialize, schemars::JsonSchema)]
pub struct Shape {
    form: Form,
    /// It counts from the target, and else from `ready`.
    past_target: bool,
    early: i64,
    /// `after` and `per_second`; `over` and `add`.
    rates: Vec<(i64, i64)>,
    steps: Vec<(i64, i64)>,
    /// Only a function has it.
    square: i64,
    is_weighted: bool,
    pub is_greatest: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize, schemars::JsonSchema)]
enum Form {
    #[default]
    Table,
    Function,
    SlowFunction,
}

/// The same cases on a scale of seconds, with such a cost in the list or in a blend.
pub fn with_shapes(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let form = prop::sample::select(vec![Form::Table, Form::Table, Form::Function, Form::SlowFunction]);
    let bends = (vec((-2..LAST_BEND, -3..8i64), 0..=3), vec((-2..LAST_BEND, -9..12i64), 0..=2));
    let early = prop_oneof![Just(0), 1..4i64];
    let shape = (form, any::<[bool; 3]>(), early, bends, 0..2i64, prop_oneof![Just(0), 1..30i64]);
    let uses = prop::sample::select(vec!["shaped", "shaped", "shaped", "2*shaped+total-delay", "shaped+makespan"]);
    let cases = (with_targets(cases), shape, uses, 0..4usize).prop_map(|(mut case, shape, objective, at)| {
        let (form, [past_target, is_weighted, is_greatest], early, (mut rates, mut steps), square, base) = shape;
        rates.sort_unstable();
        rates.dedup_by_key(|(after, _)| *after);
        rates.last_mut().into_iter().for_each(|(_, last)| *last = last.abs());
        steps.push((-3, base));
        let square = square * i64::from(form != Form::Table);
        case.shape = Shape { form, past_target, early, rates, steps, square, is_weighted, is_greatest };
        case.objectives.retain(|name| !name.contains("deviation") && !name.contains("worst-miss"));
        case.objectives.insert((at / 3).min(case.objectives.len()), objective);
        // Windows that open at the target or after the last fall.
        for plane in case.planes.iter_mut().filter(|plane| plane.earliest.is_some() || at == 1) {
            plane.earliest = plane.target.map(|target| target + plane.sid as i64);
        }
        case
    });
    cases.prop_filter("the cost is negative", |case| {
        case.try_problem().err().inspect(|error| assert!(error.cause().contains("negative"), "{error}")).is_none()
    })
}

impl Shape {
    pub fn table(&self) -> String {
        let list = |items: &[(i64, i64)], [at, amount]: [&str; 2]| {
            items.iter().map(|(a, b)| format!("{{ {at} = {a}, {amount} = {b} }}")).collect::<Vec<_>>().join(", ")
        };
        if self.form != Form::Table {
            return format!("type = 'shaped', shape = '{}'", serde_json::json!(self));
        }
        format!(
            "type = 'cost', name = 'shaped', past = '{}', early = {}, rates = [{}], steps = [{}], combine = '{}'{}",
            if self.past_target { "target" } else { "ready" },
            self.early,
            list(&self.rates, ["after", "per_second"]),
            list(&self.steps, ["over", "add"]),
            if self.is_greatest { "greatest" } else { "sum" },
            if self.is_weighted { ", scale = 'weight'" } else { "" }
        )
    }

    pub fn last_fall(&self, plane: &Plane) -> Option<i64> {
        self.origin(plane).map(|origin| origin + LAST_BEND)
    }

    fn origin(&self, plane: &Plane) -> Option<i64> {
        if self.past_target { plane.target } else { Some(plane.ready) }
    }

    /// Second by second, as the book states it.
    pub fn cost(&self, plane: &Plane, time: i64) -> i64 {
        let Some(past) = self.origin(plane).map(|origin| time - origin) else { return 0 };
        let ends = self.rates.iter().skip(1).map(|(after, _)| *after).chain([i64::MAX]);
        let by_rates = self.rates.iter().zip(ends).map(|((after, rate), end)| rate * (past.min(end) - after).max(0));
        let by_steps = self.steps.iter().filter(|(over, _)| past > *over).map(|(_, add)| *add);
        let cost =
            self.early * (-past).max(0) + by_rates.chain(by_steps).sum::<i64>() + self.square * past.max(0).pow(2);
        cost * if self.is_weighted { plane.weight.into() } else { 1 }
    }
}

#[derive(Deserialize, schemars::JsonSchema)]
struct Shaped {
    shape: String,
}

struct OfPlane(Shape, Plane);

impl SlowCost for OfPlane {
    fn at(&self, times: &[Seconds]) -> Result<Vec<i64>> {
        Ok(times.iter().map(|&time| self.0.cost(&self.1, time)).collect())
    }

    fn fail(&self, error: Error) {
        panic!("{error}");
    }
}

impl Shaped {
    fn shape(&self) -> Shape {
        serde_json::from_str(&self.shape).unwrap()
    }
}

impl Objective for Shaped {
    fn cost(&self, flight: &Flight, context: &CostContext) -> Result<Curve> {
        let (shape, target) = (self.shape(), context.time(flight, "target")?);
        let plane = Plane { ready: flight.ready(), target, weight: flight.weight(), ..Plane::default() };
        if shape.form == Form::SlowFunction {
            return context.sampled_curve(flight, OfPlane(shape, plane));
        }
        context.curve_with_target(flight, shape.last_fall(&plane).unwrap_or(0), move |time| shape.cost(&plane, time))
    }

    fn combine(&self) -> Combine {
        if self.shape().is_greatest { Combine::Greatest } else { Combine::Sum }
    }
}

holdshort::register!(Objective, "shaped", Shaped);
