"""The limits on the amount and the spacing of bars. EN 1992-1-1 sections 8 and 9. mm and mm²."""

from functools import reduce

from soffit.checks.check import Criterion
from soffit.checks.section import Materials, Section
from soffit.eurocode import cracking, detailing
from soffit.eurocode.maths import maximum, where
from soffit.tracing import step
from soffit.types import Condition, Number


def steel_against_failure(section: Section, symbol: str = "A_s,min") -> Number:
    """The least steel with which the section does not fail as soon as it cracks."""
    m = section.materials
    steel = detailing.minimum_steel(section.b, section.d, m.fctm, m.fyk, m.p)
    return step("Least steel against brittle failure", symbol, steel, section.unit("mm²"), "(9.1N)", digits=0)


def steel_for_crack_control(section: Section) -> Number:
    """The least steel that does not yield at the first crack."""
    steel = cracking.minimum_steel(section.b, section.h, section.materials.fctm, section.materials.fyk)
    return step("Least steel for crack control", "A_s,cr", steel, section.unit("mm²"), "(7.1)", digits=0)


def least_steel(section: Section, *other_minima: Number) -> Number:
    """The greatest of (9.1N) and any other minima that the member has."""
    own = steel_against_failure(section)
    if not other_minima:
        return own
    return step("Least steel", "A_s,least", reduce(maximum, other_minima, own), section.unit("mm²"), digits=0)


def most_steel(section: Section) -> Number:
    steel = detailing.maximum_steel(section.b, section.h, section.materials.p)
    return step("Most steel", "A_s,max", steel, section.unit("mm²"), "9.2.1.1(3)", digits=0)


def widest_slab_spacing(materials: Materials, h: Number, at_peak: Condition) -> Number:
    """The limit for main bars, which is tighter where the moment peaks or a load is concentrated."""
    widest = where(at_peak, detailing.peak_spacing(h, materials.p), detailing.main_spacing(h, materials.p))
    return step("Widest spacing", "s_max", widest, "mm", "9.3.1.1(3)", digits=0)


def least_gap(materials: Materials, diameter: Number) -> Number:
    return detailing.minimum_gap(diameter, materials.aggregate, materials.p)


def check_least_steel(section: Section, steel: Number, *other_minima: Number) -> Criterion:
    return Criterion(
        steel, least_steel(section, *other_minima), section.unit("mm²"), "9.2.1.1(1)", at_least=True
    )


def check_most_steel(section: Section, steel: Number) -> Criterion:
    return Criterion(steel, most_steel(section), section.unit("mm²"), "9.2.1.1(3)")


def check_slab_spacing(materials: Materials, h: Number, spacing: Number, at_peak: Condition) -> Criterion:
    return Criterion(spacing, widest_slab_spacing(materials, h, at_peak), "mm", "9.3.1.1(3)")


def check_gap(materials: Materials, gap: Number, diameter: Number) -> Criterion:
    """The clear gap between parallel bars, of which the larger has this diameter."""
    return Criterion(gap, least_gap(materials, diameter), "mm", "8.2(2)", at_least=True)
