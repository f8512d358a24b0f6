//! Movements an hour, from the runs of an experiment on capacity.
//!
//! Runs for the least makespan give the rate behind a queue. Runs along `per_hour` give the curve of delay against
//! demand, from which the rate at a mean delay is read.

use std::collections::HashSet;

use crate::experiment::Dimension;
use crate::report::runs::{Measure, Run, Runs, distinct, estimate, group};
use crate::report::statistics::Estimate;

const HOUR: f64 = 3600.0;
/// A rate is read off the curve only so far beyond its ends.
const REACH: f64 = 1.15;

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Fcfs,
    /// The best that was found.
    Best,
    /// By the bounds, no order does better.
    Ceiling,
}

pub const ORDERS: [Order; 3] = [Order::Fcfs, Order::Best, Order::Ceiling];

/// In the order of [`ORDERS`].
pub type Figures = [Option<Estimate>; 3];

/// Those of one layout under one set of rules.
pub struct Rates<'a> {
    /// Empty if the experiment has only one.
    pub setting: String,
    pub runs: Vec<&'a Run>,
    pub saturated: Figures,
    /// By mean delay, in seconds.
    pub at_delay: Vec<(u32, Figures)>,
    /// The mean delay in minutes, by demand. An order has none at a demand that it cannot keep up with.
    pub curve: Vec<(f64, Figures)>,
    /// By the arrivals' share.
    pub envelope: Vec<(f64, Figures)>,
}

impl<'a> Rates<'a> {
    pub fn of_each_setting(runs: &'a Runs, delays: &[u32]) -> Vec<Self> {
        let name = |run: &Run| {
            let varying =
                [Dimension::Layout, Dimension::Rules, Dimension::Solver].into_iter().filter(|&it| runs.varies(it));
            varying.map(|it| run.labels.variant(it)).collect::<Vec<_>>().join(", ")
        };
        let settings = group(runs.solved(), name).into_iter();
        settings.map(|(setting, own)| Self::new(runs, setting, own, delays)).collect()
    }

    fn new(all: &Runs, setting: String, runs: Vec<&'a Run>, delays: &[u32]) -> Self {
        let along = |objective: &str, path: &str| {
            let value = |run: &Run| run.labels.swept(Dimension::Traffic).find(|it| it.0 == path)?.1.parse::<f64>().ok();
            let own = runs.iter().copied().filter(|run| all.measures[run.goal[0]] == objective);
            let levels = group(own, |run| value(run).map(f64::to_bits)).into_iter();
            let mut levels: Vec<_> = levels.map(|(value, runs)| (value.map(f64::from_bits), runs)).collect();
            levels.sort_by(|a, b| a.0.unwrap_or(0.0).total_cmp(&b.0.unwrap_or(0.0)));
            levels
        };
        let behind_a_queue = |own: &[&Run]| ORDERS.map(|order| estimate(own, |run| saturated(all, run, order)));
        let (by_share, by_demand) = (along("makespan", "arrival_share"), along("queue-delay", "per_hour"));
        let saturated =
            by_share.iter().find(|(share, _)| share.is_none()).map_or([None; 3], |(_, it)| behind_a_queue(it));
        let most = |order: Order| saturated[order as usize].map_or(f64::MAX, |rate| rate.mean);
        let demands: Vec<(f64, &Vec<&Run>)> =
            by_demand.iter().filter_map(|(rate, own)| Some(((*rate)?, own))).collect();
        let point = |&(rate, own): &(f64, &Vec<&Run>)| {
            let minutes = |run: &Run, order| Some(value(all, run, order)? / 60.0 / flights(all, run)?);
            (rate, ORDERS.map(|order| estimate(own, |run| minutes(run, order)).filter(|_| rate < most(order))))
        };
        let at_delay = |&delay: &u32| {
            let of_order = |order| {
                let steady: Vec<_> =
                    demands.iter().filter(|(rate, _)| *rate < most(order)).map(|(_, own)| *own).collect();
                jackknife(&steady, |points| Some(rate_at(all, points, order, delay.into())?.min(most(order))))
            };
            let [fcfs, best, ceiling] = ORDERS.map(of_order);
            (delay, in_order([fcfs, best, ceiling.or(saturated[Order::Ceiling as usize])]))
        };
        Self {
            at_delay: delays.iter().map(at_delay).collect(),
            curve: demands.iter().map(point).collect(),
            envelope: by_share.iter().filter_map(|(share, own)| Some(((*share)?, behind_a_queue(own)))).collect(),
            saturated,
            setting,
            runs,
        }
    }
}

