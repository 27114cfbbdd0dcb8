"""What passes between a host and the catalogue."""

from dataclasses import dataclass, field
from enum import Enum
from typing import Final, TypeAlias

from soffit.errors import Cause, Problem


class CellError(Enum):
    """A spreadsheet's error value."""

    NULL = "#NULL!"
    DIV0 = "#DIV/0!"
    VALUE = "#VALUE!"
    REF = "#REF!"
    NAME = "#NAME?"
    NUM = "#NUM!"
    NA = "#N/A"


ERROR_FOR: Final[dict[Cause, CellError]] = {
    "unreadable": CellError.VALUE,
    "invalid": CellError.NUM,
    "not_applicable": CellError.NA,
}


class Omitted(Enum):
    OMITTED = "omitted"


# An argument left out of the call. A blank cell is None, and never takes the default.
OMITTED: Final = Omitted.OMITTED

Cell: TypeAlias = float | int | str | bool | CellError | None


@dataclass(frozen=True)
class Outcome:
    """A call's result as rows of cells. `message` says why any of them is an error, and `problems` is that in parts."""

    rows: list[list[Cell]]
    message: str = ""
    problems: tuple[Problem, ...] = field(default=(), compare=False)
