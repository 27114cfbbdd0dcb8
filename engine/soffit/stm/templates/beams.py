"""Simply supported deep beams and two-pile caps. The origin is on the soffit, over the left support."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from soffit.errors import Problems
from soffit.plane import Point, rectangle
from soffit.stm.check import Result
from soffit.stm.model import LineLoad, Load, Model, Section, Support
from soffit.stm.templates import drafting

MAX_TIES = 40  # on each side


@dataclass(frozen=True)
class DeepBeam:
    """`load` is the whole load in kN: at `position` from the left support, or `distributed` over the span.

    `overhang` runs from the centre of a support to the end of the beam. A bearing with no breadth takes the
    whole thickness.
    """

    span: float
    height: float
    load: float
    support_bearing: float
    overhang: float
    load_bearing: float | None = None
    position: float | None = None
    distributed: bool = False
    ties_left: int = 0
    ties_right: int = 0
    load_breadth: float | None = None
    support_breadth: float | None = None

    def design(self, section: Section) -> Result:
        self.validate(section)
        tops = drafting.offsets(section.tie_offset, self.height / 3)
        return drafting.first_passing((self.model(section, self.height, top) for top in tops), section)

    @property
    def load_at(self) -> float:
        return self.span / 2 if self.position is None or self.distributed else self.position

    @property
    def moment(self) -> float:
        """The largest bending moment, in kN·mm."""
        at_load = self.load * self.load_at * (self.span - self.load_at) / self.span
        return at_load / 2 if self.distributed else at_load

    def validate(self, section: Section) -> None:
        drafting.require_sizes(self, section, "ties_left", "ties_right")
        with Problems() as problems:
            drafting.require_height(problems, "height", self.height, section)
            inside = section.cover <= self.load_at <= self.span - section.cover
            problems.require(inside, "position", "the load must lie within the span of {} mm", self.span)
            message = "the bearing sticks out of the end: expected at least {} mm, found {}"
            half = self.support_bearing / 2
            problems.require(self.overhang >= half, "overhang", message, half, self.overhang)
            for name, ties, side in (
                ("ties_left", self.ties_left, self.load_at),
                ("ties_right", self.ties_right, self.span - self.load_at),
            ):
                most = min(MAX_TIES, max(side // 50 - 1, 0))
                problems.require(ties <= most, name, "there is room for {} ties, found {}", most, ties)
            if self.distributed:
                message = "a distributed load needs as many ties on the right as on the left"
                problems.require(self.ties_left == self.ties_right, "ties_right", message)
            else:
                problems.require(
                    self.load_bearing is not None, "load_bearing", "a point load needs a bearing"
                )

    def model(self, section: Section, height: float, top_offset: float) -> Model:
        """Bottom nodes are B1, B2, … and top nodes T1, T2, …, from the left."""
        hangers, tops = self._stations()
        bottom = {f"B{n}": (x, section.tie_offset) for n, x in enumerate([0.0, *hangers, self.span], 1)}
        top = {f"T{n}": (x, height - top_offset) for n, x in enumerate(tops, 1)}
        low = list(bottom)
        loads: tuple[Load, ...] = ()
        line_loads: tuple[LineLoad, ...] = ()
        if self.distributed:
            line_loads = (
                LineLoad((0, height), (self.span, height), 0, -1000 * self.load / self.span, tuple(top)),
            )
        else:
            loads = (
                Load(
                    list(top)[self.ties_left], 0.0, -self.load, self.load_bearing, breadth=self.load_breadth
                ),
            )
        return Model(
            drafting.nodes_at(bottom | top),
            drafting.joining([*pairwise(bottom), *pairwise(top), *self._web(bottom, top)]),
            (
                Support(low[0], "xy", self.support_bearing, breadth=self.support_breadth),
                Support(low[-1], "y", self.support_bearing, breadth=self.support_breadth),
            ),
            loads,
            line_loads,
            rectangle(-self.overhang, 0.0, self.span + self.overhang, height),
        )

    def _stations(self) -> tuple[list[float], list[float]]:
        """Where the vertical ties stand, and where the top nodes do."""
        left, right, at = self.ties_left, self.ties_right, self.load_at
        if self.distributed:
            tops = [self.span * (strip + 0.5) / (2 * left + 2) for strip in range(2 * left + 2)]
            return tops[:left] + tops[left + 2 :], tops
        hangers = [at * n / (left + 1) for n in range(1, left + 1)]
        hangers += [at + (self.span - at) * n / (right + 1) for n in range(1, right + 1)]
        return hangers, sorted([*hangers, at])

    def _web(self, bottom: dict[str, Point], top: dict[str, Point]) -> Iterator[tuple[str, str]]:
        for way, ties in ((1, self.ties_left), (-1, self.ties_right)):
            low, high = list(bottom)[::way], list(top)[::way]
            yield from zip(low[: ties + 1], high, strict=False)
            yield from zip(low[1 : ties + 1], high, strict=False)


@dataclass(frozen=True)
class PileCap:
    """A column midway between two round piles. `load_bearing` is its size along the cap.

    The column is square unless it has a `load_breadth`. The section's thickness is the cap's width. A pile bears
    like a square of the same area.
    """

    span: float
    height: float
    load: float
    load_bearing: float
    pile_diameter: float
    overhang: float
    load_breadth: float | None = None

    def design(self, section: Section) -> Result:
        return self.as_beam(section).design(section)

    def as_beam(self, section: Section) -> DeepBeam:
        drafting.require_sizes(self, section)
        with Problems() as problems:
            room = min(section.thickness, 2 * self.overhang, self.span)
            message = "the cap's width, overhang and pile spacing leave room for {} mm, found {}"
            problems.require(self.pile_diameter <= room, "pile_diameter", message, room, self.pile_diameter)
        side = math.floor(self.pile_diameter * math.sqrt(math.pi) / 2)
        sizes = self.span, self.height, self.load, side, self.overhang, self.load_bearing
        return DeepBeam(*sizes, load_breadth=self.load_breadth or self.load_bearing, support_breadth=side)
