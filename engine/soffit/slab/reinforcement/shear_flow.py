"""The shear that the slab must carry without links: where it is checked, and its mean across the flow."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse

from soffit.eurocode import shear
from soffit.governing import EQUAL_WITHIN
from soffit.slab.field import MomentField
from soffit.slab.model import Slab
from soffit.slab.reinforcement.section import Section
from soffit.slab.sampling import interpolation
from soffit.types import Array, Indices, Mask

AVERAGING_WIDTH = 4.0  # times d
SAMPLES = 8
MOST_POINTS = 15_000
HOGGING = 1e-6  # kNm/m: less is rounding
PUNCHING_REACH = np.arange(2.0, 8.1, 0.5)  # times d, from the face of a column


@dataclass(frozen=True, eq=False)
class ShearFlow:
    """At each point the governing shear in kN/m, and the squared cosines of its direction with x and y.

    `stretched` marks the two layers in tension. A point comes once for each pair that some case stretches.
    """

    points: Array
    force: Array
    weights: Array
    stretched: Mask


def shear_flow(slab: Slab, field: MomentField, section: Section) -> ShearFlow | None:
    """The shear at each point that is checked, or None if the field has no shear forces."""
    if field.shears is None or np.isnan(cases := field.shears[field.cases_at("ULS")]).any():
        return None
    d = (section.h - section.side_cover - max(section.rules.diameters)) / 1000
    supports = [(shapely.LineString([w.start, w.end]), w.thickness / 2) for w in slab.line_supports()]
    unpunched = slab.polygon().difference(_punched(slab, field, section, d, supports))
    # 6.2.1(8): shear need not be checked nearer than d to the face of a support.
    region = unpunched.difference(shapely.union_all([line.buffer(half + d) for line, half in supports]))
    if region.is_empty:
        return ShearFlow(np.empty((0, 2)), np.empty(0), np.empty((0, 2)), np.empty((0, 4), bool))
    step = max(d, math.sqrt(slab.polygon().envelope.area / MOST_POINTS))
    x0, y0, x1, y1 = slab.bounds
    grid = np.mgrid[x0 + step / 2 : x1 : step, y0 + step / 2 : y1 : step].reshape(2, -1).T
    rim = shapely.get_coordinates(shapely.segmentize(shapely.normalize(region).boundary, d / 2))
    points = np.concatenate([rim, grid[shapely.contains_xy(region, *grid.T)]])

    at_points = interpolation(field, slab, points)[0]
    samples, owner = _across(points, _greatest(at_points, cases), unpunched, d)
    at_samples, covered = interpolation(field, slab, samples)
    counts = np.bincount(owner, covered, len(points))
    shares = 1 / np.maximum(counts, 1)[owner], (owner, np.arange(len(owner)))
    mean = sparse.csr_array(shares, (len(points), len(owner))) @ at_samples
    averaging = sparse.csr_array(mean + sparse.diags_array((counts == 0) * 1.0) @ at_points)
    moments = field.moments[field.cases_at("ULS"), :, :2]
    flows, found, rows = (
        np.zeros((len(points), 4, 2)),
        np.zeros((len(points), 4), bool),
        np.arange(len(points)),
    )
    noise = EQUAL_WITHIN * np.abs(cases).max()
    for shears, bending in zip(cases, moments, strict=True):
        flow, pair = averaging @ shears, (at_points @ bending < -HOGGING) @ (1, 2)
        larger = np.hypot(*flow.T) > np.hypot(*flows[rows, pair].T) + noise
        flows[rows[larger], pair[larger]], found[rows, pair] = flow[larger], True
    row, pair = np.nonzero(found)
    flow, hogging = flows[row, pair], np.column_stack([pair % 2 == 1, pair >= 2])
    force = np.hypot(*flow.T)
    weights = np.divide(flow**2, force[:, None] ** 2, out=np.full_like(flow, 0.5), where=force[:, None] > 0)
    return ShearFlow(points[row], force, weights, np.hstack([~hogging, hogging]))


def _punched(
    slab: Slab,
    field: MomentField,
    section: Section,
    d: float,
    supports: list[tuple[shapely.LineString, float]],
) -> shapely.Geometry:
    """The area that is left to punching. It reaches 2d from each column, and further while vEd exceeds vmin."""
    concrete, p = slab.polygon(), section.rules.parameters
    carried = 1000 * d * float(shear.v_min(1000 * d, section.rules.fck, p))
    by_walls = shapely.union_all([line.buffer(half + 2 * d) for line, half in supports])
    zones = []
    for index, column in enumerate(slab.columns):
        force = 0.0
        if field.reactions is not None:
            force = float(np.nan_to_num(field.reactions[field.cases_at("ULS"), index, 0]).max())
        shapes = shapely.buffer(shapely.Polygon(column.ring()), d * PUNCHING_REACH, quad_segs=4)
        enough = carried * shapely.length(shapely.intersection(shapely.boundary(shapes), concrete))
        reach = int(np.argmax(np.append(enough[:-1] >= p.beta_interior * force, True)))
        zones += [shapes[0], shapes[reach].difference(by_walls)]
    return shapely.union_all(zones)


def _greatest(weights: sparse.csr_array, cases: Array) -> Array:
    """The greatest shear at each point. Of equal ones, the first case governs."""
    best, noise = np.zeros((weights.shape[0], 2)), EQUAL_WITHIN * np.abs(cases).max()
    for case in cases:
        flow = weights @ case
        larger = np.hypot(*flow.T) > np.hypot(*best.T) + noise
        best[larger] = flow[larger]
    return best


def _across(points: Array, flow: Array, region: shapely.Geometry, d: float) -> tuple[Array, Indices]:
    """Samples on a section across the flow, up to the first void on each side, and the point that each belongs to."""
    angle = np.arctan2(flow[:, 1], flow[:, 0])
    offsets = AVERAGING_WIDTH * d * ((np.arange(SAMPLES) + 0.5) / SAMPLES - 0.5)
    across = np.column_stack([-np.sin(angle), np.cos(angle)])
    samples = points[:, None] + offsets[:, None] * across[:, None]
    # A sample on an edge counts as inside, so that noise in the direction of the flow does not decide.
    region = region.buffer(1e-8, join_style="mitre")
    shapely.prepare(region)
    inside = shapely.contains_xy(region, samples[..., 0], samples[..., 1])
    half = SAMPLES // 2
    for side in (slice(half, None), slice(half - 1, None, -1)):
        inside[:, side] = np.logical_and.accumulate(inside[:, side], axis=1)
    return samples[inside], np.nonzero(inside)[0]
