"""Make a notebook's text fit an edition, and write the edition's first page."""

import base64
import mimetypes
import posixpath
import re
from pathlib import Path
from urllib.parse import unquote

from tools.course import COURSE, Chapter
from tools.edition.plan import FIRST_PAGE, EditionError, Plan
from tools.source import shown

# Code and formulas are matched too, so that nothing inside them is taken for a link.
_PIECE = re.compile(
    r"(?s:```.*?```|\$\$.*?\$\$)|`[^`\n]*`|\$[^$\s][^$\n]*(?<!\s)\$(?!\d)"
    r"|(?P<picture>!)?\[(?P<words>(?:[^][]|\[[^][]*\])*)\]\((?P<to>[^()]*?)(?: \"[^\"]*\")?\)"
    r"|<img\b[^>]*?\bsrc=[\"'](?P<src>[^\"']*)"
)
_NEXT = re.compile(r"^Next: \[[^][]*\]\((?P<name>[\w-]+)\.ipynb\).*(?:\n.+)*", re.MULTILINE)
_ELSEWHERE = re.compile(r"[a-z][a-z+.-]*:|#", re.IGNORECASE)


def fit(text: str, page: str, plan: Plan, file: Path) -> str:
    """Return a page's text with no dead link, and with the pictures beside `file` inside it."""

    def piece(found: re.Match[str]) -> str:
        group = "src" if found["src"] else "to"
        address = found[group]
        if not address or _ELSEWHERE.match(address):
            return found[0]
        path = unquote(address.strip("<>").partition("#")[0])
        if found["picture"] or found["src"]:
            start, end = (place - found.start() for place in found.span(group))
            return found[0][:start] + _picture(file, path) + found[0][end:]
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page), path))
        if target in plan.course.contents(solutions=True):
            return found[0]
        if target not in COURSE.contents(solutions=True):
            print(f"Note: {shown(file)} links to {address}, which students do not get.")
        return found["words"]

    def following(found: re.Match[str]) -> str:
        order = list(plan.course.chapters.values())
        later = order[list(plan.course.chapters).index(page) + 1 :]
        if not later:
            return ""
        return found[0] if found["name"] == later[0].name else f"Next: {_link(later[0])}."

    return _PIECE.sub(piece, _NEXT.sub(following, text) if page in plan.course.chapters else text)


def first_page(plan: Plan, opening: str) -> str:
    """Return the page that gives the edition's order."""
    course = plan.course
    chapters = [one for one in course.chapters.values() if one != FIRST_PAGE]
    rows = [f"| {n} | {_link(one)} | {_text(one.question)} |" for n, one in enumerate(chapters, 1)]
    routes = [
        f"- {_text(route.title)}: {', '.join(_link(course.chapters[n]) for n in route.chapters)}"
        for route in course.routes
    ]
    gaps = [f"- {_text(gap)}" for gap in plan.gaps()]
    parts = [
        f"# {_text(course.title)}",
        _text(course.lecturer),
        opening.strip(),
        "Read the chapters in this order. Each keeps its own number, which its equations and "
        "exercises carry. A chapter that is named without a link is not part of this edition.",
        "\n".join(["| Order | Chapter | Question |", "|:--|:--|:--|", *rows]),
        routes and "\n".join(["## Shorter routes\n", *routes]),
        gaps and "\n".join(["## Before you start a chapter\n", *gaps]),
    ]
    return "\n\n".join(str(part) for part in parts if part)


def _link(chapter: Chapter) -> str:
    return f"[{_text(chapter.label)}]({chapter.name}.ipynb)"


def _text(words: str) -> str:
    """Keep a title or a name from being read as Markdown or HTML."""
    plain = " ".join(words.split())
    return re.sub(r"[][\\`*_{}<>|$&#~]|^[-+]|(?<=^\d)[.)]", lambda s: f"&#{ord(s[0])};", plain)


def _picture(file: Path, path: str) -> str:
    """A wheel carries notebooks alone, so a picture must travel inside its notebook."""
    picture, kind = file.parent / path, mimetypes.guess_type(path)[0] or ""
    if not (picture.is_file() and kind.startswith("image/")):
        raise EditionError(f"{shown(file)} shows {path}, but there is no such picture.")
    return f"data:{kind};base64,{base64.b64encode(picture.read_bytes()).decode()}"
