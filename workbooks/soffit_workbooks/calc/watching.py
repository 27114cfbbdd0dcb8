"""Conditions, as formulas, that the input sheets are still laid out as they were run.

A reference follows a cell that is moved or a sheet that is renamed, while the reader goes by names and places. So these
look a cell up by its place, in whole columns, or test that a reference still points where it did.
"""

import re
from collections.abc import Iterable, Iterator

from soffit_workbooks.inputs.form import SCALAR_HEADER, TITLE_BLOCK, Form, Table
from soffit_workbooks.inputs.headers import heading
from soffit_workbooks.inputs.template import InputSheets
from soffit_workbooks.xlsx.page import Page, Range, column_letters, quoted

_WATCHED_COLUMNS = 52  # those in which a second title or heading is looked for
DESCRIPTION, VALUE, UNIT, NAME = map(SCALAR_HEADER.index, ("Description", "Value", "Unit", "Name"))


def _columns(sheet: str) -> str:
    return f"{quoted(sheet)}!$A:${column_letters(_WATCHED_COLUMNS - 1)}"


def _cell(cells: Range) -> str:
    return Range(cells.sheet, cells.row, cells.column).address(fixed=True)


def _text(value: object) -> str:
    return '"' + str(value or "").replace('"', '""') + '"'


def _same_sheet(first: str, second: str) -> str:
    # Some evaluators have no SHEET for a reference. A broken reference fails the conditions beside this one.
    return f"IFERROR(_xlfn.SHEET({first})=_xlfn.SHEET({second}),TRUE)"


def found_at(cell: Range, anchor: Range) -> str:
    """What stands today in the cell's column, as far below the anchor as the cell stood."""
    below = f"+{cell.row - anchor.row}" if cell.row != anchor.row else ""
    return f"INDEX({_columns(cell.sheet)},ROW({_cell(anchor)}){below},{cell.column + 1})"


def unmoved(cells: Range, anchor: Range) -> str:
    """The block is on its sheet, in its column, and as far below the anchor as it was."""
    first = _cell(cells)
    tests = [f"COLUMN({first})={cells.column + 1}", _same_sheet(first, _columns(cells.sheet))]
    if cells.row != anchor.row:
        tests.append(f"ROW({first})=ROW({_cell(anchor)})+{cells.row - anchor.row}")
    return ",".join(tests)


def row_holds(page: Page, anchor: Range, *columns: int) -> str:
    """These cells of the anchor's row hold the text that they were written with."""
    places = (Range(page.name, anchor.row, column) for column in columns)
    return ",".join(
        f"EXACT({found_at(at, anchor)},{_text(page.cells[at.row, at.column].value)})" for at in places
    )


def sheet_conditions(form: Form, sheets: InputSheets, page: Page) -> Iterator[str]:
    """The sheet has its name, and has gained nothing that the reader would take for input."""
    by_name = f"INDIRECT({_text(quoted(page.name) + '!A1')})"
    yield f"ROW({by_name})=1,{_same_sheet(by_name, _columns(page.name))}"
    tables = [table for table in form.tables if table.sheet == page.name]
    tops = [table_head(sheets, table).row for table in tables]
    grouped = any(group.sheet == page.name for group in form.groups)
    # A second title or header, wherever it is put, starts a second table.
    if words := [table.title for table in tables] + [SCALAR_HEADER[VALUE]] * grouped:
        yield _occur(page, words)
    for table in tables:
        # One heading alone, such as "Fixed" or "Reference", may be a remark.
        yield f"OR({_occur(page, _longest_headings(table))})"
    if grouped:
        yield from _single_values(sheets, page, tops[0] if tops else None)
    elif not tables:
        width = max((column for _, column in page.cells), default=0) + _WATCHED_COLUMNS
        yield _count(page, 0, None, 0, width)
    for table, top, end in zip(tables, tops, [*tops[1:], None], strict=False):
        # A remark beside a table lies outside its columns. One under it cannot be told from a new row.
        yield _count(page, top if grouped or top != tops[0] else 0, end, 0, len(table.columns))
        yield from _no_second_heading(page, table, sheets.blocks[table.name].row - 1)
        if grouped or len(tables) > 1:
            # The reader knows a title that is alone in its row, or has one remark further along it.
            near, row = (Range(page.name, top, 0, 1, n).address(fixed=True) for n in (2, _WATCHED_COLUMNS))
            yield f"COUNTA({near})=1,COUNTA({row})<=2,COUNT({row})=0"


