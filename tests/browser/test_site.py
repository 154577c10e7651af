"""The site's pages. Every page's text is checked each day, and one page's layout."""

import io
import re
import zipfile
from urllib.parse import unquote, urldefrag

import nbformat
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from lib._command.notebooks import is_note
from tests.browser.inspection import markup_in, out_of_reach, overflow, visit
from tests.browser.sites import (
    KEPT,
    LECTURER,
    TITLE,
    TRIAL_PAGES,
    cells_of,
    move_sliders_and_reset,
)
from tests.browser.specimens import LINKS
from tools.course import COURSE
from tools.site.material import WHOLE

pytestmark = pytest.mark.xdist_group("site")  # one worker takes them all, and builds the site once

NOTEBOOK_PAGES = WHOLE.pages(solutions=True)
PHONE = {"width": 390, "height": 844}

# Laying a page out takes seconds. To read its HTML and parse its formulas takes a tenth of that.
_READ = """async ([address, html]) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    const all = (selector) => [...page.querySelectorAll(selector)];
    const found = {
        ids: all("[id]").map(one => one.id),
        links: all("a[href], link[href], [src]").map(one =>
            new URL(one.getAttribute("href") ?? one.getAttribute("src"), address).href),
        unlabelled: all("img").filter(one => !one.alt.includes(" ")).map(one => one.outerHTML),
        broken: [],
    };
    for (const formula of all(".math")) {
        const tex = formula.textContent.trim().slice(2, -2);
        const parsed = await MathJax.tex2mmlPromise(tex, { display: formula.tagName === "DIV" });
        if (/<merror|mathcolor="red"/.test(parsed)) found.broken.push(tex);
    }
    all(".math, pre, code, script, style, .cell_output").forEach(part => part.remove());
    return { ...found, prose: page.querySelector("article")?.textContent ?? "" };
}"""


def faults(page, site, edit=str):
    """Return the broken formulas, raw markup, dead links and unlabelled pictures of every page.

    The browser's `page` must have MathJax.
    """
    pages = {
        file.as_uri(): page.evaluate(_READ, [file.as_uri(), edit(file.read_text("utf-8"))])
        for file in site.folder.rglob("*.html")
    }
    files = {unquote(file.as_uri()) for file in site.folder.rglob("*")}
    found = []
    for name, read in pages.items():
        own = [*read["broken"], *read["unlabelled"], *markup_in(read["prose"])]
        for address, anchor in map(urldefrag, set(read["links"])):
            if address.startswith("file:") and unquote(address.partition("?")[0]) not in files:
                own.append(address)
            elif anchor and address in pages and unquote(anchor) not in pages[address]["ids"]:
                own.append(f"{address}#{anchor}")
        found += [(name, fault) for fault in own]
    return found


def test_no_page_has_a_broken_formula_raw_markup_or_a_dead_link(page, site, trial):
    for name in NOTEBOOK_PAGES:
        assert "README" not in (site.folder / f"{name}.html").read_text("utf-8")  # it has none
    for name in ["index", *NOTEBOOK_PAGES]:
        assert "no-such-section" not in (site.folder / f"{name}.html").read_text("utf-8"), name
    with visit(page, trial.served("slides/trial")):
        assert not faults(page, site)
        # The trial's title is meant to look like markup.
        assert not [fault for _, fault in faults(page, trial) if fault.startswith("file:")]


def test_that_check_notices_each_kind_of_fault(page, trial):
    page.goto(trial.served("slides/trial"))
    page.evaluate("MathJax.startup.promise")
    planted = r"""<span class="math">\(\nosuch\)</span> <div class="math">\[\frac{1\]</div>
        **bold** <a href="#nowhere"></a> <a href="gone.html"></a> <img></article>"""
    found = faults(page, trial, lambda html: html.replace("</article>", planted))
    own = [fault for name, fault in found if name.endswith(f"/{KEPT}.html")]
    for sign in [r"\nosuch", r"\frac{1", "**bold", "#nowhere", "gone.html", "<img>"]:
        assert any(sign in fault for fault in own), sign


