"""Read a MyST source as the notebook that it stands for, or name the line at which it is broken."""

import os
import re
import warnings
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path

import nbformat
from jupytext.myst import MystMetadataParsingError, myst_to_notebook, notebook_to_myst
from nbformat import NotebookNode

from tools.markup import CODE_CELL, CONFLICT, SLIDE_TYPES, spell_out

KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
MARKS = 'Write a setting as :name: two-pools above code, or as +++ {"slide": "new"} above text.'


class SourceError(Exception):
    """A source is broken. The message starts with its file and line."""

    def __init__(self, source: Path, line: int, cause: str) -> None:
        super().__init__(f"{shown(source)}:{line}: {cause}")
        self.line, self.cause = line, cause


def shown(path: Path) -> str:
    """A path as its author would type it."""
    return os.path.relpath(path) if path.absolute().is_relative_to(Path.cwd()) else str(path)


def read(source: Path) -> NotebookNode:
    """Return a source's cells as its twin has them, and its key cells too."""
    return read_with_lines(source)[0]


def read_with_lines(source: Path) -> tuple[NotebookNode, list[int]]:
    """Return what `read` does, and the line of the file on which each cell's text starts."""
    text = read_text(source)
    try:
        with warnings.catch_warnings(action="ignore"):
            notebook = myst_to_notebook(text, add_source_map=True)
    except MystMetadataParsingError as error:
        place = re.search(r"at line (\d+)", str(error))
        cause = f"these settings cannot be read. {MARKS}"
        raise SourceError(source, int(place[1]) if place else 1, cause) from None
    except Exception as error:  # jupytext passes on whatever else its parsers raise
        line = _first_unreadable(text)
        raise SourceError(source, line, f"these settings cannot be read. {MARKS}") from error
    if not notebook.cells:
        raise SourceError(source, 1, "the file is empty.")
    lines, starts = text.splitlines(), []
    for cell, before in zip(notebook.cells, notebook.metadata.source_map, strict=True):
        first = cell.source.partition("\n")[0].strip()
        start = next((n for n in range(before, len(lines)) if lines[n].strip() == first), before)
        starts.append(start + 1)
        for cause in _bad_settings(cell):
            raise SourceError(source, max(before, 1), cause)
        for offset, line in enumerate(cell.source.splitlines()):
            for cause in _stray_markup(line, cell.cell_type):
                raise SourceError(source, start + 1 + offset, cause)
    if notebook.cells[-1].cell_type == "code" and not text.rstrip().endswith(("```", "~~~", "+++")):
        raise SourceError(source, before, "this code cell is not closed. End it with ```.")
    notebook.metadata = nbformat.from_dict({"kernelspec": KERNEL})
    return spell_out(notebook), starts


def write(cells: list[NotebookNode], source: Path) -> None:
    """Write cells as a source, with their settings as they stand."""
    notebook = NotebookNode(cells=cells, metadata={})
    source.write_bytes(notebook_to_myst(notebook, default_lexer="ipython3").encode())


def read_text(source: Path) -> str:
    """Return a file's text, with plain line ends."""
    content = source.read_bytes()
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise SourceError(source, line, "this is not UTF-8. Save the file as UTF-8 text.") from None
    text = re.sub(r"\r\n?", "\n", text)
    # The parser would count most of these as the end of a line, and cut the cells in wrong places.
    if odd := re.search("[\0\v\f\x1c-\x1e\x85\u2028\u2029]", text):
        line = text.count("\n", 0, odd.start()) + 1
        raise SourceError(source, line, f"delete the unseen character {odd[0]!r}, or use UTF-8.")
    return text


def _first_unreadable(text: str) -> int:
    """Return the line of the first code cell that fails alone, or else of the header."""
    for cell in re.finditer(r"^```\{code-cell\}.*?^```$", text, re.MULTILINE | re.DOTALL):
        try:
            myst_to_notebook(cell[0])
        except Exception:
            return text.count("\n", 0, cell.start()) + 1
    return 1


def _bad_settings(cell: NotebookNode) -> Iterator[str]:
    given = cell.metadata
    for key in given:
        near = get_close_matches(str(key), ["slide", "notes", "fold", "tags", "name"], cutoff=0.8)
        if near and near[0] != key:
            yield f"there is no setting {key!r}. Did you mean {near[0]!r}?"
    if str(given.get("slide", "new")) not in SLIDE_TYPES:
        yield f'slide must be "new" or "same", not {given.slide!r}.'
    if "notes" in given and (type(given.notes) is not int or cell.cell_type != "markdown"):
        yield 'speaker notes are text, after a line with their minutes: +++ {"notes": 3}'
    for key, kind in {"fold": bool, "slideshow": dict}.items():
        if key in given and not isinstance(given[key], kind):
            yield f"{key} cannot be {given[key]!r}. See docs/writing.md."


def _stray_markup(line: str, kind: str) -> Iterator[str]:
    if line.startswith(CONFLICT):
        yield "git left a conflict here."
    if kind == "code" and line.startswith(("```{", "+++")):
        yield "the code cell above is not closed. End it with a line of ```."
    if kind == "markdown" and CODE_CELL.match(line):
        yield "this is read as text. Close any ``` above it, and write ```{code-cell} ipython3."
