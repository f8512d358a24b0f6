//! What a second of the runway's time is worth at each moment of a known schedule.

use holdshort_framework::Seconds;
use holdshort_framework::search::{FlightIndex, Task, Term};

use super::usage::Usage;

#[derive(Clone)]
pub struct Rates {
    objective: Term,
    /// The known take-offs' times, and for each, the rate until the next.
    times: Vec<Seconds>,
    rates: Vec<f64>,
    /// For each take-off: what all the time from there on is worth.
    ahead: Vec<f64>,
}

impl Rates {
    pub fn new(task: &Task, objective: Term, plan: &[(FlightIndex, Seconds)], usage: &Usage) -> Self {
        // One more take-off puts all the later ones off, until idle time has taken that up.
        let probe = usage.mean_gap as Seconds + 1;
        let mut put_off = vec![0; plan.len()];
        let mut idle_until = vec![0; plan.len()];
        for (place, &(flight, time)) in plan.iter().enumerate().skip(1) {
            let idle = if time > task.opens(flight) { 0 } else { time - plan[place - 1].1 - usage.gaps[place - 1] };
            idle_until[place] = idle_until[place - 1] + idle.max(0);
        }
        let extra = |place: usize, push: Seconds| {
            let (flight, time) = plan[place];
            task.cost(objective, flight, time + push) - task.cost(objective, flight, time)
        };
        for place in (0..plan.len().saturating_sub(1)).rev() {
            let pushes = (place + 1..plan.len()).map(|later| (later, probe - idle_until[later] + idle_until[place]));
            put_off[place] = if idle_until[place + 1] == idle_until[place] {
                put_off[place + 1] + extra(place + 1, probe)
            } else {
                pushes.take_while(|&(_, push)| push > 0).map(|(later, push)| extra(later, push)).sum()
            };
        }
        let rates: Vec<f64> = put_off.iter().map(|&cost| cost as f64 / probe as f64).collect();
        let (times, mut ahead) = (Vec::from_iter(plan.iter().map(|&(_, time)| time)), vec![0.0; plan.len()]);
        for place in (1..plan.len()).rev() {
            ahead[place - 1] = ahead[place] + rates[place - 1] * (times[place] - times[place - 1]) as f64;
        }
        Self { objective, times, rates, ahead }
    }

    fn place(&self, time: Seconds) -> usize {
        self.times.partition_point(|&known| known <= time).max(1) - 1
    }

    /// What all the runway's time from `time` on is worth.
    #[inline]
    pub fn worth_from(&self, time: f64) -> f64 {
        let place = self.place(time as Seconds);
        self.ahead[place] - self.rates[place] * (time - self.times[place] as f64)
    }

    /// The least that a flight and its `seconds` of the runway cost, if it goes within so many take-offs from `now`.
    pub fn price(&self, task: &Task, flight: FlightIndex, seconds: f64, now: Seconds, take_offs: usize) -> f64 {
        let first = now.max(task.opens(flight));
        let price_at = |time: Seconds| {
            let of_runway = self.worth_from(time as f64) - self.worth_from(time as f64 + seconds);
            task.cost(self.objective, flight, time) as f64 + of_runway
        };
        let later = self.times[self.place(first) + 1..].iter().take(take_offs);
        let in_time = later.copied().take_while(|&time| time <= task.deadline(flight));
        in_time.map(price_at).fold(price_at(first), f64::min)
    }
}
