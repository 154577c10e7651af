"""Read a course.toml, ours or a lecturer's, and say what is wrong with it."""

import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from lib._command.course import LIST, ORIGINALS, contents

FORMAT = 1


class Chapter(NamedTuple):
    """One notebook of the course."""

    name: str  # its file, without the ending
    number: str  # "01" for exercises 1.1 and so on, "P" for P.1, or nothing
    title: str
    question: str = ""
    needs: tuple[str, ...] = ()
    core: bool = True  # it is a lecture, with a core and then "Going further"
    solutions: bool = True  # it has a notebook of the same name in solutions/

    @property
    def label(self) -> str:
        """Its number and short title."""
        return f"{self.number} {self.title}".strip()


class Route(NamedTuple):
    """A shorter way through the course."""

    title: str
    chapters: tuple[str, ...]


class Course(NamedTuple):
    """All that a course.toml says."""

    title: str
    lecturer: str
    chapters: dict[str, Chapter]  # by name, in order
    routes: tuple[Route, ...]

    def contents(self, solutions: bool) -> list[str]:
        """Return the notebooks' paths within a folder of the course."""
        return contents(solutions, {name: one.solutions for name, one in self.chapters.items()})

    def unmet_needs(self) -> Iterator[tuple[str, str]]:
        """Yield each chapter with one that it needs, if that does not come before it."""
        order = list(self.chapters)
        for place, chapter in enumerate(self.chapters.values()):
            yield from ((chapter.name, need) for need in chapter.needs if need not in order[:place])


class CourseError(Exception):
    """A course.toml cannot be read. The message names the file and the cause."""


def read(folder: Path, base: Course | None = None) -> Course:
    """Read a folder's course.toml. What an edition leaves unsaid is taken from `base`."""
    path = folder / LIST
    try:
        return _course(tomllib.loads(path.read_text(encoding="utf-8-sig")), base)
    except OSError as error:
        raise CourseError(f"{path}: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise CourseError(f"{path}: save it as UTF-8 text.") from None
    except ValueError as error:
        raise CourseError(f"{path}: {error}") from None


def number_in(name: str) -> str:
    """Return the digits that start a name such as 01_lake_model, or nothing."""
    start = name.partition("_")[0]
    return start if start.isdecimal() else ""


def _course(table: dict[str, Any], base: Course | None) -> Course:
    if table.get("format") != FORMAT:
        found = f"format = {table['format']!r}" if "format" in table else "no format"
        raise ValueError(f"it has {found}, and this version reads format = {FORMAT}.")
    kinds = {"format": int, "title": str, "lecturer": str, "chapters": dict, "routes": dict}
    given = _checked("the file", table, kinds)
    if not (
        given.setdefault("title", base.title if base else "").strip() and given.get("chapters")
    ):
        raise ValueError("it needs a title, and at least one line such as [chapters.my_chapter].")
    known = base.chapters if base else {}
    chapters = {n: _chapter(n, entry, known.get(n)) for n, entry in given["chapters"].items()}
    taken: dict[str, str] = {}
    for chapter in [*known.values(), *chapters.values()]:
        number = f"{chapter.number:0>2}".upper()
        if chapter.number and taken.setdefault(number, chapter.name) != chapter.name:
            raise ValueError(
                f"{taken[number]} has the number {chapter.number} already. "
                f'Give {chapter.name} another, such as number = "A".'
            )
    listed = given.get("routes", {})
    listed = _checked("[routes]", listed, dict.fromkeys(listed, list))
    routes = [Route(title, names) for title, names in listed.items()]
    for route in routes:
        if unlisted := [name for name in route.chapters if name not in chapters]:
            raise ValueError(f"the route {route.title!r} has {unlisted[0]}, which is not listed.")
    return Course(given["title"], given.get("lecturer", ""), chapters, tuple(routes))


def _chapter(name: str, entry: object, known: Chapter | None) -> Chapter:
    where = f"[chapters.{name}]"
    if not re.fullmatch(r"[A-Za-z0-9][\w-]*", name, re.ASCII):
        raise ValueError(f"{where} must be a file's name in letters, digits, _ and -, with no .md.")
    words = dict.fromkeys(["number", "title", "question"], str)
    given = _checked(where, entry, words | {"needs": list, "core": bool, "solutions": bool})
    if not re.fullmatch(r"[A-Za-z0-9]*", given.get("number", "")):
        raise ValueError(f"in {where}, number must be letters or digits, not {given['number']!r}.")
    if known:
        if given.get("number", known.number) != known.number:
            raise ValueError(f"{where} keeps its number, {known.number}: its exercises carry it.")
        return known._replace(**given)
    if "title" not in given:
        raise ValueError(f"{where} needs a title, if it is new. If not, check its spelling.")
    given.setdefault("number", number_in(name))
    return Chapter(name, **given)


def _checked(where: str, table: object, kinds: dict[str, Any]) -> dict[str, Any]:
    """Return a table whose settings are all known and of the right kind, with lists as tuples."""
    said = {str: "text in quotes", list: "a list of names in quotes", bool: "true or false"}
    if not isinstance(table, dict):
        raise ValueError(f"write {where} on a line of its own, with its settings below it.")
    for key, value in table.items():
        if key not in kinds:
            raise ValueError(f"{where} has {key!r}, which is not one of: {', '.join(kinds)}.")
        items = value if isinstance(value, list) else []
        if type(value) is not kinds[key] or not all(isinstance(item, str) for item in items):
            wanted = said.get(kinds[key], f"a heading that starts with [{key}")
            raise ValueError(f"in {where}, {key} must be {wanted}, not {value!r}.")
    return {key: tuple(value) if kinds[key] is list else value for key, value in table.items()}


try:
    COURSE = read(ORIGINALS)
except CourseError as fault:  # no tool can do without it
    sys.exit(str(fault))
