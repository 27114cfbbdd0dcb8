"""β, the factor for a reaction that is off centre. EN 1992-1-1 6.4.3. Lengths in mm."""

from typing import NamedTuple

import numpy as np

from soffit.eurocode import punching
from soffit.slab.model import TOLERANCE, Column
from soffit.slab.punching.model import ColumnPosition
from soffit.slab.punching.perimeters import Border
from soffit.tracing import Live, solved, step, value_of
from soffit.types import Array

MEASURED = "measured on the plan"
_OPPOSITE = -0.95  # edges whose normals have a lesser product are the two sides of a strip, not a corner


class Dimensions(NamedTuple):
    """A column's sides, the slab's depth, and the control perimeter before and after openings are deducted."""

    c1: Live
    c2: Live
    d: Live
    whole: Live
    u1: Live


def beta_from_moments(
    column: Column, site: ColumnPosition, borders: tuple[Border, ...], e: Array, d: float, thickness: float
) -> tuple[float, str]:
    """β for the eccentricity e = (ex, ey), and the expression that gives it."""
    if not e.any():
        return 1.0, "no moment"
    clause = _expression(column, site, borders, e, thickness)
    sizes = Dimensions(site.c1, site.c2, d, site.u1.length + site.u1.lost_length, site.u1.length)
    return max(float(value_of(beta_by(clause, column, site, sizes, *site.axes @ e))), 1.0), clause


def _expression(
    column: Column, site: ColumnPosition, borders: tuple[Border, ...], e: Array, thickness: float
) -> str:
    if site.position == "interior":
        return "(6.42)" if column.shape == "round" else "(6.43)"
    as_figure_6_20 = (
        len(borders) == site.edges
        and max(site.overhangs) <= thickness + 1000 * TOLERANCE
        and borders[0].normal @ borders[-1].normal > _OPPOSITE
        and all(e @ border.normal <= 1e-6 * np.hypot(*e) for border in borders)
    )
    return "(6.39)" if not as_figure_6_20 else "(6.46)" if len(borders) == 2 else "(6.44)"


def beta_by(clause: str, column: Column, site: ColumnPosition, sizes: Dimensions, e1: Live, e2: Live) -> Live:
    """β by one expression, for eccentricities along the site's axes. The numbers may be traced."""
    c1, c2, d, whole, u1 = sizes
    if clause == "(6.43)":
        return punching.beta_rectangular(e1, e2, c1, c2, d)
    if clause == "(6.42)":
        return punching.beta_round(np.hypot(e1, e2), c1, d)
    if clause == "(6.39)":
        (s1, w1), (s2, w2) = (
            (
                solved(f"Centroid of u1 {way}", f"s_{n}", s, "mm", digits=0, origin=MEASURED),
                solved("Modulus about it", f"W_1,{n}", w, "mm²", "(6.40)", digits=0, origin=MEASURED),
            )
            for n, way, s, w in zip((1, 2), site.directions, *centroid_and_moduli(column, site), strict=True)
        )
        return punching.beta_general(e1 - s1, e2 - s2, u1, w1, w2, c1, c2)
    if column.shape == "round":
        c1, c2 = (step("Side of equal square", "c", np.pi * side / 4, "mm", digits=0) for side in (c1, c2))
    if clause == "(6.46)":
        return whole / punching.reduced_corner_perimeter(c1, c2, d)
    return punching.beta_edge(abs(e2), whole, c1, c2, d)


def centroid_and_moduli(column: Column, site: ColumnPosition) -> tuple[Array, Array]:
    """Along each of the site's axes: u1's centroid from the column's centre, and W1 about it. (6.40)."""
    lines = [1000 * (line - (column.x, column.y)) @ site.axes.T for line in site.u1.lines]
    starts, ends = np.vstack([line[:-1] for line in lines]), np.vstack([line[1:] for line in lines])
    lengths = np.hypot(*(ends - starts).T)
    centroid = lengths @ (starts + ends) / 2 / lengths.sum()
    return centroid, np.maximum(lengths @ _mean_distance(starts - centroid, ends - centroid), 1e-9)


def _mean_distance(a: Array, b: Array) -> Array:
    """The mean of |s| as s runs from a to b."""
    total = np.maximum(abs(a) + abs(b), 1e-12)
    return np.where(a * b < 0, (a**2 + b**2) / (2 * total), total / 2)
