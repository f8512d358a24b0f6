//! A front has every point that enumeration finds, and says so only then.

use holdshort::{Limits, Planner, Solver, Status};
use proptest::prelude::*;

use crate::cases::{Case, case, ordered, seeded, with_criteria, with_runways};
use crate::sandbox::Sandbox;

/// By ever lower caps on the last objective.
fn enumerated(mut case: Case) -> Vec<Vec<i64>> {
    let (mut points, last): (Vec<Vec<i64>>, _) = (Vec::new(), case.objectives.len() - 1);
    while let Some(point) =
        case.enumerate(None).filter(|it| points.first().is_none_or(|first| first[..last - 1] == it[..last - 1]))
    {
        case.constraints.caps.push((case.objectives[last], point[last] - 1));
        points.push(point);
    }
    points
}

fn two_or_more() -> impl Strategy<Value = Case> {
    let cases = prop_oneof![3 => ordered(case(2..=6)), 1 => with_criteria(case(2..=5)), 1 => with_runways(case(2..=4))];
    (cases, 2..=3usize).prop_filter("one objective", |(case, _)| case.objectives.len() > 1).prop_map(
        |(mut case, count)| {
            case.objectives.truncate(count);
            case
        },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn it_is_that_of_enumeration_or_does_not_claim_to_be(case in two_or_more(), work in 0..600u64) {
        let expected = enumerated(case.clone());
        for (solver, work) in [("auto", u64::MAX), ("auto", work), ("dp", work), ("dls", u64::MAX)] {
            let planner = Planner::new(Solver::load(solver).unwrap()).limits(Limits::none().with_work(work));
            let front = planner.front(&case.problem()).unwrap();
            let found: Vec<Vec<i64>> = front.plans().map(|plan| plan.answer().objective.clone().unwrap()).collect();
            let is_whole = matches!(front.status(), Status::Optimal | Status::Infeasible);
            prop_assert!(is_whole || solver != "auto" || work < u64::MAX);
            prop_assert!(!is_whole || found == expected, "{solver}: {found:?} against {expected:?}");
            for (plan, point) in front.plans().zip(&found) {
                prop_assert!(plan.answer().status != Status::Optimal || expected.contains(point), "{solver}: {point:?} is not in {expected:?}");
            }
        }
    }
}

#[test]
fn each_point_is_a_plan_and_its_cap_gives_it_again() {
    let (sandbox, case) = (Sandbox::copy_of("examples"), "flights.csv --layout b --objective total-delay,total-shift");
    let front = sandbox.run(&format!("front {case} --slots soft --format json")).exits(0).json();
    assert!(front["status"] == "optimal" && front["points"].as_array().unwrap().len() > 2);
    for point in front["points"].as_array().unwrap() {
        let cap = format!("--slots soft --at-most total-shift={}", point["objective"][3]);
        sandbox.write("point.json", point.to_string()).run(&format!("check {case} point.json {cap}")).exits(0);
        assert_eq!(sandbox.run(&format!("solve {case} {cap} --format json")).json()["objective"], point["objective"]);
    }
    sandbox.run(&format!("front {case} --format html")).says("<svg").says("total-shift, places");
    sandbox.run(&format!("front {case} --solver fcfs")).says("not");
    sandbox.run("front flights.csv --objective total-delay").exits(2).says("exactly two");
    sandbox.run("front flights.csv --objective total-delay,lateness --slots soft").exits(2).says("nothing to trade");
}
