"""The model to scale: concrete, struts with their widths, ties, nodal zones, loads and forces."""

import math
from typing import TYPE_CHECKING

import numpy as np

from soffit.governing import first_largest, for_display, noise_free
from soffit.stm.check import Result
from soffit.stm.region import left_of, norm
from soffit.types import Array
from soffit_workbooks.drawing import literal, new_figure, picture
from soffit_workbooks.stm.labels import Labels, shortened
from soffit_workbooks.xlsx.page import FIGURE_WIDTH, Picture
from soffit_workbooks.xlsx.styles import GREEN, INK, MUTED, PALETTE, RED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

CONCRETE, STRUT, ZONE = "#F1F1EE", PALETTE[0], PALETTE[4]
_MARGIN, _ARROW, _TALLEST = 78, 42, 640  # pixels
_LEFT, _BELOW, _ABOVE = 62, 66, 26
_DRAWN = np.array([FIGURE_WIDTH - _LEFT - 18, _TALLEST]) - 2 * _MARGIN
_ON_SUMMARY = np.array([_DRAWN[0], 300])  # lower, or the labels would be shrunk with it to fit the page
_LEGIBLE = 120  # pixels of a member's length
_MOST_LABELS, _MOST_DETAILS = 150, 12


def model_pictures(result: Result, case: int | None = None) -> list[Picture]:
    return [picture(each, "The strut-and-tie model, drawn to scale") for each in model_figures(result, case)]


def model_figures(result: Result, case: int | None = None) -> list["Figure"]:
    """One load case, or with None the envelope. If that is too crowded to label, enlarged parts follow it."""
    whole, crowded = _figure(result, case, _extent(result))
    windows = _windows(result) if crowded and case is None else []
    return [whole, *(_figure(result, case, window, part)[0] for part, window in enumerate(windows, 1))]


def _extent(result: Result) -> Array:
    """The lower left and upper right corners of what is drawn."""
    lines = [point for line in result.model.line_loads for point in (line.start, line.end)]
    nodes = result.truss.points
    # Concrete that runs on far beyond the model, such as a column, is cut off.
    around = np.ptp(nodes, axis=0).max() * 0.4
    points = np.vstack([nodes, np.reshape([*result.model.outline, *lines], (-1, 2))])
    points = points.clip(nodes.min(axis=0) - around, nodes.max(axis=0) + around)
    return np.array([points.min(axis=0), points.max(axis=0)])


def _windows(result: Result) -> list[Array]:
    """Tiles, row by row from the top, in which the shorter members are long enough for their labels."""
    low, high = _extent(result)
    pixel = float(np.quantile(result.truss.lengths, 0.25)) / _LEGIBLE
    pixel = min(pixel, float(((high - low) / _DRAWN).max()) / 2)
    while (counts := np.ceil((high - low) / _DRAWN / pixel).clip(min=1)).prod() > _MOST_DETAILS:
        pixel *= 1.1
    size = (high - low) / counts
    corners = [low + size * (i, j) for j in reversed(range(int(counts[1]))) for i in range(int(counts[0]))]
    return [np.array([corner, corner + size]) for corner in corners]


