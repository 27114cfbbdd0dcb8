"""Tables on a calc sheet, filled a row at a time so that a cell can refer to those before it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import takewhile

from soffit.checks import NOT_CHECKED, WAIVED, Check, Criterion
from soffit.checks.verdicts import utilisation_of, verdict_at, verdict_if
from soffit.tracing import Live, Step, Traced, reference, symbols_of, value_of, where
from soffit.tracing.notation import symbol_or_formula
from soffit_workbooks.calc.ledger import STALE, UTILISATION_FORMAT, Ledger, ShownCheck
from soffit_workbooks.xlsx.page import Cell, Page, Range, number_format
from soffit_workbooks.xlsx.styles import OUT_OF_DATE

VERDICT_WIDTH = 150


@dataclass(frozen=True)
class Column:
    """Plain numbers are styled as a solver's unless `given`, as for a list of positions.

    A traced column with a `symbol` has its formula, and its `clause`, listed under the table. In a table of checks,
    `shows` is the check's step or `found_at` entry, if that is not called by the column's symbol or title.
    """

    title: str
    unit: str = ""
    symbol: str = ""
    _: KW_ONLY
    digits: int | None = None
    given: bool = False
    clause: str = ""
    shows: str = ""


UTILISATION, VERDICT = Column("Utilisation"), Column("Verdict")
# As `shows`: the two sides of the check itself.
DEMAND, CAPACITY = "demand", "capacity"


class RowWriter:
    """Puts cells from left to right. Its formulas refer to this row's cells before any others."""

    def __init__(self, page: Page, ledger: Ledger, row: int, column: int = 0) -> None:
        self._page, self._ledger, self._row, self._column = page, ledger, row, column
        self.near: dict[int, Traced] = {}

    def write(self, cell: Cell) -> Range:
        self._page.cells[self._row, self._column] = cell
        self._column += 1
        return Range(self._page.name, self._row, self._column - 1)

    def hold(self, live: Live, cell: Cell, symbol: str = "") -> Live:
        """Write the cell of a value, and return a reference to it."""
        held = self._ledger.place(live, cell, self.write(cell), symbol)
        if isinstance(live, Traced) and isinstance(held, Traced):
            self.near[live.identity] = held
        return held

    def outcome(self, check: Check, sides: Criterion | None = None, with_utilisation: bool = True) -> Live:
        """The cells of a check's utilisation and verdict. `sides` holds the cells of its value and limit."""
        check, criterion = self._ledger.admit(check), sides or check.criterion
        utilisation, at = None, None
        if criterion and not check.reason:
            cell = self._cell(utilisation_of(criterion.demand, criterion.capacity), solved=True)
            cell.number_format = UTILISATION_FORMAT
            at = self.write(cell)
            utilisation = reference(cell.value, at, "u")
        elif with_utilisation:
            self.write(Cell(None))
        if check.waiver:
            verdict = WAIVED
        elif utilisation is not None:
            verdict = verdict_at(utilisation)
        else:
            verdict = NOT_CHECKED if check.verdict == NOT_CHECKED else verdict_if(check.holds)
        cell = self._cell(where(STALE, OUT_OF_DATE, verdict))
        cell.style, cell.number_format = "verdict", ""
        place = self.write(cell)
        self._page.min_widths[place.column] = VERDICT_WIDTH
        self._page.numbered = True  # the Summary cites a check by its row
        self._page.verdicts.append(place)
        self._ledger.checks.append(ShownCheck(check, at, place))
        return utilisation

    def _cell(self, live: Live, digits: int | None = None, solved: bool = False) -> Cell:
        return self._ledger.cell(live, self._page.name, digits=digits, solved=solved, near=self.near)


def joined(cells: Iterable[Range]) -> list[Range]:
    """The same cells, with each run down a column as one range."""
    runs: dict[tuple[str, int, int], Range] = {}
    for cell in cells:
        above = runs.pop((cell.sheet, cell.column, cell.row), None)
        run = Range(cell.sheet, above.row, cell.column, above.rows + cell.rows) if above else cell
        runs[cell.sheet, cell.column, run.row + run.rows] = run
    return list(runs.values())


def comparison(check: Check, ledger: Ledger, near: dict[int, Traced] | None = None) -> str:
    """What a check asks, in symbols."""
    find, criterion = ledger.stand_in(near), check.criterion
    if criterion is None:
        return symbol_or_formula(check.holds, find) if isinstance(check.holds, Traced) else ""
    sides = (symbol_or_formula(side, find) for side in (criterion.value, criterion.limit))
    return (" ≥ " if criterion.at_least else " ≤ ").join(sides)


