#!/usr/bin/env python3
"""Time `holdshort simulate` on a generated day of 650 flights, and on ten such days in a row."""

import csv
import json
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "target/release/holdshort"
DAY = 86_400
TRAFFIC = """
[traffic.day]
type = "poisson"
flights = 650
mean_gap = 90
slot_share = 0.2
"""


def write_days(folder: Path, count: int) -> Path:
    (folder / "day.toml").write_text(TRAFFIC)
    subprocess.run([PROGRAM, "generate", "day.toml", "--out", "made"], cwd=folder, check=True, capture_output=True)
    flights = list(csv.DictReader(next((folder / "made").rglob("*.csv")).read_text().splitlines()))
    path = folder / f"{count}.csv"
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(flights[0]))
        writer.writeheader()
        for day in range(count):
            for flight in flights:
                times = {key: int(flight[key]) + day * DAY for key in ("ready", "ctot") if flight[key]}
                writer.writerow({**flight, **times, "id": f"{flight['id']}-{day}"})
    return path


def row(flights: Path, layout: str, error: int) -> str:
    started = time.perf_counter()
    command: list[str | Path] = [PROGRAM, "simulate", flights, f"--layout={layout}", f"--error={error}"]
    answer = json.loads(subprocess.run([*command, "--format=json"], check=True, capture_output=True).stdout)
    seconds, plans = time.perf_counter() - started, answer["simulation"]["replanning"]
    figures = f"{seconds:.1f} s | {plans['plans']} | {plans['proven']} | {1000 * plans['slowest_seconds']:.0f} ms"
    return f"| {flights.stem} | {layout.upper()} | {error} s | {figures} |"


def main() -> None:
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    print("| days | layout | error | in all | plans | proven | slowest plan |\n|--:|---|--:|--:|--:|--:|--:|")
    for days, layout, error in [(1, "b", 0), (1, "b", 120), (10, "b", 120), (1, "c", 0), (1, "c", 120)]:
        with tempfile.TemporaryDirectory() as folder:
            print(row(write_days(Path(folder), days), layout, error), flush=True)


if __name__ == "__main__":
    main()
