"""Slab moments and their Wood-Armer design values."""

from typing import Annotated

import numpy as np

from soffit.slab import wood_armer as rules
from soffit.slab.model import Edge, Slab
from soffit.types import Array
from soffit_addin.catalogue.declaration import ReturnedTable, Tabular, worksheet_function
from soffit_workbooks.inputs.fields import Quantity
from soffit_workbooks.inputs.form import Table
from soffit_workbooks.inputs.values import Row
from soffit_workbooks.slab.fields import EDGE, ELEMENT_SIZE, NU, THICKNESS, coordinate

_CATEGORY = "Slab"
_XY = coordinate("x"), coordinate("y")
_POINTS = ReturnedTable("points", "Points", _XY, min_rows=1, max_rows=100_000, remarks=("mx", "my", "mxy"))


def _moment(name: str, label: str) -> Quantity:
    return Quantity(name, label, -1e5, 1e5, unit="kNm/m")


@worksheet_function(_CATEGORY, example=(103.393, 20.679, 2.784), known=106.177, rule=rules.wood_armer)
def wood_armer(
    mx: Annotated[Array, _moment("mx", "Moment that stresses x bars, sagging positive")],
    my: Annotated[Array, _moment("my", "Moment that stresses y bars, sagging positive")],
    mxy: Annotated[Array, _moment("mxy", "Twisting moment")],
    angle: Annotated[
        Array | None, Quantity("angle", "From x to skew y bars, 90 if omitted", 15, 165, unit="°")
    ] = None,
) -> Array:
    """Wood-Armer design moments in kNm/m, as one row of magnitudes: bottom x, bottom y, top x, top y.

    Combine load cases first. The sign of mxy matters only for skew bars: it is positive when it adds
    sagging along the diagonal from the origin to (1, 1). The angle turns from x towards y.
    """
    return np.column_stack(rules.wood_armer(mx, my, mxy, angle))


@worksheet_function(
    _CATEGORY,
    example=([[0, 0], [6, 0], [6, 4], [0, 4]], ["simple"] * 4, 0.1, 10, [[3, 2]], 0.15),
    known=12.31,
    known_at=(1, 3),
    tolerance=5e-3,
)
def slab_moments(
    outline: Annotated[tuple[Row, ...], Table("outline", "Corners in order", _XY, min_rows=3)],
    edges: Annotated[tuple[Edge, ...], EDGE],
    thickness: Annotated[float, THICKNESS],
    load: Annotated[float, Quantity("load", "Whole uniform load, with self-weight", -1e3, 1e3, unit="kN/m²")],
    points: Annotated[tuple[Row, ...], _POINTS],
    nu: Annotated[float, NU] = 0.2,
    element_size: Annotated[float | None, ELEMENT_SIZE] = None,
) -> Tabular:
    """Plate moments in kNm/m at points of a uniformly loaded slab: a table of x, y, mx, my, mxy.

    `edges` has one word for each side, starting at the first corner. Sagging is positive, and mx stresses
    bars that run in x. Corners are held down. The moments are not smoothed, so at an inward corner, or where
    the support changes along an edge, they depend on the mesh.
    """
    from soffit.slab.analysis import moments_at

    corners = tuple((row["x"], row["y"]) for row in outline)
    if corners[0] == corners[-1] and len(edges) == len(corners) - 1:
        corners = corners[:-1]
    places = np.array([(row["x"], row["y"]) for row in points])
    moments = moments_at(Slab(corners, edges, thickness), load, places, nu, element_size)
    # Rounding error would otherwise show a moment that is zero by symmetry as 5E-14.
    return Tabular(_POINTS.header, np.column_stack([places, moments.round(8)]).tolist())
