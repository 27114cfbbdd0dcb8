"""The actions on the deck, and the forces that they cause at every section."""

from collections.abc import Iterable

import numpy as np

from soffit.checks import Check
from soffit.deck.design.actions import NO_FORCE, Actions
from soffit.deck.design.influence import EFFECTS, SHEARS
from soffit.deck.design.model import SERVICE_COMBINATIONS
from soffit.deck.design.traced import FORCES, TracedDeck
from soffit.deck.plate.model import VY
from soffit.eurocode.combinations import SERVICE
from soffit.tracing import Step, apply
from soffit.traffic import road
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import CalcTable, Column
from soffit_workbooks.deck import reading
from soffit_workbooks.xlsx.page import Chart, Series

Y = Column("Section", "m", "y", digits=3, given=True)
ACROSS = "y, from the left edge [m]"
_TITLES = "Moment across the deck", "Moment along the bridge", "Shear across the deck"
_COMBINATIONS = [name.capitalize() for name in SERVICE_COMBINATIONS[::-1]]
_ON_PSI_0 = (
    "Each force takes the worse of (6.10a) and (6.10b), and the forces that coincide with it take the same factors. "
    "In (6.10a), one ψ0 multiplies all the traffic. EN 1990 table A2.1 gives 0.75 for the tandems, but only 0.4 for "
    "distributed traffic and at most 0.4 for load model 2, special vehicles and crowds. The tandems' value is "
    "therefore on the safe side for all of them. If your national annex gives other values, enter the largest."
)


def add_actions(book: CalcBook, deck: TracedDeck) -> None:
    read, model, loading = book.input, deck.model, deck.model.loading
    sheet = book.sheet("Actions", note="The factors in each combination are on the Basis sheet.")
    # The width is rounded to the micrometre, so that 8.999999999 m does not lose a lane.
    width = apply("ROUND", reading.hand_deck(read).width - read("verge_left") - read("verge_right"), 6)
    width = sheet.step("Carriageway", "w", width, "m")
    sheet.steps(deck.surfacing_load)
    thinnest = sheet.step("Least thickness under the carriageway", "h_min", model.thinnest(), "m")

    def spread(label: str, axle: road.Axle) -> None:
        for word, size in (("across", axle.wheel_width), ("along", axle.wheel_length)):
            at_mid_plane = road.spread_size(size, read("surfacing"), thinnest)
            sheet.step(f"{label} at the mid-plane, {word}", "", at_mid_plane, "m", "EN 1991-2 4.3.6")

    if loading.model_1:
        sheet.heading("Load model 1")
        sheet.step("Notional lanes", "n", road.lane_count(width), "", "EN 1991-2 table 4.1", digits=0)
        sheet.step("Width of a lane", "w_l", road.lane_width(width), "m", "EN 1991-2 table 4.1")
        numbers, clause = range(1, model.carriageway.lanes + 1), "EN 1991-2 table 4.2"
        for n, load, pressure in zip(numbers, road.TANDEM_AXLES, road.LANE_PRESSURES, strict=False):
            sheet.step(
                f"Lane {n}: each of two axles", f"Q_{n}", load * read(f"alpha_tandem_{n}"), "kN", clause
            )
            sheet.step(
                f"Lane {n}: distributed", f"q_{n}", pressure * read(f"alpha_lane_{n}"), "kN/m²", clause
            )
        elsewhere = road.REMAINING_PRESSURE * read("alpha_remaining")
        sheet.step("Elsewhere: distributed", "q_r", elsewhere, "kN/m²", clause)
        spread("Wheel", road.UNIT_TANDEM.axles[0])
    if loading.model_2 is not None:
        sheet.heading("Load model 2")
        sheet.step("Axle", "Q_a", road.SINGLE_AXLE * read("beta_axle"), "kN", "EN 1991-2 4.3.3")
        spread("Wheel", road.load_model_2()[0].axles[0])
    if loading.vehicle:
        sheet.heading("Own vehicle")
        axles = [row["load"] for row in book.input_rows("vehicle")]
        sheet.step("Total load", "", sum(axles[1:], axles[0]), "kN", formula="sum of the axles")
        for axle in {axle.kind: axle for axle in loading.vehicle.axles}.values():
            spread(f"Wheel {axle.wheel_width:g} × {axle.wheel_length:g} m", axle)


def list_factors(book: CalcBook, deck: TracedDeck) -> None:
    f, expressions = deck.factors, deck.expressions
    every, leading = (*expressions, *[SERVICE] * len(_COMBINATIONS)), [each.leading for each in expressions]
    book.basis(
        "Factors in each combination",
        *((_ON_PSI_0,) if len(expressions) > 1 else ()),
        header=["Action", *(f"Ultimate {each.name}" for each in expressions), *_COMBINATIONS],
        rows=[
            ("Weight or verges, adverse", *(each.adverse for each in every)),
            ("Weight or verges, relieving", *(each.relieving for each in every)),
            ("Surfacing, adverse", *(each.adverse * f.surfacing_sup for each in every)),
            ("Surfacing, relieving", *(each.relieving * f.surfacing_inf for each in every)),
            ("Axles", *leading, 1.0, f.psi_1_axles, f.psi_2),
            ("Distributed traffic, crowd", *leading, 1.0, f.psi_1_distributed, f.psi_2),
        ],
    )


