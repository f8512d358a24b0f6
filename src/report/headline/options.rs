//! The table of the first screen: each option beside the one that it is compared with.

use super::finding::Finding;
use crate::experiment::Dimension;
use crate::report::axes::in_words;
use crate::report::quantities::Quantity;
use crate::report::runs::Runs;
use crate::report::tables::Table;
use crate::report::words::{self, rough, roughly_ranged};

#[derive(Clone, Copy)]
enum Column {
    Mean(Quantity),
    Saving(Quantity),
    SavingWithInterval(Quantity),
}

pub fn table(runs: &Runs, file: &str, findings: &[&Finding], most_levels: usize, is_whole: bool) -> Table {
    let Some(first) = findings.first() else { return Table::new(file, "Summary", "", [""; 0], []) };
    let (columns, has_context) = (columns(runs, first), findings.iter().any(|it| !it.comparison.context.is_empty()));
    let mut rows = Vec::new();
    for finding in findings {
        let best = finding.options(runs);
        let is_shown =
            |level: &&&str| **level == finding.base || best.iter().take(most_levels - 1).any(|it| it == *level);
        for &level in finding.comparison.levels.keys().filter(is_shown) {
            let saving = |quantity| finding.saving(runs, level, quantity).filter(|_| level != finding.base);
            let cell = |column: &Column| match *column {
                Column::Mean(quantity) => finding.mean(runs, level, quantity).map(rough),
                Column::Saving(quantity) => saving(quantity).map(|it| rough(it.mean)),
                Column::SavingWithInterval(quantity) => saving(quantity).map(roughly_ranged),
            };
            let held = has_context.then(|| in_words(runs, &finding.comparison.context));
            let name =
                if finding.is_reference(level) { format!("{level} (reference)") } else { finding.axis.shown(level) };
            let cells = columns.iter().map(|column| cell(column).unwrap_or("–".into()));
            rows.push(held.into_iter().chain([name]).chain(cells).collect());
        }
    }
    let heading = |column: &Column| match *column {
        Column::Mean(quantity) => runs.heading(quantity, ""),
        Column::Saving(Quantity::Time) | Column::SavingWithInterval(Quantity::Time) => "minutes saved a flight".into(),
        Column::Saving(quantity) | Column::SavingWithInterval(quantity) => runs.heading(quantity, "saved"),
    };
    let names: Vec<String> = has_context.then(|| "with".into()).into_iter().chain([first.axis.name(runs)]).collect();
    let solver = (first.axis.dimension != Dimension::Solver && runs.varies(Dimension::Solver))
        .then(|| format!(" All are planned by the solver {}.", first.comparison.levels[0][0].labels.solver));
    let caption = format!(
        "All savings are against {}; one below zero is a cost. Brackets hold 95% intervals. {}{}{}",
        first.name(runs, first.base),
        words::averaged(findings.iter().flat_map(|finding| finding.comparison.levels.values())),
        solver.unwrap_or_default(),
        if is_whole { "" } else { " “All options” has the other rows." }
    );
    let title = format!("Savings by {}", first.axis.name(runs));
    Table::new(file, title, caption, names.iter().cloned().chain(columns.iter().map(heading)), rows)
        .with_names(names.len())
}

fn columns(runs: &Runs, finding: &Finding) -> Vec<Column> {
    let objectives = finding.quantities.iter().filter(|it| matches!(it, Quantity::Objective(_)));
    let mut columns: Vec<Column> =
        objectives.flat_map(|&it| [Column::Mean(it), Column::SavingWithInterval(it)]).collect();
    columns.push(Column::Mean(Quantity::Delay));
    columns.extend(runs.have_taxiing().then_some(Column::Mean(Quantity::Taxiing)));
    columns.extend([
        Column::SavingWithInterval(Quantity::Time),
        Column::Saving(Quantity::Fuel),
        Column::Saving(Quantity::Co2),
        Column::SavingWithInterval(Quantity::Money),
    ]);
    columns.retain(|(Column::Mean(it) | Column::Saving(it) | Column::SavingWithInterval(it))| {
        matches!(it, Quantity::Objective(_)) || runs.have(*it)
    });
    columns
}
