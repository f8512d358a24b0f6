//! What a search has done: a table of its blocks, and a line for each pass.

use holdshort_framework::{Answer, PassReport, Status};

use super::columns::table;
use crate::lists::{counted, some_of};
use crate::terminal::printable;

/// `None` unless statistics were asked for.
pub fn blocks(answer: &Answer) -> Option<String> {
    let stats = answer.stats.as_ref()?;
    let rows = stats.blocks.iter().map(|block| {
        let figures = [
            block.calls.to_string(),
            format!("{:.4}", block.seconds),
            block.made.to_string(),
            block.dropped.to_string(),
        ];
        [block.family.to_owned(), block.name.clone()].into_iter().chain(figures).collect()
    });
    let deed = if matches!(answer.status, Status::Optimal | Status::Infeasible) {
        "closed the proof"
    } else {
        "gave the bound"
    };
    let paths = stats.paths.iter().map(|(path, count)| format!("{path} {count}"));
    let lines = [
        Some(
            "A search's figures include all that ran inside it, and the seconds of parallel stretches add up."
                .to_owned(),
        ),
        Some(format!("The work was {} nodes, with the effort on bounds and the area.", answer.work)),
        stats.plan_by.as_ref().map(|search| format!("`{}` found the plan.", search.replace(", ", "` and `"))),
        stats.bound_by.as_ref().map(|search| format!("`{search}` {deed}.")),
        (!stats.paths.is_empty()).then(|| format!("Rarer paths, by count: {}.", some_of(paths, usize::MAX))),
    ];
    let lines: String = lines.iter().flatten().map(|line| printable(line) + "\n").collect();
    Some(format!("{}\n{lines}", table(&["family", "block", ">calls", ">seconds", ">made", ">dropped"], rows)))
}

/// Its values are those of the pass's own task, which may be a part of the problem or an easier one.
pub fn pass(report: PassReport<'_>, seconds: f64) -> String {
    let PassReport { search, flights, number, width, is_narrow, work, progress, .. } = report;
    let width = width.map(|width| format!(", width {width}")).unwrap_or_default();
    let narrow = if is_narrow { ", narrow states" } else { "" };
    let best = progress.best.map_or("none".into(), |best| format!("{best:?}"));
    let flights = counted(flights, "flight");
    let (near, bound) = match report.is_near_a_schedule {
        true => (" near the best order", String::new()),
        false => ("", format!(", bound {:?}", progress.bound)),
    };
    printable(&format!(
        "{seconds:7.3} s  {search} on {flights}{near}, pass {number}{width}{narrow}: work {work}; for that task, best {best}{bound}"
    ))
}
