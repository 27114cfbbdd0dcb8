"""Rows of cells from a text file, a workbook or a pasted sheet, whatever the encoding and the separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias, TypeVar

from soffit.errors import InputError, Problem
from soffit.types import Progress
from soffit_workbooks.inputs.fields import is_blank
from soffit_workbooks.inputs.form import PASTE_TOP, Paste
from soffit_workbooks.inputs.values import Inputs, all_blank
from soffit_workbooks.slab.importing.files import ExportFile
from soffit_workbooks.slab.importing.headings import read_heading
from soffit_workbooks.xlsx.read import Workbook, workbook_bytes

MAX_ROWS = 2_000_000
MAX_COLUMNS = 256
ASSUMED_CODE_PAGE = "1252 (assumed)"

Row: TypeAlias = Sequence[object]
_Sheet: TypeAlias = tuple[str, int, Iterable[Row]]  # its name, how many rows it says it has, and the rows
_Item = TypeVar("_Item")

_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORD = re.compile(r"[\[(]\S*|\S+(?: [\[(]\S*[\])])?")  # with its unit in brackets
_ROWS_BETWEEN_REPORTS = 20_000


@dataclass(frozen=True)
class Source:
    """A text file or one sheet. `name` is the input that leads to it, and `form` says how it is stored."""

    name: str
    title: str
    form: str
    rows: Iterable[Row]
    sheet: str = ""
    first_row: int = 1
    separated: bool = False  # the cells come from splitting lines

    def place(self, row: int) -> str:
        return f"{self.title}, {'line' if self.form.startswith('text') else 'row'} {row:,}"

    def refusal(self, row: int | None, message: str) -> InputError:
        place = self.title if row is None else self.place(row)
        return InputError(Problem(self.name, f"{place}: {message}", cause="unreadable"))


def pasted(paste: Paste, inputs: Inputs) -> Source:
    """Lines that a spreadsheet has left whole in one column are split as a file's would be."""
    grid, title = inputs[paste.name], f'sheet "{paste.sheet}"'
    corner = re.search(r"[0-9]+$", inputs.cell_of(Problem(paste.name, "")) or "")
    first_row = int(corner[0]) if corner else PASTE_TOP + 1
    filled = {at for row in grid[:200] for at, cell in enumerate(row) if not is_blank(cell)}
    if len(filled) != 1:
        return Source(paste.name, title, "pasted cells", grid, first_row=first_row)
    at = filled.pop()
    for number, row in enumerate(grid, first_row):
        if not all_blank(row[at + 1 :]):
            message = f"{title}, row {number:,}: the spreadsheet has split this line but not those above it"
            raise InputError(Problem(paste.name, f"{message}. Name the file instead", cause="unreadable"))
    lines = [str(row[at]) if at < len(row) and row[at] is not None else "" for row in grid]
    separator = _separator(lines[:200])
    form = f"pasted lines, separated by {_SEPARATORS[separator]}"
    return Source(paste.name, title, form, _split(lines, separator), first_row=first_row, separated=True)


def from_file(file: ExportFile, progress: Progress, code_page: int | None = None) -> Iterator[Source]:
    """The file's content, not its extension, says whether it is text or a workbook."""
    whole, content = Source(file.name, file.title, "", ()), file.content
    if content.startswith(b"PK\x03\x04"):
        yield from _sheets(whole, "xlsx workbook", _xlsx_sheets(file.path), progress)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        yield from _sheets(whole, "xls workbook", _xls_sheets(content), progress)
    else:
        yield _text(whole, content, progress, code_page)


def _watched(rows: Iterable[Row], total: int, title: str, progress: Progress) -> Iterator[Row]:
    done = 0
    for done, row in enumerate(rows, 1):
        if done % _ROWS_BETWEEN_REPORTS == 1:
            progress(f"Reading {title}", done - 1, max(total, done))
        yield row
    if done:
        progress(f"Reading {title}", max(total, done), max(total, done))


