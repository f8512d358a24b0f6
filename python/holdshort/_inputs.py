"""From Python's values to the text and JSON that the library reads, so that they get the reading of a file."""

import dataclasses
import datetime
import json
import math
import numbers
import os
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ._errors import FlightListError, SettingError

Path: TypeAlias = "str | os.PathLike[str]"
#: A preset's name, the path of a TOML file, or the content of one.
Setting: TypeAlias = "Path | Mapping[str, Any]"
#: A path, dicts, or a pandas or polars frame. Frames have no common type.
Flights: TypeAlias = "Path | Iterable[Mapping[str, Any]] | Any"
Time: TypeAlias = "int | str | datetime.datetime | datetime.time"
Source: TypeAlias = "str | tuple[str, bytes]"

_TIMES = {"ready", "earliest", "latest", "ctot", "takeoff", "target", "expected"}


@dataclasses.dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read a flight list. Each field does what the command's flag of that name does."""

    #: Which header holds a field, such as `{"ready": "dep_time"}`.
    columns: Mapping[str, str] = dataclasses.field(default_factory=dict)
    #: What values stand for, such as `{"wake": {"Pesada": "H"}}`.
    map: Mapping[str, Mapping[Any, Any]] = dataclasses.field(default_factory=dict)
    #: What an absent or empty field is, such as `{"wake": "M"}`.
    defaults: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    #: The rows to keep, such as `"runway=24L"`.
    where: str | Sequence[str] = ()
    #: The rows to leave out: `"cancelled"`, `"code-shares"`, `"duplicates"` or `"hidden"`.
    drop: str | Sequence[str] = ()
    #: The columns to leave unread.
    ignore: str | Sequence[str] = ()
    no_header: bool = False
    time_format: str | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    airport: str | None = None
    zone: str | None = None
    in_order: bool = False
    #: A saved reading, on top of which the other fields come.
    file: "Path | None" = None


@dataclasses.dataclass(frozen=True)
class Types:
    """The columns whose type cannot be told from their text, in lower case."""

    texts: Collection[str] = ()
    durations: Collection[str] = ()


def reading_json(reading: "Reading | Path | None") -> str:
    if not isinstance(reading, Reading):
        return to_json({"file": reading})
    keys = {field.name: getattr(reading, field.name) for field in dataclasses.fields(reading)}
    for name in ("where", "drop", "ignore"):
        keys[name] = [keys[name]] if isinstance(keys[name], str) else list(keys[name])
    keys["columns"], keys["defaults"] = _as_text(reading.columns), _as_text(reading.defaults)
    keys["map"] = {field: _as_text(values) for field, values in reading.map.items()}
    keys["sheet"] = None if reading.sheet is None else str(reading.sheet)
    return to_json(keys)


def _as_text(values: Mapping[Any, Any]) -> dict[str, str]:
    return {cell(key): cell(value) for key, value in values.items()}


def to_json(value: object) -> str:
    """As in TOML, a key without a value is left out."""
    return json.dumps(_plain(value))


def _plain(value: object) -> object:
    if isinstance(value, str | bool):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if isinstance(value, datetime.date | datetime.time):
        return cell(value)
    if hasattr(value, "to_setting"):
        return _plain(value.to_setting())
    if isinstance(value, Iterable):
        return [_plain(item) for item in value]
    raise SettingError(f"{value!r} cannot be part of a setting: use text, finite numbers, lists and dicts")


def cell(value: Any) -> str:
    """The text that a file would hold. A missing value is an empty cell."""
    if isinstance(value, str):
        return value
    if type(value) is int:
        return str(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if type(value).__name__ in ("datetime64", "timedelta64"):
        return cell(value.astype(f"{type(value).__name__}[us]").item())
    if isinstance(value, datetime.datetime):
        return value.isoformat(sep=" ")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(round(value.total_seconds())), 60)
        return f"{'-' if value.total_seconds() < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return "" if math.isnan(value) else str(int(float(value)) if float(value).is_integer() else value)
    return str(value)


def header_and_rows(flights: Any) -> tuple[list[Any], list[Sequence[Any]]]:
    if hasattr(flights, "iter_rows"):
        return list(flights.columns), list(flights.iter_rows())
    if hasattr(flights, "itertuples"):
        # An index without a name only counts the rows, unless it holds text.
        if list(flights.index.names) == [None] and all(isinstance(label, str) for label in flights.index):
            flights = flights.rename_axis("frame index") if len(flights) else flights
        is_named = any(name is not None and name not in flights.columns for name in flights.index.names)
        frame = flights.reset_index() if is_named else flights
        return list(frame.columns), list(frame.itertuples(index=False, name=None))
    records: list[Any] = list(flights) if isinstance(flights, Iterable) and not isinstance(flights, Mapping) else [None]
    if not all(isinstance(record, Mapping) for record in records):
        raise FlightListError(f"cannot read a {type(flights).__name__}: give a path, a list of dicts or a data frame")
    header = list(dict.fromkeys(key for record in records for key in record))
    return header, [[record.get(key) for key in header] for record in records]


def _text(value: Any, in_seconds: bool) -> str:
    text = cell(value)
    return cell(_value(text, is_duration=True)) if in_seconds and ":" in text else text


def source(flights: Flights, name: str) -> tuple[Source, Types]:
    if isinstance(flights, str | os.PathLike):
        return os.fspath(flights), Types()
    content, types = content_of(flights)
    return (name, content), types


def content_of(flights: Flights) -> tuple[bytes, Types]:
    header, rows = header_and_rows(flights)
    classes = {str(key).lower(): {type(row[index]) for row in rows} for index, key in enumerate(header)}
    texts = {key for key, own in classes.items() if any(issubclass(it, str) for it in own)}
    durations = {key for key, own in classes.items() if any("timedelta" in it.__name__.lower() for it in own)}
    counts_seconds = "ready" in durations or classes.get("ready") == {int}
    in_seconds = [counts_seconds and str(key).lower() in durations & _TIMES for key in header]
    table = [[str(key) for key in header], *(list(map(_text, row, in_seconds)) for row in rows)]
    return json.dumps(table if header else []).encode(), Types(texts, durations)


def _value(text: str, is_duration: bool) -> bool | int | float | None:
    """`None` for mere text."""
    if is_duration and (parts := re.fullmatch(r"(-?)(\d+):(\d\d):(\d\d)", text)):
        return (-1 if parts[1] else 1) * (3600 * int(parts[2]) + 60 * int(parts[3]) + int(parts[4]))
    if text in ("inf", "-inf"):
        return float(text)
    try:
        value = json.loads(text.lower())
    except ValueError:
        return None
    return value if isinstance(value, int | float) else None


def with_values(records: list[dict[str, Any]], types: Types) -> list[dict[str, Any]]:
    """Gives every record every column, empty cells as `None`, and numbers or truth values where a column has no text."""
    named = {"id", "wake", "type", "sid", "queue", "entrance", "runway", "movement", "holding_at", *types.texts}
    for column in dict.fromkeys(key for record in records for key in record):
        cells = [None if record.get(column) == "" else record.get(column) for record in records]
        parsed = [_value(text, column.lower() in types.durations) if isinstance(text, str) else text for text in cells]
        has_no_text = column.lower() not in named and parsed.count(None) == cells.count(None)
        for record, value in zip(records, parsed if has_no_text else cells, strict=True):
            record[column] = value
    return records
