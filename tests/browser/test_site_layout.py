"""Things that are wider than the screen."""

import pytest
from playwright.sync_api import expect

from tests.browser.inspection import out_of_reach, overflow, visit
from tests.browser.sites import slide_to
from tests.browser.specimens import FIGURE_TITLE

pytestmark = [pytest.mark.xdist_group("site"), pytest.mark.usefixtures("with_scrollbars")]

PHONE = {"width": 390, "height": 844}


def open_wide(page, trial, width):
    page.set_viewport_size({"width": width, "height": 844})
    page.goto(trial.served("wide"))
    page.evaluate("MathJax.startup.promise")
    page.get_by_text("A folded equation").click()


@pytest.mark.parametrize("width", [320, 1280])
def test_what_is_too_wide_scrolls_sideways_only_and_says_so(page, trial, photograph, width):
    open_wide(page, trial, width)
    assert page.evaluate("innerWidth > document.body.clientWidth")  # so scrollbars are shown
    for resized in [width, 390, 700, 1600]:
        page.set_viewport_size({"width": resized, "height": 1500})
        assert not out_of_reach(page)
        expect(page.locator(".long.more-to-the-right")).to_have_count(int(resized < 400))
        photograph(f"wide-{width}-{resized}")


def test_an_equation_shrinks_before_it_scrolls_and_loses_nothing(page, trial):
    open_wide(page, trial, 480)
    assert not out_of_reach(page)
    boxes = page.locator(".math-wrapper")
    sizes = boxes.evaluate_all(
        "all => all.map(one => parseFloat(getComputedStyle(one.firstElementChild).fontSize))"
    )
    assert 16 == sizes[0] > sizes[1] > sizes[2] == sizes[3] == 11.2
    expect(page.locator(".math-wrapper + .sideways:visible")).to_have_count(2)
    longest = boxes.nth(2)
    longest.evaluate("box => box.scrollTo(box.scrollWidth, 0)")
    expect(longest.locator("mjx-labels mjx-mtext")).to_be_in_viewport(ratio=0.95)
    expect(longest).not_to_contain_class("more-to-the-right")
    outer, inner = longest.bounding_box(), longest.locator("mjx-mfrac").first.bounding_box()
    assert outer["y"] <= inner["y"] <= inner["y"] + inner["height"] <= outer["y"] + outer["height"]


def test_each_kind_of_table_has_its_cue_on_a_phone(page, trial):
    open_wide(page, trial, 390)
    expect(page.locator(":has(table) + .sideways:visible")).to_have_count(3)


def test_on_paper_nothing_scrolls(page, trial):
    open_wide(page, trial, 700)
    page.emulate_media(media="print")
    assert not overflow(page.locator(".math-wrapper"))


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.exhaustive
def test_an_enlarged_figure_shows_its_title_and_keeps_the_readers_place(
    page, trial, photograph, turned
):
    open_wide(page, trial, 390)  # which leaves the focus far above the figure
    picture, dialog = page.locator(".cell_output img"), page.get_by_role("dialog")
    picture.evaluate("image => image.scrollIntoView({ block: 'center', behavior: 'instant' })")
    assert not out_of_reach(page)
    before = picture.bounding_box()
    picture.click()
    assert dialog.locator("img").bounding_box()["width"] >= 800
    expect(dialog.get_by_text(FIGURE_TITLE)).to_be_in_viewport(ratio=1)
    expect(dialog.get_by_text("Scroll sideways")).to_be_in_viewport(ratio=1)
    photograph("enlarged-figure")
    page.mouse.move(200, 800)
    page.mouse.wheel(0, 900)
    if turned:
        page.set_viewport_size({"width": 844, "height": 390})
    dialog.get_by_role("button", name="Close").click()
    expect(picture).to_be_in_viewport(ratio=0.8)
    assert not out_of_reach(page)
    assert turned or picture.bounding_box() == pytest.approx(before, abs=1)


def test_an_enlarged_explorer_brings_its_sliders_title_and_messages(page, trial, photograph):
    page.set_viewport_size(PHONE)
    with visit(page, trial.served("trial")):
        expect(page.get_by_role("button", name="Enlarge")).to_have_count(2)
        page.locator(".explorer img").click()
        explorer = page.get_by_role("dialog").locator(".explorer")
        assert explorer.locator("img").bounding_box()["width"] >= 800
        assert not overflow(explorer.locator(".explorer-controls"), height=844)
        slide_to(explorer.get_by_label("Set a"), "3")
        title = explorer.get_by_role("status")
        expect(title).to_have_text("a = 3, b = 2, c = 2")
        assert title.bounding_box()["width"] > 300
        photograph("enlarged-explorer")
        explorer.locator(".explorer-picture").evaluate("box => box.scrollTo(300, 0)")
        for name in "bc":
            slide_to(explorer.get_by_label(f"Set {name}"), "3")
        expect(explorer.get_by_role("alert")).to_be_in_viewport(ratio=0.99)
        page.keyboard.press("Escape")
        expect(page.locator("article .cell_output img")).to_have_count(2)
