"""Worksheet functions for materials, bending, cracking and anchorage to EN 1992-1-1."""

from typing import Annotated, TypeAlias

from soffit.eurocode import anchorage, bars, bending, cracking, detailing, materials
from soffit.eurocode.maths import where
from soffit.eurocode.parameters import DEFINITIONS, Parameters
from soffit.types import Array, Number
from soffit_addin.catalogue import Tabular, worksheet_function
from soffit_addin.functions.section_arguments import (
    CATEGORY,
    NATIONAL,
    Depth,
    Diameter,
    Fck,
    Fyk,
    Height,
    National,
    Width,
    closed_form,
    only_where,
    parameters,
)
from soffit_workbooks.inputs.fields import Choice, Flag, Quantity
from soffit_workbooks.national import CREEP

_SPACING = Quantity("spacing", "Spacing of the bars", 20, 2000, unit="mm")
_Cover: TypeAlias = Annotated[Array, Quantity("cover", "Cover to the bar", 5, 300, unit="mm")]
_Bond: TypeAlias = Annotated[str, Choice("bond", "Bond conditions", ("good", "poor"))]
_Stress: TypeAlias = Annotated[
    Number | None, Quantity("stress", "Design stress in the bar", 10, 600, unit="MPa")
]


@worksheet_function(CATEGORY, example=(), known=1.5, known_at=(1, 1))
def national_parameters(national: National = None) -> Tabular:
    """The national parameters, with their names, values and clauses.

    To override some, put their names and values in two columns and pass that range as `national`.
    This whole table serves too, with or without its header: nest the call, or paste it and edit the values.
    """
    p = parameters(national)
    rows = [
        (name, getattr(p, name), about.recommended, about.unit, about.symbol, about.clause, about.description)
        for name, about in DEFINITIONS.items()
    ]
    return Tabular(NATIONAL.header, rows)


@closed_form((30,), 20.0)
def concrete_fcd(fck: Fck, national: National = None) -> Number:
    """Design compressive strength of concrete, MPa. EN 1992-1-1 (3.15)."""
    return materials.fcd(fck, parameters(national))


@closed_form((30,), 2.9, 2e-3)
def concrete_fctm(fck: Fck) -> Number:
    """Mean tensile strength of concrete, MPa. EN 1992-1-1 table 3.1."""
    return materials.fctm(fck)


@closed_form((30,), 1.35, 2e-3)
def concrete_fctd(fck: Fck, national: National = None) -> Number:
    """Design tensile strength of concrete, MPa. EN 1992-1-1 (3.16)."""
    return materials.fctd(fck, parameters(national))


@closed_form((35,), 34_000.0, 3e-3)
def concrete_ecm(fck: Fck) -> Number:
    """Secant modulus of concrete, MPa. EN 1992-1-1 table 3.1."""
    return materials.ecm(fck)


@closed_form((500,), 434.8)
def steel_fyd(fyk: Fyk, national: National = None) -> Number:
    """Design yield strength of reinforcement, MPa. EN 1992-1-1 3.2.7."""
    return materials.fyd(fyk, parameters(national))


@closed_form((16, 150), 1340.0)
def bar_area(diameter: Diameter, spacing: Annotated[Number | None, _SPACING] = None) -> Number:
    """Area of one bar, mm², or of bars at a spacing, mm²/m."""
    return bars.area(diameter) if spacing is None else bars.area_per_metre(diameter, spacing)


@closed_form((12,), 0.888)
def bar_mass(diameter: Diameter) -> Number:
    """Mass of a bar, kg/m."""
    return bars.mass_per_metre(diameter)


@closed_form((144, 200, 30), 1840.0)
def bending_steel(
    moment: Annotated[Array, Quantity("moment", "Design moment", -1e6, 1e6, unit="kNm")],
    d: Depth,
    fck: Fck,
    b: Width = 1000.0,
    fyk: Fyk = 500.0,
    national: National = None,
) -> Number:
    """Tension steel that a moment needs in a rectangular section, mm². EN 1992-1-1 6.1.

    With the default width it is mm²/m for kNm/m. The steel goes in the face that the moment stretches, and
    MINIMUM_STEEL is not included. A moment beyond the ductility limit gives #N/A.
    """
    p = parameters(national)
    fcd, fyd = materials.fcd(fck, p), materials.fyd(fyk, p)
    limit = bending.limit_moment(b, d, fck, fcd, bending.depth_ratio_limit(fck, fyd, p))
    steel = bending.required_steel(abs(moment), b, d, fck, fcd, fyd)
    message = "{} kNm is more than the {} kNm that this section takes without compression steel"
    return only_where(abs(moment) <= limit, steel, "moment", message, moment, limit, cause="not_applicable")


