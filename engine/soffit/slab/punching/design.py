"""Punching at columns: more top steel first, then links, else a thicker slab. EN 1992-1-1 6.4."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.optimize import brentq

from soffit.checks import OK, Check, Materials
from soffit.checks.punching import PunchedSlab
from soffit.checks.verdicts import is_exceeded
from soffit.eurocode import bending, punching, shear
from soffit.governing import governing
from soffit.slab.field import MomentField
from soffit.slab.model import Column, Slab, Wall
from soffit.slab.punching.eccentricity import beta_from_moments
from soffit.slab.punching.links import lay_out, outer_perimeter
from soffit.slab.punching.model import (
    Action,
    ColumnCheck,
    ColumnPosition,
    Demand,
    Links,
    Outcome,
    PunchingRules,
    TopSteel,
    Transfer,
)
from soffit.slab.punching.perimeters import Border, Surroundings
from soffit.slab.punching.position import locate
from soffit.slab.punching.transfer import check_transfer, edge_names, steel_needed, transfers
from soffit.slab.punching.working import PUNCHING, PUNCHING_METHOD, ColumnWorking

_MARGIN = 1.001  # on a ratio that is asked for, so that providing exactly that much passes


def steel_area(slab: Slab, column: Column, d: float) -> tuple[float, float, float, float]:
    """The column and 3d on each side, over which top steel is averaged, as x1, y1, x2, y2. 6.4.4(1)."""
    x1, y1, x2, y2 = slab.bounds
    a, b = column.size_x / 2 + 3 * d / 1000, column.size_y / 2 + 3 * d / 1000
    return max(column.x - a, x1), max(column.y - b, y1), min(column.x + a, x2), min(column.y + b, y2)


def punching_demands(
    slab: Slab, field: MomentField, rules: PunchingRules, dx: float, dy: float
) -> tuple[Demand, ...]:
    """The top steel that avoids links or, where none does, the least with which links are enough.

    Across a free edge it is also enough for the column's moment. A column is left out if it needs no steel,
    or if no steel would save it.
    """
    d = float(punching.mean_depth(dx, dy))
    demands = []
    for index, column in enumerate(slab.columns):
        joint = _Joint.of(slab, field, index, d, rules)
        ratio = joint.ratio_to_ask() or 0.0
        steel = 1000 * ratio * np.array([dx, dy])
        for transfer in joint.transfers:
            _, depth = TopSteel(0, 0, dx, dy).across(transfer.normal)
            if transfer.moment <= punching.transfer_limit(transfer.width, depth, rules.fck):
                crossing = np.abs(transfer.normal) > 1e-3
                steel = np.maximum(steel, crossing * _MARGIN * steel_needed(transfer, depth, rules))
        if steel.any():
            demands.append(Demand(column, ratio, steel_area(slab, column, d), *steel.tolist()))
    return tuple(demands)


def check_punching(
    slab: Slab, field: MomentField, rules: PunchingRules, steel: Sequence[TopSteel]
) -> tuple[ColumnCheck, ...]:
    """Check each column with the top steel that it has, and lay out links where they are needed."""
    found, materials = [], rules.materials.traced()
    for index, (column, top) in enumerate(zip(slab.columns, steel, strict=True)):
        joint = _Joint.of(slab, field, index, top.d, rules)
        check = replace(
            joint.check(top, materials), notes=_notes(slab, column, top.d), transfers=joint.transfers
        )
        check = _with_transfers(check, rules, materials)
        # This is reported beside any failure, since a waiver of that failure does not cover it.
        if joint.action and (why := _outside_method(slab, column, top.d) or joint.unchecked_uplift()):
            outside = PUNCHING_METHOD.not_checked(
                why, column.name, clause="6.4", description=f"Column {column.name}"
            )
            check = replace(check, checks=(*check.checks, outside))
            check = replace(check, outcome="not checked", reason=why) if check.passes else check
        found.append(check)
    return tuple(found)


@dataclass(frozen=True, eq=False)
class _Joint:
    """A column and its governing reaction. `uplift` is the governing pull, if any; d and thickness are in mm."""

    column: Column
    around: Surroundings
    site: ColumnPosition
    borders: tuple[Border, ...]
    action: Action | None
    uplift: Action | None
    transfers: tuple[Transfer, ...]
    d: float
    thickness: float
    rules: PunchingRules

    @classmethod
    def of(cls, slab: Slab, field: MomentField, index: int, d: float, rules: PunchingRules) -> "_Joint":
        column, thickness = slab.columns[index], 1000 * slab.thickness
        around = Surroundings(slab, column, d)
        site, borders = locate(around, column, d, slab.thickness)
        joint = cls(column, around, site, borders, None, None, (), d, thickness, rules)
        cases = field.cases_at("ULS")
        if field.reactions is None or not cases.size or np.isnan(field.reactions[cases, index]).any():
            return joint
        pushes, pulls = [], []
        for case in cases:
            name, reaction = field.cases[case].name, field.reactions[case, index]
            if reaction[0] < 0:
                pulls.append(joint.action_of(name, *-reaction))
            pushes.append(joint.action_of(name, *reaction * (reaction[0] >= 0)))
        # A line support along the edge takes the twist, as an edge beam would.
        walls = _walls_near(slab, column, d)
        free = tuple(border for border in borders if not any(_runs_along(wall, border) for wall in walls))
        return replace(
            joint,
            action=governing(pushes, _effect),
            uplift=governing(pulls, _effect) if pulls else None,
            transfers=transfers(column, around.contact, borders, free, field.reactions[cases, index]),
        )

    def action_of(self, case: str, force: float, force_ex: float, force_ey: float) -> Action:
        # The floor keeps β·V right for a column that takes a moment and next to no force.
        force = max(float(force), 1e-3)
        e = np.round(1000 * np.array([force_ex, force_ey]) / force, 6)
        beta, clause = 1.0, "no perimeter"
        if self.site.u1.lines:
            beta, clause = beta_from_moments(self.column, self.site, self.borders, e, self.d, self.thickness)
        least = float(punching.simplified_beta(self.site.edges, self.rules.parameters))
        return Action(case, force, float(e[0]), float(e[1]), beta, clause, max(beta, least))

    def slab(self, ratio: float) -> PunchedSlab:
        return PunchedSlab(self.rules.materials, self.d, ratio)

    def stress(self) -> float:
        """vEd on the control perimeter."""
        assert self.action
        u1 = self.site.u1.length
        return float(self.slab(0.0).stress(self.action.force, self.action.beta, u1)) if u1 else math.inf

    def strength(self, ratio: float) -> float:
        return float(self.slab(ratio).strength)

    def crushes(self) -> bool:
        assert self.action
        force, beta, u0 = self.action.force, self.action.beta, self.site.u0
        return not u0 or bool(is_exceeded(self.slab(0.0).check_face(force, beta, u0).utilisation))

    def most_steel(self) -> float:
        """The largest ratio that counts in punching and leaves the section ductile in bending."""
        m = self.rules.materials
        return min(shear.MAX_RATIO, float(bending.limit_ratio(m.fck, m.fcd, m.fyd, m.depth_ratio)))

    def ratio_for(self, strength: float) -> float:
        """It is found by search, because a national annex may replace the expression for the strength."""
        if strength <= self.strength(0.0):
            return 0.0
        if strength > self.strength(shear.MAX_RATIO):
            return math.inf
        return _MARGIN * float(brentq(lambda r: self.strength(r) - strength, 0, shear.MAX_RATIO, xtol=1e-16))

    def ratio_to_ask(self) -> float | None:
        """The top steel ratio that the column needs. None means that no ratio is enough, even with links."""
        if self.action is None or self.crushes() or not self.site.u1.length:
            return None
        v_ed, most = self.stress(), self.most_steel()
        alone = self.ratio_for(v_ed)
        if alone <= min(most, self.rules.max_ratio):
            return alone
        least = self.ratio_for(v_ed / float(self.rules.parameters.punching_k_max))
        for ratio in np.linspace(least, min(most, alone), 4) if least <= most else ():
            if v_ed <= self.strength(ratio) or isinstance(self.links(ratio), Links):
                return float(ratio)
        return None

    def links(self, ratio: float) -> Links | str:
        """The links that go with this top steel, or why there are none."""
        assert self.action
        v_ed, v_rdc = self.stress(), self.strength(ratio)
        if self.thickness < punching.MIN_DEPTH_FOR_LINKS - 1e-6:
            return "links need a slab of at least 200 mm (9.3.2)"
        if not self.rules.link_diameters:
            return "no links are allowed"
        if v_ed > punching.strength_limit(v_rdc, self.rules.parameters):
            return f"links give no more than {self.rules.parameters.punching_k_max:g} times that"
        needed = float(punching.outer_perimeter(self.action.force, self.action.beta, v_rdc, self.d))
        outer = outer_perimeter(self.around, needed, self.d)
        if outer is None:
            return f"the slab has no room for an outer perimeter of {needed:.0f} mm"
        u1, stresses = self.site.u1.length, (v_ed, v_rdc)
        links = lay_out(self.around, self.borders, outer, u1, self.d, self.thickness, stresses, self.rules)
        return links or "links of the allowed diameters do not fit"

    def check(self, top: TopSteel, materials: Materials) -> ColumnCheck:
        """The outcome follows from the same checks that are reported. `materials` are traced."""
        blank = ColumnCheck(self.column, top, self.site, self.action, "not checked", math.nan)
        if self.action is None:
            name, reason = self.column.name, "the results hold no design reaction for this column"
            missing = PUNCHING.not_checked(reason, name, clause="6.4", description=f"Column {name}")
            return replace(blank, reason=reason, checks=(missing,))
        working = ColumnWorking(self.column, self.site, self.action, top, materials)
        face, plain = working.check_face(), working.check_without_links()

        def found(outcome: Outcome, reason: str, *checks: Check) -> ColumnCheck:
            used = max(float(each.criterion.utilisation) for each in (face, *checks) if each.criterion)
            return replace(blank, outcome=outcome, utilisation=used, reason=reason, checks=(face, *checks))

        if face.verdict != OK:
            return found("thicken the slab", "the concrete crushes at the column's face", plain)
        if plain.verdict == OK:
            return found("no links", "", plain)
        if self.encloses_the_slab():
            reason = "most of the slab lies inside the control perimeter"
            return found("not checked", reason, working.check_without_links(reason=reason))
        links = self.links(top.ratio)
        if isinstance(links, Links):
            checks = tuple(working.check_links(links))
            if all(check.verdict == OK for check in checks):
                return replace(found("links", "", *checks), links=links)
            return replace(found("thicken the slab", "no links meet all the rules", *checks), links=links)
        reason = (
            f"vEd = {self.stress():.2f} MPa exceeds vRd,c = {self.strength(top.ratio):.2f} MPa, and {links}"
        )
        ratio = self.ratio_to_ask()
        if ratio is not None and ratio > top.ratio:
            advice = f"A top steel ratio of {100 * ratio:.2f} % in both directions is enough"
            return found("more top steel", f"{reason}. {advice}", working.check_without_links(advice))
        return found("thicken the slab", reason, plain)

    def encloses_the_slab(self) -> bool:
        concrete = self.around.concrete
        return bool(
            self.around.contact.buffer(2 * self.d / 1000).intersection(concrete).area > concrete.area / 2
        )

    def unchecked_uplift(self) -> str:
        """A pull stretches the bottom bars, of which nothing is known here, so only vmin is counted on."""
        pull = self.uplift
        if not pull or 1000 * _effect(pull) <= self.strength(0.0) * self.site.u1.length * self.d:
            return ""
        return f"the column pulls the slab down with β·V = {_effect(pull):.0f} kN, which is more than vmin carries"


def _effect(action: Action) -> float:
    return action.beta * action.force


def _with_transfers(check: ColumnCheck, rules: PunchingRules, materials: Materials) -> ColumnCheck:
    for edge, transfer in zip(edge_names(check.transfers), check.transfers, strict=True):
        own = check_transfer(check.column, edge, transfer, check.steel, materials)
        used, limit = max(check.utilisation, own.utilisation or 0.0), own.step("M_max").value
        check = replace(check, utilisation=used, checks=(*check.checks, own))
        if own.verdict == OK or check.outcome == "thicken the slab":
            continue
        if transfer.moment > limit:
            reason = (
                f"the edge cannot pass {transfer.moment:.0f} kNm to the column, only {limit:.0f} "
                "kNm. A wider column, or a pinned one with no storey heights, may also do"
            )
            check = replace(check, outcome="thicken the slab", reason=reason)
        elif check.outcome != "more top steel":
            needed = steel_needed(transfer, check.steel.across(transfer.normal)[1], rules)
            reason = f"the column's moment needs {math.ceil(needed)} mm²/m of top steel across the edge"
            check = replace(check, outcome="more top steel", reason=reason)
    return check


def _outside_method(slab: Slab, column: Column, d: float) -> str:
    """Why the check of a single column does not apply here. It is empty where the check applies."""
    if max(column.size_x, column.size_y) > punching.WALL_RATIO * min(column.size_x, column.size_y) * (
        1 + 1e-9
    ):
        return (
            "a section more than four times as long as it is wide is a wall, where shear gathers at the ends"
        )
    footprint = shapely.Polygon(column.ring())
    for other in slab.columns:
        if other is not column and footprint.distance(shapely.Polygon(other.ring())) < 4 * d / 1000:
            return f"its control perimeter overlaps that of {other.name}: check the two as one loaded area"
    return ""


def _walls_near(slab: Slab, column: Column, d: float) -> list[Wall]:
    footprint = shapely.Polygon(column.ring())
    return [
        wall
        for wall in slab.line_supports()
        if footprint.distance(shapely.LineString([wall.start, wall.end])) < 2 * d / 1000
    ]


def _runs_along(wall: Wall, border: Border) -> bool:
    return bool(abs(np.subtract(wall.end, wall.start) @ border.normal) < 0.1 * wall.length)


def _notes(slab: Slab, column: Column, d: float) -> tuple[str, ...]:
    if _walls_near(slab, column, d):
        return ("A line support crosses the control perimeter. Only the column's own reaction is checked.",)
    return ()
