//! The traffic source `poisson`.

use std::num::{NonZeroU32, NonZeroUsize};

use holdshort_framework::{
    Error, Flight, Layout, Limits, Objectives, Operation, Problem, Result, Seconds, Setting, Solver, Status, Traffic,
    TrafficContext, register,
};
use indexmap::IndexMap;
use rand::RngExt;
use rand_pcg::Pcg64;
use schemars::JsonSchema;
use serde::Deserialize;

use super::mix::Mix;

/// A test of feasibility is limited by work, not time, so that instances are the same on every machine.
const FEASIBILITY_WORK: u64 = 20_000_000;

/// Columns that have a setting of their own, or are times.
const NOT_BY_ODDS: [&str; 12] =
    ["id", "ready", "ctot", "earliest", "latest", "takeoff", "target", "wake", "type", "sid", "queue", "movement"];

const LANDS: &str = "arrival";

/// For the default odds' H, U, M, S and L: a wide-body, a Boeing 757, a narrow-body, a regional and a light aircraft.
const NEAREST_CATEGORIES: [(&str, [&str; 5]); 4] = [
    ("icao", ["H", "M", "M", "M", "L"]),
    ("recat-eu", ["B", "C", "D", "E", "F"]),
    ("icao-groups", ["B", "D", "D", "F", "G"]),
    ("faa", ["B", "E", "F", "G", "I"]),
];

type Odds = IndexMap<String, f64>;

/// The study's generator: exponential gaps between arrivals, random wake, route and slots.
///
/// The slots and each further column have a random stream of their own, so sets that differ only in those share the rest.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Poisson {
    /// Flights in each instance.
    flights: u32,
    /// How many instances there are. Raising it keeps the earlier ones.
    instances: NonZeroUsize,
    /// Any whole number.
    seed: u64,
    /// The mean gap between arrivals, in seconds.
    mean_gap: f64,
    /// In place of `mean_gap`: the mean number of flights in an hour.
    #[serde(skip_serializing_if = "Option::is_none")]
    per_hour: Option<f64>,
    /// In place of a rate: all flights are ready at once, so that the queue never empties.
    #[serde(skip_serializing_if = "Option::is_none")]
    saturated: Option<bool>,
    /// In place of `wake`, `types` and `routes`: flight lists, or the keys of `files`. Each instance has their kinds of
    /// flight in their proportions, without their times and slots.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("type" = ["string", "array", "object"]))]
    mix: Option<Setting>,
    /// Multiplies the rate of arrivals in each period in turn, and then starts over. Empty: a steady rate.
    rates: Vec<f64>,
    /// The seconds in each period of `rates`.
    period: NonZeroU32,
    /// The odds of each wake category, as weights. Under another scheme than `uk`, the default's become its nearest.
    wake: Odds,
    /// In place of `wake`: the odds of each type of aircraft, whose category then follows from the rules.
    #[serde(skip_serializing_if = "Option::is_none")]
    types: Option<Odds>,
    /// The odds of each route, as weights.
    routes: Odds,
    /// The odds of each of the layout's queues. Without it, all flights come through the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    queues: Option<Odds>,
    /// For any other column, the odds of each value, as in `columns.weight = { 1 = 9, 5 = 1 }`.
    #[serde(skip_serializing_if = "Option::is_none")]
    columns: Option<IndexMap<String, Odds>>,
    /// The chance that a flight is a landing. The layout needs runways.
    #[serde(skip_serializing_if = "Option::is_none")]
    arrival_share: Option<f64>,
    /// The share of the departures that have a slot.
    slot_share: f64,
    /// The share of the slots that lie before the flight's arrival.
    slot_early_share: f64,
    /// Those lie up to so many seconds before it.
    slot_before: u32,
    /// The others lie up to so many seconds after it.
    slot_after: u32,
    /// No flight takes off in so many seconds after the first arrives, so that a queue builds up.
    backlog: u32,
    /// A layout. Slots are drawn again until the instance has a schedule on it.
    #[schemars(extend("$ref" = "#/$defs/layout"))]
    feasible_on: Option<Setting>,
    /// How often slots are drawn before it gives up.
    tries: NonZeroU32,
}

