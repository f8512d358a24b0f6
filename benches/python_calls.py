"""Times the Python package: criteria as functions, and what a call adds to the library's own time."""

import random
import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import holdshort


def traffic(count: int, mean_gap: float) -> list[dict[str, Any]]:
    draw, ready, flights = random.Random(count), 0.0, []
    for number in range(count):
        ready += draw.expovariate(1 / mean_gap)
        flights.append({"id": number, "ready": int(ready), "wake": draw.choice("HMMML"), "sid": draw.choice("NSWE")})
    return flights


def timed(call: Callable[[], holdshort.Plan]) -> tuple[float, holdshort.Plan]:
    start = time.perf_counter()
    plan = call()
    return time.perf_counter() - start, plan


def delay(flight: holdshort.Flight, takeoff: int) -> int:
    return int(takeoff - flight["ready"])


def squared(flight: holdshort.Flight, takeoff: int) -> int:
    return delay(flight, takeoff) ** 2


def main() -> None:
    for flights in traffic(20, 70), traffic(650, 100):
        for function, name in (delay, "total-delay"), (squared, "squared-delay"):
            own, plan = timed(partial(holdshort.solve, flights, "b", objective=function))
            built_in, same = timed(partial(holdshort.solve, flights, "b", objective=name))
            assert plan.objective == same.objective
            print(f"{len(flights)} flights, {name}: {plan.status} in {own:.3f} s; built in {built_in:.3f} s")
    runs = [timed(partial(holdshort.solve, traffic(20, 70), "a")) for _ in range(300)]
    added = statistics.median(seconds - plan.to_dict()["stats"]["seconds"] for seconds, plan in runs)
    print(f"reading 20 dicts, the presets, FCFS and the answer add {1000 * added:.2f} ms to the search")


if __name__ == "__main__":
    main()
