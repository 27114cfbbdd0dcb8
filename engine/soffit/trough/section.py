"""Constants of a trough's cross-section, in m.

Each girder is b wide and h high; the slab is t thick, flush with their undersides, and w wide between them.
"""

from dataclasses import dataclass

import numpy as np

from soffit.errors import Problems
from soffit.types import Number

RANGES = {
    "girder_width": (0.2, 5.0),
    "girder_height": (0.3, 6.0),
    "slab_width": (1.0, 15.0),
    "slab_thickness": (0.1, 2.0),
}


def area(b: Number, h: Number, w: Number, t: Number) -> Number:
    return 2 * b * h + w * t


def centroid(b: Number, h: Number, w: Number, t: Number, A: Number) -> Number:
    """The height of the centroid above the underside."""
    return (b * h**2 + w * t**2 / 2) / A


def inertia_y(b: Number, h: Number, w: Number, t: Number, A: Number, zc: Number) -> Number:
    """The second moment of area for vertical bending."""
    return (2 * b * h**3 + w * t**3) / 3 - A * zc**2


def inertia_z(b: Number, h: Number, w: Number, t: Number) -> Number:
    """The second moment of area for bending in plan."""
    return (h * (w + 2 * b) ** 3 - (h - t) * w**3) / 12


def torsion_constant(long: Number, short: Number) -> Number:
    """Kv of a solid rectangle with these sides, within 0.5 % of Saint-Venant's series."""
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))


def rectangle_torsion_constant(b: Number, h: Number) -> Number:
    return torsion_constant(np.maximum(b, h), np.minimum(b, h))


@dataclass(frozen=True)
class Section:
    """`slab_width` is the clear width between the girders."""

    girder_width: float
    girder_height: float
    slab_width: float
    slab_thickness: float

    def __post_init__(self) -> None:
        with Problems() as problems:
            for name, (low, high) in RANGES.items():
                problems.within(name, getattr(self, name), low, high, "m")
            if not problems.found:
                thickness, height = self.slab_thickness, self.girder_height
                message = "expected less than the girders' height of {} m, which includes the slab, found {}"
                problems.require(thickness < height, "slab_thickness", message, height, thickness)

    @property
    def sizes(self) -> tuple[float, float, float, float]:
        return self.girder_width, self.girder_height, self.slab_width, self.slab_thickness

    @property
    def girder_spacing(self) -> float:
        return self.slab_width + self.girder_width

    @property
    def A(self) -> float:
        return float(area(*self.sizes))

    @property
    def zc(self) -> float:
        return float(centroid(*self.sizes, self.A))

    @property
    def Iy(self) -> float:
        return float(inertia_y(*self.sizes, self.A, self.zc))

    @property
    def Iz(self) -> float:
        return float(inertia_z(*self.sizes))

    @property
    def Kv(self) -> float:
        """The torsion constant of one girder."""
        return float(rectangle_torsion_constant(self.girder_width, self.girder_height))
