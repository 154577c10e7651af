"""Write a course.toml: one for a lecturer to start from, and the whole one that a wheel carries."""

import json

from tools.course import COURSE, FORMAT, Course

STARTER = """\
# Your edition of the course. Build it with `make edition FROM=` and this folder.
# docs/edition.md has the rest.
format = {format}
title = {title}
lecturer = ""

# The chapters, in your order. Move these lines, or delete them.
# To replace a chapter, put a file of the same name beside this one.
{chapters}

# To add one, put my_chapter.md or my_chapter.ipynb beside this file, and list it in its place:
# [chapters.my_chapter]
# title = "Benefits in our country"
# question = "How do our rules compare?"
# number = "A"                # its exercises are A.1, A.2 and so on
# needs = ["01_lake_model"]

# Shorter ways through your chapters, for the first page:
# [routes]
# "A first week" = ["01_lake_model", "02_fixed_points"]
"""


def starter() -> str:
    """Return a commented list that keeps every chapter."""
    lines = [
        f"{f'[chapters.{one.name}]':<37} # {one.question or one.title}"
        for one in COURSE.chapters.values()
    ]
    return STARTER.format(format=FORMAT, title=_value(COURSE.title), chapters="\n".join(lines))


def as_toml(course: Course) -> str:
    """Return a list that leaves nothing unsaid."""
    lines = [f"format = {FORMAT}", f"title = {_value(course.title)}"]
    lines += [f"lecturer = {_value(course.lecturer)}", "[routes]"]
    lines += [f"{_value(route.title)} = {_value(route.chapters)}" for route in course.routes]
    for chapter in course.chapters.values():
        settings = chapter._asdict()
        lines.append(f"[chapters.{settings.pop('name')}]")
        lines += [f"{key} = {_value(value)}" for key, value in settings.items()]
    return "\n".join(lines) + "\n"


def _value(value: object) -> str:
    """TOML writes text, truth and lists as JSON does."""
    return json.dumps(value, ensure_ascii=False)
