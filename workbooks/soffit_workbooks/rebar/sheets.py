"""The bar schedule and the cutting list as sheets."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from soffit.rebar.cutting import CuttingList
from soffit.rebar.schedule import Schedule
from soffit.rebar.shapes import cut_length, mass_of_bars
from soffit.tracing import Live, largest, reference, value_of
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import CalcTable, Column
from soffit_workbooks.rebar.shapes import LEGS, shape_key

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
    """Add the three sheets. Returns the cell that holds the total mass in kg."""
    placed = _schedule_sheet(book.sheet("Bar schedule"), schedule)
    ordered = _cutting_sheet(book.sheet("Cutting list"), cutting)
    mass = _totals_sheet(
        book.sheet("Steel totals"), sorted({mark.diameter for mark in schedule.marks}), placed, ordered
    )
    for warning in cutting.warnings:
        book.warn(warning)
    return mass


class _Totals:
    """Sums over a table's rows of one diameter, as formulas that follow an edit of the table."""

    def __init__(self, table: CalcTable) -> None:
        self._table = table
        self._sums: dict[Column, Counter[float]] = {}

    def add(self, diameter: float, cells: dict[Column, Live]) -> None:
        for column, cell in cells.items():
            self._sums.setdefault(column, Counter())[diameter] += value_of(cell)

    def of(self, column: Column, diameter: float | None = None) -> Live:
        sums = self._sums.get(column, Counter())
        cells, sizes = (self._table.column(which).address() for which in (column, _DIAMETER))
        if diameter is None:
            return reference(sum(sums.values()), f"SUM({cells})", f"Σ{column.symbol}")
        return reference(sums[diameter], f"SUMIF({sizes},{diameter:g},{cells})", f"Σ{column.symbol}")


def _schedule_sheet(sheet: CalcSheet, schedule: Schedule) -> _Totals:
    marks = schedule.marks
    most_legs = max((len(mark.bar.legs) for mark in marks), default=1)
    places = [index for index in range(len(schedule.places)) if any(mark.counts[index] for mark in marks)]
    columns = (
        Column("Mark"),
        _DIAMETER,
        Column("Shape"),
        *(Column("", "mm", letter, digits=0) for letter in LEGS[:most_legs]),
        Column("Mandrel", "mm", "φ_m", digits=0),
        _LENGTH,
        *(Column(_capitalised(schedule.places[index]), digits=0) for index in places),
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
        length = row.put(cut_length(*_legs_and_bends(sheet, legs), size, mandrel) if bends else legs[0])
        counts = row.put_all(*(mark.counts[index] or None for index in places))
        count = row.put(_sum_across(sheet, counts))
        mass = row.put(mass_of_bars(count, length, size))
        totals.add(mark.diameter, {_COUNT: count, _MASS: mass})
    return totals


def _capitalised(place: str) -> str:
    return place[:1].upper() + place[1:]


def _legs_and_bends(sheet: CalcSheet, legs: Sequence[Live]) -> tuple[Live, Live]:
    """The sum of a row's legs and its number of bends, so that one formula serves every shape."""
    cells = replace(legs[0].cell, columns=len(legs)).address(sheet.name)
    total = reference(sum(map(value_of, legs)), f"SUM({cells})", "Σlegs")
    return total, reference(len(legs) - 1, f"(COUNT({cells})-1)", "bends")


def _sum_across(sheet: CalcSheet, cells: Sequence[Live]) -> Live:
    filled = [cell for cell in cells if cell is not None]
    text = "+".join(cell.cell.address(sheet.name) for cell in filled)
    return reference(sum(map(value_of, filled)), text)


def _cutting_sheet(sheet: CalcSheet, cutting: CuttingList) -> _Totals:
    sheet.note(
        "Each row is one way to cut a stock bar: count × mark (length in mm). The cut itself wastes no steel."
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
        mass = row.put(mass_of_bars(count, stock, size))
        totals.add(
            pattern.diameter, {_STOCK_BARS: count, _MASS: mass, _WASTE: row.put(mass * offcut / stock)}
        )
    return totals


def _totals_sheet(sheet: CalcSheet, sizes: list[float], placed: _Totals, ordered: _Totals) -> Live:
    """The totals have a sheet of their own, so that the long tables repeat their headers in print."""
    table = sheet.table("", _TOTALS)
    for size in (*sizes, None):
        row = table.row()
        row.put("All" if size is None else f"Ø{size:g}")
        _, mass = row.put_all(placed.of(_COUNT, size), placed.of(_MASS, size))
        _, stock, waste = row.put_all(*(ordered.of(column, size) for column in (_STOCK_BARS, _MASS, _WASTE)))
        row.put(100 * waste / largest(stock, 0.001))
    return mass
