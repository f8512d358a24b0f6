"""The studies of a real airport: what its log says of its runways, and what those can take."""

import json
import numbers
import os
import pathlib
import tempfile
from collections.abc import Callable, Sequence
from typing import Any

from . import _native
from ._calls import _warn
from ._inputs import Flights, Path, Reading, Setting, Time, cell, reading_json, source, to_json
from ._layout import Layout
from ._results import _framed


class Study:
    """A folder of results. One that was not named with `out` lasts as long as this object."""

    def __init__(self, out: "Path | None", figures: str, fill: Callable[[str], tuple[list[str], list[str]]]) -> None:
        self._scratch = tempfile.TemporaryDirectory() if out is None else None
        #: Where its files are.
        self.folder = pathlib.Path(self._scratch.name if self._scratch else os.fspath(out or "")).absolute()
        #: What its report opens with, and what was guessed and doubted on the way.
        self.sentences, self.notes = fill(str(self.folder))
        self._figures = (self.folder / figures).read_text(encoding="utf-8")

    @property
    def report(self) -> pathlib.Path:
        """The page that shows it all."""
        return self.folder / "report.html"

    def to_dict(self) -> dict[str, Any]:
        """Its figures, as in the folder's JSON file."""
        figures: dict[str, Any] = json.loads(self._figures)
        return figures

    def __repr__(self) -> str:
        return "\n".join(self.sentences)

    def _repr_html_(self) -> str:
        return _framed(self.report.read_text(encoding="utf-8"), ())


class Calibration(Study):
    """A fitted model. Its three paths can be given to `solve`, `capacity` and `run`."""

    @property
    def flights(self) -> pathlib.Path:
        """The usable departures, each with when it was ready."""
        return self.folder / "flights.csv"

    @property
    def rules(self) -> pathlib.Path:
        """The gaps, as margins over the minima."""
        return self.folder / "rules.toml"

    @property
    def layout(self) -> pathlib.Path:
        """An open layout with the log's runways."""
        return self.folder / "layout.toml"


class Capacity(Study):
    """Movements an hour, each under `"fcfs"` and `"best"`."""

    @property
    def saturated(self) -> dict[str, float]:
        """Behind a queue that never empties."""
        return dict(self.to_dict()["saturated"])

    @property
    def at_delay(self) -> dict[int, dict[str, float]]:
        """By the mean delay in seconds."""
        return {int(delay): rates for delay, rates in self.to_dict()["at_delay"].items()}

    @property
    def envelope(self) -> dict[str, list[list[float]]] | None:
        """Pairs of arrivals and departures, if the layout takes landings."""
        return self.to_dict().get("envelope")


def calibrate(
    log: Flights,
    rules: Setting = "study",
    fit_until: "Time | None" = None,
    out: "Path | None" = None,
    *,
    reading: "Reading | Path | None" = None,
    threads: int | None = None,
) -> Calibration:
    """Fits taxi times and gaps to a log of what happened, and tests them on the flights from `fit_until` on.

    The log's fields are `takeoff`, `aobt`, `stand` and `landing`, beside the usual ones. The gaps are stored as margins
    over `rules`. By default the last third of the days is the test.
    """
    given, _ = source(log, "the log")
    keys = to_json(
        {"rules": rules, "fit_until": None if fit_until is None else cell(fit_until), "threads": threads or 0}
    )
    study = Calibration(out, "calibration.json", lambda it: _native.calibrate(given, reading_json(reading), keys, it))
    _warn(study.notes, depth=3)
    return study


def capacity(
    flights: Flights,
    layout: "Setting | Layout" = "a",
    rules: Setting = "study",
    delay: int | Sequence[int] = (240, 600),
    out: "Path | None" = None,
    *,
    reading: "Reading | Path | None" = None,
    seed: int = 1,
    work_limit: int | None = None,
    threads: int | None = None,
) -> Capacity:
    """Finds the movements an hour that a layout takes with the flights' mix, saturated and at mean delays in seconds.

    `work_limit` is the nodes for each plan. More bring the best order nearer to proven.
    """
    given, _ = source(flights, "the flights")
    delays = [delay] if isinstance(delay, numbers.Real) else delay
    limits = {"seed": seed, "work_limit": work_limit, "threads": threads or 0}
    keys = to_json({"layout": layout, "rules": rules, "delay": delays, **limits})
    study = Capacity(out, "capacity.json", lambda it: _native.capacity(given, reading_json(reading), keys, it))
    _warn(study.notes, depth=3)
    return study
