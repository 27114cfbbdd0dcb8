"""The few design rules that are particular to the deck. Sizes are in mm, and forces are per metre of bridge."""

import numpy as np

from soffit.eurocode import Parameters, punching, shear
from soffit.eurocode.bars import METRE
from soffit.eurocode.maths import maximum, minimum, where
from soffit.types import Number


def lesser_depth(thickness: Number, outside_top: Number, outside_bottom: Number) -> Number:
    """The lesser effective depth in m, from a thickness in m and the mm from each face to its bars' centres."""
    return thickness - maximum(outside_top, outside_bottom) / METRE


def haunch_shear(force: Number, moment: Number, slope: Number, d: Number) -> Number:
    """`force` plus the adverse part of an inclined chord's force; none relieves. EN 1992-1-1 6.2.1(2).

    `slope` is the growth of the thickness in the direction in which `force` is the growth of `moment`.
    """
    return maximum(force + maximum(-moment * slope * METRE / shear.lever_arm(d), 0.0), 0.0)


def bounded_shear(force: Number, bound: Number) -> Number:
    """The most shear that can act while the other face is in tension."""
    return maximum(minimum(force, bound), 0.0)


def wheel_perimeter(across: Number, along: Number, overhang: Number, d: Number) -> Number:
    """u1, which runs to the free edge where that is shorter. EN 1992-1-1 figures 6.13 and 6.15."""
    around = punching.interior_perimeter(across, along, 2 * d)
    return minimum(around, punching.edge_perimeter(across, along, 2 * d, overhang))


def wheel_beta(overhang: Number, d: Number, p: Parameters) -> Number:
    """A wheel carries no moment into the slab, but it is eccentric where u1 cannot close. 6.4.3(6)."""
    return where(overhang < 2 * d, p.beta_edge, 1.0)


def area_within(across: Number, along: Number, d: Number) -> Number:
    """The area within 2d of a rectangle, in m²."""
    return (across * along + 4 * d * (across + along) + np.pi * (2 * d) ** 2) / 1e6
