"""The cross-section of an endless deck on two line supports, and its stiffness."""

from dataclasses import dataclass

import numpy as np

from soffit.errors import Problems
from soffit.fe.plate import SHEAR_FACTOR
from soffit.types import Array, Number

MIN_SLENDERNESS = 2.0  # span over depth
KPA_PER_GPA = 1e6
TOLERANCE = 1e-9  # m: positions closer than this are the same

# The order of the forces in every array: moments in kNm/m, then shears in kN/m.
MX, MY, MXY, VX, VY = range(5)


def rectangle_inertia(width: Number, height: Number) -> Number:
    return width * height**3 / 12


@dataclass(frozen=True)
class EdgeBeam:
    """A rectangular beam of the slab's concrete, centred on the slab's edge and mid-plane. m."""

    width: float
    height: float
    torsion_factor: float = 1.0  # on the uncracked torsional stiffness

    @property
    def inertia(self) -> float:
        return float(rectangle_inertia(self.width, self.height))

    @property
    def torsion_constant(self) -> float:
        """Saint-Venant's series for a rectangle."""
        short, long = sorted((self.width, self.height))
        odd = np.arange(1, 20, 2)
        series = np.sum(np.tanh(odd * np.pi * long / (2 * short)) / odd**5)
        return float(self.torsion_factor * long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series))


@dataclass(frozen=True)
class Plate:
    """`y` runs across the deck from its left edge and `x` along it. Lengths in m."""

    span: float
    cantilever: float
    cantilever_right: float
    thickness: tuple[float, float, float]  # at the edges, the supports and midspan; linear between
    nu: float = 0.0
    orthotropy: float = 1.0  # bending stiffness along the bridge over that across it
    twist_factor: float = 1.0  # on Huber's twisting stiffness
    edge_beams: tuple[EdgeBeam | None, EdgeBeam | None] = (None, None)
    support_stiffness: float | None = None  # kN/m per m of bridge; None is rigid
    support_restraint: float = 0.0  # kNm/rad per m of bridge
    modulus: float = 33.0  # GPa; it changes the forces only when the supports are springs

    def __post_init__(self) -> None:
        object.__setattr__(self, "thickness", tuple(np.ravel(self.thickness).tolist()))
        object.__setattr__(self, "edge_beams", tuple(self.edge_beams))
        with Problems() as problems:
            message = "expected three thicknesses: at the edges, at the supports and at midspan"
            problems.require(len(self.thickness) == 3, "depth", message)
            problems.within("span", self.span, 0.1, 100, "m")
            problems.within("cantilever", self.cantilever, 0, 50, "m")
            problems.within("cantilever_right", self.cantilever_right, 0, 50, "m")
            problems.within("depth", np.array(self.thickness), 0.02, 5, "m")
            problems.within("nu", self.nu, 0, 0.49)
            problems.within("orthotropy", self.orthotropy, 0.01, 100)
            problems.within("twist_factor", self.twist_factor, 0.01, 1)
            problems.within("support_restraint", self.support_restraint, 0, 1e12, "kNm/rad per m")
            problems.within("modulus", self.modulus, 1, 250, "GPa")
            if self.support_stiffness is not None:
                problems.within("support_stiffness", self.support_stiffness, 100, 1e12, "kN/m per m")
            for beam in filter(None, self.edge_beams):
                problems.within("edge_beam_width", beam.width, 0.02, 5, "m")
                problems.within("edge_beam_height", beam.height, 0.02, 5, "m")
                problems.within("edge_beam_torsion", beam.torsion_factor, 0, 1)
            problems.raise_any()
            problems.require(
                self.span >= MIN_SLENDERNESS * max(self.thickness[1:]),
                "depth",
                f"a slab {{}} m deep on a span of {{}} m is not a plate: the span must be at least "
                f"{MIN_SLENDERNESS:g} times the depth. Use a strut-and-tie model",
                max(self.thickness[1:]),
                self.span,
                cause="not_applicable",
            )
            for name, length in (
                ("cantilever", self.cantilever),
                ("cantilever_right", self.cantilever_right),
            ):
                problems.require(
                    not 0 < length < 0.01, name, "expected 0 or at least 0.01 m, found {}", length
                )

    @property
    def width(self) -> float:
        return self.cantilever + self.span + self.cantilever_right

    @property
    def supports(self) -> tuple[float, float]:
        return self.cantilever, self.cantilever + self.span

    @property
    def stations(self) -> Array:
        """Where the thickness changes slope: edge, support, midspan, support, edge."""
        left, right = self.supports
        return np.array([0, left, left + self.span / 2, right, self.width])

    def thickness_at(self, y: Number) -> Array:
        edge, support, midspan = self.thickness
        left, right = (edge if length else support for length in (self.cantilever, self.cantilever_right))
        return np.asarray(np.interp(y, self.stations, (left, support, midspan, support, right)))

    @property
    def shear_modulus(self) -> float:
        """kPa."""
        return self.modulus * KPA_PER_GPA / (2 * (1 + self.nu))

    def rigidity(self, thickness: Array) -> Array:
        """The 5 x 5 matrices from curvatures and shear strains to forces, with Huber's orthotropy."""
        across = self.modulus * KPA_PER_GPA * thickness**3 / (12 * (1 - self.nu**2))
        mean = across * np.sqrt(self.orthotropy)
        rigidity = np.zeros((*thickness.shape, 5, 5))
        rigidity[..., MX, MX] = across * self.orthotropy
        rigidity[..., MY, MY] = across
        rigidity[..., MX, MY] = rigidity[..., MY, MX] = self.nu * mean
        rigidity[..., MXY, MXY] = self.twist_factor * (1 - self.nu) / 2 * mean
        rigidity[..., VX, VX] = rigidity[..., VY, VY] = SHEAR_FACTOR * self.shear_modulus * thickness
        return rigidity

    @property
    def reach(self) -> float:
        """A length along the bridge, in m, over which the effect of a wheel fades."""
        beams = sum(beam.inertia for beam in self.edge_beams if beam)
        inertia = self.orthotropy * self.width * max(self.thickness) ** 3 / 12 + beams
        own = self.width * (inertia / (self.width * min(self.thickness) ** 3 / 12)) ** 0.25
        springs = self.support_stiffness or np.inf
        return float(max(own, self.width, 4 * (self.modulus * KPA_PER_GPA * inertia / springs) ** 0.25))
