"""The calls, which do what the commands of the same names do."""

import json
import math
import numbers
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

from . import _criteria, _native
from ._criteria import Constraint, Separation
from ._errors import InputWarning, SettingError
from ._experiments import Parts
from ._inputs import (
    Flights,
    Path,
    Reading,
    Setting,
    Source,
    Time,
    Types,
    cell,
    header_and_rows,
    reading_json,
    source,
    to_json,
    with_values,
)
from ._layout import Layout
from ._objectives import Names, Objective
from ._results import FORMATS, Front, Plan, Table, Verdict, table_of_csv

#: The most that each objective may be, written as tables show it.
Caps: TypeAlias = "Mapping[Any, float | str] | None"
#: A plan, its dict, the path of one, ids in order, or dicts or a frame with `id` and perhaps `takeoff` and `entrance`.
AnyPlan: TypeAlias = "Plan | Verdict | Mapping[str, Any] | Iterable[str] | Flights"

USUAL_OBJECTIVES = ("makespan", "total-delay")


def solve(
    flights: Flights,
    layout: "Setting | Layout" = "a",
    rules: Setting = "study",
    objective: "Objective | Sequence[Objective]" = USUAL_OBJECTIVES,
    solver: Setting = "auto",
    time_limit: float | None = 10,
    *,
    at_most: Caps = None,
    separations: Sequence[Separation] = (),
    constraints: Sequence[Constraint] = (),
    slots: Literal["hard", "soft"] = "hard",
    now: "Time | None" = None,
    start: "AnyPlan | None" = None,
    buffer: int = 0,
    reading: "Reading | Path | None" = None,
    work_limit: int | None = None,
    memory_limit: float = 2000,
    seed: int = 1,
    threads: int | None = None,
    progress: Callable[[list[int] | None, list[int], float], object] | None = None,
) -> Plan:
    """Finds the best order for the flights.

    Args:
        flights: The path of a list, dicts, or a pandas or polars frame.
        layout: A preset's name, the path of a TOML file, or its content as a dict. So are `rules` and `solver`.
        objective: What to minimise, in order: names, blends, dicts, or functions `(flight, takeoff) -> int`.
        time_limit: In seconds; `None` for none.
        at_most: Caps, such as `{"total-shift": 10}`. A key may be a function too.
        separations: Functions `(leader, follower) -> seconds` between take-offs from a runway, beside the rules.
        constraints: `Before`, `ShiftWithin`, or functions `(flight, gone) -> bool`.
        slots: Under `soft`, missed slots and lateness are minimised first.
        now: No flight that is still there takes off before this time.
        start: An earlier plan, whose order is kept unless a change gains something.
        buffer: With taxi times, how many seconds before its take-off a flight should reach the holding area.
        reading: How to read the flights, or the path of a saved reading.
        work_limit: In nodes. Unlike a time limit, it repeats exactly.
        memory_limit: In MB.
        seed: For the solvers that draw random numbers.
        threads: By default one for each core. The answer does not depend on them.
        progress: Called now and then with the best value, the bound and the seconds. A true result stops the search.
    """
    case, notes = _case(flights, layout, rules, objective, at_most, separations, constraints, slots, now, reading)
    search = _search(solver, time_limit, work_limit, memory_limit, seed, threads)
    plan = case.solve(search, None if start is None else _plan(start), buffer, progress)
    if plan.ran_out_of_memory():
        warnings.warn("the memory limit stopped the search; `memory_limit` raises it", InputWarning, stacklevel=2)
    return Plan(plan, notes)