def _longest_headings(table: Table) -> list[str]:
    """Of the headings that the table needs, the two that are least likely to be remarks."""
    return sorted(map(heading, [c for c in table.columns if not c.optional] or table.columns), key=len)[-2:]


def table_head(sheets: InputSheets, table: Table) -> Range:
    """From the table's title down to its header row."""
    page, body = sheets.pages[table.sheet], sheets.blocks[table.name]
    title = max(row for row in range(body.row) if (c := page.cells.get((row, 0))) and c.style == "heading")
    return Range(page.name, title, 0, body.row - title, body.columns)


def _single_values(sheets: InputSheets, page: Page, end: int | None) -> Iterator[str]:
    header = Range(page.name, page.headers[0], 0)
    yield f"{unmoved(header, header)},{row_holds(page, header, DESCRIPTION, VALUE, UNIT, NAME)}"
    yield _occur(page, [f"*{SCALAR_HEADER[VALUE]}*"], header.row)
    free = {
        field.name: sheets.names[field.name]
        for field in TITLE_BLOCK.fields
        if sheets.names[field.name].sheet == page.name
    }
    yield _count(page, header.row, end, VALUE, NAME - VALUE + 1, free)
    inputs = {cell.row for cell in sheets.names.values() if cell.sheet == page.name}
    for row in range(header.row + 1, end or page.row):
        if row not in inputs and (row, NAME) in page.cells:  # a row of the stamp
            yield row_holds(page, Range(page.name, row, NAME), VALUE, NAME)


def _count(
    page: Page, top: int, end: int | None, left: int, width: int, free: dict[str, Range] | None = None
) -> str:
    """As many cells are filled as were, from row `top` to row `end` or the sheet's last, but for the `free` ones."""
    skipped = {(cell.row, cell.column) for cell in (free or {}).values()}
    filled = sum(
        cell.value not in (None, "") and (row, column) not in skipped
        for (row, column), cell in page.cells.items()
        if top <= row <= (end or page.row) and left <= column < left + width
    )
    if page.running_head:
        row, column, _ = page.running_head
        filled += top <= row and left <= column < left + width
    if end is not None:
        count = f"COUNTA({Range(page.name, top, left, end - top + 1, width).address(fixed=True)})"
    else:
        # COUNTA would be slow over whole columns in some evaluators.
        count = (
            f'COUNTIF({quoted(page.name)}!${column_letters(left)}:${column_letters(left + width - 1)},"<>")'
        )
        if top:
            count += f"-COUNTA({Range(page.name, 0, left, top, width).address(fixed=True)})"
    if free:
        count += f"-COUNTA({','.join(free)})"
    return f"{count}={filled}"


def _no_second_heading(page: Page, table: Table, header: int) -> Iterator[str]:
    for column in table.columns:
        words = [heading(column), column.name, column.symbol, *column.aliases]
        words += [form.format(column.label) for form in ("{}", "{} *", "new {}*", "revised {}*")]
        yield _occur(page, words, header)


def _occur(page: Page, words: Iterable[str], row: int | None = None) -> str:
    """Each word fills as many cells of the row, or of the sheet, as it did. A * stands for any text."""
    if row is None:
        address, cells = _columns(page.name), list(page.cells.values())
    else:
        address = Range(page.name, row, 0, 1, _WATCHED_COLUMNS).address(fixed=True)
        cells = [page.cells[row, at] for at in range(_WATCHED_COLUMNS) if (row, at) in page.cells]
    texts = [cell.value.lower() for cell in cells if isinstance(cell.value, str)]
    tests = []
    for word in dict.fromkeys(word.lower() for word in words if word):
        pattern = re.compile(".*".join(map(re.escape, word.split("*"))))
        tests.append(f"COUNTIF({address},{_text(word)})={sum(bool(pattern.fullmatch(t)) for t in texts)}")
    return ",".join(tests)
