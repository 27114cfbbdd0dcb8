"""The guard against a stale OK: a copy of the inputs as they were run, and formulas that compare them."""

from collections.abc import Sequence

from soffit.tracing import value_of
from soffit_workbooks.calc.book import RECORD, CalcBook
from soffit_workbooks.calc.formula import formula_of
from soffit_workbooks.inputs.fields import Choice, Field, Quantity
from soffit_workbooks.inputs.form import SCALAR_HEADER, TITLE_BLOCK
from soffit_workbooks.inputs.template import shown
from soffit_workbooks.inputs.values import Grid, all_blank
from soffit_workbooks.xlsx.layout import LAST_ROW
from soffit_workbooks.xlsx.page import Cell, Page, Range

_CHANGED, _COPY = 1, 2  # columns
_NOTE = "Note from reading"
STALE_CELL = Range(RECORD, 1, _CHANGED)


def record_page(book: CalcBook) -> Page:
    page = Page(RECORD, hidden=True, measured=False)
    page.append(*(Cell(text, "plain") for text in ("Input", "Changed", "Value when run")))
    page.append(Cell("Out of date", "plain"))
    for entry in book.inputs.form.fields():
        if entry not in TITLE_BLOCK.fields:
            value = book.inputs[entry.name]
            copy = Range(RECORD, page.row, _COPY).address(RECORD)
            test = _still_valid(entry) if entry.name in book.live and value is not None else ""
            # EXACT alone takes the text "6" for the number, and = alone a blank for 0.
            test = test or f"EXACT({entry.name},{copy}),{entry.name}={copy}"
            _compare(page, entry.name, f"AND({test},{_in_place(book, entry)})", Cell(shown(value), "plain"))
    for holds in book.assumptions:
        if not value_of(holds):
            raise ValueError("an assumption must hold for the inputs that were run")
        _compare(page, "Assumption", formula_of(holds, RECORD, book.ledger.stand_in())[1:])
    for name, block in book.input_sheets.blocks.items():
        _compare_block(page, book, name, block)
    for sheet in dict.fromkeys(block.sheet for block in book.input_sheets.blocks.values()):
        # Rows typed below a table lie outside its copy. Whole columns would be slow to count.
        source = book.input_sheets.pages[sheet]
        filled = sum(cell.value not in (None, "") for cell in source.cells.values())
        columns = max((column for _, column in source.cells), default=0) + 1
        used = Range(sheet, 0, 0, min(source.row + 1000, LAST_ROW), columns + 10)
        _compare(page, f"Cells on {sheet}", f"COUNTA({used.address(fixed=True)})={filled}")
    changes = Range(RECORD, STALE_CELL.row + 1, _CHANGED, page.row).address(RECORD)
    page.cells[STALE_CELL.row, _CHANGED] = Cell(False, "plain", f"=SUM({changes})>0")
    for note in book.inputs.notes:
        page.append(Cell(_NOTE, "plain"), None, Cell(note, "plain"))
    return page


def recorded_notes(record: Grid) -> tuple[str, ...]:
    """The warnings about the file that was run. Its calc, being tidy, would not give them again."""
    return tuple(str(row[_COPY]) for row in record if len(row) > _COPY and row[0] == _NOTE)


def recorded_inputs(record: Grid) -> tuple[dict[str, object], dict[str, list[Sequence[object]]]]:
    """Each single value as it was run, and the rows of each table and pasted block, by name."""
    singles: dict[str, object] = {}
    blocks: dict[str, list[Sequence[object]]] = {}
    name = ""
    for row in record[STALE_CELL.row + 1 :]:
        if row and row[0] is not None:
            name = str(row[0])
            singles[name] = row[_COPY] if len(row) > _COPY else None
        elif not all_blank(row[_COPY:]):
            blocks.setdefault(name, []).append(row[_COPY:])
    return singles, blocks


def _in_place(book: CalcBook, entry: Field) -> str:
    """A name follows a cell that is dragged aside, and would not see the value typed in its place."""
    cell = book.input_sheets.names[entry.name]
    label = Range(cell.sheet, cell.row, SCALAR_HEADER.index("Name")).address(fixed=True)
    header = Range(cell.sheet, book.input_sheets.pages[cell.sheet].headers[0], cell.column).address(
        fixed=True
    )
    name = entry.name
    return f'ROW({name})=ROW({label}),COLUMN({name})=COLUMN({header}),{label}="{name}"'


def _compare(page: Page, name: str, unchanged: str, *copy: Cell) -> None:
    page.append(Cell(name, "plain"), _changed(unchanged), *copy)


def _changed(unchanged: str) -> Cell:
    return Cell(0, "plain", f"=IFERROR(IF({unchanged},0,1),1)")


def _still_valid(entry: Field) -> str:
    name = entry.name
    if isinstance(entry, Quantity):
        return f"{_in_range(entry, name)}=1"
    if isinstance(entry, Choice):
        return "OR(" + ",".join(f'{name}="{choice}"' for choice in entry.choices) + ")"
    return ""


def _compare_block(page: Page, book: CalcBook, name: str, block: Range) -> None:
    source = book.input_sheets.pages[block.sheet]
    columns = next((table.columns for table in book.inputs.form.tables if table.name == name), ())
    live = {i: column for i, column in enumerate(columns) if f"{name}.{column.name}" in book.live}
    parts = [(i, 1) for i in range(block.columns)] if live else [(0, block.columns)]
    top = page.row + len(parts)
    for first, count in parts:
        now = Range(block.sheet, block.row, first, block.rows, count).address(fixed=True)
        then = Range(RECORD, top, _COPY + first, block.rows, count).address(RECORD)
        # Without the &"" LibreOffice's EXACT takes no number in a range for equal.
        same = f'EXACT({now}&"",{then}&"")*({now}={then})'
        if isinstance(entry := live.get(first), Quantity):
            same = f'({then}="")*({now}="")+({then}<>"")*{_in_range(entry, now)}'
        _compare(page, name, f"SUMPRODUCT({same})={block.rows * count}")
    for row in range(block.row, block.row + block.rows):
        cells = (source.cells.get((row, column)) for column in range(block.columns))
        copies = (Cell(c.value, "plain") if c and c.value is not None else None for c in cells)
        unmoved = [_unmoved(block, row, i) for i in live if source.cells[row, i].value is not None]
        page.append(None, _changed(f"AND({','.join(unmoved)})") if unmoved else None, *copies)


def _unmoved(block: Range, row: int, column: int) -> str:
    """Formulas follow a live cell that is dragged out of its table."""
    cell, header = (Range(block.sheet, at, column).address(fixed=True) for at in (row, block.row - 1))
    return f"ROW({cell})=ROW({header})+{row - block.row + 1},COLUMN({cell})=COLUMN({header})"


def _in_range(entry: Quantity, cells: str) -> str:
    """1 for each cell that holds a number which the declaration allows, else 0. Text compares above any number."""
    # The +0 makes every evaluator take INT over the whole range.
    whole = f"*({cells}=INT({cells}+0))" if entry.whole else ""
    return f'({cells}<>"")*({cells}>={entry.low:.15G})*({cells}<={entry.high:.15G}){whole}'
