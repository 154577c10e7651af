"""Work out from a lecturer's folder what the edition holds, and where each notebook comes from."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lib._command.course import LIST
from tools.course import COURSE, Chapter, Course, read
from tools.running import NOTEBOOKS
from tools.source import shown
from tools.twins import require_no_edits

FIRST_PAGE = Chapter("00_contents", number="", title="Contents", core=False, solutions=False)
OPENING = "opening.md"
RESERVED = {FIRST_PAGE.name, "opening", "index", "genindex", "search"}  # the last are the site's


class EditionError(Exception):
    """An edition cannot be built, and the last one is left as it is."""


@dataclass(frozen=True)
class Plan:
    """An edition. A page is named by its path without an ending, as in solutions/03_mccall."""

    folder: Path
    course: Course  # as students get it, with the first page
    own: dict[str, Path]  # the lecturer's file for a page, whether or not students get that page

    @property
    def pages(self) -> list[str]:
        """The pages that students get."""
        return [name.removesuffix(".ipynb") for name in self.course.contents(solutions=True)]

    def file(self, page: str) -> Path:
        """Return the file that a page comes from."""
        return self.own.get(page, NOTEBOOKS / f"{page}.md")

    def gaps(self) -> Iterator[str]:
        """Yield a sentence for each prerequisite that does not come first."""
        known = COURSE.chapters | self.course.chapters
        for name, need in self.course.unmet_needs():
            fate = "comes later" if need in self.course.chapters else "this edition leaves out"
            needed = known[need].label if need in known else need
            yield f"“{known[name].label}” needs “{needed}”, which {fate}."

    def unread_decks(self) -> list[Path]:
        """Return the notebooks among the lecturer's decks that have no source."""
        notebooks = self.folder.glob("slides/*.ipynb")
        return sorted(file for file in notebooks if not file.with_suffix(".md").exists())

    def unlisted(self) -> list[Path]:
        """Return the lecturer's notebooks that the list does not name."""
        places = [self.folder, self.folder / "solutions", self.folder / "slides"]
        files = [f for place in places for f in place.glob("*") if f.suffix in {".md", ".ipynb"}]
        known = {*self.course.chapters, Path(OPENING).stem, "README"}
        return sorted(f for f in files if f.stem not in known and not f.name.startswith("."))


def make_plan(folder: Path, solutions: bool) -> Plan:
    """Read a lecturer's folder."""
    if folder.resolve() == NOTEBOOKS.resolve():
        raise EditionError(f"{shown(folder)} holds the course itself. Name a folder of your own.")
    listed = read(folder, base=COURSE)
    pages = [page for name in listed.chapters for page in [name, f"solutions/{name}"]]
    own = {page: file for page in pages if (file := _own_file(folder, page))}
    chapters, ours = {FIRST_PAGE.name: FIRST_PAGE}, COURSE.contents(solutions=True)
    for name, chapter in listed.chapters.items():
        if name.lower() in RESERVED:
            raise EditionError(f"{shown(folder / LIST)}: the name {name} is taken. Choose another.")
        if name not in own and name not in COURSE.chapters:
            raise EditionError(
                f"{shown(folder / LIST)} lists {name}, but has no {name}.md or {name}.ipynb "
                "beside it."
            )
        solved = f"solutions/{name}" in own or f"solutions/{name}.ipynb" in ours
        chapters[name] = chapter._replace(solutions=solutions and chapter.solutions and solved)
    return Plan(folder, listed._replace(chapters=chapters), own)


def _own_file(folder: Path, page: str) -> Path | None:
    """Of a pair, the .md is the source, so long as that loses no edit of the .ipynb."""
    source, notebook = folder / f"{page}.md", folder / f"{page}.ipynb"
    if source.is_file():
        require_no_edits(source)
        return source
    return notebook if notebook.is_file() else None
