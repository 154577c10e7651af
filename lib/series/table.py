"""The one reader of tables: it turns a text file or a workbook into numbered rows of text."""

import csv
import datetime
import io
import os
import re
import unicodedata
import zipfile
import zlib
from collections import UserDict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from charset_normalizer import from_bytes
from python_calamine import CalamineError, CellError, load_workbook

from lib._support.progress import reporter

MAX_BYTES = 50 * 10**6

_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "utf_32_le", "utf_32_be"]
_GAP = re.compile(r"(?<=[^\s,;|]) {2,}(?=[^\s,;|])")  # between columns that are lined up
_NUMBER = r' *"?[-+−]?\d+([ \xa0\u202f\x27’,.]\d+)*"? *'
# How a number stands beside each delimiter. "¦" is a gap, and prose has a space after its commas.
_MARKS = {m: re.compile(rf"^{_NUMBER}[{m}]|[{m}]{_NUMBER}([{m}]|$)") for m in "\t;¦|"}
_MARKS[","] = re.compile(r'(^|,)"?-?\d[-\d./]*"?,|(?<! \d),"?-?\d[\d.]*"?$|, *"-?\d[\d.\s,]*"')
_MARKS[" "] = re.compile(r"^(?!.*([,:)] |[a-z] [a-z]+ [a-z])).* -?\d[\d.]*( |$)")
# A worksheet's cell that holds a formula, and at most the placeholder %s for its value.
_FORMULA = (
    rb'(<(\w+:|)c\b(?![^>]*t="str")[^>]*?)(?: t="n")?><\2f\b[^>]*>([^<]*)(?:</\2f>)?'
    rb"(?:<\2v ?/>|<\2v>%s</\2v>)?(?=</\2c>)"
)


class Number(str):
    """A workbook's own number, whose point is certain to be a decimal point."""


class _Packed(UserDict[int, Any]):
    """Rows that are split only when asked for, since separate cells take ten times the memory."""

    def __getitem__(self, number: int) -> Any:
        return self.data[number].split("\0")


@dataclass(frozen=True)
class Sheet:
    """The rows that hold anything, counted from 1. Only a worksheet has a title."""

    rows: Mapping[int, list[str]]
    title: str = ""
    delimiter: str = ""
    text: str = ""  # a text file as it was written, with its quotation marks


def read_table(path: str | os.PathLike[str]) -> list[Sheet]:
    """Return a file's sheets. Its content shows its kind, since the extension may be wrong."""
    file = Path(path).expanduser()
    if not file.is_file():
        raise FileNotFoundError(f"There is no file {file.absolute()}. Check its name and folder.")
    _require_small(file.stat().st_size, "The file")
    data = file.read_bytes()
    try:
        return _workbook(data) if data.startswith((b"PK\3\4", b"\xd0\xcf\x11")) else [_text(data)]
    except (CalamineError, zipfile.BadZipFile, zlib.error):
        advice = "Unpack it if it is a zip, remove any password, or save it as CSV."
        raise ValueError(f"This is no readable workbook. {advice}") from None
    except csv.Error:
        raise ValueError("This is no table, or a quotation mark is unclosed.") from None


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[list[Sheet]]:
    """Yield a file's sheets, and put its name before any complaint about them."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f'path must be a file name in quotes, like "data.csv", not {path!r}.')
    try:
        yield read_table(path)
    except ValueError as error:
        raise ValueError(f"{Path(path).name}: {error}") from None


def cell_at(row: list[str], position: int) -> str:
    """Return a cell of a row, which may stop short of it."""
    return row[position] if position < len(row) else ""


def plain(text: str) -> str:
    """Even out letter case, spaces and wide digits. A footnote's ¹ must not become a 1."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", re.sub("[¹²³⁰-⁹]", "*", text))
    return " ".join(text.casefold().split())


def some(names: list[str]) -> str:
    """Quote the first few for a message."""
    more = f" and {len(names) - 6} more" if names[6:] else ""
    return ", ".join(repr(name[:60]) for name in names[:6]) + more


def misfit(row: int, short: bool = False) -> ValueError:
    """Return the error for a row that does not fit its header."""
    if short:
        return ValueError(f"Row {row} has fewer cells than the header. Was the file cut short?")
    advice = "Name every column, and put quotes around any number that holds a comma."
    return ValueError(f"Row {row} has more cells than the header. {advice}")


