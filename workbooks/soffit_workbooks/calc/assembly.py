"""A filled `CalcBook` as a file."""

from soffit.checks.verdicts import NO_CAPACITY
from soffit_workbooks.calc.book import BASIS, CHECK_LIST, RECORD, BasisSection, CalcBook
from soffit_workbooks.calc.ledger import STALE_NAME
from soffit_workbooks.calc.record import RUNNING_HEAD_CELL, STALE_CELL, record_page, running_head
from soffit_workbooks.calc.summary import check_list_page, summary_page
from soffit_workbooks.xlsx.files import SEAL_PROPERTY, sealed
from soffit_workbooks.xlsx.measure import add_running_head
from soffit_workbooks.xlsx.page import RUNNING_HEAD, Cell, Page
from soffit_workbooks.xlsx.write import to_xlsx

_HOW_TO_READ = (
    "Blue on yellow is input. Upright numbers are live formulas, which use the names on the input sheets. "
    "Italic numbers on grey come from the run and do not follow an edit.",
    'Edit an input that the run relied on and every verdict turns to "out of date". The hidden sheet '
    f'"{RECORD}" keeps the inputs as they were run, and the formulas that compare them.',
    f"A check holds at a utilisation of 1 or less; {NO_CAPACITY:g} stands for a demand with no capacity. "
    'What is "not checked" never counts as OK.',
    f'The hidden sheet "{CHECK_LIST}" gives the id of every check. A check that is named in the table Waivers shows '
    'as "checked elsewhere", and is listed under the verdict.',
)


def calc_bytes(book: CalcBook, source: bytes = b"") -> bytes:
    """`source` identifies the file that was run, whose next run may replace this calc."""
    sheets = [sheet.finish() for sheet in book.sheets]
    pages = [summary_page(book), *book.input_sheets.pages.values(), *sheets, _basis_page(book)]
    for page in pages:
        if page.cells and not page.hidden:
            add_running_head(page, running_head(book))
    pages += [record_page(book), *([check_list_page(book)] if book.checks else [])]
    names = {**book.input_sheets.names, STALE_NAME: STALE_CELL, RUNNING_HEAD: RUNNING_HEAD_CELL}
    return sealed(to_xlsx(pages, names, book.title, SEAL_PROPERTY), [source, *book.attachments.values()])


def _basis_page(book: CalcBook) -> Page:
    page = Page(BASIS)
    page.line(BASIS, "title")
    sections = [*book.basis_sections, BasisSection("Reading this workbook", _HOW_TO_READ, (), ())]
    for title in dict.fromkeys(section.title for section in sections):
        page.heading(title)
        for section in (section for section in sections if section.title == title):
            for paragraph in section.paragraphs:
                page.line(paragraph, "body")
            if section.header:
                page.append(*(Cell(text, "header") for text in section.header), with_next=True)
            for row in section.rows:
                cells = [book.ledger.cell(value, BASIS) for value in row]
                for cell, heading in zip(cells, section.header, strict=False):
                    cell.symbols_from = 0 if heading == "Symbol" else None
                    cell.style, cell.number_format = "text", ""
                page.append(*cells)
    return page
