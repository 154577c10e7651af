"""Each chapter's time."""

from collections.abc import Iterator
from functools import partial
from statistics import median

import nbformat

from lib._command.course import ORIGINALS
from tools.bench.timing import Row, once, timed
from tools.course import COURSE
from tools.running import in_kernel


def rows() -> Iterator[Row]:
    """The median of three runs, each from the start of a new kernel to its end."""
    for chapter in COURSE.chapters.values():
        notebook = nbformat.read(ORIGINALS / f"{chapter.name}.ipynb", as_version=4)
        run = partial(in_kernel, notebook, ORIGINALS)
        yield timed(chapter.label, median(once(run)[0] for _ in range(3)))
