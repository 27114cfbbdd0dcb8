"""Required steel: plans of the four layers, the calculation at each one's worst point, and the user's points."""

from collections.abc import Callable

import numpy as np

from soffit.errors import Problems
from soffit.eurocode import bending, detailing
from soffit.eurocode.bars import METRE
from soffit.eurocode.parameters import Parameters
from soffit.slab.field import LAYERS, Layer
from soffit.slab.sampling import interpolation
from soffit.slab.steel import AssumedSection
from soffit.slab.wood_armer import wood_armer
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.material_steps import MaterialSteps
from soffit_workbooks.national import live_parameters, read_parameters
from soffit_workbooks.slab.moments import Moments
from soffit_workbooks.slab.plans import round_levels
from soffit_workbooks.slab.reading import result_points
from soffit_workbooks.slab.result_sheets import layer_colours

_EC2 = "EN 1992-1-1"


def _section(book: CalcBook, read: Callable[[str], Live], parameters: Parameters) -> AssumedSection:
    bottom, top, diameter, fck, fyk = map(
        read, ("cover_bottom", "cover_top", "assumed_diameter", "fck", "fyk")
    )
    return AssumedSection(
        1000 * read("thickness"), bottom, top, diameter, book.inputs["outer_direction"], fck, fyk, parameters
    )


def add_required_steel(book: CalcBook, moments: Moments) -> None:
    inputs = book.inputs
    section = _section(book, inputs.__getitem__, read_parameters(inputs))
    sheet = book.sheet(
        "Required steel",
        note=f"For the design moments, with Ø{inputs['assumed_diameter']:g} bars in every layer, before shift and "
        "anchorage. White needs none, and the palest band ends at the minimum steel. Peak values leave out that "
        "minimum.",
    )
    for layer, design in zip(LAYERS, moments.envelope.moments.T, strict=True):
        steel, least = np.asarray(section.required(layer, design)), round(float(section.minimum(layer)))
        most = float(section.required(layer, section.limit_moment(layer)))
        above = round_levels(least, max(min(steel.max(), most), 1.5 * least, 100))
        levels = sorted({1, least, *(level for level in above[1:] if level > least)} - {0})
        limit = most, "the slab is too thin for the moment"
        title = f"Required steel, {layer} (d = {section.depth(layer):g} mm)"
        sheet.figure(
            moments.contours.plan(steel, title, "mm²/m", layer_colours(layer), levels=levels, limit=limit)
        )
    _add_peaks(book, moments)
    if inputs["points"]:
        _add_points(book, moments, section)


def _add_peaks(book: CalcBook, moments: Moments) -> None:
    note = "Ø is the diameter assumed on the sheet Input; h is in m. m_x and m_y are positive when sagging."
    sheet = book.sheet("Peak steel", "Required steel at the greatest moment of each layer")
    sheet.note(note, symbols=True)
    p = live_parameters(book)
    section = _section(book, book.input, p)
    fck, fyk = section.fck, section.fyk
    sheet.heading("Materials")
    b = sheet.step("Width of strip", "b", METRE, "mm", given=True, digits=0)
    steps = MaterialSteps(book, sheet, _EC2)
    fcd, fyd, fctm = steps.fcd(), steps.fyd(), steps.fctm()
    ratio = steps.stress_block(fyd)
    for layer in LAYERS:
        moment = _design_moment(sheet, moments, layer)
        d = sheet.step("Effective depth", "d", section.depth(layer), "mm", digits=0)
        limit = sheet.step(
            "Greatest moment with no compression steel",
            "m_lim",
            bending.limit_moment(b, d, fck, fcd, ratio),
            "kNm/m",
            f"{_EC2} 6.1",
        )
        sheet.check(
            f"Depth of slab, {layer}",
            "m_Ed",
            moment,
            limit,
            "kNm/m",
            f"{_EC2} 6.1",
            topic="Depth of slab for bending",
        )
        mu = sheet.step("Relative moment", "μ", bending.relative_moment(moment, b, d, fck, fcd))
        z = sheet.step("Lever arm", "z", bending.lever_arm(mu, d), "mm")
        steel = bending.steel_for_lever_arm(moment, z, fyd)
        steel = sheet.step(
            "Required steel", "A_s", steel, "mm²/m", f"{_EC2} 6.1", digits=0, only_if=moment <= limit
        )
        sheet.step(
            "Minimum steel",
            "A_s,min",
            detailing.minimum_steel(b, d, fctm, fyk, p),
            "mm²/m",
            f"{_EC2} (9.1N)",
            digits=0,
        )
        # A full run has real bars at their own depths, which these figures would seem to contradict.
        if book.stamp.action == "moments":
            book.result(f"Greatest required steel, {layer}", steel, "mm²/m", 0)


def _design_moment(sheet: CalcSheet, moments: Moments, layer: Layer) -> Live:
    field, index = moments.field, LAYERS.index(layer)
    design = moments.envelope.moments[:, index]
    # Smoothing gives a whole section one value; the point shown is the one with the highest raw peak.
    tied = np.flatnonzero(design >= design.max() * (1 - 1e-9))
    case = int(moments.envelope.governing[tied[0], index])
    raw = field.design_moments(case, smoothed=False)[:, index]
    at = tied[raw[tied].round(6).argmax()]
    x, y = field.points[at]
    sheet.heading(f"{layer.capitalize()}: at x = {x:z.2f} m, y = {y:z.2f} m, in {field.cases[case].name}")
    names = ("Bending moment", "m_x"), ("Bending moment", "m_y"), ("Twisting moment", "m_xy")
    mx, my, mxy = (
        sheet.step(*name, float(value), "kNm/m", digits=2)
        for name, value in zip(names, field.moments[case, at], strict=True)
    )
    own, other = ("m_x", "m_y") if layer.endswith("x") else ("m_y", "m_x")
    own, other = (own, f"−{other}") if layer.startswith("bottom") else (f"−{own}", other)
    smoothed = abs(raw[at] - design[at]) > 1e-9 * design[at]
    moment = sheet.step(
        "Wood-Armer moment",
        "m_WA" if smoothed else "m_Ed",
        wood_armer(mx, my, mxy)[index],
        "kNm/m",
        "Wood (1968)",
        digits=2,
        formula=f"max({own} + m_xy² / max(|m_xy|, {other}), 0)",
    )
    if smoothed:
        worded = "mean of m_WA across the smoothing zone"
        return sheet.step("Design moment", "m_Ed", float(design[at]), "kNm/m", digits=2, formula=worded)
    return moment


def _add_points(book: CalcBook, moments: Moments, section: AssumedSection) -> None:
    matrix, covered = interpolation(moments.field, moments.slab, result_points(book.inputs))
    with Problems() as problems:
        for row in np.flatnonzero(~covered):
            problems.add("points", "the export has no results near this point", row=int(row))
    table = book.sheet("At your points", "Results at your points").table(
        "",
        (
            Column("Point"),
            *(Column(axis, "m", digits=2) for axis in "xy"),
            *(Column(layer.capitalize(), "kNm/m", "m_Ed", digits=1) for layer in LAYERS),
            *(Column(layer.capitalize(), "mm²/m", "A_s", digits=0) for layer in LAYERS),
        ),
        note="Design moments, and the steel that they need, without the minimum.",
    )
    for point, design in zip(
        book.input_rows("points"), (matrix @ moments.envelope.moments).tolist(), strict=True
    ):
        steel = (
            float(section.required(layer, m)) if m <= section.limit_moment(layer) else "too thin"
            for layer, m in zip(LAYERS, design, strict=True)
        )
        table.add(point["name"], point["x"], point["y"], *design, *steel)
