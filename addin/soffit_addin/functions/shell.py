"""Thin shells under a concentrated load."""

from typing import Annotated, Any, TypeAlias

import numpy as np

from soffit.errors import Problems
from soffit.shell import fitted, model
from soffit.shell.design import face_stresses
from soffit.shell.exact import under_load
from soffit.shell.influence import influence_length, require_clear_of_edges
from soffit.shell.model import LoadedShell
from soffit.shell.surroundings import forces_at
from soffit.types import Array, Number
from soffit_addin.catalogue import worksheet_function
from soffit_workbooks.inputs.fields import Choice, Quantity
from soffit_workbooks.shell import fields

CATEGORY = "Thin shell"
MAX_PLACES = 20_000

Load: TypeAlias = Annotated[Array, fields.LOAD]
Kxx: TypeAlias = Annotated[Array, fields.KXX]
Kyy: TypeAlias = Annotated[Array, fields.KYY]
Thickness: TypeAlias = Annotated[Array, fields.THICKNESS]
Diameter: TypeAlias = Annotated[Array, fields.DIAMETER]
Nu: TypeAlias = Annotated[Number, fields.NU]
Kxy: TypeAlias = Annotated[Number, fields.KXY]

_SPHERE = (100, 1 / 300, 1 / 300, 0.1, 0.4, 0)


def _fitted_rule(
    load: Any,
    kxx: Any,
    kyy: Any,
    thickness: Any,
    diameter: Any,
    nu: Any = 0.2,
    method: Any = "exact",
    **more: Any,
) -> Any:
    """Only the fitted formula becomes a live formula. With twist or an edge distance, a reviewer gets the value."""
    if not isinstance(method, str) or method != "fitted" or any(not _is_default(x) for x in more.values()):
        return None
    moment = fitted.fitted_moment(load, fitted.weighted_curvature(kxx, kyy), thickness, diameter, nu)
    thinness = model.greatest_curvature(kxx, kyy) * thickness
    return np.where(fitted.spread_fits(diameter / thickness) & fitted.thinness_fits(thinness), moment, np.nan)


def _is_default(value: Any) -> bool:
    return value is None or (isinstance(value, float) and value == 0)


@worksheet_function(CATEGORY, example=_SPHERE, known=26.302, rule=_fitted_rule)
def shell_moment(
    load: Load,
    kxx: Kxx,
    kyy: Kyy,
    thickness: Thickness,
    diameter: Diameter,
    nu: Nu = 0.2,
    method: Annotated[str, Choice("method", "Method", ("exact", "fitted"))] = "exact",
    kxy: Kxy = 0.0,
    edge_distance: Annotated[Array | None, fields.EDGE_DISTANCE] = None,
) -> Number:
    """Moment mxx under the centre of a load on a thin shell, in kNm/m, sagging positive.

    For myy, swap kxx and kyy. The exact method is the shallow-shell solution. The fitted one is Taneja's
    formula, which can be a third too low, and holds for d/t from 1 to 8 and |k|·t up to 1/30. Both need the
    edges beyond SHELL_INFLUENCE_LENGTH: give edge_distance to have that enforced.
    """
    shell = LoadedShell(load, kxx, kyy, thickness, diameter, nu, kxy)
    moment = (fitted.fitted_moments(shell) if method == "fitted" else under_load(shell, membrane=False))[0]
    if edge_distance is not None:
        require_clear_of_edges(shell, edge_distance)
    return moment


# Under a point load a sphere has n = -P·√(3(1 - ν²))/(8t).
@worksheet_function(CATEGORY, example=(100, 1 / 300, 1 / 300, 0.1, 0.1, 0), known=-216.5, known_at=(0, 3))
def shell_forces(
    load: Load, kxx: Kxx, kyy: Kyy, thickness: Thickness, diameter: Diameter, nu: Nu = 0.2, kxy: Kxy = 0.0
) -> Array:
    """Exact forces under a load on a thin shell: a row of mxx, myy, mxy in kNm/m and nxx, nyy, nxy in kN/m."""
    return np.column_stack(under_load(LoadedShell(load, kxx, kyy, thickness, diameter, nu, kxy)))


@worksheet_function(CATEGORY, example=_SPHERE, known=13.62)
def shell_stresses(
    load: Load, kxx: Kxx, kyy: Kyy, thickness: Thickness, diameter: Diameter, nu: Nu = 0.2, kxy: Kxy = 0.0
) -> Array:
    """Stresses under a load on a thin shell, in MPa: a row of xx, yy, xy at the bottom face, then at the top.

    The section is uncracked, and tension is positive.
    """
    forces = under_load(LoadedShell(load, kxx, kyy, thickness, diameter, nu, kxy))
    return np.column_stack([*face_stresses(forces, thickness, 1), *face_stresses(forces, thickness, -1)])


@worksheet_function(CATEGORY, example=(*_SPHERE[:5], 0, 0, 0), known=26.302)
def shell_forces_at(
    load: Annotated[float, fields.LOAD],
    kxx: Annotated[float, fields.KXX],
    kyy: Annotated[float, fields.KYY],
    thickness: Annotated[float, fields.THICKNESS],
    diameter: Annotated[float, fields.DIAMETER],
    distance: Annotated[Array, Quantity("distance", "Distance from the load's centre", 0, 1000, unit="m")],
    direction: Annotated[
        Number, Quantity("direction", "Direction, from x towards y", -360, 360, unit="deg")
    ] = 0.0,
    nu: Annotated[float, fields.NU] = 0.2,
    kxy: Annotated[float, fields.KXY] = 0.0,
) -> Array:
    """Exact forces at a distance from a load on a thin shell: a row as from SHELL_FORCES, in x and y.

    Give a column of distances for the moment along a line.
    """
    with Problems() as problems:
        problems.require(distance.size <= MAX_PLACES, "distance", f"expected at most {MAX_PLACES:,} places")
    return np.column_stack(
        forces_at(LoadedShell(load, kxx, kyy, thickness, diameter, nu, kxy), distance, direction)
    )


@worksheet_function(CATEGORY, example=(-1 / 300, 1 / 300, 0.1, 0.4, 0), known=7.45)
def shell_influence_length(
    kxx: Kxx, kyy: Kyy, thickness: Thickness, diameter: Diameter, nu: Nu = 0.2, kxy: Kxy = 0.0
) -> Array:
    """Influence length of a load on a thin shell, in m: twice the distance to the moment's first zero.

    It is the longer of the two along the principal directions. Edges must be further away than this.
    """
    return influence_length(LoadedShell(1.0, kxx, kyy, thickness, diameter, nu, kxy))


@worksheet_function(CATEGORY, example=(0, 0, 0.04), known=0.04)
def shell_curvatures(kxx: Kxx, kyy: Kyy, kxy: Annotated[Array, fields.KXY]) -> Array:
    """Principal curvatures: a row of k1 and k2 in 1/m, and the degrees from x towards y of direction 1."""
    angle = model.principal_angle(kxx, kyy, kxy)
    return np.column_stack([*model.turned(kxx, kyy, kxy, angle)[:2], angle])
