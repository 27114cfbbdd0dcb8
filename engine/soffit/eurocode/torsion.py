"""Torsion of solid rectangles, alone and with shear. EN 1992-1-1 6.3. mm, MPa, kN and kNm; magnitudes."""

from soffit.eurocode.maths import maximum
from soffit.eurocode.national import rule
from soffit.eurocode.parameters import Parameters
from soffit.eurocode.shear import nu
from soffit.types import Number


@rule("Wall thickness for torsion", "t_ef", "mm", "6.3.2(1)", digits=0)
def wall_thickness(b: Number, h: Number, axis_distance: Number) -> Number:
    """tef: A/u, and at least twice the distance from the face to the longitudinal bars' centre. 6.3.2(1)."""
    return maximum(b * h / (2 * (b + h)), 2 * axis_distance)


@rule("Area inside the walls' centre lines", "A_k", "mm²", "6.3.2(1)", digits=0)
def core_area(b: Number, h: Number, tef: Number) -> Number:
    """Ak, inside the walls' centre lines."""
    return (b - tef) * (h - tef)


@rule("Perimeter of the walls' centre lines", "u_k", "mm", "6.3.2(3)", digits=0)
def core_perimeter(b: Number, h: Number, tef: Number) -> Number:
    """uk, the perimeter of Ak."""
    return 2 * (b + h - 2 * tef)


def cracking_resistance(ak: Number, tef: Number, fctd: Number) -> Number:
    """TRd,c. (6.26) with τ = fctd, 6.3.2(5)."""
    return 2 * ak * tef * fctd / 1e6


@rule()
def strut_resistance(
    ak: Number, tef: Number, fck: Number, fcd: Number, cot_theta: Number, p: Parameters
) -> Number:
    """TRd,max. (6.30)."""
    return 2 * nu(fck, p) * p.alpha_cw * fcd * ak * tef / (cot_theta + 1 / cot_theta) / 1e6


def required_links(torque: Number, ak: Number, fywd: Number, cot_theta: Number) -> Number:
    """Asw/s in mm²/m in each wall, that is in one leg of the closed link. (6.26), (6.27), (6.8)."""
    return torque * 1e9 / (2 * ak * fywd * cot_theta)


def required_longitudinal(torque: Number, ak: Number, uk: Number, fyd: Number, cot_theta: Number) -> Number:
    """ΣAsl in mm², spread round the perimeter. (6.28)."""
    return torque * 1e6 * uk * cot_theta / (2 * ak * fyd)


def interaction(torque: Number, torque_limit: Number, force: Number, force_limit: Number) -> Number:
    """At most 1: (6.29) with TRd,max and VRd,max, or (6.31) with TRd,c and VRd,c for least steel only."""
    return torque / torque_limit + force / force_limit
