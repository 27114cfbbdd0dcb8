"""Loads, their cases and their combinations. Loads are characteristic, and act downward when positive."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, Literal, TypeAlias

import numpy as np
import shapely

from soffit.errors import InputError, Problem, Problems
from soffit.eurocode import RECOMMENDED, Parameters
from soffit.eurocode.combinations import Expression, PartialFactors, fundamental, variable_patterns
from soffit.names import clashes, find_name, mentions, name_key
from soffit.slab.checking import sound_concrete
from soffit.slab.field import LIMIT_STATES, LimitState
from soffit.slab.model import TOLERANCE, Point, Ring, Slab

MAX_VARIABLE_CASES = 4  # for automatic combinations, whose number doubles with each
# The ratio of design to characteristic load in combinations that Soffit did not make: ξ·γG of EN 1990 (6.10b).
ASSUMED_LOAD_FACTOR = 1.15


@dataclass(frozen=True)
class LoadCase:
    """Loads that act together. A patterned case is also placed on some bays only."""

    name: str
    kind: Literal["permanent", "variable"] = "permanent"
    patterned: bool = False
    psi_0: float = 0.7
    psi_2: float = 0.3


@dataclass(frozen=True)
class AreaLoad:
    """kN/m² on the concrete within `ring`, or on all of it."""

    case: str
    value: float
    ring: Ring | None = None


@dataclass(frozen=True)
class LineLoad:
    """kN/m along a straight line."""

    case: str
    value: float
    start: Point
    end: Point


@dataclass(frozen=True)
class PointLoad:
    """kN at a point."""

    case: str
    value: float
    at: Point


Load: TypeAlias = AreaLoad | LineLoad | PointLoad


@dataclass(frozen=True)
class Combination:
    """A factor for each load case that takes part.

    The worst of the ULS combinations gives at least `load_factor` times the characteristic load.
    """

    name: str
    limit_state: LimitState
    factors: Mapping[str, float]
    load_factor: float = field(default=ASSUMED_LOAD_FACTOR, compare=False)


@dataclass(frozen=True)
class Loading:
    """Self-weight, from `unit_weight` in kN/m³, belongs to the first permanent case.

    `bay_lines` holds the x and the y of the lines between bays. Where either is None, it follows the supports.
    Names are matched by `soffit.names`, and each case is spelt as in `cases`.
    """

    cases: tuple[LoadCase, ...]
    loads: tuple[Load, ...]
    combinations: tuple[Combination, ...] = ()
    unit_weight: float = 25.0
    bay_lines: tuple[tuple[float, ...] | None, tuple[float, ...] | None] = None, None
    gamma_G: float = 1.35  # These two apply where no combinations are listed.
    gamma_Q: float = 1.5

    def __post_init__(self) -> None:
        object.__setattr__(self, "loads", _respelt(self.loads, self.cases))
        names, combinations = [case.name for case in self.cases], []
        for combination in self.combinations:
            factors = {find_name(name, names) or name: f for name, f in combination.factors.items()}
            # Two factors for one case stay as they were given, and `check_cases` refuses them.
            is_whole = len(factors) == len(combination.factors)
            combinations.append(replace(combination, factors=factors) if is_whole else combination)
        object.__setattr__(self, "combinations", tuple(combinations))

    def combined(self, parameters: Parameters) -> "Loading":
        """The same loading, with the combinations of EN 1990 if it lists none of its own."""
        if self.combinations:
            return self
        with Problems() as problems:
            problems.within("gamma_G", self.gamma_G, 1, 2)
            problems.within("gamma_Q", self.gamma_Q, 1, 2)
        made = eurocode_combinations(self.cases, self.loads, self.gamma_G, self.gamma_Q, parameters)
        return replace(self, combinations=made)

    def with_self_weight(self, thickness: float) -> tuple[Load, ...]:
        permanent = [case.name for case in self.cases if case.kind == "permanent"]
        weight = [AreaLoad(name, self.unit_weight * thickness) for name in permanent[:1] if self.unit_weight]
        return (*weight, *self.loads)

    @property
    def points(self) -> tuple[Point, ...]:
        """Where the point loads act."""
        return tuple(load.at for load in self.loads if isinstance(load, PointLoad))


def _respelt(loads: tuple[Load, ...], cases: tuple[LoadCase, ...]) -> tuple[Load, ...]:
    names = {name_key(case.name): case.name for case in reversed(cases)}
    return tuple(replace(load, case=names.get(name_key(load.case), load.case)) for load in loads)


def extent(load: Load, slab: Slab) -> float:
    """What a load's value is multiplied by for its total: the area of concrete under it, its length, or 1."""
    if isinstance(load, AreaLoad):
        concrete = slab.polygon()
        return float((concrete if load.ring is None else concrete & shapely.Polygon(load.ring)).area)
    return math.dist(load.start, load.end) if isinstance(load, LineLoad) else 1.0


