"""The punching checks of one column, with the steps that lead to them. EN 1992-1-1 6.4 and 9.4.3."""

import math
from collections.abc import Iterator

from soffit.checks import Check, CheckKind, Criterion, Materials
from soffit.checks.punching import PunchedSlab
from soffit.eurocode import bars, punching
from soffit.slab.model import Column
from soffit.slab.punching.eccentricity import MEASURED, Dimensions, beta_by
from soffit.slab.punching.model import Action, ColumnPosition, Links, TopSteel
from soffit.tracing import Live, largest, solved, step, value_of

PUNCHING_FACE = CheckKind("punching-face", "Crushing at column faces")
PUNCHING = CheckKind("punching", "Punching")
PUNCHING_METHOD = CheckKind("punching-method", "Punching")
_LAYOUT = "Layout of punching links"
LINK_REACH, FIRST_LINKS = CheckKind("link-reach", _LAYOUT), CheckKind("first-links", _LAYOUT)
RADIAL_SPACING, LEG_SPACING = (
    CheckKind("link-radial-spacing", _LAYOUT),
    CheckKind("link-leg-spacing", _LAYOUT),
)
LEG_AREA = CheckKind("link-leg-area", _LAYOUT)
LINK_LAYOUT = (LINK_REACH, FIRST_LINKS, RADIAL_SPACING, LEG_SPACING, LEG_AREA)


