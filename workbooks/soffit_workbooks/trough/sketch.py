"""Drawings of the cross-section: one that explains the symbols, and one of the bridge as it is modelled."""

from functools import cache
from typing import Any

import numpy as np

from soffit.trough.half import half_section
from soffit.trough.loads import Loading
from soffit.trough.model import Bridge
from soffit.trough.section import Section
from soffit_workbooks.drawing import dimension, new_figure, picture
from soffit_workbooks.xlsx.page import Picture
from soffit_workbooks.xlsx.styles import ACCENT, RED


def _trough(axes: Any, section: Section, labels: tuple[str, ...]) -> None:
    """Draw the section as seen along x, with the origin at its underside. `labels` are for b, h, w and t."""
    b, h, w, t = section.sizes
    inner, outer, gap = w / 2, w / 2 + b, max(0.05 * (w + 2 * b), 0.2 * h)
    y, z = [-outer, outer, outer, inner, inner, -inner, -inner, -outer], [0, 0, h, h, t, t, h, h]
    axes.fill(y, z, facecolor="#E4E7EB", edgecolor="black", lw=1)
    dimension(axes, (inner, -1.4 * gap), (outer, -1.4 * gap), labels[0])
    dimension(axes, (outer + gap / 2, 0), (outer + gap / 2, h), labels[1])
    dimension(axes, (-inner, -1.4 * gap), (inner, -1.4 * gap), labels[2])
    dimension(axes, (-outer - 1.6 * gap, 0), (-outer - 1.6 * gap, t), labels[3])
    axes.set(aspect="equal", xlim=(-outer - 2 * gap, outer + 2.2 * gap), ylim=(-1.7 * gap, h + 1.5 * gap))
    axes.axis("off")
    for side, name in ((-1, "left girder"), (1, "right girder")):
        axes.text(side * (inner + b / 2), h + gap / 4, name, ha="center", size=9)


def _arrow(axes: Any, y: float, top: float, bottom: float) -> None:
    arrow = {"arrowstyle": "-|>", "color": RED, "lw": 1.2, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (y, bottom), (y, top), arrowprops=arrow)


@cache
def sketch() -> Picture:
    figure = new_figure(260)
    axes = figure.add_axes((0, 0, 1, 1))
    _trough(axes, Section(1.3, 1.4, 4.2, 0.5), ("b", "h", "w", "t"))
    axes.fill([-2.1, 2.1, 2.1, -2.1], [0.5, 0.5, 1.1, 1.1], facecolor="#F3EBDD", edgecolor="grey", lw=0.5)
    axes.fill([-1, 1.6, 1.6, -1], [0.9, 0.9, 1.1, 1.1], facecolor="#B9A383", edgecolor="black", lw=0.5)
    axes.plot([0, 0], [0, 1.75], [0.3, 0.3], [1.1, 1.75], color="black", ls="-.", lw=0.6)
    for y in (-0.45, 1.05):
        _arrow(axes, y, 1.6, 1.1)
    dimension(axes, (0, 1.6), (0.3, 1.6), "e")
    dimension(axes, (-1, 0.62), (1.6, 0.62), "")
    axes.text(0.6, 0.66, "$l_s$", color=ACCENT, size=9)
    dimension(axes, (-1.95, 0.5), (-1.95, 1.1), "$h_b$")
    dimension(axes, (-1.4, 0.5), (-1.4, 0.9), "$h_s$")
    for z, name in ((0.7, "BC2"), (0.25, "U"), (0, "BC5")):
        axes.plot(2.75, z, "o", color="black", ms=4)
        axes.text(2.83, z + 0.04, name, size=9)
    return picture(
        figure, "Cross-section of the trough, with its sizes, the track, and the levels of the bearings"
    )


def section_drawing(bridge: Bridge, loading: Loading) -> Picture:
    section = bridge.section
    figure = new_figure(230)
    axes = figure.add_axes((0, 0.1, 1, 0.9))
    _trough(axes, section, tuple(f"{size:g}" for size in section.sizes))
    half = half_section(bridge)
    line = np.concatenate([half.slab, half.girder]) if bridge.model != "beam" else half.girder
    for side in (-1, 1):
        axes.plot(side * line[:, 1], line[:, 2], ".-", color=ACCENT, lw=1, ms=3)
        _, y, z = half.nodes[half.bearing]
        axes.plot(side * y, z, marker=6, color="black", ms=9)
    strip, t = loading.track.strip(section, loading.track.track_offset), section.slab_thickness
    for y in strip.offset + strip.width * np.linspace(-0.5, 0.5, 9):
        _arrow(axes, y, t + 0.1 * section.slab_width, t)
    spans = (
        " + ".join(f"{span:g}" for span in bridge.spans)
        if len(bridge.spans) < 7
        else f"{sum(bridge.spans):g} in all"
    )
    caption = f"Spans {spans}; {bridge.model} model; support {bridge.support}. Sizes in m, to scale."
    figure.text(0.5, 0.03, caption, ha="center", size=9)
    return picture(figure, "Cross-section of the bridge with its model, bearings and traffic load")
