"""An edition, homework and marks that version 0.3.0's own tools made open with today's."""

import csv
import json
import os
import shutil
import subprocess
import sys
import zipfile
from contextlib import closing

import pytest
from nbgrader.api import Gradebook

from tests.releases.history import ROOT, unpack
from tools.edition import __main__ as edition
from tools.edition.build import lecturers_folder

RELEASE = "7a07f13"
FLOWS = "homework_1_flows"

# Fills in each file that was handed out, with that release's solution.
STUDENT = """
import json, pathlib, sys
from tools.homework.course import syllabus
handed_out, download = map(pathlib.Path, sys.argv[1:3])
for homework in syllabus(None).sets():
    notebook = json.loads((handed_out / f"{homework.name}.ipynb").read_bytes())
    texts = {cell.name: cell.secret for cell in homework.cells if cell.kind == "answer"}
    texts |= {cell.name: "Flows balance." for cell in homework.cells if cell.kind == "written"}
    texts["student-id"] = 'STUDENT_ID = "s1234"'
    for cell in notebook["cells"]:
        cell["source"] = texts.get(cell["id"], cell["source"])
    (download / f"{homework.name}.ipynb").write_text(json.dumps(notebook))
"""


def python(tree, *arguments):
    """Run Python on the `lib` and `tools` of a tree."""
    environment = os.environ | {"PYTHONPATH": str(tree)}
    command = [sys.executable, *map(str, arguments)]
    result = subprocess.run(command, cwd=tree, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    return unpack(RELEASE, tmp_path_factory.mktemp("release"))


@pytest.fixture(scope="module")
def handed_in(old, tmp_path_factory):
    """One student's right answers, in a file for each set."""
    download = tmp_path_factory.mktemp("download")
    python(old, "-m", "tools.homework", "--variants", 1)
    python(old, "-c", STUDENT, old / "build" / "homework", download)
    return download


def mark(tree, download, home):
    """Run what `make marks` does, and return the rows of marks.csv by set."""
    places = ["--book", home / "my-marks", "--output", home / "build"]
    places += ["--frozen", home / "my-homework"] if tree == ROOT else []
    python(tree, "-m", "tools.marks", download, *places, "--seconds", 60)
    with (home / "build" / "marks.csv").open(encoding="utf-8-sig") as file:
        return {row["assignment"]: row for row in csv.DictReader(file)}


@pytest.mark.exhaustive
def test_right_answers_in_every_released_set_earn_all_the_automatic_points(handed_in, tmp_path):
    rows = mark(ROOT, handed_in, tmp_path)
    assert len(rows) == 8
    scores = {name: (float(row["score"]), float(row["max_score"])) for name, row in rows.items()}
    assert scores == dict.fromkeys(rows, (20, 30))
    assert not [row["note"] for row in rows.values() if "CHECK" in row["note"]]


@pytest.mark.exhaustive
def test_marks_and_comments_given_by_hand_survive_marking_again(old, handed_in, tmp_path):
    (download := tmp_path / "download").mkdir()
    shutil.copy(handed_in / f"{FLOWS}.ipynb", download)
    assert float(mark(old, download, tmp_path)[FLOWS]["score"]) == 20
    with closing(Gradebook(f"sqlite:///{tmp_path / 'my-marks' / 'gradebook.db'}")) as book:
        (work,) = book.notebook_submissions(FLOWS, FLOWS)
        for grade in work.grades:
            if grade.needs_manual_grade:
                grade.manual_score, grade.needs_manual_grade = 3.5, False
        work.comments[-1].manual_comment = "Say which flows."
        book.db.commit()
    shutil.rmtree(tmp_path / "build")

    row = mark(ROOT, download, tmp_path)[FLOWS]
    assert (row["student"], float(row["score"]), row["note"]) == ("s1234", 27, "")
    (page,) = (tmp_path / "build" / "feedback").rglob("*.html")
    assert "Say which flows." in page.read_text("utf-8")


@pytest.mark.exhaustive
def test_an_edition_builds_again_with_its_own_slides_and_answers(old, tmp_path, monkeypatch):
    folder = tmp_path / "my-edition"
    make = "import pathlib, sys\nfrom tests.edition.lecturer import make_folder\n"
    python(old, "-c", make + "make_folder(pathlib.Path(sys.argv[1]))", folder)
    lake = (old / "notebooks" / "01_lake_model.md").read_text("utf-8")
    (folder / "01_lake_model.md").write_text(lake + "\n+++\n\nOur own last word.\n", "utf-8")
    python(old, "-m", "tools.edition", folder, "--wheel-only")
    shutil.rmtree(folder / "solutions")  # so the answer to A.1 can come only from issued.json
    stored = {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}

    monkeypatch.setattr(edition, "OUTPUT", tmp_path / "built")
    edition.main([str(folder), "--wheel-only"])
    assert {path: path.read_bytes() for path in stored} == stored

    def unpacked(built, name):
        with zipfile.ZipFile(next(built.glob("*.whl"))) as wheel:
            wheel.extractall(tmp_path / name)
        return tmp_path / name

    before, after = unpacked(old / "build" / "edition", "0.3"), unpacked(edition.OUTPUT, "today")
    student = tmp_path / "student"
    python(before, "-m", "lib._command", "copy", student, "--notes")
    given = {path.name: slides(path) for path in student.glob("*.ipynb")}
    python(after, "-m", "lib._command", "copy", student)
    assert {path.name for path in student.glob("*.ipynb")} == set(given)
    assert "Our own last word." in (student / "01_lake_model.ipynb").read_text("utf-8")
    lake = given["01_lake_model.ipynb"]
    assert slides(student / "01_lake_model.ipynb") == [kind for kind in lake if kind != "notes"]
    # The notes in a lecturer's own file now go only to the copy that is built for them.
    private = unpacked(lecturers_folder(edition.OUTPUT), "private")
    python(private, "-m", "lib", "copy", tmp_path / "lecturer", "--notes")
    assert slides(tmp_path / "lecturer" / "01_lake_model.ipynb") == lake != []
    python(after, "-c", "from lib.classroom.answers import find; assert find('A.1').value == 4")


def slides(path):
    cells = json.loads(path.read_bytes())["cells"]
    kinds = [cell["metadata"].get("slideshow", {}).get("slide_type") for cell in cells]
    return [kind for kind in kinds if kind in {"slide", "notes"}]
