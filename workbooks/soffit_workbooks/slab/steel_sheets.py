"""Required steel: plans of the four layers, the calculation at each one's worst point, and the user's points."""

import numpy as np

from soffit.slab.details import MomentDetails
from soffit.slab.field import LAYERS
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.slab.plans import Contours, round_levels
from soffit_workbooks.slab.result_sheets import layer_colours


def add_required_steel(book: CalcBook, moments: MomentDetails, contours: Contours) -> None:
    section = moments.section
    sheet = book.sheet(
        "Required steel",
        note=f"For the design moments, with Ø{section.diameter:g} bars in every layer, before shift and "
        "anchorage. White needs none, and the palest band ends at the minimum steel. Peak values leave out that "
        "minimum.",
    )
    for layer, design in zip(LAYERS, moments.envelope.moments.T, strict=True):
        steel, least = np.asarray(section.required(layer, design)), round(float(section.minimum(layer)))
        most = float(section.required(layer, section.limit_moment(layer)))
        above = round_levels(least, max(min(steel.max(), most), 1.5 * least, 100))
        levels = sorted({1, least, *(level for level in above[1:] if level > least)} - {0})
        limit = most, "the slab is too thin for the moment"
        title = f"Required steel, {layer} (d = {section.strip(layer).d:g} mm)"
        sheet.figure(contours.plan(steel, title, "mm²/m", layer_colours(layer), levels=levels, limit=limit))
    _add_peaks(book, moments)
    if len(moments.points):
        _add_points(book, moments)


def _add_peaks(book: CalcBook, moments: MomentDetails) -> None:
    sheet = book.sheet("Peak steel", "Required steel at the greatest moment of each layer")
    sheet.note(
        "Per metre of width. Ø is the diameter assumed on the sheet Input; h is in m. m_x and m_y are positive when "
        "sagging. Clauses are of EN 1992-1-1.",
        symbols=True,
    )
    materials = moments.section.traced().materials
    sheet.heading("Materials")
    sheet.steps(materials.fcd, materials.fyd, materials.fctm, *materials.stress_block)
    for layer, peak in zip(LAYERS, moments.peaks, strict=True):
        at = peak.check.found_at
        sheet.heading(f"{layer.capitalize()}: at x = {at['x']:z.2f} m, y = {at['y']:z.2f} m, in {at['case']}")
        sheet.steps(at["wood_armer"], peak.check.step("m_Ed"))
        sheet.show(peak.check)
        sheet.steps(peak.required, peak.minimum)


def _add_points(book: CalcBook, moments: MomentDetails) -> None:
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
    for point, design in zip(book.input_rows("points"), moments.at_points.tolist(), strict=True):
        steel = (
            float(moments.section.required_if_possible(layer, m))
            for layer, m in zip(LAYERS, design, strict=True)
        )
        table.add(
            point["name"], point["x"], point["y"], *design, *("too thin" if np.isnan(s) else s for s in steel)
        )
