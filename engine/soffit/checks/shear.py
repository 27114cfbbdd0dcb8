"""A section in shear, without links. EN 1992-1-1 6.2.2. A force is a magnitude in kN."""

from soffit.checks.check import Criterion
from soffit.checks.section import Section
from soffit.eurocode import shear
from soffit.tracing import step
from soffit.types import Number


def resistance(section: Section, ratio: Number) -> Number:
    """VRd,c, for the ratio of tension steel that is anchored beyond the section."""
    force = shear.resistance(section.b, section.d, ratio, section.materials.fck, section.materials.p)
    return step("Resistance without links", "V_Rd,c", force, section.unit("kN"), "(6.2)", digits=1)


def check_without_links(section: Section, force: Number, ratio: Number) -> Criterion:
    return Criterion(force, resistance(section, ratio), section.unit("kN"), "6.2.2(1)")


def check_crushing(section: Section, force: Number) -> Criterion:
    m, unit = section.materials, section.unit("kN")
    limit = shear.crushing_limit(section.b, section.d, m.fck, m.fcd, m.p)
    limit = step("Resistance to crushing", "V_Rd,max", limit, unit, "(6.5)", digits=1)
    return Criterion(force, limit, unit, "6.2.2(6)")
