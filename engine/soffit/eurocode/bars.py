"""Sizes, areas and masses of reinforcing bars. Diameters and spacings in mm."""

import numpy as np

from soffit.eurocode.maths import where
from soffit.eurocode.national import rule
from soffit.types import Condition, Number

DIAMETERS = (6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40)  # the preferred sizes of EN 10080
DENSITY = 7850.0  # kg/m³, 3.2.7(3)
METRE = 1000.0  # mm: the width of the strip by which slabs and shells are designed


def area(diameter: Number) -> Number:
    """Of one bar, in mm²."""
    return np.pi * diameter**2 / 4


def area_per_metre(diameter: Number, spacing: Number) -> Number:
    """Of evenly spaced bars, in mm²/m."""
    return area(diameter) * 1000 / spacing


@rule("Effective depth", "d", "mm", digits=1)
def effective_depth(h: Number, cover: Number, diameter: Number) -> Number:
    """d, where the cover of an inner layer includes the bars of the outer one."""
    return h - cover - diameter / 2


def mesh_depth(h: Number, cover: Number, diameter: Number, *, outer: Condition) -> Number:
    """d of a layer in a mesh of one bar size, whose inner layer lies on the outer."""
    return h - cover - where(outer, 0.5, 1.5) * diameter


def mass_per_metre(diameter: Number) -> Number:
    """Of one bar, in kg/m."""
    return steel_mass(area(diameter), 1.0)


def steel_mass(steel_area: Number, length: Number) -> Number:
    """In kg, of an area in mm² over a length in m."""
    return steel_area * length * DENSITY / 1_000_000


def cut_length(legs: Number, bends: Number, diameter: Number, mandrel: Number) -> Number:
    """The centre-line length of a bar with right-angle bends, from the sum of its legs' outer dimensions."""
    return legs - bends * (mandrel + 2 * diameter - (mandrel + diameter) * np.pi / 4)
