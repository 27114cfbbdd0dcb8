"""Zones of bars as the engineer edits them, and the bars that they put into the slab.

Positions on plan are in m. Diameters, spacings, legs and lengths are in mm.
"""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from soffit.rebar.shapes import Bar, in_schedule_order, mass_of_bars
from soffit.slab.field import LAYERS, Layer
from soffit.slab.model import Point
from soffit.types import Array

Role: TypeAlias = Literal["mesh", "added", "edge", "trimmer", "column"]


def axis_of(layer: Layer) -> int:
    """0 where the layer's bars run in x, 1 where they run in y."""
    return LAYERS.index(layer) % 2


def is_top(layer: Layer) -> bool:
    return LAYERS.index(layer) >= 2


@dataclass(frozen=True)
class BarZone:
    """A rectangle of parallel bars, cut to the concrete. It spans the bars' whole length, anchorage included.

    Across the bars it is divided into strips one `spacing` wide, starting from its lesser coordinate. Each
    strip has one bar, `offset` from the start of the strip; With no offset, Soffit chooses one that keeps the
    bars clear of earlier zones. A bar that reaches an edge or a hole is bent there, unless `bent` is False.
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

    `start_legs` and `end_legs` are the outer lengths of the legs at each end, the nearest leg first. A straight
    end has none. An L has one, through the slab's depth. A U has a second, along the other face. `mandrel` is
    the diameter that the bends are made round.

    Bars with the role "edge", "trimmer" or "column" lie inside both layers of their face. Edge bars and trimmers
    may lie at any angle, so their `layer` is the one of their face that is nearest in direction.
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
        return in_schedule_order((*self.start_legs[::-1], body, *self.end_legs))

    @property
    def shape(self) -> str:
        return Bar.of(self).shape

    @property
    def length(self) -> float:
        """Cut length of one bar, along its centre line, to the nearest mm."""
        return Bar.of(self).length

    @property
    def mass(self) -> float:
        """The mass of the whole group, in kg."""
        return float(mass_of_bars(self.count, self.length, self.diameter))

    def lines(self) -> Array:
        """The two ends of every bar on plan, indexed by bar, end and axis."""
        shifts = np.arange(self.count)[:, None, None] * np.array(self.step)
        return np.asarray(np.array([self.start, self.end]) + shifts)
