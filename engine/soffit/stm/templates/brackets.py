"""Corbels and dapped ends. `horizontal` pulls the bearing away from the member, as shrinkage does."""

import math
from dataclasses import dataclass, replace

from soffit.errors import Problems
from soffit.stm.check import Result
from soffit.stm.model import Load, Model, Section, Support
from soffit.stm.templates import drafting

_LAP_ROOM = 2000.0  # mm: at most this much concrete is drawn beyond the model, for its bars to lap in


@dataclass(frozen=True)
class Corbel:
    """A corbel on the right of a column. `position` and `projection` run from the column's face.

    The origin is on the far face, level with the corbel's root. The column carries no other load.
    """

    column_width: float
    projection: float
    height: float
    load: float
    position: float
    load_bearing: float
    horizontal: float = 0.0
    tip_height: float | None = None
    load_breadth: float | None = None

    def design(self, section: Section) -> Result:
        drafting.require_sizes(self, section, "horizontal")
        with Problems() as problems:
            for name in ("height", "column_width"):
                drafting.require_height(problems, name, getattr(self, name), section)
            half = self.load_bearing / 2
            on_corbel = half <= self.position <= self.projection - half
            problems.require(on_corbel, "position", "the bearing must lie wholly on the corbel")
            tip = self.tip_height or self.height
            message = "expected between twice the tie offset and the height at the root"
            problems.require(2 * section.tie_offset <= tip <= self.height, "tip_height", message)
            problems.require(self.horizontal <= self.load / 2, "horizontal", "expected at most half the load")
        models = (self._model(section, lift, inset) for lift, inset in self._places(section.tie_offset))
        return drafting.first_passing(models, section)

    def _places(self, c: float) -> list[tuple[float, float]]:
        """The lift of the compressed node and the inset of the column's tie, in the order to try them."""
        lifts = drafting.offsets(20.0, self.height / 2)
        near = [factor * c for factor in (1, 1.5, 2) if factor * c <= self.column_width / 3]
        # The back node is at most twice its inset wide, so a heavy moment needs the tie further in.
        further = drafting.offsets(near[-1], 0.4 * self.column_width)[1:]
        places = [(lift, inset) for inset in near for lift in lifts]
        return places + [(lift, inset) for inset in further for lift in lifts[::4]]

    def _model(self, section: Section, lift: float, inset: float) -> Model:
        c, top, face = section.tie_offset, self.height, self.column_width
        # The load acts on the surface, and its line meets the tie further out.
        x_load = face + self.position + c * self.horizontal / self.load
        bearing = 0.0
        for _ in range(8):
            moment = self.load * (x_load - inset) + self.horizontal * (top - c - lift)
            needed = drafting.width_for(moment / (face - bearing / 2 - inset), section)
            bearing = min(10.0 * math.ceil(1.05 * needed / 10), face - inset)
        tip, below = face + self.projection, -min(3 * face, _LAP_ROOM)
        points = {
            "A": (x_load, top - c),
            "B": (inset, top - c),
            "C": (face - bearing / 2, lift),
            "D": (inset, lift),
        }
        return Model(
            drafting.nodes_at(points),
            tuple(replace(each, anchorage="bend") for each in drafting.joining(["AB", "BD"]))
            + drafting.joining(["AC", "BC"]),
            (Support("C", "xy", bearing, 0.0), Support("D", "y", via="bars")),
            (Load("A", self.horizontal, -self.load, self.load_bearing, breadth=self.load_breadth),),
            outline=(
                *((0.0, below), (face, below), (face, 0.0), (tip, top - (self.tip_height or top))),
                *((tip, top), (face, top), (face, top + face), (0.0, top + face)),
            ),
        )


@dataclass(frozen=True)
class DappedEnd:
    """The left end of a beam, with a vertical hanger. `position` runs from the support to the notch's face.

    `load` is the reaction. The origin is on the soffit below that face. The model is cut one lever arm beyond
    the hanger, where the beam's links bring in the shear and its chords hold the moment.
    """

    height: float
    nib_height: float
    nib_length: float
    load: float
    position: float
    support_bearing: float
    horizontal: float = 0.0
    support_breadth: float | None = None

    def design(self, section: Section) -> Result:
        drafting.require_sizes(self, section, "horizontal")
        with Problems() as problems:
            drafting.require_height(problems, "nib_height", self.nib_height, section)
            most = self.height - section.tie_offset
            problems.require(self.nib_height <= most, "nib_height", "expected at most {} mm", most)
            half = self.support_bearing / 2
            on_nib = half <= self.position <= self.nib_length - half
            problems.require(on_nib, "position", "the bearing must lie wholly under the nib")
            problems.require(self.horizontal <= self.load / 2, "horizontal", "expected at most half the load")
        tops = drafting.offsets(section.tie_offset, self.nib_height / 2.5)
        models = (self._model(section, top, factor * top) for top in tops for factor in (1, 1.5, 2))
        return drafting.first_passing(models, section)

    def _model(self, section: Section, top_offset: float, hanger: float) -> Model:
        c, seat, top = section.tie_offset, self.height - self.nib_height, self.height - top_offset
        friction = self.horizontal / self.load
        x_support, level = -self.position - c * friction, seat + c
        below, above = level - c, top - level
        pull = (hanger - x_support) / above + friction  # in the nib's tie, per unit of reaction
        cut = hanger + max(top - c, (pull + 0.5) * below + 0.5 * above)
        # The nib's tie ends where it turns the strut from the hanger's foot towards the cut.
        x_anchor = (pull + hanger / below + cut / above) / (1 / below + 1 / above)
        points = {"A": (x_support, level), "B": (hanger, top), "C": (hanger, c), "D": (x_anchor, level)}
        end = cut + min(2 * self.height, _LAP_ROOM)
        return Model(
            drafting.nodes_at(points | {"E": (cut, top), "F": (cut, c)}),
            drafting.joining(["AB", "AD", "BC", "BE", "CD", "CF", "DE"]),
            (Support("E", "x", 2 * top_offset), Support("F", "x", via="bars")),
            (
                Load("A", -self.horizontal, self.load, self.support_bearing, breadth=self.support_breadth),
                Load("E", 0.0, -self.load, round((top - c) / 2), via="bars"),
            ),
            outline=(
                *((0.0, 0.0), (end, 0.0), (end, self.height)),
                *((-self.nib_length, self.height), (-self.nib_length, seat), (0.0, seat)),
            ),
        )
