"""What the bars must carry. The layout and the check both start from this, and are otherwise independent."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from soffit.eurocode import detailing
from soffit.governing import EQUAL_WITHIN, first_largest
from soffit.slab.field import LAYERS, Layer, MomentField
from soffit.slab.model import Slab, Wall
from soffit.slab.reinforcement.column_bands import ColumnBand, band_sections
from soffit.slab.reinforcement.edges import FreeEdge, free_edges, strip_width
from soffit.slab.reinforcement.section import Section
from soffit.slab.reinforcement.shear_flow import ShearFlow, shear_flow
from soffit.slab.sampling import interpolation
from soffit.types import Array, Mask, Number

NEGLIGIBLE = 0.05  # kNm/m: a moment that rounds to 0.0 does not call for minimum steel
EDGE_REACH = 0.2  # of the span, 9.3.1.2(2)
SPAN_STEEL_AT_SUPPORT = 0.5  # 9.3.1.2(1)


@dataclass(frozen=True, eq=False)
class SupportStrip:
    """Along a simple edge, bars must be there for `moment` (kNm/m) whatever the analysis finds. 9.3.1.2."""

    layer: Layer
    region: shapely.Polygon
    moment: float


@dataclass(frozen=True, eq=False)
class FreeStrip:
    """The mean design moment along a free edge, in its strip: (stations, bottom and top). Stations are in m."""

    edge: FreeEdge
    stations: Array
    moments: Array


@dataclass(frozen=True, eq=False)
class Demand:
    """`moments` is (points of the field, 8): ULS for the four layers, then quasi-permanent for the four.

    `dropped` is the top moment below which the user wants no bars, or 0.
    """

    slab: Slab
    field: MomentField
    section: Section
    moments: Array
    has_service: bool
    dropped: float
    support_strips: tuple[SupportStrip, ...] = ()
    free_strips: tuple[FreeStrip, ...] = ()
    shear: ShearFlow | None = None
    column_bands: tuple[ColumnBand, ...] = ()

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.field.points)

    def near(self, points: Array) -> Array:
        """The ultimate moments at the field's nearest points: quick, and too rough to design for."""
        return np.asarray(self.moments[self._tree.query(points)[1], : len(LAYERS)])

    def at(self, points: Array, slack: float = 0.0) -> tuple[Array, Mask]:
        """The eight moments at any points, and which of those points the field reaches."""
        weights, covered = interpolation(self.field, self.slab, points)
        return self.significant(weights @ self.moments, slack), covered

    def significant(self, moments: Array, slack: float = 0.0) -> Array:
        """The moments, with zero for those too small to need bars. `slack` in kNm/m lowers that threshold."""
        least = np.maximum(NEGLIGIBLE, [0, 0, self.dropped, self.dropped]) - slack
        return np.where(np.tile(moments[:, :4] >= least, 2), np.maximum(moments, 0.0), 0.0)

    def nominal(self, points: Array, moments: Array) -> Array:
        """The moments for which 9.3.1 asks for bars, at points that have these design moments."""
        nominal = np.zeros((len(points), len(LAYERS)))
        secondary = _share_of(self.section, moments[:, 1::-1], detailing.SECONDARY_SHARE)
        nominal[:, :2] = np.maximum(secondary, NEGLIGIBLE)
        for strip in self.support_strips:
            within = shapely.intersects_xy(strip.region, *points.T)
            column = nominal[:, LAYERS.index(strip.layer)]
            column[within] = np.maximum(column[within], strip.moment)
        return nominal


def _share_of(section: Section, moment: Number, share: float) -> Array:
    """The moment that needs this share of the bottom steel that `moment` needs."""
    d = section.h - section.rules.cover_bottom - max(section.rules.diameters)
    return section.resistance(share * section.steel_for(moment, d), d)


def demand_of(slab: Slab, field: MomentField, section: Section) -> Demand:
    ultimate = field.envelope("ULS").moments
    has_service = bool(field.cases_at("quasi-permanent").size)
    service = field.envelope("quasi-permanent").moments if has_service else np.zeros_like(ultimate)
    dropped = section.cracking_moment / 2 if section.rules.drop_small_top else 0.0
    plain = Demand(slab, field, section, np.hstack([ultimate, service]), has_service, dropped)
    strips = [
        strip
        for wall in slab.line_supports()
        if wall.support == "simple"
        for strip in _support_strips(plain, wall, section.rules.edge_fixity)
    ]
    flow = shear_flow(slab, field, section)
    return replace(
        plain,
        support_strips=tuple(strips),
        free_strips=_free_strips(plain),
        shear=flow,
        column_bands=_column_bands(plain),
    )


