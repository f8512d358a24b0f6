"""Objectives as Python functions, their sums, and the names by which the library knows them."""

import dataclasses
import hashlib
import inspect
import json
import numbers
import os
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import repeat
from typing import Any, Literal, TypeAlias

from . import _native
from ._criteria import Flight, name_of, whole
from ._errors import CriterionError, SettingError
from ._inputs import Setting

Objective: TypeAlias = "Setting | Cost | Blend | Callable[[Flight, int], float]"


class _Addable:
    def __add__(self, other: Objective) -> "Blend":
        return Blend((*_terms(self), *_terms(other)))

    def __radd__(self, other: "Objective | Literal[0]") -> "Blend":
        return Blend((*_terms(other), *_terms(self)))

    def __mul__(self, factor: int) -> "Blend":
        if not isinstance(factor, numbers.Integral) or not 0 <= factor < 2**32:
            raise SettingError(
                f"{factor!r} is no factor of a cost: give a whole number from 0, and scale the others up"
            )
        return Blend(tuple((int(factor) * own, term) for own, term in _terms(self)))

    __rmul__ = __mul__


@dataclasses.dataclass(frozen=True)
class Cost(_Addable):
    """An objective from a function `(flight, takeoff) -> int`. A plain function is the same as `Cost(function)`.

    Costs add and scale, with each other and with names: `Cost(f) + 10 * Cost(g, by_shift=True) + "2*makespan"`.
    """

    function: Callable[[Flight, int], float]
    _: dataclasses.KW_ONLY
    #: By default that of the function.
    name: str | None = None
    #: The greatest of the flights' costs counts, and not their sum.
    greatest: bool = False
    #: The function gets the flight's shift, and not its time: the places that it loses, or below 0, that it gains.
    by_shift: bool = False
    #: Flights with the same cell in this column are a group, and the dearest group counts.
    group: str | None = None
    #: Whether a group costs the sum of its flights' costs, or their mean, rounded up.
    within: Literal["sum", "mean"] = "sum"
    #: It makes closing times soft, as `lateness` does.
    softens: bool = False
    #: The function gives whole numbers of 10**-decimals of the unit, and tables show the point.
    decimals: int = 0
    unit: str = ""

    def __post_init__(self) -> None:
        if self.within not in ("sum", "mean") or (self.within == "mean" and self.group is None):
            raise SettingError("`within` is 'sum' or 'mean', and needs a `group`")
        if self.greatest and self.group is not None:
            raise SettingError("the dearest group counts already: leave out `greatest` or `group`")
        if self.decimals not in range(10):
            raise SettingError(f"`decimals` is {self.decimals!r}: give a whole number from 0 to 9")


@dataclasses.dataclass(frozen=True)
class Blend(_Addable):
    """A sum of objectives with whole factors. Adding or scaling a `Cost` gives one."""

    terms: "tuple[tuple[int, Cost | str | Mapping[str, Any]], ...]"


def _terms(objective: object) -> "Iterator[tuple[int, Cost | str | Mapping[str, Any]]]":
    if isinstance(objective, Blend):
        yield from objective.terms
    elif isinstance(objective, Cost | Mapping):
        yield 1, objective
    elif isinstance(objective, os.PathLike):
        yield 1, os.path.abspath(objective)
    elif isinstance(objective, str):
        for term in objective.split("+"):
            factor, _, name = term.rpartition("*")
            yield (int(factor), name.strip()) if factor.strip().isdecimal() else (1, term.strip())
    elif callable(objective):
        yield 1, Cost(objective)
    elif objective != 0:
        raise SettingError(f"{objective!r} is no objective: add a `Cost`, a function, a name or a dict")


def version_of(function: object) -> str:
    """A digest of its source, as far as that can be had."""
    try:
        source = inspect.getsource(function)  # type: ignore[arg-type]
    except (OSError, TypeError):
        source = name_of(function)
    return hashlib.sha256(source.encode()).hexdigest()[:12]


