//! A front as a table, JSON, CSV or a page.

use holdshort_framework::{Problem, Result, Status, Stop};
use serde_json::{Value, json};

use super::{figures, words};
use crate::baseline::Reference;
use crate::lists::{counted, some_of};
use crate::output::plan::Plan;
use crate::output::{Format, columns, csv, duration, json, page, text, values};
use crate::terminal::printable;

/// The schedules that none beats in one of two objectives without losing in the other.
///
/// ```
/// use holdshort::{Inputs, Objectives, Planner, Solver, Status};
///
/// let two = Objectives::load("total-delay,total-shift")?;
/// let problem = Inputs::new("examples/flights.csv").objectives(two).load()?.problem;
/// let front = Planner::new(Solver::load("auto")?).front(&problem)?;
/// assert!(front.status() == Status::Optimal && front.plans().count() > 1);
/// # Ok::<(), holdshort::Error>(())
/// ```
pub struct Front {
    pub(crate) problem: Problem,
    pub(crate) plans: Vec<Plan>,
    pub(crate) reference: Reference,
    /// No point is missing.
    pub(crate) is_whole: bool,
    pub(crate) stopped: Option<Stop>,
    pub(crate) seconds: f64,
    pub(crate) work: u64,
}

impl Front {
    /// It is optimal if no point can be missing.
    pub fn status(&self) -> Status {
        match (self.is_whole, self.plans.is_empty()) {
            (true, false) => Status::Optimal,
            (true, true) => Status::Infeasible,
            (false, false) => Status::Feasible,
            (false, true) => Status::Unknown,
        }
    }

    /// One for each point, by rising first objective. Each one's status and bound hold under its cap on the second.
    pub fn plans(&self) -> impl Iterator<Item = &Plan> {
        self.plans.iter()
    }

    /// The same, to keep.
    pub fn into_plans(self) -> Vec<Plan> {
        self.plans
    }

    /// The front as `holdshort front` writes it.
    pub fn render(&self, format: Format) -> Result<String> {
        let (flights, layout) = (counted(self.problem.flights().len(), "flight"), self.problem.layout().name());
        self.render_titled(format, &format!("{flights} on layout {layout}"))
    }

    pub(crate) fn render_titled(&self, format: Format, title: &str) -> Result<String> {
        let [first, second] = self.axes().map(|axis| format!(">{}", self.heading(axis)));
        let header = [">#", &first, &second, "proven", "order"];
        Ok(match format {
            Format::Json => json::pretty(&self.to_json()),
            Format::Csv => {
                let header = ["point", &first[1..], &second[1..], "proven", "order"].map(str::to_owned).to_vec();
                csv::write([header].into_iter().chain(self.rows(usize::MAX)))
            }
            Format::Table => {
                let table =
                    if self.plans.is_empty() { String::new() } else { columns::table(&header, self.rows(8)) + "\n" };
                let summary: String = self.sentences().iter().map(|line| printable(line) + "\n").collect();
                format!("{}\n\n{table}{summary}", printable(title))
            }
            Format::Html => {
                let context = json!({
                    "title": title, "version": env!("CARGO_PKG_VERSION"), "verdict": self.sentences(),
                    "figure": (!self.plans.is_empty()).then(|| self.figure()),
                    "header": page::columns(&header), "rows": self.rows(60),
                });
                page::render("front.html", &context)?
            }
        })
    }

    /// The numbers of the two objectives.
    fn axes(&self) -> [usize; 2] {
        [2, 1].map(|from_end| self.problem.objectives().names().count() - from_end)
    }

    fn name(&self, axis: usize) -> &str {
        self.problem.objectives().names().nth(axis).unwrap_or_default()
    }

    fn heading(&self, axis: usize) -> String {
        words::with_unit(self.name(axis), &self.problem.objectives().unit(axis))
    }

    fn rows(&self, most_flights: usize) -> Vec<Vec<String>> {
        let row = |(plan, number): (&Plan, usize)| {
            let values = plan.answer.objective.as_deref().unwrap_or_default();
            let [first, second] = self.axes().map(|axis| self.problem.objectives().unit(axis).number(values[axis]));
            let proven = if plan.answer.status == Status::Optimal { "yes" } else { "no" };
            // A long order is shown from where it first differs from the point before.
            let (own, before) = (&plan.answer.departures, &self.plans[number.saturating_sub(2)].answer.departures);
            let alike = own.iter().zip(before).position(|(a, b)| a.id != b.id).unwrap_or(0);
            let skipped = alike.min(own.len().saturating_sub(most_flights));
            let start = if skipped > 0 { format!("{skipped} as above, ") } else { String::new() };
            let order = start + &some_of(own[skipped..].iter().map(|it| &it.id), most_flights);
            vec![number.to_string(), first, second, proven.into(), order]
        };
        self.plans.iter().zip(1..).map(row).collect()
    }

    fn figure(&self) -> figures::Figure {
        let scaled =
            |values: &[i64]| self.axes().map(|it| values[it] as f64 / self.problem.objectives().unit(it).one() as f64);
        let point =
            |plan: &Plan| Some((scaled(plan.answer.objective.as_ref()?), plan.answer.status == Status::Optimal));
        let points: Vec<_> = self.plans.iter().filter_map(point).collect();
        figures::front(self.axes().map(|axis| self.heading(axis)), &points, scaled(&self.reference.objective))
    }

    pub(crate) fn verdict(&self) -> String {
        let stopped = self.stopped.map(|stop| format!(" before the {stop}")).unwrap_or_default();
        let points = counted(self.plans.len(), "point");
        match self.status() {
            Status::Optimal => format!("The whole front is proven: {points}, in {}.", duration(self.seconds)),
            Status::Infeasible => "Proven infeasible: no valid schedule exists. The command solve says why.".into(),
            Status::Feasible => format!(
                "The front was not proven whole{stopped}: {points}. Some may be missing, and one that is not proven may be beaten."
            ),
            _ => format!("No valid schedule was found{stopped}, and none is ruled out."),
        }
    }

    fn sentences(&self) -> Vec<String> {
        let Some(best) = self.plans.first().and_then(|plan| plan.answer.objective.as_ref()) else {
            return vec![self.verdict()];
        };
        let [first, second] = self.axes();
        let leading = (first > 0).then(|| format!("All have {}.", values::named(&self.problem, &best[..first])));
        let validity = if self.reference.is_valid { "" } else { ", but is not valid" };
        let fcfs = format!("FCFS has {}{validity}.", values::named(&self.problem, &self.reference.objective));
        let more = format!("To see a point's plan, solve with its {} as a cap (--at-most).", self.name(second));
        let lines = [self.verdict()].into_iter().chain(text::assumptions(&self.problem));
        lines.chain(leading).chain([fcfs, more]).collect()
    }

    fn to_json(&self) -> Value {
        let mut all =
            json!({ "status": self.status(), "objectives": self.problem.objectives().names().collect::<Vec<_>>() });
        json::add_units(&mut all, &self.problem);
        json::add_assumptions(&mut all, &self.problem);
        all["points"] = self.plans.iter().map(json::plan).collect();
        all["stats"] =
            json!({ "seconds": self.seconds, "work": self.work, "stopped": self.stopped.map(|it| it.to_string()) });
        all
    }
}
