"""The input sheets, which a template and a calc workbook share."""

import math
from dataclasses import dataclass, field
from typing import Any

from soffit_workbooks.inputs.fields import (
    PARTS,
    BarSize,
    Choice,
    ConcreteClass,
    Field,
    Quantity,
    SteelGrade,
    Text,
)
from soffit_workbooks.inputs.form import INPUT_SHEET, PASTE_TOP, SCALAR_HEADER, Group, Paste, Table
from soffit_workbooks.inputs.headers import heading
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.inputs.values import Inputs, Row
from soffit_workbooks.xlsx.page import Cell, Content, Page, Picture, Range

_SPARE_ROWS = 3
_TEXT_WIDTH = 150  # pixels, for a column of free text
_VALUE_COLUMN = SCALAR_HEADER.index("Value")
_HOW_TO = "Fill in the yellow cells, in the units shown, then press Run on the Soffit tab or menu."
_TABLE_HOW_TO = "One row each. Insert rows where you need more; blank rows are passed over."

_NOTATIONS: dict[type[Field], str] = {
    ConcreteClass: "a class such as C30/37",
    SteelGrade: "a grade such as B500B",
    BarSize: "a size such as Ø10 or H10",
}


@dataclass
class InputSheets:
    """The pages, the cell of each single value, and the data rows of each table or pasted block."""

    pages: dict[str, Page] = field(default_factory=dict)
    names: dict[str, Range] = field(default_factory=dict)
    blocks: dict[str, Range] = field(default_factory=dict)


def input_sheets(inputs: Inputs, title: str, stamp: Stamp, sketch: Picture | None) -> InputSheets:
    form = inputs.form
    sheets = InputSheets({name: Page(name) for name in form.sheets()})
    for name, page in sheets.pages.items():
        page.line(
            f"{title}: {name[0].lower()}{name[1:]}" if name[1:2].islower() else f"{title}: {name}", "title"
        )
    if sketch:
        sheets.pages[INPUT_SHEET].figure(sketch)
    for group in form.groups:
        _add_group(sheets, group, inputs)
    for table in form.tables:
        _add_table(sheets, table, inputs)
    for paste in form.pastes:
        _add_paste(sheets, paste, inputs)
        if stamp.action and not inputs[paste.name]:
            sheets.pages[paste.sheet] = _blank_page(paste)
    page = sheets.pages[INPUT_SHEET]
    page.heading("This workbook")
    for label, name, value in stamp.rows():
        cells = (label, None, value, None, name, "Soffit reads this; leave it as it is.")
        page.append(*(Cell(cell, "help") for cell in cells))
    return sheets


