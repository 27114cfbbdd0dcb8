"""Workbooks as other programs save them, and formulas whose stored results mislead."""

import io
import re
import zipfile

import numpy as np
import pytest
import xlsxwriter

from soffit.errors import InputError
from soffit_workbooks.jobs import RunError, read_inputs
from soffit_workbooks.slab.importing.writers import export_files
from soffit_workbooks.xlsx.read import Workbook
from support import toy
from support.exports import import_files, navier_plate
from support.workbooks import rewritten, write_calc

PLATE = navier_plate(7, 5)


def repacked(content, change):
    """`change` takes the name and content of each part, and gives its new name and content."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(stream, "w") as target:
        before = [(name, source.read(name)) for name in source.namelist()]
        after = [change(*part) for part in before]
        assert after != before
        for name, data in after:
            if name:
                target.writestr(name, data)
    return stream.getvalue()


def swap(pattern, new):
    return lambda name, data: (name, data if name.endswith(".png") else re.sub(pattern, new, data))


def strict(name, data):
    old, new = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    return swap(old + rb"(spreadsheetml|officeDocument)/2006", new + rb"\1")(name, data)


def prefixed(name, data):
    if b'xmlns="http://schemas.openxmlformats.org/spreadsheetml' in data:
        data = re.sub(rb"<(/?)(\w+[ />])", rb"<\1x:\2", data).replace(b"xmlns=", b"xmlns:x=")
    return name, data


ODDITIES = {
    "strict": strict,
    "prefixed": prefixed,
    "empty fill": swap(b"</fills>", b"<fill/></fills>"),
    "font": swap(rb'<family val="2"/>', b'<family val="34"/><u val="wavy"/>'),
    "colour": swap(rb"<font>", b'<font><color rgb="red"/>'),
    "font of a string": swap(
        rb"<si>(<t[^<]*</t>)", rb'<si><r><rPr><sz val=""/></rPr>\1</r><rPh><t>x</t></rPh>'
    ),
    "print titles": swap(
        b"</sheets>(<definedNames>)?",
        lambda found: (
            b'</sheets><definedNames><definedName name="_xlnm.Print_Titles" localSheetId="0">#N/A'
            + b"</definedName>"
            + (b"" if found[1] else b"</definedNames>")
        ),
    ),
    "views": swap(rb"<(sheetView|workbookView) ", rb'<\1 view="wide" WindowWidth="1.5" '),
    "page": swap(rb"<pageMargins [^>]*>", b'<pageMargins left=""/><extLst><ext/></extLst>'),
    "height": swap(rb'<row (r="\d+")[^>/]*', rb'<row \1 ht="15,75"'),
    "dimension": swap(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:"'),
    "no styles": lambda name, data: ("" if name == "xl/styles.xml" else name, data),
    "backslashes": lambda name, data: (name.replace("/", "\\"), data),
    "capitals": lambda name, data: (name.replace("sharedStrings", "SharedStrings"), data),
    "absolute links": swap(b'Target="worksheets', b'Target="/xl/worksheets'),
}


@pytest.mark.parametrize("change", ODDITIES.values(), ids=ODDITIES)
def test_harmless_records_change_nothing(template, tmp_path, change):
    calc = tmp_path / "calc.xlsx"
    write_calc(calc, "toy", toy.example())
    for path in (template, calc):
        path.write_bytes(repacked(path.read_bytes(), change))
        assert read_inputs(path)[1].values == toy.example().values
    export = repacked(export_files(PLATE, "RFEM")["results.xlsx"], change)
    np.testing.assert_allclose(import_files(tmp_path, export).field.moments, PLATE.moments, atol=1e-12)


def test_inline_strings_and_cells_with_no_address():
    rows = b'<row><c t="inlineStr"><is><t>a_x000D_</t></is></c><c/><c><v>2.5</v></c></row><row/>'
    rows += b'<row><c t="b"><v>true</v></c></row>'
    content = repacked(book({}), swap(b"<sheetData/>", b"<sheetData>" + rows + b"</sheetData>"))
    assert Workbook(content).grid("Input") == [["a\r", None, 2.5], [], [True]]
    assert list(Workbook(content).rows("Input")) == [["a\r", None, 2.5], [], [True]]


@pytest.mark.parametrize(
    "change",
    [
        swap(b"</sheetData>", b""),
        swap(rb't="s"><v>\d+', b't="s"><v>99999'),
        swap(b"sheets>", b"pages>"),
        swap(rb'<row r="\d+"', b'<row r="1"'),
        lambda name, data: ("" if name.endswith("sheet1.xml") else name, data),
    ],
)
def test_damage_is_told_in_our_own_words(template, tmp_path, change):
    words = (
        r"file is damaged or is not an .xlsx workbook. If a spreadsheet opens it, save it again as .xlsx.?$"
    )
    template.write_bytes(repacked(template.read_bytes(), change))
    with pytest.raises(RunError, match=words):
        read_inputs(template)
    with pytest.raises(InputError, match=words):
        import_files(tmp_path, repacked(export_files(PLATE, "RFEM")["results.xlsx"], change))


def book(formulas, settings=b""):
    """A workbook whose sheet Input has these formulas and stored results in column A."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        sheet, loads = workbook.add_worksheet("Input"), workbook.add_worksheet("My loads")
        loads.add_table("A1:A3", {"name": "Loads", "columns": [{"header": "F"}], "data": [[700], [1000]]})
        loads.write_formula("B1", "=BEFF_MOMENT(5)", None, 3)
        loads.write_formula("B2", "=A3*1.5", None, 150)
        workbook.define_name("gamma", "=1.35")
        for row, (formula, result) in enumerate(formulas.items()):
            sheet.write_formula(row, 0, formula, None, result)
    return repacked(stream.getvalue(), swap(b'fullCalcOnLoad="1"', settings))


