"""The hand calculation and the comparison of methods, as live formulas traced from the engine's rules."""

from dataclasses import replace

import numpy as np

from soffit.deck.hand import dummy, rules
from soffit.deck.hand.beam import Beam
from soffit.deck.hand.methods import METHODS, Effect
from soffit.deck.hand.model import Deck, Situation
from soffit.tracing import Live, is_number, where
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.deck.reading import situation

_WORDS: dict[Effect, tuple[str, str, str, str]] = {
    "moment": ("y_section", "M", "kNm", "moment_method"),
    "shear": ("y_shear", "V", "kN", "shear_method"),
}


def add_hand_calculation(book: CalcBook) -> None:
    sheet = book.sheet(
        "Hand calculation",
        "Hand calculation for one wheel",
        "Every value is a live formula. Sagging is positive and V = dM/dy. n/a is outside a method's field of use.",
    )
    methods = book.sheet(
        "Methods",
        "All hand methods compared",
        "For the same wheel and sections, live. The symbols are those of the Hand calculation. Lubell's width takes "
        "the span as the slab's width, and a support of width 0.",
    )
    situations = {effect: situation(book.input, words[0]) for effect, words in _WORDS.items()}
    _depths(sheet, situations["moment"].deck)
    t = _wheel_position(sheet, situations["moment"])
    beam = _beam(sheet, situations["moment"], book.input("dummy_c1"), book.input("dummy_c2"))
    plain = Beam(beam.deck, beam.wheel)
    for effect, s in situations.items():
        _, symbol, unit, choice = _WORDS[effect]
        sheet.heading(f"{effect.capitalize()} per metre")
        _section_position(sheet, s, symbol)
        width = _chosen_width(methods, effect, s, t, book.input(choice))
        force = _beam_force(sheet, effect, s, beam, plain, book.input(choice) == "chalmers")
        width = sheet.step(
            "Distribution width", f"b_{symbol}", width, "m", "Methods sheet", formula="of the chosen method"
        )
        known = is_number(width) & (s.beyond_punching if effect == "shear" else True)
        value = sheet.step(
            f"{effect.capitalize()} per metre", symbol.lower(), force / width, f"{unit}/m", only_if=known
        )
        book.result(f"One wheel: width for {effect} by hand", width, "m")
        book.result(f"One wheel: {effect} by hand", value, f"{unit}/m")
    _edge_beam(methods, situations["moment"])


def _depths(sheet: CalcSheet, deck: Deck) -> None:
    sheet.heading("Section")
    places = ("the edges", "edge"), ("the supports", "sup"), ("midspan", "mid")
    for (place, mark), depth in zip(places, vars(deck.depths).values(), strict=True):
        sheet.step(f"Effective depth at {place}", f"d_{mark}", depth, "m")
    sheet.step("Cover", "t_c", deck.cover, "m", digits=3)
    sheet.step("Right support, from the left edge", "y_B", deck.right_support, "m")


def _wheel_position(sheet: CalcSheet, s: Situation) -> Live:
    sheet.heading("Wheel")
    sheet.step("Nearest point of the span", "y_P,span", s.y_held, "m")
    sheet.step("The wheel is in the span", "in span", s.load_in_span)
    sheet.step("The wheel is on a cantilever", "on cantilever", s.load_on_cantilever)
    sheet.step("Wheel to the nearest support", "x", s.x, "m")
    sheet.step("Cantilever on the wheel's side", "l_k,P", s.lk, "m")
    sheet.step("Edge beam on the wheel's side", "I_edge", s.edge_inertia, "m⁴", digits=5)
    sheet.step("Depth ratio", "r", s.r)
    sheet.step("Effective depth under the wheel", "d_P", s.d_load, "m")
    return sheet.step("Spread through the span", "t", rules.TAN_30, formula="tan 30°", given=True)


def _coefficients(sheet: CalcSheet, deck: Deck, own_c1: Live, own_c2: Live) -> tuple[Live, Live]:
    if own_c1 is None:
        sheet.note(
            f"The dummy loads belong to chalmers, and are known for {dummy.FIELD_OF_USE}. Otherwise they are left out."
        )
        alpha = sheet.step("Cantilever ratio", "α", deck.cantilever / deck.span)
        known = sheet.step(
            "They are known for this deck", "known", dummy.is_calibrated(deck), formula="as the note says"
        )
        published = where(known, dummy.coefficient_c1(deck.span, alpha), 0.0)
        c1 = sheet.step("Coefficient", "C_1", published, "", "ACEX30 table 5.1")
    else:
        c1 = sheet.step("Own coefficient", "C_1", own_c1)
    if own_c2 is None:
        return c1, sheet.step("Length", "C_2", dummy.C2, "m", "ACEX30 table 5.1", given=True)
    return c1, sheet.step("Own length", "C_2", own_c2, "m")


