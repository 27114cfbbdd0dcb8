"""Shear without links, and with vertical links. EN 1992-1-1 6.2. mm, MPa and kN; links in mm²/m."""

from soffit.eurocode.maths import clip, maximum, minimum, power, sqrt
from soffit.eurocode.national import rule
from soffit.eurocode.parameters import Parameters
from soffit.types import Condition, Number

MAX_RATIO = 0.02  # the most tension steel that counts in shear and punching


@rule("Size factor", "k", "", "6.2.2(1)")
def size_factor(d: Number) -> Number:
    """k. 6.2.2(1)."""
    return minimum(1 + sqrt(200 / d), 2.0)


@rule("Ratio of tension steel", "ρ_l", "", "6.2.2(1)", digits=4)
def steel_ratio(steel: Number, bw: Number, d: Number) -> Number:
    """ρl, of tension steel anchored at least lbd + d beyond the section. 6.2.2(1)."""
    return minimum(steel / (bw * d), MAX_RATIO)


def counted_stress(stress: Number, fcd: Number) -> Number:
    """σcp, positive in compression as in the standard, from a stress positive in tension. 6.2.2(1)."""
    return minimum(-stress, 0.2 * fcd)


def axial_stress(axial: Number, area: Number, fcd: Number) -> Number:
    """σcp, positive in compression, from a force positive in tension."""
    return counted_stress(axial * 1000 / area, fcd)


@rule("Least shear strength", "v_min", "MPa", "(6.3N)", digits=3)
def v_min(d: Number, fck: Number, p: Parameters) -> Number:
    """The least shear strength in MPa. (6.3N)."""
    return p.shear_v_min * power(size_factor(d), 1.5) * sqrt(fck)


@rule()
def concrete_strength(c: Number, d: Number, rho: Number, fck: Number, p: Parameters) -> Number:
    """The part of (6.2) and (6.47) without axial stress, in MPa; `c` is CRd,c·γc."""
    from_steel = c / p.gamma_c * size_factor(d) * power(100 * minimum(rho, MAX_RATIO) * fck, 1 / 3)
    return maximum(from_steel, v_min(d, fck, p))


@rule("Shear strength without links", "v_Rd,c", "MPa", "(6.2)", digits=3)
def strength(d: Number, rho: Number, fck: Number, p: Parameters, sigma_cp: Number = 0.0) -> Number:
    """vRd,c in MPa. Tension lowers it, but never below zero. (6.2a), (6.2b)."""
    return maximum(concrete_strength(p.shear_c, d, rho, fck, p) + p.shear_k1 * sigma_cp, 0.0)


@rule()
def resistance(
    bw: Number, d: Number, rho: Number, fck: Number, p: Parameters, sigma_cp: Number = 0.0
) -> Number:
    """VRd,c in kN. (6.2a), (6.2b)."""
    return strength(d, rho, fck, p, sigma_cp) * bw * d / 1000


@rule("Reduction for cracks in shear", "ν", "", "(6.6N)")
def nu(fck: Number, p: Parameters) -> Number:
    """ν, and ν1: the strength reduction for concrete cracked in shear. (6.6N)."""
    return p.nu_factor * (1 - fck / 250)


@rule()
def crushing_limit(bw: Number, d: Number, fck: Number, fcd: Number, p: Parameters) -> Number:
    """The most shear on a member without links, before any reduction near a support. (6.5)."""
    return 0.5 * bw * d * nu(fck, p) * fcd / 1000


def near_support_factor(av: Number, d: Number) -> Number:
    """β on the shear from a load on top, at a clear distance av from the support. 6.2.2(6)."""
    return clip(av / (2 * d), 0.25, 1.0)


@rule("Lever arm for shear", "z", "mm", "6.2.3(1)", digits=0)
def lever_arm(d: Number) -> Number:
    """z, for reinforced concrete without axial force. 6.2.3(1)."""
    return 0.9 * d


def link_resistance(links: Number, z: Number, fywd: Number, cot_theta: Number) -> Number:
    """VRd,s, with all legs counted in `links`. (6.8)."""
    return links * z * fywd * cot_theta / 1e6


def required_links(force: Number, z: Number, fywd: Number, cot_theta: Number) -> Number:
    """Asw/s in mm²/m, all legs together. (6.8)."""
    return force * 1e6 / (z * fywd * cot_theta)


@rule()
def strut_resistance(
    bw: Number, z: Number, fck: Number, fcd: Number, cot_theta: Number, p: Parameters
) -> Number:
    """VRd,max. (6.9)."""
    return p.alpha_cw * bw * z * nu(fck, p) * fcd / (cot_theta + 1 / cot_theta) / 1000


@rule()
def is_strut_angle_allowed(cot_theta: Number, p: Parameters) -> Condition:
    """(6.7N)."""
    return (cot_theta >= p.cot_theta_min) & (cot_theta <= p.cot_theta_max)


@rule()
def flattest_strut(utilisation_at_45: Number, p: Parameters) -> Number:
    """The largest cot θ that does not crush the strut, given its utilisation at cot θ = 1. (6.7N), (6.9).

    It serves shear with torsion too, since both resistances vary as sin 2θ. The result is a hair inside the
    limit, so that rounding cannot fail the strut check.
    """
    used = clip(utilisation_at_45 * (1 + 1e-9), 0.01, 1.0)
    return clip((1 + sqrt(1 - used**2)) / used, p.cot_theta_min, p.cot_theta_max)


def added_tension(force: Number, cot_theta: Number) -> Number:
    """ΔFtd, the tension that shear adds to the longitudinal steel, in kN. (6.18)."""
    return 0.5 * force * cot_theta


def shift(z: Number, cot_theta: Number) -> Number:
    """al, the shift of the moment curve in a member with links. Without links it is d. (9.2)."""
    return z * cot_theta / 2
