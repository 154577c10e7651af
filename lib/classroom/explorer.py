"""A figure with sliders.

The picture is an ordinary output that each frame replaces, and only the sliders are widgets. So a
saved notebook keeps its picture when the kernel is gone.
"""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral
from pathlib import Path
from typing import Any

from IPython.display import DisplayHandle, display

from lib.classroom.dollars import escape_money
from lib.classroom.figures import bundle
from lib.classroom.frames import Frames
from lib.classroom.outputs import NO_MATHS, SLIDERS, WIDGET, collected

WAKE = (
    '<p class="course-wake">No sliders, or none that work? '
    "Choose Run ▸ Run All Cells to wake them.</p>"
)
REUSED = "If you have reused a name from the cells above, rename yours and run those cells again."


@dataclass(frozen=True, kw_only=True)
class Slider:
    """One control of an explorer. `value` is its baseline."""

    label: str
    value: float
    low: float
    high: float
    step: float

    def __post_init__(self) -> None:
        if not (self.low <= self.value <= self.high and self.step > 0):
            raise ValueError(f"A slider needs low <= value <= high and step > 0, not {self}.")

    @property
    def decimals(self) -> int:
        """How many decimal places the slider's positions need."""
        numbers = [str(self.step), f"{self.low:g}", f"{self.value:g}"]
        return max(0, *(-int(Decimal(number).as_tuple().exponent) for number in numbers))


def explore(
    draw: Callable[..., str | None],
    *,
    x: str | Sequence[str],
    y: str | Sequence[str],
    alt: str,
    **sliders: Slider,
) -> None:
    """Show `draw(axes, **values)`, and redraw it when a slider moves. `draw` returns the title.

    The axis limits are those of the baseline drawing. Where no kernel runs, readers see that
    drawing alone. An error in a later drawing is shown in the picture's place.
    """
    baseline = {name: slider.value for name, slider in sliders.items()}
    Explorer(Frames(draw, x, y, baseline), alt, sliders).show()


class Explorer:
    """The controls behind `explore`, and the output that they redraw."""

    def __init__(self, frames: Frames, alt: str, sliders: dict[str, Slider]) -> None:
        import ipywidgets as widgets  # slow to load, and only an explorer needs it

        self.frames, self.alt, self.sliders = frames, alt, sliders
        self.output = DisplayHandle()
        self.shown, self.metadata = bundle(*frames.first, alt)

        self.controls = {name: _control(widgets, slider) for name, slider in sliders.items()}
        for control in self.controls.values():
            control.observe(self._redraw, names="value")
        self.reset = widgets.Button(description="Reset", tooltip="Return to the baseline")
        self.reset.on_click(self._reset)
        self.resetting = False
        row = [*self.controls.values(), self.reset]
        self.widget = widgets.HBox(row, layout={"flex_flow": "row wrap"})
        self.widget.add_class("course-explorer")

    def show(self) -> None:
        """Display the sliders, the picture, and a line on how to wake the sliders."""
        collected.get([]).append(self)
        # Built by hand, because ipywidgets 7 and 8 offer it through different methods.
        view = {"version_major": 2, "version_minor": 0, "model_id": self.widget.model_id}
        display({WIDGET: view}, metadata={SLIDERS: True}, raw=True)
        display(self.shown, metadata=self.metadata, raw=True, display_id=self.output.display_id)
        support = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
        display({"text/html": WAKE + support}, raw=True)

    def _redraw(self, _change: object = None) -> None:
        if self.resetting:
            return
        # The browser's arithmetic returns 0.2 as 0.20000000000000004, which is not the baseline.
        values = {name: round(control.value, 12) for name, control in self.controls.items()}
        try:
            self.shown, self.metadata = bundle(*self.frames.at(values), self.alt)
        except Exception as error:  # Jupyter would put it in a log that no student sees
            self.shown, self.metadata = _alert(error), {}
        self.output.update(self.shown, metadata=self.metadata, raw=True)

    def _reset(self, _button: object = None) -> None:
        self.resetting = True
        for name, control in self.controls.items():
            control.value = self.sliders[name].value
        self.resetting = False
        self._redraw()


def _alert(error: Exception) -> dict[str, Any]:
    words = f"{type(error).__name__}: {error}"
    page = f'<p role="alert" class="{NO_MATHS}">{html.escape(words)}<br>{REUSED}</p>'
    return {"text/html": page, "text/plain": f"{words}\n{REUSED}"}


def _control(widgets: Any, slider: Slider) -> Any:
    whole = isinstance(slider.step, Integral) and slider.low % 1 == slider.value % 1 == 0
    return (widgets.IntSlider if whole else widgets.FloatSlider)(
        description=escape_money(slider.label),
        value=slider.value,
        min=slider.low,
        max=slider.high,
        step=slider.step,
        readout_format=f".{slider.decimals}f",
        # The browser sends one value at a time and keeps only the newest, so no frames queue.
        continuous_update=True,
        style={"description_width": "initial", "handle_color": "#0072b2"},
    )
