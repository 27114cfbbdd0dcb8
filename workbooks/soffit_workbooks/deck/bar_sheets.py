"""The bars across the deck, and the steel that the hand methods would have asked for."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from soffit.deck.design.actions import Actions
from soffit.deck.design.bars import Bars
from soffit.deck.design.cost import Cost, steel_costs
from soffit.deck.design.grid import Grid
from soffit.deck.design.model import LAYERS, ZONES, Brief
from soffit.deck.safety import SIGNIFICANT
from soffit.eurocode import bars as bar_rules
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.deck import reading
from soffit_workbooks.deck.force_sheets import ACROSS, Y
from soffit_workbooks.deck.section_drawing import bars_drawing
from soffit_workbooks.xlsx.page import Chart, Series

_FACES = ("bottom", "top")


@dataclass(frozen=True)
class Placed:
    """The cells that describe the bars of one layer and zone."""

    cover: Live
    diameter: Live
    spacing: Live
    area: Live


def add_reinforcement(book: CalcBook, brief: Brief, grid: Grid, bars: Bars) -> dict[tuple[int, int], Placed]:
    sheet = book.sheet(
        "Reinforcement",
        note="Each zone has the widest spacing, in steps of 25 mm, that passes every check. Bars across the deck "
        "must run on for d plus an anchorage length beyond their zone; the masses leave out that, and laps.",
    )
    drawing = bars_drawing(brief, grid, bars)
    sheet.figure(drawing)
    book.key_figure(drawing)
    sizes = tuple(
        Column(title, "mm", symbol, digits=0)
        for title, symbol in (("Cover", "c"), ("Bar", "φ"), ("Spacing", "s"))
    )
    ends = (
        Column(title, "m", symbol, digits=2, given=True) for title, symbol in (("From", "y_1"), ("To", "y_2"))
    )
    amounts = Column("Area", "mm²/m", "A_s", digits=0), Column("Mass", "kg/m", "G", digits=1)
    table = sheet.table(
        "Bars", [Column("Layer"), Column("Zone"), *ends, *sizes, *amounts, Column("Governed by")]
    )
    given = {
        (bar.layer, bar.zone): row
        for bar, row in zip(brief.reinforcing.given, book.input_rows("bars"), strict=True)
    }
    placed: dict[tuple[int, int], Placed] = {}
    masses = []
    for layer, name in enumerate(LAYERS):
        face = _FACES[layer % 2]
        for zone in brief.zones:
            own, row, y = given.get((layer, zone), {}), table.row(), grid.y[grid.zones == zone]
            *_, start, end = row.put_all(name, ZONES[zone], y[0], y[-1])
            outer = placed[layer - 2, zone].diameter if layer >= 2 else 0.0
            usual = book.input(f"bar_{face}" if layer < 2 else "bar_along")
            spacing = bars.spacings[layer, zone] if own.get("spacing") is None else own["spacing"]
            cover, diameter, spacing = row.put_all(
                book.input(f"cover_{face}") + outer, own.get("diameter", usual), spacing
            )
            area = row.put(bar_rules.area_per_metre(diameter, spacing))
            masses.append(row.put(bar_rules.steel_mass(area, end - start)))
            row.put(bars.governing(layer, grid.zones == zone))
            placed[layer, zone] = Placed(cover, diameter, spacing, area)
    table.formulas[sizes[0]] = {
        "c_bot or c_top; for bars along the bridge, plus the size of the bars across it": None
    }
    total = sheet.table("", [Column("Steel"), Column("Per metre of bridge", "kg/m", digits=1)])
    half = len(masses) // 2
    for label, part in (("Bars across the deck", masses[:half]), ("Bars along the bridge", masses[half:])):
        book.result(f"{label}, per metre of bridge", total.add(label, sum(part[1:], part[0]))[1], "kg/m", 1)
    if any(used.max() > 1 for name, used in bars.utilisations.items() if name != "shear"):
        book.warn(
            "Some bars fail a check, as given or at every spacing from 75 to 300 mm. Try other bars or a thicker slab."
        )
    for figure in _add_areas(book, grid, bars):
        sheet.figure(figure)
    sheet.note("Close to a support, shear is checked only for crushing, so its utilisation drops there.")
    return placed


def _add_areas(book: CalcBook, grid: Grid, bars: Bars) -> list[Chart]:
    sheet = book.sheet(
        "Sections",
        "Steel and utilisation at every section",
        "Required steel is for the ultimate moment, and at least the minimum. The check sheets work the worst section "
        "of each zone in full.",
    )
    areas = [
        Column(f"{layer.capitalize()}, {kind}", "mm²/m", digits=0)
        for layer in LAYERS
        for kind in ("required", "provided")
    ]
    used = {name: bars.utilisations[name].max(axis=0) for name in ("bending", "shear", "cracking")}
    values = np.stack([bars.required, bars.provided], axis=1).reshape(len(areas), -1)
    columns = [Y, *areas, *(Column(name.capitalize(), digits=2) for name in used)]
    table = sheet.table("", columns, np.column_stack([grid.y, *values, *used.values()]).tolist())
    y, limits = table.column(0), (0, grid.y[-1])
    steel = tuple(
        Series(areas[i].title, y, table.column(i + 1), "solid" if i % 2 else "dashed", colour=i // 2)
        for i in range(4)
    )
    usage = tuple(Series(name.capitalize(), y, table.column(i - len(used))) for i, name in enumerate(used))
    return [
        Chart("Steel across the deck", ACROSS, "Area [mm²/m]", steel, x_limits=limits),
        Chart("Utilisation", ACROSS, "Utilisation [-]", usage, x_limits=limits),
    ]


def add_steel_by_method(book: CalcBook, brief: Brief, actions: Actions) -> None:
    grid, inputs = actions.grid, book.inputs
    costs = steel_costs(
        brief, actions, reading.hand_deck(inputs.__getitem__), reading.chalmers_dummies(inputs)
    )
    sheet = book.sheet(
        "Steel by method",
        "The steel that each width method would have cost",
        "Steel across the deck for the ultimate moments of the same traffic, and at least the minimum, in kg per metre "
        "of bridge. Wheels in line share their own width plus the distance between them. Where a method has no width "
        "for some adverse wheel, the plate's steel stands in. Less steel than the plate's is a shortfall, "
        "not a saving. Covers is the part of the deck's width for which a method gives an answer. The last three "
        "columns give the section and face where its moment is lowest against the plate's: below 1 is unsafe.",
    )
    masses = [
        Column(title, "kg/m", symbol, digits=1)
        for title, symbol in (("Bottom", "G_b"), ("Top", "G_t"), ("Total", "G"))
    ]
    shares = [Column(f"Covers, {face}", "%", digits=0) for face in _FACES]
    worst = Column("Least moment over the plate's", digits=2), Column("Face"), Column("At", "m", digits=2)
    table = sheet.table(
        "", [Column("Method"), *masses, Column("Over the plate's", "%", digits=0), *shares, *worst]
    )
    totals: list[Live] = []
    for cost in costs:
        row = table.row()
        _, bottom, top = row.put_all(cost.method, *cost.mass(grid))
        totals.append(row.put(bottom + top))
        covers = 100 * cost.covered @ grid.shares / grid.y[-1]
        row.put_all(100 * (totals[-1] / totals[0] - 1), *covers, *_least_ratio(cost, costs[0], grid))
    columns = [Column(f"{cost.method}, {face}", "mm²/m", digits=0) for face in _FACES for cost in costs]
    values = (
        np.array([np.where(cost.covered, cost.steel, np.nan) for cost in costs])
        .swapaxes(0, 1)
        .reshape(len(columns), -1)
    )
    areas = book.sheet(
        "Areas by method", "Required steel across the deck by each method", "Empty: not covered."
    ).table("", [Y, *columns], np.column_stack([grid.y, *values]).tolist())
    for index, face in enumerate(_FACES):
        series = tuple(
            Series(cost.method, areas.column(0), areas.column(1 + index * len(costs) + i), colour=i)
            for i, cost in enumerate(costs)
            if cost.covered[index].any()
        )
        sheet.figure(
            Chart(f"Required {face} steel", ACROSS, "Area [mm²/m]", series, x_limits=(0, grid.y[-1]))
        )


def _least_ratio(cost: Cost, plate: Cost, grid: Grid) -> tuple[Any, ...]:
    counts = cost.covered & (plate.moments > SIGNIFICANT * plate.moments.max())
    if cost is plate or not counts.any():
        return ()
    ratios = np.where(counts, cost.moments / np.where(counts, plate.moments, 1), np.inf)
    face, at = np.unravel_index(ratios.round(6).argmin(), ratios.shape)
    return ratios[face, at], _FACES[face], grid.y[at]
