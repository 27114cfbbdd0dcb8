"""Arrangements of variable load by bay, after EN 1992-1-1 5.1.3."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.governing import first_largest
from soffit.slab.loading import Loading
from soffit.slab.model import Slab, Wall
from soffit.types import Array, Indices, Mask

MAX_BAY_LINES = 40
_NEAR_ENOUGH = 0.01  # No pattern is added for a result that is missed by less than this share of its peak.
_MOST_ADDED = 8
_ONE_LINE = 0.6  # m: supports nearer than this are on one line, and a shorter overhang is no bay


@dataclass(frozen=True)
class Bays:
    """The rectangles between lines of constant x and of constant y; the outer ones reach to the edge."""

    x: tuple[float, ...] = ()
    y: tuple[float, ...] = ()

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.x) + 1, len(self.y) + 1

    def containing(self, points: Array) -> tuple[Indices, Indices]:
        """Each point's bay along x and along y. A point on a line belongs to the bay before it."""
        x, y = points.T - 1e-9
        return np.searchsorted(self.x, x), np.searchsorted(self.y, y)


@dataclass(frozen=True, eq=False)
class Pattern:
    """`loaded[i, j]` is the bay i along x and j along y."""

    name: str
    loaded: Mask


def check_bay_lines(slab: Slab, loading: Loading) -> None:
    """Raise `InputError` for the user's bay lines if they are off the slab. Only patterned load uses them."""
    if not slab.outline or not any(case.patterned for case in loading.cases):
        return
    with Problems() as problems:
        for axis, given in enumerate(loading.bay_lines):
            low, high = slab.bounds[axis], slab.bounds[axis + 2]
            if not all(low <= line <= high for line in given or ()):
                problems.add(
                    "bay_lines", f"expected {'xy'[axis]} from {low:g} to {high:g} m, within the slab"
                )


def find_bays(slab: Slab, loading: Loading) -> Bays:
    """The bays between the user's lines, or else between the lines of supports. Without patterned load there is one."""
    if not any(case.patterned for case in loading.cases):
        return Bays()
    check_bay_lines(slab, loading)
    found = []
    for axis, given in enumerate(loading.bay_lines):
        low, high = slab.bounds[axis], slab.bounds[axis + 2]
        lines = _support_lines(slab, axis) if given is None else sorted(set(given) - {low, high})
        if len(lines) > MAX_BAY_LINES:
            message = (
                f"there are {len(lines)} bay lines of constant {'xy'[axis]}; list at most {MAX_BAY_LINES}"
            )
            raise InputError(Problem("bay_lines", message))
        found.append(tuple(lines))
    return Bays(*found)


def bay_axis(wall: Wall) -> int | None:
    """0 for a wall on a line of nearly constant x, 1 for y, and None for a skew one."""
    run = np.abs(np.subtract(wall.end, wall.start))
    return int(run.argmin()) if run.min() < run.max() / 4 else None


def _support_lines(slab: Slab, axis: int) -> list[float]:
    places = [(column.x, column.y)[axis] for column in slab.columns]
    for wall in slab.line_supports():
        if bay_axis(wall) == axis:
            places.append((wall.start[axis] + wall.end[axis]) / 2)
    groups: list[list[float]] = []
    for place in sorted(places):
        if not groups or place - groups[-1][0] > _ONE_LINE:
            groups.append([])
        groups[-1].append(place)
    lines = [float(np.median(group)) for group in groups]
    return [at for at in lines if slab.bounds[axis] + _ONE_LINE < at < slab.bounds[axis + 2] - _ONE_LINE]


def patterns(bays: Bays) -> tuple[Pattern, ...]:
    """The usual patterns: all bays, alternate spans, the two spans beside each line, and chequerboards.

    A pattern with the two spans beside a line also loads alternate spans beyond them.
    """
    i, j = np.indices(bays.shape)
    found = {"all bays": i >= 0}
    for name, strip, lines in (("x", i, bays.x), ("y", j, bays.y)):
        found[f"odd spans in {name}"] = strip % 2 == 0
        found[f"even spans in {name}"] = strip % 2 == 1
        for before, line in enumerate(lines):
            away = np.where(strip <= before, before - strip, strip - before - 1)
            found[f"spans beside {name} = {line:g}"] = away % 2 == 0
    found["odd chequerboard"], found["even chequerboard"] = (i + j) % 2 == 0, (i + j) % 2 == 1
    distinct: dict[bytes, Pattern] = {}
    for name, loaded in found.items():
        if loaded.any():
            distinct.setdefault(loaded.tobytes(), Pattern(name, loaded))
    return tuple(distinct.values())


def with_worst_patterns(
    usual: tuple[Pattern, ...], results: Sequence[tuple[Array, Array]], room: int
) -> tuple[tuple[Pattern, ...], float]:
    """Add the worst arrangement for whichever result the patterns miss by most, while there is `room`.

    Each of the `results` is a pair: its value at each place under the loads that are not patterned, and its value
    at each place under each bay's load. Also returns the most that is still missed, as a share of that result's peak.
    """
    found = list(usual)
    loaded = np.array([pattern.loaded.ravel() for pattern in usual], dtype=float)
    kinds = []
    for unpatterned, by_bay in results:
        worst = unpatterned + by_bay.clip(0).sum(axis=1)
        reached = (unpatterned + (by_bay @ loaded.T).max(axis=1, initial=0)).clip(0)
        kinds.append((unpatterned, by_bay, worst, reached))
    # No pattern is added for a result that is nearly zero everywhere, such as my in a one-way slab.
    peaks = np.array([worst.max(initial=0) for _, _, worst, _ in kinds])
    peaks = np.maximum(peaks, max(0.1 * peaks.max(), 1e-9))
    while True:
        missed = [(worst - reached) / peak for (_, _, worst, reached), peak in zip(kinds, peaks, strict=True)]
        kind = first_largest([values.max() for values in missed], scale=1.0)
        place = first_largest(missed[kind], scale=1.0)
        if missed[kind][place] <= _NEAR_ENOUGH or len(found) - len(usual) >= min(room, _MOST_ADDED):
            return tuple(found), max(float(missed[kind][place]), 0.0)
        adverse = kinds[kind][1][place] > 1e-9 * peaks[kind]
        found.append(
            Pattern(f"added pattern {len(found) - len(usual) + 1}", adverse.reshape(usual[0].loaded.shape))
        )
        for unpatterned, by_bay, _, reached in kinds:
            np.maximum(reached, unpatterned + by_bay @ adverse, out=reached)
