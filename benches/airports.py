#!/usr/bin/env python3
"""Import every runway end of some airports, solve a list with timed moves on each, and count proofs and gaps."""

import argparse
import csv
import json
import random
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import tomllib

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "benches/cases"


def run(*command: str | Path) -> str:
    """What a command prints; nothing if it refuses its input."""
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def write_traffic(path: Path, source: Path, queues: list[str], draw: random.Random) -> None:
    """Without slots: on long taxiways they make a case infeasible, which is quick to prove and has no gap."""
    flights = list(csv.DictReader(source.read_text().splitlines()))
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, ["id", "ready", "wake", "sid", "queue"], extrasaction="ignore")
        writer.writeheader()
        writer.writerows(flight | {"queue": draw.choice(queues)} for flight in flights)


def gap(answer: dict[str, Any]) -> float:
    """In per cent, of the first objective that is not proven."""
    pairs = zip(answer["objective"], answer["bound"], strict=True)
    return next((100 * (value - bound) / value for value, bound in pairs if value != bound), 0.0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("airports", type=Path, nargs="+", help="files that `holdshort import airport` reads")
    parser.add_argument("--program", type=Path, default=ROOT / "target/release/holdshort")
    parser.add_argument("--seed", type=int, default=1, help="chooses the traffic")
    parser.add_argument("--objective", default="total-delay")
    parser.add_argument("--day", metavar="END", help="650 flights in 10 s at this end, instead of 20 in 1 s at each")
    arguments = parser.parse_args()
    program, gaps = arguments.program.resolve(), []
    lists = sorted(CASES.glob("large/n650*.csv" if arguments.day else "study/*.csv"))
    limit = 10 if arguments.day else 1
    with tempfile.TemporaryDirectory() as folder:
        layout, flights = Path(folder, "layout.toml"), Path(folder, "flights.csv")
        for airport in arguments.airports:
            importer = program, "import", "airport", airport
            ends = [arguments.day] if arguments.day else [line.split()[0] for line in run(*importer).splitlines()[1:]]
            for end in ends:
                if not layout.write_text(run(*importer, "--runway", end)):
                    print(f"{airport.stem} {end}: no draft")
                    continue
                draw = random.Random(f"{arguments.seed} {airport.stem} {end}")
                write_traffic(flights, draw.choice(lists), list(tomllib.loads(layout.read_text())["queues"]), draw)
                flags = [f"--layout={layout}", f"--rules={CASES}/rules/study.toml", f"--time-limit={limit}"]
                flags += [f"--objective={arguments.objective}", "--format=json"]
                answer = json.loads(run(program, "solve", flights, *flags))
                gaps.append(gap(answer))
                seconds = answer["stats"]["seconds"]
                print(f"{airport.stem} {end}: {answer['status']} in {seconds:.3f} s, gap {gaps[-1]:.2f}%")
    print(f"{gaps.count(0)} of {len(gaps)} proven; mean gap {statistics.mean(gaps):.2f}%, greatest {max(gaps):.2f}%")


if __name__ == "__main__":
    main()
