"""The end of a group of bars in tension: the room that it needs, and whether it is straight or bent.

EN 1992-1-1 8.2 to 8.5 and 8.7. mm, kN and MPa.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from soffit.checks import Criterion, Materials
from soffit.checks.anchorage import BondedBar
from soffit.checks.detailing import least_gap
from soffit.checks.verdicts import is_exceeded
from soffit.eurocode import Parameters, bars, detailing, materials
from soffit.eurocode.maths import maximum, minimum
from soffit.tracing import Live, step
from soffit.types import Number

Detail: TypeAlias = Literal["straight", "bend", "link", "plate", "lap"]
LARGEST_LINK = 16.0  # mm: larger bars are not bent tightly round another


def room_for_bars(strengths: Materials, count: Number, diameter: Number, cover: Number) -> Number:
    """The length of a row of bars at the least gap, with the cover on both sides."""
    needed = count * diameter + (count - 1) * least_gap(strengths, diameter) + 2 * cover
    return step("Room that the bars need", "b_req", needed, "mm", digits=0)


def concrete_round_bars(
    diameter: Number, per_layer: Number, layer_gap: Number, breadth: Number, cover: Number
) -> Number:
    """cd is the least of the cover and half of each clear gap. Each layer is spread across the breadth."""
    gap = (breadth - 2 * cover - per_layer * diameter) / maximum(per_layer - 1, 1.0)
    gap = step("Clear gap within a layer", "s_h", gap, "mm", digits=0)
    cd = maximum(minimum(minimum(gap, layer_gap) / 2, cover), 0.0)
    return step("Concrete round the bar", "c_d", cd, "mm", "figure 8.3", digits=0)


def bar_stress(force: Number, diameter: Number) -> Number:
    return step("Design stress in the bar", "σ_sd", force * 1000 / bars.area(diameter), "MPa", digits=0)


def bend_mandrel(force: Number, cd: Number, diameter: Number, fck: Number, p: Parameters) -> Number:
    """The least mandrel that harms neither the bar nor the concrete inside the bend."""
    ab = step("Concrete beside the centre of the bar", "a_b", cd + diameter / 2, "mm", "8.3(3)", digits=0)
    fcd = step(
        "Concrete design strength, for bends", "f_cd,b", materials.fcd(minimum(fck, 55.0), p), "MPa", "8.3(3)"
    )
    mandrel = maximum(detailing.mandrel(diameter, p), detailing.mandrel_for_bearing(force, ab, diameter, fcd))
    return step("Mandrel diameter", "φ_m", mandrel, "mm", "table 8.1N, (8.1)", digits=0)


def bend_reach(mandrel: Number, diameter: Number) -> Number:
    """The distance from the start of a right-angle bend to the back of its leg."""
    return step("Length that the bend takes", "l_m", mandrel / 2 + diameter, "mm", digits=0)


def bent_length(ahead: Number, aside: Number, mandrel: Number, diameter: Number) -> Number:
    """The centre line of a bar that fills the room ahead and then turns aside. 1 mm stands for no length."""
    bend = mandrel + diameter
    length = maximum(ahead - diameter / 2 + aside - bend + np.pi * bend / 4, 1.0)
    return step("Room along the bent bar", "l", length, "mm", "8.4.3(3)", digits=0)


@dataclass(frozen=True, eq=False)
class BarEnd:
    """`force` is that in one bar. `ahead` is the straight room for the bar, or None if that is unknown.

    `aside` is the room for the leg of a bend. The values may be plain or traced.
    """

    materials: Materials
    diameter: Number
    force: Number
    eta1: Number
    cd: Number
    detail: Detail
    ahead: Number | None
    aside: Number = 0.0

    @cached_property
    def mandrel(self) -> Number:
        return bend_mandrel(self.force, self.cd, self.diameter, self.materials.fck, self.materials.p)

    @cached_property
    def length_check(self) -> Criterion:
        """A link or a plate is given the length of a straight bar, which it does not have to meet."""
        bar = BondedBar(
            self.materials, self.diameter, bar_stress(self.force, self.diameter), self.eta1, self.cd
        )
        bent = self.detail == "bend"
        room: Live = self.ahead
        if bent and room is not None:
            room = bent_length(room, self.aside, self.mandrel, self.diameter)
        return bar.check_lap(room) if self.detail == "lap" else bar.check_anchorage(room, bent)

    @cached_property
    def bend_check(self) -> Criterion:
        """The bend itself must fit in the room ahead."""
        return Criterion(bend_reach(self.mandrel, self.diameter), self.ahead, "mm", "8.3")

    @cached_property
    def utilisation(self) -> float:
        """The greater of the two checks. It is 0 where no length is checked."""
        if self.ahead is None or self.detail in ("link", "plate"):
            return 0.0
        checks = (self.length_check, self.bend_check) if self.detail == "bend" else (self.length_check,)
        return max(float(check.utilisation) for check in checks)


def plainest_detail(straight: BarEnd, can_wrap: bool) -> Detail:
    """Straight if that works. Otherwise a small bar that can wrap another is a link, and any other is bent."""
    if not is_exceeded(straight.utilisation):
        return "straight"
    return "link" if can_wrap and straight.diameter <= LARGEST_LINK else "bend"
