"""Drawing one bar layer into a DXF, with its labels clear of each other and of the bars. Sizes are in mm."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from ezdxf.enums import TextEntityAlignment

from soffit.slab.model import Slab
from soffit.slab.punching.model import ColumnCheck
from soffit.slab.reinforcement.bars import BarGroup
from soffit.slab.schedule.model import PLACES, Schedule
from soffit.types import Array
from soffit_workbooks.slab.punching.drawing import links_in_words

MM = 1000.0
STYLE = {"style": "SOFFIT"}
COLOURS = dict(zip(PLACES, (5, 94, 1, 214, 30), strict=True))  # AutoCAD's colour numbers

_GREY = 8
_SIDE_BY_SIDE = 0.3  # m: single bars of one mark that are closer share a label
_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92)  # Places along a bar or across a group, best first.
# Where a label may go, in lines of text above its bar. At 0 and -1 it touches the bar.
_STEPS_AWAY = (0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5, -6)
_LINE = 1.6  # The distance between lines of text, over the text's height.
# What it costs to cross each thing. Moving a label one line away costs 1.
_TEXT_COST, _BAR_COST, _RANGE_COST = 50.0, 8.0, 1.5


def bar_layer(place: str) -> str:
    return place.upper().replace(" ", "-")


def label_layer(place: str) -> str:
    return f"{bar_layer(place)}-LABELS"


class Pen:
    def __init__(self, space: Any, slab: Slab, place: str, height: float) -> None:
        self._space, self._height = space, height
        self._bars, self._labels = {"layer": bar_layer(place)}, {"layer": label_layer(place)}
        self._typical = self._labels | {"color": COLOURS[place]}
        self._thin = self._labels | {"lineweight": 13, "color": _GREY}
        self._middle = MM * np.reshape(slab.bounds, (2, 2)).mean(axis=0)
        self._occupied = [shapely.Polygon(MM * np.array(column.ring())) for column in slab.columns]
        self._costs = [_TEXT_COST] * len(self._occupied)
        for ring in (slab.outline, *slab.holes):
            self._occupy(shapely.LinearRing(MM * np.array(ring)), _BAR_COST)

    def draw_bars(self, groups: Sequence[BarGroup], schedule: Schedule) -> None:
        """Draw every bar, then a typical bar and a range line for each group. The labels go where room is left."""
        ordered = sorted(groups, key=lambda group: (group.count, math.dist(group.start, group.end)))
        sets = _side_by_side(ordered, schedule)
        drawn = [[self._draw_group(group) for group in members] for members in sets]
        for members, typical in zip(sets, drawn, strict=True):
            if members[0].count > 1:
                self._draw_range(MM * members[0].lines(), typical[0])
        for members, typical in zip(sets, drawn, strict=True):
            first, count = members[0], sum(group.count for group in members)
            text = f"{count} Ø{first.diameter:g}-{schedule.mark_of(first)}"
            if first.count > 1:
                along = _direction(typical[0])
                text += f"-{MM * abs(along[0] * first.step[1] - along[1] * first.step[0]):.0f}"
            self._draw_label(text, np.array(typical))

    def draw_links(self, check: ColumnCheck, mark: str) -> None:
        if not check.links:
            return
        points = MM * np.vstack([row.points for row in check.links.perimeters])
        for point in points:
            self._space.add_circle(point, 2 * check.links.diameter, dxfattribs=self._bars)
        self._occupy(shapely.multipoints(points).convex_hull, _BAR_COST)
        x, (low, high) = MM * check.column.x, (points[:, 1].min(), points[:, 1].max())
        sides = np.array(
            [[(x - 1, y), (x + 1, y)] for y in (high + self._height / 3, low - self._height / 3)]
        )
        self._draw_label(links_in_words(check.links, mark), sides)

    def _draw_group(self, group: BarGroup) -> Array:
        """Draw all the bars of a group. Returns the typical bar, which also shows its bends laid flat."""
        lines = MM * group.lines()
        for start, end in lines:
            self._space.add_line(start, end, dxfattribs=self._bars)
        options = lines[[int(share * group.count) for share in _SHARES]]
        room = shapely.buffer(shapely.linestrings(options), _LINE * self._height, cap_style="flat")
        start, end = typical = options[self._clearest(room)]
        along = _direction(typical)
        side = 1 if (self._middle - start) @ (along[1], -along[0]) > 0 else -1  # bends point into the slab
        first, last = _bends(start, -along, group.start_legs, -side), _bends(end, along, group.end_legs, side)
        shape = [*first[::-1], start, end, *last]
        self._space.add_lwpolyline(shape, dxfattribs=self._typical)
        self._occupy(shapely.LineString(shape), _BAR_COST)
        return np.asarray(typical)

    def _draw_range(self, lines: Array, typical: Array) -> None:
        """Draw a line across the whole group where it crosses least, with a ring at the typical bar."""
        shares = np.array([0.7, 0.3, 0.8, 0.2, 0.9, 0.1, 0.6, 0.4])[:, None]
        first, last, ring = (
            (1 - shares) * bar[0] + shares * bar[1] for bar in (lines[0], lines[-1], typical)
        )
        tick = _direction(typical) * self._height / 3
        corners = first - 3 * tick, first + 3 * tick, last + 3 * tick, last - 3 * tick
        chosen = self._clearest(shapely.polygons(np.stack(corners, axis=1)))
        tips = first[chosen], last[chosen]
        self._space.add_line(*tips, dxfattribs=self._thin)
        self._space.add_circle(ring[chosen], self._height / 4, dxfattribs=self._thin)
        for tip in tips:
            self._space.add_line(tip - tick, tip + tick, dxfattribs=self._thin)
        self._occupy(shapely.LineString(tips), _RANGE_COST)

    def _draw_label(self, text: str, bars: Array) -> None:
        """Put the text beside one of the bars if there is room, or else further away with a leader."""
        along = _direction(bars[0])
        angle = (math.degrees(math.atan2(along[1], along[0])) + 89) % 180 - 89  # never upside down
        right = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
        half, up = right * 0.48 * self._height * len(text), np.array([-right[1], right[0]]) * self._height
        spots = [(step, (1 - t) * a + t * b) for step in _STEPS_AWAY for t in _SHARES for a, b in bars]
        steps, anchors = (np.array(part) for part in zip(*spots, strict=True))
        feet = anchors + (_LINE * steps[:, None] + 0.3) * up
        corners = np.array([-half - 0.25 * up, half - 0.25 * up, half + 1.2 * up, 1.2 * up - half])
        boxes, away = shapely.polygons(feet[:, None] + corners), np.maximum(steps, -1 - steps)
        chosen = self._clearest(boxes, away + 1.0 * (away > 0))
        label = self._space.add_text(
            text, height=self._height, rotation=angle, dxfattribs=self._labels | STYLE
        )
        label.set_placement(feet[chosen], align=TextEntityAlignment.CENTER)
        self._occupy(boxes[chosen], _TEXT_COST)
        if away[chosen]:
            leader = anchors[chosen], feet[chosen] + (-0.15 if steps[chosen] > 0 else 1.15) * up
            self._space.add_line(*leader, dxfattribs=self._thin)
            self._space.add_circle(leader[0], self._height / 8, dxfattribs=self._thin)
            self._occupy(shapely.LineString(leader), _BAR_COST)

    def _occupy(self, shape: Any, cost: float) -> None:
        self._occupied.append(shape)
        self._costs.append(cost)

    def _clearest(self, areas: Any, extra_cost: Array | float = 0.0) -> int:
        """The index of the area that covers least of the drawing. Of equal areas it takes the first."""
        area, thing = shapely.STRtree(self._occupied).query(areas, predicate="intersects")
        return int(np.argmin(np.bincount(area, np.array(self._costs)[thing], len(areas)) + extra_cost))


def _side_by_side(groups: Sequence[BarGroup], schedule: Schedule) -> list[list[BarGroup]]:
    """The groups that share a label. Single bars do so if they have one mark and lie close together."""
    sets: list[list[BarGroup]] = []
    singles: dict[str, list[list[BarGroup]]] = {}
    for group in groups:
        alike = singles.setdefault(schedule.mark_of(group), []) if group.count == 1 else []
        for members in alike:
            ends = members[-1].start, members[-1].end
            if max(map(math.dist, ends, (group.start, group.end))) <= _SIDE_BY_SIDE:
                members.append(group)
                break
        else:
            sets.append([group])
            alike.append(sets[-1])
    return sets


def _direction(line: Array) -> Array:
    return np.asarray((line[1] - line[0]) / math.dist(*line))


def _bends(corner: Array, heading: Array, legs: Sequence[float], side: int) -> list[Array]:
    corners = []
    for leg in legs:
        heading = side * np.array([heading[1], -heading[0]])
        corner = corner + leg * heading
        corners.append(corner)
    return corners
