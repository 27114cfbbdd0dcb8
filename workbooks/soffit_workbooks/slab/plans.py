"""Plans of a slab to scale: its outline and supports, and contours of a result over it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from soffit.governing import EQUAL_WITHIN, first_largest
from soffit.slab.model import Slab
from soffit.types import Array, Indices
from soffit_workbooks.drawing import literal, new_figure, picture
from soffit_workbooks.xlsx.page import FIGURE_WIDTH, Picture
from soffit_workbooks.xlsx.styles import INK, MUTED, RED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

CONCRETE = "#EEF1F5"
PLAN_HEIGHT = 530  # pixels: two to a page
_LEFT, _BELOW, _ABOVE = 56, 44, 30


def new_plan(
    slab: Slab, title: str, *, key_width: int = 130, height: int = PLAN_HEIGHT
) -> tuple["Figure", "Axes"]:
    """Empty axes in m, as large as the page allows, with `key_width` pixels free on their right."""
    x1, y1, x2, y2 = slab.bounds
    margin = 0.04 * max(x2 - x1, y2 - y1)
    across, up = x2 - x1 + 2 * margin, y2 - y1 + 2 * margin
    scale = min((FIGURE_WIDTH - _LEFT - key_width) / across, (height - _BELOW - _ABOVE) / up)
    tall = max(round(scale * up), 170) + _BELOW + _ABOVE
    figure = new_figure(tall)
    left = _LEFT + (FIGURE_WIDTH - _LEFT - key_width - scale * across) / 2
    top = 1 - _ABOVE / tall
    axes = figure.add_axes(
        (left / FIGURE_WIDTH, top - scale * up / tall, scale * across / FIGURE_WIDTH, scale * up / tall)
    )
    axes.set(xlim=(x1 - margin, x2 + margin), ylim=(y1 - margin, y2 + margin))
    axes.set_title(literal(title), fontsize=10, fontweight="bold", color=INK, y=1.0)
    axes.set_xlabel("x [m]", fontsize=8, color=MUTED)
    axes.set_ylabel("y [m]", fontsize=8, color=MUTED)
    axes.tick_params(labelsize=8, colors=MUTED)
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.spines[:].set_color("#C8CDD4")
    return figure, axes


def draw_slab(axes: "Axes", slab: Slab, *, fill: bool = False, names: bool = False) -> None:
    """Draw the edges, holes, supports and columns. The supports carry labels for a legend."""
    from matplotlib.collections import LineCollection, PolyCollection

    rings = [np.array(ring) for ring in (slab.outline, *slab.holes)]
    if fill:
        colours = [CONCRETE, *["white"] * len(slab.holes)]
        axes.add_collection(PolyCollection(rings, facecolors=colours, linewidths=0, zorder=0))
    axes.add_collection(PolyCollection(rings, facecolors="none", edgecolors=INK, linewidths=0.9, zorder=4))
    crosses = [hole[k::2] for hole in rings[1:] if len(hole) == 4 for k in (0, 1)]
    axes.add_collection(LineCollection(crosses, colors=MUTED, linewidths=0.4, zorder=4))
    for support, width, dashes in (("simple", 2.2, (0, (2.5, 1.2))), ("fixed", 4.0, "solid")):
        if lines := [(w.start, w.end) for w in slab.line_supports() if w.support == support]:
            label = f"{support.capitalize()} support"
            axes.add_collection(
                LineCollection(
                    lines, colors=INK, linewidths=width, linestyles=[dashes], label=label, zorder=4
                )
            )
    if slab.columns:
        outlines = [column.ring() for column in slab.columns]
        faces = INK if fill else "none"
        axes.add_collection(
            PolyCollection(
                outlines, facecolors=faces, edgecolors=INK, linewidths=0.8, label="Column", zorder=4
            )
        )
    for column in slab.columns if names else ():
        corner = column.x + column.size_x / 2, column.y + column.size_y / 2
        axes.annotate(
            literal(column.name), corner, (2, 2), textcoords="offset points", fontsize=7, color=INK, zorder=6
        )


def add_legend(axes: "Axes") -> None:
    """Add a legend of the labelled items on the right of the plan."""
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1.0, 1.0), fontsize=8, frameon=False)


@dataclass(frozen=True, eq=False)
class Contours:
    """Draws results that are known at `points`, and vary linearly over `triangles`."""

    slab: Slab
    points: Array
    triangles: Indices

    def plan(
        self,
        values: Array,
        title: str,
        unit: str,
        colours: str = "YlGnBu",
        *,
        levels: Sequence[float] | None = None,
        limit: tuple[float, str] | None = None,
    ) -> Picture:
        """Values below the first level are white. `limit` holds a value above which the plan is red, and a caption."""
        from matplotlib import colormaps
        from matplotlib.tri import Triangulation

        figure, axes = new_plan(self.slab, title)
        # Rounding noise about zero must not add a band, or a second colour.
        values = np.where(np.abs(values) < EQUAL_WITHIN * max(np.abs(values).max(), 1.0), 0.0, values)
        bands = np.array(round_levels(values.min(), values.max()) if levels is None else levels)
        middles = (bands[1:] + bands[:-1]) / 2
        signed = bands[0] < 0 < bands[-1] or colours == "RdBu"
        shades = (
            0.5 + middles / np.abs(bands).max() / 2.2 if signed else np.linspace(0.06, 0.86, len(middles))
        )
        palette = colormaps["RdBu" if signed else colours]
        mesh = Triangulation(self.points[:, 0], self.points[:, 1], self.triangles)
        beyond = values.max() > bands[-1]
        filled = axes.tricontourf(
            mesh,
            values,
            bands,
            colors=palette(np.r_[shades, 1.0][: len(shades) + beyond]),
            extend="max" if beyond else "neither",
        )
        box = axes.get_position()
        key = figure.colorbar(
            filled, cax=figure.add_axes((box.x1 + 0.015, 0.18, 0.018, box.y1 - 0.18)), ticks=bands
        )
        key.ax.set_yticklabels([f"{band:g}" for band in bands], fontsize=8)
        key.set_label(unit, fontsize=8)
        if limit and values.max() > limit[0]:
            axes.tricontourf(mesh, values, [limit[0], values.max() + 1], colors=[RED])
            figure.text(0.99, 0.01, f"Red: {limit[1]}", color=RED, fontsize=9, ha="right", fontweight="bold")
        draw_slab(axes, self.slab)
        for at in {first_largest(values), first_largest(-values)} if signed else {first_largest(values)}:
            if abs(values[at]) > 0.02 * np.abs(bands).max():
                self._mark(axes, at, values[at])
        return picture(
            figure, f"Contour plan of {title}, from {values.min():.4g} to {values.max():.4g} {unit}"
        )

    def _mark(self, axes: "Axes", at: int, value: float) -> None:
        x, y = self.points[at]
        x1, y1, x2, y2 = self.slab.bounds
        inward = (-22 if x > (x1 + x2) / 2 else 22), (-16 if y > (y1 + y2) / 2 else 16)
        axes.annotate(
            f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}",
            (x, y),
            inward,
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=8,
            bbox={"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": INK, "linewidth": 0.5},
            arrowprops={"arrowstyle": "-", "color": INK, "linewidth": 0.7, "shrinkB": 0},
            zorder=7,
        )


def round_levels(low: float, high: float) -> list[float]:
    """About ten round values that span a range."""
    from matplotlib.ticker import MaxNLocator

    ticks = MaxNLocator(10, steps=[1, 2, 2.5, 5, 10]).tick_values(low, max(high, low + 1e-3))
    return [round(float(tick), 9) + 0.0 for tick in ticks]
