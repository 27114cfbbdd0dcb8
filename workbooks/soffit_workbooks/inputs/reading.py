"""What has been read from a workbook so far: the values, their cells, and the problems and notes."""

from collections.abc import Mapping
from typing import Any

from soffit.errors import Problems
from soffit_workbooks.inputs.fields import Field, Quantity, Unreadable, describe
from soffit_workbooks.inputs.number_formats import misleading
from soffit_workbooks.inputs.values import Grid, Place
from soffit_workbooks.xlsx.page import Range
from soffit_workbooks.xlsx.read import Workbook

MERGED = Unreadable("a cell that is merged with another. Unmerge them, and give each its value")
STRUCK = "is struck through, but Soffit would use it. Delete it, or remove the strike-through"


class Reading:
    """`stand_ins` names the copies to read in place of input sheets."""

    def __init__(self, workbook: Workbook, stand_ins: Mapping[str, str] | None = None) -> None:
        self.workbook = workbook
        self.problems = Problems()
        self.values: dict[str, Any] = {}
        self.cells: dict[Place, str] = {}
        self.notes: list[str] = []
        self.headings: dict[
            tuple[str, int], set[int]
        ] = {}  # the columns that were read, by sheet and header row
        self.unlocated: set[str] = set()  # the tables that could not be made out
        self._stand_ins = stand_ins or {}
        self._grids: dict[str, Grid] = {}

    def sheet(self, declared: str) -> tuple[str, Grid]:
        name = self._stand_ins.get(declared) or self.workbook.find(declared)
        if name is None:
            return declared, []
        if name not in self._grids:
            self._grids[name] = self.workbook.grid(name)
        return name, self._grids[name]

    def check_format(
        self, field: Field, cell: object, place: Range, name: str, row: int | None = None
    ) -> None:
        code = self.workbook.looks(place.sheet).formats.get((place.row, place.column))
        if code and isinstance(field, Quantity) and (fault := misleading(code, cell, field)):
            read = f"{describe(cell)} {field.unit}".rstrip()
            message = (
                f"the cell's number format {fault}, but Soffit would read {read}. "
                "Format the cell as General, and check its value"
            )
            column = None if row is None else field.name
            self.problems.add(name, message, row=row, column=column, cause="unreadable")