@dataclasses.dataclass
class Goal:
    name: str
    version: str
    ask: Callable[[str, int, list[int]], list[int]]
    by_shift: bool
    greatest: bool
    group: str | None
    by_mean: bool
    softens: bool
    decimals: int
    unit: str


class Names:
    """Gives each function among some objectives a name that nothing else there has."""

    def __init__(self, objectives: object) -> None:
        self._costs: dict[str, Cost] = {}
        self._taken = {"missed-slots", "lateness", *_words(objectives)}

    def setting(self, value: Any) -> Any:
        """The same value with a name in place of each function, however deep it lies."""
        if isinstance(value, Blend):
            return _blend([(factor, self.setting(term)) for factor, term in value.terms])
        if isinstance(value, Cost) or callable(value):
            return self._name(value if isinstance(value, Cost) else Cost(value))
        if isinstance(value, Mapping):
            return {self._key(key): self.setting(item) for key, item in value.items()}
        return [self.setting(item) for item in value] if isinstance(value, list | tuple) else value

    def listed(self, objectives: list[Any]) -> list[Any]:
        """The same for a list, in which a function may stand twice."""
        settings: list[Any] = []
        for setting in map(self.setting, objectives):
            is_again = isinstance(setting, str) and setting in self._costs and setting in settings
            settings.append(self._add(self._costs[setting]) if is_again else setting)
        return settings

    def goals(self, flight_of: Callable[[str], Flight]) -> list[Goal]:
        return [_goal(name, cost, flight_of) for name, cost in self._costs.items()]

    def _key(self, key: Any) -> Any:
        named = self.setting(key)
        if isinstance(named, Mapping):
            raise SettingError("a cap in an experiment is on names and functions: give this blend a `name` in the list")
        return named

    def _name(self, cost: Cost) -> str:
        return next((name for name, known in self._costs.items() if known == cost), None) or self._add(cost)

    def _add(self, cost: Cost) -> str:
        stem = cost.name or name_of(cost.function)
        names = (stem, *(f"{stem}-{count + 2}" for count in range(len(self._taken))))
        # A name that the user gave is meant wherever it stands, as in a cap, unless the library has it too.
        is_meant = cost.name is not None and stem not in (*self._costs, *_native.objectives())
        name = stem if is_meant else next(it for it in names if it not in self._taken)
        self._taken.add(name)
        self._costs[name] = cost
        return name


def _blend(terms: list[tuple[int, Any]]) -> Any:
    if all(isinstance(term, str) and not re.search("[+*,]", term) for _, term in terms):
        return "+".join(term if factor == 1 else f"{factor}*{term}" for factor, term in terms)

    def table(factor: int, term: Any) -> Any:
        if isinstance(term, Mapping):
            return {**term, "factor": factor * term.get("factor", 1)}
        return f"{factor}*{term}" if term.endswith(".toml") else {"type": term, "factor": factor}

    return {"blend": [table(factor, term) for factor, term in terms]}


def _words(value: Any) -> Iterator[str]:
    if isinstance(value, str | os.PathLike):
        yield from re.findall(r"[\w-]+", os.path.basename(value) if isinstance(value, os.PathLike) else value)
    elif isinstance(value, Blend):
        yield from _words(value.terms)
    elif isinstance(value, Mapping | list | tuple):
        for item in value.items() if isinstance(value, Mapping) else value:
            yield from _words(item)


def _goal(name: str, cost: Cost, flight_of: Callable[[str], Flight]) -> Goal:
    def ask(key: str, ready: int, arguments: list[int]) -> list[int]:
        # In a simulation, `ready` is the forecast.
        flight = {**flight_of(key), "ready": ready}
        costs = list(map(cost.function, repeat(flight), arguments))
        if len(costs) < len(arguments):
            raise CriterionError(f"`{name}` raised StopIteration for flight `{flight['id']}`")
        return whole(costs, f"`{name}`, for flight `{flight['id']}`,")

    options = cost.by_shift, cost.greatest, cost.group, cost.within == "mean", cost.softens, cost.decimals, cost.unit
    return Goal(name, f"{version_of(cost.function)} {json.dumps(options)}", ask, *options)
