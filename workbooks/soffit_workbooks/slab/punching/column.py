"""One column's punching calculation, as live formulas."""

import math
from functools import partial

import numpy as np

from soffit.eurocode import bars, materials, punching, shear
from soffit.slab.model import Slab
from soffit.slab.punching.eccentricity import centroid_and_moduli
from soffit.slab.punching.model import Action, ColumnCheck, Links
from soffit.tracing import Live, largest, symbols_of, value_of
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.national import live_parameters
from soffit_workbooks.slab.punching.drawing import column_plan, links_in_words

_CRUSHING, _RESISTANCE, _DETAILING = "Crushing at column faces", "Punching", "Layout of punching links"
_MEASURED = "measured on the plan"


class ColumnSheet:
    """It is kept short enough to print on one page."""

    def __init__(self, book: CalcBook, slab: Slab, check: ColumnCheck, mark: str) -> None:
        self._slab, self._check, self._mark = slab, check, mark
        self._name, self._is_round = check.column.name, check.column.shape == "round"
        self._p, self._fck, self._fyk = live_parameters(book), book.input("fck"), book.input("fyk")
        self._sheet = book.sheet(
            f"Punching {self._name}", f"Punching at {check.site.position} column {self._name}"
        )

    def write(self) -> tuple[Live, ...]:
        """Returns VEd, β, u1, ρl, vEd and vRd,c."""
        sheet, check = self._sheet, self._check
        if check.action is None:
            self._not_checked()
            return None, None, check.site.u1.length, check.steel.ratio, None, None
        if check.reason and check.outcome != "not checked":
            sheet.note(f"{check.outcome.capitalize()}: {check.reason}.")
        for note in check.notes:
            sheet.note(note)
        sheet.figure(column_plan(self._slab, check, self._mark))
        d, rho = self._top_steel()
        c1, c2 = self._sides()
        u0, whole, u1 = self._perimeters(c1, c2, d)
        force, beta = self._action(check.action, c1, c2, d, whole, u1)
        v_ed, v_rdc = self._concrete(force, beta, u0, u1, d, rho)
        if check.links:
            self._links(check.links, v_ed, v_rdc, u1, d, punching.outer_perimeter(force, beta, v_rdc, d))
        elif check.outcome != "not checked" or value_of(v_ed) <= value_of(v_rdc):
            self._stress_check("Punching without links", v_ed, v_rdc)
        if check.outcome == "not checked":
            self._not_checked()
        return force, beta, u1, rho, v_ed, v_rdc

    def _stress_check(self, description: str, stress: Live, strength: Live, topic: str = _RESISTANCE) -> None:
        self._sheet.check(description, "", stress, strength, "MPa", "6.4.3(2)", topic=topic, digits=3)

    def _not_checked(self) -> None:
        self._sheet.not_checked(f"Column {self._name}", self._check.reason, "6.4", topic=_RESISTANCE)

    def _top_steel(self) -> tuple[Live, Live]:
        step, steel = self._sheet.step, self._check.steel
        dx = step("Effective depth, x", "d_x", steel.dx, "mm", digits=1)
        dy = step("Effective depth, y", "d_y", steel.dy, "mm", digits=1)
        in_x = step("Mean top steel, x", "A_sx", steel.steel_x, "mm²/m", digits=0)
        in_y = step("Mean top steel, y", "A_sy", steel.steel_y, "mm²/m", digits=0)
        d = step("Mean effective depth", "d", punching.mean_depth(dx, dy), "mm", "(6.32)", digits=1)
        ratio = punching.steel_ratio(in_x / (1000 * dx), in_y / (1000 * dy))
        return d, step("Steel ratio", "ρ_l", ratio, "", "6.4.4(1)", digits=5)

    def _sides(self) -> tuple[Live, Live]:
        step, site = self._sheet.step, self._check.site
        if self._is_round:
            diameter = step("Column diameter", "D", 1000 * self._check.column.size_x, "mm", digits=0)
            return diameter, diameter
        first, second = ("across the edge", "along the edge") if site.edges == 1 else ("in x", "in y")
        return (
            step(f"Side {first}", "c_1", site.c1, "mm", digits=0),
            step(f"Side {second}", "c_2", site.c2, "mm", digits=0),
        )

    def _perimeters(self, c1: Live, c2: Live, d: Live) -> tuple[Live, Live, Live]:
        """u0, and u1 before and after openings are deducted."""
        site, u1 = self._check.site, self._check.site.u1
        overhang: Live = sum(max(length, 0.0) for length in site.overhangs)
        if overhang:
            words = "Overhang" + ("s, added" if u1.edges > 1 else "")
            overhang = self._sheet.step(words, "a", overhang, "mm", digits=0)
        face = punching.face(site.edges, self._is_round, c1, c2, d)
        u0 = self._length("Perimeter at the face", "u_0", face, site.u0, "6.4.5(3)")
        whole = punching.perimeter(min(u1.edges, 2), self._is_round, c1, c2, 2 * d, overhang)
        clause = "figure 6.15" if u1.edges else "figure 6.13"
        if not u1.lost_length or not u1.length:
            whole = self._length("Control perimeter", "u_1", whole, u1.length, clause)
            return u0, whole, whole
        whole = self._length("Whole perimeter at 2d", "u", whole, u1.length + u1.lost_length, clause)
        lost = self._sheet.step("Part behind openings", "u_op", u1.lost_length, "mm", "figure 6.14", digits=0)
        return (
            u0,
            whole,
            self._sheet.step("Control perimeter", "u_1", whole - lost, "mm", "6.4.2(3)", digits=0),
        )

    def _length(self, description: str, symbol: str, by_formula: Live, measured: float, clause: str) -> Live:
        """The standard's formula where the plan has the standard's shape, else the length on the plan."""
        if math.isclose(value_of(by_formula), measured, rel_tol=2e-4):
            return self._sheet.step(description, symbol, by_formula, "mm", clause, digits=0)
        return self._sheet.step(description, symbol, measured, "mm", clause, digits=0, formula=_MEASURED)

    def _action(
        self, action: Action, c1: Live, c2: Live, d: Live, whole: Live, u1: Live
    ) -> tuple[Live, Live]:
        step = self._sheet.step
        self._sheet.heading(f"Reaction in the governing case: {action.case}")
        force = step("Design reaction", "V_Ed", action.force, "kN", digits=1)
        beta: Live = punching.simplified_beta(self._check.site.edges, self._p)
        if (action.ex or action.ey) and self._check.site.u1.lines:
            by_moments = self._beta(action, c1, c2, d, whole, u1)
            if not math.isclose(value_of(by_moments), action.beta_from_moments, rel_tol=1e-3):
                by_moments = action.beta_from_moments  # a round column that the edge cuts has no one diameter
            beta = largest(
                beta, step("Factor from the moments", "β_M", by_moments, "", action.clause, digits=3)
            )
        return force, step("Eccentricity factor", "β", beta, "", "6.4.3(6)", digits=3)

    def _beta(self, action: Action, c1: Live, c2: Live, d: Live, whole: Live, u1: Live) -> Live:
        step, site = partial(self._sheet.step, digits=0), self._check.site
        ways = ("outwards", "along edge") if site.edges == 1 else ("in x", "in y")
        e1, e2 = (
            step(f"Eccentricity {way}", f"e_{index}", float(e), "mm", formula="M/V_Ed, from the run")
            for index, way, e in zip((1, 2), ways, site.axes @ (action.ex, action.ey), strict=True)
        )
        if action.clause == "(6.43)":
            return punching.beta_rectangular(e1, e2, c1, c2, d)
        if action.clause == "(6.42)":
            return punching.beta_round(np.hypot(e1, e2), c1, d)
        if action.clause == "(6.39)":
            about = []
            for index, way, s, w in zip(
                (1, 2), ways, *centroid_and_moduli(self._check.column, site), strict=True
            ):
                about += [
                    step(f"Centroid of u1 {way}", f"s_{index}", float(s), "mm", formula=_MEASURED),
                    step("Modulus about it", f"W_1,{index}", float(w), "mm²", "(6.40)", formula=_MEASURED),
                ]
            self._share("k_M,1", c1 / c2)
            self._share("k_M,2", c2 / c1)
            return punching.beta_general(e1 - about[0], e2 - about[2], u1, about[1], about[3], c1, c2)
        if self._is_round:
            c1 = c2 = step("Side of equal square", "c", np.pi * c1 / 4, "mm")
        reduced = punching.reduced_edge_perimeter if site.edges == 1 else punching.reduced_corner_perimeter
        u1_star = step("Reduced perimeter", "u_1,red", reduced(c1, c2, d), "mm", "figure 6.20")
        if action.clause == "(6.46)":
            return whole / u1_star
        step("Modulus along the edge", "W_1", punching.edge_modulus(c1, c2, d), "mm²", "(6.45)")
        self._share("k_M", c1 / (2 * c2))
        return punching.beta_edge(abs(e2), whole, c1, c2, d)

    def _share(self, symbol: str, side_ratio: Live) -> None:
        share, words = punching.moment_share(side_ratio), f"by {symbols_of(side_ratio)}"
        self._sheet.step("Share of the moment", symbol, share, "", "table 6.1", digits=2, formula=words)

    def _concrete(self, force: Live, beta: Live, u0: Live, u1: Live, d: Live, rho: Live) -> tuple[Live, Live]:
        step, fck, p = partial(self._sheet.step, digits=3), self._fck, self._p
        self._sheet.heading("Concrete")
        at_face = step("Stress at the face", "v_Ed,0", punching.stress(force, beta, u0, d), "MPa", "(6.53)")
        v_max = punching.face_strength(fck, materials.fcd(fck, p), p)
        # Every column has this one, and it would otherwise read as a reference to the first.
        v_max = step("Strength at the face", "v_Rd,max", v_max, "MPa", "6.4.5(3)", formula=symbols_of(v_max))
        self._stress_check("Crushing at the face", at_face, v_max, _CRUSHING)
        v_ed = step("Stress on u1", "v_Ed", punching.stress(force, beta, u1, d), "MPa", "(6.38)")
        step("Size factor", "k", shear.size_factor(d), "", "6.4.4(1)")
        step("Least strength", "v_min", shear.v_min(d, fck, p), "MPa", "(6.3N)")
        return v_ed, step(
            "Strength without links", "v_Rd,c", punching.strength(d, rho, fck, p), "MPa", "(6.47)"
        )

    def _links(self, links: Links, v_ed: Live, v_rdc: Live, u1: Live, d: Live, needed: Live) -> None:
        step, p, rows = partial(self._sheet.step, digits=0), self._p, links.perimeters
        self._sheet.heading(f"Links: {links_in_words(links, self._mark)}")
        size = step("Diameter", "φ_w", links.diameter, "mm")
        legs = step("Fewest on a perimeter", "n", links.fewest)
        sr = step("Between perimeters", "s_r", links.radial_spacing, "mm")
        area = step("Area on a perimeter", "A_sw", legs * bars.area(size), "mm²")
        stress = punching.link_stress(d, materials.fyd(self._fyk, p))
        stress = step("Effective stress in links", "f_ywd,ef", stress, "MPa", "6.4.5(1)", digits=1)
        v_rdcs = punching.strength_with_links(v_rdc, area, sr, stress, u1, p)
        v_rdcs = step("Strength with links", "v_Rd,cs", v_rdcs, "MPa", "(6.52)", digits=3)
        self._stress_check("Punching with links", v_ed, v_rdcs)
        needed = step("Length needing no links", "u_out,ef", needed, "mm", "(6.54)")
        outer = step("Outer perimeter", "u_out", links.outer.length, "mm", formula=_MEASURED)
        reach = step("Last links to it", "r_out", links.outer.distance - rows[-1].distance, "mm")
        first = step("Face to first links", "r_1", rows[0].distance, "mm")
        within = max(row.spacing for row in rows if row.distance <= 2 * value_of(d))
        inside = step("Between legs, within u1", "s_t,1", within, "mm")
        st = step("Between legs, anywhere", "s_t", max(row.spacing for row in rows), "mm")
        near, far = punching.FIRST_LINKS
        along = (inside <= punching.TANGENTIAL_SPACING_INSIDE * d) & (
            st <= punching.TANGENTIAL_SPACING_OUTSIDE * d
        )
        for description, holds, clause in (
            ("Reach of the links", (outer >= needed) & (reach <= p.punching_k_out * d), "6.4.5(4)"),
            ("First perimeter", (first >= near * d) & (first <= far * d), "figure 9.10"),
            ("Spacing of perimeters", sr <= punching.RADIAL_SPACING * d, "9.4.3(1)"),
            ("Spacing of legs", along, "9.4.3(1)"),
            (
                "Least area of a leg",
                bars.area(size) >= punching.minimum_leg(sr, st, self._fck, self._fyk),
                "(9.11)",
            ),
        ):
            self._sheet.condition(description, holds, clause, topic=_DETAILING)
