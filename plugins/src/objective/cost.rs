//! The objective `cost`.

use holdshort_framework::{Combine, CostContext, Curve, Error, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// Your own criterion without code: piecewise linear in the time past any column, with steps, scaled by any column.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Cost {
    /// The column whose time the seconds count from. A flight with an empty cell there costs nothing.
    past: String,
    /// The cost of each second before that time. A flight then waits if that pays.
    early: u32,
    /// Each sets the cost per second from its point on.
    rates: Vec<Rate>,
    /// Each adds an amount once the take-off is more than so many seconds past.
    steps: Vec<Step>,
    /// A column of whole numbers that multiplies each flight's cost. An empty cell counts as 1.
    scale: Option<String>,
    /// Whether the flights' costs add up, or the greatest counts.
    combine: Combine,
}

impl Default for Cost {
    fn default() -> Self {
        Self {
            past: "ready".into(),
            early: 0,
            rates: Vec::new(),
            steps: Vec::new(),
            scale: None,
            combine: Combine::Sum,
        }
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Rate {
    /// Seconds past the column's time.
    #[serde(default)]
    after: i32,
    /// The cost of each second from then on. It may be negative, as long as the cost never is.
    per_second: i64,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Step {
    /// Seconds past the column's time.
    over: i32,
    /// What it adds.
    add: i64,
}

impl Objective for Cost {
    fn cost(&self, flight: &Flight, context: &CostContext) -> Result<Curve> {
        let Some(from) = context.time(flight, &self.past)? else { return Ok(Curve::zero()) };
        let scale =
            self.scale.as_ref().map(|column| context.number(flight, column)).transpose()?.flatten().unwrap_or(1);
        let (mut curve, mut rate_before) = (Curve::zero(), 0);
        if self.early > 0 {
            let first = flight.departed().unwrap_or(flight.ready()).min(flight.ready());
            curve = curve.early(first, from, scale.saturating_mul(self.early.into()));
        }
        for &Rate { after, per_second } in &self.rates {
            let rate = scale.saturating_mul(per_second);
            curve = curve.ramp(from + i64::from(after), rate.saturating_sub(rate_before));
            rate_before = rate;
        }
        for &Step { over, add } in &self.steps {
            curve = curve.step(from + i64::from(over) + 1, scale.saturating_mul(add));
        }
        Ok(curve)
    }

    fn combine(&self) -> Combine {
        self.combine
    }

    fn columns(&self) -> Vec<String> {
        self.scale.iter().chain([&self.past]).cloned().collect()
    }

    fn check_settings(&self) -> Result<()> {
        if self.rates.is_empty() && self.steps.is_empty() && self.early == 0 {
            return Err(Error::new("this cost has no rates and no steps, so it is always 0").with_remedy(
                "write it as a table or a `.toml` file, with `rates = [{ per_second = 1 }]` or `steps = [{ over = 900, add = 1 }]`",
            ));
        }
        if !self.rates.is_sorted_by(|a, b| a.after < b.after) {
            return Err(Error::new("the rates are out of order").with_remedy("list them by growing `after`"));
        }
        Ok(())
    }
}

register!(Objective, "cost", Cost);