/// The order of arrival is one of the orders, so reading between points must not make the best seem worse.
fn in_order([fcfs, best, ceiling]: Figures) -> Figures {
    let at_least = |own: Option<Estimate>, least: Option<Estimate>| {
        own.map(|own| least.filter(|least| least.mean > own.mean).unwrap_or(own))
    };
    let best = at_least(best, fcfs);
    [fcfs, best, at_least(ceiling, best)]
}

fn flights(all: &Runs, run: &Run) -> Option<f64> {
    Some(all.reference(run)?.departures.len() as f64)
}

/// The run whose schedule stands for an order. A short search on several runways may not reach FCFS on each of them.
fn flown<'a>(all: &'a Runs, run: &'a Run, order: Order) -> Option<&'a Run> {
    let (reference, measure): (&Run, Measure) = (all.reference(run)?, run.goal[0]);
    Some(if order == Order::Fcfs || reference.value(measure)? < run.value(measure)? { reference } else { run })
}

/// Of the run's first objective.
fn value(all: &Runs, run: &Run, order: Order) -> Option<f64> {
    let value = if order == Order::Ceiling {
        *run.bound.as_ref()?.first()?
    } else {
        flown(all, run, order)?.value(run.goal[0])?
    };
    Some(value as f64)
}

/// The first movement on each runway has no gap before it, and the time until the first of all is no gap either.
fn saturated(all: &Runs, run: &Run, order: Order) -> Option<f64> {
    let movements = &flown(all, run, order)?.departures;
    let runways: HashSet<_> = movements.iter().map(|it| &it.runway).collect();
    let seconds = value(all, run, order)? - movements.first()?.takeoff as f64;
    (seconds > 0.0).then(|| HOUR * (movements.len() - runways.len()) as f64 / seconds)
}

/// In a queue with random demand, the inverse of the mean wait is a straight line over the mean gap between arrivals.
/// So the curve is read between its two nearest points on those scales.
fn rate_at(all: &Runs, demands: &[Vec<&Run>], order: Order, delay: f64) -> Option<f64> {
    let point = |runs: &Vec<&Run>| {
        let sum = |of: &dyn Fn(&Run) -> Option<f64>| runs.iter().map(|run| of(run)).sum::<Option<f64>>();
        // The gap that was drawn, and not the one that was asked for, takes much of the chance out of the result.
        let span = |run: &Run| all.reference(run)?.windows.iter().map(|(ready, ..)| *ready as f64).reduce(f64::max);
        let (count, waits) = (sum(&|run| flights(all, run))?, sum(&|run| value(all, run, order))?);
        Some([sum(&span)? / (count - runs.len() as f64), count / waits]).filter(|_| waits > 0.0)
    };
    let points: Vec<[f64; 2]> = demands.iter().filter_map(point).collect();
    let two = points.windows(2).find(|two| two[1][1] <= 1.0 / delay).or(points.windows(2).last())?;
    let ([gap, inverse], [next_gap, next_inverse]) = (two[0], two[1]);
    let read = gap + (1.0 / delay - inverse) * (next_gap - gap) / (next_inverse - inverse);
    (next_gap / REACH..=gap * REACH).contains(&read).then_some(HOUR / read)
}

/// A figure from all the draws, with the interval that leaving out each in turn gives.
fn jackknife(demands: &[&Vec<&Run>], figure: impl Fn(&[Vec<&Run>]) -> Option<f64>) -> Option<Estimate> {
    let without = |draw: Option<usize>| {
        let kept = demands.iter().map(|own| own.iter().copied().filter(|run| Some(run.draw) != draw).collect());
        figure(&kept.collect::<Vec<_>>())
    };
    let (whole, draws) = (without(None)?, distinct(demands.iter().flat_map(|own| own.iter().copied()), |run| run.draw));
    let count = draws.len() as f64;
    let pseudo = draws.iter().map(|&draw| Some(count * whole - (count - 1.0) * without(Some(draw))?));
    let spread = pseudo.collect::<Option<Vec<f64>>>().and_then(|values| Estimate::of(&values));
    Some(spread.map_or(Estimate::exact(whole), |it| Estimate { mean: whole, ..it }))
}
