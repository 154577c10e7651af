"""Updates reach a student's folder, and never cost an edit."""

import json
import os
from pathlib import Path

import nbformat
import pytest

from lib._command import copies
from lib._command.notebooks import digest, fingerprint
from lib._command.record import RECORD
from tests.command.course import EDITS, NAMES, answer, change, publish, text

ONE, TWO = NAMES[1:3]


@pytest.fixture
def folder(copy, tmp_path):
    copy(tmp_path / "Mes études")
    return tmp_path / "Mes études"


def beside(folder, word="new"):
    return (folder / ONE).with_suffix(f".{word}.ipynb")


def test_a_copy_holds_the_listed_chapters_unpaired_and_without_notes(sources, copy, tmp_path):
    publish(sources, "2026_exam.ipynb", "Secret")
    copy(tmp_path / "class")
    assert sorted(os.listdir(tmp_path / "class")) == [RECORD, *NAMES]
    assert len(nbformat.read(tmp_path / "class" / ONE, as_version=4).cells) == 2


def test_solutions_and_notes_come_when_asked_for_and_then_stay(sources, copy, folder):
    copy(folder, "--solutions", "--notes")
    assert set(os.listdir(folder / "solutions")) == {*NAMES[1:]} - {"glossary.ipynb"}
    publish(sources, f"solutions/{ONE}", "Second edition")
    copy(folder)
    assert "Second edition" in text(folder / "solutions" / ONE)
    assert "Ask the room" in text(folder / ONE)


def test_with_nothing_new_no_file_changes_and_nothing_is_offered(copy, folder):
    answer(folder / ONE)
    before = {path: path.stat().st_mtime_ns for path in folder.iterdir()}
    assert copy(folder) == f"Added 0 notebooks to {folder}.\n"
    assert {path: path.stat().st_mtime_ns for path in folder.iterdir()} == before


def test_a_notebook_that_was_only_run_is_refreshed_and_a_lost_one_returns(sources, copy, folder):
    notebook = nbformat.read(folder / ONE, as_version=4)
    notebook.cells[-1].outputs = [nbformat.v4.new_output("stream", text="ran")]
    notebook.cells.append(nbformat.v4.new_code_cell(""))  # Shift+Enter adds one at the end
    nbformat.write(notebook, folder / ONE)
    (folder / TWO).unlink()
    publish(sources, ONE, "Second edition")
    said = copy(folder)
    assert "Added 1 notebook " in said
    assert "Refreshed 1 notebook " in said
    assert "Second edition" in text(folder / ONE)
    assert sorted(os.listdir(folder)) == [RECORD, *NAMES]


def test_the_new_version_of_an_edited_notebook_goes_beside_it_once(sources, copy, folder):
    answer(folder / ONE)
    mine = (folder / ONE).read_bytes()
    publish(sources, ONE, "Second edition")
    assert beside(folder).name in copy(folder)
    assert "Second edition" in text(beside(folder))
    beside(folder).unlink()
    assert "Kept" not in copy(folder)
    assert not beside(folder).exists()
    assert (folder / ONE).read_bytes() == mine


def test_a_version_put_beside_is_itself_refreshed_only_while_unedited(sources, copy, folder):
    answer(folder / ONE)
    for edition in ["Second", "Third"]:
        publish(sources, ONE, edition)
        copy(folder)
    assert "Third" in text(beside(folder))
    answer(beside(folder), "43")
    publish(sources, ONE, "Fourth")
    copy(folder)
    assert "answer = 43" in text(beside(folder))
    assert "Fourth" in text(beside(folder, "new2"))


@pytest.mark.parametrize("edited", [True, False])
def test_an_update_that_an_open_tab_saves_over_comes_again(sources, copy, folder, edited):
    tab = (folder / ONE).read_bytes()
    publish(sources, ONE, "Second edition")
    copy(folder)
    (folder / ONE).write_bytes(tab)
    if edited:
        answer(folder / ONE)
    copy(folder)
    assert "Second edition" in text(beside(folder) if edited else folder / ONE)
    assert ("answer = 42" in text(folder / ONE)) == beside(folder).exists() == edited


def test_so_does_an_update_to_the_version_beside(sources, copy, folder):
    answer(folder / ONE)
    publish(sources, ONE, "Second edition")
    copy(folder)
    tab = beside(folder).read_bytes()
    publish(sources, ONE, "Third edition")
    copy(folder)
    beside(folder).write_bytes(tab)
    answer(beside(folder), "43")
    copy(folder)
    assert "answer = 43" in text(beside(folder))
    assert "Third edition" in text(beside(folder, "new2"))


POLISH = {
    "output": lambda n: n["cells"][-1]["outputs"].append(nbformat.v4.new_output("stream")),
    "alt text": lambda n: n["cells"][-1]["metadata"].update(alt="A rising line"),
    "folding": lambda n: n["cells"][-1]["metadata"].update(jupyter={"source_hidden": True}),
    "style": EDITS["style"],
}


@pytest.mark.parametrize("kind", POLISH)
def test_a_change_outside_the_text_reaches_only_an_unedited_copy(sources, copy, folder, kind):
    answer(folder / TWO)
    before = text(folder / ONE)
    for name in [ONE, TWO]:
        change(sources / name, POLISH[kind])
    assert "Refreshed 1 notebook " in copy(folder)
    copy(folder.with_name("fresh"))
    assert before != text(folder / ONE) == text(folder.with_name("fresh") / ONE)
    assert sorted(os.listdir(folder)) == [RECORD, *NAMES]


@pytest.mark.parametrize("kind", EDITS)
def test_an_edit_outside_the_text_is_an_edit(sources, copy, folder, kind):
    change(folder / ONE, EDITS[kind])
    mine = text(folder / ONE)
    publish(sources, ONE, "Second edition")
    copy(folder)
    assert text(folder / ONE) == mine
    assert "Second edition" in text(beside(folder))


