"""The sites that the tests read, and the steps that several of them take."""

import re
import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import NamedTuple

import nbformat
from playwright.sync_api import expect

from tests.browser import specimens
from tools import twins
from tools.course import COURSE, read
from tools.running import NOTEBOOKS
from tools.site.material import Material

SAMPLE = "01_lake_model"
KEPT = "00_start_here"  # it links to chapters that the trial course drops
TITLE = "Jobs & <b>*benefits*</b> | $5"
LECTURER = "A. <Lecturer> & co_author_"

_LIST = f"""
format = 1
title = "{TITLE}"
lecturer = "{LECTURER}"
[routes]
"Both | <i>of</i> them" = ["trial", "{KEPT}"]
[chapters.trial]
title = "A *trial*"
solutions = false
[chapters.{KEPT}]
[chapters.wide]
title = "Wide things"
solutions = false
[chapters.terms]
title = "Terms"
core = false
solutions = false
"""
TRIAL_PAGES = ["trial", KEPT, "wide", "terms"]

_OPENING = f"""[Dropped]({SAMPLE}.ipynb).

- [Dropped]({SAMPLE}.ipynb) too.
- [Kept]({KEPT}.ipynb).
"""

_TRIAL = """+++ {"slide": "new"}

# Three sliders

This course lacks [the lake](01_lake_model.ipynb).

### A heading that skips a level, and is so long that it must wrap on paper, where a bookmark \
could lose a space

A hippopotamus is a word to search for.

$$
a + b + c = \\frac{a + b + c}{3} + \\frac{2a}{3} + \\frac{2b}{3} + \\frac{2c}{3} \\tag{T.1}
$$

```{code-cell} ipython3
:slide: new

from lib.classroom import Slider, explore


def draw(ax, a, b, c):
    if a == b == c == 3:
        raise ValueError("No <b>tax</b> can pay for that.")
    ax.plot([a, b, c])
    ax.set_ylim(0, 4)
    return f"a = {a}, b = {b}, c = {c}"


sliders = {name: Slider(label=f"Set {name}", value=2, low=1, high=3, step=1) for name in "abc"}
explore(draw, x="Place", y="Value", alt="A line through three values.", **sliders)
```

+++ {"notes": 2}

Ask the room first.

```{code-cell} ipython3
:slide: new
:alt: A plain matplotlib figure.

import matplotlib.pyplot as plt

plt.plot([1, 2])  # a line of code that is as long as the linter allows, and too long for any paper
plt.show()
```
"""


class Site(NamedTuple):
    folder: Path
    address: str

    def served(self, name):
        return f"{self.address}/{name}.html"

    def on_disk(self, name):
        return (self.folder / f"{name}.html").as_uri()


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@contextmanager
def serve(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield Site(folder, f"http://127.0.0.1:{server.server_port}")
        server.shutdown()


def trial_course(folder):
    """Pages of a lecturer's own, and one of ours. The rest lie in the folder, unlisted."""
    shutil.copytree(NOTEBOOKS, folder, dirs_exist_ok=True)
    (folder / "course.toml").write_text(_LIST, encoding="utf-8")
    for name, text in {"trial": _TRIAL, "wide": specimens.WIDE, "terms": specimens.TERMS}.items():
        (folder / f"{name}.md").write_text(text, encoding="utf-8")
        nbformat.write(twins.build(folder / f"{name}.md"), folder / f"{name}.ipynb")
    (opening := folder / "opening.md").write_text(_OPENING, encoding="utf-8")
    return Material(course=read(folder, base=COURSE), folder=folder, opening=opening)


def cells_of(name):
    return nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4).cells


def slide_to(slider, readout):
    """Move a slider with the keys, as far as the stop with this readout."""
    slider.press("Home")
    for _ in range(int(slider.get_attribute("max"))):
        if slider.get_attribute("aria-valuetext") != readout:
            slider.press("ArrowRight")
    assert slider.get_attribute("aria-valuetext") == readout


def pixels(picture):
    picture.evaluate("image => image.decode()")
    return picture.page.request.get(picture.evaluate("image => image.src")).body()


def move_sliders_and_reset(explorer):
    picture = explorer.locator("img")
    baseline = pixels(picture)
    for slider in explorer.get_by_role("slider").all():
        expect(slider).to_have_accessible_name(re.compile(r"\w{3}"))
        start = slider.get_attribute("aria-valuetext")
        slider.press("Home" if slider.input_value() != "0" else "End")
        assert slider.get_attribute("aria-valuetext") != start
        assert pixels(picture) != baseline
        expect(explorer.get_by_role("status")).not_to_be_empty()
        explorer.get_by_role("button", name="Reset").click()
        assert pixels(picture) == baseline
