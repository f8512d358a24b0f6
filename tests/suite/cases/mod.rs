//! Random cases: layouts, rules, objectives and traffic with quiet gaps, slots, weights and flights that have left.

mod plugins;
mod problem;
mod shapes;

use std::ops::RangeInclusive;

use holdshort::{Setting, Solver};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use proptest::{collection::vec, option::weighted, sample};

pub use shapes::{Shape, with_shapes};

pub const WAKES: [&str; 3] = ["H", "M", "L"];

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer or another run.
pub fn seeded(cases: u32) -> Config {
    let config = Config { failure_persistence: None, ..Config::default() };
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { config.cases } else { cases };
    let rng_seed = if config.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { config.rng_seed };
    Config { cases, rng_seed, max_global_rejects: u32::MAX, ..config }
}

#[derive(Clone, Debug, Default)]
pub struct Plane {
    pub lands: bool,
    pub runway: Option<usize>,
    pub target: Option<i64>,
    pub ready: i64,
    pub wake: usize,
    pub sid: usize,
    pub earliest: Option<i64>,
    pub latest: Option<i64>,
    pub ctot: Option<i64>,
    pub weight: u32,
    pub queue: usize,
    pub left: Option<i64>,
    /// The spot that it stands in, and a number that orders those there.
    pub stands: Option<(usize, usize)>,
}

/// Queues come first, then positions, then entrances, and every edge leads to a later spot.
#[derive(Clone, Debug)]
pub struct Area {
    pub queues: usize,
    pub capacities: Vec<usize>,
    pub entrances: usize,
    pub next: Vec<Vec<usize>>,
    pub no_heavy: Vec<bool>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub planes: Vec<Plane>,
    pub area: Area,
    pub minimum: i64,
    pub intermediate: bool,
    pub matrix: Vec<i64>,
    pub closures: Vec<(i64, i64)>,
    pub now: Option<i64>,
    pub objectives: Vec<&'static str>,
    pub constraints: Constraints,
    pub field: Field,
    /// That of the objective `shaped`.
    pub shape: Shape,
}

/// The runways. Entrances lead onto them in turn.
#[derive(Clone, Debug, Default)]
pub struct Field {
    /// 0 for a layout without any.
    pub runways: usize,
    /// By entrance.
    pub taxi: [i64; 3],
    /// On one runway: a landing then a take-off, the reverse, and two landings for each step to a lighter category.
    pub gaps: [i64; 3],
    /// Between any two on different runways.
    pub across: i64,
    /// The first closure is of the first runway alone.
    pub closes_one: bool,
    /// By queue: what it adds to the first entrance's taxi time, and takes from the second's.
    pub detours: [i64; 3],
    /// By spot, if moves take time.
    pub travel: Option<[i64; 10]>,
}

/// The same cases, with taxi times that differ by queue.
pub fn with_detours(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    (cases, prop::array::uniform3(sample::select(vec![0, 20, 90]))).prop_map(|(mut case, detours)| {
        case.field.detours = if case.area.queues > 0 { detours } else { [0; 3] };
        case
    })
}

/// Those of the cases that have a holding area, with moves that take time.
pub fn with_travel(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let cases = cases.prop_filter("the layout is open", |case| case.area.queues > 0);
    (cases, prop::array::uniform10(sample::select(vec![0, 10, 15, 25, 40, 90]))).prop_map(|(mut case, travel)| {
        case.field.travel =
            Some(travel.map(|it| if case.planes.iter().any(|it| it.target.is_some()) { it / 25 } else { it }));
        case
    })
}

/// The same cases with runways, landings and taxi times.
pub fn with_runways(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let pick = |values: &[i64]| sample::select(values.to_vec());
    let taxi = prop_oneof![Just([0; 3]), [pick(&[0, 30]), pick(&[0, 100]), pick(&[0, 45])]];
    let field =
        (1..=3usize, taxi, [pick(&[0, 45]), pick(&[20, 55]), pick(&[40, 70])], pick(&[0, 0, 25]), any::<bool>());
    let planes = (vec((0..10, weighted(0.15, 0..3usize)), 32), sample::select(vec![0, 5, 5, 10]));
    let cases =
        (cases, field, planes).prop_map(|(mut case, (runways, taxi, gaps, across, closes_one), (draws, share))| {
            for (plane, (draw, runway)) in case.planes.iter_mut().zip(draws) {
                plane.lands = draw < share;
                plane.runway = if plane.left.is_some() { Some(0) } else { runway.map(|runway| runway % runways) };
            }
            Case { field: Field { runways, taxi, gaps, across, closes_one, ..Field::default() }, ..case }
        });
    cases.prop_filter("no runway takes a flight", |case| {
        case.try_problem()
            .err()
            .inspect(|error| assert!(error.cause().contains("take") || error.cause().contains("no way"), "{error}"))
            .is_none()
    })
}

