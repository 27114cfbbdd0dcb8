"""Looking through the formulas of open spreadsheets."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

_FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA
_ERROR_RESULTS = 4  # com.sun.star.sheet.FormulaResult.ERROR


def is_spreadsheet(document: Any) -> bool:
    return hasattr(document, "supportsService") and bool(
        document.supportsService("com.sun.star.sheet.SpreadsheetDocument")
    )


def formula_cells(document: Any) -> Iterator[tuple[Any, int, int, str]]:
    """Sheet, column, row and formula. Reading them calculates nothing."""
    for sheet in document.Sheets:
        for block in sheet.queryContentCells(_FORMULA_CELLS).RangeAddresses:
            cells = sheet.getCellRangeByPosition(
                block.StartColumn, block.StartRow, block.EndColumn, block.EndRow
            )
            for row, formulas in enumerate(cells.getFormulaArray(), block.StartRow):
                for column, formula in enumerate(formulas, block.StartColumn):
                    yield sheet, column, row, formula


def defined_names(document: Any) -> Iterator[Any]:
    for owner in (document, *document.Sheets):
        yield from owner.NamedRanges


def set_formula(cell: Any, formula: str) -> None:
    """Set the formula of a cell, or of the whole array that it belongs to."""
    if not cell.Formula.startswith("{"):
        cell.Formula = formula
        return
    _array_of(cell).ArrayFormula = formula.strip("{")[:-1]


def selection_of(cell: Any) -> tuple[Any, ...]:
    """What Explain error needs to know of a cell, in the order of its `Selection`."""
    filled = _array_of(cell) if cell.Formula.startswith("{=") else cell
    at, block = cell.CellAddress, filled.RangeAddress
    size = block.EndRow - block.StartRow + 1, block.EndColumn - block.StartColumn + 1
    used = filled.queryPrecedents(False).queryFormulaCells(_ERROR_RESULTS).Cells if cell.getError() else ()
    sources = (
        other.AbsoluteName.replace("$", "")
        for other in used
        if other.getError() == cell.getError() and not other.queryIntersection(block).Count
    )
    return (at.Row + 1, at.Column + 1, block.StartRow + 1, block.StartColumn + 1, *size, next(sources, ""))


def _array_of(cell: Any) -> Any:
    cursor = cell.Spreadsheet.createCursorByRange(cell)
    cursor.collapseToCurrentArray()
    return cursor
