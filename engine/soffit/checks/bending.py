"""A section in bending. EN 1992-1-1 6.1 and 5.6.3. A moment is a magnitude in kNm, and steel is in mm²."""

from soffit.checks.check import Criterion
from soffit.checks.section import Section
from soffit.eurocode import bending
from soffit.tracing import step
from soffit.types import Number


def neutral_axis(section: Section, steel: Number) -> Number:
    m = section.materials
    return bending.neutral_axis(steel, section.b, section.d, m.fck, m.fcd, m.fyd)


def resistance(section: Section, steel: Number) -> Number:
    m = section.materials
    moment = bending.resistance_at(neutral_axis(section, steel), section.b, section.d, m.fck, m.fcd)
    return step("Bending resistance", "M_Rd", moment, section.unit("kNm"), "6.1", digits=1)


def required_steel(section: Section, moment: Number, symbol: str = "A_s,req") -> Number:
    """The tension steel for a moment. It is valid up to `limit_moment`, so check the concrete too."""
    m = section.materials
    steel = bending.required_steel(moment, section.b, section.d, m.fck, m.fcd, m.fyd)
    return step("Steel for the moment", symbol, steel, section.unit("mm²"), "6.1", digits=0)


def moment_about_steel(section: Section, moment: Number, axial: Number) -> Number:
    """With an axial force, positive in tension, it is this moment that `limit_moment` bounds."""
    about_steel = bending.moment_about_steel(moment, axial, section.h, section.d)
    return step("Moment about the steel", "m_s", about_steel, section.unit("kNm"), digits=2)


def required_steel_with_axial(section: Section, moment: Number, axial: Number) -> Number:
    """The steel at the face that the moment stretches. Any tension that is left goes to the other face."""
    m, area = section.materials, section.unit("mm²")
    about_steel = moment_about_steel(section, moment, axial)
    other = bending.opposite_steel(moment, axial, section.h, section.d, m.fyd)
    other = step("Steel at the other face", "A_2", other, area, digits=0)
    steel = bending.steel_beside_opposite(
        about_steel, axial, other, section.b, section.d, m.fck, m.fcd, m.fyd
    )
    return step("Steel for moment and force", "A_s,req", steel, area, "6.1", digits=0)


def limit_moment(section: Section, symbol: str = "M_lim") -> Number:
    m = section.materials
    moment = bending.limit_moment(section.b, section.d, m.fck, m.fcd, m.depth_ratio)
    return step("Limit moment of the concrete", symbol, moment, section.unit("kNm"), "5.6.3(2)", digits=1)


def check_resistance(section: Section, moment: Number, steel: Number) -> Criterion:
    """The moment against the resistance of the steel. It goes with `check_neutral_axis`."""
    return Criterion(moment, resistance(section, steel), section.unit("kNm"), "6.1")


def check_neutral_axis(section: Section, steel: Number) -> Criterion:
    """The section is ductile: its steel yields well before the concrete crushes."""
    ratio = step("Depth of the neutral axis, over d", "ξ", neutral_axis(section, steel) / section.d, digits=3)
    return Criterion(ratio, section.materials.depth_ratio, "", "5.6.3(2)")


def check_steel(section: Section, moment: Number, steel: Number) -> Criterion:
    """The steel that the moment needs against the steel that is there. It goes with `check_concrete`."""
    return Criterion(required_steel(section, moment), steel, section.unit("mm²"), "6.1")


def check_concrete(section: Section, moment: Number) -> Criterion:
    """The moment needs no compression steel."""
    return Criterion(moment, limit_moment(section), section.unit("kNm"), "5.6.3(2)")
