"""The peers' models. Each gives its value, whether that is proven, and the seconds without building the model."""

import time
from functools import reduce
from typing import Any

from peer_case import NEVER, Case, Flight

Outcome = tuple[int | None, bool, float]


def didp(case: Case) -> Outcome:
    """DIDP's CABS on two threads, for weighted delay."""
    import didppy

    model = in_any_order(case) if case.layout.get("open") else on_a_layout(case)
    start = time.perf_counter()
    found = didppy.CABS(model, time_limit=20, quiet=True, threads=2).search()
    return found.cost, found.is_optimal or found.is_infeasible, time.perf_counter() - start


def on_a_layout(case: Case) -> Any:
    """For one queue, positions for one aircraft each, and equal weights."""
    import didppy as dp

    (kinds, gaps), nobody, model = case.kinds(), len(case.flights), dp.Model()
    queues, positions = case.layout["queues"], case.layout["positions"]
    spots = queues | positions | case.layout["entrances"]
    flights = model.add_object_type(number=nobody + 1)
    at = {
        it: model.add_element_var(object_type=flights, target=nobody * (it in positions)) for it in queues | positions
    }
    free = [model.add_int_resource_var(target=0, less_is_better=True) for _ in gaps]
    ready, earliest, latest = (
        model.add_int_table([getattr(flight, field) for flight in case.flights] + [0])
        for field in ("ready", "earliest", "latest")
    )
    kind_of = model.add_int_table([*kinds, -1])
    is_heavy = model.add_bool_table([flight.cells["wake"] == "H" for flight in case.flights] + [False])
    head, so_far = at[next(iter(queues))], dp.IntExpr.state_cost()
    for spot, who in at.items():
        vacate = (who, who + 1 if spot in queues else nobody)
        for to in spots[spot]["next"]:
            allowed = [who < nobody] + [~is_heavy[who]] * bool(spots[to].get("excludes"))
            if to in positions:
                effects, allowed = [vacate, (at[to], who)], [*allowed, at[to] == nobody]
                model.add_transition(dp.Transition(f"{spot} {to}", so_far, preconditions=allowed, effects=effects))
                continue
            for kind, row in enumerate(gaps):
                takeoff = dp.max(dp.max(free[kind], earliest[who]), ready[dp.max(head, 1) - 1])
                effects = [vacate] + [(it, dp.max(it, takeoff + gap)) for it, gap in zip(free, row, strict=True)]
                needs, cost = [*allowed, kind_of[who] == kind, takeoff <= latest[who]], so_far + takeoff - ready[who]
                model.add_transition(dp.Transition(f"{spot} {to} {kind}", cost, preconditions=needs, effects=effects))
    model.add_base_case([who == nobody for who in at.values()])
    soonest = reduce(dp.min, free)
    waits = [(at[it] < nobody).if_then_else(dp.max(soonest, earliest[at[it]]) - ready[at[it]], 0) for it in positions]
    waits += [(head <= n).if_then_else(dp.max(soonest, it.earliest) - it.ready, 0) for n, it in enumerate(case.flights)]
    model.add_dual_bound(sum(waits[1:], waits[0]))
    return model


def in_any_order(case: Case) -> Any:
    import didppy as dp

    (kinds, gaps), count, model = case.kinds(), len(case.flights), dp.Model()
    flights = model.add_object_type(number=count)
    left = model.add_set_var(object_type=flights, target=list(range(count)))
    free = [model.add_int_resource_var(target=0, less_is_better=True) for _ in gaps]
    ready = model.add_int_table([flight.ready for flight in case.flights])
    too_late, waits = dp.max(ready.min(left), reduce(dp.max, free)) + max(map(max, gaps)), []
    for number, (flight, kind) in enumerate(zip(case.flights, kinds, strict=True)):
        # Among flights of a kind, one that is ready and due no later and weighs no less goes first.
        earlier = [(n, it) for n, it in enumerate(case.flights[:number]) if kinds[n] == kind]
        first = [n for n, it in earlier if it.weight >= flight.weight and it.latest <= flight.latest]
        needs = [left.contains(number), (left & model.create_set_const(flights, first)).is_empty()]
        takeoff = dp.max(free[kind], flight.ready)
        effects = [(it, dp.max(it, takeoff + gap)) for it, gap in zip(free, gaps[kind], strict=True)]
        cost = dp.IntExpr.state_cost() + flight.weight * (takeoff - flight.ready)
        needs, effects = [*needs, flight.ready < too_late], [(left, left.remove(number)), *effects]
        model.add_transition(dp.Transition(str(number), cost, preconditions=needs, effects=effects))
        if flight.latest < NEVER:
            model.add_state_constr(~left.contains(number) | (free[kind] <= flight.latest))
        waits.append(left.contains(number).if_then_else(flight.weight * dp.max(free[kind] - flight.ready, 0), 0))
    model.add_base_case([left.is_empty()])
    model.add_dual_bound(sum(waits[1:], waits[0]))
    return model


