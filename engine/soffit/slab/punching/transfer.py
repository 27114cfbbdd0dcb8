"""The moment that passes between a slab and a column at a free edge. EN 1992-1-1 9.4.2 and I.1.2(5)."""

import math

import numpy as np
import shapely

from soffit.checks import Check, CheckKind, Criterion, Materials, Section, bending
from soffit.eurocode import punching
from soffit.eurocode.bars import METRE
from soffit.slab.model import Column, Point
from soffit.slab.punching.model import PunchingRules, TopSteel, Transfer
from soffit.slab.punching.perimeters import Border, Shape
from soffit.tracing import largest, solved, step, value_of
from soffit.types import Array

EDGE_MOMENT = CheckKind("edge-moment", "Moment at edge columns")

_SIDES = {0: "right edge", 90: "upper edge", 180: "left edge", 270: "lower edge"}  # by the outward normal
_FLANKING = 0.5  # the sine of the least angle at which another edge bounds the width


def transfers(
    column: Column, contact: Shape, borders: tuple[Border, ...], free: tuple[Border, ...], reactions: Array
) -> tuple[Transfer, ...]:
    """A transfer for each `free` border that a moment acts across. `reactions` holds N, N·ex and N·ey by case."""
    corners = 1000 * (shapely.get_coordinates(contact) - (column.x, column.y))
    # A circle counts as the square of the same perimeter.
    squared = corners * (np.pi / 4 if column.shape == "round" else 1)

    def to_edge(border: Border) -> float:
        """From the column's centre. A column that projects is already cut off at the edge."""
        return float((corners @ border.normal).max()) + 1000 * max(border.overhang, 0.0)

    found = []
    for border in free:
        inward = -reactions[:, 1:] @ border.normal
        if abs(inward).max() < 1e-6:
            continue
        to_face = -float((squared @ border.normal).min())
        y, width = to_edge(border) + to_face, 0.0
        for side in np.array([1, -1])[:, None] * (-border.normal[1], border.normal[0]):
            flanks = [to_edge(other) for other in borders if other.normal @ side > _FLANKING]
            width += min(flanks, default=float((squared @ side).max()) + y / 2)
        hogging = max(float((inward - reactions[:, 0] * to_face / 1000).max()), 0.0)
        normal = float(border.normal[0]), float(border.normal[1])
        found.append(Transfer(normal, y, width, float(abs(inward).max()), hogging))
    return tuple(found)


def edge_names(found: tuple[Transfer, ...]) -> list[str]:
    """A name for each transfer's edge, as it lies on the plan. No two are alike."""
    angles = [round(math.degrees(math.atan2(each.normal[1], each.normal[0]))) % 360 for each in found]
    names = [_SIDES.get(angle, f"edge facing {angle}°") for angle in angles]
    return [
        f"{name} {names[:at].count(name) + 1}" if name in names[:at] else name
        for at, name in enumerate(names)
    ]


def check_transfer(
    column: Column, edge: str, transfer: Transfer, top: TopSteel, materials: Materials
) -> Check:
    """The greater utilisation: of the concrete, or of the top steel within the effective width."""
    steel, depth = top.across(transfer.normal)
    width = solved("Effective width", "b_e", transfer.width, "mm", "figure 9.9", digits=0)
    d = solved("Effective depth", "d", depth, "mm", digits=0)
    moment = solved("Moment about the column's centre", "M_Ed", transfer.moment, "kNm", digits=1)
    limit = punching.transfer_limit(width, d, materials.fck)
    limit = step("Most that the edge can pass on", "M_max", limit, "kNm", "I.1.2(5)", digits=1)
    at_face = solved("Hogging moment at the inner face", "M_f", transfer.at_face, "kNm", digits=1)
    steel = solved("Mean top steel across the edge", "A_s", steel, "mm²/m", digits=0)
    within = step("Top steel in the effective width", "A_be", steel * width / METRE, "mm²", digits=0)
    # The resistance does not depend on the overall depth.
    resistance = bending.resistance(Section(materials, d, d, width), within)
    used = largest(moment / limit, at_face / largest(resistance, 1e-3))
    too_thin, bars = transfer.moment > value_of(limit), _direction(transfer.normal)
    return EDGE_MOMENT.check(
        Criterion.interaction(used, "9.4.2(1), I.1.2(5)"),
        column.name,
        edge,
        description=f"Column {column.name}, bars {bars}",
        advice="Thicken the slab, or widen the column" if too_thin else "Add top steel across the edge",
        column=column.name,
        bars=bars,
        y=transfer.y,
    )


def steel_needed(transfer: Transfer, d: float, rules: PunchingRules) -> float:
    """Top steel across the edge, in mm²/m."""
    per_metre = METRE * transfer.at_face / transfer.width
    return float(bending.required_steel(Section(rules.materials, d, d), per_metre))


def _direction(normal: Point) -> str:
    return "in x" if abs(normal[1]) < 1e-3 else "in y" if abs(normal[0]) < 1e-3 else "skew"
