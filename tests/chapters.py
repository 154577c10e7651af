"""Run a chapter in this process, so that tests can check its prose against its own variables."""

import contextlib
import io
import warnings
from functools import cache
from types import SimpleNamespace
from unittest.mock import patch

import jupytext

from lib.classroom import _explore, _figures
from tests.twins import NOTEBOOKS


@cache
def run(name):
    """Return the variables of notebooks/<name>.md, with its `text`, `figures` and `explorers`."""
    source = NOTEBOOKS / f"{name}.md"
    variables, figures, explorers = {"__name__": "__main__"}, [], []
    to_png, explorer = _figures.to_png, _explore.Explorer

    def keep_figure(figure):
        figures.append(figure)
        return to_png(figure)

    def keep_explorer(*args):
        explorers.append(explorer(*args))
        return explorers[-1]

    with (
        patch.object(_figures, "to_png", keep_figure),
        patch.object(_explore, "Explorer", keep_explorer),
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.chdir(source.parent),
        warnings.catch_warnings(action="error", category=RuntimeWarning),
    ):
        for cell in jupytext.read(source).cells:
            if cell.cell_type == "code":
                exec(cell.source, variables)
    text = " ".join(source.read_text(encoding="utf-8").split())
    return SimpleNamespace(**variables | {"text": text, "figures": figures, "explorers": explorers})
