"""Refusing models that are not trusses, and sections that cannot be built."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import get_args

import numpy as np

from soffit import wording
from soffit.errors import Problems
from soffit.eurocode.materials import FCK_RANGE, FYK_RANGE
from soffit.names import Mention, clashes, look_alikes, mentions, name_key, repeats
from soffit.stm.model import Bond, EndDetail, Entry, Fixity, Load, Member, Model, Node, Role, Section, Support

MAX_NODES = 500
MAX_MEMBERS = 1500
MAX_CASES = 50
MAX_CORNERS = 400
SAME_POINT = 1.0  # mm
SMALLEST_MODEL = 50.0  # mm: a smaller one was typed in metres
THICKNESS_RANGE = (50.0, 10_000.0)
COVER_RANGE = (10, 150)
WIDTH_RANGE = (10.0, 50_000.0)
# The plausible values of the other inputs, by their names. Sizes are in mm.
RANGES = {
    **dict.fromkeys(("depth", "width", "bearing", "breadth"), WIDTH_RANGE),
    "tie_offset": (20, 2000),
    "mesh_diameter": (5, 40),
    "mesh_spacing": (50, 600),
    "diameter": (6, 40),
    "count": (1, 500),
    "angle": (-360, 360),
}
_CHOICES = {"bond": Bond, "anchorage": EndDetail, "acts_as": Role, "fixed": Fixity, "via": Entry}
# A load case 1 would otherwise be another case than "1", and its loads would not be added.
_TYPES = {"id": (str, "text"), "case": (str, "text"), "transverse_tension": (bool, "True or False")}

listed = partial(wording.listed, most=8)


def validate_model(model: Model) -> None:
    with Problems() as problems:
        for name, size, limit in (
            ("nodes", len(model.nodes), MAX_NODES),
            ("members", len(model.members), MAX_MEMBERS),
        ):
            problems.require(size <= limit, name, f"expected at most {limit} rows, found {size}")
        problems.raise_any()
        problems.require(len(model.nodes) >= 2, "nodes", "a model needs at least two nodes")
        if not model.nodes:
            return
        nodes = {node.id: node for node in model.nodes}
        _names(model, problems)
        _positions(model.nodes, problems)
        _members(model.members, nodes, problems)
        _attached("supports", model.supports, nodes, problems)
        _attached("loads", model.loads, nodes, problems)
        for row, load in enumerate(model.loads):
            if not math.isfinite(load.fx + load.fy):
                problems.add("loads", f"the load at node {load.node} is not a number", row=row)


def _names(model: Model, problems: Problems) -> None:
    def column(table: str, field: str, heading: str = "") -> list[Mention]:
        return mentions((getattr(row, field) for row in getattr(model, table)), table, heading or field)

    held, members = column("supports", "node"), column("members", "id")
    used = (
        column("members", "start", "from") + column("members", "end", "to") + held + column("loads", "node")
    )
    used += (
        Mention(str(name), "line_loads", row, "nodes")
        for row, q in enumerate(model.line_loads)
        for name in q.nodes
    )
    problems.found += clashes(column("nodes", "id"), used, "node {} is listed twice")
    problems.found += repeats(members, "member {} is listed twice")
    # Members that are named after their ends, as A-BC and AB-C may be, are as distinct as their nodes.
    by_ends = {name_key(f"{member.start}-{member.end}") for member in model.members}
    problems.found += look_alikes([each for each in members if name_key(each.name) not in by_ends])
    problems.found += repeats(held, "node {} has two supports: give one, fixed in xy")
    problems.found += look_alikes(column("loads", "case") + column("line_loads", "case"))


def _positions(nodes: Sequence[Node], problems: Problems) -> None:
    x, y = np.array([node.x for node in nodes], float), np.array([node.y for node in nodes], float)
    if (lost := np.flatnonzero(~np.isfinite(x) | ~np.isfinite(y))).size:
        problems.add("nodes", f"node {nodes[lost[0]].id} has no finite position", row=int(lost[0]))
        return
    size = math.hypot(np.ptp(x), np.ptp(y))
    if 0 < size < SMALLEST_MODEL:
        problems.add("nodes", f"the whole model measures {size:.3g} mm. Coordinates are in mm, not m")
        return
    close = (x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 < SAME_POINT**2
    first = close.argmax(axis=1)
    for row in np.flatnonzero(first < np.arange(len(nodes))).tolist():
        message = f"nodes {nodes[first[row]].id} and {nodes[row].id} are at the same point: merge them"
        problems.add("nodes", message, row=row, column="x")


def _members(members: Sequence[Member], nodes: dict[str, Node], problems: Problems) -> None:
    joined: dict[frozenset[str], str] = {}
    for row, member in enumerate(members):
        if member.start not in nodes or member.end not in nodes:
            for column, name in (("from", member.start), ("to", member.end)):
                if name not in nodes:
                    message = f"member {member.id} ends at node {name}, which is not among the nodes"
                    problems.add("members", message, row=row, column=column)
            continue
        start, end, pair = nodes[member.start], nodes[member.end], frozenset((member.start, member.end))
        if math.hypot(end.x - start.x, end.y - start.y) < 1e-9:
            message = f"member {member.id}, from node {start.id} to node {end.id}, has no length"
            problems.add("members", message, row=row, column="to")
        elif pair in joined:
            message = f"members {joined[pair]} and {member.id} both join nodes {start.id} and {end.id}"
            problems.add("members", message, row=row, column="to")
        joined.setdefault(pair, member.id)
        if member.count is not None and member.diameter is None:
            message = f"member {member.id} has a number of bars but no diameter"
            problems.add("members", message, row=row, column="diameter")
        for column, value in (("stiffness", member.stiffness), ("width", member.width)):
            if value is not None and not 0 < value < math.inf:
                problems.add(
                    "members", f"member {member.id} needs a {column} above 0", row=row, column=column
                )


def _attached(table: str, rows: Sequence[Support | Load], nodes: dict[str, Node], problems: Problems) -> None:
    for row, entry in enumerate(rows):
        if entry.node not in nodes:
            problems.add(table, f"node {entry.node} is not among the nodes", row=row, column="node")
        for column, size in (("bearing", entry.bearing), ("breadth", entry.breadth)):
            if size is not None and not 0 < size < math.inf:
                problems.add(table, f"node {entry.node} needs a {column} above 0", row=row, column=column)
        if entry.breadth and entry.via == "bars":
            message = f"the force at node {entry.node} enters by bars, so it has no bearing to give a breadth"
            problems.add(table, message, row=row, column="breadth")


def validate_section(section: Section) -> None:
    with Problems() as problems:
        problems.within("thickness", section.thickness, *THICKNESS_RANGE, "mm")
        problems.within("fck", section.fck, *FCK_RANGE, "MPa")
        problems.within("fyk", section.fyk, *FYK_RANGE, "MPa")
        problems.within("cover", section.cover, *COVER_RANGE, "mm")
        message = "the centre of a tie lies deeper than the cover of {} mm, found {}"
        offset, cover = section.tie_offset, section.cover
        problems.require(offset > cover, "tie_offset", message, cover, offset)
        message = "a cover of {} mm on both faces leaves no room for a bar in a thickness of {} mm"
        problems.require(section.thickness > 2 * cover + 8, "cover", message, cover, section.thickness)
        if (section.mesh_diameter is None) != (section.mesh_spacing is None):
            missing = "mesh_diameter" if section.mesh_diameter is None else "mesh_spacing"
            problems.add(missing, "give both the diameter and the spacing of the mesh, or neither")
        section.parameters.check()


def validate_ranges(model: Model, section: Section) -> None:
    """Refuse the sizes and words that a form would refuse, in a model that was built in Python."""
    with Problems() as problems:
        for name, message in _implausible(section):
            problems.add(name, message)
        for table in ("nodes", "members", "supports", "loads", "line_loads"):
            for row, entry in enumerate(getattr(model, table)):
                for column, message in _implausible(entry):
                    problems.add(table, message, row=row, column=column)
        section.materials.check()


def _implausible(entry: object) -> Iterator[tuple[str, str]]:
    for name, value in vars(entry).items():
        if value is not None and name in RANGES and not RANGES[name][0] <= value <= RANGES[name][1]:
            yield name, "expected {:g} to {:g}, found {:g}".format(*RANGES[name], value)
        elif value is not None and name in _CHOICES and value not in get_args(_CHOICES[name]):
            yield name, f"expected one of {listed(get_args(_CHOICES[name]))}, found {value}"
        elif name in _TYPES and not isinstance(value, _TYPES[name][0]):
            yield name, f"expected {_TYPES[name][1]}, found {value}"
