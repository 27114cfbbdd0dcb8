"""The bar schedule and the cutting list as sheets."""

from collections import Counter
from typing import Any

import numpy as np

from soffit.eurocode import bars
from soffit.slab.schedule.model import PLACES, CuttingList, Schedule
from soffit.tracing import Live, largest, reference, value_of
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import CalcTable, Column
from soffit_workbooks.slab.schedule.shapes import LEGS, shape_key

_DIAMETER = Column("Diameter", "mm", "φ", digits=0)
_LENGTH = Column("Length", "mm", "L", digits=0)
_COUNT = Column("Total", "", "n", digits=0)
_MASS = Column("Mass", "kg", "m", digits=1)
_STOCK_BARS = Column("Stock bars", "", "n", digits=0)
_WASTE = Column("Waste", "kg", "w", digits=1)
_TOTALS = (
    Column("Diameter"),
    Column("Bars placed", digits=0),
    Column("Mass placed", "kg", digits=1),
    Column("Stock bars to order", digits=0),
    Column("Mass to order", "kg", digits=1),
    Column("Waste", "kg", digits=1),
    Column("Waste", "%", digits=1),
)


def write_schedule(book: CalcBook, schedule: Schedule, cutting: CuttingList) -> Live:
    """Returns the cell that holds the total mass in kg."""
    placed = _schedule(book.sheet("Bar schedule"), schedule)
    ordered = _cutting(book.sheet("Cutting list"), cutting)
    mass = _by_diameter(
        book.sheet("Steel totals"), sorted({mark.diameter for mark in schedule.marks}), placed, ordered
    )
    if cutting.too_long:
        marks = ", ".join(mark.name for mark in cutting.too_long)
        book.warn(f"These marks are longer than a stock bar, and are not in the cutting list: {marks}.")
    return mass


class _Totals:
    """Sums over a table's rows of one diameter, as formulas that follow an edit of the table."""

    def __init__(self, table: CalcTable) -> None:
        self._table = table
        self._sums: dict[Column, Counter[float]] = {}

    def note(self, diameter: float, cells: dict[Column, Live]) -> None:
        for column, cell in cells.items():
            self._sums.setdefault(column, Counter())[diameter] += value_of(cell)

    def of(self, column: Column, diameter: float | None = None) -> Live:
        sums = self._sums.get(column, Counter())
        cells, sizes = (self._table.column(which).address() for which in (column, _DIAMETER))
        if diameter is None:
            return reference(sum(sums.values()), f"SUM({cells})", f"Σ{column.symbol}")
        return reference(sums[diameter], f"SUMIF({sizes},{diameter:g},{cells})", f"Σ{column.symbol}")


def _schedule(sheet: CalcSheet, schedule: Schedule) -> _Totals:
    marks = schedule.marks
    most_legs = max((len(mark.bar.legs) for mark in marks), default=1)
    places = [index for index in range(len(PLACES)) if any(mark.counts[index] for mark in marks)]
    columns = (
        Column("Mark"),
        _DIAMETER,
        Column("Shape"),
        *(Column("", "mm", letter, digits=0) for letter in LEGS[:most_legs]),
        Column("Mandrel", "mm", "φ_m", digits=0),
        _LENGTH,
        *(Column(PLACES[index].capitalize(), digits=0) for index in places),
        _COUNT,
        _MASS,
    )
    sheet.note(
        "Shapes have the codes of ISO 3766. Legs are outer dimensions; the length is along the centre line."
    )
    if most_legs > 1:
        sheet.figure(shape_key({mark.bar.shape: len(mark.bar.legs) for mark in marks}))
    table = sheet.table("", columns)
    totals = _Totals(table)
    for mark in marks:
        row, bends = table.row(), len(mark.bar.legs) - 1
        _, size, _ = row.put_all(mark.name, mark.diameter, mark.bar.shape)
        legs = row.put_all(*mark.bar.legs, *[None] * (most_legs - 1 - bends))[: bends + 1]
        mandrel = row.put(mark.bar.mandrel if bends else None)
        length = row.put(np.round(bars.cut_length(sum(legs), bends, size, mandrel)) if bends else legs[0])
        counts = row.put_all(*(mark.counts[index] or None for index in places))
        count = row.put(_sum_across(sheet, counts))
        mass = row.put(count * length / 1000 * bars.mass_per_metre(size))
        totals.note(mark.diameter, {_COUNT: count, _MASS: mass})
    if _LENGTH in table.formulas:
        # The traced rounding would hide the rule.
        table.formulas[_LENGTH] = {
            "sum of the legs − bends·(φ_m + 2·φ − (φ_m + φ)·π/4), to the nearest mm": None
        }
    return totals


def _sum_across(sheet: CalcSheet, cells: list[Any]) -> Live:
    filled = [cell for cell in cells if cell is not None]
    text = "+".join(cell.cell.address(sheet.name) for cell in filled)
    return reference(sum(map(value_of, filled)), text)


def _cutting(sheet: CalcSheet, cutting: CuttingList) -> _Totals:
    sheet.note(
        "Each row is one way to cut a stock bar: count × mark (length in mm). The cut itself takes nothing."
    )
    columns = (
        _DIAMETER,
        _STOCK_BARS,
        Column("Pieces"),
        Column("Stock length", "mm", "L_s", digits=0),
        Column("Used", "mm", "L_u", digits=0),
        Column("Offcut", "mm", "L_o", digits=0),
        _MASS,
        _WASTE,
    )
    table = sheet.table("", columns)
    totals = _Totals(table)
    for pattern in cutting.patterns:
        row = table.row()
        pieces = ",  ".join(f"{cut.count} × {cut.mark} ({cut.length:.0f})" for cut in pattern.cuts)
        size, count, _, stock, used = row.put_all(
            pattern.diameter,
            pattern.count,
            pieces,
            pattern.stock_length,
            pattern.stock_length - pattern.offcut,
        )
        offcut = row.put(stock - used)
        mass = row.put(count * stock / 1000 * bars.mass_per_metre(size))
        totals.note(
            pattern.diameter, {_STOCK_BARS: count, _MASS: mass, _WASTE: row.put(mass * offcut / stock)}
        )
    return totals


def _by_diameter(sheet: CalcSheet, sizes: list[float], placed: _Totals, ordered: _Totals) -> Live:
    """On a sheet of their own, so that the long tables repeat their headers in print."""
    table = sheet.table("", _TOTALS)
    for size in (*sizes, None):
        row = table.row()
        row.put("All" if size is None else f"Ø{size:g}")
        _, mass = row.put_all(placed.of(_COUNT, size), placed.of(_MASS, size))
        _, stock, waste = row.put_all(*(ordered.of(column, size) for column in (_STOCK_BARS, _MASS, _WASTE)))
        row.put(100 * waste / largest(stock, 0.001))
    return mass
