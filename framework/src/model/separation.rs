//! The plugin trait for rules on the time between two take-offs, and what such a rule sees.

use std::sync::Arc;

use super::clock::Seconds;
use super::formula::{Formula, Usage};
use super::margin::{LOGGED_WAKE, Margin};
use super::operation::{Between, Operation};
use crate::settings::{Family, Location, Result};

/// A rule on the time between two movements. It holds between a flight and every earlier one that its `between` names.
pub trait Separation: Send + Sync {
    /// The least time from the leader's take-off to the follower's, from 0 to 65,535 s.
    ///
    /// It is asked once for each pair of kinds of flight that the rule can tell apart.
    fn gap(&self, leader: &Movement<'_>, follower: &Movement<'_>) -> Seconds;

    /// The columns that it reads. It is shown no others.
    fn columns(&self) -> Vec<String> {
        Vec::new()
    }

    /// A formula over `leader` and `follower`. The rule asks for at least its value, rounded up.
    fn formula(&self) -> Option<&Formula> {
        None
    }

    /// Whether it reads the entrance's offset. If not, it is shown 0.
    fn reads_offset(&self) -> bool {
        false
    }

    /// What it binds where its `between` names no movement.
    fn usually_binds(&self) -> Operation {
        Operation::Departure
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

impl Family for dyn Separation {
    const NAME: &'static str = "separation";
}

/// A flight at an entrance or on its final approach, as far as one [`Separation`] rule may see it.
pub struct Movement<'a> {
    usage: Usage<'a>,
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
        match column {
            "movement" if !self.usage.runway.is_empty() => self.operation().name(),
            "runway" if !self.usage.runway.is_empty() => self.runway(),
            _ => self.usage.flight.get(column),
        }
    }

    /// Whether it takes off or lands.
    pub fn operation(&self) -> Operation {
        self.usage.operation
    }

    /// The runway that it uses; empty on a layout without runways.
    pub fn runway(&self) -> &str {
        self.usage.runway
    }

    /// Metres from the start of the runway to its entrance; 0 unless both flights depart from one runway.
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

    pub(super) fn heavy(&self) -> &'static [&'static str] {
        &self.categories[..self.heavy]
    }
}

#[derive(Clone)]
pub(crate) struct Rule {
    pub name: String,
    pub columns: Vec<String>,
    pub plugin: Arc<dyn Separation>,
    pub between: Between,
    pub when: Option<Formula>,
    pub margin: Option<Margin>,
    pub location: Option<Location>,
}

/// Rounding up forgives so much, so that `100 * 1.1` is 110.
const FORGIVEN: f64 = 1e-9;

impl Rule {
    pub fn new(name: &str, plugin: Arc<dyn Separation>, between: Between) -> Self {
        let (columns, between) = (plugin.columns(), between.or(plugin.usually_binds()));
        Self { name: name.to_owned(), columns, plugin, between, when: None, margin: None, location: None }
    }

    pub fn with_margin(mut self, margin: Option<Margin>) -> Self {
        let reads_wake = margin.iter().flat_map(Margin::categories).next().is_some();
        self.columns.extend((reads_wake && !self.columns.iter().any(|it| it == "wake")).then(|| "wake".into()));
        Self { margin, ..self }
    }

    /// What it reads beside its columns and formulas, where a list has it.
    pub fn optional_column(&self) -> Option<&'static str> {
        self.margin.iter().flat_map(Margin::categories).next().map(|_| LOGGED_WAKE)
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.when.iter().chain(self.plugin.formula())
    }

    pub fn reads_offset(&self) -> bool {
        self.plugin.reads_offset() || self.formulas().any(|formula| formula.reads("offset"))
    }

    pub fn reads_entrance(&self) -> bool {
        self.formulas().any(|formula| formula.reads("entrance"))
    }

    pub fn view<'a>(&'a self, usage: Usage<'a>, shows_offset: bool) -> Movement<'a> {
        Movement { usage, columns: &self.columns, offset: if shows_offset { usage.offset } else { 0 } }
    }

    pub fn binds(&self, leader: Usage<'_>, follower: Usage<'_>) -> Result<bool> {
        let is_between = self.between.binds(leader.operation, follower.operation, leader.runway == follower.runway);
        self.when
            .as_ref()
            .filter(|_| is_between)
            .map_or(Ok(is_between), |it| Ok(it.of_pair(leader, follower)?.is_true()))
    }

    /// For two that it binds.
    pub fn gap(&self, leader: Usage<'_>, follower: Usage<'_>) -> Result<Seconds> {
        let gap = self.gap_without_margin(leader, follower)?;

        Ok(self
            .margin
            .as_ref()
            .map_or(gap, |margin| margin.added_to(gap, leader.runway, [leader.flight, follower.flight])))
    }

    fn gap_without_margin(&self, leader: Usage<'_>, follower: Usage<'_>) -> Result<Seconds> {
        let are_departures = leader.operation.is_departure() && follower.operation.is_departure();
        let shows_offset = leader.runway == follower.runway && are_departures && self.plugin.reads_offset();
        let gap = self.plugin.gap(&self.view(leader, shows_offset), &self.view(follower, shows_offset));
        let Some(formula) = self.plugin.formula() else { return Ok(gap) };
        Ok(gap.max((formula.number(&formula.of_pair(leader, follower)?)? - FORGIVEN).ceil() as Seconds))
    }
}
