"""The self-test: every function against a known value, in the engine and as a workbook for the user's host."""

from collections.abc import Sequence
from typing import Any

from soffit import __version__
from soffit.checks import FAILS, OK
from soffit_addin.catalogue import OMITTED, WorksheetFunction, evaluate
from soffit_addin.catalogue.arguments import as_grid
from soffit_addin.sharing.native import literal
from soffit_workbooks.xlsx.files import SEAL_PROPERTY, sealed
from soffit_workbooks.xlsx.page import Cell, Page, Range
from soffit_workbooks.xlsx.write import to_xlsx

_TITLE = "Soffit self-test"
# No result is stored: the workbook can say OK only once a spreadsheet has really called the add-in.
_WAITING = "not calculated"
_VERDICT_COLUMN = 5
_BLANK_CELL = "Data!$A$2"

# What the add-in itself must get right: a description, a formula, and its value. ERROR.TYPE numbers errors.
_HOST_CHECKS = (
    ("A negative span gives #NUM!", "ERROR.TYPE(BEFF_MOMENT(-5,2.5,0.2,2.5))", 6),
    ("An incoming #N/A is passed on", "ERROR.TYPE(BEFF_MOMENT(NA(),2.5,0.2,2.5))", 7),
    ("A blank cell gives #VALUE!", f"ERROR.TYPE(DUMMY_LOAD(5,2.5,5,{_BLANK_CELL}))", 3),
    ("A skipped argument takes its default", 'BEFF_MOMENT(5,2.5,0.2,2.5,,"chalmers")', 7.1),
    ("A column gives a column", "ROWS(WOOD_ARMER({1;2;3},0,0))", 3),
)


def engine_fault(function: WorksheetFunction) -> str:
    """How the function's example misses its known value in the engine alone. Empty if it does not."""
    outcome = evaluate(function.name, function.example)
    row, column = function.known_at
    if outcome.message:
        return outcome.message
    found = outcome.rows[row][column]
    if isinstance(found, int | float) and abs(found - function.known) <= _allowance(function):
        return ""
    return f"expected {function.known:g}, found {found}"


def _allowance(function: WorksheetFunction) -> float:
    return function.tolerance * abs(function.known) or function.tolerance


def selftest_bytes(functions: Sequence[WorksheetFunction]) -> bytes:
    page, data = Page("Self-test"), Page("Data")
    data.line("The ranges that the examples take. A2 is left blank for one of the tests.")
    data.gap()
    page.line(_TITLE, "title")
    banner = Range(page.name, page.append(), 0)
    page.line(
        f"Soffit {__version__}. Each known value comes from a source outside Soffit. "
        "If nothing is calculated, press Ctrl+Alt+F9 in Excel or Ctrl+Shift+F9 in LibreOffice."
    )
    page.gap()
    names = ("Test", "Formula", "Result", "Known", "Tolerance", "Verdict")
    styles = ("header", "header", *["header number"] * 3, "header")
    page.headers.append(page.append(*map(Cell, names, styles)))
    first = page.row
    for function in functions:
        _add_test(page, function.name, _example_formula(function, data), function.known, _allowance(function))
    for description, formula, known in _HOST_CHECKS:
        _add_test(page, description, formula, known, 1e-9)
    verdicts = Range(page.name, first, _VERDICT_COLUMN, page.row - first)
    passed, count = f'COUNTIF({verdicts.address(page.name)},"{OK}")', verdicts.rows
    summary = f'=IF({passed}={count},"{OK}: all {count} tests pass","{FAILS}: "&({count}-{passed})&" of {count} tests")'
    page.cells[banner.row, 0] = Cell(_WAITING, "banner", summary, wide=True)
    page.verdicts += [banner, verdicts]
    page.max_widths[1] = 380
    return sealed(to_xlsx([page, data], {"verdict": banner}, _TITLE, SEAL_PROPERTY))


def _add_test(page: Page, description: str, formula: str, known: float, allowance: float) -> None:
    row = page.row + 1
    verdict = f'=IF(ISNUMBER(C{row}),IF(ABS(C{row}-D{row})<=E{row},"{OK}","{FAILS}"),"{FAILS}")'
    page.append(
        Cell(description, "label"),
        Cell(formula.replace(",", ", ")),
        Cell(_WAITING, "number", f"={formula}", "0.0000"),
        Cell(known, "number", number_format="0.0000"),
        Cell(allowance, "number", number_format="0.0E+00"),
        Cell(_WAITING, "verdict", verdict),
    )


def _example_formula(function: WorksheetFunction, data: Page) -> str:
    texts = (
        _argument(f"{function.name}: {argument.name}", given, data)
        for argument, given in zip(function.arguments, function.example, strict=False)
    )
    call, (row, column) = f"{function.name}({','.join(texts)})", function.known_at
    return f"INDEX({call},{row + 1},{column + 1})" if row or column else call


def _argument(title: str, given: Any, data: Page) -> str:
    if given is OMITTED:
        return ""
    if not isinstance(given, list | tuple):
        return _BLANK_CELL if given is None else literal([[given]])
    rows: Any = as_grid(title, given)
    data.heading(title)
    cells = Range(data.name, data.row, 0, len(rows), len(rows[0]))
    for row in rows:
        data.append(*(Cell(value, "text" if isinstance(value, str) else "number") for value in row))
    return cells.address(fixed=True)
