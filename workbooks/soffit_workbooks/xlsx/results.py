"""Whether the stored results of a sheet's formulas are current.

LibreOffice leaves no mark in a file that was saved with automatic calculation off. So each formula is worked out again,
in a plain copy of the sheets that it depends on, and compared with its stored result.
"""

import datetime
import math
import re
import warnings
from collections.abc import Callable, Iterator
from io import BytesIO
from itertools import product
from typing import Any

from openpyxl.utils.cell import range_boundaries

from soffit_workbooks.inputs.fields import Percentage, Unreadable
from soffit_workbooks.xlsx.cells import Stored, Style
from soffit_workbooks.xlsx.package import Package
from soffit_workbooks.xlsx.recalculation import Fallback, worked_out

_TOLERANCE, _ROUNDED_TOLERANCE = 1e-6, 5e-3  # the second is for a workbook with precision as displayed
_MOST_NAMES_DEEP, _LONGEST_FORMULA, _LARGEST_ARRAY = 8, 8192, 2_000_000
# Text, a table's column, or a word with any sheet before it and any bracket after it.
_TOKEN = re.compile(r""""[^"]*"|\[[^\]]*\]|(?:('(?:[^']|'')+'|[\w.]+)!)?([\w.$\\]+)(\()?""")
_RELATIVE = re.compile(r"[!:](?!\$[A-Z]*\$?\d*(?![\w$]))", re.IGNORECASE)
_REACHES_ANY_SHEET = re.compile(r"INDIRECT\(|\[\D|:[^!(),]*!", re.IGNORECASE)
# These give another result on another day or computer, though nothing in the workbook has changed.
_PASSING = re.compile(r"\b(TODAY|NOW|RAND\w*|CELL|INFO)\(", re.IGNORECASE)
# These depend on another workbook, on the language of the spreadsheet, or on which rows are shown.
_NOT_REPEATABLE = re.compile(
    r"\[\d+\]|^=$|\b(TEXT|FIXED|DOLLAR|\w*VALUE|SUBTOTAL|AGGREGATE)\(", re.IGNORECASE
)
# The calculator gives other errors for formulas that are sound, but beyond it.
_TRUE_ERRORS = ("#DIV/0!", "#N/A", "#NUM!")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|#N/IMPL")


def current_values(package: Package, name: str, stored: Callable[[str], Stored]) -> list[list[Any]]:
    """The values of the sheet `name`, with each result that is missing worked out, and each stale one `Unreadable`."""
    copy = _PlainCopy(package, name, stored)
    sheet = copy.sheets[name]
    formulas = dict(_filled_cells(sheet))
    content = copy.content()
    results = worked_out(content, list(formulas), copy.fallbacks) if content else None
    for index, ((row, column), formula) in enumerate(formulas.items()):
        result = None if results is None else "" if results[index] is None else results[index]
        if isinstance(result, float) and Style(sheet.formats.get((row, column), "")).is_percentage:
            result = Percentage(result)
        value = _judged(package, f"the formula {formula[:60]}", copy.result_at(sheet, row, column), result)
        sheet.values.extend([] for _ in range(len(sheet.values), row + 1))
        sheet.values[row].extend([None] * (column + 1 - len(sheet.values[row])))
        sheet.values[row][column] = value
    return sheet.values


def _filled_cells(sheet: Stored) -> Iterator[tuple[tuple[int, int], str]]:
    """Each cell that a formula fills, and that formula."""
    yield from sheet.formulas.items()
    for place, area in sheet.arrays.items():
        left, top, right, bottom = (end or 1 for end in range_boundaries(area))
        for row, values in enumerate(sheet.values[top - 1 : bottom], top - 1):
            for cell in product([row], range(left - 1, min(right, len(values)))):
                yield cell, sheet.formulas[place]


def _is_manual(package: Package) -> bool:
    return (
        package.setting("calcPr", "calcMode") == "manual" or package.setting("calcPr", "calcCompleted") == "0"
    )


def _judged(package: Package, formula: str, kept: Any, result: Any) -> Any:
    """The value to use, from the result that the file has kept and the one worked out here. Either may be None."""
    is_error = isinstance(result, str) and bool(_ERROR.fullmatch(result))
    if result == "#CIRC!":
        return Unreadable(f"{formula}, which rests on a circular reference. Remove that, or type the value")
    if kept is None:
        lacking = Unreadable(f"{formula} with no result. Open the workbook, recalculate and save")
        return lacking if result is None or is_error else result
    if isinstance(kept, Unreadable):
        return kept
    if result is None or (is_error and result not in _TRUE_ERRORS):
        advice = "Turn automatic calculation on, recalculate and save"
        return (
            Unreadable(f"{formula}, whose result may be out of date. {advice}")
            if _is_manual(package)
            else kept
        )
    rounded = package.setting("calcPr", "fullPrecision") == "0"
    if _agree(kept, result, _ROUNDED_TOLERANCE if rounded else _TOLERANCE):
        return kept
    remedy = "Turn precision as displayed off" if rounded else "Turn automatic calculation on"
    return Unreadable(
        f"{formula}, which gives {_shown(result)} but was saved as {_shown(kept)}. "
        f"{remedy}, recalculate and save, or type the value"
    )


