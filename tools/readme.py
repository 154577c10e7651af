"""Keep the README's table of chapters in step with course.toml: part of `make notebooks`."""

import re
from pathlib import Path

from tools.course import COURSE, Course

README = Path(__file__).parents[1] / "README.md"
ROWS = re.compile(r"(?:^\| \[.*\]\(notebooks/[\w-]+\.ipynb\) \|.*\n)+", re.MULTILINE)


def in_step(text: str, course: Course = COURSE) -> str:
    """Return `text` with the course's rows. A row that differs only by its bold is kept."""

    def rows(old: re.Match[str]) -> str:
        kept = {row.replace("**", ""): row for row in old[0].splitlines(keepends=True)}
        fresh = [
            f"| [{one.label}](notebooks/{one.name}.ipynb) | {one.question} |\n"
            for one in course.chapters.values()
        ]
        return "".join(kept.get(row, row) for row in fresh)

    return ROWS.sub(rows, text, count=1)


def refresh() -> None:
    """Rewrite the table, if there is one and it is behind."""
    text = README.read_text(encoding="utf-8") if README.is_file() else ""
    if in_step(text) != text:
        README.write_bytes(in_step(text).encode())
        print("README.md ... table of chapters rebuilt")
