"""Work done in a clone's `notebooks` reaches `my-course`."""

import os
import shutil

import pytest

from lib._command import command
from lib._command.command import main
from lib._command.course import CLONE
from lib._command.record import RECORD
from tests.command.course import EDITS, NAMES, answer, change, git, publish, text

ONE = NAMES[1]


@pytest.fixture
def copy(copy_in_clone):
    return copy_in_clone


@pytest.fixture
def clone(sources):
    """A clone at the first edition, whose branch `upstream` holds a second."""
    root = sources.parent
    shutil.copy(CLONE / ".gitignore", root)
    git(root, "init", "--initial-branch=main")
    git(root, "add", ".")
    git(root, "commit", "-m", "First")
    git(root, "switch", "-c", "upstream")
    publish(sources, ONE, "Second edition", code="answer = None  # a fraction")
    git(root, "commit", "-am", "Second")
    git(root, "switch", "main")
    return root


@pytest.mark.parametrize("suffixes", [[".ipynb"], [".md"], [".ipynb", ".md"]], ids="+".join)
@pytest.mark.parametrize("steps", ["", "add .", "commit -am Mine"])
def test_an_answer_is_carried_over_once_and_survives_later_updates(
    clone, sources, copy, suffixes, steps
):
    for suffix in suffixes:
        answer((sources / ONE).with_suffix(suffix))
    for step in filter(None, steps.split("; ")):
        git(clone, *step.split(), check=False)
    before = git(clone, "status", "--porcelain"), git(clone, "diff")

    mine = clone / "my-course"
    assert copy(mine).count("Carried") == 1
    assert "answer = 42" in text(mine / ONE)
    assert '"jupytext"' not in text(mine / ONE)
    assert (git(clone, "status", "--porcelain"), git(clone, "diff")) == before

    git(clone, "checkout", "HEAD", "--", "notebooks")
    publish(sources, ONE, "Third edition")
    git(clone, "commit", "-am", "Third")
    assert "Carried" not in copy(mine)
    assert "answer = 42" in text(mine / ONE)
    assert "Third edition" in text((mine / ONE).with_suffix(".new.ipynb"))


def test_work_that_was_rebuilt_with_make_notebooks_is_not_taken_for_the_courses(
    clone, sources, copy
):
    publish(sources, ONE, "My own notes")
    assert "git stash push -- notebooks" in copy(clone / "my-course")
    copy(clone / "my-course", "--notes")
    git(clone, "checkout", "HEAD", "--", "notebooks")
    copy(clone / "my-course")
    assert "My own notes" in text(clone / "my-course" / ONE)


@pytest.mark.parametrize("conflict", [False, True])
@pytest.mark.parametrize("suffix", [".ipynb", ".md"])
def test_later_edits_are_carried_and_the_advice_unblocks_git(
    clone, sources, copy, suffix, conflict
):
    mine = clone / "my-course"
    assert "git pull" not in copy(mine)
    answer((sources / ONE).with_suffix(suffix))
    for step in ["stash", "merge upstream", "stash pop"] if conflict else []:
        git(clone, *step.split(), check=False)
    carried = (mine / ONE).with_suffix(".mine.ipynb")
    place = mine / "rescued" / ONE if conflict and suffix == ".ipynb" else carried
    assert str(place) in copy(mine)
    assert "answer = 42" in text(place)

    place.unlink()
    advice = copy(mine).partition("with: git ")[2].splitlines()[0]
    git(clone, *advice.split())
    git(clone, "merge", "upstream")
    assert "git pull" not in copy(mine)
    assert "Second edition" in text(mine / ONE)
    assert not carried.exists()
    assert "answer = 42" in git(clone, "stash", "show", "-p")


