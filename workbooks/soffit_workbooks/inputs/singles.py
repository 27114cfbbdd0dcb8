"""Reading single values, each from the row that has its name."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from soffit_workbooks.inputs.copies import is_commentary
from soffit_workbooks.inputs.fields import PARTS, BadValue, Field, Percentage, Text, describe, is_blank
from soffit_workbooks.inputs.form import TITLE_BLOCK, Form
from soffit_workbooks.inputs.locating import cell_at, resembles, title_of
from soffit_workbooks.inputs.reading import MERGED, STRUCK, Reading
from soffit_workbooks.inputs.stamp import STAMP_NAMES
from soffit_workbooks.inputs.text import key, unit_key
from soffit_workbooks.inputs.values import Grid, all_blank, read_cell
from soffit_workbooks.xlsx.page import Range
from soffit_workbooks.xlsx.read import refusal

_OURS = ("name", "description", "value", "unit", "symbol", "help")


@dataclass(frozen=True)
class _Extra:
    """A cell in a column that the user added. A `rival` column is headed as a Value, or stands next to it."""

    value: object
    cell: str
    rival: bool


@dataclass(frozen=True)
class _Entry:
    name: Any
    label: Any
    value: Any
    unit: Any
    place: Range
    columns: tuple[int, ...]  # those of the name, the label and the value
    extras: tuple[_Extra, ...]

    @property
    def cell(self) -> str:
        return self.place.address()


def entries_of(sheet: str, grid: Grid) -> Iterator[_Entry]:
    top = next((i for i, row in enumerate(grid) if {"name", "value"} <= set(map(key, row))), None)
    if top is None:
        return
    header = [key(cell) for cell in grid[top]]
    columns = {title: header.index(title) for title in _OURS if title in header}
    value_at = columns["value"]
    # The columns between Value and the nearest of ours on each side.
    left = max((at for at in columns.values() if at < value_at), default=value_at)
    right = min((at for at in columns.values() if at > value_at), default=value_at)
    rivals = {*range(left, right), *(at for at, title in enumerate(header) if "value" in title)}
    rivals |= {at for row in grid for at, cell in enumerate(row) if key(cell) == "value"}
    rivals -= {at for at, title in enumerate(grid[top]) if is_commentary(title)}
    marked = tuple(columns[title] for title in _OURS[:3] if title in columns)
    for index, row in enumerate(grid[top + 1 :], top + 1):
        if not all_blank(row):
            name, label, value, unit = (cell_at(row, columns.get(title)) for title in _OURS[:4])
            extras = tuple(
                _Extra(cell, Range(sheet, index, at).address(), at in rivals)
                for at, cell in enumerate(row)
                if at not in columns.values() and not is_blank(cell)
            )
            yield _Entry(name, label, value, unit, Range(sheet, index, value_at), marked, extras)


def read_groups(reading: Reading, form: Form, declared: str) -> None:
    sheet, grid = reading.sheet(declared)
    groups = [group for group in form.groups if group.sheet == declared]
    titles = {key(table.title) for table in form.tables if table.sheet == declared}
    end = next((i for i, row in enumerate(grid) if title_of(row) in titles), None) if titles else None
    entries = list(entries_of(sheet, grid[:end]))
    by_name: dict[str, list[_Entry]] = {}
    for entry in entries:
        by_name.setdefault(key(entry.name), []).append(entry)
    nameless = by_name.pop("", [])
    fields = [field for group in groups for field in group.fields]
    known = {*map(key, STAMP_NAMES), *(key(field.name) for field in fields)}
    unnamed = [field for field in fields if key(field.name) not in by_name]
    strays = [
        entry
        for entry in entries
        if key(entry.name) not in {*known, "name"}
        and not is_blank(entry.value)
        and not (is_blank(entry.name) and any(field.is_called(entry.label) for field in unnamed))
    ]
    if grid and not entries:
        raise refusal(f'sheet "{sheet}" has no header row with the columns Name and Value')
    beside: list[tuple[str, Field]] = []
    for field in fields:
        rows = by_name.get(key(field.name)) or [row for row in nameless if field.is_called(row.label)]
        slips = [] if rows else [row for row in strays if _may_be(row, field)]
        _read_single(reading, field, rows or slips[:1], sheet)
        beside += [(cell, field) for row in rows[:1] for cell in _check_extras(reading, field, row)]
        if slips:
            reading.problems.add(field.name, f'its Name must be "{field.name}"', cause="unreadable")
        elif rows and not field.is_called(rows[0].label):
            _refuse_other_label(reading, field, rows[0], fields)
    if len(beside) > 1:
        cells = ", ".join(cell for cell, _ in beside[:6]) + (" and others" if len(beside) > 6 else "")
        reading.notes.append(f"{cells} were not used: only the Value column is read.")
    elif beside:
        cell, field = beside[0]
        reading.notes.append(
            f"{cell} was not used: {field.label} is read from {reading.cells[field.name, None, None]}."
        )
    for entry in strays:
        why = "its row has no Name" if is_blank(entry.name) else f'there is no input named "{entry.name}"'
        reading.notes.append(f"{entry.cell} was not used: {why}.")


def _refuse_other_label(reading: Reading, field: Field, row: _Entry, fields: list[Field]) -> None:
    if other := next((other for other in fields if key(other.label) == key(row.label)), None):
        message = f'the row is described as "{other.label}" but named "{field.name}". Line the cells up again'
        reading.problems.add(field.name, message, cause="unreadable")


def _read_single(reading: Reading, field: Field, rows: list[_Entry], sheet: str) -> None:
    name = field.name
    reading.cells[name, None, None] = rows[0].cell if rows else sheet
    if not rows:
        reading.values[name] = field.default
        if field.default is None and not field.optional:
            reading.problems.add(
                name, f'expected a row named "{name}" with {field.expected}', cause="unreadable"
            )
        elif field.default is not None and not field.added:
            reading.notes.append(f'Sheet {sheet} has no row "{name}", so {field.label} is {field.default}.')
        return
    if len(rows) > 1:
        reading.problems.add(name, f"it is given again at {rows[1].cell}. Keep one", cause="unreadable")
    unit = rows[0].unit
    if field.unit and not is_blank(unit) and unit_key(unit) != unit_key(field.unit):
        reading.problems.add(name, f"the unit must be {field.unit}; the Unit column has {describe(unit)}")
    elif _scales(field, rows[0]):
        reading.problems.add(
            name, f"it has no unit, but the Unit column has {describe(unit)}. Clear that cell"
        )
    layout, (row, column, *_) = reading.workbook.layout(sheet), rows[0].place.corners
    merged = any(layout.covered(range(row, row + 1), range(column, column + 1)))
    reading.values[name] = read_cell(field, MERGED if merged else rows[0].value, reading.problems, name)
    reading.check_format(field, rows[0].value, rows[0].place, name)
    struck = reading.workbook.looks(sheet).struck
    if not is_blank(rows[0].value) and any((row, at) in struck for at in rows[0].columns):
        if field in TITLE_BLOCK.fields:
            reading.notes.append(f"{rows[0].cell} ({field.label}) is struck through, and was used.")
        else:
            reading.problems.add(name, f"the value {STRUCK}", cause="unreadable")


def _check_extras(reading: Reading, field: Field, row: _Entry) -> list[str]:
    """Refuses another value in a rival column. Returns the other cells that could be taken for a value."""
    cells = []
    for extra in row.extras:
        try:
            value = field.read(extra.value)
        except BadValue:
            # A number out of range is still meant as a value, and other text is a remark.
            value = None if isinstance(extra.value, str) else describe(extra.value)
        if isinstance(field, Text) or value is None or value == reading.values[field.name]:
            continue
        if extra.rival:
            message = (
                f"{extra.cell} has another value, and only one Value column is read. "
                'Move the value here, or put "old" or "notes" in the heading of that column'
            )
            reading.problems.add(field.name, message, cause="unreadable")
        else:
            cells.append(extra.cell)
    return cells


def _scales(field: Field, row: _Entry) -> bool:
    """Whether the Unit column says per cent or per mille beside a plain ratio."""
    plain = isinstance(row.value, int | float) and not isinstance(row.value, Percentage)
    return plain and not field.unit and PARTS.get(unit_key(row.unit), 1) != 1


def _may_be(row: _Entry, field: Field) -> bool:
    return field.is_called(row.label) or resembles(row.name, field) or resembles(row.label, field)
