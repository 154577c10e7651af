"""Find the homework and exam questions of the course, or of a lecturer's edition."""

from dataclasses import dataclass
from pathlib import Path

from tools.course import COURSE, CourseError
from tools.course import read as read_course
from tools.homework.source import Homework, read

ROOT = Path(__file__).parents[2]
OURS = ROOT / "notebooks" / "homework"


@dataclass(frozen=True)
class Syllabus:
    """`chapters` holds each chapter's number, such as 01, or its file's name if it has none."""

    title: str
    lecturer: str
    chapters: tuple[str, ...]
    folders: tuple[Path, ...] = (OURS,)

    def files(self, pattern: str) -> list[Path]:
        """Return the sources that match. An edition's file replaces ours of the same name."""
        found = {
            path.name: path
            for folder in self.folders
            for path in folder.glob(pattern)
            if not path.name.startswith(".") and path.stem.lower() != "readme"
        }
        return [found[name] for name in sorted(found)]

    def sets(self) -> list[Homework]:
        """Return each set that has a question on one of the chapters."""
        every = (read(path, self.chapters) for path in self.files("*.md"))
        return [homework for homework in every if homework.points]


def syllabus(edition: Path | None = None) -> Syllabus:
    try:
        course = read_course(edition, base=COURSE) if edition else COURSE
    except CourseError as error:
        raise ValueError(str(error)) from None
    chapters = tuple(f"{one.number or one.name:0>2}" for one in course.chapters.values())
    folders = (OURS, edition / "homework") if edition else (OURS,)
    return Syllabus(course.title, course.lecturer, chapters, folders)
