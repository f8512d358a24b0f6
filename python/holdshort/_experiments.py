"""Takes the frames and functions out of an experiment, and leaves their names in it."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ._criteria import Flight, name_of
from ._inputs import Types, cell, content_of, with_values
from ._objectives import Goal, Names, version_of

_OF_CRITERIA = ("objective", "objectives", "at_most")
_OF_ONE_PART = ("type", "from", "path", "sweep", "neighbourhood")


class Parts:
    """What the library is given beside the experiment."""

    def __init__(self) -> None:
        self.lists: list[tuple[str, str, bytes]] = []
        self.durations: list[str] = []
        self.goals: list[Goal] = []
        self.solvers: list[tuple[str, str, Callable[[str], list[str]]]] = []
        self._texts: set[str] = set()

    def take_from(self, experiment: Mapping[str, Any]) -> dict[str, Any]:
        rest = dict(experiment)
        criteria = {key: rest[key] for key in _OF_CRITERIA if key in rest}
        names = Names(criteria)
        rest.update(names.setting(criteria))
        self.goals = names.goals(lambda record: self._flights(f"[{record}]")[0])
        if "traffic" in rest:
            rest["traffic"] = self._traffic(rest["traffic"])
        if "solvers" in rest:
            rest["solvers"] = self._solvers(rest["solvers"])
        return rest

    def _flights(self, records: str) -> list[dict[str, Any]]:
        return with_values(json.loads(records), Types(self._texts, self.durations))

    def _traffic(self, part: Any) -> Any:
        if _frames(part) or (isinstance(part, Mapping) and _frames(part.get("path"))):
            return {"flights": self._one_traffic("flights", part)}
        if isinstance(part, Mapping) and not any(key in part for key in _OF_ONE_PART):
            return {name: self._one_traffic(str(name), item) for name, item in part.items()}
        return part

    def _one_traffic(self, name: str, item: Any) -> Any:
        keys = dict(item) if isinstance(item, Mapping) else {"path": item}
        frames = _frames(keys.pop("path", None))
        for number, frame in enumerate(frames, 1):
            content, types = content_of(frame)
            self.lists.append((name, f"{name} {number}" if len(frames) > 1 else name, content))
            self._texts.update(types.texts)
            self.durations.extend(types.durations)
        return {**{key: value for key, value in keys.items() if key != "type"}, "own": name} if frames else item

    def _solvers(self, part: Any) -> Any:
        if isinstance(part, Mapping):
            named = {name: self._one_solver(str(name), item) for name, item in part.items()}
            return {**named, "auto": "auto"} if 0 < len(self.solvers) == len(named) and "auto" not in named else named
        items = list(part) if isinstance(part, list | tuple) else [part]
        own = [{**self._one_solver(name_of(it), it), "name": name_of(it)} if callable(it) else it for it in items]
        # An order alone would have no optimum beside it.
        return [*own, "auto"] if 0 < len(self.solvers) == len(own) else own if self.solvers else part

    def _one_solver(self, name: str, item: Any) -> Any:
        if not callable(item):
            return item

        def order(records: str) -> list[str]:
            given: Iterable[Flight | str] = item(self._flights(records))
            if isinstance(given, str) or not isinstance(given, Iterable):
                raise TypeError(f"`{name}` gave {given!r}: return the flights, or their ids, in order")
            return [cell(entry["id"] if isinstance(entry, Mapping) else entry) for entry in given]

        self.solvers.append((name, version_of(item), order))
        return {"own": name}


def _is_frame(value: Any) -> bool:
    """A list of dicts counts if it has `ready`, since a list of parts looks the same."""
    is_records = isinstance(value, list | tuple) and any(isinstance(it, Mapping) and "ready" in it for it in value)
    return is_records or (hasattr(value, "columns") and not isinstance(value, os.PathLike))


def _frames(value: Any) -> list[Any]:
    if _is_frame(value):
        return [value]
    return list(value) if isinstance(value, list | tuple) and all(map(_is_frame, value)) else []
