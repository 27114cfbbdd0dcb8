"""The inputs of a calc that differ from its own record of what was run."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from soffit.errors import Problem
from soffit_workbooks.calc.record import recorded_inputs
from soffit_workbooks.inputs.fields import describe, is_blank
from soffit_workbooks.inputs.template import shown
from soffit_workbooks.inputs.values import Grid, Inputs, all_blank
from soffit_workbooks.verify.cells import Difference

_MOST_IN_A_TABLE = 10


def edited_inputs(inputs: Inputs, record: Grid) -> list[Difference]:
    form, (singles, blocks) = inputs.form, recorded_inputs(record)
    edits = [
        _edit(inputs, Problem(field.name, ""), inputs[field.name], singles[field.name])
        for field in form.fields()
        if field.name in singles and not _is_same(inputs[field.name], singles[field.name])
    ]
    for table in form.tables:
        names = [column.name for column in table.columns]
        rows = [[row[name] for name in names] for row in inputs[table.name]]
        edits += list(_block_edits(inputs, table.name, names, rows, blocks.get(table.name, [])))[
            :_MOST_IN_A_TABLE
        ]
    for paste in form.pastes:
        rows = [list(row) for row in inputs[paste.name] if not all_blank(row)]
        if any(_block_edits(inputs, paste.name, (), rows, blocks.get(paste.name, []))):
            edits.append(
                Difference(inputs.locate(Problem(paste.name, "")), "other data", "the data as pasted", True)
            )
    return edits


def _block_edits(
    inputs: Inputs, name: str, columns: Sequence[str], now: Grid, then: Grid
) -> Iterator[Difference]:
    if len(now) != len(then):
        yield Difference(inputs.locate(Problem(name, "")), f"{len(now)} rows", f"{len(then)}", True)
        return
    for index, (new, old) in enumerate(zip(now, then, strict=True)):
        for across, (found, recorded) in enumerate(zip_longest(new, old)):
            if not _is_same(found, recorded):
                column = columns[across] if across < len(columns) else None
                yield _edit(inputs, Problem(name, "", index, column), found, recorded)


def _edit(inputs: Inputs, place: Problem, found: Any, recorded: Any) -> Difference:
    return Difference(inputs.locate(place), _described(shown(found)), _described(recorded), True)


def _described(value: Any) -> str:
    return f"{value:.15g}" if isinstance(value, float) else describe(value)


def _is_same(found: Any, recorded: Any) -> bool:
    found = found if isinstance(recorded, bool) else shown(found)
    if isinstance(found, int | float) and isinstance(recorded, int | float):
        return f"{found + 0.0:.14g}" == f"{recorded + 0.0:.14g}"  # a spreadsheet keeps 15 digits
    return bool(found == recorded) or (is_blank(found) and is_blank(recorded))