def design_load(q: float) -> Loading:
    """One uniform design load in kN/m² that already includes the slab's weight."""
    return Loading((LoadCase("q"),), (AreaLoad("q", q),), (Combination("ULS", "ULS", {"q": 1.0}),), 0.0)


def eurocode_combinations(
    cases: tuple[LoadCase, ...],
    loads: tuple[Load, ...],
    gamma_G: float = 1.35,
    gamma_Q: float = 1.5,
    parameters: Parameters = RECOMMENDED,
) -> tuple[Combination, ...]:
    """EN 1990 (6.10), or (6.10a) and (6.10b) as the parameters choose, and (6.16b).

    Each variable case is leading, accompanying and absent in turn.
    A permanent action has one factor on all spans, `gamma_G` or 1.0 (EN 1992-1-1 2.4.3(2)). The cases that
    only weigh are one action; those with an upward load are another.
    """
    upward = {load.case for load in _respelt(loads, cases) if load.value < 0}
    permanent = [case.name for case in cases if case.kind == "permanent"]
    variable = [case for case in cases if case.kind == "variable"]
    if len(variable) > MAX_VARIABLE_CASES:
        message = f"above {MAX_VARIABLE_CASES} variable cases, list the combinations yourself"
        raise InputError(Problem("load_cases", message))
    # The first permanent case holds the slab's own weight.
    lifting = [name for name in permanent[1:] if name in upward]
    partial = PartialFactors(gamma_G, 1.0, gamma_Q)
    by_case = {case.name: fundamental(partial._replace(psi_0=case.psi_0), parameters) for case in variable}
    ultimate: list[dict[str, Any]] = []
    for index, expression in enumerate(fundamental(partial, parameters)):
        own: dict[str, Expression] = {name: expressions[index] for name, expressions in by_case.items()}
        acting = [{name: f for name, f in pattern.items() if f} for pattern in variable_patterns(own)]
        for on_weight, on_lift in product((expression.adverse, expression.relieving), repeat=2):
            gammas = {name: on_lift if name in lifting else on_weight for name in permanent}
            ultimate += [gammas | factors for factors in acting]
            if expression.adverse in gammas.values():
                ultimate.append(gammas)
    load_factor = least_load_factor(gamma_G, gamma_Q, parameters)
    always = dict.fromkeys(permanent, 1.0)
    often = {case.name: case.psi_2 for case in variable if case.psi_2}
    down = {name: psi for name, psi in often.items() if name not in upward}
    up = {name: psi for name, psi in often.items() if name in upward}
    lasting = _distinct([always | factors for factors in (often, down, up or often)])
    return (
        *(
            Combination(f"ULS {n}", "ULS", factors, load_factor)
            for n, factors in enumerate(_distinct(ultimate), 1)
        ),
        *(
            Combination(f"QP {n}" if len(lasting) > 1 else "QP", "quasi-permanent", factors)
            for n, factors in enumerate(lasting, 1)
        ),
    )


def least_load_factor(gamma_G: float, gamma_Q: float, parameters: Parameters) -> float:
    """The least ratio of design to characteristic load in the combinations of `eurocode_combinations`.

    It comes from the expression with the whole variable load: (6.10), or (6.10b) with its reduced ξ·γG.
    """
    return max(
        min(max(float(each.adverse), float(each.relieving)), float(each.leading))
        for each in fundamental(PartialFactors(gamma_G, 1.0, gamma_Q, psi_0=0.0), parameters)
    )


def _distinct(found: list[dict[str, float]]) -> list[dict[str, float]]:
    return [factors for at, factors in enumerate(found) if factors and factors not in found[:at]]


