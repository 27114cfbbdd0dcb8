"""Struts, ties and nodes. EN 1992-1-1 6.5. mm, MPa and kN; forces are magnitudes."""

from soffit.eurocode.maths import maximum, where
from soffit.eurocode.national import rule
from soffit.eurocode.parameters import Parameters
from soffit.types import Number


@rule("Reduction for cracking", "ν′", "", "(6.57N)")
def nu_prime(fck: Number, p: Parameters) -> Number:
    """ν′. (6.57N)."""
    return p.nu_prime_factor * (1 - fck / 250)


@rule("Strut with transverse tension", "σ_Rd,s", "MPa", "(6.56)")
def cracked_strut_strength(fck: Number, fcd: Number, p: Parameters) -> Number:
    """σRd,max with transverse tension. (6.56). Without any it is fcd, (6.55)."""
    return 0.6 * nu_prime(fck, p) * fcd


@rule()
def node_strength(k: Number, fck: Number, fcd: Number, p: Parameters) -> Number:
    """σRd,max, with k one of `p.k_ccc`, `p.k_cct` and `p.k_ctt`. (6.60) to (6.62)."""
    return k * nu_prime(fck, p) * fcd


def tie_steel(force: Number, fyd: Number) -> Number:
    """As in mm². 6.5.3(1)."""
    return force * 1000 / fyd


def bursting_force(force: Number, a: Number, b: Number, length: Number) -> Number:
    """T at each end of a bottle-shaped strut of end width a, with a width b to spread in. (6.58), (6.59).

    (6.59) is printed with a/h, where h is half the length H. Spreading to bef = 0.5H + 0.65a gives a/H,
    which is the larger force and is used here.
    """
    return force / 4 * maximum(where(b <= length / 2, 1 - a / b, 1 - 0.7 * a / length), 0.0)
