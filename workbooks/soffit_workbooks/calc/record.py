"""The guard against a stale OK: a copy of the inputs as they were run, and formulas that compare them."""

from collections.abc import Sequence

from soffit.tracing import value_of
from soffit_workbooks.calc.book import RECORD, CalcBook
from soffit_workbooks.calc.formula import formula_of
from soffit_workbooks.calc.watching import (
    DESCRIPTION,
    NAME,
    UNIT,
    found_at,
    row_holds,
    sheet_conditions,
    table_head,
    unmoved,
)
from soffit_workbooks.inputs.fields import Choice, Field, Quantity
from soffit_workbooks.inputs.form import TITLE_BLOCK
from soffit_workbooks.inputs.template import shown
from soffit_workbooks.inputs.values import Grid, all_blank
from soffit_workbooks.xlsx.page import Cell, Page, Range

_CHANGED, _COPY = 1, 2  # columns
_NOTE = "Note from reading"
STALE_CELL = Range(RECORD, 1, _CHANGED)
EDITED_CELL = Range(RECORD, 2, _CHANGED)  # true after a valid edit of a live input too
RUNNING_HEAD_CELL = Range(RECORD, 3, _COPY)


def record_page(book: CalcBook) -> Page:
    page = Page(RECORD, hidden=True, measured=False)
    page.append(*(Cell(text, "plain") for text in ("Input", "Changed", "Value when run")))
    page.append(Cell("Out of date", "plain"))
    page.append(Cell("Any input edited", "plain"))
    # LibreOffice drops a space from the end of a stored result, so the text must not end in one.
    formula = '="Project:"&IF(project="",""," "&project)&IF(revision="","",", revision "&revision)'
    page.append(Cell("Head of each page", "plain"), None, Cell(running_head(book), "plain", formula))
    form, sheets, first = book.inputs.form, book.input_sheets, page.row
    live = [same for entry in form.fields() for same in _compare_single(page, book, entry)]
    for holds in book.assumptions:
        if not value_of(holds):
            raise ValueError("an assumption must hold for the inputs that were run")
        _compare(page, "Assumption", formula_of(holds, RECORD, book.ledger.stand_in())[1:])
    heads = {table.name: table_head(sheets, table) for table in form.tables}
    for name, block in sheets.blocks.items():
        head = heads.get(name) or Range(block.sheet, 0, 0, block.row)
        _compare_block(page, book, f"Head of {name}", head, head)
        live += _compare_block(page, book, name, block, head)
    for source in sheets.pages.values():
        for conditions in sheet_conditions(form, sheets, source):
            _compare(page, f"Layout of {source.name}", conditions)
    page.cells[STALE_CELL.row, _CHANGED] = _any_changed(first, page.row)
    for same in live:
        _compare(page, "Live input", same)
    page.cells[EDITED_CELL.row, _CHANGED] = _any_changed(first, page.row)
    for note in book.inputs.notes:
        page.append(Cell(_NOTE, "plain"), None, Cell(note, "plain"))
    return page


def running_head(book: CalcBook) -> str:
    """What each printed page says of the project, until the title block is edited."""
    project, revision = book.inputs["project"], book.inputs["revision"]
    return f"Project: {project or ''}".rstrip() + (f", revision {revision}" if revision else "")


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


def _any_changed(first: int, end: int) -> Cell:
    return Cell(False, "plain", f"=SUM({Range(RECORD, first, _CHANGED, end - first).address(RECORD)})>0")


def _compare_single(page: Page, book: CalcBook, entry: Field) -> list[str]:
    """Returns the condition that the input is as it was run, if it is live."""
    name, value, cell = entry.name, book.inputs[entry.name], book.input_sheets.names[entry.name]
    # A name follows a cell that is dragged aside, and would not see the value typed in its place.
    labels = row_holds(book.input_sheets.pages[cell.sheet], cell, DESCRIPTION, UNIT, NAME)
    in_place = f"{_equal(name, found_at(cell, cell))},{labels}"
    if entry in TITLE_BLOCK.fields:
        _compare(page, f"Row of {name}", in_place)
        return []
    same = _equal(name, Range(RECORD, page.row, _COPY).address(RECORD))
    valid = _still_valid(entry) if name in book.live and value is not None else ""
    _compare(page, name, f"{valid or same},{in_place}", Cell(shown(value), "plain"))
    return [same] if valid else []


def _equal(first: str, second: str) -> str:
    # EXACT alone takes the text "6" for the number, and = alone a blank for 0.
    return f"EXACT({first},{second}),{first}={second}"


def _compare(page: Page, name: str, conditions: str, *copy: Cell) -> None:
    page.append(Cell(name, "plain"), _changed(conditions), *copy)


def _changed(conditions: str) -> Cell:
    return Cell(0, "plain", f"=IFERROR(IF(AND({conditions}),0,1),1)")


def _still_valid(entry: Field) -> str:
    name = entry.name
    if isinstance(entry, Quantity):
        return f"{_in_range(entry, name)}=1"
    if isinstance(entry, Choice):
        return "OR(" + ",".join(f'{name}="{choice}"' for choice in entry.choices) + ")"
    return ""


def _compare_block(page: Page, book: CalcBook, name: str, block: Range, head: Range) -> list[str]:
    """Returns, for each live column, the condition that it is as it was run."""
    source = book.input_sheets.pages[block.sheet]
    columns = next((table.columns for table in book.inputs.form.tables if table.name == name), ())
    live = {i: column for i, column in enumerate(columns) if f"{name}.{column.name}" in book.live}
    parts = [(i, 1) for i in range(block.columns)] if live else [(0, block.columns)]
    top, unedited = page.row + len(parts), []
    for first, count in parts:
        cells = Range(block.sheet, block.row, first, block.rows, count)
        now, size = cells.address(fixed=True), block.rows * count
        then = Range(RECORD, top, _COPY + first, block.rows, count).address(RECORD)
        # Without the &"" LibreOffice's EXACT takes no number in a range for equal.
        same = f'EXACT({now}&"",{then}&"")*({now}={then})'
        if isinstance(entry := live.get(first), Quantity):
            unedited.append(f"SUMPRODUCT({same})={size}")
            same = f'({then}="")*({now}="")+({then}<>"")*{_in_range(entry, now)}'
        _compare(page, name, f"SUMPRODUCT({same})={size},{unmoved(cells, head)}")
    for row in range(block.row, block.row + block.rows):
        written = (source.cells.get((row, column)) for column in range(block.columns))
        # A subscript takes an underscore out of the text, so the copy is set with it too.
        copies = (
            Cell(c.value, "plain", symbols_from=c.symbols_from) if c and c.value is not None else None
            for c in written
        )
        # The checks' formulas follow a live cell that is dragged out of its table.
        used = (Range(block.sheet, row, i) for i in live if source.cells[row, i].value is not None)
        in_place = ",".join(f"{cell.address(fixed=True)}={found_at(cell, head)}" for cell in used)
        page.append(None, _changed(in_place) if in_place else None, *copies)
    return unedited


def _in_range(entry: Quantity, cells: str) -> str:
    """1 for each cell that holds a number which the declaration allows, else 0. Text compares above any number."""
    # The +0 makes every evaluator take INT over the whole range.
    whole = f"*({cells}=INT({cells}+0))" if entry.whole else ""
    return f'({cells}<>"")*({cells}>={entry.low:.15G})*({cells}<={entry.high:.15G}){whole}'
