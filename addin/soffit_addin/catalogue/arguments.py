"""From the cells that a host hands over to the values that a function takes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.types import Array
from soffit_addin.catalogue.cells import CellError
from soffit_addin.catalogue.declaration import Argument, ReturnedTable
from soffit_workbooks.inputs.fields import BadValue, Choice, Field, Quantity, is_blank
from soffit_workbooks.inputs.form import Table
from soffit_workbooks.inputs.headers import match_header
from soffit_workbooks.inputs.locating import accepts
from soffit_workbooks.inputs.text import key, readings
from soffit_workbooks.inputs.values import Grid, Row, all_blank, read_cell, read_rows

MAX_CELLS = 2_000_000


class IncomingError(Exception):
    """An argument holds an error value, which the result passes on."""

    def __init__(self, name: str, error: CellError) -> None:
        self.problem = Problem(
            name, f"the argument holds {error.value}. Correct that cell first", cause="unreadable"
        )
        super().__init__(str(self.problem))
        self.error = error


def as_grid(name: str, given: Any) -> Grid:
    """One value, one row or a list of rows, as a list of rows."""
    if isinstance(given, np.ndarray):
        given = given.tolist()
    if not isinstance(given, list | tuple):
        return [[given]]
    grid = given if given and isinstance(given[0], list | tuple) else [given]
    if not set(map(type, grid)) <= {list, tuple} or not any(grid):
        raise InputError(Problem(name, "expected a value, a row, or a list of rows", cause="unreadable"))
    width = max(map(len, grid))
    if len(grid) * width > MAX_CELLS:
        raise InputError(Problem(name, f"expected at most {MAX_CELLS:,} cells, found {len(grid) * width:,}"))
    if min(map(len, grid)) < width:
        return [[*row, *[None] * (width - len(row))] for row in grid]
    return grid


def read_whole(argument: Argument, grid: Grid) -> Any:
    """An argument that is used as a whole, so that one bad cell spoils the call."""
    name, spec = argument.name, argument.spec
    cells = [cell for row in grid for cell in row]
    for cell in cells:
        if isinstance(cell, CellError):
            raise IncomingError(name, cell)
    with Problems() as problems:
        if isinstance(spec, Table):
            return _table(replace(spec, name=name), grid, problems)
        if argument.shape == "list":
            return _list(name, spec, grid, problems)
        if len(cells) > 1:
            problems.add(name, f"expected one cell, found a range of {len(cells)}", cause="unreadable")
        return read_cell(spec, cells[0], problems, name)


def _list(name: str, spec: Field, grid: Grid, problems: Problems) -> tuple[Any, ...]:
    if len(grid) > 1 and len(grid[0]) > 1:
        problems.add(name, "expected one row or one column, found a block of cells", cause="unreadable")
        return ()
    cells = [cell for row in grid for cell in row]
    if len(cells) > 1 and isinstance(cells[0], str):
        column = replace(spec, name=name, aliases=(spec.name, *spec.aliases))
        header = match_header(Table(name, name, (column,)), cells[:1])
        if header.positions and not (isinstance(spec, Choice) and accepts(spec, cells[0])):
            cells = cells[1:]
            for _, message in header.faults:
                problems.add(name, message, cause="unreadable")
    # In a column a blank is an empty row; in a row it is a value that is missing.
    kept = [cell for cell in cells if len(grid) == 1 or not is_blank(cell)] or [None]
    return tuple(read_cell(spec, cell, problems, name) for cell in kept)


def _table(table: Table, grid: Grid, problems: Problems) -> tuple[Row, ...]:
    numbers, positions = layout_of(table, grid)
    rows = [{name: grid[number][at] for name, at in positions.items()} for number in numbers]
    read = read_rows(table, rows, problems)
    return tuple({**cells, **values} for cells, values in zip(rows, read, strict=False))


def layout_of(table: Table, grid: Grid) -> tuple[list[int], dict[str, int]]:
    """Which rows of a range hold a table's values, and where each of its columns stands."""
    rows = [number for number, row in enumerate(grid) if not all_blank(row)]
    names = [column.name for column in table.columns]
    remarks = table.remarks if isinstance(table, ReturnedTable) else ()
    first = grid[rows[0]] if rows else ()
    headed = {name: at for at, cell in enumerate(first) for name in remarks if key(str(cell)) == key(name)}
    others = [at for at in range(len(first)) if at not in headed.values()]
    headings = [first[at] for at in others]
    with Problems() as problems:
        if rows and _is_header(table, headings):
            header = match_header(table, headings, by_position=True)
            for _, message in header.faults:
                problems.add(table.name, message, cause="unreadable")
            return rows[1:], headed | {name: others[at] for name, at in header.positions.items()}
        # Only the whole result is known by its width. One column more could as well be an id in front.
        width = max(
            (at + 1 for row in rows for at, cell in enumerate(grid[row]) if not is_blank(cell)), default=0
        )
        if remarks and width == len(names) + len(remarks):
            names += remarks
        elif width > len(names):
            whole = f", or all {len(names) + len(remarks)} with {', '.join(remarks)}" if remarks else ""
            message = f"expected at most {len(names)} columns ({', '.join(names)}){whole}"
            problems.add(table.name, message, cause="unreadable")
    return rows, {name: at for at, name in enumerate(names[: len(grid[0])])}


def _is_header(table: Table, row: Sequence[object]) -> bool:
    """A first row is a header only if it holds no number and names columns: a mistyped row is not dropped."""
    words = [cell for cell in row if not is_blank(cell)]
    if not all(isinstance(cell, str) and not readings(cell) for cell in words):
        return False
    return 2 * len(match_header(table, row).positions) >= len(words)


def read_each(name: str, spec: Quantity, grid: Grid) -> tuple[Array, dict[int, BadValue | IncomingError]]:
    """A range of numbers, with NaN at each bad cell and the reasons by flat index."""
    cells = [cell for row in grid for cell in row]
    if len(cells) > 1 and set(map(type, cells)) <= {float} and not spec.whole:
        values = np.array(cells, dtype=float)
        suspects: Sequence[int] = np.flatnonzero(~((values >= spec.low) & (values <= spec.high))).tolist()
    else:
        values, suspects = np.empty(len(cells)), range(len(cells))
    faults: dict[int, BadValue | IncomingError] = {}
    blank: BadValue | None = None
    for index in suspects:
        cell = cells[index]
        if blank and cell in (None, ""):
            # A whole column has a million of these, so their fault is worded once.
            values[index], faults[index] = np.nan, blank
            continue
        if isinstance(cell, CellError):
            values[index], faults[index] = np.nan, IncomingError(name, cell)
            continue
        try:
            values[index] = spec.read(cell)
        except BadValue as bad:
            fault = BadValue(f"{name}: {bad}", bad.cause)
            values[index], faults[index] = np.nan, fault
            blank = fault if cell in (None, "") else blank
    return values.reshape(len(grid), -1), faults
