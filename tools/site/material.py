"""What a site is made from. The defaults give all that notebooks/course.toml lists."""

from dataclasses import dataclass
from pathlib import Path

from tools.course import COURSE, Course
from tools.running import NOTEBOOKS

HERE = Path(__file__).parent
ROOT = HERE.parents[1]


class SiteError(Exception):
    """The site cannot be built, and the last one is left as it is."""


@dataclass(frozen=True, kw_only=True)
class Material:
    """A course, and where to find its parts."""

    course: Course = COURSE
    folder: Path = NOTEBOOKS  # each listed source beside its twin, and solutions/ likewise
    opening: Path = HERE / "opening.md"  # the front page's first paragraphs

    def pages(self, solutions: bool) -> list[str]:
        """Return the notebooks' paths within `folder`, in order and without their endings."""
        return [name.removesuffix(".ipynb") for name in self.course.contents(solutions)]


WHOLE = Material()
