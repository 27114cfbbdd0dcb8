"""Input values that have passed their declaration, and the cells that they came from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from soffit.errors import InputError, Problem, Problems
from soffit_workbooks.inputs.fields import BadValue, Field, is_blank
from soffit_workbooks.inputs.form import Form, Table

Row: TypeAlias = Mapping[str, Any]
Grid: TypeAlias = Sequence[Sequence[object]]
Place: TypeAlias = tuple[str, int | None, str | None]  # a Problem's name, row and column


class Unread(Exception):
    """A cross-check asked for a value that was itself refused."""


@dataclass(frozen=True)
class Inputs:
    """`inputs["span"]` is a value; a table is a tuple of rows keyed by column; pasted data is a grid."""

    form: Form
    values: Mapping[str, Any]
    cells: Mapping[Place, str] = field(default_factory=dict, compare=False)
    refused: frozenset[str] = frozenset()
    notes: tuple[str, ...] = field(default=(), compare=False)  # what the reader assumed or left out

    def __getitem__(self, name: str) -> Any:
        if name in self.refused:
            raise Unread(name)
        return self.values[name]

    def pick(self, *names: str) -> dict[str, Any]:
        """Several values as keyword arguments."""
        return {name: self[name] for name in names}

    def with_values(self, **changes: object) -> "Inputs":
        """A copy with other values, validated like any."""
        cells = {place: cell for place, cell in self.cells.items() if place[0] not in changes}
        return replace(filled(self.form, **{**self.values, **changes}), cells=cells, notes=self.notes)

    def cell_of(self, problem: Problem) -> str | None:
        """The nearest known cell to a problem, as `Sheet!C5`."""
        name, row, column = problem.name, problem.row, problem.column
        places: tuple[Place, ...] = ((name, row, column), (name, row, None), (name, None, None))
        return next((self.cells[place] for place in places if place in self.cells), None)

    def locate(self, problem: Problem) -> str:
        """Where a problem lies, as the user knows the place: its cell, and the labels of the input and its column."""
        form, cell = self.form, self.cell_of(problem)
        labels = {**{f.name: f.label for f in form.fields()}, **{t.name: t.title for t in form.tables}}
        labels |= {paste.name: paste.sheet for paste in form.pastes}
        row = "" if problem.row is None else f"row {problem.row + 1}"
        if problem.name not in labels:
            return ", ".join(part for part in (problem.name, row, problem.column) if part)
        columns = {
            c.name: c.label for table in form.tables if table.name == problem.name for c in table.columns
        }
        what = ", ".join(
            part for part in (labels[problem.name], row, columns.get(problem.column or "")) if part
        )
        return f"{cell} ({what})" if cell else what

    @staticmethod
    @contextmanager
    def blaming(**names: str) -> Iterator[None]:
        """Where the engine calls an input by another name than the form: `blaming(engine_name="form_name")`."""
        try:
            yield
        except InputError as error:
            renamed = (
                replace(problem, name=names.get(problem.name, problem.name)) for problem in error.problems
            )
            raise InputError(*renamed) from None

    def cross_check(self) -> list[Problem]:
        found: list[Problem] = []
        for check in self.form.cross_checks:
            try:
                check(self)
            except InputError as error:
                found += error.problems
            except Unread:
                continue
        return list(dict.fromkeys(found))


def filled(form: Form, /, **given: Any) -> Inputs:
    """Inputs from code, as for an example. A table's rows are sequences in column order, or mappings."""
    values: dict[str, Any] = {}
    with Problems() as problems:
        for entry in form.fields():
            values[entry.name] = read_cell(entry, given.pop(entry.name, entry.default), problems, entry.name)
        for table in form.tables:
            rows = [_by_column(table, row) for row in given.pop(table.name, ())]
            values[table.name] = read_rows(table, rows, problems)
        for paste in form.pastes:
            values[paste.name] = tuple(map(tuple, given.pop(paste.name, ())))
        for name in given:
            problems.add(name, "there is no such input")
    return Inputs(form, values)


def _by_column(table: Table, row: Row | Sequence[object]) -> Row:
    if isinstance(row, Mapping):
        return row
    return {column.name: cell for column, cell in zip(table.columns[: len(row)], row, strict=True)}


def read_cell(entry: Field, cell: Any, problems: Problems, name: str, row: int | None = None) -> Any:
    try:
        return entry.read(cell.item() if hasattr(cell, "item") else cell)
    except BadValue as bad:
        problems.add(name, str(bad), row=row, column=None if row is None else entry.name, cause=bad.cause)
        return None


def read_rows(table: Table, rows: Sequence[Row], problems: Problems) -> tuple[Row, ...]:
    """A table's rows, validated. A column that a row lacks altogether takes its default."""
    if not table.min_rows <= len(rows) <= table.max_rows:
        expected = f"at least {table.min_rows}" if len(rows) < table.min_rows else f"at most {table.max_rows}"
        problems.add(table.name, f"expected {expected} rows, found {len(rows)}", cause="unreadable")
        return ()
    return tuple(
        {
            column.name: read_cell(column, row.get(column.name, column.default), problems, table.name, index)
            for column in table.columns
        }
        for index, row in enumerate(rows)
    )


def all_blank(cells: Iterable[object]) -> bool:
    return all(map(is_blank, cells))
