//! The acceptance rule `annealing`.

use std::num::NonZeroUsize;

use holdshort_framework::search::{Acceptance, Course, Proposal};
use holdshort_framework::{Error, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// Accepts a worse order by chance: the less often, the worse it is and the further a cycle has cooled.
///
/// A step uphill is measured in the first objective that it changes, against the mean of such steps so far. So the
/// temperatures have no unit, and suit any objective.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
struct Annealing {
    /// The temperature at the start of a cycle.
    hot: f64,
    /// The temperature at its end.
    cold: f64,
    /// The rounds of a cycle, for each flight.
    cycle: NonZeroUsize,
    /// The search ends after so many cycles without a new best.
    patience: NonZeroUsize,
    #[serde(skip)]
    steps: Vec<Mean>,
}

#[derive(Clone, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Default for Annealing {
    fn default() -> Self {
        let (cycle, patience) = const { (NonZeroUsize::new(1000).unwrap(), NonZeroUsize::new(10).unwrap()) };
        Self { hot: 0.5, cold: 0.05, cycle, patience, steps: Vec::new() }
    }
}

impl Annealing {
    fn rounds_of_cycle(&self, course: &Course) -> usize {
        self.cycle.get().saturating_mul(course.task().len().max(1))
    }

    fn temperature(&self, course: &Course) -> f64 {
        let rounds = self.rounds_of_cycle(course);
        self.hot * (self.cold / self.hot).powf((course.round() % rounds) as f64 / rounds as f64)
    }
}

impl Acceptance for Annealing {
    fn accepts(&mut self, proposal: &Proposal, course: &mut Course) -> bool {
        let figures = proposal.rating().figures().iter().zip(course.current().figures());
        let first_change = figures.map(|(proposed, current)| proposed - current).enumerate().find(|(_, by)| *by != 0);
        let Some((figure, rise @ 1..)) = first_change else { return true };
        self.steps.resize(course.current().figures().len(), Mean::default());
        let mean = &mut self.steps[figure];
        (mean.sum, mean.count) = (mean.sum + rise as f64, mean.count + 1.0);
        let steepness = rise as f64 * mean.count / mean.sum;
        let chance = (-steepness / self.temperature(course)).exp();
        course.random().fraction() < chance
    }

    fn goes_on(&mut self, course: &mut Course) -> bool {
        course.idle_rounds() < self.patience.get().saturating_mul(self.rounds_of_cycle(course))
    }

    fn check_settings(&self) -> Result<()> {
        if !(self.cold > 0.0 && self.cold <= self.hot) {
            return Err(
                Error::new("these temperatures do not cool").with_remedy("keep `cold` above 0 and at most `hot`")
            );
        }
        Ok(())
    }
}

register!(Acceptance, "annealing", Annealing);
