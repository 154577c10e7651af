"""Find the monthly table among a sheet's titles and footnotes."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from lib.series.dates import LONGER_PERIOD, MONTHLY, is_date, month_number, names_month
from lib.series.table import Sheet, cell_at, some
from lib.series.values import is_value, require_no_formula
from lib.series.years import joined_dates, year_in

Rows = dict[int, list[str]]

_YEAR = re.compile(r"years?|yr|jahr|ann[ée]e|a[ñn]n?o|jaar", re.I)
_MONTH = re.compile(r"month|period|monat|mois|m[eê]se?|maand", re.I)
_DATE = re.compile(r"(observation.?|sas)?date|month|period|time|datum|fecha|data", re.I)
_UNDER_HEADER = re.compile(
    r"transform:?|factors|(pre)?units?:?|[(\[].*[)\]]|y{2,4}\W.*"
    r"|cdid|source dataset id|release date|next release|important notes",  # the UK office's
    re.I,
)
_QUARTER = re.compile(r"(?=.*\d{4}).*(quart|trimest|kwartaal|(\b|\d)[qt][1-4]|[1-4]q).*", re.I)


@dataclass(frozen=True)
class Table:
    """Rows are known by their numbers, and columns by their positions from 0."""

    sheet: Sheet
    header: int
    dates: dict[int, str]  # whatever each row below the header has in the place of a date
    dating: list[int]  # the columns that the dates come from
    months: dict[int, int] = field(default_factory=dict)  # each column's, if a row is a whole year

    @cached_property
    def dated(self) -> list[int]:
        """The rows that do have a date."""
        return [number for number, label in self.dates.items() if is_date(label)]


def find_tables(sheets: list[Sheet]) -> list[Table]:
    """Return the table of each sheet that has one."""
    # Both ends show how a sheet is laid out, even if notes or yearly means fill one of them.
    ends = [(s, {n: s.rows[n] for n in [*s.rows][:100] + [*s.rows][-100:]}) for s in sheets]
    ends = [(sheet, rows) for sheet, rows in ends if not _only_describes(sheet, rows)] or ends
    for find in (_headed, _unheaded_years):
        if tables := [table for end in ends if (table := find(*end)) and table.dated]:
            return tables
    raise ValueError(_why_no_table(max((rows for _, rows in ends), key=len, default={})))


def _only_describes(sheet: Sheet, rows: Rows) -> bool:
    """FRED's notes, or an index with one series to a row, as the Australian office adds."""
    return sheet.title == "README" or any(
        {"Series ID", "Series Start"} <= {*r} for r in rows.values()
    )


def _column(sheet: Sheet, position: int, header: int = 0) -> dict[int, str]:
    return {n: cell_at(row, position) for n, row in sheet.rows.items() if n > header}


def _columns(rows: Rows) -> dict[int, set[str]]:
    return dict(enumerate(map(set, zip_longest(*rows.values(), fillvalue=""))))


def _headed(sheet: Sheet, rows: Rows) -> Table | None:
    """Look for a header that names years, and otherwise for a column of whole dates."""
    for header, names in rows.items():
        years = [p for p, name in enumerate(names) if _YEAR.fullmatch(name)]
        if (years or not names[0]) and (table := _calendar(sheet, header, min(years, default=0))):
            return table
        if years and (months := [p for p, name in enumerate(names) if _MONTH.fullmatch(name)]):
            dating = [months[0], years[0]]
            # Whole dates are surer, since the years may be fiscal ones.
            for p in [months[0], *(p for p, name in enumerate(names) if name.lower() == "date")]:
                if any(is_date(cell_at(row, p)) for n, row in rows.items() if n > header):
                    return Table(sheet, header, _column(sheet, p, header), [p, *dating])
            sure = names[months[0]].lower() != "period"
            return Table(
                sheet, header, joined_dates(sheet, header, years[0], months[0], sure), dating
            )
    return _dated(sheet, rows)


def _calendar(sheet: Sheet, header: int, year: int) -> Table | None:
    """A row for each year, which is dated as its January, and a column for each month."""
    names = sheet.rows[header]
    months = {p: month for p, name in enumerate(names) if name and (month := month_number(name))}
    order = list(months.values())
    if len(order) < (3 if names[year] else 12) or sorted(set(order)) not in (order, order[::-1]):
        return None
    cells = _column(sheet, year, header)
    for number in (number for number in cells if sheet.rows[number] == names):
        raise ValueError(f"A second table starts in row {number}. Keep only one.")
    dates = {n: f"{year_in(cell)}-01" for n, cell in cells.items() if year_in(cell)}
    return Table(sheet, header, cells | dates, [year], months) if dates else None