def test_a_source_with_a_broken_cell_is_kept_as_it_is(clone, sources, copy):
    source = (sources / ONE).with_suffix(".md")
    source.write_text(text(source) + "\n```{code-cell}\n:tags: [oops\n\nanswer = 42\n```\n")
    assert "cannot be read" in copy(clone / "my-course")
    assert text(clone / "my-course" / "rescued" / source.name) == text(source)


def test_a_twin_that_was_only_saved_is_not_carried_nor_copied_paired(clone, sources, copy):
    mine = clone / "my-course"
    change(sources / ONE, lambda notebook: notebook["metadata"].update(jupytext={"formats": "md"}))
    assert "Carried" not in copy(mine)
    assert "jupytext" not in text(mine / ONE)
    git(clone, "stash")
    git(clone, "merge", "upstream")
    assert "Carried" not in copy(mine)


def test_a_students_key_cell_is_carried_and_the_courses_is_not(clone, sources, copy):
    source = (sources / ONE).with_suffix(".md")
    source.write_text(text(source) + "\n```{code-cell}\n:tags: [key]\n\nsecret = 1\n```\n")
    git(clone, "commit", "-am", "Key")
    assert "Carried" not in copy(clone / "my-course")
    change(sources / ONE, EDITS["key cell"])
    assert copy(clone / "my-course").count("Carried") == 1
    assert "The key idea" in text((clone / "my-course" / ONE).with_suffix(".mine.ipynb"))


def test_work_is_not_carried_twice_when_the_record_is_lost(clone, sources, copy):
    answer((sources / ONE).with_suffix(".md"))
    copy(clone / "my-course")
    before = sorted(os.listdir(clone / "my-course"))
    (clone / "my-course" / RECORD).unlink()
    copy(clone / "my-course")
    assert sorted(os.listdir(clone / "my-course")) == before


def test_different_answers_in_a_twin_and_its_source_both_arrive(clone, sources, copy):
    answer(sources / ONE, "42")
    answer((sources / ONE).with_suffix(".md"), "43")
    copy(clone / "my-course")
    assert "answer = 42" in text(clone / "my-course" / ONE)
    assert "answer = 43" in text((clone / "my-course" / ONE).with_suffix(".mine.ipynb"))


def test_own_files_go_to_my_course_and_to_no_other_folder(clone, sources, copy, tmp_path):
    (sources / "chômage.csv").write_text("1")
    for litter in [".ipynb_checkpoints", "__pycache__"]:
        (sources / litter).mkdir()
        (sources / litter / "left.py").touch()
    answer(sources / ONE)
    copy(tmp_path / "class")
    assert "chômage.csv" not in os.listdir(tmp_path / "class")
    assert "answer = None" in text(tmp_path / "class" / ONE)
    copy(clone / "my-course")
    assert text(clone / "my-course" / "chômage.csv") == "1"
    assert not list((clone / "my-course").rglob("left.py"))


def test_work_is_carried_over_from_a_download_with_no_git(sources, copy):
    answer(sources / ONE)
    copy(sources.parent / "my-course")
    publish(sources, ONE, "Second edition")
    copy(sources.parent / "my-course")
    assert "answer = 42" in text(sources.parent / "my-course" / ONE)


def test_opening_the_sources_first_saves_edits_that_only_a_twin_holds(
    clone, sources, started, monkeypatch
):
    monkeypatch.setattr(command, "CLONE", CLONE)
    (sources / "jupytext.toml").touch()
    git(clone, "add", ".")
    git(clone, "commit", "-m", "Pair")
    answer(sources / ONE)
    main(["start", str(sources)])
    main(["start", str(sources)])
    assert started == [sources, sources]
    assert os.listdir(clone / "my-course" / "rescued") == [ONE]
    assert "answer = 42" in text(clone / "my-course" / "rescued" / ONE)
    assert git(clone, "status", "--porcelain").split() == ["M", f"notebooks/{ONE}"]
    for twin in (sources / name for name in NAMES[2:]):
        assert twin.stat().st_mtime <= twin.with_suffix(".md").stat().st_mtime
