"""Search: its rules on a few made-up sections, and then on built sites, from disk."""

import json
import re
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("site")

SECTIONS = {
    "Claims": "Take-up is low. Baily–Chetty gives a reservation wage, as in (5.9).",
    "Time": "A search takes up time. We take the wage. Up to a point, the exercise helps.",
    "The reservation wage": "She has one.",
    "Offers": "Make a reservation. Wages vary at the café.",
    "Exercise 5.3: an offer": "Use (5.9), and not exercise 5.1.",
    "Exercise 5.3: solved, with take-up": "Take-up, take-up and take-up.",
}
# What is typed, the sections that have it, and those that come close.
QUERIES = [
    ("take-up", [0, 5], []),
    ("Exercise 5.9", [], []),
    ("exercise 5.3", [4, 5], []),
    ("5.9", [0, 4], []),
    ("“Reservation wages”", [2, 0], [3]),
    ("Baily-Chetty", [0], []),
    ("baily chetty", [0], []),
    ("reservation-wage", [], [2, 0]),
    ("cafe", [3], []),
    ("Bai", [], [0]),
    ("reservatoin", [], [2, 0, 3]),
    ("<img src=x> zzzz:*^~", [], []),
    ("?!", [], []),
]


def search(page, address, words):
    page.goto(f"{address}?q={quote(words)}")
    status = page.locator("#search-results [role=status]")
    expect(status).not_to_be_empty()
    return status


@pytest.mark.exhaustive
def test_only_sections_with_the_phrase_are_counted_and_solutions_come_last(page, trial):
    listed = [
        {"address": f"#{n}", "page": "", "title": title, "text": text, "code": ""}
        | {"solution": "solved" in title}
        for n, (title, text) in enumerate(SECTIONS.items())
    ]
    script = f"const SECTIONS = {json.dumps(listed)}"
    page.route("**/sections.js", lambda route: route.fulfill(body=script))
    for words, found, close in QUERIES:
        said = f"Found “{words}” in {len(found)} section" if found else f"No section has “{words}”"
        expect(search(page, trial.served("search"), words)).to_contain_text(said)
        shown = page.locator("#search-results li a").evaluate_all("all => all.map(a => a.hash)")
        assert shown == [f"#{n}" for n in found + close], words
        expect(page.locator("#search-results h2 + ol li")).to_have_count(len(close))
        expect(page.locator("#search-results li:not(:has(mark)), article img")).to_have_count(0)


def test_an_exercise_is_found_before_its_solution_and_no_excerpt_shows_tex(page, site):
    search(page, site.on_disk("search"), "Exercise 5.3")
    links = page.locator("#search-results a", has_text="Exercise 5.3")
    addresses = [link.get_attribute("href") for link in links.all()]
    assert [address.startswith("solutions/") for address in addresses] == [False, True]
    search(page, site.on_disk("search"), "benefit")
    assert not re.findall(r".{0,20}\\.{0,20}", page.locator("#search-results").inner_text())


def test_the_box_on_a_page_finds_a_word_or_an_equation_and_lands_on_its_section(page, trial):
    page.goto(trial.on_disk("index"))
    page.get_by_placeholder("Search").fill("hippo")
    page.keyboard.press("Enter")
    expect(page.locator("#search-results mark")).to_have_text("hippopotamus")
    search(page, trial.on_disk("search"), "(T.1)")
    page.locator("#search-results a").click()
    expect(page.locator("section:target > :is(h2, h3)")).to_contain_text("skips a level")
