"""Diagrams of the forces along the bridge for one load, and influence lines of the forces at one section."""

from dataclasses import dataclass

import numpy as np

from soffit.trough.effects import Analysis, Effects, M, V
from soffit.trough.loads import Strip
from soffit.trough.model import Bridge, require_on
from soffit.types import Array, Indices

_ROUNDING = 1e-9  # of the effect of 1 kN; below this it is zero


@dataclass(frozen=True, eq=False)
class Curve:
    """`forces` is (points, PARTS, FORCES). Two points at the same x are the left and right of a jump."""

    x: Array
    forces: Array


def diagram(bridge: Bridge, x_load: float, strip: Strip | None = None) -> Curve:
    """Forces along the bridge with a load at `x_load`: by default 1 kN on the centre line."""
    require_on(bridge.spans, "x_load", x_load)
    effects = Analysis(bridge, x_load).point_loads(np.array([x_load]), strip or Strip())
    return diagram_of(effects, 0, x_load)


def diagram_of(effects: Effects, case: int, x_load: float) -> Curve:
    """The diagram of a case whose load is at `x_load`, which need not be at a row of nodes."""
    x, forces = effects.station_x, effects.forces[..., case]
    if np.abs(effects.x - x_load).min() > 1e-9:
        end = int(np.searchsorted(x, x_load))
        before, beyond = x_load - x[end - 1], x[end] - x_load
        kink = -effects.jumps[effects.station_rows[end], :, V] * before * beyond
        under = forces[end - 1 : end + 1].copy()
        under[..., M] = (under[0, :, M] * beyond + under[1, :, M] * before + kink) / (before + beyond)
        x, forces = np.insert(x, end, [x_load, x_load]), np.insert(forces, end, under, axis=0)
    return Curve(x, tidy(forces))


def unit_load(analysis: Analysis, x_load: float, offset: float) -> Effects:
    """The effects of 1 kN at this offset. There is a case for each row of nodes, and a last one for `x_load`."""
    return analysis.point_loads(np.r_[analysis.x, x_load], Strip(offset=offset))


def influence_line(
    bridge: Bridge, x_section: float, side: str = "right", strip: Strip | None = None
) -> Curve:
    """Forces on that `side` of `x_section` as a load, by default 1 kN on the centre line, crosses."""
    require_on(bridge.spans, "x_section", x_section)
    analysis = Analysis(bridge, x_section)
    return influence_line_of(analysis.point_loads(analysis.x, strip or Strip()), x_section, side)


def influence_line_of(crossing: Effects, x_section: float, side: str = "right") -> Curve:
    """The influence line at the nearest row of nodes. `crossing` has one case for each row."""
    row = int(np.argmin(np.abs(crossing.x - x_section)))
    if abs(x_section - crossing.x[row]) > _ROUNDING:
        side = "left" if x_section < crossing.x[row] else "right"  # it matters beside a support
    station = np.clip([2 * row - (side == "left")], 0, len(crossing.forces) - 1)
    x, lines = station_lines(crossing, station)
    return Curve(x[0], np.moveaxis(lines[:, :, 0], -1, 0))


def station_lines(crossing: Effects, stations: Indices) -> tuple[Array, Array]:
    """The knots by station and knot, and the influence lines by PARTS, FORCES, station and knot.

    A load on a row of nodes is beyond the station that ends an element and before the one that starts the
    next. The other side of the jump is added, so no line slopes across it.
    """
    rows = crossing.station_rows[stations]
    knots = np.arange(len(crossing.x) + 1)
    cases = knots - (knots > rows[:, None])
    lines = crossing.forces[stations[:, None], :, :, cases]
    ends = stations % 2
    lines[np.arange(len(rows)), rows + 1 - ends] += (2 * ends - 1)[:, None, None] * crossing.jumps[rows]
    return crossing.x[cases], tidy(np.ascontiguousarray(lines.transpose(2, 3, 0, 1)))


def tidy(values: Array) -> Array:
    """Set rounding error to zero, so that it is not shown and no train is placed on it."""
    return np.where(np.abs(values) < _ROUNDING, 0.0, values)


def without_repeats(rows: Array) -> Array:
    """The table without rounding error, and with two rows at the same x only where there is a jump."""
    return rows[np.r_[True, np.abs(np.diff(rows, axis=0)).max(axis=1) > 100 * _ROUNDING]].round(9) + 0.0
