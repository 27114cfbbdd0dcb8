"""The lengths of a girder that have the same reinforcement. The template calls them zones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from soffit.checks.beam import Bars, Cage
from soffit.errors import Problems
from soffit.tracing import given
from soffit.types import Array, Number

COVER_RANGE = (15.0, 120.0)  # mm
COT_THETA_RANGE = (1.0, 3.0)
# The columns of the table of zones, with their symbols, ranges and units. Those with no unit are counts.
COLUMNS = {
    "bottom_bars": ("n_bot", 2, 200, ""),
    "bottom_diameter": ("φ_bot", 6, 50, "mm"),
    "bottom_layers": ("m_bot", 1, 4, ""),
    "top_bars": ("n_top", 2, 200, ""),
    "top_diameter": ("φ_top", 6, 50, "mm"),
    "top_layers": ("m_top", 1, 4, ""),
    "side_bars": ("n_side", 0, 50, ""),
    "side_diameter": ("φ_side", 6, 50, "mm"),
    "link_diameter": ("φ_w", 6, 32, "mm"),
    "link_spacing": ("s", 40, 600, "mm"),
    "legs": ("n_w", 2, 20, ""),
}


@dataclass(frozen=True)
class GirderSegment:
    """Both girders have this `cage` from `start` to `end`, which are in m from the first support."""

    start: float
    end: float
    cage: Cage

    def traced_cage(self, row: int) -> Cage:
        """The cage with each value as an input, in this row of the table of zones."""
        values = _columns_of(self.cage).items()
        return cage_of(
            {name: given("zones", v, COLUMNS[name][0], row=row, column=name) for name, v in values}
        )


def cage_of(columns: Mapping[str, Number]) -> Cage:
    values = [columns[name] for name in COLUMNS]
    return Cage(Bars(*values[:3]), Bars(*values[3:6]), Bars(*values[6:8]), *values[8:])


def _columns_of(cage: Cage) -> dict[str, Number]:
    chords = (value for bars in (cage.bottom, cage.top) for value in (bars.count, bars.diameter, bars.layers))
    values = (*chords, cage.side.count, cage.side.diameter, cage.link_diameter, cage.link_spacing, cage.legs)
    return dict(zip(COLUMNS, values, strict=True))


def check_segments(segments: Sequence[GirderSegment], length: float) -> None:
    """Refuse implausible bars, and segments that do not cover a bridge of this length in m."""
    with Problems() as problems:
        problems.require(len(segments) > 0, "zones", "expected at least one zone")
        for row, segment in enumerate(segments):
            values = _columns_of(segment.cage)
            for name, (_, low, high, unit) in COLUMNS.items():
                if not low <= values[name] <= high or (not unit and values[name] % 1):
                    wanted = f"{low} to {high} {unit}" if unit else f"a whole number from {low} to {high}"
                    problems.add("zones", f"expected {wanted}, found {values[name]:g}", row=row, column=name)
            for face in ("bottom", "top"):
                if values[f"{face}_bars"] < 2 * values[f"{face}_layers"]:
                    message = "expected at least two bars in each layer"
                    problems.add("zones", message, row=row, column=f"{face}_bars")
            if segment.cage.side.layers != 1:
                problems.add("zones", "expected the side bars in one layer", row=row, column="side_bars")
        check_zones([(segment.start, segment.end) for segment in segments], length)


def check_zones(limits: Sequence[tuple[float, float]], length: float) -> None:
    """Refuse zones, given as (start, end) in m, that do not follow one another along the whole bridge."""
    with Problems() as problems:
        reached = 0.0
        for row, (start, end) in enumerate(limits):
            if not abs(start - reached) <= 1e-6:
                where = "the zone above ends" if row else "the bridge starts"
                message = f"expected {reached:g} m, where {where}, found {start:g}"
                problems.add("zones", message, row=row, column="start")
            elif start >= length - 1e-6:
                message = f"the bridge ends at {length:g} m. Remove this zone"
                problems.add("zones", message, row=row, column="start")
            if not end > start + 1e-3:
                problems.add("zones", f"expected more than the start, {start:g} m", row=row, column="end")
            reached = end
        if limits and reached < length - 1e-6:
            message = f"expected at least {length:g} m, where the bridge ends, found {reached:g}"
            problems.add("zones", message, row=len(limits) - 1, column="end")


def sections_of_zone(x: Array, start: float, end: float) -> list[int]:
    """The sections at both ends of every element that a zone covers, even in part, so that none is missed."""
    covered = (np.diff(x) > 0) & (x[1:] > start + 1e-6) & (x[:-1] < end - 1e-6)
    return list(map(int, np.flatnonzero(np.r_[covered, False] | np.r_[False, covered])))
