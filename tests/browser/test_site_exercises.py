"""Answer boxes, and the links between exercises and solutions."""

import html
import math
import re
from dataclasses import asdict

import pytest
from playwright.sync_api import expect

from lib.classroom import check
from lib.classroom.answers import find
from tests.browser.sites import KEPT, SAMPLE, cells_of
from tools.course import COURSE
from tools.site.material import HERE

pytestmark = pytest.mark.xdist_group("site")


def test_a_box_checks_an_answer_gives_its_hint_and_remembers_it(page, trial):
    page.goto(trial.on_disk(KEPT))
    box, said = (page.locator(f"[data-exercise='0.1'] {part}") for part in ["input", "output"])
    expect(box).to_have_accessible_name("Your answer to 0.1")
    hint, slip = next(iter(find("0.1").mistakes.items()))
    for typed, verdict in [
        (str(slip), f"Not yet. {hint}"),
        ("5", "Not yet. Does the question ask for a fraction or for a percentage?"),
        ("5%", "Leave out the % sign"),
        ("0,05", "Write decimals with a point"),
        ("ln(exp(0.05))", "Correct."),
        ("<b>five</b>", "Give a number"),
        ("1 / 0", "not a finite number"),
        (" 10 / (190 + 10)", "Correct."),
    ]:
        box.fill(typed)
        expect(said).to_be_empty()
        box.press("Enter")
        expect(said).to_contain_text(verdict)
    page.reload()
    expect(box).to_have_value(typed)
    expect(said).to_have_text("Correct.")

    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full') } }")
    page.locator("[data-exercise='0.1'] button").click()
    expect(said).to_have_text(re.compile("Correct.*will not remember"))


def test_an_unchecked_answer_comes_back_with_no_verdict_and_so_does_an_emptied_box(page, trial):
    page.goto(trial.on_disk(KEPT))
    box, said = (page.locator(f"[data-exercise='0.1'] {part}") for part in ["input", "output"])
    for typed, checks, verdict in [
        ("10 / (190 +", False, ""),
        ("0.05", True, "Correct."),
        ("0.06", False, ""),
        ("", False, ""),
    ]:
        box.fill(typed)
        if checks:
            box.press("Enter")
        page.goto(trial.on_disk("index"))
        page.goto(trial.on_disk(KEPT))
        expect(box).to_have_value(typed)
        expect(said).to_have_text(verdict)


def test_an_answer_that_was_stored_in_format_1_opens_with_its_verdict(page, trial):
    page.goto(trial.served("index"))
    page.evaluate("localStorage.setItem('unemployment-course/answers/1/0.1', ' 10 / 200')")
    page.goto(trial.served(KEPT))
    expect(page.locator("[data-exercise='0.1'] input")).to_have_value(" 10 / 200")
    expect(page.locator("[data-exercise='0.1'] output")).to_have_text("Correct.")


def test_a_box_refuses_commas_percentages_and_infinities_in_the_words_of_check(page, capsys):
    for script in ["arithmetic.js", "answers.js"]:
        page.add_script_tag(path=HERE / "static" / script)
    texts = {text: text for text in ["1,75", "1,350", "1.350,5", "5%"]}
    for typed, given in (texts | {"1 / 0": math.inf, "ln(-1)": math.nan}).items():
        check("0.1", given)
        said = page.evaluate("typed => judge(typed)", typed)
        assert capsys.readouterr().out == f"Exercise 0.1: {said}\n"


