"""Anchorage and laps of ribbed bars. EN 1992-1-1 8.4 and 8.7. mm and MPa.

No credit is taken for transverse steel or pressure: α3 = α4 = α5 = 1. `cd` is that of figure 8.3: for a
straight bar the least of the covers and half the gap; for a bent one, of the side cover and half the gap.
"""

from soffit.eurocode.materials import fctd
from soffit.eurocode.maths import clip, maximum, minimum, sqrt, where
from soffit.eurocode.national import rule
from soffit.eurocode.parameters import Parameters
from soffit.tracing import step
from soffit.types import Condition, Number

GOOD_BOND = 1.0  # η1, 8.4.2(2)
POOR_BOND = 0.7


@rule("Bond condition", "η_1", "", "8.4.2(2)", digits=1)
def top_bar_bond(h: Number) -> Number:
    """η1 of bars at the top of a pour of depth h. Figure 8.2."""
    return where(h <= 250, GOOD_BOND, POOR_BOND)


@rule("Design tensile strength, for bond", "f_ctd", "MPa", "(3.16), 8.4.2(2)")
def tensile_strength(fck: Number, p: Parameters) -> Number:
    """fctd, which counts for bond only up to C60/75. 8.4.2(2)."""
    return fctd(
        step("Concrete strength that counts for bond", "f_ck,b", minimum(fck, 60.0), "MPa", "8.4.2(2)"), p
    )


@rule("Bond strength", "f_bd", "MPa", "(8.2)", digits=2)
def bond_strength(diameter: Number, fck: Number, eta1: Number, p: Parameters) -> Number:
    """fbd. (8.2)."""
    return 2.25 * eta1 * minimum((132 - diameter) / 100, 1.0) * tensile_strength(fck, p)


@rule("Basic anchorage length", "l_b,rqd", "mm", "(8.3)", digits=0)
def basic_length(diameter: Number, stress: Number, fbd: Number) -> Number:
    """lb,rqd for a design stress in the bar. (8.3)."""
    return diameter / 4 * stress / fbd


@rule("Factor for the shape", "α_1", "", "Table 8.2", digits=2)
def shape_factor(diameter: Number, cd: Number, bent: Condition = False) -> Number:
    """α1 in tension. Table 8.2."""
    return where(bent, where(cd > 3 * diameter, 0.7, 1.0), 1.0)


@rule("Factor for the cover", "α_2", "", "Table 8.2", digits=2)
def cover_factor(diameter: Number, cd: Number, bent: Condition = False) -> Number:
    """α2 in tension. Table 8.2."""
    return clip(1 - 0.15 * (cd - where(bent, 3 * diameter, diameter)) / diameter, 0.7, 1.0)


@rule("Least anchorage length", "l_b,min", "mm", "(8.6)", digits=0)
def minimum_length(diameter: Number, lb_rqd: Number) -> Number:
    """lb,min in tension. (8.6)."""
    return maximum(maximum(0.3 * lb_rqd, 10 * diameter), 100.0)


@rule("Design anchorage length", "l_bd", "mm", "(8.4)", digits=0)
def design_length(diameter: Number, lb_rqd: Number, cd: Number, bent: Condition = False) -> Number:
    """lbd in tension, along the bar's centre line. (8.4)."""
    reduced = shape_factor(diameter, cd, bent) * cover_factor(diameter, cd, bent) * lb_rqd
    return maximum(reduced, minimum_length(diameter, lb_rqd))


def compression_length(diameter: Number, lb_rqd: Number) -> Number:
    """lbd in compression. (8.4), (8.7)."""
    return maximum(maximum(lb_rqd, 10 * diameter), 100.0)


def lap_factor(lapped_percent: Number) -> Number:
    """α6, from the percentage of bars lapped at one section. 8.7.3(1)."""
    return clip(sqrt(lapped_percent / 25), 1.0, 1.5)


@rule("Lap length", "l_0", "mm", "(8.10)", digits=0)
def lap_length(diameter: Number, lb_rqd: Number, cd: Number, lapped_percent: Number = 100.0) -> Number:
    """l0 of straight bars in tension. (8.10), (8.11); as α2 ≥ 0.7, 0.3·α6·lb,rqd never governs."""
    length = cover_factor(diameter, cd) * lap_factor(lapped_percent) * lb_rqd
    return maximum(maximum(length, 15 * diameter), 200.0)
