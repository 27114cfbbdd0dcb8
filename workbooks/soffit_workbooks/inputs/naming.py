"""The columns of a form that share one kind of name, such as the load cases."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from soffit.errors import Problem
from soffit.names import Mention, clashes, spellings
from soffit.wording import listed

if TYPE_CHECKING:
    from soffit_workbooks.inputs.values import Inputs

TableColumn: TypeAlias = tuple[str, str]


@dataclass(frozen=True)
class NameKind:
    """`used` are the columns that mention a name. If there is a `defined` column, it must list each name once.

    Names are not checked where `is_read` says that the action does not read these tables.
    """

    what: str
    used: tuple[TableColumn, ...]
    defined: TableColumn | None = None
    is_read: Callable[["Inputs", str], bool] = lambda inputs, action: True

    def respelt(self, tables: Mapping[str, Any]) -> dict[str, Any]:
        """The tables, with each mention of a name spelt as it is where it is defined or first used."""
        spelt = spellings(mention.name for mention in (*self._definitions(tables), *self._uses(tables)))
        changed = dict(tables)
        for table, column in self.used:
            changed[table] = tuple({**row, column: spelt.get(row[column])} for row in changed[table])
        return changed

    def problems(self, tables: Mapping[str, Any]) -> list[Problem]:
        """Names that are defined twice, that only look alike, or that are not defined."""
        defined, used = self._definitions(tables), self._uses(tables)
        found = clashes(defined, used, f"an earlier {self.what} is also called {{}}")
        # A name that could not be read may be the one that seems to be missing.
        if self.defined and defined and len(defined) == len(tables[self.defined[0]]):
            names = dict.fromkeys(mention.name for mention in defined)
            known = f"expected one of the {self.what}s ({listed(names, most=8)})"
            found += [use.problem(f"{known}, found {use.name}") for use in used if use.name not in names]
        return found

    def _definitions(self, tables: Mapping[str, Any]) -> list[Mention]:
        return _mentions(tables, self.defined) if self.defined else []

    def _uses(self, tables: Mapping[str, Any]) -> list[Mention]:
        return [mention for place in self.used for mention in _mentions(tables, place)]


def _mentions(tables: Mapping[str, Any], place: TableColumn) -> list[Mention]:
    table, column = place
    return [Mention(row[column], table, at, column) for at, row in enumerate(tables[table]) if row[column]]
