//! What is said of a simulated day beyond its plan: the comparison with FCFS and hindsight, and how the plans went.

mod holding;

use holdshort_framework::{Answer, Departure, Holding, Problem, Replanning, Status, TimeChanges};
use serde_json::{Value, json};

use crate::baseline::{Reference, share_kept};
use crate::lists::{counted, some_of};
use crate::output::duration;

pub use holding::Held;

pub struct Played {
    pub settings: Value,
    pub holding: Option<Holding>,
    pub held: Option<Held>,
    /// The value of what happened, even if that broke a rule.
    pub objective: Vec<i64>,
    pub broken: Vec<String>,
    pub replanning: Replanning,
    /// `None` after an interrupt.
    pub hindsight: Option<Answer>,
}

impl Played {
    fn best(&self) -> Option<&Vec<i64>> {
        self.hindsight.as_ref()?.objective.as_ref()
    }

    /// For each objective, in per cent; `None` where hindsight gains nothing.
    fn kept(&self, fcfs: &Reference) -> Vec<Option<f64>> {
        let of = |index: usize| share_kept(fcfs.objective[index], self.objective[index], self.best()?[index]);
        (0..self.objective.len()).map(of).collect()
    }

    /// A header, and a row for each objective.
    pub fn comparison(&self, problem: &Problem, fcfs: &Reference) -> ([&'static str; 5], Vec<Vec<String>>) {
        let rows = problem.objectives().names().zip(self.kept(fcfs)).enumerate().map(|(index, (name, kept))| {
            let figures = [Some(&fcfs.objective), Some(&self.objective), self.best()];
            let figures = figures.map(|values| {
                values.map_or("–".into(), |values| problem.objectives().unit(index).write(values[index]))
            });
            [name.to_owned()]
                .into_iter()
                .chain(figures)
                .chain([kept.map_or("–".into(), |it| format!("{it:.0}%"))])
                .collect()
        });
        (["objective", ">FCFS", ">what happened", ">hindsight", ">gain kept"], rows.collect())
    }

    pub fn sentences(&self, problem: &Problem) -> Vec<String> {
        let Replanning { plans, proven, slowest_seconds, place_changes, places_moved, furthest_move, .. } =
            self.replanning;
        let hindsight = match self.hindsight.as_ref().map(|answer| answer.status) {
            None => format!(
                "Interrupted: this is the day of the {} that had left.",
                counted(problem.flights().len(), "flight")
            ),
            Some(Status::Optimal) => "Hindsight is the proven optimum on the true times.".into(),
            Some(Status::Infeasible) => "Even in hindsight, no schedule keeps the constraints.".into(),
            Some(_) => {
                "Hindsight is not proven, so less of the gain may have been kept; `--work-limit` gives it more work."
                    .into()
            }
        };
        let made =
            format!("{}, {proven} proven; the slowest took {}.", counted(plans, "plan"), duration(slowest_seconds));
        let made = match self.replanning.freezes_given_up {
            0 => made,
            count => format!("{made} For {}, the frozen order could not be kept.", counted(count, "plan")),
        };
        let changes = match place_changes {
            0 => "No flight changed its place from one plan to the next.".into(),
            count => format!(
                "From one plan to the next, a flight changed its place {}: by {:.1} on average, and by {furthest_move} at most.",
                counted(count, "time"),
                places_moved as f64 / count as f64
            ),
        };
        let broken = match &self.broken[..] {
            [] => "Nothing was broken.".into(),
            all => format!("Broken: {}.", some_of(all, 10)),
        };
        let unheld = self
            .held
            .filter(|it| it.held > 0)
            .map(|_| " It and FCFS hold nobody, so a day whose queue was reordered at the stands can beat both.");
        let times = [("take-off", self.replanning.takeoff_changes), ("start-up", self.replanning.start_up_changes)];
        let times =
            times.into_iter().filter(|(_, it)| it.count > 0).map(|(what, TimeChanges { count, seconds, most, .. })| {
                let mean = seconds as f64 / count as f64;
                format!(
                    "A planned {what} time changed {}: by {mean:.0} s on average, and by {most} s at most.",
                    counted(count, "time")
                )
            });
        let horizon = self.settings["horizon"].as_u64().filter(|_| !self.settings["meter"].is_null());
        let beyond_reach = self.holding.iter().flat_map(|it| holding::beyond_reach(it, horizon));
        let holding = self.held.iter().flat_map(Held::sentences).chain(beyond_reach);
        holding.chain([hindsight + unheld.unwrap_or_default(), made, changes]).chain(times).chain([broken]).collect()
    }

    /// The problem on which the day is valid.
    pub fn flown<'a>(&'a self, listed: &'a Problem) -> &'a Problem {
        self.holding.as_ref().map_or(listed, |holding| &holding.reached)
    }

    pub fn to_json(&self, fcfs: &Reference) -> Value {
        let hindsight = self
            .hindsight
            .as_ref()
            .map(|it| json!({ "status": it.status, "objective": it.objective, "bound": it.bound }));
        json!({
            "settings": self.settings,
            "objective": self.objective,
            "hindsight": hindsight,
            "gain_kept": self.kept(fcfs),
            "broken": self.broken,
            "replanning": self.replanning,
            "holding": self.held,
        })
    }

    /// For the page: under each of the three, how many flights wait from each moment on.
    pub fn queues(&self, problem: &Problem, happened: &[Departure], fcfs: &Reference) -> Value {
        let best = self.hindsight.as_ref().map_or(&[][..], |answer| &answer.departures);
        let all = [
            ("FCFS", problem, &fcfs.departures[..]),
            ("hindsight", problem, best),
            ("what happened", self.flown(problem), happened),
        ];
        all.into_iter()
            .filter(|(.., own)| !own.is_empty())
            .map(|(name, problem, own)| json!([name, queue_lengths(problem, own)]))
            .collect()
    }
}

fn queue_lengths(problem: &Problem, departures: &[Departure]) -> Vec<(i64, i64)> {
    let waits = departures.iter().filter_map(|it| Some([(problem.flight(&it.id)?.ready(), 1), (it.takeoff, -1)]));
    let mut changes: Vec<(i64, i64)> = waits.flatten().collect();
    changes.sort_unstable();
    let mut waiting = 0;
    let steps = changes.chunk_by(|a, b| a.0 == b.0).map(|at_once| {
        waiting += at_once.iter().map(|(_, change)| change).sum::<i64>();
        (at_once[0].0, waiting)
    });
    steps.collect()
}
