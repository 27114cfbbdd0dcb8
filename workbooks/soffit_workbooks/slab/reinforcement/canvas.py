"""A plan of the slab on which bars, labels and dimensions are drawn clear of one another."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from soffit.slab.model import Slab
from soffit.slab.reinforcement.bars import BarGroup, BarZone
from soffit.types import Array
from soffit_workbooks.drawing import literal
from soffit_workbooks.slab.plans import draw_slab, new_plan
from soffit_workbooks.xlsx.styles import INK, MUTED

FONT = 7.0  # pt
_LETTER, _LINE = 5.7, 11.5  # The width of a letter and the height of a line in that font, in pixels.
_CHAIN = 12.0  # pixels from the plan to a chain of dimensions
_KEY = "One bar of each zone is drawn; the thin line spans them all. A tick marks a bent end. Lengths in mm."


def _overlap(box: shapely.Polygon, taken: shapely.STRtree) -> float:
    return round(float(shapely.area(shapely.intersection(box, taken.geometries[taken.query(box)])).sum()), 6)


class Canvas:
    """`scale` is in pixels per m."""

    def __init__(self, slab: Slab, title: str, *, key: str = _KEY) -> None:
        self._slab = slab
        self.figure, self._axes = new_plan(
            slab, "", key_width=60, height=820 if len(slab.columns) > 4 else 560
        )
        self._axes.set_xlabel("")
        self._axes.set_ylabel("")
        self._axes.spines[["top", "right"]].set_visible(False)
        left, right = self._axes.get_xlim()
        self.scale = float(self._axes.get_window_extent().width / (right - left))
        self.figure.text(0.01, 0.995, title, fontsize=10, fontweight="bold", color=INK, va="top")
        self.figure.text(0.01, 0.005, f"x and y in m. {key}", fontsize=FONT, color=MUTED, va="bottom")
        draw_slab(self._axes, slab)
        walls = [
            shapely.LineString([wall.start, wall.end]).buffer(2 / self.scale) for wall in slab.line_supports()
        ]
        rings = (*slab.holes, *(column.ring() for column in slab.columns))
        self._drawn: list[shapely.Geometry] = [*walls, *map(shapely.Polygon, rings)]
        self._labels: list[shapely.Polygon] = []

    def zone(self, zone: BarZone, colour: str) -> None:
        if zone.covers(self._slab.bounds):
            return
        from matplotlib.patches import PathPatch
        from matplotlib.path import Path

        box = shapely.box(zone.x_from, zone.y_from, zone.x_to, zone.y_to)
        parts = shapely.orient_polygons(shapely.get_parts(box.intersection(self._slab.polygon())))
        if rings := [Path(np.array(ring.coords), closed=True) for ring in shapely.get_rings(parts)]:
            path = Path.make_compound_path(*rings)
            self._axes.add_artist(
                PathPatch(path, facecolor=(colour, 0.08), edgecolor=(colour, 0.6), linewidth=0.5)
            )

    def bar(
        self, line: Array, group: BarGroup, colour: str, *, aside: bool = False, width: float = 1.5
    ) -> None:
        """Draw one bar. Set `aside` for a bar that laps with the one before it, so that both can be seen."""
        along = (line[1] - line[0]) / math.dist(*line)
        side = np.array([along[1], -along[0]]) / self.scale
        start, end = line + 2.5 * aside * side
        points = (
            [start + 6 * side] * bool(group.start_legs)
            + [start, end]
            + [end + 6 * side] * bool(group.end_legs)
        )
        self._drawn.append(shapely.LineString(line).buffer(1 / self.scale, cap_style="flat"))
        self._axes.plot(*np.transpose(points), color=colour, linewidth=width, solid_capstyle="butt", zorder=5)

    def crosses_label(self, line: Array) -> bool:
        return bool(shapely.dwithin(shapely.LineString(line), self._labels, 4 / self.scale).any())

    def range_line(self, ends: Array, crossing: Array, colour: str) -> None:
        marker = "_" if ends[0, 0] == ends[1, 0] else "|"
        self._axes.plot(*ends.T, color=colour, linewidth=0.5, marker=marker, markersize=4, zorder=5)
        self._axes.plot(*crossing, "o", color=colour, markersize=2.5, zorder=5)

    def label(
        self, texts: Sequence[str], spots: Sequence[Array], angle: float, colour: str, room: float
    ) -> Array:
        """Draw the longest of the texts that fits in `room` m, at the clearest of the spots. Returns that spot.

        The last text is only a name. A longer text that covers a wall or a bar is preferred to it.
        """
        labels, drawn = shapely.STRtree(self._labels), shapely.STRtree(self._drawn)
        trials = []
        for rank, text in enumerate(texts):
            lines = text.split("\n")
            half = np.array([_LETTER * max(map(len, lines)), _LINE * len(lines) + 2]) / self.scale / 2
            if 2 * half[0] > max(1.15 * room, 60 / self.scale) and rank < len(texts) - 1:
                continue
            cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
            corners = (half * [(-1, -1), (1, -1), (1, 1), (-1, 1)]) @ np.array([(cos, sin), (-sin, cos)])
            for index, box in enumerate(shapely.polygons(np.array(spots)[:, None] + corners)):
                clash, overlap = _overlap(box, labels), _overlap(box, drawn)
                trials.append((clash, rank == len(texts) - 1, overlap, rank, index, box))
                if not clash and not overlap:
                    break
        *_, rank, index, box = min(trials, key=lambda trial: trial[:5])
        self._labels.append(box)
        # Two lines of text lie on either side of the bar. A single line covers it.
        straddles = "\n" in texts[rank]
        self._axes.text(
            float(spots[index][0]),
            float(spots[index][1]),
            literal(texts[rank]),
            rotation=angle,
            ha="center",
            va="center",
            fontsize=FONT,
            color=colour,
            linespacing=1.5,
            bbox={"boxstyle": "square,pad=0.05", "facecolor": "white", "edgecolor": "none", "alpha": 0.75},
            zorder=4.5 if straddles else 6,
        )
        return spots[index]

    def dimension(self, places: Array) -> None:
        """Draw chains of dimensions above the plan and on its right, through as many of these points as can be read."""
        for axis in range(2):
            low, high = self._slab.bounds[axis], self._slab.bounds[axis + 2]
            stations = [low]
            for place in np.unique(places[:, axis].round(3)):
                if min(place - stations[-1], high - place) * self.scale >= _LINE:
                    stations.append(float(place))
            self._chain(axis, [*stations, high])

    def _chain(self, axis: int, stations: Sequence[float]) -> None:
        level = self._slab.bounds[3 - axis] + _CHAIN / self.scale
        order = slice(None, None, -1 if axis else 1)
        line = (stations, [level] * len(stations))[order]
        self._axes.plot(*line, color=MUTED, linewidth=0.5, marker="|_"[axis], markersize=6, clip_on=False)
        for start, end in pairwise(stations):
            upright = (end - start) * self.scale < 5 * _LETTER
            x, y = [(start + end) / 2, level + 3 / self.scale][order]
            self._axes.text(
                x,
                y,
                f"{1000 * (end - start):.0f}",
                rotation=90 * (axis != upright),
                ha="left" if axis else "center",
                va="center" if axis else "bottom",
                fontsize=FONT - 0.5,
                color=INK,
            )
