"""A benchmark's case as the peers' models need it, read without holdshort."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomllib

NEVER = 10**8
BEFORE_SLOT, AFTER_SLOT = 300, 600
#: By leader, the followers that need two minutes. No case has a J.
UK_WAKE = {"H": "UMSL", "U": "L", "M": "L", "S": "L", "L": ""}


@dataclass(frozen=True, eq=False)
class Flight:
    ready: int
    earliest: int
    latest: int
    weight: int
    cells: dict[str, str]

    @staticmethod
    def of(cells: dict[str, str]) -> "Flight":
        def number(column: str, otherwise: int) -> int:
            return int(cells.get(column) or otherwise)

        ready = number("ready", 0)
        earliest = max(ready, number("earliest", ready), number("ctot", 0) - BEFORE_SLOT)
        latest = min(number("latest", NEVER), number("ctot", NEVER) + AFTER_SLOT)
        return Flight(ready, earliest, latest, number("weight", 1), cells)


class Case:
    def __init__(self, flights: Path, layout: Path, rules: Path) -> None:
        rows = csv.DictReader(flights.read_text().splitlines())
        self.flights = sorted(map(Flight.of, rows), key=lambda flight: flight.ready)
        self.layout: dict[str, Any] = tomllib.loads(layout.read_text())
        self.rules: list[dict[str, Any]] = tomllib.loads(rules.read_text())["separation"]

    def gap(self, leader: Flight, follower: Flight) -> int:
        return max(gap_by(rule, leader.cells, follower.cells) for rule in self.rules)

    def kinds(self) -> tuple[list[int], list[list[int]]]:
        """Each flight's kind, and the gaps between kinds."""
        keys = [tuple(flight.cells.get(column) for column in ("wake", "sid", "class")) for flight in self.flights]
        samples = dict(zip(keys, self.flights, strict=True))
        gaps = [[self.gap(leader, follower) for follower in samples.values()] for leader in samples.values()]
        return [list(samples).index(key) for key in keys], gaps


def gap_by(rule: dict[str, Any], leader: dict[str, str], follower: dict[str, str]) -> int:
    match rule:
        case {"type": "minimum", "seconds": seconds}:
            return int(seconds)
        case {"type": "route", "same": seconds}:
            return int(seconds) if leader["sid"] == follower["sid"] else 0
        case {"type": "matrix", "by": column, "seconds": table}:
            return int(table[leader[column]].get(follower[column], 0))
        case {"type": "wake", "scheme": "uk", "intermediate": False}:
            return 120 if follower["wake"] in UK_WAKE[leader["wake"]] else 0
    raise ValueError(f"the peers do not know the rule {rule}")
