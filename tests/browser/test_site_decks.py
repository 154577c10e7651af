"""The decks that need no kernel."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.inspection import BROKEN_FORMULAS, OVERFLOW, raw_markup, visit
from tests.browser.sites import serve
from tools.course import COURSE
from tools.decks import deck_source
from tools.running import NOTEBOOKS

pytestmark = pytest.mark.xdist_group("site")

DECKS = [name for name in COURSE.chapters if deck_source(NOTEBOOKS / f"{name}.md").exists()]

_TURN = f"""() => Reveal.getSlides().map((slide, number) => {{
    Reveal.slide(number);
    return ({OVERFLOW})([slide], 720);
}})"""

# To start MathJax for each deck would take as long as all the rest.
_SWAP = """async address => {
    const deck = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
    MathJax.typesetClear();
    MathJax.texReset();
    document.querySelector(".slides").replaceChildren(...deck.querySelector(".slides").children);
    Reveal.sync();
    await MathJax.typesetPromise();
    await Promise.all([...document.images].map(image => image.decode()));
    for (const font of document.fonts) await font.load();
    return Reveal.getTotalSlides();
}"""


def overflowing(page):
    """Return the parts that do not fit, by the number of their slide."""
    page.wait_for_function("Reveal.isReady()")
    return {number: parts for number, parts in enumerate(page.evaluate(_TURN), 1) if parts}


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", DECKS)
def test_every_slide_of_a_deck_fits_with_its_sliders(page, whole, name):
    with visit(page, whole.served(f"slides/{name}")):
        assert not overflowing(page)


def test_every_slide_of_every_deck_fits(page, site):
    too_big = {}
    with visit(page, site.served(f"slides/{DECKS[0]}")):
        for name in DECKS:
            assert page.evaluate(_SWAP, f"{name}.html") > 1
            too_big |= {f"{name}, slide {n}": parts for n, parts in overflowing(page).items()}
            assert not raw_markup(page.locator(".slides")), name
            assert not page.locator(BROKEN_FORMULAS).count(), name
    assert not too_big


def test_the_inspection_notices_a_faulty_slide(page, trial):
    page.goto(trial.served("slides/trial"))
    assert not overflowing(page)
    slide = page.locator(".slides > section").nth(1)
    slide.evaluate(r"s => s.innerHTML = '<p>**bold** \\(\\nosuch\\)</p>' + '<p>x</p>'.repeat(30)")
    page.evaluate("MathJax.startup.promise.then(() => MathJax.typesetPromise())")
    assert raw_markup(slide)
    assert list(overflowing(page)) == [2]
    assert page.locator(BROKEN_FORMULAS).count()


def test_from_disk_a_chapter_leads_to_its_deck_and_back(page, trial):
    page.goto(trial.on_disk("trial"))
    page.get_by_role("link", name="Slides", exact=True).click()
    page.get_by_role("link", name="Back to the chapter").click()
    expect(page).to_have_url(trial.on_disk("trial"))


def speakers_view(page):
    page.wait_for_function("window.Reveal?.isReady()")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    return opened.value


@pytest.mark.parametrize("where", [pytest.param("served", marks=pytest.mark.exhaustive), "on_disk"])
def test_the_room_and_the_speaker_see_the_same_frame_whoever_moves_it(page, trial, where):
    def both_show(title, frame):
        for explorer in [room, speaker]:
            expect(explorer.get_by_role("status")).to_have_text(title)
            expect(explorer.locator("img")).to_have_attribute("src", re.compile(rf"/{frame}\.webp"))

    page.goto(getattr(trial, where)("slides/trial") + "#/1")
    room = page.locator(".explorer")
    room.get_by_label("Set a").press("End")  # before the speaker's view is open
    page.evaluate("document.activeElement.blur()")
    view = speakers_view(page)
    expect(view.locator(".speaker-controls-notes .value")).to_contain_text("Ask the room first.")
    expect(page.get_by_text("Ask the room first.")).to_be_hidden()
    speaker = view.frame_locator("#current-slide iframe").locator(".explorer")
    both_show("a = 3, b = 2, c = 2", "2-1-1")
    speaker.get_by_label("Set b").press("Home")
    both_show("a = 3, b = 1, c = 2", "2-0-1")
    room.get_by_label("Set c").press("Home")
    both_show("a = 3, b = 1, c = 1", "2-0-0")
    speaker.get_by_role("button", name="Reset").click()
    both_show("a = 2, b = 2, c = 2", "1-1-1")

    page.reload()
    room.get_by_label("Set c").press("End")
    both_show("a = 2, b = 2, c = 3", "1-1-2")


@pytest.fixture
def two_decks(trial, tmp_path):
    """The trial deck, and another with its own words. Each has a link to the other."""
    (tmp_path / "slides").mkdir()
    for part in trial.folder.iterdir():
        if part.is_dir() and part.name != "slides":
            shutil.copytree(part, tmp_path / part.name)
    deck = (trial.folder / "slides" / "trial.html").read_text("utf-8")
    for name, other in [("one", "two"), ("two", "one")]:
        added = f"""<p>Deck {name}</p><a href="{other}.html">Go on</a>
            <aside class="notes">Notes of {name}</aside>"""
        text = deck.replace('<aside class="notes">', added + '<aside class="notes">', 1)
        (tmp_path / "slides" / f"{name}.html").write_text(text, "utf-8")
    with serve(tmp_path) as served:
        yield served


@pytest.mark.exhaustive
@pytest.mark.parametrize("where", ["served", "on_disk"])
def test_the_speakers_view_follows_a_link_to_another_deck_and_survives_a_reload(
    page, two_decks, where
):
    def all_show(name):
        for deck in [page, current, view.frame_locator("#upcoming-slide iframe")]:
            expect(deck.get_by_text(f"Deck {name}", exact=True)).to_be_attached()
        expect(notes).to_contain_text(f"Notes of {name}")
        expect(view.locator(".pacing")).to_be_visible()

    page.goto(getattr(two_decks, where)("slides/one"))
    errors = []
    page.context.on("weberror", lambda problem: errors.append(problem.error))
    view = speakers_view(page)
    current = view.frame_locator("#current-slide iframe")
    notes = view.locator(".speaker-controls-notes .value")
    all_show("one")
    view.reload()
    all_show("one")
    page.get_by_role("link", name="Go on").click()
    all_show("two")
    current.get_by_role("link", name="Go on").click()
    all_show("one")

    page.keyboard.press("PageDown")
    page.get_by_label("Set a").press("End")
    for _ in range(2):
        expect(notes).to_contain_text("Ask the room first.")
        expect(current.locator(".explorer-status")).to_have_text("a = 3, b = 2, c = 2")
        view.reload()
    expect(notes).to_contain_text("Ask the room first.")
    view.keyboard.press("PageDown")
    page.wait_for_function("Reveal.getIndices().h === 2")
    assert page.context.pages == [page, view]
    assert not errors


def test_a_finger_drags_a_slider_and_swipes_the_picture(browser, trial):
    def drag(part, start, end):
        box = part.bounding_box()
        for step in range(11):
            x = box["x"] + box["width"] * (start + (end - start) * step / 10)
            points = [{"x": x, "y": box["y"] + box["height"] / 2}]
            kind = "touchMove" if step else "touchStart"
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    with browser.new_page(viewport={"width": 1280, "height": 720}, has_touch=True) as page:
        page.goto(trial.served("slides/trial") + "#/1")
        page.wait_for_function("Reveal.isReady()")
        screen, slider = page.context.new_cdp_session(page), page.get_by_label("Set a")
        for start, end, place in [(0.5, 0.98, "2"), (0.98, 0.02, "0")]:
            drag(slider, start, end)
            expect(slider).to_have_value(place)
            assert page.evaluate("Reveal.getIndices().h") == 1
        drag(page.locator(".explorer img"), 0.7, 0.3)
        page.wait_for_function("Reveal.getIndices().h === 2")


def test_a_clicker_turns_the_slide_and_leaves_the_slider_alone(page, trial):
    page.goto(trial.served("slides/trial"))
    page.wait_for_function("Reveal.isReady()")
    for key, slide in [("PageUp", 0), ("ArrowUp", 0), ("PageDown", 2), ("ArrowDown", 2)]:
        page.evaluate("Reveal.slide(1)")
        page.get_by_label("Set a").press(key)
        assert page.evaluate("Reveal.getIndices().h") == slide
        expect(page.locator(".explorer input").first).to_have_value("1")
