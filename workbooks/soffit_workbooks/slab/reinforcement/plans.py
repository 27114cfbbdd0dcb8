"""Plans of the bars as a detailer draws them: one bar for each zone, and a line across the range it stands for."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from soffit.slab.field import Layer
from soffit.slab.reinforcement.bars import BarGroup, BarZone, axis_of, is_top
from soffit.slab.reinforcement.design import Design
from soffit.slab.schedule.model import Schedule
from soffit.types import Array
from soffit_workbooks.drawing import picture
from soffit_workbooks.slab.reinforcement.canvas import Canvas
from soffit_workbooks.xlsx.page import Picture
from soffit_workbooks.xlsx.styles import INK, PALETTE

CROWDED = 16  # With more zones than this, those that lie between the bars of others get their own plan.


def count_of(groups: Sequence[BarGroup]) -> int:
    """The number of lines of bars in a zone. With laps or holes, one line has several bars."""
    return len({round(float(at), 4) for g in groups for at in g.lines()[:, 0, 1 - axis_of(g.layer)]})


def by_zone(design: Design) -> dict[str, list[BarGroup]]:
    found: dict[str, list[BarGroup]] = {}
    for group in design.layout.groups:
        if group.role in ("mesh", "added"):
            found.setdefault(group.zone, []).append(group)
    return found


def edge_sets(design: Design) -> dict[tuple[str, bool], list[BarGroup]]:
    """The bars that belong to no zone, by their name and whether they are at the top."""
    found: dict[tuple[str, bool], list[BarGroup]] = {}
    for group in design.layout.groups:
        if group.role not in ("mesh", "added"):
            name = group.zone if group.role == "column" else group.zone.split()[0]
            found.setdefault((name, is_top(group.layer)), []).append(group)
    return found


def marks_of(groups: Sequence[BarGroup], schedule: Schedule) -> str:
    return ", ".join(sorted({schedule.mark_of(group) for group in groups}))


def layer_plans(design: Design, schedule: Schedule, layer: Layer) -> Iterator[Picture]:
    groups = by_zone(design)
    zones = [zone for zone in design.layout.zones if zone.layer == layer and zone.name in groups]
    levels = _levels(zones)
    title = f"{layer.capitalize()}, the {'outer' if design.section.is_outer(layer) else 'inner'} layer"
    parts = {title: zones}
    if len(zones) > CROWDED and 1 < sum(not level for level in levels.values()) < len(zones):
        parts = {
            f"{title}: first bars": [zone for zone in zones if not levels[zone]],
            f"{title}: bars between them": [zone for zone in zones if levels[zone]],
        }
    for heading, own in parts.items():
        canvas = Canvas(design.demand.slab, heading if own else f"{heading}: no bars")
        for zone in own:
            canvas.zone(zone, _colour(zone, levels[zone], design))
        for zone in sorted(own, key=_area):
            _draw_zone_bars(canvas, zone, groups[zone.name], schedule, _colour(zone, levels[zone], design))
        canvas.dimension(np.reshape([(z.x_from, z.y_from, z.x_to, z.y_to) for z in own], (-1, 2)))
        yield picture(canvas.figure, f"Plan of the bars: {heading}")


def _area(zone: BarZone) -> float:
    return (zone.x_to - zone.x_from) * (zone.y_to - zone.y_from)


def _colour(zone: BarZone, level: int, design: Design) -> str:
    return INK if zone.covers(design.demand.slab.bounds) else PALETTE[min(level, 2)]


def _levels(zones: Sequence[BarZone]) -> dict[BarZone, int]:
    """A level for each zone, such that zones of one level do not overlap. Each level has its own colour."""
    levels: dict[BarZone, int] = {}
    for zone in sorted(zones, key=lambda zone: (zone.offset or 0.0, -_area(zone))):
        taken = {
            level
            for other, level in levels.items()
            if min(zone.x_to, other.x_to) - max(zone.x_from, other.x_from) > 1e-6
            and min(zone.y_to, other.y_to) - max(zone.y_from, other.y_from) > 1e-6
        }
        levels[zone] = min(set(range(len(taken) + 1)) - taken)
    return levels


def _draw_zone_bars(
    canvas: Canvas, zone: BarZone, groups: Sequence[BarGroup], schedule: Schedule, colour: str
) -> None:
    """Draw a zone's typical bar, its label and its range line, where they are clearest of other labels."""
    axis = axis_of(zone.layer)
    rows: dict[float, list[tuple[BarGroup, Array]]] = defaultdict(list)
    for group in groups:
        for line in group.lines():
            rows[round(float(line[0, 1 - axis]), 4)].append((group, line))
    marks = sorted({schedule.mark_of(group) for group in groups})
    length = 1000 * (zone.along[1] - zone.along[0])
    bar_label = f"{len(rows)}Ø{zone.diameter:g}-{zone.spacing:g}"
    marked = "mark " + marks[0] if len(marks) == 1 else f"{len(marks)} marks"
    texts = f"{zone.name}  {bar_label}\n{length:.0f}, {marked}", f"{zone.name}\n{bar_label}", zone.name
    middle = sum(zone.across) / 2
    spans = {at: sum(float(np.ptp(line[:, axis])) for _, line in bars) for at, bars in rows.items()}
    order = sorted(rows, key=lambda at: (-round(spans[at] / max(spans.values()) * 4), abs(at - middle)))
    order = order[:: math.ceil(len(order) / 16)]
    clear = [at for at in order if not any(canvas.crosses_label(line) for _, line in rows[at])]
    spots = []
    for at in clear or order:
        line = max((line for _, line in rows[at]), key=lambda line: float(np.ptp(line[:, axis])))
        spots += [line[0] + share * (line[1] - line[0]) for share in (0.5, 0.3, 0.7)]
    spot = canvas.label(texts, spots, 90.0 * axis, colour, zone.along[1] - zone.along[0])
    bars = rows[round(float(spot[1 - axis]), 4)]
    for index, (group, line) in enumerate(sorted(bars, key=lambda bar: bar[1][0, axis])):
        canvas.bar(line, group, colour, aside=index % 2 == 1)
    line = next(line for _, line in bars if line[:, axis].min() <= spot[axis] <= line[:, axis].max())
    cross = line[0] + 0.12 * (line[1] - line[0])
    ends = np.array([cross, cross])
    ends[:, 1 - axis] = min(rows), max(rows)
    canvas.range_line(ends, cross, colour)