@closed_form((1840, 200, 30), 144.0)
def bending_resistance(
    steel: Annotated[Array, Quantity("steel", "Area of tension steel", 0, 1e6, unit="mm²")],
    d: Depth,
    fck: Fck,
    b: Width = 1000.0,
    fyk: Fyk = 500.0,
    national: National = None,
) -> Number:
    """Moment resistance of a rectangular section with tension steel, kNm. EN 1992-1-1 6.1.

    Steel beyond the ductility limit gives #N/A.
    """
    p = parameters(national)
    fcd, fyd = materials.fcd(fck, p), materials.fyd(fyk, p)
    most = bending.limit_ratio(fck, fcd, fyd, bending.depth_ratio_limit(fck, fyd, p)) * b * d
    moment = bending.resistance(steel, b, d, fck, fcd, fyd)
    message = "{} mm² is more than the {} mm² that leaves this section ductile"
    return only_where(steel <= most, moment, "steel", message, steel, most, cause="not_applicable")


@closed_form((200, 30), 301.6, 2e-3)
def minimum_steel(
    d: Depth, fck: Fck, b: Width = 1000.0, fyk: Fyk = 500.0, national: National = None
) -> Number:
    """Least tension steel in a slab or beam, mm². EN 1992-1-1 (9.1N)."""
    return detailing.minimum_steel(b, d, materials.fctm(fck), fyk, parameters(national))


@closed_form((50, 250, 30, 12, 100, 30), 0.1645)
def crack_width(
    moment: Annotated[Array, Quantity("moment", "Service moment", -1e5, 1e5, unit="kNm/m")],
    h: Height,
    cover: _Cover,
    diameter: Diameter,
    spacing: Annotated[Array, _SPACING],
    fck: Fck,
    creep: Annotated[Number, CREEP] = 0.0,
    duration: Annotated[str, Choice("duration", "Duration of the load", ("long", "short"))] = "long",
    fyk: Fyk = 500.0,
    national: National = None,
) -> Number:
    """Crack width in a slab with one layer of tension bars, mm. EN 1992-1-1 7.3.4.

    The section is taken as cracked whatever the moment. A moment that yields the steel gives #N/A.
    """
    d = bars.effective_depth(h, cover, diameter)
    steel = bars.area_per_metre(diameter, spacing)
    d = only_where(d > h / 2, d, "cover", "{} mm puts the bars beyond the middle of the section", cover)
    steel = only_where(spacing > diameter, steel, "spacing", "bars at {} mm would overlap", spacing)
    kt = where(duration == "long", cracking.LONG_TERM, cracking.SHORT_TERM)
    x = cracking.neutral_axis(steel, 1000, d, cracking.modular_ratio(materials.ecm(fck), creep))
    stress = cracking.steel_stress(abs(moment), steel, d, x)
    p = parameters(national)
    wk = cracking.crack_width(abs(moment), steel, 1000, h, d, cover, diameter, spacing, fck, p, kt, creep)
    message = "the steel would yield, at {} MPa"
    return only_where(stress <= fyk, wk, "moment", message, stress, cause="not_applicable")


def _basic_length(diameter: Number, fck: Number, bond: str, stress: Number | None, p: Parameters) -> Number:
    eta1 = where(bond == "good", anchorage.GOOD_BOND, anchorage.POOR_BOND)
    stress = materials.fyd(500, p) if stress is None else stress
    return anchorage.basic_length(diameter, stress, anchorage.bond_strength(diameter, fck, eta1, p))


@closed_form((25, 25, 25), 1010.0, 2e-3)
def anchorage_length(
    diameter: Diameter,
    fck: Fck,
    cover: _Cover,
    bond: _Bond = "good",
    stress: _Stress = None,
    bent: Annotated[bool, Flag("bent", "Whether the bar ends in a bend or hook")] = False,
    national: National = None,
) -> Number:
    """Anchorage length of a bar in tension, mm: straight and at fyd of B500 by default. EN 1992-1-1 (8.4).

    `cover` is cd of figure 8.3: give half the gap between the bars where that is less than the cover.
    """
    lb_rqd = _basic_length(diameter, fck, bond, stress, parameters(national))
    return anchorage.design_length(diameter, lb_rqd, cover, bent)


@closed_form((25, 25, 25), 1515.0, 2e-3)
def lap_length(
    diameter: Diameter,
    fck: Fck,
    cover: _Cover,
    bond: _Bond = "good",
    lapped: Annotated[
        Number, Quantity("lapped", "Share of bars lapped at one section", 5, 100, unit="%")
    ] = 100.0,
    stress: _Stress = None,
    national: National = None,
) -> Number:
    """Lap length of straight bars in tension, mm, at fyd of B500 by default. EN 1992-1-1 (8.10)."""
    lb_rqd = _basic_length(diameter, fck, bond, stress, parameters(national))
    return anchorage.lap_length(diameter, lb_rqd, cover, lapped)
