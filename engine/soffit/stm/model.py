"""What a strut-and-tie model is made of. Angles are in degrees, anticlockwise from x."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, TypeAlias

from soffit.checks import Materials
from soffit.eurocode import RECOMMENDED, Parameters
from soffit.names import name_key
from soffit.plane import Point, Ring

Fixity: TypeAlias = Literal["xy", "x", "y"]
Entry: TypeAlias = Literal["bearing", "bars"]
Role: TypeAlias = Literal["either", "strut", "tie"]
Bond: TypeAlias = Literal["good", "poor"]
EndDetail: TypeAlias = Literal["straight", "bend", "link", "plate"]

DEFAULT_CASE = "1"
# The fields that mention a node or a case, by the model's table.
_NAMES = {
    "members": ("start", "end"),
    "supports": ("node",),
    "loads": ("node", "case"),
    "line_loads": ("nodes", "case"),
}


@dataclass(frozen=True)
class Node:
    """`depth` is the size of the nodal zone, square to its bearing."""

    id: str
    x: float
    y: float
    depth: float | None = None


@dataclass(frozen=True)
class Member:
    """A strut or a tie, as its force decides. Soffit chooses or derives whatever is left as None.

    `acts_as` and `stiffness` (a relative EA) steer the forces only where equilibrium leaves a choice.
    """

    id: str
    start: str
    end: str
    width: float | None = None
    transverse_tension: bool = True
    diameter: float | None = None
    count: int | None = None
    anchorage: EndDetail | None = None
    bond: Bond | None = None
    acts_as: Role = "either"
    stiffness: float = 1.0


@dataclass(frozen=True)
class Support:
    """`angle` turns the support's axes, and its bearing with them. `breadth` is as for a load."""

    node: str
    fixed: Fixity = "xy"
    bearing: float | None = None
    angle: float | None = None
    via: Entry = "bearing"
    breadth: float | None = None


@dataclass(frozen=True)
class Load:
    """A design load. `angle` is the slope of its bearing, and `breadth` that bearing's size across the thickness."""

    node: str
    fx: float
    fy: float
    bearing: float | None = None
    case: str = DEFAULT_CASE
    angle: float | None = None
    via: Entry = "bearing"
    breadth: float | None = None


@dataclass(frozen=True)
class LineLoad:
    """A uniform design load in kN per metre of its line, carried by `nodes` or else by those on the line."""

    start: Point
    end: Point
    qx: float
    qy: float
    nodes: tuple[str, ...] = ()
    case: str = DEFAULT_CASE


@dataclass(frozen=True)
class Model:
    """Each load case is a complete combination. Without supports the loads must balance.

    Names are matched by `soffit.names`. A node is spelt as in `nodes`, and a case as in its first load.
    """

    nodes: tuple[Node, ...]
    members: tuple[Member, ...] = ()
    supports: tuple[Support, ...] = ()
    loads: tuple[Load, ...] = ()
    line_loads: tuple[LineLoad, ...] = ()
    outline: Ring = ()
    openings: tuple[Ring, ...] = ()

    def __post_init__(self) -> None:
        ids, cases = {name_key(node.id): node.id for node in reversed(self.nodes)}, dict[str, str]()

        def spelt(field: str, value: Any) -> Any:
            if field == "nodes":
                return tuple(spelt("node", name) for name in value)
            if not isinstance(value, str):
                return value
            return (
                cases.setdefault(name_key(value), value)
                if field == "case"
                else ids.get(name_key(value), value)
            )

        def respelt(row: Any, fields: tuple[str, ...]) -> Any:
            names = {field: spelt(field, getattr(row, field)) for field in fields}
            return row if names.items() <= vars(row).items() else replace(row, **names)

        for table, fields in _NAMES.items():
            object.__setattr__(self, table, tuple(respelt(row, fields) for row in getattr(self, table)))


@dataclass(frozen=True)
class Section:
    """The concrete and its bars. `tie_offset` runs from the surface to the centre of a tie."""

    thickness: float
    fck: float
    tie_offset: float
    fyk: float = 500.0
    cover: float = 30.0
    aggregate: float = 20.0
    bond: Bond = "poor"
    mesh_diameter: float | None = None
    mesh_spacing: float | None = None
    parameters: Parameters = RECOMMENDED

    @cached_property
    def materials(self) -> Materials:
        return Materials(self.fck, self.fyk, self.parameters, self.aggregate)

    def tie_width(self, member: Member) -> float:
        return member.width or 2 * self.tie_offset
