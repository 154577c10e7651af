"""Figures in the course's style, with a title, labelled axes and alt text."""

import html
import io
import struct
import textwrap
from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from lib.classroom.dollars import keep_money
from lib.classroom.labels import label_lines
from lib.classroom.outputs import collected

GREY = "#666666"
WIDTH = 900  # on the page, in CSS pixels

# Every setting is fixed, so that a student's own matplotlibrc cannot hide or break a figure.
_STYLE: dict[Any, Any] = {
    **{name: mpl.rcParamsDefault[name] for name in mpl.rcParamsDefault if name != "backend"},
    **mpl.rc_params_from_file(
        Path(__file__).with_name("course.mplstyle"), use_default_template=False
    ),
    "interactive": False,
}


@contextmanager
def chart(title: str, *, x: str | Sequence[str], y: str | Sequence[str], alt: str) -> Iterator[Any]:
    """Yield axes to draw on, then show the figure. Labelled lines are named where they run.

    A list for `y` gives a list of panels, one for each entry: two or three in a row, or four in
    a square. `x` is one label for all, or a list too.
    """
    with style():
        figure, axes = frame(title, x, y)
        yield axes
        data, metadata = bundle(finish(figure), figure.get_suptitle(), alt)
    collected.get([]).append(figure)
    display(data, metadata=metadata, raw=True)


def reference(ax: Axes, label: str = "", *, x: float | None = None, y: float | None = None) -> None:
    """Draw a thin dashed line at a level `y`, or upright at `x`."""
    look: dict[str, Any] = {"color": GREY, "linewidth": 1, "linestyle": (0, (5, 4)), "label": label}
    if x is None and y is not None:
        ax.axhline(y, zorder=1, **look)
    elif y is None and x is not None:
        ax.axvline(x, zorder=1, **look)
    else:
        raise TypeError(f"reference needs exactly one of x and y, not x={x} and y={y}.")


def style() -> AbstractContextManager[None]:
    """Apply the style sheet without changing the student's own plots."""
    return mpl.rc_context(_STYLE)


def frame(
    title: str, x: str | Sequence[str], y: str | Sequence[str], height: float = 4.4
) -> tuple[Figure, Any]:
    """Return an empty figure, and its axes or list of axes."""
    ys = [y] if isinstance(y, str) else list(y)
    xs = [x] * len(ys) if isinstance(x, str) else list(x)
    if not 1 <= len(ys) == len(xs) <= 4:
        raise ValueError(f"A figure has 1 to 4 panels, each with an x and a y, not {xs} and {ys}.")
    square = len(ys) == 4
    figure = Figure(figsize=(10, 5.8 if square else height))
    FigureCanvasAgg(figure)
    figure.subplots(*((2, 2) if square else (1, len(ys))))
    for ax, x_label, y_label in zip(figure.axes, xs, ys, strict=True):
        ax.set(xlabel=x_label, ylabel=y_label)
    set_title(figure, title)
    return figure, figure.axes[0] if isinstance(y, str) else figure.axes


def set_title(figure: Figure, title: str) -> None:
    """Titles can quote a student's data, so they are plain text and never mathematics."""
    if not isinstance(title, str):
        raise TypeError(f"A figure's title must be text, not {title!r}.")
    figure.suptitle(textwrap.fill(title, 70), parse_math=False)


def finish(figure: Figure) -> bytes:
    """Fix the panels' places for good, name the lines, and return the picture as a PNG."""
    keep_money(figure)
    figure.tight_layout(pad=0.6, w_pad=1.5, h_pad=1)
    figure.set_layout_engine("none")
    for ax in figure.axes:
        label_lines(ax)
    figure.canvas.draw()  # once, where `savefig` would draw twice
    return snapshot(figure)


def snapshot(figure: Figure) -> bytes:
    """Return what is on the canvas now, as a PNG."""
    canvas, file = figure.canvas, io.BytesIO()
    assert isinstance(canvas, FigureCanvasAgg)
    pixels = Image.fromarray(np.asarray(canvas.buffer_rgba()))  # type: ignore[no-untyped-call]
    pixels.convert("RGB").save(file, "png", compress_level=3)
    return file.getvalue()


def bundle(png: bytes, title: str, alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return a notebook output. nbval compares its text, so a changed title fails a test."""
    width, height = struct.unpack(">II", png[16:24])
    # JupyterLab ignores the alt text of a bare image. With its height known and no wait for
    # decoding, a new frame does not make the page jump.
    tag = (
        f'<img alt="{html.escape(alt)}" width="{WIDTH}" height="{WIDTH * height // width}" '
        'decoding="sync" style="max-width:100%;height:auto" '
        f'src="data:image/png;base64,{b64encode(png).decode()}">'
    )
    data = {"image/png": png, "text/html": tag, "text/plain": "Figure: " + title.replace("\n", " ")}
    return data, {"image/png": {"alt": alt, "width": WIDTH}}