def _agree(kept: Any, result: Any, tolerance: float) -> bool:
    if isinstance(kept, int | float) and isinstance(result, int | float):
        return math.isclose(kept, result, rel_tol=tolerance, abs_tol=1e-9)
    if isinstance(kept, str) and isinstance(result, str):
        # A number that is joined to text takes the decimal mark and the digits of the program that joins it.
        first, second = (
            re.sub(r"\d+[.,]\d+", lambda number: f"{float(number[0].replace(',', '.')):.10g}", text).split()
            for text in (kept, result)
        )
        return first == second
    # No design rests on a date. Programs differ in whether a reference to an empty cell is blank or zero.
    return _is_date(kept) or (not kept and not result)


def _is_date(value: Any) -> bool:
    return isinstance(value, datetime.date | datetime.time | datetime.timedelta)


def _shown(value: Any) -> str:
    return f'"{value[:40]}"' if isinstance(value, str) else f"{value:.8g}"


class _PlainCopy:
    """The values and formulas of one sheet, and of the sheets that it refers to, with nothing else."""

    def __init__(self, package: Package, first: str, stored: Callable[[str], Stored]) -> None:
        self._package, self._is_manual = package, _is_manual(package)
        self._has_placeholders = package.setting("calcPr", "fullCalcOnLoad") == "1"
        self.sheets: dict[str, Stored] = {}
        self.fallbacks: list[Fallback] = []
        self._formulas: dict[str, dict[tuple[int, int], str]] = {}
        self._meanings: dict[tuple[str, str, int], str] = {}
        needed = [first]
        for name in needed:
            sheet = self.sheets[name] = stored(name)
            self._formulas[name] = {
                at: self._without_names(text, name) for at, text in sheet.formulas.items()
            }
            text = "(".join(self._formulas[name].values()).replace("''", "'").replace("'!", "!").lower()
            anywhere = _REACHES_ANY_SHEET.search(text)
            needed += [s for s in package.sheets if s not in needed and (anywhere or f"{s.lower()}!" in text)]

    def result_at(self, sheet: Stored, row: int, column: int) -> Any:
        """Libraries that write workbooks store nothing, or a zero in place of the result."""
        values = sheet.values[row] if row < len(sheet.values) else []
        value = values[column] if column < len(values) else None
        return None if value == 0 and self._has_placeholders else value

    def content(self) -> bytes:
        """The copy as a workbook, or nothing if it cannot be written, as where a sheet has too long a name."""
        import xlsxwriter

        stream = BytesIO()
        options = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
        try:
            with warnings.catch_warnings(action="ignore"), xlsxwriter.Workbook(stream, options) as book:
                for index, name in enumerate(self.sheets):
                    page = book.add_worksheet(name)
                    self._write_values(page, name)
                    self._write_formulas(page, name, index)
        except xlsxwriter.exceptions.XlsxWriterException:
            return b""
        return stream.getvalue()

    def _write_values(self, page: Any, name: str) -> None:
        for table in self._package.tables(name):
            columns = [{"header": column.get("name")} for column in table.iterfind("{*}tableColumns/*")]
            rows = {
                "header_row": table.get("headerRowCount") != "0",
                "total_row": table.get("totalsRowCount") == "1",
            }
            page.add_table(table.get("ref"), {"name": table.get("displayName"), "columns": columns, **rows})
        for row, values in enumerate(self.sheets[name].values):
            for column, value in enumerate(values):
                if isinstance(value, Unreadable):
                    page.write_formula(row, column, "=NA()" if str(value).endswith("#N/A") else "=#VALUE!")
                elif value == "":
                    page.write_string(row, column, "")
                elif value is not None:
                    page.write(row, column, value)

    def _write_formulas(self, page: Any, name: str, index: int) -> None:
        """A formula that cannot be repeated keeps its stored result, so that those which use it are still tested."""
        sheet = self.sheets[name]
        for (row, column), formula in self._formulas[name].items():
            kept = self.result_at(sheet, row, column)
            trusted = kept is not None and not self._is_manual
            if (kept is not None and _PASSING.search(formula)) or (
                trusted and _NOT_REPEATABLE.search(formula)
            ):
                continue
            if area := sheet.arrays.get((row, column)):
                left, top, right, bottom = (end or 1 for end in range_boundaries(area))
                if (right - left + 1) * (bottom - top + 1) > _LARGEST_ARRAY:
                    page.write_formula(row, column, "=#VALUE!")
                else:
                    page.write_array_formula(area, formula)
                continue
            page.write_formula(row, column, formula)
            functions = [word for _, word, bracket in _TOKEN.findall(formula) if bracket]
            if trusted and functions and isinstance(kept, str | int | float):
                self.fallbacks.append(Fallback(index, row, column, functions, kept))

    def _without_names(self, formula: str, sheet: str, depth: int = 0) -> str:
        """Defined names are spelt out, since the calculator knows only those that stand for a range."""
        names = self._package.names

        def spelt_out(token: re.Match[str]) -> str:
            if not token[2] or token[3]:
                return token[0]
            scope, word = (token[1] or sheet).strip("'").replace("''", "'"), token[2].lower()
            meaning = names.get(f"{scope}!{word}") or names.get(word)
            if not meaning or _RELATIVE.search(meaning):
                return token[0]
            if (known := (meaning, sheet, depth)) not in self._meanings:
                self._meanings[known] = self._without_names(meaning.removeprefix("="), sheet, depth + 1)
            return f"({self._meanings[known]})"

        if depth > _MOST_NAMES_DEEP or not names:
            return formula
        spelt = _TOKEN.sub(spelt_out, formula)
        return spelt if len(spelt) <= _LONGEST_FORMULA else formula