/// The same cases with two runways, and areas that no taxiway joins: each spot leads only to positions of its own parity.
pub fn in_two_areas(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let cases = cases.prop_filter("there is one queue", |case| case.area.queues > 1).prop_map(|mut case| {
        let holders = case.area.next.len();
        for (from, next) in case.area.next.iter_mut().enumerate() {
            next.retain(|&to| to >= holders || to % 2 == from % 2);
            next.extend(next.is_empty().then_some(if from + 2 < holders && from + 2 >= case.area.queues {
                from + 2
            } else {
                holders
            }));
        }
        case.field.runways = 2;
        case
    });
    cases.prop_filter("a flight has no way", |case| case.try_problem().is_ok())
}

/// The same cases, with some of the first flights in the area: any of them, in any order, and ready or not.
pub fn standing(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let draws = vec(weighted(0.6, (0..4usize, 0..3usize)), 6);
    (cases, draws, any::<bool>()).prop_map(|(mut case, draws, are_ready)| {
        for (index, draw) in draws.into_iter().enumerate().take(case.planes.len()) {
            let Some((position, ahead)) = draw.filter(|_| !case.area.capacities.is_empty()) else { continue };
            let position = position % case.area.capacities.len();
            let mut changed = case.clone();
            changed.planes[index].stands = Some((case.area.queues + position, ahead % case.area.capacities[position]));
            changed.now = changed.now.max(are_ready.then_some(case.planes[index].ready));
            if case.planes[index].left.is_none() && changed.try_problem().is_ok() {
                case = changed;
            }
        }
        case
    })
}

const OF_TARGETS: [&str; 5] =
    ["deviation", "deviation", "2*deviation+total-delay", "worst-miss", "deviation+3*worst-miss"];

/// The same cases with targets, on a scale of a few seconds so that every wait can be enumerated.
pub fn with_targets(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let parts = (cases, vec(weighted(0.85, -1..7i64), 32), sample::select(OF_TARGETS.to_vec()), 0..4usize);
    parts.prop_map(|(mut case, targets, objective, at)| {
        let shrink = |time: &mut i64| *time /= 25;
        for (plane, target) in case.planes.iter_mut().zip(targets) {
            let limits = [&mut plane.earliest, &mut plane.latest, &mut plane.left].into_iter().flatten();
            limits.chain([&mut plane.ready]).for_each(shrink);
            (plane.wake, plane.ctot, plane.target) = (1, None, target.map(|after| plane.ready + after));
        }
        let Field { taxi, gaps, across, .. } = &mut case.field;
        taxi.iter_mut()
            .chain(gaps)
            .chain([across, &mut case.minimum])
            .chain(&mut case.matrix)
            .chain(&mut case.now)
            .for_each(shrink);
        case.closures.iter_mut().for_each(|(from, to)| (*from, *to) = (*from / 25, *to / 25 + 1));
        case.objectives.truncate(2);
        case.objectives.insert((at / 3).min(case.objectives.len()), objective);
        case
    })
}

/// The same where any order is possible, no runway binds another, and mostly only neighbours bind.
pub fn landings(flights: RangeInclusive<usize>) -> impl Strategy<Value = Case> {
    let gaps = vec(prop_oneof![20 => 4..=8i64, 1 => 9..14i64], 9);
    let objectives =
        sample::select(vec![vec!["deviation"], vec!["deviation", "total-delay"], vec!["3*deviation+lateness"]]);
    (with_targets(case(flights)), gaps, 0..=2usize, objectives, 0..12i64).prop_map(
        |(mut case, matrix, runways, objectives, lead)| {
            for plane in &mut case.planes {
                (plane.target, plane.weight) = (plane.target.map(|target| target + lead), plane.weight + 1);
                (plane.latest, plane.runway) = (plane.latest.map(|latest| latest + lead), plane.left.map(|_| 0));
            }
            let entrances = runways.max(1);
            let area =
                Area { queues: 0, capacities: vec![], entrances, next: vec![], no_heavy: vec![false; entrances] };
            let field = Field { runways, ..Field::default() };
            Case { area, matrix, field, objectives, minimum: 4, intermediate: false, closures: vec![], ..case }
        },
    )
}

