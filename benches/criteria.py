#!/usr/bin/env python3
"""Time formulas against tables, and fronts and fairness on the study's cases. Prints Markdown."""

import argparse
import csv
import json
import random
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

CASES = Path(__file__).parent / "cases"
RULES = CASES / "rules/study.toml"
KNOTS = {"A320": 250, "B77W": 280, "E190": 230}
SEATS = {"A320": 170, "B77W": 360, "E190": 100}
FAIR = 'type = "cost"\nrates = [{ per_second = 1 }]\ngroup = "airline"\nwithin = "mean"\n'


def answer(program: str, *arguments: object) -> Any:
    done = subprocess.run([program, *map(str, arguments), "--format=json"], capture_output=True, check=False)
    return json.loads(done.stdout)


def with_column(source: Path, target: Path, header: str, values: list[str], seed: int) -> Path:
    """With a column of random values, and for types their seats as `weight`."""
    draw, rows = random.Random(seed), list(csv.DictReader(source.read_text().splitlines()))
    for row in rows:
        row[header] = draw.choice(values)
        row["weight"] = SEATS.get(row[header], 1)
    lines = [list(rows[0]), *(list(row.values()) for row in rows)]
    target.write_text("\n".join(",".join(map(str, line)) for line in lines))
    return target


def table(name: str, figures: dict[str, int]) -> str:
    return f"[{name}]\n" + "".join(f"{key} = {value}\n" for key, value in figures.items())


def formulas(program: str, folder: Path, seed: int) -> None:
    gap = "60 + max(0, knots[follower.model] - knots[leader.model])"
    by_formula = f'[[separation]]\ntype = "formula"\nseconds = "{gap}"\n' + table("tables.knots", KNOTS)
    by_matrix = '[[separation]]\ntype = "matrix"\nby = "model"\n'
    for leader, own in KNOTS.items():
        by_matrix += table(f"separation.seconds.{leader}", {it: 60 + max(0, KNOTS[it] - own) for it in KNOTS})
    (folder / "formula.toml").write_text(RULES.read_text() + by_formula)
    (folder / "matrix.toml").write_text(RULES.read_text() + by_matrix)
    cost = 'type = "cost"\nscale = "seats[model]"\nrates = [{ per_second = 1 }]\n' + table("tables.seats", SEATS)
    (folder / "cost.toml").write_text(cost)
    print("| 650 flights on B | as tables | as formulas | ratio |\n|---|--:|--:|--:|")
    for source in sorted(CASES.glob("large/n650-*.csv")):
        case = "solve", with_column(source, folder / "day.csv", "model", list(KNOTS), seed), "--layout=b"
        ways = [(folder / "matrix.toml", "weighted-delay"), (folder / "formula.toml", folder / "cost.toml")]
        pairs = [[answer(program, *case, "--rules", a, "--objective", b) for a, b in ways] for _ in range(15)]
        status = pairs[0][0]["status"]
        assert all(a["objective"] == b["objective"] and a["status"] == b["status"] == status for a, b in pairs)
        old, new = (statistics.median(pair[way]["stats"]["seconds"] for pair in pairs) for way in (0, 1))
        print(f"| {source.stem}, {status} | {old:.4f} s | {new:.4f} s | {new / old:.2f} |")


def study(program: str, folder: Path, seed: int) -> None:
    (folder / "fair.toml").write_text(FAIR)
    print("\n| the study's cases on A and B | proven within 2 s | median | slowest |\n|---|--:|--:|--:|")
    questions = {"front of delay and shift": ("front", "total-delay,total-shift")}
    questions["fairness between three airlines"] = "solve", str(folder / "fair.toml")
    questions["the same, then total delay"] = "solve", f"{folder / 'fair.toml'},total-delay"
    for title, (command, objective) in questions.items():
        answers = []
        for number, source in enumerate(sorted(CASES.glob("study/*.csv"))):
            flights = with_column(source, folder / "study.csv", "airline", list("xyz"), 1000 * seed + number)
            flags = "--rules", RULES, "--objective", objective, "--time-limit=2"
            answers += [answer(program, command, flights, "--layout", layout, *flags) for layout in "ab"]
        seconds = [it["stats"]["seconds"] for it in answers]
        proven = sum(it["status"] in ("optimal", "infeasible") for it in answers)
        print(f"| {title} | {proven} of {len(answers)} | {statistics.median(seconds):.3f} s | {max(seconds):.3f} s |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("holdshort")
    parser.add_argument("--seed", type=int, default=1, help="for the types and airlines")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        formulas(arguments.holdshort, Path(folder), arguments.seed)
        study(arguments.holdshort, Path(folder), arguments.seed)


if __name__ == "__main__":
    main()
