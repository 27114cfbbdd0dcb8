"""The links of corbels, and those across the thickness at narrow bearings."""

from soffit.eurocode import detailing
from soffit.stm import rules
from soffit.stm.check import Result
from soffit.stm.links import Links
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import UTILISATION, VERDICT, Column
from soffit_workbooks.stm.listing import in_mm
from soffit_workbooks.stm.strengths import Strengths

_PLACE = Column("Node"), Column("Case"), Column("Force", "kN", "F", digits=1)
_CORBEL = (*_PLACE, in_mm("Arm", "a_c"), in_mm("Height", "h_c"))
_NEEDED = Column("Needed", "mm²", "A_s,lnk", digits=0)
_CHOSEN = (
    *(Column("Links", "", "n"), in_mm("Bar", "φ"), Column("Provided", "mm²", "A_s", digits=0)),
    *(UTILISATION, VERDICT),
)
_TABLES = {
    "horizontal corbel links": (
        "Horizontal links of a corbel, J.3(2)",
        (*_CORBEL, Column("Main steel", "mm²", "A_s,main", digits=0), Column("", "", "k_1", digits=2)),
        "For an arm of at most half the height. Spread them over two thirds of the depth below the tie. "
        "The factor is the recommended one: some national annexes ask for more.",
    ),
    "vertical corbel links": (
        "Vertical links of a corbel, J.3(3)",
        (*_CORBEL, Column("", "", "k_2", digits=2)),
        "For an arm of more than half the height, whatever shear the concrete could carry. Spread them over "
        "the arm. The factor is the recommended one: some national annexes ask for more.",
    ),
    "links across the thickness": (
        "Splitting across the thickness, (6.58)",
        (*_PLACE, in_mm("Breadth", "b")),
        "They carry F·(1 − b/t)/4. Their legs run across the thickness, in layers behind the bearing. "
        "Over a pile, keep the bars of the tie close to it, 9.8.1(3).",
    ),
}


def add_links(book: CalcBook, result: Result, strengths: Strengths) -> None:
    if not result.links:
        return
    sheet = book.sheet("Links", "Links besides the ties", "Each is closed, with two legs.")
    for purpose, (title, columns, note) in _TABLES.items():
        if group := [links for links in result.links if links.purpose == purpose]:
            table = sheet.table(title, (*columns, _NEEDED, *_CHOSEN), note=note)
            for links in group:
                row, name = table.row(), result.model.nodes[links.node].id
                force = row.put_all(name, result.truss.cases[links.case], links.force)[-1]
                needed: Live
                if links.purpose == "links across the thickness":
                    breadth = row.put(links.breadth)
                    needed = rules.splitting_steel(force, breadth, book.input("thickness"), strengths.fyd)
                elif links.purpose == "vertical corbel links":
                    factor = row.put_all(links.arm, links.height, rules.K_VERTICAL_LINKS)[-1]
                    needed = rules.vertical_links(factor, force, strengths.fyd)
                else:
                    main = row.put_all(links.arm, links.height, links.main_steel)[-1]
                    needed = rules.horizontal_links(row.put(rules.K_HORIZONTAL_LINKS), main)
                needed, count, size = row.put_all(needed, links.count, links.diameter)
                row.check("Links", needed, row.put(rules.bars_area(2 * count, size)), _label(result, links))
                book.result(_label(result, links), str(links))
    _fit(sheet, book, result, strengths)


def _label(result: Result, links: Links) -> str:
    return f"Node {result.model.nodes[links.node].id}, {links.purpose}"


def _fit(sheet: CalcSheet, book: CalcBook, result: Result, strengths: Strengths) -> None:
    columns = (
        Column("Place"),
        Column("Links", "", "n"),
        in_mm("Bar", "φ"),
        in_mm("Least gap", "s", "8.2(2)"),
    )
    table = sheet.table(
        "Fit", (*columns, in_mm("Needed", "l_req"), in_mm("Spread over"), UTILISATION, VERDICT)
    )
    for links in result.links:
        row = table.row()
        count, size = row.put_all(_label(result, links), links.count, links.diameter)[1:]
        gap = row.put(detailing.minimum_gap(size, book.input("aggregate"), strengths.p))
        needed, extent = row.put_all(rules.room_for_bars(count, size, gap, 0.0), links.extent)
        row.check("Links", needed, extent, f"{_label(result, links)}, fit")
