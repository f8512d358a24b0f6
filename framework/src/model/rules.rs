//! Separation rules and runway closures.

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::clock::in_range;
use super::closures::Closures;
use crate::{Clock, Error, Flight, Located, Place, Plugin, Result, Seconds, Setting};

/// A rule on the time between two take-offs. It holds between a flight and every earlier one.
pub trait Separation: Send + Sync {
    /// The least time from the leader's take-off to the follower's, from 0 to 65,535 s.
    ///
    /// It is asked once for each pair of kinds of flight that the rule can tell apart.
    fn gap(&self, leader: &Movement<'_>, follower: &Movement<'_>) -> Seconds;

    /// The columns that it reads. It is shown no others.
    fn columns(&self) -> Vec<String> {
        Vec::new()
    }

    /// Whether it reads the entrance's offset. If not, it is shown 0.
    fn reads_offset(&self) -> bool {
        false
    }

    /// Refuses a flight whose values it does not know.
    fn check_flight(&self, _flight: &Movement<'_>) -> Result<()> {
        Ok(())
    }

    /// The cells that its settings single out, as column and value. One that no flight has gets a warning.
    fn named_values(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    /// Refuses settings that make no sense.
    fn check_settings(&self) -> Result<()> {
        Ok(())
    }

    /// The wake categories that it works with. The first rule that has some says what `heavy` means.
    fn wake_scheme(&self) -> Option<WakeScheme> {
        None
    }
}

/// A flight at an entrance, as far as one [`Separation`] rule may see it.
pub struct Movement<'a> {
    flight: &'a Flight,
    columns: &'a [String],
    offset: u32,
}

impl Movement<'_> {
    /// The text in a column; empty where the cell is.
    ///
    /// # Panics
    /// If the rule does not list the column in [`Separation::columns`]: any answer would make its gaps wrong.
    pub fn get(&self, column: &str) -> &str {
        assert!(self.columns.iter().any(|name| name == column), "the rule must list `{column}` in its `columns()`");
        self.flight.get(column)
    }

    /// Metres from the start of the runway to its entrance.
    pub fn offset(&self) -> u32 {
        self.offset
    }
}

/// A named set of wake categories.
#[derive(Clone, Copy, Debug)]
pub struct WakeScheme {
    name: &'static str,
    categories: &'static [&'static str],
    heavy: usize,
}

impl WakeScheme {
    /// `categories` run from the heaviest, and the first `heavy` of them count as heavy.
    pub const fn new(name: &'static str, categories: &'static [&'static str], heavy: usize) -> Self {
        Self { name, categories, heavy }
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its categories, heaviest first.
    pub fn categories(&self) -> &'static [&'static str] {
        self.categories
    }
}

#[derive(Clone)]
pub(crate) struct Rule {
    pub name: String,
    pub columns: Vec<String>,
    pub plugin: Arc<dyn Separation>,
    pub place: Option<Place>,
}

impl Rule {
    pub fn view<'a>(&'a self, flight: &'a Flight, offset: u32) -> Movement<'a> {
        Movement { flight, columns: &self.columns, offset: if self.plugin.reads_offset() { offset } else { 0 } }
    }
}

/// Separation rules and runway closures.
#[derive(Clone, Default)]
pub struct Rules {
    pub(crate) rules: Vec<Rule>,
    closures: Vec<Closure>,
    aircraft: IndexMap<String, Located<String>>,
}

/// Separation rules and runway closures.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct RulesFile {
    /// What they are for.
    #[serde(rename = "description")]
    _description: Option<String>,
    /// Two flights need the greatest gap that any of these asks for.
    #[serde(default)]
    #[schemars(extend("items" = {"$ref": "#/$defs/separation"}))]
    separation: Vec<Setting>,
    /// Times without take-offs.
    #[serde(default)]
    closure: Vec<Closure>,
    /// Wake categories of aircraft types, beside or in place of the built-in ones.
    #[serde(default)]
    aircraft: IndexMap<String, Located<String>>,
}

#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Closure {
    /// The first moment without take-offs: seconds, or a time written as the flights write theirs. A time of day
    /// without a date holds on every day.
    from: Setting,
    /// The first moment at which the runway is open again.
    to: Setting,
}

impl Rules {
    /// A preset by name, or a TOML file by path.
    pub fn load(name: &str) -> Result<Self> {
        Self::from_setting(&Setting::text(name, &Place::file("the choice of rules")))
    }

