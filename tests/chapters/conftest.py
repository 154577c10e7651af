"""Give test_chapterNN.py the one run of its chapter, and of its solutions, that all tests share."""

import pytest

from tools.course import COURSE
from tools.running import run

TESTED_BY = {f"test_chapter{one.number}": name for name, one in COURSE.chapters.items()}


def pytest_itemcollected(item):
    if item.path.stem in TESTED_BY:
        item.add_marker(pytest.mark.xdist_group(TESTED_BY[item.path.stem]))


@pytest.fixture(scope="module")
def chapter(request):
    return run(TESTED_BY[request.path.stem])


@pytest.fixture(scope="module")
def solutions(request):
    return run(f"solutions/{TESTED_BY[request.path.stem]}")
