//! Separation rules, constraints on the order, and runway closures.

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::clock::{Clock, Seconds, in_range};
use super::closures::{Closures, StatedClosures};
use super::constraint::{Constraint, NamedConstraint};
use super::formula::{Formula, Usage};
use super::margin::Margin;
use super::operation::{Between, Operation};
use super::separation::{Rule, Separation, WakeScheme};
use crate::settings::{Error, Located, Location, Plugin, Result, Setting};

/// Separation rules, constraints on the order, and runway closures.
#[derive(Clone, Default)]
pub struct Rules {
    pub(crate) rules: Vec<Rule>,
    pub(crate) constraints: Vec<NamedConstraint>,
    closures: Vec<Closure>,
    aircraft: IndexMap<String, Located<String>>,
    fuel: IndexMap<String, Located<f64>>,
}

/// Separation rules, constraints on the order, and runway closures.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct RulesFile {
    /// What they are for.
    #[serde(rename = "description")]
    _description: Option<String>,
    /// Two flights need the greatest gap that any of these asks for. Each may say whom it binds, as in
    /// `between = { leader = "arrival", follower = "any", runways = "other" }`; by default, departures on one runway.
    /// With a formula under `when`, it binds only the pairs for which that is true. `margin` adds seconds to each of
    /// its gaps.
    #[serde(default)]
    #[schemars(extend("items" = {"$ref": "#/$defs/separation"}))]
    separation: Vec<Setting>,
    /// Limits on the order.
    #[serde(default)]
    #[schemars(extend("items" = {"$ref": "#/$defs/constraint"}))]
    constraint: Vec<Setting>,
    /// Times without take-offs.
    #[serde(default)]
    closure: Vec<Closure>,
    /// Wake categories of aircraft types, beside or in place of the built-in ones.
    #[serde(default)]
    aircraft: IndexMap<String, Located<String>>,
    /// For the objective `fuel`: kg a second at idle, by aircraft type or wake category, in place of the built-in figures.
    #[serde(default)]
    fuel: IndexMap<String, Located<f64>>,
    /// What formulas look up, as in `NAME[key]`.
    #[serde(default, rename = "tables")]
    _tables: IndexMap<String, Setting>,
}

#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Closure {
    /// The first moment without take-offs: seconds, or a time written as the flights write theirs. A time of day
    /// without a date holds on every day.
    from: Setting,
    /// The first moment at which the runway is open again.
    to: Setting,
    /// The runway that is closed. Default: all.
    runway: Option<Located<String>>,
}

impl Rules {
    /// A preset by name, or a TOML file by path.
    pub fn load(name: &str) -> Result<Self> {
        Self::from_setting(&Setting::text(name, &Location::file("the choice of rules")))
    }

    /// From a preset's name, a path or a table.
    pub fn from_setting(setting: &Setting) -> Result<Self> {
        let file: RulesFile = setting.resolve("rules")?.sharing_tables()?.parse()?;
        if let Some(flow) = file.fuel.values().find(|flow| !(0.0..=10.0).contains(&***flow)) {
            let error = Error::new("this idle flow is out of range").at(flow.location());
            return Err(
                error.with_remedy("give kg a second for the whole aircraft, from 0 to 10; an A320 burns about 0.2")
            );
        }
        let mut rules = Self { closures: file.closure, aircraft: file.aircraft, fuel: file.fuel, ..Self::default() };
        for setting in &file.constraint {
            let plugin = Plugin::build::<dyn Constraint>(setting)?;
            plugin.check_settings().map_err(|error| error.at(setting.location()))?;
            let name = setting.block_type().unwrap_or_default().to_owned();
            rules.constraints.push(NamedConstraint { name, plugin: plugin.into() });
        }
        for setting in &file.separation {
            let mut setting = setting.clone();
            let between = setting.remove("between").map(|between| between.parse()).transpose()?.unwrap_or_default();
            let when = Plugin::take_common::<dyn Separation>(&mut setting, "when").map(|it| it.parse()).transpose()?;
            let margin = Plugin::take_common::<dyn Separation>(&mut setting, "margin");
            let margin = margin.as_ref().map(Margin::from_setting).transpose()?;
            let plugin = Plugin::build::<dyn Separation>(&setting)?;
            plugin.check_settings().map_err(|error| error.at(setting.location()))?;
            let rule = Rule::new(setting.block_type().unwrap_or_default(), plugin.into(), between);
            let rule = Rule { when, location: Some(setting.location().clone()), ..rule.with_margin(margin) };
            rule.formulas().try_for_each(Formula::check_for_pairs)?;
            rules.rules.push(rule);
        }
        if let Some(categories) = rules.wake_scheme().map(|scheme| scheme.categories())
            && let Some(wake) = rules.aircraft.values().find(|wake| !categories.contains(&wake.as_str()))
        {
            return Err(Error::unknown("wake category", wake, categories).at(wake.location()));
        }
        Ok(rules)
    }

    /// Adds a rule that need not be registered.
    #[must_use]
    pub fn with(mut self, name: &str, rule: impl Separation + 'static) -> Self {
        self.rules.push(Rule::new(name, Arc::new(rule), Between::default()));
        self
    }

