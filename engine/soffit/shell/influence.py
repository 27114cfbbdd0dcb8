"""How far the effect of the load reaches, and so how far away the edges must be."""

from dataclasses import replace

import numpy as np

from soffit.errors import Problems
from soffit.governing import first_largest
from soffit.shell.model import Forces, LoadedShell, bending_length, check_shell
from soffit.shell.surroundings import forces_at
from soffit.types import Array, Number

MAX_SHELLS = 1_000  # in one call, since each shell takes some hundredths of a second


def distances(shell: LoadedShell, reach: float, count: int = 48) -> Array:
    """Distances from the load's centre up to `reach`. They lie closest together at the rim of the circle."""
    radius, inner = float(shell.diameter) / 2, count // 4
    length = float(bending_length(shell.curvature, shell.thickness, shell.nu))
    inside, outside = min(length, radius) / 2, min(length, 2 * radius) / 2
    inward = np.geomspace(inside + radius, inside, inner + 1)[:-1] - inside
    outward = np.geomspace(outside, outside + reach - radius, count - inner) - outside
    return np.maximum(radius + np.concatenate([-inward, outward]), 0.0)


def radial(shell: LoadedShell, distance: Number, direction: Number) -> Forces:
    """Forces with x along the line from the load, so that `mxx` is the radial moment and `myy` the ring's."""
    return forces_at(shell, distance, direction).turned(direction)


def first_zero(shell: LoadedShell, direction: float) -> float:
    """The distance at which the radial moment changes sign.

    Along a cylinder's axis Poisson's ratio can keep the moment just above zero. Its first minimum is then used.
    """
    unit = replace(shell, load=1.0)
    length = float(bending_length(shell.curvature, shell.thickness, shell.nu))
    r = distances(shell, float(shell.diameter) / 2 + 8 * length, 32)
    moment = np.asarray(radial(unit, r, direction).mxx)
    start = first_largest(np.where(r <= shell.diameter / 2, moment, -np.inf))
    for _ in range(2):
        end = _end_of_fall(moment, start)
        r = np.linspace(r[max(end - 1 - (moment[end] > 0), start)], r[end], 17)
        moment, start = np.asarray(radial(unit, r, direction).mxx), 0
    end = _end_of_fall(moment, 0)
    return float(
        np.interp(0.0, moment[[end, end - 1]], r[[end, end - 1]]) if moment[end] <= 0 else r[end - 1]
    )


def _end_of_fall(moment: Array, start: int) -> int:
    """The first station beyond `start` where the moment is negative or has risen again."""
    ends = np.flatnonzero((moment[start + 1 :] <= 0) | (np.diff(moment[start:]) > 0))
    return start + 1 + int(ends[0]) if ends.size else moment.size - 1


def influence_length(shell: LoadedShell) -> Array:
    """Twice the distance to the moment's first zero, in m, along the principal direction where it is longer."""
    check_shell(shell)
    columns = replace(shell, load=1.0 + 0 * shell.load).columns()
    distinct, which = np.unique(np.reshape(columns, (len(columns), -1)).T, axis=0, return_inverse=True)
    with Problems() as problems:
        message = f"expected at most {MAX_SHELLS:,} different shells in one call, found {len(distinct):,}"
        problems.require(len(distinct) <= MAX_SHELLS, "kxx", message)
    shells = (LoadedShell(*values) for values in distinct.tolist())
    lengths = [2 * max(first_zero(one, float(one.angle) + turn) for turn in (0, 90)) for one in shells]
    return np.reshape(np.array(lengths)[which], columns[0].shape)


def require_clear_of_edges(shell: LoadedShell, edge_distance: Number) -> None:
    length = influence_length(shell)
    with Problems() as problems:
        message = "the edge is {} m from the load, within the influence length of {} m. Use an FE model"
        problems.require(
            edge_distance >= length, "edge_distance", message, edge_distance, length, cause="not_applicable"
        )
