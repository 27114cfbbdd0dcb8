"""The sheets of envelopes: the girder, the whole section, the slab and the bearings."""

from collections.abc import Iterable

import numpy as np

from soffit.trough.actions import Sections
from soffit.trough.effects import M, T, V
from soffit.trough.envelopes import Envelopes
from soffit.trough.extremes import MAX, MIN, Extremes
from soffit.trough.model import Bridge
from soffit.types import Array
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import CalcTable, Column
from soffit_workbooks.trough.charts import X, along

_FORCES = {M: ("Moment", "M", "kNm"), V: ("Shear", "V", "kN"), T: ("Torsion", "T", "kNm")}
_POSITION = (
    "Each extreme is followed by the forces that act with it, the train that causes it, and the x of that "
    "train's centre (of an own train, its front). No train is named where none is adverse."
)


def add_envelopes(book: CalcBook, bridge: Bridge, envelopes: Envelopes, cuts: Sections) -> None:
    diagrams = book.sheet("Envelope diagrams")
    forces = [M, V] if bridge.model == "beam" else [M, V, T]

    note = (
        "For the worse girder, named after the train, with its half of the slab. The left girder's torsion has "
        "its sign reversed. "
    )
    ultimate = cuts.of(envelopes.girder.ultimate)
    for force in forces:
        name, _, unit = _FORCES[force]
        title = f"Ultimate {name.lower()} in one girder"
        sheet = book.sheet(f"Girder {name.lower()}", title, note + _POSITION)
        table = _table(sheet, cuts.x, ultimate, force, forces)
        extremes = {"Largest": 1, "Smallest": 3 + len(forces)}
        chart = along(book, table, title, f"{name} [{unit}]", extremes, y_down=force == M)
        diagrams.figure(chart)

    note = "For the whole section, unfactored. The extremes are of traffic alone, with α and Φ. "
    traffic = cuts.of(envelopes.section.traffic)
    for force in (M, V):
        name, _, unit = _FORCES[force]
        title = f"Characteristic {name.lower()} in the whole section"
        sheet = book.sheet(f"Section {name.lower()}", title, note + _POSITION)
        table = _table(
            sheet, cuts.x, traffic, force, [M, V], envelopes.section.permanent[force, cuts.stations[0]]
        )
        lines = {"Traffic, largest": 1, "Traffic, smallest": 5, "Permanent": -1}
        diagrams.figure(along(book, table, title, f"{name} [{unit}]", lines, y_down=force == M))

    _add_slab(book, bridge, envelopes, diagrams)
    _add_bearings(book, bridge, envelopes)


def _table(
    sheet: CalcSheet, x: Array, found: Extremes, force: int, forces: list[int], permanent: Array | None = None
) -> CalcTable:
    _, symbol, unit = _FORCES[force]
    others = [other for other in forces if other != force]
    columns = [X]
    values: list[Iterable[object]] = [x]
    for extreme, word in ((MAX, "max"), (MIN, "min")):
        columns.append(
            Column("Largest" if extreme == MAX else "Smallest", unit, f"{symbol}_{word}", digits=0)
        )
        columns += [Column("with", _FORCES[other][2], _FORCES[other][1], digits=0) for other in others]
        columns += [Column("Train"), Column("at", "m", digits=2)]
        position = found.position[extreme, force]
        values += [*found.effects[extreme, force].T[[force, *others]].round(9)]
        values += [map(_train, found.cause[extreme, force], position), position]
    if permanent is not None:
        columns.append(Column("Permanent", unit, f"{symbol}_G", digits=0))
        values.append(permanent.round(6))
    return sheet.table("", columns, zip(*values, strict=True))


def _train(cause: str, position: float) -> str | None:
    return None if np.isnan(position) else cause


def _add_slab(book: CalcBook, bridge: Bridge, envelopes: Envelopes, diagrams: CalcSheet) -> None:
    lines = {
        "Girder, permanent": envelopes.girder_deflection.permanent[0],
        "Girder, traffic": envelopes.girder_deflection.traffic.values[MAX, 0],
    }
    moments = {}
    if bridge.model != "beam":
        lines["Slab centre, permanent"] = envelopes.slab_deflection.permanent[0]
        lines["Slab centre, traffic"] = envelopes.slab_deflection.traffic.values[MAX, 0]
        moments = {
            "Largest anywhere": envelopes.slab.ultimate.values[MAX, 0],
            "Smallest at a girder": envelopes.slab_edge.ultimate.values[MIN, 0],
            "Largest at a girder": envelopes.slab_edge.ultimate.values[MAX, 0],
        }
    note = (
        "Moments are ultimate, and sagging is positive. Where the girders are held against twist they depend on "
        "the mesh. "
        "Deflections are short-term and unfactored; the permanent one is of the right girder."
    )
    sheet = book.sheet("Slab and deflections", "Moments across the slab, and deflections", note)
    columns = [
        X,
        *(Column(n, "kNm/m", digits=1) for n in moments),
        *(Column(n, "mm", digits=2) for n in lines),
    ]
    table = sheet.table(
        "", columns, np.column_stack([envelopes.x, *moments.values(), *lines.values()]).round(9)
    )
    index = {name: place for place, name in enumerate([*moments, *lines], 1)}
    for title, unit, names in (
        ("Ultimate moment across the slab", "kNm/m", moments),
        ("Deflection", "mm", lines),
    ):
        if names:
            axis = f"{'Moment' if names is moments else title} [{unit}]"
            diagrams.figure(
                along(book, table, title, axis, {name: index[name] for name in names}, y_down=True)
            )
    book.result("Girder: largest deflection under traffic", lines["Girder, traffic"].max(), "mm", 1)


def _add_bearings(book: CalcBook, bridge: Bridge, envelopes: Envelopes) -> None:
    note = (
        "For one bearing, the worse of the two. Vertical is up, across is towards the centre line, and along is "
        "in the direction of x. Torque has the sign of the right girder's, right-handed about x. "
        "Traffic includes α and Φ. Largest and smallest count the sign. After the train come the girder and the "
        "train's x."
    )
    sheet = book.sheet("Reactions", note=note)
    reactions = envelopes.reactions
    forces = [
        Column(*pair, digits=0)
        for pair in (("Vertical", "kN"), ("Across", "kN"), ("Torque", "kNm"), ("Along", "kN"))
    ]
    columns = (
        Column("Support", given=True),
        X,
        Column("Case"),
        *forces,
        Column("Train"),
        Column("at", "m", digits=2),
    )
    cases = [("Largest vertical", MAX, 0), ("Smallest vertical", MIN, 0)]
    cases += [
        (f"{word} {name}", extreme, of)
        for of, name in ((1, "across"), (2, "torque"))
        for extreme, word in ((MAX, "Largest"), (MIN, "Smallest"))
    ]
    for title, found in (
        ("Ultimate", reactions.ultimate),
        ("Characteristic, with permanent load", reactions.service),
    ):
        table = sheet.table(title, columns)
        for support, x in enumerate(bridge.support_x):
            for name, extreme, of in cases:
                at = extreme, of, support
                if of == 0 or np.abs(found.values[:, of, support]).max() > 0.5:
                    train = _train(found.cause[at], found.position[at])
                    table.add(support + 1, x, name, *found.effects[at].round(6), train, found.position[at])
