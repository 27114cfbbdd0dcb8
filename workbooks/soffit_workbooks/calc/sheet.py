"""One sheet of a calculation: steps and checks in rows, with tables, charts and drawings between them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from soffit.checks import Check, Criterion
from soffit.tracing import Live, Reference, Step, Traced, steps_behind, symbols_of, where
from soffit.tracing.notation import symbol_or_formula
from soffit.tracing.steps import Label
from soffit_workbooks.calc.ledger import Ledger
from soffit_workbooks.calc.tables import (
    UTILISATION,
    VERDICT,
    CalcTable,
    Column,
    RowWriter,
    comparison,
    joined,
)
from soffit_workbooks.xlsx.page import Cell, Chart, Page, Picture, Range

_HEADER = ("Description", "Symbol", "Formula", "Value", "Unit", "Limit", "Utilisation", "Verdict", "Clause")
_FORMULA, _VALUE, _LIMIT, _UTILISATION, _VERDICT, _CLAUSE = 2, 3, 5, 6, 7, 8
_SHORT_FORMULA = 48  # characters


class CalcSheet:
    """Everything is added below what is there. Steps and tables read best on sheets of their own."""

    def __init__(self, name: str, title: str, ledger: Ledger, hidden: bool = False) -> None:
        self._page = Page(name, hidden=hidden)
        self._ledger = ledger
        self._table: CalcTable | None = None
        self._step_rows: list[int] = []
        self._meanings: dict[str, int] = {}  # the step that each symbol last stood for on this sheet
        self._under_step_header = self._has_tables = False
        self._page.line(title, "title")

    @property
    def name(self) -> str:
        return self._page.name

    def heading(self, text: str) -> None:
        self._free_page().heading(text)

    def note(self, text: str, *, symbols: bool = False) -> None:
        """A remark across the page. With `symbols`, m_Ed is set with a subscript."""
        page = self._free_page()
        cell = Cell(text, "note", wide=True, symbols_from=0 if symbols else None)
        page.append(cell, with_next=page.row - 1 in page.with_next)

    def figure(self, figure: Chart | Picture) -> None:
        self._free_page().figure(figure)

    def table(
        self, title: str, columns: Sequence[Column], rows: Iterable[Iterable[Live]] = (), note: str = ""
    ) -> CalcTable:
        page = self._free_page()
        if title:
            page.heading(title)
        if note:
            page.line(note, with_next=True)
        self._table = table = CalcTable(page, self._ledger, columns)
        self._under_step_header, self._has_tables = False, True
        for row in rows:
            table.add(*row)
        return table

    def check_table(
        self, title: str, columns: Sequence[Column], checks: Iterable[Check], note: str = ""
    ) -> CalcTable:
        """A row for each check, as `TableRow.show` fills it. The utilisation and the verdict are added."""
        checks = list(checks)
        outcome = (UTILISATION, VERDICT) if any(check.criterion for check in checks) else (VERDICT,)
        table = self.table(title, (*columns, *outcome), note=note)
        for check in checks:
            table.row().show(check)
        return table

    def steps(self, *values: Live) -> None:
        """A row for each of these steps, and for those behind them, that the workbook does not show yet."""
        for missing in self._ledger.missing_steps(*values):
            self._recall(*missing.operands)
            self._step_row(missing)

    def repeat(self, *values: Step) -> None:
        """A row for each step even if the workbook shows it already, so that this part can be read by itself."""
        for value in values:
            self.steps(*value.operands)
            home = self._ledger.steps.get(value.identity)
            at = home.cell if isinstance(home, Reference) and isinstance(home.cell, Range) else None
            self._step_row(value, f"from sheet {at.sheet}, row {at.row + 1}" if at else None)

    def show(self, *checks: Check) -> None:
        """Each check as a row, under those of its steps that the workbook does not show yet."""
        for check in checks:
            self._check_row(check)

    def step(
        self,
        description: str,
        symbol: str,
        value: Live,
        unit: str = "",
        clause: str = "",
        *,
        digits: int | None = None,
        formula: str | None = None,
        only_if: Live = True,
        given: bool = False,
    ) -> Live:
        """A row that no check rests on, such as a load's total. Returns a reference to its cell.

        A traced value becomes a live formula, with its symbols beside it unless `formula` says it in words. A
        plain number is styled as a solver's, unless it is a `given` constant. The cell shows n/a while
        `only_if` is false.
        """
        named = _named(description, symbol, value, unit, clause, digits, "" if given else "from the run")
        self.steps(*named.operands)
        if formula is None and only_if is not True:
            formula = self._formula(named)
        guarded = _named(description, symbol, where(only_if, value, "n/a"), unit, clause, digits, "")
        return self._step_row(named if only_if is True else guarded, formula, given)

    def check(
        self,
        description: str,
        symbol: str,
        value: Live,
        limit: Live,
        unit: str = "",
        clause: str = "",
        *,
        at_least: bool = False,
        topic: str = "",
        digits: int | None = None,
        formula: str | None = None,
    ) -> Live:
        """A check of a user's own analysis, in a book that has no result. Returns the utilisation."""
        named = _named(description, symbol, value, unit, clause, digits, "")
        check = self._ledger.own_kind(topic or description).check(
            Criterion(named, limit, unit, clause, at_least), description=description
        )
        return self._check_row(check, formula)

    def condition(
        self, description: str, holds: Live, clause: str = "", *, topic: str = "", remark: str = ""
    ) -> None:
        """As `check`, for a rule that holds or does not."""
        kind = self._ledger.own_kind(topic or description)
        self._check_row(kind.condition(holds, clause=clause, description=description), remark or None)

    def not_checked(self, description: str, why: str, clause: str = "", *, topic: str = "") -> None:
        """As `check`, for one that could not be made."""
        self.show(
            self._ledger.own_kind(topic or description).not_checked(
                why, clause=clause, description=description
            )
        )

    def finish(self) -> Page:
        page = self._free_page()
        if not page.verdicts and not self._has_tables:
            for row in self._step_rows:
                page.cells[row, _LIMIT] = page.cells.pop((row, _CLAUSE))
                del page.cells[row, _UTILISATION], page.cells[row, _VERDICT]
            page.max_widths[_FORMULA] = 380
        self._step_rows = []
        page.verdicts = joined(page.verdicts)
        return page

    def _recall(self, *operands: Live) -> None:
        """Repeat the steps of a formula whose symbols have since stood for others on this sheet."""
        for operand in operands:
            if isinstance(operand, Step) and operand.identity in self._ledger.steps:
                if self._meanings.get(operand.symbol, operand.identity) != operand.identity:
                    self.repeat(operand)
            elif isinstance(operand, Traced):
                self._recall(*operand.operands)

    def _formula(self, value: Step) -> str:
        worded = symbols_of(value, self._ledger.stand_in()) if value.operation else value.origin
        return "" if worded == value.symbol else worded

    def _step_row(self, value: Step, worded: str | None = None, given: bool = False) -> Live:
        worded = self._formula(value) if worded is None else worded
        row = self._row(value.description, value.symbol, worded, value.unit, value.clause)
        return self._value(row, _VALUE, value, value.digits, value.symbol, solved=not given)

    def _check_row(self, check: Check, worded: str | None = None) -> Live:
        criterion = check.criterion
        if criterion is None or check.reason:
            self.steps(*check.compared)
            worded = check.reason or worded
            row = self._row(
                check.description, "", worded or comparison(check, self._ledger), "", check.clause
            )
            self._page.cells[row, _FORMULA].symbols_from = None if worded else 0
            return RowWriter(self._page, self._ledger, row, _UTILISATION).outcome(check)
        value, limit, find = criterion.value, criterion.limit, self._ledger.stand_in()
        # One side's step may share the check's row: the value's, or else that of a limit with a short formula.
        has_value = self._is_new(value, limit)
        has_limit = (
            self._is_new(limit, value) and bool(limit.operation) and not (has_value and value.operation)
        )
        has_limit = has_limit and len(limit.formula) <= _SHORT_FORMULA
        own = [side for side, shares in ((value, has_value), (limit, has_limit)) if shares]
        behind = [*(value.operands if has_value else [value]), *(limit.operands if has_limit else [limit])]
        self.steps(*behind)
        self._recall(*behind)
        if worded is None:
            left = (
                symbols_of(value, find) if has_value and value.operation else symbol_or_formula(value, find)
            )
            right = symbol_or_formula(limit, find) + (f" = {symbols_of(limit, find)}" if has_limit else "")
            worded = f"{left} {'≥' if criterion.at_least else '≤'} {right}"
        symbol = value.symbol if has_value else ""
        digits = next(
            (s.digits for s in (value, limit) if isinstance(s, Step) and s.digits is not None), None
        )
        clause = ", ".join(dict.fromkeys(filter(None, (*(side.clause for side in own), check.clause))))
        row = self._row(check.description, symbol, worded, criterion.unit, clause)
        cells = replace(
            criterion,
            value=self._value(row, _VALUE, value, digits, symbol, solved=True),
            limit=self._value(row, _LIMIT, limit, digits, limit.symbol if has_limit else "", solved=False),
        )
        return RowWriter(self._page, self._ledger, row, _UTILISATION).outcome(check, cells)

    def _is_new(self, side: Live, other_side: Live) -> bool:
        """Whether one side of a check is a step that no cell holds, and that the other side does not need."""
        if not isinstance(side, Step) or side.identity in self._ledger.steps:
            return False
        return all(each.identity != side.identity for each in steps_behind(other_side))

    def _value(
        self, row: int, column: int, live: Live, digits: int | None, symbol: str, solved: bool
    ) -> Live:
        cell = self._ledger.cell(live, self.name, digits=digits, solved=solved)
        cell.style = "number" if cell.style == "text" else cell.style
        if symbol:
            self._meanings[symbol] = live.identity
        return RowWriter(self._page, self._ledger, row, column).hold(live, cell, symbol)

    def _free_page(self) -> Page:
        if self._table is not None:
            self._table.finish()
            self._table = None
        return self._page

    def _row(self, description: str, symbol: str, worded: str, unit: str, clause: str) -> int:
        page = self._free_page()
        if not self._under_step_header:
            styles = ("header number" if i in (_VALUE, _LIMIT, _UTILISATION) else "header" for i in range(9))
            header = page.append(*map(Cell, _HEADER, styles), with_next=True)
            page.headers.append(header)
            page.max_widths.update({0: 250, _CLAUSE: 190})
            self._step_rows.append(header)
            self._under_step_header = True
        front = Cell(description), Cell(symbol, symbols_from=0), Cell(worded, symbols_from=0)
        row = page.append(
            *front, Cell(None), Cell(unit), Cell(None), Cell(None), Cell(None), Cell(clause, "help")
        )
        self._step_rows.append(row)
        return row


def _named(
    description: str, symbol: str, value: Live, unit: str, clause: str, digits: int | None, origin: str
) -> Step:
    label = Label(
        description, symbol, unit, clause, 0 if type(value) is int and digits is None else digits, origin
    )
    return Step(label, value)