def shown(value: Any) -> Content:
    """A value as its cell holds it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value if value is None or isinstance(value, int | float | str) else str(value)


def _input_cell(entry: Field, value: Any) -> Cell:
    if isinstance(entry, Quantity):
        return Cell(shown(value), "input")
    # The text format stops a spreadsheet from making a date of "1-2", or a formula of "-x".
    return Cell(shown(value), "input text", number_format="@")


def _add_group(sheets: InputSheets, group: Group, inputs: Inputs) -> None:
    page = sheets.pages[group.sheet]
    if not page.headers:
        page.line(_HOW_TO, with_next=True)
        page.headers.append(page.append(*(Cell(text, "header") for text in SCALAR_HEADER), with_next=True))
        page.min_widths[_VALUE_COLUMN] = 130
        page.max_widths.update({0: 230, _VALUE_COLUMN: 170, len(SCALAR_HEADER) - 1: 280})
    page.heading(group.title)
    if group.help:
        page.line(group.help, with_next=True)
    for entry in group.fields:
        row = page.append(
            Cell(entry.label),
            Cell(entry.symbol, symbols_from=0),
            _input_cell(entry, inputs[entry.name]),
            Cell(entry.unit),
            Cell(entry.name, "help"),
            Cell(entry.help, "help"),
        )
        sheets.names[entry.name] = Range(page.name, row, _VALUE_COLUMN)
        _validate(page, sheets.names[entry.name], entry)


def _add_table(sheets: InputSheets, table: Table, inputs: Inputs) -> None:
    page = sheets.pages[table.sheet]
    if page.row == 1:
        page.line(_TABLE_HOW_TO)
    page.heading(table.title)
    symbols = ", ".join(f"{c.label} {c.symbol}" for c in table.columns if c.symbol and c.symbol != c.label)
    if table.help or symbols:
        note = f"{table.help} In formulas: {symbols}.".lstrip() if symbols else table.help
        page.append(Cell(note, "note", wide=True, symbols_from=len(table.help)), with_next=True)
    styles = ("header number" if isinstance(column, Quantity) else "header" for column in table.columns)
    titles = (Cell(heading(column), style) for column, style in zip(table.columns, styles, strict=True))
    page.headers.append(page.append(*titles, with_next=True))
    rows: list[Row] = [*inputs[table.name], *({} for _ in range(_SPARE_ROWS))]
    sheets.blocks[table.name] = Range(page.name, page.row, 0, len(rows), len(table.columns))
    for index, column in enumerate(table.columns):
        _validate(page, Range(page.name, page.row, index, len(rows)), column)
        if type(column) is Text:
            page.min_widths[index] = _TEXT_WIDTH
    for row in rows:
        page.append(*(_input_cell(column, row.get(column.name)) for column in table.columns))


def _add_paste(sheets: InputSheets, paste: Paste, inputs: Inputs) -> None:
    page = sheets.pages[paste.sheet]
    page.measured = False
    page.line(_paste_note(paste))
    grid = inputs[paste.name]
    sheets.blocks[paste.name] = Range(page.name, PASTE_TOP, 0, max(len(grid), 1), max([1, *map(len, grid)]))
    for row in grid:
        page.append(*(None if cell is None else Cell(_pasted(cell), "plain") for cell in row))


def _paste_note(paste: Paste) -> str:
    return f"{paste.help} Only its first page is printed. Paste it at cell A{PASTE_TOP + 1}."


def _blank_page(paste: Paste) -> Page:
    """A calc's unused paste sheet. With nothing in its cells it is not printed, so its note is a prompt."""
    prompt = {"validate": "any", "input_message": _paste_note(paste)[:255]}
    return Page(paste.sheet, measured=False, validations=[(Range(paste.sheet, 0, 0), prompt)])


def _pasted(cell: Any) -> Content:
    return cell if isinstance(cell, bool) else shown(cell)


def _allowed(entry: Quantity, cell: str) -> str:
    """A formula that stops a number out of range. Text, such as C30/37 or 10 mm, is left for Run to judge."""
    # A cell holds 5% as 0.05.
    low = min(entry.low, entry.low / PARTS.get(entry.unit, 1))
    whole = f",{cell}=INT({cell})" if entry.whole else ""
    return f"=IF(ISNUMBER({cell}),AND({cell}>={low:.15G},{cell}<={entry.high:.15G}{whole}),TRUE)"


def _validate(page: Page, cells: Range, entry: Field) -> None:
    rule: dict[str, Any] = {"validate": "any"}
    # Excel holds a list as one text, of at most 255 characters between commas.
    if (
        isinstance(entry, Choice)
        and len(",".join(entry.choices)) <= 255
        and "," not in "".join(entry.choices)
    ):
        # The list only offers the choices, since the reader takes other spellings too.
        rule = {"validate": "list", "source": list(entry.choices), "show_error": False}
    elif isinstance(entry, Quantity):
        first = Range(page.name, cells.row, cells.column).address(page.name)
        rule = {"validate": "custom", "value": _allowed(entry, first)}
    elif not entry.help and not isinstance(entry, Choice):
        return
    expected = f"Enter {entry.expected}{', or leave it blank' if entry.optional else ''}."
    if example := _NOTATIONS.get(type(entry)):
        expected += f" Run also reads {example}."
    prompt = f"{expected} {entry.help}" if cells.rows > 1 else expected
    # Excel's limits for these texts.
    texts = {"input_title": entry.label[:32], "input_message": prompt[:255], "error_message": expected[:255]}
    page.validations.append((cells, {**rule, **texts, "error_title": "Soffit"}))
