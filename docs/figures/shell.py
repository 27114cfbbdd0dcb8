"""Thin shells: curvatures, and the influence length."""

import numpy as np
from matplotlib.figure import Figure
from pen import BLUE, INK, MUTED, RED, call, chart, panels


def _seen(x: np.ndarray, y: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Points in space, as they are seen from above and to one side. z is up."""
    return np.stack([0.9 * x + 0.45 * y, 0.6 * y - 0.3 * x + 0.7 * z], axis=-1)


def shell_curvatures() -> Figure:
    shapes = {
        "Dome": (0.6, 0.6, 0, "kxx > 0, kyy > 0"),
        "Cylinder": (0.8, 0, 0, "kxx > 0, kyy = 0"),
        "Saddle": (0.7, -0.7, 0, "kxx > 0, kyy < 0"),
        "Hypar": (0, 0, 0.4, "kxy > 0, kxx = kyy = 0"),
    }
    figure, four = panels(240, dict.fromkeys(shapes, (-1.6, -1.8, 1.7, 1.5)))
    x, y = np.meshgrid(np.linspace(-1, 1, 25), np.linspace(-1, 1, 25))
    for panel, (kxx, kyy, kxy, text) in zip(four, shapes.values(), strict=True):
        points = _seen(x, y, -(kxx * x**2 + 2 * kxy * x * y + kyy * y**2) / 2)
        for line in (*points[::3], *points.swapaxes(0, 1)[::3]):
            panel.line(*line, colour=MUTED, lw=0.5)
        for line, name in ((points[12], "x"), (points[:, 12], "y")):
            panel.line(*line, colour=BLUE, lw=1.6)
            onward = (line[-1] - line[-2]) / np.hypot(*(line[-1] - line[-2]))
            panel.text(line[-1] + 0.25 * onward + (0, 0.12 if name == "y" else -0.08), name, BLUE)
        panel.arrow((0, 1.35), (0, 0), lw=1.6)
        panel.text((0.17, 1.3), "P", RED)
        panel.text((0, -1.6), text)
    return figure


def shell_influence_length() -> Figure:
    figure, (panel,) = panels(
        290, {"A sphere of 30 m radius and 100 mm thickness, under 100 kN": (0, 0, 1, 1)}
    )
    curvature, thickness, diameter = 1 / 30, 0.1, 0.4
    influence = float(call("SHELL_INFLUENCE_LENGTH", curvature, curvature, thickness, diameter))
    distance = np.linspace(0, 4, 81)
    forces = call(
        "SHELL_FORCES_AT", 100, curvature, curvature, thickness, diameter, distance[:, None].tolist()
    )
    axes = chart(panel, "Distance from the centre of the load [m]", "Radial moment [kNm/m]")
    axes.plot(distance, forces[:, 0], color=RED)
    axes.axhline(0, color=INK, lw=0.8)
    for at, name in (
        (diameter / 2, "rim of\nthe load"),
        (influence / 2, "first\nzero"),
        (influence, "influence\nlength"),
    ):
        axes.axvline(at, color=BLUE, ls=":")
        axes.text(at + 0.03, 18, name, color=BLUE)
    axes.set(xlim=(0, 4))
    return figure


FIGURES = (shell_curvatures, shell_influence_length)
