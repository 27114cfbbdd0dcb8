"""A simply supported wall with one opening between its supports."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from soffit.errors import Problems
from soffit.plane import rectangle
from soffit.stm.check import Result
from soffit.stm.model import Model, Section
from soffit.stm.region import region_of
from soffit.stm.templates import drafting
from soffit.stm.templates.beams import DeepBeam
from soffit.stm.truss import solve


@dataclass(frozen=True)
class WallWithOpening:
    """The opening's lower left corner is placed from the left support and the soffit; at 0 it is a door.

    Struts run straight to the supports if they clear the opening. Otherwise a tie over it turns them down.
    """

    span: float
    height: float
    load: float
    load_bearing: float
    support_bearing: float
    overhang: float
    opening_x: float
    opening_y: float
    opening_width: float
    opening_height: float
    position: float | None = None
    load_breadth: float | None = None
    support_breadth: float | None = None

    def design(self, section: Section) -> Result:
        drafting.require_sizes(self, section, "opening_y")
        self.solid.validate(section)
        with Problems() as problems:
            half, c = self.support_bearing / 2, section.tie_offset
            between = half <= self.opening_x <= self.span - half - self.opening_width
            problems.require(
                between, "opening_x", "the opening must lie between the bearings of the supports"
            )
            message = "expected 0 for a door, or at least {} mm for the tie to pass below"
            problems.require(self.opening_y == 0 or self.opening_y >= 2 * c, "opening_y", message, 2 * c)
            most = self.height - self.opening_y - 4 * c
            message = "expected at most {} mm, to leave room for a tie and a strut above"
            problems.require(self.opening_height <= most, "opening_height", message, most)
        lintel = self.height - self.opening_y - self.opening_height
        tops = drafting.offsets(c, lintel / 3)
        ties = [factor * c for factor in (1, 1.5, 2) if 3 * factor * c <= lintel]
        return drafting.first_passing(
            (self._clearing(section, top, tie) for top in tops for tie in ties), section
        )

    @property
    def solid(self) -> DeepBeam:
        sizes = (self.span, self.height, self.load, self.support_bearing, self.overhang, self.load_bearing)
        return DeepBeam(
            *sizes, self.position, load_breadth=self.load_breadth, support_breadth=self.support_breadth
        )

    def _clearing(self, section: Section, top_offset: float, over: float) -> Model:
        """The model with the straightest struts that have room. Its tie lies `over` mm above the opening."""
        models = list(self._models(section, top_offset, over))
        region = region_of(models[0])
        assert region is not None
        for model in models:
            truss = solve(model)
            line = truss.points[truss.ends]
            # At a bearing a strut ends on the slant, which the full check allows for.
            trim = 0.2 * (truss.ends < 3) * (1, -1)
            inner = line + trim[:, :, None] * (line[:, 1:] - line[:, :1])
            needed = [drafting.width_for(-force, section) for force in truss.forces[0]]
            if (region.band(inner[:, 0], inner[:, 1]) >= 1.02 * np.array(needed)).all():
                break
        return model

    def _models(self, section: Section, top_offset: float, over: float) -> Iterator[Model]:
        left, right, head = (
            self.opening_x,
            self.opening_x + self.opening_width,
            self.opening_y + self.opening_height,
        )
        plain = self.solid.model(section, self.height, top_offset)
        c, at, level = section.tie_offset, self.solid.load_at, head + over
        kinks = [0.0]
        pairs = [("B1", "L"), ("L", "T1"), ("T1", "R"), ("R", "B2"), ("L", "R")]
        if self.opening_y:
            plain = replace(plain, openings=(rectangle(left, self.opening_y, right, head),))
            yield plain
            straight = (level - c) / (self.height - top_offset - c)
            kinks = [straight * step / 20 for step in range(18, 1, -1)] + kinks
        else:
            door = ((left, 0.0), (left, head), (right, head), (right, 0.0))
            plain = replace(plain, outline=(plain.outline[0], *door, *plain.outline[1:]))
        for kink in kinks:
            # Kinks at the same fraction of each shear span leave the same force in the bottom tie.
            turns = {"L": (kink * at, level), "R": (self.span - kink * (self.span - at), level)}
            members = drafting.joining([*pairs, ("B1", "B2")] if kink else pairs)
            yield replace(plain, nodes=plain.nodes + drafting.nodes_at(turns), members=members)
