//! The runs of an experiment, each with what it is compared to.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::ops::Deref;
use std::sync::Arc;

use holdshort_framework::{Status, Unit};
use indexmap::{IndexMap, IndexSet};

use super::statistics::{Estimate, are_equal};
use super::{claims, draws};
use crate::baseline::{gain, share_kept};
use crate::experiment::{Dimension, Folder, Manifest, Presentation, Record, RunStatus};
use crate::lists::counted;

/// An objective, by its index among all that the runs are scored on.
pub type Measure = usize;

pub struct Run {
    record: Record,
    /// The same for the runs on one list of flights, under any rules.
    pub instance: usize,
    pub draw: usize,
    /// What it was solved for, in order.
    pub goal: Vec<Measure>,
    /// By measure.
    values: Vec<Option<i64>>,
    units: Arc<[Unit]>,
}

impl Deref for Run {
    type Target = Record;

    fn deref(&self) -> &Record {
        &self.record
    }
}

impl Run {
    pub fn value(&self, measure: Measure) -> Option<i64> {
        *self.values.get(measure)?
    }

    /// The value in its unit.
    pub fn figure(&self, measure: Measure) -> Option<f64> {
        self.value(measure).map(|value| value as f64 / self.units[measure].one() as f64)
    }

    /// For a simulated day, the proven optimum in hindsight.
    pub fn hindsight_value(&self, measure: Measure) -> Option<i64> {
        self.hindsight.as_ref()?.get(self.goal.iter().position(|&own| own == measure)?).copied()
    }

    pub fn is_reference(&self) -> bool {
        self.status == RunStatus::Reference
    }

    pub fn has_schedule(&self) -> bool {
        self.objective.is_some()
    }

    /// It has a schedule, or is a simulated day that broke a rule.
    pub fn has_figures(&self) -> bool {
        self.values.iter().any(Option::is_some)
    }

    pub fn broke_a_rule(&self) -> bool {
        self.has_figures() && !self.has_schedule()
    }
}

pub struct Runs {
    pub measures: Vec<String>,
    pub units: Arc<[Unit]>,
    /// The measures that are no blends.
    pub terms: Vec<Measure>,
    pub presentation: Presentation,
    /// In order.
    pub all: Vec<Run>,
    /// By case: the index of its reference, and of its best run, a proven one if there is any.
    references: HashMap<usize, usize>,
    best: HashMap<usize, usize>,
    varying: Vec<Dimension>,
    /// By measure.
    is_constant: Vec<bool>,
    is_zero: Vec<bool>,
    /// The cases that are proven to have no schedule.
    infeasible: HashSet<usize>,
    /// How many runs claimed what another run has shown to be false.
    refuted: usize,
}

impl Runs {
    /// Without their moves.
    pub fn read(manifest: &Manifest, folder: &Folder) -> Self {
        let records = manifest.run_numbers().filter_map(|run| folder.record(run)).map(|mut record| {
            record.departures.iter_mut().for_each(|departure| departure.moves = Vec::new());
            record
        });
        Self::new(manifest, records)
    }

