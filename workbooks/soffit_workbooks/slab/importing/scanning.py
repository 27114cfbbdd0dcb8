"""Finding the tables among a source's rows: titles, headers, units, data, and what is left over."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import itemgetter

import numpy as np

from soffit.types import Indices
from soffit_workbooks.inputs.fields import Unreadable, describe, is_blank
from soffit_workbooks.inputs.text import readings, tidy
from soffit_workbooks.slab.importing.columns import Labels, Numbers, has_no_value
from soffit_workbooks.slab.importing.headings import COORDINATES, DIMENSIONS, Heading, read_heading
from soffit_workbooks.slab.importing.sources import MAX_ROWS, Row, Source

_BATCH = 500  # rows; short-lived batches stay in the processor's cache and spare the garbage collector
_MOST_TEXT_ROWS = 20_000
_STARTS_AS_NUMBER = re.compile(r"\s*[-+−–]?\s?[.,]?\d").match
_ERROR_VALUE = re.compile(r"\s*(#[A-Z/0]+[!?]?|-?nan|n/a|an error value)\s*", re.IGNORECASE).fullmatch
_CASE_IN_TITLE = re.compile(
    r"(?:load ?case|comb(?:\.|ination)?|\bcase)\s*:\s*(.+?)(?: - for selected objects)?$", re.IGNORECASE
)
# RFEM's codes in several languages, for a load case, for a combination, and for an envelope of combinations.
_RFEM_LOAD, _RFEM_COMBINATION, _RFEM_ENVELOPE = "LC|LF|PO|CC|ZS|BG", "CO|LK|LG|KO|KZ|BC", "RC|EK|KW|CR|KV"
_RFEM_CASE = re.compile(rf"({_RFEM_LOAD}|{_RFEM_COMBINATION}|{_RFEM_ENVELOPE}) ?\d+\b")
_ENVELOPE = re.compile(rf"(max|min)\b\.? of\b|({_RFEM_ENVELOPE}) ?\d+\b|.*\(extract\)", re.IGNORECASE)
_LOAD_CASE = re.compile(rf".*load case:|({_RFEM_LOAD}) ?\d+\b", re.IGNORECASE)
_SERVICEABILITY = re.compile(
    r"\b(serviceability|characteristic|frequent|quasi-permanent) - load", re.IGNORECASE
)


@dataclass(eq=False)
class Block:
    """The rows under one header. `titles` are the lines of text before it."""

    source: Source
    heading: Heading
    titles: tuple[str, ...]
    header_row: int
    count: int = 0
    numbers: dict[str, Numbers] = field(default_factory=dict)
    labels: dict[str, Labels] = field(default_factory=dict)
    _row_numbers: list[Indices] = field(default_factory=list)

    def __post_init__(self) -> None:
        kind, roles = self.heading.kind, {*self.heading.at, *self.heading.key} - {"unknown"}
        for role in roles if kind == "moments" else roles & {"node", *COORDINATES} if kind == "nodes" else ():
            if role in DIMENSIONS and role in self.heading.at:
                self.numbers[role] = Numbers()
            else:
                self.labels[role] = Labels()

    @property
    def rows(self) -> Indices:
        """The row or line that each entry came from."""
        return np.concatenate(self._row_numbers)

    @property
    def case(self) -> str:
        """The case of a table that has no column for it."""
        for title in reversed(self.titles):
            if named := _CASE_IN_TITLE.search(title):
                return named[1]
        coded = filter(None, map(_RFEM_CASE.match, (*reversed(self.titles), self.source.sheet)))
        return next((code[0] for code in coded), tidy(self.source.sheet) or "Export")

    @property
    def is_envelope(self) -> bool:
        return any(map(_ENVELOPE.match, (*self.titles, self.source.sheet)))

    @property
    def is_load_case(self) -> bool:
        """Whether the titles say that this is one unfactored load."""
        return any(map(_LOAD_CASE.match, (*self.titles, self.source.sheet)))

    @property
    def is_serviceability(self) -> bool:
        return any(map(_SERVICEABILITY.search, self.titles))

    def extend(self, rows: list[Row], row_numbers: list[int]) -> None:
        self.count += len(rows)
        self._row_numbers.append(np.array(row_numbers))
        if self.heading.kind == "other" or self.is_envelope:
            return
        rows = self._of_header_width(rows, row_numbers)
        for role, column in (self.numbers | self.labels).items():
            if role in self.heading.at:
                column.extend(list(map(itemgetter(self.heading.at[role]), rows)))
        if key := self.heading.key:
            parts = [str(row[self.heading.key_at]).split("/", len(key) - 1) for row in rows]
            if min(map(len, parts)) < len(key):
                at = next(at for at, found in enumerate(parts) if len(found) < len(key))
                name, cell = self.heading.names[self.heading.key_at], rows[at][self.heading.key_at]
                raise self.source.refusal(row_numbers[at], f"expected {name}, found {describe(cell)}")
            for at, role in enumerate(key):
                if role in self.labels and role not in self.heading.at:
                    self.labels[role].extend(map(itemgetter(at), parts))

    def _of_header_width(self, rows: list[Row], row_numbers: list[int]) -> list[Row]:
        """In a line with too many or too few separators, the values stand under the wrong names."""
        width, needed = len(self.heading.names), max(self.heading.key_at, *self.heading.at.values()) + 1
        if set(map(len, rows)) == {width}:
            return rows
        if self.source.separated:
            # A blank case, which repeats the one above, may have lost its separator.
            least = needed - (self.heading.at.get("case") == needed - 1)
            for row, number in zip(rows, row_numbers, strict=True):
                if len(row) < least or (any(row[width:]) and not all(map(is_blank, row[width:]))):
                    hint = ". Decimal commas need semicolons or tabs" * self.source.form.endswith("commas")
                    raise self.source.refusal(number, f"expected {width} values, found {len(row)}{hint}")
        return [row if len(row) >= needed else (*row, *[None] * (needed - len(row))) for row in rows]


class Scanner:
    """Reads sources in turn. `skipped` counts rows by reason; `first_skipped` says where they begin."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.sources: list[Source] = []
        self.skipped: Counter[str] = Counter()
        self.first_skipped: dict[str, str] = {}
        self._rows_read = 0
        self._text_rows = 0
        self._block: Block | None = None
        self._text: list[Row] = []  # the rows of text since the last data
        self._gap = True

    def skip(self, reason: str, place: str, count: int = 1) -> None:
        if count:
            self.skipped[reason] += count
            self.first_skipped.setdefault(reason, place)

    def read(self, sources: Iterable[Source]) -> None:
        for source in sources:
            self.sources.append(source)
            self._block, self._text, self._gap = None, [], True
            try:
                self._scan(source)
            except csv.Error as error:
                raise source.refusal(None, "a quotation mark is left open, or this is not a table") from error

    def _scan(self, source: Source) -> None:
        batch: list[Row] = []
        numbers: list[int] = []
        probe: int | None = None  # a column that holds a number in each row of the table being read
        for number, row in enumerate(source.rows, source.first_row):
            cell = row[probe] if probe is not None and probe < len(row) else None
            if not (_STARTS_AS_NUMBER(cell) if isinstance(cell, str) else isinstance(cell, int | float)):
                if not any(row) and 0 not in row:
                    self._gap = True
                    continue
                self._flush(source, batch, numbers)
                if (probe := self._look_at(source, row, number)) is None:
                    continue
            self._gap = False
            batch.append(row)
            numbers.append(number)
            if len(batch) == _BATCH:
                self._flush(source, batch, numbers)
        self._flush(source, batch, numbers)

    def _flush(self, source: Source, batch: list[Row], numbers: list[int]) -> None:
        if batch and self._block:
            self._block.extend(batch, numbers)
            self._rows_read += len(batch)
            if self._rows_read > MAX_ROWS:
                raise source.refusal(None, f"expected at most {MAX_ROWS:,} rows in all")
        batch.clear()
        numbers.clear()

    def _look_at(self, source: Source, row: Row, number: int) -> int | None:
        """Handle a row that may not be data. If it is data, return the column to test in the next row."""
        block = self._block
        numeric = next((at for at, cell in enumerate(row) if _is_number(cell)), None)
        if block is None or (numeric is None and not _has_errors(block, row)):
            self._take_text(source, row, number)
            return None
        if block.heading.kind == "other" or block.is_envelope:
            self._text = []
            return numeric
        probe = block.heading.at["mx" if block.heading.kind == "moments" else "x"]
        titles = tuple(map(_line, self._text))
        if not block.heading.has("case") and any(
            _CASE_IN_TITLE.search(t) or _RFEM_CASE.match(t) for t in titles
        ):
            self._start(Block(source, block.heading, titles, number))
        self._text = []
        return probe

    def _take_text(self, source: Source, row: Row, number: int) -> None:
        block, gap = self._block, self._gap
        self._gap = True
        self._text_rows += 1
        if self._text_rows > _MOST_TEXT_ROWS:
            raise source.refusal(None, "there is no header row that names the columns")
        if all(map(has_no_value, row)) or (block and not block.count and block.heading.take_units(row)):
            return
        if block and not block.count and "Text" in row:  # SAP2000's units, of a table that we do not read
            return
        heading = read_heading(row, self._text[-1] if self._text else ())
        names = {name for name in heading.names if name and not name.startswith("[") and not readings(name)}
        awaiting_data = block is not None and not block.count and block.heading.kind != "other"
        other = len(names) >= 3 and not awaiting_data and (gap or len(heading.at) > 1)
        if heading.kind != "other" or other:
            titles = tuple(map(_line, self._text))
            if block and not titles and heading.names == block.heading.names:  # repeated on a new page
                titles, heading.units = block.titles, block.heading.units | heading.units
            self._start(Block(source, heading, titles, number))
        # A row that looks like the header of some other table may yet be a title or RFEM's units.
        self._text = [*self._text[-5:], row] if heading.kind == "other" else []

    def _start(self, block: Block) -> None:
        self._block = block
        self.blocks.append(block)


def _is_number(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_STARTS_AS_NUMBER(cell) and (readings(cell) or re.match(r"\s*\d+/\s*\d+\*?/ ", cell)))
    return isinstance(cell, int | float)


def _has_errors(block: Block, row: Row) -> bool:
    """A row of error values has no number, but still belongs to the table that it stands in."""
    cells = (row[at] for role, at in block.heading.at.items() if role in block.numbers and at < len(row))
    return any(isinstance(cell, Unreadable) or _ERROR_VALUE(str(cell)) for cell in cells)


def _line(row: Row) -> str:
    """A row as one line of text, without the names that pandas gives to the blank cells of a first row."""
    words = (tidy(str(cell)) for cell in row if not is_blank(cell))
    return ", ".join(word for word in words if not re.fullmatch(r"Unnamed: \d+", word))
