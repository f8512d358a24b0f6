//! Holds a block's bounds against a schedule. A bound that is too high hides the better schedules that would refute it,
//! but mostly the best known one refutes it too.

use crate::blocks::{Global, Mode, Nodes};
use crate::nodes::{Batch, Frontier, Schedule, Standing, Store};
use crate::settings::{Error, Named};
use crate::task::{Task, value};

/// Shows the block each start of a valid schedule, as the only node of a round.
pub(super) fn fault_of(global: &mut Named<Box<dyn Global>>, task: &Task, valid: &Schedule) -> Option<Error> {
    let (context, standing, mut frontier) = (&*task.context, Standing::new(task), Frontier::default());
    let (mut parent, mut batches) = (Store::root(context), [Batch::new(context)]);
    for (step, level) in valid.steps_in(context).zip(1..task.len()) {
        frontier.start_from(context, parent.first());
        batches[0].start_over(0, 0..1);
        batches[0].store.push_child(context, parent.first(), 0, step, parent.first().head().area);
        parent.hold_only(batches[0].store.first());
        global.block.score(&mut Nodes {
            task,
            batches: &mut batches,
            frontier: &frontier,
            standing: &standing,
            spare: &mut None,
            dominance: &mut Default::default(),
            laggards: &mut Default::default(),
            mode: Mode::Growing,
            level,
            work: &mut 0,
            memory: 0,
            width: usize::MAX,
            has_claimed: false,
        });
        let bound = &batches[0].store.node(0).bound()[..valid.value.len()];
        if bound > &valid.value[..] {
            let claim = match value::is_valid(bound) {
                true => format!("beats {:?}", value::objectives_of(bound)),
                false => "keeps every deadline".to_owned(),
            };
            let deed =
                format!("claimed that no schedule with a certain start {claim}, but one of {:?} does", valid.value());
            return Some(Error::of_block(global.name, deed, FALSE_BOUND));
        }
    }
    None
}

pub(crate) const FALSE_BOUND: &str = "a bound must never be above the best completion: correct it, or its `needs`";
