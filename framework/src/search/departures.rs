//! From the search's schedule to departures with names, entrances and moves.

use super::step::{self, Key};
use super::{Schedule, Task};
use crate::area::{Detail, Symbol};
use crate::{Departure, Move};

impl Task {
    /// The departures of a schedule of the whole problem, after those of the flights that have left.
    pub(crate) fn departures(&self, schedule: &Schedule) -> Option<Vec<Departure>> {
        let task = &*self.0;
        let (case, automaton) = (&task.shared.problem.0, &task.shared.automaton);
        let name = |spot: petgraph::graph::NodeIndex| case.layout.graph[spot].name.clone();
        let id = |flight: u32| self.flight(flight as usize).id().to_owned();
        let exit = |step: &step::Step| task.exits(step.flight as usize).iter().find(|exit| exit.kind == step.kind);

        // Each symbol, with the flight that it lets in, if any.
        let (mut symbols, mut entering) = (Vec::new(), Vec::new());
        // Where the schedule changes to states of another detail; the area is empty there.
        let mut starts: Vec<(usize, Detail)> = Vec::new();
        let mut key = Key::from_elem(0, task.queues.len());
        for step in schedule.steps.iter().filter(|_| !task.open) {
            if starts.last().is_none_or(|&(_, detail)| detail != step.detail) {
                starts.push((symbols.len(), step.detail));
            }
            for queue in step.pulls.queues(task) {
                let flight = *task.queues[queue].get(key[queue] as usize)?;
                symbols.push(Symbol::Pull { class: task.entries[flight as usize].class });
                entering.push(Some(flight));
                step::pull(task, &mut key, queue);
            }
            let symbol = step::take_off_symbol(task, &key, step.flight, *exit(step)?);
            symbols.push(symbol);
            entering.push(matches!(symbol, Symbol::Pass { .. }).then_some(step.flight));
            step::take_off(task, &mut key, step.flight);
        }
        let mut legs = Vec::with_capacity(symbols.len());
        for (index, &(start, detail)) in starts.iter().enumerate() {
            let end = starts.get(index + 1).map_or(symbols.len(), |next| next.0);
            legs.extend(automaton.trace(detail.empty_area(), &symbols[start..end], 0)?);
        }
        let mut legs = legs.into_iter().zip(entering);

        let mut departures = task.shared.problem.departed();
        let mut in_area: Vec<u32> = Vec::new();
        for step in &schedule.steps {
            let exits = task.shared.kinds.exit_groups[usize::from(exit(step)?.group)];
            let (mut moves, mut entrance) = (Vec::new(), task.open.then(|| automaton.shape.entrance(exits)));
            while entrance.is_none() {
                let (leg, entering) = legs.next()?;
                entering.into_iter().for_each(|flight| in_area.insert(leg.rank, flight));
                moves.extend(leg.moves.iter().map(|&(rank, to)| Move { id: id(in_area[rank]), to: name(to) }));
                entrance = leg.entrance.inspect(|_| _ = in_area.remove(leg.rank));
            }
            let takeoff = task.seconds(step.time);
            departures.push(Departure { id: id(step.flight), takeoff, entrance: name(entrance?), moves });
        }
        Some(departures)
    }
}
