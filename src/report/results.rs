//! The runs of a result folder, with what each is compared to.

use std::collections::HashMap;
use std::hash::Hash;

use holdshort_framework::Status;
use indexmap::{IndexMap, IndexSet};

use crate::baseline::gain;
use crate::experiment::{Folder, Labels, Manifest, Record, RunStatus};
use crate::lists::counted;
use crate::output::csv;

pub struct Results {
    pub objectives: Vec<String>,
    /// In the order of their runs, without their moves.
    pub records: Vec<Record>,
    /// By case.
    references: HashMap<usize, Vec<i64>>,
    optima: HashMap<usize, Vec<i64>>,
    has_several_rules: bool,
}

impl Results {
    pub fn read(manifest: &Manifest, folder: &Folder) -> Self {
        let records = manifest.run_numbers().filter_map(|run| folder.record(run)).map(|mut record| {
            record.departures.iter_mut().for_each(|departure| departure.moves = Vec::new());
            record
        });
        let records: Vec<Record> = records.collect();
        let by_case = |status| {
            let found = records.iter().filter(|record| record.status == status);
            found.filter_map(|record| Some((record.labels.case, record.objective.clone()?))).collect()
        };
        Self {
            objectives: manifest.objectives.clone(),
            references: by_case(RunStatus::Reference),
            optima: by_case(RunStatus::Solved(Status::Optimal)),
            has_several_rules: records.iter().any(|record| record.labels.rules != records[0].labels.rules),
            records,
        }
    }

    /// The percentage improvement on the reference, in the first objective.
    pub fn pi(&self, record: &Record) -> Option<f64> {
        gain(*self.references.get(&record.labels.case)?.first()?, value(record, 0)?)
    }

    pub fn optimum(&self, record: &Record) -> Option<&Vec<i64>> {
        self.optima.get(&record.labels.case)
    }

    /// A run's layout, with its rules if the experiment has several.
    pub fn setting(&self, labels: &Labels) -> String {
        if self.has_several_rules {
            format!("{}, rules {}", labels.layout, labels.rules)
        } else {
            labels.layout.clone()
        }
    }

    pub fn values(&self, record: &Record) -> String {
        let named = self.objectives.iter().zip(record.objective.iter().flatten());
        named.map(|(name, value)| format!("{name} {value}")).collect::<Vec<_>>().join(", ")
    }

    pub fn tally(&self) -> String {
        let by_status = group(&self.records, |record| record.status.to_string());
        let counts: Vec<String> = by_status.iter().map(|(status, runs)| format!("{} {status}", runs.len())).collect();
        let failed = self.records.iter().filter(|record| record.has_failed()).count();
        format!("{}: {}; {failed} failed", counted(self.records.len(), "run"), counts.join(", "))
    }

    pub fn csv(&self) -> String {
        let swept: IndexSet<&String> = self.records.iter().flat_map(|record| record.labels.sweep.keys()).collect();
        let header = ["run", "traffic", "instance", "layout", "rules", "solver", "status", "seconds"].into_iter();
        let header =
            header.chain(self.objectives.iter().map(String::as_str)).chain(["pi", "bound", "slots_missed", "note"]);
        let header: Vec<String> = header.chain(swept.iter().map(|key| key.as_str())).map(str::to_owned).collect();
        let rows = self.records.iter().map(|record| {
            let Labels { run, traffic, instance, layout, rules, solver, sweep, .. } = &record.labels;
            let mut row = vec![run.to_string()];
            row.extend([traffic, instance, layout, rules, solver].map(String::clone));
            row.extend([record.status.to_string(), format!("{:.6}", record.seconds)]);
            row.extend((0..self.objectives.len()).map(|objective| or_empty(value(record, objective))));
            row.push(or_empty(self.pi(record).map(|pi| format!("{pi:.4}"))));
            row.push(or_empty(record.bound.as_ref().and_then(|bound| bound.first())));
            row.extend([or_empty(record.slots_missed), record.note.clone()]);
            row.extend(swept.iter().map(|&key| or_empty(sweep.get(key))));
            row
        });
        let text = csv::write([header].into_iter().chain(rows));
        // Excel takes a file for UTF-8 only if it is marked.
        if text.is_ascii() { text } else { format!("\u{feff}{text}") }
    }
}

fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub fn value(record: &Record, objective: usize) -> Option<i64> {
    record.objective.as_ref()?.get(objective).copied()
}

/// Groups in the order in which they first occur.
pub fn group<'a, K: Hash + Eq>(
    records: impl IntoIterator<Item = &'a Record>,
    key: impl Fn(&'a Record) -> K,
) -> IndexMap<K, Vec<&'a Record>> {
    let mut groups: IndexMap<K, Vec<&Record>> = IndexMap::new();
    records.into_iter().for_each(|record| groups.entry(key(record)).or_default().push(record));
    groups
}

/// The mean over the runs that have the figure.
pub fn mean(records: &[&Record], figure: impl Fn(&Record) -> Option<f64>) -> Option<f64> {
    let figures: Vec<f64> = records.iter().filter_map(|record| figure(record)).collect();
    (!figures.is_empty()).then(|| figures.iter().sum::<f64>() / figures.len() as f64)
}
