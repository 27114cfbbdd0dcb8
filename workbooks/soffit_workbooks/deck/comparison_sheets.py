"""The hand methods beside the plate: the safety check, widths, dummy loads and envelopes of one wheel."""

from dataclasses import replace

import numpy as np

from soffit.deck import equivalent, safety
from soffit.deck.hand.envelope import Envelope, Sections, envelope, sections_across
from soffit.deck.hand.forces import DummyLoads, no_dummy_loads
from soffit.deck.hand.methods import METHODS, Effect, width_or_nan
from soffit.deck.hand.model import Situation
from soffit.deck.plate.model import Plate
from soffit.deck.safety import Comparison
from soffit.types import Array
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.deck import reading
from soffit_workbooks.deck.force_sheets import ACROSS, Y
from soffit_workbooks.xlsx.page import Chart, Series
from soffit_workbooks.xlsx.styles import INK

_WHEEL = replace(Y, title="Wheel", symbol="y_P")
_WHEEL_AXIS = "Wheel position y [m]"
_NOTHING = 0.005  # a ratio that prints as 0.00
_UNITS: dict[Effect, tuple[str, str]] = {"moment": ("m", "kNm/m"), "shear": ("v", "kN/m")}


def add_comparison(book: CalcBook, plate: Plate, is_key: bool) -> None:
    """`is_key` puts the envelope of moment on the Summary."""
    inputs = book.inputs
    s, methods, chalmers = (
        reading.situation(inputs.__getitem__),
        reading.hand_methods(inputs),
        reading.chalmers_dummies(inputs),
    )
    sections = sections_across(s.deck, inputs["step"])
    hand = {
        effect: envelope(effect, name, s.deck, s.wheel, sections, safety.dummies_for(name, chalmers))
        for effect, name in methods.items()
    }
    exact = equivalent.plate_envelopes(plate, s, sections)
    by_position = safety.compare_positions(plate, s, methods, chalmers)
    by_section = [
        line for effect in methods for line in safety.compare_envelopes(effect, hand[effect], exact[effect])
    ]

    check = book.sheet(
        "Safety check",
        "The hand method against the plate",
        f"For one wheel of {s.wheel.load:g} kN, on its centre line. A ratio below 1 is on the unsafe side. "
        f"Forces under {safety.SIGNIFICANT:.0%} of the largest of their kind are not compared. A ratio of 0 is "
        "a force that the plate has and a beam has not, such as sagging under a wheel on a cantilever. The bars "
        "are designed from the plate, whatever this sheet says.",
    )
    _one_wheel(book, plate, s)
    _findings(book, check, by_position, by_section)
    _warn_if_unsafe(book, by_position + by_section, designed=not is_key)
    diagrams = book.sheet("Hand diagrams", "Widths and dummy loads")
    _positions(book, check, by_position)
    for chart in _envelopes(book, sections, hand, exact):
        check.figure(chart)
        if is_key and not book.key_figures:
            book.key_figure(chart)
    _widths(book, diagrams, plate, replace(s, y_section=np.unique(sections.y)))
    _dummy_loads(book, diagrams, plate, s, chalmers)


def _one_wheel(book: CalcBook, plate: Plate, s: Situation) -> None:
    for effect, section in zip(_UNITS, ("y_section", "y_shear"), strict=True):
        at = replace(s, y_section=book.inputs[section])
        value = float(equivalent.plate_forces(plate, at)[equivalent.COMPONENT[effect]])
        book.result(f"One wheel: {effect} by the plate", value, _UNITS[effect][1])


def _findings(
    book: CalcBook, sheet: CalcSheet, by_position: list[Comparison], by_section: list[Comparison]
) -> None:
    methods = reading.hand_methods(book.inputs)
    worst = (
        Column("Worst at", "m", digits=2),
        Column("Hand", digits=1),
        Column("Plate", digits=1),
        Column("Unit"),
        Column("Ratio", digits=2),
    )
    for title, lines in (
        ("By position of the wheel", by_position),
        ("By section, over all positions", by_section),
    ):
        table = sheet.table(title, [Column("Force"), Column("Method"), *worst, Column("Unsafe for y", "m")])
        for line in lines:
            row, at = table.row(), line.worst
            row.put_all(line.title, methods[line.effect])
            if at is None:
                row.put_all(*[None] * len(worst), "not covered by the method")
                continue
            _, hand, exact, _ = row.put_all(line.y[at], line.hand[at], line.plate[at], _UNITS[line.effect][1])
            row.put_all(hand / exact, _stretches(line) or "nowhere")


