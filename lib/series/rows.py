"""Keep a table's rows of data and skip its notes, but never lose a month or join two series."""

import re
from itertools import accumulate, pairwise

from lib.series.dates import LONGER_PERIOD, is_date, month_number
from lib.series.layout import Table
from lib.series.table import cell_at, misfit, plain, some
from lib.series.values import MISSING, is_formula, is_value, readings, require_no_formula

# No letters at all, or a year, or one word with a digit in it: a date gone wrong, and not a note.
_BROKEN_DATE = re.compile(r"[\W\d]*|.*\d{4}.*|\S*\d\S*")
_TOTALS = {"total", "sum", "mean", "average"}
# Headers of columns whose words change within one series, and of columns that name a series.
_REMARK = re.compile(
    r"note|flag|(^|obs.|conf.)status|comment|remark|symbol|source|prelim|revis|quarter|season$|day"
    r"|recession",
    re.I,
)
_IDENTITY = re.compile(
    r"(.*[ _])?(id|code|fips|geo|area|country|region|state|sex|series)|location|land|pays|pa[ií]s"
    r"|province|gender|age|unit|measure|indicator|subject|labou?r.*(status|characteristics)",
    re.I,
)


def data_rows(table: Table, position: int, series: list[int]) -> dict[int, dict[int, str]]:
    """Return the rows that have a month, without the cells of the other `series`."""
    names, numeric = table.sheet.rows[table.header], set(series)
    kept = [p for p, name in enumerate(names) if p not in numeric or _IDENTITY.fullmatch(name)]
    dated, first, last, rows = set(table.dated), table.dated[0], table.dated[-1], {}
    width = max(*table.dating, *(p for p, name in enumerate(names) if name), 0) + 1
    least = max(table.months or series, default=0) + 1
    for number, label in table.dates.items():
        row = table.sheet.rows[number]
        value = cell_at(row, position)
        if number in dated:
            rows[number] = {p: cell_at(row, p) for p in (position, *kept)}
            # One delimiter too many or too few would put a number under the wrong name.
            short = len(row) < least and any(row[1:]) and not (table.months and number == last)
            if table.sheet.delimiter and (short or any(map(is_value, row[width:]))):
                raise misfit(number, short)
        elif value and not LONGER_PERIOD.fullmatch(label) and (label or not _is_total(row)):
            require_no_formula(number, label)
            among = first < number < last
            if (
                value != cell_at(names, position)
                if among
                else is_value(value) and _BROKEN_DATE.fullmatch(label)
            ):
                raise ValueError(
                    f"Row {number} holds {value!r}, but {label!r} is not a date. "
                    f"Write it like {'2024' if table.months else '2024-01-31'}, or delete the row."
                )
    return rows


def require_one_series(
    table: Table, position: int, rows: dict[int, dict[int, str]], places: list[int] | None
) -> None:
    """Refuse labels that tell series apart.

    `places` counts each row's month or year, and is None if the dates are not one series'.
    """
    names, dates = table.sheet.rows[table.header], [table.dates[number] for number in rows]
    differing = {}
    for p in sorted(rows[min(rows)].keys() - {position, *table.dating, *table.months}):
        cells = [row[p] for row in rows.values()]
        if not _REMARK.search(names[p]) and _tells_apart(names[p], cells, dates, places):
            differing[names[p] or f"column {p + 1}"] = list(filter(None, dict.fromkeys(cells)))
    for name, labels in differing.items():
        raise ValueError(
            f"Several series are stacked here. The rows differ in {some(list(differing))}: "
            f"{name!r} holds {some(labels)}. Download or keep the rows of just one series. "
            "If such a column holds only remarks, delete it."
        )
    if places is None and len(set(dates)) == len(dates):
        return
    titles = [table.sheet.rows[number] for number in range(min(rows)) if number in table.sheet.rows]
    for i, (above, below) in enumerate(pairwise(rows)):
        between = {n: table.sheet.rows[n] for n in range(above + 1, below) if n in table.dates}
        # A line of words is a note if the months run on past it, with no new header.
        if not places or abs(places[i + 1] - places[i]) != 1 or names in between.values():
            for number in (
                n for n, row in between.items() if _is_heading(row) and row not in titles
            ):
                raise ValueError(
                    f"Several series may be stacked here: row {number} holds "
                    f"{between[number][0]!r} among the months. Keep the rows of just one series. "
                    "If that row is a note, delete it."
                )


def _tells_apart(name: str, cells: list[str], dates: list[str], places: list[int] | None) -> bool:
    spelt = {cell: plain(cell).removesuffix(".") for cell in set(cells)}
    if len(labels := set(spelt.values()) - {""}) < 2:
        return False
    # A series' label recurs, unless the series has one row. A row's own id never does.
    recur = len(labels) < len(cells) or len(set(dates)) < len(dates)
    other = (c in MISSING or is_formula(c) or is_date(c) or month_number(c) for c in labels)
    words = cells[0] and not any(map(readings, labels)) and not all(other)
    named = _IDENTITY.fullmatch(name) and (recur or (words and "id" not in name.lower()))
    if not (named or (words and recur)):
        return False
    tidy = [spelt[cell] for cell in cells]
    blocks = list(accumulate(tidy, lambda old, new: str(new or old)))
    if places is None:
        return len(set(zip(dates, blocks, strict=True))) > len(set(dates))
    # One series runs on from month to month while its label changes, and a label may come back.
    in_order = sorted(zip(places, blocks, strict=True))
    breaks = [b - a > 1 for (a, old), (b, new) in pairwise(in_order) if old != new]
    if named and not any(map(_REMARK.fullmatch, labels)):
        return any(breaks) or len(breaks) < len(set(blocks))
    return all(breaks)


def _is_total(row: list[str]) -> bool:
    return not _TOTALS.isdisjoint(map(str.lower, row))


def _is_heading(row: list[str]) -> bool:
    alone = row[0][:1].isalpha() and not any(row[1:])
    return alone and not (
        _is_total(row) or LONGER_PERIOD.fullmatch(row[0]) or _REMARK.match(row[0])
    )
