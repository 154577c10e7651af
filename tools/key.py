"""Gather the key that `check` reads from the cells tagged `key` in the solutions."""

import json
import math
import re
import traceback
from dataclasses import asdict, replace
from pathlib import Path

from lib._command.files import write
from lib._command.notebooks import is_key
from lib._support.inputs import number
from lib.classroom import answers
from lib.classroom.answers import Answer
from tools.course import COURSE, number_in
from tools.running import execute, recorded
from tools.source import SourceError, read, shown


class KeyFault(Exception):
    """A key cannot be gathered, and the stored one is left as it is."""


def record(
    exercise: str,
    value: float,
    *,
    hint: str,
    mistakes: dict[str, float] | None = None,
    tolerance: float = 1e-3,
    sampled: bool = False,
) -> None:
    """Enter an answer in the key. `mistakes` maps a hint to the value that its mistake gives."""

    def stored(name: str, value: object) -> float:
        return float(f"{number(name, value):.10g}")

    if not (isinstance(exercise, str) and re.fullmatch(r"[^\W_]+\.\S+", exercise)):
        raise ValueError(f'An exercise is named like "1.2", "1.2b" or "P.1", not {exercise!r}.')
    if exercise in recorded:
        raise ValueError(f"Exercise {exercise} is recorded twice.")
    recorded[exercise] = Answer(
        value=stored(exercise, value),
        hint=hint,
        mistakes={said: stored(said, wrong) for said, wrong in (mistakes or {}).items()},
        tolerance=tolerance,
        sampled=sampled,
    )


def number_of(source: Path) -> str:
    """Return the number that a source's exercises start with."""
    listed = COURSE.chapters.get(source.stem)
    return listed.number if listed else number_in(source.stem)


def gather(source: Path, chapter: str) -> dict[str, Answer]:
    """Run a source and return the answers that it records, which must have its chapter's number."""
    before = answers.gathering.set(True)
    try:
        execute(source)
    except SourceError:
        raise
    except (Exception, SystemExit) as error:
        raise _located(error, source) from None
    finally:
        answers.gathering.reset(before)
    for exercise in recorded:
        start = exercise.partition(".")[0]
        if answers.key_file(start) != answers.key_file(chapter):
            raise KeyFault(
                f"{shown(source)} records exercise {exercise}, which is another chapter's. "
                f'If it is not, give this chapter number = "{start}" in course.toml.'
            )
    return dict(recorded)


def _located(error: BaseException, source: Path) -> SourceError:
    """Return an error of a running source, at the last of its lines that ran."""
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames if frame.filename == str(source.absolute())]
    line = ours[-1].lineno if ours else getattr(error, "lineno", 1)
    said = "".join([*traceback.format_list(ours), *traceback.format_exception_only(error)])
    return SourceError(source, line or 1, f"this failed.\n{said}")


def agree(one: dict[str, Answer], other: dict[str, Answer]) -> bool:
    """Whether two keys are the same, but for the last digits, which vary between processors."""

    def words(key: dict[str, Answer]) -> dict[str, Answer]:
        return {
            name: replace(answer, value=0, mistakes=dict.fromkeys(answer.mistakes, 0))
            for name, answer in key.items()
        }

    return words(one) == words(other) and all(
        math.isclose(ours, theirs, rel_tol=1e-6, abs_tol=1e-12)
        for name, answer in one.items()
        for ours, theirs in [
            (answer.value, other[name].value),
            *((wrong, other[name].mistakes[hint]) for hint, wrong in answer.mistakes.items()),
        ]
    )


def refresh(source: Path) -> None:
    """Rewrite a chapter's key, if `source` has key cells and they have changed."""
    if not any(map(is_key, read(source).cells)):
        return
    chapter = number_of(source)
    fresh = gather(source, chapter)
    if not agree(fresh, answers.chapter_answers(chapter)):
        write_key(fresh, answers.key_file(chapter))


def write_key(key: dict[str, Answer], file: Path) -> None:
    """Write one chapter's answers."""
    entries = {name: asdict(key[name]) for name in sorted(key)}
    write(file, (json.dumps(entries, indent=1, ensure_ascii=False) + "\n").encode())
