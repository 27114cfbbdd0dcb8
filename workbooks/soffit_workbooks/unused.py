"""Inputs that a run does not use. Each analysis declares them, and a run names or refuses those that were edited."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from soffit.errors import Problem
from soffit_workbooks.inputs.form import Group
from soffit_workbooks.inputs.template import InputSheets
from soffit_workbooks.inputs.values import Inputs, all_blank
from soffit_workbooks.national import COMBINATION
from soffit_workbooks.xlsx.page import Range


@dataclass(frozen=True)
class Unused:
    """Single values, tables or paste sheets that have no effect, with a `reason` that can follow "because".

    A user could take some for a load, a weakness or a limit that was counted. Give those a `remedy`, and they
    are refused. The others are named on the Summary. Neither happens to an input that holds its default or
    its example's value, unless `always` is set. With `rows`, the `names` are columns in those rows of `table`.
    """

    names: Sequence[str]
    reason: str
    remedy: str = ""
    always: bool = False
    table: str = ""
    rows: Sequence[int] = ()


def names_in(*groups: Group) -> list[str]:
    return [entry.name for group in groups for entry in group.fields]


def unused_by_6_10(inputs: Inputs, *names: str) -> Iterator[Unused]:
    """ξ, and any other `names` that act only in (6.10a) and (6.10b)."""
    if inputs[COMBINATION.name] == COMBINATION.default:
        yield Unused(("xi_permanent", *names), "the ultimate combination is (6.10)")


def is_filled(value: Any) -> bool:
    """Whether a single value, a table or a paste sheet holds anything."""
    if isinstance(value, tuple):
        return any(not isinstance(row, tuple) or not all_blank(row) for row in value)
    return value is not None


class PassedOver:
    """The unused inputs that the user has edited."""

    def __init__(
        self, inputs: Inputs, declared: Iterable[Unused], examples: Iterable[Callable[[], Inputs]]
    ) -> None:
        self._inputs = inputs
        self._fields = {entry.name: entry for entry in inputs.form.fields()}
        # The first reason that is declared for an input is the one that is given.
        self._found: dict[Problem, Unused] = {}
        for unused in declared:
            for place in self._filled(unused):
                self._found.setdefault(place, unused)
        self._drop_untouched(map(_made, examples))

    def refusals(self) -> list[Problem]:
        return [
            Problem(at.name, f"this is not used, because {why.reason}. {why.remedy}", at.row, at.column)
            for at, why in self._found.items()
            if why.remedy
        ]

    def warnings(self, sheets: InputSheets) -> list[str]:
        """A line for each reason. The cells are those of the calc, so that the calc gives the same lines when run."""
        places: dict[str, list[str]] = {}
        for place, why in self._found.items():
            places.setdefault(why.reason, []).append(self._described(place, sheets))
        return [f"Not used, because {reason}: {'; '.join(cells)}." for reason, cells in places.items()]

    def _filled(self, unused: Unused) -> Iterator[Problem]:
        for name in unused.names:
            if unused.table:
                rows = (row for row in unused.rows if is_filled(self._inputs[unused.table][row][name]))
                yield from (Problem(unused.table, "", row, name) for row in rows)
            elif is_filled(self._inputs[name]) and (unused.always or not self._is_default(name)):
                yield Problem(name, "")

    def _is_default(self, name: str) -> bool:
        entry = self._fields.get(name)
        return bool(entry and entry.default is not None and entry.read(entry.default) == self._inputs[name])

    def _drop_untouched(self, examples: Iterator[Inputs]) -> None:
        """A workbook does not say which example it began as, so the one that is most like it stands for that."""
        doubtful = [place for place, why in self._found.items() if not (why.always or why.table)]
        if not doubtful:
            return
        values = self._inputs.values
        example = max(examples, key=lambda each: sum(each[name] == values[name] for name in values))
        for place in doubtful:
            if example[place.name] == values[place.name]:
                del self._found[place]

    def _described(self, place: Problem, sheets: InputSheets) -> str:
        form, name = self._inputs.form, place.name
        if name in self._fields:
            return f"{sheets.names[name].address()} ({self._fields[name].label})"
        if pastes := [paste.sheet for paste in form.pastes if paste.name == name]:
            return f"the sheet {pastes[0]}"
        table, block = form.table(name), sheets.blocks[name]
        if place.row is None:
            return f"{block[: len(self._inputs[name])].address()} ({table.title})"
        across = [column.name for column in table.columns].index(str(place.column))
        cell = Range(block.sheet, block.row + place.row, across)
        return f"{cell.address()} ({table.title}, {table.columns[across].label})"


@cache
def _made(example: Callable[[], Inputs]) -> Inputs:
    return example()
