"""The limits on the bars and links of a rectangular beam that carries torsion. EN 1992-1-1 8.2 and 9.2. mm.

The least and the most tension steel are in `detailing`, which takes `Beam.upright`.
"""

from soffit.checks.beam import Beam
from soffit.checks.check import Criterion
from soffit.checks.detailing import check_gap
from soffit.eurocode import detailing
from soffit.eurocode.maths import minimum
from soffit.tracing import step
from soffit.types import Condition, Number

TORSION_BAR_SPACING = 350.0  # 9.2.3(4)


def bar_spacing(beam: Beam, face: str) -> Number:
    """The distance between the centres of the bars at the bottom, the top or a side."""
    if face == "side":
        spacing = (beam.h - beam.bottom.edge - beam.top.edge) / (beam.cage.side.count + 1)
        return step("Side bars: spacing", "s_side", spacing, "mm", digits=0)
    placed, chord = (beam.cage.top, beam.top) if face == "top" else (beam.cage.bottom, beam.bottom)
    spacing = placed.spacing(beam.b, chord.edge)
    return step(
        f"{face.title()} bars: spacing in the fullest layer", f"s_{face[:3]}", spacing, "mm", digits=0
    )


def leg_spacing(beam: Beam) -> Number:
    spacing = (beam.b - 2 * beam.cover - beam.cage.link_diameter) / (beam.cage.legs - 1)
    return step("Links: spacing of legs", "s_t", spacing, "mm", digits=0)


def check_bar_spacing(beam: Beam, face: str) -> Criterion:
    return Criterion(bar_spacing(beam, face), TORSION_BAR_SPACING, "mm", "9.2.3(4)")


def check_bar_gap(beam: Beam, face: str) -> Criterion:
    diameter = getattr(beam.cage, face).diameter
    return check_gap(beam.materials, bar_spacing(beam, face) - diameter, diameter)


def check_least_links(beam: Beam) -> Criterion:
    least = detailing.minimum_links(beam.b, beam.materials.fck, beam.materials.fyk, beam.materials.p)
    return Criterion(beam.cage.legs * beam.leg, least, "mm²/m", "(9.5N)", at_least=True)


def check_link_spacing(beam: Beam) -> Criterion:
    widest = detailing.torsion_link_spacing(beam.b, beam.h, beam.d, beam.materials.p)
    return Criterion(beam.cage.link_spacing, widest, "mm", "9.2.3(3)")


def check_leg_spacing(beam: Beam) -> Criterion:
    return Criterion(leg_spacing(beam), detailing.leg_spacing(beam.d, beam.materials.p), "mm", "(9.8N)")


def check_link_gap(beam: Beam) -> Criterion:
    diameter = beam.cage.link_diameter
    return check_gap(beam.materials, minimum(beam.cage.link_spacing, leg_spacing(beam)) - diameter, diameter)


def do_walls_fit(beam: Beam) -> Condition:
    """The walls for torsion do not overlap, and each chord lies in its own half of the beam. 6.3.2(1)."""
    return (2 * beam.tef <= minimum(beam.b, beam.h)) & (2 * beam.d > beam.h)
