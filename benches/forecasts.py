#!/usr/bin/env python3
"""Print the share of hindsight's gain over FCFS that each policy keeps, and what holding at the stand adds to delay."""

import argparse
import csv
import json
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

HORIZONS, ERRORS = (0, 300, 900, 1800), (0, 60, 120, 240)
EXPERIMENT = """
layouts = ["open", "b"]
objective = "total-delay"
[traffic.hour]
type = "poisson"
flights = 40
instances = 60
mean_gap = 85
seed = {seed}
columns.exot = {{ 360 = 1, 480 = 2, 600 = 1 }}
[simulation]
"""


def records(program: Path, seed: int, simulation: str) -> list[tuple[dict[str, str], int, int]]:
    """For each day: its row of the results, and its total delay under FCFS and in hindsight."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "e.toml").write_text(EXPERIMENT.format(seed=seed) + simulation)
        subprocess.run([program, "run", "e.toml", "--out", "r"], cwd=folder, check=True, capture_output=True)
        rows = list(csv.DictReader((folder / "r/results.csv").read_text().splitlines()))
        stored = [json.loads((folder / f"r/schedules/{int(row['run']):06}.json").read_text()) for row in rows[1::2]]
    days = zip(rows[1::2], rows[::2], stored, strict=True)
    return [(row, int(fcfs["total-delay"]), record["hindsight"][-1]) for row, fcfs, record in days]


def shares(program: Path, seed: int, policy: str) -> None:
    sweep = f"policy = {policy}\nsweep = {{ horizon = {list(HORIZONS)}, error = {list(ERRORS)} }}"
    sums: dict[tuple[str, int, int], list[int]] = defaultdict(lambda: [0, 0])
    for row, fcfs, best in records(program, seed, sweep):
        cell = sums[row["layout"], int(row["simulation.error"]), int(row["simulation.horizon"])]
        cell[0] += fcfs - int(row["total-delay"])
        cell[1] += fcfs - best
    for layout in ("open", "b"):
        cells = [
            ", ".join(f"{100 * kept / of:.0f}" for kept, of in (sums[layout, error, it] for it in HORIZONS))
            for error in ERRORS
        ]
        print(f"| `{policy.strip(chr(34))}` | {layout} | {' | '.join(cells)} |", flush=True)


def holding(program: Path, seed: int) -> None:
    print(
        "\n| layout | delay added by a buffer of 300 s, at errors of 90 s | share of the waiting that is at the stand |\n|---|--:|--:|"
    )
    days = [row for row, _, _ in records(program, seed, "meter = 300\nerror = 90")]
    for layout in ("open", "b"):
        added, delay, held = (
            sum(int(it[key]) for it in days if it["layout"] == layout)
            for key in ("delay_added", "total-delay", "at_the_stand")
        )
        print(f"| {layout} | {added / (delay - added):+.1%} | {held / delay:.0%} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--policies", nargs="+", default=['"cautious"', '"forecast"'], help="each as TOML")
    arguments = parser.parse_args()
    print(f"| policy | layout | {' | '.join(f'error {error} s' for error in ERRORS)} |\n|---|---|--:|--:|--:|--:|")
    for policy in arguments.policies:
        shares(arguments.program.absolute(), arguments.seed, policy)
    holding(arguments.program.absolute(), arguments.seed)


if __name__ == "__main__":
    main()
