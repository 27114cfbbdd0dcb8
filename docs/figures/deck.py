"""Distribution widths and dummy loads, for the base deck of the Chalmers thesis."""

import numpy as np
from matplotlib.figure import Figure
from pen import BLUE, MUTED, PALE_BLUE, RED, call, chart, panels

from soffit.plane import rectangle

SPAN, CANTILEVER, DEPTH, LOAD = 5.0, 2.5, 0.3, 100.0
LEFT, RIGHT, WIDTH = CANTILEVER, CANTILEVER + SPAN, 2 * CANTILEVER + SPAN


def deck_width() -> Figure:
    views = {"Plan": (-2.4, -5.7, 11, 5.2), "Moment along the left support": (0, 0, 1.4, 1)}
    figure, (plan, graph) = panels(310, views)
    y_wheel, x = 0.5, np.linspace(-8, 8, 81)
    hogging = -call("DECK_FORCES", SPAN, CANTILEVER, y_wheel, LEFT, DEPTH, LOAD, x[:, None].tolist())[:, 1]
    width = LOAD * (LEFT - y_wheel) / hogging.max()

    plan.shape(rectangle(0, -5, WIDTH, 5), edge="none")
    plan.shape(rectangle(0, -width / 2, WIDTH, width / 2), PALE_BLUE, "none")
    for y, style in ((0, "-"), (LEFT, "--"), (RIGHT, "--"), (WIDTH, "-")):
        plan.line((y, -5), (y, 5), ls=style)
    plan.text((RIGHT + 0.45, 0), "support", rotation=90)
    plan.shape(rectangle(y_wheel - 0.2, -0.2, y_wheel + 0.2, 0.2), RED, RED)
    plan.text((1.2, 0.7), "wheel", RED)
    plan.text((5, 0), "the strip that\nacts as a beam", BLUE)
    plan.dimension((-0.5, -width / 2), (-0.5, width / 2), "beff", -1)
    plan.directions((-1.9, -5.3), 1, "yx")

    axes = chart(graph, "x, along the bridge [m]", f"Hogging for {LOAD:g} kN [kNm/m]")
    axes.plot(x, hogging, color=RED, label="the plate")
    axes.fill_between([-width / 2, width / 2], hogging.max(), color=PALE_BLUE, label="the beam, over beff")
    axes.set(xlim=(-8, 8), ylim=(0, 1.3 * hogging.max()))
    axes.legend(frameon=False, ncols=2, loc="upper center")
    return figure


def deck_dummy_loads() -> Figure:
    figure, (panel,) = panels(340, {"": (-0.6, -3.1, 10.6, 1.2)})
    wheel = 4.0
    q_left, q_right = call("DUMMY_LOAD", SPAN, CANTILEVER, wheel, LOAD, "plate")
    panel.line((0, 0), (WIDTH, 0), lw=3)
    panel.support((LEFT, 0), (RIGHT, 0))
    panel.arrow((wheel, 1), (wheel, 0.03), lw=1.8)
    panel.text((wheel + 0.2, 0.8), "P", RED)
    for start, q, name in ((0, q_left, "q, left"), (RIGHT, q_right, "q, right")):
        top = 0.05 * q
        panel.line((start, top), (start + CANTILEVER, top), colour=BLUE)
        panel.text((start + CANTILEVER / 2, top + 0.18), name, BLUE)
        for y in np.linspace(start, start + CANTILEVER, 8):
            panel.arrow((y, top), (y, 0.03), BLUE, lw=0.9)
    panel.dimension((LEFT, 0.3), (wheel, 0.3), "a, for q left")
    panel.dimension((wheel, 0.3), (RIGHT, 0.3), "a, for q right")
    for start, end, name in ((0, LEFT, "lk"), (LEFT, RIGHT, "lm"), (RIGHT, WIDTH, "lk")):
        panel.dimension((start, -0.55), (end, -0.55), name)

    y = np.linspace(0, WIDTH, 101)
    simple = np.interp(y, (LEFT, wheel, RIGHT), (0, LOAD * (wheel - LEFT) * (RIGHT - wheel) / SPAN, 0))
    left, right = q_left * np.minimum(y, LEFT) ** 2 / 2, q_right * np.minimum(WIDTH - y, CANTILEVER) ** 2 / 2
    share = np.clip((y - LEFT) / SPAN, 0, 1)
    moment = simple - (1 - share) * left - share * right
    base, scale = -1.55, 0.013
    panel.axes.fill_between(y, base, base - scale * moment, facecolor=PALE_BLUE, edgecolor=BLUE)
    panel.line(*np.c_[y, base - scale * simple], colour=MUTED, ls="--", lw=1.1)
    panel.line((0, base), (WIDTH, base))
    panel.text((1.1, base + 0.45), "hogging (−)", BLUE)
    panel.text((4.15, base - 0.25), "sagging (+)", BLUE)
    panel.text((5.5, base - 1), "moment without the dummy loads", MUTED, "left")
    return figure


FIGURES = (deck_width, deck_dummy_loads)
