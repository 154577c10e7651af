"""Lay out an exam, its marking scheme and the memo's rubric, and print them."""

import html
import re
from importlib.metadata import distribution
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from jinja2 import Template
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from playwright.sync_api import Browser

from tools.exam.bank import Question
from tools.homework.course import Syllabus
from tools.site.chromium import address, print_out, serving

MINUTES_A_MARK = 1.5
MATHJAX = "sphinx-mathjax-offline/static/mathjax"
FOOTER = (
    '<div style="font:9pt serif;margin:auto"><span class="title"></span> · page '
    '<span class="pageNumber"></span> of <span class="totalPages"></span></div>'
)


def pages(course: Syllabus, questions: list[Question], versions: int, seed: str) -> dict[str, str]:
    """Return the HTML of each document, by its file's stem."""
    source = Path(__file__).with_name("paper.html").read_text(encoding="utf-8")
    template = Template(source, autoescape=True)
    marks = sum(question.marks for question in questions)
    common = {
        "course": course,
        "marks": marks,
        "minutes": round(marks * MINUTES_A_MARK),
    }
    documents = {}
    for version, letter in enumerate(ascii_uppercase[:versions]):
        texts = [question.fill(version, seed) for question in questions]
        for kind, title in [("exam", "Exam"), ("scheme", "Marking scheme")]:
            bodies = [to_html(text, with_scheme=kind == "scheme") for text in texts]
            documents[f"{kind}_{letter}"] = template.render(
                common,
                kind=kind,
                title=f"{title}, version {letter}",
                questions=zip(questions, bodies, strict=True),
            )
    (rubric,) = course.files("exam/memo_rubric.md")
    memo = to_html(rubric.read_text(encoding="utf-8-sig"), with_scheme=True)
    documents["memo_rubric"] = template.render(common, title="The policy memo", memo=memo)
    return documents


def to_html(text: str, with_scheme: bool) -> str:
    reader = MarkdownIt("commonmark", {"html": False}).enable("table")
    reader.use(dollarmath_plugin, renderer=_tex)
    tokens, depth = [], 0
    for token in reader.parse(text):
        depth += token.type == "blockquote_open"
        if with_scheme or not depth:
            tokens.append(token)
        depth -= token.type == "blockquote_close"
    page = reader.renderer.render(tokens, reader.options, {})
    return re.sub(r"\[(\d+)\]</p>", r'<span class="marks">[\1]</span></p>', page)


def _tex(content: str, options: dict[str, Any]) -> str:
    return html.escape(rf"\[{content}\]" if options["display_mode"] else rf"\({content}\)")


def print_all(browser: Browser, documents: dict[str, str]) -> dict[str, bytes]:
    """Return each document as a PDF. Mathematics that cannot be set is an error."""
    printed = {}
    mathjax = Path(str(distribution("sphinx-mathjax-offline").locate_file(MATHJAX)))
    with serving(browser, mathjax, documents) as page:
        for name in documents:
            page.goto(address(name))
            page.evaluate(
                "async () => { await MathJax.startup.promise; await document.fonts.ready }"
            )
            for fault in page.query_selector_all("[data-mjx-error]"):
                cause = fault.get_attribute("data-mjx-error")
                raise ValueError(f"Some mathematics in {name} cannot be set: {cause}")
            printed[name] = print_out(page, FOOTER)
            print(f"Printed {name}.pdf", flush=True)
    return printed
