"""Small tables of results."""

import html
from collections.abc import Iterable, Sequence

from IPython.display import display

from lib.classroom.outputs import NO_MATHS


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Show rows under a header, as plain text. Format the numbers first, as with `print`."""
    lines = [[str(cell) for cell in row] for row in [header, *rows]]
    for line in lines:
        if len(line) != len(header):
            raise ValueError(f"Each row needs {len(header)} cells, like the header, not {line}.")
    head, body = _row("th", lines[0]), "\n".join(_row("td", line) for line in lines[1:])
    page = f'<table class="{NO_MATHS}">\n<thead>{head}</thead>\n<tbody>{body}</tbody></table>'
    display({"text/html": page, "text/plain": "\n".join(map(" | ".join, lines))}, raw=True)


def _row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"
