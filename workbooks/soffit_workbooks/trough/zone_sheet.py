"""The sheet of what each reinforcement zone provides, with its detailing checks."""

from dataclasses import dataclass
from typing import NamedTuple

from soffit.eurocode import bars, bending, detailing, materials, shear
from soffit.tracing import Live, largest, smallest, value_of
from soffit.trough import design
from soffit.trough.design import Bars, Chord, Girder, Resistance, Zone
from soffit.types import Array
from soffit_workbooks import national
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.material_steps import MaterialSteps

# Description, symbol, unit and clause of each step of the engine's.
_STEPS = {
    **{
        f"{face} {name}": (f"{face.title()} bars: {description}", symbol.format(face[:3]), unit, clause)
        for face in ("bottom", "top")
        for name, description, symbol, unit, clause in (
            ("edge", "face to the outer layer's centre", "a_{}", "mm", ""),
            ("gap", "least clear gap", "s_min,{}", "mm", "8.2(2)"),
            ("d", "effective depth", "d_{}", "mm", ""),
            ("steel", "area", "A_s,{}", "mm²", ""),
        )
    },
    "d": ("Effective depth for shear", "d", "mm", ""),
    "z": ("Lever arm for shear", "z", "mm", "6.2.3(1)"),
    "tef": ("Wall thickness for torsion", "t_ef", "mm", "6.3.2(1)"),
    "ak": ("Area inside the walls' centre lines", "A_k", "mm²", "6.3.2(1)"),
    "uk": ("Perimeter of that area", "u_k", "mm", "6.3.2(3)"),
    "shear_strut": ("Strut resistance in shear", "V_Rd,max", "kN", "(6.9)"),
    "torsion_strut": ("Strut resistance in torsion", "T_Rd,max", "kNm", "(6.30)"),
    "d_y": ("Effective depth in plan", "d_y", "mm", ""),
    "z_y": ("Lever arm in plan", "z_y", "mm", "6.2.3(1)"),
    "sideways_strut": ("Strut resistance in shear in plan", "V_Rd,y", "kN", "(6.9)"),
    "side torsion": ("Side bars: for torsion", "A_T", "mm²", "(6.28)"),
    "side mu": ("Side bars: relative moment", "μ_z", "", "6.1"),
    "side z": ("Side bars: lever arm", "z_Mz", "mm", "6.1"),
    "side bending": ("Side bars: for bending in plan", "A_Mz", "mm²", "6.1"),
    "leg": ("Links: area of one leg", "a_sw", "mm²/m", ""),
}
_ZONE_SYMBOLS = (
    "From the zone's row on the sheet Reinforcement: n_bot bottom bars of size φ_bot in m_bot layers, and likewise "
    "at the top; n_side bars of size φ_side on each side; links of size φ_w at spacing s, with n_w legs."
)
_LEAST_STEEL, _SPACING = "Least and most steel", "Spacing of bars and links"


class Forces(NamedTuple):
    """The cells of one section on the sheet of design forces."""

    x: Live
    sagging: Live
    hogging: Live
    shear: Live
    torsion: Live
    tension: Live
    compression: Live
    hung: Live
    sideways_shear: Live
    sideways_moment: Live


@dataclass(frozen=True)
class PlacedZone:
    """`sections` are the indices of the design sections that it is checked at."""

    number: int
    sections: list[int]
    resistance: Resistance


