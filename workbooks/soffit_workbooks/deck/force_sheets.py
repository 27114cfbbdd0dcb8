"""The actions on the deck, and the forces that they cause at every section."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from soffit.deck.design import combinations
from soffit.deck.design.actions import Actions
from soffit.deck.design.combinations import Permanent
from soffit.deck.design.influence import EFFECTS, SHEARS
from soffit.deck.design.model import Brief, Factors
from soffit.deck.plate.model import MX, MY, VY
from soffit.tracing import Live
from soffit.traffic import road
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import CalcTable, Column
from soffit_workbooks.deck import reading
from soffit_workbooks.xlsx.page import Chart, Series

Y = Column("Section", "m", "y", digits=3, given=True)
ACROSS = "y, from the left edge [m]"
SENSES = (1.0, -1.0)
_COMBINATIONS = ("characteristic", "frequent", "quasi-permanent")

Cells: TypeAlias = list[list[Live]]


@dataclass(frozen=True)
class Forces:
    """Cells by effect and section, signed. The effects are the four layers, then the two shears."""

    permanent: list[list[Permanent]]
    ultimate: Cells
    service: Cells  # the layers only, in the combination for cracks
    coincident: list[list[float]]  # my of the traffic that gives each shear


def add_actions(book: CalcBook, brief: Brief) -> None:
    read, loading = book.input, brief.loading
    sheet = book.sheet("Actions", note="The factors in each combination are on the Basis sheet.")
    deck = reading.hand_deck(read)
    width = sheet.step("Carriageway", "w", deck.width - read("verge_left") - read("verge_right"), "m")
    sheet.step("Surfacing", "g_f", read("surfacing") * read("surfacing_weight"), "kN/m²")
    thinnest = sheet.step("Least thickness under the carriageway", "h_min", brief.thinnest(), "m")

    def spread(label: str, axle: road.Axle) -> None:
        for word, size in (("across", axle.wheel_width), ("along", axle.wheel_length)):
            at_mid_plane = road.spread_size(size, read("surfacing"), thinnest)
            sheet.step(f"{label} at the mid-plane, {word}", "", at_mid_plane, "m", "EN 1991-2 4.3.6")

    if loading.model_1:
        sheet.heading("Load model 1")
        # To the micrometre, so that 8.999999999 m does not lose a lane.
        width = np.floor(width * 1e6 + 0.5) / 1e6
        sheet.step(
            "Notional lanes",
            "n",
            road.lane_count(width),
            "",
            "EN 1991-2 table 4.1",
            digits=0,
            formula="1 below 5.4 m, 2 below 6 m, else the whole part of w/3",
        )
        sheet.step(
            "Width of a lane",
            "w_l",
            road.lane_width(width),
            "m",
            "EN 1991-2 table 4.1",
            formula="3 m, or w/2 from 5.4 to 6 m",
        )
        lanes = zip(
            range(1, brief.carriageway.lanes + 1), road.TANDEM_AXLES, road.LANE_PRESSURES, strict=False
        )
        for n, load, pressure in lanes:
            sheet.step(
                f"Lane {n}: each of two axles",
                f"Q_{n}",
                load * read(f"alpha_tandem_{n}"),
                "kN",
                "EN 1991-2 table 4.2",
            )
            sheet.step(
                f"Lane {n}: distributed",
                f"q_{n}",
                pressure * read(f"alpha_lane_{n}"),
                "kN/m²",
                "EN 1991-2 table 4.2",
            )
        sheet.step(
            "Elsewhere: distributed",
            "q_r",
            road.REMAINING_PRESSURE * read("alpha_remaining"),
            "kN/m²",
            "EN 1991-2 table 4.2",
        )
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


def list_factors(book: CalcBook) -> None:
    f = reading.factors(book.input)
    rows: tuple[tuple[str, tuple[Live, Live, Live, Live]], ...] = (
        ("Weight or verges, adverse", (f.gamma_g_sup, 1.0, 1.0, 1.0)),
        ("Weight or verges, relieving", (f.gamma_g_inf, 1.0, 1.0, 1.0)),
        ("Surfacing, adverse", (f.gamma_g_sup * f.surfacing_sup, *(f.surfacing_sup,) * 3)),
        ("Surfacing, relieving", (f.gamma_g_inf * f.surfacing_inf, *(f.surfacing_inf,) * 3)),
        ("Axles", (f.gamma_q, 1.0, f.psi_1_axles, f.psi_2)),
        ("Distributed traffic, crowd", (f.gamma_q, 1.0, f.psi_1_distributed, f.psi_2)),
    )
    book.basis(
        "Factors in each combination",
        header=[name.capitalize() for name in ("action", "ultimate", *_COMBINATIONS)],
        rows=[(name, *values) for name, values in rows],
    )


def add_forces(book: CalcBook, actions: Actions) -> Forces:
    diagrams = book.sheet("Design diagrams", "Ultimate envelopes from the plate")
    sheet = book.sheet(
        "Forces",
        "Ultimate forces from the plate",
        "Sagging is positive, and v = dm/dy. Traffic is the characteristic envelope; its moments include the "
        "twisting moment, m ± |mxy|. Verges are kerbs, finishes and parapets. Supports and the borders of zones have a "
        "row for each side.",
    )
    grid, factors = actions.grid, reading.factors(book.input)
    found = Forces([], [], [], actions.characteristic.forces[SHEARS, :, MY].tolist())
    parts = (
        ("Moment across the deck", MY, "m", "kNm/m"),
        ("Moment along the bridge", MX, "m", "kNm/m"),
        ("Shear across the deck", VY, "v", "kN/m"),
    )
    for index, (title, force, symbol, unit) in enumerate(parts):
        names = (
            ("Weight", "G"),
            ("Verges", "V"),
            ("Surfacing", "F"),
            ("Traffic, largest", "Q,max"),
            ("Traffic, smallest", "Q,min"),
            ("Ultimate, largest", "Ed,max"),
            ("Ultimate, smallest", "Ed,min"),
        )
        table = sheet.table(
            title,
            [
                Y,
                *(
                    Column(name, unit, f"{symbol}_{mark}", digits=1, clause="EN 1990 (6.10)")
                    for name, mark in names
                ),
            ],
        )
        largest, smallest = actions.characteristic.value[2 * index : 2 * index + 2]
        permanent, ultimate = [], []
        for values in np.column_stack([grid.y, *actions.permanent[:, force], largest, 0 - smallest]).tolist():
            row = table.row()
            _, *sources, most, least = row.put_all(*values)
            permanent.append(Permanent(*sources))
            ultimate.append(
                [
                    row.put(combinations.ultimate(permanent[-1], traffic, factors, sense))
                    for traffic, sense in zip((most, least), SENSES, strict=True)
                ]
            )
        found.permanent.extend([permanent] * 2)
        found.ultimate.extend(map(list, zip(*ultimate, strict=True)))
        diagrams.figure(_envelope_chart(title, table, f"{symbol} [{unit}]", grid.y[-1], force != VY))
    _add_service(book, actions, found, factors)
    return found


def _envelope_chart(title: str, table: CalcTable, axis: str, width: float, y_down: bool) -> Chart:
    y = table.column(0)
    series = (
        Series("Largest", y, table.column(-2)),
        Series("Smallest", y, table.column(-1)),
        Series("Weight of the concrete, unfactored", y, table.column(1), "dashed"),
    )
    return Chart(title, ACROSS, axis, series, x_limits=(0, width), y_down=y_down)


def _add_service(book: CalcBook, actions: Actions, found: Forces, factors: Factors) -> None:
    note = (
        "In kNm/m, never averaged. The permanent loads are on the Forces sheet. The frequent traffic is placed anew, "
        "as its axles and distributed load have different factors."
    )
    titles = "Traffic", "Frequent traffic", *map(str.capitalize, _COMBINATIONS)
    chosen = _COMBINATIONS.index(book.inputs["crack_combination"])
    columns = [
        Column(title, "", f"m_{mark},{end}", digits=1, clause="EN 1990 6.5.3")
        for title, mark in zip(titles, ("Q,k", "Q,fr", "k", "fr", "qp"), strict=True)
        for end in ("max", "min")
    ]
    for way, what, layers in (("across", "deck", (0, 1)), ("along", "bridge", (2, 3))):
        table = book.sheet(f"Service {way}", f"Service moments {way} the {what}", note).table(
            "", [Y, *columns]
        )
        for_cracks = []
        for at, y in enumerate(actions.grid.y):
            row, (first, second) = table.row(), layers
            row.put(y)
            full, frequent = (
                row.put_all(envelope.value[first, at], 0 - envelope.value[second, at])
                for envelope in (actions.in_service, actions.frequent)
            )
            cells = [
                [
                    row.put(combinations.service(found.permanent[first][at], one, factors, sense))
                    for one, sense in zip(traffic, SENSES, strict=True)
                ]
                for traffic in (full, frequent, [factors.psi_2 * one for one in full])
            ]
            for_cracks.append(cells[chosen])
        found.service.extend(map(list, zip(*for_cracks, strict=True)))


def add_positions(book: CalcBook, actions: Actions, checked: Collection[tuple[int, int]]) -> None:
    """`checked` holds the effect and section of each ultimate check."""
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
        last = None
        places = np.stack([envelope.y[effect], envelope.x[effect], envelope.lanes[effect]], axis=-1)[
            :, :count
        ]
        for at in np.flatnonzero(envelope.value[effect] > 0.05).tolist():
            if (effect, at) not in checked and not (everywhere and effect < SHEARS.stop):
                continue
            values = (envelope.forces[effect, at].round(3) + 0.0).tolist()
            # A border between zones has the same traffic on both sides.
            if (grid.y[at], values) != last:
                table.add(
                    name, grid.y[at], str(envelope.model[effect, at]), *values, *places[at].ravel().tolist()
                )
            last = grid.y[at], values
