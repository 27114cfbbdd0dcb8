"""A scheme for one layer is a spacing, with or without a base mesh. It is first estimated, then laid out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import maximum_filter1d

from soffit.eurocode import bars
from soffit.slab.reinforcement.bars import BarZone, is_top
from soffit.slab.reinforcement.layout.cover import Candidates, candidates_of, cover
from soffit.slab.reinforcement.layout.raster import Raster
from soffit.slab.reinforcement.layout.stretches import (
    SHORTFALL,
    Option,
    Stretches,
    edge_borrowing,
    option,
    stretches_of,
    wanted_cells,
)
from soffit.slab.reinforcement.layout.strips import Strips, blocked, needs, strips_of
from soffit.slab.reinforcement.placing import bar_lines
from soffit.slab.reinforcement.section import Section
from soffit.types import Array, Mask


@dataclass(frozen=True, eq=False)
class Scheme:
    """`given` holds the base mesh and the locked zones. `tracks` has the options of each track still free.

    `clash` is the price in kg of a mesh that runs into locked bars.
    """

    strips: Strips
    given: tuple[BarZone, ...]
    tracks: tuple[tuple[int, tuple[Option, ...]], ...]
    clash: float = 0.0

    def options(self, stage: int, diameters: Sequence[float]) -> list[Option]:
        own = self.tracks[stage][1] if stage < len(self.tracks) else ()
        return [choice for choice in own if choice.diameter in diameters]


def schemes_for(raster: Raster, section: Section, locked: Sequence[BarZone]) -> Iterator[Scheme]:
    rules, top = section.rules, is_top(raster.layer)
    fixed = next((zone for zone in locked if zone.covers(raster.slab.bounds)), None)
    asked = rules.top_mesh if top else rules.bottom_mesh
    if fixed:
        position = fixed.across[0] + (fixed.spacing / 2 if fixed.offset is None else fixed.offset) / 1000
        offset = round(1000 * (position - raster.across[0]), 3) % fixed.spacing
        strips = strips_of(raster, section, fixed.spacing, offset)
        yield _scheme(strips, section, None, locked, [(1, _added(strips, section))])
    elif asked:
        strips = strips_of(raster, section, asked.spacing)
        yield _scheme(strips, section, asked.diameter, locked, [(1, _added(strips, section))])
    else:
        for spacing in rules.spacings(raster.slab.thickness):
            yield from _free_schemes(raster, section, locked, spacing)


def _free_schemes(
    raster: Raster, section: Section, locked: Sequence[BarZone], spacing: float
) -> Iterator[Scheme]:
    rules = section.rules
    two_tracks = spacing >= 2 * rules.min_spacing
    strips = strips_of(raster, section, spacing, None if two_tracks else spacing / 2)
    added = [(1, _added(strips, section))] if two_tracks else []
    sizes = [size for size in sorted(rules.diameters) if fits(section, size, spacing / (1 + two_tracks))]
    sizes = sizes or [min(rules.diameters)]
    if is_top(raster.layer):
        first = [option(strips, section, size, spacing, strips.offsets[0]) for size in sizes]
        if two_tracks and not rules.stagger:
            offset = min(strips.offsets)
            first, added = first + [option(strips, section, size, spacing / 2, offset) for size in sizes], []
        yield _scheme(strips, section, None, locked, [(0, first), *added])
    else:
        enough = [size for size in sizes if is_minimum(strips, section, size)]
        yield from (_scheme(strips, section, size, locked, added) for size in enough or sizes[-1:])


def is_minimum(strips: Strips, section: Section, diameter: float) -> bool:
    """Whether a mesh of this size is minimum steel by itself."""
    least = section.least_steel(section.depth(strips.layer, diameter))
    return bool(bars.area_per_metre(diameter, strips.spacing) >= least)


def fits(section: Section, diameter: float, pitch: float) -> bool:
    """Whether bars at this pitch leave the clear gap, in a slab deep enough for two layers of them."""
    shallow = 2 * diameter > section.h / 2 - section.side_cover
    return bool(pitch - diameter >= section.least_gap(diameter)) and not shallow


def _added(strips: Strips, section: Section) -> list[Option]:
    """In every gap of the first track, or in every other gap where that leaves no gap too wide."""
    spacings = (1, 2) if strips.spacing <= section.peak_spacing else (1,)
    sizes = [size for size in sorted(section.rules.diameters) if fits(section, size, strips.spacing / 2)]
    return [
        option(strips, section, size, n * strips.spacing, strips.offsets[1])
        for size in sizes
        for n in spacings
    ]


def _scheme(
    strips: Strips,
    section: Section,
    mesh: float | None,
    locked: Sequence[BarZone],
    tracks: Sequence[tuple[int, Sequence[Option]]],
) -> Scheme:
    """Locked zones whose offset is blank are settled clear of the first track."""
    slab = strips.raster.slab
    guide = [] if any(zone.covers(slab.bounds) for zone in locked) else [strips.mesh(mesh or 10.0)]
    lines = bar_lines(slab, section, [*guide, *locked]) if locked else {}
    settled = [
        replace(zone, offset=round(1000 * float(_regular(lines[zone][0]) - zone.across[0]), 3) % zone.spacing)
        if zone.offset is None and len(lines[zone][0])
        else zone
        for zone in locked
    ]
    clash = SHORTFALL * float(strips.area[blocked(strips, section, settled, 0)].sum()) if mesh else 0.0
    free = tuple((track, tuple(options)) for track, options in tracks if options)
    return Scheme(strips, (*(guide if mesh else ()), *settled), free, clash)


def _regular(positions: Array) -> float:
    """One of a zone's lines. The first and the last may have moved in from an edge."""
    return float(positions[int(len(positions) > 2)])


