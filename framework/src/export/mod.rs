//! A case as an integer program, so that another solver can confirm an optimum.
//!
//! In: a `Case`. Out: the text of an LP or MPS file. It shares no code with the search.

mod costs;
mod files;
mod program;
mod schedule;

use crate::problem::Case;
use crate::settings::Result;
pub use files::IntegerProgram;
use program::Program;
use schedule::Schedule;

pub(crate) fn of(case: &Case) -> Result<IntegerProgram> {
    let mut program = Program::default();
    let schedule = Schedule::of(case, &mut program)?;
    let objective = costs::of(case, &schedule, &mut program)?;
    let warnings = (!case.layout.open).then(|| {
        "the program leaves out the layout's queues and positions, so its optimum is only a lower bound".to_owned()
    });
    Ok(IntegerProgram::new(program, objective, legend(case), warnings.into_iter().collect()))
}

fn legend(case: &Case) -> Vec<String> {
    // Some readers take only ASCII, in short lines.
    let safe = |text: &str| text.escape_default().take(100).collect::<String>();
    let (first, unit) = (&case.objectives.list[0].name, case.objectives.unit(0));
    let general = [
        format!("Minimises {}, in steps of {}.", safe(first), safe(&unit.write(1))),
        format!("tN is the time of flight N, in seconds after {}.", safe(&case.clock.write(case.span.start))),
        "yN_M is 1 if flight N goes before flight M, and wN_K if it takes way K.".to_owned(),
    ];
    let flights =
        case.flights.iter().zip(1..).map(|(flight, number)| format!("Flight {number}: {}", safe(flight.id())));
    let ways = case.layout.graph.node_weights().zip(1..).filter(|(spot, _)| schedule::is_way(spot));
    general
        .into_iter()
        .chain(flights)
        .chain(ways.map(|(spot, number)| format!("Way {number}: {}", safe(spot.name()))))
        .collect()
}
