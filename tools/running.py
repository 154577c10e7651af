"""The two ways to run one of the course's notebooks.

`execute` runs it in this process, to get at its variables, figures and explorers. `in_kernel` runs
it as Jupyter does, to get its outputs. Neither is for a student's code, which the marker confines.
"""

import contextlib
import io
import os
import re
import warnings
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from IPython.display import display
from matplotlib import pyplot
from matplotlib.figure import Figure
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from lib.classroom.answers import Answer
from lib.classroom.explorer import Explorer
from lib.classroom.outputs import collected
from tools import plots
from tools.source import read_with_lines

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"
QUIET = {"COURSE_QUIET": "1"}  # progress differs from run to run, so none is stored or compared

# What the key cells of the running source have recorded.
recorded: dict[str, Answer] = {}


@cache
def run(name: str) -> SimpleNamespace:
    """Return what `execute` does for notebooks/<name>.md, running it only once."""
    return execute(NOTEBOOKS / f"{name}.md")


def execute(source: Path, *, until_explorers: int | None = None) -> SimpleNamespace:
    """Return a source's variables, with its `text`, `printed` output, `figures` and `explorers`.

    `plots` holds the figures that it drew with plain pyplot, `recorded` its answers for the key,
    and `source_file` its path. A traceback gives lines of that file. `until_explorers` stops
    the run as soon as that many have been shown.
    """
    notebook, lines = read_with_lines(source)
    source = source.absolute()
    recorded.clear()
    plots.shown.clear()
    variables: dict[str, Any] = {"__name__": "__main__", "display": display}
    made: list[object] = []
    pyplot.close("all")
    pyplot.switch_backend(f"module://{plots.__name__}")
    with (
        contextlib.ExitStack() as stack,
        contextlib.redirect_stdout(io.StringIO()) as printed,
        contextlib.chdir(source.parent),
        warnings.catch_warnings(action="error", category=RuntimeWarning),
    ):
        stack.callback(collected.reset, collected.set(made))
        for cell, line in zip(notebook.cells, lines, strict=True):
            if cell.cell_type == "code":
                code = re.sub(r"(?m)^%(matplotlib|config) .*", "", cell.source)  # for a kernel only
                exec(compile("\n" * (line - 1) + code, source, "exec"), variables)
            if sum(isinstance(one, Explorer) for one in made) == until_explorers:
                break
    kept = {
        "figures": [one for one in made if isinstance(one, Figure)],
        "explorers": [one for one in made if isinstance(one, Explorer)],
        "plots": list(plots.shown),
        "text": " ".join(source.read_text(encoding="utf-8").split()),
        "printed": printed.getvalue(),
        "recorded": dict(recorded),
        "source_file": source,
    }
    return SimpleNamespace(**variables | kept)


class CellFailed(Exception):
    """A cell raised an error, ran too long or killed its kernel. The message is the traceback."""

    def __init__(self, said: str, cell: int) -> None:
        super().__init__(re.sub(r"\x1b\[[\d;]*m", "", said))
        within = re.search(r"Cell In ?\[\d+\], line (\d+)", str(self))
        self.cell = cell  # its place among all of the notebook's cells
        self.line = int(within[1]) if within else 1  # counted from the top of that cell


def in_kernel(
    notebook: NotebookNode, folder: Path, environment: dict[str, str] | None = None
) -> None:
    """Run a notebook in a new kernel that starts in `folder`, and fill in its outputs."""
    if not any(cell.cell_type == "code" for cell in notebook.cells):
        return  # a kernel that is stopped while it starts prints an error
    client = NotebookClient(notebook, timeout=300, record_timing=False, coalesce_streams=True)
    client.extra_arguments = ["--log-level=ERROR"]
    started = [0]
    client.on_cell_execute = lambda cell, cell_index: started.append(cell_index)
    try:
        client.execute(cwd=folder, env=(environment or dict(os.environ)) | QUIET)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        raise CellFailed(str(error), started[-1]) from None
