"""All the columns on one sheet, then a sheet for each."""

from collections.abc import Mapping, Sequence

from soffit.slab.model import Slab
from soffit.slab.punching.model import ColumnCheck
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.slab.punching.column import add_column_sheet
from soffit_workbooks.slab.punching.drawing import links_in_words
from soffit_workbooks.slab.punching.edges import write_edge_moments

_COLUMNS = (
    Column("Column"),
    Column("Position"),
    Column("Reaction", "kN", "V_Ed", digits=0),
    Column("Eccentricity", "", "β", digits=2),
    Column("Perimeter", "mm", "u_1", digits=0),
    Column("Top steel", "", "ρ_l", digits=4),
    Column("Stress", "MPa", "v_Ed", digits=2),
    Column("Without links", "MPa", "v_Rd,c", digits=2),
    Column("Design when run"),
)
_METHOD = (
    "Punching follows EN 1992-1-1 6.4 with A1:2014, for the case with the greatest β·V. The whole reaction is "
    "taken, with nothing deducted for load inside the perimeter. β is the greater of the value for the column's "
    "position and that from its moments. Top steel is raised first; where that is not enough, links are added.",
    "The control perimeter is the shortest that closes round the column or runs straight out to edges of the "
    "slab, less the sectors behind openings within 6d.",
)


def write_punching(
    book: CalcBook, slab: Slab, checks: Sequence[ColumnCheck], link_marks: Mapping[str, str] | None = None
) -> None:
    """The book's inputs must hold fck, fyk and the parameters of `COLUMN_PUNCHING`."""
    if not checks:
        return
    book.basis("Punching", *_METHOD)
    overview = book.sheet(
        "Punching",
        "Punching at the columns",
        "Each column has its own sheet, with its checks. Clauses are of EN 1992-1-1.",
    )
    write_edge_moments(book, checks)
    rows = []
    for check in checks:
        mark = (link_marks or {}).get(check.column.name, "")
        figures = add_column_sheet(book, slab, check, mark)
        design = (
            check.outcome
            if check.outcome != "links" or not check.links
            else links_in_words(check.links, mark)
        )
        rows.append((check.column.name, check.site.position, *figures, design))
    overview.table("", _COLUMNS, rows)
    if any(check.action and not (check.action.ex or check.action.ey) for check in checks):
        overview.note(
            "A column with no moment has β by position. That holds where the frame is braced and adjacent spans "
            "differ by no more than 25 % (6.4.3(6)). Otherwise give the columns their storey heights."
        )
