"""`make notebooks` and nbval, tried on a small notebook."""

import shutil
import subprocess
import sys

import jupytext
import nbformat
import pytest

from lib.classroom import answers, check
from tools import key
from tools.key import KeyFault
from tools.running import NOTEBOOKS
from tools.source import SourceError
from tools.twins import TwinError, refresh, with_solutions

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
SLOW = "from lib._support import progress\nprogress._PAUSE = 0\nprogress.reporter()('a step')\n"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    (folder / "model.py").write_text("rate, title = 0.083, 'Unemployment falls'")
    code = [
        "from model import rate\n\nprint(rate)",
        "from lib.classroom import chart\nfrom model import title\n\n"
        "with chart(title, x='x', y='y', alt='A line'):\n    pass",
    ]
    cells = [nbformat.v4.new_markdown_cell("Prose"), *map(nbformat.v4.new_code_cell, code)]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
    jupytext.write(notebook, folder / "01_small.md", fmt="md:myst")
    refresh([folder / "01_small.md"])
    return folder


@pytest.fixture
def source(built, tmp_path):
    shutil.copytree(built, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("__py*"))
    return tmp_path / "01_small.md"


def edit(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def test_refreshing_an_unchanged_source_changes_no_byte(source):
    before = source.with_suffix(".ipynb").read_bytes()
    refresh([source])
    assert source.with_suffix(".ipynb").read_bytes() == before


def test_an_edit_to_the_source_reaches_the_twin(source):
    edit(source, "print(rate)", "print(2 * rate)")
    refresh([source])
    assert "0.166" in source.with_suffix(".ipynb").read_text()


@pytest.mark.parametrize(
    ("path", "old", "new", "said"),
    [
        ("01_small.ipynb", "Prose", "My notes", "holds edits that 01_small.md lacks"),
        ("01_small.ipynb", '"cells"', "<<<<<<<", "is not a notebook"),
        ("01_small.md", "print(rate)", "1 / 0", r"(?s)01_small.md:\d+: .*ZeroDivisionError"),
    ],
)
def test_a_twin_is_left_alone_when_it_cannot_be_rebuilt(source, path, old, new, said):
    edit(source.with_name(path), old, new)
    before = source.with_suffix(".ipynb").read_bytes()
    with pytest.raises((TwinError, SourceError), match=said):
        refresh([source])
    assert source.with_suffix(".ipynb").read_bytes() == before


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        ("rate, title", SLOW + "rate, title", "2 passed"),
        ("0.083", "0.084", "1 failed"),
        pytest.param("falls", "rises", "1 failed", marks=pytest.mark.exhaustive),
    ],
)
def test_nbval_fails_for_a_changed_result_or_title_but_not_for_a_line_of_progress(
    source, monkeypatch, old, new, verdict
):
    monkeypatch.delenv("COURSE_QUIET", raising=False)
    edit(source.with_name("model.py"), old, new)
    shutil.copy(NOTEBOOKS.parent / "conftest.py", source.parent)
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env"]
    result = subprocess.run(command, cwd=source.parent, capture_output=True, text=True)
    assert verdict in result.stdout
    assert result.returncode == ("failed" in verdict)


def test_a_new_chapter_builds_its_solutions_first_and_names_a_line_that_fails(
    tmp_path, monkeypatch, capsys
):
    def cells(*codes):
        return "# Title\n" + "".join(f"\n```{{code-cell}} ipython3\n{c}\n```\n" for c in codes)

    monkeypatch.setattr(answers, "KEY", tmp_path)
    monkeypatch.setattr(key, "number_of", lambda source: "Q")
    chapter, solutions = tmp_path / "quiz.md", tmp_path / "solutions" / "quiz.md"
    solutions.parent.mkdir()
    recording = ':tags: [key]\n\nfrom tools.key import record\nrecord("Q.1", x, hint="Add.")'
    solutions.write_text(cells("x = 2\nx = y", recording))
    chapter.write_text(cells("x = 1", '# check("Q.1", None)\n1 / 0'))
    with pytest.raises(SourceError, match=r"(?s)solutions/quiz.md:5: .*NameError"):
        refresh([chapter])
    edit(solutions, "x = y", "y = x")
    with pytest.raises(SourceError, match=r"(?s)quiz.md:9: .*ZeroDivisionError"):
        refresh([chapter])
    assert solutions.with_suffix(".ipynb").exists()
    check("Q.1", 2)
    assert capsys.readouterr().out.endswith("Exercise Q.1: correct.\n")
    assert with_solutions(chapter) == [chapter]
    edit(chapter, "Q.1", "Q.2")
    assert with_solutions(chapter) == [solutions, chapter]


def test_a_key_cell_reaches_check_and_not_the_twin(source, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(answers, "KEY", tmp_path)
    code = """from tools.key import record
record("1.9", 2 * half, hint="Double it.", mistakes={"That is half.": half})"""
    cells = [nbformat.v4.new_code_cell("half = 21"), nbformat.v4.new_code_cell(code)]
    cells[1].metadata.tags = ["key"]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
    jupytext.write(notebook, source, fmt="md:myst")
    refresh([source])
    assert "record" not in source.with_suffix(".ipynb").read_text()

    edit(source, '"1.9"', '"2.9"')
    with pytest.raises(KeyFault, match="another chapter's"):
        refresh([source])
    capsys.readouterr()
    check("1.9", 42)
    check("1.9", 21)
    assert (
        capsys.readouterr().out == "Exercise 1.9: correct.\nExercise 1.9: not yet. That is half.\n"
    )
