"""Building again, failing to build, and finding a browser."""

from contextlib import contextmanager
from dataclasses import replace
from types import SimpleNamespace

import nbformat
import pytest
from playwright.sync_api import Error

from tools import twins
from tools.course import read
from tools.exam.paper import print_all
from tools.site import chromium
from tools.site.book import print_site
from tools.site.build import build
from tools.site.material import WHOLE, SiteError

pytestmark = pytest.mark.xdist_group("site")


def course(folder, **pages):
    listed = "".join(f'[chapters.{name}]\ntitle = "{name}"\nsolutions = false\n' for name in pages)
    (folder / "course.toml").write_text(f'format = 1\ntitle = "Short"\n{listed}', "utf-8")
    (folder / "opening.md").write_text("Welcome.", "utf-8")
    for name, text in pages.items():
        (source := folder / f"{name}.md").write_text(text, "utf-8")
        nbformat.write(twins.build(source), source.with_suffix(".ipynb"))
    return replace(WHOLE, course=read(folder), folder=folder, opening=folder / "opening.md")


def crash():
    raise Error("Target crashed\nand a long log")


@pytest.mark.exhaustive
def test_a_failed_pdf_or_a_warning_keeps_the_site(tmp_path, capsys):
    site, material = tmp_path / "site", course(tmp_path, one="# One")
    build(site, material=material, printer=SimpleNamespace(new_page=crash), cache=tmp_path / "c")
    front = (site / "index.html").read_text("utf-8")
    assert "Welcome." in front
    assert "course.pdf" not in front
    assert "will not offer the PDF. The browser could not print." in capsys.readouterr().err

    material.opening.write_text("A link that leads [nowhere](nowhere.md).")
    with pytest.raises(SiteError, match=r"(?s)^index\.md:.*nowhere.*Sphinx reported"):
        build(site, material=material, cache=tmp_path / "c")
    assert (site / "index.html").read_text("utf-8") == front


@pytest.mark.exhaustive
def test_a_second_build_gives_what_a_first_would_and_repeats_its_warnings(tmp_path):
    def files(site):
        return {
            path.relative_to(site): path.read_bytes()
            for path in site.rglob("*.*")
            if path.is_file()
        }

    plot = "```{code-cell} ipython3\nimport matplotlib.pyplot as plt\nplt.plot([1, 2]);\n```\n"
    one, cache = f"# One\n\nSee [this](two.ipynb#Later).\n\n{plot}", tmp_path / "cache"
    build(tmp_path / "site", material=course(tmp_path, one=one, two="# Two"), cache=cache)
    (untouched,) = cache.rglob("one.doctree")
    read_at = untouched.stat().st_mtime_ns
    changed = course(tmp_path, one=one, two="# Second\n\n## Later")
    build(tmp_path / "site", material=changed, cache=cache)
    assert untouched.stat().st_mtime_ns == read_at
    build(tmp_path / "fresh", material=changed)
    assert files(tmp_path / "site") == files(tmp_path / "fresh")

    broken = course(tmp_path, one=one, two="# Two\n\n```{nosuch}\n```")
    for _ in range(2):
        with pytest.raises(SiteError, match="nosuch"):
            build(tmp_path / "site", material=broken, cache=cache)


def test_the_browser_that_prints_reads_no_file_itself(browser, trial, trial_material):
    """A snap has a temporary folder of its own."""
    replies = []

    @contextmanager
    def new_page():
        with browser.new_page() as page:
            page.on("request", lambda request: replies.append(request.url))
            page.on("response", lambda reply: reply.ok or replies.append(f"lost: {reply.url}"))
            yield page

    watched = SimpleNamespace(new_page=new_page)
    assert print_site(watched, trial.folder, trial_material.course, ["trial"]).startswith(b"%PDF")
    exam = r'<script src="tex-chtml-full.js"></script>\(x\)'
    assert print_all(watched, {"exam_A": exam})["exam_A"].startswith(b"%PDF")
    assert {url.rpartition(".")[2] for url in replies} >= {"html", "js", "woff", "webp"}
    assert not [url for url in replies if not url.startswith(chromium.ORIGIN)]


@pytest.mark.parametrize("installed", ["chrome", "msedge", None])
def test_a_browser_off_the_path_is_found_where_playwright_looks(monkeypatch, tmp_path, installed):
    def launch(channel, **_):
        return channel if installed and channel == installed else crash()

    (broken := tmp_path / "chromium").touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CHROMIUM", raising=False)
    if installed:
        assert chromium.launch(SimpleNamespace(launch=launch)) == installed
    else:
        with pytest.raises(OSError, match=f"(?s){broken} did not start.*Install Chromium"):
            chromium.launch(SimpleNamespace(launch=launch))
