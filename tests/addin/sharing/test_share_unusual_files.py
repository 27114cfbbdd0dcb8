"""Share on workbooks as other programs save them, and on the table of national parameters."""

import re

import openpyxl
import pytest

from soffit_addin import host_commands
from soffit_addin.archive import unzipped, zipped
from soffit_addin.catalogue import evaluate
from soffit_addin.sharing import share_file
from soffit_addin.sharing.copy import opened
from support.saved_books import ANOTHER_PC, write_book
from support.workbooks import file_faults, values

SHEET, BOOK, LINKS = "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"


def changed(part, old, new):
    def change(parts):
        assert old in parts[part]
        return parts | {part: parts[part].replace(old, new)}

    return change


def strict(parts):
    pattern = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006/"
    parts = {name: re.sub(pattern, rb"purl.oclc.org/ooxml/\1/", xml) for name, xml in parts.items()}
    parts = {
        name: xml.replace(b"/extended-properties", b"/extendedProperties") for name, xml in parts.items()
    }
    return changed(BOOK, b"<workbook ", b'<workbook conformance="strict" ')(parts)


def encoded(encoding):
    return lambda parts: (
        parts
        | {
            name: parts[name].decode().replace("UTF-8", encoding.removesuffix("-sig")).encode(encoding)
            for name in (SHEET, "xl/sharedStrings.xml")
        }
    )


def escaped(parts):
    parts = {name.replace("sheet1", "sheet%201"): xml for name, xml in parts.items()}
    return {name: xml.replace(b"sheet1.xml", b"sheet%201.xml") for name, xml in parts.items()}


def saved(tmp_path, change):
    def fill(book, sheet):
        sheet.write_row("A1", ["C30/37", "Brücke"])
        sheet.write_formula("C1", "=[1]!CONCRETE_FCD(A1)", None, "#NAME?")

    path = write_book(tmp_path / "a.xlsx", fill, [ANOTHER_PC])
    path.write_bytes(zipped(change(unzipped(path.read_bytes()))))
    return path


@pytest.mark.parametrize(
    "change",
    [
        strict,
        escaped,
        encoded("utf-16"),
        encoded("utf-8-sig"),
        encoded("ISO-8859-1"),
        changed(LINKS, b'"worksheets/sheet1', b'"/XL/Worksheets/Sheet1'),
        changed(LINKS, b"worksheets/sheet1", b"worksheets\\sheet1"),
        changed("xl/styles.xml", b'<fill><patternFill patternType="none"/></fill>', b"<fill/>"),
        lambda parts: {name.replace("/", "\\"): xml for name, xml in parts.items()},
    ],
)
def test_the_copy_has_the_value_and_the_text(tmp_path, change):
    with opened(share_file(saved(tmp_path, change)).path) as copy:
        cells = copy.sheets["Calc"].cells
        assert (cells[1, 2].value, cells[1, 3].value) == ("Brücke", 20)
        assert "CONCRETE" not in cells[1, 3].formula


def test_the_copy_of_a_strict_workbook_is_an_ordinary_one(tmp_path):
    copy = share_file(saved(tmp_path, strict)).path
    assert file_faults(copy) == []
    assert "CONCRETE_FCD(A1)" in openpyxl.load_workbook(copy)["Calc"]["C1"].comment.text


@pytest.mark.parametrize(
    "change",
    [changed(SHEET, b"</row>", b""), changed(BOOK, b"sheets>", b"slides>"), changed(SHEET, b"<v>0", b"<v>x")],
)
def test_damage_is_told_in_soffit_s_own_words(tmp_path, capsys, change):
    assert host_commands.share([str(saved(tmp_path, change))]) == 2
    assert capsys.readouterr().err.endswith("save it from there as .xlsx and try again.\n")


def test_the_table_of_national_parameters_as_an_argument(tmp_path):
    table = evaluate("NATIONAL_PARAMETERS", [[["alpha_cc", 0.85]]]).rows
    last = len(table)

    def fill(book, sheet):
        for row, cells in enumerate(table):
            sheet.write_row(row, 2, cells)
        sheet.write_array_formula(f"K1:Q{last}", "{=NATIONAL_PARAMETERS(C:I)}", None, "#NAME?")
        given = ("NATIONAL_PARAMETERS()", f"C1:I{last}", f"C2:I{last}", f"K1:Q{last}")
        for row, national in enumerate(given):
            sheet.write_formula(row, 0, f"=CONCRETE_FCD(30,{national})", None, "")

    copy = share_file(write_book(tmp_path / "a.xlsx", fill)).path
    assert [values(copy)[f"Calc!A{row}"] for row in (1, 2, 3, 4)] == [20, 17, 17, 17]
    assert "D4=0.85" in openpyxl.load_workbook(copy)["Calc"]["A2"].value.replace("$", "")
    assert file_faults(copy) == []
