"""The machine's own Chromium, with no window and no traffic of its own."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from playwright.sync_api import Browser, BrowserType, Error, Page, Route, sync_playwright

NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"]
CHANNELS = ["chrome", "msedge"]  # Playwright knows where each system installs these
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
ORIGIN = "http://pages.invalid"


class BrowserError(OSError):
    """There is no browser that starts, or it failed at its work."""


@contextmanager
def chromium() -> Iterator[Browser]:
    """Yield a browser for as long as it is needed."""
    with sync_playwright() as playwright:
        yield launch(playwright.chromium)


def launch(kind: BrowserType, *, scrollbars: bool = False) -> Browser:
    """Launch the browser that CHROMIUM names, or else the first one that starts."""
    without = ["--hide-scrollbars"] if scrollbars else []
    named = os.environ.get("CHROMIUM")
    paths = dict.fromkeys(filter(None, map(shutil.which, [named] if named else NAMES)))
    choices: list[tuple[str | None, str | None]] = [(path, None) for path in paths]
    choices += [] if named else [(None, channel) for channel in CHANNELS]
    said = ""
    for path, channel in choices:
        try:
            return kind.launch(
                executable_path=path, channel=channel, args=QUIET, ignore_default_args=without
            )
        except Error as error:
            if path:
                said += f"{path} did not start. {_cause(error)}\n"
    raise BrowserError(
        f"{said}Found no {named or 'browser'} to print with. "
        "Install Chromium, Chrome or Edge, or put its path in CHROMIUM."
    )


@contextmanager
def serving(browser: Browser, folder: Path, pages: Mapping[str, str]) -> Iterator[Page]:
    """Yield a tab that is handed `pages`, and the files in `folder`, at their `address`.

    A browser that is a snap cannot read our temporary files. No port is opened either, so nobody
    else on the machine can fetch an exam.
    """
    folder = folder.resolve()

    def answer(route: Route) -> None:
        name = unquote(urlsplit(route.request.url).path).lstrip("/")
        file = (folder / name).resolve()
        if name in pages:
            route.fulfill(body=pages[name], content_type="text/html; charset=utf-8")
        elif file.is_relative_to(folder) and file.is_file():
            route.fulfill(path=file)
        else:
            route.fulfill(status=404)

    try:
        with browser.new_page() as page:
            page.set_default_timeout(600_000)
            page.route(f"{ORIGIN}/**", answer)
            yield page
    except Error as error:
        raise BrowserError(f"The browser could not print. {_cause(error)}") from error


def print_out(page: Page, footer: str, *, outline: bool = False) -> bytes:
    """Return a tab as a PDF that screen readers can follow, on the paper that its CSS asks for."""
    return page.pdf(
        prefer_css_page_size=True,
        print_background=True,
        display_header_footer=True,
        header_template="<span></span>",
        footer_template=footer,
        outline=outline,
        tagged=True,
    )


def address(name: str) -> str:
    """Return where a tab from `serving` finds a page or a file."""
    return f"{ORIGIN}/{quote(name)}"


def _cause(error: Error) -> str:
    return error.message.partition("\n")[0]
