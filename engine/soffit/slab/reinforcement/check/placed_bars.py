"""Checks the placed bars all over the slab, whether or not a zone covers each point."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from soffit.eurocode import bars
from soffit.slab import punching
from soffit.slab.field import LAYERS, Layer
from soffit.slab.model import Column
from soffit.slab.reinforcement.bars import BarGroup, BarZone
from soffit.slab.reinforcement.check.flexure import NO_STEEL, check_layer
from soffit.slab.reinforcement.check.model import BarCheck, Finding, worst
from soffit.slab.reinforcement.check.one_way import check_shear
from soffit.slab.reinforcement.check.placement import check_placement, only_worst, site_warnings
from soffit.slab.reinforcement.check.provision import Provision
from soffit.slab.reinforcement.check.working import checks_of
from soffit.slab.reinforcement.column_bands import SHARE_IN_BAND, ColumnBand
from soffit.slab.reinforcement.demand import Demand
from soffit.types import Array, Mask

STEP = 0.1  # m, of the grid, unless that takes more points than below
MOST_POINTS = 150_000


def check_bars(demand: Demand, zones: Sequence[BarZone], groups: Sequence[BarGroup]) -> BarCheck:
    slab, section = demand.slab, demand.section.resting_on(zones)
    provisions = {layer: Provision(slab, section, layer, zones, groups) for layer in LAYERS}
    concrete = slab.polygon()
    shapely.prepare(concrete)
    step = max(min(STEP, math.sqrt(concrete.area) / 100), math.sqrt(concrete.envelope.area / MOST_POINTS))
    x, y = (np.linspace(a, b, math.ceil((b - a) / step) + 1) for a, b in np.reshape(slab.bounds, (2, 2)).T)
    centres = np.stack(np.meshgrid((x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2), axis=-1)
    cells = np.nonzero(shapely.contains_xy(concrete, centres[..., 0], centres[..., 1]))
    points = np.concatenate([centres[cells], _more_points(demand, zones, step)])
    moments, covered = demand.at(points)

    findings, plans = [_coverage(points, covered, len(cells[0]), concrete.area)], {}
    for layer, provision in provisions.items():
        found, plans[layer] = check_layer(demand, provision, points, moments)
        findings += found
    top = [_top_steel(demand, provisions, column) for column in slab.columns]
    columns = punching.check_punching(slab, demand.field, section.rules.punching, top)
    findings += [check_shear(demand, provisions), *check_placement(demand, provisions, groups)]
    findings += only_worst(_column_band(band, provisions[band.layer]) for band in demand.column_bands)
    required = sum(float(plan.required[: len(cells[0])].mean()) for plan in plans.values())
    mass = float(bars.steel_mass(required, concrete.area))
    warnings = tuple(site_warnings(slab, section, provisions, groups))
    checks = checks_of(findings, section.traced(slab.thickness))
    checks += tuple(check for column in columns for check in column.checks)
    return BarCheck(
        tuple(findings), columns, points, (x, y), (cells[0], cells[1]), plans, mass, warnings, checks
    )


def _more_points(demand: Demand, zones: Sequence[BarZone], step: float) -> Array:
    """The field's own points, the edges, where the shift rule reaches an edge, and just outside every zone."""
    concrete = demand.slab.polygon()
    rim = shapely.get_coordinates(shapely.segmentize(shapely.normalize(concrete).boundary, step))
    reach = demand.section.shift(LAYERS[0]) + 1e-3
    inward = [rim + reach * direction for direction in (*np.eye(2), *-np.eye(2))]
    boxes = [shapely.box(z.x_from - 1e-3, z.y_from - 1e-3, z.x_to + 1e-3, z.y_to + 1e-3) for z in zones]
    beside = shapely.get_coordinates(shapely.segmentize(shapely.boundary(boxes), 2 * step))
    points = np.concatenate([demand.field.points, rim, *inward, beside])
    near = concrete.buffer(1e-7)
    shapely.prepare(near)
    return np.asarray(points[shapely.contains_xy(near, *points.T)])


def _coverage(points: Array, covered: Mask, cells: int, area: float) -> Finding:
    """Concrete that the results do not reach has not been checked."""
    if covered.all():
        return Finding("coverage", None, 0.0, values={"points": len(points)})
    (x0, y0), (x1, y1) = points[~covered].min(axis=0), points[~covered].max(axis=0)
    missed = area * float(np.mean(~covered[:cells]))
    where = f"x = {x0:.2f} to {x1:.2f}, y = {y0:.2f} to {y1:.2f} m"
    return Finding(
        "coverage", None, math.nan, reason=f"the results miss {missed:.1f} m² of the slab, within {where}"
    )


def _column_band(band: ColumnBand, provision: Provision) -> Finding:
    """The top steel close to a column, in mm². 9.4.1(2)."""
    section, there = provision.section, provision.at(band.points)
    total = float(section.steel_for(band.moments, section.depth(band.layer, there.diameter)) @ band.widths)
    steel, required = max(float(there.anchored @ band.band_widths), NO_STEEL), SHARE_IN_BAND * total
    return worst(
        "column band",
        band.layer,
        np.array([required / steel]),
        np.array([(band.column.x, band.column.y)]),
        "the {width:.2f} m over the column need {required:.0f} mm², and {steel:.0f} are anchored",
        width=float(band.band_widths.sum()),
        total=total,
        required=required,
        steel=steel,
    )


def _top_steel(demand: Demand, provisions: Mapping[Layer, Provision], column: Column) -> punching.TopSteel:
    """The mean anchored top steel over the column and 3d round it, and its depth."""
    slab, section = demand.slab, provisions[LAYERS[0]].section
    concrete, diameters = slab.polygon(), [0.0, 0.0]
    shapely.prepare(concrete)
    for _ in range(2):  # the area depends on the depth, and so on the bars within it
        depths = [
            float(section.depth(layer, size)) for layer, size in zip(LAYERS[2:], diameters, strict=True)
        ]
        x0, y0, x1, y1 = punching.steel_area(slab, column, sum(depths) / 2)
        shares = (np.indices((24, 24)).reshape(2, -1).T + 0.5) / 24
        points = (x0, y0) + shares * (x1 - x0, y1 - y0)
        points = points[shapely.contains_xy(concrete, *points.T)]
        supplies = [provisions[layer].at(points) for layer in LAYERS[2:]]
        diameters = [float(np.average(own.diameter, weights=own.anchored + 1e-9)) for own in supplies]
    dx, dy = (float(section.depth(layer, size)) for layer, size in zip(LAYERS[2:], diameters, strict=True))
    steel_x, steel_y = (float(own.anchored.mean()) for own in supplies)
    return punching.TopSteel(steel_x, steel_y, dx, dy)
