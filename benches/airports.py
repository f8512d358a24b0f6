#!/usr/bin/env python3
"""Import every runway end of some airports, solve 20 flights of the study's traffic on each, and count the proofs."""

import argparse
import csv
import json
import random
import subprocess
import tempfile
from pathlib import Path

import tomllib

ROOT = Path(__file__).resolve().parent.parent
TRAFFIC = sorted((ROOT / "benches/cases/study").glob("*.csv"))
RULES = ROOT / "benches/cases/rules/study.toml"


def run(*command: str | Path) -> str:
    """What a command prints; nothing if it refuses its input."""
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def write_traffic(path: Path, queues: list[str], draw: random.Random) -> None:
    flights = list(csv.DictReader(draw.choice(TRAFFIC).read_text().splitlines()))
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, [*flights[0], "queue"])
        writer.writeheader()
        writer.writerows(flight | {"queue": draw.choice(queues)} for flight in flights)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("airports", type=Path, nargs="+", help="files that `holdshort import airport` reads")
    parser.add_argument("--program", type=Path, default=ROOT / "target/release/holdshort")
    parser.add_argument("--seed", type=int, default=1, help="chooses the traffic")
    arguments = parser.parse_args()
    program, statuses = arguments.program.resolve(), []
    with tempfile.TemporaryDirectory() as folder:
        layout, flights = Path(folder, "layout.toml"), Path(folder, "flights.csv")
        for airport in arguments.airports:
            importer = program, "import", "airport", airport
            for end in (line.split()[0] for line in run(*importer).splitlines()[1:]):
                if not layout.write_text(run(*importer, "--runway", end)):
                    continue
                queues = list(tomllib.loads(layout.read_text())["queues"])
                write_traffic(flights, queues, random.Random(f"{arguments.seed} {airport.stem} {end}"))
                flags = f"--layout={layout}", f"--rules={RULES}", "--time-limit=1", "--format=json"
                answer = json.loads(run(program, "solve", flights, *flags))
                statuses.append(answer["status"])
                print(f"{airport.stem} {end}: {answer['status']} in {answer['stats']['seconds']:.3f} s")
    optimal, infeasible = statuses.count("optimal"), statuses.count("infeasible")
    print(f"{optimal + infeasible} of {len(statuses)} proven within 1 s, {infeasible} of them infeasible")


if __name__ == "__main__":
    main()
