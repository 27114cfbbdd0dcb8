"""Refuses a slab whose geometry cannot be used, before any work is done."""

import re

import numpy as np
import shapely

from soffit.errors import InputError, Problem, Problems
from soffit.names import clashes, mentions
from soffit.slab.model import COLUMN_SIZE_RANGE, EDGES, THICKNESS_RANGE, TOLERANCE, Ring, Slab, sides
from soffit.types import Array

MAX_CORNERS = 2_000
MAX_COLUMNS = 1_000
MAX_WALLS = 1_000
MAX_EXTENT = 500.0  # m
_SMALLEST = 10 * TOLERANCE  # m: a side, a wall, or the concrete between two edges


def check_slab(slab: Slab) -> None:
    """Raise `InputError` with every fault of the geometry. The analysis finds whether the slab is held."""
    with Problems() as problems:
        for name, count, limit, things in (
            ("outline", len(slab.outline), MAX_CORNERS, "corners"),
            ("holes", sum(map(len, slab.holes)), MAX_CORNERS, "corners"),
            ("walls", len(slab.walls), MAX_WALLS, "walls"),
            ("columns", len(slab.columns), MAX_COLUMNS, "columns"),
        ):
            problems.require(count <= limit, name, f"expected at most {limit:,} {things}, found {count:,}")
        problems.raise_any()
        problems.within("thickness", slab.thickness, *THICKNESS_RANGE, "m")
        _check_edges(slab, problems)
        concrete = sound_concrete(slab, problems)
        _check_walls(slab, concrete, problems)
        _check_columns(slab, concrete, problems)


def check_held(slab: Slab) -> None:
    if all(edge == "free" for edge in slab.edges) and not slab.walls and not slab.columns:
        raise InputError(Problem("edges", "the slab is not held: it has no supported edge, wall or column"))


def sound_concrete(slab: Slab, problems: Problems | None = None) -> shapely.Polygon | None:
    """The slab on plan without its faulty holes, or None if its outline is at fault. The faults go to `problems`."""
    problems, outline = problems or Problems(), None
    if max(len(slab.outline), sum(map(len, slab.holes))) > MAX_CORNERS:
        return None
    if fault := _ring_fault(slab.outline):
        problems.add("outline", fault[0], row=fault[1])
    else:
        outline = shapely.Polygon(slab.outline)
    holes = _sound_holes(slab, outline, problems)
    return None if outline is None else shapely.Polygon(slab.outline, holes)


def check_places(slab: Slab, places: Array) -> None:
    """Raise `InputError` for the first few of the (count, 2) places that are off the slab."""
    if not len(places) or (concrete := sound_concrete(slab)) is None:
        return
    on_slab = shapely.intersects_xy(concrete.buffer(TOLERANCE), *places.T)
    with Problems() as problems:
        for row in np.flatnonzero(~on_slab)[:10]:
            problems.add("points", "({:g}, {:g}) is off the slab".format(*places[row]), row=int(row))


def check_room_for_bars(thickness: float, covers: float, diameter: float) -> None:
    """Raise `InputError` unless four layers of bars fit. The thickness is in m, and the rest in mm."""
    needed = covers + 4 * diameter
    if needed >= 1000 * thickness:
        message = f"the covers and four layers of bars take {needed:g} mm, and the slab is {thickness:g} m"
        raise InputError(Problem("thickness", message))


def columns_on_walls(slab: Slab) -> list[str]:
    """Names of the columns that touch the centre line of a supported edge or a wall."""
    lines = shapely.MultiLineString([(wall.start, wall.end) for wall in slab.line_supports()])
    return [c.name for c in slab.columns if shapely.dwithin(lines, shapely.Polygon(c.ring()), TOLERANCE)]


def _check_edges(slab: Slab, problems: Problems) -> None:
    if len(slab.edges) != len(slab.outline):
        problems.add(
            "edges", f"expected one for each of the {len(slab.outline)} sides, found {len(slab.edges)}"
        )
    for row, edge in enumerate(slab.edges):
        if edge not in EDGES:
            problems.add("edges", f"expected one of {', '.join(EDGES)}, found {edge}", row=row)


