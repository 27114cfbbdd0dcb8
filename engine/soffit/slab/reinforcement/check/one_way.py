"""Shear without links. EN 1992-1-1 6.2.2."""

import math
from collections.abc import Mapping

import numpy as np

from soffit.checks import shear
from soffit.eurocode.bars import METRE
from soffit.slab.field import LAYERS, Layer
from soffit.slab.reinforcement.check.flexure import shifted_supply
from soffit.slab.reinforcement.check.model import Finding, worst
from soffit.slab.reinforcement.check.provision import Provision
from soffit.slab.reinforcement.demand import Demand


def check_shear(demand: Demand, provisions: Mapping[Layer, Provision]) -> Finding:
    flow = demand.shear
    if flow is None:
        return Finding("shear", None, math.nan, reason="the results hold no shear forces")
    if not len(flow.points):
        return Finding("shear", None, math.nan, reason="no part of the slab is as far as d from a support")
    section = provisions[LAYERS[0]].section
    ratio, depth = np.zeros((2, len(flow.points)))
    for index, layer in enumerate(LAYERS):
        stretched = flow.stretched[:, index]
        steel = shifted_supply(demand, provisions[layer], flow.points[stretched])[1]
        own, weight = section.depth(layer, steel.diameter), flow.weights[stretched, index % 2]
        # Bars at an angle to the flow count by the fourth power of its cosine.
        ratio[stretched] += weight**2 * steel.anchored / (METRE * own)
        depth[stretched] += weight * own
    criterion = shear.check_without_links(section.strip(depth), flow.force, ratio)
    return worst(
        "shear",
        None,
        criterion.utilisation,
        flow.points,
        "{force:.0f} kN/m exceeds VRd,c = {resistance:.0f} kN/m: thicken the slab, or add tension steel",
        force=flow.force,
        ratio=ratio,
        depth=depth,
        resistance=criterion.limit,
    )