def _dated(sheet: Sheet, rows: Rows) -> Table | None:
    if (position := _date_column(rows)) is None:
        return None
    cells, labels = _column(sheet, position), {}
    for number, label in cells.items():
        others = [cell for p, cell in enumerate(sheet.rows[number]) if p != position and cell]
        if is_date(label) and any(map(is_value, others)):
            break
        wordy = not all(is_value(cell) or is_date(cell) for cell in others)
        if wordy and not is_date(label) and not LONGER_PERIOD.fullmatch(label):
            labels[number] = label
    headers = (
        [number for number, label in labels.items() if _DATE.fullmatch(label)][:1]
        or [n for n, label in labels.items() if label and not _UNDER_HEADER.fullmatch(label)]
        or list(labels)
    )
    if not headers:
        return None
    return Table(sheet, headers[-1], _column(sheet, position, headers[-1]), [position])


def _date_column(rows: Rows) -> int | None:
    """The first column headed as dates that holds some, or else the one with most dates."""
    columns = _columns(rows)
    for position, cells in columns.items():
        if any(map(_DATE.fullmatch, cells)) and any(map(is_date, cells)):
            return position
    # A count can look like a date by chance, but then most of its neighbours do not.
    scores = {
        p: sum(1 if is_date(c) else -(is_value(c) and not year_in(c)) for c in cells)
        for p, cells in columns.items()
    }
    return max((p for p in scores if scores[p] > 0), key=scores.__getitem__, default=None)


def _unheaded_years(sheet: Sheet, rows: Rows) -> Table | None:
    """A column of months' names and one of years, under any headings."""
    columns = _columns(rows)
    months = [p for p, cells in columns.items() if sum(map(names_month, cells)) > 2]
    years = [p for p, cells in columns.items() if any(map(year_in, cells))]
    years = [p for p in years if all(map(year_in, filter(is_value, columns[p])))]
    if not (years and months):
        return None
    dating = [months[0], years[0]]
    start = next(number for number, row in rows.items() if names_month(cell_at(row, months[0])))
    # Of several rows of headings, the one that tells most columns apart names them.
    names = {
        number: len({c for p, c in enumerate(row) if c and p not in dating and not is_value(c)})
        for number, row in rows.items()
        if number < start
    }
    if not names.get(header := max(reversed(names), key=names.__getitem__, default=0)):
        return None
    return Table(sheet, header, joined_dates(sheet, header, years[0], months[0], False), dating)


def _why_no_table(rows: Rows) -> str:
    if not rows:
        return "The file is empty."
    if rows[min(rows)][0].startswith(("<", "{", "[{", "%PDF")):
        return "This is a web page, a PDF, XML or JSON. Download the data as CSV or xlsx."
    for number, row in rows.items():
        require_no_formula(number, *row)
        if len(dates := list(dict.fromkeys(c for c in row if is_date(c)))) > 2:
            return (
                f"The months run across the columns of row {number}: {some(dates)}. They must "
                "run down one column. Download that layout, or copy this row and your series' "
                "row to a new sheet with Paste Special, Transpose, and give each a header."
            )
    apart = "Head one column 'Year' and another 'Month', and write the months as 1 to 12."
    longer = f"Years and quarters are not monthly. {MONTHLY} Does the file hold months too? {apart}"
    causes: dict[Callable[[str], object], str] = {
        is_date: "The table needs a header row above it, and a column of numbers beside the dates.",
        names_month: f"That is a month, but its year was not found. {apart}",
        re.compile(".*/P3M").fullmatch: f"These are three-month periods, not months. {MONTHLY}",
        LONGER_PERIOD.fullmatch: longer,
        _QUARTER.fullmatch: longer,
    }
    for is_kind, cause in causes.items():
        for column in zip_longest(*rows.values(), fillvalue=""):
            found = [(n, cell) for n, cell in zip(rows, column, strict=True) if is_kind(cell)]
            if 2 * len(found) > max(1, sum(bool(re.search(r"\d", cell)) for cell in column)):
                return f"Row {found[0][0]} holds {found[0][1]!r}. {cause}"
    number = list(rows)[len(rows) // 2]
    return (
        "There is no table of monthly data, since no column holds dates such as 2024-01-31. "
        f"Row {number} holds {some(rows[number])}."
    )
