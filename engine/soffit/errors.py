"""How input is refused: every problem at once, each tied to the input that causes it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from soffit.types import Condition, Mask, Number

# unreadable: not a value of the right kind. invalid: impossible or implausible.
# not_applicable: sound input, but outside the field of use of the chosen method.
Cause: TypeAlias = Literal["unreadable", "invalid", "not_applicable"]
Place: TypeAlias = tuple[str, int | None, str | None]  # a Problem's name, row and column


@dataclass(frozen=True)
class Problem:
    """One fault. `name` is the argument, input or table; `row` (from 0) and `column` point into a table.

    `where` marks the elements at fault in a vectorised call, so that the others can still be answered.
    `other` is a second place that the fault concerns, such as the first use of a name.
    """

    name: str
    message: str
    row: int | None = None
    column: str | None = None
    cause: Cause = "invalid"
    where: Mask | None = field(default=None, compare=False, repr=False)
    other: Place | None = None

    @property
    def place(self) -> Place:
        return self.name, self.row, self.column

    def __str__(self) -> str:
        message = f"{self.message}. See also {_described(*self.other)}" if self.other else self.message
        return f"{place}: {message}" if (place := _described(*self.place)) else message


def _described(name: str, row: int | None, column: str | None) -> str:
    return ", ".join(part for part in (name, "" if row is None else f"row {row + 1}", column) if part)


class InputError(ValueError):
    """Input that Soffit refuses."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class Problems:
    """Gathers problems; as a context manager it raises them together on leaving."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(
        self,
        name: str,
        message: str,
        *,
        row: int | None = None,
        column: str | None = None,
        cause: Cause = "invalid",
    ) -> None:
        self.found.append(Problem(name, message, row, column, cause))

    def require(
        self, holds: Condition, name: str, message: str, *values: Number, cause: Cause = "invalid"
    ) -> None:
        """Note a problem unless `holds` everywhere. `values` at the first fault fill `message`."""
        if holds is True or np.all(holds):
            return
        faults = ~np.asarray(holds)
        if values:
            faults, *spread = np.broadcast_arrays(faults, *values)
            message = message.format(*(f"{value[faults].flat[0]:g}" for value in spread))
        self.found.append(Problem(name, message, cause=cause, where=faults if faults.ndim else None))

    def within(self, name: str, value: Number, low: float, high: float, unit: str = "") -> None:
        """Require a value that is plausible for its unit. NaN never is."""
        holds = (value >= low) & (value <= high)
        if holds is not True:
            self.require(holds, name, f"expected {low:g} to {high:g} {unit}".rstrip() + ", found {}", value)

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Note what a block refuses and go on, so that it does not hide the faults that do not depend on it."""
        try:
            yield
        except InputError as error:
            self.found += [problem for problem in error.problems if problem not in self.found]

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)

    def __enter__(self) -> "Problems":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            if error.problems != tuple(self.found):
                raise InputError(*self.found, *error.problems) from None
        elif error is None:
            self.raise_any()
