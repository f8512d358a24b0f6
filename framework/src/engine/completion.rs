//! Scores nodes by letting another solver finish them.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::recipe::{Chain, Recipe};
use crate::area::AreaState;
use crate::blocks::{Mode, Nodes};
use crate::costs::Combine;
use crate::ground::Lanes;
use crate::nodes::{Batch, Key, NodeId, Schedule};
use crate::task::{Context, FIRST_OBJECTIVE, OVERDUE, Value};

/// Groups per thread's share of the work.
const GROUPS_PER_SHARE: usize = 32;

/// All that decides how a node is best finished.
#[derive(PartialEq, Eq, Hash)]
struct Situation<'a> {
    key: Key<'a>,
    area: AreaState,
    label: SmallVec<[Lanes; 1]>,
    overdue: i64,
    /// All its figures but the summed objectives.
    other_costs: Value,
}

/// Nodes in the same situation, which differ only in their summed costs.
struct Group {
    members: Vec<NodeId>,
    /// How the first member is finished.
    rest: Option<Schedule>,
    work: u64,
}

pub(crate) fn score(nodes: &mut Nodes<'_>, recipe: &Recipe) {
    if nodes.mode != Mode::Growing {
        return;
    }
    let (task, batches) = (nodes.task, &*nodes.batches);
    let mut groups = group_by_situation(&task.context, batches);
    task.for_each(&mut groups.chunks_mut(GROUPS_PER_SHARE).collect::<Vec<_>>(), |share| {
        let mut chain = Chain::new(task, recipe, None);
        for group in share.iter_mut().take_while(|_| !task.must_stop()) {
            (group.rest, group.work) = chain.finish(group.members[0].among(batches));
        }
    });
    for Group { members, rest, work } in groups {
        // Those searches have charged the run themselves.
        *nodes.work += work;
        let first_cost = Value::from_slice(members[0].among(nodes.batches).cost());
        for id in members {
            let score = match &rest {
                Some(rest) => finished_value(nodes, id, rest, &first_cost),
                None => Value::from_elem(i64::MAX, first_cost.len()),
            };
            nodes.batches[id.batch as usize].store.score_mut(id.index)[..score.len()].copy_from_slice(&score);
        }
    }
}

/// The value of a node with the `rest` that was found for one that cost `first_cost`. Keeps the best such schedule.
fn finished_value(nodes: &mut Nodes<'_>, id: NodeId, rest: &Schedule, first_cost: &[i64]) -> Value {
    let node = id.among(nodes.batches);
    let entries = rest.value.iter().zip(first_cost).zip(node.cost());
    let value: Value = entries.map(|((at_end, first), own)| at_end - first + own).collect();
    if nodes.spare.as_ref().is_none_or(|spare| value < spare.value) {
        let mut whole = Schedule::new(&nodes.task.context, nodes.frontier.path_to(node), &value);
        whole.steps.extend(&rest.steps);
        *nodes.spare = Some(whole);
    }
    value
}

fn group_by_situation(task: &Context, batches: &[Batch]) -> Vec<Group> {
    let mut groups = IndexMap::<Situation, Vec<NodeId>, FxBuildHasher>::default();
    for batch in batches {
        for node in batch.store.living() {
            let scoring = task.scoring();
            let is_telling =
                |&it: &usize| it >= scoring.ranked() || scoring.combines()[it - FIRST_OBJECTIVE] != Combine::Sum;
            let situation = Situation {
                key: node.key(),
                area: node.head().area,
                label: node.label(task).vectors().collect(),
                overdue: node.cost()[OVERDUE],
                other_costs: (FIRST_OBJECTIVE..scoring.width()).filter(is_telling).map(|it| node.cost()[it]).collect(),
            };
            groups.entry(situation).or_default().push(batch.id_of(node.index()));
        }
    }
    groups.into_values().map(|members| Group { members, rest: None, work: 0 }).collect()
}
