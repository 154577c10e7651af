"""Every figure of the course, and every explorer at the ends of its sliders."""

from itertools import combinations, product

import numpy as np
import pytest

from lib.classroom.figures import style
from tests.chapters.stored import CHAPTERS, each, name_of
from tools.running import run
from tools.twins import sources

EXPLORED = [source for source in CHAPTERS if "\nexplore(" in source.read_text(encoding="utf-8")]


def faults(figure):
    """Name the texts that leave the figure or overlap another."""
    texts = list(figure.texts)
    for ax in figure.axes:
        texts += [*ax.texts, ax.title, ax.xaxis.label, ax.yaxis.label]
        texts += ax.get_legend().get_texts() if ax.get_legend() else []
    with style():
        boxes = [(t.get_text(), t.get_window_extent().padded(-2)) for t in texts if t.get_text()]
    clipped = [
        text for text, box in boxes if not all(figure.bbox.contains(*c) for c in box.corners())
    ]
    crossed = [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)]
    return clipped + crossed


@each(sources())
def test_no_label_is_clipped_or_overlaps_another(source):
    assert not {f.get_suptitle(): faults(f) for f in run(name_of(source)).figures if faults(f)}


@each(EXPLORED)
@pytest.mark.parametrize("corners", ["two", pytest.param("all", marks=pytest.mark.exhaustive)])
def test_the_corners_of_the_sliders_draw_on_steady_axes_beside_the_baseline(source, corners):
    assert run(name_of(source)).explorers
    for explorer in run(name_of(source)).explorers:
        panels, controls = explorer.frames.figure.axes, explorer.controls.values()
        limits = [ax.axis() for ax in panels]
        lines = [line for ax in panels for line in ax.lines if line in explorer.frames.kept]
        baseline = [(line, line.get_xydata().copy()) for line in lines]
        assert baseline
        pictures = set()
        ends = [(control.min, control.max) for control in controls]
        for corner in product(*ends) if corners == "all" else zip(*ends, strict=True):
            for control, value in zip(controls, corner, strict=True):
                control.value = value
            assert "image/png" in explorer.shown, corner
            assert not faults(explorer.frames.figure), corner
            assert [ax.axis() for ax in panels] == limits
            pictures.add(explorer.shown["image/png"])
        assert len(pictures) > (len(controls) if corners == "all" else 1)
        assert all(
            line.axes and np.array_equal(line.get_xydata(), xy, True) for line, xy in baseline
        )
        explorer.reset.click()
        assert {key: c.value for key, c in explorer.controls.items()} == explorer.frames.baseline
