"""A trough bridge and the way it is modelled. Lengths in m.

x runs along the bridge from the first support and z is up from the underside. Looking along x, y is to the
left, so the right girder has negative y.
"""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise

import numpy as np

from soffit.errors import Problems
from soffit.trough.section import Section
from soffit.types import Array, Mask

MODELS = ("beam", "grillage", "combined", "shell")
SHELL_MODELS = ("shell", "UA", "UB")  # "shell" is UA for bending and shear, and UB for torsion
SUPPORTS = ("BC2", "BC5", "U")

MAX_SPANS = 20
MAX_ELEMENTS = 800  # along the bridge
MAX_NODES = 100_000
SPAN_RANGE = (1.0, 100.0)
RANGES = {
    "modulus": (5.0, 60.0, "GPa"),
    "nu": (0.0, 0.45, ""),
    "slab_stiffness_x": (0.01, 1.0, ""),
    "slab_stiffness_y": (0.01, 1.0, ""),
    "torsion_constant": (1e-5, 200.0, "m⁴"),
    "shear_factor": (0.5, 1.0, ""),
    "element_length": (0.02, 5.0, "m"),
    "slab_divisions": (2, 200, ""),
    "girder_divisions": (1, 100, ""),
}
_CROSS_BEAM_DIVISIONS = 32  # loads are lumped at the nodes, which this makes exact to 0.1 %


@dataclass(frozen=True)
class Bearing:
    """What holds both girders at one support, numbered from 1. They are always held vertically."""

    support: int
    along: bool
    across: bool
    twist: bool


@dataclass(frozen=True)
class Bridge:
    """The geometry, bearings, stiffness and mesh of a bridge. It refuses values with which it cannot be solved.

    The girders are held across the bridge and against twist at its ends, across it at the other supports if
    `lateral_held`, and along it at the first interior support; `bearings` override that support by support.
    `slab_stiffness_x` and `_y` scale the slab's modulus along and across the bridge. `torsion_constant` and
    `shear_deformation` apply to beam elements, and `shear_factor` to shell girders. The default shear factor
    and mesh reproduce Lundin and Magnander (2012).
    """

    spans: tuple[float, ...]
    section: Section
    model: str = "combined"
    support: str = "BC2"
    _: KW_ONLY
    lateral_held: bool = True
    bearings: tuple[Bearing, ...] = ()
    modulus: float = 30.0
    nu: float = 0.2
    slab_stiffness_x: float = 1.0
    slab_stiffness_y: float = 1.0
    torsion_constant: float | None = None
    shear_deformation: bool = False
    shear_factor: float = 1.0
    element_length: float | None = None
    slab_divisions: int | None = None
    girder_divisions: int = 6

    def __post_init__(self) -> None:
        with Problems() as problems:
            check_spans(self.spans, problems)
            for name, choices in (("model", (*MODELS, "UA", "UB")), ("support", SUPPORTS)):
                if getattr(self, name) not in choices:
                    problems.add(name, f"expected one of {', '.join(choices)}")
            for name, limits in RANGES.items():
                if getattr(self, name) is not None:
                    problems.within(name, getattr(self, name), *limits)
            problems.raise_any()
            self._check_bearings(problems)
            self._check_mesh(problems)

    @property
    def has_shell_girders(self) -> bool:
        return self.model in SHELL_MODELS

    @property
    def slab_reaches_axes(self) -> bool:
        """Whether the slab is modelled out to the girders' axes rather than to their faces."""
        return self.support == "U" or self.has_shell_girders

    @property
    def support_x(self) -> Array:
        return np.cumsum([0.0, *self.spans])

    @property
    def holds(self) -> Mask:
        """For each support, whether it holds the girders along the bridge, across it and against twist."""
        holds = np.tile([False, self.lateral_held, False], (len(self.spans) + 1, 1))
        holds[[0, -1], 1:] = True
        holds[min(1, len(self.spans) - 1), 0] = True
        for bearing in self.bearings:
            holds[bearing.support - 1] = bearing.along, bearing.across, bearing.twist
        return holds

    @property
    def span_divisions(self) -> list[int]:
        """The number of elements in each span. It is even, so that there is a node at midspan."""
        least, length = (16, 1.0) if self.element_length is None else (4, self.element_length)
        return [max(least, 2 * math.ceil(span / length / 2 - 1e-9)) for span in self.spans]

    @property
    def half_slab_divisions(self) -> int:
        """The number of elements from the centre line, which always has a node, to one edge of the slab."""
        if self.model in ("beam", "grillage"):
            return 0 if self.model == "beam" else _CROSS_BEAM_DIVISIONS // 2
        return math.ceil((self.slab_divisions or (10 if self.slab_reaches_axes else 8)) / 2)

    @property
    def node_count(self) -> int:
        wall = self.girder_divisions if self.has_shell_girders else 0
        return (sum(self.span_divisions) + 1) * (2 * (self.half_slab_divisions + wall) + 1)

    def nodes(self, through: float | None = None) -> Array:
        """The x of each row of nodes. One row is put at `through`, unless that is very near a support."""
        supports = self.support_x
        spans = zip(pairwise(supports), self.span_divisions, strict=True)
        x = np.concatenate([[0.0], *(np.linspace(*ends, count + 1)[1:] for ends, count in spans)])
        if through is None:
            return x
        element = np.diff(x)[np.clip(np.searchsorted(x, through), 1, len(x) - 1) - 1]
        if np.abs(supports - through).min() < 0.01 * element:
            return x
        nearest = x[np.argmin(np.abs(x - through))]
        return np.sort(np.append(x if nearest in supports else x[x != nearest], through))

    def _check_bearings(self, problems: Problems) -> None:
        numbers, count = [bearing.support for bearing in self.bearings], len(self.spans) + 1
        for row, number in enumerate(numbers):
            if not 1 <= number <= count:
                message = f"the bridge has supports 1 to {count}, found {number}"
                problems.add("bearings", message, row=row, column="support")
            elif number in numbers[:row]:
                problems.add("bearings", f"support {number} is listed twice", row=row, column="support")
        if not problems.found:
            for way, held in zip(("along", "across"), self.holds.T, strict=False):
                if not held.any():
                    message = f"the bridge is unstable: no support holds it {way} its length. Hold one"
                    problems.add("bearings", message, row=0, column=way)

    def _check_mesh(self, problems: Problems) -> None:
        for found, limit, what in (
            (sum(self.span_divisions), MAX_ELEMENTS, "elements along the bridge"),
            (self.node_count, MAX_NODES, "nodes"),
        ):
            if found > limit:
                message = f"the mesh would have {found:,} {what}, and the limit is {limit:,}"
                problems.add("element_length", f"{message}. Use larger elements")
                return


def check_spans(spans: Sequence[float], problems: Problems) -> None:
    if not 1 <= len(spans) <= MAX_SPANS:
        problems.add("spans", f"expected 1 to {MAX_SPANS} spans, found {len(spans)}")
    low, high = SPAN_RANGE
    for row, span in enumerate(spans):
        if not low <= span <= high:
            problems.add("spans", f"expected {low:g} to {high:g} m, found {span:g}", row=row, column="length")


def require_on(spans: Sequence[float], name: str, x: float) -> None:
    length = sum(spans)
    with Problems() as problems:
        message = "expected a place on the bridge, from 0 to {} m, found {}"
        problems.require(0 <= x <= length + 1e-9, name, message, length, x)
