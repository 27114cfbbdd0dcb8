"""The checks of a concrete shell."""

from soffit.checks import Result
from soffit.shell.concrete import COMPRESSION, MOST_STEEL, PUNCHING, PUNCHING_FACE, SPACING, STEEL
from soffit.shell.member import ShellDetails
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.shell.edges_sheet import PLACE_COLUMNS

_CLAUSES = "Per metre. Clauses are those of EN 1992-1-1."
_FORCE_COLUMNS = (
    Column("Layer"),
    *PLACE_COLUMNS,
    Column("Moment", "kNm/m", "m", digits=2),
    Column("Twist", "kNm/m", "m_xy", digits=2),
    Column("Force", "kN/m", "n", digits=1),
    Column("Shear", "kN/m", "n_xy", digits=1),
    Column("Design", "kNm/m", "m_Ed", digits=2),
    Column("Design", "kN/m", "n_Ed", digits=1),
)


def add_steel(book: CalcBook, result: Result[ShellDetails]) -> None:
    _add_section(book, result)
    places = book.sheet(
        "Places",
        "The places that govern",
        "Each row is the worst place round the load, with the membrane forces from other loads added. "
        "Twist and in-plane shear count as magnitudes in both directions. x and y run from the load's centre, and "
        "the models are those of the Edges sheet.",
    )
    note = "Compression from the concentrated load is not counted on, since it depends on the edges."
    table = places.table("For the steel", _FORCE_COLUMNS, note=note)
    for check in result.select(STEEL):
        table.row().fill(check)
    columns = (*_FORCE_COLUMNS, Column("About the steel", "kNm/m", "m_s", digits=2))
    places.check_table("For the concrete, with its check", columns, result.select(COMPRESSION))
    sheet = book.sheet("Steel", "Required steel", _CLAUSES)
    for check in result.select(STEEL):
        sheet.heading(check.place[0].capitalize())
        sheet.repeat(check.step("m_Ed"), check.step("n_Ed"))
        sheet.show(check)
        book.result(f"Steel needed, {check.place[0]}", check.step("A_s"), "mm²/m", 0)


def _add_section(book: CalcBook, result: Result[ShellDetails]) -> None:
    sheet = book.sheet("Section", "Section, detailing and punching", _CLAUSES)
    sheet.heading("Section")
    for axis in "xy":
        concrete, steel = (result.check(f"{kind.id}/bottom {axis}") for kind in (COMPRESSION, STEEL))
        sheet.steps(
            concrete.step(f"m_lim,{axis}"), concrete.step(f"n_lim,{axis}"), steel.step(f"A_min,{axis}")
        )
    sheet.heading("Meshes")
    sheet.show(*result.select(MOST_STEEL, SPACING))
    sheet.heading("Punching, as in a flat slab with no links")
    sheet.note(
        "The arching of the shell and any compression are left out. Tension from other loads counts. "
        "Here k_1 is the factor on the Parameters sheet, not a curvature.",
        symbols=True,
    )
    sheet.show(*result.select(PUNCHING, PUNCHING_FACE))
