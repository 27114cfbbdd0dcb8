"""The checks of ties: their steel, its fit, and its anchorage."""

from soffit.eurocode import anchorage, detailing
from soffit.eurocode.struts import tie_steel
from soffit.stm import rules
from soffit.stm.anchors import LARGEST_LINK, Anchor
from soffit.stm.check import Result, tie_name, why_unchecked
from soffit.stm.ties import Tie
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import UTILISATION, VERDICT, Column, TableRow
from soffit_workbooks.stm.listing import in_mm
from soffit_workbooks.stm.strengths import Strengths

_TIE, _NODE = Column("Tie"), Column("Node")
_SIZE = Column("Bar", "mm", "φ", digits=0)
_ANCHORAGE = "Ties: anchorage"
_BOND = Column("Bond", "MPa", "f_bd", digits=2, clause="(8.2)")
_CD, _NEEDED = in_mm("", "c_d"), in_mm("Needed", "l_bd", "(8.4), or (8.10) for a lap")
_AB, _BENT_ROOM = in_mm("", "a_b"), in_mm("Room", "l")
_CONCRETE_ROUND_BARS = (
    "the least of the cover c and half the clear gap between bars, in a layer or between layers"
)
_FACTORS = (
    "α_1 = 0.7 for a bend with c_d > 3·φ, else 1. α_2 = 1 − 0.15·(c_d − φ)/φ, or 1 − 0.15·(c_d − 3·φ)/φ for "
    "a bend, kept between 0.7 and 1. η_1 is 1 for good bond and 0.7 for poor.     [table 8.2, 8.4.2(2)]"
)


def add_ties(book: CalcBook, result: Result, strengths: Strengths) -> None:
    if not result.ties:
        return
    sheet = book.sheet(
        "Tie checks", "Ties, 6.5.3", "Ties in line share their bars, sized for the largest force."
    )
    columns = (
        *(_TIE, Column("Force", "kN", "T", digits=1), Column("Needed", "mm²", "A_s,req", digits=0)),
        *(Column("Bars", "", "n"), _SIZE, Column("Provided", "mm²", "A_s", digits=0), UTILISATION, VERDICT),
    )
    table = sheet.table("Area", columns)
    for tie in result.ties:
        row, name = table.row(), tie_name(result.model, tie)
        required = row.put(tie_steel(row.put_all(name, tie.force)[1], strengths.fyd))
        provided = row.put(rules.bars_area(*row.put_all(tie.bars.count, tie.bars.diameter)))
        row.check("Ties: area", required, provided, f"Tie {name}")
    _fit(sheet, book, result, strengths)
    _anchorage(book, result, strengths)


def _fit(sheet: CalcSheet, book: CalcBook, result: Result, strengths: Strengths) -> None:
    columns = (
        *(_TIE, Column("Direction"), Column("Bars", "", "n"), _SIZE, in_mm("Least gap", "s", "8.2(2)")),
        *(in_mm("Needed", "b_req"), in_mm("Room"), UTILISATION, VERDICT),
    )
    table = sheet.table(
        "Fit of the bars", columns, note="Layers lie across the thickness, spread over the tie's width."
    )
    for tie in result.ties:
        name = tie_name(result.model, tie)
        for way, count, room in (
            ("in a layer", tie.bars.per_layer, book.input("thickness")),
            ("layers", tie.bars.layers, tie.width),
        ):
            row = table.row()
            count, size = row.put_all(name, way, count, tie.bars.diameter)[2:]
            gap = row.put(detailing.minimum_gap(size, book.input("aggregate"), strengths.p))
            needed = row.put(rules.room_for_bars(count, size, gap, book.input("cover")))
            row.check("Ties: fit of bars", needed, row.put(room), f"Tie {name}, {way}")
    if result.model.outline:
        columns_cover = (
            _TIE,
            in_mm("Over the layers"),
            in_mm("Cover needed"),
            in_mm("Cover found"),
            UTILISATION,
            VERDICT,
        )
        table = sheet.table(
            "Cover to the outline and openings",
            columns_cover,
            note="Over the layers is the depth of the group of bars. A cover of 1 mm stands for none.",
        )
        for tie in result.ties:
            row, name = table.row(), tie_name(result.model, tie)
            needed, found = row.put_all(name, tie.bars.depth, book.input("cover"), tie.cover)[2:]
            row.check("Ties: cover", needed, found, f"Tie {name}")


