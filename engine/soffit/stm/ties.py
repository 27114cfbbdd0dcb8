"""Ties: bars that carry the force, fit the width and can be anchored. Ties in line share their bars."""

import math
from dataclasses import dataclass

import numpy as np

from soffit.eurocode import detailing
from soffit.eurocode.struts import tie_steel
from soffit.governing import noise_free
from soffit.plane import cross
from soffit.rebar.anchorage import room_for_bars
from soffit.stm import rules
from soffit.stm.anchors import Anchor, Bars, TieEnd, anchor
from soffit.stm.model import Model, Section
from soffit.stm.region import Region, from_segment, left_of, norm
from soffit.stm.truss import Truss
from soffit.stm.validation import listed
from soffit.stm.zones import IN_LINE, THINNEST, NodalZone
from soffit.types import Array

_DIAMETERS = (8, 10, 12, 16, 20, 25, 32, 40)
_WIDEST_PITCH = 300.0  # mm between the bars of a tie, each way
_COST_OF_A_BAR = 50.0  # mm²: fewer, larger bars are preferred to slightly less steel
_COST_OF_A_BEND = 0.05  # a part of the steel: straight ends and links are preferred to bends


@dataclass(frozen=True)
class Tie:
    """One straight run of bars through `members`. `cover` is what they have in the plane, if it is known."""

    members: tuple[int, ...]
    force: float
    required: float
    width: float
    bars: Bars
    needed_thickness: float
    needed_width: float
    cover: float | None
    anchors: tuple[Anchor, ...]


def tie_name(model: Model, tie: Tie) -> str:
    return listed((model.members[row].id for row in tie.members), most=4)


def ties_of(truss: Truss, section: Section, region: Region | None, zones: list[NodalZone]) -> list[Tie]:
    found = []
    for members, nodes in _runs(truss):
        ends = [_end(truss, region, zones, members[::way], nodes[::way]) for way in (1, -1)]
        found.append(_tie(truss, section, region, members, ends))
    return found


def _runs(truss: Truss) -> list[tuple[list[int], list[int]]]:
    """Chains of ties in line with the same bars asked for, as their members and nodes in order."""
    left = np.flatnonzero(truss.tension > 0).tolist()
    wanted = [(member.diameter, member.count) for member in truss.model.members]
    runs = []
    while left:
        members = [left.pop(0)]
        nodes = truss.ends[members[0]].tolist()
        for _ in range(2):
            while onward := [
                row
                for row in _beyond(truss, members[-1], nodes[-1])
                if row in left and wanted[row] == wanted[members[0]]
            ]:
                left.remove(onward[0])
                members.append(onward[0])
                nodes.append(int(truss.ends[onward[0]].sum()) - nodes[-1])
            members, nodes = members[::-1], nodes[::-1]
        runs.append((members, nodes))
    return runs


def _beyond(truss: Truss, member: int, node: int) -> list[int]:
    """The ties that go straight on where a member ends."""
    meeting = np.flatnonzero((truss.ends == node).any(axis=1) & (truss.tension > 0))
    outward = truss.directions * np.where(truss.ends[:, :1] == node, 1, -1)
    straight = (np.abs(cross(outward[meeting], outward[member])) < IN_LINE) & (
        outward[meeting] @ outward[member] < 0
    )
    return [int(row) for row in meeting[straight]]


def _end(
    truss: Truss, region: Region | None, zones: list[NodalZone], members: list[int], nodes: list[int]
) -> TieEnd:
    node, member, point = nodes[0], members[0], truss.points[nodes[0]]
    outward = (point - truss.points[nodes[1]]) / truss.lengths[member]
    here = [zone for zone in zones if zone.node == node and truss.working[zone.case, member] > 0]
    starts = np.cumsum([0.0, *truss.lengths[members[:-1]]])
    return TieEnd(
        node,
        truss.model.members[member],
        tuple(zip(starts.tolist(), truss.tension[members].tolist(), strict=True)),
        min(zone.extent(outward) for zone in here),
        region.ray(point, outward)[0] if region else None,
        max(region.ray(point, way * left_of(outward))[0] for way in (1, -1)) if region else None,
        lapped=bool(_beyond(truss, member, node)) or _passes_out(truss, node, outward),
        wraps=_wraps(truss, here, member, outward),
    )


