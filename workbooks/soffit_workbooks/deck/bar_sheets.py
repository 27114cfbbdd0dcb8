"""The bars across the deck, and the steel that the hand methods would have asked for."""

from itertools import product
from typing import Any

import numpy as np

from soffit.deck.design.actions import Actions
from soffit.deck.design.bars import Bars
from soffit.deck.design.cost import Cost, steel_costs
from soffit.deck.design.grid import Grid
from soffit.deck.design.model import LAYERS, ZONES, DeckModel
from soffit.deck.design.traced import TracedDeck
from soffit.deck.safety import SIGNIFICANT, least_of
from soffit.eurocode.bars import steel_mass
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.deck import reading
from soffit_workbooks.deck.force_sheets import ACROSS, Y
from soffit_workbooks.deck.section_drawing import bars_drawing
from soffit_workbooks.xlsx.page import Chart, Series

_FACES = ("bottom", "top")


def add_reinforcement(book: CalcBook, deck: TracedDeck) -> None:
    sheet = book.sheet(
        "Reinforcement",
        note="Each zone has the widest spacing, in steps of 25 mm, that passes every check. Bars across the deck "
        "must run on for d plus an anchorage length beyond their zone; the masses leave out that, and laps.",
    )
    grid, bars = deck.grid, deck.bars
    drawing = bars_drawing(deck.model, grid, bars)
    sheet.figure(drawing)
    book.key_figure(drawing)
    ends = [Column(title, "m", f"y_{n}", digits=2, given=True) for n, title in enumerate(("From", "To"), 1)]
    for title, axis, layers in (
        ("Bars across the deck", "y", (0, 1)),
        ("Bars along the bridge", "x", (2, 3)),
    ):
        names = ("Cover", "c"), ("Bar", "φ"), ("Spacing", "s")
        sizes = (Column(name, "mm", f"{symbol}_{axis}", digits=0) for name, symbol in names)
        amounts = Column("Area", "mm²/m", f"A_s{axis}", digits=0), Column("Mass", "kg/m", "G", digits=1)
        table = sheet.table(
            title, [Column("Layer"), Column("Zone"), *ends, *sizes, *amounts, Column("Governed by")]
        )
        masses = []
        for layer, zone in product(layers, deck.model.zones):
            row, here = table.row(), grid.zones == zone
            *_, start, end = row.put_all(LAYERS[layer], ZONES[zone], *grid.y[here][[0, -1]])
            area = row.put_all(*deck.bar_sets[layer, zone])[-1]
            masses.append(row.put(steel_mass(area, end - start)))
            row.put(bars.governing(layer, here))
        book.result(f"{title}, per metre of bridge", sum(masses[1:], masses[0]), "kg/m", 1)
    for figure in _add_areas(book, grid, bars):
        sheet.figure(figure)
    sheet.note("Close to a support, shear is checked only for crushing, so its utilisation drops there.")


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


def add_steel_by_method(book: CalcBook, model: DeckModel, actions: Actions) -> None:
    grid, inputs = actions.grid, book.inputs
    costs = steel_costs(
        model, actions, reading.hand_deck(inputs.__getitem__), reading.chalmers_dummies(inputs)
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
    ratios = cost.moments / np.where(counts, plate.moments, np.nan)
    least = least_of(ratios)
    if cost is plate or least is None:
        return ()
    face, at = divmod(least, len(grid.y))
    return ratios[face, at], _FACES[face], grid.y[at]
