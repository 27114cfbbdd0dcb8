"""Taking members out of a layout, one edit at a time, while that costs little steel."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np

from soffit.stm.auto.geometry import Margins, optimised
from soffit.stm.auto.ground import GroundStructure
from soffit.stm.auto.layout import IDLE, Layout, crossings, is_inside, squared, tidied, tie_axes
from soffit.stm.auto.task import SearchTask
from soffit.stm.region import norm

# The extra steel that is accepted to avoid a very short member, a very sharp angle, or a crossing of struts.
_COST_OF_AWKWARD = 0.03


def penalty(layout: Layout, task: SearchTask, price: float) -> float:
    """The logarithm of the steel, plus `price` for each surplus member and more for what an engineer would not draw."""
    lengths = norm(layout.spans)
    outward = (layout.spans / lengths[:, None])[:, None] * np.array([1, -1])[:, None]
    nodes, ways = layout.ends.ravel(), outward.reshape(-1, 2)
    slivers = np.triu((nodes[:, None] == nodes) & (ways @ ways.T > math.cos(math.radians(15))), 1).sum()
    awkward = slivers + (lengths < 2 * task.section.tie_offset).sum() + len(crossings(layout))
    # A model counts as simple with up to five members, plus two for each loaded or supported node.
    surplus = max(len(lengths) - 2 * len(task.anchors) - 5, 0) + len(lengths) / 200
    return math.log(layout.cost) + price * surplus + _COST_OF_AWKWARD * float(awkward) + layout.room_lacking


def simplified(layout: Layout, task: SearchTask, margins: Margins, price: float, tries: int) -> list[Layout]:
    """Every layout in equilibrium that is met on the way, the best first."""
    best = optimised(layout, task, margins) or replace(layout, room_lacking=1.0)
    met, failed = [best], set[Hashable]()
    while tries > 0:
        for name, edited in _edits(best, task, margins, failed):
            tries -= 1
            if found := optimised(edited, task, margins):
                met.append(found)
                if penalty(found, task, price) < penalty(best, task, price) - 1e-4:
                    best = found
                    break
            failed.add(name)
            if tries == 0:
                break
        else:
            break
    return sorted(met, key=lambda each: penalty(each, task, price))


def _edits(
    layout: Layout, task: SearchTask, margins: Margins, failed: set[Hashable]
) -> Iterator[tuple[Hashable, Layout]]:
    """Edits that drop a weak member, shrink a short one or bypass a weak node. The likeliest comes first."""
    anchors, lengths = len(task.anchors), norm(layout.spans)
    strength = np.abs(layout.forces).max(axis=1)
    through = np.bincount(layout.ends.ravel(), np.repeat(strength, 2), len(layout.points)) / 2
    edits = [(value, "drop", row) for row, value in enumerate(strength.tolist())]
    edits += [
        (2 * lengths[row] / task.size, "shrink", row)
        for row in np.flatnonzero(layout.ends[:, 1] >= anchors).tolist()
    ]
    edits += [(through[node] / 2, "bypass", node) for node in range(anchors, len(layout.points))]
    for _, kind, which in sorted(edits):
        place = layout.points[which if kind == "bypass" else layout.ends[which]]
        name = (kind, *np.round(place.ravel() / task.size * 40).tolist())
        if name in failed:
            continue
        edited: Layout | None
        if kind == "bypass":
            edited = GroundStructure(task, np.delete(layout.points, which, axis=0), margins.strut).solve(
                0.1 * task.size
            )
        elif kind == "drop":
            edited = _squared(layout.keeping(np.arange(len(lengths)) != which), task)
        else:
            edited = _squared(_shrunk(layout, which, anchors), task)
        if edited and is_inside(edited, task) and _holds_every_load(edited, task):
            yield name, edited
        else:
            failed.add(name)


def _shrunk(layout: Layout, member: int, anchors: int) -> Layout:
    kept, lost = layout.ends[member]
    points = layout.points.copy()
    if kept >= anchors:
        points[kept] = points[[kept, lost]].mean(axis=0)
    return replace(layout, points=points, ends=np.where(layout.ends == lost, kept, layout.ends))


def _squared(layout: Layout, task: SearchTask) -> Layout | None:
    layout = tidied(layout, len(task.anchors))
    return squared(layout, tie_axes(layout, task), len(task.anchors))


def _holds_every_load(layout: Layout, task: SearchTask) -> bool:
    loaded = np.flatnonzero((np.abs(task.loads) > IDLE).any(axis=(1, 2)) & ~task.restraints.any(axis=(1, 2)))
    return bool(np.isin(loaded, layout.ends).all())
