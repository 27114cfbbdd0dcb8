"""A checked model as calc sheets."""

from soffit.checks import Result
from soffit.eurocode import bars, parameters
from soffit.eurocode.struts import tie_steel
from soffit.fe.truss import BALANCE
from soffit.governing import for_display, noise_free
from soffit.stm import rules
from soffit.stm.check import Result as CheckedDesign
from soffit.stm.concrete_checks import OUTLINE
from soffit.stm.member import StrutAndTieDetails
from soffit.stm.model import Model
from soffit.stm.steel_checks import ANCHORAGE, MESH_AREA, MESH_SPACING
from soffit.stm.ties import tie_name
from soffit.tracing import Live, steps_behind
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.national import list_parameters
from soffit_workbooks.stm.concrete_sheets import add_nodes, add_struts
from soffit_workbooks.stm.drawing import model_pictures
from soffit_workbooks.stm.link_sheet import add_links
from soffit_workbooks.stm.tie_sheets import add_ties

_MOST_DRAWINGS = 12
_MOST_TIES_ON_SUMMARY = 8


def live_inputs(model: Model) -> set[str]:
    """Forces and nodal zones do not depend on strengths or on the thickness, so the checks can follow those."""
    live = {"thickness", "fck", "fyk", *parameters.STRUT_AND_TIE, *parameters.ANCHORAGE, *parameters.BENDS}
    if not all(member.transverse_tension for member in model.members):
        # With two kinds of strut, ν′ can change which of them is another's nearest neighbour.
        live -= {"fck", "nu_prime_factor"}
    if any(each.breadth for each in model.supports) or any(each.breadth for each in model.loads):
        # The thickness decides which bearings are narrow, and where their links lie.
        live.remove("thickness")
    return live


def report(book: CalcBook, result: Result[StrutAndTieDetails]) -> CalcBook:
    design = result.details.design
    for holds in result.details.assumptions:
        book.assume(holds)
    _add_strengths(book, result)
    if book.inputs["origin"]:
        book.result("Model", book.inputs["origin"])
    _add_forces(book, design, result.details.working.materials.fyd)
    add_nodes(book, result)
    add_struts(book, result)
    add_ties(book, result)
    for tie in sorted(design.ties, key=lambda tie: noise_free(-tie.force))[:_MOST_TIES_ON_SUMMARY]:
        book.result(f"Tie {tie_name(design.model, tie)}", f"{tie.bars}, for {for_display(tie.force):.0f} kN")
    if len(design.ties) > _MOST_TIES_ON_SUMMARY:
        book.result("Other ties", "See the sheet Tie checks")
    book.result("Mesh, each face and direction", f"Ø{design.mesh.diameter:g} at {design.mesh.spacing:g} mm")
    add_links(book, result)
    whole, *details = model_pictures(design)
    book.key_figure(whole)
    if details:
        sheet = book.sheet("Details", "The model at a larger scale")
        for detail in details:
            sheet.figure(detail)
    if (cases := len(design.truss.cases)) > 1:
        more = f"The first {_MOST_DRAWINGS} are drawn." if cases > _MOST_DRAWINGS else ""
        sheet = book.sheet("Drawings", "Each load case", more)
        for case in range(min(cases, _MOST_DRAWINGS)):
            sheet.figure(model_pictures(design, case)[0])
    _add_basis(book)
    return book


def _add_strengths(book: CalcBook, result: Result[StrutAndTieDetails]) -> None:
    sheet = book.sheet("Strengths", "Design strengths and mesh", "Clauses are those of EN 1992-1-1.")
    working = result.details.working
    sheet.steps(working.materials.fcd)
    sheet.steps(working.materials.fyd)
    sheet.steps(working.cracked_strength, *working.node_strengths.values())
    for_bars = (
        value for end in result.select(ANCHORAGE) for value in (*end.compared, end.found_at.get("l_m"))
    )
    sheet.steps(*(each for each in steps_behind(*for_bars) if each.symbol in ("f_ctd", "f_cd,b")))
    sheet.heading("Mesh, in each face and each direction")
    sheet.steps(working.mesh_area)
    sheet.show(*result.select(MESH_AREA, MESH_SPACING), *result.select(OUTLINE))


