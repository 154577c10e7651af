"""Join a built site's pages into one book, and print it with contents and page numbers."""

import io
import json
import posixpath
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from bs4 import BeautifulSoup
from jinja2 import Template
from playwright.sync_api import Browser, Page
from pypdf import PdfReader

from tools.course import Course
from tools.site.chromium import address, print_out, serving
from tools.site.explorers import Drawn
from tools.site.material import HERE, SiteError

FOOTER = '<div style="font:9pt sans-serif;margin:auto"><span class="pageNumber"></span></div>'
HEADINGS = ["h1", "h2", "h3", "h4"]
SCREEN_ONLY = ["headerlink", "page-links", "toctree-wrapper", "hide", "figure-title"]
LONG_TABLE = 16  # rows, as in print.css


def print_site(browser: Browser, site: Path, course: Course, names: list[str]) -> bytes:
    """Print the front page and then the pages in `names`."""
    parts = [_part(site, name) for name in ["index", *names]]
    template = Template((HERE / "templates" / "book.html").read_text("utf-8"), autoescape=True)
    joined = {"whole book.html": template.render(course=course, parts=parts)}
    with serving(browser, site, joined) as page:
        page.emulate_media(media="print")
        page.goto(address(*joined))
        page.evaluate("MathJax.startup.promise")
        return _print_with_contents(page)


def _print_with_contents(page: Page) -> bytes:
    """Each copy shows where the headings fall. Print until one bears out its own contents."""
    # A draft with nothing drawn has the same pages, and takes a quarter of the time.
    blank = page.add_style_tag(content="article :not(h1, h2, h3, h4) { visibility: hidden }")
    found = _page_numbers(page.pdf(prefer_css_page_size=True))
    blank.evaluate("style => style.remove()")
    for _ in range(3):
        page.evaluate(
            """numbers => document.querySelectorAll(".page-number").forEach(number => {
                number.textContent = numbers[number.closest("a").hash.slice(1)] ?? "";
            })""",
            found,
        )
        book = print_out(page, FOOTER, outline=True)
        listed, found = found, _page_numbers(book)
        if found == listed:
            return book
    raise SiteError("The book's pages moved at each printing, so its contents would be wrong.")


def _page_numbers(book: bytes) -> dict[str, int]:
    """Return the page of each place that a link leads to."""
    reader = PdfReader(io.BytesIO(book))
    return {
        name.lstrip("/"): (reader.get_destination_page_number(place) or 0) + 1
        for name, place in reader.named_destinations.items()
    }


def _part(site: Path, name: str) -> dict[str, Any]:
    """Return a page's HTML and headings, with ids and links that hold in the joined book."""
    text = (site / f"{name}.html").read_text("utf-8")
    page: Any = _html(text[text.index("<article") : text.rindex("</article>")])
    article, folder = page.article, posixpath.dirname(name)
    _for_paper(article)
    if name == "index":
        article.h1.string = "About the course"
    for image in article.find_all("img"):
        if not urlsplit(image["src"]).scheme:
            image["src"] = posixpath.join(folder, image["src"])
    for named in article.find_all(id=True):
        named["id"] = _anchor(name, named["id"])
    for link in article.find_all("a", href=True):
        target = urlsplit(link["href"])
        if not target.scheme:
            path = posixpath.normpath(posixpath.join(folder, target.path)) if target.path else name
            link["href"] = "#" + _anchor(path.removesuffix(".html"), target.fragment)
    _hold_headings_to_their_text(page)
    return {
        "id": _anchor(name, ""),
        "title": article.h1.decode_contents(),
        "sections": [(h["id"], h.decode_contents()) for h in article.find_all("h2") if not folder],
        "html": article.decode_contents(),
    }


def _for_paper(article: Any) -> None:
    """Drop or replace whatever needs a screen. CSS selectors would double the time."""
    for box in article.find_all("form", class_="answer"):
        box.decompose()
    for extra in article.find_all(class_=SCREEN_ONLY):
        extra.decompose()
    for details in article.find_all("details"):
        details["open"] = ""
    for link in article.find_all("a", download=True):
        link.replace_with(f"{link.get_text()} from its website")
    for link in article.find_all("a", class_="image-reference"):
        link.unwrap()
    for line in article.find_all(class_="exercise-link"):
        line.a.append(_html(', page <span class="page-number">000</span>'))
    for explorer in article.find_all(class_="explorer"):
        stills = Drawn(**json.loads(explorer["data-drawn"])).stills(explorer["data-folder"])
        explorer.find_parent(class_="cell").insert_after(_html(stills))
        explorer.replace_with(explorer.img)


def _hold_headings_to_their_text(page: Any) -> None:
    """Chromium may break a page after a heading, whatever the style says, but not inside a box."""
    for section in page.article.find_all("section"):
        section.find(HEADINGS)["id"] = section["id"]
        section.unwrap()
    for heading in page.article.find_all(HEADINGS):
        if "together" in heading.parent.get("class", []):
            continue
        box = heading.wrap(page.new_tag("div", attrs={"class": "together"}))
        while (following := box.find_next_sibling()) and not _can_run_to_pages(following):
            box.append(following)
            if following.name not in HEADINGS and (following.img or following.get_text().strip()):
                break


def _can_run_to_pages(part: Any) -> bool:
    return bool(part.find(class_="cell_input")) or len(part.find_all("tr")) >= LONG_TABLE


def _html(text: str) -> BeautifulSoup:
    return BeautifulSoup(text, "html.parser")


def _anchor(name: str, fragment: str) -> str:
    return f"{name.replace('/', '-')}-{fragment}"
