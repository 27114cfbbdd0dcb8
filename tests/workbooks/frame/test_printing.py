from dataclasses import replace

import openpyxl
import pytest

from soffit_workbooks.calc.tables import Column
from soffit_workbooks.jobs import read_inputs, run_file
from soffit_workbooks.xlsx.measure import measure
from soffit_workbooks.xlsx.page import Cell, Page
from support import toy
from support.workbooks import edited, write_template


def test_a_calcs_unused_paste_sheet_is_blank_and_still_takes_a_paste(template):
    empty = write_template(template.with_name("empty.xlsx"), "toy", toy.example(export=()))
    calc = run_file(empty).path
    assert "Paste it at cell A3" in openpyxl.load_workbook(empty)["Export"]["A2"].value
    assert not list(openpyxl.load_workbook(calc)["Export"].values)
    pasted = edited(calc, calc, {"Export!A1": "Node", "Export!A2": 7})
    assert read_inputs(pasted)[1]["export"] == (("Node",), (7,))


def test_a_gap_after_a_full_page_starts_no_other():
    page = Page("Table")
    while len(measure(page).breaks) < 2:
        page.append(Cell(1.0))
    del page.cells[page.row - 1, 0]
    assert len(measure(page).breaks) == 1


def test_leading_sheets_follow_the_input_sheet():
    first, *others, last = toy.FORM.sheets()
    assert replace(toy.FORM, leading_sheets=(last,)).sheets() == [first, last, *others]


@pytest.mark.parametrize("lines_above", [0, 3, 20, 150])
def test_the_project_is_printed_from_a_repeated_cell_and_not_from_the_page_header(
    template, monkeypatch, lines_above
):
    def run(inputs, job):
        book = job.book(inputs)
        sheet = book.sheet("Long")
        for _ in range(lines_above):
            sheet.note("A note.")
        sheet.table("", [Column("Row")], [[row] for row in range(200)])
        return book

    monkeypatch.setattr(toy, "run", run)
    path = run_file(edited(template, template, {"project": "Quay 7"})).path
    for sheet in openpyxl.load_workbook(path, data_only=True):
        if sheet.sheet_state == "visible":
            first, last = map(int, sheet.print_title_rows.replace("$", "").split(":"))
            assert any("Project: Quay 7" in row for row in sheet.iter_rows(first, last, values_only=True))
            assert "Quay" not in sheet.oddHeader.left.text
            assert last - first < 6
            assert all(first < end.id for end in sheet.row_breaks.brk)
