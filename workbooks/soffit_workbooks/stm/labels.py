"""Placing labels on a drawing so that they cover neither one another nor its lines. Sizes are in pixels."""

from typing import TYPE_CHECKING, Any

import numpy as np

from soffit.types import Array
from soffit_workbooks.drawing import legible, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WAYS = np.array([(np.cos(turn), np.sin(turn)) for turn in np.radians(np.arange(90, 450, 30))])
_GAPS = np.array([4.0, 10.0, 18.0, 30.0, 46.0, 70.0])
_NEEDS_LEADER = 16.0
_MOST_INK = 6  # points of lines, 5 pixels apart, that a label may cover
_LONGEST = 24  # characters of a user's name


def shortened(name: str) -> str:
    return name if len(name) <= _LONGEST else f"{name[: _LONGEST - 1]}…"


class Labels:
    """Make it once the axes have their final size and limits. `crowded` counts the labels cut short or left out."""

    def __init__(self, axes: "Axes") -> None:
        self._axes = axes
        self._boxes = np.zeros((0, 4))  # centre and half size
        self._ink = np.zeros((0, 2))
        self.crowded = 0

    def avoid(self, start: Array, end: Array) -> None:
        """A line, in the drawing's units."""
        ends = self._axes.transData.transform([start, end])
        self._ink = np.vstack(
            [self._ink, np.linspace(ends[0], ends[1], int(np.hypot(*(ends[1] - ends[0])) / 5) + 2)]
        )

    def place(self, text: str, spots: Array, **style: Any) -> None:
        """Beside one of the spots, of which the first is preferred. Short of room, only its last line."""
        if not self._placed(text, spots, style):
            self.crowded += 1
            if "\n" in text:
                self._placed(text.rpartition("\n")[2], spots, style)

    def _placed(self, text: str, spots: Array, style: dict[str, Any]) -> bool:
        axes = self._axes
        label = axes.text(0, 0, literal(text), ha="center", va="center", zorder=9, **style)
        legible(label)
        half = np.array(label.get_window_extent().size) / 2 + 2
        origins = axes.transData.transform(spots)
        offsets = _WAYS * (np.abs(_WAYS) @ half + _GAPS[:, None])[:, :, None]
        centres = (origins[:, None, None] + offsets).reshape(-1, 2)
        spot, gap, _ = np.unravel_index(np.arange(len(centres)), (len(origins), len(_GAPS), len(_WAYS)))
        clash = (
            (np.abs(centres[:, None] - self._boxes[:, :2]) < half + self._boxes[:, 2:])
            .all(axis=2)
            .any(axis=1)
        )
        clash |= ((centres - half < axes.bbox.min) | (centres + half > axes.bbox.max)).any(axis=1)
        near = ((self._ink > centres.min(axis=0) - half) & (self._ink < centres.max(axis=0) + half)).all(
            axis=1
        )
        covered = (np.abs(centres[:, None] - self._ink[near]) < half + 1).all(axis=2).sum(axis=1)
        cost = np.where(clash | (covered > _MOST_INK), np.inf, 25 * covered + _GAPS[gap] + 3 * spot)
        if not np.isfinite(cost[best := int(cost.argmin())]):
            label.remove()
            return False
        back = axes.transData.inverted()
        label.set_position(tuple(back.transform(centres[best])))
        self._boxes = np.vstack([self._boxes, [*centres[best], *half]])
        if _GAPS[gap[best]] > _NEEDS_LEADER:
            edge = back.transform(np.clip(origins[spot[best]], centres[best] - half, centres[best] + half))
            axes.plot(*np.transpose([spots[spot[best]], edge]), color=label.get_color(), lw=0.4, zorder=8)
            self.avoid(spots[spot[best]], edge)
        return True