impl Default for Poisson {
    fn default() -> Self {
        let odds = |odds: &[(&str, f64)]| odds.iter().map(|&(name, weight)| (name.to_owned(), weight)).collect();
        Self {
            flights: 20,
            instances: NonZeroUsize::MIN,
            seed: 1,
            mean_gap: 75.0,
            per_hour: None,
            saturated: None,
            mix: None,
            rates: Vec::new(),
            period: const { NonZeroU32::new(3600).unwrap() },
            wake: odds(&[("H", 0.35), ("U", 0.15), ("M", 0.55), ("S", 0.04), ("L", 0.01)]),
            routes: odds(&[("1", 1.0), ("2", 1.0), ("3", 1.0)]),
            types: None,
            queues: None,
            columns: None,
            arrival_share: None,
            slot_share: 0.0,
            slot_early_share: 0.25,
            slot_before: 300,
            slot_after: 600,
            backlog: 0,
            feasible_on: None,
            tries: const { NonZeroU32::new(100).unwrap() },
        }
    }
}

impl Traffic for Poisson {
    fn instances(&self, context: &TrafficContext) -> Result<Vec<String>> {
        let are_weights = |weights: Vec<f64>| {
            weights.iter().all(|&it| (0.0..=1e9).contains(&it)) && weights.iter().sum::<f64>() > 1e-6
        };
        let are_odds = |odds: &Odds| are_weights(odds.values().copied().collect());
        let weights = "numbers that are not negative, and not all 0";
        let checks = [
            ("flights", self.flights <= 100_000, "at most 100000"),
            ("instances", self.instances.get() <= 1_000_000, "at most 1000000"),
            ("mean_gap", self.mean_gap > 0.0 && self.mean_gap <= 86_400.0, "above 0 and at most 86400"),
            ("per_hour", self.per_hour.is_none_or(|rate| (0.05..=1e6).contains(&rate)), "from 0.05 to 1000000"),
            ("rates", self.rates.is_empty() || are_weights(self.rates.clone()), weights),
            ("wake", are_odds(&self.wake), weights),
            ("types", self.types.iter().all(are_odds), weights),
            ("routes", are_odds(&self.routes), weights),
            ("queues", self.queues.iter().all(are_odds), weights),
            ("columns", self.other_columns().all(|(_, odds)| are_odds(odds)), weights),
            ("arrival_share", (0.0..=1.0).contains(&self.arrival_share.unwrap_or(0.0)), "from 0 to 1"),
            ("slot_share", (0.0..=1.0).contains(&self.slot_share), "from 0 to 1"),
            ("slot_early_share", (0.0..=1.0).contains(&self.slot_early_share), "from 0 to 1"),
        ];
        if let Some((key, _, range)) = checks.iter().find(|(_, is_right, _)| !is_right) {
            return Err(Error::new(format!("`{key}` is out of range")).with_remedy(format!("it must be {range}")));
        }
        self.check_columns(context)?;
        self.feasible_on.as_ref().map(Layout::from_setting).transpose()?;
        Ok((1..=self.instances.get()).map(|number| number.to_string()).collect())
    }

    fn flights(&self, index: usize, context: &TrafficContext) -> Result<Vec<Flight>> {
        let traffic = self.with_mix(self.arrivals(&mut self.stream(index, 0), context), index, context)?;
        let traffic = self.with_columns(traffic, index, context)?;
        let mut random = self.stream(index, 1);
        let Some(layout) = &self.feasible_on else { return Ok(self.with_slots(&traffic, &mut random)) };
        let (layout, solver) = (Layout::from_setting(layout)?, Solver::load("auto")?);
        for _ in 0..self.tries.get() {
            let flights = self.with_slots(&traffic, &mut random);
            let problem = Problem::builder(flights.clone()).layout(layout.clone()).rules(context.rules.clone());
            let problem = problem.objectives(Objectives::load("total-delay")?).build()?;
            let status = solver.solve(&problem, &Limits::none().with_work(FEASIBILITY_WORK).on_one_thread())?.status;
            if matches!(status, Status::Optimal | Status::Feasible) {
                return Ok(flights);
            }
        }
        Err(Error::new(format!(
            "instance {} has no schedule on layout {} after {} tries",
            index + 1,
            layout.name(),
            self.tries
        ))
        .with_remedy("lower `slot_share` or `backlog`, or raise `tries`"))
    }
}