def _text(whole: Source, content: bytes, progress: Progress, code_page: int | None) -> Source:
    encoding, form = _encoding(content, code_page)
    try:
        codecs.lookup(encoding)
    except LookupError:
        raise InputError(Problem("import_code_page", f"there is no code page {code_page}")) from None
    lines = max(content.count(b"\n"), content.count(b"\r")) + 1
    if lines > MAX_ROWS + 1:
        raise whole.refusal(None, f"expected at most {MAX_ROWS:,} lines, found {lines - 1:,}")
    text = io.TextIOWrapper(io.BytesIO(content), encoding, errors="replace")
    start = text.read(100_000)
    if "\0" in start.rstrip("\0"):
        raise whole.refusal(
            None, "this is neither text nor an .xlsx or .xls workbook. Export the results as a table"
        )
    text.seek(0)
    separator = _separator(start.splitlines()[:200])
    rows = _watched(_split(text, separator), lines, whole.title, progress)
    form = f"text in {form}, separated by {_SEPARATORS[separator]}"
    return Source(whole.name, whole.title, form, rows, separated=True)


def _encoding(content: bytes, code_page: int | None) -> tuple[str, str]:
    """The codec, and its name for the user. Only names depend on a code page: digits are alike in all."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding, encoding.upper()
    even, odd = (content[start:2000:2].count(0) for start in (0, 1))
    if max(even, odd) > len(content[:2000]) / 4 > 4 * min(even, odd):
        return ("utf-16-le" if odd > even else "utf-16-be"), "UTF-16"
    try:
        content.isascii() or content.decode()
    except UnicodeDecodeError:
        return f"cp{code_page or 1252}", f"code page {code_page or ASSUMED_CODE_PAGE}"
    return "utf-8-sig", "UTF-8"


def _separator(lines: Sequence[str]) -> str:
    """The separator that gives some line the fullest header. With no header, the likeliest one is taken."""

    def recognised(separator: str) -> int:
        worded = (line[:5000] for line in lines if separator in line and re.search("[xX]|11", line))
        rows = (next(_split([line.replace('"', "")], separator)) for line in worded)
        return max((len(read_heading(row).at) for row in rows), default=0)

    present = [separator for separator in _SEPARATORS if any(separator in line for line in lines)]
    scores = {separator: score for separator in present if (score := recognised(separator)) > 2}
    if " " in scores and any(sum(map(line.count, "\t;,|")) > 2 and "x" in line.lower() for line in lines):
        del scores[" "]  # the spaces are those within names
    return max(scores, key=scores.__getitem__) if scores else next(iter(present), "\t")


def _split(lines: Iterable[str], separator: str) -> Iterator[Row]:
    if separator == " ":
        return map(_WORD.findall, lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _guarded(whole: Source, items: Iterable[_Item]) -> Iterator[_Item]:
    try:
        yield from items
    except InputError as error:
        raise whole.refusal(None, error.problems[0].message) from error
    except MemoryError:
        raise
    except Exception as error:  # the workbook libraries raise many kinds for a damaged file
        raise whole.refusal(
            None, "the workbook is damaged or has a password. Save it again without one"
        ) from error


def _sheets(whole: Source, form: str, sheets: Iterator[_Sheet], progress: Progress) -> Iterator[Source]:
    for sheet, total, rows in _guarded(whole, sheets):
        title = f'{whole.title}, sheet "{sheet}"'
        watched = _watched(_guarded(whole, rows), total, title, progress)
        yield Source(whole.name, title, form, watched, sheet)


def _xlsx_sheets(path: Path) -> Iterator[_Sheet]:
    workbook = Workbook(workbook_bytes(path))
    for name in workbook.sheets:
        yield name, workbook.stated_rows(name), (row[:MAX_COLUMNS] for row in workbook.rows(name))


def _xls_sheets(content: bytes) -> Iterator[_Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), on_demand=True)
    # xlrd gives errors, dates and truth values as plain numbers.
    words = {
        xlrd.XL_CELL_ERROR: "an error value",
        xlrd.XL_CELL_DATE: "a date",
        xlrd.XL_CELL_BOOLEAN: "TRUE or FALSE",
    }
    for sheet in map(book.sheet_by_index, range(book.nsheets)):
        rows = ([words.get(cell.ctype, cell.value) for cell in row] for row in sheet.get_rows())
        yield sheet.name, sheet.nrows, rows
