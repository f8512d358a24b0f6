"""Separations and constraints as Python functions, and how they are asked."""

import dataclasses
import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from ._errors import CriterionError

#: What a function is given. Times are whole seconds, an empty cell is `None`, and numbers and truth values are such.
Flight: TypeAlias = Mapping[str, Any]
Separation: TypeAlias = Callable[[Flight, Flight], float]
Records: TypeAlias = dict[str, dict[str, Any]]

MOST_CLASSES = 4096


@dataclasses.dataclass(frozen=True)
class Before:
    """A constraint: where `function(first, second)` is true, `second` goes only after `first`."""

    function: Callable[[Flight, Flight], object]


@dataclasses.dataclass(frozen=True)
class ShiftWithin:
    """A constraint: `function(flight)` gives the least and the most places that it may lose, or `None` for any."""

    function: Callable[[Flight], tuple[int, int] | None]


#: A plain function `(flight, gone) -> bool` says whether a flight may go next, given the set of ids that are gone.
Constraint: TypeAlias = Before | ShiftWithin | Callable[[Flight, frozenset[str]], object]


@dataclasses.dataclass
class Stated:
    name: str
    shifts: dict[str, tuple[int, int]] = dataclasses.field(default_factory=dict)
    pairs: list[tuple[str, str]] = dataclasses.field(default_factory=list)
    test: Callable[[str, list[str]], object] | None = None


def name_of(function: object) -> str:
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>")


def whole(values: list[Any], giver: str) -> list[int]:
    try:
        integers = list(map(operator.index, values))
    except TypeError:
        integers = [_whole(value, giver) for value in values]
    if integers and not -(2**62) < min(integers) <= max(integers) < 2**62:
        raise CriterionError(f"{giver} gave a number beyond 2**62: use smaller weights")
    return integers


def _whole(value: Any, giver: str) -> int:
    try:
        is_number = isinstance(value, int) or math.isfinite(value)
    except TypeError:
        is_number = False
    if not is_number:
        raise CriterionError(f"{giver} gave {value!r}: let it return a whole number in every case")
    if int(value) != value:
        raise CriterionError(f"{giver} gave {value!r}, which is no whole number: scale it and use `round`")
    return int(value)


class Watched(Mapping[str, Any]):
    """A flight that notes which of its columns are read."""

    def __init__(self, cells: Flight, read: set[str]) -> None:
        self._cells, self._read = cells, read

    def __getitem__(self, column: str) -> Any:
        value = self._cells[column]
        self._read.add(column)
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self._cells)

    def __len__(self) -> int:
        return len(self._cells)

    def __repr__(self) -> str:
        return repr(dict(self))


def by_classes(function: Callable[[Flight, Flight], Any], flights: Records) -> tuple[dict[str, int], list[list[Any]]]:
    """Asks once for each pair of classes of flights, which agree in every column that the function turns out to read."""
    read: set[str] = set()
    while True:
        columns = sorted(read)
        keys = {flight_id: tuple(cells[column] for column in columns) for flight_id, cells in flights.items()}
        samples = {key: Watched(flights[flight_id], read) for flight_id, key in keys.items()}
        if len(samples) > MOST_CLASSES:
            raise CriterionError(
                f"`{name_of(function)}` tells more than {MOST_CLASSES} flights apart: let it read fewer columns"
            )
        table = [[function(first, second) for second in samples.values()] for first in samples.values()]
        if len(read) == len(columns):
            numbers = {key: number for number, key in enumerate(samples)}
            return {flight_id: numbers[key] for flight_id, key in keys.items()}, table


def gaps(function: Separation, flights: Records) -> tuple[str, dict[str, int], list[list[int]]]:
    name, (classes, table) = name_of(function), by_classes(function, flights)
    return name, classes, [whole(row, f"`{name}`") for row in table]


def stated(constraint: Constraint, flights: Records) -> Stated:
    if isinstance(constraint, Before):
        classes, table = by_classes(constraint.function, flights)
        pairs = [(a, b) for a in flights for b in flights if a != b and table[classes[a]][classes[b]]]
        return Stated(name_of(constraint.function), pairs=pairs)
    if isinstance(constraint, ShiftWithin):
        name = name_of(constraint.function)
        ranges = {flight_id: constraint.function(dict(cells)) for flight_id, cells in flights.items()}
        return Stated(name, shifts={key: _range(it, name) for key, it in ranges.items() if it is not None})

    def test(flight_id: str, gone: list[str]) -> object:
        is_allowed = constraint(flights[flight_id], frozenset(gone))
        if is_allowed is None:
            raise CriterionError(f"`{name_of(constraint)}` gave None for flight `{flight_id}`: return True or False")
        return is_allowed

    return Stated(name_of(constraint), test=test)


def _range(ends: object, name: str) -> tuple[int, int]:
    if not isinstance(ends, Sequence) or len(ends) != 2:
        raise CriterionError(f"`{name}` gave {ends!r}: give the least and the most shift, such as (-2, 2), or None")
    least, most = whole(list(ends), f"`{name}`")
    if least > most:
        raise CriterionError(f"`{name}` gave {ends!r}: give the least shift first")
    return least, most
