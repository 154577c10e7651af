"""Build the book, the slide decks and the PDF from the executed twins: `make site`."""

import argparse
import hashlib
import html
import os
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from lib._command.files import write
from tools.course import Course
from tools.site import explorers
from tools.site.material import HERE, ROOT, WHOLE, Material, SiteError
from tools.site.pages import read_twin, write_front, write_notebook
from tools.site.stops import MOST_FRAMES
from tools.source import SourceError

if TYPE_CHECKING:
    from playwright.sync_api import Browser

OUTPUT = ROOT / "build" / "site"
FRAMES = Path(os.environ.get("COURSE_FRAMES") or ROOT / "build" / "frames")
PDF = "course.pdf"


def build(
    output: Path = OUTPUT,
    solutions: bool = True,
    sliders: bool = True,
    *,
    material: Material = WHOLE,
    printer: "Browser | None" = None,
    most_frames: int = MOST_FRAMES,
    cache: Path | None = None,
) -> None:
    """Replace `output` with a new site, so that no page of an earlier one stays behind.

    Without `sliders`, explorers are still pictures. `cache` keeps their frames, and the pages that
    Sphinx has read, for the next build. With a browser as `printer`, the site then gains the PDF.
    """
    names = material.pages(solutions)
    twins = {name: read_twin(material, name) for name in names}
    with TemporaryDirectory() as scratch:
        pages, site = Path(scratch, "pages"), Path(scratch, "site")
        cache = (cache or Path(scratch, "cache")).absolute()
        sources = {material.folder / f"{name}.md": twin for name, twin in twins.items()}
        folders = [cache / name for name in names]
        frames = explorers.draw(sources, folders, most_frames) if sliders else [[] for _ in names]
        print("  the pages", flush=True)
        for (name, twin), drawn in zip(twins.items(), frames, strict=True):
            for number in map(str, range(len(drawn))):
                shutil.copytree(cache / name / number, site / "frames" / name / number)
            write_notebook(material, name, twin, drawn, pages)
        write_front(material, solutions, _wheel(site, solutions), PDF if printer else "", pages)
        _sphinx(material.course.title, pages, site, cache)
        if output.exists():
            shutil.rmtree(output)
        shutil.copytree(site, output)
    if printer:
        _add_pdf(printer, output, material.course, names)


def _add_pdf(printer: "Browser", site: Path, course: Course, names: list[str]) -> None:
    """The site is whole without the PDF, and its front page offers one only once it is there."""
    from tools.site.book import print_site  # only printing needs the `browser` packages

    front = (site / "index.html").read_bytes()
    write(site / "index.html", re.sub(rb'<span id="pdf-offer">.*?</span>', b"", front))
    print(f"  {PDF} (the site can be opened already)", flush=True)
    try:
        write(site / PDF, print_site(printer, site, course, names))
    except (SiteError, OSError) as error:
        print(f"The site will not offer the PDF. {error}", file=sys.stderr)
    else:
        write(site / "index.html", front)


def _wheel(site: Path, solutions: bool) -> str:
    """Build the package that the front page offers, in `site`, and return its file's name."""
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(site)]
    settings = os.environ | {"COURSE_SOLUTIONS": "yes" if solutions else "no"}
    result = subprocess.run(command, cwd=ROOT, env=settings, capture_output=True)
    if result.returncode:
        raise SiteError(f"The package did not build.\n{result.stderr.decode(errors='replace')}")
    return next(site.glob("*.whl")).name


def _sphinx(title: str, pages: Path, site: Path, cache: Path) -> None:
    """Sphinx writes every page afresh, but reads only those that differ from the last build's."""
    files = sorted(path.relative_to(pages) for path in pages.rglob("*") if path.is_file())
    # Another list of pages gets another folder, so that two editions never share a page.
    kept = cache / "_pages" / hashlib.sha256(repr([title, files]).encode()).hexdigest()[:16]
    tools = b"".join(file.read_bytes() for file in sorted(HERE.glob("*.py")))
    done, stamp = kept / "done", hashlib.sha256(tools).digest()
    # After a failure all is read again, because Sphinx would not repeat its warnings.
    if not done.exists() or done.read_bytes() != stamp:
        shutil.rmtree(kept, ignore_errors=True)
    done.unlink(missing_ok=True)
    source, built = kept / "pages", kept / "site"
    for file in files:
        content = (pages / file).read_bytes()
        if not (source / file).exists() or (source / file).read_bytes() != content:
            write(source / file, content)

    command = [sys.executable, "-m", "sphinx", "--fail-on-warning", "--quiet", "--write-all"]
    command += ["--conf-dir", str(HERE), "--doctree-dir", str(kept / "doctrees"), "--no-color"]
    command += [f"--define={setting}={html.escape(title)}" for setting in ["project", "html_title"]]
    result = subprocess.run([*command, source, built], cwd=ROOT, stderr=subprocess.PIPE)
    if result.returncode:
        said = result.stderr.decode(errors="replace").replace(f"{source.resolve()}{os.sep}", "")
        said = re.sub(r"\.ipynb(?:\.rst)?:(\d+)\d{4}:", r", cell \1:", said)  # as myst-nb counts
        raise SiteError(f"{said}Sphinx reported these problems, so the site was not changed.")
    shutil.copytree(built, site, dirs_exist_ok=True)
    shutil.rmtree(built)
    write(done, stamp)


def _printer(stack: ExitStack) -> "Browser | None":
    """Launch the browser that prints the PDF, or say why there is none."""
    try:
        from tools.site.chromium import chromium

        return stack.enter_context(chromium())
    except (ImportError, OSError) as lack:
        print(f"The site will not offer the PDF. {lack}", file=sys.stderr)
        return None


def wants_solutions(description: str | None) -> bool:
    """Read the command line."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--no-solutions", action="store_true", help="leave the solutions out")
    return not parser.parse_args().no_solutions


if __name__ == "__main__":
    with_solutions = wants_solutions(__doc__)
    print("Building the site. The first time takes a few minutes ...", flush=True)
    try:
        with ExitStack() as opened:
            build(solutions=with_solutions, printer=_printer(opened), cache=FRAMES)
    except (SiteError, SourceError, OSError) as error:
        sys.exit(str(error))
    print(f"Open {OUTPUT / 'index.html'} in a browser.")
