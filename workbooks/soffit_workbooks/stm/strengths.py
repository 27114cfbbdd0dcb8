"""The design strengths, as live steps that the other sheets refer to."""

from dataclasses import dataclass

from soffit.eurocode import Parameters, bars, detailing, materials, struts
from soffit.stm import rules
from soffit.stm.check import NO_OUTLINE, Result
from soffit.tracing import Live, smallest
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.material_steps import MaterialSteps
from soffit_workbooks.national import live_parameters


@dataclass(frozen=True)
class Strengths:
    p: Parameters
    fcd: Live
    fyd: Live
    cracked: Live
    nodes: dict[str, Live]
    mesh: Live


def add_strengths(book: CalcBook, result: Result) -> Strengths:
    sheet = book.sheet("Strengths", "Design strengths and mesh", "Clauses are those of EN 1992-1-1.")
    p, fck, thickness = live_parameters(book), book.input("fck"), book.input("thickness")
    steps = MaterialSteps(book, sheet)
    fcd, fyd = steps.fcd(), steps.fyd()
    sheet.step("Reduction for cracking", "ν′", struts.nu_prime(fck, p), "", "(6.57N)")
    cracked = struts.cracked_strut_strength(fck, fcd, p)
    cracked = sheet.step("Strut with transverse tension", "σ_Rd,s", cracked, "MPa", "(6.56)")
    nodes = {}
    for kind, description, clause in (
        ("CCC", "Node with no tie", "(6.60)"),
        ("CCT", "Node with ties one way", "(6.61)"),
        ("CTT", "Node with ties several ways", "(6.62)"),
    ):
        strength = struts.node_strength(rules.node_factor(kind, p), fck, fcd, p)
        nodes[kind] = sheet.step(description, f"σ_Rd,{kind}", strength, "MPa", clause)

    if result.ties:
        sheet.step(
            "Tensile strength, for bond",
            "f_ctd",
            materials.fctd(smallest(fck, 60.0), p),
            "MPa",
            "(3.16), 8.4.2(2)",
            formula="α_ct·0.7·f_ctm/γ_c, with f_ctm of table 3.1 up to C60",
        )

    sheet.heading("Mesh, in each face and each direction")
    size, spacing = book.input("mesh_diameter"), book.input("mesh_spacing")
    size = sheet.step("Bar size", "φ_mesh", result.mesh.diameter if size is None else size, "mm", digits=0)
    spacing = result.mesh.spacing if spacing is None else spacing
    spacing = sheet.step("Spacing", "s", spacing, "mm", digits=0)
    area = sheet.step("Area", "a_s", bars.area_per_metre(size, spacing), "mm²/m", digits=0)
    least, widest = detailing.deep_beam_mesh(thickness, p), detailing.deep_beam_spacing(thickness)
    sheet.check(
        "Least area", "a_s", area, least, "mm²/m", "9.7(1)", at_least=True, topic="Minimum mesh", digits=0
    )
    sheet.condition("Widest spacing", spacing <= widest, "9.7(2)", topic="Minimum mesh")
    if not result.model.outline:
        sheet.not_checked("Fit and cover in the concrete", NO_OUTLINE, "6.5")
    return Strengths(p, fcd, fyd, cracked, nodes, area)
