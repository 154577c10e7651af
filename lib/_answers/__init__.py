"""The exercises' answers, computed from the models. There is one module for each chapter."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module


@dataclass(frozen=True, kw_only=True)
class Answer:
    """A right value, a general hint, and the wrong value that each likely mistake gives."""

    value: float
    hint: str
    mistakes: dict[str, float] = field(default_factory=dict)  # hint -> wrong value
    tolerance: float = 1e-3  # relative


@cache
def chapter_answers(chapter: str) -> dict[str, Callable[[], Answer]]:
    """Return a chapter's answers by exercise, or none if there is no such chapter."""
    name = f"chapter{chapter:0>2}"
    if name not in {module.name for module in pkgutil.iter_modules(__path__)}:
        return {}
    # A student may check many times, so each answer is worked out once.
    return {key: cache(solve) for key, solve in import_module(f"{__name__}.{name}").ANSWERS.items()}


def find(exercise: str) -> Callable[[], Answer]:
    """Return the function that works out an exercise such as "1.2" or "1.2b"."""
    if not isinstance(exercise, str):
        raise TypeError(f'exercise must be in quotes, as in check("1.2", ...), not {exercise!r}.')
    answers = chapter_answers(exercise.partition(".")[0])
    if exercise not in answers:
        choices = f"This chapter has {', '.join(answers)}." if answers else 'They look like "1.2".'
        raise ValueError(f"There is no exercise {exercise!r}. {choices}")
    return answers[exercise]
