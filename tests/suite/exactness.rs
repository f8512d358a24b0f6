//! No solver makes a false claim, and the exact ones find what enumeration finds.

use holdshort::{Answer, Limits, Solver, Status};
use proptest::prelude::*;

use crate::cases::{
    Area, Case, Plane, backlog, case, landings, ordered, ranked, seeded, solver, standing, with_criteria, with_runways,
    with_shapes, with_targets,
};
use crate::thresholds::EAGER;

const PRICES_ALONE: &str = r#"
    start = "fcfs"
    neighbourhood = "take-off"
    global = { type = "prices", rounds = 200 }
    pruning = ["dominance", "bound"]
"#;
/// Without a first plan or a bound, which could hide what it loses.
const LAGGARDS_ALONE: &str = r#"
    neighbourhood = "take-off"
    pruning = ["dominance", { type = "laggards", least = 0 }]
"#;
/// Each pass has a closer plan to beat.
const EVER_WIDER: &str = r#"
    start = "fcfs"
    neighbourhood = { type = "take-off", shortcuts = true }
    pruning = ["bound", { type = "widening", widths = [1, 2] }]
"#;
const PLAIN: &str = "neighbourhood = \"take-off\"\npruning = \"dominance\"";

fn solve(solver: &Solver, case: &Case, limits: &Limits) -> Answer {
    solver.solve(&case.problem(), limits).unwrap()
}

fn exact_solvers() -> [Solver; 5] {
    [
        Solver::load("dp").unwrap(),
        Solver::load("auto").unwrap(),
        solver(EAGER),
        solver(PRICES_ALONE),
        solver(LAGGARDS_ALONE),
    ]
}

fn all_find_the_optimum(case: &Case) -> Result<(), TestCaseError> {
    let best = case.enumerate(None);
    for solver in exact_solvers() {
        let answer = solve(&solver, case, &Limits::none());
        prop_assert_eq!(&answer.objective, &best, "{}", solver.settings());
        prop_assert_eq!(answer.status, if best.is_some() { Status::Optimal } else { Status::Infeasible });
    }
    Ok(())
}

pub fn claims_nothing_false(answer: &Answer, best: &Option<Vec<i64>>) -> Result<(), TestCaseError> {
    prop_assert!(answer.status != Status::Optimal || answer.objective == *best, "false optimum, {answer:?}, {best:?}");
    prop_assert!(answer.status != Status::Infeasible || best.is_none(), "called infeasible");
    prop_assert!(answer.objective.is_none() || (best.is_some() && answer.objective >= *best), "beats enumeration");
    prop_assert!(best.is_none() || answer.bound <= *best, "bound {:?} is above {best:?}", answer.bound);
    Ok(())
}

/// Far more than any of these cases needs, so that a lost proof fails the test and does not hang it.
fn ample() -> Limits {
    Limits::none().with_work(30_000_000)
}

fn agrees_with(answer: &Answer, proven: &Answer) -> Result<(), TestCaseError> {
    prop_assert!(answer.status == proven.status, "{answer:?} against {proven:?}");
    claims_nothing_false(answer, &proven.objective)
}

