"""The design formula of Taneja (2016), equation 6.1, which was fitted to 800 FE runs."""

from typing import NamedTuple

from soffit.errors import Problems
from soffit.eurocode.maths import absolute, log
from soffit.shell.model import LoadedShell, check_shell, from_principal
from soffit.types import Condition, Number

SPREAD_RANGE = (1.0, 8.0)  # d/t
THINNESS_LIMIT = 1 / 30
ROUNDING = 1.002  # lets a value on a limit be typed to three digits


class Constants(NamedTuple):
    """The paper's constants. It prints e and f as negative, which gives the same value inside |…|."""

    a: Number
    b: Number
    c: Number
    e: Number
    f: Number


PUBLISHED = Constants(0.038808, 0.007246, 0.119327, 0.05291, 0.0298)


def weighted_curvature(along: Number, across: Number, fit: Constants = PUBLISHED) -> Number:
    """The formula's curvature in 1/m. `along` is the principal curvature in the direction that is stressed."""
    return absolute(fit.b * along + fit.c * across) + absolute(fit.e * along + fit.f * across)


def fitted_moment(
    load: Number,
    weighted: Number,
    thickness: Number,
    diameter: Number,
    nu: Number,
    fit: Constants = PUBLISHED,
) -> Number:
    """The moment under the load in kNm/m, from `weighted_curvature`."""
    return fit.a * load * (1 + nu) * log(thickness / (diameter**2 * weighted))


def spread_fits(spread: Number) -> Condition:
    return (spread >= SPREAD_RANGE[0] / ROUNDING) & (spread <= SPREAD_RANGE[1] * ROUNDING)


def thinness_fits(thinness: Number) -> Condition:
    return thinness <= THINNESS_LIMIT * ROUNDING


def formula_moments(shell: LoadedShell, fit: Constants = PUBLISHED) -> tuple[Number, Number, Number]:
    """The moments mxx, myy and mxy, with no check of the formula's range."""
    k1, k2 = shell.principal
    m1, m2 = (
        fitted_moment(
            shell.load, weighted_curvature(*pair, fit), shell.thickness, shell.diameter, shell.nu, fit
        )
        for pair in ((k1, k2), (k2, k1))
    )
    return from_principal(m1, m2, shell.angle)


def fitted_moments(shell: LoadedShell) -> tuple[Number, Number, Number]:
    """The moments mxx, myy and mxy. A shell outside the range of the paper's FE runs is refused."""
    spread, thinness = shell.diameter / shell.thickness, shell.curvature * shell.thickness
    check_shell(shell)
    with Problems() as problems:
        message = "the formula was fitted for d/t from 1 to 8, and here it is {}. Use the exact method"
        problems.require(spread_fits(spread), "diameter", message, spread, cause="not_applicable")
        message = "the formula was fitted for |k|·t up to 1/30, and here it is {}. Use the exact method"
        problems.require(thinness_fits(thinness), "thickness", message, thinness, cause="not_applicable")
    return formula_moments(shell)
