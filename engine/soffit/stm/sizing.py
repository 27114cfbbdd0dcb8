"""Choosing the widths of ties and the depths of nodes in a model that Soffit has drawn."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from soffit.governing import noise_free
from soffit.stm.check import Result, check
from soffit.stm.concrete_checks import STRUT_STRESS
from soffit.stm.findings import fails_at
from soffit.stm.model import Model, Section
from soffit.stm.region import region_of

_ROUNDS = 6


def sized(model: Model, section: Section) -> Result:
    """The model, checked after widening ties and deepening nodes wherever that mends a failure."""
    best = result = check(model, section)
    region = region_of(model)
    if region is None:
        return result
    line = result.truss.points[result.truss.ends]
    room = np.floor(region.band(line[:, 0], line[:, 1]) + 1e-6)
    for _ in range(_ROUNDS):
        if not result.failures:
            return result
        wider, deeper = _enlargements(result)
        members, nodes = list(result.model.members), list(result.model.nodes)
        for tie in result.ties:
            factor = max(wider.get(row, 1.0) for row in tie.members)
            width = min(_rounded(tie.width * factor), float(room[list(tie.members)].min()))
            if factor > 1 and width > tie.width:
                for row in tie.members:
                    members[row] = replace(members[row], width=width)
        for row, depth in deeper.items():
            nodes[row] = replace(nodes[row], depth=_rounded(depth))
        changed = replace(model, nodes=tuple(nodes), members=tuple(members))
        if changed == result.model:
            break
        result = check(changed, section)
        best = nearest_to_passing([best, result])
    return best


def shortfall(result: Result) -> float:
    """How far a model is from passing. It is 0 if no check fails."""
    return sum(math.log(found.utilisation) for found in result.failures)


def nearest_to_passing(results: Iterable[Result]) -> Result:
    return min(results, key=lambda result: noise_free(shortfall(result)))


def _rounded(size: float) -> float:
    return 10.0 * math.ceil(size / 10 - 1e-9)


def _enlargements(result: Result) -> tuple[dict[int, float], dict[int, float]]:
    """The factor by which to widen each tie, and the depth to give each node."""
    truss = result.truss
    excess: dict[int, float] = {}
    wider: dict[int, float] = {}
    for found in result.failures:
        if found.node is not None:
            excess[found.node] = max(excess.get(found.node, 1.0), found.utilisation)
        elif found.item.startswith("tie"):
            wider |= dict.fromkeys(found.members, min(max(found.utilisation, 1.2), 2.0))
    for _, end in result.findings:
        if end.kind is STRUT_STRESS and end.node is not None and fails_at(end.utilisation):
            excess[end.node] = max(excess.get(end.node, 1.0), end.utilisation)
    deeper: dict[int, float] = {}
    for zone in (zone for zone in result.zones if zone.node in excess):
        factor = min(excess[zone.node] ** 1.5 + 0.02, 2.0)
        ties = np.flatnonzero((truss.ends == zone.node).any(axis=1) & (truss.working[zone.case] > 0)).tolist()
        wider |= {row: max(wider.get(row, 1.0), factor) for row in ties}
        depth = zone.u * factor**2
        if (
            zone.kind == "CCC"
            and zone.u
            and depth < truss.lengths[(truss.ends == zone.node).any(axis=1)].max()
        ):
            deeper[zone.node] = max(deeper.get(zone.node, 0.0), depth)
    return wider, deeper