    pub fn new(manifest: &Manifest, records: impl IntoIterator<Item = Record>) -> Self {
        // A sweep can have hundreds of objectives, whose names must not be kept once for each run.
        let by_measure = |mut record: Record| {
            let scores = std::mem::take(&mut record.scores);
            (record, manifest.objectives.iter().map(|name| scores.get(name).copied()).collect())
        };
        let (mut records, scores): (Vec<Record>, Vec<Vec<Option<i64>>>) = records.into_iter().map(by_measure).unzip();
        let refuted = claims::refute(&mut records);
        let infeasible = records.iter().filter(|it| it.status == RunStatus::Solved(Status::Infeasible));
        let infeasible = infeasible.map(|record| record.labels.case).collect();
        let measures = manifest.objectives.clone();
        let units: Arc<[Unit]> =
            measures.iter().map(|name| manifest.units.get(name).cloned().unwrap_or_default()).collect();
        let among = |names: Option<&Vec<String>>| -> Vec<Measure> {
            let found = names.into_iter().flatten().filter_map(|name| measures.iter().position(|known| known == name));
            Some(found.collect::<Vec<_>>()).filter(|found| !found.is_empty()).unwrap_or((0..measures.len()).collect())
        };
        let draws = draws::of(manifest, &records.iter().map(|record| &record.labels).collect::<Vec<_>>());
        let all = records.into_iter().zip(scores).zip(draws).map(|((record, mut values), (instance, draw))| {
            let goal = among(manifest.goals.get(record.labels.variant(Dimension::Objectives)));
            if record.status == RunStatus::Error {
                values.fill(None);
            }
            goal.iter().zip(record.objective.iter().flatten()).for_each(|(&own, &value)| values[own] = Some(value));
            Run { record, instance, draw, goal, values, units: units.clone() }
        });
        let all: Vec<Run> = all.collect();
        let (mut references, mut best) = (HashMap::new(), HashMap::new());
        for (index, run) in all.iter().enumerate().filter(|(_, run)| run.has_schedule()) {
            let known =
                if run.is_reference() { &mut references } else { &mut best }.entry(run.labels.case).or_insert(index);
            let merit = |run: &Run| (run.objective.clone(), !is_proven(run));
            if merit(run) < merit(&all[*known]) {
                *known = index;
            }
        }
        let solved = || all.iter().filter(|run| !run.is_reference());
        let varying =
            Dimension::ALL.into_iter().filter(|&it| distinct(solved(), |run| run.labels.variant(it)).len() > 1);
        let is_constant = (0..measures.len()).map(|it| are_equal(solved().filter_map(|run| run.figure(it)))).collect();
        Self {
            terms: among(Some(&manifest.terms)),
            presentation: manifest.presentation.clone(),
            is_constant,
            is_zero: (0..measures.len()).map(|it| all.iter().all(|run| run.value(it).unwrap_or(0) == 0)).collect(),
            infeasible,
            refuted,
            varying: varying.collect(),
            units,
            measures,
            references,
            best,
            all,
        }
    }

    /// With the parts under the labels that the experiment gives them.
    pub fn with_labels(mut self) -> Self {
        let label = |name: &str| self.presentation.label_of_part(name).to_owned();
        self.all.iter_mut().for_each(|run| run.record.labels.rename_parts(label));
        self
    }

    /// The same for the name of one variant.
    pub fn label(&self, variant: &str) -> String {
        let (part, sweep) = match self.presentation.labels.contains_key(variant) {
            true => (variant, ""),
            false => variant.split_at(variant.rfind(" (").unwrap_or(variant.len())),
        };
        format!("{}{sweep}", self.presentation.label_of_part(part))
    }

    /// All but the references.
    pub fn solved(&self) -> impl Iterator<Item = &Run> + Clone {
        self.all.iter().filter(|run| !run.is_reference())
    }

    pub fn varies(&self, dimension: Dimension) -> bool {
        self.varying.contains(&dimension)
    }

    /// Under soft slots, the first objectives are often 0 in every run.
    pub fn tells_apart(&self, measure: Measure) -> bool {
        !self.is_constant[measure]
    }

    pub fn reference(&self, run: &Run) -> Option<&Run> {
        self.references.get(&run.labels.case).map(|&index| &self.all[index])
    }

    /// The best run on the same case.
    pub fn best(&self, run: &Run) -> Option<&Run> {
        self.best.get(&run.labels.case).map(|&index| &self.all[index])
    }

    /// Whether some run has proven that its case has no schedule.
    pub fn is_infeasible(&self, run: &Run) -> bool {
        self.infeasible.contains(&run.labels.case)
    }

    pub fn optimum(&self, run: &Run) -> Option<&Run> {
        self.best(run).filter(|best| is_proven(best))
    }

    /// The percentage improvement on the reference.
    pub fn pi(&self, run: &Run, measure: Measure) -> Option<f64> {
        gain(self.reference(run)?.value(measure)?, run.value(measure)?)
    }

    /// The PI of the proven optimum, which for a simulated day is that in hindsight.
    pub fn best_pi(&self, run: &Run, measure: Measure) -> Option<f64> {
        let best = run.hindsight_value(measure).or_else(|| self.optimum(run)?.value(measure))?;
        gain(self.reference(run)?.value(measure)?, best)
    }

    /// The objective that a run's PI goes by: its first, apart from the two of soft slots if a simulation has added
    /// them, or if they are 0 in every run.
    pub fn lead(&self, run: &Run) -> Measure {
        let is_added = |measure: Measure| ["missed-slots", "lateness"].contains(&self.measures[measure].as_str());
        let is_skipped =
            |measure: Measure| is_added(measure) && (run.labels.simulation.is_some() || self.is_zero[measure]);
        let own = run.goal.iter().copied().find(|&it| !is_skipped(it));
        own.unwrap_or(run.goal[0])
    }

