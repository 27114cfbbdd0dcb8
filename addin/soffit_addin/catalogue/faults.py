"""Tracing one error of a result back to the cells of the arguments that cause it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from soffit.errors import InputError, Problem
from soffit_addin.catalogue.arguments import as_grid, layout_of
from soffit_addin.catalogue.cells import OMITTED, CellError, Outcome
from soffit_addin.catalogue.declaration import Argument
from soffit_addin.catalogue.evaluation import evaluate
from soffit_addin.catalogue.index import find_function
from soffit_workbooks.inputs.fields import BadValue
from soffit_workbooks.inputs.form import Table
from soffit_workbooks.inputs.values import Grid


class ArgumentCell(NamedTuple):
    """Everything counts from 0. `in_range` is false where the argument is this one cell."""

    argument: int
    name: str
    row: int
    column: int
    in_range: bool


class Fault(NamedTuple):
    message: str
    cells: Sequence[ArgumentCell] = ()


def error_places(outcome: Outcome) -> list[tuple[int, int]]:
    rows = enumerate(outcome.rows)
    return [(r, c) for r, row in rows for c, cell in enumerate(row) if isinstance(cell, CellError)]


def faults_at(name: str, given: Sequence[Any], outcome: Outcome, place: tuple[int, int]) -> list[Fault]:
    """Why the result's cell at `place` is an error."""
    function = find_function(name)
    if function is None or not outcome.problems:
        return [Fault(outcome.message)]
    declared = dict(enumerate(function.arguments[: len(given)]))
    try:
        grids = {at: as_grid(declared[at].name, given[at]) for at in declared if given[at] is not OMITTED}
    except InputError:
        return [Fault(outcome.message)]
    ranges = {at: grid for at, grid in grids.items() if declared[at].shape == "each"}
    picked: dict[int, tuple[int, int]] = {}
    if len(outcome.rows) * len(outcome.rows[0]) > 1 and ranges:
        # A function that answers with a row gives one row for each value, even of a range that runs across.
        height, width = max(map(len, ranges.values())), max(len(grid[0]) for grid in ranges.values())
        row, column = (0, place[0]) if height == 1 and len(outcome.rows) > 1 else place
        picked = {at: (row % len(grid), column % width % len(grid[0])) for at, grid in ranges.items()}
        alone = [grids[at][picked[at][0]][picked[at][1]] if at in picked else v for at, v in enumerate(given)]
        outcome = single if (single := evaluate(name, alone)).problems else outcome

    def cell(at: int, row: int, column: int) -> ArgumentCell:
        return ArgumentCell(at, declared[at].name, row, column, len(grids[at]) * len(grids[at][0]) > 1)

    faults = []
    for problem in outcome.problems:
        at = next((at for at in grids if declared[at].name == problem.name), None)
        cells = []
        if at is not None:
            spot = picked.get(at) or next(_spots(declared[at], grids[at], problem), None)
            cells = [cell(at, *spot)] if spot else []
        if cells:
            # A table's own row numbers pass over its header and blank rows, and would mislead here.
            problem = replace(problem, row=None)
        if not any(each.in_range for each in cells) and len(outcome.problems) == 1:
            # The fault may lie in this row's values together with another argument.
            cells += [
                each for at in picked if (each := cell(at, *picked[at])).in_range and _is_joint(problem)
            ]
        faults.append(Fault(str(problem), cells))
    return faults


def _is_joint(problem: Problem) -> bool:
    return problem.cause != "unreadable" and problem.column is None


def _spots(argument: Argument, grid: Grid, problem: Problem) -> Iterator[tuple[int, int]]:
    """The cells of an argument that a problem may be about, the likeliest first."""
    cells = [(r, c, cell) for r, row in enumerate(grid) for c, cell in enumerate(row)]
    yield from ((r, c) for r, c, cell in cells if isinstance(cell, CellError) or len(cells) == 1)
    if isinstance(argument.spec, Table):
        try:
            rows, positions = layout_of(argument.spec, grid)
        except InputError:
            return
        if problem.row is not None and problem.row < len(rows):
            yield rows[problem.row], positions.get(problem.column or "", 0)
        return
    for r, c, cell in cells:
        try:
            argument.spec.read(cell)
        except BadValue as bad:
            if str(bad) == problem.message:
                yield r, c
