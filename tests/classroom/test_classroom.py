import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg

from lib import Lake
from lib.classroom import Slider, chart, explore, explorer, figures, reference, table, tables
from lib.classroom.frames import Frames
from lib.classroom.outputs import WIDGET, drop_sliders


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    for module in [explorer, figures, tables]:
        monkeypatch.setattr(module, "display", lambda data, **options: outputs.append(data))
    return outputs


def draw(ax, finding):
    ax.plot(Lake(finding=finding).rate_path([0.1, 0.9], 20)[:, 0], label="unemployment")
    return f"Finding rate {finding}"


FINDING = Slider(label="λ", value=0.3, low=0.1, high=2.0, step=0.1)


def explored(draw, x="x", y="y", **sliders):
    baseline = {name: slider.value for name, slider in sliders.items()}
    return explorer.Explorer(Frames(draw, x, y, baseline), "A picture", sliders)


def test_a_chart_names_its_lines_and_leaves_the_students_style_alone(shown):
    before = mpl.rcParams["font.size"]
    with chart("Title", x="x", y="y", alt="Two lines") as ax:
        ax.plot([0, 1], label="rising")
        reference(ax, "half", y=0.5)
        assert mpl.rcParams["font.size"] != before
    assert {text.get_text() for text in ax.texts} == {"rising", "half"}
    assert shown[0]["image/png"].startswith(b"\x89PNG")
    assert mpl.rcParams["font.size"] == before


def test_a_students_text_stays_text(shown):
    text = r'<b>"pay" in $\notmath$</b>'
    with chart(text, x="x", y="y", alt=text):
        pass
    table([text], [[text]])
    assert [text in output["text/plain"] for output in shown] == [True, True]
    assert not any("<b>" in output["text/html"] for output in shown)


def test_a_students_matplotlibrc_changes_no_pixel(shown):
    hostile = {"text.color": "white", "text.usetex": True, "figure.dpi": 20, "axes.grid": True}
    for settings in [{}, hostile]:
        with mpl.rc_context(settings):
            with chart("Title", x="x", y="y", alt="A line") as ax:
                ax.plot([0, 1], label="rising")
            made = explored(draw, finding=FINDING)
            shown.append({"image/png": made.frames.at({"finding": 0.5})[0]})
    assert shown[:2] == shown[2:]


def test_saving_drops_an_explorers_sliders_and_keeps_its_picture_and_advice(monkeypatch):
    outputs = []

    def display(data, metadata=None, **options):
        outputs.append({"data": data, "metadata": metadata or {}})

    monkeypatch.setattr(explorer, "display", display)
    explore(draw, x="x", y="y", alt="A path", finding=FINDING)
    assert WIDGET in outputs[0]["data"]
    cell = {"outputs": outputs}
    drop_sliders({"cells": [cell]})
    picture, advice = (output["data"] for output in cell["outputs"])
    assert "image/png" in picture
    assert WIDGET not in picture
    assert "Run All Cells" in advice["text/html"]


def test_an_explorer_redraws_shows_a_refusal_as_words_and_resets():
    made = explored(draw, finding=FINDING)
    first = made.shown
    made.controls["finding"].value = 0.5
    second = made.shown
    assert second["image/png"] != first["image/png"]
    assert len(made.frames.axes.lines) == 2
    made.controls["finding"].value = 2.0
    assert "finding must be" in made.shown["text/html"]
    made.controls["finding"].value = 0.5
    assert made.shown == second
    made.reset.click()
    assert made.shown == first


def test_helpers_refuse_what_they_cannot_draw():
    with pytest.raises(ValueError, match="Each row needs 2 cells"):
        table(["a", "b"], [[1]])
    with pytest.raises(ValueError, match="low <= value <= high"):
        Slider(label="λ", value=2, low=0, high=1, step=0.1)
    with pytest.raises(ValueError, match="1 to 4 panels"), chart("", x="x", y=[], alt=""):
        pass
    with pytest.raises(TypeError, match="exactly one"), chart("", x="x", y="y", alt="") as ax:
        reference(ax, x=1, y=1)


@pytest.fixture
def written(monkeypatch):
    """Each text that reaches a picture, and whether it was set as mathematics."""
    texts, draw_text = set(), RendererAgg.draw_text

    def record(self, gc, x, y, text, prop, angle, ismath=False, mtext=None):
        texts.add((text, ismath))
        draw_text(self, gc, x, y, text, prop, angle, ismath, mtext)

    monkeypatch.setattr(RendererAgg, "draw_text", record)
    return texts


MONEY = [
    "$300 (45%) vs $600",
    "Benefit $300 to $600",
    "$300-$600",
    "$1,200/$2,400 or $.50",
    "Pay ($) and benefit ($)",
    "Pay ($) by age_group ($)",
    "$300 for group_a, $600 for group_b",
    "US$ per CA$",
    "US$/CA$",
    "$300 or US$ 600",
    "300$-600$",
    "300 $ to 600 $",
    "$bn, not $m",
    "$/week ($/month)",
    "$$ or $$$",
]
MATHS = [
    "$w^*$",
    "Benefit $b$",
    "$V^e$, $b = 12$",
    "Density of offers, $f(w)$",
    r"Value when $\alpha = 0.2$",
    r"$ \beta $ and $ x^2 $",
    r"2$\sigma$, $\times$2",
    r"$2\sigma$, $10^3$, $2x_{max}$, $-1$, the $n$th",
    r"$45\%$",
    r"$b = \$300$",
]


