"""The sheet of what each reinforcement zone provides, with the checks that it needs only once."""

from soffit.checks import Result
from soffit.trough.girder import SECTION_KINDS, SIDEWAYS_SHIFT, STRUTS, zone_name
from soffit.trough.member import STRUT_ANGLE, TroughDetails, TroughModel
from soffit_workbooks.calc.book import CalcBook

_FORCES = (
    "Clauses are of EN 1992-1-1. Forces are the zone's largest on the sheet Design forces. The moment in plan "
    f"is the largest within {SIDEWAYS_SHIFT:g} girder widths of the zone, for the shift of 9.2.1.3(2)."
)
_SYMBOLS = (
    "From the zone's row on the sheet Reinforcement: n_bot bottom bars of size φ_bot in m_bot layers, and likewise "
    "at the top; n_side bars of size φ_side on each side; links of size φ_w at spacing s, with n_w legs."
)


def add_zones(book: CalcBook, model: TroughModel, result: Result[TroughDetails]) -> None:
    sheet = book.sheet("Girder sections", "What each zone of a girder provides", _FORCES)
    sheet.note(_SYMBOLS, symbols=True)
    sheet.heading("All zones")
    beams, peaks = result.details.beams, result.details.forces.peaks
    m = beams[0].materials
    sheet.steps(beams[0].b, beams[0].h)
    sheet.steps(m.fcd, m.fctm, m.fyd, *m.stress_block, result.select(STRUTS)[0].step("ν"))
    sheet.steps(peaks["sagging"], peaks["hogging"])
    sheet.show(*result.select(STRUT_ANGLE))
    for number, (segment, beam) in enumerate(zip(model.segments, beams, strict=True), 1):
        sheet.heading(f"Zone {number}: {segment.start:g} to {segment.end:g} m")
        chords = (beam.bottom.d, beam.bottom.steel, beam.top.d, beam.top.steel)
        for value in (*chords, beam.shear_strut, beam.uk, beam.torsion_strut, beam.sideways_strut, beam.leg):
            sheet.steps(value)
        sheet.show(*(c for c in result.select(place=[zone_name(number)]) if c.kind not in SECTION_KINDS))
        for bars in (beam.cage.bottom, beam.cage.top):
            book.assume(bars.count >= 2 * bars.layers)
