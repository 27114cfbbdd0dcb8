"""The steps of a girder's design one by one, for scripts. mm, MPa, kN and kNm.

The formulas are those of `soffit.checks.beam`. To check a whole bridge, use `member.TroughModel`.
Each step passes through `keep` under its name, and the calculation carries on with what `keep` returns.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import TypeAlias, cast

from soffit.checks import Materials, Section, beam_detailing, beam_strength
from soffit.checks.beam import Bars, Beam, Cage, Chord
from soffit.checks.beam_strength import concrete_utilisation, shifted_moment
from soffit.checks.detailing import least_gap
from soffit.eurocode import Parameters, bending
from soffit.trough import segments
from soffit.types import Number

Keep: TypeAlias = Callable[[str, Number], Number]
FourForces: TypeAlias = tuple[Number, Number, Number, Number]
Zone = Cage
check_zones, sections_of_zone = segments.check_zones, segments.sections_of_zone
bending_utilisation = concrete_utilisation


def _as_it_is(name: str, value: Number) -> Number:
    return value


@dataclass(frozen=True)
class Girder:
    """A `Beam` without its reinforcement."""

    b: Number
    h: Number
    cover: Number
    aggregate: Number
    fck: Number
    fyk: Number
    cot_theta: Number
    p: Parameters

    @property
    def materials(self) -> Materials:
        return Materials(self.fck, self.fyk, self.p, self.aggregate)

    @property
    def fcd(self) -> Number:
        return self.materials.fcd

    @property
    def fyd(self) -> Number:
        return self.materials.fyd


@dataclass(frozen=True)
class Resistance:
    """The values that a `Beam` has under the same names."""

    zone: Zone
    bottom: Chord
    top: Chord
    d: Number
    z: Number
    tef: Number
    ak: Number
    uk: Number
    shear_strut: Number
    torsion_strut: Number
    d_y: Number
    z_y: Number
    sideways_strut: Number
    leg: Number


def _beam(girder: Girder, zone: Zone, known: Resistance | None = None) -> Beam:
    """A beam caches its values. Those that are `known` go into the cache, so that it does not work them again."""
    beam = Beam(girder.materials, girder.b, girder.h, girder.cover, girder.cot_theta, zone)
    vars(beam).update(vars(known) if known else {})
    return beam


def resistance(girder: Girder, zone: Zone, keep: Keep = _as_it_is) -> Resistance:
    beam, names = _beam(girder, zone), [field.name for field in fields(Resistance)][1:]
    for face, placed in (("bottom", zone.bottom), ("top", zone.top)):
        edge = keep(f"{face} edge", beam.edge(placed))
        gap = keep(f"{face} gap", least_gap(beam.materials, placed.diameter))
        d = keep(f"{face} d", placed.depth(beam.h, edge, gap))
        vars(beam)[face] = Chord(edge, gap, d, keep(f"{face} steel", placed.area))
    for name in names[2:]:
        vars(beam)[name] = keep(name, getattr(beam, name))
    return Resistance(zone, *(getattr(beam, name) for name in names))


def bar_spacing(b: Number, edge: Number, placed: Bars) -> Number:
    return placed.spacing(b, edge)


def side_bar_spacing(girder: Girder, section: Resistance) -> Number:
    return beam_detailing.bar_spacing(_beam(girder, section.zone, section), "side")


def leg_spacing(girder: Girder, zone: Zone) -> Number:
    return beam_detailing.leg_spacing(_beam(girder, zone))


def strut_utilisation(section: Resistance, force: Number, torque: Number, sideways: Number) -> Number:
    used: Number = beam_strength.check_struts(cast(Beam, section), force, torque, sideways).value
    return used


def wall_steel(girder: Girder, section: Resistance, torque: Number, side: Number) -> Number:
    return beam_strength.wall_steel(_beam(girder, section.zone, section), torque, side)


def required_leg(girder: Girder, section: Resistance, forces: FourForces, keep: Keep = _as_it_is) -> Number:
    """The area in mm²/m of the worst leg. The forces are V, T, the hung load and the shear in plan."""
    parts = beam_strength.leg_parts(_beam(girder, section.zone, section), *forces)
    return keep(
        "leg", beam_strength.leg_steel(*map(keep, ("shear", "torsion", "hanging", "sideways"), parts))
    )


def required_side(
    girder: Girder, section: Resistance, torque: Number, sideways: Number, keep: Keep = _as_it_is
) -> Number:
    """The area in mm² on one side face, for torsion and a moment in plan that has been shifted."""
    beam = _beam(girder, section.zone, section)
    for_torsion = keep("side torsion", beam_strength.wall_steel(beam, torque, beam.h))
    return beam_strength.face_steel(beam, _bending_steel(beam.in_plan, sideways, keep, "side "), for_torsion)


def required_chord(
    girder: Girder,
    section: Resistance,
    chord: Chord,
    forces: FourForces,
    peak: Number,
    keep: Keep = _as_it_is,
) -> Number:
    """The area in mm² of a chord. The forces are M, V, T and N, and a positive M stretches the chord."""
    beam, (moment, force, torque, tension) = _beam(girder, section.zone, section), forces
    shifted = keep("shifted", shifted_moment(moment, peak, force, beam.z, beam.cot_theta))
    for_bending = _bending_steel(beam.upright(chord), shifted, keep)
    for_torsion = keep("torsion", beam_strength.wall_steel(beam, torque, beam.b))
    return keep("chord", beam_strength.face_steel(beam, for_bending, for_torsion, tension))


def _bending_steel(section: Section, moment: Number, keep: Keep, prefix: str = "") -> Number:
    m = section.materials
    mu = keep(f"{prefix}mu", bending.relative_moment(moment, section.b, section.d, m.fck, m.fcd))
    return keep(
        f"{prefix}bending", bending.steel_for_lever_arm(moment, bending.lever_arm(mu, section.d), m.fyd)
    )