    /// Adds a constraint that need not be registered.
    #[must_use]
    pub fn with_constraint(mut self, name: &str, constraint: impl Constraint + 'static) -> Self {
        self.constraints.push(NamedConstraint { name: name.to_owned(), plugin: Arc::new(constraint) });
        self
    }

    /// The columns that a list of departures must have for them.
    pub fn columns(&self) -> Vec<String> {
        self.columns_for(&[Operation::Departure])
    }

    /// The columns that a list with these operations must have for them.
    pub fn columns_for(&self, operations: &[Operation]) -> Vec<String> {
        let of_constraints = self.constraints.iter().flat_map(|constraint| constraint.plugin.columns());
        let of_separations = operations.iter().flat_map(|&own| self.separation_columns(own, operations));
        of_separations.chain(of_constraints).collect()
    }

    /// The columns that the separations read of a flight with the operation `own`, in a list with `operations`.
    pub fn separation_columns(&self, own: Operation, operations: &[Operation]) -> Vec<String> {
        let binding = self.rules.iter().filter(|rule| rule.between.involves(own, operations));
        binding.flat_map(|rule| rule.columns.clone()).collect()
    }

    /// The columns that their formulas and margins may read. A formula names the one that it misses, so no reader need insist.
    pub fn optional_columns(&self) -> Vec<String> {
        let of_margins = self.rules.iter().find_map(Rule::optional_column).map(str::to_owned);
        self.rules.iter().flat_map(Rule::formulas).flat_map(Formula::columns).chain(of_margins).collect()
    }

    /// The file's `[fuel]`: aircraft types and wake categories, each with its kg a second at idle.
    pub fn idle_flows(&self) -> impl Iterator<Item = (&str, f64)> {
        self.fuel.iter().map(|(name, flow)| (name.as_str(), **flow))
    }

    /// The scheme of the first rule that has one.
    pub fn wake_scheme(&self) -> Option<WakeScheme> {
        self.rules.iter().find_map(|rule| rule.plugin.wake_scheme())
    }

    /// The wake categories that `heavy` stands for.
    pub fn heavy(&self) -> &'static [&'static str] {
        self.wake_scheme().map_or(&["J", "H"], |scheme| scheme.heavy())
    }

    /// The wake category that the file's `[aircraft]` table gives to a type.
    pub fn wake_of_type(&self, aircraft: &str) -> Option<&str> {
        self.aircraft.iter().find(|(name, _)| name.eq_ignore_ascii_case(aircraft)).map(|(_, wake)| wake.as_str())
    }

    /// The gap that two flights need, and the first rule that asks for that much.
    pub(crate) fn gap(&self, leader: Usage<'_>, follower: Usage<'_>) -> (Seconds, &str) {
        let (mut longest, mut asked_by) = (0, "order");
        for rule in &self.rules {
            // A formula that fails for a pair which can occur has kept the problem from being built.
            let binds = rule.binds(leader, follower).unwrap_or(false);
            let gap = if binds { rule.gap(leader, follower).unwrap_or(0) } else { 0 };
            if gap > longest {
                (longest, asked_by) = (gap, &rule.name);
            }
        }
        (longest, asked_by)
    }

    /// The closures on the flights' scale of time, on which `near` lies among the flights.
    pub(crate) fn closures(&self, clock: &dyn Clock, near: Seconds) -> Result<StatedClosures> {
        const HALF_A_DAY: Seconds = 43_200;
        let read = |setting: &Setting, near| {
            let time = setting.as_str().map_or_else(|| setting.parse(), |text| clock.read(text, near));
            time.and_then(in_range).map_err(|error| error.at(setting.location()))
        };
        let is_time_of_day = |setting: &Setting| setting.as_str().is_some_and(|text| clock.is_time_of_day(text));
        let mut stated = StatedClosures::new();
        for closure in &self.closures {
            let only_end_has_date = is_time_of_day(&closure.from) && !is_time_of_day(&closure.to);
            let near = if only_end_has_date { read(&closure.to, near)? - HALF_A_DAY } else { near };
            let from = read(&closure.from, near)?;
            let to = read(&closure.to, from + HALF_A_DAY - 1)?;
            if to <= from {
                return Err(Error::new("this closure does not end after it starts")
                    .with_remedy("make `to` later than `from`")
                    .at(closure.to.location()));
            }
            let is_daily = is_time_of_day(&closure.from) && is_time_of_day(&closure.to);
            let mut own = Closures::default();
            if is_daily { &mut own.daily } else { &mut own.once }.push((from, to));
            stated.push((closure.runway.clone(), own));
            let mut with_the_others = Closures::default();
            for (_, other) in stated
                .iter()
                .filter(|(runway, _)| is_daily && (runway.is_none() || runway.as_deref() == closure.runway.as_deref()))
            {
                with_the_others.add(other);
            }
            if with_the_others.first_open(from).is_none() {
                return Err(Error::new("with this closure, the runway is closed at all times of day")
                    .with_remedy("a closure without a date holds on every day: add the dates")
                    .at(closure.from.location()));
            }
        }
        Ok(stated)
    }
}
