"""Join a deck's source to its chapter's twin, as a notebook that can be presented and run."""

import json
import re
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from typing import Any

from lib._command.notebooks import Notebook, fingerprint
from tools.markup import CODE_CELL, CONFLICT, NOTES, SLIDE_TYPES

Cell = dict[str, Any]

STYLE = {
    "@deathbeds/jupyterlab-fonts": json.loads(Path(__file__).with_name("deck.json").read_bytes())
}
MARKS = 'write +++ {"slide": "new"}, +++ {"slide": "same"} or +++ {"notes": 3}.'
STAND_INS = "write {{ cell two-pools }} or {{ equation 5.4 }} on a line of its own."


class DeckError(Exception):
    """A line of a deck is broken, or names something that its chapter lacks."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line, self.cause = line, cause


def join(deck: str, chapter: Notebook) -> Notebook:
    """Return a deck as a notebook, with the outputs that the chapter has stored.

    The chapter's code runs in the chapter's order, as far as the last cell that is shown.
    """
    code = [cell for cell in chapter["cells"] if cell["cell_type"] == "code"]
    prose = [_text(cell) for cell in chapter["cells"] if cell["cell_type"] == "markdown"]
    equations = [found for text in prose for found in re.findall(r"(?s)\$\$.*?\$\$", text)]
    passages = [
        (kind, minutes, list(_pieces(lines, equations, code, kind == "notes")))
        for kind, minutes, lines in _passages(deck)
    ]
    order = [piece for *_, pieces in passages for piece in pieces if isinstance(piece, int)]
    replayed = {place for n, place in enumerate(order) if place <= max(order[:n], default=-1)}
    cells: list[Cell] = []
    ran = 0  # how many of the chapter's code cells the deck has reached
    gap = 0  # where code can go without coming between the parts of a slide
    for kind, minutes, pieces in passages:
        gap = len(cells) if kind == "slide" else gap
        for piece in pieces:
            if isinstance(piece, str):
                text = NOTES.format(minutes, piece) if kind == "notes" else piece
                cells.append(_placed({"cell_type": "markdown", "source": text}, kind))
            else:
                # To run a cell a second time, or late, could give it another cell's variables.
                end = piece + 1 if piece in replayed else piece
                cells[gap:gap] = [_hidden(code[n], n, n in replayed) for n in range(ran, end)]
                shown = {"source": f"output_{piece}.show()"} if piece in replayed else {}
                cells.append(_placed(code[piece] | shown, kind))
                ran, gap = max(ran, piece + 1), len(cells)
            kind = ""
    for number, cell in enumerate(cells):
        cell["id"] = f"cell-{number}"
    notebook = {"cells": cells, "nbformat": 4, "nbformat_minor": 5}
    metadata = chapter["metadata"] | STYLE | {"built_from": fingerprint(notebook)}
    return notebook | {"metadata": deepcopy(metadata)}


def _passages(deck: str) -> Iterator[tuple[str, int, list[tuple[int, str]]]]:
    """Yield the slide type, the minutes and the numbered lines that follow each +++."""
    kind, minutes = None, 0
    lines: list[tuple[int, str]] = []
    for number, line in enumerate(deck.split("\n"), 1):
        if line.startswith("+++"):
            if kind is not None:
                yield kind, minutes, lines
            (following, minutes), lines = _mark(number, line), []
            if kind is None and following != "slide":
                raise DeckError(number, 'a deck starts with +++ {"slide": "new"}.')
            kind = following
        elif kind is None and line.strip():
            raise DeckError(number, 'a deck starts with +++ {"slide": "new"}.')
        elif CODE_CELL.match(line):
            raise DeckError(number, f"code belongs in the chapter. To show it, {STAND_INS}")
        elif line.startswith(CONFLICT):
            raise DeckError(number, "git left a conflict here.")
        else:
            lines.append((number, line))
    if kind is None:
        raise DeckError(1, "the file is empty.")
    yield kind, minutes, lines


def _mark(number: int, line: str) -> tuple[str, int]:
    found = re.fullmatch(r'\+\+\+\s*\{\s*"(?:slide":\s*"(new|same)"|notes":\s*(\d+))\s*\}\s*', line)
    if not found:
        raise DeckError(number, MARKS)
    return (SLIDE_TYPES[found[1]], 0) if found[1] else ("notes", int(found[2]))


def _pieces(
    lines: list[tuple[int, str]], equations: list[str], code: list[Cell], is_note: bool
) -> Iterator[str | int]:
    """Yield a passage's text with its equations filled in, and the place of each cell it shows."""
    text = ""
    for number, line in lines:
        found = re.fullmatch(r"\s*\{\{\s*(cell|equation)\s+(\S+?)\s*\}\}\s*", line)
        if not found:
            if re.search(r"\{\{\s*[A-Za-z]+\s[^{}]*\}", line):
                raise DeckError(number, STAND_INS)
            # The deck is one folder below the chapters that it links to.
            text += re.sub(r"\]\((?=[\w-]+\.ipynb)", "](../", line) + "\n"
        elif found[1] == "equation":
            tagged = [one for one in equations if f"\\tag{{{found[2]}}}" in one]
            text += f"\n{_only(tagged, number, f'equation with the tag {found[2]}')}\n\n"
        elif is_note:
            raise DeckError(number, "speaker notes cannot show a cell. Move it to the slide.")
        else:
            named = [
                n for n, cell in enumerate(code) if str(cell["metadata"].get("name")) == found[2]
            ]
            yield from _tidy(text)
            yield _only(named, number, f"code cell with the name {found[2]}")
            text = ""
    yield from _tidy(text)


def _only(found: list[Any], line: int, what: str) -> Any:
    if len(found) != 1:
        raise DeckError(line, f"the chapter has {'more than one' if found else 'no'} {what}.")
    return found[0]


def _tidy(text: str) -> list[str]:
    return [re.sub(r"\n\s*\n", "\n\n", text).strip()] if text.strip() else []


def _placed(original: Cell, kind: str) -> Cell:
    """Copy a cell for the deck, where all code is folded."""
    cell = deepcopy(original)
    cell.setdefault("metadata", {})["slideshow"] = {"slide_type": kind}
    if cell["cell_type"] == "code":
        cell["metadata"]["jupyter"] = {"source_hidden": True}
    return cell


def _hidden(cell: Cell, place: int, is_replayed: bool) -> Cell:
    source = (f"%%capture output_{place}\n" if is_replayed else "") + _text(cell)
    blank: Cell = {"source": source, "metadata": {}, "outputs": [], "execution_count": None}
    return _placed(cell | blank, "skip")


def _text(cell: Cell) -> str:
    return "".join(cell["source"])
