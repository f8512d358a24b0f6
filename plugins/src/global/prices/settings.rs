//! The settings of `prices`.

use std::num::NonZeroU16;

use holdshort_framework::{Error, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

const GREATEST_SIZE: usize = 1 << 21;

#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Settings {
    /// Rounds of learning before each pass, beyond those that the work so far has earned.
    pub rounds: u32,
    /// The most entries in a table by time and kind, up to 2,097,152. Fewer save memory, but the grid of times gets
    /// coarser and the bound weaker. With too few for the least gap to fill a cell, there are no prices.
    pub size: usize,
    /// With more sorts of flight than this, there are no prices.
    pub most_groups: u8,
    /// The work that a search does before prices are tried, in nodes.
    pub head_start: u64,
    /// The same before each further try.
    pub between_tries: u64,
    /// A pass with rounds of so many nodes is long, so better prices do not wait for the next.
    pub wide_round: usize,
    /// The courses of learning. Each starts from the best prices so far, once the search has done twice its work.
    pub courses: Vec<Course>,
    /// Prices that are below par after so many courses will hardly catch up.
    pub courses_on_trial: usize,
    /// The other courses then wait so many times as long.
    pub patience_below_par: u16,
    /// The share of the best value that is enough for par.
    pub cost_par: f64,
    /// Prices for a deadline are below par if they leave the runway more than this share of its time to spare.
    pub fit_par: f64,
    /// The fewest and the most histories on each runway, in a course that minds them.
    pub histories: [u16; 2],
}

/// Steps that shrink evenly from the first to the last.
#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
pub struct Course {
    /// How many steps it takes.
    pub rounds: NonZeroU16,
    /// The first and the last, as shares of the mean price.
    pub steps: [f64; 2],
    /// Cells of time to the least gap.
    pub cells: NonZeroU16,
    /// How many runs of earlier take-offs are told apart for each sort of flight. With 1, only neighbours' gaps count.
    pub histories: u16,
    /// It waits until its work could be paid for so many times.
    pub patience: u16,
}

impl Default for Settings {
    fn default() -> Self {
        let count = |count| NonZeroU16::new(count).unwrap_or(NonZeroU16::MIN);
        let course = |rounds, steps, cells, histories, patience| Course {
            rounds: count(rounds),
            steps,
            cells: count(cells),
            histories,
            patience,
        };
        let courses = vec![
            course(40, [0.3, 0.01], 6, 1, 1),
            course(120, [0.15, 0.004], 6, 1, 1),
            course(80, [0.06, 0.003], 12, 8, 1),
            course(160, [0.04, 0.001], 30, 8, 1),
            course(500, [0.02, 0.0001], 30, 24, 4),
        ];
        Self {
            rounds: 0,
            size: GREATEST_SIZE,
            most_groups: 96,
            head_start: 25_000,
            between_tries: 1500,
            wide_round: 1000,
            courses,
            courses_on_trial: 2,
            patience_below_par: 16,
            cost_par: 0.75,
            fit_par: 0.08,
            histories: [100, 1000],
        }
    }
}

impl Settings {
    pub fn check(&self) -> Result<()> {
        if self.size > GREATEST_SIZE {
            let error = Error::new(format!("`prices` cannot have a `size` of {}", self.size));
            return Err(error.with_remedy(format!("the most is {GREATEST_SIZE}")));
        }
        if self.courses.iter().flat_map(|course| course.steps).any(|step| step <= 0.0 || step > 1.0) {
            return Err(Error::new("a course of `prices` has a step out of range")
                .with_remedy("keep `steps` above 0 and at most 1"));
        }
        Ok(())
    }
}
