"""The outcome of designing a whole member, and the one function that gives it."""

import difflib
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeAlias, TypeVar

from soffit.checks.check import Check, CheckKind
from soffit.checks.verdicts import overall_verdict
from soffit.errors import Problems
from soffit.names import name_key
from soffit.types import Progress, no_progress

if TYPE_CHECKING:
    import pandas as pd

# Columns of equal length, each under a heading that states its unit.
Table: TypeAlias = Mapping[str, Any]


def table_of(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> Table:
    """A table from its rows. With no rows it still has its headings."""
    return {heading: [row[column] for row in rows] for column, heading in enumerate(headings)}


class HasTables(Protocol):
    def tables(self) -> Mapping[str, Table]: ...


Details = TypeVar("Details", bound=HasTables, covariant=True)

_FRAME_COLUMNS = (
    "id",
    "topic",
    "description",
    "clause",
    "demand",
    "capacity",
    "unit",
    "utilisation",
    "verdict",
)


@dataclass(frozen=True)
class Waiver:
    """Marks checks as checked elsewhere. `check` is an id, the start of ids up to a slash, or a topic."""

    check: str
    reference: str

    def covered(self, checks: Sequence[Check]) -> list[Check]:
        """The checks that it names. A name that is both an id and a topic means the id, which covers less."""
        named = _parts(self.check)
        by_id = [check for check in checks if _parts(check.id)[: len(named)] == named]
        return by_id or [check for check in checks if _parts(check.topic) == named]


def _parts(name: str) -> list[str]:
    return [name_key(part) for part in name.split("/")]


@dataclass(frozen=True, eq=False)
class Result(Generic[Details]):
    """All the checks of a member. `details` holds what its analysis found, such as forces and bars.

    `exclusions` name what this kind of design never checks.
    """

    checks: tuple[Check, ...]
    details: Details = field(repr=False)
    warnings: tuple[str, ...] = ()
    exclusions: tuple[str, ...] = ()
    waivers: tuple[Waiver, ...] = ()

    def __post_init__(self) -> None:
        if repeated := [name for name, count in Counter(c.id for c in self.checks).items() if count > 1]:
            raise ValueError(f"two checks share the id {repeated[0]}")

    @cached_property
    def verdict(self) -> str:
        """OK, FAILS or INCOMPLETE."""
        return overall_verdict(check.verdict for check in self.checks)

    def check(self, id: str) -> Check:
        return self._by_id[id]

    def select(self, *kinds: CheckKind, place: Sequence[str] = ()) -> list[Check]:
        """The checks of these kinds, or of all kinds, whose place starts as given. They keep their order."""
        start = tuple(place)
        return [c for c in self.checks if (not kinds or c.kind in kinds) and c.place[: len(start)] == start]

    def with_waivers(self, waivers: Sequence[Waiver]) -> "Result[Details]":
        """A copy in which the named checks count as checked elsewhere. A waiver that names none is refused."""
        with Problems() as problems:
            for row, waiver in enumerate(waivers):
                if not waiver.reference.strip():
                    problems.add("waivers", "say where it is checked instead", row=row, column="reference")
                if not waiver.covered(self.checks):
                    problems.add("waivers", self._no_such_check(waiver.check), row=row, column="check")
        every = (*self.waivers, *waivers)
        references: dict[str, list[str]] = {}
        for waiver in every:
            for check in waiver.covered(self.checks):
                references.setdefault(check.id, []).append(waiver.reference)
        checks = (
            replace(c, waiver="; ".join(references[c.id])) if c.id in references else c for c in self.checks
        )
        return replace(self, checks=tuple(checks), waivers=every)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each check. `remark` holds the waiver's reference, or why the check was not made."""
        import pandas as pd

        rows = [
            (*(getattr(c, name) for name in _FRAME_COLUMNS), c.waiver or c.why_not_checked)
            for c in self.checks
        ]
        frame = pd.DataFrame(rows, columns=[*_FRAME_COLUMNS, "remark"])
        return frame.astype(dict.fromkeys(("demand", "capacity", "utilisation"), float))

    @cached_property
    def tables(self) -> "dict[str, pd.DataFrame]":
        """The results of the analysis, such as forces and bars, by name."""
        import pandas as pd

        return {name: pd.DataFrame(dict(columns)) for name, columns in self.details.tables().items()}

    def __repr__(self) -> str:
        return f"<Result: {self.verdict}, {len(self.checks)} checks>"

    @cached_property
    def _by_id(self) -> dict[str, Check]:
        return {check.id: check for check in self.checks}

    def _no_such_check(self, name: str) -> str:
        names = dict.fromkeys(text for c in self.checks for text in (c.id, c.kind.id, c.topic))
        near = difflib.get_close_matches(name, names, 3)
        hint = (
            "Did you mean " + " or ".join(f'"{text}"' for text in near) + "?"
            if near
            else "Remove this waiver."
        )
        return f'this design has no check "{name}". {hint}'


@dataclass(frozen=True, eq=False)
class Model(ABC):
    """Everything that is needed to design one member. Each analysis has its own kind."""

    waivers: tuple[Waiver, ...] = field(default=(), kw_only=True)

    @abstractmethod
    def evaluate(self, progress: Progress = no_progress) -> Result[Any]:
        """Analyse the member and make every check. Call `soffit.design`, which also applies the waivers."""


def design(model: Model, progress: Progress = no_progress) -> Result[Any]:
    """Analyse a member, choose its bars where the analysis does so, and make every check.

    Input that cannot be used raises `soffit.errors.InputError`.
    """
    if not isinstance(model, Model):
        raise TypeError(f"expected the whole model of a member, found {type(model).__name__}")
    result = model.evaluate(progress)
    return result.with_waivers(model.waivers) if model.waivers else result