/// Departures alone; with some in the area; with runways; with targets; with both; with formulas, groups and caps.
pub fn any_case(flights: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Case> {
    let (all, few) = (|| ordered(case(flights.clone())), || ordered(case(*flights.start()..=(*flights.end()).min(4))));
    prop_oneof![3 => all(), 2 => standing(all()), 1 => standing(with_runways(few())), 2 => with_runways(few()), 1 => with_targets(few()), 1 => with_targets(with_runways(few())), 1 => with_shapes(few()), 2 => with_criteria(all())]
}

/// The same case with all times and gaps far shorter, and no wake.
fn in_few_seconds(mut case: Case) -> Case {
    let shorten = |time: &mut i64| *time /= 20;
    for plane in &mut case.planes {
        let others = [&mut plane.earliest, &mut plane.latest, &mut plane.target, &mut plane.left];
        others.into_iter().flatten().chain([&mut plane.ready]).for_each(shorten);
        (plane.wake, plane.ctot) = (1, None);
    }
    let gaps = case.matrix.iter_mut().chain(&mut case.field.gaps).chain(&mut case.field.taxi);
    gaps.chain([&mut case.minimum, &mut case.field.across]).chain(&mut case.now).for_each(shorten);
    case.closures.iter_mut().for_each(|(from, to)| (*from, *to) = (*from / 20, *to / 20 + 1));
    case
}

pub fn overtaking_on_a_pad(mut case: Case) -> Case {
    for (plane, number) in case.planes.iter_mut().zip(0..) {
        (plane.ready, plane.left, plane.weight) = (plane.ready / 50, None, plane.weight + number);
        (plane.latest, plane.ctot) = (None, None);
    }
    let next = [vec![1, 2, 3, 4], vec![5], vec![5], vec![5], vec![5]].to_vec();
    let no_heavy = [false, false, false, false, true, false].to_vec();
    let area = Area { queues: 1, capacities: vec![2, 2, 3, 4], entrances: 1, next, no_heavy };
    Case { area, objectives: vec!["weighted-delay"], ..case }
}

fn growing_mix() -> impl Strategy<Value = String> {
    let some = |blocks: &[&'static str]| {
        prop::sample::subsequence(blocks.to_vec(), 0..=blocks.len()).prop_shuffle().prop_map(|it| it.join(", "))
    };
    let global = some(&[
        "'objective'",
        "'lower-bound'",
        "{ type = 'lower-bound', least = 3 }",
        "'known-ahead'",
        "'runway-time'",
        "'incumbent'",
        "{ type = 'prices', rounds = 25 }",
        "{ type = 'prices', rounds = 200 }",
        "{ type = 'completion', solver = 'dls' }",
    ]);
    let pruning = some(&[
        "'dominance'",
        "{ type = 'laggards', least = 0 }",
        "'bound'",
        "{ type = 'filter', width = 2 }",
        "{ type = 'beam', width = 2 }",
        "{ type = 'widening', widths = [1] }",
    ]);
    let decomposition = some(&[
        "'stages'",
        "{ type = 'stretches', least = 1 }",
        "{ type = 'portfolio', searches = ['any-order', 'backlog'] }",
        "{ type = 'portfolio', searches = ['polish', { type = 'pieces', least = 1, share = 9 }] }",
        "{ type = 'portfolio', searches = { type = 'lns', flights = 2 }, main_waits = true }",
        "{ type = 'portfolio', searches = { type = 'fewer-rules', fewer_kinds = 1, most_saving = 1, first_turn = 99 } }",
        "{ type = 'portfolio', searches = { type = 'solver', solver = 'beam' } }",
        "{ type = 'pieces', after = 0, least = 1 }",
    ]);
    let local = prop::sample::select(vec!["ptmax", "att", "twt", "bsid", "arrival", "objective"]);
    let options = (
        any::<bool>(),
        any::<bool>(),
        prop::sample::select(vec!["", "", ", reach = 2"]),
        prop::sample::select(vec!["", "start = 'fcfs'"]),
    );
    (global, pruning, decomposition, local, options).prop_map(|(global, pruning, decomposition, local, (late, shortcuts, reach, start))| {
        format!(
            "{start}\nneighbourhood = {{ type = 'take-off', late = {late}, shortcuts = {shortcuts}{reach} }}\nlocal = '{local}'
            global = [{global}]\npruning = [{pruning}]\ndecomposition = [{decomposition}]"
        )
    })
}

/// Flights of one kind, each with its `ready` and `latest`, on a layout with one bay.
fn of_one_kind(times: &[(i64, Option<i64>)]) -> Case {
    let plane = |&(ready, latest)| Plane { ready, wake: 1, sid: 0, latest, weight: 1, ..Plane::default() };
    Case {
        planes: times.iter().map(plane).collect(),
        area: Area {
            queues: 1,
            capacities: vec![1],
            entrances: 1,
            next: vec![vec![1, 2], vec![2]],
            no_heavy: vec![false; 3],
        },
        minimum: 60,
        intermediate: false,
        matrix: vec![0; 9],
        closures: Vec::new(),
        now: None,
        objectives: vec!["total-delay"],
        constraints: Default::default(),
        field: Default::default(),
        shape: Default::default(),
    }
}

/// One of the flights 1 and 2 must wait for flight 3.
fn least_delay_when_one_must_wait(deadline_of_2: Option<i64>) -> Option<Vec<i64>> {
    let case = of_one_kind(&[(0, Some(0)), (10, None), (100, deadline_of_2), (160, Some(160))]);
    solve(&solver(PLAIN), &case, &Limits::none()).objective
}

#[test]
fn a_function_is_exact_however_long_the_wait() {
    let mut case = of_one_kind(&[(0, None); 6]);
    (case.minimum, case.objectives) = (10_000, vec!["curved"]);
    let waits = [1_000_000, 2_828_427, 5_196_152, 8_000_000, 11_180_339];
    assert_eq!(solve(&Solver::load("auto").unwrap(), &case, &Limits::none()).objective, Some(vec![waits.iter().sum()]));
}

/// Sending 2 first looks free, as 1 has yet to pay.
#[test]
fn a_flight_that_stands_in_for_another_brings_its_own_delay() {
    assert_eq!(least_delay_when_one_must_wait(None), Some(vec![170]));
}

/// Sending 1 first is cheaper, but strands 2.
#[test]
fn no_flight_stands_in_for_one_with_another_deadline() {
    assert_eq!(least_delay_when_one_must_wait(Some(200)), Some(vec![210]));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn exact_solvers_match_enumeration(case in case(0..=6)) {
        all_find_the_optimum(&case)?;
    }

    #[test]
    fn they_do_under_constraints_shifts_and_blends(case in ordered(case(0..=6))) {
        all_find_the_optimum(&case)?;
    }

    /// Prices that mind history, the fit before the last take-off, and the counts of a backlog.
    #[test]
    fn they_do_where_long_gaps_reach_past_a_neighbour(mut case in prop_oneof![case(3..=6), backlog(3..=6)], last in any::<bool>()) {
        case.matrix.iter_mut().step_by(2).for_each(|gap| *gap *= 3);
        case.objectives = if last { vec!["makespan"] } else { vec!["makespan", "total-delay"] };
        all_find_the_optimum(&case)?;
    }

    #[test]
    fn they_do_from_where_flights_stand(case in standing(prop_oneof![3 => case(1..=6), 1 => any_case(1..=5)])) {
        all_find_the_optimum(&case)?;
    }

    #[test]
    fn they_do_with_runways_and_landings(case in with_runways(ordered(case(0..=5)))) {
        all_find_the_optimum(&case)?;
    }

    #[test]
    fn they_do_with_targets(case in prop_oneof![with_targets(ordered(case(1..=5))), with_targets(with_runways(ordered(case(1..=4))))]) {
        all_find_the_optimum(&case)?;
    }

    #[test]
fn they_do_under_costs_of_any_shape(case in prop_oneof![2 => with_shapes(case(1..=4)), 1 => with_shapes(with_runways(ordered(case(1..=3))))]) {
all_find_the_optimum(&case)?;
}

#[test]
    fn they_do_under_formulas_groups_and_caps(case in with_criteria(prop_oneof![4 => ordered(case(1..=6)), 1 => standing(case(2..=5)), 1 => backlog(4..=6), 1 => with_runways(ordered(case(1..=4))), 1 => with_targets(case(1..=4))])) {
        all_find_the_optimum(&case)?;
    }

    /// Too many for enumeration, so that flights lean on each other in long chains.
    #[test]
    fn waiting_only_for_anchors_loses_nothing(case in landings(4..=8)) {
        let every_second = solve(&solver(PLAIN), &case, &Limits::none().with_work(100_000));
        prop_assume!(every_second.stopped.is_none());
        for solver in exact_solvers() {
            agrees_with(&solve(&solver, &case, &ample()), &every_second)?;
        }
    }

    #[test]
    fn methods_that_go_uphill_make_no_false_claim(case in any_case(0..=6), seed in 0..99u64) {
        let best = case.enumerate(None);
        for name in ["annealing", "tabu"] {
            claims_nothing_false(&solve(&Solver::load(name).unwrap(), &case, &Limits::none().with_work(2000).with_seed(seed)), &best)?;
        }
    }

    #[test]
    fn no_mix_and_no_limit_makes_a_false_claim(case in any_case(1..=6), mix in growing_mix(), work in 0..200u64) {
        let best = case.enumerate(None);
        for solver in [solver(&mix), solver(EAGER), Solver::load("fcfs").unwrap(), Solver::load("beam").unwrap()] {
            claims_nothing_false(&solve(&solver, &case, &Limits::none()), &best)?;
            claims_nothing_false(&solve(&solver, &case, &Limits::none().with_work(work)), &best)?;
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Room for more than ten makes a layout large, so that the search starts on narrow states.
    #[test]
    fn large_layouts_are_solved_exactly_too(mut case in case(4..=6)) {
        prop_assume!(case.area.capacities.len() >= 2);
        case.area.capacities[0] += 9;
        all_find_the_optimum(&case)?;
    }

    /// Later flights weigh more, so that most must park, in more ways than narrow states keep.
    #[test]
    fn so_is_a_pad_of_many_lanes(case in standing(case(6..=6).prop_map(overtaking_on_a_pad))) {
        all_find_the_optimum(&case)?;
    }

    /// Too long to enumerate, and long enough for stretches to be joined again and again.
    #[test]
    fn speed_ups_change_no_optimum(case in prop_oneof![ordered(case(10..=16)), standing(case(10..=14)), with_runways(ordered(case(8..=12))), with_targets(with_runways(case(7..=10)))]) {
        let plain = solve(&solver(PLAIN), &case, &Limits::none().with_work(60_000));
        prop_assume!(plain.stopped.is_none());
        for solver in exact_solvers() {
            agrees_with(&solve(&solver, &case, &ample()), &plain)?;
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Small tables mean coarse grids, short windows and few histories. All courses of learning are run.
    #[test]
    fn prices_hold_in_tables_of_any_size(mut case in prop_oneof![case(3..=6), with_runways(case(3..=5))], size in 0..400usize) {
        case.matrix.iter_mut().step_by(2).for_each(|gap| *gap *= 3);
        let cramped = PRICES_ALONE.replace("rounds = 200", &format!("rounds = 900, size = {size}"));
        let (answer, best) = (solve(&solver(&cramped), &case, &Limits::none()), case.enumerate(None));
        prop_assert_eq!(answer.status, if best.is_some() { Status::Optimal } else { Status::Infeasible });
        prop_assert_eq!(answer.objective, best);
    }

    /// Times are so close that the best schedule often beats the one before it by the least that it can.
    #[test]
    fn no_bound_rules_out_a_wait_that_pays(cases in prop::collection::vec(prop_oneof![3 => case(3..=6), 1 => any_case(3..=5)], 4)) {
        for (number, mut case) in cases.into_iter().map(in_few_seconds).enumerate() {
            // Many orders tie in the first of these.
            if number % 2 == 0 {
                case.objectives = vec!["total-delay", "weighted-delay"];
            }
            let best = case.enumerate(None);
            for global in ["'lower-bound'", "{ type = 'lower-bound', least = 3 }", "{ type = 'prices', rounds = 60 }"] {
                let answer = solve(&solver(&format!("{EVER_WIDER}\nglobal = {global}")), &case, &Limits::none());
                prop_assert_eq!(answer.status, if best.is_some() { Status::Optimal } else { Status::Infeasible });
                prop_assert_eq!(&answer.objective, &best, "{}", global);
            }
        }
    }

    /// Too long to enumerate, so that flights are put off for many places.
    #[test]
    fn laggards_lead_to_no_better_schedule(case in prop_oneof![case(7..=11), standing(case(7..=10)), with_runways(case(6..=8))]) {
        let plain = solve(&solver(PLAIN), &case, &Limits::none().with_work(30_000));
        prop_assume!(plain.stopped.is_none());
        agrees_with(&solve(&solver(LAGGARDS_ALONE), &case, &ample()), &plain)?;
    }

    /// Deadlines that no flight can miss change no optimum, but leave no two flights alike.
    #[test]
    fn flights_that_are_alike_stand_in_for_each_other(case in backlog(8..=12)) {
        let mut unlike = case.clone();
        for (plane, far_off) in unlike.planes.iter_mut().zip((20_000..).step_by(60)) {
            plane.latest = plane.latest.or(Some(far_off));
        }
        let expected = solve(&solver(PLAIN), &unlike, &Limits::none().with_work(10_000));
        prop_assume!(expected.stopped.is_none());
        agrees_with(&solve(&solver(PLAIN), &case, &ample()), &expected)?;
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Bounds pass between stages only while the first is still open, so work is also handed out in small slices.
    #[test]
    fn bounds_pass_safely_between_stages_and_stretches(case in ranked(12..=25), work in 0..3000u64) {
        let exact = solve(&Solver::load("dp").unwrap(), &case, &Limits::none().with_work(200_000));
        prop_assume!(exact.stopped.is_none());
        let sliced = format!("tuning.longest_slice = 60\n{EAGER}");
        for solver in [Solver::load("auto").unwrap(), solver(EAGER), solver(&sliced)] {
            agrees_with(&solve(&solver, &case, &ample()), &exact)?;
            claims_nothing_false(&solve(&solver, &case, &Limits::none().with_work(work)), &exact.objective)?;
        }
    }
}
