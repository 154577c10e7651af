"""Read one monthly series from a reader's own file.

`table` turns any file into rows of text, for `spells` and the roster too. `layout` and `years`
find the monthly table, `rows` drops its notes, and `dates` and `values` say what its cells mean.
"""

import difflib
import os
import re
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from lib.series.dates import is_date, month_name, names_month, read_months
from lib.series.layout import Table, find_tables
from lib.series.rows import data_rows, require_one_series
from lib.series.table import Sheet, cell_at, opened, plain, some
from lib.series.values import MISSING, is_value, read_values, readings, require_mark

# FRED publishes these in whole thousands of people, so they have no decimals.
_FRED_COUNTS = {"UNEMPLOY", "UEMPLT5", "CE16OV", "CLF16OV"}
_CODE = re.compile(r"(.*[\W_])?(id|code|código|fips|year|quarter|month|decimals)\)?", re.I)


class _Column(NamedTuple):
    name: str
    table: Table
    position: int
    series: list[int]  # the positions of all the table's columns of numbers


def read_series(
    path: str | os.PathLike[str], column: str | None = None, *, decimal: str | None = None
) -> pd.Series:
    """Return a column of a text file or a workbook as floats, one for every month, oldest first.

    A missing month is NaN. `column` is a name from the header, in any letter case, and is needed
    only if the file holds several series. `decimal` is "." or ",", and is needed only if nothing
    in the file says what 1.004 means. Whatever is ambiguous or wrong raises a ValueError that
    names the row. Rates and counts are read alike, in the file's own units.
    """
    if not isinstance(column, str | None):
        raise TypeError(f'column must be a name in quotes, like "CE16OV", not {column!r}.')
    require_mark(decimal)
    with opened(path) as sheets:
        columns = _columns(sheets)
        if column is not None:
            return _read(_named(columns, column), decimal)
        if len(found := _likeliest_first(columns) or columns) == 1:
            return _read(found[0], decimal)
        names = some([column.name for column in found])
        several = f"There are several value columns in {_where(found)}: {names}."
        raise ValueError(f"{several} {_how_to_choose(found, decimal)}")


def series_names(path: str | os.PathLike[str]) -> list[str]:
    """Return the names of a file's columns of numbers, with codes and constants last."""
    with opened(path) as sheets:
        return [column.name for column in _likeliest_first(_columns(sheets))]


def _columns(sheets: list[Sheet]) -> list[_Column]:
    columns = []
    for table in find_tables(sheets):
        header = enumerate(table.sheet.rows[table.header])
        names = {p: name for p, name in header if name and p not in table.dating}
        if table.months:
            names = {min(table.months): _series_id(table) or "value"}
        wordy = set() if table.months else set(names)
        for row in (table.sheet.rows[n] for n in table.dated if wordy):
            wordy -= {p for p in wordy if is_value(cell_at(row, p))}
        series = [p for p in names if p not in wordy]
        columns += [_Column(name, table, p, series) for p, name in names.items()]
    if not columns:
        raise ValueError("No column of numbers with a name in the header stands beside the dates.")
    return columns


def _likeliest_first(columns: list[_Column]) -> list[_Column]:
    """Return the columns of numbers, with the codes, the constants and the row numbers last."""
    tables = {id(column.table): column.table for column in columns}
    starts = {key: [t.sheet.rows[n] for n in t.dated[:24]] for key, t in tables.items()}

    def is_code(column: _Column) -> bool:
        cells = [cell_at(row, column.position) for row in starts[id(column.table)]]
        counts = any(cells == [str(i) for i in range(n, n + len(cells))] for n in (0, 1))
        # A series that starts late is blank here, and a code never is.
        constant = len(set(cells)) == 1 and is_value(cells[0])
        return bool(_CODE.fullmatch(column.name)) or counts or constant

    return sorted((column for column in columns if column.position in column.series), key=is_code)


def _where(columns: list[_Column]) -> str:
    places = dict.fromkeys((column.table.header, column.table.sheet.title) for column in columns)
    return " and ".join(
        f"row {n}" + (f" of sheet {title!r}" if title else "") for n, title in places
    )


def _named(columns: list[_Column], name: str) -> _Column:
    found = [column for column in columns if plain(column.name) == plain(name)]
    found = [column for column in found if column.name == name] or found
    if len(found) > 1:
        raise ValueError(
            f"Column {name!r} occurs {len(found)} times in {_where(found)}. "
            "Keep one, and delete the others from the file."
        )
    if not found:
        close = difflib.get_close_matches(plain(name), [plain(column.name) for column in columns])
        names = some(sorted((c.name for c in columns), key=lambda name: plain(name) not in close))
        raise ValueError(f"There is no column {name!r} in {_where(columns)}, only {names}.")
    return found[0]