def check(
    flights: Flights,
    plan: AnyPlan,
    layout: "Setting | Layout" = "a",
    rules: Setting = "study",
    objective: "Objective | Sequence[Objective]" = USUAL_OBJECTIVES,
    time_limit: float | None = 10,
    *,
    at_most: Caps = None,
    separations: Sequence[Separation] = (),
    constraints: Sequence[Constraint] = (),
    slots: Literal["hard", "soft"] = "hard",
    now: "Time | None" = None,
    reading: "Reading | Path | None" = None,
    work_limit: int | None = None,
    memory_limit: float = 2000,
    threads: int | None = None,
    error: float | None = None,
    errors: "Path | Iterable[int] | None" = None,
    days: int = 300,
    seed: int = 1,
) -> Verdict:
    """Lists every rule that a plan breaks, or gives a bare order of ids its best timing. See `solve` for the rest.

    With `error` or `errors`, as in `simulate`, a valid plan's order is also flown on so many `days` with drawn times.
    `to_dict()["other_days"]` then has the spread of its cost.
    """
    if error is not None and errors is not None:
        raise SettingError("both `error` and `errors` say how far the times are off: leave one out")
    case, notes = _case(flights, layout, rules, objective, at_most, separations, constraints, slots, now, reading)
    search = _search("fcfs", time_limit, work_limit, memory_limit, seed, threads)
    return Verdict(*case.check(search, _plan(plan), to_json({"error": error, "errors": errors, "days": days})), notes)


def front(
    flights: Flights,
    layout: "Setting | Layout" = "a",
    rules: Setting = "study",
    objective: "Objective | Sequence[Objective]" = USUAL_OBJECTIVES,
    solver: Setting = "auto",
    time_limit: float | None = 10,
    *,
    at_most: Caps = None,
    separations: Sequence[Separation] = (),
    constraints: Sequence[Constraint] = (),
    slots: Literal["hard", "soft"] = "hard",
    now: "Time | None" = None,
    reading: "Reading | Path | None" = None,
    start: "AnyPlan | None" = None,
    work_limit: int | None = None,
    memory_limit: float = 2000,
    seed: int = 1,
    threads: int | None = None,
) -> Front:
    """Finds every best trade between two objectives. The limits hold for the whole front. See `solve` for the rest."""
    case, notes = _case(flights, layout, rules, objective, at_most, separations, constraints, slots, now, reading)
    search = _search(solver, time_limit, work_limit, memory_limit, seed, threads)
    rendered, plans = case.front(search, None if start is None else _plan(start), FORMATS)
    return Front(rendered, [Plan(plan, notes) for plan in plans], notes)


def export(
    flights: Flights,
    layout: "Setting | Layout" = "a",
    rules: Setting = "study",
    objective: "Objective | Sequence[Objective]" = USUAL_OBJECTIVES,
    *,
    format: Literal["lp", "mps"] = "lp",
    at_most: Caps = None,
    separations: Sequence[Separation] = (),
    constraints: Sequence[Constraint] = (),
    slots: Literal["hard", "soft"] = "hard",
    now: "Time | None" = None,
    reading: "Reading | Path | None" = None,
) -> str:
    """The text of an integer program for the first objective, for another solver. See `solve` for the arguments."""
    if format not in ("lp", "mps"):
        raise SettingError(f"unknown format {format!r}: use lp or mps")
    case, _ = _case(flights, layout, rules, objective, at_most, separations, constraints, slots, now, reading)
    text, doubts = case.export(format == "lp")
    _warn([f"warning: {doubt}" for doubt in doubts], depth=3)
    return text


