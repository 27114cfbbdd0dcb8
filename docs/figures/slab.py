"""Slabs: angles, smoothing, bars and punching."""

import numpy as np
from matplotlib.figure import Figure
from pen import ACCENT, BLUE, INK, MUTED, ORANGE, PALE_BLUE, RED, Panel, chart, panels, polar

from soffit.eurocode import RECOMMENDED
from soffit.slab.analysis import analyse
from soffit.slab.field import Case, MomentField
from soffit.slab.loading import design_load
from soffit.slab.model import Column, Slab, Wall, rectangle
from soffit.slab.punching import ColumnCheck, PunchingRules, TopSteel, check_punching
from soffit.slab.smoothing import peak_zones, smooth_peaks

D = 0.25  # The effective depth for punching, in m.


def slab_angles() -> Figure:
    view = (-2.2, -0.4, 4.6, 2.9)
    figure, (skew, export) = panels(230, {"Skew bars in WOOD_ARMER": view, "The axes of an export": view})
    for panel, angle, name in ((skew, 60, "angle"), (export, 30, "import_angle")):
        panel.directions((0, 0), 2.1)
        panel.turn((0, 0), 1.2, 0, angle, ACCENT)
        panel.text(polar(1.35, angle / 2), name, ACCENT, "left")
    for angle in (0, 60):
        skew.line((0, 0), polar(1.8, angle), colour=BLUE, lw=3)
    skew.text((1, -0.25), "x bars", BLUE)
    skew.text(polar(2.1, 57), "y bars", BLUE)
    export.arrow((0, 0), polar(2.4, 30), BLUE)
    export.text(polar(2.5, 30), "the direction that the\nexport's mx stresses", BLUE, "left")
    return figure


def slab_smoothing() -> Figure:
    views = {"Smoothing zones": (-0.4, -0.6, 8.4, 6.4), "Top x moment on section A–A": (0, 0, 1.5, 1)}
    figure, (plan, graph) = panels(300, views)
    column, wall = Column("C1", 5, 3, 0.4, 0.4), Wall((2, 2), (2, 4.5))
    slab = Slab(rectangle(0, 0, 8, 6), ("simple",) * 4, 0.25, walls=(wall,), columns=(column,))
    plan.shape(slab.outline)
    for x, y, half_x, half_y in peak_zones(slab):
        plan.shape(rectangle(x - half_x, y - half_y, x + half_x, y + half_y), PALE_BLUE, BLUE)
    plan.shape(column.ring(), INK)
    plan.line(wall.start, wall.end, lw=3)
    plan.line((5, 1), (5, 5), ls="-.")
    for at, text in (((5, 0.7), "A"), ((5, 5.3), "A"), ((1.5, 3.25), "wall")):
        plan.text(at, text)
    _, _, _, half = peak_zones(slab)[0]
    plan.dimension((5.8, 3 - half), (5.8, 3 + half), "column\n+ 3h")
    plan.dimension((1.625, 5.1), (2.375, 5.1), "3h")
    plan.directions((0.4, 0.4), 0.9)

    field = smooth_peaks(analyse(slab, design_load(12), element_size=0.4).field, slab)
    on_section = np.flatnonzero(np.isclose(field.points[:, 0], column.x))
    on_section = on_section[np.argsort(field.points[on_section, 1])]
    axes = chart(graph, "y [m]", "Design moment [kNm/m]")
    axes.axvspan(3 - half, 3 + half, color=PALE_BLUE)
    for smoothed, name, look in (
        (False, "from the plate", {"color": MUTED, "ls": "--"}),
        (True, "smoothed", {"color": RED}),
    ):
        moments = field.envelope(smoothed=smoothed).moments[on_section, 2]
        axes.plot(field.points[on_section, 1], moments, label=name, **look)
    axes.set(xlim=(1.5, 5.5), ylim=(0, None))
    axes.legend(frameon=False)
    return figure


def slab_bar_zone() -> Figure:
    figure, (panel,) = panels(250, {"A zone of bars that run in x": (-3, -0.6, 11.5, 3.2)})
    length, spacing, first, count = 7, 0.75, 0.45, 4
    for strip in range(count):
        low = strip * spacing
        panel.shape(rectangle(0, low, length, low + spacing), "white" if strip % 2 else PALE_BLUE, "none")
        panel.line((0, low + first), (length, low + first), colour=BLUE, lw=2.5, solid_capstyle="butt")
    panel.shape(rectangle(0, 0, length, count * spacing), "none", INK)
    for at, text in (
        ((0, -0.3), "x from"),
        ((length, -0.3), "x to"),
        ((-0.6, 0), "y from"),
        ((-0.5, 3), "y to"),
    ):
        panel.text(at, text)
    panel.dimension((length + 0.3, 0), (length + 0.3, first), "First bar at")
    panel.dimension((length + 0.3, 2 * spacing), (length + 0.3, 3 * spacing), "Spacing: the strip of one bar")
    panel.directions((-2.6, 0.8), 0.9)
    return figure


