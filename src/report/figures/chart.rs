//! What a figure shows, before it is drawn.

use indexmap::{IndexMap, IndexSet};

use crate::lists::counted;
use crate::report::statistics::{Estimate, are_equal};

/// There are so many shapes and colours.
pub const MOST_SERIES: usize = 8;
const MOST_PANELS: usize = 12;

pub enum Ruler {
    Linear(String),
    /// Its values are powers of ten.
    Logarithmic(String),
    /// Its values are indexes.
    Levels(Vec<String>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Joint {
    None,
    Straight,
    Steps,
}

pub struct Point {
    pub x: Estimate,
    pub y: Estimate,
    /// Otherwise only the line goes through it.
    pub is_marked: bool,
    pub note: String,
}

impl Point {
    pub fn at(x: Estimate, y: Estimate) -> Self {
        Self { x, y, is_marked: true, note: String::new() }
    }
}

#[derive(Default)]
pub struct Panel {
    pub series: IndexMap<String, Vec<Point>>,
    /// On the ruler of the figures.
    pub optimum: Option<f64>,
}

pub struct Chart {
    pub title: String,
    pub caption: String,
    pub x: Ruler,
    pub y: Ruler,
    pub joint: Joint,
    /// By their titles.
    pub panels: IndexMap<String, Panel>,
}

impl Chart {
    /// The figures run across where the levels run down.
    pub fn is_sideways(&self) -> bool {
        matches!(self.y, Ruler::Levels(_))
    }

    pub fn points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.panels.values().flat_map(|panel| panel.series.values().flatten())
    }

    pub fn series(&self) -> IndexSet<&str> {
        self.panels.values().flat_map(|panel| panel.series.keys().map(String::as_str)).collect()
    }

    /// `None` if no panel shows any difference.
    pub fn without_flat_panels(mut self) -> Option<Self> {
        let (before, is_sideways) = (self.panels.len(), self.is_sideways());
        self.panels.retain(|_, panel| {
            !are_equal(
                panel.series.values().flatten().map(|point| if is_sideways { point.x.mean } else { point.y.mean }),
            )
        });
        if self.panels.len() < before {
            self.caption +=
                &format!(" Left out: {} without any difference.", counted(before - self.panels.len(), "panel"));
        }
        if self.panels.len() > MOST_PANELS {
            self.caption += &format!(
                " The tables have the {} that are not shown.",
                counted(self.panels.len() - MOST_PANELS, "panel")
            );
            self.panels.truncate(MOST_PANELS);
        }
        (!self.panels.is_empty()).then_some(self)
    }
}