def _column_bands(demand: Demand) -> tuple[ColumnBand, ...]:
    if not (sections := band_sections(demand.slab)):
        return ()
    moments = np.split(
        demand.at(np.concatenate([points for _, _, points, _, _ in sections]))[0], len(sections)
    )
    return tuple(
        ColumnBand(*section, own[:, LAYERS.index(section[1])])
        for section, own in zip(sections, moments, strict=True)
    )


def _free_strips(demand: Demand) -> tuple[FreeStrip, ...]:
    edges = free_edges(demand.slab)
    if not edges:
        return ()
    across = strip_width(demand.slab, demand.section.rules) * (np.arange(4) + 0.5) / 4
    stations = [np.linspace(0, edge.length, int(edge.length / 0.1) + 2) for edge in edges]
    points = np.concatenate(
        [
            edge.start + at[:, None, None] * edge.along + across[:, None] * edge.inward
            for edge, at in zip(edges, stations, strict=True)
        ]
    ).reshape(-1, 2)
    moments = demand.at(points)[0][:, :4] * shapely.intersects_xy(demand.slab.polygon(), *points.T)[:, None]
    means = moments.reshape(-1, len(across), 2, 2).mean(axis=1)
    by_edge = np.split(means, np.cumsum([len(at) for at in stations])[:-1])
    return tuple(
        FreeStrip(edge, at, mean @ edge.along**2)
        for edge, at, mean in zip(edges, stations, by_edge, strict=True)
    )


def _support_strips(demand: Demand, wall: Wall, fixity: float) -> list[SupportStrip]:
    """The strips along each stretch of a wall that has slab on one side only, for the bars that cross it."""
    concrete = demand.slab.polygon()
    line = shapely.LineString([wall.start, wall.end])
    rim = concrete.boundary.buffer(wall.thickness + 0.01, join_style="mitre")
    strips = []
    for stretch in shapely.get_parts(line.intersection(rim)):
        if stretch.length <= 2 * wall.thickness + 0.05:
            continue
        start, end = np.array(stretch.coords)[[0, -1]]
        normal = np.array([start[1] - end[1], end[0] - start[0]]) / stretch.length
        probe = (start + end) / 2 + (2 * wall.thickness + 0.02) * normal
        normal *= 1 if shapely.contains_xy(concrete, *probe) else -1
        for axis in np.flatnonzero(np.abs(normal) >= 0.5):
            inward = np.sign(normal[axis]) * np.eye(2)[axis]
            moment, span = _adjacent_span(demand, start, end, inward, int(axis))
            if moment > 0:
                reach = (wall.thickness / 2 + EDGE_REACH * span) * inward
                region = shapely.Polygon([start, end, end + reach, start + reach])
                carried_on = float(_share_of(demand.section, moment, SPAN_STEEL_AT_SUPPORT))
                strips.append(SupportStrip(LAYERS[axis], region, carried_on))
                strips += [SupportStrip(LAYERS[axis + 2], region, fixity * moment)] if fixity else []
    return strips


def _adjacent_span(demand: Demand, start: Array, end: Array, inward: Array, axis: int) -> tuple[float, float]:
    """The greatest sagging moment in the first span from an edge, and the length of that span.

    A span ends at the far edge, or where hogging peaks once it has outgrown the sagging.
    """
    slab, step = demand.slab, 0.1
    concrete = slab.polygon()
    distances = np.arange(step / 2, slab.bounds[axis + 2] - slab.bounds[axis], step)
    rays = max(3, int(np.linalg.norm(end - start) / 0.5) | 1)
    origins = start + ((np.arange(rays) + 0.5) / rays)[:, None] * (end - start)
    points = origins[:, None] + distances[:, None] * inward
    inside = np.logical_and.accumulate(shapely.contains_xy(concrete, points[..., 0], points[..., 1]), axis=1)
    moments = demand.at(points.reshape(-1, 2))[0].reshape(rays, len(distances), -1)
    sagging, hogging = moments[..., axis], moments[..., axis + 2]
    hogs = (hogging > sagging) & np.logical_or.accumulate(sagging > hogging, axis=1)
    past_peak = hogs & (np.diff(hogging, axis=1, prepend=0.0) < -EQUAL_WITHIN * hogging)
    in_span = inside & ~np.logical_or.accumulate(past_peak, axis=1)
    peaks = np.where(in_span, sagging, 0.0).max(axis=1, initial=0.0)
    ray = first_largest(peaks)
    return float(peaks[ray]), step * float(in_span[ray].sum())
