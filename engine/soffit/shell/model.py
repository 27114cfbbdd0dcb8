"""A load on a small circle of a shell, and where shallow-shell theory holds for it. kN and m.

The load pushes on the top face. Near it the shell lies (kxx·x² + 2·kxy·x·y + kyy·y²)/2 below its tangent
plane, so a dome has positive curvatures. Sagging moments and tension are positive.
"""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from soffit.errors import Problems
from soffit.eurocode.maths import absolute, maximum, power, sqrt, where
from soffit.tracing import given
from soffit.types import Array, Number

THINNESS_LIMIT = 1 / 20
SLOPE_LIMIT = 0.3
FLAT = 1e-6  # the least |k|·t, at which the radius is a million thicknesses

LOAD_RANGE = (-1e5, 1e5)
CURVATURE_RANGE = (-100.0, 100.0)
THICKNESS_RANGE = (1e-4, 3.0)
DIAMETER_RANGE = (1e-4, 20.0)
NU_RANGE = (0.0, 0.5)
STRENGTH_RANGE = (0.1, 3000.0)
EDGE_DISTANCE_RANGE = (0.0, 10_000.0)


@dataclass(frozen=True, eq=False)
class LoadedShell:
    """Each value may be an array. The load is spread evenly over a circle of `diameter`."""

    load: Number
    kxx: Number
    kyy: Number
    thickness: Number
    diameter: Number
    nu: Number = 0.2
    kxy: Number = 0.0

    @property
    def angle(self) -> Number:
        return principal_angle(self.kxx, self.kyy, self.kxy)

    @property
    def principal(self) -> tuple[Number, Number]:
        """The curvatures along `angle` and across it."""
        return turned(self.kxx, self.kyy, self.kxy, self.angle)[:2]

    @property
    def curvature(self) -> Number:
        return greatest_curvature(*self.principal)

    def traced(self) -> "LoadedShell":
        """The same shell, with each value as an input that formulas refer to."""
        symbols = ("P", "k_xx", "k_yy", "t", "d", "ν", "k_xy")
        named = zip((field.name for field in fields(self)), symbols, strict=True)
        return LoadedShell(*(given(name, getattr(self, name), symbol) for name, symbol in named))

    def columns(self) -> list[Array]:
        """The values in order, broadcast together."""
        return list(
            np.broadcast_arrays(*(np.asarray(getattr(self, f.name), dtype=float) for f in fields(self)))
        )


class Forces(NamedTuple):
    """Moments in kNm/m and membrane forces in kN/m. `mxx` and `nxx` stress the x direction."""

    mxx: Number
    myy: Number
    mxy: Number
    nxx: Number
    nyy: Number
    nxy: Number

    def turned(self, angle: Number) -> "Forces":
        return Forces(*turned(*self[:3], angle), *turned(*self[3:], angle))


def principal_angle(kxx: Number, kyy: Number, kxy: Number) -> Number:
    """The angle from x towards y to the nearer principal direction, from -45 to 45 degrees."""
    difference = where(kxx == kyy, 1.0, kxx - kyy)
    angle: Number = np.degrees(np.arctan(2 * kxy / difference)) / 2
    return where(kxx == kyy, 45 * np.sign(kxy), angle)


def turned(xx: Number, yy: Number, xy: Number, angle: Number) -> tuple[Number, Number, Number]:
    """A curvature, moment or membrane force in axes that are turned `angle` degrees from x towards y."""
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return (
        xx * cos**2 + yy * sin**2 + 2 * xy * sin * cos,
        xx * sin**2 + yy * cos**2 - 2 * xy * sin * cos,
        (yy - xx) * sin * cos + xy * (cos**2 - sin**2),
    )


def from_principal(first: Number, second: Number, angle: Number) -> tuple[Number, Number, Number]:
    """The xx, yy and xy of a quantity whose first principal direction is `angle` degrees from x towards y."""
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return first * cos**2 + second * sin**2, first * sin**2 + second * cos**2, (first - second) * sin * cos


def greatest_curvature(k1: Number, k2: Number) -> Number:
    return maximum(absolute(k1), absolute(k2))


def bending_length(curvature: Number, thickness: Number, nu: Number) -> Number:
    """The length over which bending dies away, in m."""
    return sqrt(thickness / curvature) / power(12 * (1 - nu**2), 0.25)


def slope(curvature: Number, diameter: Number, length: Number) -> Number:
    """The slope of the surface at one bending length beyond the loaded circle."""
    return curvature * (diameter / 2 + length)


def surface_stress(force: Number, moment: Number, thickness: Number, side: int) -> Number:
    """The stress in MPa in an uncracked section, at the bottom face for a `side` of 1 and the top for -1."""
    axial, bending = force / thickness, 6 * moment / thickness**2
    return (axial + bending if side > 0 else axial - bending) / 1000


def check_shell(shell: LoadedShell) -> None:
    """Refuse implausible values, and then a shell that is flat, thick or steep."""
    with Problems() as problems:
        problems.within("load", shell.load, *LOAD_RANGE, "kN")
        for name in ("kxx", "kyy", "kxy"):
            problems.within(name, getattr(shell, name), *CURVATURE_RANGE, "1/m")
        problems.within("thickness", shell.thickness, *THICKNESS_RANGE, "m")
        problems.within("diameter", shell.diameter, *DIAMETER_RANGE, "m")
        problems.within("nu", shell.nu, *NU_RANGE)
    thinness = shell.curvature * shell.thickness
    with Problems() as problems:
        problems.require(
            thinness >= FLAT * (1 - 1e-12),
            "kxx",
            "with no curvature this is a flat plate, whose moment depends on its edges however far away "
            "they are. Analyse it as a slab",
            cause="not_applicable",
        )
        problems.require(
            thinness <= THINNESS_LIMIT * (1 + 1e-12),
            "thickness",
            f"the shell is not thin: thickness over radius is {{}}, above {THINNESS_LIMIT:g}. "
            "A curvature is 1/radius, in 1/m",
            thinness,
            cause="not_applicable",
        )
    steepness = slope(
        shell.curvature, shell.diameter, bending_length(shell.curvature, shell.thickness, shell.nu)
    )
    with Problems() as problems:
        problems.require(
            steepness <= SLOPE_LIMIT,
            "diameter",
            f"the shell is not shallow round so wide a load: its slope there is {{}}, above {SLOPE_LIMIT:g}",
            steepness,
            cause="not_applicable",
        )
