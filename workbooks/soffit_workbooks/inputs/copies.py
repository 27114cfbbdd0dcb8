"""Finding copies of input sheets, tables and columns. The user may have edited the copy, which is not read."""

import re
from collections.abc import Iterator, Sequence

from soffit_workbooks.inputs.fields import Field, is_blank
from soffit_workbooks.inputs.form import PASTE_TOP, Form, Table
from soffit_workbooks.inputs.headers import heading
from soffit_workbooks.inputs.text import key, split_unit, tidy
from soffit_workbooks.inputs.values import Grid
from soffit_workbooks.xlsx.read import Workbook

_COMMENTARY = re.compile(
    r"\b(previous|prev|was|original|comments?|notes?|remarks?|refs?|references?|sources?|clause|page"
    r"|checked|recommended|default|typical|min|max|working|in mm)\b",
    re.IGNORECASE,
)
_REVISION = re.compile(r"\b(rev\.? ?\w{1,2}|revised|new|updated|copy)\b", re.IGNORECASE)


def is_marked_old(name: object) -> bool:
    """Whether the name of a sheet or column says that it is kept only as a record."""
    return bool(re.search(r"(?<![a-z])(old|superseded|unused)(?![a-z])", str(name), re.IGNORECASE))


def is_commentary(title: object) -> bool:
    """Whether a column's heading says that it holds a record, a source or a guide, and no values to check."""
    text = tidy(str(title))
    return is_marked_old(text) or bool(_COMMENTARY.search(text) and not _REVISION.search(text))


def copied_sheets(workbook: Workbook, form: Form) -> Iterator[tuple[str, str]]:
    """Each sheet that is titled or named after an input sheet and is laid out as it is, with that input sheet."""
    own = {declared: name for declared in form.sheets() if (name := workbook.find(declared))}
    for other in workbook.sheets:
        if other in own.values():
            continue
        title = key(workbook.first_cell(other))
        # The longest name comes first, since "Export nodes" starts as "Export" does.
        for declared in sorted(own, key=len, reverse=True):
            titled = f":{key(declared)}" in title
            if not titled and title and key(declared) not in key(other):
                continue
            rows = workbook.stored(other).values
            if any(paste.sheet == declared for paste in form.pastes):
                alike = _same_top(rows, workbook.stored(own[declared]).values, titled)
            else:
                alike = _holds_inputs(form, declared, rows)
            if alike:
                yield other, declared
                break


def _same_top(copy: Grid, original: Grid, titled: bool) -> bool:
    """A pasted export has no headings of ours, so its copy is known by our title or by its own first row."""
    if titled:
        return len(copy) > PASTE_TOP
    first = next((row for row in original if sum(not is_blank(cell) for cell in row) > 1), None)
    return first is not None and first in copy[:20]


def _holds_inputs(form: Form, declared: str, grid: Grid) -> bool:
    if any(headed_as(table, row) for table in form.tables if table.sheet == declared for row in grid):
        return True
    names = {key(field.name) for group in form.groups if group.sheet == declared for field in group.fields}
    texts = {key(cell) for row in grid for cell in row if isinstance(cell, str)}
    return {"name", "value"} <= texts and bool(names & texts)


def headed_as(table: Table, row: Sequence[object]) -> list[int]:
    """Where a row has all the headings that the table needs, as the template spells them. Else nothing."""
    needed = [column for column in table.columns if not column.optional and column.default is None]
    if sum(isinstance(cell, str) for cell in row) < len(needed):
        return []
    texts = {key(cell): position for position, cell in enumerate(row) if isinstance(cell, str)}
    found = [texts.get(key(heading(column)), -1) for column in needed]
    return [] if -1 in found else found


def is_revision_of(title: object, column: Field) -> bool:
    """Whether a heading such as "Fy rev B [kN]" offers other values for a column."""
    plain = _REVISION.sub("", re.sub(r"\[[^\]]*\]|\(\d\)", "", str(title)))
    return not is_marked_old(title) and column.is_called(split_unit(plain)[0])
