"""Rectangular sections with tension steel only. EN 1992-1-1 6.1, with the stress block of 3.1.7(3).

`moment` is a magnitude in kNm; b, h and d are in mm and areas in mm². With b = 1000 they are per metre.
`axial` is in kN, positive in tension, and acts at mid-depth.
"""

from soffit.eurocode.materials import ES, block_depth, block_strength, eps_cu
from soffit.eurocode.maths import maximum, minimum, sqrt, where
from soffit.eurocode.national import rule
from soffit.eurocode.parameters import Parameters
from soffit.tracing import step
from soffit.types import Number


@rule("Relative moment", "μ", "", "6.1", digits=4)
def relative_moment(moment: Number, b: Number, d: Number, fck: Number, fcd: Number) -> Number:
    """μ = M/(b·d²·η·fcd)."""
    return moment * 1e6 / (b * d**2 * block_strength(fck) * fcd)


@rule("Lever arm", "z", "mm", "3.1.7(3)", digits=1)
def lever_arm(mu: Number, d: Number) -> Number:
    """z = d·(1 − ω/2), from μ = ω·(1 − ω/2). Above μ = 0.5, where no steel is enough, it stays at d/2."""
    return d * (1 + sqrt(maximum(1 - 2 * mu, 0.0))) / 2


def steel_for_lever_arm(moment: Number, z: Number, fyd: Number) -> Number:
    """As = M/(z·fyd)."""
    return moment * 1e6 / (z * fyd)


def required_steel(moment: Number, b: Number, d: Number, fck: Number, fcd: Number, fyd: Number) -> Number:
    """Tension steel for a moment. It is finite for any moment, but valid only up to `limit_moment`."""
    return steel_for_lever_arm(moment, lever_arm(relative_moment(moment, b, d, fck, fcd), d), fyd)


@rule("Deepest neutral axis, over d", "ξ_lim", "", "5.6.3(2)")
def depth_ratio_limit(fck: Number, fyd: Number, p: Parameters) -> Number:
    """The largest xu/d: that of 5.6.3(2), and no more than lets the steel yield."""
    return minimum(where(fck <= 50, p.xu_d_max, p.xu_d_max_high), 1 / (1 + fyd / (ES * eps_cu(fck))))


def limit_moment(b: Number, d: Number, fck: Number, fcd: Number, depth_ratio: Number) -> Number:
    """The moment with the neutral axis at `depth_ratio`·d. More needs compression steel or depth."""
    omega = block_depth(fck) * depth_ratio
    return omega * (1 - omega / 2) * b * d**2 * block_strength(fck) * fcd / 1e6


def limit_ratio(fck: Number, fcd: Number, fyd: Number, depth_ratio: Number) -> Number:
    """The steel ratio As/(b·d) that puts the neutral axis at `depth_ratio`·d."""
    return block_depth(fck) * depth_ratio * block_strength(fck) * fcd / fyd


@rule("Neutral axis at failure", "x_u", "mm", "3.1.7(3), 6.1", digits=1)
def neutral_axis(steel: Number, b: Number, d: Number, fck: Number, fcd: Number, fyd: Number) -> Number:
    """xu at failure, in mm, whether or not the steel yields."""
    force_per_mm = block_depth(fck) * block_strength(fck) * fcd * b
    elastic = steel * ES * eps_cu(fck) / force_per_mm
    elastic = step("Neutral axis for a steel strain of εcu", "x_ε", elastic, "mm", digits=1)
    return minimum(steel * fyd / force_per_mm, (sqrt(elastic * (elastic + 4 * d)) - elastic) / 2)


def resistance_at(xu: Number, b: Number, d: Number, fck: Number, fcd: Number) -> Number:
    """MRd for a known neutral axis."""
    return limit_moment(b, d, fck, fcd, xu / d)


def resistance(steel: Number, b: Number, d: Number, fck: Number, fcd: Number, fyd: Number) -> Number:
    """MRd. Check `neutral_axis` against `depth_ratio_limit` as well."""
    return resistance_at(neutral_axis(steel, b, d, fck, fcd, fyd), b, d, fck, fcd)


def moment_about_steel(moment: Number, axial: Number, h: Number, d: Number) -> Number:
    """The moment about the tension steel. With an axial force, it is this that `limit_moment` bounds."""
    return moment - axial * (d - h / 2) / 1000


def required_steel_with_axial(
    moment: Number, axial: Number, b: Number, h: Number, d: Number, fck: Number, fcd: Number, fyd: Number
) -> Number:
    """Steel at the face that the moment stretches. See also `opposite_steel` and `moment_about_steel`."""
    about_steel, opposite = moment_about_steel(moment, axial, h, d), opposite_steel(moment, axial, h, d, fyd)
    return steel_beside_opposite(about_steel, axial, opposite, b, d, fck, fcd, fyd)


def steel_beside_opposite(
    about_steel: Number,
    axial: Number,
    opposite: Number,
    b: Number,
    d: Number,
    fck: Number,
    fcd: Number,
    fyd: Number,
) -> Number:
    """As `required_steel_with_axial`, from the moment about the steel and the steel at the other face."""
    total = required_steel(maximum(about_steel, 0.0), b, d, fck, fcd, fyd) + axial * 1000 / fyd
    return maximum(total - opposite, 0.0)


def opposite_steel(moment: Number, axial: Number, h: Number, d: Number, fyd: Number) -> Number:
    """Steel at the other face, at the same cover, when the whole section is in tension. Needs d > h/2."""
    return steel_for_lever_arm(maximum(-moment_about_steel(moment, axial, h, d), 0.0), 2 * d - h, fyd)