def add_zones(book: CalcBook, x: Array, forces: list[Forces]) -> tuple[Girder, list[PlacedZone]]:
    note = (
        "Clauses are of EN 1992-1-1. Forces are the zone's largest on the sheet Design forces. The moment in plan "
        f"is the largest within {design.SIDEWAYS_SHIFT:g} girder widths of the zone, for the shift of 9.2.1.3(2)."
    )
    sheet = book.sheet("Girder sections", "What each zone of a girder provides", note)
    sheet.note(_ZONE_SYMBOLS, symbols=True)
    shift = design.SIDEWAYS_SHIFT * book.inputs["girder_width"]
    girder = _girder(book, sheet)
    zones = []
    for number, row in enumerate(book.input_rows("zones"), 1):
        start, end = value_of(row["start"]), value_of(row["end"])
        sheet.heading(f"Zone {number}: {start:g} to {end:g} m")
        book.assume(
            (row["bottom_bars"] >= 2 * row["bottom_layers"]) & (row["top_bars"] >= 2 * row["top_layers"])
        )
        resistance = design.resistance(girder, _zone(row), lambda name, value: _step(sheet, name, value))
        zone = PlacedZone(number, design.sections_of_zone(x, start, end), resistance)
        within = [forces[index] for index in zone.sections]
        near = [forces[index] for index in design.sections_of_zone(x, start - shift, end + shift)]
        sideways = _largest(sheet, near, "sideways_moment", "moment in plan", "M_z", "kNm")
        _check_concrete(sheet, girder, zone, within, sideways)
        for face in ("bottom", "top"):
            _check_chord(sheet, girder, zone, face)
        _check_walls(
            sheet, girder, zone, _largest(sheet, within, "torsion", "torsion", "T_Ed", "kNm"), sideways
        )
        _check_links(sheet, girder, zone)
        zones.append(zone)
    if book.inputs["model"] == "beam":
        sheet.heading("Torsion")
        sheet.not_checked("Torsion of the girders", "The beam model gives none. Choose another model.", "6.3")
    return girder, zones


def _girder(book: CalcBook, sheet: CalcSheet) -> Girder:
    sheet.heading("All zones")
    b = sheet.step("Width", "b_w", book.input("girder_width") * 1000, "mm", digits=0)
    h = sheet.step("Height", "h_w", book.input("girder_height") * 1000, "mm", digits=0)
    names = "cover", "aggregate", "fck", "fyk", "cot_theta"
    cover, aggregate, fck, fyk, cot_theta = map(book.input, names)
    girder = Girder(b, h, cover, aggregate, fck, fyk, cot_theta, national.live_parameters(book))
    steps = MaterialSteps(book, sheet)
    steps.fcd()
    steps.fctm()
    steps.stress_block(steps.fyd())
    sheet.step("Strength reduction for struts", "ν", shear.nu(fck, girder.p), "", "(6.6N)")
    within = (cot_theta >= girder.p.cot_theta_min) & (cot_theta <= girder.p.cot_theta_max)
    sheet.condition("Strut angle within its limits", within, "(6.7N)")
    return girder


def _zone(row: dict[str, Live]) -> Zone:
    bottom, top = (
        Bars(*(row[f"{face}_{of}"] for of in ("bars", "diameter", "layers"))) for face in ("bottom", "top")
    )
    side = Bars(row["side_bars"], row["side_diameter"])
    return Zone(bottom, top, side, row["link_diameter"], row["link_spacing"], row["legs"])


def _step(sheet: CalcSheet, name: str, value: Live) -> Live:
    description, symbol, unit, clause = _STEPS[name]
    return sheet.step(description, symbol, value, unit, clause, digits=0 if unit else 3)


def _largest(sheet: CalcSheet, forces: list[Forces], name: str, words: str, symbol: str, unit: str) -> Live:
    at = max(forces, key=lambda each: round(value_of(getattr(each, name)), 3))
    cell = largest(getattr(at, name), 0.0)
    return sheet.step(
        f"Largest {words}", symbol, cell, unit, digits=0, formula=f"at x = {value_of(at.x):.2f} m"
    )


def _check_concrete(
    sheet: CalcSheet, girder: Girder, zone: PlacedZone, forces: list[Forces], sideways: Live
) -> None:
    section, depth = zone.resistance, bending.depth_ratio_limit(girder.fck, girder.fyd, girder.p)

    def limit(symbol: str, width: Live, d: Live) -> Live:
        moment = bending.limit_moment(width, d, girder.fck, girder.fcd, depth)
        return sheet.step("Its limit for the concrete", symbol, moment, "kNm", "6.1", digits=0)

    in_plan = sideways, limit("M_z,lim", girder.h, section.d_y)
    compression = _largest(sheet, forces, "compression", "axial compression", "N_c", "kN")
    for kind, chord in (("sagging", section.bottom), ("hogging", section.top)):
        moment = _largest(sheet, forces, kind, f"{kind} moment", f"M_{kind[:3]}", "kNm")
        most = limit(f"M_{kind[:3]},lim", girder.b, chord.d)
        used = design.bending_utilisation(moment, compression, chord.d, most, *in_plan)
        label = f"Zone {zone.number}, concrete in {kind}"
        sheet.check(label, "", used, 1.0, "", "(5.39)", topic="Concrete in bending", digits=2)