def edge_plans(design: Design, schedule: Schedule) -> Iterator[Picture]:
    """A plan of each face with every bar at free edges, at holes and through columns."""
    for face, top in (("Bottom", False), ("Top", True)):
        sets = {name: groups for (name, at_top), groups in edge_sets(design).items() if at_top == top}
        if not sets:
            continue
        title = f"{face}: bars at free edges, holes and columns, inside both layers"
        canvas = Canvas(design.demand.slab, title, key="Every bar is drawn. A tick marks a bent end.")
        for name, groups in sets.items():
            for group in groups:
                canvas.bar(group.lines()[0], group, PALETTE[1], width=0.8)
            line = max((group.lines()[0] for group in groups), key=lambda line: math.dist(*line))
            angle = (math.degrees(math.atan2(*(line[1] - line[0])[::-1])) + 89) % 180 - 89
            bar_label = f"{name}  {lines_in(groups)}Ø{groups[0].diameter:g}"
            marks = marks_of(groups, schedule)
            normal = np.array([-math.sin(math.radians(angle)), math.cos(math.radians(angle))])
            spots = [line[0] + share * (line[1] - line[0]) for share in (0.5, 0.25, 0.75)]
            spots = [spot + side * 12 / canvas.scale * normal for side in (1, -1, 2, -2) for spot in spots]
            canvas.label(
                (f"{bar_label}, mark {marks}", bar_label, name), spots, angle, PALETTE[1], math.dist(*line)
            )
        slab = design.demand.slab
        corners = [corner for ring in (slab.outline, *slab.holes) if len(ring) <= 12 for corner in ring]
        canvas.dimension(np.reshape([*corners, *((c.x, c.y) for c in slab.columns)], (-1, 2)))
        yield picture(canvas.figure, f"Plan of the {face.lower()} bars at free edges, holes and columns")


def lines_in(groups: Sequence[BarGroup]) -> int:
    """How many bars lie side by side in a set of edge bars."""
    direction = np.subtract(groups[0].end, groups[0].start)
    normal = np.array([-direction[1], direction[0]]) / np.linalg.norm(direction)
    offsets = sorted(float(normal @ group.start) for group in groups)
    return 1 + sum(b - a > 1e-3 for a, b in pairwise(offsets))
