"""A student's copy of a notebook: which version it began as, and whether it has been edited.

Each copy carries a stamp that answers both. So the answers stay true when an open tab saves an old
version over a new one, when an update is cut short, and when the folder's record is lost.
"""

import json
from copy import deepcopy
from pathlib import Path
from typing import Any

from lib._command.notebooks import Notebook, digest, fingerprint, is_key, is_note
from lib.classroom.outputs import drop_sliders

STAMP = "course_copy"

# What editors rewrite when a notebook is only opened, run, folded or scrolled. Stamps in students'
# folders depend on these lists: a new entry must be a key that no released notebook had.
NOT_EDITS = {STAMP, "language_info", "widgets", "colab", "vscode", "interpreter", "orig_nbformat"}
NOT_CELL_EDITS = {
    *["collapsed", "scrolled", "jupyter", "jp-MarkdownHeadingCollapsed", "trusted", "execution"],
    *["ExecuteTime", "vscode", "colab", "executionInfo", "id", "outputId"],
}

# Versions 0.1.0 and 0.2.0 stamped nothing, so their copies are known by digests: the "first" by
# name, the "second" in pairs, with the speaker notes and without, and the "metadata" of each.
RELEASED = json.loads(Path(__file__).with_name("unstamped.json").read_bytes())


def stamped(twin: Notebook, notes: bool) -> Notebook:
    """Turn a twin into the copy that a student gets."""
    twin = deepcopy(twin)
    unpair(twin)
    twin["cells"] = [c for c in twin["cells"] if not is_key(c) and (notes or not is_note(c))]
    twin["metadata"][STAMP] = {
        "whole": digest(twin),
        "text": fingerprint(twin),
        "editable": digest(_editable(twin)),
        "notes": notes,
    }
    return twin


def unpair(notebook: Notebook) -> None:
    """Remove what JupyterLab leaves in a twin that was opened among the sources."""
    notebook["metadata"].pop("jupytext", None)
    drop_sliders(notebook)


def stamp(copy: Notebook | None) -> dict[str, Any]:
    """Return a copy's stamp, or an empty one."""
    found = copy and copy["metadata"].get(STAMP)
    return found if isinstance(found, dict) else {}


def asked_for_notes(copy: Notebook) -> bool:
    """Whether a copy was made with --notes. Version 0.1.0 gave them to everyone."""
    from_second = fingerprint(copy) in RELEASED["second"] and any(map(is_note, copy["cells"]))
    return bool(stamp(copy).get("notes", from_second))


def is_unedited(copy: Notebook, unstamped: set[str]) -> bool:
    """Whether a copy holds nothing of the student's. `unstamped` comes from the folder's record."""
    editable = _editable(copy)
    if STAMP in copy["metadata"]:
        return bool(stamp(copy).get("editable") == digest(editable))
    # A fingerprint misses metadata, attachments and key cells, so those are checked apart.
    known = unstamped.union(RELEASED["first"].values(), *RELEASED["second"].items())
    editable["metadata"].pop("built_from", None)
    return (
        not known.isdisjoint([fingerprint(copy), fingerprint(editable)])
        and digest(editable["metadata"]) in RELEASED["metadata"]
        and not any(
            is_key(cell)
            or cell["attachments"]
            or set(cell["metadata"]) - {"alt", "slideshow", "tags"}
            for cell in editable["cells"]
        )
    )


def began_as(copy: Notebook, fresh: Notebook) -> bool:
    """Whether a copy, edited or not, started from the text that `fresh` has."""
    twin = str(copy["metadata"].get("built_from"))
    texts = [fingerprint(copy), stamp(copy).get("text"), RELEASED["second"].get(twin)]
    lacks_notes = any(map(is_note, fresh["cells"])) and not any(map(is_note, copy["cells"]))
    same_twin = twin == fresh["metadata"].get("built_from")
    return fingerprint(fresh) in texts or (same_twin and not lacks_notes)


def _editable(notebook: Notebook) -> Notebook:
    """Return all that a person can change on purpose."""
    metadata = _without(notebook["metadata"], NOT_EDITS)
    if isinstance(metadata.get("kernelspec"), dict):
        metadata["kernelspec"] = metadata["kernelspec"].get("name")
    cells = [
        {
            "cell_type": cell["cell_type"],
            "source": text,
            "attachments": cell.get("attachments") or None,
            "metadata": _without(cell["metadata"], NOT_CELL_EDITS),
        }
        for cell in notebook["cells"]
        if (text := "".join(cell["source"]).strip())
    ]
    return {"cells": cells, "metadata": metadata}


def _without(metadata: dict[str, Any], ignored: set[str]) -> dict[str, Any]:
    """Also drop the defaults that JupyterLab's side panel writes to any cell that it shows."""
    defaults = [("editable", True), ("tags", []), ("slideshow", {"slide_type": ""})]
    defaults.append(("raw_mimetype", ""))
    return {k: v for k, v in metadata.items() if k not in ignored and (k, v) not in defaults}
