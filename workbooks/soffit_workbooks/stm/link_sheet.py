"""The links of corbels, and those across the thickness at narrow bearings."""

from soffit.checks import Result
from soffit.stm.member import StrutAndTieDetails
from soffit.stm.steel_checks import HORIZONTAL_LINKS, LINK_FIT, SPLITTING_LINKS, VERTICAL_LINKS
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.stm.columns import BAR, CASE, LEAST_GAP, NODE, counted, in_kn, in_mm, in_mm2

_CORBEL = in_mm("Arm", "a_c"), in_mm("Height", "h_c")
_STEEL = in_mm2("Needed", "A_s,lnk"), counted("Links"), BAR, in_mm2("Provided", "A_s")
_FACTOR = "The factor has its recommended value. Some national annexes ask for more."
_TABLES = {
    HORIZONTAL_LINKS: (
        "Horizontal links of a corbel, J.3(2)",
        (*_CORBEL, in_mm2("Main steel", "A_s,main")),
        "These links are needed where the arm is at most half the height. Spread them over two thirds of the depth "
        f"below the tie. {_FACTOR}",
    ),
    VERTICAL_LINKS: (
        "Vertical links of a corbel, J.3(3)",
        _CORBEL,
        "These links are provided where the arm is more than half the height, whatever shear the concrete could "
        f"carry. Spread them over the arm. {_FACTOR}",
    ),
    SPLITTING_LINKS: (
        "Splitting across the thickness, (6.58)",
        (in_mm("Breadth", "b"),),
        "The legs of these links run across the thickness, in layers behind the bearing. "
        "Over a pile, keep the bars of the tie close to it, 9.8.1(3).",
    ),
}


def add_links(book: CalcBook, result: Result[StrutAndTieDetails]) -> None:
    if not (design := result.details.design).links:
        return
    sheet = book.sheet("Links", "Links besides the ties", "Each link is closed, and has two legs.")
    for kind, (title, columns, note) in _TABLES.items():
        if checks := result.select(kind):
            sheet.check_table(title, (NODE, CASE, in_kn("Force", "F"), *columns, *_STEEL), checks, note)
    room = LEAST_GAP, in_mm("Needed", "b_req"), in_mm("Spread over", "l")
    sheet.check_table(
        "Fit", (NODE, Column("Purpose", shows="links"), counted("Links"), BAR, *room), result.select(LINK_FIT)
    )
    for links in design.links:
        book.result(f"Node {design.model.nodes[links.node].id}, {links.purpose}", str(links))