impl Poisson {
    fn other_columns(&self) -> impl Iterator<Item = (&String, &Odds)> {
        self.columns.iter().flatten()
    }

    fn check_columns(&self, context: &TrafficContext) -> Result<()> {
        let refuse = |cause: String, remedy: &str| Err(Error::new(cause).with_remedy(remedy));
        let usual = Self::default();
        let rates = [self.mean_gap != usual.mean_gap, self.per_hour.is_some(), self.saturated == Some(true)];
        if rates.into_iter().filter(|&is_given| is_given).count() > 1 {
            return refuse("`mean_gap`, `per_hour` and `saturated` each give the rate".into(), "keep one of them");
        }
        if self.mix.is_some() && (self.types.is_some() || self.wake != usual.wake || self.routes != usual.routes) {
            return refuse(
                "`mix` gives the aircraft and their routes".into(),
                "leave out `wake`, `types` and `routes`",
            );
        }
        if self.types.is_some() && self.wake != usual.wake {
            return refuse("both `wake` and `types` give the wake categories".into(), "leave one out");
        }
        if self.arrival_share > Some(0.0) && !context.columns.iter().any(|column| column == "movement") {
            return refuse(
                "no layout has a runway for the landings".into(),
                "take one with `[runways]`, such as `mixed-mode`",
            );
        }
        for (column, odds) in self.other_columns() {
            if NOT_BY_ODDS.iter().any(|own| own.eq_ignore_ascii_case(column)) {
                let remedy =
                    "times cannot, and the others have `wake`, `types`, `routes`, `queues` and `arrival_share`";
                return refuse(format!("`{column}` cannot be drawn under `columns`"), remedy);
            }
            if let Some(value) =
                odds.keys().find(|value| column.eq_ignore_ascii_case("weight") && value.parse::<u32>().is_err())
            {
                return refuse(format!("`{value}` is no weight"), "write a whole number, 0 or more");
            }
        }
        self.types.iter().flatten().try_for_each(|(aircraft, _)| context.wake_of(aircraft).map(drop))
    }

    fn with_mix(&self, flights: Vec<Flight>, instance: usize, context: &TrafficContext) -> Result<Vec<Flight>> {
        let Some(source) = &self.mix else { return Ok(flights) };
        let kinds = Mix::load(source, context)?.deal(flights.len(), self.arrival_share, &mut self.stream(instance, 2));
        let of_kind = |(drawn, kind): (&Flight, Flight)| {
            let flight =
                Flight::new(drawn.id(), drawn.ready()).with_earliest(drawn.earliest()).with_weight(kind.weight());
            kind.columns().fold(flight, |flight, (column, cell)| flight.with(column, cell))
        };
        Ok(flights.iter().zip(kinds).map(of_kind).collect())
    }

    fn with_columns(&self, mut flights: Vec<Flight>, instance: usize, context: &TrafficContext) -> Result<Vec<Flight>> {
        let share = self.arrival_share.filter(|_| self.mix.is_none());
        let movements = share.map(|share| Odds::from([(LANDS.into(), share), ("departure".into(), 1.0 - share)]));
        let own = [("type", &self.types), ("queue", &self.queues), ("movement", &movements)];
        let own = own.into_iter().filter_map(|(column, odds)| Some((column, odds.as_ref()?)));
        for (column, odds) in own.chain(self.other_columns().map(|(column, odds)| (column.as_str(), odds))) {
            let of_name = column.bytes().fold(2, |hash: u128, byte| hash.wrapping_mul(257).wrapping_add(byte.into()));
            let mut random = self.stream(instance, of_name << 24);
            for flight in &mut flights {
                let (before, value) = (flight.clone(), draw(odds, &mut random));
                *flight = match (column.to_ascii_lowercase().as_str(), value) {
                    ("weight", weight) => before.with_weight(weight.parse().unwrap_or(1)),
                    ("type", aircraft) => before.with("type", aircraft).with("wake", context.wake_of(aircraft)?),
                    ("movement", LANDS) => before.with("movement", LANDS).with("sid", ""),
                    _ => before.with(column, value),
                };
            }
        }
        Ok(flights)
    }

