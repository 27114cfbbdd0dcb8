"""The closed forms of a strut-and-tie check that are not clauses of their own. Forces are magnitudes."""

import numpy as np

from soffit.eurocode import Parameters, bars, materials, struts
from soffit.eurocode.maths import minimum, where
from soffit.eurocode.national import rule
from soffit.tracing import step
from soffit.types import Condition, Number

BURSTING_ZONE = 0.6  # the steel for the force T lies in this part of the length h over which a strut spreads
NODE_FACTORS = {"CCC": "k_ccc", "CCT": "k_cct", "CTT": "k_ctt"}
_NODE_WORDS = {
    "CCC": ("no tie", "(6.60)"),
    "CCT": ("ties one way", "(6.61)"),
    "CTT": ("ties several ways", "(6.62)"),
}


def strength_of_node(kind: str, fck: Number, fcd: Number, p: Parameters) -> Number:
    """σRd,max of a node of the class CCC, CCT or CTT. 6.5.4(4)."""
    ties, clause = _NODE_WORDS[kind]
    strength = struts.node_strength(getattr(p, NODE_FACTORS[kind]), fck, fcd, p)
    return step(f"Node with {ties}", f"σ_Rd,{kind}", strength, "MPa", clause)


def strut_strength(transverse_tension: Condition, fck: Number, fcd: Number, p: Parameters) -> Number:
    """σRd,max. (6.55), (6.56)."""
    return where(transverse_tension, struts.cracked_strut_strength(fck, fcd, p), fcd)


@rule("Width of the face", "w", "mm", "figure 6.27", digits=0)
def face_width(a: Number, u: Number, theta: Number) -> Number:
    """The width of a strut that meets a bearing a at θ degrees, at a node of depth u. Figure 6.27."""
    width: Number = a * np.sin(np.radians(theta)) + u * np.cos(np.radians(theta))
    return width


@rule("Stress", "σ", "MPa", digits=2)
def stress(force: Number, width: Number, thickness: Number) -> Number:
    return force * 1000 / (width * thickness)


def capacity(strength: Number, width: Number, thickness: Number) -> Number:
    return strength * width * thickness / 1000


@rule("Width that the strut needs", "w_req", "mm", digits=0)
def needed_width(force: Number, strength: Number, thickness: Number) -> Number:
    return force * 1000 / (strength * thickness)


@rule("Distance that the struts need", "d_req", "mm", digits=0)
def needed_distance(width: Number, facing: Number, other_width: Number, other_facing: Number) -> Number:
    """The distance between two struts that just touch. `facing` is the part of a width that faces the other."""
    return (width * facing + other_width * other_facing) / 2


@rule("Mesh needed", "a_s,req", "mm²/m", digits=0)
def bursting_mesh(force: Number, a: Number, b: Number, length: Number, fyd: Number) -> Number:
    """The steel in each face and direction. A square mesh is equally strong across a strut at any angle.

    In figure 6.25 the strut spreads over h = b, or over half its length if that is less.
    """
    tension = struts.bursting_force(force, a, b, length)
    tension = step("Tension across the strut", "T", tension, "kN", "(6.58), (6.59)", digits=1)
    return struts.tie_steel(tension, fyd) * 1000 / (2 * BURSTING_ZONE * minimum(b, length / 2))


def tie_capacity(area: Number, fyd: Number) -> Number:
    """The force at which a tie yields, in kN. 6.5.3(1)."""
    return area * fyd / 1000


def strain_energy(force: Number, length: Number, fyd: Number) -> Number:
    """The energy of a tie at yield, in J."""
    return force * length * fyd / materials.ES


@rule("Steel provided", "A_s", "mm²", digits=0)
def bars_area(count: Number, diameter: Number) -> Number:
    return count * bars.area(diameter)
