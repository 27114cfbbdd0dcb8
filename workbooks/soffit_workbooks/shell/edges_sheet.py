"""The sheet of the forces in the same shell with edges."""

import numpy as np

from soffit.shell import edges
from soffit.shell.design import MODELS
from soffit.shell.member import ShellDetails
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column

PLACE_COLUMNS = (Column("Model"), Column("At", "m", "x", digits=2), Column("At", "m", "y", digits=2))


def add_panels(book: CalcBook, details: ShellDetails) -> None:
    around, panels = details.survey, details.panels
    if not panels:
        return
    sheet = book.sheet(
        "Edges",
        "The same shell with edges",
        "Edges beyond the influence length still change the forces. Only the nearest edge is known, so six FE "
        "models are solved as well as the endless shell. Each check takes its worst place in any of the seven.",
    )
    columns = (
        Column("Model"),
        Column("Edges"),
        *(Column(f"Edge along {n}", "m", f"a_{n}", digits=2) for n in (1, 2)),
        *(Column(name, "kNm/m", digits=2) for name in ("Sagging", "Hogging")),
        *(Column(name, "kN/m", digits=1) for name in ("Tension", "Compression")),
    )
    note = "The greatest m + |mxy| and n + |nxy| along x or y, with the membrane forces from other loads."
    table = sheet.table("", columns, note=note)
    mxx, myy, mxy, nxx, nyy, nxy = around.forces
    sizes = np.array(
        [
            np.maximum(sign * xx, sign * yy) + np.abs(xy)
            for xx, yy, xy in ((mxx, myy, mxy), (nxx, nyy, nxy))
            for sign in (1, -1)
        ]
    )
    shapes = [("none", None, None), *((panel.edges, *panel.half_sides) for panel in panels)]
    for model, shape in enumerate(shapes):
        table.add(MODELS[model], *shape, *sizes[:, around.model == model].max(axis=1, initial=0).tolist())
    for name, size in zip(("sagging", "hogging"), sizes, strict=False):
        book.result(f"Greatest {name}, with edges", float(size.max()), "kNm/m", 2)
    book.basis(
        "Method",
        "Each model with edges is a shallow shell of four-node elements, bounded along its lines of curvature. "
        f"The nearest edge is at a, or at {edges.FURTHEST:g} influence lengths if that is less, and the other pair "
        f"as far or {edges.LONG_SIDE:g} times as far. Places within {edges.REACH:.0%} of that distance count. "
        "Held edges are modelled as pinned and as clamped; sliding ones as diaphragms and as pinned.",
    )
