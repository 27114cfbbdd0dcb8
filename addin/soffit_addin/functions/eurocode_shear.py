"""Worksheet functions for shear, punching and torsion to EN 1992-1-1."""

from typing import Annotated

from soffit.errors import Problems
from soffit.eurocode import Parameters, detailing, materials, punching, shear, torsion
from soffit.eurocode.maths import maximum, minimum
from soffit.types import Array, Number
from soffit_addin.catalogue import Tabular, worksheet_function
from soffit_addin.functions.section_arguments import (
    CATEGORY,
    COT_THETA,
    DEPTH,
    FORCE,
    HEIGHT,
    RATIO,
    WIDTH,
    Depth,
    Fck,
    Fyk,
    National,
    Width,
    closed_form,
    only_where,
    parameters,
)
from soffit_workbooks.inputs.fields import Choice, Quantity
from soffit_workbooks.national import FCK, FYK

_AXIAL = Quantity("axial_stress", "Mean axial stress, tension positive", -90, 30, unit="MPa")


def _allowed(cot_theta: Number, p: Parameters) -> Number:
    holds = shear.is_strut_angle_allowed(cot_theta, p)
    limits = p.cot_theta_min, p.cot_theta_max
    return only_where(holds, cot_theta, "cot_theta", "expected {} to {}, found {}", *limits, cot_theta)


@closed_form((200, 0.01, 30), 149.1)
def shear_vrdc(
    d: Depth,
    rho: Annotated[Array, RATIO],
    fck: Fck,
    b: Width = 1000.0,
    axial_stress: Annotated[Number | None, _AXIAL] = None,
    national: National = None,
) -> Number:
    """Shear resistance without links, kN, or kN/m with the default width. EN 1992-1-1 (6.2).

    Tension lowers it, but never below zero.
    """
    p = parameters(national)
    sigma_cp = 0.0 if axial_stress is None else shear.counted_stress(axial_stress, materials.fcd(fck, p))
    return shear.resistance(b, d, rho, fck, p, sigma_cp)


@closed_form((300, 500, 30, 1), 712.8)
def shear_vrdmax(
    b: Width, d: Depth, fck: Fck, cot_theta: Annotated[Array, COT_THETA], national: National = None
) -> Number:
    """Shear at which the struts crush in a member with vertical links, kN. EN 1992-1-1 (6.9), z = 0.9d."""
    p = parameters(national)
    return shear.strut_resistance(
        b, shear.lever_arm(d), fck, materials.fcd(fck, p), _allowed(cot_theta, p), p
    )


@closed_form((400, 300, 500, 30), 817.8)
def shear_links(
    force: Annotated[Array, FORCE],
    b: Width,
    d: Depth,
    fck: Fck,
    cot_theta: Annotated[Number | None, COT_THETA] = None,
    fyk: Fyk = 500.0,
    national: National = None,
) -> Number:
    """Vertical links for a shear force, all legs together, mm²/m. EN 1992-1-1 (6.8), at least (9.5N).

    Without `cot_theta` the flattest strut that holds is used. A force that crushes the struts gives #N/A.
    """
    p = parameters(national)
    z, fcd = shear.lever_arm(d), materials.fcd(fck, p)
    if cot_theta is None:
        cot_theta = shear.flattest_strut(abs(force) / shear.strut_resistance(b, z, fck, fcd, 1.0, p), p)
    else:
        cot_theta = _allowed(cot_theta, p)
    limit = shear.strut_resistance(b, z, fck, fcd, cot_theta, p)
    needed = shear.required_links(abs(force), z, materials.fyd(fyk, p), cot_theta)
    links = maximum(needed, detailing.minimum_links(b, fck, fyk, p))
    message = "{} kN crushes the struts: VRd,max is {} kN"
    return only_where(abs(force) <= limit, links, "force", message, force, limit, cause="not_applicable")


