//! How long taxiing takes without a queue, and how many were taxiing at a moment.

use holdshort_framework::Seconds;
use indexmap::IndexMap;

use super::log::{Log, Movement};

/// The share of the flights that count as having left in light traffic. Taking the quickest flights instead would book
/// the spread of taxiing as queueing, and promise gains that do not exist.
const LIGHT_SHARE: f64 = 0.25;
/// A stand's mean is drawn towards that of its runway, as if so many more flights had that.
const PULL: f64 = 2.0;

/// Counts the flights that are between their stand and their take-off.
pub struct Taxiing {
    starts: Vec<Seconds>,
    ends: Vec<Seconds>,
}

impl Taxiing {
    pub fn new(spans: impl Iterator<Item = (Seconds, Seconds)>) -> Self {
        let (mut starts, mut ends): (Vec<_>, Vec<_>) = spans.filter(|(start, end)| start < end).unzip();
        starts.sort_unstable();
        ends.sort_unstable();
        Self { starts, ends }
    }

    pub fn at(&self, time: Seconds) -> usize {
        self.starts.partition_point(|&start| start <= time) - self.ends_until(time)
    }

    pub fn ends_until(&self, time: Seconds) -> usize {
        self.ends.partition_point(|&end| end <= time)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Mean {
    sum: f64,
    pub count: usize,
}

impl Mean {
    fn add(&mut self, seconds: Seconds) {
        (self.sum, self.count) = (self.sum + seconds as f64, self.count + 1);
    }

    fn drawn_to(self, coarser: f64) -> f64 {
        (self.sum + PULL * coarser) / (self.count as f64 + PULL)
    }
}

#[derive(Default)]
pub struct TaxiTimes {
    all: Mean,
    by_runway: IndexMap<usize, Mean>,
    pub by_stand: IndexMap<(usize, String), Mean>,
    /// In order: how much longer than their stand's time those flights took.
    pub errors: Vec<Seconds>,
}

impl TaxiTimes {
    /// From the flights that left their stands before `until`. Even in light traffic some wait for the runway, which
    /// `waits` has by movement.
    pub fn fit(log: &Log, until: Seconds, waits: &[Seconds]) -> Self {
        let (mut times, mut in_light_traffic) = (Self::default(), Vec::new());
        for runway in 0..log.runways.len() {
            let own = log.on(runway).filter(|(_, it)| it.taxi_out().is_some() && it.began() < until);
            let taxiing = Taxiing::new(own.clone().map(|(_, it)| (it.began(), it.actual())));
            let mut counts: Vec<usize> = own.clone().map(|(_, it)| taxiing.at(it.began())).collect();
            counts.sort_unstable();
            let light = counts.get((counts.len() as f64 * LIGHT_SHARE) as usize).copied().unwrap_or(0);
            for (index, flight) in own.filter(|(_, it)| taxiing.at(it.began()) <= light) {
                let taxi = flight.actual() - flight.began() - waits[index];
                in_light_traffic.push((flight, taxi));
                times.all.add(taxi);
                times.by_runway.entry(runway).or_default().add(taxi);
                times.by_stand.entry((runway, flight.flight.get("stand").to_owned())).or_default().add(taxi);
            }
        }
        times.by_stand.sort_keys();
        times.errors = in_light_traffic.into_iter().map(|(it, taxi)| taxi + it.began() - times.ready(it)).collect();
        times.errors.sort_unstable();
        times
    }

    pub fn mean(&self) -> f64 {
        self.all.sum / self.all.count.max(1) as f64
    }

    pub fn of_stand(&self, runway: usize, stand: &str) -> Seconds {
        let of_all = self.mean();
        let of_runway = self.by_runway.get(&runway).copied().unwrap_or_default().drawn_to(of_all);
        let of_stand = self.by_stand.get(&(runway, stand.to_owned())).copied().unwrap_or_default().drawn_to(of_runway);
        (of_stand.round() as Seconds).max(0)
    }

    /// When it would have reached the runway alone. Without an off-block time, when it used it.
    pub fn ready(&self, movement: &Movement) -> Seconds {
        let taxi = || self.of_stand(movement.runway, movement.flight.get("stand"));
        movement.off_block.map_or(movement.actual(), |off_block| off_block + taxi())
    }
}
