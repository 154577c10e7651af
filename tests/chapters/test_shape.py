"""A chapter has one week's core, a cell to take away, folded drawing, and a deck with notes."""

import re
import sys
import warnings
from itertools import takewhile

import nbformat
from matplotlib import pyplot

from lib.classroom.answers import chapter_answers
from tests.chapters.stored import CHAPTERS, LECTURES, each, prose, twin
from tools.decks import deck_of, deck_source
from tools.key import number_of
from tools.source import read

CLOSING = ["Summary", "Limits of the model", "Going further", "Exercises", "Further reading"]
DECKS = [source for source in CHAPTERS if source in LECTURES or deck_source(source).exists()]


def kind(cell):
    return cell.metadata.get("slideshow", {}).get("slide_type")


def deck(source):
    return deck_of(source, twin(source))


def folded(cell):
    return cell.metadata.get("jupyter", {}).get("source_hidden", False)


def core(source):
    """The cells before the one that holds the heading "Going further"."""
    return list(takewhile(lambda cell: "## Going further" not in cell.source, twin(source).cells))


def code(cells):
    return [cell for cell in cells if cell.cell_type == "code"]


@each(LECTURES)
def test_a_chapter_closes_with_the_same_sections_and_four_marked_exercises(source):
    sections = re.findall(r"^## (.*)", prose(source), re.M)
    assert sections[-5:] == CLOSING or sections[-6:] == [*CLOSING, "Symbols"]
    marks = dict(
        re.findall(r"^### Exercise (\w+\.\d+): .* \((core|further)\)$", prose(source), re.M)
    )
    assert len(marks) == prose(source).count("### Exercise ") >= 4
    assert list(marks.values()).count("core") >= 2
    assert set(marks) == {re.sub("[a-z]$", "", part) for part in chapter_answers(number_of(source))}


@each(LECTURES)
def test_the_core_is_two_hours_of_reading(source):
    text = prose(source).partition("## Going further")[0]
    text = re.sub(r"\$\$.*?\$\$|\$.*?\$|^\|[^\n]*|\]\(.*?\)", "", text, flags=re.S | re.M)
    assert len(re.findall(r"[A-Za-z][\w'’-]*", text)) <= 3500


@each(LECTURES)
def test_the_standalone_cell_runs_and_plots_where_lib_cannot_be_imported(
    source, monkeypatch, capsys
):
    (cell,) = [cell for cell in core(source) if "standalone" in cell.metadata.get("tags", [])]
    assert not folded(cell)
    assert cell.metadata.alt
    pyplot.switch_backend("agg")
    pyplot.close("all")
    for name in [name for name in sys.modules if name.partition(".")[0] in {"lib", "tools"}]:
        monkeypatch.setitem(sys.modules, name, None)
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # that agg shows nothing
        exec(cell.source, {"__name__": "__main__"})
    assert pyplot.get_fignums()
    assert capsys.readouterr().out == "".join(output.get("text", "") for output in cell.outputs)


@each(CHAPTERS)
def test_drawing_is_folded(source):
    for cell in code(twin(source).cells):
        assert folded(cell) or not re.search(r"\b(chart|explore)\(", cell.source), cell.source


@each(CHAPTERS)
def test_a_starter_cell_runs_when_it_is_the_first_one_run(source, capsys):
    starters = [cell for cell in code(twin(source).cells) if 'check("' in cell.source]
    for cell in starters:
        exec(cell.source, {})
    assert capsys.readouterr().out.count("not answered") == len(chapter_answers(number_of(source)))


@each(CHAPTERS)
def test_a_chapter_has_the_standard_header_and_no_slide_marks_or_notes(source):
    assert source.read_text(encoding="utf-8").startswith("---\njupytext:\n")
    assert not [cell.source for cell in read(source).cells if kind(cell) is not None]


@each(DECKS)
def test_the_deck_is_a_notebook_whose_shown_cells_have_something_to_show(source):
    nbformat.validate(deck(source))
    assert all(cell.outputs for cell in code(deck(source).cells) if kind(cell) != "skip")


@each(DECKS)
def test_the_deck_shows_each_equation_before_citing_it(source):
    shown = set()
    for cell in deck(source).cells:
        if cell.cell_type == "markdown":
            shown |= set(re.findall(r"\\tag\{(.*?)\}", cell.source))
            words = re.sub(r"\$.*?\$", "", cell.source)
            assert set(re.findall(r"\(([1-9]\d?\.\d+)\)", words)) <= shown, cell.source


@each(DECKS)
def test_every_slide_has_notes_that_fill_one_lecture(source):
    cells = [cell for cell in deck(source).cells if kind(cell) in {"slide", "notes"}]
    assert [kind(cell) for cell in cells] == ["slide", "notes"] * (len(cells) // 2)
    notes = "\n".join(cell.source for cell in cells[1::2])
    minutes = [int(found) for found in re.findall(r"Speaker notes \((\d+) min\)", notes)]
    assert len(minutes) == len(cells) // 2
    assert sum(minutes) <= 75
