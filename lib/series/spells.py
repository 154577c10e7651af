"""Read spells of unemployment from a reader's own file."""

import os
import re
from itertools import islice
from numbers import Real

import numpy as np
import pandas as pd

from lib.series.table import Sheet, cell_at, misfit, opened, plain, some
from lib.series.values import read_values, require_mark

_DAYS = {"days": 1, "weeks": 7, "fortnights": 14, "months": 365.25 / 12}
_DAYS |= {"quarters": 365.25 / 4, "years": 365.25}
_MOST_MONTHS = 480


def read_spells(
    path: str | os.PathLike[str],
    length: str,
    unit: str | float,
    *,
    status: str | None = None,
    ended: object = (),
    censored: object = (),
    group: str | None = None,
    decimal: str | None = None,
) -> pd.DataFrame:
    """Return each spell's length in `months`, whether it `ended` in a job, and its `group`.

    `length`, `status` and `group` name columns. `unit` is a word such as "weeks", or a number of
    days. `ended` and `censored` list the marks in the column `status`. Without that column, only
    a length written as 12+ or >12 is censored. The index is the row's number in the file.
    """
    days = _DAYS.get(plain(unit).removesuffix("s") + "s") if isinstance(unit, str) else unit
    if not (isinstance(days, Real) and 0 < float(days) < np.inf):
        raise ValueError(f"unit must be one of {list(_DAYS)} or a number of days, not {unit!r}.")
    names = [length, *(name for name in (status, group) if name is not None)]
    if not all(isinstance(name, str) for name in names):
        raise TypeError(f"length, status and group must be names in quotes, not {names}.")
    jobs, others = ({*map(_mark, np.ravel(np.array(m, dtype=object)))} for m in (ended, censored))
    if jobs & others:
        raise ValueError(f"ended and censored both hold {sorted(jobs & others)}.")
    require_mark(decimal)
    with opened(path) as sheets:
        columns = _columns(sheets, names)
        cells = columns[length]
        bare = {n: c.strip(">+ ") if c[:1] == ">" or c[-1:] == "+" else c for n, c in cells.items()}
        fix = "Remove totals and missing values, and subtract dates to get lengths."
        numbers = pd.Series(read_values(bare, length, decimal, fix), cells.index)
        months, found = numbers * (days / _DAYS["months"]), cells == pd.Series(bare)
        _refuse(cells, months < 0, "A length must be positive. Remove missing values.")
        _refuse(
            cells, months == 0, "Count the period in which a spell ended: add 1 to every length."
        )
        _refuse(
            cells, months > _MOST_MONTHS, "That is over 40 years. Check unit and missing values."
        )
        if status is not None:
            marks = _marks(columns[status])
            cause = f"Add each mark to ended or censored. They are {some(sorted(marks.unique()))}."
            _refuse(columns[status], ~marks.isin(jobs | others), cause)
            _refuse(
                cells, ~found & marks.isin(jobs), "That means censored, but its mark says ended."
            )
            found = marks.isin(jobs)
        spells = pd.DataFrame({"months": months, "ended": found, "group": "everyone"})
        if group is not None:
            spells["group"] = _marks(columns[group])
            _refuse(columns[group], spells["group"] == "", "Every spell needs a group.")
        return spells


def _columns(sheets: list[Sheet], names: list[str]) -> dict[str, pd.Series]:
    """Return the cells below the first row that holds all the names."""
    wanted, found = set(map(plain, names)), []
    for sheet in sheets:
        headers = (n for n in islice(sheet.rows, 100) if wanted <= set(map(plain, sheet.rows[n])))
        if header := next(headers, 0):
            found.append((sheet, header))
    if not found:
        start = some([" | ".join(s.rows[n]) for s in sheets for n in [*s.rows][:3]]) or "nothing"
        raise ValueError(f"No row names the columns {names}. The file starts with {start}.")
    if found[1:]:
        raise ValueError(
            f"The sheets {some([s.title for s, _ in found])} all hold spells. Keep one."
        )
    sheet, header = found[0]
    heads = [plain(name) for name in sheet.rows[header]]
    for name in (name for name in names if heads.count(plain(name)) > 1):
        raise ValueError(f"Two columns are called {name!r}. Rename one.")
    positions, rows = [heads.index(plain(name)) for name in names], {}
    for number, row in sheet.rows.items():
        if number > header:
            if len(heads) == 1 and sheet.delimiter:  # a lone column's commas are decimal marks
                row = [sheet.delimiter.join(row)]
            if any(row[len(heads) :]) or (" " in sheet.delimiter and len(row) < len(heads)):
                raise misfit(number, len(row) < len(heads))
            rows[number] = [cell_at(row, position) for position in positions]
    if not rows:
        raise ValueError("The file has a header, but no spells.")
    cells = pd.DataFrame(rows.values(), list(rows), dtype=object)
    return {name: cells[i] for i, name in enumerate(names)}


def _mark(cell: object) -> str:
    """Ignore capitals and spare spaces, and read the mark 1.0 as 1."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", plain(str(cell)))


def _marks(cells: pd.Series) -> pd.Series:
    return cells.map({cell: _mark(cell) for cell in cells.unique()})


def _refuse(cells: pd.Series, wrong: pd.Series, cause: str) -> None:
    if wrong.any():
        row = wrong.idxmax()
        raise ValueError(f"Row {row} has {cells[row]!r} ({wrong.sum()} such in all). {cause}")