def _anchorage(book: CalcBook, result: Result, strengths: Strengths) -> None:
    note = (
        "Lengths run along the bar from where it enters the node, 6.5.4(7), to the cover. No credit is taken for "
        "transverse pressure. A lap joins the bars that continue the tie."
    )
    sheet = book.sheet("Anchorage", "Anchorage of the ties, 8.4", note)
    ends = [(tie, end) for tie in result.ties for end in tie.anchors]
    rooms = _bends(sheet, book, result, strengths, [(tie, end) for tie, end in ends if end.detail == "bend"])
    columns = (
        *(
            _TIE,
            _NODE,
            Column("Detail"),
            _SIZE,
            Column("Per bar", "kN", "F_b", digits=1),
            Column("Stress", "MPa", "σ_sd", digits=0),
        ),
        *(Column("", "", "η_1", digits=1), _BOND, _CD, in_mm("Basic", "l_b,rqd", "(8.3)"), _NEEDED),
        *(in_mm("Room"), UTILISATION, VERDICT),
    )
    if measured := [(tie, end) for tie, end in ends if end.detail != "link"]:
        table = sheet.table("Lengths", columns)
        for tie, end in measured:
            _length(table.row(), book, result, strengths, tie, end, rooms.get(id(end), end.available))
        table.formulas[_BOND] = {"2.25·η_1·min((132 − φ)/100, 1)·f_ctd": None}
        table.formulas[_CD] = {_CONCRETE_ROUND_BARS: None}
        table.formulas[_NEEDED] = {
            "max(α_1·α_2·l_b,rqd, 0.3·l_b,rqd, 10·φ, 100); for a lap, max(1.5·α_2·l_b,rqd, 15·φ, 200)": None
        }
        sheet.note(_FACTORS, symbols=True)
    if links := [(tie, end) for tie, end in ends if end.detail == "link"]:
        note = (
            f"Detail these as closed links of at most {LARGEST_LINK:g} mm, with the hooks or bends of figure 8.5, "
            "round the outer bars of the chord. Where the chord is a strut, put a bar inside each bend."
        )
        table = sheet.table("Links, 8.5", (_TIE, _NODE, _SIZE, VERDICT), note=note)
        for tie, end in links:
            row = table.row()
            label = _named(row, result, tie, end)
            size = row.put(tie.bars.diameter)
            if reason := why_unchecked(end):
                row.not_checked(_ANCHORAGE, reason, label)
            else:
                row.condition(_ANCHORAGE, size <= LARGEST_LINK, label)


def _named(row: TableRow, result: Result, tie: Tie, end: Anchor) -> str:
    name, node = tie_name(result.model, tie), result.model.nodes[end.node].id
    row.put_all(name, node)
    return f"Tie {name} at node {node}"


def _cd(book: CalcBook, tie: Tie, size: Live) -> Live:
    bars = tie.bars
    return rules.concrete_round_bars(
        size, bars.per_layer, bars.layer_gap, book.input("thickness"), book.input("cover")
    )


def _bends(
    sheet: CalcSheet, book: CalcBook, result: Result, strengths: Strengths, ends: list[tuple[Tie, Anchor]]
) -> dict[int, Live]:
    """Returns the cell of the length that each bent bar has room for."""
    if not ends:
        return {}
    columns = (
        *(_TIE, _NODE, _SIZE, Column("Per bar", "kN", "F_bt", digits=1), _AB),
        *(in_mm("Mandrel", "φ_m", "table 8.1N, (8.1)"), in_mm("Bend takes", "l_m"), in_mm("Ahead", "l_a")),
        *(in_mm("Aside", "l_s"), _BENT_ROOM, UTILISATION, VERDICT),
    )
    note = (
        "Ahead is the straight room for the bar, and aside the room for its leg. The utilisation is what the bend "
        "takes over the room ahead. The room along the bar is used under Lengths."
    )
    table, rooms = sheet.table("Bends, 8.3", columns, note=note), {}
    for tie, end in ends:
        row = table.row()
        label = _named(row, result, tie, end)
        size, force = row.put_all(tie.bars.diameter, end.force / tie.bars.count)
        ab = row.put(_cd(book, tie, size) + size / 2)
        mandrel = row.put(rules.bend_mandrel(force, ab, size, book.input("fck"), strengths.p))
        reach = row.put(rules.bend_reach(mandrel, size))
        if end.straight is not None:
            straight, leg = row.put_all(end.straight, end.leg)
            rooms[id(end)] = row.put(rules.bent_length(straight, leg, mandrel, size))
            row.check(_ANCHORAGE, reach, straight, f"{label}, mandrel")
    table.formulas[_AB] = {f"φ/2, plus {_CONCRETE_ROUND_BARS}": None}
    table.formulas[_BENT_ROOM] = {
        "l_a − φ/2 + l_s − (2 − π/2)·(φ_m + φ)/2, along the bar; 1 mm stands for none": None
    }
    return rooms


def _length(
    row: TableRow, book: CalcBook, result: Result, strengths: Strengths, tie: Tie, end: Anchor, room: Live
) -> None:
    label = _named(row, result, tie, end)
    size, force = row.put_all(end.detail, tie.bars.diameter, end.force / tie.bars.count)[1:]
    stress, eta1 = row.put_all(rules.bar_stress(force, size), end.eta1)
    fbd, cd = row.put_all(
        anchorage.bond_strength(size, book.input("fck"), eta1, strengths.p), _cd(book, tie, size)
    )
    basic = row.put(anchorage.basic_length(size, stress, fbd))
    if end.detail == "lap":
        needed = row.put(anchorage.lap_length(size, basic, cd))
    else:
        needed = row.put(anchorage.design_length(size, basic, cd, end.detail == "bend"))
    if reason := why_unchecked(end):
        row.put_all(None, None)
        row.not_checked(_ANCHORAGE, reason, label)
    else:
        row.check(_ANCHORAGE, needed, row.put(room), label)