def highs(case: Case) -> Outcome:
    """A time-indexed integer program for the Linate cases: whole minutes, with gaps of two or three."""
    import numpy
    from scipy import optimize, sparse

    count = len(case.flights)
    end = reduce(lambda end, flight: max(end, flight.ready // 60) + 3, case.flights, 0)
    slots = [(n, it, minute) for n, it in enumerate(case.flights) for minute in range(it.ready // 60, end + 1)]
    # The first rows of the two families of cliques.
    pairs, triples = count, count + end + 4
    cells = []
    for column, (number, flight, minute) in enumerate(slots):
        third = {"AM": [triples + minute + 2], "AL": [triples + minute]}.get(flight.cells["class"], [])
        cells += [
            (row, column) for row in [number, pairs + minute + 1, pairs + minute + 2, triples + minute + 1, *third]
        ]
    matrix = sparse.csr_matrix((numpy.ones(len(cells)), tuple(zip(*cells, strict=True))))
    once = optimize.LinearConstraint(matrix, numpy.arange(matrix.shape[0]) < count, 1)
    costs, options = (
        [it.weight * (minute - it.ready // 60) for _, it, minute in slots],
        {"time_limit": 20, "mip_rel_gap": 0},
    )
    start = time.perf_counter()
    found = optimize.milp(costs, constraints=once, integrality=1, bounds=optimize.Bounds(0, 1), options=options)
    return found.fun and 60 * round(found.fun), found.status == 0, time.perf_counter() - start


def aim(flight: Flight) -> tuple[int, int, int]:
    """Its target, and what a second before and after that costs."""
    cells = flight.cells
    return int(cells.get("target") or flight.ready), int(cells.get("early") or 0), int(cells.get("late") or 1)


def cpsat(case: Case) -> Outcome:
    """CP-SAT on two threads for 10 s, for landings on runways that are alike and independent."""
    from ortools.sat.python import cp_model

    model, runways, costs = cp_model.CpModel(), len(case.layout["runways"]), []
    at = {flight: model.new_int_var(flight.earliest, flight.latest, "") for flight in case.flights}
    on = {it: [model.new_bool_var("") for _ in range(min(runways, n + 1))] for n, it in enumerate(case.flights)}
    for number, flight in enumerate(case.flights):
        target, early, late = aim(flight)
        before = model.new_int_var(0, target - flight.earliest, "")
        after = model.new_int_var(0, flight.latest - target, "")
        model.add(at[flight] == target - before + after)
        model.add_exactly_one(on[flight])
        costs.append(early * before + late * after)
        for other in case.flights[number + 1 :]:
            if flight.latest + case.gap(flight, other) <= other.earliest:
                continue
            orders = [(flight, other), (other, flight)]
            # Of two flights that differ only in their times, the one that is earlier in all of them goes first.
            are_alike = flight.cells["class"] == other.cells["class"] and (early, late) == aim(other)[1:]
            if are_alike and target <= aim(other)[0] and flight.latest <= other.latest:
                model.add(at[flight] <= at[other])
                orders.pop()
            chosen = [model.new_bool_var("") for _ in orders]
            for (leader, follower), choice in zip(orders, chosen, strict=True):
                model.add(at[follower] >= at[leader] + case.gap(leader, follower)).only_enforce_if(choice)
            for own, theirs in zip(on[flight], on[other], strict=False):
                model.add_bool_or([~own, ~theirs, *chosen])
    model.minimize(sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, 10
    status = solver.solve(model)
    value = round(solver.objective_value) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    return value, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), solver.wall_time
