#!/usr/bin/env python3
"""Time holdshort and general solvers side by side on the reference cases, and print a Markdown table.

The cases and the peers' models are not part of this repository: name the folder that holds `cases/`, `data/` and
`tools/peers.py`. The peers need `pip install didppy scipy ortools`.
"""

import argparse
import csv
import json
import re
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Row:
    """One line of the table."""

    title: str
    index: str
    only: str
    peers: tuple[str, ...] = ()
    objective: str | None = None


@dataclass(frozen=True)
class Timing:
    """One solver on one case."""

    seconds: float
    proven: bool
    value: int | None
    bound: int | None = None


KNOWN_LANDINGS = "n25_|n50_r2_c2"
ROWS = [
    Row("study, A and B, total delay", "cases/study.csv", " on [ab]$", ("didp",), "total-delay"),
    Row("study, C", "cases/study.csv", " on c$"),
    Row("landing", "data/landing.csv", "", ("didp",)),
    Row("Linate, 60 movements", "data/linate.csv", r"FPT\d", ("didp", "highs")),
    Row("Linate, 70 to 150", "data/linate.csv", "FPT_", ("highs",)),
    Row("40 and 60 flights", "cases/large.csv", "n[46]0-"),
    Row("650 flights, A and B", "cases/large.csv", "n650.* on [ab]$"),
    Row("650 flights, A and B, default objective", "cases/large.csv", "n650.* on [ab]$", (), "makespan,total-delay"),
    Row("650 flights, C and three lanes", "cases/large.csv", "n650.* on (c|three-lanes)$"),
    Row("airland 1 to 8", "data/airland.csv", "airland[1-8] ", ("cpsat",)),
    Row("airland 9 to 13", "data/airland.csv", r"airland(9|1\d) ", ("cpsat",)),
    Row("several runways, known optima", "data/landing-runways.csv", KNOWN_LANDINGS, ("cpsat",)),
    Row("several runways, larger", "data/landing-runways.csv", f"^(?!{KNOWN_LANDINGS})", ("cpsat",)),
    Row("a mixed day of 800 movements", "cases/mixed-day.csv", ""),
]


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode > 1 or not done.stdout:
        sys.exit(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def time_holdshort(folder: Path, row: Row) -> dict[str, Timing]:
    index = folder / row.index

    def find(kind: str, name: str) -> Path:
        return index.parent / name if name.endswith(".toml") else folder / "cases" / kind / f"{name}.toml"

    timings = {}
    for case in csv.DictReader(index.read_text().splitlines()):
        name = f"{Path(case['flights']).stem} on {Path(case['layout']).stem}"
        if re.search(row.only, name) and name not in timings:
            command: list[str | Path] = [ROOT / "target/release/holdshort", "solve", index.parent / case["flights"]]
            files = [f"--layout={find('layouts', case['layout'])}", f"--rules={find('rules', case['rules'])}"]
            objective = f"--objective={row.objective or case['objective']}"
            answer = json.loads(output_of(*command, *files, objective, "--format=json"))
            value, bound = ((answer[key] or [None])[0] for key in ("objective", "bound"))
            proven = answer["status"] in ("optimal", "infeasible")
            timings[name] = Timing(answer["stats"]["seconds"], proven, value, bound)
    return timings


def value_of(cell: str) -> int | None:
    return int(cell) if cell else None


def time_peer(folder: Path, row: Row, peer: str) -> dict[str, Timing]:
    flags = ["--only", row.only, *(["--time-limit", "10"] if peer == "cpsat" else [])]
    lines = output_of(sys.executable, folder / "tools/peers.py", peer, folder / row.index, *flags)
    return {
        line["case"]: Timing(float(line["seconds"]), line["proven"] == "True", value_of(line["value"]))
        for line in csv.DictReader(lines.splitlines())
    }


def total(timings: dict[str, Timing]) -> float:
    return sum(timing.seconds for timing in timings.values())


def comparison(name: str, ours: dict[str, Timing], theirs: dict[str, Timing]) -> str:
    for case, timing in theirs.items():
        if timing.proven and ours[case].proven and timing.value != ours[case].value:
            sys.exit(f"{case}: {name} proves {timing.value}, holdshort {ours[case].value}")
    ratios = [timing.seconds / ours[case].seconds for case, timing in theirs.items()]
    proven, wins = sum(timing.proven for timing in theirs.values()), sum(ratio < 1 for ratio in ratios)
    speed = f"{total(theirs) / total(ours):.0f}× in all, {statistics.median(ratios):.0f}× median"
    return f"{name} {total(theirs):.2f} s, {proven} proven, faster on {wins}: {speed}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rows", default="", help="only the rows whose title matches this pattern")
    arguments = parser.parse_args()
    folder = arguments.folder
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    print("| cases | proven | in all | slowest | peers, and how many times longer they take |\n|---|--:|--:|--:|---|")
    for row in (row for row in ROWS if re.search(arguments.rows, row.title)):
        ours = time_holdshort(folder, row)
        names = {"didp": "DIDP", "highs": "HiGHS", "cpsat": "CP-SAT"}
        peers = "; ".join(comparison(names[peer], ours, time_peer(folder, row, peer)) for peer in row.peers)
        gaps = [1 - (it.bound or 0) / it.value for it in ours.values() if it.value and not it.proven]
        proven = f"{sum(it.proven for it in ours.values())} of {len(ours)}" + (f", gap {max(gaps):.2%}" if gaps else "")
        slowest = max(it.seconds for it in ours.values())
        print(f"| {row.title} | {proven} | {total(ours):.3f} s | {slowest:.3f} s | {peers or 'not run'} |", flush=True)


if __name__ == "__main__":
    main()
