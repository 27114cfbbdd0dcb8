"""Reading input sheets. Values are found by their names and headings, never by where they stood."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from soffit.errors import Problem, Problems
from soffit_workbooks.inputs.fields import Field, Text, Unreadable, describe, is_blank
from soffit_workbooks.inputs.form import INPUT_SHEET, PASTE_TOP, Form, Paste, Table
from soffit_workbooks.inputs.headers import heading
from soffit_workbooks.inputs.locating import Located, Misplaced, accepts, cell_at, locate, resembles, title_of
from soffit_workbooks.inputs.stamp import FORMAT_VERSION, STAMP_NAMES, Stamp
from soffit_workbooks.inputs.text import key, readings, unit_key
from soffit_workbooks.inputs.values import Grid, Inputs, Place, all_blank, read_cell, read_rows
from soffit_workbooks.xlsx.page import Range
from soffit_workbooks.xlsx.read import MAX_SHEET_CELLS, Workbook, refusal

_MERGED = Unreadable("a cell that is merged with another. Unmerge them, and give each its value")


@dataclass(frozen=True)
class _Entry:
    """One row of a sheet of single values."""

    name: Any
    label: Any
    value: Any
    unit: Any
    place: Range

    @property
    def cell(self) -> str:
        return self.place.address()


def _entries(sheet: str, grid: Grid) -> Iterator[_Entry]:
    columns: dict[str, int] = {}
    for index, row in enumerate(grid):
        if not columns:
            found = {key(cell): column for column, cell in reversed(list(enumerate(row)))}
            columns = found if {"name", "value"} <= found.keys() else {}
        elif not all_blank(row):
            name, label, value, unit = (
                cell_at(row, columns.get(k)) for k in ("name", "description", "value", "unit")
            )
            yield _Entry(name, label, value, unit, Range(sheet, index, columns["value"]))


class InputReader:
    """Reads one workbook. `stamp` says which form to read it with."""

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        self._grids: dict[str, Grid] = {}
        self._problems = Problems()
        self._values: dict[str, Any] = {}
        self._cells: dict[Place, str] = {}
        self._notes: list[str] = []
        self.stamp = self._read_stamp()

    def read(self, form: Form) -> tuple[Inputs, list[Problem]]:
        """The inputs, and every problem with them. They are fit to use only if there is none."""
        self._refuse_renamed_sheets(form)
        for sheet in dict.fromkeys(group.sheet for group in form.groups):
            self._read_groups(form, sheet)
        for table in form.tables:
            self._read_table(form, table)
        for paste in form.pastes:
            self._read_paste(paste)
        refused = frozenset(problem.name for problem in self._problems.found)
        inputs = Inputs(form, self._values, self._cells, refused, tuple(self._notes))
        return inputs, [*self._problems.found, *inputs.cross_check()]

    def _refuse_renamed_sheets(self, form: Form) -> None:
        """A sheet that an older workbook lacks takes defaults; one that is there under another name must not."""
        own = {declared: self._workbook.find(declared) for declared in form.sheets()}
        missing = [declared for declared, name in own.items() if name is None]
        for other in self._workbook.sheets if missing else ():
            title = "" if other in own.values() else key(self._workbook.first_cell(other))
            for declared in missing:
                if title.endswith(f":{key(declared)}"):
                    raise refusal(f'the sheet "{other}" must be named "{declared}" to be read. Rename it')

    def _sheet(self, declared: str) -> tuple[str, Grid]:
        name = self._workbook.find(declared)
        if name is None:
            return declared, []
        if name not in self._grids:
            self._grids[name] = self._workbook.grid(name)
        return name, self._grids[name]

    def _read_stamp(self) -> Stamp:
        text = Text("stamp", "Stamp", optional=True)
        found = {
            attribute: read_cell(text, entry.value, self._problems, name) or ""
            for entry in _entries(*self._sheet(INPUT_SHEET))
            for name, attribute in STAMP_NAMES.items()
            if key(entry.name) == key(name)
        }
        if not found.get("analysis") or not found.get("version"):
            raise refusal(
                f"this is not a Soffit workbook: expected a sheet {INPUT_SHEET} with columns Name and "
                "Value, and rows named soffit_analysis and soffit_format. Start from a new template"
            )
        if readings(found["version"]) != (FORMAT_VERSION,):
            raise refusal(
                f"the workbook has format version {found['version']}, and this Soffit reads version "
                f"{FORMAT_VERSION}. Update Soffit"
            )
        return Stamp(**found)

    def _read_groups(self, form: Form, declared: str) -> None:
        sheet, grid = self._sheet(declared)
        groups = [group for group in form.groups if group.sheet == declared]
        titles = {key(table.title) for table in form.tables if table.sheet == declared}
        end = next((i for i, row in enumerate(grid) if title_of(row) in titles), None) if titles else None
        entries = list(_entries(sheet, grid[:end]))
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
        for field in fields:
            rows = by_name.get(key(field.name)) or [row for row in nameless if field.is_called(row.label)]
            slips = [] if rows else [row for row in strays if _may_be(row, field)]
            self._read_single(field, rows or slips[:1], sheet)
            if slips:
                self._problems.add(field.name, f'its Name must be "{field.name}"', cause="unreadable")
            elif rows and not field.is_called(rows[0].label):
                self._refuse_other_label(field, rows[0], fields)
        for entry in strays:
            why = "its row has no Name" if is_blank(entry.name) else f'there is no input named "{entry.name}"'
            self._notes.append(f"{entry.cell} was not used: {why}.")

    def _refuse_other_label(self, field: Field, row: _Entry, fields: list[Field]) -> None:
        if other := next((other for other in fields if key(other.label) == key(row.label)), None):
            message = (
                f'the row is described as "{other.label}" but named "{field.name}". Line the cells up again'
            )
            self._problems.add(field.name, message, cause="unreadable")

    def _read_single(self, field: Field, rows: list[_Entry], sheet: str) -> None:
        name = field.name
        self._cells[name, None, None] = rows[0].cell if rows else sheet
        if not rows:
            self._values[name] = field.default
            if field.default is None and not field.optional:
                self._problems.add(
                    name, f'expected a row named "{name}" with {field.expected}', cause="unreadable"
                )
            elif field.default is not None and not field.added:
                self._notes.append(f'Sheet {sheet} has no row "{name}", so {field.label} is {field.default}.')
            return
        if len(rows) > 1:
            self._problems.add(name, f"it is given again at {rows[1].cell}. Keep one", cause="unreadable")
        unit = rows[0].unit
        if field.unit and not is_blank(unit) and unit_key(unit) != unit_key(field.unit):
            self._problems.add(name, f"the unit must be {field.unit}; the Unit column has {describe(unit)}")
        layout, (row, column, *_) = self._workbook.layout(sheet), rows[0].place.corners
        merged = any(layout.covered(range(row, row + 1), range(column, column + 1)))
        self._values[name] = read_cell(field, _MERGED if merged else rows[0].value, self._problems, name)

    def _read_table(self, form: Form, table: Table) -> None:
        sheet, grid = self._sheet(table.sheet)
        self._values[table.name] = ()
        self._cells[table.name, None, None] = sheet
        try:
            found = locate(form, table, grid)
        except Misplaced as fault:
            if fault.row is not None:
                self._cells[table.name, None, None] = Range(sheet, fault.row, 0).address()
            self._problems.add(table.name, str(fault), cause="unreadable")
            return
        if found is None:
            if not table.added:
                self._notes.append(
                    f'The table "{table.title}" was not found on sheet {sheet}, and is taken as empty.'
                )
            return
        self._cells[table.name, None, None] = Range(sheet, found.top, 0).address()
        faults = found.header.faults or self._unused_columns(table, sheet, grid, found)
        for position, message in faults:
            self._cells[table.name, None, str(position)] = Range(sheet, found.top, position).address()
            self._problems.add(table.name, message, column=str(position), cause="unreadable")
        if not faults:
            self._read_body(table, sheet, grid, found)

    def _unused_columns(self, table: Table, sheet: str, grid: Grid, found: Located) -> list[tuple[int, str]]:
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
            cell = Range(sheet, found.top, position).address()
            self._notes.append(f'The column at {cell} is not part of "{table.title}" and was not used.')
        return faults

    def _read_body(self, table: Table, sheet: str, grid: Grid, found: Located) -> None:
        positions, layout = found.header.positions, self._workbook.layout(sheet)
        left, right = min(positions.values()), max(positions.values())
        body = [i for i in found.body if not all_blank(cell_at(grid[i], at) for at in positions.values())]
        if len(body) > table.max_rows:
            read_rows(table, [{}] * len(body), self._problems)
            return
        merged = set(layout.covered(range(found.top + 1, max(body, default=0) + 1), range(left, right + 1)))
        rows = []
        for count, index in enumerate(body):
            self._cells[table.name, count, None] = Range(sheet, index, left).address()
            for name, position in positions.items():
                self._cells[table.name, count, name] = Range(sheet, index, position).address()
            rows.append(
                {
                    name: _MERGED if (index, at) in merged else cell_at(grid[index], at)
                    for name, at in positions.items()
                }
            )
        if hidden := [index + 1 for index in body if index in layout.hidden_rows]:
            self._notes.append(
                f'"{table.title}" has hidden rows, which were used: {len(hidden)}, from row {hidden[0]} of {sheet}.'
            )
        for column in table.columns:
            if column.name not in positions and rows:
                taken = "blank" if column.default is None else column.default
                self._notes.append(
                    f'"{table.title}" has no column "{heading(column)}"; it is taken as {taken}.'
                )
        self._values[table.name] = read_rows(table, rows, self._problems)

    def _read_paste(self, paste: Paste) -> None:
        sheet, grid = self._sheet(paste.sheet)
        rows = list(grid)
        # Our own rows are known by their text, since users paste over them too.
        ours = next((i + 1 for i, row in enumerate(rows[: PASTE_TOP + 8]) if _is_our_note(row)), 0)
        while rows and all_blank(rows[-1]):
            rows.pop()
        width = max(map(len, rows[ours:]), default=0)
        if len(rows) * width > MAX_SHEET_CELLS:
            raise refusal(f'sheet "{sheet}" reaches over more than the limit of {MAX_SHEET_CELLS:,} cells')
        self._values[paste.name] = tuple(map(tuple, rows[ours:]))
        self._cells[paste.name, None, None] = Range(sheet, ours, 0).address()


def _is_our_note(row: Sequence[object]) -> bool:
    return any(isinstance(cell, str) and cell.endswith(f"Paste it at cell A{PASTE_TOP + 1}.") for cell in row)


def _may_be(row: _Entry, field: Field) -> bool:
    return field.is_called(row.label) or resembles(row.name, field) or resembles(row.label, field)
