"""The cross-section to scale, with its bars."""

from typing import Any

import numpy as np

from soffit.deck.design.bars import Bars
from soffit.deck.design.grid import Grid
from soffit.deck.design.model import ZONES, DeckModel
from soffit_workbooks.drawing import new_figure, picture
from soffit_workbooks.xlsx.page import FIGURE_WIDTH, Picture
from soffit_workbooks.xlsx.styles import ACCENT, RED

CONCRETE, SURFACING = "#E4E7EB", "#6B7280"
_MARGIN = 0.13  # of the deck's width, for the labels on the left
_LINE = 17  # pixels


def bars_drawing(model: DeckModel, grid: Grid, bars: Bars) -> Picture:
    plate, road = model.plate, model.carriageway
    left, right = -_MARGIN * plate.width - 0.2, 1.02 * plate.width + 0.3
    line = _LINE * (right - left) / FIGURE_WIDTH
    beams = [beam.height / 2 + plate.thickness[0] / 2 for beam in plate.edge_beams if beam]
    top, bottom = (
        max([model.loading.surfacing, *(h - plate.thickness[0] for h in beams)]),
        -max([*plate.thickness, *beams]),
    )
    low, high = bottom - 4.6 * line, top + 4 * line
    figure = new_figure(round(_LINE * (high - low) / line))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(left, right), ylim=(low, high), aspect="equal")
    axes.axis("off")
    _outline(axes, model, line)
    axes.fill(
        [road.left, road.right, road.right, road.left],
        np.array([0, 0, 1, 1]) * model.loading.surfacing,
        color=SURFACING,
        lw=0,
    )
    heights = bottom - 1.9 * line, top + 1.9 * line, bottom - 2.9 * line, top + 0.9 * line
    for layer, label in enumerate(("Bottom, across", "Top, across", "Bottom, along", "Top, along")):
        style: dict[str, Any] = {"va": "center", "fontsize": 9, "color": RED if layer < 2 else ACCENT}
        axes.text(left + line / 3, heights[layer], label, **style)
        for zone in model.zones:
            here = grid.zones == zone
            y, d = grid.y[here], bars.d[layer, here] / 1000
            axes.text(
                (y[0] + y[-1]) / 2,
                heights[layer],
                f"Ø{bars.diameters[layer, zone]:g} at {bars.spacings[layer, zone]:g}",
                ha="center",
                **style,
            )
            level = d - grid.thickness[here] if layer % 2 else -d
            if layer < 2:
                axes.plot(y, level, color=RED, lw=1.1, solid_capstyle="butt")
            else:
                step = bars.spacings[layer, zone] / 1000
                places = np.arange(y[0] + step / 2, y[-1], step)
                axes.plot(places, np.interp(places, y, level), ".", color=ACCENT, ms=2)
    for zone in model.zones:
        y = grid.y[grid.zones == zone]
        axes.text(
            (y[0] + y[-1]) / 2, top + 3 * line, ZONES[zone].capitalize(), ha="center", va="center", fontsize=9
        )
        for border in (y[0], y[-1]):
            axes.plot([border] * 2, [bottom - 3.4 * line, top + 3.4 * line], color="#9CA3AF", lw=0.5, ls="--")
            label = f"{border + 1e-9:.2f}"  # halves round up, as in the cells
            axes.text(border, bottom - 4 * line, label, ha="center", va="center", fontsize=8)
    axes.text(left + line / 3, bottom - 4 * line, "y [m]", va="center", fontsize=8)
    return picture(figure, "Cross-section of the deck to scale, with the bars of each zone")


def _outline(axes: Any, model: DeckModel, line: float) -> None:
    plate = model.plate
    thickness = plate.thickness_at(plate.stations)
    concrete = {"facecolor": CONCRETE, "edgecolor": "black", "lw": 0.8}
    for y, h, beam in zip((0, plate.width), thickness[[0, -1]], plate.edge_beams, strict=True):
        if beam:
            axes.fill(
                y + beam.width * np.array([-1, 1, 1, -1]) / 2,
                (beam.height * np.array([-1, -1, 1, 1]) - h) / 2,
                **concrete,
            )
    axes.fill([*plate.stations, plate.width, 0], [*-thickness, 0, 0], **concrete)
    for y in plate.supports:
        axes.fill(
            y + line * np.array([0, -0.6, 0.6]),
            -plate.thickness[1] - line * np.array([0, 1, 1]),
            color="black",
        )
