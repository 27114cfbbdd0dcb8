"""Input values that have passed their declaration, and the cells that they came from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from soffit.errors import InputError, Problem, Problems
from soffit.errors import Place as Place
from soffit_workbooks.inputs.fields import BadValue, Field, is_blank
from soffit_workbooks.inputs.form import Form, Table

Row: TypeAlias = Mapping[str, Any]
Grid: TypeAlias = Sequence[Sequence[object]]


class Unread(InputError):
    """A cross-check asked for a value that was itself refused. It adds no problem to the list."""


@dataclass(frozen=True)
class Inputs:
    """`inputs["span"]` is a value; a table is a tuple of rows keyed by column; pasted data is a grid."""

    form: Form
    values: Mapping[str, Any]
    cells: Mapping[Place, str] = field(default_factory=dict, compare=False)
    refused: frozenset[str] = frozenset()
    notes: tuple[str, ...] = field(default=(), compare=False)  # what the reader assumed or left out
    faults: tuple[Problem, ...] = field(default=(), compare=False)  # why the `refused` were refused

    def __post_init__(self) -> None:
        for kind in self.form.names:
            object.__setattr__(self, "values", kind.respelt(self.values))

    def __getitem__(self, name: str) -> Any:
        if name in self.refused:
            raise Unread
        return self.values[name]

    def sound(self, name: str, stand_in: Any) -> Any:
        """A value, or `stand_in` if it was refused. This is for a cross-check that does not depend on it."""
        return stand_in if name in self.refused else self.values[name]

    def sound_rows(self, table: str) -> tuple[Row, ...]:
        """A table without its refused rows. `cross_check` numbers the rows of any problem as the user does."""
        return tuple(self.values[table][row] for row in self._sound_numbers(table))

    def _sound_numbers(self, table: str) -> list[int]:
        bad = {fault.row for fault in self.faults if fault.name == table}
        return [row for row in range(len(self.values[table])) if row not in bad]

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

    def explain(self, problem: Problem) -> str:
        """A problem as one line for the user, with its cell and any second cell that it concerns."""
        place, message = self.locate(problem), problem.message
        if problem.other:
            name, row, column = problem.other
            message += f". See also {self.locate(Problem(name, '', row, column))}"
        return f"{place}: {message}" if place else message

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

    def cross_check(self, action: str = "", known: Iterable[Problem] = ()) -> list[Problem]:
        """The problems that are `known`, and all that the form finds. With an action, those that it would meet too."""
        problems = Problems()
        for check in (*self.form.cross_checks, *self.form.action_checks.get(action, ())):
            with problems.gathering():
                check(self)
        found = list(dict.fromkeys([*known, *filter(None, map(self._renumbered, problems.found))]))
        places = {problem.place for problem in found}
        for kind in self.form.names:
            with suppress(Unread):
                if kind.is_read(self, action):
                    found += (p for p in kind.problems(self.values) if p.other or p.place not in places)
        # A name that clashes with another needs no second line to say that it is unknown.
        clashing = {problem.place: problem for problem in reversed(found) if problem.other}
        return list(dict.fromkeys(clashing.get(problem.place, problem) for problem in found))

    def _renumbered(self, problem: Problem) -> Problem | None:
        """A problem that was found in `sound_rows`. One with such a table as a whole may be due to the missing rows."""
        if problem.name not in self.refused:
            return problem
        if problem.row is None:
            return None

        def row_of(table: str, row: int | None) -> int | None:
            return self._sound_numbers(table)[row] if row is not None and table in self.refused else row

        other = problem.other and (problem.other[0], row_of(*problem.other[:2]), problem.other[2])
        return replace(problem, row=row_of(problem.name, problem.row), other=other)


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
        noun = "row" if expected.endswith(" 1") else "rows"
        problems.add(table.name, f"expected {expected} {noun}, found {len(rows)}", cause="unreadable")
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
