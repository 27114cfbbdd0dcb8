"""One layer at every point: bending with the shift rule, least and most steel, spacing and crack width."""

import math

import numpy as np
import shapely

from soffit.checks import bending, detailing
from soffit.slab.field import LAYERS
from soffit.slab.reinforcement.bars import axis_of
from soffit.slab.reinforcement.check.model import Finding, LayerPlan, worst
from soffit.slab.reinforcement.check.provision import Provision, Supply
from soffit.slab.reinforcement.demand import Demand
from soffit.types import Array, Number

NO_STEEL = 0.1  # mm²/m: stands in for none, so that a utilisation is finite


def shifted_supply(demand: Demand, provision: Provision, points: Array) -> tuple[Supply, Supply]:
    """The bars at each point, and the weakest of those at the point and at al to either side. 9.2.1.3(2)."""
    concrete = demand.slab.polygon()
    shapely.prepare(concrete)
    step = provision.section.shift(provision.layer) * np.eye(2)[axis_of(provision.layer)]
    here = provision.at(points)
    least = {name: values.copy() for name, values in vars(here).items()}
    for moved in (points - step, points + step):
        inside = np.flatnonzero(shapely.contains_xy(concrete, *moved.T))
        there = provision.at(moved[inside])
        less = there.anchored < least["anchored"][inside]
        for name, values in vars(there).items():
            least[name][inside[less]] = values[less]
    return here, Supply(**least)


def check_layer(
    demand: Demand, provision: Provision, points: Array, moments: Array
) -> tuple[list[Finding], LayerPlan]:
    section, layer = provision.section, provision.layer
    index = LAYERS.index(layer)
    moment, service = moments[:, index], moments[:, index + 4]
    nominal = demand.nominal(points, moments)[:, index]
    here, least = shifted_supply(demand, provision, points)

    anchored, present = np.maximum(least.anchored, NO_STEEL), np.maximum(here.present, NO_STEEL)
    shifted = section.strip(section.depth(layer, least.diameter))
    strength = bending.check_steel(shifted, moment, anchored)
    ductility = bending.check_concrete(shifted, moment)
    required = strength.demand

    d_here = section.depth(layer, here.diameter)
    wanted = (moment > 0) | (nominal > 0)
    for_detailing, against_failure = section.steel_for(nominal, d_here), section.least_steel(d_here)
    minimum = detailing.check_least_steel(section.strip(d_here), present, for_detailing).demand * wanted
    most = section.check_most_steel(here.present)

    pointwise = section.steel_for(moment, d_here)
    at_peak = pointwise > against_failure
    spacing = np.divide(1000.0, here.count, out=np.zeros(len(points)), where=here.count > 0) * wanted
    widest = detailing.check_slab_spacing(section.materials, section.h, spacing, at_peak)
    cover = section.cover(layer)

    shifted_values: dict[str, Number] = {"moment": moment, "diameter": least.diameter, "cover": cover}
    findings = [
        worst(
            "bending",
            layer,
            strength.utilisation,
            points,
            "{moment:.1f} kNm/m needs {required:.0f} mm²/m, and {steel:.0f} are anchored",
            **shifted_values,
            required=required,
            steel=anchored,
        ),
        worst(
            "ductility",
            layer,
            ductility.utilisation,
            points,
            "{moment:.1f} kNm/m exceeds the {limit:.1f} that the concrete carries: thicken the slab",
            **shifted_values,
            limit=ductility.limit,
        ),
        worst(
            "minimum steel",
            layer,
            minimum / present,
            points,
            "the least steel is {required:.0f} mm²/m, and {steel:.0f} are there",
            nominal=nominal,
            for_detailing=(for_detailing > against_failure).astype(float),
            depth=d_here,
            diameter=here.diameter,
            cover=cover,
            required=minimum,
            steel=present,
        ),
        worst(
            "maximum steel",
            layer,
            most.utilisation,
            points,
            "there are {steel:.0f} mm²/m, and at most {limit:.0f} are allowed",
            steel=here.present,
            limit=most.limit,
        ),
        worst(
            "spacing",
            layer,
            widest.utilisation,
            points,
            "the bars are {spacing:.0f} mm apart, and at most {limit:.0f} mm is allowed",
            spacing=spacing,
            limit=widest.limit,
            at_peak=at_peak.astype(float),
        ),
    ]
    cracks, finding = _cracks(demand, provision, points, service * section.is_cracked(moment, service), here)
    surplus = np.minimum(
        np.where(moment > 0, least.anchored, here.anchored) - required, here.present - minimum
    )
    utilisation = np.maximum.reduce(
        [strength.utilisation, ductility.utilisation, cracks, minimum / present * (minimum > present)]
    )
    return [*findings, finding], LayerPlan(np.maximum(pointwise, minimum), surplus, utilisation)


def _cracks(
    demand: Demand, provision: Provision, points: Array, service: Array, here: Supply
) -> tuple[Array, Finding]:
    """Where there are no bars the other checks fail, and a crack width has no meaning."""
    section, layer = provision.section, provision.layer
    if not demand.has_service:
        reason = "the results hold no quasi-permanent case"
        return np.zeros(len(points)), Finding("crack width", layer, math.nan, reason=reason)
    has_bars = here.anchored > 0
    steel = np.where(has_bars, here.anchored, 1.0)
    spacing = 1000.0 / np.where(has_bars, here.count, 1.0)
    width = section.crack_width(layer, service * has_bars, steel, here.diameter, spacing, here.bond_diameter)
    utilisation = width / section.rules.parameters.w_max
    return utilisation, worst(
        "crack width",
        layer,
        utilisation,
        points,
        "cracks are {width:.2f} mm wide: use more bars, or thinner ones",
        moment=service * has_bars,
        steel=steel,
        diameter=here.diameter,
        bond_diameter=here.bond_diameter,
        cover=section.cover(layer),
        spacing=spacing,
        width=width,
    )
