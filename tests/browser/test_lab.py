"""The chapters in JupyterLab: their text, their sliders and their live decks."""

import json
import shutil
from contextlib import contextmanager
from copy import deepcopy

import nbformat
import pytest
from playwright.sync_api import expect

from lib._command.copies import is_unedited, stamped
from lib._command.course import CHAPTERS
from tests.browser.presenting import (
    SCREENS,
    faults,
    leave_deck,
    misprints,
    resize,
    slides,
    start_deck,
)
from tests.chapters.stored import twin
from tools.decks import deck_of, deck_source
from tools.joining import join
from tools.lab_driver import open_chapter, save, serving, wake_sliders
from tools.running import NOTEBOOKS
from tools.site.explorers import explorer_cells
from tools.twins import require_no_edits, sources

DECKS = [source for source in sources() if deck_source(source).exists()]


def first_every_day(cases):
    first, *rest = cases
    return [first, *(pytest.param(case, marks=pytest.mark.exhaustive) for case in rest)]


@pytest.mark.parametrize(
    "setting", first_every_day(["c.IdentityProvider.token = ''", "c.ServerApp.token = ''", ""])
)
def test_the_server_is_on_loopback_wants_a_token_and_opens_the_first_chapter(
    page, tmp_path, setting
):
    with serving(tmp_path, tmp_path / "course", config=setting) as lab:
        assert lab.hostname == "127.0.0.1"
        assert page.request.get(f"{lab.url}api/contents").status == 403
        home = page.request.get(f"{lab.url}?token={lab.token}")
        assert home.ok and f"/lab/tree/{CHAPTERS[0]}.ipynb" in home.url


@contextmanager
def opened(page, home, notebook):
    """Open a lecturer's copy of a notebook. To use and save it must not count as an edit."""
    copy = home / "mes études" / "lecture.ipynb"
    copy.parent.mkdir()
    before = json.dumps(stamped(notebook, notes=True))
    copy.write_text(before)
    with serving(home, copy.parent) as lab:
        cells = open_chapter(page, lab, "lecture")
        read_the_text(page, cells)
        yield cells
        assert not page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count()
        save(page)
    assert copy.read_bytes() != before.encode()
    assert is_unedited(json.loads(copy.read_bytes()), set())


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_reads_and_its_sliders_move(page, tmp_path, name):
    with opened(page, tmp_path, twin(NOTEBOOKS / f"{name}.md")) as cells:
        for explorer in wake_sliders(page, cells):
            move_sliders_and_reset(explorer)


@pytest.mark.exhaustive
@pytest.mark.parametrize("source", DECKS, ids=lambda source: source.stem)
def test_a_decks_sliders_move_and_its_slides_fit(page, tmp_path, source):
    present(page, tmp_path, deck_of(source, twin(source)))


@pytest.mark.exhaustive
def test_an_explorer_that_a_deck_shows_out_of_order_is_live(page, tmp_path):
    chapter = deepcopy(twin(NOTEBOOKS / "01_lake_model.md"))
    place = explorer_cells(chapter)[0]
    chapter.cells[place].metadata.name = "explorer"
    chapter.cells[place + 1 :] = [nbformat.v4.new_code_cell("1 + 1", metadata={"name": "sum"})]
    marks = '+++ {"slide": "new"}\n# A\n{{ cell %s }}\n+++ {"notes": 1}\nSay so.\n'
    present(page, tmp_path, nbformat.from_dict(join(marks % "sum" + marks % "explorer", chapter)))


def present(page, home, deck):
    with opened(page, home, deck) as cells:
        # An explorer that is shown out of order runs in one cell, and appears in another.
        for place, cell in enumerate(cells):
            if cell.source.startswith("%%capture"):
                cell.source = ""
            elif place in explorer_cells(deck):
                cell.source = "explore()"
        for explorer in wake_sliders(page, cells):
            move_sliders_and_reset(explorer)
        go_through_the_deck(page, cells)


def read_the_text(page, cells):
    prose = page.locator(".jp-Notebook .jp-RenderedMarkdown")
    expect(prose).to_have_count(sum(cell.cell_type == "markdown" for cell in cells))
    assert not misprints(prose)
    folded = sum(cell.metadata.get("jupyter", {}).get("source_hidden", False) for cell in cells)
    expect(page.locator(".jp-CodeCell .jp-InputPlaceholder")).to_have_count(folded)


def go_through_the_deck(page, cells):
    start_deck(page)
    too_big = {}
    for screen in SCREENS:
        resize(page, screen)
        page.keyboard.press("Home")
        for number, slide in enumerate(slides(cells), 1):
            too_big[number, screen["height"]] = faults(page, slide)
            page.keyboard.press("PageDown")
    cut = [f"Slide {n} at {high}p: {parts[:3]}" for (n, high), parts in too_big.items() if parts]
    assert not cut, "\n".join(cut)
    leave_deck(page)


def move_sliders_and_reset(explorer):
    picture = explorer.locator(".jp-OutputArea img")
    baseline = picture.get_attribute("src")
    for slider in explorer.locator(".noUi-target").all():
        slider.scroll_into_view_if_needed()
        handle = slider.locator(".noUi-handle")
        expect(handle).to_have_accessible_name(slider.locator("xpath=../../label").text_content())
        low, now, high = (
            float(handle.get_attribute(f"aria-value{k}")) for k in ["min", "now", "max"]
        )
        across = 0.1 if now - low > high - now else 0.9
        slider.click(position={"x": across * slider.bounding_box()["width"], "y": 2})
        expect(picture).not_to_have_attribute("src", baseline)
        explorer.get_by_role("button", name="Reset").click()
        expect(picture).to_have_attribute("src", baseline)


@pytest.mark.exhaustive
def test_an_author_who_saves_keeps_source_and_twin_in_step(page, tmp_path):
    folder = shutil.copytree(NOTEBOOKS, tmp_path / "notebooks")
    source = folder / f"{CHAPTERS[0]}.md"
    before = source.read_text(encoding="utf-8")
    source.with_suffix(".ipynb").touch()  # as git may leave it
    with serving(tmp_path, folder) as lab:
        open_chapter(page, lab, CHAPTERS[0])
        page.locator(".jp-CodeCell .cm-content").first.click()
        page.keyboard.press("Control+End")
        page.keyboard.type("  # my note")
        save(page)
    assert source.read_text(encoding="utf-8").replace("  # my note", "") == before
    assert any("# my note" in cell.source for cell in twin(source).cells)
    require_no_edits(source)
