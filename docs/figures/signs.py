"""Positive forces on a small piece of a plate or a shell."""

from matplotlib.figure import Figure
from pen import BLUE, INK, RED, Panel, panels, polar

from soffit.plane import rectangle

SECTION, PLAN = (-3, -2.5, 3, 2.2), (-2.4, -2.5, 2.4, 2.2)


def bent_piece(panel: Panel, moment: str) -> None:
    """A piece seen from the side, with x to the right, under a sagging moment."""
    panel.shape(rectangle(-1, -0.5, 1, 0.5))
    panel.line((-1, -0.5), (1, -0.5), colour=BLUE, lw=3)
    panel.text((0, -1.35), "the bottom is in tension", BLUE)
    panel.turn((1.2, 0), 0.8, -60, 60)
    panel.turn((-1.2, 0), 0.8, 240, 120)
    for side in (-1, 1):
        panel.text((1.9 * side, 1.05), moment, RED)
    panel.arrow((-0.5, -2.1), (0.4, -2.1), INK, lw=0.9)
    panel.text((0.65, -2.1), "x")


def shear_pair(panel: Panel, shear: str) -> None:
    """A shear that equals the slope of the sagging moment acts downward on the face that looks along x."""
    for side in (-1, 1):
        panel.arrow((1.15 * side, 0.5 * side), (1.15 * side, -0.5 * side))
        panel.text((1.55 * side, 0), shear, RED)


def _direct(panel: Panel, along_x: str, along_y: str) -> None:
    panel.shape(rectangle(-1, -1, 1, 1))
    panel.directions((-2.1, -2.2), 0.7)
    for degrees in (0, 90, 180, 270):
        panel.arrow(polar(1, degrees), polar(1.8, degrees))
    panel.text((1.1, 0.35), along_x, RED, "left")
    panel.text((0.2, 1.55), along_y, RED, "left")


def _twist(panel: Panel, name: str) -> None:
    panel.shape(rectangle(-1, -1, 1, 1))
    panel.directions((-2.1, -2.2), 0.7)
    for side in (-1, 1):
        panel.arrow((1.2 * side, -0.8 * side), (1.2 * side, 0.8 * side))
        panel.arrow((-0.8 * side, 1.2 * side), (0.8 * side, 1.2 * side))
    panel.text((0, 1.6), name, RED)
    panel.arrow((-0.8, -0.8), (0.8, 0.8), BLUE, "<|-|>")
    panel.text((-0.2, 0.2), "tension", BLUE, rotation=45)


def plate_signs() -> Figure:
    views = {"From the side": SECTION, "Tension in the bottom face": PLAN, "Shear in the bottom face": PLAN}
    figure, (side, direct, twist) = panels(270, views)
    bent_piece(side, "mx")
    shear_pair(side, "vx")
    side.arrow((0, 1.6), (0, 0.5))
    side.text((0, 1.85), "load", RED)
    _direct(direct, "mx", "my")
    _twist(twist, "mxy")
    return figure


def shell_signs() -> Figure:
    views = {
        "From the side": SECTION,
        "Tension in the bottom face": PLAN,
        "Shear in the bottom face": PLAN,
    }
    figure, (side, direct, twist) = panels(270, views)
    bent_piece(side, "mxx")
    for way in (-1, 1):
        side.arrow((way, 0), (2.8 * way, 0))
        side.text((2.55 * way, -0.35), "nxx", RED)
    side.arrow((0, 1.6), (0, 0.5))
    side.text((0, 1.85), "load", RED)
    _direct(direct, "mxx, nxx", "myy, nyy")
    _twist(twist, "mxy, nxy")
    return figure


FIGURES = (plate_signs, shell_signs)
