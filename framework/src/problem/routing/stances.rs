//! Where flights stand already, from the columns `holding_at` and `ahead`.

use petgraph::graph::NodeIndex;

use crate::model::{Flight, FlightState, Layout, Operation, Role};
use crate::settings::{Error, Result};

/// Where one flight stands at the outset.
#[derive(Clone, Copy)]
pub(crate) struct Stance {
    pub position: NodeIndex,
    /// It only orders the flights of a position: some numbers may be missing.
    pub ahead: usize,
}

/// By flight. A flight that has left stands nowhere, and an open layout reads neither column.
pub(super) fn of(flights: &[Flight], layout: &Layout, operations: &[Operation]) -> Result<Vec<Option<Stance>>> {
    let mut standing = Vec::new();
    for (index, flight) in flights.iter().enumerate().filter(|_| !layout.open) {
        if let FlightState::Holding { position, ahead } = flight.state().map_err(|error| flight.blame(error))? {
            standing.push((index, position, ahead));
        }
    }
    standing.sort_by_key(|&(index, _, ahead)| (ahead.is_none(), flights[index].ready()));
    let mut stances: Vec<Option<Stance>> = vec![None; flights.len()];
    for (count, &(index, position, ahead)) in standing.iter().enumerate() {
        let others = standing[..count].iter().filter_map(|&(other, ..)| Some((&flights[other], stances[other]?)));
        let stance = stance((position, ahead), operations[index], layout, others.collect());
        stances[index] = Some(stance.map_err(|error| flights[index].blame(error))?);
    }
    Ok(stances)
}

fn stance(
    (name, ahead): (&str, Option<usize>),
    operation: Operation,
    layout: &Layout,
    mut others: Vec<(&Flight, Stance)>,
) -> Result<Stance> {
    if !operation.is_departure() {
        return Err(
            Error::new(format!("it is an arrival, and cannot stand at `{name}`")).with_remedy("empty its `holding_at`")
        );
    }
    let positions = layout.spots(Role::Position).map(|spot| layout.graph[spot].name());
    let position = match layout.find(name) {
        Some(spot) if layout.graph[spot].role == Role::Position => spot,
        Some(spot) if layout.graph[spot].role == Role::Queue => {
            return Err(Error::new(format!("`{name}` under `holding_at` is a queue, and no position"))
                .with_remedy("name it under `queue`, and leave `holding_at` empty"));
        }
        _ => return Err(Error::unknown("position", name, positions)),
    };
    others.retain(|(_, stance)| stance.position == position);
    let capacity = layout.graph[position].capacity as usize;
    if others.len() == capacity {
        let ids: Vec<String> = others.iter().map(|(other, _)| format!("`{}`", other.id())).collect();
        return Err(Error::new(format!("`{name}` has a capacity of {capacity}, and is full with {}", ids.join(", ")))
            .with_remedy("correct `holding_at`, or the position's `capacity`"));
    }
    let holder = |ahead: usize| others.iter().find(|(_, stance)| stance.ahead == ahead).map(|(other, _)| other.id());
    let ahead = ahead.or_else(|| (0..capacity).find(|&ahead| holder(ahead).is_none())).unwrap_or(capacity);
    if ahead >= capacity {
        return Err(Error::new(format!("`{ahead}` under `ahead` does not fit `{name}`, whose capacity is {capacity}"))
            .with_remedy(format!("write how many stand before it there, from 0 to {}", capacity - 1)));
    }
    match holder(ahead) {
        None => Ok(Stance { position, ahead }),
        Some(other) => Err(Error::new(format!("`{other}` has {ahead} ahead of it at `{name}` too"))
            .with_remedy("give each its own number under `ahead`, or leave that column out")),
    }
}
