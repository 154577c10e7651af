"""Which notebooks make up the course, and where they are."""

import tomllib
from collections.abc import Iterator
from pathlib import Path

from lib._command.notebooks import Notebook, read

LIST = "course.toml"

# A wheel carries the notebooks inside the package. A clone has them beside it.
_PACKAGED = Path(__file__).parents[1] / "_chapters"
CLONE = None if _PACKAGED.is_dir() else Path(__file__).parents[2]
ORIGINALS = CLONE / "notebooks" if CLONE else _PACKAGED

# Only what is listed there is packaged and copied. The build has checked it, with tools/course.py.
_LISTED = tomllib.loads((ORIGINALS / LIST).read_text(encoding="utf-8-sig"))
TITLE, CHAPTERS = _LISTED["title"], list(_LISTED["chapters"])
_SOLVED = {name: entry.get("solutions", True) for name, entry in _LISTED["chapters"].items()}


def contents(solutions: bool, chapters: dict[str, bool] = _SOLVED) -> list[str]:
    """Return the notebooks' paths within a folder. `chapters` says which have solutions."""
    solved = [f"solutions/{name}" for name, has in chapters.items() if solutions and has]
    return [f"{name}.ipynb" for name in [*chapters, *solved]]


def packaged(solutions: bool) -> Iterator[tuple[str, Notebook | str]]:
    """Yield the name of each notebook and deck in the wheel, with it or with why it is missing."""
    for name in contents(solutions):
        twin, deck = read(ORIGINALS / name), read(ORIGINALS / "slides" / name)
        yield name, twin or f"{ORIGINALS / name} is missing or is not a notebook."
        if twin and deck:  # it names a cell in place of its outputs, so no picture is packed twice
            for cell in deck["cells"]:
                if "outputs_of" in cell:
                    cell["outputs"] = twin["cells"][cell.pop("outputs_of")]["outputs"]
            yield f"slides/{name}", deck
