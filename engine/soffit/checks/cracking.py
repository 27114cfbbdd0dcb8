"""A section's crack width in bending. EN 1992-1-1 7.3.4. mm, and a service moment as a magnitude in kNm."""

from soffit.checks.check import Criterion
from soffit.checks.section import Section
from soffit.eurocode import cracking
from soffit.types import Number


def check_crack_width(
    section: Section, moment: Number, steel: Number, cover: Number, diameter: Number, spacing: Number
) -> Criterion:
    """The section is taken as cracked. For mixed sizes, `diameter` is φeq of (7.12)."""
    m, sizes = section.materials, (section.b, section.h, section.d)
    width = cracking.crack_width(moment, steel, *sizes, cover, diameter, spacing, m.fck, m.p, creep=m.creep)
    return Criterion(width, m.p.w_max, "mm", "7.3.4")
