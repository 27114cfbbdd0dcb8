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
    MISSING_STEEL_FACTOR,
    Option,
    Stretches,
    cells_in_need,
    edge_needs,
    option_of,
    stretches_of,
)
from soffit.slab.reinforcement.layout.strips import Strips, blocked_cells, needs, strips_of
from soffit.slab.reinforcement.placing import bar_lines
from soffit.slab.reinforcement.section import Section
from soffit.types import Array, Mask


@dataclass(frozen=True, eq=False)
class Scheme:
    """One way to reinforce a layer.

    given: the base mesh and the locked zones.
    tracks: the number and the options of each track that is still free. Each is one stage of the layout.
    clash_cost: the cost of a base mesh that runs into locked bars.
    """

    strips: Strips
    given: tuple[BarZone, ...]
    tracks: tuple[tuple[int, tuple[Option, ...]], ...]
    clash_cost: float = 0.0

    def options(self, stage: int, diameters: Sequence[float]) -> list[Option]:
        options = self.tracks[stage][1] if stage < len(self.tracks) else ()
        return [choice for choice in options if choice.diameter in diameters]


def schemes_for(raster: Raster, section: Section, locked: Sequence[BarZone]) -> Iterator[Scheme]:
    """A locked mesh, or a mesh that the rules give, leaves one scheme. Otherwise each spacing has some."""
    rules, top = section.rules, is_top(raster.layer)
    locked_mesh = next((zone for zone in locked if zone.covers(raster.slab.bounds)), None)
    given_mesh = rules.top_mesh if top else rules.bottom_mesh
    if locked_mesh:
        position = (
            locked_mesh.across[0]
            + (locked_mesh.spacing / 2 if locked_mesh.offset is None else locked_mesh.offset) / 1000
        )
        offset = round(1000 * (position - raster.across[0]), 3) % locked_mesh.spacing
        strips = strips_of(raster, section, locked_mesh.spacing, offset)
        yield _scheme(strips, section, None, locked, [(1, _added_options(strips, section))])
    elif given_mesh:
        strips = strips_of(raster, section, given_mesh.spacing)
        yield _scheme(strips, section, given_mesh.diameter, locked, [(1, _added_options(strips, section))])
    else:
        for spacing in rules.spacings(raster.slab.thickness):
            yield from _schemes_at_spacing(raster, section, locked, spacing)


def _schemes_at_spacing(
    raster: Raster, section: Section, locked: Sequence[BarZone], spacing: float
) -> Iterator[Scheme]:
    rules = section.rules
    two_tracks = spacing >= 2 * rules.min_spacing
    strips = strips_of(raster, section, spacing, None if two_tracks else spacing / 2)
    added = [(1, _added_options(strips, section))] if two_tracks else []
    sizes = sizes_that_fit(section, spacing / (1 + two_tracks))
    if is_top(raster.layer):
        first = [option_of(strips, section, size, spacing, strips.offsets[0]) for size in sizes]
        if two_tracks and not rules.stagger:
            offset = min(strips.offsets)
            first, added = (
                first + [option_of(strips, section, size, spacing / 2, offset) for size in sizes],
                [],
            )
        yield _scheme(strips, section, None, locked, [(0, first), *added])
    else:
        enough = [size for size in sizes if gives_minimum_steel(strips, section, size)]
        yield from (_scheme(strips, section, size, locked, added) for size in enough or sizes[-1:])


def gives_minimum_steel(strips: Strips, section: Section, diameter: float) -> bool:
    """Whether a mesh of this diameter gives the minimum steel without added bars."""
    least = section.least_steel(section.depth(strips.layer, diameter))
    return bool(bars.area_per_metre(diameter, strips.spacing) >= least)


def sizes_that_fit(section: Section, pitch: float) -> list[float]:
    """The allowed diameters that fit at this pitch in mm. If none does, the smallest is left for the check to fail."""
    sizes = sorted(section.rules.diameters)
    return [size for size in sizes if _fits(section, size, pitch)] or sizes[:1]


def _fits(section: Section, diameter: float, pitch: float) -> bool:
    """Whether bars at this pitch leave the clear gap, in a slab deep enough for two layers of them."""
    shallow = 2 * diameter > section.h / 2 - section.side_cover
    return bool(pitch - diameter >= section.least_gap(diameter)) and not shallow


