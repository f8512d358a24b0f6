#!/usr/bin/env python3
"""Draw hard flight lists from a seed, and write them into a folder."""

import argparse
import csv
import random
import shlex
from dataclasses import dataclass
from pathlib import Path

CASES = Path(__file__).resolve().parent / "cases"
WAKE_ODDS = {"A": 3, "B": 22, "C": 8, "D": 58, "E": 8, "F": 1}
WEIGHTS = {"A": 5, "B": 4, "C": 3, "D": 2, "E": 1, "F": 1}
#: The odds of the speed groups 1, 2 and 3. Heavier aircraft are all in the last.
SPEED_ODDS = {"D": (1, 2, 17), "E": (4, 4, 2), "F": (4, 4, 2)}
ROUTES = ("N1", "N2", "W", "S1", "S2", "E")
ROOMY = ("open", "c", "three-lanes", "holding-pad")
BANKS = (75, 110, 110)


@dataclass(frozen=True)
class Traffic:
    """One kind of list, and how it is solved."""

    name: str
    flights: int
    #: The mean seconds between two flights in each hour in turn. With none, all are ready at once.
    hourly_gaps: tuple[int, ...]
    objective: str
    layouts: tuple[str, ...]
    slot_share: float = 0
    queues: tuple[str, ...] = ()


BY_RULES = {
    "hub": [
        Traffic("day", 650, BANKS, "weighted-delay", ("a", "b", *ROOMY)),
        Traffic("day-two-queues", 650, BANKS, "weighted-delay", ("both-sides", "two-taxiways"), 0, ("North", "South")),
        Traffic("day-slots", 650, BANKS, "missed-slots,weighted-delay", ("b", "open", "c"), 0.2),
        Traffic("rush", 60, (50,), "makespan,total-delay", ("b", *ROOMY)),
        Traffic("backlog-40", 40, (), "weighted-delay", ("open", "c")),
        Traffic("backlog-200", 200, (), "makespan", ("open",)),
    ],
    "measured": [
        Traffic("steady", 300, (100,), "total-delay", ("b", *ROOMY)),
        Traffic("overload", 150, (75,), "total-delay", ("b", "open", "c")),
    ],
}


def draw_flight(chance: random.Random, traffic: Traffic, number: int, ready: int) -> dict[str, object]:
    [wake] = chance.choices(list(WAKE_ODDS), list(WAKE_ODDS.values()))
    flight: dict[str, object] = {"id": f"F{number:03}", "ready": ready, "wake": wake, "sid": chance.choice(ROUTES)}
    flight["speed"] = chance.choices((1, 2, 3), SPEED_ODDS[wake])[0] if wake in SPEED_ODDS else 3
    flight["weight"] = WEIGHTS[wake]
    flight["ctot"] = ready + chance.randint(120, 700) if chance.random() < traffic.slot_share else ""
    if traffic.queues:
        flight["queue"] = chance.choice(traffic.queues)
    return flight


def draw_list(chance: random.Random, traffic: Traffic) -> list[dict[str, object]]:
    flights, seconds, gaps = [], 0.0, traffic.hourly_gaps
    for number in range(1, traffic.flights + 1):
        flights.append(draw_flight(chance, traffic, number, round(seconds)))
        if gaps:
            seconds += chance.expovariate(1 / gaps[int(seconds // 3600) % len(gaps)])
    return flights


def draw_cases(seed: int, folder: Path) -> dict[str, tuple[Path, Path, Path, str]]:
    """Writes the lists. Returns each case by name: its flights, layout, rules and objectives."""
    cases = {}
    folder.mkdir(parents=True, exist_ok=True)
    for rules, kinds in BY_RULES.items():
        chance = random.Random(f"{seed}{rules}")
        for traffic in kinds:
            flights, path = draw_list(chance, traffic), folder / f"{traffic.name}-{seed}.csv"
            with path.open("w", newline="") as file:
                table = csv.DictWriter(file, list(flights[0]), lineterminator="\n")
                table.writeheader()
                table.writerows(flights)
            for layout in traffic.layouts:
                files = path, CASES / f"layouts/{layout}.toml", CASES / f"rules/{rules}.toml"
                cases[f"{traffic.name} on {layout}, seed {seed}"] = (*files, traffic.objective)
    return cases


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, required=True)
    arguments = parser.parse_args()
    for flights, layout, rules, objective in draw_cases(arguments.seed, arguments.folder).values():
        flags = f"--layout={layout}", f"--rules={rules}", f"--objective={objective}"
        print(shlex.join(["holdshort", "solve", str(flights), *flags]))


if __name__ == "__main__":
    main()
