"""Columns of a long table, gathered a batch of rows at a time and kept compact."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count
from typing import cast

import numpy as np

from soffit.names import name_key
from soffit.types import Array, Indices
from soffit_workbooks.inputs.fields import Unreadable, describe
from soffit_workbooks.inputs.text import readings, tidy

# A mark cannot be a thousands separator after a lone zero, four digits or the other mark, nor unless
# exactly three digits follow it.
_PROVES = {
    mark: re.compile(
        rf"[{mark}](\d\d?(?!\d)|\d{{3}}[\deE])|((?<!\d)0?|\d{{4}}|\d[{other} ']\d{{3}})[{mark}]\d"
    )
    for mark, other in ((".", ","), (",", "."))
}
_NO_VALUE = {"", "-", "--", "–", "—", "−"}


class BadCell(Exception):
    """Why the cell in row `index` of a column, counted from 0, cannot be used."""

    def __init__(self, index: int, message: str) -> None:
        super().__init__(message)
        self.index = index


def has_no_value(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and tidy(cell) in _NO_VALUE)


class Numbers:
    """Text stays text until the whole export has shown which decimal mark it uses."""

    def __init__(self) -> None:
        self._batches: list[tuple[Array, Indices | slice, str]] = []  # numbers, where the text is, the text
        self._unreadable: BadCell | None = None

    def extend(self, cells: Sequence[object]) -> None:
        values = np.full(len(cells), np.nan)
        kinds = set(map(type, cells))
        if Unreadable in kinds and self._unreadable is None:
            at = next(at for at, cell in enumerate(cells) if isinstance(cell, Unreadable))
            before = sum(numbers.size for numbers, _, _ in self._batches)
            self._unreadable = BadCell(before + at, f"expected a number, found {describe(cells[at])}")
        if kinds <= {float}:
            self._batches.append((np.array(cells, dtype=float), slice(0), ""))
        elif kinds == {str}:
            self._batches.append((values, slice(None), _joined(cast("Sequence[str]", cells))))
        else:
            is_number = np.array([_is_number(cell) for cell in cells])
            values[is_number] = [cells[at] for at in np.flatnonzero(is_number).tolist()]
            others = np.flatnonzero(~is_number)
            self._batches.append((values, others, _joined([_as_text(cells[at]) for at in others.tolist()])))

    def marks(self) -> set[str]:
        """The marks that some cell proves to be a decimal one."""
        texts = [text for _, _, text in self._batches]
        return {mark for mark, proof in _PROVES.items() if any(mark in t and proof.search(t) for t in texts)}

    def has(self, mark: str) -> bool:
        return any(mark in text for _, _, text in self._batches)

    def is_zero(self) -> bool:
        return not any(
            np.nan_to_num(numbers).any() or re.search("[1-9]", text) for numbers, _, text in self._batches
        )

    def read(self, decimal: str | None) -> Array:
        """NaN where there is no value. With no `decimal`, each cell must be clear by itself."""
        if self._unreadable:
            raise self._unreadable
        batches, start = [], 0
        for numbers, where, text in self._batches:
            values = numbers.copy()
            rows = np.arange(start, start + values.size)[where]
            if rows.size:
                values[where] = _parse(text, decimal, rows)
                _require_like_locale(numbers[~np.isnan(numbers)], text, rows)
            batches.append(values)
            start += values.size
        return np.concatenate(batches)


def _is_number(cell: object) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e300


def _as_text(cell: object) -> str:
    return "" if cell is None else str(cell)


def _joined(cells: Sequence[str]) -> str:
    text = "\0".join(cells)
    return text if text.count("\0") < len(cells) else "\0".join(c.replace("\0", "?") for c in cells)


def _parse(text: str, decimal: str | None, rows: Indices) -> Array:
    doubtful = "_" + {".": ",", ",": ".", None: ".,"}[decimal]
    if not any(mark in text for mark in doubtful):
        try:
            values = np.array(text.replace(",", ".").replace("−", "-").split("\0"), dtype=float)
        except ValueError:
            pass  # some cell needs a closer look
        else:
            if np.isfinite(values).all():
                return values
    return np.array(
        [_number(cell, decimal, row) for cell, row in zip(text.split("\0"), rows.tolist(), strict=True)]
    )


def _number(cell: str, decimal: str | None, row: int) -> float:
    found = readings(cell, decimal)
    if len(found) == 1 and np.isfinite(found[0]):
        return found[0]
    if len(found) > 1:
        raise BadCell(
            row,
            f'"{tidy(cell)}" may mean {found[0]:g} or {found[1]:g}. Choose the decimal mark',
        )
    if has_no_value(cell):
        return np.nan
    mark = f' with "{decimal}" as its decimal mark' if not found and readings(cell) else ""
    raise BadCell(row, f"expected a number{mark}, found {describe(cell)}")


def _require_like_locale(numbers: Array, text: str, rows: Indices) -> None:
    """A spreadsheet with the other decimal mark takes 1.234 for 1234, and leaves 0.234 as text."""
    sizes = np.abs(numbers[numbers != 0])
    grouped = sizes.size and sizes.min() >= 1000 and (sizes == np.rint(sizes)).all()
    if grouped and (left := re.search(r"(?<![^\0]) *-?\d+[.,]\d{3} *(?![^\0])", text)):
        raise BadCell(
            int(rows[text.count("\0", 0, left.start())]),
            f'"{left[0].strip()}" is text among whole numbers such as {sizes[0]:.0f}: the spreadsheet '
            "has taken the decimal mark for a thousands separator. Name the file instead",
        )


class Names:
    """The names of one role throughout an export, numbered from 0. Spellings of one name share its number."""

    def __init__(self) -> None:
        self.shown: list[str] = []  # the first spelling of each
        self.spellings: dict[str, int] = {}
        self._keys: dict[str, int] = {}

    def number(self, name: str) -> int:
        if name not in self.spellings:
            # Most names are plain numbers, which are their own keys.
            plain = name.isascii() and name.isdigit() and not name.startswith("0")
            number = self._keys.setdefault(name if plain else name_key(name), len(self.shown))
            self.spellings[name] = number
            if number == len(self.shown):
                self.shown.append(name)
        return self.spellings[name]


class Labels:
    """A column of names of nodes, elements, surfaces or cases, each kept once."""

    def __init__(self) -> None:
        self._codes: defaultdict[object, int] = defaultdict(count().__next__)
        self._batches: list[Indices] = []

    def extend(self, cells: Iterable[object]) -> None:
        self._batches.append(np.fromiter(map(self._codes.__getitem__, cells), dtype=np.intp))

    def read(self, known: Names, *, fill_down: bool) -> Indices:
        """Each row's number in `known`, which gains any new name; -1 for no name."""
        codes = np.concatenate(self._batches)
        numbers = np.full(len(self._codes), -1)
        for code, cell in enumerate(self._codes):
            if isinstance(cell, datetime.date | datetime.time | Unreadable):
                raise BadCell(
                    int(np.argmax(codes == code)), f"expected a name or number, found {describe(cell)}"
                )
            if name := label(cell):
                numbers[code] = known.number(name)
        found: Indices = numbers[codes]
        if fill_down:
            found = found[np.maximum.accumulate(np.where(found < 0, 0, np.arange(found.size)))]
        return found


def label(cell: object) -> str:
    """One spelling for 7, 7.0, " 7" and Robot's 7*; empty for a dash."""
    text = f"{cell:.15g}" if isinstance(cell, float) else _as_text(cell).strip()
    if text.isdigit():
        return text
    whole = re.fullmatch(r"\*? ?(\d+)(?:[.,]00?)? ?\*?", text := tidy(text))
    return whole[1] if whole else "" if text in _NO_VALUE else text
