"""Strut-and-tie models: signs, nodal zones, bottle-shaped struts and anchorage."""

import numpy as np
from matplotlib.figure import Figure
from pen import ACCENT, BLUE, INK, MUTED, ORANGE, PALE_BLUE, RED, Panel, panels, polar

from soffit.plane import rectangle
from soffit.stm.check import check
from soffit.stm.model import Load, Member, Model, Node, Section, Support


def stm_signs() -> Figure:
    views = {"Loads and forces": (-1.6, -0.9, 7, 3.9), "A support with an angle": (-2.6, -2, 3, 2.2)}
    figure, (truss, roller) = panels(260, views)
    truss.directions((-1.2, 1.8), 1)
    truss.line((0, 0), (6, 0), lw=2.5)
    truss.line((0, 0), (3, 2.4), (6, 0), colour=BLUE, lw=1.5, ls="--")
    truss.dots((0, 0), (3, 2.4), (6, 0))
    truss.support((0, 0), (6, 0))
    truss.arrow((3, 3.7), (3, 2.45))
    truss.arrow((3, 2.4), (4.2, 2.4))
    truss.text((3.15, 3.3), "Fy < 0", RED, "left")
    truss.text((4.3, 2.4), "Fx > 0", RED, "left")
    truss.text((3, 0.3), "tie: force > 0")
    truss.text((5, 1.3), "strut: force < 0", BLUE, "left")
    truss.text((0, -0.6), "fixed: xy")
    truss.text((6, -0.6), "fixed: y")

    angle = 25
    along, across = polar(1, angle), polar(1, angle + 90)
    roller.shape(np.array(rectangle(-1.1, -0.75, 1.1, -0.55)) @ [along, across], MUTED)
    roller.dots((0, 0))
    roller.directions((0, 0), 1.6, ("its x", "its y"), angle)
    roller.line((0, 0), (2, 0), ls=":")
    roller.turn((0, 0), 1.15, 0, angle, ACCENT)
    roller.text((1.7, 0.25), "angle", ACCENT)
    roller.arrow(-1.7 * across, -0.75 * across)
    roller.text((0.2, -1.8), "the reaction, if fixed is y", RED)
    roller.text((-1.5, -0.9), "bearing")
    return figure


def _model(nodes: dict[str, tuple[float, float]], members: str) -> Model:
    """A beam on the supports A and B, loaded at C. A member's name gives its two nodes."""
    return Model(
        tuple(Node(name, *at) for name, at in nodes.items()),
        tuple(Member(name, *name) for name in members.split()),
        (Support("A", "xy", 300), Support("B", "y", 300)),
        (Load("C", 0, -600, 400),),
    )


def _node(panel: Panel, model: Model, name: str) -> None:
    """The zone that the engine finds at a node, with each member leaving its own face."""
    places = {node.id: np.array([node.x, node.y]) for node in model.nodes}
    zone = check(model, Section(thickness=300, fck=35, tie_offset=100)).zones[list(places).index(name)]
    corners = np.array(zone.corners)
    faces = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)
    left, bottom, right, top = *corners.min(axis=0), *corners.max(axis=0)
    for member in (member.id for member in model.members if name in member.id):
        way = places[member.replace(name, "")] - places[name]
        way = way / np.hypot(*way)
        if not way.all():  # In these models the ties are level or upright, and the struts slope.
            panel.line((0, 0), 330 * way, lw=2.5)
            panel.arrow(330 * way, 420 * way)
            continue
        face = max(faces, key=lambda ends, way=way: (ends.mean(axis=0) - corners.mean(axis=0)) @ way)
        far = face + np.outer(270 - face @ way, way)
        panel.shape([*face, *far[::-1]], PALE_BLUE, "none")
        panel.arrow(far.mean(axis=0) + 110 * way, far.mean(axis=0))
        panel.dimension(*(far - 45 * way), "")
        panel.text(far.mean(axis=0) - 80 * way, "w", ACCENT)
    panel.shape(corners, ORANGE, INK)
    panel.dots((0, 0))
    side = 1 if name == "C" else -1
    level = top if name == "C" else bottom
    if not zone.smeared:
        panel.shape(rectangle(left, level, right, level + 25 * side), MUTED)
        panel.arrow((0, level + 230 * side), (0, level + 25 * side))
    panel.dimension((left, level + 70 * side), (right, level + 70 * side), "a", side, along=0.3)
    if name == "D":
        panel.dimension((right + 40, bottom), (right + 40, top), "u", along=0.8)
    else:
        panel.dimension((left - 170, bottom), (left - 170, top), "u", -1)
        for y in (bottom, top):
            panel.line((left - 190, y), (left - 135, y), colour=ACCENT)
    if name == "A":
        theta = np.degrees(np.arctan2(*places["C"][::-1]))
        panel.line((right, bottom), (right + 170, bottom), ls=":")
        panel.turn((right, bottom), 95, 0, theta, ACCENT)
        panel.text((right + 120, bottom + 45), "θ", ACCENT)


