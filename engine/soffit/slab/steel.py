"""The steel that the design moments need, before any bars are chosen. mm, MPa, kNm/m and mm²/m."""

from dataclasses import dataclass, replace

import numpy as np

from soffit.checks import OK, Check, CheckKind, Materials, Section, bending, detailing
from soffit.eurocode.bars import mesh_depth
from soffit.governing import EQUAL_WITHIN, first_largest
from soffit.slab.field import LAYERS, Envelope, Layer, MomentField
from soffit.slab.wood_armer import wood_armer
from soffit.tracing import Live, given, solved, step
from soffit.types import Number

SLAB_DEPTH = CheckKind("slab-depth", "Depth of slab for bending")


@dataclass(frozen=True, eq=False)
class AssumedSection:
    """A slab with bars of one diameter in every layer. Its thickness is in m, and its numbers may be traced."""

    materials: Materials
    thickness: Number
    cover_bottom: Number
    cover_top: Number
    diameter: Number
    outer_direction: str

    def traced(self) -> "AssumedSection":
        return replace(
            self,
            materials=self.materials.traced(),
            thickness=given("thickness", self.thickness, "h"),
            cover_bottom=given("cover_bottom", self.cover_bottom, "c_bot"),
            cover_top=given("cover_top", self.cover_top, "c_top"),
            diameter=given("assumed_diameter", self.diameter, "Ø"),
        )

    def strip(self, layer: Layer) -> Section:
        """A metre of the slab at the layer's own effective depth: the inner layer lies on the outer."""
        face, direction = layer.split()
        h, cover = 1000 * self.thickness, self.cover_bottom if face == "bottom" else self.cover_top
        d = mesh_depth(h, cover, self.diameter, outer=direction == self.outer_direction)
        return Section(self.materials, h, step("Effective depth", "d", d, "mm", digits=0))

    def required(self, layer: Layer, moment: Number) -> Number:
        """It holds only up to `limit_moment`."""
        return bending.required_steel(self.strip(layer), moment)

    def minimum(self, layer: Layer) -> Number:
        return detailing.least_steel(self.strip(layer))

    def limit_moment(self, layer: Layer) -> Number:
        return bending.limit_moment(self.strip(layer))

    def required_if_possible(self, layer: Layer, moment: Number) -> Number:
        """NaN where the slab is too thin for the moment."""
        return np.where(moment <= self.limit_moment(layer), self.required(layer, moment), np.nan)


@dataclass(frozen=True, eq=False)
class PeakSteel:
    """One layer at its greatest moment. `required` is None where the slab is too thin for that moment."""

    check: Check
    required: Live
    minimum: Live


def peak_steel(section: AssumedSection, field: MomentField, envelope: Envelope, layer: Layer) -> PeakSteel:
    """`section` is a traced one."""
    index = LAYERS.index(layer)
    design, scale = envelope.moments[:, index], float(envelope.moments.max())
    # Smoothing gives a whole section one value. The point shown is the one with the highest raw peak.
    tied = np.flatnonzero(design >= design.max() - EQUAL_WITHIN * scale)
    case = int(envelope.governing[tied[0], index])
    raw = field.design_moments(case, smoothed=False)[:, index]
    at = tied[first_largest(raw[tied], scale=scale)]
    names = ("Bending moment", "m_x"), ("Bending moment", "m_y"), ("Twisting moment", "m_xy")
    plate = (
        solved(*name, m, "kNm/m", digits=2) for name, m in zip(names, field.moments[case, at], strict=True)
    )
    smoothed = abs(raw[at] - design[at]) > EQUAL_WITHIN * scale
    moment = at_point = step(
        "Wood-Armer moment",
        "m_WA" if smoothed else "m_Ed",
        wood_armer(*plate)[index],
        "kNm/m",
        "Wood (1968)",
        digits=2,
    )
    if smoothed:
        origin = "mean of m_WA across the smoothing zone"
        moment = solved("Design moment", "m_Ed", design[at], "kNm/m", digits=2, origin=origin)
    strip, (x, y) = section.strip(layer), field.points[at].tolist()
    check = SLAB_DEPTH.check(
        bending.check_concrete(strip, moment),
        layer,
        description=f"Depth of slab, {layer}",
        advice="Thicken the slab, or use stronger concrete",
        x=x,
        y=y,
        case=field.cases[case].name,
        wood_armer=at_point,
    )
    required = bending.required_steel(strip, moment) if check.verdict == OK else None
    return PeakSteel(check, required, detailing.least_steel(strip))
