"""The engine's example slabs as filled-in inputs."""

from collections.abc import Callable
from functools import partial
from typing import Any

from soffit.slab.examples import EXAMPLES as SLABS
from soffit.slab.examples import Example
from soffit.slab.loading import AreaLoad, LineLoad, Load
from soffit.slab.model import Ring, rectangle
from soffit_workbooks.inputs.values import Inputs, filled
from soffit_workbooks.slab.form import FORM


def example_values(example: Example) -> dict[str, Any]:
    """The geometry and loads of a slab, by input name. Its combinations are left to EN 1990."""
    slab, loading = example.slab, example.loading
    x1, y1, x2, y2 = slab.bounds
    return {
        "subject": example.title,
        "thickness": slab.thickness,
        "cover_bottom": 25,
        "cover_top": 25,
        "outer_direction": "y" if y2 - y1 < x2 - x1 else "x",
        "unit_weight": loading.unit_weight,
        "outline": [(*corner, edge) for corner, edge in zip(slab.outline, slab.edges, strict=True)],
        "holes": [(f"H{n}", *corner) for n, hole in enumerate(slab.holes, 1) for corner in _corners(hole)],
        "walls": [(*wall.start, *wall.end, wall.support, wall.thickness) for wall in slab.walls],
        "columns": [
            (c.name, c.x, c.y, c.shape, c.size_x, c.size_y, c.height_below or None, c.height_above or None)
            for c in slab.columns
        ],
        "load_cases": [
            (
                case.name,
                case.kind,
                *((case.patterned, case.psi_0, case.psi_2) if case.kind == "variable" else ()),
            )
            for case in loading.cases
        ],
        "loads": [_load_row(load) for load in loading.loads],
    }


def _corners(ring: Ring) -> Ring:
    return ring[::2] if ring == rectangle(*ring[0], *ring[2]) else ring


def _load_row(load: Load) -> tuple[Any, ...]:
    if isinstance(load, AreaLoad):
        corners = () if load.ring is None else (*load.ring[0], *load.ring[2])
        return load.case, "patch" if corners else "uniform", load.value, *corners
    if isinstance(load, LineLoad):
        return load.case, "line", load.value, *load.start, *load.end
    return load.case, "point", load.value, *load.at


def _analysed(name: str) -> Inputs:
    return filled(FORM, **example_values(SLABS[name]))


def _imported() -> Inputs:
    from soffit_workbooks.slab.importing.example import import_example

    example = SLABS["column"]
    changes = {
        "subject": f"{example.title}, from an FE export",
        "moments_from": "import",
        "load_cases": [],
        "loads": [],
    }
    return filled(FORM, **example_values(example) | changes | import_example(example))


# The first fills a new template, so it is a quick one that shows a column.
ANALYSED = {name: partial(_analysed, name) for name in ("column", *SLABS)}
EXAMPLES: dict[str, Callable[[], Inputs]] = {**ANALYSED, "import": _imported}
