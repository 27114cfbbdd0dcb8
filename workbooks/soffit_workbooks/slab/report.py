"""The moments' part of a slab's calc workbook, in reading order, with its basis."""

from typing import Any

from soffit.checks import Result
from soffit.slab.details import MomentDetails
from soffit.slab.member import UNUSED_LOADING
from soffit.slab.sampling import triangles
from soffit.slab.solution import Solution
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.slab.importing.load import Imported
from soffit_workbooks.slab.importing.sheet import write_import_sheet
from soffit_workbooks.slab.model_plans import model_plan
from soffit_workbooks.slab.model_sheets import add_convergence, add_load_sheets
from soffit_workbooks.slab.plans import Contours
from soffit_workbooks.slab.result_sheets import add_moment_plans, add_reactions, add_shear_and_deflection
from soffit_workbooks.slab.steel_sheets import add_required_steel
from soffit_workbooks.xlsx.page import Picture


def add_moment_sheets(book: CalcBook, moments: MomentDetails, result: Result[Any]) -> Picture:
    """Returns the plan of the model."""
    slab, field, source = moments.slab, moments.field, moments.source
    sheet, plan = book.sheet("Model"), model_plan(slab, field, moments.smoothing_zones)
    sheet.figure(plan)
    if len(moments.smoothing_zones):
        sheet.note(
            f"A smoothing zone is {moments.smoothing_width:.3g} m square, plus the size of a column in it."
        )
    if isinstance(source, Solution):
        add_convergence(sheet, source)
        add_load_sheets(book, slab, source)
        _analysis_basis(book, source)
    else:
        assert isinstance(source, Imported)
        write_import_sheet(book, source, result.checks)
    if unused := result.select(UNUSED_LOADING):
        sheet.show(*unused)
    contours = Contours(slab, field.points, triangles(field, slab))
    add_moment_plans(book, moments, contours)
    add_shear_and_deflection(book, moments, contours)
    if isinstance(source, Solution):
        add_reactions(book, slab, source)
    add_required_steel(book, moments, contours)
    book.basis(
        "Design moments",
        "Load cases are combined first. The Wood-Armer rule then turns mx, my and mxy of each case into a moment "
        "for each layer of bars, and the greatest over the ULS cases is taken at each point. For bottom x it "
        "is mx + |mxy|, or mx + mxy²/|my| where my hogs by more than |mxy|, and at least 0. For y, swap mx and "
        "my; for the top, reverse their signs.",
        "Plate theory gives sharp peaks at columns, wall ends, inward corners and point loads. In the zones on the "
        "Model sheet, the design moments on each section across the bars are replaced by their mean, so the "
        "section's total moment is kept. Moments are not reduced to the face of a support, nor redistributed."
        if len(moments.smoothing_zones)
        else "No peak is smoothed. Moments are not reduced to the face of a support, nor redistributed.",
    )
    return plan


def _analysis_basis(book: CalcBook, solution: Solution) -> None:
    book.basis(
        "Plate analysis",
        "A linear elastic, uncracked Reissner-Mindlin plate of MITC4 elements (Bathe and Dvorkin), with "
        f"E = {solution.modulus:.1f} GPa and ν = {book.inputs['nu']:g}. There are no membrane forces. Results at "
        "nodes are recovered from the elements' centres, separately on each side of a wall.",
        "The slab is held along the centre lines of edges and walls, which neither settle nor lift, so corners "
        "are held down. A simple support leaves the slab free to turn about it.",
        "A column does not shorten. It reacts as a pressure that varies linearly over its area, and resists "
        "rotation with 4EI/L of each storey that has a height.",
    )
