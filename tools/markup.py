"""Spell out what a source leaves unsaid: slide types, the notes' wrapper, and folding."""

import re
from copy import deepcopy
from typing import Any, TypeVar

Book = TypeVar("Book", bound=dict[str, Any])

SLIDE_TYPES = {"new": "slide", "same": ""}
NOTES = "<details><summary>Speaker notes ({} min)</summary>\n\n{}\n\n</details>"
CONFLICT = ("<<<<<<< ", ">>>>>>> ")  # how the lines start that git leaves in a failed merge
CODE_CELL = re.compile(r"`+ *\{ *code.?cell")  # its opening line, even if mistyped


def spell_out(source: Book) -> Book:
    """Return a copy of a source's notebook with its twin's cells. Doing so twice adds nothing."""
    notebook = deepcopy(source)
    marks = [cell["metadata"] for cell in notebook["cells"]]
    has_deck = any("slide" in one or "slideshow" in one for one in marks)
    for cell, metadata in zip(notebook["cells"], marks, strict=True):
        text = "".join(cell["source"])
        kind = SLIDE_TYPES.get(str(metadata.pop("slide", None)), "skip")
        if "notes" in metadata:
            kind, cell["source"] = "notes", NOTES.format(metadata.pop("notes"), text)
        draws = cell["cell_type"] == "code" and _draws(text, on_slide=kind != "skip")
        if metadata.pop("fold", draws and "slideshow" not in metadata):
            metadata["jupyter"] = {"source_hidden": True}
        # JupyterLab's property inspector writes `slideshow`, and what it says stands.
        if has_deck and "slide_type" not in metadata.get("slideshow", {}):
            metadata["slideshow"] = {**metadata.get("slideshow", {}), "slide_type": kind}
    return notebook


def _draws(code: str, on_slide: bool) -> bool:
    calls = r"^ *(with chart|explore)\(" + (r"|^table\(" if on_slide else "")
    return bool(re.search(calls, code, re.MULTILINE))