    /// How many per cent of hindsight's gain a simulated day kept, in that objective.
    pub fn kept(&self, run: &Run) -> Option<f64> {
        let lead = self.lead(run);
        share_kept(self.reference(run)?.value(lead)?, run.value(lead)?, run.hindsight_value(lead)?)
    }

    /// A run's layout, with its rules, objectives and simulation where those vary.
    pub fn setting(&self, run: &Run) -> String {
        let others =
            [Dimension::Rules, Dimension::Objectives, Dimension::Simulation].into_iter().filter(|&it| self.varies(it));
        others.fold(run.labels.layout.clone(), |all, it| {
            format!("{all}, {}", level_of(it.name(), run.labels.variant(it)))
        })
    }

    /// What a reader must know before any figure.
    pub fn warnings(&self) -> Vec<String> {
        let false_proofs = (self.refuted > 0).then(|| {
format!(
"runs on the same case contradict each other: {} made a false claim and failed, so distrust every proof by the same solver",
counted(self.refuted, "run")
)
});
        let broken = Some(self.all.iter().filter(|run| run.broke_a_rule()).count()).filter(|&count| count > 0);
        let broken = broken.map(|count| {
            format!("{} broke a rule; the figures count each with what happened", counted(count, "simulated day"))
        });
        false_proofs.into_iter().chain(broken).collect()
    }

    pub fn tally(&self) -> String {
        let by_status = group(&self.all, |run| run.status.to_string());
        let counts: Vec<String> = by_status.iter().map(|(status, runs)| format!("{} {status}", runs.len())).collect();
        let failed = self.all.iter().filter(|run| run.has_failed()).count();
        format!("{}: {}; {failed} failed", counted(self.all.len(), "run"), counts.join(", "))
    }
}

/// A level after the name of its axis. A part without a name of its own has that already.
pub fn level_of(axis: &str, level: &str) -> String {
    if level.split(' ').next() == Some(axis) { level.into() } else { format!("{axis} {level}") }
}

pub fn is_proven(run: &Run) -> bool {
    run.status == RunStatus::Solved(Status::Optimal)
}

/// By how many per cent `value` is above `best`.
pub fn gap(value: i64, best: i64) -> Option<f64> {
    gain(best, value).map(|gain| 0.0 - gain)
}

/// Groups in the order in which they first occur.
pub fn group<'a, K: Hash + Eq>(
    runs: impl IntoIterator<Item = &'a Run>,
    key: impl Fn(&'a Run) -> K,
) -> IndexMap<K, Vec<&'a Run>> {
    let mut groups: IndexMap<K, Vec<&Run>> = IndexMap::new();
    runs.into_iter().for_each(|run| groups.entry(key(run)).or_default().push(run));
    groups
}

pub fn distinct<'a, K: Hash + Eq>(runs: impl IntoIterator<Item = &'a Run>, key: impl Fn(&'a Run) -> K) -> IndexSet<K> {
    runs.into_iter().map(key).collect()
}

/// A figure for each instance that has one, its repeats averaged. The keys are the draw and the instance.
pub fn by_instance(runs: &[&Run], figure: impl Fn(&Run) -> Option<f64>) -> IndexMap<(usize, usize), f64> {
    means(runs.iter().filter_map(|run| Some(((run.draw, run.instance), figure(run)?))))
}

/// A figure for each draw, its instances averaged.
pub fn by_draw(instances: impl IntoIterator<Item = ((usize, usize), f64)>) -> IndexMap<usize, f64> {
    means(instances.into_iter().map(|((draw, _), figure)| (draw, figure)))
}

fn means<K: Hash + Eq>(figures: impl Iterator<Item = (K, f64)>) -> IndexMap<K, f64> {
    let mut sums: IndexMap<K, (f64, f64)> = IndexMap::new();
    for (key, figure) in figures {
        let (sum, count) = sums.entry(key).or_default();
        (*sum, *count) = (*sum + figure, *count + 1.0);
    }
    sums.into_iter().map(|(key, (sum, count))| (key, sum / count)).collect()
}

/// The mean over the draws, of the runs that have the figure.
pub fn estimate(runs: &[&Run], figure: impl Fn(&Run) -> Option<f64>) -> Option<Estimate> {
    Estimate::of(&by_draw(by_instance(runs, figure)).into_values().collect::<Vec<_>>())
}

pub fn mean(runs: &[&Run], figure: impl Fn(&Run) -> Option<f64>) -> Option<f64> {
    let draws = by_draw(by_instance(runs, figure));
    (!draws.is_empty()).then(|| draws.values().sum::<f64>() / draws.len() as f64)
}
