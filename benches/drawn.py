#!/usr/bin/env python3
"""Solve the cases of `draw.py`, and print a Markdown table. Tune on some seeds, and report on others."""

import argparse
import re
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from builds import Files
from draw import draw_cases
from peers import ROOT, Timing, time_holdshort

ROWS = {
    "hub: days on A, B and two queues": "day.* on (a|b|both-sides|two-taxiways),",
    "hub: days on roomy layouts": "day.* on (open|c|three-lanes|holding-pad),",
    "hub: rushes": "rush",
    "hub: backlogs": "backlog",
    "steady on B, C and three lanes": "steady on (b|c|three-lanes),",
    "steady on the open layout and the pad": "steady on (open|holding-pad),",
    "overload": "overload",
}
ENTRY = "[[decomposition.searches]]\n"
LNS = 'type = "lns"\nflights = 12\ngrowth = 4\nmost_work = 50000\nhead_start = 50000\nshare_while_proving = 0.15\n'


@dataclass(frozen=True)
class Outcome:
    """Of one case."""

    timing: Timing
    #: By how much the plan after one second is worse.
    early: float
    #: By how much the plan is worse than the best of the other builds; 0 for a proven one, where they are not run.
    behind: float


def excess(own: Timing, other: Timing) -> float:
    """In the first objective in which they differ."""
    pairs = zip(own.values, other.values, strict=True)
    return next((mine / max(theirs, 1) - 1 for mine, theirs in pairs if mine != theirs), 0)


def measure(program: Path, others: list[Path], name: str, case: Files) -> Outcome:
    timing = time_holdshort(program, *case)
    early = excess(time_holdshort(program, *case, "--time-limit=1"), timing) if timing.seconds > 1 else 0
    theirs = [time_holdshort(other, *case) for other in others if not timing.proven]
    outcome = Outcome(timing, early, max((excess(timing, it) for it in theirs), default=0))
    print(name, outcome, *theirs, file=sys.stderr, flush=True)
    return outcome


def report(program: Path, others: list[Path], cases: dict[str, Files]) -> None:
    print("| cases | proven | mean gap | widest gap | after 1 s | behind the other builds | slowest | memory |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for title, pattern in ROWS.items():
        row = [measure(program, others, *case) for case in cases.items() if re.match(pattern, case[0])]
        if row:
            gaps = [it.timing.gap for it in row]
            shares = statistics.mean(gaps), max(gaps), max(it.early for it in row), max(it.behind for it in row)
            cells = [title, f"{gaps.count(0)} of {len(row)}", *(f"{share:.1%}" for share in shares)]
            cells += [f"{max(it.timing.seconds for it in row):.1f} s", f"{max(it.timing.megabytes for it in row)} MB"]
            print(f"| {' | '.join(cells)} |", flush=True)


def variants() -> dict[str, str]:
    """The file of `auto`, the same without each type of side search, and with `lns`."""
    auto = (ROOT / "solvers/auto.toml").read_text()
    start, *entries = auto.split(ENTRY)
    solvers = {"`auto`": auto, "with `lns`": ENTRY.join([start, LNS, *entries])}
    for name in ("guided", "fewer-rules", "room-only", "polish", "pieces"):
        solvers[f"without `{name}`"] = ENTRY.join([start, *(it for it in entries if f'= "{name}"' not in it)])
    return solvers


def ablate(program: Path, cases: dict[str, Files], work: int, solver: Path) -> None:
    print("| solver | proven | mean gap | plans against `auto`: mean | worst |")
    print("|---|--:|--:|--:|--:|")
    flags, whole = (f"--solver={solver}", f"--work-limit={work}", "--time-limit=600"), list[Timing]()
    for title, text in variants().items():
        solver.write_text(text)
        own = [time_holdshort(program, *case, *flags) for case in cases.values()]
        whole = whole or own
        excesses = [excess(*pair) for pair in zip(own, whole, strict=True)]
        cells = [title, f"{sum(it.proven for it in own)} of {len(own)}", f"{statistics.mean(it.gap for it in own):.1%}"]
        print(f"| {' | '.join(cells)} | {statistics.mean(excesses):+.2%} | {max(excesses):+.2%} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--seeds", type=int, nargs="+", required=True)
    parser.add_argument(
        "--against", type=Path, nargs="+", default=[], help="other builds, whose plans are the yardstick"
    )
    parser.add_argument("--only", default="", help="only the cases whose name matches this pattern")
    parser.add_argument("--ablation", type=int, metavar="WORK", help="compare variants of `auto` at this work limit")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        drawn = (case for seed in arguments.seeds for case in draw_cases(seed, Path(folder)).items())
        cases = {name: files for name, files in drawn if re.search(arguments.only, name)}
        if not cases:
            sys.exit("no case matches --only")
        if arguments.ablation:
            ablate(arguments.program, cases, arguments.ablation, Path(folder) / "solver.toml")
        else:
            report(arguments.program, arguments.against, cases)


if __name__ == "__main__":
    main()