def test_what_an_editor_writes_unasked_is_no_edit(sources, copy, folder):
    def save(notebook):
        notebook["metadata"] |= {"language_info": {"version": "3.13.1"}, "widgets": {}}
        notebook["metadata"]["kernelspec"]["display_name"] = ".venv"
        for cell in notebook["cells"]:
            cell["metadata"] |= {"editable": True, "tags": []}
            cell["metadata"] |= {"scrolled": True, "jupyter": {"source_hidden": True}}

    change(folder / ONE, save)
    publish(sources, ONE, "Second edition")
    copy(folder)
    assert "Second edition" in text(folder / ONE)


def test_notes_are_offered_beside_an_edited_copy_that_lacks_them(copy, folder):
    answer(folder / ONE)
    copy(folder, "--notes")
    assert "Ask the room" in text(beside(folder))


@pytest.mark.parametrize("mishap", ["interrupted", "lost"])
def test_a_record_that_is_behind_or_lost_changes_no_notebook(sources, copy, folder, mishap):
    copy(folder, "--solutions", "--notes")
    answer(folder / ONE)
    record = (folder / RECORD).read_bytes()
    for name in [ONE, TWO]:
        publish(sources, name, "Second edition")
    copy(folder)
    (folder / RECORD).write_bytes(record) if mishap == "interrupted" else (folder / RECORD).unlink()
    before = {path: text(path) for path in folder.rglob("*.ipynb")}
    copy(folder)
    assert {path: text(path) for path in folder.rglob("*.ipynb")} == before
    publish(sources, f"solutions/{TWO}", "Third edition")
    copy(folder)
    assert "Third edition" in text(folder / "solutions" / TWO)


def test_two_updates_at_once_both_succeed(sources, copy, folder, monkeypatch):
    answer(folder / ONE)
    publish(sources, ONE, "Second edition")
    replace = Path.replace

    def overtaken(partial, path):
        monkeypatch.setattr(Path, "replace", replace)
        copy(folder, "--solutions")
        replace(partial, path)

    monkeypatch.setattr(Path, "replace", overtaken)
    copy(folder)
    assert set(os.listdir(folder)) == {RECORD, *NAMES, beside(folder).name, "solutions"}
    assert json.loads(text(folder / RECORD))["solutions"]


SECOND = {"format": 2, "delivered": {}, "yours": [], "solutions": False, "notes": False}
DAMAGE = [{"delivered": 3}, {"delivered": {ONE: [1]}}, {"yours": [1, "a"]}, {"notes": "no"}]
DAMAGE += [{"format": float("inf")}]


@pytest.mark.parametrize("record", ["", "[]", "{}", *(json.dumps(SECOND | d) for d in DAMAGE)])
def test_a_damaged_record_is_reported_and_costs_no_edit(sources, copy, folder, record):
    answer(folder / ONE)
    answer(folder / TWO)
    (folder / RECORD).write_text(record)
    publish(sources, ONE, "Second edition")
    said = copy(folder)
    assert said.count("Kept") == said.count("could not be read") == 1
    assert "answer = 42" in text(folder / ONE)
    assert "could not be read" not in copy(folder)


def test_a_record_from_a_later_version_is_left_alone(copy, folder):
    (folder / RECORD).write_text('{"format": 4}')
    with pytest.raises(SystemExit, match="newer version"):
        copy(folder)
    assert text(folder / RECORD) == '{"format": 4}'


def test_format_2_tells_a_lecturers_chapter_from_carried_work(sources, copy, folder, monkeypatch):
    """Neither is a released text, so only the record can tell, and it is migrated first."""
    texts = {}
    for name in [ONE, TWO]:
        change(folder / name, lambda notebook: notebook["metadata"].pop("course_copy"))
        texts[name] = [fingerprint(json.loads(text(folder / name)))]
    monkeypatch.setitem(copies.RELEASED, "metadata", [digest({"kernelspec": "python3"})])
    tab = text(folder / ONE)
    (folder / RECORD).write_text(json.dumps(SECOND | {"delivered": texts, "yours": texts[TWO]}))
    copy(folder)
    assert json.loads(text(folder / RECORD))["format"] == 3
    (folder / ONE).write_text(tab)
    for name in [ONE, TWO]:
        publish(sources, name, "Second edition")
    copy(folder)
    assert "Second edition" in text(folder / ONE)
    assert "First edition" in text(folder / TWO)


@pytest.mark.parametrize("length", [0, 200])
def test_a_notebook_that_is_cut_off_is_named_and_kept(copy, folder, length):
    whole = text(folder / ONE)
    (folder / ONE).write_text(whole[:length])
    for _ in range(2):
        assert f"{ONE} is cut off" in copy(folder)
    assert text(folder / ONE) == whole[:length]
    assert [text(path) for path in folder.glob("*.new*")] == [whole]


@pytest.mark.parametrize("kind", ["text", "folder", "link", "paired"])
def test_whatever_else_stands_in_a_chapters_place_is_kept(sources, copy, folder, kind):
    path = folder / ONE
    if kind == "paired":
        path.with_suffix(".md").write_text("my work")
    else:
        path.unlink()
    if kind == "text":
        path.write_text("my work")
    elif kind == "folder":
        path.mkdir()
    elif kind == "link":
        try:
            path.symlink_to(folder / "unplugged drive")
        except OSError:
            pytest.skip("This account cannot make symbolic links.")
    before = path.lstat()
    publish(sources, ONE, "Second edition")
    assert f"Kept your {ONE}" in copy(folder)
    assert (path.lstat().st_ino, path.lstat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)
