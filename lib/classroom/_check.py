"""Tell a student whether an answer is right, without giving it away."""

import math

from lib._answers import Answer, find
from lib._inputs import number


def check(exercise: str, answer: object) -> None:
    """Print a verdict on `answer`, with a hint if it is wrong. `None` means not yet answered."""
    solve = find(exercise)
    if answer is None or answer is ...:
        print(f"Exercise {exercise}: not answered yet.")
    else:
        print(f"Exercise {exercise}: {_verdict(number('answer', answer), solve())}")


def _verdict(given: float, expected: Answer) -> str:
    def near(value: float) -> bool:
        return math.isclose(given, value, rel_tol=expected.tolerance, abs_tol=1e-12)

    if near(expected.value):
        return "correct."
    for hint, value in expected.mistakes.items():
        if near(value):
            return f"not yet. {hint}"
    if near(expected.value * 100) or near(expected.value / 100):
        return "not yet. Does the question ask for a fraction or for a percentage?"
    if math.isclose(given, expected.value, rel_tol=5 * expected.tolerance):
        return f"not yet, but close. Check for rounding, or a step too coarse. {expected.hint}"
    return f"not yet. {expected.hint}"
