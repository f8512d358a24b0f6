#!/usr/bin/env python3
"""Write the log of a made-up runway whose gaps are known. Without flags, it is `examples/airport/log.csv`."""

import argparse
import csv
import datetime
import random
import sys
from dataclasses import dataclass

START = datetime.datetime(2026, 6, 1)
#: Each with its wake category and its odds.
TYPES = {"A320": ("M", 40), "B738": ("M", 25), "E190": ("M", 10), "B789": ("H", 15), "B77W": ("H", 10)}
#: Each with its mean seconds to the runway and its odds.
STANDS = {"1": (420, 3), "2": (480, 3), "3": (540, 3), "Cargo": (300, 1)}
ROUTES = ("north", "east", "south", "west")
#: The flights in each hour from 06:00.
HOURS = (22, 33, 30, 20, 14, 14, 20, 24, 16, 14, 24, 32, 28, 16, 10, 6)
GAPS = {("M", "M"): 80, ("M", "H"): 80, ("H", "H"): 95, ("H", "M"): 135}
SAME_ROUTE = 130


@dataclass(frozen=True)
class Flight:
    name: str
    aircraft: str
    stand: str
    route: str
    off_block: float
    ready: float


def gap(leader: tuple[str, str], follower: tuple[str, str]) -> int:
    """Each is a wake category and a route."""
    return max(GAPS[leader[0], follower[0]], SAME_ROUTE if leader[1] == follower[1] else 0)


def draw_day(day: int, load: float, chance: random.Random) -> list[Flight]:
    flights = []
    for number in range(round(load * sum(HOURS))):
        [hour] = chance.choices(range(len(HOURS)), HOURS)
        [aircraft] = chance.choices(list(TYPES), [odds for _, odds in TYPES.values()])
        [stand] = chance.choices(list(STANDS), [odds for _, odds in STANDS.values()])
        off_block = 3600 * (24 * day + 6 + hour + chance.random())
        ready = off_block + STANDS[stand][0] * chance.lognormvariate(0, 0.12)
        flights.append(Flight(f"XM{day + 1}-{number + 1}", aircraft, stand, chance.choice(ROUTES), off_block, ready))
    return sorted(flights, key=lambda flight: flight.ready)


def rows(days: int, seed: int, step: int, load: float = 1.0) -> list[list[str]]:
    """First come, first served, with each gap some seconds off. Times are cut to whole steps of seconds."""
    chance = random.Random(seed)
    written = [["callsign", "type", "sid", "stand", "aobt", "takeoff"]]
    time, last = 0.0, ("M", "")
    for flight in (flight for day in range(days) for flight in draw_day(day, load, chance)):
        kind = TYPES[flight.aircraft][0], flight.route
        time, last = max(flight.ready, time + gap(last, kind) + chance.gauss(0, 8)), kind
        moments = (START + datetime.timedelta(seconds=it // step * step) for it in (flight.off_block, time))
        times = [moment.isoformat(" ", "minutes" if step == 60 else "seconds") for moment in moments]
        written.append([flight.name, flight.aircraft, flight.route, flight.stand, *times])
    return written


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=9)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--step", type=int, default=60, help="of the times, in seconds")
    arguments = parser.parse_args()
    csv.writer(sys.stdout, lineterminator="\n").writerows(rows(arguments.days, arguments.seed, arguments.step))


if __name__ == "__main__":
    main()