def check_loading(loading: Loading, slab: Slab) -> None:
    """Raise `InputError` for a load that would be lost: off the slab, or in no case or combination."""
    with Problems() as problems:
        with problems.gathering():
            check_cases(loading)
        check_placing(loading.loads, slab)


def check_placing(loads: tuple[Load, ...], slab: Slab) -> None:
    """Raise `InputError` for the loads that are off the slab."""
    if (concrete := sound_concrete(slab)) is None:
        return
    near = concrete.buffer(TOLERANCE)
    with Problems() as problems:
        for row, load in enumerate(loads):
            if fault := _placing_fault(load, concrete, near):
                problems.add("loads", fault, row=row)


def check_cases(loading: Loading, parameters: Parameters | None = None) -> None:
    """Raise `InputError` for faults of the cases and combinations. With `parameters`, missing ones are made first."""
    names = [case.name for case in loading.cases]
    with Problems() as problems:
        used = mentions((load.case for load in loading.loads), "loads", "case")
        problems.found += clashes(
            mentions(names, "load_cases", "case"), used, "an earlier case is also called {}"
        )
        problems.within("unit_weight", loading.unit_weight, 0, 60, "kN/m³")
        if loading.unit_weight and not any(case.kind == "permanent" for case in loading.cases):
            problems.add("load_cases", "add a permanent case: the first one takes the slab's own weight")
        for row, load in enumerate(loading.loads):
            if load.case not in names:
                problems.add("loads", _unknown(load.case, names), row=row, column="case")
        if parameters:
            loading = loading.combined(parameters)
        for row, case in enumerate(loading.cases):
            if fault := _case_fault(case, loading.combinations):
                problems.add("load_cases", fault, row=row)
        named = mentions((each.name for each in loading.combinations), "combinations", "name")
        problems.found += clashes(named, (), "two combinations have the same name, {}")
        for combination in loading.combinations:
            if combination.limit_state not in LIMIT_STATES:
                problems.add("combinations", f"{combination.name}: expected ULS or quasi-permanent")
            if not np.isfinite(list(combination.factors.values())).all():
                problems.add("combinations", f"{combination.name}: a factor is not a number")
            for name in combination.factors.keys() - names:
                fault = (
                    f"it has two factors for case {name}" if find_name(name, names) else _unknown(name, names)
                )
                problems.add("combinations", f"{combination.name}: {fault}")
        if not any(combination.limit_state == "ULS" for combination in loading.combinations):
            problems.add("combinations", "there is no ULS combination")


def _unknown(name: str, names: list[str]) -> str:
    return f"there is no load case {name}; the cases are {', '.join(names) or 'missing'}"


def _case_fault(case: LoadCase, combinations: tuple[Combination, ...]) -> str:
    if case.kind not in ("permanent", "variable"):
        return f"expected permanent or variable, found {case.kind}"
    if not (0 <= case.psi_0 <= 1 and 0 <= case.psi_2 <= 1):
        return "expected ψ0 and ψ2 from 0 to 1"
    if case.kind == "permanent":
        if case.patterned:
            return "only a variable case can be patterned"
        for combination in combinations:
            if case.name not in combination.factors:
                return f"combination {combination.name} leaves out this permanent case. Give it a factor"
    elif not any(case.name in c.factors for c in combinations if c.limit_state == "ULS"):
        return "no ULS combination includes this case"
    return ""


def _placing_fault(load: Load, concrete: shapely.Polygon, near: shapely.Polygon) -> str:
    if not np.isfinite(load.value):
        return "the load is not a number"
    match load:
        case PointLoad(at=at) if not near.covers(shapely.Point(at)):
            return f"the point ({at[0]:g}, {at[1]:g}) is off the slab or in a hole"
        case LineLoad(start=start, end=end) if not math.dist(start, end) > TOLERANCE:
            return "the line has no length"
        case LineLoad(start=start, end=end) if not near.covers(shapely.LineString([start, end])):
            return "the line leaves the slab or crosses a hole. End it at the edge"
        case AreaLoad(ring=ring) if ring is not None:
            if len(ring) < 3 or not shapely.Polygon(ring).is_valid:
                return "the patch has no area"
            if concrete.intersection(shapely.Polygon(ring)).area < TOLERANCE**2:
                return "the patch is off the slab or in a hole"
    return ""