def _figure(result: Result, case: int | None, window: Array, part: int = 0) -> tuple["Figure", bool]:
    """What lies in a window, and whether any label was cut short or left out."""
    truss = result.truss
    cases = list(range(len(truss.cases))) if case is None else [case]
    figure, axes, pixel = _canvas(window, _DRAWN if part or case is not None else _ON_SUMMARY)
    labels = Labels(axes)
    failures = [found for found in result.failures if case is None or found.case in ("", truss.cases[case])]
    bad_members = {member for found in failures for member in found.members}
    bad_nodes = {found.node for found in failures if found.node is not None}
    _concrete(axes, labels, result)
    _members(axes, labels, result, cases, bad_members)
    _nodes(axes, result, cases, bad_nodes)
    arrows = _external_forces(axes, labels, result, cases, pixel)

    def shown(points: Array) -> list[int]:
        return np.flatnonzero(((points > window[0] - 1) & (points < window[1] + 1)).all(axis=1)).tolist()

    nodes, members = shown(truss.points), shown(truss.points[truss.ends].mean(axis=1))
    arrows = [arrow for arrow in arrows if arrow[0] in nodes]
    for _, text, spot in arrows[:_MOST_LABELS]:
        labels.place(text, spot[None], fontsize=8, color=GREEN)
    for row in nodes[:_MOST_LABELS]:
        name, colour = result.model.nodes[row].id, RED if row in bad_nodes else INK
        labels.place(shortened(name), truss.points[row, None], fontsize=8, fontweight="bold", color=colour)
    forces = truss.working[cases]
    for row in sorted(members, key=lambda row: noise_free(-np.abs(forces[:, row]).max()))[:_MOST_LABELS]:
        start, end = truss.points[truss.ends[row]]
        spots = start + np.array([0.5, 0.4, 0.6, 0.28, 0.72])[:, None] * (end - start)
        high, low = for_display(forces[:, row].max()), for_display(forces[:, row].min())
        text = " / ".join([f"+{high:.0f}"] * bool(high > 0) + [f"−{-low:.0f}"] * bool(low < 0)) or "0"
        colour = RED if row in bad_members else INK if high > 0 else STRUT
        labels.place(f"{shortened(result.model.members[row].id)}\n{text}", spots, fontsize=7.5, color=colour)

    which = (
        f"load case {shortened(truss.cases[cases[0]])}" if len(cases) == 1 else "envelope of all load cases"
    )
    title = "Forces in kN, as run" + (f": {which}" if len(truss.cases) > 1 else "")
    title = f"Part {part}. {title}" if part else title
    if crowded := bool(labels.crowded or max(len(members), len(nodes), len(arrows)) > _MOST_LABELS):
        title += (
            f". Some labels have no room: see the {'Forces' if part or case is not None else 'Details'} sheet"
        )
    axes.set_title(literal(title), fontsize=9, loc="left", color=INK)
    _legend(figure, bool(failures))
    return figure, crowded


def _canvas(window: Array, room: Array) -> tuple["Figure", "Axes", float]:
    """Axes to scale round a window, and the millimetres in a pixel."""
    centre, size = window.mean(axis=0), window[1] - window[0]
    width, pixel = int(room[0]) + 2 * _MARGIN, float((size / room).max())
    height = math.ceil(size[1] / pixel) + 2 * _MARGIN
    whole = height + _BELOW + _ABOVE
    figure = new_figure(whole)
    axes = figure.add_axes((_LEFT / FIGURE_WIDTH, _BELOW / whole, width / FIGURE_WIDTH, height / whole))
    axes.set_xlim(centre[0] - width * pixel / 2, centre[0] + width * pixel / 2)
    axes.set_ylim(centre[1] - height * pixel / 2, centre[1] + height * pixel / 2)
    axes.set_xlabel("x [mm]", fontsize=8, color=MUTED)
    axes.set_ylabel("y [mm]", fontsize=8, color=MUTED)
    axes.tick_params(labelsize=7.5, colors=MUTED)
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes, pixel


def _concrete(axes: "Axes", labels: Labels, result: Result) -> None:
    for index, ring in enumerate((result.model.outline, *result.model.openings)):
        corners = np.reshape(ring, (-1, 2))
        axes.fill(*corners.T, facecolor="white" if index else CONCRETE, edgecolor=MUTED, lw=1, zorder=1)
        for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
            labels.avoid(start, end)


def _members(axes: "Axes", labels: Labels, result: Result, cases: list[int], failing: set[int]) -> None:
    truss = result.truss
    struts = sorted(
        (strut for strut in result.struts if strut.case in cases), key=lambda s: noise_free(s.needed)
    )
    widest = {strut.member: strut for strut in struts}
    for row, line in enumerate(truss.points[truss.ends]):
        labels.avoid(*line)
        pulled = truss.working[cases, row].max() > 0
        if strut := widest.get(row):
            colour, axis = RED if row in failing else STRUT, truss.directions[row]
            half = (left_of(axis) + np.array(strut.skews)[:, None] * axis) * strut.needed / 2
            axes.fill(
                *np.vstack([line + half, (line - half)[::-1]]).T, color=colour, alpha=0.2, lw=0, zorder=2
            )
            axes.plot(*line.T, color=colour, lw=1.2, dashes=(5, 3), zorder=4)
            labels.avoid(*(line + half))
            labels.avoid(*(line - half))
        if pulled:
            axes.plot(*line.T, color=RED if row in failing else INK, lw=2.2, zorder=3.5)
        elif not strut:
            axes.plot(*line.T, color=MUTED, lw=0.7, dashes=(1, 2), zorder=3)


