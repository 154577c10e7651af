"""The pictures behind an explorer. The baseline stays on the plot and the axes never move."""

from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from lib.classroom.dollars import keep_money
from lib.classroom.figures import GREY, finish, frame, set_title, snapshot, style
from lib.classroom.labels import label_lines


class Frames:
    """Draws `draw(axes, **values)` over a stored picture of the axes and the faded baseline."""

    def __init__(
        self,
        draw: Callable[..., str | None],
        x: str | Sequence[str],
        y: str | Sequence[str],
        baseline: dict[str, float],
    ) -> None:
        self.draw, self.baseline = draw, baseline
        with style():
            self.figure, self.axes = frame("", x, y, height=4)
            self.canvas: Any = self.figure.canvas
            self.kept = {artist for ax in self.figure.axes for artist in ax.get_children()}
            self._draw(baseline)
            self.first = finish(self.figure), self.figure.get_suptitle()
            self.limits = [(ax.get_xlim(), ax.get_ylim()) for ax in self.figure.axes]
            self.figure.text(0.995, 0.01, "Grey: baseline", ha="right", color=GREY, fontsize=12)
        for line in (line for ax in self.figure.axes for line in ax.lines):
            line.set(color="#b5b5b5", label="", zorder=0.9)
            self.kept.add(line)
        self.backdrop: Any = None
        self.lettering: list[object] = []

    def at(self, values: dict[str, float]) -> tuple[bytes, str]:
        """Return the picture for these slider values as a PNG, and its title."""
        if values == self.baseline:
            return self.first
        title = self.paint(values)
        return snapshot(self.figure), title

    def paint(self, values: dict[str, float]) -> str:
        """Draw these values over the baseline on the canvas, and return their title."""
        with style():
            for ax in self.figure.axes:
                for artist in self._added(ax):
                    artist.remove()
                ax.containers.clear()  # or a legend would go on listing the bars of earlier frames
                ax.set_prop_cycle(None)
            self._draw(values)
            keep_money(self.figure)
            moving: list[Artist] = [self.figure.texts[0]]  # the title
            for ax, (across, up) in zip(self.figure.axes, self.limits, strict=True):
                ax.set(xlim=across, ylim=up)
                label_lines(ax)
                moving += [*sorted(self._added(ax), key=Artist.get_zorder), ax.title]
            self._restore_backdrop(moving)
            for artist in moving:
                self.figure.draw_artist(artist)
            return self.figure.get_suptitle()

    def _draw(self, values: dict[str, float]) -> None:
        title = self.draw(self.axes, **values)
        if not isinstance(title, str | None):
            raise TypeError(f"draw must return its title as text, or nothing, not {title!r}.")
        set_title(self.figure, title or "")

    def _added(self, ax: Axes) -> list[Artist]:
        return [artist for artist in ax.get_children() if artist not in self.kept]

    def _restore_backdrop(self, moving: list[Artist]) -> None:
        """Ticks and their labels take most of a drawing's time, so they are drawn only if new."""
        lettering: list[object] = [
            (axis.get_label_text(), axis.get_major_formatter().format_ticks(ticks), ticks)
            for ax in self.figure.axes
            for axis in (ax.xaxis, ax.yaxis)
            for ticks in [list(axis.get_majorticklocs())]
        ]
        if lettering == self.lettering:
            self.canvas.restore_region(self.backdrop)
            return
        shown = [artist for artist in moving if artist.get_visible()]
        for artist in shown:
            artist.set_visible(False)
        try:
            self.canvas.draw()
        finally:  # or one failed frame would hide the title of every later one
            for artist in shown:
                artist.set_visible(True)
        self.backdrop, self.lettering = self.canvas.copy_from_bbox(self.figure.bbox), lettering
