"""Pages to the bytes of an `.xlsx`."""

import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter

from soffit import __version__
from soffit_workbooks.xlsx.charts import native_chart
from soffit_workbooks.xlsx.measure import Sizes, measure, repeated_row, repeated_rows, wide_end
from soffit_workbooks.xlsx.page import (
    FIGURE_WIDTH,
    ROW_HEIGHT,
    RUNNING_HEAD,
    Cell,
    Chart,
    Page,
    Picture,
    Range,
)
from soffit_workbooks.xlsx.styles import STYLES, VERDICT_COLOURS

_SUBSCRIPT = re.compile(r"(?<=[^\s_])_([^\W_²³⁴]+(?:,[^\W_²³⁴]+)*)")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_A4 = 9
_PRINTED_BULK_ROWS = 45  # a pasted export would fill thousands of pages


def to_xlsx(
    pages: Sequence[Page], names: Mapping[str, Range], title: str, properties: Mapping[str, str]
) -> bytes:
    stream = io.BytesIO()
    workbook = xlsxwriter.Workbook(stream, {"in_memory": True})
    workbook.set_properties({"title": _CONTROL.sub(" ", title), "comments": f"Soffit {__version__}"})
    for name, value in properties.items():
        workbook.set_custom_property(name, value, "text")
    writer = _Writer(workbook, title)
    for page in pages:
        writer.add(page)
    for name, cells in names.items():
        workbook.define_name(name, "=" + cells.address(fixed=True))
    workbook.close()
    return stream.getvalue()


class _Writer:
    def __init__(self, workbook: Any, title: str) -> None:
        self._workbook = workbook
        self._page_header = "&L&8 " + _CONTROL.sub(" ", title)[:100].replace("&", "&&") + "&R&8&A"
        self._formats: dict[tuple[str, str, bool], Any] = {}
        self._verdict_formats = {word: workbook.add_format(look) for word, look in VERDICT_COLOURS.items()}

    def add(self, page: Page) -> None:
        sheet = self._workbook.add_worksheet(page.name)
        sizes = measure(page)
        for column, width in enumerate(sizes.widths):
            sheet.set_column_pixels(column, column, width, None, {"hidden": not width})
        for row in range(page.row) if page.measured else sizes.heights:
            sheet.set_row_pixels(row, sizes.heights.get(row, ROW_HEIGHT))
        cells_and_head = list(page.cells.items())
        if page.running_head:
            row, column, text = page.running_head
            cells_and_head.append(((row, column), Cell(text, "running head", f"={RUNNING_HEAD}", wide=True)))
        for (row, column), cell in cells_and_head:
            end = wide_end(page, row)
            last = (end if end and column < end else len(sizes.widths)) - 1
            if cell.wide and column < last:
                sheet.merge_range(row, column, row, last, "", self._format(cell))
            self._write(sheet, row, column, cell)
        for row, figure in page.figures:
            self._draw(sheet, row, figure, sizes)
        for cells, rule in page.validations:
            sheet.data_validation(*cells.corners, rule)
        self._colour_verdicts(sheet, page)
        self._set_up(sheet, page, sizes)

    def _format(self, cell: Cell, subscript: bool = False) -> Any:
        key = cell.style, cell.number_format, subscript
        if key not in self._formats:
            look = {**STYLES[cell.style], "num_format": cell.number_format or "General"}
            self._formats[key] = self._workbook.add_format({**look, "font_script": 2} if subscript else look)
        return self._formats[key]

    def _write(self, sheet: Any, row: int, column: int, cell: Cell) -> None:
        value, look = cell.value, self._format(cell)
        if cell.formula:
            cached = _CONTROL.sub(" ", value) if isinstance(value, str) else value
            sheet.write_formula(row, column, cell.formula, look, cached)
        elif value is None or value == "":
            sheet.write_blank(row, column, None, look)
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, look)
        elif not isinstance(value, str):
            sheet.write_number(row, column, value, look)
        elif len(runs := self._runs(cell, value)) > 2:
            sheet.write_rich_string(row, column, *runs, look)
        else:
            sheet.write_string(row, column, value, look)

    def _runs(self, cell: Cell, text: str) -> list[Any]:
        """The text as formats and fragments, where it needs more than one."""
        if text.startswith("<r>"):
            # XlsxWriter would copy such a string into the file as XML.
            return [self._format(cell), text[:1], self._format(cell), text[1:]]
        if cell.symbols_from is None:
            return []
        pieces = _SUBSCRIPT.split(text[cell.symbols_from :])
        pieces[0] = text[: cell.symbols_from] + pieces[0]
        return [
            run for i, piece in enumerate(pieces) if piece for run in (self._format(cell, i % 2 == 1), piece)
        ]

    def _draw(self, sheet: Any, row: int, figure: Chart | Picture, sizes: Sizes) -> None:
        if isinstance(figure, Chart):
            options = {"x_offset": 4, "y_offset": 4, "description": figure.title, "object_position": 2}
            sheet.insert_chart(row, 0, native_chart(self._workbook, figure), options)
            return
        scale = min((sizes.page_height - 4 * ROW_HEIGHT) / figure.height, 1)
        placing = {
            "image_data": io.BytesIO(figure.png),
            "x_scale": scale * figure.scale,
            "y_scale": scale * figure.scale,
            "x_offset": max(int(FIGURE_WIDTH - figure.width * scale) // 2, 2),
            "y_offset": 4,
            "description": _CONTROL.sub(" ", figure.description),
            "object_position": 2,
        }
        sheet.insert_image(row, 0, "drawing.png", placing)

    def _colour_verdicts(self, sheet: Any, page: Page) -> None:
        for cells in page.verdicts:
            first = Range(page.name, cells.row, cells.column).address(page.name)
            for word, look in self._verdict_formats.items():
                test = f'=LEFT({first},{len(word)})="{word}"' if word else f"=LEN({first})>0"
                rule = {"type": "formula", "criteria": test, "format": look, "stop_if_true": True}
                sheet.conditional_format(*cells.corners, rule)

    def _set_up(self, sheet: Any, page: Page, sizes: Sizes) -> None:
        sheet.set_paper(_A4)
        if sizes.landscape:
            sheet.set_landscape()
        sheet.set_margins(left=0.39, right=0.39, top=0.65, bottom=0.6)
        sheet.fit_to_pages(1, 0)
        if page.figures:
            sheet.print_area(0, 0, page.row - 1, len(sizes.widths) - 1)
        elif not (page.measured or page.hidden) and page.row > _PRINTED_BULK_ROWS:
            sheet.print_area(0, 0, _PRINTED_BULK_ROWS - 1, len(sizes.widths) - 1)
        sheet.set_h_pagebreaks(sizes.breaks)
        sheet.set_header(self._page_header)
        sheet.set_footer(f"&L&8Soffit {__version__}&R&8Page &P of &N")
        sheet.repeat_rows(repeated_rows(page)[0], repeated_row(page))
        if page.measured:
            sheet.hide_gridlines(2)
        if 0 < repeated_row(page) < 6:
            sheet.freeze_panes(repeated_row(page) + 1, 0)
        if page.numbered:
            sheet.print_row_col_headers()
        if page.hidden:
            sheet.hide()
