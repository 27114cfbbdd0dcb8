"""Crack width of rectangular sections in bending, with ribbed bars. EN 1992-1-1 7.3. mm, MPa and kNm."""

from soffit.eurocode.materials import ES, ecm, fctm
from soffit.eurocode.maths import clip, maximum, minimum, sqrt, where
from soffit.eurocode.national import rule
from soffit.eurocode.parameters import Parameters
from soffit.tracing import step
from soffit.types import Number

LONG_TERM = 0.4  # kt, 7.3.4(2)
SHORT_TERM = 0.6


def cracking_moment(b: Number, h: Number, fctm: Number) -> Number:
    """Of the concrete alone. 7.1(2)."""
    return fctm * b * h**2 / 6 / 1e6


@rule("Modular ratio, with creep", "α_e", "", "(7.20)")
def modular_ratio(ecm: Number, creep: Number = 0.0) -> Number:
    """Es over the effective modulus of (7.20)."""
    return ES * (1 + creep) / ecm


@rule("Neutral axis, cracked", "x", "mm", digits=1)
def neutral_axis(steel: Number, b: Number, d: Number, modular_ratio: Number) -> Number:
    """x of the cracked elastic section."""
    stiffness = modular_ratio * steel / (b * d)
    return d * (sqrt(stiffness * (stiffness + 2)) - stiffness)


@rule("Steel stress", "σ_s", "MPa", digits=0)
def steel_stress(moment: Number, steel: Number, d: Number, x: Number) -> Number:
    """σs in the cracked section."""
    return moment * 1e6 / (steel * (d - x / 3))


@rule("Effective steel ratio", "ρ_p,eff", "", "(7.10)", digits=4)
def effective_ratio(steel: Number, b: Number, h: Number, d: Number, x: Number) -> Number:
    """ρp,eff. (7.10), with hc,ef of 7.3.2(3); in bending h/2 never governs."""
    return steel / (b * minimum(2.5 * (h - d), (h - x) / 3))


@rule("Mean strain", "Δε", "", "(7.9)", digits=6)
def strain(stress: Number, rho_eff: Number, fctm: Number, ecm: Number, kt: Number = LONG_TERM) -> Number:
    """εsm − εcm. (7.9)."""
    return maximum(stress - kt * fctm / rho_eff * (1 + ES / ecm * rho_eff), 0.6 * stress) / ES


@rule("Crack spacing", "s_r,max", "mm", "(7.11), (7.14)", digits=0)
def crack_spacing(
    cover: Number, diameter: Number, spacing: Number, rho_eff: Number, h: Number, x: Number, p: Parameters
) -> Number:
    """sr,max: (7.11) with k1 = 0.8 and k2 = 0.5, or (7.14) where the bars are far apart.

    Between distant bars (7.14) holds and over them (7.11) still does (figure 7.2), so the larger counts.
    """
    at_bars = p.crack_k3 * cover + 0.8 * 0.5 * p.crack_k4 * diameter / rho_eff
    return maximum(at_bars, where(spacing > 5 * (cover + diameter / 2), 1.3 * (h - x), 0.0))


@rule("Crack width", "w_k", "mm", "(7.8)", digits=3)
def width(sr_max: Number, strain: Number) -> Number:
    """wk. (7.8)."""
    return sr_max * strain


@rule()
def crack_width(
    moment: Number,
    steel: Number,
    b: Number,
    h: Number,
    d: Number,
    cover: Number,
    diameter: Number,
    spacing: Number,
    fck: Number,
    p: Parameters,
    kt: Number = LONG_TERM,
    creep: Number = 0.0,
) -> Number:
    """wk by all the steps above. The section is taken as cracked whatever the moment, and as elastic."""
    x = neutral_axis(steel, b, d, modular_ratio(ecm(fck), creep))
    rho_eff = effective_ratio(steel, b, h, d, x)
    stretch = strain(steel_stress(moment, steel, d, x), rho_eff, fctm(fck), ecm(fck), kt)
    return width(crack_spacing(cover, diameter, spacing, rho_eff, h, x, p), stretch)


def minimum_steel(b: Number, h: Number, fctm: Number, stress: Number) -> Number:
    """Least steel for crack control in pure bending, at a permitted steel stress. (7.1), kc = 0.4."""
    k = step("Factor for self-restraint", "k_h", clip(1 - 0.35 * (h - 300) / 500, 0.65, 1.0), "", "7.3.2(2)")
    return 0.4 * k * fctm * b * h / 2 / stress
