"""Drawings of what was analysed: the slab and its mesh, its loads, and their patterns."""

import numpy as np

from soffit.fe.recovery import cell_sides, side_keys
from soffit.slab.field import MomentField
from soffit.slab.loading import AreaLoad, LineLoad, Load, PointLoad
from soffit.slab.model import Column, Slab, Wall, rectangle, sides
from soffit.slab.patterns import Bays, Pattern
from soffit.types import Array
from soffit_workbooks.drawing import TALLEST_FIGURE, literal, new_figure, picture
from soffit_workbooks.slab.plans import CONCRETE, add_legend, draw_slab, new_plan
from soffit_workbooks.xlsx.page import FIGURE_WIDTH, Picture
from soffit_workbooks.xlsx.styles import INK, MUTED, PALETTE

_MOST_DRAWN = 60_000  # elements; more would print as a solid grey
_KEY = 170
_LABEL_ROOM = 0.07  # of the plan's size


def model_plan(slab: Slab, field: MomentField, zones: Array) -> Picture:
    """The slab with its mesh or result points, and the zones where peaks are smoothed."""
    from matplotlib.collections import PolyCollection

    figure, axes = new_plan(
        slab, "Slab, supports and " + ("result points" if field.cells is None else "mesh"), key_width=_KEY
    )
    if field.cells is None:
        axes.plot(*field.points.T, ".", color=MUTED, markersize=1)
    elif len(field.cells) <= _MOST_DRAWN:
        count = len(field.points)
        start, end = field.points[
            np.array(divmod(np.unique(side_keys(cell_sides(field.cells), count)), count))
        ]
        path = np.stack([start, end, np.full_like(start, np.nan)], axis=1).reshape(-1, 2)
        axes.plot(*path.T, color="#B4BBC5", linewidth=0.25)
    draw_slab(axes, slab, fill=True, names=True)
    if "free" in slab.edges or slab.holes:
        axes.plot([], [], color=INK, linewidth=0.9, label="Free edge")
    if len(zones):
        boxes = [rectangle(x - a, y - b, x + a, y + b) for x, y, a, b in zones]
        axes.add_collection(
            PolyCollection(
                boxes,
                facecolors="none",
                edgecolors=PALETTE[1],
                linewidths=0.8,
                label="Smoothing zone",
                zorder=3,
            )
        )
    room, labelled = _LABEL_ROOM * np.ptp(slab.outline, axis=0).max(), [(np.inf, np.inf)]
    for number, wall in enumerate(slab.line_supports(), 1):
        x, y = np.mean([wall.start, wall.end], axis=0)
        # The short chords of a curve are numbered only here and there.
        if wall.length < room and np.linalg.norm(np.subtract(labelled, (x, y)), axis=1).min() < room:
            continue
        labelled.append((x, y))
        box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": INK, "linewidth": 0.4}
        axes.text(x, y, f"S{number}", fontsize=7, ha="center", va="center", bbox=box, zorder=6)
    add_legend(axes)
    return picture(figure, "Plan of the slab with its supports, holes, mesh and smoothing zones")


def load_plan(slab: Slab, loads: tuple[Load, ...]) -> Picture:
    """Patch, line and point loads, in a colour for each case and numbered as in their table."""
    from matplotlib.patches import Polygon

    figure, axes = new_plan(slab, "Patch, line and point loads, by number", key_width=_KEY)
    outline = Polygon(slab.outline, transform=axes.transData)
    draw_slab(axes, slab, fill=True)
    colours: dict[str, str] = {}
    for number, load in enumerate(loads, 1):
        places = np.array(load_places(load))
        if not len(places):
            continue
        label = None if load.case in colours else f"Case {literal(load.case)}"
        colour = colours.setdefault(load.case, PALETTE[len(colours) % len(PALETTE)])
        if isinstance(load, AreaLoad):
            axes.fill(*places.T, color=colour, alpha=0.3, label=label)[0].set_clip_path(outline)
        else:
            axes.plot(*places.T, "o-", color=colour, linewidth=2.5, markersize=5, label=label, zorder=5)
        axes.annotate(
            str(number), places.mean(axis=0), (5, 4), textcoords="offset points", fontsize=8, color=colour
        )
    add_legend(axes)
    return picture(figure, "Plan of the patch, line and point loads")


def load_places(load: Load) -> tuple[tuple[float, float], ...]:
    """The points that give a load's position. A load on the whole slab has none."""
    if isinstance(load, PointLoad):
        return (load.at,)
    return (load.start, load.end) if isinstance(load, LineLoad) else load.ring or ()


