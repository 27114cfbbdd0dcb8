"""A key to the bar shapes in a schedule."""

from collections.abc import Mapping

import numpy as np

from soffit_workbooks.drawing import new_figure, picture
from soffit_workbooks.xlsx.page import Picture
from soffit_workbooks.xlsx.styles import INK, MUTED

LEGS = "ABCDEF"
_SKETCHES = {  # The corners of each shape, by its number of legs.
    1: ((0, 0), (3, 0)),
    2: ((0, 0), (3, 0), (3, 1)),
    3: ((0, 1), (0, 0), (3, 0), (3, 1)),
    4: ((0, 1), (0, 0), (3, 0), (3, 1), (2, 1)),
    5: ((1, 1), (0, 1), (0, 0), (3, 0), (3, 1), (2, 1)),
    6: ((0.15, 0.7), (0.15, 0), (3, 0), (3, 1), (0, 1), (0, -0.15), (0.9, -0.15)),
}


def shape_key(shapes: Mapping[str, int]) -> Picture:
    """`shapes` gives the number of legs of each shape code."""
    figure = new_figure(90, 160 * len(shapes))
    axes = figure.add_axes((0, 0, 1, 1))
    for index, (code, legs) in enumerate(sorted(shapes.items())):
        corners = np.array(_SKETCHES[legs], dtype=float) + np.array([5 * index, 0])
        axes.plot(*corners.T, color=INK, linewidth=2)
        for letter, start, end in zip(LEGS, corners, corners[1:], strict=False):
            along = (end - start) / np.hypot(*(end - start))
            inside = legs == 6 and letter == "A"  # A closed link's first leg lies behind another.
            x, y = (start + end) / 2 + (-0.3 if inside else 0.3) * np.array([along[1], -along[0]])
            axes.text(x, y, letter, ha="center", va="center", fontsize=8)
        axes.text(5 * index + 1.5, -0.85, f"Shape {code}", ha="center", va="center", fontsize=8, color=MUTED)
    axes.set(xlim=(-1, 5 * len(shapes) - 1), ylim=(-1.15, 1.65))
    axes.set_axis_off()
    return picture(figure, "The bar shapes, with their legs lettered")
