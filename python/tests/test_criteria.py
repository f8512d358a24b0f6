import itertools
import json

import holdshort
import pandas
import polars
import pytest
from holdshort import Cost

MINUTE = {"separation": [{"type": "minimum", "seconds": 60}]}
FLIGHTS = [
    {"id": name, "ready": 10 * number, "seats": seats, "airline": airline}
    for number, (name, seats, airline) in enumerate(zip("ABCDE", (1, 7, 2, 9, 4), "xxyyz", strict=True))
]


def people(flight, takeoff):
    return flight["seats"] * (takeoff - flight["ready"])


def lost(flight, shift):
    return max(shift, 0)


def every_order():
    """Each with the sums of `people`, `lost` and the delay, and the delays by airline."""
    for order in itertools.permutations(FLIGHTS):
        times = list(itertools.accumulate((it["ready"] for it in order), lambda last, ready: max(ready, last + 60)))
        delays = {}
        for flight, time in zip(order, times, strict=True):
            delays.setdefault(flight["airline"], []).append(time - flight["ready"])
        places = sum(max(place - FLIGHTS.index(flight), 0) for place, flight in enumerate(order))
        yield sum(map(people, order, times)), places, sum(map(sum, delays.values())), delays


def solve(objective, **more):
    return holdshort.solve(FLIGHTS, "open", MINUTE, objective, **more)


def test_costs_add_and_scale_and_mix_with_names_and_tables():
    plan = solve(Cost(people) + 200 * Cost(lost, by_shift=True) + "2*total-delay")
    assert plan.objectives == ["people+200*lost+2*total-delay"] and plan.status == "optimal"
    assert plan.objective == [min(a + 200 * b + 2 * c for a, b, c, _ in every_order())]
    table = {"type": "cost", "scale": "seats", "rates": [{"per_second": 1}]}
    assert solve(3 * (table + Cost(people, name="a+b"))).objective == [6 * solve(people).objective[0]]
    assert solve(sum([Cost(people), Cost(people)])).objective == [2 * solve(people).objective[0]]
    assert solve([people, people]).objectives == ["people", "people-2"]
    with pytest.raises(holdshort.SettingError, match="whole number"):
        0.5 * Cost(people)


def test_groups_caps_and_units():
    fair = Cost(lambda flight, takeoff: takeoff - flight["ready"], group="airline", within="mean")
    best = min(max(-(-sum(own) // len(own)) for own in delays.values()) for *_, delays in every_order())
    assert solve(fair).objective == [best]
    capped = solve(people, at_most={Cost(lost, by_shift=True): 2})
    assert capped.objective == [min(a for a, b, *_ in every_order() if b <= 2)] != solve(people).objective
    euros = Cost(people, name="euros", decimals=2, unit="EUR")
    least = solve(people).objective[0] / 100
    assert f"{least:.2f} EUR" in str(solve([euros], at_most={"euros": least}))
    assert solve("total-delay", at_most={euros: f"{least - 0.01:.2f}"}).status == "infeasible"


def test_a_front_of_functions_and_their_export():
    pairs = {(a, b) for a, b, *_ in every_order()}
    best = sorted(it for it in pairs if not any(o != it and o[0] <= it[0] and o[1] <= it[1] for o in pairs))
    front = holdshort.front(FLIGHTS, "open", MINUTE, [people, Cost(lost, by_shift=True)])
    assert front.status == "optimal" and [tuple(plan.objective) for plan in front] == best
    assert "<svg" in front.render("html")
    assert "Minimize" in holdshort.export(FLIGHTS, "open", MINUTE, people)
    with pytest.raises(holdshort.SettingError, match="`square` is not piecewise linear"):
        holdshort.export(FLIGHTS, "open", MINUTE, Cost(lambda flight, takeoff: takeoff**2, name="square"))


def largest_first(flights):
    return sorted(flights, key=lambda flight: -flight["seats"])


def test_an_experiment_takes_frames_and_functions(tmp_path):
    def broken(flights):
        raise ValueError("no idea")

    experiment = {
        "traffic": {"days": [pandas.DataFrame(FLIGHTS), polars.DataFrame(FLIGHTS[:3])]},
        "layouts": ["open", "single-file"],
        "rules": {"minute": MINUTE},
        "objective": Cost(people) + "total-delay",
        "solvers": [largest_first, broken],
    }
    with pytest.warns(holdshort.InputWarning) as warnings:
        rows = holdshort.run(experiment, tmp_path)
    assert any("cannot store functions" in str(warning.message) for warning in warnings)
    first = {(row["layout"], row["solver"]): row for row in rows if row["instance"] == "days 1"}
    assert first["open", "auto"]["people+total-delay"] == min(a + c for a, _, c, _ in every_order())
    timed = holdshort.check(FLIGHTS, list("DBECA"), "open", MINUTE, people)
    assert (first["open", "largest_first"]["status"], [first["open", "largest_first"]["people"]]) == (
        "feasible",
        timed.objective,
    )
    assert "cannot produce this order" in first["single-file", "largest_first"]["note"]
    assert first["open", "broken"]["status"] == "error" and "no idea" in first["open", "broken"]["note"]
    assert "cannot store functions" in (tmp_path / "report.html").read_text()
    assert "solver `broken`" in json.loads((tmp_path / "experiment.json").read_text())["settings"]["functions"]


@pytest.mark.filterwarnings("ignore::holdshort.InputWarning")
def test_a_folder_never_keeps_the_runs_of_a_function_that_has_changed(tmp_path):
    step = 1

    def order(flights):
        return flights[::step]

    def delay():
        experiment = {"traffic": FLIGHTS, "layouts": "open", "rules": {"m": MINUTE}, "solvers": order}
        return [row["total-delay"] for row in holdshort.run(experiment, tmp_path) if row["solver"] == "order"]

    assert delay() == [500]
    step = -1
    assert delay() == [700]
