"""The sheet of section constants and loads."""

from soffit.tracing import Live, largest, smallest
from soffit.traffic import rail
from soffit.trough import section as rules
from soffit.trough.loads import Loading, ballast_load, self_weight
from soffit.trough.model import Bridge
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet


def add_section_and_loads(book: CalcBook, bridge: Bridge, loading: Loading) -> None:
    sheet = book.sheet("Section and loads")
    b, h, w, t = map(book.input, rules.RANGES)
    sheet.heading("Whole section")
    A = sheet.step("Area", "A", rules.area(b, h, w, t), "m²")
    zc = sheet.step("Centroid above the underside", "z_c", rules.centroid(b, h, w, t, A), "m")
    sheet.step("Second moment, vertical bending", "I_y", rules.inertia_y(b, h, w, t, A, zc), "m⁴")
    sheet.step("Second moment, bending in plan", "I_z", rules.inertia_z(b, h, w, t), "m⁴")
    sheet.heading("One girder")
    long = sheet.step("Longer side", "a_1", largest(b, h), "m")
    short = sheet.step("Shorter side", "a_2", smallest(b, h), "m")
    sheet.step("Torsion constant, uncracked", "K_v,0", rules.torsion_constant(long, short), "m⁴")
    if bridge.torsion_constant:
        sheet.step(
            "Torsion constant of beam girders, as entered", "K_v", book.input("torsion_constant"), "m⁴"
        )
    _permanent(book, sheet, A)
    _traffic(book, sheet, bridge, loading)


def _permanent(book: CalcBook, sheet: CalcSheet, A: Live) -> None:
    sheet.heading("Permanent load on the whole bridge")
    own = sheet.step("Concrete", "g_con", self_weight(A, book.input("concrete_weight")), "kN/m")
    fill = ballast_load(*map(book.input, ("slab_width", "ballast_depth", "ballast_weight")))
    ballast = sheet.step("Ballast, at its nominal depth", "g_b", fill, "kN/m", "EN 1991-1-1 5.2.3(2)")
    total = own + ballast + book.input("track_load") + 2 * book.input("girder_load")
    sheet.step("In all", "g_k", total, "kN/m")


def _length_in_words(count: int) -> str:
    factor = rail.determinant_length([1.0] * count)
    return "the span" if count == 1 else f"{factor:g} times the mean span, at least the longest"


def _traffic(book: CalcBook, sheet: CalcSheet, bridge: Bridge, loading: Loading) -> None:
    traffic, track = loading.traffic, loading.track
    sheet.heading("Rail traffic: " + ", ".join(traffic.trains()))
    entered = book.input("determinant_length")
    girder = sheet.step(
        "Determinant length, girders",
        "L_Φ",
        traffic.girder_length(bridge.spans) if entered is None else entered,
        "m",
        "EN 1991-2 table 6.2, 5.1 and 5.2",
        formula=_length_in_words(len(bridge.spans)) if entered is None else None,
    )
    length = rail.slab_determinant_length(book.input("slab_width"))
    slab = sheet.step("Determinant length, slab", "L_Φ,slab", length, "m", "EN 1991-2 table 6.2, 4.3")
    for part, symbol, span in (("girders", "Φ", girder), ("slab", "Φ_slab", slab)):
        none = traffic.dynamic == "none"
        sheet.step(f"Dynamic factor, {part}", symbol, traffic.phi(span), "", "EN 1991-2 6.4.5.2", given=none)
    if track.wheel_imbalance:
        description = "Shift of the load either way, from unequal wheels"
        sheet.step(
            description,
            "Δe",
            rail.WHEEL_IMBALANCE,
            "m",
            "EN 1991-2 6.3.5",
            given=True,
            formula="an eighteenth of the 1.5 m between the rails",
        )
    if track.spread:
        for way, symbol, size in (
            ("across", "l_spread", "sleeper_length"),
            ("along", "b_spread", "sleeper_width"),
        ):
            spread = rail.through_ballast(book.input(size), book.input("ballast_below"))
            sheet.step(
                f"A sleeper's load on the slab, {way} the bridge", symbol, spread, "m", "EN 1991-2 6.3.6"
            )
