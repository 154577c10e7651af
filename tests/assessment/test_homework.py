"""What is handed out: it runs, it says when a form is wrong, and it holds no secret."""

import json
import re
import subprocess
import sys
from fractions import Fraction

import nbformat
import numpy as np
import pytest

import tools.source
from tests.assessment.classes import TINY, edition_with, work
from tools.course import COURSE
from tools.homework import helpers
from tools.homework.__main__ import main
from tools.homework.course import OURS, ROOT
from tools.homework.handout import handout
from tools.homework.source import read

SETS = [read(path) for path in sorted(OURS.glob("*.md"))]
each_set = pytest.mark.parametrize("homework", SETS, ids=lambda homework: homework.name)


def hand_out(edition, output, frozen=None):
    places = ["--edition", edition, "--output", output, "--frozen", frozen or edition / "frozen"]
    main([*map(str, places), "--variants", "1"])


def run(notebook):
    variables = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), variables)
    return variables


def test_every_core_has_a_function_numbers_and_an_explanation():
    parts = {cell.part: cell for homework in SETS for cell in homework.cells if cell.points}
    for chapter in [int(one.number) for one in COURSE.chapters.values() if one.core]:
        assert all(probe.is_hidden for probe in parts[f"{chapter}a"].probes)
        assert not parts[f"{chapter}b"].probes[0].is_hidden
        assert parts[f"{chapter}e"].kind == "written"


def test_each_equation_that_a_set_cites_is_in_a_core():
    sources = [path.read_text(encoding="utf-8") for path in OURS.parent.glob("*.md")]
    cores = "".join(text.partition("\n## Going further")[0] for text in sources)
    prose = [c.text + c.secret for homework in SETS for c in homework.cells if not c.is_code]
    cited = set(re.findall(r"\(([1-9]\d?\.\d\d?)\)", "".join(prose)))
    assert len(cited) > 15
    assert not cited - set(re.findall(r"\\tag\{(.*?)\}", cores))


@each_set
def test_the_points_in_the_text_and_the_rubric_are_the_points_given(homework):
    for before, cell, after in zip(*(homework.cells[n:] for n in range(3)), strict=False):
        if cell.kind == "answer":
            assert before.text.endswith(f"*({after.points} points)*")
    for question, cell in zip(homework.cells, homework.cells[1:], strict=False):
        if cell.kind == "written":
            rubric = [int(points) for points in re.findall(r"\| (\d) \|$", question.text, re.M)]
            scheme = [int(row[2]) for row in cell.secret.splitlines() if row.startswith("- ")]
            assert rubric == scheme
            assert sum(rubric) == cell.points


@each_set
def test_the_students_file_holds_no_solution_test_or_scheme(homework):
    nbformat.validate(notebook := nbformat.reads(handout(homework), 4))
    text = "\n".join(cell.source for cell in notebook.cells)
    secrets = ["SOLUTION", "MARK SCHEME", "nbgrader", "tools."]
    for cell in homework.cells:
        lines = [line.strip() for line in cell.secret.splitlines()]
        secrets += [line for line in lines if len(line) > 25 and not line.startswith("def ")]
        secrets += [probe.expression for probe in cell.probes if probe.is_hidden]
    assert len(secrets) > 30
    assert not [secret for secret in secrets if secret in text]


@each_set
def test_a_blank_file_runs_and_says_that_nothing_is_answered(homework, capsys):
    run(work(homework, "ab12", solved=False))
    said = [line for line in capsys.readouterr().out.splitlines() if line[0] in "✓✗"]
    assert said == [*["✗ Not answered yet."] * 8, "✗ NOT READY to hand in, as ab12:"]


def test_with_no_id_there_are_no_numbers():
    with pytest.raises(ValueError, match="Type your ID"):
        run(work(SETS[0], ""))