def _added_options(strips: Strips, section: Section) -> list[Option]:
    """Options for the second track: a bar in every gap of the first, or in every other gap if those are narrow."""
    spacings = (1, 2) if strips.spacing <= section.peak_spacing else (1,)
    sizes = [size for size in sorted(section.rules.diameters) if _fits(section, size, strips.spacing / 2)]
    return [
        option_of(strips, section, size, n * strips.spacing, strips.offsets[1])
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
    """A locked zone with a blank offset is given one that keeps its bars clear of the first track."""
    slab = strips.raster.slab
    first_track = [] if any(zone.covers(slab.bounds) for zone in locked) else [strips.mesh(mesh or 10.0)]
    lines = bar_lines(slab, section, [*first_track, *locked]) if locked else {}
    positioned = [
        replace(
            zone, offset=round(1000 * float(_regular_line(lines[zone][0]) - zone.across[0]), 3) % zone.spacing
        )
        if zone.offset is None and len(lines[zone][0])
        else zone
        for zone in locked
    ]
    clash_cost = (
        MISSING_STEEL_FACTOR * float(strips.area[blocked_cells(strips, section, positioned, 0)].sum())
        if mesh
        else 0.0
    )
    free = tuple((track, tuple(options)) for track, options in tracks if options)
    return Scheme(strips, (*(first_track if mesh else ()), *positioned), free, clash_cost)


def _regular_line(positions: Array) -> float:
    """A line of a zone that keeps its regular position. The first and the last may have moved in from an edge."""
    return float(positions[int(len(positions) > 2)])


def mass_of(strips: Strips, section: Section, zone: BarZone) -> float:
    """An estimate of the zone's mass in kg, which is close enough to compare layouts."""
    chosen = option_of(strips, section, zone.diameter, zone.spacing, 0.0)
    rows = np.diff(np.clip(strips.borders, *zone.across)) / np.diff(strips.borders)
    cells = np.diff(np.clip(strips.stations, *zone.along)) / np.diff(strips.stations)
    laps = (zone.along[1] - zone.along[0]) // section.rules.stock_length * 1.5 * chosen.anchorage
    covered = rows @ (strips.area + chosen.bent_leg * strips.edge_width) @ cells
    return chosen.mass * float(covered + laps * (zone.across[1] - zone.across[0]))


def missing_steel_cost(strips: Strips, section: Section, zones: Sequence[BarZone]) -> float:
    """The cost of the steel that is still missing with these zones."""
    smallest = min(zone.diameter for zone in zones) if zones else min(section.rules.diameters)
    missing = needs(strips, section, zones, [smallest])[smallest].steel
    return MISSING_STEEL_FACTOR * float(
        np.sum(bars.steel_mass(missing + 100.0 * (missing > 1e-3), strips.area))
    )


def first_stretches(scheme: Scheme, section: Section) -> Stretches | None:
    """The first track's stretches, with every diameter of bar. They are only for an estimate of the cost."""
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
    blocked: Mask = np.any([blocked_cells(strips, section, locked, each) for each in tracks], axis=0)
    open_cells, next_track_blocked = ~blocked, np.zeros_like(blocked)
    if locked and stage + 1 < len(scheme.tracks):
        # Within an anchorage length of locked bars, a blocked track leaves its cells to the other track.
        size = 2 * int(max(choice.anchorage for choice in options) / strips.raster.cell) + 1
        next_track_blocked = maximum_filter1d(
            blocked_cells(strips, section, locked, scheme.tracks[stage + 1][0]), size, axis=1
        )
        open_cells = ~maximum_filter1d(blocked, size, axis=1)
    need = needs(strips, section, placed, sorted({choice.diameter for choice in options}))
    in_need = cells_in_need(need) & open_cells
    if not in_need.any():
        return None
    at_edges = np.any([edge_needs(strips, section, each, in_need) for each in tracks], axis=0)
    found = stretches_of(strips, need, options, open_cells, next_track_blocked, tuple(at_edges))
    return candidates_of(found, section.rules, blocked)


def lay_out(
    scheme: Scheme, section: Section, diameters: Sequence[float], zone_cost: float, first: Candidates | None
) -> list[BarZone]:
    """The scheme's zones, one track after another.

    `first` holds the first track's `candidates`. They do not depend on the cost of a zone, so the caller keeps them.
    """
    zones = list(scheme.given)
    for stage in range(len(scheme.tracks)):
        found = candidates(scheme, section, stage, diameters, zones) if stage else first
        if found is not None:
            zones += cover(found, scheme.options(stage + 1, diameters), zone_cost)
    return zones
