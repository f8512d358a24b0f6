//! A plan or a bare order, checked and valued.

use holdshort_framework::{Entry, Errors, Limits, Problem, Result, Timing, Verdict};
use serde_json::json;

use super::stress::Stress;
use crate::lists::{PLAN_FORMAT, counted};
use crate::output::{json, text, values};
use crate::terminal::printable;

/// What `holdshort check` finds.
///
/// ```
/// use holdshort::{Checked, Entry, Inputs, Limits};
///
/// let problem = Inputs::new("examples/flights.csv").load()?.problem;
/// let order: Vec<Entry> = problem.arrivals().map(|flight| Entry::new(flight.id())).collect();
/// let checked = Checked::new(&problem, &order, &Limits::default());
/// assert_eq!(checked.objective().is_some(), checked.verdict().faults.is_empty());
/// # Ok::<(), holdshort::Error>(())
/// ```
pub struct Checked {
    problem: Problem,
    verdict: Verdict,
    stress: Option<Stress>,
}

impl Checked {
    /// Checks a plan, and gives it the best entrances and times that can be found within the limits where it has none.
    pub fn new(problem: &Problem, plan: &[Entry], limits: &Limits) -> Self {
        Self { verdict: problem.check_within(plan, limits), problem: problem.clone(), stress: None }
    }

    /// Also flies a valid plan's order on so many days with drawn ready times, to show how fragile it is.
    ///
    /// The seed of `limits` draws the days. Its time limit or an interrupt leaves fewer.
    pub fn on_other_days(self, errors: &Errors, days: usize, limits: &Limits) -> Result<Self> {
        let stress =
            self.objective().map(|_| Stress::new(&self.problem, &self.verdict.departures, errors, days, limits));
        Ok(Self { stress: stress.transpose()?, ..self })
    }

    /// Its faults, and its departures.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// Each objective's value; `None` if the plan is not valid.
    pub fn objective(&self) -> Option<Vec<i64>> {
        self.verdict.faults.is_empty().then(|| self.problem.evaluate(&self.verdict.departures))
    }

    /// In words, with up to so many faults.
    pub fn to_text(&self, most_faults: usize) -> String {
        let Verdict { faults, departures, timing, .. } = &self.verdict;
        if let Some(fault) =
            faults.first().filter(|_| self.verdict.undecided.is_some() && self.problem.layout().has_travel())
        {
            return format!("It is not known whether this order can be flown: {fault}.\n");
        } else if let Some(stop) = self.verdict.undecided {
            return format!(
                "The {stop} stopped the check before it could tell whether this order can be flown.\nRaise the limit, or give a JSON plan with its moves, which needs no search.\n"
            );
        }
        let Some(values) = self.objective() else {
            let mut listed: String =
                faults.iter().take(most_faults).map(|it| format!("- {}\n", printable(it))).collect();
            if faults.len() > most_faults {
                listed += &format!("… and {} more; `--all` lists them.\n", faults.len() - most_faults);
            }
            return format!("The schedule is not valid: {}.\n{listed}", counted(faults.len(), "fault"));
        };
        let (flights, values) = (counted(departures.len(), "flight"), values::named(&self.problem, &values));
        let timing = match timing {
            Timing::Best => Some("These are the values of the best timing of this order.".to_owned()),
            Timing::Stopped(stop) => {
                Some(format!("The {stop} stopped the search: this order may have a better timing."))
            }
            Timing::Unproven => Some("This order may have a better timing.".to_owned()),
            _ => None,
        };
        let assumptions = text::assumptions(&self.problem).filter(|_| self.verdict.timing == Timing::Best);
        let lines = [format!("The schedule is valid: {flights}; {values}.")].into_iter();
        lines
            .chain(values::terms_and_caps(&self.problem, departures))
            .chain(timing)
            .chain(assumptions)
            .map(|line| printable(&line) + "\n")
            .chain(self.stress.iter().map(Stress::to_text))
            .collect()
    }

    /// As JSON. That of a valid plan is itself a plan, with everything filled in. `valid` is null if a limit left that open.
    pub fn to_json(&self) -> String {
        let Verdict { faults, departures, timing, undecided, .. } = &self.verdict;
        let departures = if faults.is_empty() { &departures[..] } else { &[] };
        let (timing, stopped) = match timing {
            _ if !faults.is_empty() => (None, undecided.map(|stop| stop.to_string())),
            Timing::Best => (Some("best"), None),
            Timing::Stopped(stop) => (Some("unproven"), Some(stop.to_string())),
            Timing::Unproven => (Some("unproven"), None),
            _ => (Some("given"), None),
        };
        let mut all = json!({
            "format": PLAN_FORMAT,
            "valid": undecided.is_none().then_some(faults.is_empty()),
            "faults": faults,
            "objectives": self.problem.objectives().names().collect::<Vec<_>>(),
            "objective": self.objective(),
            "timing": timing,
            "stopped": stopped,
        });
        self.stress.iter().for_each(|stress| all["other_days"] = stress.to_json());
        json::add_assumptions(&mut all, &self.problem);
        json::add_movements(&mut all, &self.problem, departures);
        json::pretty(&all)
    }
}
