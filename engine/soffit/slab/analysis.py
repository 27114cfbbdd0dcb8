"""Linear elastic analysis of a slab as a Reissner-Mindlin plate."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import sparse

from soffit.errors import InputError, Problem, Problems
from soffit.fe.assembly import assemble, element_dofs
from soffit.fe.plate import Rigidity, isotropic, plate_forces, plate_stiffness
from soffit.fe.recovery import cut_along, nodal_values
from soffit.fe.solver import NotHeldError, Solver, factorise
from soffit.slab.checking import check_held, check_places, check_slab
from soffit.slab.field import Case, MomentField
from soffit.slab.loading import AreaLoad, Combination, LineLoad, Load, Loading, check_loading, design_load
from soffit.slab.meshing import Mesh, mesh_slab
from soffit.slab.model import MODULUS_RANGE, NU_RANGE, Slab
from soffit.slab.patterns import Bays, Pattern, find_bays, patterns, with_worst_patterns
from soffit.slab.quadrature import Quadrature, along_line, at_points, over_area
from soffit.slab.supports import ColumnSupports, LineSupports, column_supports, line_supports
from soffit.types import Array, Indices, Mask, Progress, no_progress

MAX_RESULTS = 12_000_000  # nodes times arrangements of load
_MOST_BY_BAY = 2_000_000  # nodes times bays; above it, only the usual patterns are solved
_AMPLE_RESULTS = 3_000_000  # no pattern is added beyond this
_ELEMENTS_AT_ONCE = 20_000

Part: TypeAlias = tuple[str, Mask]  # one load case on some of the bays


@dataclass(frozen=True, eq=False)
class Analysis:
    """The field is not smoothed. Along a wall it has a point for each side, since shear jumps there.

    applied: (cases,), the whole load in kN.
    line_reactions: (cases, the slab's `line_supports()`), upward, in kN.
    fully_loaded: for each combination, its case with load on all bays.
    shortfall: the most by which `patterns` miss the worst arrangement of bays, as a share of the peak
        moment; None if there were too many bays to find it.
    """

    field: MomentField
    mesh: Mesh
    bays: Bays
    applied: Array
    line_reactions: Array
    fully_loaded: Indices
    patterns: tuple[Pattern, ...]
    shortfall: float | None

    @property
    def supported(self) -> Array:
        """The sum of all reactions in kN, for each case."""
        columns = 0.0 if self.field.reactions is None else self.field.reactions[:, :, 0].sum(axis=1)
        return np.asarray(self.line_reactions.sum(axis=1) + columns)

    def at(self, places: Array, values: Array) -> Array:
        """Values at the field's points, interpolated to places on the slab by the elements' own functions."""
        assert self.field.cells is not None
        return np.asarray(
            at_points(Mesh(self.field.points, self.field.cells, self.mesh.size), places).shapes @ values
        )


def analyse(
    slab: Slab,
    loading: Loading,
    E: float = 33.0,
    nu: float = 0.2,
    element_size: float | None = None,
    progress: Progress = no_progress,
) -> Analysis:
    """Solve every combination, in every pattern of its patterned cases. `E` is in GPa, the size in m."""
    with Problems() as problems:
        problems.within("E", E, *MODULUS_RANGE, "GPa")
        problems.within("nu", nu, *NU_RANGE)
        with problems.gathering():
            check_slab(slab)
        with problems.gathering():
            check_loading(loading, slab)
        check_held(slab)
    progress("Meshing", 0, 3)
    mesh = mesh_slab(slab, element_size, loading.points)
    bays = find_bays(slab, loading)
    layouts = usual = patterns(bays)
    least = len(_cases(loading, usual, usual))
    _require_room(least, mesh)
    patterned = [case.name for case in loading.cases if case.patterned]
    count = layouts[0].loaded.size
    by_bay = len(mesh.points) * count * len(patterned) <= _MOST_BY_BAY
    placings = (
        np.eye(count, dtype=bool).reshape(count, *bays.shape) if by_bay else [p.loaded for p in layouts]
    )
    parts = [(case.name, layouts[0].loaded) for case in loading.cases if not case.patterned]
    parts += [(name, loaded) for name in patterned for loaded in placings]

    progress("Solving", 1, 3)
    rigidity = isotropic(E * 1e6, nu, slab.thickness)
    lines, columns = line_supports(slab, mesh), column_supports(slab, mesh, E * 1e6)
    solver = _solver(mesh, rigidity, lines, columns)
    loads = np.zeros((3 * len(mesh.points), len(parts)))
    loads[::3] = -_nodal_loads(mesh, loading.with_self_weight(slab.thickness), bays, parts)
    applied, loads = -loads.sum(axis=0), lines.axes.T @ loads
    solution = solver.solve(loads)
    displacements = lines.axes @ solution

    progress("Finding moments", 2, 3)
    nodes, cells = cut_along(mesh.cells, lines.sides)
    forces = _nodal_forces(mesh, rigidity, displacements, nodes, cells)
    shortfall = 0.0 if by_bay else None
    if by_bay and count > 1:
        room = (_AMPLE_RESULTS // len(mesh.points) - least) // len(loading.combinations)
        layouts, shortfall = with_worst_patterns(usual, _moments_by_bay(loading, parts, forces, count), room)
    cases = _cases(loading, layouts, usual)
    factors = np.array([_factors(c, layout, parts, patterned, by_bay=by_bay) for _, c, layout in cases])
    forces = np.tensordot(factors, forces, (1, 2))
    field = MomentField(
        mesh.points[nodes],
        tuple(case for case, _, _ in cases),
        moments=forces[:, :, :3],
        cells=cells,
        shears=forces[:, :, 3:],
        reactions=np.tensordot(factors, columns.reactions(displacements), 1),
        deflections=-1e3 * factors @ displacements[3 * nodes].T,
    )
    on_lines = lines.shares @ solver.reactions(solution, loads)[::3]
    fully_loaded = np.flatnonzero([layout is layouts[0] for _, _, layout in cases])
    return Analysis(
        field, mesh, bays, factors @ applied, factors @ on_lines.T, fully_loaded, layouts, shortfall
    )


def moments_at(
    slab: Slab, load: float, places: Array, nu: float = 0.2, element_size: float | None = None
) -> Array:
    """mx, my and mxy in kNm/m at (count, 2) places, under one uniform load in kN/m²."""
    check_slab(slab)
    check_places(slab, places)
    analysis = analyse(slab, design_load(load), nu=nu, element_size=element_size)
    return analysis.at(places, analysis.field.moments[0])


def _cases(
    loading: Loading, ultimate: tuple[Pattern, ...], lasting: tuple[Pattern, ...]
) -> list[tuple[Case, Combination, Pattern]]:
    """Each combination, in every pattern of its limit state if it has a patterned case."""
    patterned = {case.name for case in loading.cases if case.patterned}
    cases = []
    for combination in loading.combinations:
        layouts = ultimate if combination.limit_state == "ULS" else lasting
        varies = len(layouts) > 1 and any(combination.factors.get(name) for name in patterned)
        for layout in layouts if varies else layouts[:1]:
            name = f"{combination.name}, {layout.name}" if varies else combination.name
            cases.append((Case(name, combination.limit_state), combination, layout))
    return cases


def _require_room(cases: int, mesh: Mesh) -> None:
    if cases * len(mesh.points) > MAX_RESULTS:
        message = (
            f"{cases:,} arrangements of load on {len(mesh.points):,} nodes exceed the limit of "
            f"{MAX_RESULTS:,} results. Enter a larger size, or use fewer combinations or bay lines"
        )
        raise InputError(Problem("element_size", message))


def _factors(
    combination: Combination, layout: Pattern, parts: list[Part], patterned: list[str], *, by_bay: bool
) -> list[float]:
    """How much of each part acts. A patterned case's parts are single bays, or else whole patterns."""

    def acts(loaded: Mask) -> bool:
        return bool(layout.loaded[loaded].all()) if by_bay else loaded is layout.loaded

    return [
        combination.factors.get(case, 0.0) * (case not in patterned or acts(loaded)) for case, loaded in parts
    ]


def _moments_by_bay(
    loading: Loading, parts: list[Part], forces: Array, bays: int
) -> list[tuple[Array, Array]]:
    """Each layer's moment with either sign of twist, in the ULS combination with the most patterned load."""
    staying = sum(not case.patterned for case in loading.cases)
    ultimate = (c.factors for c in loading.combinations if c.limit_state == "ULS")
    table = np.array([[factors.get(case, 0.0) for case, _ in parts] for factors in ultimate])
    mx, my, mxy = (forces[:, :3] * table[np.abs(table[:, staying:]).sum(axis=1).argmax()]).transpose(1, 0, 2)
    layers = (np.concatenate([m + mxy, m - mxy]) for m in (mx, my, -mx, -my))
    return [
        (m[:, :staying].sum(axis=1), m[:, staying:].reshape(len(m), -1, bays).sum(axis=1)) for m in layers
    ]


def _solver(mesh: Mesh, rigidity: Rigidity, lines: LineSupports, columns: ColumnSupports) -> Solver:
    stiffness = columns.stiffness()
    for start in range(0, len(mesh.cells), _ELEMENTS_AT_ONCE):
        cells = mesh.cells[start : start + _ELEMENTS_AT_ONCE]
        matrices = plate_stiffness(mesh.points[cells], rigidity)
        stiffness = stiffness + assemble(matrices, element_dofs(cells, 3), stiffness.shape[0])
    stiffness = lines.axes.T.tocsr() @ stiffness @ lines.axes
    try:
        return factorise(stiffness, lines.held, mesh.points.repeat(3, axis=0))
    except NotHeldError:
        message = (
            "the slab is not held: it can tip about its supports. Add a support off their line, "
            "fix an edge or wall, or give a column its storey height"
        )
        raise InputError(Problem("edges", message)) from None


def _nodal_loads(mesh: Mesh, loads: tuple[Load, ...], bays: Bays, parts: list[Part]) -> Array:
    """Downward forces in kN: (nodes, parts)."""
    forces = np.zeros((len(mesh.points), len(parts)))
    everywhere = over_area(mesh)
    for load in loads:
        spread = _spread(mesh, load, everywhere)
        bay = bays.containing(spread.places)
        for part, (case, loaded) in enumerate(parts):
            if case == load.case:
                forces[:, part] += (load.value * spread.weights * loaded[bay]) @ spread.shapes
    return forces


def _spread(mesh: Mesh, load: Load, everywhere: Quadrature) -> Quadrature:
    if isinstance(load, AreaLoad):
        return everywhere if load.ring is None else over_area(mesh, load.ring)
    if isinstance(load, LineLoad):
        return along_line(mesh, load.start, load.end)
    return at_points(mesh, np.array([load.at], dtype=float))


def _nodal_forces(
    mesh: Mesh, rigidity: Rigidity, displacements: Array, nodes: Indices, cells: Indices
) -> Array:
    """mx, my, mxy, vx and vy with sagging positive: (nodes, 5, parts)."""
    count = len(cells)
    columns = np.tile(element_dofs(mesh.cells, 3), 5).ravel()
    layout = -plate_forces(mesh.corners, rigidity).ravel(), columns, np.arange(0, columns.size + 1, 12)
    at_centres = np.asarray(sparse.csr_array(layout, shape=(5 * count, len(displacements))) @ displacements)
    return nodal_values(mesh.points[nodes], cells, at_centres.reshape(count, -1)).reshape(len(nodes), 5, -1)