def _ring_fault(ring: Ring) -> tuple[str, int | None] | None:
    """What is wrong, and at which corner."""
    if len(ring) < 3:
        return f"expected at least 3 corners, found {len(ring)}", None
    if not np.isfinite(ring).all():
        return "a coordinate is not a number", None
    if (extent := np.ptp(ring, axis=0).max()) > MAX_EXTENT:
        return f"it is {extent:g} m across and the limit is {MAX_EXTENT:g} m. Coordinates are in m", None
    for at, (start, end) in enumerate(sides(ring), 1):
        if np.hypot(end[0] - start[0], end[1] - start[1]) < _SMALLEST:
            if at == len(ring):
                return "the last corner repeats the first. Leave it out: the shape closes itself", at - 1
            return f"corner {at + 1} is within {_SMALLEST:g} m of the one before it", at
    polygon = shapely.Polygon(ring)
    if not polygon.is_valid:
        place = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(polygon))
        near = f" at ({float(place[1]):g}, {float(place[2]):g})" if place else ""
        return f"the sides cross or touch{near}. List the corners in order round the shape", None
    if shapely.minimum_clearance(polygon) < 2 * TOLERANCE:
        return "a corner all but touches another side", None
    return None


def _sound_holes(slab: Slab, outline: shapely.Polygon | None, problems: Problems) -> list[Ring]:
    sound = []
    holes = np.full(len(slab.holes), None)
    for row, ring in enumerate(slab.holes):
        if fault := _ring_fault(ring):
            problems.add("holes", fault[0], row=row)
            continue
        hole = shapely.Polygon(ring)
        if outline and (not outline.contains(hole) or outline.exterior.distance(hole) < _SMALLEST):
            message = "the hole must lie inside the outline, clear of it. Draw a notch as part of the outline"
            problems.add("holes", message, row=row)
        elif shapely.dwithin(holes, hole, _SMALLEST).any():
            problems.add("holes", "the hole touches an earlier one. Draw the two as one hole", row=row)
        else:
            sound.append(ring)
        holes[row] = hole
    return sound


def _check_walls(slab: Slab, concrete: shapely.Polygon | None, problems: Problems) -> None:
    near = concrete and concrete.buffer(TOLERANCE)
    for row, wall in enumerate(slab.walls):
        if wall.support not in ("simple", "fixed"):
            problems.add("walls", f"expected simple or fixed, found {wall.support}", row=row)
        elif not 0 <= wall.thickness <= THICKNESS_RANGE[1]:
            problems.add("walls", f"expected a thickness of 0 to 3 m, found {wall.thickness:g}", row=row)
        elif not _SMALLEST <= wall.length < np.inf:
            problems.add("walls", "the wall has no length", row=row)
        elif near and not near.covers(shapely.LineString([wall.start, wall.end])):
            message = "the wall's centre line leaves the slab or crosses a hole. End it at the edge"
            problems.add("walls", message, row=row)


def _check_columns(slab: Slab, concrete: shapely.Polygon | None, problems: Problems) -> None:
    low, high = COLUMN_SIZE_RANGE
    footprints = np.full(len(slab.columns), None)
    names = mentions((column.name for column in slab.columns), "columns", "name")
    problems.found += clashes(names, (), "an earlier column is also called {}")
    for row, column in enumerate(slab.columns):
        fault = ""
        if not all(low <= size <= high for size in (column.size_x, column.size_y)):
            fault = f"expected sizes of {low:g} to {high:g} m, found {column.size_x:g} by {column.size_y:g}"
        elif column.shape not in ("rectangular", "round"):
            fault = f"expected rectangular or round, found {column.shape}"
        elif column.shape == "round" and column.size_x != column.size_y:
            fault = "a round column has one size, its diameter"
        elif not all(h == 0 or 0.5 <= h <= 50 for h in (column.height_below, column.height_above)):
            fault = "expected storey heights of 0.5 to 50 m, or none for a pinned column"
        elif not np.isfinite([column.x, column.y]).all():
            fault = "a coordinate is not a number"
        else:
            footprint = shapely.Polygon(column.ring())
            if concrete and concrete.intersection(footprint).area < 0.1 * footprint.area:
                fault = f"the column at ({column.x:g}, {column.y:g}) is not under the slab"
            elif shapely.intersects(footprints, footprint).any():
                fault = "the column touches an earlier one"
            footprints[row] = footprint
        if fault:
            problems.add("columns", fault, row=row)
