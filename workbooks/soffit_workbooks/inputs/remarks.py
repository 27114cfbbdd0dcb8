"""Telling a remark among a table's rows from a row of data that is only half filled."""

import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from soffit_workbooks.inputs.fields import Field, Identifier, Text, is_blank
from soffit_workbooks.inputs.form import Table
from soffit_workbooks.inputs.locating import Located, accepts, cell_at
from soffit_workbooks.inputs.text import tidy, unit_key
from soffit_workbooks.inputs.values import Grid

_MARK = re.compile(
    r"\s*(\*|//|# |checked by\b|(notes?|n\.?b\.?|remarks?|comments?)(\s*:| \S+ \S))"
    r"|.*[:\uff1a]\s*$",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(totals?|sum|Σ)\b[^0-9]{0,20}", re.IGNORECASE)
# Chinese and Japanese have no spaces, and about two signs to a word.
_WORD = re.compile(r"[\u3040-\u9fff]{1,2}|[^\s\u3040-\u9fff]+")


def remark_rows(table: Table, grid: Grid, found: Located, is_used: Callable[[str], bool]) -> dict[int, str]:
    """The rows that are remarks, with their text. `is_used` says whether a row of data has that name."""
    columns = [(column, found.header.positions.get(column.name)) for column in table.columns]
    rows = {
        index: [(column, cell) for column, at in columns if not is_blank(cell := cell_at(grid[index], at))]
        for index in found.body
    }
    longest: Counter[str] = Counter()
    for cells in rows.values():
        for column, cell in cells if len(cells) > 1 else ():
            longest[column.name] = max(longest[column.name], len(_WORD.findall(str(cell))))
    remarks: dict[int, str] = {}
    for index, cells in rows.items():
        if not cells or not all(_is_prose(column, cell) for column, cell in cells):
            continue
        column, text = cells[0][0], str(cells[0][1])
        apart = index - 1 != found.top and (not rows.get(index - 1) or index - 1 in remarks)
        if _MARK.match(text):
            # A row that is whole is data, whatever its first cell says.
            is_remark = not all(accepts(column, cell_at(grid[index], at)) for column, at in columns)
        else:
            is_remark = len(cells) == 1 and _is_sentence(column, text, apart, longest[column.name])
            is_remark = is_remark and not (isinstance(column, Identifier) and is_used(text))
        if is_remark:
            remarks[index] = " ".join(str(cell) for _, cell in cells)
    return remarks


def is_units_row(table: Table, row: Sequence[object], positions: Mapping[str, int]) -> bool:
    """Whether a row only repeats the columns' own units. A dash stands for no unit."""
    cells = [(column, cell_at(row, positions.get(column.name))) for column in table.columns]
    units = [(unit_key(cell), unit_key(column.unit)) for column, cell in cells if not is_blank(cell)]
    return any(typed for typed, _ in units) and all(typed == own for typed, own in units)


def is_total(row: Sequence[object], above: Grid, columns: Sequence[int], is_summed: bool) -> bool:
    """Whether a row only adds up the rows above it, and says so with a label or, if `is_summed`, a formula."""
    labels = [at for at, cell in enumerate(row) if isinstance(cell, str) and _TOTAL.fullmatch(tidy(cell))]
    filled = [at for at in sorted(columns) if not is_blank(cell_at(row, at))]
    is_led = bool(filled) and filled[0] in labels
    beside = [at for at, cell in enumerate(row) if at not in columns and not is_blank(cell)]
    # A label with its own number is about that number, and a second span that equals the first is no total.
    is_labelled = is_led or (len(above) > 1 and len(beside) == 1 and beside[0] in labels)
    totals = filled[1:] if is_led else filled
    return (is_labelled or is_summed) and bool(totals) and all(_adds_up(row[at], above, at) for at in totals)


def _adds_up(total: object, above: Grid, column: int) -> bool:
    parts = [cell for row in above if isinstance(cell := cell_at(row, column), int | float)]
    return isinstance(total, int | float) and bool(parts) and math.isclose(total, sum(parts), abs_tol=1e-9)


def _is_prose(column: Field, cell: object) -> bool:
    return isinstance(cell, str) and (isinstance(column, Text) or not accepts(column, cell))


def _is_sentence(column: Field, text: str, apart: bool, longest_name: int) -> bool:
    """Whether a lone text is more than a name or a mistyped number. `apart`: a blank row stands above it."""
    words, has_digit = len(_WORD.findall(text)), bool(re.search(r"\d", text))
    if isinstance(column, Identifier):
        return words > longest_name and words >= (2 if apart and not has_digit else 3)
    if isinstance(column, Text):
        return apart and words >= 2
    # Where one number makes a whole row, "about 12 m" may be a span.
    has_size = bool(column.unit and re.search(rf"\d ?{re.escape(column.unit)}\b", text))
    return words >= 2 and (not has_digit or (apart and words >= 4 and not has_size))
