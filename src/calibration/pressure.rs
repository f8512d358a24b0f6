//! Picks the pairs of movements whose gap the runway decided, and not the lack of a next flight.

use holdshort_framework::{Operation, Problem, Seconds};

use super::log::{Log, Movement};
use super::taxi::{TaxiTimes, Taxiing};

/// Ready times are estimates, so it takes several waiting flights to be sure that one was really there.
pub const FEWEST_WAITING: usize = 3;
/// Fewer will do while their gaps are longer by no more than this share, since more pairs make the means surer.
const ALIKE: f64 = 0.02;
/// A gap so far above its minimum is a closure, or a hole in the log.
const LONGEST_EXCESS: Seconds = 300;
/// Where nobody is known to wait, a gap counts as tight up to so many seconds above what is expected of it.
const SLACK: f64 = 45.0;
/// The more tight gaps lie on both sides of one, the surer it had a queue behind it.
const MOST_NEIGHBOURS: usize = 10;
/// Fewer neighbours are asked for until so many pairs remain, and then for as long as the gaps stay alike.
const PAIRS_WANTED: usize = 500;

/// Two movements in a row on one runway.
#[derive(Clone)]
pub struct Pair<'a> {
    pub leader: &'a Movement,
    pub follower: &'a Movement,
    /// What each rule asks of them.
    pub minima: Vec<Seconds>,
    /// How many departures were waiting as the leader went. That says nothing of two landings.
    waiting: Option<usize>,
    /// The pair before it in the list has its leader as the follower.
    follows_on: bool,
    /// The part of its gap that was most likely spare.
    slack: Seconds,
}

impl Pair<'_> {
    pub fn gap(&self) -> Seconds {
        self.follower.actual() - self.leader.actual()
    }

    /// What the runway needed of its gap.
    pub fn needed(&self) -> Seconds {
        self.gap() - self.slack
    }

    pub fn minimum(&self) -> Seconds {
        self.minima.iter().copied().max().unwrap_or(0)
    }

    fn is_unbroken(&self) -> bool {
        self.gap() <= self.minimum() + LONGEST_EXCESS
    }

    pub fn wakes(&self) -> [&str; 2] {
        [self.leader, self.follower].map(|it| it.flight.get("wake"))
    }

    pub fn operations(&self) -> [Operation; 2] {
        [self.leader.operation, self.follower.operation]
    }
}

/// All before `until`, runway by runway. `under_minima` has the usable movements.
pub fn pairs<'a>(log: &'a Log, until: Seconds, taxi: &TaxiTimes, under_minima: &Problem) -> Vec<Pair<'a>> {
    let mut pairs: Vec<Pair<'a>> = Vec::new();
    for runway in 0..log.runways.len() {
        let fitted: Vec<&Movement> = log.on(runway).map(|(_, it)| it).filter(|it| it.began() < until).collect();
        let may_go = |it: &Movement| it.flight.clone().with_ready(taxi.ready(it)).opens();
        let queue = Taxiing::new(fitted.iter().map(|it| (may_go(it), it.actual())));
        // A later pair may have a flight between its two that is not fitted on.
        for two in fitted.windows(2).take_while(|two| two[1].actual() < until) {
            let (leader, follower) = (two[0], two[1]);
            let Some(minima) = under_minima.gaps_between(leader.flight.id(), follower.flight.id()) else { continue };
            let is_known = log.has_off_blocks && (leader.operation.is_departure() || follower.operation.is_departure());
            let waiting = is_known.then(|| queue.at(leader.actual()));
            let follows_on = pairs.last().is_some_and(|last| std::ptr::eq(last.follower, leader));
            pairs.push(Pair { leader, follower, minima, waiting, follows_on, slack: 0 });
        }
    }
    pairs
}

/// How many times as long as expected these gaps are.
fn stretch<'a: 'b, 'b>(pairs: impl Iterator<Item = &'b Pair<'a>>, expected: &impl Fn(&Pair<'a>) -> f64) -> f64 {
    let (gaps, of) = pairs.fold((0.0, 0.0), |(gaps, of), pair| (gaps + pair.gap() as f64, of + expected(pair)));
    gaps / of
}

/// How many must be waiting for a pair's gap to be as `expected` of one with a queue behind it.
pub fn fewest_waiting<'a>(pairs: &[Pair<'a>], expected: impl Fn(&Pair<'a>) -> f64) -> usize {
    let is_alike = |waiting: &usize| {
        stretch(pairs.iter().filter(|pair| pair.waiting == Some(*waiting) && pair.is_unbroken()), &expected)
            < 1.0 + ALIKE
    };
    (1..FEWEST_WAITING).rev().take_while(is_alike).last().unwrap_or(FEWEST_WAITING)
}

