"""The sheets for a load of 1 kN: the chosen model part by part, and all models and supports side by side."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from soffit.trough.effects import PARTS, SECTION, SLAB, Effects, M, T, V
from soffit.trough.lines import Curve, diagram_of, influence_line_of, without_repeats
from soffit.trough.model import Bridge
from soffit.trough.study import Comparison, Variant
from soffit.types import Array
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.trough.charts import ALONG, X, along

_RIGHT, _LEFT = PARTS.index("right girder"), PARTS.index("left girder")
_LOAD_AXIS = "Position of the load [m]"
_HIDDEN = (
    "Lines that agree hide one another. Their values are on hidden sheets: right-click a tab to show them."
)


class _Plot(NamedTuple):
    title: str
    symbol: str
    unit: str
    lines: Mapping[str, Array]


def add_unit_load(book: CalcBook, bridge: Bridge, unit: Effects, x_load: float, x_section: float) -> None:
    """`unit` has a case for each row of nodes, and a last one for `x_load`."""
    note = (
        f"The {bridge.model} model on support {bridge.support}, with a point load of 1 kN on the track's centre "
        "line. Moments are about the centroid of the whole section, so the slab and both girders add up to it. "
        "A girder's torsion is about its own axis; that of the slab and the section is about the centroid. "
        + _HIDDEN
    )
    charts = book.sheet("Unit load", "Diagrams and influence lines for 1 kN", note)
    girders = {"right girder": _RIGHT, "left girder": _LEFT}
    parts = {"section": SECTION} | ({} if bridge.model == "beam" else {"slab": SLAB, **girders})

    def plots(curve: Curve, of: str) -> list[_Plot]:
        return [
            _Plot(
                f"{name} {of}",
                symbol,
                unit_name,
                {part: curve.forces[:, at, force] for part, at in which.items()},
            )
            for name, symbol, unit_name, force, which in (
                ("Moment", "M", "kNm", M, parts),
                ("Shear", "V", "kN", V, parts),
                ("Torsion", "T", "kNm", T, parts),
            )
            if force != T or bridge.model != "beam"
        ]

    diagram, line = diagram_of(unit, -1, x_load), influence_line_of(unit, x_section)
    at_load = f"1 kN at {x_load:g} m"
    _add(
        book,
        charts,
        ("Unit load forces", f"Forces with {at_load}"),
        diagram.x,
        plots(diagram, f"with the load at {x_load:g} m"),
    )
    across = {
        "right face": -1,
        "track": int(np.argmin(np.abs(unit.slab_y - book.inputs["track_offset"]))),
        "left face": 0,
    }
    sinking = {"right girder": 0, "left girder": 1} | ({} if bridge.model == "beam" else {"slab centre": 2})
    rows = [
        _Plot(
            "Deflection", "w", "µm", {name: unit.deflections[:, at, -1] * 1e6 for name, at in sinking.items()}
        )
    ]
    if bridge.model != "beam":
        moments = {name: unit.slab_moments[:, at, -1] for name, at in across.items()}
        rows.append(_Plot("Moment across the slab", "m_y", "kNm/m", moments))
    _add(book, charts, ("Unit load slab", f"Deflections and slab moments with {at_load}"), unit.x, rows)
    title = f"Influence lines just right of {x_section:g} m"
    _add(
        book,
        charts,
        ("Influence lines", title),
        line.x,
        plots(line, f"at {x_section:g} m: influence lines"),
        _LOAD_AXIS,
    )
    columns = [Column(f"{side} girder", "kN", digits=4) for side in ("Right", "Left")]
    reactions = np.column_stack([bridge.support_x, unit.reactions[:, :, 0, -1]]).round(9)
    charts.table(f"Vertical reactions with {at_load}", (X, *columns), reactions)


def add_comparison(
    book: CalcBook, bridge: Bridge, comparison: Comparison, x_load: float, x_section: float
) -> None:
    note = (
        f"The four models are on support {bridge.support}, and the three supports are under the "
        f"{comparison.supported} model. M and V are for the whole section and T for the right girder. "
        "The beam model gives no torsion. " + _HIDDEN
    )
    charts = book.sheet("Models compared", "Models and supports side by side", note)
    models, supports = comparison.models, comparison.supports
    twisting = {name: variant for name, variant in models.items() if name != "beam"}

    def torsion(of: str, read: Callable[[Variant], Array]) -> list[_Plot]:
        return [
            _Plot(f"{kind}: {of}", "T", "kNm", {name: read(variant) for name, variant in variants.items()})
            for kind, variants in (("Models", twisting), ("Supports", supports))
        ]

    first, at = models["combined"], f"with 1 kN at {x_load:g} m"
    whole = [
        _Plot(
            f"Models: {name} {at}",
            symbol,
            unit,
            {k: v.diagram.forces[:, SECTION, force] for k, v in models.items()},
        )
        for name, symbol, unit, force in (("moment", "M", "kNm", M), ("shear", "V", "kN", V))
    ]
    diagrams = torsion(f"torsion {at}", lambda variant: variant.diagram.forces[:, _RIGHT, T])
    _add(book, charts, ("Compared forces", f"Forces {at}"), first.diagram.x, whole + diagrams)
    of = f"influence line of torsion just right of {x_section:g} m"
    lines = torsion(of, lambda variant: variant.influence.forces[:, _RIGHT, T])
    _add(book, charts, ("Compared influence", of.capitalize()), first.influence.x, lines, _LOAD_AXIS)
    of = "largest ultimate torsion, of either sign"
    _add(
        book,
        charts,
        ("Compared torsion", of.capitalize()),
        first.station_x,
        torsion(of, lambda variant: variant.torsion),
        digits=0,
    )

    for warning in comparison.warnings(bridge.model, x_load):
        book.warn(warning)


def _add(
    book: CalcBook,
    charts: CalcSheet,
    names: tuple[str, str],
    x: Array,
    plots: list[_Plot],
    x_title: str = ALONG,
    digits: int = 4,
) -> None:
    """Add charts, and a sheet of their values with this name and title. It is hidden, so that it does not print."""
    columns = [
        Column(name[0].upper() + name[1:], plot.unit, plot.symbol, digits=digits)
        for plot in plots
        for name in plot.lines
    ]
    rows = np.column_stack([x, *(line for plot in plots for line in plot.lines.values())])
    values = book.sheet(*names, hidden=True)
    table = values.table("", (X, *columns), without_repeats(rows))
    start = 1
    for plot in plots:
        lines = {name: index for index, name in enumerate(plot.lines, start)}
        axis = f"{plot.symbol.replace('_', '')} [{plot.unit}]"
        charts.figure(
            along(book, table, plot.title, axis, lines, y_down=plot.symbol[0] in "Mmw", x_title=x_title)
        )
        start += len(lines)