def _beam(sheet: CalcSheet, s: Situation, own_c1: Live, own_c2: Live) -> Beam:
    deck = s.deck
    sheet.heading("Dummy loads and reactions")
    c1, c2 = _coefficients(sheet, deck, own_c1, own_c2)
    left, right = (
        sheet.step(f"Dummy load, {side}", f"q_{side[0].upper()}", load, "kN/m", "(5.10), corrected")
        for side, load in zip(("left", "right"), dummy.chalmers_dummy_loads(s, c1, c2), strict=True)
    )
    beam = Beam(deck, s.wheel, left, right)
    sheet.step("Right reaction", "R_B", beam.right_reaction, "kN")
    sheet.step("Left reaction", "R_A", beam.left_reaction, "kN")
    plain = replace(beam, q_left=0.0, q_right=0.0)
    sheet.step("Right reaction, wheel alone", "R_B0", plain.right_reaction, "kN")
    sheet.step("Left reaction, wheel alone", "R_A0", plain.left_reaction, "kN")
    return beam


def _section_position(sheet: CalcSheet, s: Situation, mark: str) -> None:
    sheet.step("Nearest point of the span", f"y_{mark},span", s.section_held, "m")
    sheet.step("Wheel to the section", f"x_c,{mark}", s.xc, "m")
    sheet.step("Of which in the span", f"s_{mark}", s.reach, "m")
    if mark == "V":
        sheet.step("Effective depth at the section", "d_V", s.d_section, "m")
        sheet.step("The lesser depth", "d", s.d, "m")
        sheet.step("Punching governs nearer than", "x_min", s.cut_off, "m", "ACEX30 5.4.1.2")


def _beam_force(
    sheet: CalcSheet, effect: Effect, s: Situation, beam: Beam, plain: Beam, with_dummies: Live
) -> Live:
    _, symbol, unit, _ = _WORDS[effect]
    own, bare = (
        b.moments(s.y_section) if effect == "moment" else b.shears(s.y_section) for b in (beam, plain)
    )
    parts = (
        ("the reactions", "R", where(with_dummies, own[0], bare[0])),
        ("the wheel", "P", own[1]),
        ("the dummy loads", "q", where(with_dummies, own[2], 0.0)),
    )
    first, second, third = (
        sheet.step(f"On its left, from {source}", f"{symbol}_{mark}", part, unit)
        for source, mark, part in parts
    )
    return sheet.step(f"{effect.capitalize()} in the beam", symbol, first + second + third, unit)


def _chosen_width(sheet: CalcSheet, effect: Effect, s: Situation, t: Live, choice: Live) -> Live:
    """A row for each method. Returns the width of the one that is chosen."""
    if effect == "moment":
        sheet.step(
            "B7: stiffness of the edge over that of the slab",
            "I_ratio",
            rules.b7_stiffness_ratio(s),
            "m",
            "B7 (1968)",
        )
    sheet.heading(f"Widths for {effect}")
    chosen: Live = "n/a"
    for name, method in METHODS[effect].items():
        spreading = {"moment": rules.chalmers_moment, "shear": rules.chalmers_shear}[effect]
        value = spreading(s, t) if name == "chalmers" else method.width(s)
        needs = "; ".join(limit.text for limit in method.limits)
        width = sheet.step(f"{name}: needs {needs}", "", value, "m", method.source, only_if=method.applies(s))
        chosen = where(choice == name, width, chosen)
    return chosen


def _edge_beam(sheet: CalcSheet, s: Situation) -> None:
    applies = np.logical_and(s.load_on_cantilever, s.edge_inertia > 0)
    sheet.heading("Edge beam, for a wheel on its cantilever")
    width = sheet.step(
        "B7's width, 2/n", "b_B7", rules.b7_cantilever_width(s), "m", "B7 (1968)", only_if=applies
    )
    sagging, hogging = rules.b7_edge_beam_moments(s.wheel.load, width)
    sheet.step("Sagging moment", "M_k", sagging, "kNm", "B7 (1968)", only_if=applies)
    sheet.step("Hogging moment", "M′", hogging, "kNm", "B7 (1968)", only_if=applies)
