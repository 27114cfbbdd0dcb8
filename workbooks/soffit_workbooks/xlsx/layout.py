"""Hidden and merged cells, which are recorded apart from the cells' values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from openpyxl.utils.cell import range_boundaries

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

_TAG = re.compile(rb"<(?:\w+:)?(row|col|mergeCell)\s([^<>]*)>")
_ATTRIBUTE = re.compile(rb"""(\w+)\s*=\s*["']([^"']*)""")
_UNREADABLE_HEIGHT, _UNREADABLE_WIDTH = 5, 1  # points, and characters


@dataclass(frozen=True)
class Layout:
    """Rows and columns count from 0. A merged block is its top, left, bottom and right."""

    hidden_rows: frozenset[int]
    hidden_columns: frozenset[int]
    merged: tuple[tuple[int, int, int, int], ...]

    def covered(self, rows: range, columns: range) -> Iterator[tuple[int, int]]:
        """The cells of a block that a merged cell lies over."""
        for top, left, bottom, right in self.merged:
            for column in range(max(left, columns.start), min(right + 1, columns.stop)):
                for row in range(max(top, rows.start), min(bottom + 1, rows.stop)):
                    if (row, column) != (top, left):
                        yield row, column


def layout_of(xml: bytes) -> Layout:
    rows, merged = set(), []
    columns: set[int] = set()
    row = 0
    for tag in _TAG.finditer(xml):
        given = {name: value for name, value in _ATTRIBUTE.findall(tag[2]) if value}
        hidden = given.get(b"hidden") in (b"1", b"true")
        if tag[1] == b"row":
            row = int(float(given.get(b"r", row + 1)))
            if hidden or _size(given.get(b"ht")) < _UNREADABLE_HEIGHT:
                rows.add(row - 1)
        elif tag[1] == b"col":
            if hidden or _size(given.get(b"width")) < _UNREADABLE_WIDTH:
                columns.update(range(max(int(given[b"min"]), 1) - 1, min(int(given[b"max"]), LAST_COLUMN)))
        elif b"ref" in given:
            left, top, right, bottom = (int(end or 1) - 1 for end in range_boundaries(given[b"ref"].decode()))
            merged.append((top, left, bottom, right))
    return Layout(frozenset(rows), frozenset(columns), tuple(merged))


def _size(text: bytes | None) -> float:
    """A height or width that is not a plain number hides nothing."""
    return float(text) if text and re.fullmatch(rb"\d*\.?\d+", text) else float("inf")
