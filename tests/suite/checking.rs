//! Descent, the checker and conflicts say of orders and flights what enumeration says.

use holdshort::{Answer, Entry, Limits, Solver};
use proptest::prelude::*;

use crate::cases::{Area, Case, case, ordered, seeded, solver};
use crate::exactness::any_case;

fn waiting(case: &Case, answer: &Answer) -> Vec<usize> {
    answer
        .departures
        .iter()
        .map(|it| it.id.parse().unwrap())
        .filter(|&plane: &usize| case.planes[plane].left.is_none())
        .collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn descent_ends_where_no_move_improves(mut case in ordered(case(2..=6)), swaps in any::<bool>(), is_plain in any::<bool>()) {
        // Without choices of entrance or merging, orders are walked in a faster way.
        if is_plain {
            let next = vec![vec![1, 2], vec![3], vec![3, 5], vec![4]];
            let no_heavy = (0..6).map(|spot| spot == 5).collect();
            (case.area, case.intermediate) = (Area { queues: 1, capacities: vec![1; 3], entrances: 2, next, no_heavy }, false);
        }
        let swap = "start = 'fcfs'\nneighbourhood = 'swap'\npruning = ['improving', { type = 'beam', width = 1 }]";
        let descent = if swaps { solver(swap) } else { Solver::load("dls").unwrap() };
        let answer = descent.solve(&case.problem(), &Limits::none()).unwrap();
        prop_assume!(answer.objective.is_some());
        let order = waiting(&case, &answer);
        for (from, to) in (0..order.len()).flat_map(|from| (0..order.len()).map(move |to| (from, to))) {
            let mut moved = order.clone();
            if swaps {
                moved.swap(from, to);
            } else {
                let plane = moved.remove(from);
                moved.insert(to, plane);
            }
            let value = case.enumerate(Some(&moved));
            prop_assert!(value.is_none() || value >= answer.objective, "{moved:?} gives {value:?}");
        }
    }

    #[test]
    fn the_checker_gives_each_order_its_best_timing(case in any_case(1..=6), order in Just(vec![0, 1, 2, 3, 4, 5]).prop_shuffle()) {
        let order: Vec<usize> = order.into_iter().filter(|&plane| case.planes.get(plane).is_some_and(|it| it.left.is_none())).collect();
        let verdict = case.problem().check(&order.iter().map(|plane| Entry::new(plane.to_string())).collect::<Vec<_>>());
        let value = verdict.faults.is_empty().then(|| case.problem().evaluate(&verdict.departures));
        prop_assert_eq!(value, case.enumerate(Some(&order)), "{:?}", verdict.faults);
    }

    #[test]
    fn a_conflict_has_no_schedule_and_nobody_to_spare(mut case in ordered(case(2..=6))) {
        case.constraints.is_odd = false;
        case.planes.iter_mut().for_each(|plane| plane.left = plane.left.filter(|_| case.constraints.later.or(case.constraints.earlier).is_none()));
        case.objectives = vec!["total-delay"];
        case.planes.iter_mut().step_by(2).for_each(|plane| plane.latest = Some(plane.ready + 100));
        prop_assume!(case.enumerate(None).is_none());
        let conflict = Solver::load("auto").unwrap().conflict(&case.problem(), &Limits::none());
        let only = |ids: Vec<&String>| Case { planes: ids.iter().map(|id| case.planes[id.parse::<usize>().unwrap()].clone()).collect(), ..case.clone() };
        prop_assert!(conflict.minimal && only(conflict.flights.iter().collect()).enumerate(None).is_none());
        for spared in &conflict.flights {
            prop_assert!(only(conflict.flights.iter().filter(|id| *id != spared).collect()).enumerate(None).is_some());
        }
    }
}