def mass_of(strips: Strips, section: Section, zone: BarZone) -> float:
    """In kg, near enough to choose between layouts."""
    chosen = option(strips, section, zone.diameter, zone.spacing, 0.0)
    rows = np.diff(np.clip(strips.borders, *zone.across)) / np.diff(strips.borders)
    cells = np.diff(np.clip(strips.stations, *zone.along)) / np.diff(strips.stations)
    laps = (zone.along[1] - zone.along[0]) // section.rules.stock_length * 1.5 * chosen.anchorage
    covered = rows @ (strips.area + chosen.tail * strips.ends) @ cells
    return chosen.mass * float(covered + laps * (zone.across[1] - zone.across[0]))


def shortfall(strips: Strips, section: Section, zones: Sequence[BarZone]) -> float:
    """The price in kg of the steel that these zones leave missing."""
    smallest = min(zone.diameter for zone in zones) if zones else min(section.rules.diameters)
    missing = needs(strips, section, zones, [smallest])[smallest].steel
    return SHORTFALL * float(np.sum(bars.steel_mass(missing + 100.0 * (missing > 1e-3), strips.area)))


def first_stretches(scheme: Scheme, section: Section) -> Stretches | None:
    """For estimates, with every size of bar."""
    if not scheme.tracks:
        return None
    options = scheme.tracks[0][1]
    need = needs(scheme.strips, section, scheme.given, sorted({choice.diameter for choice in options}))
    everywhere = np.ones(scheme.strips.area.shape, bool)
    return stretches_of(scheme.strips, need, options, everywhere, ~everywhere)


def candidates(
    scheme: Scheme, section: Section, stage: int, diameters: Sequence[float], placed: Sequence[BarZone]
) -> Candidates | None:
    """The zones that one track might have, or None if it needs none."""
    strips, options = scheme.strips, scheme.options(stage, diameters)
    if not options:
        return None
    track = scheme.tracks[stage][0]
    tracks = (0, 1) if any(choice.spacing < strips.spacing for choice in options) else (track,)
    locked = [zone for zone in scheme.given if zone.locked]
    taken: Mask = np.any([blocked(strips, section, locked, own) for own in tracks], axis=0)
    open_cells, last_chance = ~taken, np.zeros_like(taken)
    if locked and stage + 1 < len(scheme.tracks):
        # Within an anchorage of locked bars, what one track cannot reach is left to the other.
        size = 2 * int(max(choice.anchorage for choice in options) / strips.raster.cell) + 1
        last_chance = maximum_filter1d(
            blocked(strips, section, locked, scheme.tracks[stage + 1][0]), size, axis=1
        )
        open_cells = ~maximum_filter1d(taken, size, axis=1)
    need = needs(strips, section, placed, sorted({choice.diameter for choice in options}))
    wanted = wanted_cells(need) & open_cells
    if not wanted.any():
        return None
    lent = np.any([edge_borrowing(strips, section, own, wanted) for own in tracks], axis=0)
    found = stretches_of(strips, need, options, open_cells, last_chance, tuple(lent))
    return candidates_of(found, section.rules, taken)


def lay_out(
    scheme: Scheme, section: Section, diameters: Sequence[float], zone_cost: float, first: Candidates | None
) -> list[BarZone]:
    """Each track in turn. `first` are the `candidates` of the first, which do not depend on the cost."""
    zones = list(scheme.given)
    for stage in range(len(scheme.tracks)):
        found = candidates(scheme, section, stage, diameters, zones) if stage else first
        if found is not None:
            zones += cover(found, scheme.options(stage + 1, diameters), zone_cost)
    return zones