def stm_nodal_zones() -> Figure:
    titles = "CCC: no tie", "CCT: ties in one direction", "CTT: ties in two directions"
    figure, (ccc, cct, ctt) = panels(305, dict.fromkeys(titles, (-440, -410, 440, 440)))
    triangle = _model({"A": (0, 0), "B": (2000, 0), "C": (1000, 1100)}, "AB AC BC")
    nodes = {"A": (0, 0), "B": (3000, 0), "C": (1000, 1100), "D": (2000, 0), "E": (2000, 1100)}
    _node(ccc, triangle, "C")
    _node(cct, triangle, "A")
    _node(ctt, _model(nodes, "AD DB AC CD CE DE EB"), "D")
    return figure


def stm_bottle_strut() -> Figure:
    view = (-1.7, -4.1, 12, 4.1)
    figure, pair = panels(
        290, {"Little room: b ≤ H/2, so h = b": view, "More room: b > H/2, so h = H/2": view}
    )
    length, a = 10, 1.3
    for panel, b in zip(pair, (3.6, 6), strict=True):
        h = min(b, length / 2)
        x = np.linspace(0, length, 81)
        spread = np.sin(np.pi / 2 * np.minimum(np.minimum(x, length - x) / h, 1)) ** 2
        half = (a + (min(b, 0.5 * length + 0.65 * a) - a) * spread) / 2
        panel.shape(rectangle(0, -b / 2, length, b / 2))
        panel.axes.fill_between(x, -half, half, facecolor=PALE_BLUE, edgecolor=BLUE, lw=0.8)
        for end, way in ((0, 1), (length, -1)):
            panel.shape(rectangle(end - 0.15 * way, -a / 2, end, a / 2), MUTED)
            panel.arrow((end - 1.2 * way, 0), (end - 0.15 * way, 0))
            panel.arrow((end + 0.7 * h * way, -b / 4), (end + 0.7 * h * way, b / 4), INK, "<|-|>", 1.5)
            panel.text((end + (0.7 * h - 0.35) * way, 0), "T")
        panel.text((-0.9, 0.45), "C", RED)
        panel.dimension((0.3, -a / 2), (0.3, a / 2), "a")
        panel.dimension((length + 1.4, -b / 2), (length + 1.4, b / 2), "b")
        panel.dimension((0, b / 2 + 0.3), (h, b / 2 + 0.3), "h")
        panel.dimension((0, -b / 2 - 0.3), (length, -b / 2 - 0.3), "H", -1)
    return figure


def stm_anchorage() -> Figure:
    view = (-130, -190, 1000, 520)
    figure, (straight, bent) = panels(300, {"A straight bar": view, "A bent bar": view})
    cover, level, left, right, radius = 45, 100, 250, 550, 110
    for panel in (straight, bent):
        panel.shape(rectangle(0, 0, 950, 500), edge="none")
        panel.line((0, 500), (0, 0), (950, 0))
        panel.shape([(left, 2 * level), (right, 0), (950, 440), (950, 500), (523, 500)], PALE_BLUE, "none")
        panel.shape([(left, 0), (right, 0), (left, 2 * level)], ORANGE)
        panel.shape(rectangle(left, -25, right, 0), MUTED)
        panel.line((right, -110), (right, 180), ls=":")
        panel.text((right + 15, -60), "the edge of the zone", ha="left")
        panel.arrow((820, level), (940, level))
        panel.dimension((0, -50), (cover, -50), "")
        panel.text((-15, -50), "cover", ACCENT, "right")
    straight.line((cover, level), (820, level), lw=3)
    straight.line((cover, level), (cover, -110), ls=":")
    straight.dimension((cover, -100), (right, -100), "length for anchorage", -1)
    centre = np.array([cover + radius, level + radius])
    bend = centre + polar(radius, np.linspace(270, 180, 20))
    bent.line((820, level), *bend, (cover, 455), lw=3)
    bent.line((right, level), *bend, (cover, 455), colour=ACCENT, lw=8, alpha=0.3, solid_capstyle="butt")
    bent.line(*centre + polar(radius - 12, np.linspace(0, 360, 50)), ls="--")
    bent.text(centre, "mandrel")
    bent.text((80, 420), "length for\nanchorage,\nalong the bar", ACCENT, "left")
    return figure


FIGURES = (stm_signs, stm_nodal_zones, stm_bottle_strut, stm_anchorage)