def _wraps(truss: Truss, zones: list[NodalZone], member: int, outward: Array) -> bool:
    """Whether a tie ends at a chord that it can be bent round as a link, and not under a bearing's length.

    Of two ties that end at one corner, only the lesser wraps the other.
    """
    node, square = zones[0].node, math.sin(math.radians(15))
    if any(not zone.smeared and abs(np.dot(zone.normal, outward)) < square for zone in zones):
        return False
    meeting = (truss.ends == node).any(axis=1) & truss.working.any(axis=0)
    chords = np.flatnonzero(meeting & (np.abs(truss.directions @ outward) < square)).tolist()
    lesser = truss.tension[member] * (1 + 1e-6)
    return any(not 0 < truss.tension[row] <= lesser or _beyond(truss, row, node) for row in chords)


def _passes_out(truss: Truss, node: int, outward: Array) -> bool:
    """Whether a force that enters by bars continues the tie."""
    name = truss.model.nodes[node].id
    pushes = [
        np.array([load.fx, load.fy]) for load in truss.loads if load.node == name and load.via == "bars"
    ]
    for index, support in enumerate(truss.model.supports):
        if support.node == name and support.via == "bars":
            pushes += list(truss.reactions[:, index])
    return any(push @ outward > 0 and abs(cross(push, outward)) < IN_LINE * norm(push) for push in pushes)


def _tie(
    truss: Truss, section: Section, region: Region | None, members: list[int], ends: list[TieEnd]
) -> Tie:
    given = truss.model.members[members[0]]
    force = float(truss.tension[members].max())
    required = float(tie_steel(force, section.materials.fyd))
    width = min(section.tie_width(truss.model.members[row]) for row in members)
    line = truss.points[truss.ends[members]]
    if region:
        beside = float(region.band(line[:, 0], line[:, 1]).min()) / 2
        corners = norm(from_segment(region.starts[:, None], line[:, 0], line[:, 1])).min()
        clear = min(float(region.distance(line.reshape(-1, 2)).min()), float(corners))
    arrangements = (
        _arranged(size, given.count, required, width, section)
        for size in ((given.diameter,) if given.diameter else _DIAMETERS)
    )
    # The best bars are the nearest to passing, and then the cheapest.
    options: list[tuple[tuple[float, float], Tie]] = []
    for bars in sorted(arrangements, key=_cost):
        # A bend only adds to the cost, so dearer bars cannot beat those that already pass.
        if any(excess == 1 and cost < _cost(bars) for (excess, cost), _ in options):
            break
        diameter = bars.diameter
        across, within = (
            float(room_for_bars(section.materials, count, diameter, section.cover))
            for count in (bars.per_layer, bars.layers)
        )
        cover = (
            max(round(min(beside - bars.depth / 2, clear - diameter / 2), 6), THINNEST) if region else None
        )
        crowding = max(across / section.thickness, within / width, section.cover / (cover or math.inf), 1.0)
        if any(noise_free(excess) < noise_free(crowding) for (excess, _), _ in options):
            continue
        anchors = tuple(anchor(end, bars, section) for end in ends)
        tie = Tie(tuple(members), force, required, width, bars, across, within, cover, anchors)
        bends = sum(end.detail == "bend" for end in anchors)
        excess = max(crowding, *(end.utilisation for end in anchors))
        options.append(((excess, _cost(bars) * (1 + _COST_OF_A_BEND * bends)), tie))
    return min(options, key=lambda option: noise_free(*option[0]))[1]


def _arranged(diameter: float, count: int | None, required: float, width: float, section: Section) -> Bars:
    """Equal layers across the thickness, spread over the tie's width."""
    gap = float(detailing.minimum_gap(diameter, section.aggregate, section.parameters))
    inside = section.thickness - 2 * section.cover
    most = max(int((inside + gap) / (diameter + gap) + 1e-9), 1)
    layers = max(math.ceil((width - 2 * section.tie_offset) / _WIDEST_PITCH - 1e-9), 0) + 1
    if count is None:
        least = math.ceil(required / float(rules.bars_area(1, diameter)) - 1e-9)
        layers = max(layers, math.ceil(least / most))
        per_layer = max(math.ceil(least / layers), min(math.ceil(inside / _WIDEST_PITCH) + 1, most))
        count = per_layer * layers
    else:
        layers = max(min(layers, count // 2), math.ceil(count / most))
        per_layer = math.ceil(count / layers)
    room = (width - 2 * section.cover - diameter) / max(layers - 1, 1)
    pitch = max(min(width / layers, room), diameter + gap)
    layer_gap = pitch - diameter if layers > 1 else 2 * section.cover
    return Bars(diameter, count, per_layer, layers, layer_gap)


def _cost(bars: Bars) -> float:
    return bars.area + _COST_OF_A_BAR * bars.count
