"""One column's punching calculation, as live formulas. It is kept short enough to print on one page."""

from soffit.checks import Check, CheckKind
from soffit.slab.model import Slab
from soffit.slab.punching.model import ColumnCheck
from soffit.slab.punching.working import LINK_LAYOUT, PUNCHING, PUNCHING_FACE, PUNCHING_METHOD
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.slab.punching.drawing import column_plan, links_in_words


def add_column_sheet(book: CalcBook, slab: Slab, column: ColumnCheck, mark: str) -> tuple[Live, ...]:
    """Returns VEd, β, u1, ρl, vEd and vRd,c."""

    def checks(*kinds: CheckKind) -> list[Check]:
        return [check for check in column.checks if check.kind in kinds]

    name, (shear,) = column.column.name, checks(PUNCHING)
    sheet = book.sheet(f"Punching {name}", f"Punching at {column.site.position} column {name}")
    if column.action is None:
        sheet.show(shear)
        return None, None, column.site.u1.length, column.steel.ratio, None, None
    if column.reason and column.outcome != "not checked":
        sheet.note(f"{column.outcome.capitalize()}: {column.reason}.")
    for note in column.notes:
        sheet.note(note)
    sheet.figure(column_plan(slab, column, mark))
    (face,), figures = (
        checks(PUNCHING_FACE),
        tuple(map(shear.step, ("V_Ed", "β", "u_1", "ρ_l", "v_Ed", "v_Rd,c"))),
    )
    force, beta, u1, ratio, stress, strength = figures
    sheet.steps(shear.step("d"), ratio, face.step("u_0"), u1)
    sheet.heading(f"Reaction in the governing case: {column.action.case}")
    sheet.steps(force, face.found_at.get("e_1"), face.found_at.get("e_2"))
    sheet.repeat(beta)
    sheet.heading("Concrete")
    # With a row for each stress, the column of clauses is narrow enough for an upright page.
    sheet.steps(face.step("v_Ed,0"))
    sheet.show(face)
    sheet.steps(stress)
    sheet.steps(strength)
    if column.links:
        sheet.heading(f"Links: {links_in_words(column.links, mark)}")
    sheet.show(shear)
    sheet.steps(*(check.holds for check in checks(*LINK_LAYOUT)))
    sheet.show(*checks(*LINK_LAYOUT, PUNCHING_METHOD))
    return figures
