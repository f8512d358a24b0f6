import datetime
import itertools
import math
import multiprocessing
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import traceback
from pathlib import Path

import holdshort
import pandas
import polars
import pytest

ROOT = Path(__file__).parents[2]
MINUTE = {"separation": [{"type": "minimum", "seconds": 60}]}


def traffic(count, seed=1, gap=60):
    draw = random.Random(seed)
    return [
        {"id": f"F{n}", "ready": n * gap + draw.randrange(50), "wake": draw.choice("HMML"), "sid": draw.choice("NSW")}
        | {"seats": draw.randrange(1, 9)}
        for n in range(count)
    ]


def test_a_path_dicts_and_frames_give_one_plan():
    path = ROOT / "examples/flights.csv"
    forms = [path, holdshort.read(path), pandas.read_csv(path), polars.read_csv(path)]
    plans = [holdshort.solve(flights, layout="b") for flights in forms]
    assert plans[0].status == "optimal"
    assert all((plan.objective, plan.order) == (plans[0].objective, plans[0].order) for plan in plans)


def test_datetimes_missing_values_and_categories_are_read():
    eight = datetime.datetime(2030, 5, 1, 8, tzinfo=datetime.timezone.utc)
    columns = {"id": ["A", "B"], "ready": [eight, eight], "ctot": [eight + datetime.timedelta(minutes=20), None]}
    columns |= {"wake": ["M", "M"], "sid": ["N", "S"], "weight": [None, 2]}
    for frame in pandas.DataFrame(columns).astype({"wake": "category"}).set_index("id"), polars.DataFrame(columns):
        rows = holdshort.solve(frame, layout="b").movements
        assert [(row["id"], row["takeoff"] - rows[0]["takeoff"]) for row in rows] == [("B", 0), ("A", 900)]


@pytest.mark.parametrize("seed", range(8))
def test_functions_are_solved_as_enumeration_does(seed):
    flights = traffic(6, seed, gap=20)

    def cost(flight, takeoff):
        return flight["seats"] * (takeoff - flight["ready"]) ** 2 // 100

    def gap(leader, follower):
        return 150 if leader["sid"] == follower["sid"] and leader["seats"] > follower["seats"] else 0

    def value(order):
        times = []
        for flight in order:
            times.append(max([flight["ready"]] + [t + max(60, gap(a, flight)) for a, t in zip(order, times)]))
        return sum(map(cost, order, times))

    plan = holdshort.solve(flights, "open", MINUTE, cost, separations=[gap])
    assert (plan.status, plan.objective) == ("optimal", [min(map(value, itertools.permutations(flights)))])


def test_a_long_day_under_a_function_has_the_built_in_optimum():
    flights = traffic(300, gap=130)
    own = holdshort.solve(flights, "a", objective=lambda flight, takeoff: takeoff - flight["ready"], time_limit=None)
    assert (own.status, own.objective) == ("optimal", holdshort.solve(flights, "a", objective="total-delay").objective)


def test_a_flight_waits_for_a_cost_that_falls():
    plan = holdshort.solve(traffic(1), objective=lambda flight, takeoff: abs(takeoff - 5000))
    assert (plan.objective, plan.movements[0]["takeoff"]) == ([0], 5000)


def test_costs_by_shift_and_greatest_costs():
    own = holdshort.Cost(lambda flight, shift: abs(shift), by_shift=True, greatest=True)
    values = [holdshort.solve(traffic(8), "b", objective=["makespan", it]).objective for it in (own, "max-shift")]
    assert values[0] == values[1]


def test_constraints_are_kept():
    def order(constraint):
        return holdshort.solve(traffic(5), "open", objective="total-delay", constraints=[constraint]).order

    assert order(holdshort.Before(lambda a, b: a["ready"] > b["ready"])) == ["F4", "F3", "F2", "F1", "F0"]
    assert order(holdshort.ShiftWithin(lambda flight: (3, 3) if flight["id"] == "F0" else None))[3] == "F0"
    assert order(lambda flight, gone: flight["id"] != "F1" or len(gone) == 4)[4] == "F1"


