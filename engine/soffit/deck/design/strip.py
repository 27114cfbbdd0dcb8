"""The checks of a metre of the slab with one layer of bars. Sizes are in mm, and forces are per metre.

With arrays they serve the choice of bars. With traced values they are the checks that are reported.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from soffit.checks import Criterion, Section, bending, cracking, detailing, shear
from soffit.eurocode.detailing import SECONDARY_SHARE
from soffit.eurocode.maths import maximum
from soffit.eurocode.shear import steel_ratio
from soffit.tracing import step
from soffit.types import Condition, Number


class BarSet(NamedTuple):
    """Evenly spaced bars. `area` is in mm²/m."""

    cover: Number
    diameter: Number
    spacing: Number
    area: Number


@dataclass(frozen=True, eq=False)
class Strip:
    """The two moments are positive where they stretch the bars."""

    section: Section
    bars: BarSet
    ultimate: Number
    service: Number
    is_across: Condition
    main_steel: Number | None  # for bars along the bridge, the area of the bars across it in the same face


def other_minima(section: Section, main_steel: Number | None = None) -> list[Number]:
    """The least areas of steel that a deck needs besides (9.1N)."""
    minima = [detailing.steel_for_crack_control(section)]
    if main_steel is not None:
        share = SECONDARY_SHARE * main_steel
        minima.append(step("Least secondary steel", "A_s,sec", share, "mm²/m", "9.3.1.1(2)", digits=0))
    return minima


def check_shear(section: Section, force: Number, steel: Number) -> Criterion:
    return shear.check_without_links(section, force, steel_ratio(steel, section.b, section.d))


def _check_bending(s: Strip) -> Criterion:
    moment = step("Design moment", "M_Ed", maximum(s.ultimate, 0.0), "kNm/m", digits=1)
    return bending.check_resistance(s.section, moment, s.bars.area)


def _check_cracking(s: Strip) -> Criterion:
    moment = step("Moment in service", "M", maximum(s.service, 0.0), "kNm/m", digits=1)
    cover, diameter, spacing, area = s.bars
    return cracking.check_crack_width(s.section, moment, area, cover, diameter, spacing)


def _check_least_steel(s: Strip) -> Criterion:
    least = detailing.check_least_steel(s.section, s.bars.area, *other_minima(s.section, s.main_steel))
    return replace(least, clause="7.3.2(2), 9.3.1.1")


def _check_gap(s: Strip) -> Criterion:
    closest = detailing.least_gap(s.section.materials, s.bars.diameter) + s.bars.diameter
    closest = step("Closest spacing", "s_close", closest, "mm", digits=0)
    return Criterion(s.bars.spacing, closest, "mm", "8.2(2)", at_least=True)


# The names are those by which the list of bars says what governs.
CRITERIA: dict[str, Callable[[Strip], Criterion]] = {
    "bending": _check_bending,
    "ductility": lambda s: bending.check_neutral_axis(s.section, s.bars.area),
    "least steel": _check_least_steel,
    "most steel": lambda s: detailing.check_most_steel(s.section, s.bars.area),
    "cracking": _check_cracking,
    "widest spacing": lambda s: detailing.check_slab_spacing(
        s.section.materials, s.section.h, s.bars.spacing, s.is_across
    ),
    "least gap": _check_gap,
}
