"""Write what Sphinx reads: the front page, and each twin as a page, a deck and a download."""

import re
from copy import deepcopy
from html import escape
from pathlib import Path

import nbformat
from jinja2 import Environment, StrictUndefined
from nbformat import NotebookNode
from nbformat.v4 import new_output

from lib._command.notebooks import fingerprint, is_note
from tools.course import Route
from tools.decks import deck_of
from tools.site.exercises import add_answer_boxes
from tools.site.explorers import Drawn, explorer_cells
from tools.site.material import HERE, Material, SiteError
from tools.site.slides import alt_text
from tools.source import read

HOURS_A_CORE = 2

_LINK = re.compile(
    r"\[(?P<words>[^][]*)\]\((?:\.\./)?(?P<chapter>[\w-]+)\.ipynb(?:#(?:[^()]|\([^()]*\))*)?\)"
)


def read_twin(material: Material, name: str) -> NotebookNode:
    """Return a twin, which must be current."""
    source, path = material.folder / f"{name}.md", material.folder / f"{name}.ipynb"
    twin: NotebookNode | None = nbformat.read(path, as_version=4) if path.exists() else None
    if twin is None or fingerprint(twin) != fingerprint(read(source)):
        raise SiteError(f"{path} does not match its source. Run `make notebooks` first.")
    return twin


def write_front(material: Material, solutions: bool, wheel: str, pdf: str, pages: Path) -> None:
    """Write the front page, which offers the files named `wheel` and `pdf` (if there is one)."""
    course, names = material.course, material.pages(solutions)
    # A paragraph or bullet that points to a dropped chapter would promise what this course lacks.
    opening = [
        passage
        for passage in re.split(r"(?<=\n\n)|(?<=\n)(?=- )", material.opening.read_text("utf-8-sig"))
        if all(link["chapter"] in course.chapters for link in _LINK.finditer(passage))
    ]

    def hours(route: Route) -> int:
        return HOURS_A_CORE * max(1, sum(course.chapters[name].core for name in route.chapters))

    def link(name: str) -> str:
        return f"[{_as_text(course.chapters[name].label)}]({name}.ipynb)"

    jinja = Environment(trim_blocks=True, undefined=StrictUndefined)
    jinja.filters |= {"text": _as_text, "link": link}
    front = jinja.from_string((HERE / "templates" / "front.md").read_text("utf-8")).render(
        course=course,
        opening="".join(opening),
        contents={"Chapters": list(course.chapters), "Solutions": names[len(course.chapters) :]},
        hours=hours,
        wheel=wheel,
        pdf=pdf,
    )
    (pages / "index.md").write_text(front, encoding="utf-8")


def write_notebook(
    material: Material, name: str, twin: NotebookNode, drawn: list[Drawn], pages: Path
) -> None:
    """Write a twin three times. With nothing `drawn`, its explorers stay as still pictures."""
    is_chapter = name in material.course.chapters
    _write(_without_notes(twin), pages / "downloads" / f"{name}.ipynb")
    # A deck may show only some of the explorers, so they take their numbers from the chapter.
    with_sliders = deepcopy(twin)
    _add_explorers(with_sliders, drawn, f"../frames/{name}")
    deck = deck_of(material.folder / f"{name}.md", with_sliders) if is_chapter else None
    for cell in [*twin.cells, *(deck.cells if deck else [])]:
        if cell.cell_type == "markdown":
            cell.source = _unlink_dropped(cell.source, material)
    if deck:
        _write(deck, pages / "decks" / f"{name}.ipynb")

    page = _without_notes(twin)
    _add_explorers(page, drawn, f"frames/{name}" if is_chapter else f"../frames/{name}")
    links = f"{{download}}`Download the notebook </downloads/{name}.ipynb>`"
    if deck:
        links += f' · <a href="slides/{name}.html">Slides</a>'
    title, _, rest = page.cells[0].source.partition("\n")
    page.cells[0].source = f"{title}\n\n```{{container}} page-links\n{links}\n```\n{rest}"
    for cell in page.cells:
        add_answer_boxes(cell)
        pictures = [one for one in cell.get("outputs", []) if "image/png" in one.get("data", {})]
        if pictures:
            cell.metadata["mystnb"] = {"image": {"alt": " ".join(map(alt_text, pictures))}}
            _add_titles(cell)
        if cell.metadata.get("jupyter", {}).get("source_hidden"):
            cell.metadata["tags"] = ["hide-input"]
    _write(page, pages / f"{name}.ipynb")


def _without_notes(twin: NotebookNode) -> NotebookNode:
    notebook = deepcopy(twin)
    notebook.cells = [cell for cell in notebook.cells if not is_note(cell)]
    return notebook


def _add_explorers(notebook: NotebookNode, drawn: list[Drawn], frames: str) -> None:
    for number, place in enumerate(explorer_cells(notebook)):
        outputs = notebook.cells[place].outputs
        outputs.pop()  # the advice on waking the sliders
        if drawn:
            outputs[-1].data = {"text/html": drawn[number].html(f"{frames}/{number}")}
            outputs[-1].metadata = {}


def _add_titles(cell: NotebookNode) -> None:
    """Put each figure's title before it as text, which enlarge.js shows on a narrow screen."""
    for place, output in reversed(list(enumerate(cell.outputs))):
        if title := re.match("Figure: (.+)", output.get("data", {}).get("text/plain", "")):
            words = f'<p class="figure-title tex2jax_ignore">{escape(title[1])}</p>'
            cell.outputs.insert(place, new_output("display_data", {"text/html": words}))


def _unlink_dropped(text: str, material: Material) -> str:
    """Leave a link to a chapter that this course drops as its words alone."""
    dropped = {twin.stem for twin in material.folder.glob("*.ipynb")} - {*material.course.chapters}
    return _LINK.sub(lambda link: link["words"] if link["chapter"] in dropped else link[0], text)


def _as_text(words: str) -> str:
    """Keep a title or a name from being read as Markdown or HTML."""
    return re.sub(r"[][\\`*_{}<>()#+!|$&~:.-]", r"\\\g<0>", " ".join(words.split()))


def _write(notebook: NotebookNode, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)