def simulate(
    flights: Flights,
    layout: "Setting | Layout" = "a",
    rules: Setting = "study",
    objective: "Objective | Sequence[Objective]" = USUAL_OBJECTIVES,
    solver: Setting = "auto",
    *,
    horizon: float = 900,
    freeze: float = 0,
    every: int = 60,
    error: float = 0,
    errors: "Path | Iterable[int] | None" = None,
    improving: float = 0,
    policy: "str | Mapping[str, Any]" = "cautious",
    meter: float | None = None,
    firm: float = 120,
    max_taxiing: int | None = None,
    seed: int = 1,
    at_most: Caps = None,
    separations: Sequence[Separation] = (),
    constraints: Sequence[Constraint] = (),
    now: "Time | None" = None,
    reading: "Reading | Path | None" = None,
    work_limit: int | None = 30_000,
    time_limit: float | None = None,
    memory_limit: float = 2000,
    threads: int | None = None,
    progress: Callable[[int], object] | None = None,
) -> Plan:
    """Plays a day against a planner that knows only forecasts. Slots are soft, and the limits hold for each plan.

    The plan is what happened; `to_dict()` also has FCFS and hindsight. See `solve` for the other arguments.

    Args:
        horizon: The planner hears of a flight so many seconds before it is expected; `math.inf` knows all.
        freeze: The flights that are planned within so many seconds keep their order.
        every: The seconds between two plans.
        error: The standard deviation of the forecasts that `seed` draws for flights without an `expected`.
        errors: In place of `error`: measured seconds to draw from, or the `errors.toml` of a calibration.
        improving: Forecasts improve over so many seconds before a flight comes.
        policy: How the planner treats forecasts: a name, or a dict with `type` and its settings.
        meter: Flights wait at their stands, so as to reach the area so many seconds before their take-off.
        firm: With `meter`, a start-up time that is due within so many seconds stays as it is.
        max_taxiing: In place of `meter`: flights start up in order, while fewer than so many are taxiing.
        progress: Called with the number of flights that have left. A true result ends the day there.
    """
    case, notes = _case(flights, layout, rules, objective, at_most, separations, constraints, "soft", now, reading)
    spans = {"horizon": horizon, "freeze": freeze, "improving": improving, "meter": meter, "firm": firm}
    spans = {name: 2**62 if it == math.inf else it for name, it in spans.items()}
    forecasts = {"error": error, "errors": errors, "policy": policy, "seed": seed}
    simulation = to_json({**spans, **forecasts, "every": every, "max_taxiing": max_taxiing})
    search = _search(solver, time_limit, work_limit, memory_limit, seed, threads)
    return Plan(case.simulate(search, simulation, progress), notes)


def read(flights: Flights, rules: Setting = "study", *, reading: "Reading | Path | None" = None) -> Table:
    """The flights as they were understood, with times in seconds. `rules` say which wake scheme types are put into."""
    given, types = source(flights, "the flights")
    text, notes = _native.read(given, reading_json(reading), to_json(rules))
    _warn(notes, depth=3)
    return table_of_csv(text, types, notes)


def run(experiment: Setting, out: "Path | None" = None, *, threads: int | None = None) -> Table:
    """Runs an experiment, given as a path or a dict, and returns the rows of `results.csv`.

    With `out`, it does the runs that this result folder lacks, and writes its report there.

    A dict may hold frames as `traffic`, and functions as objectives. A function among its `solvers` gets the flights in
    order of arrival, and returns them or their ids in its own order. A folder cannot store functions, so with any of
    them all runs are done anew.
    """
    folder = None if out is None else os.fspath(out)
    parts = Parts()
    rest = parts.take_from(experiment) if isinstance(experiment, Mapping) else experiment
    columns, cells, doubts = _native.run(to_json(rest), parts, folder, threads or 0)
    _warn([f"warning: {doubt}" for doubt in doubts], depth=3)
    labels = ("traffic", "instance", "layout", "rules", "objectives", "simulation", "solver", "note", "units")
    rows = [dict(zip(columns, row, strict=True)) for row in cells]
    return Table(columns, with_values(rows, Types(texts=labels)), doubts)


