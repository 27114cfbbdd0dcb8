"""A trial truss, and the edits that tidy it."""

from dataclasses import dataclass, replace

import numpy as np

from soffit.plane import cross, dot
from soffit.stm.auto.task import STRUT_COST, SearchTask
from soffit.stm.region import from_segment, norm
from soffit.stm.validation import SAME_POINT
from soffit.types import Array, Indices, Mask

IDLE = 2e-4  # a member that carries less than this part of the load has no force


@dataclass(frozen=True)
class Layout:
    """`forces` is [member, case]. `room_lacking` is the room that nodes and struts still lack, in tie offsets."""

    points: Array
    ends: Indices
    forces: Array
    room_lacking: float = 0.0

    @property
    def spans(self) -> Array:
        spans: Array = self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]]
        return spans

    @property
    def ties(self) -> Mask:
        found: Mask = self.forces.max(axis=1, initial=0.0) > IDLE
        return found

    @property
    def weights(self) -> Array:
        """Each member's cost per unit of length."""
        found: Array = self.forces.max(axis=1, initial=0.0) - STRUT_COST * self.forces.clip(max=0).mean(
            axis=1
        )
        return found

    @property
    def cost(self) -> float:
        return float(self.weights @ norm(self.spans))

    def keeping(self, members: Mask) -> "Layout":
        return replace(self, ends=self.ends[members], forces=self.forces[members])


def tidied(layout: Layout, anchors: int) -> Layout:
    """The layout without idle or doubled members, loose ends, and nodes that only join two members."""
    while True:
        layout = _merged(layout)
        degree = np.bincount(layout.ends.ravel(), minlength=len(layout.points))
        needless = np.flatnonzero((degree[anchors:] > 0) & (degree[anchors:] < 3)) + anchors
        if not needless.size:
            kept = (degree > 0) | (np.arange(len(degree)) < anchors)
            return replace(layout, points=layout.points[kept], ends=(np.cumsum(kept) - 1)[layout.ends])
        at = (layout.ends == needless[0]).any(axis=1)
        far, forces, rest = layout.ends[at].sum(axis=1) - needless[0], layout.forces[at], layout.keeping(~at)
        if len(far) == 2 and forces[0] @ forces[1] > 0:
            rest = replace(
                rest, ends=np.vstack([rest.ends, far]), forces=np.vstack([rest.forces, forces.mean(axis=0)])
            )
        layout = rest


def _merged(layout: Layout) -> Layout:
    ends, which = np.unique(np.sort(layout.ends, axis=1), axis=0, return_inverse=True)
    forces = np.zeros((len(ends), layout.forces.shape[1]))
    np.add.at(forces, which.ravel(), layout.forces)
    working = (np.abs(forces) > IDLE).any(axis=1) & (ends[:, 0] != ends[:, 1])
    return replace(layout, ends=ends[working], forces=forces[working])


def jointed(layout: Layout, anchors: int) -> Layout:
    """The layout with its members split at the nodes that they pass through."""
    layout = _merged(layout)
    used = np.union1d(layout.ends, np.arange(anchors))
    ends, forces = [], []
    for (start, end), force in zip(layout.points[layout.ends], layout.forces, strict=True):
        on = used[norm(from_segment(layout.points[used], start, end)) < SAME_POINT / 10]
        chain = on[np.argsort(dot(layout.points[on], end - start))]
        ends.append(np.column_stack([chain[:-1], chain[1:]]))
        forces.append(np.tile(force, (len(chain) - 1, 1)))
    if not ends:
        return layout
    return tidied(replace(layout, ends=np.vstack(ends), forces=np.vstack(forces)), anchors)


def crossings(layout: Layout) -> list[tuple[int, int, Array]]:
    """Struts that cross in one load case, and where."""
    starts, spans, pressed = layout.points[layout.ends[:, 0]], layout.spans, layout.forces < -IDLE
    turn = cross(spans[:, None], spans)
    along = cross(starts - starts[:, None], spans) / np.where(np.abs(turn) < 1e-6, np.inf, turn)
    inside = np.abs(along - 0.5) < 0.5 - 1e-6
    pairs = np.argwhere(np.triu(inside & inside.T & (pressed @ pressed.T)))
    return [(one, two, starts[one] + along[one, two] * spans[one]) for one, two in pairs.tolist()]


def uncrossed(layout: Layout) -> Layout:
    """The layout with a node wherever two struts cross."""
    while found := crossings(layout):
        one, two, point = found[0]
        new, ends = len(layout.points), layout.ends.copy()
        halves = np.column_stack([[new, new], ends[[one, two], 1]])
        ends[[one, two], 1] = new
        forces = np.vstack([layout.forces, layout.forces[[one, two]]])
        layout = replace(
            layout, points=np.vstack([layout.points, point]), ends=np.vstack([ends, halves]), forces=forces
        )
    return layout


def tie_axes(layout: Layout, task: SearchTask) -> Indices:
    """For each member, the coordinate that its ends must share: 1 for a horizontal tie, 0 for a vertical, else -1."""
    shared = np.abs(layout.spans).argmin(axis=1)
    return np.where(layout.ties & (not task.inclined_ties), shared, -1)


def squared(layout: Layout, axes: Indices, anchors: int) -> Layout | None:
    """The layout with the ends of each tie in line. It is None if two anchors would have to move."""
    points = layout.points.copy()
    for axis in (0, 1):
        group = np.arange(len(points))
        for pair in layout.ends[axes == axis]:
            group[group == group[pair].max()] = group[pair].min()
        for leader in np.unique(group).tolist():
            members = np.flatnonzero(group == leader)
            held = points[members[members < anchors], axis]
            if held.size and np.ptp(held) > SAME_POINT:
                return None
            points[members[members >= anchors], axis] = held[0] if held.size else points[members, axis].mean()
    return replace(layout, points=points)


def is_inside(layout: Layout, task: SearchTask) -> bool:
    if not len(layout.ends) or norm(layout.spans).min() < 2 * SAME_POINT:
        return False
    line = layout.points[layout.ends]
    return bool(task.region.band(line[:, 0], line[:, 1]).min() > 0)
