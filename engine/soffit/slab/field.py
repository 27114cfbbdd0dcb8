"""The moment field that both our analysis and an imported export lead to.

Axes are the slab's x and y. Sagging is positive and `mx` stresses bars that run in x. The moment along a
direction at t from x towards y is mx cos²t + my sin²t + 2 mxy sin t cos t, and the shears are
vx = dmx/dx + dmxy/dy and vy = dmxy/dx + dmy/dy.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np

from soffit.governing import EQUAL_WITHIN
from soffit.slab.wood_armer import wood_armer
from soffit.types import Array, Indices

if TYPE_CHECKING:
    from scipy.sparse import csr_array

LimitState: TypeAlias = Literal["ULS", "quasi-permanent"]
Layer: TypeAlias = Literal["bottom x", "bottom y", "top x", "top y"]

LIMIT_STATES: tuple[LimitState, ...] = ("ULS", "quasi-permanent")
LAYERS: tuple[Layer, ...] = ("bottom x", "bottom y", "top x", "top y")


@dataclass(frozen=True)
class Case:
    """One complete, factored arrangement of load."""

    name: str
    limit_state: LimitState = "ULS"


@dataclass(frozen=True, eq=False)
class Smoothing:
    """Averages of point values across the bars near singular peaks: (points, points) for each direction."""

    x_bars: "csr_array"
    y_bars: "csr_array"


@dataclass(frozen=True, eq=False)
class Envelope:
    """The greatest design moment in kNm/m, and the index of the case that gives it: (points, `LAYERS`)."""

    moments: Array
    governing: Indices


@dataclass(frozen=True, eq=False)
class MomentField:
    """Results at points of a slab, for each case.

    points: (points, 2), x and y in m.
    moments: (cases, points, 3), mx, my and mxy in kNm/m, never smoothed.
    cells: (cells, 4), indices of points round each element; a triangle repeats its last corner.
    shears: (cases, points, 2), vx and vy in kN/m.
    reactions: (cases, columns, 3) in the order of the slab's columns: the upward force N in kN, then N·ex
        and N·ey in kNm, where ex and ey lead from the column's centre to the reaction's line of action.
    deflections: (cases, points), elastic, in mm, downward.
    """

    points: Array
    cases: tuple[Case, ...]
    moments: Array
    cells: Indices | None = None
    shears: Array | None = None
    reactions: Array | None = None
    deflections: Array | None = None
    smoothing: Smoothing | None = None

    def cases_at(self, limit_state: LimitState) -> Indices:
        """Indices of the cases of one limit state; there may be none."""
        return np.flatnonzero([case.limit_state == limit_state for case in self.cases])

    def design_moments(self, case: int, *, smoothed: bool = True) -> Array:
        """Wood-Armer moments of one case as magnitudes in kNm/m: (points, `LAYERS`)."""
        moments = np.column_stack(wood_armer(*self.moments[case].T))
        if smoothed and self.smoothing is not None:
            moments[:, 0::2] = self.smoothing.x_bars @ moments[:, 0::2]
            moments[:, 1::2] = self.smoothing.y_bars @ moments[:, 1::2]
        return moments

    def envelope(self, limit_state: LimitState = "ULS", *, smoothed: bool = True) -> Envelope:
        """Wood-Armer for each case of the limit state, then the greatest. Raises if there is no such case."""
        cases = self.cases_at(limit_state)
        if not cases.size:
            raise ValueError(f"the field has no {limit_state} case")
        greatest = self.design_moments(cases[0], smoothed=smoothed)
        governing = np.full(greatest.shape, cases[0])
        noise = EQUAL_WITHIN * max(np.abs(self.moments[case]).max(initial=0.0) for case in cases)
        for case in cases[1:]:
            moments = self.design_moments(case, smoothed=smoothed)
            governing[moments > greatest + noise] = case
            np.maximum(greatest, moments, out=greatest)
        return Envelope(greatest, governing)
