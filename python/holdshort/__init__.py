"""Sequences take-offs at an airport's holding area, and proves the order best.

It is for studies, simulation and teaching, and is not approved for controlling traffic.

>>> import holdshort
>>> flights = [{"id": "A", "ready": 0, "wake": "H", "sid": "N"}, {"id": "B", "ready": 5, "wake": "M", "sid": "S"}]
>>> plan = holdshort.solve(flights, layout="b", objective="total-delay")
>>> plan.status, plan.order
('optimal', ['B', 'A'])
"""

from ._airport import Calibration, Capacity, calibrate, capacity
from ._calls import check, export, front, read, run, simulate, solve
from ._criteria import Before, Flight, ShiftWithin
from ._errors import CriterionError, Error, FlightListError, InputWarning, InternalError, SettingError
from ._inputs import Reading
from ._layout import Layout, presets
from ._native import VERSION as __version__
from ._objectives import Blend, Cost
from ._results import Front, Plan, Table, Verdict

__all__ = [
    "Before",
    "Blend",
    "Calibration",
    "Capacity",
    "Cost",
    "CriterionError",
    "Error",
    "Flight",
    "FlightListError",
    "Front",
    "InputWarning",
    "InternalError",
    "Layout",
    "Plan",
    "Reading",
    "SettingError",
    "ShiftWithin",
    "Table",
    "Verdict",
    "__version__",
    "calibrate",
    "capacity",
    "check",
    "export",
    "front",
    "presets",
    "read",
    "run",
    "simulate",
    "solve",
]