EVERY_PAGE = [
    pytest.param("whole", name, marks=pytest.mark.exhaustive) for name in ["index", *NOTEBOOK_PAGES]
]


@pytest.mark.parametrize(("built", "name"), [("trial", "trial"), ("site", KEPT), *EVERY_PAGE])
@pytest.mark.usefixtures("with_scrollbars")
def test_a_page_reads_offline_on_a_phone_and_on_a_laptop(page, request, built, name):
    page.set_viewport_size(PHONE)
    with visit(page, request.getfixturevalue(built).served(name)):
        assert not overflow(page.locator(".explorer, .answer"))
        assert not out_of_reach(page)
        page.set_viewport_size({"width": 1280, "height": 720})
        assert not out_of_reach(page)
        expect(page.locator("article")).not_to_contain_text(re.compile("Speaker notes|to wake"))
        explorers = page.locator(".explorer")
        loaded = page.evaluate("performance.getEntriesByType('resource').map(one => one.name)")
        assert sum("/frames/" in address for address in loaded) == explorers.count()
        for explorer in explorers.all():
            move_sliders_and_reset(explorer)
        if name in NOTEBOOK_PAGES:
            with page.expect_download() as download:
                page.get_by_text("Download the notebook").click()
            cells = [cell for cell in cells_of(name) if not is_note(cell)]
            assert nbformat.read(download.value.path(), as_version=4).cells == cells
            folded = sum("jupyter" in cell.metadata for cell in cells)
            expect(page.locator("details.hide:not([open])")).to_have_count(folded)
            if built == "whole":
                code = [cell.source for cell in cells if cell.cell_type == "code"]
                expect(explorers).to_have_count(sum("explore(" in source for source in code))


def test_from_disk_the_notebook_is_saved_and_not_shown(page, trial):
    page.goto(trial.on_disk(KEPT))
    for _ in range(2):
        with page.expect_download() as download:
            page.get_by_text("Download the notebook").click()
        assert download.value.suggested_filename == f"{KEPT}.ipynb"
        (original,) = trial.folder.rglob(f"{KEPT}.ipynb")
        assert download.value.path().read_bytes() == original.read_bytes()
    assert page.url == trial.on_disk(KEPT)


@pytest.mark.exhaustive
def test_a_link_in_jupyterlabs_spelling_reaches_its_section(page, trial):
    for words, (_, heading) in LINKS.items():
        page.goto(trial.on_disk("terms"))
        page.get_by_role("link", name=words, exact=True).click()
        expect(page.locator("section:target > :is(h2, h3, h4)")).to_contain_text(heading)
    page.goto(trial.on_disk("terms"))
    expect(page.get_by_role("link", name="a lost section")).to_have_attribute("href", "wide.html")
    expect(page.locator(".no-such-section")).to_have_count(1)


def test_a_chapter_lists_its_sections_at_every_width(page, trial):
    page.goto(trial.served(KEPT))
    section = page.locator(".toc-tree li li a").last
    for width in [390, 1100, 1279, 1280, 1312, 1472, 1920]:
        page.set_viewport_size({"width": width, "height": 1080})
        page.evaluate("scrollTo({ top: 0, behavior: 'instant' })")
        button = page.locator(".toc-overlay-icon:visible")
        expect(button).to_have_count(int(width < 1280))
        if width < 1280:
            button.click()
        expect(section).to_be_in_viewport(ratio=0.9)
        if width < 1280:
            page.locator(".toc-overlay").click(position={"x": 5, "y": 500})
            expect(section).not_to_be_in_viewport()
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_printed_page_has_no_box_over_its_text_and_no_line_cut_off(page, trial):
    with visit(page, trial.served("trial")):
        page.keyboard.press("Tab")  # which brings out the link that skips to the content
        printed = PdfReader(io.BytesIO(page.pdf(page_ranges="1-2")))
        assert "Skip to" not in "".join(sheet.extract_text() for sheet in printed.pages)
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 640, "height": 720})
        assert not overflow(page.locator("article"))


