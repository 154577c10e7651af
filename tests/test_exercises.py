import re

import pytest

from lib._answers import chapter_answers, find
from lib.classroom import check

EXERCISES = [name for chapter in range(8) for name in chapter_answers(str(chapter))]


@pytest.mark.parametrize("exercise", EXERCISES)
def test_a_check_accepts_the_answer_and_rejects_each_mistake(exercise, capsys):
    def verdict(given):
        check(exercise, given)
        return capsys.readouterr().out.removeprefix(f"Exercise {exercise}: ").strip()

    answer = find(exercise)()
    assert verdict(answer.value) == verdict(float(f"{answer.value:.4g}")) == "correct."
    assert verdict(3.7 * answer.value + 1.234) == f"not yet. {answer.hint}"
    for hint, value in answer.mistakes.items():
        assert verdict(value) == f"not yet. {hint}"
    for quoted in re.findall(r"\d+\.\d{2,}|\d{2,}", " ".join([answer.hint, *answer.mistakes])):
        assert verdict(float(quoted)) != "correct.", "a hint gives the answer away"


@pytest.mark.parametrize(
    ("given", "said"), [(None, "not answered yet"), (5, "percentage"), (0.0501, "but close")]
)
def test_common_slips_get_their_own_hint(given, said, capsys):
    check("0.1", given)
    assert said in capsys.readouterr().out


@pytest.mark.parametrize(
    ("exercise", "given", "error", "said"),
    [
        ("0.9", 1, ValueError, "This chapter has 0.1"),
        ("first", 1, ValueError, "no exercise 'first'"),
        (0.1, 1, TypeError, "in quotes"),
        ("0.1", "5%", TypeError, "answer"),
        ("0.1", float("nan"), ValueError, "answer"),
    ],
)
def test_a_check_names_what_is_wrong_with_its_arguments(exercise, given, error, said):
    with pytest.raises(error, match=said):
        check(exercise, given)
