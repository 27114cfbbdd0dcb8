"""Moment fields given by a formula, and a plain second opinion on placed bars."""

import math

import numpy as np
import shapely

from soffit.slab.field import LAYERS, Case, MomentField
from soffit.slab.model import Slab, rectangle
from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.sampling import interpolation

PANEL = Slab(rectangle(0, 0, 6, 4), ("fixed",) * 4, 0.2)


def field_of(slab, moments, shear=None, service=None, step=0.25):
    """`moments(x, y)` gives mx, my, mxy; `service` is the quasi-permanent share of them."""
    x0, y0, x1, y1 = slab.bounds
    x, y = np.meshgrid(*(np.linspace(a, b, round((b - a) / step) + 1) for a, b in ((x0, x1), (y0, y1))))
    points = np.column_stack([x.ravel(), y.ravel()])

    def table(values):
        return np.column_stack(np.broadcast_arrays(*values, points[:, 0])[:-1]).astype(float)

    shares = np.array([1.0, service] if service else [1.0])[:, None, None]
    cases = (Case("ULS"), Case("QP", "quasi-permanent"))[: len(shares)]
    shears = None if shear is None else shares * table(shear)
    return MomentField(points, cases, shares * table(moments(*points.T)), shears=shears)


def mesh(slab, diameter=10.0, spacing=200.0, layers=LAYERS[:2], **more):
    x0, y0, x1, y1 = slab.bounds
    return [
        BarZone(f"mesh {layer}", layer, x0, x1, y0, y1, diameter, spacing, 50.0, **more) for layer in layers
    ]


def greatest_utilisation(slab, field, rules, layout, points):
    """Bending at points clear of the edges, bar by bar, with the standard's formulas typed afresh."""
    moments = interpolation(field, slab, points)[0] @ field.envelope().moments
    h, fcd, fyd = 1000 * slab.thickness, rules.fck / 1.5, rules.fyk / 1.15
    zones, worst = {zone.name: zone for zone in layout.zones}, 0.0
    for index, layer in enumerate(LAYERS):
        axis, top = index % 2, index > 1
        face = cover = rules.cover_top if top else rules.cover_bottom
        if "xy"[axis] != rules.outer_direction:
            cover += max((z.diameter for z in layout.zones if z.layer == LAYERS[index ^ 1]), default=0)
        fbd = 2.25 * (0.7 if top and h > 250 else 1.0) * 0.7 * 0.3 * rules.fck ** (2 / 3) / 1.5
        bars = [
            (g, line) for g in layout.groups if g.layer == layer and g.zone in zones for line in g.lines()
        ]
        for point, moment in zip(points, moments[:, index], strict=True):
            near = [(g, line) for g, line in bars if abs(line[0, 1 - axis] - point[1 - axis]) < 0.9]
            for shift in (-1, 0, 1) if moment >= 0.05 else ():
                along = point[axis] + shift * (h - cover) / 1000
                steel, first_moment = _steel_at(near, zones, axis, along, point[1 - axis], face, fyd / fbd)
                d = h - cover - first_moment / max(steel, 1e-9) / 2
                resistance = steel * fyd * (d - steel * fyd / (2000 * fcd)) / 1e6
                worst = max(worst, moment / max(resistance, 1e-9))
    return worst


def _steel_at(bars, zones, axis, along, across, cover, fyd_over_fbd):
    shares = {}
    for group, line in bars:
        zone, size = zones[group.zone], group.diameter
        strips = [
            math.floor((at - zone.across[0]) * 1000 / zone.spacing + 1e-6)
            for at in (across, line[0, 1 - axis])
        ]
        if strips[0] != strips[1] or across > zone.across[1] or not line[0, axis] <= along <= line[1, axis]:
            continue
        anchorage = np.clip(1 - 0.15 * (cover - size) / size, 0.7, 1) * size / 4 * fyd_over_fbd
        ends = (along - line[0, axis], group.start_legs), (line[1, axis] - along, group.end_legs)
        reach = min(1000 * length + sum(legs) for length, legs in ends)
        shares[zone] = min(1.0, shares.get(zone, 0.0) + reach / anchorage)
    areas = {zone: share * math.pi * zone.diameter**2 * 250 / zone.spacing for zone, share in shares.items()}
    return sum(areas.values()), sum(area * zone.diameter for zone, area in areas.items())


def inner_points(slab, rng, count, clearance=0.9):
    room = slab.polygon().buffer(-clearance)
    points = rng.uniform(slab.bounds[:2], slab.bounds[2:], (20 * count, 2))
    return points[shapely.contains_xy(room, *points.T)][:count]
