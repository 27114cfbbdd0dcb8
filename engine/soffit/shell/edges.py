"""The same shell with edges, in flat shell elements. Even beyond the influence length they change the forces."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from soffit.fe.assembly import assemble, element_dofs
from soffit.fe.flat_shell import shell_forces, shell_stiffness, solid_shell
from soffit.fe.solver import factorise
from soffit.shell.model import Forces, LoadedShell, bending_length
from soffit.types import Array

Edges: TypeAlias = Literal["pinned", "clamped", "diaphragms"]

# The idealised edges that each kind of real support lies between.
SUPPORTS: dict[str, tuple[Edges, ...]] = {"held": ("pinned", "clamped"), "sliding": ("diaphragms", "pinned")}
FURTHEST = 4.0  # influence lengths; an edge that is further away is modelled at this distance
LONG_SIDE = 4.0  # the long side of a rectangular model, over its short side
REACH = 0.75  # the share of the edge distance that is checked; the rest belongs to the edge's own design

# The degrees of freedom that are held on an edge across x, and on one across y.
_HELD: dict[Edges, tuple[list[int], list[int]]] = {
    "pinned": ([0, 1, 2], [0, 1, 2]),
    "clamped": ([0, 1, 2, 3, 4, 5], [0, 1, 2, 3, 4, 5]),
    "diaphragms": ([1, 2, 3], [0, 2, 4]),
}
_GROWTH, _ACROSS_LOAD, _MOST_ACROSS_LOAD = 1.15, 8, 40
_NARROWEST = 0.1  # bending lengths; a narrower load would need slivers of elements


@dataclass(frozen=True, eq=False)
class Panel:
    """A shell that reaches `half_sides` from the load along its principal directions. Places are in x and y."""

    edges: Edges
    half_sides: tuple[float, float]
    x: Array
    y: Array
    forces: Forces


def can_slide_freely(shell: LoadedShell) -> bool:
    """A saddle on diaphragms bends without stretching, by as much as its proportions allow."""
    k1, k2 = shell.principal
    return bool(k1 * k2 < -1e-3 * shell.curvature**2)


def panels(shell: LoadedShell, support: str, edge_distance: float, influence: float) -> list[Panel]:
    """A square and two long rectangles for each idealised edge, since only the nearest edge is known."""
    a = min(edge_distance, FURTHEST * influence)
    shapes = (a, a), (LONG_SIDE * a, a), (a, LONG_SIDE * a)
    return [panel(shell, edges, half_sides) for edges in SUPPORTS[support] for half_sides in shapes]


def panel(shell: LoadedShell, edges: Edges, half_sides: tuple[float, float]) -> Panel:
    length = float(bending_length(shell.curvature, shell.thickness, shell.nu))
    diameter = max(float(shell.diameter), _NARROWEST * length)
    radius = diameter / 2
    count = int(np.clip(np.ceil(4 * radius / length), _ACROSS_LOAD, _MOST_ACROSS_LOAD))
    xs, ys = (_stations(radius, count, side) for side in half_sides)
    # A shell that is thinner and flatter by one factor has the same moments and n·t, and stays shallow when wide.
    scale = min(length / 300 / float(shell.thickness), 1.0)
    k1, k2 = shell.principal
    thin = replace(shell, kxx=k1 * scale, kyy=k2 * scale, kxy=0.0, thickness=shell.thickness * scale)
    centres, forces = quarter_forces(replace(thin, diameter=diameter), xs, ys, edges)
    forces[3:] *= scale
    # So close to the load the shell is a plate, whose moment rises with the logarithm of 1/d.
    forces[:2, 0] += shell.load * (1 + shell.nu) / (4 * np.pi) * np.log(diameter / shell.diameter)
    near = np.hypot(*centres) <= REACH * min(half_sides)
    (u, v), forces = centres[:, near], forces[:, near]
    # The next quarter is this one's mirror image, and the forces repeat after 180°.
    u, v = np.r_[u, -u], np.r_[v, v]
    both = Forces(*np.hstack([forces, forces * np.array([1, 1, -1, 1, 1, -1])[:, None]]))
    cos, sin = np.cos(np.radians(shell.angle)), np.sin(np.radians(shell.angle))
    return Panel(edges, half_sides, u * cos - v * sin, u * sin + v * cos, both.turned(-shell.angle))


def _stations(radius: float, count: int, side: float) -> Array:
    """The positions of the mesh lines. They are even within the loaded circle, and widen in equal ratios beyond."""
    beyond = max(side - radius, radius / count)
    steps = int(np.ceil(np.log1p(beyond * (_GROWTH - 1) * count / radius) / np.log(_GROWTH)))
    outer = np.cumsum(_GROWTH ** np.arange(steps))
    return np.concatenate([np.linspace(0, radius, count + 1), radius + outer * beyond / outer[-1]])


def quarter_forces(shell: LoadedShell, xs: Array, ys: Array, edges: Edges) -> tuple[Array, Array]:
    """The centre and the six forces of each element of a quarter paraboloid with no twist, from the crown on."""
    x, y = np.meshgrid(xs, ys, indexing="ij")
    points = np.stack([x, y, -(shell.kxx * x**2 + shell.kyy * y**2) / 2], axis=-1).reshape(-1, 3)
    index = np.arange(x.size).reshape(x.shape)
    cells = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], -1).reshape(-1, 4)
    held = np.zeros((*x.shape, 6), dtype=bool)
    held[0, :, [0, 4, 5]] = held[:, 0, [1, 3, 5]] = True
    held[-1, :, _HELD[edges][0]] = held[:, -1, _HELD[edges][1]] = True

    fine = (np.arange(400) + 0.5) / 400 * shell.diameter / 2
    inside = np.hypot(fine[:, None], fine) <= shell.diameter / 2
    along_x, along_y = (np.array([np.interp(fine, s, unit) for unit in np.eye(len(s))]) for s in (xs, ys))
    loads = np.zeros(held.shape)
    loads[..., 2] = -shell.load / 4 * along_x @ inside @ along_y.T / inside.sum()

    rigidity, dofs = solid_shell(30e6, float(shell.nu), float(shell.thickness)), element_dofs(cells, 6)
    stiffness = assemble(shell_stiffness(points[cells], rigidity), dofs, held.size)
    moved = factorise(stiffness, held.ravel(), points.repeat(6, axis=0)).solve(loads.ravel())
    forces = np.einsum("eij,ej->ie", shell_forces(points[cells], rigidity), moved[dofs])
    return points[cells].mean(axis=1).T[:2], np.vstack([-forces[3:6], forces[:3]])
