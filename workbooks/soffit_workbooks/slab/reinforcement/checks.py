"""Each check of the bars at its worst place, as live formulas."""

from collections.abc import Callable

from soffit.eurocode import anchorage, bending, cracking, detailing, materials, shear
from soffit.eurocode.bars import METRE, effective_depth
from soffit.slab.field import LAYERS, Layer
from soffit.slab.reinforcement.bars import is_top
from soffit.slab.reinforcement.check.model import Finding, Kind
from soffit.slab.reinforcement.column_bands import SHARE_IN_BAND
from soffit.slab.reinforcement.design import Design
from soffit.tracing import Live, largest, smallest
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.material_steps import MaterialSteps
from soffit_workbooks.national import live_parameters

_AMOUNT, _PLACING = "Least and most steel, and spacing", "Gaps, cover, laps and lengths"
_NOTE = (
    "Every point of the slab was checked; each check is worked here at its worst place, per metre of width. "
    "A bar counts only as far as it is anchored. Clauses are of EN 1992-1-1. Values with no formula are "
    "worked above, or on the sheet Peak steel."
)


def _where(finding: Finding) -> str:
    return "" if finding.place is None else f" at x = {finding.place[0]:.2f}, y = {finding.place[1]:.2f} m"


class CheckSheet:
    def __init__(self, book: CalcBook, design: Design) -> None:
        self._book, self._design, self._p = book, design, live_parameters(book)
        self._sheet = sheet = book.sheet("Bar checks", "Checks of the bars", _NOTE)
        self._fck, self._fyk = book.input("fck"), book.input("fyk")
        sheet.heading("Section and materials")
        self._h = sheet.step(
            "Thickness", "h", 1000 * book.input("thickness"), "mm", digits=0, formula="as entered, in mm"
        )
        self._b = sheet.step("Width", "b", METRE, "mm", digits=0, given=True)
        steps = MaterialSteps(book, sheet)
        self._fcd, self._fctm, self._ecm, self._fyd = steps.fcd(), steps.fctm(), steps.ecm(), steps.fyd()
        limit = bending.depth_ratio_limit(self._fck, self._fyd, self._p)
        self._depth_ratio = sheet.step("Deepest neutral axis", "ξ_lim", limit, "", "5.6.3(2)")

    def write(self) -> None:
        check = self._design.check
        for layer in LAYERS:
            self._layer(layer)
        self._shear(check.finding("shear"))
        self._sheet.heading("The bars in place")
        writers: dict[Kind, Callable[[Finding], None]] = {
            "coverage": self._coverage,
            "depth of layers": self._stack,
            "gap": self._gap,
            "cover": self._side_cover,
            "lap": self._lap,
            "stock length": self._stock,
            "edge bars": self._edge,
            "column bars": self._column,
            "column band": self._band,
        }
        for kind, write in writers.items():
            for finding in (found for found in check.findings if found.kind == kind):
                write(finding)

    def _layer(self, layer: Layer) -> None:
        sheet, section, find = self._sheet, self._design.section, self._design.check.finding
        name = layer.capitalize()
        sheet.heading(f"{name}, the {'outer' if section.is_outer(layer) else 'inner'} layer")
        cover = self._book.input("cover_top" if is_top(layer) else "cover_bottom")
        if not section.is_outer(layer):
            outer = section.outer_top if is_top(layer) else section.outer_bottom
            cover += sheet.step("Largest bar of the outer layer", "φ_o", outer, "mm", digits=0)
        cover = sheet.step("Cover to this layer", "c", cover, "mm", digits=0)
        self._bending(name, cover, find("bending", layer), find("ductility", layer))
        self._amounts(name, cover, find("minimum steel", layer), find("maximum steel", layer))
        spacing = find("spacing", layer)
        limit = (detailing.peak_spacing if spacing.values["at_peak"] else detailing.main_spacing)(
            self._h, self._p
        )
        sheet.check(
            f"{name}: spacing{_where(spacing)}",
            "s",
            spacing.values["spacing"],
            limit,
            "mm",
            "9.3.1.1(3)",
            topic=_AMOUNT,
            digits=0,
        )
        self._cracks(name, cover, find("crack width", layer))

    def _depth(self, cover: Live, finding: Finding, place: str = " there") -> Live:
        size = self._sheet.step(
            f"Mean size of the bars{place}", "φ", finding.values["diameter"], "mm", digits=1
        )
        return self._sheet.step("Effective depth", "d", effective_depth(self._h, cover, size), "mm", digits=1)

    def _steel_for(self, moment: Live, d: Live, symbol: str = "A_s,req") -> Live:
        step = self._sheet.step
        mu = step(
            "Relative moment",
            "μ",
            bending.relative_moment(moment, self._b, d, self._fck, self._fcd),
            digits=4,
        )
        z = step("Lever arm", "z", bending.lever_arm(mu, d), "mm", "3.1.7(3)", digits=1)
        steel = bending.steel_for_lever_arm(moment, z, self._fyd)
        return step("Steel for that moment", symbol, steel, "mm²/m", "6.1", digits=0)

    def _bending(self, name: str, cover: Live, strength: Finding, ductility: Finding) -> None:
        sheet, topic = self._sheet, f"Bending, {name.lower()}"
        moment = sheet.step(
            f"Design moment{_where(strength)}", "m_Ed", strength.values["moment"], "kNm/m", digits=2
        )
        required = self._steel_for(moment, self._depth(cover, strength))
        steel = strength.values["steel"]
        steel = sheet.step(
            "Least anchored steel within d of there", "A_s", steel, "mm²/m", "9.2.1.3", digits=0
        )
        sheet.check(f"{name}: bending", "", required, steel, "mm²/m", "6.1", topic=topic, digits=0)
        size = sheet.step(
            "Size of the bars at the largest moment", "φ", ductility.values["diameter"], "mm", digits=1
        )
        d = effective_depth(self._h, cover, size)
        limit = bending.limit_moment(self._b, d, self._fck, self._fcd, self._depth_ratio)
        limit = sheet.step("Most that the concrete carries", "m_lim", limit, "kNm/m", "5.6.3(2)", digits=1)
        words = f"{name}: largest moment,{_where(ductility)}"
        sheet.check(
            words, "m_Ed", ductility.values["moment"], limit, "kNm/m", "5.6.3(2)", topic=topic, digits=1
        )

    def _amounts(self, name: str, cover: Live, least: Finding, most: Finding) -> None:
        sheet = self._sheet
        needed: Live = 0.0
        if least.values["required"]:
            d = self._depth(cover, least, _where(least))
            needed = detailing.minimum_steel(self._b, d, self._fctm, self._fyk, self._p)
            needed = sheet.step("Minimum steel", "A_s,min", needed, "mm²/m", "(9.1N)", digits=0)
            if least.values["required"] > self._design.section.least_steel(least.values["depth"]):
                words = "Moment for secondary steel, or at a simple edge"
                moment = sheet.step(
                    words, "m_nom", least.values["nominal"], "kNm/m", "9.3.1.1, 9.3.1.2", digits=2
                )
                needed = largest(needed, self._steel_for(moment, d, "A_s,nom"))
        steel = sheet.step(f"Steel{_where(least)}", "A_s", least.values["steel"], "mm²/m", digits=0)
        sheet.check(f"{name}: least steel", "", needed, steel, "mm²/m", "9.3.1.1", topic=_AMOUNT, digits=0)
        limit = detailing.maximum_steel(self._b, self._h, self._p)
        words = f"{name}: most steel,{_where(most)}"
        sheet.check(words, "A_s", most.values["steel"], limit, "mm²/m", "9.2.1.1(3)", topic=_AMOUNT, digits=0)

    def _cracks(self, name: str, cover: Live, finding: Finding) -> None:
        sheet, step, there, topic = self._sheet, self._sheet.step, finding.values, "Crack width"
        if not finding.checked:
            sheet.not_checked(f"{name}: crack width", finding.reason, "7.3.4", topic=topic)
            return
        if not there["moment"]:
            words = "No section with bars reaches the cracking moment under characteristic load"
            sheet.check(
                f"{name}: crack width",
                "w_k",
                0.0,
                self._p.w_max,
                "mm",
                "7.1(2)",
                topic=topic,
                digits=2,
                formula=words,
            )
            return
        moment = step(f"Quasi-permanent moment{_where(finding)}", "m_qp", there["moment"], "kNm/m", digits=2)
        steel = step("Anchored steel there", "A_s", there["steel"], "mm²/m", digits=0)
        spacing = step("Mean spacing", "s", there["spacing"], "mm", digits=0)
        size = step("Equivalent diameter", "φ_eq", there["bond_diameter"], "mm", "(7.12)", digits=1)
        b, h, d = self._b, self._h, self._depth(cover, finding)
        ratio = step(
            "Modular ratio", "n", cracking.modular_ratio(self._ecm, self._book.input("creep")), "", "(7.20)"
        )
        x = step("Neutral axis, cracked", "x", cracking.neutral_axis(steel, b, d, ratio), "mm", digits=1)
        stress = step("Steel stress", "σ_s", cracking.steel_stress(moment, steel, d, x), "MPa", digits=0)
        rho = step(
            "Effective ratio", "ρ_p,eff", cracking.effective_ratio(steel, b, h, d, x), "", "(7.10)", digits=4
        )
        strain = step(
            "Mean strain", "Δε", cracking.strain(stress, rho, self._fctm, self._ecm), "", "(7.9)", digits=6
        )
        apart = cracking.crack_spacing(cover, size, spacing, rho, h, x, self._p)
        apart = step("Crack spacing", "s_r,max", apart, "mm", "(7.11), (7.14)", digits=0)
        width = cracking.width(apart, strain)
        sheet.check(f"{name}: crack width", "w_k", width, self._p.w_max, "mm", "(7.8)", topic=topic, digits=3)

    def _shear(self, finding: Finding) -> None:
        sheet, there, topic = self._sheet, finding.values, "One-way shear"
        sheet.heading(topic)
        if not finding.checked:
            sheet.not_checked(topic, finding.reason, "6.2.2")
            return
        force = sheet.step(
            f"Shear{_where(finding)}, averaged over 4d", "V_Ed", there["force"], "kN/m", digits=1
        )
        d = sheet.step("Effective depth in its direction", "d", there["depth"], "mm", digits=1)
        rho = sheet.step("Anchored tension steel in its direction", "ρ_l", there["ratio"], digits=5)
        sheet.step("Size factor", "k", shear.size_factor(d), "", "6.2.2(1)")
        sheet.step("Least strength", "v_min", shear.v_min(d, self._fck, self._p), "MPa", "(6.3N)")
        sheet.step("Strength", "v_Rd,c", shear.strength(d, rho, self._fck, self._p), "MPa", "(6.2)")
        resistance = shear.resistance(self._b, d, rho, self._fck, self._p)
        resistance = sheet.step("Resistance without links", "V_Rd,c", resistance, "kN/m", "(6.2)", digits=1)
        sheet.check(topic, "", force, resistance, "kN/m", "6.2.1", digits=1)

    def _coverage(self, finding: Finding) -> None:
        if not finding.checked:
            self._sheet.not_checked("Slab outside the results", finding.reason)

    def _stack(self, finding: Finding) -> None:
        words = "Both covers and the four layers"
        self._sheet.check(words, "Σ", finding.values["stack"], self._h, "mm", topic=_PLACING, digits=0)

    def _gap(self, finding: Finding) -> None:
        size = self._sheet.step(
            "Larger of the two closest bars", "φ", finding.values["diameter"], "mm", digits=0
        )
        least = detailing.minimum_gap(size, self._book.input("aggregate"), self._p)
        words = f"Clear gap, {finding.layer},{_where(finding)}"
        self._sheet.check(
            words, "a", finding.values["gap"], least, "mm", "8.2(2)", at_least=True, topic=_PLACING, digits=0
        )

    def _side_cover(self, finding: Finding) -> None:
        needed = largest(self._book.input("cover_bottom"), self._book.input("cover_top"))
        cover, words = finding.values["cover"], "Least cover to an edge or a hole"
        self._sheet.check(words, "c", cover, needed, "mm", "4.4.1", at_least=True, topic=_PLACING, digits=0)

    def _lap(self, finding: Finding) -> None:
        assert finding.layer
        size = self._sheet.step("Lapped bar", "φ", finding.values["diameter"], "mm", digits=0)
        cd = self._sheet.step(
            "Its cover, or half its gap", "c_d", finding.values["cd"], "mm", "Figure 8.3", digits=0
        )
        basic = self._sheet.step(
            "Basic anchorage", "l_b,rqd", self._basic(finding.layer, size), "mm", "(8.3)", digits=0
        )
        self._sheet.step("Factor for cover", "α_2", anchorage.cover_factor(size, cd), "", "Table 8.2")
        needed = self._sheet.step(
            "Lap, with all bars lapped",
            "l_0",
            anchorage.lap_length(size, basic, cd),
            "mm",
            "(8.10)",
            digits=0,
        )
        words = f"Lap, {finding.layer},{_where(finding)}"
        self._sheet.check(
            words,
            "l",
            finding.values["length"],
            needed,
            "mm",
            "8.7.3",
            at_least=True,
            topic=_PLACING,
            digits=0,
        )

    def _basic(self, layer: Layer, size: Live) -> Live:
        eta1 = anchorage.top_bar_bond(self._h) if is_top(layer) else anchorage.GOOD_BOND
        eta1 = self._sheet.step("Bond condition", "η_1", eta1, "", "8.4.2(2)", digits=1, given=True)
        fctd = materials.fctd(smallest(self._fck, 60.0), self._p)
        worded = "α_ct·0.7·f_ctm/γ_c, for C60/75 at most"
        self._sheet.step("Design tensile strength", "f_ctd", fctd, "MPa", "(3.16)", formula=worded)
        fbd = anchorage.bond_strength(size, self._fck, eta1, self._p)
        return anchorage.basic_length(
            size, self._fyd, self._sheet.step("Bond strength", "f_bd", fbd, "MPa", "(8.2)")
        )

    def _stock(self, finding: Finding) -> None:
        stock = self._book.input("stock_length")
        self._sheet.check("Longest bar", "l", finding.values["length"], stock, "m", topic=_PLACING, digits=2)

    def _edge(self, finding: Finding) -> None:
        sheet, there = self._sheet, finding.values
        moment = sheet.step(
            f"Moment along a free edge{_where(finding)}", "m_Ed", there["moment"], "kNm/m", digits=2
        )
        cover = sheet.step("Cover, with both layers of the face", "c", there["cover"], "mm", digits=0)
        steel = self._steel_for(moment, self._depth(cover, finding))
        width = sheet.step("Width of the edge strip", "b_e", there["width"], "m", digits=3)
        least = sheet.step("Two Ø12", "A_s,min", there["least"], "mm²", digits=0, given=True)
        words, topic = "Edge bars and trimmers", "Bars at free edges, holes and columns"
        sheet.check(
            words, "", largest(width * steel, least), there["steel"], "mm²", "9.3.1.4", topic=topic, digits=0
        )

    def _band(self, finding: Finding) -> None:
        step, there = self._sheet.step, finding.values
        total = step(
            f"Steel for the two half panels, {finding.layer},{_where(finding)}",
            "A_t",
            there["total"],
            "mm²",
            digits=0,
        )
        step("Band of an eighth of each panel", "b_t", there["width"], "m", "9.4.1(2)", digits=2)
        steel = step("Anchored steel in the band", "A_s", there["steel"], "mm²", digits=0)
        words, topic = "Top steel close to the column", "Bars at free edges, holes and columns"
        self._sheet.check(words, "", SHARE_IN_BAND * total, steel, "mm²", "9.4.1(2)", topic=topic, digits=0)

    def _column(self, finding: Finding) -> None:
        words, topic = (
            f"Bottom bars through the column{_where(finding)}",
            "Bars at free edges, holes and columns",
        )
        self._sheet.check(
            words, "n", finding.values["count"], 2, "", "9.4.1(3)", at_least=True, topic=topic, digits=0
        )
