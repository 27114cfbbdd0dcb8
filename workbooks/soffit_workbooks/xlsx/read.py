"""Reading a user's workbook as data. Nothing in it is run: no macro, link or add-in function."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import Any

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from soffit.errors import InputError, Problem
from soffit_workbooks.inputs.text import key
from soffit_workbooks.xlsx.cells import Cell, CellReader, row_of
from soffit_workbooks.xlsx.cells import Stored as Stored
from soffit_workbooks.xlsx.layout import LAST_ROW, Layout, layout_of
from soffit_workbooks.xlsx.package import Package
from soffit_workbooks.xlsx.page import RUNNING_HEAD
from soffit_workbooks.xlsx.results import current_values

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_SHEET_CELLS = 10_000_000
# Real sheets pack about 10 to 1, and at most 50 to 1. The ratio is not judged for a small workbook.
MAX_PACKING, _SMALL_BYTES = 100, 16 * 2**20

_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_FORMULA_TAG = re.compile(rb"[/:]f>")


def refusal(message: str) -> InputError:
    return InputError(Problem("", message, cause="unreadable"))


def workbook_bytes(path: Path) -> bytes:
    """The file's content, once it is known to be an `.xlsx` or `.xlsm` within the limits."""
    try:
        if not path.is_file():
            raise refusal(
                "it is a folder or device, not a file" if path.exists() else "there is no such file"
            )
        if path.stat().st_size > MAX_FILE_BYTES:
            raise refusal(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
        content = path.read_bytes()
    except OSError as error:
        raise refusal(f"the file cannot be opened: {error.strerror}") from error
    if content.startswith(_OLE_SIGNATURE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise refusal("the workbook is password-protected. Save a copy without the password")
        raise refusal("this is an old .xls workbook. Save it as .xlsx")
    with _damage_reported(), zipfile.ZipFile(BytesIO(content)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > max(MAX_PACKING * len(content), _SMALL_BYTES):
            raise refusal(f"the workbook unpacks to more than the limit of {MAX_PACKING} times its size")
        if unpacked > MAX_UNPACKED_BYTES:
            raise refusal(f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB")
        if {"content.xml", "xl/workbook.bin"} & set(archive.namelist()):
            raise refusal("this is an .ods or .xlsb workbook. Save it as .xlsx")
        for part in archive.infolist():
            if part.filename.lower().endswith((".xml", ".rels")):
                with archive.open(part) as stream:
                    if b"<!ENTITY" in stream.read(4096).replace(b"\0", b""):
                        raise refusal("the file declares XML entities, which no spreadsheet writes")
    return content


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged zip or XML part can fail in any way
        raise refusal(
            "the file is damaged or is not an .xlsx workbook. If a spreadsheet opens it, save it again as .xlsx"
        ) from error


class Workbook:
    """The one way to read a template, a calc or an FE export. Whatever is wrong with the file is an `InputError`."""

    def __init__(self, content: bytes) -> None:
        self._layouts: dict[str, Layout] = {}
        self._looks: dict[str, Stored] = {}
        with _damage_reported():
            self._package = Package(content)
        self.sheets: list[str] = list(self._package.sheets)

    def find(self, name: str) -> str | None:
        """The sheet of this name, in any case or spacing."""
        if name in self.sheets:
            return name
        return next((sheet for sheet in self.sheets if key(sheet) == key(name)), None)

    def names(self) -> dict[str, str]:
        """Defined names in lower case, and what they stand for. One that holds on a single sheet is `Sheet!name`."""
        return self._package.names

    def is_hidden(self, name: str) -> bool:
        return self._package.sheets[name].is_hidden

    def layout(self, name: str) -> Layout:
        if name not in self._layouts:
            with _damage_reported():
                self._layouts[name] = layout_of(self.part(self._package.sheets[name].part))
        return self._layouts[name]

    def part(self, path: str) -> bytes:
        """A file inside the workbook, or nothing."""
        with _damage_reported():
            return self._package.read(path)

    def first_cell(self, name: str) -> Any:
        row, cells = next(self._cells(name), (0, []))
        return next((cell.value for cell in cells if row == cell.column == 0), None)

    def stored(self, name: str) -> Stored:
        found, count = Stored([], {}, {}), 0
        for row, cells in self._cells(name):
            count += found.add(row, cells)
            if count > MAX_SHEET_CELLS:
                raise _too_many_cells(name)
        self._looks[name] = replace(found, values=[])
        return found

    def looks(self, name: str) -> Stored:
        """The formats and struck cells of a sheet, without a second pass over one that has been read."""
        return self._looks.get(name) or self.stored(name)

    def grid(self, name: str) -> list[list[Any]]:
        """A sheet's values. A formula with no result is worked out, and one whose result is stale is `Unreadable`."""
        stored = self.stored(name)
        for row, column in [at for at, formula in stored.formulas.items() if formula == f"={RUNNING_HEAD}"]:
            # A calc's running head is no input, and would cost a recalculation of each sheet.
            del stored.formulas[row, column]
            if row < len(stored.values) and column < len(stored.values[row]):
                stored.values[row][column] = None
        if not stored.formulas:
            return stored.values
        with _damage_reported():
            return current_values(
                self._package, name, lambda sheet: stored if sheet == name else self.stored(sheet)
            )

    def rows(self, name: str) -> Iterator[list[Any]]:
        """The rows of `grid`. A sheet with no formulas is not held in memory, so it may have any number of cells."""
        if any(map(_FORMULA_TAG.search, self._pieces(name))):
            yield from self.grid(name)
            return
        done = 0
        for row, cells in self._cells(name):
            yield from ([] for _ in range(done, row))
            yield row_of(cells)
            done = row + 1

    def stated_rows(self, name: str) -> int:
        """How many rows the sheet says that it has. That is often wrong, and serves only to show progress."""
        size = re.search(rb'dimension ref="[\w:]*?(\d{1,7})"', next(self._pieces(name), b"")[:5000])
        return int(size[1]) if size else 0

    def _pieces(self, name: str) -> Iterator[bytes]:
        """A sheet's XML in pieces that overlap by the length of a short tag."""
        with _damage_reported(), self._package.open(self._package.sheets[name].part) as stream:
            piece = b""
            while more := stream.read(1 << 22):
                yield (piece := piece[-3:] + more)

    def _cells(self, name: str) -> Iterator[tuple[int, list[Cell]]]:
        package = self._package
        epoch = MAC_EPOCH if package.setting("workbookPr", "date1904") == "1" else WINDOWS_EPOCH
        with _damage_reported(), package.open(package.sheets[name].part) as stream:
            for row, cells in CellReader(package.strings, package.styles, epoch).rows(stream):
                if row >= LAST_ROW:
                    raise _too_many_cells(name)
                yield row, cells


def _too_many_cells(sheet: str) -> InputError:
    return refusal(
        f'sheet "{sheet}" reaches over more than the limit of {MAX_SHEET_CELLS:,} cells. '
        "Delete the rows and columns beyond your data"
    )