/// Those with a queue of `fewest` behind them. Where the log cannot show that, those in the midst of a run of tight gaps;
/// and how many such gaps the surest of them have on each side.
pub fn under_pressure<'a, 'b>(
    pairs: &'b [Pair<'a>],
    fewest: usize,
    resolution: Seconds,
    expected: impl Fn(&Pair<'a>) -> f64,
) -> (Vec<&'b Pair<'a>>, usize) {
    let is_tight: Vec<bool> =
        pairs.iter().map(|pair| pair.gap() as f64 <= expected(pair) + SLACK + resolution as f64 / 2.0).collect();
    let mut depths = vec![None; pairs.len()];
    let indexes: Vec<usize> = (0..pairs.len()).collect();
    for run in indexes.chunk_by(|&one, &next| is_tight[one] && is_tight[next] && pairs[next].follows_on) {
        for (place, &index) in run.iter().enumerate().filter(|(_, it)| is_tight[**it] && pairs[**it].waiting.is_none())
        {
            depths[index] = Some(place.min(run.len() - 1 - place));
        }
    }
    let leaves_enough = |&depth: &usize| depths.iter().filter(|own| **own >= Some(depth)).count() >= PAIRS_WANTED;
    let sure = (2..=MOST_NEIGHBOURS).rev().find(leaves_enough).unwrap_or(1);
    let stretch_at = |test: &dyn Fn(usize) -> bool| {
        stretch(pairs.iter().zip(&depths).filter(|(_, own)| own.is_some_and(test)).map(|(pair, _)| pair), &expected)
    };
    let of_the_sure = stretch_at(&|own| own >= sure);
    let is_alike = |least: &usize| stretch_at(&|own| (*least..sure).contains(&own)) < (1.0 + ALIKE) * of_the_sure;
    let depth = (1..sure).rev().find(|least| !is_alike(least)).map_or(1, |unlike| unlike + 1);
    let is_pressed = |(pair, own): &(&Pair<'a>, Option<usize>)| {
        (pair.waiting >= Some(fewest) || *own >= Some(depth)) && pair.is_unbroken()
    };
    (pairs.iter().zip(depths).filter(is_pressed).map(|(pair, _)| pair).collect(), sure)
}

/// For each pair of movements and of wake categories, a gap that is too short for most to have been idle time.
pub fn first_guess(pairs: &[Pair<'_>]) -> impl Fn(&Pair<'_>) -> f64 + use<> {
    let key =
        |pair: &Pair<'_>| (pair.leader.runway, pair.operations(), pair.wakes().map(str::to_owned), pair.minimum());
    let mut gaps = std::collections::HashMap::<_, Vec<Seconds>>::new();
    pairs.iter().for_each(|pair| gaps.entry(key(pair)).or_default().push(pair.gap()));
    gaps.values_mut().for_each(|own| own.sort_unstable());
    move |pair| {
        gaps.get(&key(pair)).map_or(0.0, |own| own[own.len() / 4].min(pair.minimum() + LONGEST_EXCESS / 2) as f64)
    }
}

/// Where landings come at their own times, the last take-off before one leaves time to spare. That shows as a spread
/// beyond the one that the gaps before take-offs have. Slack that is even from 0 to `a` has a variance of `a`²/12.
///
/// Returns the standard deviation of the gaps from a landing to a take-off.
pub fn allow_for_slack<'a>(pairs: &mut [Pair<'a>], fewest: usize, expected: impl Fn(&Pair<'a>) -> f64) -> Seconds {
    const CLEARLY_MORE: f64 = 1.5;
    let variance = |follower: Operation| {
        let is_mixed = |pair: &&Pair<'a>| pair.follower.operation == follower && pair.leader.operation != follower;
        let own = pairs.iter().filter(is_mixed).filter(|pair| pair.waiting >= Some(fewest) && pair.is_unbroken());
        let squares: Vec<f64> = own.map(|pair| (pair.gap() as f64 - expected(pair)).powi(2)).collect();
        squares.iter().sum::<f64>() / squares.len() as f64
    };
    let (before_landings, usual) = (variance(Operation::Arrival), variance(Operation::Departure));
    let slack = if before_landings > CLEARLY_MORE * usual { (3.0 * (before_landings - usual)).sqrt() } else { 0.0 };
    let own = pairs.iter_mut().filter(|pair| pair.operations() == [Operation::Departure, Operation::Arrival]);
    own.for_each(|pair| pair.slack = slack.min(expected(pair) / 2.0).round() as Seconds);
    usual.sqrt().round() as Seconds
}
