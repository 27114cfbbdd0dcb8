"""What the punching design takes and gives. Positions are in m on plan; other lengths are in mm."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from soffit.checks import Check, Materials
from soffit.eurocode import Parameters, punching
from soffit.slab.model import Column, Point
from soffit.types import Array

Outcome: TypeAlias = Literal["no links", "links", "more top steel", "thicken the slab", "not checked"]


@dataclass(frozen=True)
class PunchingRules:
    """`max_ratio` is the most top steel to ask for before turning to links. No diameters means no links."""

    fck: float
    fyk: float
    cover_top: float
    cover_bottom: float
    parameters: Parameters
    link_diameters: tuple[float, ...] = (8, 10, 12, 16)
    max_ratio: float = 0.02

    @cached_property
    def materials(self) -> Materials:
        return Materials(self.fck, self.fyk, self.parameters)


@dataclass(frozen=True)
class TopSteel:
    """Anchored top bars over a column's `steel_area`: mean areas in mm²/m and effective depths in mm."""

    steel_x: float
    steel_y: float
    dx: float
    dy: float

    @property
    def d(self) -> float:
        return float(punching.mean_depth(self.dx, self.dy))

    @property
    def ratio(self) -> float:
        return float(punching.steel_ratio(self.steel_x / (1000 * self.dx), self.steel_y / (1000 * self.dy)))

    def across(self, normal: Point) -> tuple[float, float]:
        """The steel and its depth that resist a moment along this unit vector."""
        x, y = normal[0] ** 2, normal[1] ** 2
        return x * self.steel_x + y * self.steel_y, x * self.dx + y * self.dy


@dataclass(frozen=True)
class Demand:
    """The top steel in mm²/m that a column asks for over `area` (x1, y1, x2, y2).

    It is `ratio` in both directions for punching, or more across a free edge for the column's moment.
    """

    column: Column
    ratio: float
    area: tuple[float, float, float, float]
    steel_x: float
    steel_y: float


@dataclass(frozen=True, eq=False)
class Perimeter:
    """A control perimeter at `distance` from the column's face, running out to `edges` edges of the slab.

    `lines` are the parts that count and `lost` those behind openings, each (points, 2).
    """

    distance: float
    edges: int
    length: float
    lost_length: float
    lines: tuple[Array, ...]
    lost: tuple[Array, ...]


@dataclass(frozen=True, eq=False)
class ColumnPosition:
    """A column's place in the slab, for one effective depth.

    c1 and c2 are the sides of the part of the column that is under the slab: across and along the edge at an
    edge column, else along x and y. The rows of `axes` are those directions, the first outwards at an edge.
    `overhangs` lead from the column's faces to the edges that u1 meets.
    """

    edges: int
    c1: float
    c2: float
    overhangs: tuple[float, ...]
    u0: float
    u1: Perimeter
    axes: Array

    @property
    def position(self) -> str:
        return punching.POSITIONS[self.edges]

    @property
    def directions(self) -> tuple[str, str]:
        """The two `axes` in words."""
        return ("outwards", "along edge") if self.edges == 1 else ("in x", "in y")


Site = ColumnPosition  # This is its released name.


@dataclass(frozen=True)
class Action:
    """The governing case: the reaction in kN, its eccentricities in mm, and β from them by `clause`."""

    case: str
    force: float
    ex: float
    ey: float
    beta_from_moments: float
    clause: str
    beta: float


@dataclass(frozen=True)
class Transfer:
    """The greatest moments in kNm across a free edge with the outward `normal`, over the ultimate cases.

    `moment` is about the column's centre, and `at_face` the hogging one at its inner face, `y` from the edge.
    `width` is be of figure 9.9.
    """

    normal: Point
    y: float
    width: float
    moment: float
    at_face: float


@dataclass(frozen=True, eq=False)
class LinkPerimeter:
    """Legs at `points`, (count, 2), at `distance` from the column's face and at most `spacing` apart."""

    distance: float
    spacing: float
    points: Array


@dataclass(frozen=True, eq=False)
class Links:
    """Vertical legs of one diameter, `height` overall, on perimeters `radial_spacing` apart."""

    diameter: float
    height: float
    radial_spacing: float
    perimeters: tuple[LinkPerimeter, ...]
    outer: Perimeter

    @property
    def count(self) -> int:
        return sum(len(perimeter.points) for perimeter in self.perimeters)

    @property
    def fewest(self) -> int:
        """Legs on the perimeter that has fewest, which is what the resistance counts."""
        return min(len(perimeter.points) for perimeter in self.perimeters)


@dataclass(frozen=True, eq=False)
class ColumnCheck:
    """One column's result. `reason` says why it fails or is not checked; `notes` are cautions.

    Without a reaction there is no `action`, and `utilisation` is NaN. It covers the `transfers` too.
    `checks` holds the working, from which the outcome follows.
    """

    column: Column
    steel: TopSteel
    site: ColumnPosition
    action: Action | None
    outcome: Outcome
    utilisation: float
    links: Links | None = None
    reason: str = ""
    notes: tuple[str, ...] = ()
    transfers: tuple[Transfer, ...] = ()
    checks: tuple[Check, ...] = ()

    @property
    def passes(self) -> bool:
        return self.outcome in ("no links", "links")
