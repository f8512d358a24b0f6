import doctest
import inspect
import re
from pathlib import Path

import holdshort
import nbclient
import nbformat
import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "book/src/python.md"])
def test_the_examples_run_and_give_what_they_say(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    failed, tried = doctest.DocTestRunner().run(test)
    assert tried > 0 and failed == 0


def test_everything_public_has_a_docstring():
    things = [getattr(holdshort, name) for name in holdshort.__all__ if name not in ("Flight", "__version__")]
    members = [it for own in things if inspect.isclass(own) for name, it in vars(own).items() if name[0] != "_"]
    assert all(it.__doc__ for it in things + [it for it in members if callable(it) or isinstance(it, property)])
    assert doctest.testmod(holdshort) == (0, 4)


def test_the_notebook_is_stored_without_output_and_runs():
    notebook = nbformat.read(ROOT / "examples/own-criterion.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    assert any("image/png" in output.get("data", {}) for output in notebook.cells[-1].outputs)
