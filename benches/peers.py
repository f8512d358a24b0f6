#!/usr/bin/env python3
"""Time holdshort and general solvers side by side on the reference cases, and print a Markdown table.

The made-up cases are in `cases/`. Rows on public data need `--data`. The peers need `pip install didppy scipy ortools`.
"""

import argparse
import csv
import json
import os
import re
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import peer_models
from peer_case import Case

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "benches/cases"
PEERS = {"DIDP": peer_models.didp, "HiGHS": peer_models.highs, "CP-SAT": peer_models.cpsat}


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
    #: In the first objective that is not proven.
    gap: float = 0
    megabytes: int = 0
    #: Under all the objectives.
    values: tuple[int, ...] = ()


KNOWN_LANDINGS = "n25_|n50_r2_c2"
ROWS = [
    Row("Heathrow, 559 flights", "data/heathrow.csv", ""),
    Row("Orly, four lists of 167 to 207 landings", "data/orly.csv", "^data_"),
    Row("10 to 20 flights on cross-linked taxiways", "cases/merges.csv", ""),
    Row("study, A and B, total delay", "cases/study.csv", " on [ab]$", ("DIDP",), "total-delay"),
    Row("study, C", "cases/study.csv", " on c$"),
    Row("landing", "data/landing.csv", "", ("DIDP",)),
    Row("Linate, 60 movements", "data/linate.csv", r"FPT\d", ("DIDP", "HiGHS")),
    Row("Linate, 70 to 150", "data/linate.csv", "FPT_", ("HiGHS",)),
    Row("40 and 60 flights", "cases/large.csv", "n[46]0-"),
    Row("650 flights, A and B", "cases/large.csv", "n650.* on [ab]$"),
    Row("650 flights, A and B, default objective", "cases/large.csv", "n650.* on [ab]$", (), "makespan,total-delay"),
    Row("650 flights, C and three lanes", "cases/large.csv", "n650.* on (c|three-lanes)$"),
    Row("airland 1 to 8", "data/airland.csv", "airland[1-8] ", ("CP-SAT",)),
    Row("airland 9 to 13", "data/airland.csv", r"airland(9|1\d) ", ("CP-SAT",)),
    Row("several runways, known optima", "data/landing-runways.csv", KNOWN_LANDINGS, ("CP-SAT",)),
    Row("several runways, larger", "data/landing-runways.csv", f"^(?!{KNOWN_LANDINGS})", ("CP-SAT",)),
    Row("a mixed day of 800 movements", "cases/mixed-day.csv", ""),
]


def cases_of(row: Row, data: Path) -> dict[str, tuple[Path, Path, Path, str]]:
    """By name: the flights, the layout, the rules and the objectives."""
    folder, file = row.index.split("/")
    index, cases = (CASES if folder == "cases" else data) / file, {}

    def find(kind: str, name: str) -> Path:
        return index.parent / name if name.endswith(".toml") else CASES / kind / f"{name}.toml"

    for it in csv.DictReader(index.read_text().splitlines()):
        name = f"{Path(it['flights']).stem} on {Path(it['layout']).stem}"
        if re.search(row.only, name) and name not in cases:
            files = index.parent / it["flights"], find("layouts", it["layout"]), find("rules", it["rules"])
            cases[name] = (*files, row.objective or it["objective"])
    return cases


def time_holdshort(program: Path, flights: Path, layout: Path, rules: Path, objective: str, *more: str) -> Timing:
    flags = [f"--layout={layout}", f"--rules={rules}", f"--objective={objective}", "--format=json", *more]
    command: list[str | Path] = [program.resolve(), "solve", flights, *flags]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    output = process.stdout.read() if process.stdout else b""
    megabytes = os.wait4(process.pid, 0)[2].ru_maxrss * 1024 // 10**6
    if not output:
        sys.exit(f"{program} failed on {flights}")
    answer = json.loads(output)
    values = tuple(answer["objective"] or [])
    bounds = answer["bound"] or [0] * len(values)
    gaps = [1 - bound / value for value, bound in zip(values, bounds, strict=True) if bound < value]
    proven = answer["status"] in ("optimal", "infeasible")
    return Timing(answer["stats"]["seconds"], proven, next(iter(values), None), next(iter(gaps), 0), megabytes, values)


def time_peer(peer: str, flights: Path, layout: Path, rules: Path) -> Timing:
    value, proven, seconds = PEERS[peer](Case(flights, layout, rules))
    return Timing(seconds, proven, value)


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
    parser.add_argument("--data", type=Path, help="the folder with the public data and its indexes")
    parser.add_argument("--peers", default="", help="run the peers only on the rows whose title matches this pattern")
    parser.add_argument("--program", type=Path, help="time this build, and not a fresh one")
    parser.add_argument("--rows", default="", help="only the rows whose title matches this pattern")
    arguments = parser.parse_args()
    if not arguments.program:
        subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    program = arguments.program or ROOT / "target/release/holdshort"
    rows = [row for row in ROWS if re.search(arguments.rows, row.title)]
    cases = {row: cases_of(row, arguments.data) for row in rows if arguments.data or row.index.startswith("cases/")}
    # A child's peak memory starts at its parent's, so the peers are loaded only afterwards.
    timings = {row: {name: time_holdshort(program, *it) for name, it in own.items()} for row, own in cases.items()}
    print("| cases | proven | in all | slowest | memory | peers, and how many times longer they take |")
    print("|---|--:|--:|--:|--:|---|")
    for row, ours in timings.items():
        peers = [
            comparison(peer, ours, {name: time_peer(peer, *it[:3]) for name, it in cases[row].items()})
            for peer in row.peers
            if re.search(arguments.peers, row.title)
        ]
        gap = max(it.gap for it in ours.values())
        proven = f"{sum(it.proven for it in ours.values())} of {len(ours)}" + (f", gap {gap:.1%}" if gap else "")
        slowest, memory = max(it.seconds for it in ours.values()), max(it.megabytes for it in ours.values())
        cells = [row.title, proven, f"{total(ours):.3f} s", f"{slowest:.3f} s", f"{memory} MB", "; ".join(peers)]
        print(f"| {' | '.join(cell or 'not run' for cell in cells)} |", flush=True)


if __name__ == "__main__":
    main()