def _how_to_choose(columns: list[_Column], decimal: str | None) -> str:
    """Suggest a column that has been tried, or else say what stands in the way."""
    faults = []
    for name in [c.name for c in columns[:6] if not _CODE.fullmatch(c.name)] or [columns[0].name]:
        call = f"as in read_series(path, column={name!r}{f', {decimal=}' if decimal else ''})"
        try:
            _read(_named(columns, name), decimal)
        except ValueError as fault:
            faults.append(f"{fault} Then choose a column, {call}.")
        else:
            return f"Choose one, {call}."
    return faults[0]


def _read(column: _Column, decimal: str | None) -> pd.Series:
    name, table, position, series = column
    name = (_series_id(table) or name) if name.lower() == "value" else name
    name = name.upper() if name.upper() in _FRED_COUNTS else name
    rows, names = data_rows(table, position, series), table.sheet.rows[table.header]
    dates, cells = {}, {}  # under the name that messages give each month's row
    for number, row in rows.items():
        if not table.months:
            dates[str(number)], cells[str(number)] = table.dates[number], row[position]
        for p, month in table.months.items():
            label, mark = f"{number} ({names[p]})", "-" if names_month(names[p]) else ":"
            dates[label], cells[label] = f"{table.dates[number][:4]}{mark}{month:02}", row[p]
    try:
        months = dict(zip(dates, read_months(dates, cell_at(names, table.dating[0])), strict=True))
    except ValueError:
        require_one_series(table, position, rows, None)  # the likelier cause of a repeated month
        raise
    places = [int(table.dates[n][:4]) for n in rows] if table.months else list(months.values())
    require_one_series(table, position, rows, places)
    if not (cells := {row: cell for row, cell in cells.items() if plain(cell) not in MISSING}):
        raise ValueError(f"Column {name!r} has no numbers in rows {min(rows)} to {max(rows)}.")
    fix = "Correct it, or leave the cell empty."
    values = read_values(cells, name, decimal, fix, lambda c: _likely_marks(table, name, cells, c))
    first, last = min(months.values()), max(months.values())
    held = pd.Series(values, [months[row] for row in cells], dtype=float, name=name)
    index = pd.period_range(month_name(first), month_name(last), freq="M")
    return held.reindex(range(first, last + 1)).set_axis(index)


def _series_id(table: Table) -> str | None:
    """FRED and the BLS give a series' code in a title, or head a column with its name."""
    rows = (table.sheet.rows.get(number, [""]) for number in range(table.header + 1))
    for number, row in enumerate(rows):
        if re.fullmatch(r"series.?id:?", row[0], re.I):
            return cell_at(row, 1) if number < table.header else ""
    return None


def _likely_marks(table: Table, name: str, cells: dict[str, str], example: str) -> set[str]:
    """Return the decimal marks that a file points to, for a column of numbers like 2.034."""
    shown: set[str] = set()
    for row in (table.sheet.rows[number] for number in table.dated):
        for cell in (cell for cell in row if not shown.issuperset({".", ","} & set(cell))):
            if len(option := readings(cell)) == 1 and not is_date(cell):
                shown.update(option)
    if shown:
        return shown
    mark = "." if "." in example else ","
    # Each whole number's size beside its neighbour's, if the mark is a decimal one.
    sizes = [(mark in cell, abs(size)) for cell in cells.values() if (size := readings(cell)[mark])]
    pairs = (sorted(pair) for pair in pairwise(sizes) if pair[0][0] != pair[1][0])
    ratios = [whole / marked for (_, whole), (_, marked) in pairs]
    mostly_marked = 2 * sum(marked for marked, _ in sizes) >= len(sizes)
    if ratios and mostly_marked and all(1 / 2 < ratio < 2 for ratio in ratios):  # 6 beside 5.874
        return {mark}
    # Programs write bare decimal points, but 990 beside 1.004 is more likely a count.
    count = mark == "." and any(ratio > 1000**0.5 for ratio in ratios)
    quoted = re.escape(example) if mark == "." else r'[-+]?\d[^",\r\n]*'  # with no need to be
    bare = table.sheet.delimiter == "," and not re.search(f'" *{quoted} *"', table.sheet.text)
    marks = {"."} if not count and (bare or _series_id(table) is not None) else set()
    return marks | ({".", ","} - {mark} if name in _FRED_COUNTS else set())
