"""The procedure of Kannius and Zakrzewski: a box round each group of moments, and a denser box inside it.

The bars of the outer box carry half the group's peak moment. The inner box has the same bars again, between
them. At the bottom, both boxes add to a mesh of minimum steel. Boxes that would overlap are joined, because their
bars would collide.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import ndimage

from soffit.slab.field import LAYERS, Layer
from soffit.slab.reinforcement.bars import BarZone, is_top
from soffit.slab.reinforcement.demand import Demand
from soffit.slab.reinforcement.layout import schemes
from soffit.slab.reinforcement.layout.cover import comparable, rounded_ends
from soffit.slab.reinforcement.layout.raster import Raster
from soffit.slab.reinforcement.layout.shear_steel import with_shear_steel
from soffit.slab.reinforcement.layout.stretches import Option, cells_in_need, edge_needs, option_of
from soffit.slab.reinforcement.layout.strips import Strips, needs, strips_of
from soffit.slab.reinforcement.section import Section
from soffit.types import Mask

Box = tuple[int, int, float, float]  # The first strip, the last strip, and the start and end of the bars.


def two_level(demand: Demand, rasters: Mapping[Layer, Raster]) -> list[BarZone]:
    """The steel for shear is first sized at the depth of the largest bar allowed, then at that of the largest used."""
    rules = demand.section.rules
    zones = _lay_out_slab(demand, rasters, rules.diameters)
    used = tuple(size for size in rules.diameters if size <= max(zone.diameter for zone in zones))
    return _lay_out_slab(demand, rasters, used) if used and max(used) < max(rules.diameters) else zones


def _lay_out_slab(
    demand: Demand, rasters: Mapping[Layer, Raster], diameters: tuple[float, ...]
) -> list[BarZone]:
    section = replace(demand.section, rules=replace(demand.section.rules, diameters=diameters))
    rasters = with_shear_steel(rasters, demand, max(diameters))
    zones: list[BarZone] = []
    for layer in sorted(LAYERS, key=section.is_outer, reverse=True):
        zones += _lay_out_layer(rasters[layer], section.resting_on(zones))
    return zones


def _lay_out_layer(raster: Raster, section: Section) -> list[BarZone]:
    """The lightest layout at any allowed spacing. The mesh is heavier than minimum steel only if it has to be."""
    rules, top = section.rules, is_top(raster.layer)
    given_mesh = rules.top_mesh if top else rules.bottom_mesh
    layouts = []
    for spacing in [given_mesh.spacing] if given_mesh else rules.spacings(raster.slab.thickness):
        two_tracks = bool(given_mesh) or spacing >= 2 * rules.min_spacing
        strips = strips_of(raster, section, spacing, None if two_tracks else spacing / 2)
        sizes = schemes.sizes_that_fit(section, spacing / (1 + two_tracks))
        for mesh in [given_mesh.diameter] if given_mesh else [None] if top else sizes:
            base = [strips.mesh(mesh)] if mesh else []
            if (
                mesh
                and not given_mesh
                and mesh != sizes[-1]
                and not schemes.gives_minimum_steel(strips, section, mesh)
            ):
                continue
            zones = base + (
                _boxes(strips, section, base, sizes, two_tracks) if two_tracks or not mesh else []
            )
            missing = schemes.missing_steel_cost(strips, section, zones)
            layouts.append((missing + sum(schemes.mass_of(strips, section, zone) for zone in zones), zones))
            if not missing:
                break
    # Of equally light layouts, the one with the fewest zones is taken.
    return min(layouts, key=lambda layout: (comparable(layout[0]), len(layout[1])))[1]


def _boxes(
    strips: Strips, section: Section, base: Sequence[BarZone], sizes: Sequence[float], two_tracks: bool
) -> list[BarZone]:
    need = needs(strips, section, base, sizes)
    in_need = cells_in_need(need)
    spacing, (first, second) = strips.spacing, strips.offsets
    # Over a mesh the two levels share the gaps between its bars.
    lines = [(2 * spacing, second), (2 * spacing, second + spacing)]
    lines = lines if base else [(spacing, first), (spacing, second)][: 1 + two_tracks]
    choices = [[option_of(strips, section, size, *line) for line in lines] for size in sizes]
    at_edges = np.any([edge_needs(strips, section, track, in_need) for track in range(len(lines))], axis=0)

    def levels(cells: Mask) -> list[tuple[Option, Box]]:
        """The outer box and any inner box for a group of cells, with the smallest bars that are enough."""
        for bars in choices:
            needed = need[bars[0].diameter]
            needs_inner = cells & ((needed.steel > bars[0].steel) | (needed.bars > 1000 / bars[0].spacing))
            if needed.steel[cells].max() <= len(bars) * bars[0].steel and (
                two_tracks or not needs_inner.any()
            ):
                break
        parts = zip(bars, (cells, needs_inner), strict=False)
        return [(level, _box(strips, section, level, part, at_edges)) for level, part in parts if part.any()]

    labels, count = ndimage.label(in_need, np.ones((3, 3)))
    groups = [labels == number for number in range(1, count + 1)]
    designs = [levels(cells) for cells in groups]
    while pair := _overlapping([design[0][1] for design in designs]):
        kept, joined = pair
        groups[kept] |= groups[joined]
        designs[kept] = levels(groups[kept])
        del groups[joined], designs[joined]
    return [
        strips.zone(
            box[2:], strips.borders[[box[0], box[1] + 1]].tolist(), bars.diameter, bars.spacing, bars.offset
        )
        for design in designs
        for bars, box in design
    ]


def _box(strips: Strips, section: Section, bars: Option, cells: Mask, at_edges: Mask) -> Box:
    """The box that encloses the cells, with a full anchorage length added at each end."""
    reached, before, after = at_edges
    near = ndimage.maximum_filter1d(
        cells, 2 * math.ceil(strips.spacing / 500 / strips.raster.cell) + 1, axis=1
    )
    rows, columns = np.nonzero(cells | (reached & near))
    first = int((rows - before[rows, columns]).min())
    last = int((rows + after[rows, columns]).max())
    ends = strips.stations[[columns.min(), columns.max() + 1]] + (-bars.anchorage, bars.anchorage)
    start, end = rounded_ends(ends[:1], ends[1:], strips.raster.along, section.rules, np.array(bars.bent_leg))
    return first, last, float(start[0]), float(end[0])


def _overlapping(boxes: Sequence[Box]) -> tuple[int, int] | None:
    """The indices of the first two boxes that overlap, if any do."""
    for second, b in enumerate(boxes):
        for first, a in enumerate(boxes[:second]):
            if a[0] <= b[1] and b[0] <= a[1] and a[2] < b[3] and b[2] < a[3]:
                return first, second
    return None
