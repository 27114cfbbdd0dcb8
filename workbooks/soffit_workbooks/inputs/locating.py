"""Finding a table on its sheet. Data that might be the table's is never passed over in silence."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from soffit_workbooks.inputs.fields import BadValue, Field, Quantity, is_blank
from soffit_workbooks.inputs.form import Form, Table
from soffit_workbooks.inputs.headers import Header, heading, match_header
from soffit_workbooks.inputs.text import key, split_unit
from soffit_workbooks.inputs.values import Grid, all_blank


class Misplaced(Exception):
    """Why a table cannot be read, and the row that shows it."""

    def __init__(self, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.row = row


class Overrun(Misplaced):
    """One table's rows run into the next table. Both raise it, in the same words."""


@dataclass(frozen=True)
class Located:
    top: int  # the header row
    body: list[int]  # the rows under it that hold anything
    header: Header


def cell_at(row: Sequence[object], column: int | None) -> object:
    return row[column] if column is not None and column < len(row) else None


def resembles(text: object, field: Field) -> bool:
    """Whether a name or heading looks like a slip for this field's."""
    typed = key(split_unit(str(text or ""))[0])
    return any(SequenceMatcher(None, typed, key(own)).ratio() >= 0.75 for own in (field.name, field.label))


def accepts(field: Field, cell: object) -> bool:
    try:
        field.read(cell)
    except BadValue:
        return False
    return True


def title_of(row: Sequence[object]) -> str:
    """The key of a row's text, where it stands alone or has only a remark further along the row."""
    places = [at for at, cell in enumerate(row) if not is_blank(cell)]
    has_remark = len(places) == 2 and places[1] > places[0] + 1 and isinstance(row[places[1]], str)
    return key(row[places[0]]) if len(places) == 1 or has_remark else ""


def locate(form: Form, table: Table, grid: Grid) -> Located | None:
    """None where the table is absent, and may be. One that has a sheet to itself needs no title."""
    neighbours = [other for other in form.tables if other.sheet == table.sheet]
    alone = len(neighbours) == 1 and all(group.sheet != table.sheet for group in form.groups)
    filled = [index for index, row in enumerate(grid) if not all_blank(row)]
    rows = filled if alone else _under_title(table, neighbours, grid, filled)
    for count, index in enumerate(rows):
        header = match_header(table, grid[index])
        if len(header.positions) >= min(2, len(table.columns)):
            for above in rows[:count]:
                if _is_data(table, header, grid[above]):
                    raise Misplaced("this row of values stands above the header row. Move it below", above)
                for other in neighbours:
                    if other is not table and _is_data(other, _as_written(other), grid[above]):
                        raise Misplaced(
                            f'this row of "{other.title}" has run past the title "{table.title}". '
                            "Insert rows above that title, and move it there",
                            above,
                        )
            return Located(index, rows[count + 1 :], header)
    if table.min_rows or rows:
        raise Misplaced(_expected(table))
    return None


def _expected(table: Table) -> str:
    return f'expected the title "{table.title}" over a header row: {", ".join(map(heading, table.columns))}'


def _under_title(table: Table, neighbours: Sequence[Table], grid: Grid, filled: list[int]) -> list[int]:
    titled = {key(other.title): other for other in neighbours}
    parts: list[tuple[Table | None, list[int]]] = [(None, [])]
    for index in filled:
        owner = titled.get(title_of(grid[index]))
        # A table of one column may be headed as it is titled.
        if owner is not None and (owner is not parts[-1][0] or len(owner.columns) > 1):
            parts.append((owner, []))
            continue
        parts[-1][1].append(index)
    own = [rows for owner, rows in parts if owner is table]
    if len(own) > 1:
        raise Misplaced(f'the title "{table.title}" stands twice. Keep one table')
    lost = [other for other in neighbours if all(owner is not other for owner, _ in parts)]
    for owner, rows in parts:
        theirs = next((index for index in rows if owner and _is_header(owner, grid[index])), None)
        for index in rows if table is owner or table in lost else ():
            headed = [other for other in lost if index != theirs and _is_header(other, grid[index])]
            if not headed:
                continue
            other = max(headed, key=lambda each: len(match_header(each, grid[index]).positions))
            if owner is not None and table in (owner, other):
                raise Overrun(
                    f'the title "{other.title}" is missing above this header, so the rows of "{owner.title}" '
                    "run into that table. If you typed over the title, undo that and insert rows above it. "
                    "Otherwise type the title again, alone in its row",
                    index,
                )
            if table is other:
                raise Misplaced(_expected(table), index)
    return own[0] if own else []


def _as_written(table: Table) -> Header:
    return Header({column.name: position for position, column in enumerate(table.columns)}, [], [])


def _is_header(table: Table, row: Sequence[object]) -> bool:
    if not all(cell is None or isinstance(cell, str) for cell in row):
        return False
    return len(match_header(table, row).positions) >= min(2, len(table.columns))


def _is_data(table: Table, header: Header, row: Sequence[object]) -> bool:
    cells = [(column, cell_at(row, header.positions.get(column.name))) for column in table.columns]
    given = [(column, cell) for column, cell in cells if not is_blank(cell)]
    fits = all(accepts(column, cell) for column, cell in cells if column.name in header.positions)
    return fits and (len(given) > 1 or any(isinstance(column, Quantity) for column, _ in given))