def slab_bars() -> Figure:
    views = {
        "Each layer has its own depth": (-1.3, -0.7, 8, 4.5),
        "The force that a bar can carry": (-0.7, -0.7, 8.6, 4.5),
    }
    figure, (section, bar) = panels(270, views)
    h, cover, size = 3.8, 0.45, 0.3
    outer, inner = cover + size / 2, cover + 1.5 * size
    section.shape(rectangle(0, 0, 6.4, h))
    for low, centre in ((cover, inner), (h - cover - size, h - inner)):
        section.shape(rectangle(0, low, 6.4, low + size), BLUE, "none")
        for x in np.arange(0.4, 6.4, 1.4):
            section.shape(np.add((x, centre), polar(size / 2, np.arange(0, 360, 10))), ORANGE, "none")
    section.dimension((-0.4, 0), (-0.4, h), "h", -1)
    section.dimension((1, outer), (1, h), "d, outer\nbottom layer")
    section.dimension((3.8, inner), (3.8, h), "d, inner\nbottom layer")
    section.line((3.2, inner), (4.6, inner), ls=":")
    section.dimension((6.7, 0), (6.7, cover), "cover")

    end, least, full, base, top = 8, 0.9, 2.6, 1.9, 3.7
    rise = [(least, base), (least, base + (top - base) * least / full), (full, top)]
    bar.shape([*rise, *[(end - x, y) for x, y in rise[::-1]]], PALE_BLUE, BLUE)
    bar.line((0, base), rise[1], ls=":")
    bar.line((0, base), (end, base), colour=BLUE, lw=3, solid_capstyle="butt")
    bar.text((end / 2, top + 0.3), "As·fyd", BLUE)
    bar.dimension((0, 1.5), (least, 1.5), "lb,min", -1)
    bar.dimension((0, 0.6), (full, 0.6), "lbd", -1)
    bar.line((full, 0.5), (full, top), ls=":")
    return figure


def _punching(panel: Panel, x: float, y: float, force: float, holes: tuple = ()) -> ColumnCheck:
    """A 400 mm column in a slab with a corner at the origin, and the control perimeter that the engine finds."""
    column = Column("C1", x, y, 0.4, 0.4)
    slab = Slab(rectangle(0, 0, 20, 20), ("free",) * 4, 0.3, holes, columns=(column,))
    field = MomentField(
        np.zeros((1, 2)), (Case("ULS"),), np.zeros((1, 1, 3)), reactions=np.array([[[force, 0, 0]]])
    )
    steel = TopSteel(2500, 2500, 1000 * D, 1000 * D)
    (found,) = check_punching(slab, field, PunchingRules(30, 500, 30, 30, RECOMMENDED), [steel])
    panel.shape(slab.outline, edge=INK)
    panel.shape(column.ring(), MUTED)
    for hole in holes:
        panel.shape(hole, "white", INK)
    for lines, style in ((found.site.u1.lines, "-"), (found.site.u1.lost, ":")):
        for line in lines:
            panel.line(*line, colour=BLUE, lw=1.8, ls=style)
    return found


def punching_perimeters() -> Figure:
    views = {
        "Interior column": (4, 4, 6, 6),
        "Edge column": (4, -0.5, 6, 1.5),
        "Corner column": (-0.5, -0.5, 1.5, 1.5),
        "Beside an opening": (4.2, 4, 6.4, 6),
    }
    figure, (interior, edge, corner, opening) = panels(240, views)
    _punching(interior, 5, 5, 100)
    interior.dimension((5.2, 5), (5.2 + 2 * D, 5), "2d")
    interior.text((5, 5.83), "u1", BLUE)
    _punching(edge, 5, 0.2, 100)
    edge.text((5, -0.15), "free edge")
    _punching(corner, 0.2, 0.2, 100)
    _punching(opening, 5, 5, 100, (rectangle(5.9, 4.75, 6.3, 5.25),))
    opening.line((5.9, 4.75), (5, 5), (5.9, 5.25), ls="--")
    return figure


def punching_links() -> Figure:
    views = {"Plan": (3.75, 3.75, 6.25, 6.25), "Section, from the face of the column": (4.7, -0.4, 6.3, 0.6)}
    figure, (plan, section) = panels(310, views)
    links = _punching(plan, 5, 5, 1000).links
    plan.line(*links.outer.lines[0], colour=RED, ls="--", lw=1.2)
    plan.text((5, 6.1), "uout", RED)
    face, h = 5.2, 0.3
    section.shape([(4.7, 0), (4.8, 0), (4.8, -0.35), (face, -0.35), (face, 0), (6.3, 0), (6.3, h), (4.7, h)])
    places = [face + perimeter.distance / 1000 for perimeter in links.perimeters]
    for perimeter, x in zip(links.perimeters, places, strict=True):
        plan.dots(*perimeter.points, size=3.5)
        section.line((x + 0.08, 0.03), (x, 0.03), (x, h - 0.03), (x + 0.08, h - 0.03), lw=2)
    outer = face + links.outer.distance / 1000
    for x, name, colour, style in ((face + 2 * D, "u1", BLUE, "-"), (outer, "uout", RED, "--")):
        section.line((x, -0.03), (x, 0.46), colour=colour, ls=style, lw=1.2)
        section.text((x, 0.52), name, colour)
    section.dimension((face, -0.07), (places[0], -0.07), "0.5d", -1, along=0.7)
    section.dimension((places[0], 0.35), (places[1], 0.35), "0.75d")
    section.dimension((places[-1], -0.07), (outer, -0.07), "at most 1.5d", -1)
    return figure


FIGURES = (slab_angles, slab_smoothing, slab_bar_zone, slab_bars, punching_perimeters, punching_links)
