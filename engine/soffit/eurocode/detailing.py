"""Least and most steel, and the spacing and bending of bars. EN 1992-1-1 sections 8 and 9. mm and mm²."""

from soffit.eurocode.maths import maximum, minimum, sqrt, where
from soffit.eurocode.national import rule
from soffit.eurocode.parameters import Parameters
from soffit.types import Number

SECONDARY_SHARE = 0.2  # of the main steel in a one-way slab, 9.3.1.1(2)


@rule()
def minimum_steel(b: Number, d: Number, fctm: Number, fyk: Number, p: Parameters) -> Number:
    """Least tension steel in a beam or slab; b is the mean width of the tension zone. (9.1N)."""
    return maximum(p.min_steel_factor * fctm / fyk, p.min_steel_ratio) * b * d


@rule()
def maximum_steel(b: Number, h: Number, p: Parameters) -> Number:
    """Most tension or compression steel outside laps. 9.2.1.1(3)."""
    return p.max_steel_ratio * b * h


@rule("Least clear gap", "s_min", "mm", "8.2(2)", digits=0)
def minimum_gap(diameter: Number, aggregate: Number, p: Parameters) -> Number:
    """Least clear distance between parallel bars. 8.2(2)."""
    return maximum(maximum(p.gap_k1 * diameter, aggregate + p.gap_k2), 20.0)


@rule()
def main_spacing(h: Number, p: Parameters) -> Number:
    """Widest spacing of a slab's main bars, and of secondary bars where moments peak. 9.3.1.1(3)."""
    return minimum(p.main_spacing_factor * h, p.main_spacing_max)


@rule()
def secondary_spacing(h: Number, p: Parameters) -> Number:
    """Widest spacing of a slab's secondary bars. 9.3.1.1(3)."""
    return minimum(p.secondary_spacing_factor * h, p.secondary_spacing_max)


@rule()
def peak_spacing(h: Number, p: Parameters) -> Number:
    """Widest spacing of a slab's main bars at concentrated loads and largest moments. 9.3.1.1(3)."""
    return minimum(p.peak_spacing_factor * h, p.peak_spacing_max)


@rule()
def mandrel(diameter: Number, p: Parameters) -> Number:
    """Least mandrel diameter that does not harm the bar. Table 8.1N."""
    return where(diameter <= 16, p.mandrel_small, p.mandrel_large) * diameter


def mandrel_for_bearing(force: Number, ab: Number, diameter: Number, fcd: Number) -> Number:
    """Least mandrel for the concrete inside a bend: force in kN, fcd at most that of C55/67. (8.1)."""
    return force * 1000 * (1 / ab + 1 / (2 * diameter)) / fcd


def link_tail(diameter: Number, mandrel: Number) -> Number:
    """The outer length of a link's end beyond a right-angle bend. Figure 8.5(b)."""
    return maximum(10 * diameter, 70.0) + mandrel / 2 + diameter


@rule()
def minimum_links(bw: Number, fck: Number, fyk: Number, p: Parameters) -> Number:
    """Least vertical links in mm²/m, all legs together. (9.4), (9.5N)."""
    return p.min_link_factor * sqrt(fck) / fyk * bw * 1000


@rule()
def link_spacing(d: Number, p: Parameters) -> Number:
    """Widest spacing of vertical links along a beam. (9.6N)."""
    return p.link_spacing_factor * d


@rule()
def leg_spacing(d: Number, p: Parameters) -> Number:
    """Widest spacing of link legs across a beam. (9.8N)."""
    return minimum(p.leg_spacing_factor * d, p.leg_spacing_max)


@rule()
def torsion_link_spacing(b: Number, h: Number, d: Number, p: Parameters) -> Number:
    """Widest spacing of torsion links in a rectangle. 9.2.3(3)."""
    return minimum(minimum((b + h) / 4, link_spacing(d, p)), minimum(b, h))


@rule()
def deep_beam_mesh(thickness: Number, p: Parameters) -> Number:
    """Least mesh of a deep beam in mm²/m, in each face and direction. 9.7(1)."""
    return maximum(p.deep_mesh_ratio * thickness * 1000, p.deep_mesh_min)


def deep_beam_spacing(thickness: Number) -> Number:
    """Widest spacing of that mesh. 9.7(2)."""
    return minimum(2 * thickness, 300.0)
