//! A roster with all that the inner loops look up about it.

use std::sync::Arc;

use super::cost::Cost;
use super::label_lanes::LabelLanes;
use super::roster::{Roster, TaskFlight};
use super::scoring::Scoring;
use super::soundness::{Offers, Property};
use super::stand_ins;
use super::value::{FIRST_OBJECTIVE, OVERDUE};
use crate::area::{Occupant, Outline};
use crate::ground::{Exit, FlightIndex, GapLanes, Ground, Kind, Kinds, NEVER, Tick, WayFilter};

use crate::problem::{Case, Stance};
use crate::settings::Result;

/// What is known of the flights from one index on.
#[derive(Clone, Copy)]
pub(crate) struct Ahead {
    pub first_opening: Tick,
    pub first_arrival: u32,
    /// The first time at which one of them costs least.
    pub first_aim: Tick,
}

/// What the limits on shifts say of the flights from one index on, for each operation.
#[derive(Clone, Copy)]
pub(crate) struct PlacesAhead {
    /// The first place that one of them may have.
    pub first_place: [i64; 2],
    /// The one whose last allowed place comes first.
    pub most_urgent: [Option<FlightIndex>; 2],
}

#[derive(Clone)]
pub(crate) struct Tables {
    pub ground: Arc<Ground>,
    pub roster: Roster,
    pub offers: Offers,
    pub lanes: LabelLanes,
    /// No cost goes by places, and the objectives are all the terms.
    pub has_plain_costs: bool,
    /// The flights of each queue, in order. Beside a holding area, the landings are one more, in which any may pass.
    pub queues: Vec<Vec<FlightIndex>>,
    /// The flights that stand in the area at the outset, by queue and then by arrival.
    pub parked_at_outset: Vec<FlightIndex>,
    /// For each index, and one more.
    ahead: Vec<Ahead>,
    /// Likewise; empty without limits on shifts.
    pub places_ahead: Vec<PlacesAhead>,
    /// For each flight, the time in its window from which none of its costs falls.
    pub aims: Vec<Tick>,
    pub has_landings: bool,
    pub has_targets: bool,
    /// For each index, the value of those flights if each leaves when it costs least.
    least_costs: Vec<i64>,
    /// After this no flight may leave.
    pub last_deadline: Tick,
    /// For each flight, the first that can stand in for it in the area.
    pub stand_ins: Vec<FlightIndex>,
    /// By term, then by flight: its cost at the horizon. Empty without stand-ins.
    pub last_costs: Vec<Vec<i64>>,
    /// For each index, a proven bound on the first objective over the flights from there on; or empty.
    pub known_ahead: Vec<i64>,
}

impl Tables {
    /// For all the flights of a case that have not left.
    pub fn of_whole(case: &Arc<Case>, may_use: WayFilter<'_>) -> Result<Self> {
        let ground = Ground::new(case, &Vec::from_iter(&case.gaps), may_use)?;
        let roster = Roster::of_whole(&ground);
        Ok(Self::new(Arc::new(ground), roster))
    }

    /// The same flights under all the case's separation rules but one, and with all their ways.
    pub fn without_rule(&self, left_out: usize) -> Result<Self> {
        let (case, mut roster) = (&self.ground.case, self.roster.clone());
        let mut rules = Vec::from_iter(&case.gaps);
        rules.remove(left_out);
        let ground = Ground::new(case, &rules, &|_, _| true)?;
        for flight in &mut roster.flights {
            flight.access = ground.access[flight.source as usize];
            flight.only_exit = ground.only_exit(flight.access);
        }
        Ok(Self::new(Arc::new(ground), roster))
    }

