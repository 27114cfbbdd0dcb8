"""Punching of slabs, with vertical links. EN 1992-1-1 6.4 with A1:2014, and 9.4.3. mm, MPa and kN.

At an edge column c1 is the side across the edge and c2 the side along it. An overhang is the slab between
the column's face and the edge.
"""

import numpy as np

from soffit.eurocode.maths import clip, maximum, minimum, power, sqrt
from soffit.eurocode.national import rule
from soffit.eurocode.parameters import Parameters
from soffit.eurocode.shear import MAX_RATIO, concrete_strength, nu, size_factor
from soffit.tracing import step
from soffit.types import Number

POSITIONS = ("interior", "edge", "corner")  # by the number of edges
WALL_RATIO = 4  # a section that is longer than this times its width is a wall, 9.5.1
MIN_DEPTH_FOR_LINKS = 200.0  # the slab's thickness, 9.3.2(1)

# Times d. 9.4.3 and figure 9.10.
FIRST_LINKS = (0.3, 0.5)
RADIAL_SPACING = 0.75
TANGENTIAL_SPACING_INSIDE = 1.5
TANGENTIAL_SPACING_OUTSIDE = 2.0


@rule("Mean effective depth", "d", "mm", "(6.32)", digits=1)
def mean_depth(dx: Number, dy: Number) -> Number:
    """deff. (6.32)."""
    return (dx + dy) / 2


@rule("Mean steel ratio", "ρ_l", "", "6.4.4(1)", digits=5)
def steel_ratio(rho_x: Number, rho_y: Number) -> Number:
    """ρl, from the mean ratios over the column's width plus 3d on each side. 6.4.4(1)."""
    return minimum(sqrt(rho_x * rho_y), MAX_RATIO)


def interior_perimeter(c1: Number, c2: Number, distance: Number) -> Number:
    """At a distance from a rectangle: u0 at 0, u1 at 2d. Figure 6.13."""
    return 2 * (c1 + c2) + 2 * distance * np.pi


def round_perimeter(diameter: Number, distance: Number) -> Number:
    """At a distance from a circle. Figure 6.13."""
    return np.pi * (diameter + 2 * distance)


def edge_perimeter(c1: Number, c2: Number, distance: Number, overhang: Number = 0.0) -> Number:
    """Figure 6.15. It applies where it is shorter than the interior one."""
    return c2 + 2 * (c1 + overhang) + np.pi * distance


def corner_perimeter(c1: Number, c2: Number, distance: Number, overhangs: Number = 0.0) -> Number:
    """Figure 6.15, with the sum of the two overhangs. It applies where it is the shortest."""
    return c1 + c2 + overhangs + np.pi * distance / 2


def perimeter(
    edges: int, is_round: bool, c1: Number, c2: Number, distance: Number, overhangs: Number = 0.0
) -> Number:
    """Of a column at 0, 1 or 2 edges. A round one has its diameter as c1."""
    if not edges:
        return round_perimeter(c1, distance) if is_round else interior_perimeter(c1, c2, distance)
    if is_round:
        return round_perimeter(c1, distance) / (2 * edges) + c1 + (2 * overhangs if edges == 1 else overhangs)
    return (edge_perimeter if edges == 1 else corner_perimeter)(c1, c2, distance, overhangs)


def face(edges: int, is_round: bool, c1: Number, c2: Number, d: Number) -> Number:
    """u0 of a column at 0, 1 or 2 edges. 6.4.5(3), taking a circle as the square of the same perimeter."""
    if not edges:
        return np.pi * c1 if is_round else 2 * (c1 + c2)
    if is_round:
        c1, c2 = np.pi * c1 / 4, np.pi * c2 / 4
    return (edge_face if edges == 1 else corner_face)(c1, c2, d)


def edge_face(c1: Number, c2: Number, d: Number) -> Number:
    """u0 of an edge column. 6.4.5(3)."""
    return c2 + minimum(3 * d, 2 * c1)


def corner_face(c1: Number, c2: Number, d: Number) -> Number:
    """u0 of a corner column. 6.4.5(3)."""
    return minimum(3 * d, c1 + c2)


def stress(force: Number, beta: Number, u: Number, d: Number) -> Number:
    """vEd on a perimeter. (6.38), (6.53)."""
    return beta * force * 1000 / (u * d)


@rule("Strength without links", "v_Rd,c", "MPa", "(6.47)", digits=3)
def strength(d: Number, rho: Number, fck: Number, p: Parameters, sigma_cp: Number = 0.0) -> Number:
    """vRd,c, never below zero; σcp is positive in compression. (6.47)."""
    return maximum(concrete_strength(p.punching_c, d, rho, fck, p) + p.punching_k1 * sigma_cp, 0.0)


def ratio_for_strength(v: Number, d: Number, fck: Number, p: Parameters) -> Number:
    """The ρl at which the recommended (6.47) gives v, leaving vmin aside. More than 0.02 cannot be counted."""
    return power(v * p.gamma_c / (p.punching_c * size_factor(d)), 3) / (100 * fck)


@rule("Strength at the face", "v_Rd,max", "MPa", "6.4.5(3)", digits=3)
def face_strength(fck: Number, fcd: Number, p: Parameters) -> Number:
    """vRd,max at the column's face. 6.4.5(3)."""
    return p.punching_max_factor * nu(fck, p) * fcd


