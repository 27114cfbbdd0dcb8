"""The calc workbook that an analysis fills."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from soffit.checks import Result
from soffit.tracing import Given, Live, given, reference, value_of
from soffit_workbooks.calc.ledger import Ledger, ShownCheck
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.inputs.fields import Field
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.inputs.template import input_sheets, shown
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.xlsx.page import Chart, Picture, Range

SUMMARY, BASIS, RECORD, CHECK_LIST = "Summary", "Basis", "As run", "Check list"
OTHER_CHECKS = "Other checks"


@dataclass(frozen=True)
class Headline:
    label: str
    value: Live
    unit: str
    digits: int | None


@dataclass(frozen=True)
class BasisSection:
    title: str
    paragraphs: tuple[str, ...]
    header: tuple[str, ...]
    rows: tuple[tuple[Live, ...], ...]


class CalcBook:
    """Sheets appear in the order they are made, between the inputs and the Basis.

    The checks, warnings and exclusions are those of the engine's `result`. The sheets only show them.

    Editing any input but the title block turns every verdict to out of date, unless it is named in `live`:
    do that only where all that depends on it is a formula. A table's column is named as `table.column`.
    With waivers nothing is live, because a waiver is given for the design as it was run.
    """

    def __init__(
        self,
        inputs: Inputs,
        title: str,
        stamp: Stamp,
        sketch: Picture | None = None,
        live: Collection[str] = (),
        result: Result[Any] | None = None,
    ) -> None:
        self.inputs, self.title, self.stamp, self.live = (
            inputs,
            title,
            stamp,
            frozenset(() if result and result.waivers else live),
        )
        self.input_sheets = input_sheets(inputs, title, stamp, sketch)
        self.ledger = Ledger(self._input_cell, result)
        self.sheets: list[CalcSheet] = []
        self.results: list[Headline] = []
        self.warnings: list[str] = [*inputs.notes, *(result.warnings if result else ())]
        self.exclusions: list[str] = list(result.exclusions if result else ())
        self.key_figures: list[Chart | Picture] = []
        self.basis_sections: list[BasisSection] = []
        self.assumptions: list[Live] = []
        self.attachments: dict[str, bytes] = {}
        self._input_cells: dict[int, Live] = {}

    @property
    def checks(self) -> list[ShownCheck]:
        return self.ledger.checks

    def input(self, name: str) -> Live:
        """A single input as a reference to its named cell; None where it was left blank."""
        return self._held(self.inputs.form.field(name), name, self.inputs[name], name)

    def input_rows(self, name: str) -> list[dict[str, Live]]:
        """An input table as references to its cells; None for each blank."""
        columns = self.inputs.form.table(name).columns
        return [
            {column.name: self._table_cell(name, row, across) for across, column in enumerate(columns)}
            for row in range(len(self.inputs[name]))
        ]

    def _table_cell(self, name: str, row: int, across: int) -> Live:
        block, entry = self.input_sheets.blocks[name], self.inputs.form.table(name).columns[across]
        cell = Range(block.sheet, block.row + row, across)
        return self._held(entry, name, self.inputs[name][row][entry.name], cell, row)

    @staticmethod
    def _held(entry: Field, name: str, value: object, cell: Range | str, row: int | None = None) -> Live:
        if value is None:
            return None
        engines = given(name, value, row=row, column=None if row is None else entry.name)
        held = reference(shown(value), cell, entry.symbol or entry.name.replace("_", " "), engines)
        return held == "yes" if isinstance(value, bool) else held

    def _input_cell(self, used: Given) -> Live:
        """The cell of an input that the engine used. One that this form does not ask for is a constant."""
        if used.identity not in self._input_cells:
            if used.name not in self.inputs.values:
                return used.value
            if used.row is None:
                cell = self.input(used.name)
            else:
                columns = [column.name for column in self.inputs.form.table(used.name).columns]
                cell = self._table_cell(used.name, used.row, columns.index(str(used.column)))
            self._input_cells[used.identity] = cell
        cell = self._input_cells[used.identity]
        if value_of(cell) != used.value:
            raise ValueError(
                f"the engine used {used.value} for {used.name}, whose cell holds {value_of(cell)}"
            )
        return cell

    def sheet(self, name: str, title: str = "", note: str = "", *, hidden: bool = False) -> CalcSheet:
        """A new sheet. Its name is made legal and unique, so it may hold a user's text.

        A `hidden` sheet holds the data of charts, which would fill pages.
        """
        taken = {
            SUMMARY,
            BASIS,
            RECORD,
            CHECK_LIST,
            "History",
            *self.input_sheets.pages,
            *(s.name for s in self.sheets),
        }
        legal = re.sub(r"[\[\]:*?/\\'!\"\x00-\x1f]", "-", name)[:31].strip() or "Sheet"
        unique, count = legal, 1
        while unique.casefold() in map(str.casefold, taken):
            count += 1
            unique = f"{legal[:26]} ({count})"
        self.sheets.append(CalcSheet(unique, title or name, self.ledger, hidden))
        if note:
            self.sheets[-1].note(note)
        return self.sheets[-1]

    def result(self, label: str, value: Live, unit: str = "", digits: int | None = None) -> None:
        """A headline figure for the Summary."""
        self.results.append(Headline(label, value, unit, digits))

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def exclude(self, *subjects: str) -> None:
        """Name on the Summary what this kind of calc never checks, such as fatigue."""
        self.exclusions += subjects

    def key_figure(self, figure: Chart | Picture) -> None:
        self.key_figures.append(figure)

    def basis(
        self, title: str, *paragraphs: str, header: Sequence[str] = (), rows: Iterable[Iterable[Live]] = ()
    ) -> None:
        """Add to the Basis sheet, under a heading such as Method, Assumptions, Limits or Sources."""
        self.basis_sections.append(BasisSection(title, paragraphs, tuple(header), tuple(map(tuple, rows))))

    def assume(self, holds: Live) -> None:
        """A condition on `live` inputs that the run relied on. Once it is false, the calc is out of date."""
        self.assumptions.append(holds)

    def show_remaining_checks(self) -> None:
        """A check that no sheet has shown gets a sheet here, so that none can be dropped."""
        if remaining := self.ledger.not_shown():
            self.sheet(OTHER_CHECKS).show(*remaining)

    def attach(self, suffix: str, content: bytes) -> None:
        """A file written beside the workbook, under its name with a suffix such as ".dxf"."""
        self.attachments[suffix] = content