def _warn_if_unsafe(book: CalcBook, lines: list[Comparison], designed: bool) -> None:
    """A force that the beam lacks altogether is named, since "100 % too little" would hide the rest."""
    for effect, name in reading.hand_methods(book.inputs).items():
        own = [line for line in lines if line.effect == effect]
        told = []
        low = [(ratio, line) for line in own for ratio in line.ratio if _NOTHING < ratio < safety.UNSAFE]
        if low:
            ratio, line = low[safety.least_of(np.array([ratio for ratio, _ in low])) or 0]
            told.append(f"up to {1 - ratio:.0%} too little {_force(line)}")
        if missed := [_force(line) for line in own if line.least_ratio <= _NOTHING]:
            told.append(f"in places no {' or '.join(missed)}")
        if told:
            unused = " The bars and checks do not use it." if designed else ""
            book.warn(f"Hand method {name} gives {', and '.join(told)}: see Safety check.{unused}")


def _force(line: Comparison) -> str:
    return line.title.removeprefix("Envelope of ").lower()


def _stretches(line: Comparison) -> str:
    ends = np.array(line.unsafe_stretches) + 1e-9  # halves round up, as in the cells
    return ", ".join(f"{a:.2f}" if a == b else f"{a:.2f} to {b:.2f}" for a, b in ends)


def _positions(book: CalcBook, check: CalcSheet, lines: list[Comparison]) -> None:
    sheet = book.sheet(
        "Wheel positions",
        "Hand method and plate for each position of the wheel",
        "Empty: not covered, or too small to compare.",
    )
    columns, values = [_WHEEL], [lines[0].y]
    for line, word in zip(lines, ("Support", "Under wheel", "Shear"), strict=True):
        unit = _UNITS[line.effect][1]
        columns += [
            Column(f"{word}, hand", unit, digits=1),
            Column(f"{word}, plate", unit, digits=1),
            Column(f"{word}, ratio", digits=2),
        ]
        values += [line.hand, line.plate, line.ratio]
    table = sheet.table(
        "",
        [*columns, Column("Least safe ratio", digits=2, given=True)],
        np.column_stack([*values, np.ones_like(values[0])]).tolist(),
    )
    y = table.column(0)
    series = [
        Series(line.title, y, table.column(3 * i + 3), markers=True)
        for i, line in enumerate(lines)
        if line.worst is not None
    ]
    series.append(Series("Unsafe below this line", y, table.column(-1), "dashed", colour=INK))
    width = float(reading.hand_deck(book.inputs.__getitem__).width)
    check.figure(
        Chart("Hand method over plate", _WHEEL_AXIS, "Ratio [-]", tuple(series), x_limits=(0, width))
    )


def _envelopes(
    book: CalcBook, sections: Sections, hand: dict[Effect, Envelope], exact: dict[Effect, Envelope]
) -> list[Chart]:
    sheet = book.sheet(
        "Wheel envelopes",
        "Envelopes of one wheel",
        "Over every position across the deck. A support has two rows, for its left and right side. Shear leaves "
        "out positions nearer than b/2 + d, where punching governs.",
    )
    charts = []
    for effect, name in reading.hand_methods(book.inputs).items():
        symbol, unit = _UNITS[effect]
        labels = [f"{who}, {word}" for who in (name, "plate") for word in ("largest", "smallest")]
        columns = [
            column
            for label in labels
            for column in (Column(label, unit, digits=1), Column("Wheel at", "m", digits=2))
        ]
        extremes = [
            (found.known(end), end.y_load)
            for found in (hand[effect], exact[effect])
            for end in (found.largest, found.smallest)
        ]
        values = [sections.y, *(part for end in extremes for part in end)]
        covers = np.where(hand[effect].complete, "all positions", "incomplete").tolist()
        table = sheet.table(
            effect.capitalize(), [Y, *columns, Column(f"{name} covers")], zip(*values, covers, strict=True)
        )
        series = tuple(
            Series(
                label,
                table.column(0),
                table.column(2 * i + 1),
                "dashed" if i % 2 else "solid",
                colour=INK if i > 1 else 1,
            )
            for i, label in enumerate(labels)
        )
        title = f"Envelope of {effect} from one wheel"
        charts.append(
            Chart(
                title,
                ACROSS,
                f"{symbol} [{unit}]",
                series,
                x_limits=(0, sections.y[-1]),
                y_down=effect == "moment",
            )
        )
        if not hand[effect].complete.all():
            book.warn(
                f"The {effect} envelope by {name} is incomplete: some wheel positions are outside its field of use."
            )
    return charts


