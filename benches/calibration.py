#!/usr/bin/env python3
"""Hold `calibrate` and `capacity` against what is known, and print Markdown tables."""

import argparse
import csv
import itertools
import json
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import made_up_log

ONE_GAP = '[[separation]]\ntype = "minimum"\nseconds = 90\n'
MIXED = ONE_GAP + "".join(
    f'[[separation]]\ntype = "minimum"\nseconds = {gap}\nbetween = {{ leader = "{leader}", follower = "{follower}" }}\n'
    for leader, follower, gap in (
        ("arrival", "arrival", 100),
        ("arrival", "departure", 60),
        ("departure", "arrival", 60),
    )
)
WAKES = ONE_GAP + '[[separation]]\ntype = "wake"\nscheme = "icao"\n'


def call(program: Path, folder: Path, *arguments: str) -> tuple[str, float]:
    started = time.monotonic()
    done = subprocess.run([program, *arguments], cwd=folder, capture_output=True, text=True, check=True)
    return done.stdout, time.monotonic() - started


def changi(program: Path, folder: Path, log: Path) -> None:
    print("| runway | flights | count | what happened | the model | its error | bare minima | run time |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for runway in ("20C", "02C"):
        flags = ["--where", f"Departure Runway={runway}", "--rules", "icao", "--fit-until", "2024-06-30 00:00:00"]
        _, seconds = call(program, folder, "calibrate", str(log), *flags, "--out", runway)
        for it in json.loads((folder / runway / "calibration.json").read_text())["taxi_out"]:
            errors = [f"{it[key] / it['real'] - 1:+.1%}" for key in ("modelled", "under_minima")]
            cells = [runway, it["flights"], it["count"], f"{it['real']:.1f} min", f"{it['modelled']:.1f} min", *errors]
            print(f"| {' | '.join(map(str, cells))} | {seconds:.1f} s |")


def worst_gap(program: Path, folder: Path, seed: int, step: int, columns: list[int]) -> float:
    """The greatest error of a fitted gap, as `solve` keeps it between two flights."""
    with (folder / "log.csv").open("w") as file:
        csv.writer(file).writerows([row[it] for it in columns] for row in made_up_log.rows(30, seed, step))
    call(program, folder, "calibrate", "log.csv", "--rules", "icao", "--out", "fitted")
    errors = []
    for leader, follower, route in itertools.product("HM", "HM", ("north", "south")):
        (folder / "two.csv").write_text(f"ready,wake,sid\n0,{leader},north\n0,{follower},{route}\n")
        flags = ["--layout", "open", "--rules", "fitted/rules.toml", "--solver", "fcfs", "--format", "json"]
        kept = json.loads(call(program, folder, "solve", "two.csv", *flags)[0])["departures"][1]["takeoff"]
        errors.append(abs(kept / made_up_log.gap((leader, "north"), (follower, route)) - 1))
    return float(max(errors))


def known_gaps(program: Path, folder: Path, seeds: list[int]) -> None:
    print("\n| a made-up month | worst gap, times in seconds | in whole minutes |\n|---|--:|--:|")
    for name, columns in (("with off-block times", [0, 1, 2, 3, 4, 5]), ("take-off times alone", [0, 1, 2, 5])):
        worst = [max(worst_gap(program, folder, seed, step, columns) for seed in seeds) for step in (1, 60)]
        print(f"| {name} | {worst[0]:.1%} | {worst[1]:.1%} |")


def closed_forms(program: Path, folder: Path, seeds: list[int]) -> None:
    (folder / "mix.csv").write_text("ready,wake\n" + "0,H\n" * 3 + "0,M\n" * 6 + "0,L\n")
    (folder / "mixed.toml").write_text("open = true\nrunways.R = {}\nentrances.E = {}\n")
    # Behind H, M and L need 120 s, and so does L behind M.
    mean_gap = 90 + 30 * (0.3 * 0.7 + 0.6 * 0.1)
    rows: list[tuple[str, str, str, list[Any], float]] = [
        ("one gap of 90 s, at a delay of 4 minutes", ONE_GAP, "open", ["at_delay", "240", "fcfs"], 40 * 480 / 570),
        ("the same at 10 minutes", ONE_GAP, "open", ["at_delay", "600", "fcfs"], 40 * 1200 / 1290),
        ("a wake mix, saturated", WAKES, "open", ["saturated", "fcfs"], 3600 / mean_gap),
        ("an envelope: landings alone", MIXED, "mixed.toml", ["envelope", "fcfs", 10, 0], 36),
        ("half of each", MIXED, "mixed.toml", ["envelope", "fcfs", 5, 0], 1800 / 77.5),
        ("half of each, in the best order", MIXED, "mixed.toml", ["envelope", "best", 5, 0], 30),
    ]
    print("\n| movements an hour | closed form | worst error |\n|---|--:|--:|")
    for name, rules, layout, path, truth in rows:
        errors = []
        for seed in seeds:
            out = folder / f"capacity-{len(rules)}-{seed}"
            if not out.exists():
                (folder / "rules.toml").write_text(rules)
                flags = ["--layout", layout, "--rules", "rules.toml", "--seed", str(seed), "--out", str(out)]
                call(program, folder, "capacity", "mix.csv", *flags)
            found = json.loads((out / "capacity.json").read_text())
            for step in path:
                found = found[step]
            errors.append(abs(found / truth - 1))
        print(f"| {name} | {truth:.1f} | {max(errors):.1%} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--changi", type=Path, help="the month of departures at Changi")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        program, folder = arguments.program.absolute(), Path(scratch)
        if arguments.changi:
            changi(program, folder, arguments.changi.absolute())
        known_gaps(program, folder, arguments.seeds)
        closed_forms(program, folder, arguments.seeds)


if __name__ == "__main__":
    main()