def _add_forces(book: CalcBook, design: CheckedDesign, fyd: Live) -> None:
    truss, model = design.truss, design.model
    sheet = book.sheet("Forces", "Forces, by equilibrium", "Tension is positive; x runs right and y up.")
    case, fx, fy = Column("Case"), Column("Fx", "kN", digits=1), Column("Fy", "kN", digits=1)
    rows = [(load.case, "load", load.node, load.fx, load.fy, load.bearing) for load in truss.loads]
    for name, reactions in zip(truss.cases, truss.reactions.round(6).tolist(), strict=True):
        rows += [
            (name, "reaction", s.node, r[0], r[1], s.bearing)
            for s, r in zip(model.supports, reactions, strict=True)
        ]
    rows.sort(key=lambda row: truss.cases.index(row[0]))
    columns = (case, Column("Kind"), Column("Node"), fx, fy, Column("Bearing", "mm", digits=0))
    sheet.table("Loads on the nodes, and reactions", columns, rows)

    envelope = (
        *(
            Column("Member"),
            Column("Length", "mm", "L", digits=0),
            Column("Compression", "kN", digits=1),
            case,
        ),
        *(Column("Tension", "kN", "T", digits=1), case),
        *(Column("Strain energy", "J", "U", digits=0), Column("Steel", "kg", "m", digits=1)),
    )
    table = sheet.table("Members: the envelope of all load cases", envelope)
    moment = 0.0
    for index, (length, forces) in enumerate(zip(truss.lengths.tolist(), truss.working.T, strict=True)):
        row = table.row()
        held = row.put_all(model.members[index].id, length)[1]
        row.put_all(
            *((forces.min(), truss.governing_case([index], -1)) if forces.min() < 0 else (None, None))
        )
        if forces.max() > 0:
            tension = row.put_all(forces.max(), truss.governing_case([index]))[0]
            row.put(rules.strain_energy(tension, held, fyd))
            row.put(bars.steel_mass(tie_steel(tension, fyd), held / 1000))
            moment += forces.max() * length
    # The totals are worked from the sum of T·L, which keeps their formulas short however many ties there are.
    book.result("Strain energy of the ties", rules.strain_energy(1.0, moment, fyd), "J", 0)
    book.result(
        "Tie steel needed between nodes",
        bars.steel_mass(tie_steel(moment / 1000, fyd), 1.0),
        "kg",
        1,
    )

    note = (
        f"Up to {BALANCE:.1%} of the load is put down to rounded coordinates. A model with more is refused."
    )
    balance = (case, Column("Load", "kN", digits=1), Column("Unbalanced", "kN", digits=3))
    left = zip(truss.cases, truss.total_load.tolist(), truss.residual.round(6).tolist(), strict=True)
    sheet.table("Equilibrium, summed over the nodes", balance, left, note)
    if len(truss.cases) > 1:
        each = (
            (name, member.id, force)
            for name, forces in zip(truss.cases, truss.forces.tolist(), strict=True)
            for member, force in zip(model.members, forces, strict=True)
        )
        by_case = (case, Column("Member"), Column("Force", "kN", digits=1))
        book.sheet("Forces by case").table("", by_case, each)


def _add_basis(book: CalcBook) -> None:
    book.basis(
        "Method",
        "A plane strut-and-tie model to EN 1992-1-1 5.6.4 and 6.5. Forces follow from the equilibrium of the nodes. "
        "Where that leaves a choice, those with the least Σ N²·L/EA are taken, within any declared signs. "
        "A model that is not all triangles is a mechanism. That is usual, and valid for the loads that it balances.",
        "A nodal zone has a length a along its bearing and a depth u, within the concrete. Struts share a by their "
        "forces across the bearing, and u by those along it. u is the depth given, or the width of a member that "
        "runs along the bearing, or else hydrostatic. "
        "Fit and overlap use the width that a strut needs at its strength.",
        "A node with no bearing is smeared: the tie that anchors the most force stands in for one. Without an "
        "outline, struts there are no wider than that tie, unless another member gives the zone its depth. Ties in "
        "line count as one direction. Where only struts meet, they are as wide as the concrete allows.",
    )
    book.basis(
        "Assumptions",
        "Loads are design values, and each case is a whole combination. Self-weight is not added. Bars that enter "
        "the model as a load or support are designed with the member that they come from.",
        "A bearing is central in the thickness. It lies at the angle given, or along the surface, or else square to "
        "its force. The increases of 6.5.4(5), (6) and 6.7 are not used.",
        "In (6.59) the ratio is a/H, with H the whole length of the strut, which gives the larger force. The mesh is "
        "the same both ways. Mesh, links and ties are each in addition to the others. "
        "Strengths and most parameters are live, as is the thickness if no bearing has a breadth. "
        "The bars, the mesh and the drawing stay as they were run.",
    )
    list_parameters(book)
    book.basis(
        "Sources",
        "Berget and Grahl-Nielsen, master's thesis, NTNU, 2022, with three corrections: ν′ is taken from fck, "
        "forces are added as vectors, and the faces of a node are sized from its equilibrium.",
    )
