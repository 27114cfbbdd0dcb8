"""Column widths, row heights and page breaks, so that nothing is clipped on screen or on A4."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate

from xlsxwriter.utility import xl_pixel_width

from soffit_workbooks.xlsx.page import FIGURE_WIDTH, ROW_HEIGHT, Cell, Chart, Page, Picture
from soffit_workbooks.xlsx.styles import STYLES

_PADDING = 20
_WIDEST_COLUMN = 310
_NARROWEST_PAGE = 700
_TALLEST_ROW = 545
_SMALLEST_SCALE = 0.6
_USUAL_RUNNING_HEAD = "Project: 24-117 Harbour extension, quay 7, revision B"
_TITLE_SHARE, _MOST_ROWS_ABOVE_HEADER = 0.62, 5
_PORTRAIT, _LANDSCAPE = (718, 990), (1047, 665)  # printable width and height of A4, a little short


@dataclass(frozen=True)
class Sizes:
    widths: list[int]
    heights: dict[int, int]
    landscape: bool
    page_height: int
    breaks: list[int]


def measure(page: Page) -> Sizes:
    widths = _widths(page)
    heights: dict[int, int] = {}
    for (row, column), cell in page.cells.items():
        if isinstance(cell.value, str) and cell.style != "plain":
            room = sum(widths[column : wide_end(page, row)]) if cell.wide else widths[column]
            heights[row] = max(heights.get(row, ROW_HEIGHT), _height(cell, room))
    if page.running_head:
        row, column, text = page.running_head
        # A merged cell does not grow when the project is filled in, so there is room for a usual one.
        needed = (_height(Cell(each), sum(widths[column:])) for each in (text, _USUAL_RUNNING_HEAD))
        heights[row] = max(heights.get(row, 0), *needed)
    tall_figure = any(figure.height > 560 for _, figure in page.figures)
    # Smaller print is worth it for a tall drawing, or to turn several pages into one.
    height = sum(heights.get(row, ROW_HEIGHT) for row in range(page.row + 1))
    one_page = _LANDSCAPE[1] / _LANDSCAPE[0] < height / sum(widths) < _PORTRAIT[1] / _PORTRAIT[0]
    landscape = sum(widths) > (1250 if tall_figure else 1150 if one_page else 1000)
    paper_width, paper_height = _LANDSCAPE if landscape else _PORTRAIT
    repeated = sum(heights.get(row, ROW_HEIGHT) for row in repeated_rows(page))
    page_height = int(paper_height * max(sum(widths) / paper_width, 1)) - repeated
    # The first page holds the repeated rows once, among its own.
    breaks = _breaks(page, heights, page_height, repeated - ROW_HEIGHT if page.running_head else 0)
    return Sizes(widths, heights, landscape, page_height, breaks)


def fitted(figure: Chart | Picture, page: Page) -> Chart | Picture:
    """A drawing made smaller to end the first printed page, unless that would leave it hard to read."""
    sizes = measure(page)
    room = sizes.page_height - sum(sizes.heights.get(row, ROW_HEIGHT) for row in range(page.row + 4))
    scale = room / figure.height
    if isinstance(figure, Chart) or not _SMALLEST_SCALE <= scale < 1:
        return figure
    return replace(figure, width=round(figure.width * scale), height=room, scale=scale)


def repeated_row(page: Page) -> int:
    """What tops each printed page: the header where there is just one, else the title."""
    single = len(page.headers) == 1 and all(row < page.headers[0] for row, _ in page.figures)
    if single and page.running_head:
        single = page.headers[0] - page.running_head[0] <= _MOST_ROWS_ABOVE_HEADER
    return page.headers[0] if single else 0


def repeated_rows(page: Page) -> range:
    """With the rows above the header, from the one that holds the running head."""
    last = repeated_row(page)
    return range(page.running_head[0] if page.running_head else last, last + 1)


def add_running_head(page: Page, text: str) -> None:
    """A page header cannot hold a formula, so the project is printed from a cell in the repeated rows.

    It shares the title's row, or the line above a header that stands far down the sheet.
    """
    header = repeated_row(page)
    row = header - 1 if header > _MOST_ROWS_ABOVE_HEADER else 0
    edges = list(accumulate(_widths(page)))
    column = 1 + min(range(len(edges) - 1), key=lambda i: abs(edges[i] - _TITLE_SHARE * edges[-1]))
    page.running_head = row, column, text
    if row and any(start <= header for start in measure(page).breaks):
        # The pages before the header need the project too, so the title is repeated in its place.
        page.running_head = 0, column, text


def wide_end(page: Page, row: int) -> int | None:
    """The column before which a wide cell ends, if that is short of the right edge."""
    return page.running_head[1] if page.running_head and page.running_head[0] == row else None


@lru_cache(maxsize=4096)
def _text_width(text: str) -> int:
    # These widths are for 11 pt, so our 10 pt has a tenth to spare for bold and for other renderers.
    return int(xl_pixel_width(text))


def _needed(cell: Cell, widest_text: int) -> int:
    value = cell.value
    if isinstance(value, str):
        pieces = re.split("[ \n]", value) if cell.style.startswith("header") else value.split("\n")
        return min(max(map(_text_width, pieces), default=0) + _PADDING, widest_text)
    if value is None:
        return 1
    decimals = len(cell.number_format.rpartition(".")[2]) if "." in cell.number_format else 0
    if not cell.number_format:
        shown = f"{value:.10g}"
    else:
        shown = "-0.000E+00" if "E" in cell.number_format else f"{value:.{decimals}f}"
    # A live number may gain a digit or a sign.
    return 7 * (len(shown) + 2 * bool(cell.formula)) + _PADDING


def _widths(page: Page) -> list[int]:
    widths = [0] * (max((column for _, column in page.cells), default=0) + 1)
    for (_, column), cell in page.cells.items():
        widest_text = page.max_widths.get(column, _WIDEST_COLUMN)
        needed = 1 if cell.wide else _needed(cell, widest_text) if page.measured else 80
        widths[column] = max(widths[column], needed, page.min_widths.get(column, 64))
    for row in page.headers:
        for column in range(len(widths)):
            if (title := page.cells.get((row, column))) and not title.wide:
                # A header may wrap, but not into a tower.
                widths[column] = max(widths[column], min(_text_width(str(title.value)) // 3 + _PADDING, 150))
    least = FIGURE_WIDTH + 10 if page.figures else _NARROWEST_PAGE
    stretch = min(max(least / max(sum(widths), 1), 1), 1.3)
    widths = [math.ceil(width * stretch) for width in widths]
    # Empty columns make up the rest: LibreOffice cannot shrink one very wide column to fit the paper.
    spare = max(least - sum(widths), 0)
    count = math.ceil(spare / _WIDEST_COLUMN)
    return widths + [math.ceil(spare / count) for _ in range(count)]


def _height(cell: Cell, room: int) -> int:
    scale = STYLES[cell.style].get("font_size", 10) / 10
    lines = sum(_lines(line, (room - _PADDING) / scale) for line in str(cell.value).split("\n"))
    return min(math.ceil(lines * 17 * scale) + 2, _TALLEST_ROW)


def _lines(text: str, room: float) -> int:
    if _text_width(text) <= room:
        return 1
    lines, used = 1, 0.0
    for word in text.split(" "):
        width = _text_width(word)
        if used and used + width > room:
            lines, used = lines + 1, 0
        lines += int(width // room)
        used += width % room + 3
    return lines


def _breaks(page: Page, heights: dict[int, int], page_height: int, more_on_first: int) -> list[int]:
    """Rows that start a printed page. No figure is cut, and no heading is left behind."""
    breaks: list[int] = []
    used = block = start = 0
    together = set(page.with_next)
    # Only one header can be repeated, so a table among others is not split if it fits on a page.
    for rows in page.tables if not repeated_row(page) else ():
        if sum(heights.get(row, ROW_HEIGHT) for row in rows) < page_height - 5 * ROW_HEIGHT:
            together.update(rows[:-1])
    # A gap after the last row must not start a page of its own.
    end = page.row if page.figures else max((row + 1 for row, _ in page.cells), default=0)
    for row in range(end if page.measured else 0):
        block += heights.get(row, ROW_HEIGHT)
        if row not in together:
            if used and used + block > page_height + (0 if breaks else more_on_first):
                breaks.append(start)
                used = 0
            used, block, start = used + block, 0, row + 1
    return breaks[:1023]  # Excel's limit
