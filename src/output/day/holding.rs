//! What holding flights at their stands has saved and cost, against the same day without it.

use holdshort_framework::{Departure, Holding, Operation, Problem, Seconds};
use serde::{Deserialize, Serialize};

use crate::lists::{CO2_OF_FUEL, counted, fuel_burnt};

const AS_IF_QUEUEING: &str = "The objectives count from the list's ready times. So in their values, `fuel` too, a wait at the stand costs what one in the queue does.";

/// Of the departures alone, in seconds.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Held {
    pub departures: usize,
    /// Those that started up later than they could have.
    pub held: usize,
    pub at_the_stand: Seconds,
    pub in_the_queue: Seconds,
    pub in_the_queue_without: Seconds,
    pub delay_added: Seconds,
    pub delay_without: Seconds,
    /// By type, or else by wake category.
    pub fuel_saved_kg: Option<f64>,
    pub co2_saved_kg: Option<f64>,
}

impl Held {
    /// `None` after an interrupt.
    pub fn of(listed: &Problem, holding: &Holding, happened: &[Departure]) -> Option<Self> {
        let (reached, without) = (&holding.reached, holding.without.as_ref()?);
        let sum = |problem: &Problem, all: &[Departure], counts_taxiing: bool| {
            let taxi = |it: &Departure| problem.taxi_of(&it.id, &it.entrance).filter(|_| !counts_taxiing).unwrap_or(0);
            let takeoffs = all.iter().filter(|it| it.operation.is_departure());
            takeoffs.filter_map(|it| Some(it.takeoff - problem.flight(&it.id)?.ready() - taxi(it))).sum::<Seconds>()
        };
        let saved = fuel_burnt(listed, without).zip(fuel_burnt(reached, happened));
        let fuel_saved_kg = saved.map(|(without, with)| (without - with) as f64 / 1000.0);
        Some(Self {
            departures: happened.iter().filter(|it| it.operation.is_departure()).count(),
            held: holding.holds.len(),
            at_the_stand: holding.holds.values().sum(),
            in_the_queue: sum(reached, happened, false),
            in_the_queue_without: sum(listed, without, false),
            delay_added: sum(listed, happened, true) - sum(listed, without, true),
            delay_without: sum(listed, without, true),
            co2_saved_kg: fuel_saved_kg.map(|fuel| (1000.0 * fuel * CO2_OF_FUEL).round() / 1000.0),
            fuel_saved_kg,
        })
    }

    pub fn sentences(&self) -> Vec<String> {
        let minutes = |seconds: Seconds| format!("{:.1} minutes", seconds.abs() as f64 / 60.0);
        let waiting = format!(
            "Holding kept {} of {} at the stand, for {} in all. The queueing of all departures came to {}, against {} without holding.",
            self.held,
            counted(self.departures, "departure"),
            minutes(self.at_the_stand),
            minutes(self.in_the_queue),
            minutes(self.in_the_queue_without)
        );
        let share = match self.delay_without {
            0 => String::new(),
            without => format!(" ({:.1}%)", 100.0 * self.delay_added.abs() as f64 / without as f64),
        };
        let delay = match self.delay_added {
            0 => "added no take-off delay".to_owned(),
            1.. => format!("added {}{share} to the take-off delay", minutes(self.delay_added)),
            _ => format!("took {}{share} off the take-off delay", minutes(self.delay_added)),
        };
        let fuel = self.fuel_saved_kg.zip(self.co2_saved_kg).map(|(fuel, co2)| {
            let verb = if fuel < 0.0 { "cost" } else { "saved" };
            format!("{verb} {:.0} kg of fuel at idle and {:.0} kg of CO₂, and ", fuel.abs(), co2.abs())
        });
        let mut all = vec![waiting, format!("It {}{delay}.", fuel.unwrap_or_default())];
        if self.in_the_queue < self.in_the_queue_without && self.fuel_saved_kg.is_some_and(|fuel| fuel < 0.0) {
            all.push("The queueing was shorter, but thirstier aircraft did it.".into());
        }
        all.extend((self.held > 0).then(|| AS_IF_QUEUEING.into()));
        all
    }
}

/// Which departures could not be held, and why. `horizon` is that of the plans that gave the start-up times.
pub fn beyond_reach(Holding { reached, start_ups, .. }: &Holding, horizon: Option<u64>) -> Vec<String> {
    let departures = reached
        .flights()
        .iter()
        .filter(|it| it.departed().is_none() && Operation::read(it.get("movement")).unwrap_or_default().is_departure());
    let taxi_times: Vec<Option<Seconds>> =
        departures.map(|it| start_ups.get(it.id()).map(|start_up| it.ready() - start_up)).collect();
    let is_too_long = |taxi: &Option<Seconds>| taxi.zip(horizon).is_some_and(|(taxi, horizon)| taxi as u64 > horizon);
    let reasons = [
        (
            taxi_times.iter().filter(|it| it.is_none()).count(),
            "had no off-block time or stood in the area, and could neither be held nor count as taxiing",
        ),
        (
            taxi_times.iter().filter(|it| is_too_long(it)).count(),
            "taxied for longer than the horizon, and so may have started up before any plan had them",
        ),
    ];
    let reasons = reasons.into_iter().filter(|(count, _)| *count > 0);
    reasons.map(|(count, reason)| format!("{} {reason}.", counted(count, "departure"))).collect()
}