@closed_form((164, 0.0083, 25), 0.66)
def punching_vrdc(d: Depth, rho: Annotated[Array, RATIO], fck: Fck, national: National = None) -> Number:
    """Punching strength without links, MPa. EN 1992-1-1 (6.47).

    `d` is the mean of the two directions and `rho` their geometric mean, of which 0.02 at most counts.
    """
    return punching.strength(d, rho, fck, parameters(national))


@worksheet_function(CATEGORY, example=(705, 500, 500, 164, 0.0083, 25), known=4061.0, known_at=(1, 4))
def punching_check(
    force: Annotated[float, Quantity("force", "Design reaction", 0, 1e5, unit="kN")],
    c1: Annotated[float, Quantity("c1", "Column side across the edge, or diameter", 50, 5000, unit="mm")],
    c2: Annotated[float, Quantity("c2", "Column side along the edge, or diameter", 50, 5000, unit="mm")],
    d: Annotated[float, DEPTH],
    rho: Annotated[float, RATIO],
    fck: Annotated[float, FCK],
    position: Annotated[str, Choice("position", "Position", ("interior", "edge", "corner"))] = "interior",
    beta: Annotated[float | None, Quantity("beta", "Eccentricity factor, else by position", 1, 10)] = None,
    shape: Annotated[str, Choice("shape", "Shape of the column", ("rectangular", "round"))] = "rectangular",
    fyk: Annotated[float, FYK] = 500.0,
    national: National = None,
) -> Tabular:
    """Punching at a column, as a table of one row. EN 1992-1-1 6.4.

    The verdict is OK, links needed or FAILS, and the utilisation is that without links. Edge and corner
    columns are flush with the edges, and there are no openings. Asw is for each perimeter of links, by (6.52)
    and at least (9.11), with the perimeters sr = 0.75d apart; a slab with links must be at least 200 mm thick.
    A column more than four times as long as it is wide is a wall, and gives #N/A.
    """
    p, is_round = parameters(national), shape == "round"
    with Problems() as problems:
        problems.require(c1 == c2 or not is_round, "c2", "a round column has its diameter as both c1 and c2")
        is_column = max(c1, c2) <= punching.WALL_RATIO * min(c1, c2)
        message = "{} by {} mm is a wall, where shear gathers at the ends"
        problems.require(is_column, "c1", message, c1, c2, cause="not_applicable")
    edges = punching.POSITIONS.index(position)
    u0 = punching.face(edges, is_round, c1, c2, d)
    u1 = punching.perimeter(edges, is_round, c1, c2, 2 * d)
    factor = punching.simplified_beta(edges, p) if beta is None else beta
    at_face, v_ed = punching.stress(force, factor, u0, d), punching.stress(force, factor, u1, d)
    v_max, v_rdc = punching.face_strength(fck, materials.fcd(fck, p), p), punching.strength(d, rho, fck, p)
    verdict = "OK" if v_ed <= v_rdc else "links needed"
    if at_face > v_max or v_ed > punching.strength_limit(v_rdc, p):
        verdict = "FAILS"
    links: tuple[Number | None, ...] = (None, None, None)
    if verdict == "links needed":
        sr, fywd_ef = punching.RADIAL_SPACING * d, punching.link_stress(d, materials.fyd(fyk, p))
        u_out = punching.outer_perimeter(force, factor, v_rdc, d)
        # The last links lie k·d inside uout, and a perimeter's length is linear in its distance.
        last = u_out - (u1 - punching.perimeter(edges, is_round, c1, c2, 0.0)) * p.punching_k_out / 2
        least = punching.minimum_leg(sr, maximum(u1, last), fck, fyk)
        links = maximum(punching.required_links(v_ed, v_rdc, sr, fywd_ef, u1), least), sr, u_out
    header = (
        "verdict",
        "utilisation",
        "beta",
        "u0",
        "u1",
        "vEd,0",
        "vRd,max",
        "vEd",
        "vRd,c",
        "Asw",
        "sr",
        "uout",
    )
    utilisation = maximum(at_face / v_max, v_ed / max(float(v_rdc), 1e-9))
    return Tabular(header, [(verdict, utilisation, factor, u0, u1, at_face, v_max, v_ed, v_rdc, *links)])


