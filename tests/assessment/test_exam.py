"""The exam's answers are right, its versions differ, and its paper holds no scheme."""

import html
import inspect
import re
from dataclasses import replace
from fractions import Fraction

import pytest

from tests.assessment import second_route
from tools.course import COURSE
from tools.exam import bank, paper
from tools.exam.__main__ import main
from tools.homework.course import syllabus

EVERYTHING = replace(syllabus(), chapters=tuple(f"{number:02}" for number in range(17)))
BANK = bank.bank(EVERYTHING)
each_question = pytest.mark.parametrize("question", BANK, ids=lambda question: question.name)


def bold_numbers(text):
    bold = [one for one in re.findall(r"\*\*(.+?)\*\*", text) if re.search(r"\d", one)]
    numbers = [part.partition(" ≈")[0] for one in bold for part in one.split(", ")]
    return [Fraction(number.replace("−", "-")) for number in numbers]


@each_question
def test_each_printed_answer_is_found_again_by_another_route(question):
    route = getattr(second_route, f"q{question.name.lower()}")
    for version in range(4):
        numbers = question.numbers(version)
        givens = {name: float(numbers[name]) for name in inspect.signature(route).parameters}
        printed = [float(number) for number in bold_numbers(question.fill(version))]
        assert printed == pytest.approx(list(route(**givens)), rel=2e-5)


@each_question
def test_four_versions_differ_and_can_be_worked_by_hand(question):
    texts = [question.fill(version) for version in range(4)]
    assert len({tuple(bold_numbers(text)) for text in texts}) == 4
    assert "≈" not in "".join(paper.to_html(text, with_scheme=False) for text in texts)
    assert max(int(n) for n in re.findall(r"/(\d+) ≈", "".join(texts) + "/1 ≈")) < 100


@each_question
def test_the_scheme_splits_each_part_into_its_marks(question):
    assert question.marks == 10
    pieces = bank.MARKS.split(question.text)[1:]
    for marks, rest in zip(pieces[::2], pieces[1::2], strict=True):
        shares = sum(map(int, re.findall(r" \((\d)\)", rest.strip().split("\n\n")[0])))
        assert shares == int(marks) or "(1 each)" in rest or "Any two" in rest


def test_every_core_has_two_questions():
    for chapter in COURSE.chapters.values():
        assert sum(one.chapter == chapter.number for one in BANK) == 2 * chapter.core


def test_the_paper_holds_the_questions_and_none_of_the_scheme():
    pages = paper.pages(replace(EVERYTHING, lecturer="<b>Ng</b>"), BANK, 1, "x")
    quotes = re.findall(r"<blockquote>.*?</blockquote>\n", pages["scheme_A"], re.S)
    assert len(quotes) == pages["exam_A"].count('class="marks"') > 100
    assert not [quote for quote in quotes if quote[13:-15] in pages["exam_A"]]
    assert "(1)" not in pages["exam_A"]
    assert html.escape("<b>Ng</b>") in pages["exam_A"]


def test_a_draw_spreads_over_the_course_and_a_seed_repeats_it():
    drawn = bank.spread(BANK, 4, "resit")
    assert [(int(one.chapter) - 1) // 4 for one in drawn] == [0, 1, 2, 3]
    assert drawn == bank.spread(BANK, 4, "resit") != bank.spread(BANK, 4, "summer")
    assert bank.spread(BANK[:4], 6, "short") == BANK[:4]


QUESTION = """\
```{code-cell} ipython3
:exam_format: 1
```

## 8C: Private

```{code-cell} ipython3
(wage,) = pick((2,), (4,))
```

**(a)** Halve ${{ wage }}$. [1]

> It is **{{ wage / 2 }}**.
"""


@pytest.fixture
def edition(tmp_path):
    listed = 'format = 1\ntitle = "Labour"\n[chapters.08_evidence]\n[chapters.01_lake_model]\n'
    (tmp_path / "course.toml").write_text(listed)
    (tmp_path / "homework" / "exam").mkdir(parents=True)
    (tmp_path / "homework" / "exam" / "08.md").write_text(QUESTION)
    return tmp_path


def test_an_edition_sets_the_chapters_and_replaces_a_file_of_questions(edition):
    assert [one.name for one in bank.bank(syllabus(edition))] == ["8C", "1A", "1B"]


@pytest.mark.parametrize(
    ("old", "new", "arguments", "cause"),
    [
        ("> It", "It", [], "be followed by its scheme"),
        ("wage / 2", "wages", [], "8C: UndefinedError: 'wages'"),
        (":exam_format: 1", ":exam_format: 2", [], "exam_format: 1"),
        ("", "", ["--questions", "3A"], "no question 3A. Choose from 8C 1A 1B"),
        ("", "", ["--versions", "27"], "from 1 to 26"),
        ("", "", ["--seed", "../a"], "letters and digits"),
    ],
)
def test_a_fault_is_named_and_nothing_is_printed(edition, old, new, arguments, cause):
    (edition / "homework" / "exam" / "08.md").write_text(QUESTION.replace(old, new))
    with pytest.raises(SystemExit, match=cause):
        main(["--edition", str(edition), "--output", str(edition / "out"), *arguments])
    assert not (edition / "out").exists()


@pytest.mark.exhaustive
def test_the_whole_bank_prints_and_bad_mathematics_is_refused(edition):
    from pypdf import PdfReader

    output = ["--output", str(edition), "--seed", "all"]
    main(["--questions", "all", "--versions", "2", *output])
    printed = {path.stem: PdfReader(path).pages for path in (edition / "all").iterdir()}
    assert set(printed) == {"exam_A", "exam_B", "scheme_A", "scheme_B", "memo_rubric"}
    assert len(printed["memo_rubric"]) == 1
    text = "".join(page.extract_text() for page in printed["scheme_B"])
    assert "version B" in text
    assert not set(text) & set("$\\")
    (edition / "homework" / "exam" / "08.md").write_text(QUESTION.replace("$.", r"\nope$."))
    with pytest.raises(SystemExit, match="cannot be set: Undefined control sequence"):
        main(["--edition", str(edition), *output])
