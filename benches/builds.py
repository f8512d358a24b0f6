#!/usr/bin/env python3
"""Time two builds of holdshort side by side on the rows of `peers.py`, and print a Markdown table."""

import argparse
import re
import statistics
import sys
from pathlib import Path

from peers import ROWS, Timing, cases_of, time_holdshort

Files = tuple[Path, Path, Path, str]


def take_turns(builds: tuple[Path, Path], case: Files, runs: int) -> list[Timing]:
    """Each build's median run. They go first in turn, since the second finds the files in the processor's cache."""
    timings: list[list[Timing]] = [[], []]
    for run in range(runs):
        for build in (run % 2, 1 - run % 2):
            timings[build].append(time_holdshort(builds[build], *case))
    return [sorted(own, key=lambda timing: timing.seconds)[runs // 2] for own in timings]


def compare(builds: tuple[Path, Path], cases: dict[str, Files], runs: int) -> list[str]:
    """The cells of one row."""
    pairs = {name: take_turns(builds, case, runs) for name, case in cases.items()}
    for name, (old, new) in pairs.items():
        if old.proven and new.proven and old.value != new.value:
            sys.exit(f"{name}: the old build proves {old.value}, the new one {new.value}")
    before, after = (sum(timing.seconds for timing in own) for own in zip(*pairs.values(), strict=True))
    ratios = [new.seconds / old.seconds for old, new in pairs.values()]
    figures = after / before, statistics.median(ratios), max(ratios)
    return [f"{before:.4f} s", f"{after:.4f} s", *(f"{ratio:.2f}" for ratio in figures)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path)
    parser.add_argument("--data", type=Path, help="the folder with the public data and its indexes")
    parser.add_argument("--rows", default="", help="only the rows whose title matches this pattern")
    parser.add_argument("--runs", type=int, default=9, help="of each build on each case")
    arguments = parser.parse_args()
    print("| cases | old | new | new to old: in all | median | worst |")
    print("|---|--:|--:|--:|--:|--:|")
    for row in ROWS:
        if re.search(arguments.rows, row.title) and (arguments.data or row.index.startswith("cases/")):
            cells = compare((arguments.old, arguments.new), cases_of(row, arguments.data), arguments.runs)
            print(f"| {' | '.join([row.title, *cells])} |", flush=True)


if __name__ == "__main__":
    main()