def _wall(b: Number, h: Number, d: Number) -> Number:
    tef = torsion.wall_thickness(b, h, h - d)
    message = "{} mm leaves the bars no place in a section {} mm wide and {} mm deep"
    return only_where((d < h) & (tef < minimum(b, h)), tef, "d", message, d, b, h)


@closed_form((300, 600, 550, 30, 1), 105.6)
def torsion_trdmax(
    b: Width,
    h: Annotated[Array, HEIGHT],
    d: Depth,
    fck: Fck,
    cot_theta: Annotated[Array, COT_THETA],
    national: National = None,
) -> Number:
    """Torque at which the struts of a solid rectangle crush, kNm. EN 1992-1-1 (6.30)."""
    p, tef = parameters(national), _wall(b, h, d)
    ak = torsion.core_area(b, h, tef)
    return torsion.strut_resistance(ak, tef, fck, materials.fcd(fck, p), _allowed(cot_theta, p), p)


@worksheet_function(CATEGORY, example=(52.8, 196.02, 300, 600, 550, 30, 1), known=0.75, known_at=(1, 1))
def torsion_check(
    torque: Annotated[float, Quantity("torque", "Design torque", -1e6, 1e6, unit="kNm")],
    force: Annotated[float, FORCE],
    b: Annotated[float, WIDTH],
    h: Annotated[float, HEIGHT],
    d: Annotated[float, DEPTH],
    fck: Annotated[float, FCK],
    cot_theta: Annotated[float | None, COT_THETA] = None,
    fyk: Annotated[float, FYK] = 500.0,
    national: National = None,
) -> Tabular:
    """Torsion with shear in a solid rectangle, as a table of one row. EN 1992-1-1 6.3.2.

    The verdict and utilisation are those of the struts, (6.29). The steel is for a closed link of two legs:
    each leg in mm²/m, for torsion, half the shear and at least (9.5N), and the longitudinal steel for torsion
    in mm², which adds to that for bending. `spacing` is the widest for the links, in mm. Without `cot_theta`
    the flattest strut that holds is used.
    """
    p, tef, z = parameters(national), _wall(b, h, d), shear.lever_arm(d)
    ak, fcd, fyd = torsion.core_area(b, h, tef), materials.fcd(fck, p), materials.fyd(fyk, p)

    def struts(cot: Number) -> tuple[Number, Number, Number]:
        t_max = torsion.strut_resistance(ak, tef, fck, fcd, cot, p)
        v_max = shear.strut_resistance(b, z, fck, fcd, cot, p)
        return torsion.interaction(abs(torque), t_max, abs(force), v_max), t_max, v_max

    cot = shear.flattest_strut(struts(1.0)[0], p) if cot_theta is None else _allowed(cot_theta, p)
    utilisation, t_max, v_max = struts(cot)
    leg = (
        torsion.required_links(abs(torque), ak, fyd, cot) + shear.required_links(abs(force), z, fyd, cot) / 2
    )
    leg = maximum(leg, detailing.minimum_links(b, fck, fyk, p) / 2)
    along = torsion.required_longitudinal(abs(torque), ak, torsion.core_perimeter(b, h, tef), fyd, cot)
    spacing = detailing.torsion_link_spacing(b, h, d, p)
    verdict, steel = ("OK", (leg, along, spacing)) if utilisation <= 1 else ("FAILS", (None, None, None))
    header = (
        "verdict",
        "utilisation",
        "cot theta",
        "TRd,max",
        "VRd,max",
        "each leg",
        "longitudinal",
        "spacing",
    )
    return Tabular(header, [(verdict, utilisation, cot, t_max, v_max, *steel)])
