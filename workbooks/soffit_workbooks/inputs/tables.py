"""Reading a table's rows, once its header is found."""

import re
from dataclasses import replace

from soffit.errors import Problems
from soffit.names import name_key
from soffit_workbooks.inputs.copies import headed_as, is_revision_of
from soffit_workbooks.inputs.fields import describe, is_blank
from soffit_workbooks.inputs.form import Form, Table
from soffit_workbooks.inputs.headers import heading
from soffit_workbooks.inputs.locating import (
    Located,
    Misplaced,
    Overrun,
    accepts,
    cell_at,
    locate,
    resembles,
)
from soffit_workbooks.inputs.reading import MERGED, STRUCK, Reading
from soffit_workbooks.inputs.remarks import is_total, is_units_row, remark_rows
from soffit_workbooks.inputs.values import Grid, Row, all_blank, read_rows
from soffit_workbooks.xlsx.page import Range, column_letters


def read_table(reading: Reading, form: Form, table: Table) -> None:
    sheet, grid = reading.sheet(table.sheet)
    reading.values[table.name] = ()
    reading.cells[table.name, None, None] = sheet
    try:
        found = locate(form, table, grid)
    except Misplaced as fault:
        if fault.row is not None:
            reading.cells[table.name, None, None] = Range(sheet, fault.row, 0).address()
        if not (isinstance(fault, Overrun) and any(p.message == str(fault) for p in reading.problems.found)):
            reading.problems.add(table.name, str(fault), cause="unreadable")
        reading.unlocated.add(table.name)
        return
    if found is None:
        if not table.added:
            reading.notes.append(
                f'The table "{table.title}" was not found on sheet {sheet}, and is taken as empty.'
            )
        return
    reading.cells[table.name, None, None] = Range(sheet, found.top, 0).address()
    reading.headings[sheet, found.top] = set(found.header.positions.values())
    # A second header has its own message, and what stands under it is not this table's.
    width = max(found.header.positions.values()) + 1
    end = next((i for i in found.body if headed_as(table, grid[i][:width])), len(grid))
    found = replace(found, body=[index for index in found.body if index < end])
    faults = found.header.faults or _unused_columns(reading, table, sheet, grid, found)
    for position, message in faults:
        reading.cells[table.name, None, str(position)] = Range(sheet, found.top, position).address()
        reading.problems.add(table.name, message, column=str(position), cause="unreadable")
    if faults:
        reading.unlocated.add(table.name)
    else:
        _read_body(reading, form, table, found)


def _unused_columns(
    reading: Reading, table: Table, sheet: str, grid: Grid, found: Located
) -> list[tuple[int, str]]:
    """Notes the columns that are not the table's. Returns those that may be one which it lacks."""
    positions = found.header.positions
    used = set(positions.values())
    unused: dict[int, list[object]] = {}
    for index in found.body:
        for position, cell in enumerate(grid[index]):
            if position not in used and not is_blank(cell):
                unused.setdefault(position, []).append(cell)
    faults = []
    for position, cells in sorted(unused.items()):
        title = cell_at(grid[found.top], position)
        for order, column in enumerate(table.columns):
            in_place = position == min(used) + order and all(accepts(column, cell) for cell in cells)
            if column.name not in positions and (in_place or resembles(title, column)):
                fix = f'Head it "{heading(column)}", or add that column if this is another'
                faults.append((position, f"the column headed with {describe(title)} is unknown. {fix}"))
            elif column.name in positions and title and is_revision_of(title, column):
                fix = 'Delete one, or put "old" in the heading of the one that is not to be read'
                faults.append((position, f'two columns give "{column.label}". {fix}'))
        cell = Range(sheet, found.top, position).address()
        reading.notes.append(f'The column at {cell} is not part of "{table.title}" and was not used.')
    return faults


