//! The objective `cost`.

mod tariff;

use holdshort_framework::{
    Combine, CostContext, Curve, Error, Flight, Formula, Grouping, Objective, Result, Unit, register,
};
use schemars::JsonSchema;
use serde::Deserialize;

use tariff::Tariff;

/// Your own criterion without code: rates and steps in the time past any column, or in the places lost.
///
/// Each figure may be a formula over the flight's columns.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Cost {
    /// The column whose time the seconds count from; a flight with an empty cell there costs nothing. With `shift`,
    /// places lost count in place of seconds.
    past: String,
    /// The cost of each second before that time. A flight then waits if that pays.
    early: Option<Formula>,
    /// Each sets the cost per second from its point on.
    rates: Vec<Rate>,
    /// Each adds an amount once the take-off is more than so many seconds past.
    steps: Vec<Step>,
    /// Multiplies each flight's cost. Where it is just a column, an empty cell counts as 1.
    scale: Option<Formula>,
    /// Whether the flights' costs add up, or the greatest counts.
    combine: Combine,
    /// Flights with the same cell in this column are a group, and the dearest group counts. An empty cell is in none.
    group: Option<String>,
    /// Whether a group costs the sum of its flights' costs, or their mean, rounded up. Default: `sum`.
    within: Option<Within>,
    /// Makes closing times soft, as `lateness` does.
    softens: bool,
    /// Values are whole numbers of the unit's tenths (1), hundredths (2) and so on. Rates and steps are rounded to those.
    decimals: u8,
    /// What tables write after a value.
    unit: String,
}

impl Default for Cost {
    fn default() -> Self {
        let (early, rates, steps, scale, combine, group, within, softens, decimals, unit) = Default::default();
        Self { past: "ready".into(), early, rates, steps, scale, combine, group, within, softens, decimals, unit }
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Rate {
    /// Seconds past the column's time. Default: 0.
    after: Option<Formula>,
    /// The cost of each second from then on. It may be negative, as long as the cost never is.
    per_second: Formula,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Step {
    /// Seconds past the column's time.
    over: Formula,
    /// What it adds.
    add: Formula,
}

#[derive(PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Within {
    Sum,
    Mean,
}

const SHIFT: &str = "shift";

impl Objective for Cost {
    fn cost(&self, flight: &Flight, context: &CostContext) -> Result<Curve> {
        if self.past == SHIFT && !context.has_column(SHIFT) {
            return Tariff::of(self, flight, context)?.by_shift(context);
        }
        let Some(from) = context.time(flight, &self.past)? else { return Ok(Curve::zero()) };
        let first = flight.departed().unwrap_or(flight.ready()).min(flight.ready());
        Ok(Tariff::of(self, flight, context)?.by_time(first, from))
    }

    fn combine(&self) -> Combine {
        self.combine
    }

    fn grouping(&self) -> Option<Grouping> {
        self.group.as_ref().map(if self.within == Some(Within::Mean) { Grouping::means } else { Grouping::sums })
    }

    fn unit(&self) -> Unit {
        Unit::new(self.decimals, &self.unit)
    }

    fn columns(&self) -> Vec<String> {
        let is_a_name = |text: &&str| {
            text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        let scale = self.scale.as_ref().map(Formula::text).filter(is_a_name);
        scale.into_iter().chain(Some(&self.past[..]).filter(|past| *past != SHIFT)).map(Into::into).collect()
    }

    fn optional_columns(&self) -> Vec<String> {
        let of_rates = self.rates.iter().flat_map(|rate| rate.after.iter().chain([&rate.per_second]));
        let of_steps = self.steps.iter().flat_map(|step| [&step.over, &step.add]);
        let formulas = self.scale.iter().chain(&self.early).chain(of_rates).chain(of_steps);
        formulas.flat_map(Formula::columns).chain([self.past.clone()]).collect()
    }

    fn softens_windows(&self) -> bool {
        self.softens
    }

    fn check_settings(&self) -> Result<()> {
        let starts = self.rates.iter().filter_map(|rate| rate.after.as_ref().map_or(Some(0), Formula::as_whole));
        let is_never_early = self.early.as_ref().is_none_or(|early| early.as_whole() == Some(0));
        let (cause, remedy) = if self.rates.is_empty() && self.steps.is_empty() && is_never_early {
            (
                "this cost has no rates and no steps, so it is always 0",
                "write it as a table or a `.toml` file, with `rates = [{ per_second = 1 }]` or `steps = [{ over = 900, add = 1 }]`",
            )
        } else if !starts.is_sorted_by(|a, b| a < b) {
            return Err(tariff::out_of_order());
        } else if self.decimals > Unit::MOST_DECIMALS {
            ("this cost has too many decimals", "the most is 9")
        } else if self.group.is_none() && self.within.is_some() {
            ("`within` needs groups", "name their column, as in `group = \"airline\"`")
        } else if self.group.is_some() && self.combine != Combine::Sum {
            ("the dearest group counts already, so `combine` means nothing here", "leave out `combine` or `group`")
        } else if self
            .group
            .as_ref()
            .is_some_and(|it| ["", "ready", "ctot", "earliest", "latest", "weight"].contains(&&**it))
        {
            (
                "`group` is no column of text",
                "name one such as `airline`; copy a column of numbers under another header",
            )
        } else {
            return Ok(());
        };
        Err(Error::new(cause).with_remedy(remedy))
    }
}

register!(Objective, "cost", Cost);