    fn stream(&self, instance: usize, purpose: u128) -> Pcg64 {
        // PCG streams from similar states start alike, so the state is spread first.
        let state = ((u128::from(self.seed) << 64 | (instance as u128) << 1) ^ purpose).wrapping_add(1);
        let spread = |state: u128| (state ^ state >> 64).wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835);
        Pcg64::new(spread(spread(state)), purpose)
    }

    /// The category under the rules for one that was drawn. The draws are the same under any scheme.
    fn in_scheme<'a>(&self, context: &TrafficContext) -> impl Fn(&'a str) -> &'a str {
        let scheme = context.rules.wake_scheme().filter(|_| self.wake == Self::default().wake);
        let nearest = NEAREST_CATEGORIES.iter().find(|(name, _)| scheme.is_some_and(|it| it.name() == *name));
        move |drawn| nearest.zip(self.wake.get_index_of(drawn)).map_or(drawn, |((_, own), index)| own[index])
    }

    fn arrivals(&self, random: &mut Pcg64, context: &TrafficContext) -> Vec<Flight> {
        let in_scheme = self.in_scheme(context);
        let (mut clock, digits) = (0.0, self.flights.to_string().len().max(3));
        let mean_gap =
            if self.saturated == Some(true) { 0.0 } else { self.per_hour.map_or(self.mean_gap, |it| 3600.0 / it) };
        let flights = (1..=self.flights).map(|number| {
            let ready = self.real_time(clock).round() as Seconds;
            clock -= mean_gap * (1.0 - random.random::<f64>()).ln();
            let flight = Flight::new(format!("F{number:0digits$}"), ready);
            let flight =
                flight.with("wake", in_scheme(draw(&self.wake, random))).with("sid", draw(&self.routes, random));
            flight.with_earliest(Some(Seconds::from(self.backlog)).filter(|&backlog| ready < backlog))
        });
        flights.collect()
    }

    /// The moment by which as many flights are due as in `steady` seconds at the plain rate.
    fn real_time(&self, steady: f64) -> f64 {
        if self.rates.is_empty() {
            return steady;
        }
        let period = f64::from(self.period.get());
        let cycle = self.rates.iter().sum::<f64>() * period;
        let (mut time, mut left) = ((steady / cycle).floor() * period * self.rates.len() as f64, steady % cycle);
        for &rate in &self.rates {
            if left < rate * period {
                return time + left / rate;
            }
            (time, left) = (time + period, left - rate * period);
        }
        time
    }

    fn with_slots(&self, traffic: &[Flight], random: &mut Pcg64) -> Vec<Flight> {
        let mut flights = traffic.to_vec();
        let mut without: Vec<usize> = (0..flights.len())
            .filter(|&it| Operation::read(flights[it].get("movement")).ok() != Some(Operation::Arrival))
            .collect();
        for _ in 0..(self.slot_share * without.len() as f64).round() as usize {
            let chosen = without.swap_remove((random.random::<f64>() * without.len() as f64) as usize);
            let is_early = random.random::<f64>() < self.slot_early_share;
            let range = if is_early { -f64::from(self.slot_before) } else { f64::from(self.slot_after) };
            let ctot = flights[chosen].ready() + (random.random::<f64>() * range).round() as Seconds;
            flights[chosen] = flights[chosen].clone().with_ctot(ctot);
        }
        flights
    }
}

fn draw<'a>(odds: &'a Odds, random: &mut Pcg64) -> &'a str {
    let mut left = random.random::<f64>() * odds.values().sum::<f64>();
    let mut drawn = "";
    for (name, &weight) in odds {
        if left >= 0.0 && weight > 0.0 {
            drawn = name;
        }
        left -= weight;
    }
    drawn
}

register!(Traffic, "poisson", Poisson);
