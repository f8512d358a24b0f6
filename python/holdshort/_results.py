"""What the calls give back."""

import abc
import csv
import functools
import html
import io
import json
from collections.abc import Iterator, Sequence
from typing import Any, Literal, TypeAlias, overload

from . import _native
from ._inputs import Types, with_values

Format: TypeAlias = Literal["table", "json", "csv", "html"]
FORMATS: tuple[Format, ...] = ("table", "json", "csv", "html")


class Table(Sequence[dict[str, Any]]):
    """Rows as dicts, in which an empty cell is `None`."""

    columns: list[str]
    #: What the reader guessed and doubted.
    notes: list[str]

    def __init__(self, columns: list[str], rows: list[dict[str, Any]], notes: Sequence[str] = ()) -> None:
        self.columns, self._rows, self.notes = columns, rows, list(notes)

    @overload
    def __getitem__(self, index: int) -> dict[str, Any]: ...
    @overload
    def __getitem__(self, index: slice) -> list[dict[str, Any]]: ...
    def __getitem__(self, index: int | slice) -> dict[str, Any] | list[dict[str, Any]]:
        return self._rows[index]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"<Table of {len(self)} rows: {', '.join(self.columns)}>"

    def to_pandas(self) -> Any:
        """As a `pandas.DataFrame`."""
        import pandas

        return pandas.DataFrame(self._rows, columns=self.columns)

    def to_polars(self) -> Any:
        """As a `polars.DataFrame`."""
        import polars

        return polars.DataFrame({name: [row[name] for row in self] for name in self.columns}, strict=False)


def table_of_csv(text: str, types: Types, notes: Sequence[str]) -> Table:
    reader = csv.DictReader(io.StringIO(text.removeprefix("\ufeff")))
    rows = with_values(list(reader), types)
    return Table(list(reader.fieldnames or []), rows, notes)


class _Answer(abc.ABC):
    """What plans and verdicts share."""

    #: What the reader guessed and doubted.
    notes: list[str]

    @abc.abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The JSON answer of the command."""

    @property
    def assumes(self) -> list[str]:
        """What its proof or bound takes for granted. A cost function is only sampled, so it adds an entry."""
        return list(self._fields.get("assumes", []))

    @functools.cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    @property
    def objectives(self) -> list[str]:
        """The names of the objectives."""
        return list(self._fields["objectives"])

    @property
    def objective(self) -> list[int] | None:
        """The value of each; `None` without a valid schedule."""
        return None if self._fields["objective"] is None else list(self._fields["objective"])

    @property
    def movements(self) -> Table:
        """The take-offs and landings in order, with the fields that they have in the JSON answer."""
        rows = sorted(self._fields["departures"] + self._fields.get("arrivals", []), key=lambda it: it.get("place", 0))
        columns = list(dict.fromkeys(key for row in rows for key in row if key not in ("moves", "held_by")))
        return Table(columns, [{name: row.get(name) for name in columns} for row in rows])

    @property
    def order(self) -> list[str]:
        """Their ids."""
        return [row["id"] for row in self.movements]

    def to_pandas(self) -> Any:
        """The movements as a `pandas.DataFrame`."""
        return self.movements.to_pandas()

    def to_polars(self) -> Any:
        """The movements as a `polars.DataFrame`."""
        return self.movements.to_polars()


class Plan(_Answer):
    """The answer of `solve` or `simulate`. `print` shows the command's table, and a notebook the timeline."""

    def __init__(self, native: _native.Plan, notes: list[str]) -> None:
        self._native: _native.Plan | None = native
        self._rendered: dict[str, str] = {}
        self.notes = notes

    def to_dict(self) -> dict[str, Any]:
        """The JSON answer of the command."""
        return dict(json.loads(self.render("json")))

    @property
    def status(self) -> str:
        """`optimal`, `feasible`, `infeasible` or `unknown`."""
        return str(self._fields["status"])

    @property
    def bound(self) -> list[int] | None:
        """No valid schedule is better than this list, compared in order."""
        return None if self._fields["bound"] is None else list(self._fields["bound"])

    def render(self, format: Format = "table") -> str:
        """As the command writes it."""
        return self._rendered[_known(format)] if self._native is None else self._native.render(_known(format))

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_native": None, "_rendered": {format: self.render(format) for format in FORMATS}}

    def __str__(self) -> str:
        return "\n".join([*self.notes, self.render()])

    def __repr__(self) -> str:
        return f"<Plan {self.status}: {dict(zip(self.objectives, self.objective or [], strict=False))}>"

    def _repr_html_(self) -> str:
        return _framed(self.render("html"), self.notes)


class Front(Sequence[Plan]):
    """The answer of `front`: a plan for each point, by rising first objective. A notebook draws it."""

    #: What the reader guessed and doubted.
    notes: list[str]

    def __init__(self, rendered: Sequence[str], plans: list[Plan], notes: list[str]) -> None:
        self._rendered, self._plans, self.notes = dict(zip(FORMATS, rendered, strict=True)), plans, notes

    @overload
    def __getitem__(self, index: int) -> Plan: ...
    @overload
    def __getitem__(self, index: slice) -> list[Plan]: ...
    def __getitem__(self, index: int | slice) -> Plan | list[Plan]:
        return self._plans[index]

    def __len__(self) -> int:
        return len(self._plans)

    def to_dict(self) -> dict[str, Any]:
        """The JSON answer of the command."""
        return dict(json.loads(self.render("json")))

    @property
    def status(self) -> str:
        """`optimal` if no point can be missing; else as for a plan."""
        return str(self.to_dict()["status"])

    def render(self, format: Format = "table") -> str:
        """As the command writes it."""
        return self._rendered[_known(format)]

    def __str__(self) -> str:
        return "\n".join([*self.notes, self.render()])

    def __repr__(self) -> str:
        return f"<Front {self.status}: {[plan.objective for plan in self]}>"

    def _repr_html_(self) -> str:
        return _framed(self.render("html"), self.notes)


def _known(format: Format) -> Format:
    if format not in FORMATS:
        raise ValueError(f"unknown format {format!r}: use one of {', '.join(FORMATS)}")
    return format


def _framed(page: str, notes: Sequence[str]) -> str:
    above = "".join(f"<pre style='margin:0'>{html.escape(note)}</pre>" for note in notes)
    style = "width:100%;height:720px;border:0"
    return f'{above}<iframe sandbox="allow-scripts" srcdoc="{html.escape(page)}" style="{style}"></iframe>'


class Verdict(_Answer):
    """The answer of `check`. It is true if the plan is valid."""

    def __init__(self, answer: str, text: str, notes: list[str]) -> None:
        self._json, self._text, self.notes = answer, text, notes

    def to_dict(self) -> dict[str, Any]:
        """The JSON answer of the command."""
        return dict(json.loads(self._json))

    @property
    def valid(self) -> bool:
        """Whether the plan keeps every rule."""
        return bool(self._fields["valid"])

    @property
    def faults(self) -> list[str]:
        """Each rule that it breaks."""
        return list(self._fields["faults"])

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        return self._text.rstrip()
