"""Keep what a student has done in a clone's `notebooks` folder. No file there is rewritten."""

import os
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from lib._command.copies import RELEASED, STAMP, unpair
from lib._command.course import contents
from lib._command.files import places_beside, write
from lib._command.folder import Folder
from lib._command.notebooks import Notebook, digest, fingerprint, is_key, parse, read, serialise
from tools.clone.originals import COMMITS, as_built, git, stored
from tools.markup import spell_out


def adopt_edits(sources: Path, folder: Folder) -> Iterator[str]:
    """Copy each distinct edited notebook once, and at first the student's own files too."""
    record, names = folder.record, contents(solutions=True)
    changed = _listed(sources, "diff", "--name-only", "--relative", "HEAD")
    for name in names:
        files = [sources / name, (sources / name).with_suffix(".md")]
        twin = read(files[0])
        touched = any(file.relative_to(sources).as_posix() in changed for file in files)
        if not (record.is_new or touched or (twin and not as_built(twin))):
            continue
        built = [parse(stored(sources, commit, name)) for commit in COMMITS]
        built += [] if name in changed else [twin]
        ours = {
            RELEASED["first"].get(name),
            *(one["metadata"].get("built_from") for one in built if one),
        }
        for file in filter(Path.is_file, files):
            if (notebook := _notebook(file)) is None:
                yield f"{file.name} cannot be read. It is safe in {_rescue(sources, file)}."
            elif (work := _work(notebook, files[1])) not in ours | record.yours:
                record.yours.add(work)
                unpair(notebook)
                notebook["metadata"][STAMP] = {"carried": True}  # so it never passes for unedited
                place = _add(folder.path / name, serialise(notebook))
                yield f"Carried your work on {name} over to {place}."
    if record.is_new:
        # Git ignores tables and zips, but a student's data must come too. Its litter stays.
        for name in _listed(sources, "ls-files", "--others", "--exclude-standard", "-x", "!?*.*"):
            if (sources / name).is_file() and name not in names:
                place = _add(folder.path / name, (sources / name).read_bytes())
                yield f"Carried your {name} over to {place}."
    if changed:
        # A stash loses nothing. Git refuses one in a conflict, but then it holds both sides.
        cure = "checkout HEAD" if git(sources, "ls-files", "--unmerged") else "stash push"
        yield (
            f"{sources} holds edits that will block git pull. Work in {folder.path.name}, "
            f"and put them aside with: git {cure} -- {sources.name}"
        )


def protect_twins(sources: Path) -> Iterator[str]:
    """Copy any twin whose edits would vanish, as JupyterLab takes its cells from the source."""
    for name in contents(solutions=True):
        twin, source = sources / name, (sources / name).with_suffix(".md")
        notebook = read(twin) if source.is_file() else None
        if notebook is None:
            continue
        text = notebook if as_built(notebook) else _notebook(source)
        if not text or fingerprint(spell_out(text)) != fingerprint(spell_out(notebook)):
            place = _rescue(sources, twin)
            yield f"{name} holds edits that {source.name} lacks. They are safe in {place}."
        elif twin.stat().st_mtime > source.stat().st_mtime:
            source.touch()  # or jupytext would take a twin with no key cells for a newer edit


def _work(notebook: Notebook, source: Path) -> str:
    """Drop the course's key cells, and return a fingerprint that covers a student's own."""
    ours = stored(source.parent, "HEAD", source.name) or (source.is_file() and source.read_bytes())
    text = (ours or b"").decode(errors="replace").replace("\r\n", "\n")
    cells = notebook["cells"]
    cells[:] = [cell for cell in cells if not (is_key(cell) and "".join(cell["source"]) in text)]
    keys = ["".join(cell["source"]) for cell in cells if is_key(cell)]
    return digest([fingerprint(notebook), keys]) if keys else fingerprint(notebook)


def _notebook(file: Path) -> Notebook | None:
    """Read a twin or a source, or return None if it is damaged."""
    if file.suffix == ".ipynb":
        twin = read(file)
        return twin and spell_out(twin)
    import jupytext  # slow to load, and needed only after an edit

    try:
        notebook: Notebook = jupytext.read(file, fmt="md:myst")
    except Exception:  # such as a slip in a cell's header
        return None
    for number, cell in enumerate(notebook["cells"]):
        cell["id"] = f"cell-{number}"  # not random, so that a second reading gives the same file
    return spell_out(notebook)


def _rescue(sources: Path, file: Path) -> Path:
    place = sources.with_name("my-course") / "rescued" / file.relative_to(sources)
    return _add(place, file.read_bytes())


def _add(path: Path, content: bytes) -> Path:
    """Write to `path` or, if something else is there, beside it."""
    place = next(
        place
        for place in chain([path], places_beside(path, "mine"))
        if not os.path.lexists(place) or (place.is_file() and place.read_bytes() == content)
    )
    write(place, content)
    return place


def _listed(sources: Path, command: str, *arguments: str) -> list[str]:
    return [os.fsdecode(name) for name in git(sources, command, "-z", *arguments).split(b"\0")[:-1]]
