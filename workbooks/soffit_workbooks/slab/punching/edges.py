"""The moments at columns on free edges, as one table of live checks."""

from collections.abc import Sequence

from soffit.slab.punching.model import ColumnCheck
from soffit.slab.punching.transfer import EDGE_MOMENT
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column

_COLUMNS = (
    Column("Column"),
    Column("Bars"),
    Column("Edge to face", "mm", "y", digits=0),
    Column("Width", "mm", "b_e", digits=0),
    Column("Depth", "mm", "d", digits=0),
    Column("Moment", "kNm", "M_Ed", digits=1),
    Column("Limit", "kNm", "M_max", digits=1),
    Column("At face", "kNm", "M_f", digits=1),
    Column("Top steel", "mm²/m", "A_s", digits=0),
    Column("Neutral axis", "mm", "x_u", digits=0),
    Column("Resistance", "kNm", "M_Rd", digits=1),
)
_NOTES = (
    "A free edge passes its moment to a column over the width b_e of figure 9.9: the column's side plus y, or at a "
    "corner the distance from the other edge to the column's inner face plus y/2.",
    "M_Ed is the greatest moment about the column's centre, and M_f the greatest hogging one at its inner face. A_s is "
    "the mean of the anchored bars, as for punching. A_be is that steel within b_e.",
)


def write_edge_moments(book: CalcBook, columns: Sequence[ColumnCheck]) -> None:
    if checks := [check for column in columns for check in column.checks if check.kind == EDGE_MOMENT]:
        sheet = book.sheet("Edge columns", "Moments at edge and corner columns")
        for note in _NOTES:
            sheet.note(note, symbols=True)
        sheet.check_table("", _COLUMNS, checks)
