//! Small tasks for unit tests. Any two flights need 60 s, and a medium behind a heavy needs 120 s.

use std::sync::Arc;

use super::context::Context;
use super::tables::Tables;
use crate::costs::{Combine, CostContext, Curve, Objective, Objectives};
use crate::limits::Run;
use crate::model::{Flight, Layout, Movement, Rules, Seconds, Separation};
use crate::settings::{Result, Setting};
use crate::{Problem, ProblemBuilder};

/// One flight can stand aside.
pub(crate) const BAY: &str = "queues.Q.next = ['Bay', 'E']\npositions.Bay.next = ['E']\nentrances.E = {}";

pub(crate) fn medium(ready: Seconds) -> Flight {
    Flight::new("", ready).with("wake", "M")
}

pub(crate) fn heavy(ready: Seconds) -> Flight {
    Flight::new("", ready).with("wake", "H")
}

struct WakeGaps;

impl Separation for WakeGaps {
    fn gap(&self, leader: &Movement<'_>, follower: &Movement<'_>) -> Seconds {
        if (leader.get("wake"), follower.get("wake")) == ("H", "M") { 120 } else { 60 }
    }

    fn columns(&self) -> Vec<String> {
        vec!["wake".into()]
    }
}

struct ByName(String);

impl Objective for ByName {
    fn cost(&self, flight: &Flight, _: &CostContext<'_>) -> Result<Curve> {
        Ok(match self.0.as_str() {
            "delay" | "max-delay" => Curve::zero().ramp(flight.ready(), flight.weight().into()),
            "off-target" => {
                let target = flight.get("target").parse().unwrap();
                Curve::zero().early(flight.ready(), target, 1).ramp(target, 1)
            }
            "last" => Curve::zero().ramp(0, 1),
            "over-100" => Curve::zero().step(flight.ready() + 101, 1),
            other => panic!("no objective `{other}`"),
        })
    }

    fn combine(&self) -> Combine {
        if ["last", "max-delay"].contains(&self.0.as_str()) { Combine::Greatest } else { Combine::Sum }
    }
}

/// Unless set, the layout is open and the objective is `delay`, by weight.
pub(crate) struct Example {
    builder: ProblemBuilder,
}

impl Example {
    /// Each flight is named by its number.
    pub fn new(flights: impl IntoIterator<Item = Flight>) -> Self {
        let named = flights.into_iter().enumerate().map(|(number, flight)| {
            let mut named = Flight::new(number.to_string(), flight.ready()).with_weight(flight.weight());
            named = named.with_earliest(flight.earliest()).with_latest(flight.latest());
            flight.columns().fold(named, |named, (column, value)| named.with(column, value))
        });
        Self { builder: Problem::builder(named).rules(Rules::default().with("wake", WakeGaps)) }.objectives("delay")
    }

    pub fn layout(self, toml: &str) -> Self {
        Self {
            builder: self.builder.layout(Layout::from_setting(&Setting::from_toml("layout", toml).unwrap()).unwrap()),
        }
    }

    pub fn objectives(self, list: &str) -> Self {
        let objectives = list.split(',').fold(Objectives::default(), |all, name| all.with(name, ByName(name.into())));
        Self { builder: self.builder.objectives(objectives) }
    }

    pub fn context(self) -> Arc<Context> {
        let tables = Tables::of_whole(&self.builder.build().unwrap().case, &|_, _| true).unwrap();
        Arc::new(Context::new(tables, None, Run::unlimited(), Default::default()))
    }
}