def notebooks_in_the_package(page):
    with page.expect_download() as download:
        page.get_by_role("link", name="package").click()
    command = f"pip install {download.value.suggested_filename}"
    expect(page.locator("pre", has_text=command)).to_have_count(2)
    with zipfile.ZipFile(download.value.path()) as wheel:
        names = [name for name in wheel.namelist() if name.endswith(".ipynb")]
    return [name for name in names if "/slides/" not in name]


def test_the_front_page_gives_the_opening_the_routes_and_the_package(page, site):
    page.goto(site.served("index"))
    for paragraph in WHOLE.opening.read_text("utf-8").strip().split("\n\n"):
        longest = max(re.findall(r"[\w ]+", paragraph), key=len)
        expect(page.locator("article")).to_contain_text(longest)
    country = page.locator("article li", has_text="Your own country")
    expect(country).to_contain_text("installed")
    expect(country.locator("a")).to_have_attribute("href", re.compile("#your-own-country$"))
    expect(page.locator("#install-it")).to_contain_text("check your answers on the website")
    rows = page.locator("#routes-through-the-course tbody tr")
    expect(rows).to_have_count(len(COURSE.routes))
    for row, route in zip(rows.all(), COURSE.routes, strict=True):
        chapters = [COURSE.chapters[name] for name in route.chapters]
        hours = 2 * sum(chapter.core for chapter in chapters)
        names = ", ".join(chapter.label for chapter in chapters)
        shown = [cell.replace("’", "'").strip() for cell in row.locator("td").all_inner_texts()]
        assert shown == [route.title, names, f"about {hours} hours"]
    listed = page.locator(".sidebar-tree a").evaluate_all("all => all.map(a => a.pathname)")
    assert listed == [f"/{name}.html" for name in NOTEBOOK_PAGES]
    assert len(notebooks_in_the_package(page)) == len(NOTEBOOK_PAGES)


def test_another_course_has_its_own_title_and_order_and_promises_no_dropped_chapter(page, trial):
    page.goto(trial.served("index"))
    expect(page).to_have_title(TITLE)
    expect(page.locator("h1, .sidebar-brand-text")).to_contain_text([TITLE, TITLE])
    expect(page.locator("article")).to_contain_text(LECTURER)
    expect(page.locator("article")).not_to_contain_text("Dropped")
    expect(page.locator("article li")).to_have_text(["Kept."])
    route = ["Both | <i>of</i> them", f"A *trial*, {COURSE.chapters[KEPT].label}", "about 2 hours"]
    expect(page.locator("td")).to_have_text(route)
    listed = page.locator(".sidebar-tree a").evaluate_all("all => all.map(a => a.pathname)")
    assert listed == [f"/{name}.html" for name in TRIAL_PAGES]
    offered = page.get_by_role("link", name="PDF").evaluate("link => link.href")
    assert page.request.get(offered).body().startswith(b"%PDF")

    page.goto(trial.served("trial"))
    paragraph = page.locator("article p", has_text="This course lacks the lake.")
    expect(paragraph).to_be_visible()
    expect(paragraph.locator("a")).to_have_count(0)


def test_a_site_without_solutions_has_none_and_keeps_none_from_an_earlier_build(page, trial):
    assert len(list(trial.folder.rglob("*.ipynb"))) == len(TRIAL_PAGES)
    assert not (trial.folder / "solutions").exists()
    assert "solutions/" not in (trial.folder / "_static" / "sections.js").read_text("utf-8")
    assert "Solution to" not in (trial.folder / f"{KEPT}.html").read_text("utf-8")
    page.goto(trial.served("index"))
    assert len(notebooks_in_the_package(page)) == len(COURSE.chapters)
