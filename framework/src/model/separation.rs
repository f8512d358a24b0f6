//! The plugin trait for rules on the time between two take-offs, and what such a rule sees.

use std::sync::Arc;

use super::clock::Seconds;
use super::flight::Flight;
use crate::settings::{Family, Location, Result};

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

impl Family for dyn Separation {
    const NAME: &'static str = "separation";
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

    pub(super) fn heavy(&self) -> &'static [&'static str] {
        &self.categories[..self.heavy]
    }
}

#[derive(Clone)]
pub(crate) struct Rule {
    pub name: String,
    pub columns: Vec<String>,
    pub plugin: Arc<dyn Separation>,
    pub location: Option<Location>,
}

impl Rule {
    pub fn view<'a>(&'a self, flight: &'a Flight, offset: u32) -> Movement<'a> {
        Movement { flight, columns: &self.columns, offset: if self.plugin.reads_offset() { offset } else { 0 } }
    }
}
