"""A model as tables of cells, and back. The template and the worksheet functions share these."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from soffit.errors import Problem, Problems
from soffit.names import find_name
from soffit.plane import Ring
from soffit.stm.model import DEFAULT_CASE, LineLoad, Load, Member, Model, Node, Support
from soffit.stm.truss import checked_loads
from soffit.stm.validation import MAX_CORNERS, MAX_MEMBERS, MAX_NODES, RANGES, WIDTH_RANGE
from soffit_workbooks.inputs.fields import BarSize, Choice, Flag, Identifier, Quantity, Text
from soffit_workbooks.inputs.form import Table
from soffit_workbooks.inputs.naming import NameKind
from soffit_workbooks.inputs.values import Row


def _coordinate(name: str) -> Quantity:
    return Quantity(name, name, -1e6, 1e6, unit="mm")


def _size(name: str, label: str, help: str) -> Quantity:
    return Quantity(name, label, *WIDTH_RANGE, unit="mm", optional=True, help=help)


_XY = _coordinate("x"), _coordinate("y")
_NODE = Identifier("node", "Node")
_BEARING = _size("bearing", "Bearing", "Its length. Left blank, the node is not checked.")
_BREADTH = _size("breadth", "Breadth", "Of the bearing, across the thickness. Blank: all of it.")
_ANGLE = Quantity("angle", "Angle", -180, 180, unit="°", optional=True)
_VIA = Choice(
    "via", "Via", ("bearing", "bars"), optional=True, help="Bars: steel that runs on out of the model."
)
_CASE = Identifier("case", "Case", optional=True, aliases=("Load case",), help="Each is a whole combination.")
BOND = Choice("bond", "Bond", ("good", "poor"))

NODES = Table(
    "nodes",
    "Nodes",
    (
        Identifier("id", "Node", aliases=("Name", "No")),
        *_XY,
        _size("depth", "Depth", "Of the nodal zone, square to its bearing. Blank: derived."),
    ),
    help="x runs right and y up. Put a node where the axes meet, inside the concrete. Depth is optional.",
    max_rows=MAX_NODES,
)
MEMBERS = Table(
    "members",
    "Members",
    (
        Identifier("id", "Member", aliases=("Name", "No", "Element")),
        Identifier("from", "From", aliases=("Start", "Node 1", "Start node", "From node", "Node i", "i")),
        Identifier("to", "To", aliases=("End", "Node 2", "End node", "To node", "Node j", "j")),
        _size("width", "Width", "A tie's is otherwise twice the tie offset. A strut is no wider than this."),
        Flag(
            "transverse_tension",
            "Transverse tension",
            optional=True,
            help="Blank: yes. No lets a strut reach fcd.",
        ),
        BarSize("diameter", "Bar size", *RANGES["diameter"], unit="mm", optional=True),
        Quantity(
            "count", "Bars", *RANGES["count"], whole=True, optional=True, help="In all; a link counts as two."
        ),
        Choice("anchorage", "Anchorage", ("straight", "bend", "link", "plate"), optional=True),
        replace(BOND, optional=True),
        Choice(
            "acts_as", "Acts as", ("either", "strut", "tie"), optional=True, help="Forbids the other sign."
        ),
        Quantity("stiffness", "Stiffness", 1e-3, 1e3, optional=True, help="Relative EA. Blank: 1."),
    ),
    help="Only the first three columns are needed. Soffit finds which members are ties, and chooses their bars.",
    max_rows=MAX_MEMBERS,
)
SUPPORTS = Table(
    "supports",
    "Supports",
    (
        _NODE,
        Choice(
            "fixed",
            "Fixed",
            ("xy", "x", "y"),
            synonyms={"yx": "xy", "pin": "xy", "pinned": "xy"},
            aliases=("Type", "Restraint", "Fixity"),
        ),
        _BEARING,
        replace(_ANGLE, help="Turns the support's axes and bearing anticlockwise."),
        _VIA,
        _BREADTH,
    ),
    sheet="Loads",
    help="Leave this empty if the loads balance by themselves.",
    max_rows=MAX_NODES,
)
LOADS = Table(
    "loads",
    "Point loads",
    (
        _NODE,
        Quantity("fx", "Fx", -1e6, 1e6, unit="kN"),
        Quantity("fy", "Fy", -1e6, 1e6, unit="kN"),
        _BEARING,
        _CASE,
        replace(_ANGLE, help="The bearing's slope. Blank: that of the surface, else square to the load."),
        _VIA,
        _BREADTH,
    ),
    sheet="Loads",
    help="Design values, self-weight included. A downward load has a negative Fy.",
)
LINE_LOADS = Table(
    "line_loads",
    "Distributed loads",
    (
        *map(_coordinate, ("x1", "y1", "x2", "y2")),
        Quantity("qx", "qx", -1e5, 1e5, unit="kN/m"),
        Quantity("qy", "qy", -1e5, 1e5, unit="kN/m"),
        Text(
            "nodes",
            "Carried by",
            optional=True,
            help="Nodes, with semicolons between. Blank: those on the line.",
        ),
        _CASE,
    ),
    sheet="Loads",
    help="Design values per metre of the line from (x1, y1) to (x2, y2), shared among the nodes that carry them.",
    max_rows=200,
)
OUTLINE = Table(
    "outline",
    "Outline",
    _XY,
    sheet="Concrete",
    help="Corners in order. Without an outline, fit, cover and anchorage are not checked.",
    max_rows=MAX_CORNERS,
)
OPENINGS = Table(
    "openings",
    "Openings",
    (Identifier("id", "Opening"), *_XY),
    sheet="Concrete",
    help="A row for each corner, in order, with the opening's name in every row.",
    max_rows=MAX_CORNERS,
)
TABLES = (NODES, MEMBERS, SUPPORTS, LOADS, LINE_LOADS, OUTLINE, OPENINGS)
# The other actions write these tables anew. The automatic model replaces the members.
_OPENING_NAMES = NameKind(
    "opening", (("openings", "id"),), is_read=lambda _, action: action in ("run", "auto")
)
_HELD_OR_LOADED = ("supports", "node"), ("loads", "node")
NAMES = (
    NameKind("node", _HELD_OR_LOADED, ("nodes", "id"), _OPENING_NAMES.is_read),
    NameKind(
        "node", (("members", "from"), ("members", "to")), ("nodes", "id"), lambda _, action: action == "run"
    ),
    NameKind("load case", (("loads", "case"), ("line_loads", "case")), is_read=_OPENING_NAMES.is_read),
    _OPENING_NAMES,
)


def model_of(
    nodes: Sequence[Row],
    members: Sequence[Row],
    supports: Sequence[Row],
    loads: Sequence[Row],
    line_loads: Sequence[Row] = (),
    outline: Sequence[Row] = (),
    openings: Sequence[Row] = (),
) -> Model:
    """The model. Faults that only the tables show are raised with those of the truss, which they would hide."""
    with Problems() as problems:
        model = draft_model(problems, nodes, members, supports, loads, line_loads, outline, openings)
        if problems.found and members:
            with problems.gathering():
                checked_loads(model)
    return model


def draft_model(
    problems: Problems,
    nodes: Sequence[Row],
    members: Sequence[Row],
    supports: Sequence[Row],
    loads: Sequence[Row],
    line_loads: Sequence[Row],
    outline: Sequence[Row],
    openings: Sequence[Row],
) -> Model:
    """The model, even if the tables have faults. Those are added to `problems`."""
    named = {row["case"] for row in (*loads, *line_loads)} - {None}
    for table, rows in (("loads", loads), ("line_loads", line_loads)):
        for index in (index for index, row in enumerate(rows) if named and row["case"] is None):
            problems.add(table, "other loads name their case: name this one's too", row=index, column="case")
    rings = _rings(openings, problems)
    ids = {row["id"] for row in nodes}
    return Model(
        tuple(Node(**row) for row in nodes),
        tuple(Member(start=row["from"], end=row["to"], **_given(row, "from", "to")) for row in members),
        tuple(Support(**_given(row)) for row in supports),
        tuple(Load(**_given(row)) for row in loads),
        tuple(
            LineLoad(
                *((row["x1"], row["y1"]), (row["x2"], row["y2"]), row["qx"], row["qy"]),
                _names(row["nodes"] or "", ids),
                row["case"] or DEFAULT_CASE,
            )
            for row in line_loads
        ),
        tuple((row["x"], row["y"]) for row in outline),
        rings,
    )


def _given(row: Row, *without: str) -> dict[str, Any]:
    return {name: value for name, value in row.items() if value is not None and name not in without}


def _names(text: str, ids: set[str]) -> tuple[str, ...]:
    """Commas and spaces also part names, unless they are within one."""
    parts = (part.strip() for part in text.split(";"))
    return tuple(
        name
        for part in parts
        for name in ([part] if _is_one_name(part, ids) else re.split(r"[,\s]+", part))
        if name
    )


def _is_one_name(text: str, ids: set[str]) -> bool:
    """Where the nodes are 1, 2 and 12, the text "1 2" lists two of them."""
    return text in ids or (
        bool(find_name(text, ids)) and not all(find_name(word, ids) for word in text.split())
    )


def _rings(rows: Sequence[Row], problems: Problems) -> tuple[Ring, ...]:
    """The openings. If their names are at fault there are none, since their shapes are then unknown."""
    rows = _OPENING_NAMES.respelt({"openings": rows})["openings"]
    faults = _OPENING_NAMES.problems({"openings": rows})
    rings: dict[str, Ring] = {}
    for name, group in groupby(enumerate(rows), key=lambda entry: entry[1]["id"]):
        corners = list(group)
        if name in rings:
            faults.append(
                Problem("openings", f"keep the corners of opening {name} together", corners[0][0], "id")
            )
        rings[name] = tuple((row["x"], row["y"]) for _, row in corners)
    problems.found += faults
    return () if faults else tuple(rings.values())


def rows_of(model: Model) -> dict[str, list[tuple[Any, ...]]]:
    """Each table's rows, with a blank wherever that says the same."""
    one_case = {each.case for each in model.loads} | {each.case for each in model.line_loads} <= {
        DEFAULT_CASE
    }

    def unless(value: object, usual: object) -> object:
        return None if value == usual else value

    return {
        "nodes": [(node.id, node.x, node.y, node.depth) for node in model.nodes],
        "members": [
            (
                *(m.id, m.start, m.end, m.width, unless(m.transverse_tension, True), m.diameter, m.count),
                *(m.anchorage, m.bond, unless(m.acts_as, "either"), unless(m.stiffness, 1)),
            )
            for m in model.members
        ],
        "supports": [
            (s.node, s.fixed, s.bearing, s.angle, unless(s.via, "bearing"), s.breadth) for s in model.supports
        ],
        "loads": [
            (
                f.node,
                f.fx + 0.0,
                f.fy,
                f.bearing,
                None if one_case else f.case,
                f.angle,
                unless(f.via, "bearing"),
                f.breadth,
            )
            for f in model.loads
        ],
        "line_loads": [
            (*q.start, *q.end, q.qx, q.qy, "; ".join(q.nodes), None if one_case else q.case)
            for q in model.line_loads
        ],
        "outline": list(model.outline),
        "openings": [(number, *corner) for number, ring in enumerate(model.openings, 1) for corner in ring],
    }
