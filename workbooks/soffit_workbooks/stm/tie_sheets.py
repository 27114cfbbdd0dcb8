"""The checks of ties: their steel, its fit, and its anchorage."""

from collections.abc import Sequence
from dataclasses import replace

from soffit.checks import Check, Result
from soffit.rebar.anchorage import LARGEST_LINK
from soffit.stm.member import StrutAndTieDetails
from soffit.stm.steel_checks import ANCHORAGE, MANDREL, TIE_AREA, TIE_COVER, TIE_FIT
from soffit.tracing import steps_behind
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import CAPACITY, DEMAND, UTILISATION, VERDICT, Column
from soffit_workbooks.stm.columns import BAR, LEAST_GAP, NODE, counted, in_kn, in_mm, in_mm2

_TIE, _PER_BAR = Column("Tie"), in_kn("Per bar", "F_b")


def add_ties(book: CalcBook, result: Result[StrutAndTieDetails]) -> None:
    if not (areas := result.select(TIE_AREA)):
        return
    sheet = book.sheet(
        "Tie checks", "Ties, 6.5.3", "Ties in line share their bars, sized for the largest force."
    )
    steel = in_mm2("Needed", "A_s,req"), counted("Bars"), BAR, in_mm2("Provided", "A_s")
    sheet.check_table("Area", (_TIE, in_kn("Force", "T"), *steel), areas)
    room = LEAST_GAP, in_mm("Needed", "b_req"), in_mm("Room", "b", CAPACITY)
    note = "The bars of a layer lie across the thickness. The layers are spread across the tie's width."
    columns = (_TIE, Column("Across"), counted("Bars"), BAR, *room)
    sheet.check_table("Fit of the bars", columns, result.select(TIE_FIT), note)
    if covers := result.select(TIE_COVER):
        found = (
            in_mm("Depth of the bars", shows="depth"),
            in_mm("Cover needed", "c", DEMAND),
            in_mm("Cover found", "c_found"),
        )
        note = "The depth is measured over all the layers. A cover of 1 mm stands for no cover."
        sheet.check_table("Cover to the outline and openings", (_TIE, *found), covers, note)
    _anchorage(book, result)


def _anchorage(book: CalcBook, result: Result[StrutAndTieDetails]) -> None:
    note = (
        "Lengths run along the bar from where it enters the node, 6.5.4(7), to the cover. No credit is taken for "
        "transverse pressure. A lap joins the bars that continue the tie. "
        "With one layer, the layer gap is twice the cover."
    )
    sheet, ends = book.sheet("Anchorage", "Anchorage of the ties, 8.4", note), result.select(ANCHORAGE)
    if measured := [end for end in ends if end.found_at["detail"] != "link"]:
        _concrete_round_bars(sheet, measured)
        _bends(sheet, result, [end for end in measured if end.found_at["detail"] == "bend"])
        stress = Column("Stress", "MPa", "σ_sd", digits=0), Column("", "", "η_1", digits=1)
        bond = Column("Bond", "MPa", "f_bd", digits=2), in_mm("", "c_d"), in_mm("Basic", "l_b,rqd")
        lengths = in_mm("Needed", "l_bd", DEMAND), in_mm("Room", "l", CAPACITY)
        note = (
            "η₁ is 1 for good bond and 0.7 for poor bond. "
            "A lap follows (8.10), with α₆ = 1.5. The formulas with 3·φ are those for a bend."
        )
        sheet.check_table(
            "Lengths", (_TIE, NODE, Column("Detail"), BAR, _PER_BAR, *stress, *bond, *lengths), measured, note
        )
    if links := [end for end in ends if end.found_at["detail"] == "link"]:
        note = (
            f"Detail these as closed links of at most {LARGEST_LINK:g} mm, with the hooks or bends of figure 8.5, "
            "round the outer bars of the chord. Where the chord is a strut, put a bar inside each bend."
        )
        sheet.check_table("Links, 8.5", (_TIE, NODE, BAR), links, note)


def _concrete_round_bars(sheet: CalcSheet, ends: Sequence[Check]) -> None:
    gaps = in_mm("Gap", "s_h"), in_mm("Layer gap", "s_v"), in_mm("", "c_d")
    table = sheet.table("Concrete round the bars", (_TIE, BAR, counted("Per layer"), *gaps))
    for end in {end.step("c_d").identity: end for end in ends}.values():
        table.row().fill(end)


def _bends(sheet: CalcSheet, result: Result[StrutAndTieDetails], ends: Sequence[Check]) -> None:
    if not ends:
        return
    bend = in_mm("", "a_b"), in_mm("Mandrel", "φ_m"), in_mm("Bend takes", "l_m")
    room = in_mm("Ahead", "l_a"), in_mm("Aside", "l_s"), in_mm("Room", "l")
    note = (
        "Ahead is the straight room for the bar, and aside is the room for its leg. The room along the bar is used "
        "under Lengths, and 1 mm stands for no room."
    )
    table = sheet.table(
        "Bends, 8.3", (_TIE, NODE, BAR, _PER_BAR, *bend, *room, UTILISATION, VERDICT), note=note
    )
    mandrels = {check.place: check for check in result.select(MANDREL)}
    for end in ends:
        if end.place in mandrels:
            table.row().show(mandrels[end.place])
        else:
            bend_steps = {step.symbol: step for step in steps_behind(end.found_at["l_m"])}
            table.row().fill(replace(end, found_at={**end.found_at, **bend_steps}))