def _check_chord(sheet: CalcSheet, girder: Girder, zone: PlacedZone, face: str) -> None:
    chord: Chord = getattr(zone.resistance, face)
    placed: Bars = getattr(zone.resistance.zone, face)
    b, fck, p, label = girder.b, girder.fck, girder.p, f"Zone {zone.number}, {face} bars"
    least = detailing.minimum_steel(b, chord.d, materials.fctm(fck), girder.fyk, p)
    most = detailing.maximum_steel(b, girder.h, p)
    spacing = design.bar_spacing(b, chord.edge, placed)
    worded = f"(b_w − 2·a_{face[:3]})/(bars in the fullest layer − 1)"
    spacing = sheet.step(
        f"{face.title()} bars: spacing", f"s_{face[:3]}", spacing, "mm", digits=0, formula=worded
    )
    for what, value, bound, unit, clause, at_least, topic in (
        ("least area", chord.steel, least, "mm²", "(9.1N)", True, _LEAST_STEEL),
        ("most area", chord.steel, most, "mm²", "9.2.1.1(3)", False, _LEAST_STEEL),
        ("clear gap", spacing - placed.diameter, chord.least_gap, "mm", "8.2(2)", True, _SPACING),
        ("widest spacing", spacing, design.TORSION_BAR_SPACING, "mm", "9.2.3(4)", False, _SPACING),
    ):
        sheet.check(
            f"{label}: {what}", "", value, bound, unit, clause, at_least=at_least, topic=topic, digits=0
        )


def _check_walls(sheet: CalcSheet, girder: Girder, zone: PlacedZone, torque: Live, sideways: Live) -> None:
    section, side, label = zone.resistance, zone.resistance.zone.side, f"Zone {zone.number}"
    fits = (2 * section.tef <= smallest(girder.b, girder.h)) & (2 * section.d > girder.h)
    sheet.condition(f"{label}: walls and bars fit the girder", fits, "6.3.2(1)", topic=_SPACING)

    def keep(name: str, value: Live) -> Live:
        kept = _step(sheet, name, value)
        if name == "side mu":
            _step(sheet, "side z", bending.lever_arm(kept, section.d_y))
        return kept

    needed = design.required_side(girder, section, torque, sideways, keep)
    provided = side.count * bars.area(side.diameter)
    sheet.check(f"{label}, side bars: area needed", "", needed, provided, "mm²", topic="Side bars", digits=0)
    spacing, widest = design.side_bar_spacing(girder, section), design.TORSION_BAR_SPACING
    sheet.check(
        f"{label}, side bars: spacing", "", spacing, widest, "mm", "9.2.3(4)", topic=_SPACING, digits=0
    )
    gap, least = spacing - side.diameter, detailing.minimum_gap(side.diameter, girder.aggregate, girder.p)
    label += ", side bars: clear gap"
    sheet.check(label, "", gap, least, "mm", "8.2(2)", at_least=True, topic=_SPACING, digits=0)


def _check_links(sheet: CalcSheet, girder: Girder, zone: PlacedZone) -> None:
    section, placed, p = zone.resistance, zone.resistance.zone, girder.p
    least = detailing.minimum_links(girder.b, girder.fck, girder.fyk, p)
    along = detailing.torsion_link_spacing(girder.b, girder.h, section.d, p)
    across = detailing.leg_spacing(section.d, p)
    gap = detailing.minimum_gap(placed.link_diameter, girder.aggregate, p)
    between = smallest(placed.link_spacing, design.leg_spacing(girder, placed)) - placed.link_diameter
    for what, value, bound, unit, clause, at_least, topic in (
        ("least area", placed.legs * section.leg, least, "mm²/m", "(9.5N)", True, _LEAST_STEEL),
        ("spacing along", placed.link_spacing, along, "mm", "9.2.3(3)", False, _SPACING),
        ("spacing of legs", design.leg_spacing(girder, placed), across, "mm", "(9.8N)", False, _SPACING),
        ("clear gap", between, gap, "mm", "8.2(2)", True, _SPACING),
    ):
        description = f"Zone {zone.number}, links: {what}"
        sheet.check(description, "", value, bound, unit, clause, at_least=at_least, topic=topic, digits=0)
