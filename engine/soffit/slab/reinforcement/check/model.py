"""What the search over the slab finds: each check at its worst place, and the plans of each layer."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from soffit.checks import OK
from soffit.checks import Check as DesignCheck
from soffit.checks.verdicts import is_exceeded
from soffit.governing import first_largest, for_display
from soffit.slab.field import Layer
from soffit.slab.model import Point
from soffit.slab.punching import ColumnCheck
from soffit.types import Array, Indices

Kind: TypeAlias = Literal[
    "coverage",
    "bending",
    "ductility",
    "minimum steel",
    "maximum steel",
    "spacing",
    "crack width",
    "shear",
    "gap",
    "cover",
    "lap",
    "stock length",
    "depth of layers",
    "edge bars",
    "column bars",
    "column band",
]

ROUNDING = 1e-9


@dataclass(frozen=True)
class Finding:
    """One check at its worst place. `values` are the numbers there, from which it can be worked by hand.

    What is not checked has NaN for `utilisation`, and `reason` says why. For a failure, `reason` says what is
    wrong and where.
    """

    kind: Kind
    layer: Layer | None
    utilisation: float
    place: Point | None = None
    values: Mapping[str, float] = field(default_factory=dict)
    reason: str = ""

    @property
    def checked(self) -> bool:
        return not math.isnan(self.utilisation)

    @property
    def fails(self) -> bool:
        return bool(is_exceeded(self.utilisation))

    @property
    def failure(self) -> str:
        return f"{(self.layer or 'slab').capitalize()}, {self.kind}. {self.reason}"


def worst_index(utilisation: Array) -> int:
    """The first of the greatest utilisations. Those that differ only by rounding noise count as equal."""
    return int(first_largest(utilisation, scale=max(1.0, float(utilisation.max()))))


def worst(
    kind: Kind, layer: Layer | None, utilisation: Array, points: Array, advice: str, **values: Array | float
) -> Finding:
    """The finding at the greatest utilisation. `advice` may name the values in braces."""
    index = worst_index(utilisation)
    there = {name: float(np.broadcast_to(value, utilisation.shape)[index]) for name, value in values.items()}
    x, y = (round(float(value), 3) + 0.0 for value in points[index])
    failing = points[is_exceeded(utilisation)]
    reason = ""
    if len(failing):
        (x0, y0), (x1, y1) = np.round([failing.min(axis=0), failing.max(axis=0)], 2) + 0.0
        shown = {name: for_display(value) for name, value in there.items()}
        reason = f"At x = {x:.2f}, y = {y:.2f} m {advice.format(**shown)}."
        if max(x1 - x0, y1 - y0) > 0.2:
            reason += f" Failing places lie within x = {x0:.2f} to {x1:.2f}, y = {y0:.2f} to {y1:.2f} m."
    return Finding(kind, layer, float(utilisation[index]), (x, y), there, reason)


@dataclass(frozen=True, eq=False)
class LayerPlan:
    """One layer at each of the check's points. Steel is in mm²/m.

    required: for the moment at the point itself, and at least the standard's minimum.
    surplus: the steel beyond that which bending and minimum steel need. It is negative where some is missing.
    utilisation: the greater of bending and crack width, or that of minimum steel where it fails.
    """

    required: Array
    surplus: Array
    utilisation: Array


@dataclass(frozen=True, eq=False)
class BarCheck:
    """The placed bars, checked at `points` all over the slab.

    The first points are the centres of the grid's cells that are on concrete. `cells` holds their rows and columns.
    `required_mass` in kg is the integral of `required` over the slab, for the four layers. `checks` holds the
    working of the findings, and then the checks of the columns.
    """

    findings: tuple[Finding, ...]
    columns: tuple[ColumnCheck, ...]
    points: Array
    grid: tuple[Array, Array]
    cells: tuple[Indices, Indices]
    plans: Mapping[Layer, LayerPlan]
    required_mass: float
    warnings: tuple[str, ...] = ()
    checks: tuple[DesignCheck, ...] = ()

    @property
    def failures(self) -> tuple[str, ...]:
        """Each failure, with where and why."""
        found = [finding.failure for finding in self.findings if finding.fails]
        failing = [c for c in self.columns if not c.passes and c.outcome != "not checked"]
        found += [f"Column {c.column.name}, punching: {c.outcome}; {c.reason}." for c in failing]
        return tuple(found)

    @property
    def complete(self) -> bool:
        """Whether nothing was left unchecked."""
        return all(f.checked for f in self.findings) and all(c.outcome != "not checked" for c in self.columns)

    @property
    def passes(self) -> bool:
        if self.checks:
            return all(check.verdict == OK for check in self.checks)
        return self.complete and not self.failures

    def finding(self, kind: Kind, layer: Layer | None = None) -> Finding:
        return next(found for found in self.findings if (found.kind, found.layer) == (kind, layer))

    def on_grid(self, values: Array) -> Array:
        """Values at the points as (y, x) over the grid's cells, with NaN off the concrete."""
        image = np.full((len(self.grid[1]) - 1, len(self.grid[0]) - 1), np.nan)
        image[self.cells] = values[: len(self.cells[0])]
        return image


Check = BarCheck  # This is its released name.
