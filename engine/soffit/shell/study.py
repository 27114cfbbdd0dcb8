"""The paper's study: moments over a grid of shells, and the formula's five constants fitted to them."""

from dataclasses import dataclass
from math import copysign
from typing import NamedTuple

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.governing import governing
from soffit.shell.exact import under_load
from soffit.shell.fitted import PUBLISHED, Constants, formula_moments
from soffit.shell.model import LoadedShell
from soffit.types import Array

MAX_CASES = 5_000
FEWEST_CASES = 10
_STARTS = (PUBLISHED, Constants(0.04, 0.03, 0.06, 0.13, 0.01), Constants(0.04, 0.02, 0.1, 0.02, -0.02))


@dataclass(frozen=True)
class Sweep:
    """A grid of shells. R/t takes `radii` values in equal ratios, with both signs, along x and along y.

    Each shell is loaded with `spreads` values of d/t.
    """

    least_radius: float = 30.0
    most_radius: float = 3000.0
    radii: int = 5
    least_spread: float = 1.0
    most_spread: float = 8.0
    spreads: int = 8

    def shells(self, load: float = 100.0, thickness: float = 0.1, nu: float = 0.0) -> LoadedShell:
        count = 4 * self.radii**2 * self.spreads
        with Problems() as problems:
            problems.require(
                self.most_radius > self.least_radius, "most_radius", "expected more than the least R/t"
            )
            problems.require(
                self.most_spread >= self.least_spread, "most_spread", "expected at least the least d/t"
            )
            message = f"expected at most {MAX_CASES:,} cases, and this makes {count:,}"
            problems.require(count <= MAX_CASES, "radii", message)
        sizes = 1 / (np.geomspace(self.most_radius, self.least_radius, self.radii) * thickness)
        signed = np.concatenate([-sizes[::-1], sizes])
        spreads = np.linspace(self.least_spread, self.most_spread, self.spreads)
        spread, kyy, kxx = (grid.ravel() for grid in np.meshgrid(spreads, signed, signed, indexing="ij"))
        return LoadedShell(load, kxx, kyy, thickness, spread * thickness, nu)


class Errors(NamedTuple):
    """The errors of a formula, each as its value over the reference value, less one. Negative means too low."""

    lowest: float
    highest: float
    root_mean_square: float
    within_20: float
    low_by_10: float

    @classmethod
    def of(cls, errors: Array) -> "Errors":
        rms = np.sqrt(np.mean(errors**2))
        return cls(
            *map(
                float, (errors.min(), errors.max(), rms, np.mean(abs(errors) <= 0.2), np.mean(errors < -0.1))
            )
        )


@dataclass(frozen=True, eq=False)
class Study:
    shells: LoadedShell
    reference: Array
    refitted: Constants

    def errors(self, fit: Constants) -> Errors:
        return Errors.of(formula_moments(self.shells, fit)[0] / self.reference - 1)


def run_study(shells: LoadedShell, moments: Array | None = None) -> Study:
    """Fit to `moments`, which are mxx from elsewhere, or else to the exact values."""
    reference = np.asarray(under_load(shells, membrane=False).mxx) if moments is None else moments
    return Study(shells, reference, refit(shells, reference))


def refit(shells: LoadedShell, moments: Array) -> Constants:
    """Fit by least squares on m/P, as in the paper. The formula is not smooth, so several starts are tried.

    The shells are in their principal axes.
    """
    from scipy.optimize import least_squares

    if moments.size < FEWEST_CASES:
        raise InputError(
            Problem("fe_results", f"expected at least {FEWEST_CASES} cases, found {moments.size}")
        )
    _, along, across, thickness, diameter, nu, _ = shells.columns()
    target, size = moments / shells.load, np.log(thickness / diameter**2)
    curvatures = np.array([along, across])

    def terms(fit: Array) -> tuple[Array, Array]:
        sums = fit[1:].reshape(2, 2) @ curvatures
        return np.abs(sums).sum(axis=0) + 1e-300, np.sign(sums)

    def residuals(fit: Array) -> Array:
        return np.asarray(fit[0] * (1 + nu) * (size - np.log(terms(fit)[0])) - target)

    def jacobian(fit: Array) -> Array:
        weighted, signs = terms(fit)
        slopes = -fit[0] * (signs[:, None] * curvatures).reshape(4, -1) / weighted
        return np.asarray(((1 + nu) * np.vstack([size - np.log(weighted), slopes])).T)

    fits = (
        least_squares(residuals, np.array(start), jacobian, method="lm", xtol=1e-10, ftol=1e-10)
        for start in _STARTS
    )
    best = governing(fits, lambda fit: -fit.cost).x
    if np.linalg.matrix_rank(jacobian(best), rtol=1e-8) < 5:
        message = (
            "these cases do not fix all five constants. Vary d/t, and include domes, cylinders and saddles"
        )
        raise InputError(Problem("fe_results", message))
    # The two terms can change places and signs. Give them as the paper does.
    first, second = sorted(best[1:].reshape(2, 2).tolist(), key=lambda pair: -abs(pair[1]))
    return Constants(
        float(best[0]),
        *(k * copysign(1, first[1]) for k in first),
        *(k * copysign(1, second[0]) for k in second),
    )
