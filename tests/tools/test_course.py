"""course.toml, its reader, and the README's table."""

import pytest

from tools import readme
from tools.course import COURSE, CourseError, read
from tools.running import NOTEBOOKS
from tools.twins import sources

START = 'format = 1\ntitle = "Search"\n'


@pytest.fixture
def listing(tmp_path):
    def course(text):
        (tmp_path / "course.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
        return read(tmp_path, base=COURSE)

    return course


def test_every_source_is_listed_after_what_it_needs():
    found = {*NOTEBOOKS.glob("*.md"), *NOTEBOOKS.glob("solutions/*.md")}
    assert found == set(sources())
    assert not list(COURSE.unmet_needs())
    for route in COURSE.routes:
        along = COURSE._replace(chapters={name: COURSE.chapters[name] for name in route.chapters})
        assert not list(along.unmet_needs()), route.title


def test_the_readmes_table_is_in_step():
    text = readme.README.read_text(encoding="utf-8")
    assert readme.ROWS.search(text)
    assert readme.in_step(text) == text, "run make notebooks"


def test_another_list_takes_what_it_leaves_unsaid_from_ours(listing):
    course = listing(
        '\ufeffformat = 1\r\n[chapters.03_mccall]\r\n[chapters.wages]\r\ntitle = "Löhne"\r\n'
        'number = "W"\r\nsolutions = false\r\n[chapters.01_lake_model]\r\ntitle = "Flows"'
    )
    labels = [COURSE.chapters["03_mccall"].label, "W Löhne", "01 Flows"]
    assert [chapter.label for chapter in course.chapters.values()] == labels
    assert (course.title, course.routes) == (COURSE.title, ())
    assert len(course.contents(solutions=False)) + 2 == len(course.contents(solutions=True)) == 5
    assert ("03_mccall", "01_lake_model") in course.unmet_needs()
    table = readme.in_step("Text\n| [Old](notebooks/old.ipynb) | Why? |\nMore\n", course)
    assert "| [W Löhne](notebooks/wages.ipynb) |" in table and "Old" not in table


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "no format"),
        ("format = 2", "this version reads format = 1"),
        (START.encode("utf-16"), "UTF-8"),
        (START, "at least one line"),
        (START + "lecturer = Ann", "line 3"),
        (START + "[chapters.03_mccall]\n[chapters.03_mccall]", "twice"),
        (START + 'chapters = ["03_mccall"]', r"heading that starts with \[chapters"),
        (START + "[chapters.03_mcall]", "check its spelling"),
        (START + '[chapters."../up"]', "letters, digits"),
        (START + "[chapters.03_mccall.md]", "'md', which is not one of"),
        (START + '[chapters.03_mccall]\nneeds = "01_lake_model"', "a list of names"),
        (START + '[chapters.03_mccall]\nnumber = "1"', "keeps its number"),
        (START + '[chapters.3_mine]\ntitle = "Mine"', "03_mccall has the number 3 already"),
        (START + '[chapters.mine]\ntitle = "Mine"\nnumber = "A.1"', "letters or digits"),
        (START + '[routes]\nShort = ["gone"]\n[chapters.03_mccall]', "gone, which is not listed"),
    ],
)
def test_a_broken_list_is_refused_with_its_file_and_the_cause(listing, text, said):
    with pytest.raises(CourseError, match=f"course.toml: .*{said}"):
        listing(text)