    /// From a preset's name, a path or a table.
    pub fn from_setting(setting: &Setting) -> Result<Self> {
        let file: RulesFile = setting.resolve("rules")?.parse()?;
        let mut rules = Self { rules: Vec::new(), closures: file.closure, aircraft: file.aircraft };
        for setting in &file.separation {
            let plugin = Plugin::build::<dyn Separation>(setting)?;
            plugin.check_settings().map_err(|error| error.at(setting.place()))?;
            rules.push(setting.block_type().unwrap_or_default(), plugin.into(), Some(setting.place().clone()));
        }
        if let Some(WakeScheme { categories, .. }) = rules.wake_scheme()
            && let Some(wake) = rules.aircraft.values().find(|wake| !categories.contains(&wake.as_str()))
        {
            return Err(Error::unknown("wake category", wake, categories).at(wake.place()));
        }
        Ok(rules)
    }

    /// Adds a rule that need not be registered.
    #[must_use]
    pub fn with(mut self, name: &str, rule: impl Separation + 'static) -> Self {
        self.push(name, Arc::new(rule), None);
        self
    }

    fn push(&mut self, name: &str, plugin: Arc<dyn Separation>, place: Option<Place>) {
        self.rules.push(Rule { name: name.to_owned(), columns: plugin.columns(), plugin, place });
    }

    /// The columns that a flight list must have for them.
    pub fn columns(&self) -> Vec<String> {
        self.rules.iter().flat_map(|rule| rule.columns.clone()).collect()
    }

    /// The scheme of the first rule that has one.
    pub fn wake_scheme(&self) -> Option<WakeScheme> {
        self.rules.iter().find_map(|rule| rule.plugin.wake_scheme())
    }

    /// The wake categories that `heavy` stands for.
    pub fn heavy(&self) -> &'static [&'static str] {
        self.wake_scheme().map_or(&["J", "H"], |scheme| &scheme.categories[..scheme.heavy])
    }

    /// The wake category that the file's `[aircraft]` table gives to a type.
    pub fn wake_of_type(&self, aircraft: &str) -> Option<&str> {
        self.aircraft.iter().find(|(name, _)| name.eq_ignore_ascii_case(aircraft)).map(|(_, wake)| wake.as_str())
    }

    /// The gap that two flights at these offsets need, and the first rule that asks for that much.
    pub(crate) fn gap(&self, leader: (&Flight, u32), follower: (&Flight, u32)) -> (Seconds, &str) {
        self.rules.iter().fold((0, "order"), |most, rule| {
            let gap = rule.plugin.gap(&rule.view(leader.0, leader.1), &rule.view(follower.0, follower.1));
            if gap > most.0 { (gap, &rule.name) } else { most }
        })
    }

    /// The closures on the flights' scale of time, on which `near` lies among the flights.
    pub(crate) fn closures(&self, clock: &dyn Clock, near: Seconds) -> Result<Closures> {
        const HALF_A_DAY: Seconds = 43_200;
        let read = |setting: &Setting, near| {
            let time = setting.as_str().map_or_else(|| setting.parse(), |text| clock.read(text, near));
            time.and_then(in_range).map_err(|error| error.at(setting.place()))
        };
        let is_time_of_day = |setting: &Setting| setting.as_str().is_some_and(|text| clock.is_time_of_day(text));
        let mut closures = Closures::default();
        for closure in &self.closures {
            let only_end_has_date = is_time_of_day(&closure.from) && !is_time_of_day(&closure.to);
            let near = if only_end_has_date { read(&closure.to, near)? - HALF_A_DAY } else { near };
            let from = read(&closure.from, near)?;
            let to = read(&closure.to, from + HALF_A_DAY - 1)?;
            if to <= from {
                return Err(Error::new("this closure does not end after it starts")
                    .with_remedy("make `to` later than `from`")
                    .at(closure.to.place()));
            }
            let is_daily = is_time_of_day(&closure.from) && is_time_of_day(&closure.to);
            if is_daily { &mut closures.daily } else { &mut closures.once }.push((from, to));
            if closures.first_open(from).is_none() {
                return Err(Error::new("with this closure, the runway is closed at all times of day")
                    .with_remedy("a closure without a date holds on every day: add the dates")
                    .at(closure.from.place()));
            }
        }
        Ok(closures)
    }
}
