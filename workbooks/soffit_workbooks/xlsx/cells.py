"""The cells of one sheet, read a row at a time. Its other records, and the size that it states, are passed over."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache, cached_property
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import Element, iterparse

from openpyxl.formula.translate import Translator
from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.cell import column_index_from_string, get_column_letter
from openpyxl.utils.datetime import from_excel, from_ISO8601

from soffit_workbooks.inputs.fields import Percentage, Unreadable

# Excel stores a carriage return as _x000D_, and an underscore that would look like such a code as _x005F_.
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    is_struck: bool = False

    @cached_property
    def is_percentage(self) -> bool:
        """A per cent sign that is quoted or escaped is only a label, and scales nothing."""
        return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", self.number_format)

    @cached_property
    def is_date(self) -> bool:
        return is_date_format(self.number_format)


class _PartlyStruck(str):
    """Text of which some letters are struck through."""


class Cell(NamedTuple):
    """`value` is None for a formula with no stored result. `fills` is the range of an array formula."""

    column: int
    value: Any
    style: Style
    formula: str
    fills: str


@dataclass(frozen=True)
class Stored:
    """A sheet as the file holds it: cached values, and formulas and number formats by row and column."""

    values: list[list[Any]]  # rows end at their last value, and the sheet at its last row with one
    formulas: dict[tuple[int, int], str]
    formats: dict[tuple[int, int], str]  # of the cells that hold something, unless it is General
    struck: set[tuple[int, int]] = field(default_factory=set)  # the cells whose font is struck through
    arrays: dict[tuple[int, int], str] = field(default_factory=dict)  # the range of each array formula

    def add(self, row: int, cells: Sequence[Cell]) -> int:
        """Take a row that lies under the others, and return its length."""
        for column, value, style, formula, fills in cells:
            if style.number_format != "General":
                self.formats[row, column] = style.number_format
            if style.is_struck or isinstance(value, _PartlyStruck):
                self.struck.add((row, column))
            if formula:
                self.formulas[row, column] = formula
            if fills:
                self.arrays[row, column] = fills
        if values := row_of(cells):
            self.values.extend([*([] for _ in range(len(self.values), row)), values])
        return len(values)


def row_of(cells: Sequence[Cell]) -> list[Any]:
    values = {cell.column: cell.value for cell in cells if cell.value is not None}
    return list(map(values.get, range(max(values, default=-1) + 1)))


_PLAIN = Style()


class CellReader:
    """Reads one sheet. Rows and columns count from 0."""

    def __init__(self, strings: Sequence[str], styles: Mapping[str, Style], epoch: datetime) -> None:
        self._strings, self._styles, self._epoch = strings, styles, epoch
        self._shared: dict[str, Translator] = {}

    def rows(self, stream: IO[bytes]) -> Iterator[tuple[int, list[Cell]]]:
        """Each row that the file lists, with those of its cells that hold something."""
        row, ended = -1, False
        for _, element in iterparse(stream):
            tag = element.tag
            if tag.endswith("row") and not ended:
                number = int(float(element.get("r", row + 2))) - 1
                if number <= row:
                    raise ValueError("the rows are out of order")
                row = number
                yield row, self._cells(element, row, tag.removesuffix("row"))
                element.clear()
            elif tag.endswith("sheetData"):
                ended = True

    def _cells(self, element: Element, row: int, namespace: str) -> list[Cell]:
        cells, column = [], -1
        c, f, v = (namespace + tag for tag in "cfv")
        for cell in element.findall(c):
            address = cell.get("r")
            column = _column(address.rstrip("0123456789")) if address else column + 1
            style, formula = self._styles.get(cell.get("s", "0"), _PLAIN), cell.find(f)
            value = self._value(cell, cell.findtext(v), style)
            if formula is not None:
                fills = formula.get("ref", "") if formula.get("t") == "array" else ""
                cells.append(Cell(column, value, style, self._formula(formula, row, column), fills))
            elif value is not None:
                cells.append(Cell(column, value, style, "", ""))
        return cells

    def _value(self, cell: Element, text: str | None, style: Style) -> Any:
        kind = cell.get("t", "n")
        if kind == "inlineStr" and (inline := cell.find("{*}is")) is not None:
            return text_of(inline)
        if kind in ("str", "inlineStr"):
            return text and _unescaped(text)
        if not text or text.isspace():
            return None
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text.strip().lower() in ("1", "true")
        if kind == "e":
            return Unreadable(f"the error {text}")
        return from_ISO8601(text) if kind == "d" else self._number(text, style)

    def _number(self, text: str, style: Style) -> Any:
        try:
            number = float(text)
            if not math.isfinite(number):
                return Unreadable("the error #NUM!")
            if style.is_date:
                return from_excel(number, self._epoch, timedelta=is_timedelta_format(style.number_format))
        except (OverflowError, ValueError):
            return Unreadable("the error #VALUE!")
        if style.is_percentage:
            return Percentage(number)
        return int(text) if text.lstrip("-").isdigit() else number

    def _formula(self, element: Element, row: int, column: int) -> str:
        """A formula that was filled down is stored once, in the first of its cells."""
        text = f"={element.text or ''}"
        if element.get("t") == "shared":
            group, address = element.get("si", ""), f"{get_column_letter(column + 1)}{row + 1}"
            if element.text:
                self._shared[group] = Translator(text, address)
            elif group in self._shared:
                return str(self._shared[group].translate_formula(address))
        return text


def text_of(string: Element) -> str:
    """The text of a string record, without its fonts and its guide to pronunciation."""
    pieces = (child.find("{*}t") if child.tag.rpartition("}")[2] == "r" else child for child in string)
    strikes = string.iterfind("{*}r/{*}rPr/{*}strike") if len(string) > 1 else ()
    kind = _PartlyStruck if any(strike.get("val", "1") in ("1", "true") for strike in strikes) else str
    return kind(
        _unescaped(
            "".join(
                piece.text or ""
                for piece in pieces
                if piece is not None and piece.tag.rpartition("}")[2] == "t"
            )
        )
    )


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


@cache
def _column(letters: str) -> int:
    return column_index_from_string(letters.strip("$")) - 1
