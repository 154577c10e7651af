"""A lecturer's first run, and the slips that they may make."""

import base64
import json

import pytest

from lib.classroom.answers import Answer, find
from tests.edition.lecturer import CHAPTER, LISTING, RECORD, make_folder, picture, write_notebook
from tools.course import COURSE, read
from tools.edition import __main__ as command
from tools.edition import own, prose
from tools.edition.keys import Keys
from tools.edition.listing import as_toml
from tools.edition.plan import make_plan
from tools.running import NOTEBOOKS


@pytest.fixture
def folder(tmp_path):
    return make_folder(tmp_path / "mine")


@pytest.fixture
def refusal(folder, tmp_path, monkeypatch):
    """Run the command, which must stop and change nothing, and return what it says."""

    def run(place=folder):
        monkeypatch.setattr(command, "OUTPUT", tmp_path / "out")
        before = {file: file.read_bytes() for file in folder.rglob("*.*")}
        with pytest.raises(SystemExit) as stop:
            command.main([str(place), "--wheel-only"])
        assert {file: file.read_bytes() for file in folder.rglob("*.*")} == before
        assert not (tmp_path / "out").exists()
        return str(stop.value)

    return run


def test_a_first_run_writes_a_list_that_keeps_every_chapter_and_whose_examples_work(tmp_path):
    command.main([str(tmp_path / "new")])
    assert read(tmp_path / "new", base=COURSE) == COURSE._replace(routes=())
    file = tmp_path / "new" / "course.toml"
    listed, _, examples = file.read_text(encoding="utf-8").partition("# [chapters.my")
    examples = ("[chapters.my" + examples).replace("\n# ", "\n").replace("\nShorter", "\n#")
    file.write_text(listed + examples, encoding="utf-8")
    course = read(file.parent, base=COURSE)
    assert course.chapters["my_chapter"].number == "A" and course.routes
    file.write_text(as_toml(course := course._replace(lecturer='"É\\\n')), encoding="utf-8")
    assert read(file.parent) == course


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("course.toml", LISTING + "[chapters.03_mcall]", "check its spelling"),
        ("course.toml", LISTING + '[chapters.gone]\ntitle = "Gone"', "no gone.md or gone.ipynb"),
        ("course.toml", LISTING + '[chapters.index]\ntitle = "Index"', "the name index is taken"),
        ("course.toml", LISTING.replace('"A"', '"B"'), "ours.ipynb records exercise A.1"),
        ("ours.md", CHAPTER + '+++ {"slide"', "mine/ours.md:14: "),
        ("ours.md", "No title", "must start with its title"),
        ("ours.md", CHAPTER.replace('"A.1"', '"A.7"'), "mine/ours.md:12: this failed"),
        ("03_mccall.ipynb", '{"cells": [', "03_mccall.ipynb is cut off"),
        ("03_mccall.ipynb", ["# Mine\n```"], "03_mccall.ipynb, cell 1: close each"),
        ("ours.ipynb", ["# Another text"], "holds edits that ours.md lacks"),
        ("issued.json", "{", "issued.json is damaged"),
        ("issued.json", '{"format": 2}', "newer version"),
        ("03_mccall.ipynb", ["# Mine", RECORD.format("3.1a", -7)], "a new number, such as 3.51"),
        (
            "solutions/ours.ipynb",
            ["# Mine", "", "open('data.csv')", RECORD.format("A.1", 4)],
            "solutions/ours.ipynb, cell 3: this failed",
        ),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_slip_is_named_in_the_lecturers_own_file(folder, refusal, name, content, said):
    if isinstance(content, list):
        write_notebook(folder / name, *content)
    else:
        (folder / name).write_text(content, encoding="utf-8")
    assert said in refusal()


def test_the_courses_own_folder_is_not_an_edition(refusal):
    assert "a folder of your own" in refusal(NOTEBOOKS)


def test_an_unlisted_notebook_is_named(folder):
    assert make_plan(folder, solutions=False).unlisted() == [folder / "exam.ipynb"]


@pytest.mark.parametrize(
    ("text", "fitted"),
    [
        ("[chapter\n02](../02_fixed_points.ipynb#a-heading)", "chapter\n02"),
        (
            "[$x[0]$ here](../notes.pdf) costs $5 or [$6](../gone.ipynb)",
            "$x[0]$ here costs $5 or $6",
        ),
        ("[lake](../01_lake_model.ipynb#top) [web](https://example.org/a.ipynb) [up](#top)", None),
        ("`rules[0](wage)` and $[a](b)$\n```\nrules[0](wage)\n```", None),
    ],
)
def test_only_a_dead_link_becomes_plain_text(folder, text, fitted):
    plan = make_plan(folder, solutions=False)
    assert prose.fit(text, "solutions/ours", plan, folder / "ours.md") == (fitted or text)


def test_a_pasted_picture_stays_and_a_missing_one_is_named(folder, tmp_path):
    file, data = folder / "pasted.ipynb", base64.b64encode(picture()).decode()
    write_notebook(file, "# Title\n![A map](attachment:image.png)")
    notebook = json.loads(file.read_bytes())
    notebook["cells"][0]["attachments"] = {"image.png": {"image/png": data}}
    file.write_text(json.dumps(notebook))
    own.bring(file, tmp_path / "source.md")
    assert f"(data:image/png;base64,{data})" in (tmp_path / "source.md").read_text()
    plan = make_plan(folder, solutions=False)
    assert data in prose.fit('<img width="9" src="map.png">', "ours", plan, file)
    with pytest.raises(command.EditionError, match="no such picture"):
        prose.fit("![A map](course.toml)", "ours", plan, file)


def test_a_hint_of_ours_may_change_and_an_answer_of_their_own_with_a_warning(folder, tmp_path):
    ours, keys = find("1.1a"), Keys(folder)
    theirs = {"1.1a": Answer(value=ours.value * 1.0001, hint="Ours."), "A.1": ours}
    assert not list(keys.add(theirs, folder))
    keys.write(tmp_path)
    keys.remember()
    written = json.loads((tmp_path / "01.json").read_bytes())["1.1a"]
    assert (written["value"], written["hint"]) == (ours.value, "Ours.")
    (warning,) = Keys(folder).add({"A.1": Answer(value=-1, hint="")}, folder)
    assert "A.1 has changed" in warning