def _nodes(axes: "Axes", result: Result, cases: list[int], failing: set[int]) -> None:
    zones = [zone for zone in result.zones if zone.case in cases and zone.corners]
    zones.sort(key=lambda zone: noise_free(max(face.force / face.width for face in zone.faces)))
    for row, zone in {zone.node: zone for zone in zones}.items():
        colour, corners = RED if row in failing else ZONE, result.truss.points[row] + zone.corners
        axes.fill(
            *corners.T, facecolor=(colour, 0.2 if zone.smeared else 0.55), edgecolor=colour, lw=0.6, zorder=3
        )
    colours = [RED if row in failing else "white" for row in range(len(result.truss.points))]
    x, y = result.truss.points.T
    axes.scatter(x, y, s=18, c=colours, edgecolors=INK, linewidths=0.9, zorder=6)


def _external_forces(
    axes: "Axes", labels: Labels, result: Result, cases: list[int], pixel: float
) -> list[tuple[int, str, Array]]:
    """Draws the largest load and the largest reaction at each node. Returns each one's node, label and tail."""
    truss, model = result.truss, result.model
    index = {node.id: row for row, node in enumerate(model.nodes)}
    forces: dict[tuple[str, int], Array] = {}
    for load in truss.loads:
        by_case = forces.setdefault(("F", index[load.node]), np.zeros((len(truss.cases), 2)))
        by_case[truss.cases.index(load.case)] += (load.fx, load.fy)
    forces |= {("R", index[each.node]): truss.reactions[:, at] for at, each in enumerate(model.supports)}
    for line in (line for line in model.line_loads if truss.cases.index(line.case) in cases):
        ends = np.array([line.start, line.end])
        back = -np.array([line.qx, line.qy]) / math.hypot(line.qx, line.qy) * 9 * pixel
        axes.fill(*np.vstack([ends, ends[::-1] + back]).T, color=GREEN, alpha=0.3, lw=0, zorder=2)
    found = []
    for (kind, row), by_case in forces.items():
        force = by_case[cases][first_largest(norm(by_case[cases]))]
        if (size := for_display(float(norm(force)))) < 0.05:
            continue
        way, point = force / size, truss.points[row]
        outward = truss.directions * ((truss.ends[:, :1] == row) * 1 - (truss.ends[:, 1:] == row))
        # An arrow pushes on its node, unless it would then lie along a member.
        pulls = (outward @ -way).max() > 0.95 > (outward @ way).max()
        near, far = (point + (1 if pulls else -1) * way * reach * pixel for reach in (5, 5 + _ARROW))
        style = {
            "arrowstyle": "-|>",
            "color": GREEN,
            "lw": 1.6 if kind == "F" else 1.0,
            "shrinkA": 0,
            "shrinkB": 0,
        }
        head, tail = (far, near) if pulls else (near, far)
        axes.annotate("", tuple(head), tuple(tail), arrowprops=style | {"clip_box": axes.bbox}, zorder=7)
        labels.avoid(near, far)
        found.append((row, f"{kind} = {size:.0f}" if size >= 10 else f"{kind} = {size:.1f}", far))
    return found


def _legend(figure: "Figure", fails: bool) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    keys = [
        Line2D([], [], color=INK, lw=2.2, label="Tie"),
        Line2D([], [], color=STRUT, lw=1.2, dashes=(5, 3), label="Strut"),
        Patch(color=STRUT, alpha=0.2, lw=0, label="Width it needs"),
        Patch(color=ZONE, alpha=0.55, lw=0, label="Nodal zone"),
        Patch(facecolor=(ZONE, 0.2), edgecolor=ZONE, lw=0.6, label="Smeared node"),
        Line2D([], [], color=GREEN, lw=1.6, label="Load F, reaction R"),
        *[Patch(color=RED, label="Fails")] * fails,
    ]
    figure.legend(handles=keys, loc="lower center", ncols=len(keys), fontsize=8, frameon=False, borderpad=0)
