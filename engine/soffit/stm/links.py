"""Steel that the truss does not show: a corbel's links, and bars across the thickness at a narrow bearing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from soffit.eurocode.maths import maximum
from soffit.eurocode.national import rule
from soffit.eurocode.struts import tie_steel
from soffit.governing import for_display, noise_free
from soffit.rebar.anchorage import room_for_bars
from soffit.stm import rules
from soffit.stm.model import Section
from soffit.stm.region import ROUNDING, Region, left_of
from soffit.stm.ties import Tie
from soffit.stm.truss import Truss
from soffit.stm.zones import THINNEST, NodalZone
from soffit.types import Array, Number

Purpose: TypeAlias = Literal["horizontal corbel links", "vertical corbel links", "links across the thickness"]
K_HORIZONTAL_LINKS, K_VERTICAL_LINKS = 0.25, 0.5  # k1 and k2 of J.3, as recommended
_DIAMETERS = (8, 10, 12, 16, 20, 25)
_EASY_PITCH, _WIDEST_PITCH = 75.0, 300.0  # mm
_ALONG = math.cos(math.radians(30))


@rule("Steel needed in the links", "A_s,lnk", "mm²", digits=0)
def link_steel(
    purpose: Purpose, force: Number, main_steel: Number, breadth: Number, thickness: Number, fyd: Number
) -> Number:
    """The area of all the legs. J.3(2) and (3) apply to a corbel, and (6.58) behind a narrow bearing."""
    if purpose == "horizontal corbel links":
        return K_HORIZONTAL_LINKS * main_steel
    if purpose == "vertical corbel links":
        return K_VERTICAL_LINKS * tie_steel(force, fyd)
    return tie_steel(force / 4 * maximum(1 - breadth / thickness, 0.0), fyd)


@dataclass(frozen=True)
class Links:
    """`count` links of two legs, spread over `extent` mm, at a bearing that carries `force`.

    A corbel has its `arm` ac, its `height` hc and its `main_steel`; a narrow bearing has its `breadth`.
    """

    node: int
    case: int
    purpose: Purpose
    force: float
    extent: float
    arm: float = 0.0
    height: float = 0.0
    main_steel: float = 0.0
    breadth: float = 0.0
    diameter: float = 0.0
    count: int = 0

    def required(self, section: Section) -> float:
        fyd = section.materials.fyd
        return float(
            link_steel(self.purpose, self.force, self.main_steel, self.breadth, section.thickness, fyd)
        )

    @property
    def area(self) -> float:
        return float(rules.bars_area(2 * self.count, self.diameter))

    def needed_extent(self, section: Section) -> float:
        return float(room_for_bars(section.materials, self.count, self.diameter, 0.0))

    def __str__(self) -> str:
        return f"{self.count} Ø{self.diameter:g} links over {for_display(self.extent):.0f} mm"


def links_of(
    truss: Truss, section: Section, region: Region | None, zones: list[NodalZone], ties: list[Tie]
) -> list[Links]:
    """The links for each node and purpose, from the load case that needs the most steel."""
    found: list[Links] = []
    for zone in zones:
        for face in (face for face in zone.faces if face.breadth < section.thickness):
            extent = rules.BURSTING_ZONE * section.thickness
            if region:
                ends = (region.ray(truss.points[zone.node], way * np.array(zone.normal)) for way in (-1, 1))
                extent = max(min(extent, sum(reach for reach, _ in ends) - 2 * section.cover), THINNEST)
            purpose: Purpose = "links across the thickness"
            found.append(Links(zone.node, zone.case, purpose, face.force, extent, breadth=face.breadth))
        if region:
            found += _corbel(truss, region, zone, ties)
    found.sort(key=lambda links: noise_free(links.node, links.required(section)))
    return [_chosen(links, section) for links in {(each.node, each.purpose): each for each in found}.values()]


def _corbel(truss: Truss, region: Region, zone: NodalZone, ties: list[Tie]) -> Iterator[Links]:
    """A corbel is a load, held back by a tie, on concrete that projects from a face no further than it is high."""
    name, point = truss.model.nodes[zone.node].id, truss.points[zone.node]
    load = next((face for face in zone.faces if face.name == "load"), None)
    held = {support.node for support in truss.model.supports}
    if load is None or name in held:
        return
    supports = truss.points[[node.id in held for node in truss.model.nodes]]
    down = np.array(zone.normal)
    outward = truss.directions * np.where(truss.ends[:, :1] == zone.node, 1, -1)
    pulled = (truss.ends == zone.node).any(axis=1) & (truss.working[zone.case] > 0)
    for back in (left_of(down), -left_of(down)):
        holding = np.flatnonzero(pulled & (outward @ back > _ALONG)).tolist()
        if holding and (root := _root(region, point, back, down, supports)):
            arm, height, depth = root
            main = sum(tie.bars.area for tie in ties if set(holding) & set(tie.members))
            links = Links(zone.node, zone.case, "vertical corbel links", load.force, arm, arm, height, main)
            if arm <= height / 2 + ROUNDING:
                links = replace(links, purpose="horizontal corbel links", extent=2 * depth / 3)
            yield links


def _root(
    region: Region, point: Array, back: Array, down: Array, supports: Array
) -> tuple[float, float, float] | None:
    """ac, hc and d, at the nearest corner where the soffit under a load turns down into a face.

    An outline without such corners is a corbel cut from its column, and the root is at the first support.
    """
    above, below = (region.ray(point, way * down)[0] for way in (-1, 1))
    offsets = region.outer_reentrant - point
    if not len(offsets) and len(supports) and (first := float(((supports - point) @ back).min())) > 0:
        inside = point + (first - THINNEST / 2) * back
        offsets = (first * back + region.ray(inside, down)[0] * down)[None]
    roots = [
        (arm, above + depth, depth)
        for arm, depth in zip((offsets @ back).tolist(), (offsets @ down).tolist(), strict=True)
        if THINNEST <= arm <= above + depth + ROUNDING and depth > below - THINNEST
    ]
    return min(roots, key=lambda root: noise_free(*root), default=None)


def _chosen(links: Links, section: Section) -> Links:
    """The smallest bar that is easy to fix, or else the largest."""
    for diameter in _DIAMETERS:
        needed = links.required(section) / float(rules.bars_area(2, diameter))
        count = max(math.ceil(needed - 1e-9), math.ceil(links.extent / _WIDEST_PITCH - 1e-9), 2)
        if (count - 1) * _EASY_PITCH <= links.extent + ROUNDING or count == 2:
            break
    return replace(links, diameter=diameter, count=count)
