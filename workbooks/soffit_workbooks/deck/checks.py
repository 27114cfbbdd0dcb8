"""What the check sheets share: the materials, and the start of a row for a section."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from soffit.deck.design.bars import Bars
from soffit.deck.design.grid import Grid
from soffit.deck.design.model import LAYERS, ZONES
from soffit.eurocode import Parameters, cracking, shear
from soffit.eurocode.bars import METRE, effective_depth
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import CalcTable, Column, TableRow
from soffit_workbooks.deck.bar_sheets import Placed
from soffit_workbooks.deck.force_sheets import Forces, Y
from soffit_workbooks.material_steps import MaterialSteps
from soffit_workbooks.national import live_parameters

EC2 = "EN 1992-1-1"
_AREA = Column("Provided", "mm²/m", "A_s", digits=0)


def in_mm(title: str, symbol: str, clause: str = "") -> Column:
    return Column(title, "mm", symbol, digits=0, clause=clause and f"{EC2} {clause}")


def column(title: str, unit: str, symbol: str, digits: int, clause: str = "") -> Column:
    return Column(title, unit, symbol, digits=digits, clause=clause and f"{EC2} {clause}")


SECTION = (Column("Layer"), Column("Zone"), Y, in_mm("Slab", "h"), in_mm("Depth", "d"), _AREA)


@dataclass(frozen=True)
class Section:
    """A row that has been begun, with the cells that every check needs."""

    row: TableRow
    label: str
    layer: int
    zone: int
    at: int
    bars: Placed
    h: Live
    d: Live
    area: Live


@dataclass(frozen=True)
class Checks:
    book: CalcBook
    grid: Grid
    bars: Bars
    forces: Forces
    placed: dict[tuple[int, int], Placed]
    materials: CalcSheet
    p: Parameters
    fck: Live
    fcd: Live
    fyd: Live
    fctm: Live
    ecm: Live
    deepest: Live
    checked: set[tuple[int, int]] = field(
        default_factory=set
    )  # the effect and section of each ultimate force

    @classmethod
    def start(
        cls, book: CalcBook, grid: Grid, bars: Bars, forces: Forces, placed: dict[tuple[int, int], Placed]
    ) -> "Checks":
        sheet, p, fck = (
            book.sheet("Materials", "Materials and strengths"),
            live_parameters(book),
            book.input("fck"),
        )
        steps = MaterialSteps(book, sheet, EC2)
        fcd, fyd, fctm, ecm = steps.fcd(), steps.fyd(), steps.fctm(), steps.ecm()
        deepest = steps.stress_block(fyd)
        sheet.step("Reduction for concrete cracked in shear", "ν_c", shear.nu(fck, p), "", f"{EC2} (6.6N)")
        sheet.step(
            "Modular ratio, with creep",
            "α_e",
            cracking.modular_ratio(ecm, book.input("creep")),
            "",
            f"{EC2} (7.20)",
        )
        return cls(book, grid, bars, forces, placed, sheet, p, fck, fcd, fyd, fctm, ecm, deepest)

    def begin(self, table: CalcTable, layer: int, at: int) -> Section:
        zone, row = int(self.grid.zones[at]), table.row()
        bars, y = self.placed[layer, zone], self.grid.y[at]
        *_, h = row.put_all(LAYERS[layer], ZONES[zone], y, METRE * self.grid.thickness[at])
        d, area = row.put_all(effective_depth(h, bars.cover, bars.diameter), bars.area)
        return Section(row, f"{LAYERS[layer].capitalize()}, y = {y:.2f} m", layer, zone, at, bars, h, d, area)

    def worst(self, table: CalcTable, check: str) -> Iterator[Section]:
        """A row for each layer and zone, at the section where this check is most used."""
        for layer, zone in self.placed:
            used = np.where(self.grid.zones == zone, self.bars.utilisations[check][layer], -1)
            yield self.begin(table, layer, int(used.round(9).argmax()))