def test_money_stays_text_and_formulas_stay_formulas(shown, written):
    mixed = r"$300 to $600 when $\alpha = 0$, or $5"
    with chart("Title", x="x", y="y", alt="Words") as ax:
        for text in [*MONEY, *MATHS, mixed, r"\$1 or \$2"]:
            ax.text(0, 0.5, text)
    assert not {(text, False) for text in [*MONEY, "$1 or $2"]} - written
    assert not {(text, True) for text in MATHS} - written
    assert (r"\$300 to \$600 when $\alpha = 0$, or \$5", True) in written


def label_everything(ax, sum):
    """Put money in every place that takes a label, and return what was put."""
    texts = [f"${sum} (45%) vs ${n}" for n in range(9)]
    left, right = ax
    left.plot([0, 1], label=texts[0])
    reference(left, texts[1], y=0.5)
    left.annotate(texts[2], (0, 0))
    left.set(title=texts[3], ylabel=texts[4])
    left.set_xticks([0.5], [texts[5]])
    right.bar([0], [1], label=texts[6])
    right.legend(title=texts[7])
    right.table([[texts[8]]], loc="center")
    return {(text, False) for text in texts}


def test_money_stays_text_in_every_label_of_a_chart(shown, written):
    with chart("Title", x=MONEY[0], y=["y", MONEY[1]], alt="Money") as ax:
        wanted = label_everything(ax, 300)
    with chart("Title", x="x", y="y", alt="Money") as ax:
        ax.bar(MONEY[2:5], [1, 2, 3])
    assert wanted | {(text, False) for text in MONEY[:5]} <= written


def test_money_stays_text_in_every_frame_of_an_explorer(written):
    wanted = set()
    slider = Slider(label="Sum", value=300, low=300, high=600, step=300)
    made = explored(
        lambda ax, sum: wanted.update(label_everything(ax, sum)) or "Title",
        MONEY[0],
        ["y", "y"],
        sum=slider,
    )
    made.controls["sum"].value = 600
    assert len(wanted) == 18
    assert wanted <= written


@pytest.mark.parametrize(
    ("value", "low", "high", "step", "readout", "next_up"),
    [
        (2.5, 0.5, 5.5, 1, "2.5", "3.5"),
        (-0.25, -2.25, 5.75, 2, "-0.25", "1.75"),
        (0.25, 0.05, 0.95, 0.1, "0.25", "0.35"),
        (2.0, 0.0, 5.5, 1, "2", "3"),
        (2, 0, 5, np.int64(1), "2", "3"),
    ],
)
def test_a_slider_keeps_its_fractions_and_whole_numbers_stay_whole(
    value, low, high, step, readout, next_up
):
    slider = Slider(label="n", value=value, low=low, high=high, step=step)
    made = explored(lambda ax, n: repr(n), n=slider)
    control, first = made.controls["n"], made.shown
    assert (control.value, control.min) == (value, low)
    assert format(control.value, control.readout_format) == readout
    control.value = float(value + step)
    assert made.shown["text/plain"] == f"Figure: {next_up}"
    made.reset.click()
    assert made.shown == first


@pytest.mark.parametrize(
    ("rules", "said"),
    [(3, "TypeError: "), ([], "IndexError: "), ({}, "KeyError: "), (["<b>"], "ValueError: ")],
)
def test_any_error_takes_the_pictures_place_until_it_is_mended(rules, said):
    chapter = {"rules": [1]}

    def draw_rules(ax, finding):
        return draw(ax, finding * float(chapter["rules"][0]))

    made = explored(draw_rules, finding=FINDING)
    made.controls["finding"].value = 0.5
    right, chapter["rules"] = made.shown, rules
    made.controls["finding"].value = 0.6
    assert "image/png" not in made.shown
    assert said in made.shown["text/html"]
    assert "reused a name" in made.shown["text/html"]
    assert "<b>" not in made.shown["text/html"]
    chapter["rules"] = [1]
    made.controls["finding"].value = 0.5
    assert made.shown == right


def test_a_frame_that_fails_while_it_is_painted_spoils_no_later_one():
    def draw_badly(ax, finding):
        ax.set_xlabel(r"$\notmath$" if finding == 0.6 else "x")
        return draw(ax, finding)

    made = explored(draw_badly, finding=FINDING)
    seen = []
    for finding in [0.5, 0.6, 0.5]:
        made.controls["finding"].value = finding
        seen.append(made.shown)
    assert "notmath" in seen[1]["text/plain"]
    assert seen[2] == seen[0]


def test_a_drawing_needs_no_title_but_a_title_must_be_text():
    made = explored(lambda ax, finding: None, finding=FINDING)
    made.controls["finding"].value = 0.5
    assert "image/png" in made.shown
    with pytest.raises(TypeError, match="draw must return its title as text, or nothing, not"):
        explore(lambda ax, finding: ax.plot([finding]), x="x", y="y", alt="", finding=FINDING)
    with pytest.raises(TypeError, match="title must be text"), chart(None, x="x", y="y", alt=""):
        pass


def test_a_legend_lists_only_the_bars_of_the_present_frame():
    def draw(ax, height):
        ax.bar([0], [height], label="value")
        ax.legend()

    frames = Frames(draw, "x", "y", {"height": 1})
    for height in 2, 3:
        frames.at({"height": height})
    assert [text.get_text() for text in frames.axes.get_legend().get_texts()] == ["value"]
