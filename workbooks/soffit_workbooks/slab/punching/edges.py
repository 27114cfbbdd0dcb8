"""The moments at columns on free edges, as one table of live checks."""

from collections.abc import Sequence

from soffit.eurocode import bending, materials, punching
from soffit.slab.model import Point
from soffit.slab.punching.model import ColumnCheck
from soffit.tracing import largest
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import UTILISATION, VERDICT, Column
from soffit_workbooks.national import live_parameters

_TOPIC = "Moment at edge columns"
_NEUTRAL_AXIS = Column("Neutral axis", "mm", "x_u", digits=0, clause="6.1")
_COLUMNS = (
    Column("Column"),
    Column("Bars"),
    Column("Edge to face", "mm", "y", digits=0),
    Column("Width", "mm", "b_e", digits=0),
    Column("Depth", "mm", "d", digits=0),
    Column("Moment", "kNm", "M_Ed", digits=1),
    Column("Limit", "kNm", "M_max", digits=1, clause="I.1.2(5)"),
    Column("At face", "kNm", "M_f", digits=1),
    Column("Top steel", "mm²/m", "A_s", digits=0),
    _NEUTRAL_AXIS,
    Column("Resistance", "kNm", "M_Rd", digits=1, clause="9.4.2(1)"),
    UTILISATION,
    VERDICT,
)
_NOTES = (
    "A free edge passes its moment to a column over the width b_e of figure 9.9: the column's side plus y, or at a "
    "corner the distance from the other edge to the column's inner face plus y/2.",
    "M_Ed is the greatest moment about the column's centre, and M_f the greatest hogging one at its inner face. A_s is "
    "the mean of the anchored bars, as for punching. The utilisation is the greater of M_Ed/M_max and M_f/M_Rd.",
)


def write_edge_moments(book: CalcBook, checks: Sequence[ColumnCheck]) -> None:
    if not any(check.transfers for check in checks):
        return
    sheet = book.sheet("Edge columns", "Moments at edge and corner columns")
    for note in _NOTES:
        sheet.note(note, symbols=True)
    p, fck = live_parameters(book), book.input("fck")
    fcd, fyd = materials.fcd(fck, p), materials.fyd(book.input("fyk"), p)
    table = sheet.table("", _COLUMNS)
    for check in checks:
        for transfer in check.transfers:
            row, name, bars = table.row(), check.column.name, _direction(transfer.normal)
            steel, d = check.steel.across(transfer.normal)
            *_, be, d, moment = row.put_all(name, bars, transfer.y, transfer.width, d, transfer.moment)
            limit, at_face, steel = row.put_all(punching.transfer_limit(be, d, fck), transfer.at_face, steel)
            xu = row.put(bending.neutral_axis(steel, 1000, d, fck, fcd, fyd))
            resistance = row.put(bending.resistance_at(xu, be, d, fck, fcd))
            used = largest(moment / limit, at_face / largest(resistance, 1e-3))
            row.utilisation(_TOPIC, used, f"Column {name}, bars {bars}")
    table.formulas[_NEUTRAL_AXIS] = {"A_s·f_yd/(λ·η·f_cd·1000), or less where the bars do not yield": None}


def _direction(normal: Point) -> str:
    return "in x" if abs(normal[1]) < 1e-3 else "in y" if abs(normal[0]) < 1e-3 else "skew"
