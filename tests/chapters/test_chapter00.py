"""Chapter 00's map and routes against the course's list, and its table against lib's defaults."""

import re

import pytest

from lib import Economy, Household, Ladder, Lake, Matching, McCall, Society
from tests.chapters.reading import quotes
from tools.course import COURSE

LECTURES = {one.number: name for name, one in COURSE.chapters.items() if one.core}


def rows(chapter, heading):
    """The cells of the first table under a heading, without its header."""
    text = chapter.source_file.read_text(encoding="utf-8").partition(f"## {heading}\n")[2]
    lines = re.search(r"(^\|.*\n)+", text, re.M)[0].splitlines()[2:]
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]


def test_the_map_has_every_lecture_in_order(chapter):
    mapped = re.findall(r"\| \[(\d+) [^]]*\]\((\w+)\.ipynb\)", chapter.text)
    assert mapped == list(LECTURES.items())


def test_each_route_reaches_a_chapter_only_after_those_that_it_needs(chapter):
    routes = dict(rows(chapter, "Choose a route"))
    assert f"route to the verdict is {routes['the verdict']}." in chapter.text
    for route in routes.values():
        names = [LECTURES[number] for number in route.split(", ")]
        for place, name in enumerate(names):
            assert set(COURSE.chapters[name].needs) <= set(names[:place]), route


def test_the_table_of_periods_has_each_lecture_once(chapter):
    listed = ", ".join(row[0] for row in rows(chapter, "Periods and separation rates"))
    assert listed.split(", ") == list(LECTURES)


@pytest.mark.parametrize(
    ("numbers", "period", "models"),
    [
        ("01", "month", [Lake()]),
        ("03", "any", [McCall()]),
        ("04", "quarter", [Economy()]),
        ("09, 10", "month", [Household()]),
        ("11", "month", [Matching()]),
        ("12", "month", [Ladder()]),
        ("13, 14, 15, 16", "month", Society().groups),
    ],
)
def test_the_table_gives_libs_separation_rates(chapter, numbers, period, models):
    for model in models:
        quotes(chapter, f"| {numbers} | {period} | {{:.3g}} |", model.separation)


def test_the_reasons_that_the_rates_differ(chapter):
    assert Economy().separation == pytest.approx(1 - (1 - Lake().separation) ** 3)
    lake = Lake(entry=0, exit=0)
    quotes(chapter, "averages {:.1f} months in chapter 01", 1 / lake.finding)
    quotes(chapter, "{:.1f} months in chapter 11", 1 / Matching().steady_state().finding_rate)

    def spell(model, separation):
        unemployment = model.steady_state().unemployment
        assert unemployment == pytest.approx(lake.steady_state()[0], abs=0.01)
        return unemployment / (1 - unemployment) / separation

    assert spell(Household(), Household().separation) == pytest.approx(1 / lake.finding, abs=0.5)
    months = spell(Society(), Society().groups[0].separation)
    quotes(chapter, "{:.0f} months in chapters 13 to 16", months)


def test_the_typical_benefit_is_societys(chapter):
    rates = Society().benefit.rates
    quotes(chapter, "take {:.0%} for {} months", *set(rates), len(rates))
