"""Soffit's own analysis of a slab, with the evidence that it balances and that its mesh is fine enough."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from soffit.slab.analysis import Analysis, analyse
from soffit.slab.checking import columns_on_walls
from soffit.slab.equilibrium import Equilibrium, check_equilibrium
from soffit.slab.field import LAYERS, MomentField
from soffit.slab.loading import Loading
from soffit.slab.model import Slab
from soffit.slab.patterns import bay_axis
from soffit.slab.reactions import Reaction, column_reactions, line_reactions
from soffit.slab.smoothing import smooth_peaks
from soffit.tracing import Live, solved, step
from soffit.types import Progress
from soffit.wording import listed

_SMALL_MESH, _FEW_CASES = 5_000, 200  # nodes and cases: up to here the second mesh is the finer one
_CONVERGED = 10.0  # per cent
_SMALL_MOMENT = 0.1  # of the greatest moment in any layer
_PATTERNS_SHORT = 0.05  # of the peak moment


class MeshComparison(NamedTuple):
    """The peak of one result on both meshes. `change` is in per cent, or None for a result too small to matter."""

    result: str
    unit: str
    used: Live
    second: Live
    change: Live


@dataclass(frozen=True, eq=False)
class Solution:
    """`field` is smoothed, and `modulus` is in GPa. The second mesh has elements of `second_size` m."""

    loading: Loading
    modulus: float
    analysis: Analysis
    field: MomentField
    second_size: float
    second_elements: int
    convergence: tuple[MeshComparison, ...]
    equilibrium: Equilibrium
    columns: tuple[Reaction, ...]
    lines: tuple[Reaction, ...]


def solve(
    slab: Slab,
    loading: Loading,
    modulus: float,
    nu: float,
    element_size: float | None,
    smoothing_width: float | None,
    progress: Progress,
) -> Solution:
    analysis = analyse(slab, loading, modulus, nu, element_size, progress)
    progress("Checking the mesh", 0, 1)
    is_small = len(analysis.mesh.points) <= _SMALL_MESH and len(analysis.field.cases) <= _FEW_CASES
    size = analysis.mesh.size * (0.5 if is_small else 2)
    second = analyse(slab, loading, modulus, nu, size)
    used, other = (
        smooth_peaks(each.field, slab, smoothing_width, loading.points) for each in (analysis, second)
    )
    return Solution(
        loading,
        modulus,
        analysis,
        used,
        size,
        len(second.mesh.cells),
        tuple(_compare(_peaks(used), _peaks(other))),
        check_equilibrium(slab, loading, analysis),
        tuple(column_reactions(slab, analysis)),
        tuple(line_reactions(analysis)),
    )


def _peaks(field: MomentField) -> list[float]:
    assert field.deflections is not None
    deflection = np.abs(field.deflections[field.cases_at("ULS")]).max()
    return [*field.envelope().moments.max(axis=0).tolist(), float(deflection)]


def _compare(used: list[float], second: list[float]) -> Iterator[MeshComparison]:
    results = [*((f"Design moment, {layer}", "kNm/m") for layer in LAYERS), ("Deflection at ULS", "mm")]
    for (result, unit), first, other in zip(results, used, second, strict=True):
        a, b = solved(result, "a", first, unit), solved(f"{result}, on the second mesh", "b", other, unit)
        matters = first > (_SMALL_MOMENT * max(used[: len(LAYERS)]) if unit == "kNm/m" else 0)
        yield MeshComparison(
            result, unit, a, b, step("Change", "Δ", 100 * (b / a - 1), "%") if matters else None
        )


def solution_warnings(slab: Slab, solution: Solution) -> Iterator[str]:
    for compared in solution.convergence:
        if compared.change is not None and abs(compared.change.value) > _CONVERGED:
            yield (
                f"{compared.result} changes by {abs(compared.change.value):.0f}% on a second mesh. "
                "Try a smaller element size, or a greater width for smoothing peaks."
            )
    yield from (f"Load case {name} has no load." for name in solution.equilibrium.empty_cases)
    yield from _pattern_warnings(slab, solution.loading, solution.analysis)
    if shared := columns_on_walls(slab):
        yield (
            f"These columns stand in a wall or supported edge: {listed(shared)}. Both are rigid, so they clamp "
            "the slab, and their reactions are not reliable. Leave out the column, or stop the wall short of it."
        )
    if lifting := [each.support for each in (*solution.columns, *solution.lines) if each.lifts]:
        yield f"The analysis holds the slab down at {listed(lifting)}. Tie it there, or take the support out."


def _pattern_warnings(slab: Slab, loading: Loading, analysis: Analysis) -> Iterator[str]:
    if len(analysis.patterns) > 1 and analysis.shortfall is None:
        yield "There are too many bays to compare the patterns of load with the worst arrangement."
    elif len(analysis.patterns) > 1 and (analysis.shortfall or 0.0) > _PATTERNS_SHORT:
        yield (
            f"The worst arrangement of loaded bays would add {analysis.shortfall:.1%} of the peak moment in one "
            "place (see Combinations). Check that the bay lines follow the supports."
        )
    if not any(case.patterned for case in loading.cases):
        if any(case.kind == "variable" for case in loading.cases) and (slab.walls or slab.columns):
            yield "No variable load is patterned by bay, though the slab has walls or columns."
    elif not any(loading.bay_lines) and any(bay_axis(wall) is None for wall in slab.walls):
        yield "Bays run along x and y, so load is not patterned about the skew walls. Add load cases with patches."
