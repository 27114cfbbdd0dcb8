"""Reading a user's workbook as data. Nothing in it is run: no macro, link or add-in function."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from io import BytesIO
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL

from soffit.errors import InputError, Problem
from soffit_workbooks.inputs.fields import Percentage, Unreadable
from soffit_workbooks.inputs.text import key
from soffit_workbooks.xlsx.layout import LAST_ROW, Layout, layout_of
from soffit_workbooks.xlsx.recalculation import worked_out

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_SHEET_CELLS = 10_000_000
# Real sheets pack about 10 to 1, and at most 50 to 1. The ratio is not judged for a small workbook.
MAX_PACKING, _SMALL_BYTES = 100, 16 * 2**20

_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
# Excel stores a carriage return as _x000D_, and openpyxl leaves it so.
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-Fa-f])_")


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
            if part.filename.endswith((".xml", ".rels")):
                with archive.open(part) as stream:
                    if b"<!ENTITY" in stream.read(4096).replace(b"\0", b""):
                        raise refusal("the file declares XML entities, which no spreadsheet writes")
    return content


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of features that it would drop on saving, which we never do.
            warnings.simplefilter("ignore", UserWarning)
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged zip or XML part can fail in any way
        raise refusal(f"the file is damaged or is not an .xlsx workbook ({error})") from error


@dataclass(frozen=True)
class Stored:
    """A sheet as the file holds it: cached values, and formulas and number formats by row and column."""

    values: list[list[Any]]
    formulas: dict[tuple[int, int], str]
    formats: dict[tuple[int, int], str]  # of the cells that hold something, unless it is General
    struck: set[tuple[int, int]] = field(default_factory=set)  # the cells whose font is struck through


class Workbook:
    def __init__(self, content: bytes) -> None:
        self._content = content
        self._layouts: dict[str, Layout] = {}
        self._looks: dict[str, Stored] = {}
        with _damage_reported():
            self._formulas = self._load(data_only=False)
        self.sheets: list[str] = [sheet.title for sheet in self._formulas.worksheets]

    def _load(self, data_only: bool) -> Any:
        return openpyxl.load_workbook(
            BytesIO(self._content), read_only=True, data_only=data_only, keep_links=False
        )

    @cached_property
    def _values(self) -> Any:
        return self._load(data_only=True)

    def find(self, name: str) -> str | None:
        """The sheet of this name, in any case or spacing."""
        if name in self.sheets:
            return name
        return next((sheet for sheet in self.sheets if key(sheet) == key(name)), None)

    def names(self) -> dict[str, str]:
        """Defined names in lower case, and what they stand for. One that holds on a single sheet is `Sheet!name`."""
        found = {name.lower(): entry.attr_text for name, entry in self._formulas.defined_names.items()}
        for sheet in self._formulas.worksheets:
            own = getattr(sheet, "defined_names", {})
            found |= {f"{sheet.title}!{name.lower()}": entry.attr_text for name, entry in own.items()}
        return found

    def is_hidden(self, name: str) -> bool:
        return bool(self._formulas[name].sheet_state != "visible")

    def layout(self, name: str) -> Layout:
        if name not in self._layouts:
            with _damage_reported():
                self._layouts[name] = layout_of(self._xml(name))
        return self._layouts[name]

    def part(self, path: str) -> bytes:
        """A file inside the workbook, or nothing."""
        with _damage_reported(), zipfile.ZipFile(BytesIO(self._content)) as archive:
            return archive.read(path) if path in archive.namelist() else b""

    def _xml(self, name: str) -> bytes:
        return self.part(self._formulas[name]._worksheet_path)

    def first_cell(self, name: str) -> Any:
        with _damage_reported():
            rows = self._formulas[name].iter_rows(max_row=1, max_col=1, values_only=True)
            return next(iter(rows), (None,))[0]

    def stored(self, name: str) -> Stored:
        with _damage_reported():
            if self._xml(name).count(b"<c ") > MAX_SHEET_CELLS:
                raise _too_many_cells(name)
            found = _scan(self._formulas[name])
            self._looks[name] = replace(found, values=[])
            if not found.formulas:
                return found
            return replace(found, values=_scan(self._values[name]).values)

    def looks(self, name: str) -> Stored:
        """The formats and struck cells of a sheet, without a second pass over one that has been read."""
        return self._looks.get(name) or self.stored(name)

    def grid(self, name: str) -> list[list[Any]]:
        """A sheet's values, with formulas that carry no result worked out."""
        stored = self.stored(name)
        values = stored.values
        places = []
        for row, column in stored.formulas:
            values.extend([] for _ in range(len(values), row + 1))
            values[row].extend([None] * (column + 1 - len(values[row])))
            cached = values[row][column]
            # Libraries that write workbooks cache nothing, or a zero in place of the result.
            if cached is None or (cached == 0 and self._awaits_recalculation):
                places.append((row, column))
        results = worked_out(self._content, name, places) if places else []
        for index, (row, column) in enumerate(places):
            if results is None or str(results[index]).startswith("#"):
                formula = stored.formulas[row, column][:60]
                values[row][column] = Unreadable(
                    f"the formula {formula} with no result. Open the workbook, recalculate and save"
                )
            elif isinstance(results[index], float) and _is_percentage(stored.formats.get((row, column), "")):
                values[row][column] = Percentage(results[index])
            else:
                values[row][column] = results[index]
        return values

    @cached_property
    def _awaits_recalculation(self) -> bool:
        # openpyxl reports this flag as set even where the file lacks it.
        return bool(re.search(rb'fullCalcOnLoad="(1|true)"', self.part("xl/workbook.xml")))


def _too_many_cells(sheet: str) -> InputError:
    return refusal(
        f'sheet "{sheet}" reaches over more than the limit of {MAX_SHEET_CELLS:,} cells. '
        "Delete the rows and columns beyond your data"
    )


@lru_cache(maxsize=256)
def _is_percentage(number_format: str) -> bool:
    """A per cent sign that is quoted or escaped is only a label, and scales nothing."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format)


def _scan(sheet: Any) -> Stored:
    """Rows end at their last value, and the sheet at its last row with one."""
    sheet.reset_dimensions()  # the size that a file states is often wrong
    found = Stored([], {}, {})
    count = 0
    for row, cells in enumerate(sheet.iter_rows()):
        count += len(cells)
        if count > MAX_SHEET_CELLS or row >= LAST_ROW:
            raise _too_many_cells(sheet.title)
        for cell in [cell for cell in cells if cell is not EMPTY_CELL]:
            value, column = cell.value, cell.column - 1
            if value is None and cell.data_type != "str":
                continue
            if (number_format := cell.number_format) != "General":
                found.formats[row, column] = number_format
            if cell.font.strike:
                found.struck.add((row, column))
            if cell.data_type == "f":
                found.formulas[row, column] = str(getattr(value, "text", value))
            elif cell.data_type == "e":
                value = Unreadable(f"the error {value}")
            elif value is None:
                value = ""
            elif isinstance(value, str):
                value = _ESCAPED_CONTROL.sub(lambda code: chr(int(code[1], 16)), value)
            elif cell.data_type == "n" and _is_percentage(number_format):
                value = Percentage(value)
            found.values.extend([] for _ in range(len(found.values), row + 1))
            found.values[row] += [*[None] * (column - len(found.values[row])), value]
    return found
