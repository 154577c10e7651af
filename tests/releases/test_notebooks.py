"""A released notebook runs on today's `lib`, and shows the same text and tables."""

import re

import pytest

from tests.releases.history import RELEASES, twin, twins
from tools.running import in_kernel

EVERYDAY = [("dffa380", "09_saving.ipynb")]

# A result that a release got wrong is put right here, with the reason in a comment:
# (release, notebook): {the text that it showed: the right text}
CORRECTED = {}

# A count, such as a number of months, has neither decimals nor a percent sign, and must not move.
MEASURED = re.compile(r"([-+−]?\d+(?:\.\d+|(?=%)))")
ON_A_GRID = re.compile(r"(Household|Society|cases)\(")


def shown(notebook):
    """Return the lines that a notebook prints, with those of its tables and bare results."""
    texts = []
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        data = output.get("data", {})
        if output.get("name") == "stdout":
            texts.append(output.text)
        elif output.output_type == "execute_result" or "<table" in data.get("text/html", ""):
            texts.append(data["text/plain"] + "\n")
    return "".join(texts)


def same_but_for_rounding(old, new):
    """Whether two lines differ by no more than `Household`'s 0.1% each, and then its rounding."""
    olds, news = MEASURED.split(old), MEASURED.split(new)
    if olds[::2] != news[::2]:
        return False
    for pair in zip(olds[1::2], news[1::2], strict=True):
        was, now = (float(number.replace("−", "-")) for number in pair)
        last_digit = 10.0 ** -len(pair[0].partition(".")[2])
        if abs(now - was) > 1.001 * last_digit + 2e-3 * abs(was):
            return False
    return True


@pytest.mark.parametrize(
    ("release", "name"),
    [
        pytest.param(*case, marks=[] if case in EVERYDAY else pytest.mark.exhaustive)
        for case in [(release, name) for release in RELEASES for name in twins(release)]
    ],
)
def test_a_released_notebook_shows_the_same(release, name, tmp_path):
    notebook = twin(release, name)
    before = shown(notebook)
    for wrong, right in CORRECTED.get((release, name), {}).items():
        assert wrong in before
        before = before.replace(wrong, right)
    in_kernel(notebook, tmp_path)
    old, new = before.splitlines(), shown(notebook).splitlines()
    on_a_grid = any(
        re.search(r"(Household|Society|cases)\(", cell.source) for cell in notebook.cells
    )
    if on_a_grid and len(old) == len(new):
        new = [a if same_but_for_rounding(a, b) else b for a, b in zip(old, new, strict=True)]
    assert old and new == old


@pytest.mark.parametrize(
    ("new", "passes"),
    [
        ("7 months: level 54%, gain -0.000%: True", True),
        ("7 months: level 55%, gain +0.001%: True", False),
        ("7 months: level 53%, gain -0.001%: True", False),
        ("8 months: level 53%, gain +0.001%: True", False),
        ("7 months: level 53%, gain +0.001%: False", False),
    ],
)
def test_only_a_last_digit_may_move(new, passes):
    assert same_but_for_rounding("7 months: level 53%, gain +0.001%: True", new) == passes


def test_tables_are_compared():
    assert "7: benefit ended | 12% | 10% | 14%" in shown(twin("dffa380", "09_saving.ipynb"))