def _case(
    flights: Flights,
    layout: "Setting | Layout",
    rules: Setting,
    objective: "Objective | Sequence[Objective]",
    at_most: Caps,
    separations: Sequence[Separation],
    constraints: Sequence[Constraint],
    slots: str,
    now: "Time | None",
    reading: "Reading | Path | None",
) -> tuple[_native.Case, list[str]]:
    listed = list(objective) if isinstance(objective, Sequence) and not isinstance(objective, str) else [objective]
    if not isinstance(at_most, Mapping | None):
        raise SettingError('`at_most` is a dict of objectives and values, such as {"total-shift": 10}')
    caps = [[capped, cell(most)] for capped, most in (at_most or {}).items()]
    names = Names([listed, caps])
    criteria = {"objective": names.listed(listed), "at_most": names.setting(caps)}
    by_id: dict[str, dict[str, Any]] = {}
    goals = names.goals(by_id.__getitem__)
    keys: dict[str, object] = {"layout": layout, "rules": rules, "criteria": criteria, "slots": slots}
    keys["now"] = None if now is None else cell(now)
    given, types = source(flights, "the flights")
    case = _native.Case(given, reading_json(reading), to_json(keys), goals)
    if isinstance(now, numbers.Real) and case.now() != now:
        raise SettingError("`now` is a bare number, but the list does not count seconds: give it as text or a datetime")
    notes = case.notes()
    _warn(notes, depth=4)
    if goals or separations or constraints:
        if not isinstance(separations, Iterable) or not isinstance(constraints, Iterable):
            raise SettingError("`separations` and `constraints` are lists: put a single one in square brackets")
        records = json.loads(case.flights(list(types.durations)))
        by_id.update({flight["id"]: flight for flight in with_values(records, types)})
        case.add(
            [_criteria.gaps(function, by_id) for function in separations],
            [_criteria.stated(constraint, by_id) for constraint in constraints],
        )
    return case, notes


def _search(
    solver: Setting, seconds: float | None, work: int | None, megabytes: float, seed: int, threads: int | None
) -> str:
    ranges = {
        "time_limit": (seconds or 0, 0, math.inf, "seconds, from 0"),
        "work_limit": (work or 0, 0, 2**63 - 1, "nodes, from 0"),
        "memory_limit": (megabytes, 1e-6, 1e12, "MB, more than 0"),
        "seed": (seed, 0, 2**63 - 1, "a whole number, from 0"),
        "threads": (1 if threads is None else threads, 1, 1024, "from 1 to 1024"),
    }
    for name, (value, least, most, wanted) in ranges.items():
        if not isinstance(value, numbers.Real) or not least <= float(value) <= most:
            raise SettingError(f"`{name}` is {value!r}: give a number ({wanted})")
    limits = {"time_limit": None if seconds == math.inf else seconds, "work_limit": work, "megabytes": megabytes}
    return to_json({"solver": solver, **limits, "seed": seed, "threads": threads or 0})


def _plan(plan: AnyPlan) -> Source:
    if isinstance(plan, Plan | Verdict):
        plan = plan.to_dict()
    if isinstance(plan, Mapping):
        return "the plan", to_json(plan).encode()
    if isinstance(plan, Iterable) and not isinstance(plan, str) and not hasattr(plan, "columns"):
        plan = [entry if isinstance(entry, Mapping) else {"id": entry} for entry in plan]
    if not isinstance(plan, str | os.PathLike) and (entries := _in_seconds(plan)):
        return "the plan", to_json(entries).encode()
    given, _ = source(plan, "the plan")
    return given


def _in_seconds(plan: Flights) -> list[dict[str, Any]]:
    """The rows as a JSON plan, if their times are numbers. In a table, 1200 could be taken for noon."""
    header, rows = header_and_rows(plan)
    entries, has_times = [], False
    for row in rows:
        given = {key: value for key, value in zip(header, row, strict=True) if cell(value)}
        time = given.get("takeoff", given.get("landing"))
        if "id" not in given or not (time is None or isinstance(time, numbers.Real) and time % 1 == 0):
            return []
        names = {key: cell(given[key]) for key in ("id", "entrance", "runway") if key in given}
        entries.append({**names, "takeoff": None if time is None else int(cell(time))})
        has_times |= time is not None
    return entries if has_times else []


def _warn(notes: list[str], depth: int) -> None:
    for note in notes:
        if note.startswith("warning: "):
            warnings.warn(note.removeprefix("warning: "), InputWarning, stacklevel=depth)
