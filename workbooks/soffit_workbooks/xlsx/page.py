"""A worksheet as plain data, built from the top down and measured only when it is written."""

import math
import re
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

ROW_HEIGHT = 19  # pixels, like every size here
FIGURE_WIDTH = 900
RUNNING_HEAD = "running_head"  # the defined name of the text at the top of each printed page

Content: TypeAlias = float | int | str | bool | None


@dataclass(slots=True)
class Cell:
    """`value` is also the cached result of `formula`. A `wide` cell runs to the right edge, or the running head."""

    value: Content
    style: str = "text"
    formula: str = ""
    number_format: str = ""
    wide: bool = False
    symbols_from: int | None = None  # from this character on, m_Ed is set with a subscript


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def quoted(sheet: str) -> str:
    plain = re.fullmatch(r"[A-Za-z]{4,}", sheet)
    return sheet if plain else "'" + sheet.replace("'", "''") + "'"


@dataclass(frozen=True, slots=True)
class Range:
    """A block of cells; rows and columns count from 0."""

    sheet: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.row, self.column, self.row + self.rows - 1, self.column + self.columns - 1

    def address(self, seen_from: str | None = None, fixed: bool = False) -> str:
        top, left, bottom, right = self.corners
        pin = "$" if fixed else ""
        ends = dict.fromkeys(
            f"{pin}{column_letters(c)}{pin}{r + 1}" for r, c in ((top, left), (bottom, right))
        )
        return ("" if seen_from == self.sheet else f"{quoted(self.sheet)}!") + ":".join(ends)

    def __getitem__(self, rows: slice) -> "Range":
        chosen = range(self.row, self.row + self.rows)[rows]
        return Range(self.sheet, chosen.start, self.column, len(chosen), self.columns)


@dataclass(frozen=True)
class Series:
    """An empty cell leaves a gap. `colour` is an index into the palette, or "#rrggbb"."""

    name: str
    x: Range
    y: Range
    line: Literal["solid", "dashed", "none"] = "solid"
    markers: bool = False
    colour: int | str | None = None


@dataclass(frozen=True)
class Chart:
    """A native chart. Axis titles carry their units."""

    title: str
    x_title: str
    y_title: str
    series: tuple[Series, ...]
    kind: Literal["scatter", "column"] = "scatter"
    x_limits: tuple[float, float] | None = None
    y_limits: tuple[float, float] | None = None
    y_down: bool = False
    x_log: bool = False
    height: int = 340


@dataclass(frozen=True)
class Picture:
    png: bytes
    width: int
    height: int
    description: str
    scale: float = 1.0  # of the image's own size; `width` and `height` are as shown


@dataclass
class Page:
    name: str
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    row: int = 0  # the first free row
    headers: list[int] = field(default_factory=list)
    tables: list[range] = field(default_factory=list)
    figures: list[tuple[int, Chart | Picture]] = field(default_factory=list)
    with_next: set[int] = field(default_factory=set)  # rows that a page break must not follow
    validations: list[tuple[Range, dict[str, Any]]] = field(default_factory=list)
    verdicts: list[Range] = field(default_factory=list)
    min_widths: dict[int, int] = field(default_factory=dict)
    max_widths: dict[int, int] = field(default_factory=dict)
    running_head: tuple[int, int, str] | None = None  # its row, first column and text
    hidden: bool = False
    numbered: bool = False  # prints its row numbers
    measured: bool = True  # False for bulk data, which keeps the default sizes

    def append(self, *cells: Cell | None, with_next: bool = False) -> int:
        """Add a row, and return its index."""
        for column, cell in enumerate(cells):
            if cell is not None:
                self.cells[self.row, column] = cell
        if with_next:
            self.with_next.add(self.row)
        self.row += 1
        return self.row - 1

    def line(self, text: str, style: str = "note", with_next: bool = False) -> None:
        self.append(Cell(text, style, wide=True), with_next=with_next)

    def gap(self) -> None:
        if (self.row - 1, 0) in self.cells:
            self.append(with_next=self.row - 1 in self.with_next)

    def heading(self, text: str) -> None:
        self.gap()
        self.line(text, "heading", with_next=True)

    def figure(self, figure: Chart | Picture) -> None:
        self.gap()
        self.figures.append((self.row, figure))
        rows = math.ceil(figure.height / ROW_HEIGHT) + 1
        self.with_next.update(range(self.row, self.row + rows - 1))
        self.row += rows


def number_format(size: float, digits: int | None = None) -> str:
    """`digits` decimals, or enough to show about four figures of a number of this size."""
    if digits is None:
        if size >= 1e9 or 0 < size < 1e-4:
            return "0.000E+00"
        digits = 2 if size == 0 else min(max(3 - math.floor(math.log10(size)), 0), 3 if size >= 0.1 else 6)
    return "0." + "0" * digits if digits else "0"