    pub fn new(ground: Arc<Ground>, mut roster: Roster) -> Self {
        let (has_landings, into_area) = (roster.flights.iter().any(TaskFlight::lands), ground.outset.queue_count);
        let mut queues = vec![Vec::new(); if roster.has_no_layout { 1 } else { into_area + usize::from(has_landings) }];
        queues.iter_mut().take(1).for_each(|first| first.reserve(roster.flights.len()));
        for (index, flight) in roster.flights.iter_mut().enumerate() {
            flight.queue = if roster.has_no_layout {
                0
            } else if flight.lands() {
                into_area as u16
            } else {
                flight.queue
            };
            let queue = &mut queues[usize::from(flight.queue)];
            flight.ahead = queue.len() as u32;
            queue.push(FlightIndex::new(index));
        }
        let stands =
            |&flight: &FlightIndex| ground.case.routing.stances[roster.flights[flight].source as usize].is_some();
        let standing =
            queues.iter().filter(|_| !roster.has_no_layout).flat_map(|it| it.iter().copied().take_while(stands));
        let parked_at_outset = standing.collect();
        let offers = Offers::of(&roster, &ground);
        let aim = |flight| {
            roster.costs_of(flight).iter().map(Cost::falls_until).fold(roster.flights[flight].opens, Tick::max)
        };
        let aims: Vec<Tick> = roster.indexes().map(aim).collect();
        let stand_ins = stand_ins::of(&roster, offers, ground.horizon);
        let has_stand_ins = !stand_ins.iter().copied().eq(roster.indexes());
        let last_costs = |term| roster.indexes().map(|flight| roster.cost(flight, term).at(ground.horizon)).collect();
        Self {
            offers,
            lanes: LabelLanes::new(&ground, &roster),
            has_plain_costs: roster.ordering.costs.is_empty() && !roster.scoring.has_roles(),
            queues,
            parked_at_outset,
            ahead: look_ahead(&roster, &aims),
            places_ahead: places_ahead(&roster),
            aims,
            has_landings,
            has_targets: !offers.all(&[Property::EarlierIsNoWorse]),
            least_costs: least_costs(&roster),
            last_deadline: roster.flights.iter().map(|flight| flight.closes).max().unwrap_or(NEVER),
            last_costs: (0..roster.terms()).filter(|_| has_stand_ins).map(last_costs).collect(),
            stand_ins,
            known_ahead: Vec::new(),
            ground,
            roster,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.roster.flights.len()
    }

    #[inline(always)]
    pub fn flight(&self, flight: FlightIndex) -> &TaskFlight {
        &self.roster.flights[flight]
    }

    #[inline(always)]
    pub fn has_no_layout(&self) -> bool {
        self.roster.has_no_layout
    }

    #[inline(always)]
    pub fn has_stand_ins(&self) -> bool {
        !self.last_costs.is_empty()
    }

    #[inline(always)]
    pub fn scoring(&self) -> &Scoring {
        &self.roster.scoring
    }

    #[inline(always)]
    pub fn kinds(&self) -> &Kinds {
        &self.ground.kinds
    }

    /// What each lane of a label needs behind `leader`.
    #[inline(always)]
    pub fn gaps_behind(&self, leader: Kind) -> &[GapLanes] {
        self.lanes.gaps(self.lanes.row_behind(leader))
    }

    #[inline(always)]
    pub fn outline(&self) -> &Outline {
        &self.ground.area.outline
    }

    /// For a flight that stands in the area: it must be let in before it can move.
    pub fn is_frozen(&self, flight: FlightIndex) -> bool {
        self.ground.outset.is_frozen(&self.ground.case, self.flight(flight).source as usize)
    }

    /// Those that stand in the area before anybody moves.
    pub fn occupants(&self) -> Vec<Occupant> {
        let occupants = self.parked_at_outset.iter().filter_map(|&flight| {
            let own = self.flight(flight);
            let Stance { position, ahead } = self.ground.case.routing.stances[own.source as usize]?;
            Some(Occupant { class: (!self.is_frozen(flight)).then_some(own.access.class), position, ahead })
        });
        occupants.collect()
    }

    #[inline(always)]
    pub fn first_open(&self, time: Tick) -> Tick {
        self.ground.first_open(time)
    }

    /// The first moment from `time` on at which `flight` can go as `kind`, whatever the separations.
    #[inline(always)]
    pub fn first_time(&self, flight: FlightIndex, kind: Kind, time: Tick) -> Tick {
        let own = self.flight(flight);
        self.ground.first_open_as(kind, own.ready, time.max(own.opens))
    }

    #[inline(always)]
    pub fn ahead(&self, first: usize) -> Ahead {
        self.ahead[first]
    }

    /// What the flights from `first` on cost at least.
    #[inline]
    pub fn least_cost_ahead(&self, first: usize) -> &[i64] {
        let width = self.scoring().width();
        &self.least_costs[first * width..][..width]
    }

    #[inline]
    pub fn exits(&self, flight: FlightIndex) -> &[Exit] {
        match self.flight(flight) {
            TaskFlight { only_exit: Some(exit), .. } => std::slice::from_ref(exit),
            flight => self.ground.exits(flight.access),
        }
    }

    /// A flight's place in the whole order if it goes after so many of the task's flights of each operation.
    #[inline]
    pub fn place(&self, flight: FlightIndex, gone: [usize; 2]) -> i64 {
        let operation = self.flight(flight).operation as usize;
        self.roster.ordering.first_places[operation] + gone[operation] as i64
    }

    #[inline]
    pub fn shift(&self, flight: FlightIndex, gone: [usize; 2]) -> i64 {
        self.place(flight, gone) - i64::from(self.flight(flight).turn)
    }

    /// Adds to `value` what a take-off at `time` costs, after `gone()` of the task's flights.
    #[inline(always)]
    pub fn add_cost(&self, value: &mut [i64], flight: FlightIndex, time: Tick, gone: impl FnOnce() -> [usize; 2]) {
        if self.has_plain_costs {
            self.add_plain_cost(value, flight, time);
        } else {
            self.add_any_cost(value, flight, time, self.shift(flight, gone()));
        }
    }

    #[inline(never)]
    fn add_any_cost(&self, value: &mut [i64], flight: FlightIndex, time: Tick, shift: i64) {
        value[OVERDUE] += i64::from((time - self.flight(flight).closes).max(0));
        for (term, cost) in self.roster.costs_of(flight).iter().enumerate() {
            let by_shift = self.roster.shift_cost(flight, term).map_or(0, |cost| cost.at(shift));
            self.scoring().add(value, term, cost.at(time) + by_shift);
        }
    }

    /// The same for a task with plain costs.
    #[inline(always)]
    pub fn add_plain_cost(&self, value: &mut [i64], flight: FlightIndex, time: Tick) {
        value[OVERDUE] += i64::from((time - self.flight(flight).closes).max(0));
        let objectives = value[FIRST_OBJECTIVE..].iter_mut().zip(self.scoring().combines());
        for ((value, combine), cost) in objectives.zip(self.roster.costs_of(flight)) {
            *value = combine.of(*value, cost.at(time));
        }
    }

    /// What the whole problem's task adds to the numbers of this one's flights.
    pub fn first_number(&self) -> usize {
        self.roster.flights.first().map_or(0, |flight| flight.number.get())
    }
}

fn places_ahead(roster: &Roster) -> Vec<PlacesAhead> {
    let none = PlacesAhead { first_place: [i64::MAX; 2], most_urgent: [None; 2] };
    let mut ahead = vec![none; if roster.ordering.shifts.is_empty() { 0 } else { roster.flights.len() + 1 }];
    for flight in FlightIndex::range(0, roster.ordering.shifts.len()).rev() {
        let (mut own, operation, places) =
            (ahead[flight.get() + 1], roster.flights[flight].operation as usize, roster.places(flight));
        own.first_place[operation] = own.first_place[operation].min(*places.start());
        if own.most_urgent[operation].is_none_or(|other| roster.places(other).end() >= places.end()) {
            own.most_urgent[operation] = Some(flight);
        }
        ahead[flight] = own;
    }
    ahead
}

fn look_ahead(roster: &Roster, aims: &[Tick]) -> Vec<Ahead> {
    let mut ahead =
        vec![Ahead { first_opening: NEVER, first_arrival: u32::MAX, first_aim: NEVER }; roster.flights.len() + 1];
    for (index, flight) in roster.flights.iter().enumerate().rev() {
        let later = ahead[index + 1];
        ahead[index] = Ahead {
            first_aim: later.first_aim.min(aims[index]),
            first_opening: later.first_opening.min(flight.opens),
            first_arrival: later.first_arrival.min(flight.arrival),
        };
    }
    ahead
}

fn least_costs(roster: &Roster) -> Vec<i64> {
    let width = roster.scoring.width();
    let mut values = vec![0; (roster.flights.len() + 1) * width];
    for flight in roster.indexes().rev() {
        let (own, later) = values[flight.get() * width..].split_at_mut(width);
        for (objective, combine) in roster.scoring.combines().iter().enumerate() {
            let cost = roster.cost(flight, objective).least_from(roster.flights[flight].opens);
            own[FIRST_OBJECTIVE + objective] = combine.of(later[FIRST_OBJECTIVE + objective], cost);
        }
    }
    values
}
