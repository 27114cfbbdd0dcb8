"""Plans of the moments, shear and deflection, and tables of the reactions."""

import numpy as np

from soffit.slab.details import MomentDetails
from soffit.slab.field import LAYERS
from soffit.slab.model import Slab
from soffit.slab.reactions import Reaction
from soffit.slab.sampling import tributary_areas
from soffit.slab.solution import Solution
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.slab.plans import Contours, round_levels

_SHEAR_SHOWN = 0.99  # of the area; the rest is singular peaks, which would flatten the colours


def layer_colours(layer: str) -> str:
    return "YlGnBu" if layer.startswith("bottom") else "YlOrBr"


def add_moment_plans(book: CalcBook, moments: MomentDetails, contours: Contours) -> None:
    field, plan = moments.field, contours.plan
    ultimate, case = field.cases_at("ULS"), moments.heaviest_case
    sheet = book.sheet(
        "Plate moments",
        note=f"For {field.cases[case].name}, the ULS case with the greatest moments overall. Not smoothed. "
        "Sagging is positive, and mx stresses bars that run in x. A positive mxy adds sagging along the diagonal "
        "that rises to the right.",
    )
    for name, values in zip(
        ("Bending moment mx", "Bending moment my", "Twisting moment mxy"), field.moments[case].T, strict=True
    ):
        sheet.figure(plan(values, name, "kNm/m", "RdBu"))
    sheet = book.sheet(
        "Design moments",
        note=f"Wood-Armer moments of each of the {len(ultimate)} ULS cases, smoothed, then the greatest at each point. "
        "Top moments are hogging, shown as positive.",
    )
    for layer, values in zip(LAYERS, moments.envelope.moments.T, strict=True):
        sheet.figure(plan(values, f"Design moment, {layer}", "kNm/m", layer_colours(layer)))
        book.result(f"Greatest design moment, {layer}", float(values.max()), "kNm/m", 1)


def add_shear_and_deflection(book: CalcBook, moments: MomentDetails, contours: Contours) -> None:
    field, plan = moments.field, contours.plan
    if field.shears is None and field.deflections is None:
        return
    sheet = book.sheet("Shear" if field.deflections is None else "Shear and deflection")
    if field.shears is not None:
        shear = np.linalg.norm(field.shears[field.cases_at("ULS")], axis=2).max(axis=0)
        usual = np.quantile(
            shear, _SHEAR_SHOWN, weights=tributary_areas(field, moments.slab), method="inverted_cdf"
        )
        sheet.note("Shear is not smoothed: its peaks at wall ends and inward corners depend on the mesh.")
        sheet.figure(plan(shear, "Greatest ULS shear, √(vx² + vy²)", "kN/m", levels=round_levels(0, usual)))
    if field.deflections is not None:
        state, deflection = moments.greatest_deflection()
        deflection = deflection.round(6)
        sheet.note(
            "Deflection is elastic, and positive downward. Cracking, creep and shrinkage can make it several "
            "times greater."
        )
        sheet.figure(plan(deflection, f"Greatest elastic deflection, {state}", "mm"))
        book.result(f"Greatest elastic deflection, {state}", float(np.abs(deflection).max()), "mm", 1)


def add_reactions(book: CalcBook, slab: Slab, solution: Solution) -> None:
    note = (
        "Upward on the slab, in design values, over the listed ULS cases. Those seek the worst moments, so a "
        "support's reaction can be lower than the least shown: do not use it to rule out uplift."
    )
    sheet = book.sheet("Reactions", note=note)
    forces = (
        Column("Greatest ULS", "kN", "R_max", digits=1),
        Column("In case"),
        Column("Least of the listed cases", "kN", digits=1),
        Column("Greatest quasi-permanent", "kN", digits=1),
    )

    def extremes(reaction: Reaction) -> tuple[float, str, float, float | None]:
        return reaction.greatest, reaction.case, reaction.least, reaction.quasi_permanent

    if solution.columns:
        table = sheet.table(
            "Columns",
            (
                Column("Column"),
                *forces,
                Column("Moment", "kNm", "R·e_x", digits=1),
                Column("Moment", "kNm", "R·e_y", digits=1),
            ),
            note="The moments act with the greatest reaction; e leads from the column's centre to its line of action.",
        )
        for reaction in solution.columns:
            table.add(reaction.support, *extremes(reaction), *reaction.moments)
    if solution.lines:
        table = sheet.table(
            "Edges and walls",
            (
                Column("Support"),
                *forces,
                Column("Length", "m", "L", digits=2),
                Column("Mean", "kN/m", "r", digits=1),
            ),
            note="Totals along each support, numbered as on the Model sheet.",
        )
        for wall, reaction in zip(slab.line_supports(), solution.lines, strict=True):
            row = table.row()
            _, greatest, *_, length = row.put_all(
                f"{reaction.support}, {wall.support}", *extremes(reaction), wall.length
            )
            row.put(greatest / length)
