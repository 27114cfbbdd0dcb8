"""The procedure of Kannius and Zakrzewski: a box round each group of moments, and a denser box inside it.

The outer bars carry half the group's peak, and the inner box has the same bars again between them. At the
bottom both add to a mesh of minimum steel. Boxes that would overlap are joined, since their bars would collide.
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
from soffit.slab.reinforcement.layout.cover import rounded
from soffit.slab.reinforcement.layout.raster import Raster
from soffit.slab.reinforcement.layout.shear_steel import with_shear_steel
from soffit.slab.reinforcement.layout.stretches import Option, edge_borrowing, option, wanted_cells
from soffit.slab.reinforcement.layout.strips import Strips, needs, strips_of
from soffit.slab.reinforcement.section import Section
from soffit.types import Mask

Box = tuple[int, int, float, float]  # first and last strip, start and end


def two_level(demand: Demand, rasters: Mapping[Layer, Raster]) -> list[BarZone]:
    """Steel for shear is first sized for the depth of the largest bar allowed, then of the largest used."""
    rules = demand.section.rules
    zones = _layers(demand, rasters, rules.diameters)
    used = tuple(size for size in rules.diameters if size <= max(zone.diameter for zone in zones))
    return _layers(demand, rasters, used) if used and max(used) < max(rules.diameters) else zones


def _layers(demand: Demand, rasters: Mapping[Layer, Raster], diameters: tuple[float, ...]) -> list[BarZone]:
    section = replace(demand.section, rules=replace(demand.section.rules, diameters=diameters))
    rasters = with_shear_steel(rasters, demand, max(diameters))
    zones: list[BarZone] = []
    for layer in sorted(LAYERS, key=section.is_outer, reverse=True):
        zones += _layer(rasters[layer], section.resting_on(zones))
    return zones


def _layer(raster: Raster, section: Section) -> list[BarZone]:
    """The lightest over the allowed spacings. The mesh is heavier than minimum steel only if it has to be."""
    rules, top = section.rules, is_top(raster.layer)
    asked = rules.top_mesh if top else rules.bottom_mesh
    layouts = []
    for spacing in [asked.spacing] if asked else rules.spacings(raster.slab.thickness):
        two_tracks = bool(asked) or spacing >= 2 * rules.min_spacing
        strips = strips_of(raster, section, spacing, None if two_tracks else spacing / 2)
        sizes = [
            size
            for size in sorted(rules.diameters)
            if schemes.fits(section, size, spacing / (1 + two_tracks))
        ]
        sizes = sizes or [min(rules.diameters)]
        for mesh in [asked.diameter] if asked else [None] if top else sizes:
            base = [strips.mesh(mesh)] if mesh else []
            if mesh and not asked and mesh != sizes[-1] and not schemes.is_minimum(strips, section, mesh):
                continue
            zones = base + (
                _boxes(strips, section, base, sizes, two_tracks) if two_tracks or not mesh else []
            )
            missing = schemes.shortfall(strips, section, zones)
            layouts.append((missing + sum(schemes.mass_of(strips, section, zone) for zone in zones), zones))
            if not missing:
                break
    return min(layouts, key=lambda layout: layout[0])[1]


def _boxes(
    strips: Strips, section: Section, base: Sequence[BarZone], sizes: Sequence[float], two_tracks: bool
) -> list[BarZone]:
    need = needs(strips, section, base, sizes)
    wanted = wanted_cells(need)
    spacing, (first, second) = strips.spacing, strips.offsets
    # Over a mesh the two levels share the gaps between its bars.
    lines = [(2 * spacing, second), (2 * spacing, second + spacing)]
    lines = lines if base else [(spacing, first), (spacing, second)][: 1 + two_tracks]
    choices = [[option(strips, section, size, *line) for line in lines] for size in sizes]
    lent = np.any([edge_borrowing(strips, section, track, wanted) for track in range(len(lines))], axis=0)

    def levels(cells: Mask) -> list[tuple[Option, Box]]:
        for bars in choices:
            own = need[bars[0].diameter]
            short = cells & ((own.steel > bars[0].steel) | (own.bars > 1000 / bars[0].spacing))
            if own.steel[cells].max() <= len(bars) * bars[0].steel and (two_tracks or not short.any()):
                break
        parts = zip(bars, (cells, short), strict=False)
        return [(level, _box(strips, section, level, part, lent)) for level, part in parts if part.any()]

    labels, count = ndimage.label(wanted, np.ones((3, 3)))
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


def _box(strips: Strips, section: Section, bars: Option, cells: Mask, lent: Mask) -> Box:
    """Round the cells, with a full anchorage added at each end."""
    reached, before, after = lent
    near = ndimage.maximum_filter1d(
        cells, 2 * math.ceil(strips.spacing / 500 / strips.raster.cell) + 1, axis=1
    )
    rows, columns = np.nonzero(cells | (reached & near))
    first = int((rows - before[rows, columns]).min())
    last = int((rows + after[rows, columns]).max())
    ends = strips.stations[[columns.min(), columns.max() + 1]] + (-bars.anchorage, bars.anchorage)
    start, end = rounded(ends[:1], ends[1:], strips.raster.along, section.rules, np.array(bars.tail))
    return first, last, float(start[0]), float(end[0])


def _overlapping(boxes: Sequence[Box]) -> tuple[int, int] | None:
    for second, b in enumerate(boxes):
        for first, a in enumerate(boxes[:second]):
            if a[0] <= b[1] and b[0] <= a[1] and a[2] < b[3] and b[2] < a[3]:
                return first, second
    return None
