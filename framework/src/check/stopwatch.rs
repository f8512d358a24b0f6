//! Holds the times of a plan's moves against a layout whose moves take time.

use petgraph::graph::NodeIndex;

use crate::model::{Role, Seconds};
use crate::problem::{Case, Departure, Travel};

pub(crate) struct Stopwatch<'a> {
    case: &'a Case,
    /// By flight: where it is, and when it gets to the end of that.
    flights: Vec<(NodeIndex, Seconds)>,
    /// By spot: who has entered and who has left, each with the time.
    entered: Vec<Vec<(usize, Seconds)>>,
    left: Vec<Vec<(usize, Seconds)>>,
    pub faults: Vec<String>,
}

impl<'a> Stopwatch<'a> {
    /// `None` where moves take no time.
    pub fn new(case: &'a Case) -> Option<Self> {
        let Travel { sets_off, .. } = case.travel.as_ref()?;
        let at_the_outset = case.held_at_outset().into_iter();
        Some(Self {
            case,
            flights: sets_off.iter().zip(0..).map(|(&time, flight)| (case.routing.start(flight), time)).collect(),
            entered: at_the_outset.map(|held| held.into_iter().map(|it| (it, Seconds::MIN)).collect()).collect(),
            left: vec![Vec::new(); case.layout.graph.node_count()],
            faults: Vec::new(),
        })
    }

    /// Follows a departure with its moves. Returns the first time at which these would have let it take off.
    pub fn follow(&mut self, departure: &Departure) -> Option<Seconds> {
        let case = self.case;
        let waiting = |id: &str| case.by_id.get(id).copied().filter(|&it| case.flights[it].departed().is_none());
        let flight = waiting(&departure.id).filter(|&flight| !case.lands(flight))?;
        for step in &departure.moves {
            let (mover, to) = (waiting(&step.id)?, case.layout.find(&step.to)?);
            let Some(time) = step.time else {
                self.faults.push(format!("the move of `{}` to `{}` has no `time`", step.id, step.to));
                return None;
            };
            self.leave(mover, time, "");
            self.enter(mover, to, time);
        }
        let travel = Seconds::from(case.layout.graph[case.layout.find(&departure.entrance)?].travel());
        let purpose = format!(" to take off at {}", case.clock.write(departure.takeoff));
        Some(self.leave(flight, departure.takeoff.saturating_sub(travel), &purpose).saturating_add(travel))
    }

    /// Returns the first time at which it could have.
    fn leave(&mut self, flight: usize, time: Seconds, purpose: &str) -> Seconds {
        let (case, (spot, arrives)) = (self.case, self.flights[flight]);
        let (before, name) = (self.left[spot.index()].last().copied(), case.layout.graph[spot].name());
        let mut fault = |what: String, then: Seconds| {
            let (id, [time, then]) = (case.flights[flight].id(), [time, then].map(|it| case.clock.write(it)));
            self.faults.push(format!("`{id}` leaves `{name}` at {time}{purpose}, before {what} at {then}"));
        };
        if time < arrives {
            let has_rolled = case.layout.graph[spot].role == Role::Position && spot != case.routing.start(flight);
            fault(if has_rolled { "it has rolled through it" } else { "it may first move" }.into(), arrives);
        }
        if let Some((other, then)) = before.filter(|&(_, then)| time < then) {
            fault(format!("`{}` ahead of it does", case.flights[other].id()), then);
        }
        self.left[spot.index()].push((flight, time));
        before.map_or(arrives, |(_, then)| arrives.max(then))
    }

    fn enter(&mut self, flight: usize, to: NodeIndex, time: Seconds) {
        let (case, spot, entered) = (self.case, &self.case.layout.graph[to], &mut self.entered[to.index()]);
        let makes_room = entered.len().checked_sub(spot.capacity as usize).and_then(|it| self.left[to.index()].get(it));
        for (before, deed) in [(entered.last(), "ahead of it does"), (makes_room, "has made room")] {
            if let Some(&(other, then)) = before.filter(|(_, then)| time < *then) {
                let ([id, other], name) = ([flight, other].map(|it| case.flights[it].id()), &spot.name);
                let [time, then] = [time, then].map(|it| case.clock.write(it));
                self.faults.push(format!("`{id}` enters `{name}` at {time}, before `{other}` {deed} at {then}"));
            }
        }
        entered.push((flight, time));
        self.flights[flight] = (to, time.saturating_add(spot.travel().into()));
    }
}