def results(formulas, settings=b""):
    return [row[0] for row in Workbook(book(formulas, settings)).grid("Input")]


@pytest.mark.parametrize("settings", [b"", b'calcMode="manual" calcOnSave="0"', b'iterate="1"'])
def test_a_stale_result_is_refused_whatever_the_file_says_of_its_calculation(settings):
    formulas = {"=-(gamma*'My loads'!A2+'My loads'!B2)": -1095, "=SUM(Loads[F])": 800, '="C"&30': "C25"}
    *stale, sound, circular = results({**formulas, "=gamma*700": 945, "=A5/2+1": 1.999}, settings)
    assert [re.search("gives (.*) but was saved as (.*?)[.]", str(cell)).groups() for cell in stale] == [
        ("-2445", "-1095"),
        ("1700", "800"),
        ('"C30"', '"C25"'),
    ]
    assert sound == 945
    assert "circular reference" in str(circular)


def test_what_cannot_be_worked_out_is_trusted_unless_calculation_is_manual():
    formulas = {"='My loads'!B1*2": 6, "=IFERROR(BEFF_MOMENT(5),0)": 3, "=[1]Other!A1": 4, "=TODAY()": 45000}
    *sound, stale = results({**formulas, '="a"&0.1*3': "a0,3", "='My loads'!B1*3": 6})
    assert sound == [6, 3, 4, 45000, "a0,3"]
    assert "gives 9 but was saved as 6" in str(stale)
    *doubtful, today = results(formulas, b'calcMode="manual"')
    assert all("Turn automatic calculation on" in str(cell) for cell in doubtful)
    assert today == 45000


def test_precision_as_displayed_is_refused_where_it_matters():
    close, far = results({"=1000/3": 333.3, "=gamma": 1}, b'fullPrecision="0"')
    assert close == 333.3
    assert "gives 1.35 but was saved as 1. Turn precision as displayed off" in str(far)


def test_a_stale_input_is_refused_at_its_cell(template):
    with zipfile.ZipFile(template) as archive:
        old = re.search(rb'<c r="C14"[^>]*>', archive.read("xl/worksheets/sheet1.xml"))[0]
    rewritten(template, "xl/worksheets/sheet1.xml", old, old + b"<f>2*4</f>")
    with pytest.raises(RunError, match=r"Input!C14 \(Span\).*=2\*4, which gives 8 but was saved as 6"):
        read_inputs(template)


@pytest.mark.parametrize(("cell", "says"), [(b"F5", "under mx"), (b"A4", "for the surface")])
def test_a_stale_result_in_an_export_is_refused(tmp_path, cell, says):
    change = swap(rb'(<c r="%s">)<v>[^<]*' % cell, rb"\1<f>2*40</f><v>7")
    with pytest.raises(InputError, match=f"{says}.*which gives 80 but was saved as 7. Turn automatic"):
        import_files(tmp_path, repacked(export_files(PLATE, "RFEM")["results.xlsx"], change))


def test_each_cell_of_an_array_formula_is_tested_unless_it_is_boundless():
    def grid(area):
        rows = b'<row><c><f t="array" ref="%s">\'My loads\'!A2:A3*2</f><v>1400</v></c></row>' % area
        rows += b"<row><c><v>200</v></c></row>"
        content = repacked(book({}), swap(b"<sheetData/>", b"<sheetData>" + rows + b"</sheetData>"))
        return Workbook(content).grid("Input")

    first, second = grid(b"A1:A2")
    assert first == [1400]
    assert "gives 2000 but was saved as 200" in str(second)
    assert grid(b"A1:XFD1048576") == [[1400], [200]]
