"""A rectangular beam with links in bending, shear and torsion. EN 1992-1-1 6.1 to 6.3.

Forces are magnitudes in kN and kNm. `force` is the vertical shear, and `sideways` is a shear or a moment in plan.
"""

from soffit.checks import bending
from soffit.checks.beam import Beam, Chord
from soffit.checks.check import Criterion
from soffit.eurocode import shear, torsion
from soffit.eurocode.maths import clip, maximum
from soffit.tracing import step
from soffit.types import Number


def check_struts(beam: Beam, force: Number, torque: Number, sideways: Number = 0.0) -> Criterion:
    """The concrete struts do not crush. The shear in plan is added to (6.29) like the vertical shear."""
    upright = torsion.interaction(torque, beam.torsion_strut, force, beam.shear_strut)
    return Criterion.interaction(upright + sideways / beam.sideways_strut, "(6.29)")


def concrete_utilisation(
    moment: Number, compression: Number, d: Number, limit: Number, sideways: Number, sideways_limit: Number
) -> Number:
    """The utilisation of the concrete in bending about both axes: (5.39) with an exponent of 1.

    The axial compression is taken at the compressed face, which is safe wherever it acts.
    """
    return (moment + compression * d / 1000) / limit + sideways / sideways_limit


def check_concrete(
    beam: Beam, chord: Chord, moment: Number, compression: Number = 0.0, sideways: Number = 0.0
) -> Criterion:
    """The beam needs no compression steel for a moment that stretches this chord."""
    limit = bending.limit_moment(beam.upright(chord), "M_lim,bot" if chord is beam.bottom else "M_lim,top")
    sideways_limit = bending.limit_moment(beam.in_plan, "M_lim,z")
    used = concrete_utilisation(moment, compression, chord.d, limit, sideways, sideways_limit)
    return Criterion.interaction(step("Utilisation of the concrete", "u_c", used, digits=2), "(5.39)")


def leg_parts(beam: Beam, force: Number, torque: Number, hung: Number, sideways: Number) -> list[Number]:
    """The area in mm²/m that one leg of the closed link needs for each of these forces."""
    fyd, cot_theta = beam.materials.fyd, beam.cot_theta
    parts = (
        ("shear", "a_V", shear.required_links(force, beam.z, fyd, cot_theta) / beam.cage.legs, "(6.8)"),
        ("torsion", "a_T", torsion.required_links(torque, beam.ak, fyd, cot_theta), "6.3.2(2)"),
        ("the hung load", "a_q", hung * 1000 / fyd, "6.2.1(9)"),
        ("shear in plan", "a_y", shear.required_links(sideways, beam.z_y, fyd, cot_theta) / 2, "(6.8)"),
    )
    return [
        step(f"One leg, for {name}", symbol, area, "mm²/m", clause) for name, symbol, area, clause in parts
    ]


def leg_steel(for_shear: Number, for_torsion: Number, for_hanging: Number, for_sideways: Number) -> Number:
    """Every leg takes the torsion of its wall. One upright leg also takes shear and all the hung load."""
    needed = for_torsion + maximum(for_shear + for_hanging, for_sideways)
    return step("One leg, in all", "a_req", needed, "mm²/m", digits=0)


def check_links(
    beam: Beam, force: Number, torque: Number, hung: Number = 0.0, sideways: Number = 0.0
) -> Criterion:
    """The worst leg of the closed link. `hung` is a load in kN/m that acts at the foot of one side face."""
    needed = leg_steel(*leg_parts(beam, force, torque, hung, sideways))
    return Criterion(needed, beam.leg, "mm²/m", "6.2.3(3), 6.3.2(2)")


def wall_steel(beam: Beam, torque: Number, side: Number) -> Number:
    """The share of the longitudinal torsion steel that belongs to a face of the length `side`. 6.3.2(3)."""
    total = torsion.required_longitudinal(torque, beam.ak, beam.uk, beam.materials.fyd, beam.cot_theta)
    return step("Steel for torsion", "A_T", total * (side - beam.tef) / beam.uk, "mm²", "(6.28)", digits=0)


def shifted_moment(moment: Number, peak: Number, force: Number, z: Number, cot_theta: Number) -> Number:
    """The moment with the tension that shear adds, but no more than the `peak` moment along the beam."""
    shifted = clip(moment + shear.added_tension(force, cot_theta) * z / 1000, 0.0, maximum(peak, 0.0))
    return step("Moment with the tension from shear", "M_V", shifted, "kNm", "6.2.3(7)", digits=0)


def face_steel(beam: Beam, for_bending: Number, for_torsion: Number, tension: Number | None = None) -> Number:
    """The steel that one face needs. All the axial tension is given to this face."""
    needed = for_bending + for_torsion
    if tension is not None:
        needed = needed + tension * 1000 / beam.materials.fyd
    return step("Steel needed", "A_req", needed, "mm²", digits=0)


def check_chord(
    beam: Beam,
    chord: Chord,
    moment: Number,
    peak: Number,
    force: Number,
    torque: Number,
    tension: Number | None = None,
) -> Criterion:
    """The bottom or the top bars. A positive moment stretches them. It goes with `check_concrete`."""
    shifted = shifted_moment(moment, peak, force, beam.z, beam.cot_theta)
    for_bending = bending.required_steel(beam.upright(chord), shifted, "A_M")
    needed = face_steel(beam, for_bending, wall_steel(beam, torque, beam.b), tension)
    return Criterion(needed, chord.steel, "mm²", "6.1, 6.3.2(3)")


def check_side_bars(beam: Beam, torque: Number, sideways: Number) -> Criterion:
    """The bars of one side face. The caller has shifted the moment in plan, as 9.2.1.3(2) asks."""
    for_bending = bending.required_steel(beam.in_plan, sideways, "A_M")
    needed = face_steel(beam, for_bending, wall_steel(beam, torque, beam.h))
    return Criterion(needed, beam.cage.side.area, "mm²", "6.1, 6.3.2(3)")