class ColumnWorking:
    """The steps from a column's top steel, perimeters and reaction to its stresses. `materials` are traced."""

    def __init__(
        self, column: Column, site: ColumnPosition, action: Action, top: TopSteel, materials: Materials
    ) -> None:
        self._column, self._site = column, site
        self._found_at: dict[str, Live] = {"column": column.name, "case": action.case}
        self.slab = _slab_round(top, materials)
        self._u0, self._sizes = self._perimeters(self.slab.d)
        self._force = solved("Design reaction", "V_Ed", action.force, "kN", digits=1)
        self._beta = step("Eccentricity factor", "β", self._factor(action), "", "6.4.3(6)", digits=3)
        self.at_face = self.slab.check_face(self._force, self._beta, self._u0)
        self.without_links = self.slab.check_without_links(self._force, self._beta, self._sizes.u1)

    def _perimeters(self, d: Live) -> tuple[Live, Dimensions]:
        site, u1, is_round = self._site, self._site.u1, self._column.shape == "round"
        if is_round:
            c1 = c2 = _length("Column diameter", "D", 1000 * self._column.size_x)
        else:
            first, second = ("across the edge", "along the edge") if site.edges == 1 else ("in x", "in y")
            c1, c2 = _length(f"Side {first}", "c_1", site.c1), _length(f"Side {second}", "c_2", site.c2)
        overhang: Live = sum(max(length, 0.0) for length in site.overhangs)
        if overhang:
            overhang = _length("Overhang" + ("s, added" if u1.edges > 1 else ""), "a", overhang)
        face = punching.face(site.edges, is_round, c1, c2, d)
        u0 = _perimeter("Perimeter at the face", "u_0", face, site.u0, "6.4.5(3)")
        whole = punching.perimeter(min(u1.edges, 2), is_round, c1, c2, 2 * d, overhang)
        clause = "figure 6.15" if u1.edges else "figure 6.13"
        if not u1.lost_length or not u1.length:
            whole = _perimeter("Control perimeter", "u_1", whole, u1.length, clause)
            return u0, Dimensions(c1, c2, d, whole, whole)
        whole = _perimeter("Whole perimeter at 2d", "u", whole, u1.length + u1.lost_length, clause)
        lost = _length("Part behind openings", "u_op", u1.lost_length, "figure 6.14")
        kept = step("Control perimeter", "u_1", whole - lost, "mm", "6.4.2(3)", digits=0)
        return u0, Dimensions(c1, c2, d, whole, kept)

    def _factor(self, action: Action) -> Live:
        """β is the greater of the value for the column's position and that from its moments."""
        site = self._site
        by_position = punching.simplified_beta(site.edges, self.slab.materials.p)
        if not (action.ex or action.ey) or not site.u1.lines:
            return by_position
        e1, e2 = (
            solved(f"Eccentricity {way}", f"e_{n}", float(e), "mm", digits=0, origin="M/V_Ed, from the run")
            for n, way, e in zip((1, 2), site.directions, site.axes @ (action.ex, action.ey), strict=True)
        )
        # The eccentricities decide which expression applies, even where it does not contain them.
        self._found_at |= {"e_1": e1, "e_2": e2}
        beta, words = (
            beta_by(action.clause, self._column, site, self._sizes, e1, e2),
            "Factor from the moments",
        )
        if math.isclose(value_of(beta), action.beta_from_moments, rel_tol=1e-3):
            return largest(by_position, step(words, "β_M", beta, "", action.clause, digits=3))
        # A round column that the edge cuts has no single diameter for the formula.
        return largest(
            by_position, solved(words, "β_M", action.beta_from_moments, "", action.clause, digits=3)
        )

    def check_face(self) -> Check:
        advice = "Thicken the slab, or use a larger column"
        return PUNCHING_FACE.check(
            self.at_face,
            self._column.name,
            description="Crushing at the face",
            advice=advice,
            **self._found_at,
        )

    def check_without_links(self, advice: str = "", reason: str = "") -> Check:
        return self._check_shear(self.without_links, "Punching without links", advice, reason)

    def _check_shear(self, criterion: Criterion, description: str, advice: str, reason: str = "") -> Check:
        advice = advice or "Thicken the slab, or use a larger column"
        return PUNCHING.check(
            criterion,
            self._column.name,
            description=description,
            advice=advice,
            reason=reason,
            **self._found_at,
        )

    def check_links(self, links: Links) -> Iterator[Check]:
        """The resistance with these links, and then the rules on their layout."""
        slab, rows, materials, d = self.slab, links.perimeters, self.slab.materials, self.slab.d
        size = solved("Diameter", "φ_w", links.diameter, "mm", digits=0)
        legs = solved("Fewest on a perimeter", "n", links.fewest, digits=0)
        sr = _length("Between perimeters", "s_r", links.radial_spacing)
        with_links = slab.check_with_links(self._force, self._beta, self._sizes.u1, legs, size, sr)
        yield self._check_shear(with_links, "Punching with links", "")
        needed = step(
            "Length needing no links",
            "u_out,ef",
            punching.outer_perimeter(self._force, self._beta, slab.strength, d),
        )
        outer = _length("Outer perimeter", "u_out", links.outer.length)
        reach = _length("Last links to it", "r_out", links.outer.distance - rows[-1].distance)
        first = _length("Face to first links", "r_1", rows[0].distance)
        within = max(row.spacing for row in rows if row.distance <= 2 * value_of(d))
        inside = _length("Between legs, within u1", "s_t,1", within)
        st = _length("Between legs, anywhere", "s_t", max(row.spacing for row in rows))
        near, far = punching.FIRST_LINKS
        reaches = (outer >= needed) & (reach <= materials.p.punching_k_out * d)
        close = (inside <= punching.TANGENTIAL_SPACING_INSIDE * d) & (
            st <= punching.TANGENTIAL_SPACING_OUTSIDE * d
        )
        large = bars.area(size) >= punching.minimum_leg(sr, st, materials.fck, materials.fyk)
        for kind, description, holds, clause in (
            (LINK_REACH, "Reach of the links", reaches, "6.4.5(4)"),
            (FIRST_LINKS, "First perimeter", (first >= near * d) & (first <= far * d), "figure 9.10"),
            (RADIAL_SPACING, "Spacing of perimeters", sr <= punching.RADIAL_SPACING * d, "9.4.3(1)"),
            (LEG_SPACING, "Spacing of legs", close, "9.4.3(1)"),
            (LEG_AREA, "Least area of a leg", large, "(9.11)"),
        ):
            advice = "Allow another diameter of link, or thicken the slab"
            yield kind.condition(
                holds, self._column.name, clause=clause, description=description, advice=advice
            )


def _slab_round(top: TopSteel, materials: Materials) -> PunchedSlab:
    dx = solved("Effective depth, x", "d_x", top.dx, "mm", digits=1)
    dy = solved("Effective depth, y", "d_y", top.dy, "mm", digits=1)
    in_x = solved("Mean top steel, x", "A_sx", top.steel_x, "mm²/m", digits=0)
    in_y = solved("Mean top steel, y", "A_sy", top.steel_y, "mm²/m", digits=0)
    d = punching.mean_depth(dx, dy)
    return PunchedSlab(materials, d, punching.steel_ratio(in_x / (bars.METRE * dx), in_y / (bars.METRE * dy)))


def _length(description: str, symbol: str, length: float, clause: str = "") -> Live:
    return solved(description, symbol, length, "mm", clause, digits=0, origin=MEASURED)


def _perimeter(description: str, symbol: str, by_formula: Live, measured: float, clause: str) -> Live:
    """The standard's formula where the plan has the standard's shape, else the length on the plan."""
    if math.isclose(value_of(by_formula), measured, rel_tol=2e-4):
        return step(description, symbol, by_formula, "mm", clause, digits=0)
    return _length(description, symbol, measured, clause)
