"""A rectangular beam with its bars and links, and the depths and resistances that follow from them. mm and MPa.

"In plan" means bending about the vertical axis, with the shear that goes with it. The side bars resist this.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soffit.checks.detailing import least_gap
from soffit.checks.section import Materials, Section
from soffit.eurocode import bars, shear, torsion
from soffit.eurocode.maths import maximum, minimum
from soffit.tracing import step
from soffit.types import Number


@dataclass(frozen=True)
class Bars:
    """The bars at one face. They are shared evenly between the layers, which lie at the least clear gap."""

    count: Number
    diameter: Number
    layers: Number = 1

    @property
    def area(self) -> Number:
        return self.count * bars.area(self.diameter)

    def depth(self, h: Number, edge: Number, gap: Number) -> Number:
        """The effective depth, which is measured to the middle of the layers."""
        return h - edge - (self.layers - 1) * (self.diameter + gap) / 2

    def spacing(self, b: Number, edge: Number) -> Number:
        """The distance between the centres of the bars in the fullest layer."""
        return (b - 2 * edge) / maximum(np.floor((self.count - 1) / self.layers), 1)


@dataclass(frozen=True)
class Cage:
    """All the reinforcement at a section. The outer two of the `legs` belong to a closed link.

    Each side face has the `side` bars, between the top and the bottom bars.
    """

    bottom: Bars
    top: Bars
    side: Bars
    link_diameter: Number
    link_spacing: Number
    legs: Number


@dataclass(frozen=True)
class Chord:
    """The bottom or the top bars in their place. `edge` is from the face to the centre of the outer layer."""

    edge: Number
    least_gap: Number
    d: Number
    steel: Number


@dataclass(frozen=True, eq=False)
class Beam:
    """A section b wide and h high. `cover` is to the links, which are of the same steel as the bars."""

    materials: Materials
    b: Number
    h: Number
    cover: Number
    cot_theta: Number
    cage: Cage

    def edge(self, placed: Bars) -> Number:
        """The distance from a face to the centre of the bars that lie against the links."""
        return self.cover + self.cage.link_diameter + placed.diameter / 2

    def upright(self, chord: Chord) -> Section:
        """The section under a moment that stretches this chord."""
        return Section(self.materials, self.h, chord.d, self.b)

    @property
    def in_plan(self) -> Section:
        """The section under a moment that stretches the bars of one side face."""
        return Section(self.materials, self.b, self.d_y, self.h)

    @cached_property
    def bottom(self) -> Chord:
        return self._chord(self.cage.bottom, "Bottom bars", "bot")

    @cached_property
    def top(self) -> Chord:
        return self._chord(self.cage.top, "Top bars", "top")

    @cached_property
    def d(self) -> Number:
        return step("Effective depth for shear", "d", minimum(self.bottom.d, self.top.d), "mm", digits=0)

    @cached_property
    def z(self) -> Number:
        return step("Lever arm for shear", "z_V", shear.lever_arm(self.d))

    @cached_property
    def tef(self) -> Number:
        return torsion.wall_thickness(self.b, self.h, maximum(self.bottom.edge, self.top.edge))

    @cached_property
    def ak(self) -> Number:
        return torsion.core_area(self.b, self.h, self.tef)

    @cached_property
    def uk(self) -> Number:
        return torsion.core_perimeter(self.b, self.h, self.tef)

    @cached_property
    def shear_strut(self) -> Number:
        return self._strut("Strut resistance in shear", "V_Rd,max", self.b, self.z)

    @cached_property
    def torsion_strut(self) -> Number:
        m = self.materials
        torque = torsion.strut_resistance(self.ak, self.tef, m.fck, m.fcd, self.cot_theta, m.p)
        return step("Strut resistance in torsion", "T_Rd,max", torque, "kNm", "(6.30)", digits=0)

    @cached_property
    def d_y(self) -> Number:
        return step("Effective depth in plan", "d_y", self.b - self.edge(self.cage.side), "mm", digits=0)

    @cached_property
    def z_y(self) -> Number:
        return step("Lever arm for shear in plan", "z_y", shear.lever_arm(self.d_y))

    @cached_property
    def sideways_strut(self) -> Number:
        return self._strut("Strut resistance in shear in plan", "V_Rd,y", self.h, self.z_y)

    @cached_property
    def leg(self) -> Number:
        area = bars.area_per_metre(self.cage.link_diameter, self.cage.link_spacing)
        return step("Links: area of one leg", "a_sw", area, "mm²/m", digits=0)

    def _chord(self, placed: Bars, name: str, tag: str) -> Chord:
        edge = step(
            f"{name}: face to the outer layer's centre", f"a_{tag}", self.edge(placed), "mm", digits=0
        )
        gap = step(f"{name}: least clear gap", f"s_min,{tag}", least_gap(self.materials, placed.diameter))
        d = step(f"{name}: effective depth", f"d_{tag}", placed.depth(self.h, edge, gap), "mm", digits=0)
        return Chord(edge, gap, d, step(f"{name}: area", f"A_s,{tag}", placed.area, "mm²", digits=0))

    def _strut(self, description: str, symbol: str, width: Number, z: Number) -> Number:
        m = self.materials
        force = shear.strut_resistance(width, z, m.fck, m.fcd, self.cot_theta, m.p)
        return step(description, symbol, force, "kN", "(6.9)", digits=0)