@rule()
def strength_limit(v_rdc: Number, p: Parameters) -> Number:
    """The most that links can give on u1. (6.52) as amended by A1:2014."""
    return p.punching_k_max * v_rdc


@rule("Effective stress in links", "f_ywd,ef", "MPa", "6.4.5(1)", digits=1)
def link_stress(d: Number, fywd: Number) -> Number:
    """fywd,ef. 6.4.5(1)."""
    return minimum(250 + 0.25 * d, fywd)


@rule("Strength with links", "v_Rd,cs", "MPa", "(6.52)", digits=3)
def strength_with_links(
    v_rdc: Number, links: Number, sr: Number, fywd_ef: Number, u1: Number, p: Parameters
) -> Number:
    """vRd,cs, with `links` in mm² on each perimeter and perimeters sr apart. (6.52)."""
    return minimum(0.75 * v_rdc + 1.5 * links * fywd_ef / (sr * u1), strength_limit(v_rdc, p))


def required_links(v_ed: Number, v_rdc: Number, sr: Number, fywd_ef: Number, u1: Number) -> Number:
    """Asw in mm² on each perimeter, where vEd exceeds vRd,c. (6.52)."""
    return maximum(v_ed - 0.75 * v_rdc, 0.0) * sr * u1 / (1.5 * fywd_ef)


@rule("Perimeter that needs no links", "u_out,ef", "mm", "(6.54)", digits=0)
def outer_perimeter(force: Number, beta: Number, v_rdc: Number, d: Number) -> Number:
    """uout,ef, the length of perimeter that needs no links. (6.54)."""
    return beta * force * 1000 / (v_rdc * d)


def minimum_leg(sr: Number, st: Number, fck: Number, fyk: Number) -> Number:
    """The least area of one vertical leg, in mm². (9.11)."""
    return 0.08 * sqrt(fck) / fyk * sr * st / 1.5


@rule()
def simplified_beta(edges: int, p: Parameters) -> Number:
    """β of a column at 0, 1 or 2 edges, in a braced frame with spans within 25 %. Figure 6.21N."""
    return (p.beta_interior, p.beta_edge, p.beta_corner)[edges]


def beta_rectangular(ex: Number, ey: Number, cx: Number, cy: Number, d: Number) -> Number:
    """β of an interior rectangular column, from eccentricities M/V in mm along x and y. (6.43)."""
    return 1 + 1.8 * sqrt((ex / (cy + 4 * d)) ** 2 + (ey / (cx + 4 * d)) ** 2)


def beta_round(eccentricity: Number, diameter: Number, d: Number) -> Number:
    """β of an interior round column. (6.42)."""
    return 1 + 0.6 * eccentricity * np.pi / (diameter + 4 * d)


@rule("Share of the moment", "k_M", "", "table 6.1", digits=2)
def moment_share(side_ratio: Number) -> Number:
    """k for c1/c2, with c1 along the eccentricity. Table 6.1."""
    return clip(minimum(0.3 + 0.3 * side_ratio, 0.5 + 0.1 * side_ratio), 0.45, 0.8)


@rule("Reduced perimeter", "u_1,red", "mm", "figure 6.20", digits=0)
def reduced_edge_perimeter(c1: Number, c2: Number, d: Number) -> Number:
    """u1* of an edge column. Figure 6.20(a)."""
    return edge_perimeter(minimum(1.5 * d, c1 / 2), c2, 2 * d)


@rule("Reduced perimeter", "u_1,red", "mm", "figure 6.20", digits=0)
def reduced_corner_perimeter(c1: Number, c2: Number, d: Number) -> Number:
    """u1* of a corner column, where β = u1/u1*. Figure 6.20(b), (6.46)."""
    return corner_perimeter(minimum(1.5 * d, c1 / 2), minimum(1.5 * d, c2 / 2), 2 * d)


@rule("Modulus along the edge", "W_1", "mm²", "(6.45)", digits=0)
def edge_modulus(c1: Number, c2: Number, d: Number) -> Number:
    """W1 of an edge column in mm², for an eccentricity along the edge. (6.45)."""
    return c2**2 / 4 + c1 * c2 + 4 * c1 * d + 8 * d**2 + np.pi * d * c2


def beta_edge(e_along: Number, u1: Number, c1: Number, c2: Number, d: Number) -> Number:
    """β of an edge column whose reaction leans towards the slab, and e_along the edge. (6.44)."""
    along = moment_share(c1 / (2 * c2)) * u1 / edge_modulus(c1, c2, d) * e_along
    return u1 / reduced_edge_perimeter(c1, c2, d) + along


def beta_general(
    e1: Number, e2: Number, u1: Number, w1: Number, w2: Number, c1: Number, c2: Number
) -> Number:
    """β from eccentricities and moduli about u1's centroid, along c1 and c2. (6.39), added as in (6.43)."""
    k1 = step("Share of the moment", "k_M,1", moment_share(c1 / c2))
    k2 = step("Share of the moment", "k_M,2", moment_share(c2 / c1))
    return 1 + u1 * sqrt((k1 * e1 / w1) ** 2 + (k2 * e2 / w2) ** 2)


def transfer_limit(be: Number, d: Number, fck: Number) -> Number:
    """The most moment in kNm between a slab and a column at a free edge; be is in figure 9.9. I.1.2(5)."""
    return 0.17 * be * d**2 * fck / 1e6
