"""What the figures share: panels drawn to scale, arrows, dimensions, and results of worksheet functions."""

import io
import json
from collections.abc import Sequence
from contextlib import redirect_stdout
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from soffit.plane import Point
from soffit_addin.cli import main
from soffit_workbooks.drawing import new_figure
from soffit_workbooks.xlsx.styles import ACCENT, INK, MUTED, RED

CONCRETE, BLUE, PALE_BLUE, ORANGE = "#E4E7EB", "#0072B2", "#C5DFF0", "#E69F00"
DPI = 144
View = tuple[float, float, float, float]  # Least x, least y, greatest x, greatest y.


def call(function: str, *arguments: Any) -> Any:
    """The result of a worksheet function. The arguments are numbers, texts or lists of rows."""
    with redirect_stdout(io.StringIO()) as printed:
        main(["call", function, *map(json.dumps, arguments)])
    # Rounding keeps noise in the last digits from changing a pixel.
    return np.round(json.loads(printed.getvalue()), 6)


def polar(length: float, degrees: Any) -> Any:
    return length * np.stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], axis=-1)


class Panel:
    """One drawing in a figure, in its own coordinates."""

    def __init__(self, axes: Axes, view: View, title: str) -> None:
        self.axes = axes
        axes.set(xlim=view[::2], ylim=view[1::2], aspect="equal")
        axes.set_axis_off()
        axes.set_title(title, size=10, weight="bold", color=INK, y=1, pad=6)

    def shape(self, corners: Sequence[Point], fill: str = CONCRETE, edge: str = MUTED, **style: Any) -> None:
        self.axes.fill(*np.transpose(corners), facecolor=fill, edgecolor=edge, lw=0.8, **style)

    def line(self, *points: Point, colour: str = INK, lw: float = 0.8, **style: Any) -> None:
        self.axes.plot(*np.transpose(points), color=colour, lw=lw, **style)

    def dots(self, *points: Point, colour: str = INK, size: float = 5, marker: Any = "o") -> None:
        self.line(*points, colour=colour, ls="", marker=marker, ms=size, zorder=4)

    def support(self, *points: Point) -> None:
        """A triangle under each point."""
        self.dots(*points, size=11, marker=6)

    def text(self, at: Point, text: str, colour: str = INK, ha: str = "center", **style: Any) -> None:
        self.axes.text(*at, text, color=colour, ha=ha, va="center", size=10, **style)

    def arrow(self, start: Point, end: Point, colour: str = RED, heads: str = "-|>", lw: float = 1.3) -> None:
        look = {"color": colour, "lw": lw, "mutation_scale": 8 * lw, "shrinkA": 0, "shrinkB": 0}
        self.axes.add_artist(FancyArrowPatch(start, end, arrowstyle=heads, zorder=5, **look))

    def turn(self, centre: Point, radius: float, start: float, end: float, colour: str = RED) -> None:
        """A curved arrow from one angle to another, in degrees anticlockwise."""
        points = centre + polar(radius, np.linspace(start, end, 30))
        self.line(*points[:-1], colour=colour, lw=1.1)
        self.arrow(points[-3], points[-1], colour, lw=1.1)

    def dimension(self, start: Point, end: Point, text: str, side: int = 1, along: float = 0.5) -> None:
        """The text is above a level line and to the right of any other. A `side` of -1 is the opposite.

        `along` is the place of the text, from 0 at the start to 1 at the end.
        """
        self.arrow(start, end, ACCENT, "<|-|>", 0.8)
        if start[1] == end[1]:
            offset, ha, va = (0, 3 * side), "center", "bottom" if side > 0 else "top"
        else:
            offset, ha, va = (4 * side, 0), "left" if side > 0 else "right", "center"
        at = np.average([start, end], axis=0, weights=[1 - along, along])
        self.axes.annotate(text, at, offset, textcoords="offset points", ha=ha, va=va, color=ACCENT)

    def directions(self, origin: Point, length: float, names: Sequence[str] = "xy", angle: float = 0) -> None:
        """Two axes. The first is at `angle` degrees, and the second a quarter turn anticlockwise from it."""
        for name, degrees in zip(names, (angle, angle + 90), strict=True):
            self.arrow(origin, origin + polar(length, degrees), INK, lw=0.9)
            tip, offset = origin + polar(length, degrees), polar(5 + 2 * len(name), degrees)
            self.axes.annotate(name, tip, offset, textcoords="offset points", ha="center", va="center")


def panels(height: int, views: dict[str, View], rows: int = 1) -> tuple[Figure, list[Panel]]:
    """A figure with a panel for each title. The height is in screen pixels."""
    figure = new_figure(height)
    figure.set_dpi(DPI)
    columns, title = len(views) // rows, 28 * rows / height
    shapes = [(x2 - x1) / (y2 - y1) for x1, y1, x2, y2 in views.values()]
    space = {"left": 0.01, "right": 0.99, "bottom": 0.01, "top": 1 - title / rows, "wspace": 0.03}
    grid = figure.add_gridspec(rows, columns, width_ratios=shapes[:columns], hspace=title, **space)
    return figure, [
        Panel(figure.add_subplot(cell), view, name)
        for cell, (name, view) in zip(grid, views.items(), strict=True)
    ]


def chart(panel: Panel, x_title: str, y_title: str) -> Axes:
    """A chart with titled axes, which takes the place of a panel."""
    figure, (left, _, width, height) = panel.axes.figure, panel.axes.get_position(original=True).bounds
    axes = figure.add_axes((left + 0.08, 0.17, width - 0.09, height - 0.17), xlabel=x_title, ylabel=y_title)
    axes.set_title(panel.axes.get_title(), size=10, weight="bold", color=INK, y=1, pad=6)
    axes.spines[["top", "right"]].set_visible(False)
    panel.axes.remove()
    return axes