def broken(*_):
    raise ZeroDivisionError("mine")


@pytest.mark.parametrize("role", ["objective", "separations", "constraints", "progress"])
def test_an_exception_comes_back_with_its_traceback(role):
    with pytest.raises(ZeroDivisionError) as caught:
        holdshort.solve(traffic(12), **{role: broken if role == "progress" else [broken]})
    assert traceback.extract_tb(caught.tb)[-1].name == "broken"


def test_errors_have_a_family_and_a_remedy():
    with pytest.raises(holdshort.SettingError, match="did you mean `icao`"):
        holdshort.solve(traffic(2), rules="icoa")
    with pytest.raises(holdshort.FlightListError, match="soon"):
        holdshort.solve([*traffic(3), {"id": "X", "ready": "soon", "wake": "M", "sid": "N"}])
    for value, message in (0.5, "whole number"), (-1, "negative"), (None, "whole number"):
        with pytest.raises(holdshort.CriterionError, match=message):
            holdshort.solve(traffic(2), objective=lambda flight, takeoff, value=value: value)
    with pytest.warns(holdshort.InputWarning, match="no flights"):
        holdshort.solve([])


def test_check_takes_plans_orders_and_frames():
    flights = traffic(8)
    plan = holdshort.solve(flights, "b")
    for form in plan, plan.to_dict(), plan.order, plan.to_pandas(), plan.to_polars():
        assert holdshort.check(flights, form, "b").objective == plan.objective
    verdict = holdshort.check(flights, plan.order[::-1], "b")
    assert not verdict and verdict.faults


def test_plans_pickle_and_show():
    plan = holdshort.solve([{**traffic(1)[0], "id": '<b>"'}])
    again = pickle.loads(pickle.dumps(plan))
    assert (again.to_dict(), str(again)) == (plan.to_dict(), str(plan))
    assert "<b>" not in again._repr_html_() and "<svg" in holdshort.Layout("b")._repr_svg_()
    assert holdshort.solve(traffic(6), holdshort.Layout("b")).objective == holdshort.solve(traffic(6), "b").objective


def test_simulate_and_run(tmp_path):
    day = holdshort.simulate(traffic(10), "b", objective="total-delay", horizon=math.inf)
    assert day.objective[-1:] == holdshort.solve(traffic(10), "b", objective="total-delay").objective
    results = holdshort.run(
        {"layouts": ["a", "b"], "traffic": {"t": {"type": "poisson", "flights": 8}}}, tmp_path / "r"
    )
    assert list(results.to_pandas()["status"]).count("optimal") == 2 and (tmp_path / "r/report.html").exists()


def test_progress_can_stop_a_search_that_has_no_limit():
    plan = holdshort.solve(traffic(200, gap=30), "c", time_limit=None, progress=lambda best, bound, seconds: best)
    assert plan.status == "feasible"


def test_ctrl_c_from_another_thread_ends_the_search():
    # The timer can fire only because the search has released the GIL.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        holdshort.solve(traffic(400, gap=20), "holding-pad", time_limit=None)


def status_of(count):
    return holdshort.solve(traffic(count)).status


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_can_solve():
    status_of(3)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(status_of, (5,)).get(60) == "optimal"


def test_the_command_is_installed():
    command = Path(sys.executable).with_name("holdshort")
    done = subprocess.run([command, "solve", ROOT / "examples/flights.csv"], capture_output=True, text=True, check=True)
    assert "Proven optimal" in done.stdout
    assert subprocess.run([command, "solve", "absent.csv"], capture_output=True, check=False).returncode == 2


def pair(**columns):
    return pandas.DataFrame({"id": ["A", "B"], "ready": [0, 10], "wake": "M", "sid": ["N", "S"]} | columns)


