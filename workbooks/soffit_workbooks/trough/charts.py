"""Charts along the bridge."""

from collections.abc import Mapping

from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import CalcTable, Column
from soffit_workbooks.trough.reading import spans
from soffit_workbooks.xlsx.page import Chart, Series

X = Column("x", "m", digits=2, given=True)
ALONG = "Distance along the bridge [m]"
_HEIGHT = 247  # four to a page


def along(
    book: CalcBook,
    table: CalcTable,
    title: str,
    y_title: str,
    columns: Mapping[str, int],
    *,
    y_down: bool = False,
    x_title: str = ALONG,
) -> Chart:
    """A chart of the named columns against the first. Every second line is dashed, so that equal lines show."""
    series = tuple(
        Series(name, table.column(0), table.column(column), "dashed" if index % 2 else "solid")
        for index, (name, column) in enumerate(columns.items())
    )
    return Chart(
        title, x_title, y_title, series, x_limits=(0, sum(spans(book.inputs))), y_down=y_down, height=_HEIGHT
    )