def test_an_id_gives_the_same_numbers_however_it_is_typed():
    for typed in ["ab12", " AB 12 ", "ａｂ１２"]:
        assert helpers.my_numbers(typed, "1", rate=(0, 1, 0.0001)).rate == 0.0057


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (0.25, "✓ 0.25 has the right form"),
        (Fraction(1, 4), "✓ 0.25"),
        (np.array([0.25]), "✓ 0.25"),
        (25, "✗ Wrong form: 25 is not between 0 and 1"),
        ("0.25", "✗ Wrong form: give one number, not this str"),
        (True, "✗ Wrong form: give one number, not this bool"),
        ([0, 25], "✗ Wrong form: give one number, not 2"),
        ([[1], [2, 3]], "✗ Wrong form: give one number, not this list"),
        (len, "✗ Wrong form: give one number, not this builtin"),
        (float("nan"), "✗ Wrong form: this holds nan"),
        (10**400, "✗ Wrong form"),
    ],
    ids=range(11),
)
def test_a_student_is_told_if_an_answer_has_the_wrong_form(answer, said, capsys):
    helpers.check_form(answer, 0, 1)
    assert capsys.readouterr().out.startswith(said)


def test_an_edition_adds_a_set_and_keeps_only_its_chapters_questions(tmp_path, capsys):
    (edition_with(tmp_path) / "homework" / "draft.ipynb").write_text("{}")
    hand_out(tmp_path, tmp_path)
    assert "draft.ipynb is left out" in capsys.readouterr().out
    written = {path.stem: path.read_text(encoding="utf-8") for path in tmp_path.glob("*.ipynb")}
    assert set(written) == {"homework_1_flows", "tiny"}
    assert "Question 1" in written["homework_1_flows"]
    assert "Question 2" not in written["homework_1_flows"]
    assert json.loads(written["tiny"])["metadata"]["homework"]["format"] == 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("    ### END SOLUTION\n", "", "Part 1a needs its solution between"),
        ("### BEGIN SOLUTION\nanswer", "# BEGIN SOLUTION\nanswer", "Part 1b needs its solution"),
        (":part: 1b\n:points: 3\n", "", "Students would see 'BEGIN SOLUTION'"),
        ('+++ {"part": "1c", "points": 4}', "", "Students would see 'BEGIN MARK'"),
        ("=== END MARK SCHEME ===", "", "Part 1c must end with its scheme"),
        ("check_example(surv", 'hidden_test("a", 1)\nx = 1\ncheck_example(surv', "would see"),
        ("check_form(answer_1b, 1, 100)", "", "Part 1b must end with check_form"),
        (":part: 1b", ":part: 1c", "Two cells are both 1c"),
        (":points: 3", ":points: many", "Part 1b needs points"),
        (":homework_format: 1", ":homework_format: 2", "homework_format: 1"),
        ("1 / q1.finding", "1 / (", "part 1b, line"),
        ("1 / q1.finding", "q1.finding", "fails in check-1b, for the ID trial0.*not between"),
        ("2), 0.25)", "2), 0.5)", "fails in check-1a.*should give 0.5"),
    ],
)
def test_a_faulty_set_is_named_and_nothing_is_handed_out(tmp_path, old, new, cause):
    assert old in TINY
    edition_with(tmp_path, TINY.replace(old, new))
    (tmp_path / "homework" / "homework_1_flows.md").write_text(TINY)  # quicker than ours
    with pytest.raises(SystemExit, match=f"tiny.*{cause}"):
        hand_out(tmp_path, tmp_path / "out")
    assert not (tmp_path / "frozen").exists()
    assert not (tmp_path / "out").exists()


def test_no_source_is_among_what_is_packaged_or_has_a_twin():
    assert not [name for name in COURSE.contents(solutions=True) if "homework" in name]
    assert not list(OURS.rglob("*.ipynb"))


def test_the_exams_code_passes_ruff(tmp_path):
    for path in OURS.glob("exam/*.md"):
        nbformat.write(tools.source.read(path), tmp_path / f"{path.stem}.ipynb")
    ruff = [sys.executable, "-m", "ruff", "--config", str(ROOT / "pyproject.toml")]
    pytest.importorskip("ruff")
    subprocess.run([*ruff, "check", "--no-cache", "--ignore", "E402", tmp_path], check=True)
    subprocess.run([*ruff, "format", "--no-cache", "--diff", tmp_path], check=True)
