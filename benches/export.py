#!/usr/bin/env python3
"""Export each open case of an index, and see whether HiGHS finds the optimum that holdshort proves."""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import highspy
import tomllib


def solve_with_highs(model: Path) -> int | None:
    """`None` if it is infeasible."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(model))
    highs.run()
    status = highs.getModelStatus()
    if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible):
        sys.exit(f"HiGHS ends with {status}")
    return round(highs.getObjectiveValue()) if status == highspy.HighsModelStatus.kOptimal else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("holdshort")
    parser.add_argument("index", type=Path, help="with the folders `layouts` and `rules` beside it")
    parser.add_argument("--every", type=int, default=1, help="take one case in so many")
    arguments = parser.parse_args()
    folder, agreed = arguments.index.parent, []

    def find(kind: str, name: str) -> Path:
        return Path(folder / name if name.endswith(".toml") else folder / kind / f"{name}.toml")

    cases = csv.DictReader(arguments.index.read_text().splitlines())
    open_ones = [it for it in cases if tomllib.loads(find("layouts", it["layout"]).read_text()).get("open")]
    for number, case in enumerate(open_ones[:: arguments.every]):
        flags = [f"--layout={find('layouts', case['layout'])}", f"--rules={find('rules', case['rules'])}"]
        flags += [str(folder / case["flights"]), f"--objective={case['objective']}"]
        solved = subprocess.run(
            [arguments.holdshort, "solve", *flags, "--format=json"], capture_output=True, check=False
        )
        ours = (json.loads(solved.stdout)["objective"] or [None])[0]
        with tempfile.TemporaryDirectory() as scratch:
            model = Path(scratch, ("model.lp", "model.mps")[number % 2])
            subprocess.run([arguments.holdshort, "export", *flags, "--output", model], capture_output=True, check=True)
            theirs = solve_with_highs(model)
        agreed.append(ours == theirs)
        if ours != theirs:
            print(f"{case['flights']}: holdshort {ours}, HiGHS {theirs}")
    print(f"{arguments.index.name}: HiGHS agrees on {sum(agreed)} of {len(agreed)}")
    sys.exit(not agreed or not all(agreed))


if __name__ == "__main__":
    main()