def _read_body(reading: Reading, form: Form, table: Table, found: Located) -> None:
    sheet, grid = reading.sheet(table.sheet)
    positions, layout = found.header.positions, reading.workbook.layout(sheet)
    left, right = min(positions.values()), max(positions.values())
    remarks = remark_rows(table, grid, found, lambda name: _is_used(reading, form, name))
    for index, text in remarks.items():
        reading.notes.append(f"Row {index + 1} of {sheet} was taken as a remark: {text[:60]}")
    body = [i for i in found.body if not all_blank(cell_at(grid[i], at) for at in positions.values())]
    body = [index for index in body if index not in remarks]
    if body and is_units_row(table, grid[body[0]], positions):
        del body[0]
    if len(body) > 1 and _ends_in_total(reading, table, body, list(positions.values())):
        reading.notes.append(f"Row {body.pop() + 1} of {sheet} was taken as a total, and was not used.")
    if len(body) > table.max_rows:
        read_rows(table, [{}] * len(body), reading.problems)
        return
    merged = set(layout.covered(range(found.top + 1, max(body, default=0) + 1), range(left, right + 1)))
    if across := [i for i in body if right > left and all((i, at) in merged for at in (left + 1, right))]:
        reading.cells[table.name, None, None] = Range(sheet, across[0], left).address()
        message = (
            "the cells of this row are merged, as a title's are. If you typed over a title, undo that and "
            'insert rows above it. If this is a remark, start it with "Note:"'
        )
        reading.problems.add(table.name, message, cause="unreadable")
        return
    rows = []
    for count, index in enumerate(body):
        reading.cells[table.name, count, None] = Range(sheet, index, left).address()
        for name, position in positions.items():
            reading.cells[table.name, count, name] = Range(sheet, index, position).address()
        _check_looks(reading, table, Range(sheet, index, left), count, positions)
        rows.append(
            {
                name: MERGED if (index, at) in merged else cell_at(grid[index], at)
                for name, at in positions.items()
            }
        )
    if hidden := [index + 1 for index in body if index in layout.hidden_rows]:
        reading.notes.append(
            f'"{table.title}" has hidden rows, which were used: {len(hidden)}, from row {hidden[0]} of {sheet}.'
        )
    for column in table.columns:
        if column.name not in positions and rows:
            taken = "blank" if column.default is None else column.default
            reading.notes.append(
                f'"{table.title}" has no column "{heading(column)}"; it is taken as {taken}.'
            )
    reading.values[table.name] = _read_rows(reading, table, rows)


def _ends_in_total(reading: Reading, table: Table, body: list[int], columns: list[int]) -> bool:
    sheet, grid = reading.sheet(table.sheet)
    *above, last = body
    formulas = reading.workbook.looks(sheet).formulas
    is_summed = all(
        _sums_its_column(formulas.get((last, at), ""), at)
        for at in columns
        if not is_blank(cell_at(grid[last], at))
    )
    return is_total(grid[last], [grid[index] for index in above], columns, is_summed)


def _sums_its_column(formula: str, column: int) -> bool:
    letter = column_letters(column)
    return bool(re.fullmatch(rf"=SUM\({letter}\d+:{letter}\d+\)", formula.replace("$", ""), re.IGNORECASE))


def _check_looks(reading: Reading, table: Table, place: Range, count: int, positions: dict[str, int]) -> None:
    """Refuses a row that looks other than it reads."""
    row, struck = reading.sheet(table.sheet)[1][place.row], reading.workbook.looks(place.sheet).struck
    given = [column for column in table.columns if not is_blank(cell_at(row, positions.get(column.name)))]
    for column in given:
        at = positions[column.name]
        reading.check_format(column, row[at], Range(place.sheet, place.row, at), table.name, count)
    if crossed := [column.name for column in given if (place.row, positions[column.name]) in struck]:
        what, first = ("row", None) if len(crossed) == len(given) else ("value", crossed[0])
        reading.problems.add(table.name, f"the {what} {STRUCK}", row=count, column=first, cause="unreadable")


def _read_rows(reading: Reading, table: Table, rows: list[dict[str, object]]) -> tuple[Row, ...]:
    """A refused row that holds one text may be a remark after all, so its first problem says how to mark one."""
    problems, hinted = Problems(), set()
    values = read_rows(table, rows, problems)
    for problem in problems.found:
        cells = (
            [] if problem.row is None else [cell for cell in rows[problem.row].values() if not is_blank(cell)]
        )
        is_lone = len(cells) == 1 and isinstance(cells[0], str) and problem.row not in hinted
        hint = '. If the row is a remark, start it with "Note:"' if is_lone else ""
        hinted.add(problem.row)
        reading.problems.found.append(replace(problem, message=problem.message + hint))
    return values


def _is_used(reading: Reading, form: Form, name: str) -> bool:
    """Whether a name stands in a row of data, in any table."""
    wanted, sheets = name_key(name), {table.sheet for table in form.tables}
    rows = (
        row
        for sheet in sheets
        for row in reading.sheet(sheet)[1]
        if sum(not is_blank(cell) for cell in row) > 1
    )
    return any(name_key(cell) == wanted for row in rows for cell in row if isinstance(cell, str))