def pattern_plans(slab: Slab, bays: Bays, found: tuple[Pattern, ...]) -> Picture:
    """Every pattern as a small plan, with the loaded bays shaded."""
    from matplotlib.collections import PolyCollection
    from matplotlib.patches import Polygon

    x1, y1, x2, y2 = slab.bounds
    across = 5 if len(found) <= 30 else 8
    down, width = -(-len(found) // across), FIGURE_WIDTH / across
    height = min(0.85 * width * min((y2 - y1) / (x2 - x1), 1.2) + 30, TALLEST_FIGURE / down)
    figure = new_figure(round(down * height))
    xs, ys = (x1, *bays.x, x2), (y1, *bays.y, y2)
    for number, pattern in enumerate(found):
        row, column = divmod(number, across)
        axes = figure.add_axes(
            (
                (column + 0.075) / across,
                (down - row - 1 + 6 / height) / down,
                0.85 / across,
                (1 - 30 / height) / down,
            )
        )
        boxes = [rectangle(xs[i], ys[j], xs[i + 1], ys[j + 1]) for i, j in np.argwhere(pattern.loaded)]
        outline = axes.add_patch(
            Polygon(slab.outline, fill=False, edgecolor=INK, linewidth=0.8, zorder=3, clip_on=False)
        )
        shaded = axes.add_collection(
            PolyCollection(boxes, facecolors="#9DBBDD", edgecolors="white", linewidths=0.5)
        )
        shaded.set_clip_path(outline)
        axes.set(xlim=(x1, x2), ylim=(y1, y2), aspect="equal")
        axes.set_title(pattern.name, fontsize=8 if across == 5 else 6, pad=3, y=1.0)
        axes.set_axis_off()
    return picture(figure, "The patterns of variable load, with the loaded bays shaded")


def sketch() -> Picture:
    """A plan and a section that show what the inputs mean."""
    figure = new_figure(210)
    plan, section = figure.add_axes((0.0, 0.02, 0.5, 0.96)), figure.add_axes((0.54, 0.02, 0.44, 0.96))
    outline = rectangle(0, 0, 9, 4.4)
    slab = Slab(
        outline,
        ("simple", "free", "simple", "fixed"),
        0.2,
        (rectangle(0.9, 2.4, 2.2, 3.6),),
        (Wall((3.4, 0), (3.4, 2.6)),),
        (Column("", 6.6, 2.2, 0.45, 0.45),),
    )
    draw_slab(plan, slab, fill=True)
    for number, ((start, end), edge) in enumerate(zip(sides(outline), slab.edges, strict=True), 1):
        corner, middle = np.array(start), np.mean([start, end], axis=0)
        x, y = corner + 0.35 * np.sign(corner - (4.5, 2.2))
        plan.text(
            x,
            y,
            str(number),
            fontsize=9,
            color=PALETTE[0],
            ha="center",
            va="center",
            fontweight="bold",
        )
        x, y = middle + 0.4 * np.sign(middle - (4.5, 2.2))
        plan.text(
            x,
            y,
            f"{number}: {edge}",
            fontsize=8,
            ha="center",
            va="center",
            rotation=90 * (number % 2 == 0),
        )
    for x, y, text in ((1.55, 2.0, "hole"), (3.95, 1.4, "wall"), (6.6, 1.55, "column")):
        plan.text(x, y, text, fontsize=8, ha="center")
    for x, y, text in ((1.5, 0.4, "x"), (0.4, 1.5, "y")):
        plan.annotate(
            text,
            (0.4, 0.4),
            (x, y),
            fontsize=9,
            ha="center",
            va="center",
            arrowprops={"arrowstyle": "<-", "shrinkB": 0},
        )
    plan.text(4.5, -1.3, "A key to the inputs, not this slab.", fontsize=8, color=MUTED, ha="center")
    plan.set(xlim=(-0.9, 9.9), ylim=(-1.5, 5.2))
    section.fill([0, 6, 6, 0], [0, 0, 3, 3], facecolor=CONCRETE, edgecolor=INK, linewidth=0.9)
    for outer, inner in ((0.55, 0.76), (2.45, 2.24)):
        section.plot([0.2, 5.8], [outer] * 2, color=PALETTE[0], linewidth=4, solid_capstyle="butt")
        section.plot(np.arange(0.6, 5.8, 0.96), [inner] * 6, "o", color=PALETTE[1], markersize=4.5)
    for x, low, high, text in (
        (-0.35, 0, 3, "$h$"),
        (6.35, 0, 0.46, "$c_{bot}$"),
        (6.35, 2.54, 3, "$c_{top}$"),
    ):
        section.plot([x, x], [low, high], "_-", color=INK, linewidth=0.7)
        section.text(
            x + 0.15 * np.sign(x),
            (low + high) / 2,
            text,
            fontsize=10,
            va="center",
            ha="left" if x > 0 else "right",
        )
    section.text(3, 1.5, "inner bars, Ø", fontsize=8, color=PALETTE[1], ha="center", va="center")
    section.text(3, 0.12, "outer bars, Ø", fontsize=8, color=PALETTE[0], ha="center")
    section.text(
        3, -0.6, "Loads are positive downward. Sagging is positive.", fontsize=8, color=MUTED, ha="center"
    )
    section.set(xlim=(-1, 7.6), ylim=(-1, 3.6))
    for axes in (plan, section):
        axes.set_aspect("equal")
        axes.set_axis_off()
    return picture(
        figure, "A slab on plan with numbered corners and sides, and a section with its covers and bars"
    )
