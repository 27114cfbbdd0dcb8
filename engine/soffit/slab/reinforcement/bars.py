"""Zones of bars as the engineer edits them, and the bars that they put into the slab.

Positions on plan are in m. Diameters, spacings, legs and lengths are in mm.
"""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from soffit.eurocode.bars import cut_length, mass_per_metre
from soffit.slab.field import LAYERS, Layer
from soffit.slab.model import Point
from soffit.types import Array

Role: TypeAlias = Literal["mesh", "added", "edge", "trimmer", "column"]

# Shape codes of ISO 3766 by the number of right-angled bends, all made in one plane and one sense.
SHAPE_CODES = ("00", "11", "21", "31", "41")


def axis_of(layer: Layer) -> int:
    """0 where the layer's bars run in x, 1 where they run in y."""
    return LAYERS.index(layer) % 2


def is_top(layer: Layer) -> bool:
    return LAYERS.index(layer) >= 2


@dataclass(frozen=True)
class BarZone:
    """A rectangle of parallel bars, cut to the concrete. It spans the bars' whole length, anchorage included.

    Across the bars it is divided into strips one `spacing` wide, starting from its lesser coordinate. Each
    strip has one bar, `offset` from the start of the strip; None leaves that to be chosen clear of the zones
    before it. A bar that reaches an edge or a hole is bent to anchor it there, unless `bent` is False.
    """

    name: str
    layer: Layer
    x_from: float
    x_to: float
    y_from: float
    y_to: float
    diameter: float
    spacing: float
    offset: float | None = None
    bent: bool = True
    locked: bool = False

    @property
    def along(self) -> tuple[float, float]:
        """Where the bars start and end."""
        return (self.y_from, self.y_to) if axis_of(self.layer) else (self.x_from, self.x_to)

    @property
    def across(self) -> tuple[float, float]:
        """Where the row of bars starts and ends."""
        return (self.x_from, self.x_to) if axis_of(self.layer) else (self.y_from, self.y_to)

    def covers(self, bounds: tuple[float, float, float, float]) -> bool:
        """Whether the zone spans a slab with these bounds, and so is a base mesh."""
        ours = (self.x_from, self.y_from, -self.x_to, -self.y_to)
        theirs = (bounds[0], bounds[1], -bounds[2], -bounds[3])
        return all(a <= b + 1e-3 for a, b in zip(ours, theirs, strict=True))


Zone = BarZone  # This is its released name.


@dataclass(frozen=True)
class BarGroup:
    """`count` identical bars. The first lies from `start` to `end` on plan; each next one is `step` further.

    `start_legs` and `end_legs` are the outside lengths of what is bent away at each end, the nearest leg
    first: none for a straight end, one through the slab's depth for an L, and a second along the other face
    for a U. `mandrel` is the diameter that the bends are made round.

    The last three roles lie inside both layers of their face. Edge bars and trimmers may lie at any angle;
    their `layer` has their face and the nearer direction.
    """

    zone: str
    layer: Layer
    role: Role
    diameter: float
    start: Point
    end: Point
    step: Point = (0.0, 0.0)
    count: int = 1
    start_legs: tuple[float, ...] = ()
    end_legs: tuple[float, ...] = ()
    mandrel: float = 0.0

    @property
    def legs(self) -> tuple[float, ...]:
        """Outside dimensions A, B, C... Bars that differ only by being turned end for end have the same."""
        body = float(round(1000 * math.dist(self.start, self.end)))
        legs = (*self.start_legs[::-1], body, *self.end_legs)
        return max(legs, legs[::-1])

    @property
    def shape(self) -> str:
        return SHAPE_CODES[len(self.start_legs) + len(self.end_legs)]

    @property
    def length(self) -> float:
        """Cut length of one bar, along its centre line, to the nearest mm."""
        legs = self.legs
        return float(round(float(cut_length(sum(legs), len(legs) - 1, self.diameter, self.mandrel))))

    @property
    def mass(self) -> float:
        """Of the whole group, in kg."""
        return float(self.count * self.length / 1000 * mass_per_metre(self.diameter))

    def lines(self) -> Array:
        """Every bar on plan: (count, 2 ends, x y)."""
        shifts = np.arange(self.count)[:, None, None] * np.array(self.step)
        return np.asarray(np.array([self.start, self.end]) + shifts)