def _plate_widths(effect: Effect, plate: Plate, s: Situation, dummies: Array) -> Array:
    """Left out where the force is near zero, as the width there is one small number over another."""
    force = np.abs(equivalent.plate_forces(plate, s)[equivalent.COMPONENT[effect]])
    shown = (force > 0.1 * force.max()) & (s.beyond_punching if effect == "shear" else True)
    return np.where(shown, equivalent.width_or_nan(effect, plate, s, dummies), np.nan)


def _widths(book: CalcBook, diagrams: CalcSheet, plate: Plate, s: Situation) -> None:
    note = f"For the wheel at y = {s.wheel.y:g} m. Empty: no width, or a force too small to give one."
    sheet, y = book.sheet("Widths", "Widths across the deck", note), np.asarray(s.y_section)
    dummies = equivalent.plate_dummy_loads(plate, s)
    for effect, methods in METHODS.items():
        widths = {"plate": _plate_widths(effect, plate, s, dummies)}
        widths |= {
            name: np.broadcast_to(width_or_nan(method, s), y.shape) for name, method in methods.items()
        }
        widths = {name: values for name, values in widths.items() if np.isfinite(values).any()}
        columns = [Y, *(Column(name, "m", digits=2) for name in widths)]
        table = sheet.table(f"Widths for {effect}", columns, np.column_stack([y, *widths.values()]).tolist())
        series = tuple(
            Series(
                name,
                table.column(0),
                table.column(i + 1),
                "dashed" if i > 7 else "solid",
                name == "plate",
                INK if name == "plate" else i - 1,
            )
            for i, name in enumerate(widths)
        )
        if series:
            title = f"Widths for {effect}, wheel at y = {s.wheel.y:g} m"
            diagrams.figure(Chart(title, ACROSS, "Width [m]", series, x_limits=(0, y[-1])))


def _dummy_loads(
    book: CalcBook, diagrams: CalcSheet, plate: Plate, s: Situation, chalmers: DummyLoads
) -> None:
    y = np.unique(equivalent.on_deck(s, np.linspace(*plate.supports, 21)))
    moved = Situation(s.deck, replace(s.wheel, y=y), 0.0)
    loads = {"plate": equivalent.plate_dummy_loads(plate, moved)}
    if chalmers is not no_dummy_loads:
        loads["chalmers"] = np.array(chalmers(moved))
    sheet = book.sheet("Dummy loads", "Dummy loads for each position of the wheel")
    labels = [f"{name}, {side}" for name in loads for side in ("left", "right")]
    table = sheet.table(
        "",
        [_WHEEL, *(Column(label, "kN/m", digits=2) for label in labels)],
        np.vstack([y, *loads.values()]).T.tolist(),
    )
    series = tuple(
        Series(
            label,
            table.column(0),
            table.column(i + 1),
            "dashed" if i % 2 else "solid",
            colour=1 if i > 1 else INK,
        )
        for i, label in enumerate(labels)
    )
    diagrams.figure(Chart("Dummy loads", _WHEEL_AXIS, "q [kN/m]", series, x_limits=plate.supports))
    fit = equivalent.fit_dummy_loads(plate, s)
    if np.isnan(fit.c1):
        return
    columns = (
        Column("", "", "C_1", digits=3),
        Column("", "m", "C_2", digits=3),
        Column("Largest misfit", "%", digits=1),
    )
    sheet.table("The chalmers expression fitted to this deck", columns, [(fit.c1, fit.c2, 100 * fit.error)])
    if chalmers is no_dummy_loads:
        book.warn(
            "The chalmers dummy loads are not published for this deck, so that method misses the hogging from a "
            f"wheel in the span. The plate gives C1 = {fit.c1:.3f} and C2 = {fit.c2:.2f} m, which you can enter on "
            "the Models sheet."
        )
