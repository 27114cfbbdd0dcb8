"""The trough bridge: signs, models, supports and the bars of a girder."""

import numpy as np
from matplotlib.figure import Figure
from pen import BLUE, INK, MUTED, ORANGE, RED, Panel, panels
from signs import SECTION, bent_piece, shear_pair

from soffit.plane import rectangle

B, H, W, T = 1.5, 1.6, 3.5, 0.5  # The girder's width and height, and the slab's clear width and thickness.
FACE, AXIS, OUTSIDE = W / 2, (W + B) / 2, W / 2 + B
VIEW = (-3.6, -0.6, 3.6, 2.1)


def _concrete(panel: Panel) -> None:
    right = [(OUTSIDE, 0), (OUTSIDE, H), (FACE, H), (FACE, T)]
    panel.shape([*right, *[(-y, z) for y, z in right[::-1]]])


def _beam_girders(panel: Panel, reach: float, slab_weight: float = 4) -> None:
    """A slab that is modelled as far as `reach`, and linked rigidly to the girders' beams."""
    panel.line((-reach, T / 2), (reach, T / 2), colour=BLUE, lw=slab_weight, solid_capstyle="butt")
    for side in (-1, 1):
        panel.line((side * reach, T / 2), (side * AXIS, T / 2), (side * AXIS, H / 2), colour=ORANGE, lw=2)
        panel.dots((side * AXIS, H / 2), colour=BLUE, size=8)


def trough_signs() -> Figure:
    views = {"From the side": SECTION, "Looking along x, at the part before a cut": (-4.4, -1.7, 4.4, 3)}
    figure, (side, cut) = panels(270, views)
    bent_piece(side, "M")
    shear_pair(side, "V")
    _concrete(cut)
    for way, name in ((-1, "left girder"), (1, "right girder")):
        cut.turn((way * AXIS, H / 2), 0.55, 200, -70)
        cut.text((way * AXIS, H / 2), "T", RED)
        cut.text((way * AXIS, H + 0.3), name)
    cut.arrow((0, 2), (0, T))
    cut.text((0, 2.25), "load", RED)
    cut.text((0, -0.9), "Positive T is clockwise in this view.\nThe part beyond the cut applies it.")
    return figure


def trough_models() -> Figure:
    titles = "beam", "grillage", "combined", "shell, UA", "shell, UB", ""
    figure, (beam, grillage, combined, ua, ub, key) = panels(275, dict.fromkeys(titles, VIEW), rows=2)
    for panel in (beam, grillage, combined, ua, ub):
        _concrete(panel)
    beam.dots((0, (B * H**2 + W * T**2 / 2) / (2 * B * H + W * T)), colour=BLUE, size=8)
    _beam_girders(grillage, FACE, 1.2)
    _beam_girders(combined, FACE)
    for panel, top in ((ua, H), (ub, H + T / 2)):
        corners = (-AXIS, top), (-AXIS, T / 2), (AXIS, T / 2), (AXIS, top)
        panel.line(*corners, colour=BLUE, lw=4, solid_capstyle="butt")
    ub.dimension((FACE - 0.3, T / 2), (FACE - 0.3, H + T / 2), "girder height", -1)
    key.dots((-2.2, 1.8), colour=BLUE, size=8)
    key.text((-1.4, 1.8), "beam along the bridge", ha="left")
    for z, name, colour, weight in (
        (1.2, "cross-beam", BLUE, 1.2),
        (0.6, "shell", BLUE, 4),
        (0, "rigid link", ORANGE, 2),
    ):
        key.line((-2.7, z), (-1.7, z), colour=colour, lw=weight)
        key.text((-1.4, z), name, ha="left")
    return figure


def trough_supports() -> Figure:
    figure, three = panels(140, dict.fromkeys(("BC2", "BC5", "U"), VIEW))
    for panel, level, reach in zip(three, (H / 2, 0, T / 2), (FACE, FACE, AXIS), strict=True):
        _concrete(panel)
        _beam_girders(panel, reach)
        for y in (-AXIS, AXIS):
            panel.line((y, level), (y, H / 2), colour=ORANGE, lw=2)
            panel.support((y, level))
    return figure


def trough_girder_bars() -> Figure:
    figure, (panel,) = panels(300, {"The right girder": (-1.9, -0.12, 3.9, 1.7)})
    cover = 0.08
    panel.shape([(-1.2, 0), (B, 0), (B, H), (0, H), (0, T), (-1.2, T)])
    panel.shape(rectangle(cover, cover, B - cover, H - cover), "none", INK)
    near, far, low, high = cover + 0.03, B - cover - 0.03, cover + 0.03, H - cover - 0.03
    across = np.linspace(near, far, 7)
    for x in (across[2] - 0.03, across[4] + 0.03):
        panel.line((x, cover), (x, H - cover))
    panel.line((cover, cover), (cover, H - cover), colour=RED, lw=2)
    panel.dots(*[(x, z) for x in across for z in (low, low + 0.11, high)], colour=BLUE, size=6)
    panel.dots(*[(x, z) for x in (near, far) for z in np.linspace(low, high, 6)[1:-1]], colour=ORANGE)
    for z, x, text in (
        (high, far, "top bars: 7, in 1 layer"),
        (1.08, B - cover, "links: 4 legs. The outer two form a closed link."),
        (low + 0.4 * (high - low), far, "side bars: 4, on each face"),
        (low, far, "bottom bars: 14, in 2 layers"),
    ):
        panel.line((x, z), (B + 0.15, z), colour=MUTED, lw=0.5)
        panel.text((B + 0.2, z), text, ha="left")
    panel.line((-0.15, 1.08), (cover, 1.08), colour=MUTED, lw=0.5)
    panel.text(
        (-0.2, 1.08), "This leg also carries the load that\nthe slab hangs on the girder.", RED, "right"
    )
    panel.text((-0.6, T / 2), "slab")
    return figure


FIGURES = (trough_signs, trough_models, trough_supports, trough_girder_bars)
