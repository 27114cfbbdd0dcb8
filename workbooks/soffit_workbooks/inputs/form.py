"""An analysis's inputs as a whole: groups of single values, tables, and sheets for pasted data."""

import dataclasses
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from soffit_workbooks.inputs.fields import Field, Text
from soffit_workbooks.inputs.naming import NameKind

if TYPE_CHECKING:
    from soffit_workbooks.inputs.values import Inputs

INPUT_SHEET = "Input"
SCALAR_HEADER = ("Description", "Symbol", "Value", "Unit", "Name", "Help")
PASTE_TOP = 2  # rows of ours above pasted data
CrossCheck: TypeAlias = Callable[["Inputs"], object]


@dataclass(frozen=True)
class Group:
    """Single values under one heading, a row each."""

    title: str
    fields: tuple[Field, ...]
    sheet: str = INPUT_SHEET
    help: str = ""


@dataclass(frozen=True)
class Table:
    """Rows of values. Tables that name the same sheet stand one under another, each found by its title.

    A table with `min_rows` of 0 may be missing from a workbook, so a later release can add one. Its absence is a
    warning, unless it is marked as `added`.
    """

    name: str
    title: str
    columns: tuple[Field, ...]
    sheet: str = ""
    help: str = ""
    min_rows: int = 0
    max_rows: int = 5_000
    added: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "sheet", self.sheet or self.title)


@dataclass(frozen=True)
class Paste:
    """A sheet that takes another program's table as it comes, below two rows of ours."""

    name: str
    sheet: str
    help: str


TITLE_BLOCK = Group(
    "Title block",
    (
        Text("project", "Project", optional=True),
        Text("subject", "Subject", optional=True, help="The part of the structure that this calc covers."),
        Text("made_by", "Made by", optional=True),
        Text("checked_by", "Checked by", optional=True),
        Text("calc_date", "Date", optional=True, help="Left blank, the Summary shows the day of the run."),
        Text("revision", "Revision", optional=True),
    ),
)


@dataclass(frozen=True)
class Form:
    """Everything that one analysis asks for. The title block is added in front.

    Each of `cross_checks` raises `InputError` for values that do not go together. They run even when other
    cells are bad, so that the user gets one list; one that touches a bad cell is passed over.

    `action_checks` hold, for an action, the refusals that it would come to by itself. They run only to complete
    the list once something has been refused. `names` are matched by `soffit.names` as the inputs are read.

    `leading_sheets` come straight after Input, where the order of `sheets` would not suit the work.
    """

    groups: tuple[Group, ...]
    tables: tuple[Table, ...] = ()
    pastes: tuple[Paste, ...] = ()
    cross_checks: tuple[CrossCheck, ...] = ()
    leading_sheets: tuple[str, ...] = ()
    action_checks: Mapping[str, tuple[CrossCheck, ...]] = dataclasses.field(default_factory=dict, hash=False)
    names: tuple[NameKind, ...] = ()

    def __post_init__(self) -> None:
        if TITLE_BLOCK not in self.groups:
            object.__setattr__(self, "groups", (TITLE_BLOCK, *self.groups))
        names = [*(field.name for field in self.fields()), *(part.name for part in self.tables)]
        names += [paste.name for paste in self.pastes]
        if len({name.casefold().replace("_", "") for name in names}) < len(names):
            raise ValueError(f"two inputs share a name: {names}")
        for field in self.fields():
            if not is_definable(field.name):
                raise ValueError(f"{field.name} cannot be a defined name: it reads as a cell address")

    def fields(self) -> Iterator[Field]:
        return (field for group in self.groups for field in group.fields)

    def field(self, name: str) -> Field:
        return {field.name: field for field in self.fields()}[name]

    def table(self, name: str) -> Table:
        return {table.name: table for table in self.tables}[name]

    def sheets(self) -> list[str]:
        """The input sheets in order: Input, the leading ones, the tables, other groups, pasted data."""
        parts: tuple[Table | Group | Paste, ...] = (*self.tables, *self.groups, *self.pastes)
        return list(dict.fromkeys([INPUT_SHEET, *self.leading_sheets, *(part.sheet for part in parts)]))


def is_definable(name: str) -> bool:
    """Whether spreadsheets accept this as a defined name."""
    address = re.fullmatch(r"[a-z]{1,3}[0-9]+|r|c|(rc?|c)[0-9].*|rc|true|false", name, re.IGNORECASE)
    return bool(re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name)) and not address
