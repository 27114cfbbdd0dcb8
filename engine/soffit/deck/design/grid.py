"""The sections that are designed, the zones that share their bars, and the strips that carry pressure."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from soffit.deck.design.model import DeckModel
from soffit.deck.plate.model import Plate
from soffit.types import Array, Indices, Mask

_STRIP = 0.1  # m
_CLOSE = 1e-6


@dataclass(frozen=True, eq=False)
class Grid:
    """A support or a border between zones has two sections, one on each side."""

    y: Array
    from_left: Mask
    zones: Indices
    in_shear: Mask  # False where the support takes the load directly
    thickness: Array  # m
    slope: Array  # of the thickness
    edges: Array  # of the strips

    @property
    def shares(self) -> Array:
        """The width of deck, in m, that each section stands for."""
        gaps = np.diff(self.y, prepend=self.y[0], append=self.y[-1])
        return np.asarray((gaps[:-1] + gaps[1:]) / 2)


def grid_for(model: DeckModel) -> Grid:
    plate, road = model.plate, model.carriageway
    left, right = plate.supports
    quarter = plate.span / 4
    pieces = [
        *(
            (end, start, zone, steps)
            for start, end, zone, steps in reversed(_cantilever(model, left, 0.0, 1, 0))
        ),
        (left, left + quarter, 1, 6),
        (left + quarter, right - quarter, 2, 10),
        (right - quarter, right, 3, 6),
        *_cantilever(model, right, plate.width, 3, 4),
    ]
    starts = _shear_starts(model)
    parts = [
        _with_points(np.linspace(start, end, steps + 1), starts.ravel()) for start, end, _, steps in pieces
    ]
    y = np.concatenate(parts)
    from_left = np.concatenate([part == part[-1] for part in parts])
    zones = np.concatenate([np.full(len(part), piece[2]) for part, piece in zip(parts, pieces, strict=True)])
    in_shear = np.asarray(((y <= starts[:, :1] + _CLOSE) | (y >= starts[:, 1:] - _CLOSE)).all(axis=0))
    marks = np.unique(np.concatenate([y, [road.left, road.right]]).round(9))
    edges = np.concatenate(
        [np.linspace(a, b, int(np.ceil((b - a) / _STRIP)), endpoint=False) for a, b in pairwise(marks)]
    )
    return Grid(
        y,
        from_left,
        zones,
        in_shear,
        plate.thickness_at(y),
        _slope(plate, y, from_left),
        np.append(edges, marks[-1]),
    )


def _cantilever(
    model: DeckModel, root: float, tip: float, inner: int, outer: int
) -> list[tuple[float, float, int, int]]:
    """Start, end, zone and number of steps of each piece, from the root outwards."""
    if outer not in model.zones:
        return [] if tip == root else [(root, tip, inner, 4)]
    middle = (root + tip) / 2
    return [(root, middle, inner, 5), (middle, tip, outer, 5)]


def _shear_starts(model: DeckModel) -> Array:
    """The first sections in shear, left and right of each support. EN 1992-1-1 6.2.1(8) and 6.2.2(6)."""
    outwards = np.array([-1.0, 1.0])
    faces = np.array(model.plate.supports)[:, None] + outwards * model.support_width / 2
    d = model.shear_depth(faces)
    d = np.minimum(np.minimum(d, model.shear_depth(faces + outwards * d)), model.plate.span / 4)
    return np.asarray(faces + outwards * d * model.direct_support)


def _with_points(y: Array, extra: Array) -> Array:
    is_new = (extra > y[0]) & (extra < y[-1]) & (np.abs(extra[:, None] - y).min(axis=1) > _CLOSE)
    return np.union1d(y, extra[is_new])


def _slope(plate: Plate, y: Array, from_left: Mask) -> Array:
    step = np.where(from_left, -1e-4, 1e-4)
    return np.asarray((plate.thickness_at(y + step) - plate.thickness_at(y)) / step).round(9)
