"""The printed book: a short trial course each day, and all of ours in the exhaustive pass."""

import io
import itertools
import re
import unicodedata
from types import SimpleNamespace

import pytest
from pypdf import PdfReader

from tests.browser.sites import LECTURER, SAMPLE, TITLE, cells_of
from tests.browser.specimens import LINKS, TERMS
from tools.course import COURSE
from tools.site import pdf
from tools.site.book import print_site
from tools.site.material import WHOLE

pytestmark = pytest.mark.xdist_group("site")


def squeezed(text):
    return re.sub(r"\W", "", unicodedata.normalize("NFKC", text))


def words(pages):
    return " ".join(unicodedata.normalize("NFKC", " ".join(pages)).split())


def bookmarks(outline):
    for entry in outline:
        yield from bookmarks(entry) if isinstance(entry, list) else [entry]


def opened(content, names):
    reader = PdfReader(io.BytesIO(content))
    pages = [page.extract_text() for page in reader.pages]
    marks = [
        (mark.title, reader.get_destination_page_number(mark)) for mark in bookmarks(reader.outline)
    ]
    return SimpleNamespace(reader=reader, pages=pages, marks=marks, names=names)


@pytest.fixture(
    scope="module",
    params=[pytest.param(built, marks=pytest.mark.exhaustive) for built in ["site", "whole"]],
)
def book(request, browser):
    folder = request.getfixturevalue(request.param).folder
    if request.param == "whole":
        return opened((folder / "course.pdf").read_bytes(), WHOLE.pages(solutions=True))
    names = [SAMPLE, f"solutions/{SAMPLE}"]
    return opened(print_site(browser, folder, COURSE, names), names)


def test_the_contents_give_the_page_of_every_chapter_and_section(book):
    assert all(text.split()[-1].endswith(str(n)) for n, text in enumerate(book.pages, 1))
    first = dict(book.marks)["About the course"]
    contents = squeezed(
        "".join(text[: text.rindex(str(n))] for n, text in enumerate(book.pages[1:first], 2))
    )
    listed = []
    for entry, inner in zip(book.reader.outline, [*book.reader.outline[1:], None], strict=True):
        if not isinstance(entry, list) and entry.title != "Contents":
            has_sections = isinstance(inner, list) and not entry.title.startswith("Solutions")
            listed += (
                [entry, *(one for one in inner if not isinstance(one, list))]
                if has_sections
                else [entry]
            )
    assert len(listed) > len(book.names) + 5
    lines = [f"{one.title}{book.reader.get_destination_page_number(one) + 1}" for one in listed]
    assert contents == squeezed("Contents" + "".join(lines))


def test_bookmarks_keep_every_space(book):
    titles = {tuple(re.findall(r"\w+", title)) for title, _ in book.marks}
    text = "\n".join(c.source for n in book.names for c in cells_of(n) if c.cell_type == "markdown")
    text = re.sub(r"(?s)```.*?```", "", text)
    plain = re.findall(r"(?m)^#{1,3} ([^$`*[\\\n]+)$", text)
    headings = {tuple(re.findall(r"\w+", heading)) for heading in plain}
    assert headings
    assert not headings - titles


def test_no_page_ends_on_a_heading(book):
    def last_thing(page):
        """A heading may be the last text on its page, so long as its picture follows."""
        drawn = []
        page.extract_text(
            visitor_operand_before=lambda operator, *_: (
                operator in {b"Tj", b"TJ", b"Do"} and drawn.append(operator)
            )
        )
        return drawn

    for title, number in book.marks:
        if squeezed(book.pages[number]).endswith(squeezed(f"{title}{number + 1}")):
            assert b"Do" in last_thing(book.reader.pages[number])[-4:], title


def test_an_exercise_and_its_solution_give_and_link_to_each_others_pages(book):
    links = re.findall(r"(Solution|Back) to exercise (\S+), page\s+(\d+)", "\n".join(book.pages))
    assert {kind for kind, *_ in links} == {"Solution", "Back"}
    targets = {
        book.reader.get_destination_page_number(book.reader.named_destinations[link["/Dest"]])
        for page in book.reader.pages[3:]
        for link in (note.get_object() for note in page.get("/Annots", []))
        if "/Dest" in link
    }
    for kind, exercise, page in links:
        starts = [
            number for title, number in book.marks if title.startswith(f"Exercise {exercise}:")
        ]
        if len(starts) == 2:
            assert int(page) - 1 == starts[kind == "Solution"]
            assert int(page) - 1 in targets


def test_the_book_shows_nothing_that_needs_a_screen(book):
    text = words(book.pages)
    assert "Install it" in text
    needless = (
        r"\\[(\[]|Speaker notes|Skip to|Download the notebook|not answered yet\.|Your answer to"
    )
    assert not re.findall(needless, text)


@pytest.fixture(scope="module")
def short(trial):
    return opened((trial.folder / "course.pdf").read_bytes(), [])


def test_another_courses_book_has_its_title_and_no_solutions(short):
    assert words(short.pages).startswith(f"{TITLE} {LECTURER}")
    assert not re.search("Solutions? to", words(short.pages))


def test_the_book_shows_each_slider_at_its_ends(short):
    for name, end in itertools.product("abc", [1, 3]):
        title = ", ".join(f"{one} = {end if one == name else 2}" for one in "abc")
        assert f"Set {name}: from 2 to {end}. {title}" in words(short.pages)


def test_the_bookmark_of_a_heading_that_wraps_keeps_its_spaces(short, trial_material):
    heading = re.search(r"(?m)^### (.*)", (trial_material.folder / "trial.md").read_text("utf-8"))
    assert heading[1] in [" ".join(title.split()) for title, _ in short.marks]


def test_a_long_table_starts_under_its_heading_and_its_links_reach_their_sections(short):
    reader, starts = short.reader, {squeezed(title): page for title, page in short.marks}
    first = starts[squeezed(TERMS.partition("\n")[0])]
    assert "Term 0" in words([short.pages[first]])
    assert "Meaning" in short.pages[first + 1]
    notes = [note.get_object() for note in reader.pages[first]["/Annots"]]
    reached = [reader.named_destinations[note["/Dest"]] for note in notes[: len(LINKS)]]
    headings = {squeezed(mark.title): mark for mark in bookmarks(reader.outline)}
    for place, (_, heading) in zip(reached, LINKS.values(), strict=True):
        (mark,) = [mark for title, mark in headings.items() if title.startswith(squeezed(heading))]
        assert place.page == mark.page
        # Chromium measures a link's place without the page's margin, which is 57 points.
        assert place.top - 57 == pytest.approx(mark.top, abs=10)


def test_every_equation_fits_the_paper(browser, trial, trial_material, monkeypatch):
    def measured(page):
        return page.locator("div.math").evaluate_all(
            "all => all.map(one => one.scrollWidth / document.body.clientWidth)"
        )

    monkeypatch.setattr("tools.site.book._print_with_contents", measured)
    shares = print_site(browser, trial.folder, trial_material.course, ["wide"])
    assert shares == [pytest.approx(1, abs=0.002)] * 4


@pytest.mark.exhaustive
def test_the_book_prints_alone_as_it_does_for_the_site(browser, tmp_path, trial_material, short):
    pdf.print_book(browser, tmp_path / "book.pdf", solutions=False, material=trial_material)
    assert opened((tmp_path / "book.pdf").read_bytes(), []).marks == short.marks
