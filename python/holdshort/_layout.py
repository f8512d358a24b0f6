"""Layouts, and the names of the presets."""

import json
from typing import Any, Literal

from . import _native
from ._inputs import Setting, to_json


class Layout:
    """A holding area that has been checked. A notebook shows its drawing, and any call takes it as `layout`."""

    name: str
    description: str
    #: Its drawing.
    svg: str

    def __init__(self, source: Setting) -> None:
        """From a preset's name, the path of a TOML file, or the content of one as a dict."""
        self.name, self.description, self._table, self.svg = _native.layout(to_json(source))

    def to_setting(self) -> dict[str, Any]:
        """What its file holds, to change and use as a layout."""
        return {"name": self.name, **json.loads(self._table)}

    def __repr__(self) -> str:
        return f"<Layout {self.name!r}>"

    def _repr_svg_(self) -> str:
        return self.svg


def presets(family: Literal["layout", "rules", "solver"]) -> list[str]:
    """The names of the built-in layouts, rules or solvers."""
    return _native.presets(family)