#[derive(Clone, Debug, Default)]
pub struct Constraints {
    pub earlier: Option<i64>,
    pub later: Option<i64>,
    /// Flights of one route keep their order.
    pub by_route: bool,
    /// The tests' own constraint.
    pub is_odd: bool,
    pub caps: Vec<(&'static str, i64)>,
    /// A gap by formula with `when`, margins, `admits` at the last of several entrances, and `width_code` in place of `excludes`.
    pub has_formulas: bool,
}

pub const OF_GROUPS: [&str; 4] = ["fair-sum", "fair-mean", "3*fair-mean+total-delay", "fair-sum+max-delay"];

/// The same cases with formulas, groups among their objectives, and caps near the least that can be kept.
pub fn with_criteria(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let capped = sample::subsequence([&OBJECTIVES[..], &OF_ORDER, &OF_GROUPS].concat(), 0..=2);
    let room = vec(sample::select(vec![-1, 0, 0, 1, 2, 4, 30, 100, 400]), 2);
    let groups = weighted(0.5, (sample::select(OF_GROUPS.to_vec()), 0..3usize));
    (cases, any::<bool>(), groups, capped, room).prop_map(|(mut case, has_formulas, groups, capped, room)| {
        case.constraints.has_formulas = has_formulas;
        case.constraints.has_formulas &= case.try_problem().is_ok();
        if let Some((objective, at)) = groups {
            case.objectives.truncate(2);
            case.objectives.insert((at / 2).min(case.objectives.len()), objective);
        }
        for (name, room) in capped.into_iter().zip(room) {
            let objectives = [&[name], &case.objectives[..]].concat();
            let least = Case { objectives, ..case.clone() }.enumerate(None).map_or(0, |values| values[0]);
            case.constraints.caps.push((name, (least + room).max(0)));
        }
        case
    })
}

const OF_ORDER: [&str; 12] = [
    "total-shift",
    "squared-shift",
    "max-shift",
    "squared-delay",
    "uneven",
    "total-delay+30*total-shift",
    "3*makespan+total-delay",
    "max-delay+40*max-shift",
    "2*max-delay+makespan+9*squared-shift",
    "100*missed-slots+weighted-delay",
    "7*max-shift",
    "curved+5*uneven",
];

/// The same cases, of which half get constraints, and half get shifts and blends among their objectives.
pub fn ordered(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let shift = || weighted(0.5, 0..4i64);
    let constraints = (shift(), shift(), prop::bool::weighted(0.3), prop::bool::weighted(0.15)).prop_map(
        |(earlier, later, by_route, is_odd)| Constraints { earlier, later, by_route, is_odd, ..Constraints::default() },
    );
    let objectives = (sample::subsequence(OF_ORDER.to_vec(), 1..=2).prop_shuffle(), 0..3usize);
    (cases, weighted(0.5, constraints), weighted(0.5, objectives)).prop_map(|(mut case, constraints, objectives)| {
        if let Some((objectives, at)) = objectives {
            case.objectives.truncate(2);
            let at = at.min(case.objectives.len());
            case.objectives.splice(at..at, objectives);
        }
        Case { constraints: constraints.unwrap_or_default(), ..case }
    })
}

pub const OBJECTIVES: [&str; 9] = [
    "makespan",
    "total-delay",
    "weighted-delay",
    "max-delay",
    "missed-slots",
    "lateness",
    "bent-sum",
    "bent-greatest",
    "curved",
];

fn area() -> impl Strategy<Value = Area> {
    let sizes = (
        sample::select(vec![0, 0, 1, 1, 1, 1, 1, 2, 2, 3]),
        vec(sample::select(vec![1, 1, 1, 2, 3]), 0..=4),
        1..=3usize,
    );
    (sizes, vec(any::<u16>(), 10), vec(prop::bool::weighted(0.2), 10)).prop_map(
        |((queues, capacities, entrances), edges, no_heavy)| {
            let capacities = if queues == 0 { Vec::new() } else { capacities };
            let (holders, all) = (queues + capacities.len(), queues + capacities.len() + entrances);
            let next = (0..holders).map(|from| {
                // Ways straight to the runway are rarer, or the layout would seldom matter.
                let has_edge =
                    |to: &usize| edges[from] >> to & 1 == 1 && (*to < holders || edges[from] >> (to + 6) & 1 == 1);
                let next: Vec<usize> = ((from + 1).max(queues)..all).filter(has_edge).collect();
                if next.is_empty() { vec![holders] } else { next }
            });
            let no_heavy = (0..all).map(|spot| no_heavy[spot] && spot >= queues && spot != holders).collect();
            Area { queues, next: next.collect(), capacities, entrances, no_heavy }
        },
    )
}

fn planes(count: RangeInclusive<usize>) -> impl Strategy<Value = Vec<Plane>> {
    let gap = prop_oneof![2 => Just(0), 8 => 0..110i64, 1 => 200..700i64];
    let window = (weighted(0.2, 0..400i64), weighted(0.12, 50..700i64), weighted(0.15, -300..600i64));
    let plane = (gap, 0..3usize, 0..3usize, window, 0..5u32, 0..3usize, weighted(0.25, 0..100i64));
    (vec(plane, count), sample::select(vec![1, 1, 60])).prop_map(|(planes, beat)| {
        let mut clock = 0;
        let planes = planes.into_iter().enumerate().map(|(index, (gap, wake, sid, window, weight, queue, left))| {
            clock += gap;
            let after = |offset: Option<i64>| offset.map(|offset| (clock + offset) / beat * beat);
            let (earliest, latest, ctot, left) =
                (after(window.0), after(window.1), after(window.2), after(left.filter(|_| index < 2)));
            Plane {
                ready: clock / beat * beat,
                wake,
                sid,
                earliest,
                latest,
                ctot,
                weight,
                queue,
                left,
                ..Plane::default()
            }
        });
        planes.collect()
    })
}

pub fn case(flights: RangeInclusive<usize>) -> impl Strategy<Value = Case> {
    let matrix = vec(sample::select(vec![0, 0, 60, 120, 120, 100, 300]), 9);
    let closures = vec((0..600i64, 1..300i64).prop_map(|(from, length)| (from, from + length)), 0..=2);
    let closures = prop_oneof![2 => Just(Vec::new()), 1 => closures];
    let objectives = sample::subsequence(OBJECTIVES.to_vec(), 1..=3).prop_shuffle();
    let rules = (sample::select(vec![0, 45, 60, 60]), any::<bool>(), matrix, closures, weighted(0.1, 0..300i64));
    let parts = (planes(flights), area(), rules, objectives);
    let cases = parts.prop_map(|(planes, area, (minimum, intermediate, matrix, closures, now), objectives)| Case {
        planes,
        area,
        minimum,
        intermediate,
        matrix,
        closures,
        now,
        objectives,
        constraints: Constraints::default(),
        field: Field::default(),
        shape: Shape::default(),
    });
    cases.prop_filter("a heavy flight has no way out", |case| {
        case.try_problem().err().inspect(|error| assert!(error.cause().contains("entrance"), "{error}")).is_none()
    })
}

/// A backlog of two or three kinds of flight, so that many in the area are alike and a few differ in one respect.
pub fn backlog(flights: RangeInclusive<usize>) -> impl Strategy<Value = Case> {
    let cases = case(flights).prop_filter("the layout holds nobody", |case| case.area.capacities.len() >= 2);
    (cases, vec(0..8, 16), any::<bool>()).prop_map(|(mut case, oddities, has_heavies)| {
        for (plane, oddity) in case.planes.iter_mut().zip(oddities) {
            *plane = Plane {
                ready: plane.ready / 4,
                wake: if has_heavies { plane.wake.min(1) } else { 1 },
                sid: if has_heavies { 0 } else { plane.sid % 2 },
                earliest: plane.earliest.filter(|_| oddity == 0),
                latest: plane.latest.filter(|_| oddity <= 1),
                ctot: None,
                weight: if oddity == 2 { plane.weight } else { 1 },
                ..*plane
            };
        }
        // Deadlines stay hard, and every second of delay shows.
        case.objectives.retain(|name| !["missed-slots", "lateness", "total-delay"].contains(name));
        case.objectives.push("total-delay");
        case
    })
}

/// A busy hour under three or four objectives, on a layout that is simple enough for `dp`.
pub fn ranked(flights: RangeInclusive<usize>) -> impl Strategy<Value = Case> {
    let summed = sample::subsequence(vec!["missed-slots", "lateness", "bent-sum"], 1..=2);
    let greatest = sample::select(vec!["max-delay", "makespan", "bent-greatest"]);
    let last = sample::select(vec!["total-delay", "weighted-delay"]);
    let others = sample::subsequence(OBJECTIVES.to_vec(), 3..=4).prop_shuffle();
    let staged = (summed, greatest, last).prop_map(|(summed, greatest, last)| [summed, vec![greatest, last]].concat());
    (case(flights), prop_oneof![3 => staged, 1 => others], 1..=2usize).prop_map(|(case, objectives, capacity)| {
        let area = Area {
            queues: 1,
            capacities: vec![capacity],
            entrances: 1,
            next: vec![vec![1, 2], vec![2]],
            no_heavy: vec![false; 3],
        };
        Case { area, objectives, ..case }
    })
}

pub fn solver(toml: &str) -> Solver {
    Solver::from_setting(&Setting::from_toml("solver", toml).unwrap()).unwrap()
}