class TableRow(RowWriter):
    def __init__(self, table: "CalcTable", page: Page, ledger: Ledger) -> None:
        super().__init__(page, ledger, page.append())
        self._table = table

    def put(self, live: Live) -> Live:
        """The next cell. Returns a reference to it. None or NaN leaves it empty: a gap in a chart."""
        column = self._table.columns[self._column]
        value = value_of(live)
        if (
            isinstance(value, float)
            and math.isnan(value)
            and not (isinstance(live, Traced) and live.operation)
        ):
            self.write(Cell(None))
            return value
        cell = self._cell(live, column.digits, solved=not column.given)
        is_new = isinstance(live, Traced) and self._ledger.stand_in(self.near)(live) is live
        if column.symbol and is_new and live.operation:
            clause = column.clause or (live.clause if isinstance(live, Step) else "")
            self._explain(f"{column.symbol} =", symbols_of(live, self._ledger.stand_in(self.near)), clause)
            self._explain_steps(*live.operands)
        return self.hold(live, cell, column.symbol)

    def put_all(self, *values: Live) -> list[Live]:
        return [self.put(value) for value in values]

    def fill(self, check: Check) -> None:
        """Fill the rest of the row from a check, as far as any utilisation or verdict.

        Each column takes the step with its symbol, or the `found_at` entry with its symbol or its title in lower
        case. Where the check has neither, the cell stays empty.
        """
        values: dict[str, Live] = {**{step.symbol: step for step in check.steps}, **check.found_at}
        if check.criterion:
            values |= {DEMAND: check.criterion.demand, CAPACITY: check.criterion.capacity}
        for column in takewhile(
            lambda each: each not in (UTILISATION, VERDICT), self._table.columns[self._column :]
        ):
            self.put(values.get(column.shows or column.symbol or column.title.lower()))

    def show(self, check: Check) -> Live:
        """As `fill`, and then the check's utilisation and verdict. Returns the cell of its utilisation."""
        self.fill(check)
        if not check.reason:
            self._explain("Check:", comparison(check, self._ledger, self.near), check.clause)
            self._explain_steps(*check.compared)
        return self.outcome(check, with_utilisation=UTILISATION in self._table.columns)

    def check(self, topic: str, demand: Live, capacity: Live, label: str = "") -> Live:
        """Two cells for a check of a user's own analysis, in a book that has no result."""
        return self.outcome(
            self._ledger.own_kind(topic).check(Criterion(demand, capacity), description=label)
        )

    def utilisation(self, topic: str, utilisation: Live, label: str = "") -> Live:
        """As `check`, for a rule that gives the utilisation itself."""
        kind = self._ledger.own_kind(topic)
        return self.outcome(kind.check(Criterion.interaction(utilisation), description=label))

    def condition(self, topic: str, holds: Live, label: str = "") -> None:
        """As `check`, with one cell, for a rule that holds or does not."""
        self.outcome(self._ledger.own_kind(topic).condition(holds, description=label), with_utilisation=False)

    def not_checked(self, topic: str, why: str, label: str = "") -> None:
        """As `check`, with one cell, for one that could not be made."""
        self.outcome(self._ledger.own_kind(topic).not_checked(why, description=label), with_utilisation=False)

    def _explain_steps(self, *values: Live) -> None:
        """A step that has no column and no row of its own is still spelt out under the table."""
        for step in self._ledger.missing_steps(*values, near=self.near):
            worded = symbols_of(step, self._ledger.stand_in(self.near)) if step.operation else None
            self._explain(f"{step.symbol} =", worded or f"{step.value:.4g} {step.unit}".rstrip(), step.clause)

    def _explain(self, lead: str, formula: str, clause: str) -> None:
        if formula and f"{formula} =" != lead:
            self._table.legend.setdefault(lead, {}).setdefault(formula, clause)


class CalcTable:
    """Finish a table before adding anything else to its sheet."""

    def __init__(self, page: Page, ledger: Ledger, columns: Sequence[Column]) -> None:
        self.columns = tuple(columns)
        self.legend: dict[str, dict[str, str]] = {}  # the formulas of each symbol, with their clauses
        self._page, self._ledger = page, ledger
        page.headers.append(page.append(*map(_header, columns), with_next=True))
        self._top, self._rows = page.row, 0

    def row(self) -> TableRow:
        if self._page.row != self._top + self._rows:
            raise RuntimeError(
                f"something else was added to {self._page.name} before this table was finished"
            )
        self._rows += 1
        return TableRow(self, self._page, self._ledger)

    def add(self, *values: Live) -> list[Live]:
        """A whole row. Returns a reference to each cell."""
        return self.row().put_all(*values)

    def column(self, which: int | Column) -> Range:
        """A column's cells, for a chart. Slice it to take some rows."""
        index = which if isinstance(which, int) else self.columns.index(which)
        return Range(self._page.name, self._top, index % len(self.columns), max(self._rows, 1))

    def finish(self) -> None:
        """Give each column one number format, and list the formulas in symbols."""
        for index, column in enumerate(self.columns):
            cells = [
                self._page.cells.setdefault((self._top + i, index), Cell(None)) for i in range(self._rows)
            ]
            sizes = [abs(cell.value) for cell in cells if isinstance(cell.value, float)]
            if any(cell.style in ("number", "solved") for cell in cells):
                self._page.cells[self._top - 1, index].style = "header number"
            size = max(sizes, default=0)
            for cell in cells if sizes else ():
                if cell.number_format and cell.number_format != UTILISATION_FORMAT:
                    cell.number_format = number_format(size if size > 1e-9 else 0, column.digits)
        for lead, formulas in sorted(self.legend.items(), key=lambda entry: entry[0] == "Check:"):
            # Formulas that differ in every row hold numbers, not symbols; the first stands for them all.
            shown = (
                "   or   ".join(formulas) if len(formulas) <= 3 else f"{next(iter(formulas))}   (first row)"
            )
            clauses = ", ".join(dict.fromkeys(filter(None, formulas.values())))
            text = f"{lead} {shown}" + (f"     see {clauses}" if clauses else "")
            self._page.append(Cell(text, "note", wide=True, symbols_from=0))
        self._page.tables.append(range(self._top - 1, self._page.row))


def _header(column: Column) -> Cell:
    # A no-break space keeps the symbol and its unit on one line.
    below = "\u00a0".join(part for part in (column.symbol, column.unit and f"[{column.unit}]") if part)
    text = "\n".join(part for part in (column.title, below) if part)
    return Cell(text, "header", symbols_from=len(column.title))