def test_arithmetic_is_read_as_python_reads_it(page):
    page.add_script_tag(path=HERE / "static" / "arithmetic.js")
    for text in ["-2**2", "2**-1", "2**3**2", "1-2-3", "8/4/2", "1+2*3", "(1+2)*-3", ".5E-1", "3."]:
        assert page.evaluate("text => arithmetic(text)", text) == eval(text), text
    assert page.evaluate("arithmetic('−3 × 2^2 ÷ 4')") == -3
    for text, value in {
        "ln(1.75) / log(1 / 0.9)": math.log(1.75) / math.log(1 / 0.9),
        "-np.log(2)**2": -(math.log(2) ** 2),
        "Ln (e^2) + math.sqrt(abs(-9))": 5,
        "exp(-1e-1) * log10(1000)": 3 * math.exp(-0.1),
    }.items():
        assert page.evaluate("text => arithmetic(text)", text) == pytest.approx(value), text
    words = ["2e", "Infinity", "ln", "ln 2", "ln()", "2ln(2)", "log(8, 2)", "constructor(1)"]
    for text in ["1 2", "(1", "1)", "1+", "*", "1.2.3", "0x10", "(" * 9999, *words]:
        assert page.evaluate("text => arithmetic(text)", text) is None, text


def attempts(answer):
    """Values on each side of every line that `check` draws."""
    factors = [
        1 + sign * times * answer.tolerance for sign in [1, -1] for times in [0.9, 1.2, 4, 6]
    ]
    for value in [answer.value, *answer.mistakes.values()]:
        for scaled in [value, -value, value * 100, value / 100, 1 - value, value + 1]:
            yield from (scaled * factor for factor in [1, *factors])
            yield from (float(f"{scaled:.{digits}g}") for digits in range(1, 6))
    yield 0


@pytest.mark.parametrize("stride", [8, pytest.param(1, marks=pytest.mark.exhaustive)])
def test_every_exercise_has_a_box_that_says_what_check_says(page, site, capsys, stride):
    page.add_script_tag(path=HERE / "static" / "answers.js")
    for name in COURSE.chapters:
        text = (site.folder / f"{name}.html").read_text("utf-8")
        boxes = dict(re.findall(r'data-exercise="(.*?)" data-key="(.*?)"', text))
        code = "\n".join(cell.source for cell in cells_of(name) if cell.cell_type == "code")
        assert boxes.keys() == set(re.findall(r'\bcheck\(\s*"(.*?)"', code))
        assert not re.search(r"Exercise \S+: not answered yet", text)
        for exercise, key in [*boxes.items()][::stride]:
            tried = list(attempts(find(exercise)))
            for value in tried:
                check(exercise, value)
            said = page.evaluate(
                """([key, tried]) => JSON.parse(tried)
                    .map(one => verdict(one, JSON.parse(key))).join("\\n")""",
                [html.unescape(key), repr(tried)],
            )
            printed = capsys.readouterr().out.replace(f"Exercise {exercise}: ", "").splitlines()
            assert dict(zip(tried, said.splitlines(), strict=True)) == dict(
                zip(tried, printed, strict=True)
            ), asdict(find(exercise))


@pytest.mark.exhaustive
def test_an_exercise_leads_to_its_solution_and_back(page, site):
    page.goto(site.on_disk(SAMPLE))
    for link, path in [("Solution to", f"solutions/{SAMPLE}"), ("Back to", SAMPLE)]:
        page.get_by_text(f"{link} exercise 1.3", exact=True).click()
        page.wait_for_url(f"{site.on_disk(path)}#*")
        page.evaluate("MathJax.startup.promise")
        expect(page.locator("h2, h3").filter(has_text="Exercise 1.3")).to_be_in_viewport()


@pytest.mark.parametrize("name", [name for name, one in COURSE.chapters.items() if one.solutions])
def test_every_exercise_has_both_links(site, name):
    text = "\n".join(cell.source for cell in cells_of(name) if cell.cell_type == "markdown")
    numbers = re.findall(r"(?m)^#+ Exercise (\w+\.\d+)", text)
    assert numbers
    for path, link in [(name, "Solution to"), (f"solutions/{name}", "Back to")]:
        page = (site.folder / f"{path}.html").read_text("utf-8")
        assert sorted(re.findall(rf">{link} exercise (\S+)</a>", page)) == sorted(numbers)