def _require_small(size: int, what: str) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"{what} holds {size:,} bytes, over the limit of {MAX_BYTES // 10**6} MB. "
            "Save only the rows and columns that you need."
        )


def _text(data: bytes) -> Sheet:
    # Offered for every file, the Japanese code page would claim words such as März and Año.
    eastern = ["cp949", "cp932"] if re.search(rb"[\x80-\xff]{3}", data) else []
    allowed = [*_ENCODINGS, "cp1252", *eastern, "latin_1"]
    found = from_bytes(data, cp_isolation=allowed, threshold=1, preemptive_behaviour=False)
    # Valid UTF-8 is no accident, though the library may rank a code page above it.
    match = next((m for m in found if m.encoding == "utf_8" and 0 not in data[:9]), found.best())
    if match is None or 10 * str(match).count("\0") > len(str(match)):
        raise ValueError("This is not text, or it is damaged or cut short. Save it again as CSV.")
    text = str(match).replace("\ufeff", "").replace("\0", "")
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    delimiter = _delimiter(lines)
    spaced = (line.strip() if " " in delimiter else line for line in lines)
    ended = ((_GAP.sub("\t", line) if delimiter == "  " else line) + "\n" for line in spaced)
    split = csv.reader(ended, delimiter=delimiter.replace("  ", "\t"), skipinitialspace=True)
    rows, width, report = _Packed(), 0, reporter()
    for number, row in enumerate(split, 1):
        if (packed := "\0".join(map(str.strip, row))).strip("\0"):
            for line in "".join(row).split("\n")[1:]:  # a note's lines, or swallowed rows
                cells = line.split(delimiter)
                if len(cells) == width > 1 and any(re.fullmatch(r"\d[\W\d]*", c) for c in cells):
                    raise ValueError(f"A quotation mark in row {number} is unclosed. Remove it.")
            rows[number], width = packed, len(row)
            report(f"reading row {number}")
    return Sheet(rows, delimiter=delimiter, text=text)


def _delimiter(lines: list[str]) -> str:
    """Let each line vote for the first mark that leaves it a number in a cell of its own.

    Sniffers, even clevercsv's, count columns instead, so notes and decimal commas mislead them.
    """
    votes = dict.fromkeys([",", *_MARKS], 0.0)
    for whole in filter(None, lines[:: len(lines) // 400 + 1]):
        line = _GAP.sub("¦", whole[:2000].strip(" "))
        if sure := next((mark for mark in _MARKS if _MARKS[mark].search(line)), None):
            votes[sure] += 1
        elif not whole.startswith("  "):  # a header, a row of words, or the start of a note
            votes[next((mark for mark in "\t;|¦" if mark in line), ",")] += 0.1
    return max(votes, key=votes.__getitem__).replace("¦", "  ")


def _workbook(data: bytes) -> list[Sheet]:
    book = load_workbook(_showing_formulas(data) if data.startswith(b"PK") else io.BytesIO(data))
    sheets = []
    for title in book.sheet_names:
        sheet = book.get_sheet_by_name(title, load_merged_cells=False)
        rows: Iterable[Any] = sheet.to_python(skip_empty_area=False, preserve_errors=True)
        texts = enumerate(([_cell(value) for value in row] for row in rows), 1)
        sheets.append(Sheet({number: row for number, row in texts if any(row)}, title))
    return sheets


def _showing_formulas(data: bytes) -> io.BytesIO:
    """Turn each formula with no stored value into text, or it would pass for an empty cell."""
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        _require_small(sum(part.file_size for part in old.infolist()), "Unpacked, the workbook")
        parts = {name: old.read(name) for name in old.namelist()}
    # A program that cannot calculate stores 0, and asks the spreadsheet to calculate.
    zero = re.search(rb'fullCalcOnLoad="(1|true)"', parts.get("xl/workbook.xml", b""))
    formula = re.compile(_FORMULA % (b"0?" if zero else b""))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name, part in parts.items():
            new.writestr(name, formula.sub(rb'\1 t="str"><\2v>=\3</\2v>', part))
    return io.BytesIO(file.getvalue())


def _cell(value: object) -> str:
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Number(repr(value).removesuffix(".0"))
    return (value.value if isinstance(value, CellError) else str(value)).strip()
