"""What the sheets of one calc workbook share: the cell of each step so far, and of every check."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from soffit.checks import Check, CheckKind, Result
from soffit.checks.verdicts import NO_VALUE
from soffit.tracing import Given, Live, Reference, Step, Traced, reference, steps_behind, value_of
from soffit.tracing.notation import StandIn
from soffit_workbooks.calc.formula import formula_of
from soffit_workbooks.xlsx.page import Cell, Range, number_format

STALE_NAME = "out_of_date"
STALE = reference(False, STALE_NAME)
# A third decimal above 1, so that a failing 1.003 is not shown as 1.00.
UTILISATION_FORMAT = "[<=1]0.00;0.000"

Cells = Mapping[int, Traced]  # by the identity of what they hold


@dataclass(frozen=True)
class ShownCheck:
    """One of the engine's checks, with the cells that show its outcome."""

    check: Check
    utilisation_cell: Range | None
    verdict_cell: Range

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "check"), name)


@dataclass
class Ledger:
    """`input_cell` finds the cell of an input. With a `result`, only its checks may be shown, and each once."""

    input_cell: Callable[[Given], Live]
    result: Result[Any] | None = None
    steps: dict[int, Traced] = field(default_factory=dict)
    checks: list[ShownCheck] = field(default_factory=list)
    _shown: set[str] = field(default_factory=set)

    def stand_in(self, near: Cells | None = None) -> StandIn:
        """Finds the cell that holds a part of a formula. Those `near` come first, such as a table's own row."""

        def find(part: Traced) -> Live:
            if isinstance(part, Reference):
                return part
            for cells in (near or {}, self.steps):
                if part.identity in cells:
                    return cells[part.identity]
            return self.input_cell(part) if isinstance(part, Given) else part

        return find

    def missing_steps(self, *values: Live, near: Cells | None = None) -> tuple[Step, ...]:
        """The steps behind these values that no cell holds yet."""
        return steps_behind(
            *values, known=lambda part: part.identity in self.steps or part.identity in (near or ())
        )

    def cell(
        self,
        live: Live,
        sheet: str,
        *,
        digits: int | None = None,
        solved: bool = False,
        near: Cells | None = None,
    ) -> Cell:
        """A formula for a traced value, else the value; `solved` marks a number as a solver's."""
        value, find = value_of(live), self.stand_in(near)
        if isinstance(value, float) and not math.isfinite(value):
            # No spreadsheet can hold it, nor compute it without an error.
            return Cell(NO_VALUE if math.isnan(value) else "∞" if value > 0 else "−∞", "number")
        written = find(live) if isinstance(live, Traced) else live
        is_formula = isinstance(written, Traced) and (
            isinstance(written, Reference) or bool(written.operation)
        )
        formula = formula_of(live, sheet, find) if is_formula else ""
        if isinstance(value, str | bool) or value is None:
            style = "number" if value == NO_VALUE else "text"
            return Cell(
                value, style, formula, number_format(1, digits) if formula and style == "number" else ""
            )
        shown = "0" if isinstance(value, int) and digits is None else number_format(abs(value), digits)
        return Cell(value + 0, "solved" if solved and not formula else "number", formula, shown)

    def place(self, live: Live, cell: Cell, at: Range, symbol: str) -> Live:
        """What later formulas use for a value that now stands in a cell. A step keeps its first cell."""
        if cell.value != value_of(live) or cell.value is None:
            return value_of(live)
        held = reference(cell.value, at, symbol or (live.symbol if isinstance(live, Step) else ""), live)
        if isinstance(live, Step):
            self.steps.setdefault(live.identity, held)
        return held

    def admit(self, check: Check) -> Check:
        """The result's own record of a check that is about to be shown, which knows of any waiver."""
        if self.result is None:
            return check
        own = self.result.check(check.id)
        if own.criterion is not check.criterion or own.holds is not check.holds or check.id in self._shown:
            raise ValueError(f"a sheet may show the engine's check {check.id} once, and cannot make its own")
        self._shown.add(check.id)
        return own

    def own_kind(self, topic: str) -> CheckKind:
        """For a check of a user's own analysis, which has no result from the engine."""
        if self.result is not None:
            raise ValueError(f"a sheet cannot add the check {topic} to the engine's result")
        return CheckKind(f"check-{len(self.checks) + 1}", topic)

    def not_shown(self) -> list[Check]:
        return [check for check in self.result.checks if check.id not in self._shown] if self.result else []
