"""What a student stored with a release still opens: their answers, and their folder."""

import json
import re
import subprocess
import sys

import pytest

from lib._command.command import main
from lib._command.copies import RELEASED, stamp
from lib._command.notebooks import fingerprint, is_note, read
from lib._command.record import RECORD
from lib.classroom import check
from lib.classroom.answers import find
from tests.command.course import EDITS, change
from tests.releases.history import RELEASES, ask, twin, twins


def test_every_released_answer_is_still_correct_and_keeps_its_hints(tree, capsys):
    sources = "".join(path.read_text("utf-8") for path in tree.glob("notebooks/**/*.md"))
    answers = ask(tree, "answers", sorted(set(re.findall(r'check\("(.*?)"', sources))))
    assert len(answers) >= 75
    for exercise, (value, tolerance, mistakes) in answers.items():
        # An answer from `Household` or `Society` may move a little, and its band with it.
        reach = 0.5 if exercise.startswith(("9.", "10.", "13.", "14.", "15.", "16.")) else 0.99
        for given in [value, *(value * (1 + share * tolerance) for share in (-reach, reach))]:
            check(exercise, given)
            assert capsys.readouterr().out == f"Exercise {exercise}: correct.\n"
        assert len(find(exercise).mistakes) >= mistakes, exercise


def sources_of(notebook):
    return [cell["source"] for cell in json.loads(notebook)["cells"]]


def test_a_folder_that_a_release_made_updates_and_keeps_its_edits(tree, tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    command = [sys.executable, "-m", "lib._command", "copy", "--solutions", old]
    subprocess.run(command, cwd=tree, check=True)
    released = {name: (old / name).read_bytes() for name in twins(tree.name)}
    edited = old / "03_mccall.ipynb"
    mine = edited.read_bytes().replace(b"= None", b"= 1.28")
    assert mine != edited.read_bytes()
    edited.write_bytes(mine)

    main(["copy", str(old)])
    main(["copy", str(new), "--solutions"])
    assert edited.read_bytes() == mine
    fresh = {p.relative_to(new).as_posix(): p.read_bytes() for p in new.rglob("*.ipynb")}
    assert set(released) <= set(fresh)
    offered, latest = edited.with_suffix(".new.ipynb"), fresh.pop(edited.name)
    if offered.exists() or sources_of(latest) != sources_of(released[edited.name]):
        assert offered.read_bytes() == latest
    assert [name for name in fresh if (old / name).read_bytes() != fresh[name]] == []


def test_the_listed_fingerprints_are_those_of_the_first_release():
    first = RELEASES[0]
    assert {name: fingerprint(twin(first, name)) for name in twins(first)} == RELEASED["first"]


def test_the_second_releases_copies_are_listed_by_their_twins():
    found = {}
    for name in twins(RELEASES[1]):
        notebook = twin(RELEASES[1], name)
        notebook.cells = [cell for cell in notebook.cells if not is_note(cell)]
        found[notebook.metadata.built_from] = fingerprint(notebook)
    assert found == RELEASED["second"]


def test_the_second_releases_notes_outlast_a_lost_record(tmp_path):
    path = tmp_path / "03_mccall.ipynb"
    path.write_text(json.dumps(twin(RELEASES[1], path.name)))
    main(["copy", str(tmp_path)])
    assert stamp(read(path))["notes"]
    assert not list(tmp_path.glob("*.new*"))


def save_as_jupyterlab_does(path):
    notebook = json.loads(path.read_bytes())
    notebook["metadata"]["language_info"] |= {"version": "3.11.7", "file_extension": ".py"}
    for cell in notebook["cells"]:
        cell["metadata"] = {"editable": True, "slideshow": {"slide_type": ""}} | cell["metadata"]
        if "outputs" in cell:
            cell["outputs"], cell["metadata"]["scrolled"] = [], True
    path.write_text(json.dumps(notebook))


@pytest.mark.parametrize("record", ["kept", "lost"])
def test_a_releases_copies_are_replaced_if_only_run_and_kept_if_edited(tree, tmp_path, record):
    command = [sys.executable, "-m", "lib._command", "copy", "--solutions", tmp_path]
    subprocess.run(command, cwd=tree, check=True)
    if record == "lost":
        (tmp_path / RECORD).unlink(missing_ok=True)
    for path in tmp_path.rglob("*.ipynb"):
        save_as_jupyterlab_does(path)
    edited = {}
    for path, edit in zip(sorted(tmp_path.glob("*.ipynb")), EDITS.values(), strict=False):
        change(path, edit)
        edited[path] = path.read_bytes()
    assert len(edited) == len(EDITS)

    main(["copy", str(tmp_path)])
    assert {path: path.read_bytes() for path in edited} == edited
    offered = {path.with_suffix(".new.ipynb") for path in edited}
    assert set(tmp_path.rglob("*.new*")) <= offered
    assert all(stamp(read(path)) for path in set(tmp_path.rglob("*.ipynb")) - set(edited))
