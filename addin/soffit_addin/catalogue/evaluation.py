"""Evaluating a worksheet function as every host does: cells in, cells out, errors as error values."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.types import Array, Indices
from soffit_addin.catalogue.arguments import MAX_CELLS, IncomingError, as_grid, read_each, read_whole
from soffit_addin.catalogue.cells import ERROR_FOR, OMITTED, Cell, CellError, Outcome
from soffit_addin.catalogue.declaration import Tabular, WorksheetFunction
from soffit_addin.catalogue.index import find_function
from soffit_workbooks.inputs.fields import BadValue, Quantity
from soffit_workbooks.inputs.form import Table

_ERRORS = list(CellError)
_SOUND = -1
_NO_NUMBER = "there is no finite result for this input"


def evaluate(name: str, arguments: Sequence[Any]) -> Outcome:
    """Each argument is `OMITTED`, a cell, a row of cells or a list of rows. Bad input never raises."""
    function = find_function(name)
    if function is None:
        return Outcome([[CellError.NAME]], f"Soffit has no function named {name}")
    try:
        wholes, ranges = _bind(function, arguments)
        if ranges.values:
            return ranges.answer(function, wholes)
        return _outcome(function.compute(**wholes))
    except IncomingError as incoming:
        return Outcome([[incoming.error]], str(incoming), (incoming.problem,))
    except InputError as error:
        return Outcome([[ERROR_FOR[error.problems[0].cause]]], str(error), error.problems)


def _bind(function: WorksheetFunction, given: Sequence[Any]) -> tuple[dict[str, Any], "_Ranges"]:
    wholes: dict[str, Any] = {}
    ranges = _Ranges()
    with Problems() as problems:
        if len(given) > len(function.arguments):
            problems.add("", f"too many arguments for {function.signature}", cause="unreadable")
        for index, argument in enumerate(function.arguments):
            cells = given[index] if index < len(given) else OMITTED
            if isinstance(argument.spec, Table) and not argument.spec.min_rows and argument.required:
                # A table that may be empty may be left out, even between others.
                cells = None if cells is OMITTED or (isinstance(cells, list) and not cells) else cells
            try:
                if cells is OMITTED and argument.required:
                    problems.add(argument.name, f"missing. {argument.description}", cause="unreadable")
                elif argument.shape == "each" and isinstance(argument.spec, Quantity):
                    ranges.add(
                        argument.name, argument.spec, argument.default if cells is OMITTED else cells, cells
                    )
                elif cells is not OMITTED:
                    wholes[argument.name] = read_whole(argument, as_grid(argument.name, cells))
            except InputError as error:
                problems.found += error.problems
    return wholes, ranges


class _Ranges:
    """The arguments that are answered cell by cell. A bad cell spoils its own result alone."""

    def __init__(self) -> None:
        self.values: dict[str, Array] = {}
        self._bad_cells: list[Indices] = []
        self._problems: list[Problem] = []

    def add(self, name: str, spec: Quantity, cells: Any, given: Any) -> None:
        if given is OMITTED:
            if cells is not None:
                self.values[name] = np.array([[cells]], dtype=float)
            return
        values, faults = read_each(name, spec, as_grid(name, cells))
        self.values[name] = values
        if faults:
            codes = np.full(values.shape, _SOUND)
            errors = (ERROR_FOR[f.cause] if isinstance(f, BadValue) else f.error for f in faults.values())
            codes.flat[list(faults)] = list(map(_ERRORS.index, errors))
            self._bad_cells.append(codes)
            more = f" (and {len(faults) - 1} more cells)" if len(faults) > 1 else ""
            first = str(next(iter(faults.values()))).removeprefix(f"{name}: ")
            self._problems.append(Problem(name, first + more, cause="unreadable"))

    def answer(self, function: WorksheetFunction, wholes: dict[str, Any]) -> Outcome:
        shape = self._shape()
        flat = {name: np.broadcast_to(values, shape).ravel() for name, values in self.values.items()}
        codes = np.full(math.prod(shape), _SOUND)
        for bad in reversed(self._bad_cells):
            spread = np.broadcast_to(bad, shape).ravel()
            codes = np.where(spread == _SOUND, codes, spread)
        results = self._compute(function, wholes, flat, codes)
        unanswered = (codes == _SOUND) & ~np.isfinite(results).all(axis=1)
        if unanswered.any():
            codes[unanswered] = _ERRORS.index(CellError.NUM)
            self._problems.append(Problem("", _NO_NUMBER))
        width = results.shape[1]
        if width > 1 and min(shape) > 1:
            message = f"each result is a row of {width}, so a range must be one row or one column"
            raise InputError(Problem("", message, cause="unreadable"))
        cells: Any = results + 0.0  # turns -0.0 into 0.0
        if self._problems:
            cells = cells.astype(object)
            cells[codes != _SOUND] = np.array(_ERRORS, dtype=object)[codes[codes != _SOUND], None]
        rows = (cells if width > 1 else cells.reshape(shape)).tolist()
        return Outcome(rows, "\n".join(dict.fromkeys(map(str, self._problems))), tuple(self._problems))

    def _shape(self) -> tuple[int, ...]:
        try:
            shape = np.broadcast_shapes(*{values.shape for values in self.values.values()})
        except ValueError:
            sizes = (
                f"{name} is {v.shape[0]} x {v.shape[1]}" for name, v in self.values.items() if v.size > 1
            )
            raise InputError(
                Problem("", f"ranges differ in size: {', '.join(sizes)}", cause="unreadable")
            ) from None
        if math.prod(shape) > MAX_CELLS:
            raise InputError(Problem("", f"the result would have more than {MAX_CELLS:,} cells"))
        return shape

    def _compute(
        self, function: WorksheetFunction, wholes: dict[str, Any], flat: dict[str, Array], codes: Indices
    ) -> Array:
        """Call the function on the sound cells, and again without those that it refuses."""
        while (sound := np.flatnonzero(codes == _SOUND)).size:
            chosen = flat if sound.size == codes.size else {name: flat[name][sound] for name in flat}
            try:
                answered = np.asarray(function.compute(**wholes, **chosen), dtype=float).reshape(
                    sound.size, -1
                )
            except InputError as error:
                self._problems += error.problems
                for problem in reversed(error.problems):
                    partial = problem.where is not None and problem.where.shape == sound.shape
                    codes[sound[problem.where] if partial else sound] = _ERRORS.index(
                        ERROR_FOR[problem.cause]
                    )
                continue
            results = np.zeros((codes.size, answered.shape[1]))
            results[sound] = answered
            return results
        return np.zeros((codes.size, 1))


def _outcome(result: Any) -> Outcome:
    table = [result.header, *result.rows] if isinstance(result, Tabular) else np.atleast_2d(result)
    rows = [[_cell(value) for value in row] for row in table]
    return Outcome(rows, _NO_NUMBER if any(CellError.NUM in row for row in rows) else "")


def _cell(value: Any) -> Cell:
    cell: Cell = value.item() if isinstance(value, np.generic) else value
    if isinstance(cell, float):
        return cell + 0.0 if math.isfinite(cell) else CellError.NUM
    return "" if cell is None else cell
