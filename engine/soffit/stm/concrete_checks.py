"""The checks of nodes and struts. EN 1992-1-1 6.5.2 to 6.5.4."""

from collections.abc import Iterator
from functools import partial

from soffit.checks import Criterion
from soffit.stm import rules
from soffit.stm.design import Design
from soffit.stm.findings import Finding, Kind, Pending, Working
from soffit.stm.struts import Neighbours, Strut
from soffit.stm.zones import Face, NodalZone
from soffit.tracing import Live, step

NO_OUTLINE = "no outline is given"
_MORE_CONCRETE = "or use thicker or stronger concrete"
_LARGER_NODE = f"Enlarge the bearing, the node's depth or the tie's width, {_MORE_CONCRETE}"

NODE_FACE, NODE_SIZE = Kind("node-face", "Nodes", _LARGER_NODE), Kind("node-size", "Nodes")
STRUT_STRESS = Kind("strut-stress", "Struts: stress", _LARGER_NODE)
STRUT_WIDTH = Kind("strut-width", "Struts: stress")
STRUT_ROOM = Kind("strut-room", "Struts: within the concrete", f"Move the strut inwards, {_MORE_CONCRETE}")
BURSTING = Kind("bursting-steel", "Struts: transverse steel", "Use a heavier mesh, or widen the strut's ends")
OVERLAP = Kind("strut-overlap", "Struts: overlap", "Move the struts apart, or put a node where they cross")
OUTLINE = Kind("outline", "Fit and cover in the concrete")


def concrete_checks(design: Design) -> Iterator[Pending]:
    for zone in design.zones:
        if zone.unchecked:
            yield partial(_unsized_node, zone)
        yield from (partial(_node_face, zone, face) for face in zone.faces)
    for strut in design.struts:
        yield from (partial(_strut_stress, strut, end) for end in (0, 1))
        if strut.room is not None:
            yield partial(_strut_room, strut)
        if design.model.members[strut.member].transverse_tension:
            yield partial(_bursting, strut)
    yield from (partial(_overlap, pair) for pair in design.neighbours)
    if not design.model.outline:
        words = "struts and ties", "fit and cover in the concrete"
        yield lambda _: Finding(OUTLINE, *words, Criterion(None, None, "", "6.5"), reason=NO_OUTLINE)


def _unsized_node(zone: NodalZone, w: Working) -> Finding:
    node, unknown = w.model.nodes[zone.node].id, Criterion(None, None, "", "6.5.4")
    at = {"node": node, "class": zone.label, "face": "none", "case": w.cases[zone.case]}
    return Finding(NODE_SIZE, f"node {node}", "faces", unknown, (node,), at, (), zone.node, zone.unchecked)


def _node_face(zone: NodalZone, face: Face, w: Working) -> Finding:
    node, thickness, name = w.model.nodes[zone.node].id, _thickness(w, zone.breadth), face.name
    stress = rules.stress(w.force("Force on the face", "F", face.force), w.shared(_width, face), thickness)
    criterion = Criterion(stress, w.node_strengths[zone.kind], "MPa", "6.5.4(4)")
    if face.member is not None:
        # The loads decide whether a member is a strut or a tie, and which of two ties in line pulls harder.
        name = f"member {w.model.members[min((face.member, *face.in_line))].id}"
    at = {"node": node, "class": zone.label, "face": face.name, "case": w.cases[zone.case], "t": thickness}
    subject = f"{zone.label}, face of {face.name}"
    return Finding(NODE_FACE, f"node {node}", subject, criterion, (node, name), at, node=zone.node)


def _width(w: Working, face: Face) -> Live:
    a = w.number("The face's part of the bearing", "a", face.a)
    u = w.number("The face's part of the node's depth", "u", face.u)
    return rules.face_width(a, u, w.number("Angle of the force to the bearing", "θ", face.theta, "°", 1))


def _thickness(w: Working, breadth: float) -> Live:
    is_narrow = breadth < w.design.section.thickness
    return w.number("Breadth of the narrowest bearing", "t", breadth) if is_narrow else w.thickness


def _force(w: Working, strut: Strut, symbol: str = "C") -> Live:
    return w.force("Force in the strut", symbol, strut.force)


def _strength(w: Working, strut: Strut) -> Live:
    return w.cracked_strength if w.model.members[strut.member].transverse_tension else w.materials.fcd


def _of_strut(w: Working, strut: Strut, kind: Kind, subject: str, criterion: Criterion) -> Finding:
    name = w.model.members[strut.member].id
    at = {"strut": name, "case": w.cases[strut.case]}
    return Finding(kind, f"strut {name}", subject, criterion, (name,), at, (strut.member,))


def _strut_stress(strut: Strut, end: int, w: Working) -> Finding:
    row, face, force = int(w.design.truss.ends[strut.member, end]), strut.faces[end], _force(w, strut)
    name, node = w.model.members[strut.member].id, w.model.nodes[row].id
    at = {"strut": name, "node": node, "case": w.cases[strut.case], "C": force}
    kind, criterion, reason = STRUT_WIDTH, Criterion(None, None, "", "6.5.2"), "its width is unknown"
    if face:
        at["t"] = _thickness(w, strut.breadths[end])
        stress = rules.stress(force, w.shared(_width, face), at["t"])
        kind, criterion, reason = STRUT_STRESS, Criterion(stress, _strength(w, strut), "MPa", "6.5.2"), ""
    subject = f"stress at node {node}"
    return Finding(kind, f"strut {name}", subject, criterion, (name, node), at, (strut.member,), row, reason)


def _strut_room(strut: Strut, w: Working) -> Finding:
    needed = rules.needed_width(_force(w, strut), _strength(w, strut), w.thickness)
    criterion = Criterion(needed, w.number("Widest band in the concrete", "w_max", strut.room), "mm", "6.5.2")
    return _of_strut(w, strut, STRUT_ROOM, "width within the concrete", criterion)


def _bursting(strut: Strut, w: Working) -> Finding:
    force, neck = _force(w, strut), w.number("Width at the narrower end", "a", strut.neck)
    spread = w.number("Width that the strut can spread to", "b", strut.spread)
    length = w.number("Length of the strut", "H", float(w.design.truss.lengths[strut.member]))
    needed = rules.bursting_mesh(force, neck, spread, length, w.materials.fyd)
    criterion = Criterion(needed, w.mesh_area, "mm²/m", "6.5.3(3)")
    return _of_strut(w, strut, BURSTING, "transverse steel", criterion)


def _overlap(pair: Neighbours, w: Working) -> Finding:
    rows, terms = (pair.first.member, pair.second.member), []
    for n, strut, facing in zip((1, 2), (pair.first, pair.second), pair.facing, strict=True):
        width = rules.needed_width(_force(w, strut, f"C_{n}"), _strength(w, strut), w.thickness)
        terms.append(step(f"Width that strut {n} needs", f"w_{n}", width))
        terms.append(w.number("Part of that width which faces the other strut", f"f_{n}", facing, "", 2))
    distance = w.number("Distance between the axes", "d", pair.distance)
    criterion = Criterion(rules.needed_distance(*terms), distance, "mm", "6.5.2")
    names = tuple(w.model.members[row].id for row in rows)
    at = {"struts": " and ".join(names), "case": w.cases[pair.first.case]}
    return Finding(OVERLAP, f"struts {at['struts']}", "no overlap", criterion, names, at, rows)
