"""The explorers' time for one frame in JupyterLab, from a drag to the painted picture."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import nbformat
from playwright.sync_api import Locator

from lib._command.course import ORIGINALS
from tools.bench.timing import Row, timed
from tools.course import COURSE
from tools.lab_driver import grab, open_chapter, run_all, serving
from tools.site.chromium import BrowserError, chromium
from tools.site.explorers import explorer_cells

DRAG = """async (cell, track) => {
    const picture = () => cell.querySelector(".jp-OutputArea img"), times = [];
    for (let move = 0; move < 9; move++) {
        const before = picture().src, start = performance.now();
        const clientX = track.x + track.width * (move % 2 ? 0.95 : 0.05);
        const event = { clientX, clientY: track.y, buttons: 1, bubbles: true };
        document.documentElement.dispatchEvent(new MouseEvent("mousemove", event));
        do await new Promise(requestAnimationFrame);
        while (performance.now() < start + 5000 && (picture()?.src ?? before) === before);
        await picture().decode();
        times.push((performance.now() - start) / 1000);
    }
    return times;
}"""


def rows() -> Iterator[Row]:
    """Each explorer's time is the median of nine moves of its first slider."""
    with ExitStack() as stack:
        try:
            browser = stack.enter_context(chromium())
        except BrowserError as error:
            print(f"\nSliders in the browser were not timed. {error}", file=sys.stderr)
            return
        durations = []
        for chapter in COURSE.chapters.values():
            if not explorer_cells(nbformat.read(ORIGINALS / f"{chapter.name}.ipynb", as_version=4)):
                continue
            with (
                TemporaryDirectory() as home,
                serving(Path(home), Path(home, "course")) as lab,
                browser.new_page() as page,
            ):
                run_all(page, open_chapter(page, lab, chapter.name))
                for explorer in page.locator(".jp-Cell:has(.course-explorer)").all():
                    durations.append((_frame_time(explorer), chapter.label))
    yield timed("Median explorer in JupyterLab", median(duration for duration, _ in durations))
    slowest, label = max(durations)
    yield timed(f"Slowest in JupyterLab, in {label}", slowest)


def _frame_time(explorer: Locator) -> float:
    grab(explorer.locator(".noUi-handle").first)
    times = explorer.evaluate(DRAG, explorer.locator(".noUi-target").first.bounding_box())
    explorer.page.mouse.up()
    return float(median(times))