def add_forces(book: CalcBook, deck: TracedDeck) -> None:
    diagrams = book.sheet("Design diagrams", "Ultimate envelopes from the plate")
    sheet = book.sheet(
        "Forces",
        "Ultimate forces from the plate",
        "Sagging is positive, and v = dm/dy. Traffic is the characteristic envelope; its moments include the "
        "twisting moment, m ± |mxy|. Verges are kerbs, finishes and parapets. Supports and the borders of zones have a "
        "row for each side.",
    )
    names = ["Traffic", *(each.name for each in deck.expressions if len(deck.expressions) > 1), "Ultimate"]
    titles = ["Weight", "Verges", "Surfacing"]
    titles += [f"{name}, {end}" for name in names for end in ("largest", "smallest")]
    for index, (title, (force, symbol, unit)) in enumerate(zip(_TITLES, FORCES, strict=True)):
        rows = []
        for at in range(len(deck.grid.y)):
            both = deck.ultimate(2 * index, at), deck.ultimate(2 * index + 1, at)
            pairs = zip(*((one.traffic, *one.by_expression, one.value) for one in both), strict=True)
            rows.append([*both[0].permanent, *(step for pair in pairs for step in pair)])
        table = _by_section(sheet, title, deck, titles, rows, unit)
        diagrams.figure(_envelope_chart(title, table, f"{symbol} [{unit}]", deck.grid.y[-1], force != VY))
    _add_service(book, deck)


def _by_section(
    sheet: CalcSheet, title: str, deck: TracedDeck, titles: list[str], rows: list[list[Step]], unit: str = ""
) -> CalcTable:
    columns = (Column(name, unit, step.symbol, digits=1) for name, step in zip(titles, rows[0], strict=True))
    return sheet.table(title, [Y, *columns], ([y, *row] for y, row in zip(deck.grid.y, rows, strict=True)))


def _envelope_chart(title: str, table: CalcTable, axis: str, width: float, y_down: bool) -> Chart:
    y = table.column(0)
    series = (
        Series("Largest", y, table.column(-2)),
        Series("Smallest", y, table.column(-1)),
        Series("Weight of the concrete, unfactored", y, table.column(1), "dashed"),
    )
    return Chart(title, ACROSS, axis, series, x_limits=(0, width), y_down=y_down)


def _add_service(book: CalcBook, deck: TracedDeck) -> None:
    note = (
        "In kNm/m, never averaged. The permanent loads are on the Forces sheet. The frequent traffic is placed anew, "
        "as its axles and distributed load have different factors."
    )
    titles = [title for title in ("Traffic", "Frequent traffic", *_COMBINATIONS) for _ in range(2)]
    for way, what, layers in (("across", "deck", (0, 1)), ("along", "bridge", (2, 3))):
        rows = []
        for at in range(len(deck.grid.y)):
            pairs = zip(*(deck.traffic_in_service(layer, at) for layer in layers), strict=True)
            combined = (
                deck.service(layer, at, name) for name in SERVICE_COMBINATIONS[::-1] for layer in layers
            )
            rows.append([*(step for pair in pairs for step in pair), *combined])
        sheet = book.sheet(f"Service {way}", f"Service moments {way} the {what}", note)
        _by_section(sheet, "", deck, titles, rows)


def add_positions(book: CalcBook, actions: Actions, checks: Iterable[Check]) -> None:
    keys = "envelope", "bounded_by"
    used = {(c.found_at[key], c.found_at["section"]) for c in checks for key in keys if key in c.found_at}
    everywhere = book.inputs["list_all_traffic"]
    listed = "at every section" if everywhere else "where Bending and Shear use it"
    sheet = book.sheet(
        "Traffic",
        "Governing traffic and coincident forces",
        f"Characteristic traffic alone, in kNm/m and kN/m, {listed}. "
        "A position is that of the front axle's middle: y from the left edge, and x "
        "along the bridge from the section. 1 to 3 are the tandems of LM1, which may stand off the centres of their "
        "lanes; 1 is also a lone vehicle. The distributed load covers the adverse parts of the influence surface.",
    )
    envelope, grid = actions.characteristic, actions.grid
    count = max(1, int(np.isfinite(envelope.lanes).any(axis=(0, 1)).sum()))
    positions = [
        Column(title, "m", f"{axis}{n + 1}", digits=2)
        for n in range(count)
        for title, axis in (("Axle", "y_"), ("Axle", "x_"), ("Lane", "y_l"))
    ]
    forces = [Column("", "", name, digits=1) for name in ("m_x", "m_y", "m_xy", "v_x", "v_y")]
    table = sheet.table("", [Column("Governs"), Y, Column("Model"), *forces, *positions])
    for effect, name in enumerate(EFFECTS):
        last = np.full(6, np.nan)
        places = np.stack([envelope.y[effect], envelope.x[effect], envelope.lanes[effect]], axis=-1)[
            :, :count
        ]
        for at in np.flatnonzero(envelope.value[effect] > 0.05).tolist():
            if (name, at) not in used and not (everywhere and effect < SHEARS.stop):
                continue
            values = np.append(grid.y[at], envelope.forces[effect, at])
            values[np.abs(values) < NO_FORCE] = 0
            # A border between zones has the same traffic on both sides.
            if not np.allclose(values, last, rtol=0, atol=1e-3):
                table.add(
                    name,
                    grid.y[at],
                    str(envelope.model[effect, at]),
                    *values[1:],
                    *places[at].ravel().tolist(),
                )
            last = values
