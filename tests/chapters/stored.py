"""The course's sources, and their stored twins."""

from functools import cache

import nbformat
import pytest

from tools.course import COURSE
from tools.running import NOTEBOOKS
from tools.twins import sources

CHAPTERS = [source for source in sources() if source.parent == NOTEBOOKS]
LECTURES = [source for source in CHAPTERS if COURSE.chapters[source.stem].core]


def each(paths):
    """Test each source. With `--dist loadgroup`, one process takes all of a chapter's tests."""
    cases = [
        pytest.param(path, id=name_of(path), marks=pytest.mark.xdist_group(path.stem))
        for path in paths
    ]
    return pytest.mark.parametrize("source", cases)


def name_of(source):
    return source.relative_to(NOTEBOOKS).with_suffix("").as_posix()


@cache
def twin(source):
    return nbformat.read(source.with_suffix(".ipynb"), as_version=4)


def prose(source):
    return "\n\n".join(cell.source for cell in twin(source).cells if cell.cell_type == "markdown")


def outputs(source):
    return [output for cell in twin(source).cells for output in cell.get("outputs", [])]