def test_functions_get_truth_values_infinities_and_durations():
    seen = {}

    def cost(flight, takeoff):
        seen[flight["id"]] = flight["vip"], flight["range"], flight["turn"]
        return takeoff

    turns = pandas.to_timedelta([1800, -90], unit="s")
    holdshort.solve(
        pair(ready=["20:00", "20:01"], vip=[False, True], range=[1.5, math.inf], turn=turns), objective=cost
    )
    assert seen == {"A": (False, 1.5, 1800), "B": (True, math.inf, -90)}


def test_durations_keep_their_unit():
    taxiing = pair(tobt=["08:00", "08:10"], exot=pandas.to_timedelta([80, 60], unit="s")).drop(columns="ready")
    assert [row["ready"] for row in holdshort.read(taxiing)] == [28880, 29460]
    since_midnight = pair(dep_time=pandas.to_timedelta([600, 1230], unit="s")).drop(columns="ready")
    assert [row["ready"] for row in holdshort.read(since_midnight)] == [600, 1230]


def test_a_plans_seconds_are_never_taken_for_a_clock_time():
    flights = pair(ready=pandas.to_datetime(["2030-03-01 00:20", "2030-03-01 00:22"]))
    plan = holdshort.solve(flights)
    for form in plan.to_pandas(), plan.to_polars(), plan.to_pandas()[["id", "takeoff"]], plan.movements:
        assert holdshort.check(flights, form).objective == plan.objective
    with pytest.raises(holdshort.SettingError, match="bare number"):
        holdshort.solve(flights, now=1200)


def test_a_code_that_looks_like_no_value_is_kept_or_doubted():
    assert [row["sid"] for row in holdshort.read(pair(sid=["NAN", "NAT"]))] == ["NAN", "NAT"]
    flights = pair(region=["NA", "NA"])
    rules = {"separation": [{"type": "interval", "by": "region", "seconds": 300}]}
    with pytest.warns(holdshort.InputWarning) as doubts:
        holdshort.solve(flights, rules=rules)
    assert any("`NA` under `region`" in str(doubt.message) for doubt in doubts)
    kept = holdshort.Reading(map={"region": {"NA": "NA"}})
    assert holdshort.solve(flights, rules=rules, reading=kept).objective[0] == 300


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ({"constraints": [lambda flight, gone: None]}, "return True or False"),
        ({"constraints": [holdshort.ShiftWithin(lambda flight: (1, -1))]}, "least shift first"),
        ({"objective": lambda flight, takeoff: None}, "for flight `A`, gave None"),
        ({"separations": lambda leader, follower: 0}, "square brackets"),
        ({"memory_limit": "500MB"}, "`memory_limit` is '500MB'"),
        ({"seed": -1}, "`seed` is -1"),
    ],
)
def test_slips_are_named(arguments, cause):
    with pytest.raises(holdshort.Error, match=cause):
        holdshort.solve(pair(), **arguments)


def test_a_sampled_cost_says_what_its_proof_assumes_and_is_exact_at_any_time():
    flights = [{"id": "A", "ready": 0, "wake": "M", "sid": "n"}]

    def late_fee(flight, takeoff):
        return takeoff + 7 * (takeoff > 500_000)

    plan = holdshort.solve(flights, objective=late_fee)
    assert plan.status == "optimal" and "`late_fee` does not fall unseen" in plan.assumes[0]
    assert holdshort.solve(flights).assumes == []
    assert holdshort.check(flights, [{"id": "A", "takeoff": 600_000}], objective=late_fee).objective == [600_007]


def test_a_frame_of_durations_with_an_index_of_call_signs(tmp_path):
    pandas = pytest.importorskip("pandas")
    times = pandas.to_timedelta([0, 200_000], unit="s")
    frame = pandas.DataFrame({"ready": times, "wake": "M", "sid": "n"}, index=["BAW1", "EZY2"])
    assert [(it["id"], it["takeoff"]) for it in holdshort.solve(frame).to_dict()["departures"]] == [
        ("BAW1", 0),
        ("EZY2", 200_000),
    ]
    (tmp_path / "r.toml").write_text("default = { wake = 'H' }")
    assert holdshort.read([{"ready": 0}], reading=tmp_path / "r.toml")[0]["wake"] == "H"
