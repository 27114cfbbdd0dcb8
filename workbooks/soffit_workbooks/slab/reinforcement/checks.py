"""Each check of the bars at its worst place, as live formulas."""

from soffit.checks import Result
from soffit.slab.details import SlabDetails
from soffit.slab.field import LAYERS
from soffit.slab.punching.working import PUNCHING_FACE
from soffit.slab.reinforcement.check import kinds
from soffit_workbooks.calc.book import CalcBook

_NOTE = (
    "Every point of the slab was checked; each check is worked here at its worst place, per metre of width. "
    "A bar counts only as far as it is anchored. Clauses are of EN 1992-1-1. The materials are worked on the "
    "sheet Peak steel."
)
_OF_A_LAYER = (kinds.LEAST_STEEL, kinds.MOST_STEEL, kinds.SPACING, kinds.CRACK_WIDTH)
_IN_PLACE = (
    *(kinds.COVERAGE, kinds.LAYERS_FIT, kinds.GAP, kinds.SIDE_COVER, kinds.LAP, kinds.STOCK_LENGTH),
    *(kinds.EDGE_BARS, kinds.COLUMN_BARS, kinds.COLUMN_BAND),
)


def add_bar_checks(book: CalcBook, result: Result[SlabDetails]) -> None:
    sheet, section = book.sheet("Bar checks", "Checks of the bars", _NOTE), result.details.design.section
    for layer in LAYERS:
        sheet.heading(f"{layer.capitalize()}, the {'outer' if section.is_outer(layer) else 'inner'} layer")
        sheet.show(*result.select(kinds.BENDING[layer], kinds.DUCTILITY[layer], *_OF_A_LAYER, place=[layer]))
    sheet.heading(kinds.SHEAR.topic)
    sheet.show(*result.select(kinds.SHEAR))
    sheet.heading("The bars in place")
    for kind in _IN_PLACE:
        sheet.show(*result.select(kind))
    # Every column shares this strength, and each column's own sheet must fit on one page.
    for check in result.select(PUNCHING_FACE)[:1]:
        sheet.heading("For the punching sheets")
        sheet.steps(check.step("v_Rd,max"))
