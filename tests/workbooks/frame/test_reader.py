import random
import zipfile
from dataclasses import replace

import openpyxl
import pytest
import xlsxwriter

from soffit_workbooks.inputs.fields import Quantity
from soffit_workbooks.jobs import RunError, read_inputs
from soffit_workbooks.xlsx import read, recalculation
from support import toy
from support.workbooks import edited, recalculated, rewritten, write_calc, write_template


def values_of(path):
    return read_inputs(path)[1].values


def problems_of(path):
    with pytest.raises(RunError) as caught:
        read_inputs(path)
    return caught.value.lines


def changed(path, change):
    workbook = openpyxl.load_workbook(path)
    for sheet in workbook:
        for cells in list(sheet.merged_cells):
            sheet.unmerge_cells(str(cells))
    change(workbook)
    workbook.save(path)
    return path


def row_of(workbook, name):
    return next(cell.row for cell in workbook["Input"]["E"] if cell.value == name)


def test_templates_and_calcs_read_back_as_they_were_written(template, tmp_path):
    write_calc(tmp_path / "calc.xlsx", "toy", toy.example())
    for path in (template, tmp_path / "calc.xlsx"):
        inputs = read_inputs(path)[1]
        assert (inputs.values, inputs.notes) == (toy.example().values, ())


@pytest.mark.libreoffice
def test_resaved_by_libreoffice(template):
    formulas = edited(template, template.with_name("formulas.xlsx"), {"span": "=2*3", "camber": '=""'})
    for path in recalculated(template, formulas):
        assert values_of(path) == toy.example().values


@pytest.mark.parametrize("seed", range(12))
def test_inserted_rows_moved_columns_and_other_spellings_change_nothing(template, seed):
    rng = random.Random(seed)

    def respelt(value):
        if isinstance(value, int | float):
            text = f"{value:,.2f}".translate(rng.choice([{}, {44: "\u00a0", 46: ","}, {44: "", 46: ","}]))
            return rng.choice([value, f" {text.replace('-', chr(0x2212))}", f"={value}*1"])
        return (
            rng.choice([value, value.upper(), f"{value}\u00a0"])
            if value not in ("B", "h", "1-2", "1")
            else value
        )

    def scramble(workbook):
        for name in ("Input", "Loads"):
            rows = [
                [cell if cell is None else respelt(cell) for cell in row] for row in workbook[name].values
            ]
            order = rng.sample(range(len(rows[0])), len(rows[0]))
            for _ in range(6):
                rows.insert(rng.randrange(len(rows)), [None] * len(order))
            del workbook[name]
            sheet = workbook.create_sheet(rng.choice([name, name.upper()]))
            sheet.append(["Bridge 14, preliminary"])
            for row in rows:
                sheet.append([None] * (seed % 2) + [row[column] for column in order])
        workbook.defined_names.clear()

    assert values_of(changed(template, scramble)) == toy.example().values


def test_every_problem_is_in_one_list_with_its_cell(template):
    changes = {"capacity": "lots", "fck": None, "support": "pinned", "camber": -3, "Loads!B7": 7.5}
    assert problems_of(edited(template, template, changes)) == (
        'Input!C15 (Capacity): expected a number from 0 to 1000000 kNm, found the text "lots"',
        "Input!C16 (Concrete): expected a number from 12 to 90 MPa, found a blank",
        'Input!C18 (Support): expected one of simple, fixed, found the text "pinned"',
        "Input!C20 (Camber): expected a number from 0 to 100 mm, found -3",
        "Loads!B7 (Point loads, row 2, x): the load is off the beam",
    )


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"span": 6000}, "Input!C14 (Span): expected a number from 0.5 to 50 m, found 6000. The unit is m"),
        ({"Input!D14": "ft"}, "the unit must be m"),
        ({"Input!E15": "span"}, "given again at Input!C15"),
        ({"span": "=1/0"}, "formula =1/0 with no result"),
        ({"span": "=BEFF_MOMENT(5,2.5,0.2,2.5)"}, "with no result"),
        ({"project": "#REF!"}, "the error #REF!"),
        ({"Loads!C5": "Force [N]"}, "Loads!C5 (Point loads): Force must be in kN; its heading says N"),
        ({"Loads!C5": "x"}, 'two columns are headed "x"'),
        ({"Loads!C5": "Weight"}, 'expected a column headed "Force [kN]"'),
        ({"Loads!C6": None}, "Loads!C6 (Point loads, row 1, Force): expected a number"),
        ({"Loads!A12": None}, 'the title "Holes" is missing'),
        ({"Loads!A13": None, "Loads!B13": None}, "over a header row"),
        ({"Input!C24": "2"}, "format version 2"),
        ({"Input!C23": "arch"}, 'no analysis "arch"'),
    ],
)
def test_refusals(template, changes, says):
    assert says in "\n".join(problems_of(edited(template, template, changes)))


@pytest.mark.parametrize("typed", [0.012, "=0.024/2"])
def test_a_percentage_cell_means_what_it_shows(template, typed):
    def as_percentage(workbook):
        cell = workbook["Input"].cell(row_of(workbook, "rho"), 3, typed)
        cell.number_format = "0.0%"

    assert values_of(changed(template, as_percentage))["rho"] == 1.2


def test_a_per_cent_sign_that_is_only_a_label_scales_nothing(template):
    def labelled(workbook):
        workbook["Input"].cell(row_of(workbook, "rho"), 3, 0.03).number_format = '0.00" %"'

    assert values_of(changed(template, labelled))["rho"] == 0.03


def test_a_missing_row_takes_its_default_aloud_and_unused_or_hidden_cells_are_named(template):
    def change(workbook):
        for column, cell in enumerate(["My own", None, 7, None, "mine"], 1):
            workbook["Input"].cell(18, column).value = cell
        workbook["Input"].append(["Span", None, 7])
        workbook["Loads"]["E6"] = "remark"
        workbook["Loads"].row_dimensions[7].hidden = True

    notes = "\n".join(read_inputs(changed(template, change))[1].notes)
    for words in ('no row "support"', '"mine"', "has no Name", "Loads!E5", "hidden rows"):
        assert words in notes


@pytest.fixture
def with_defaults(monkeypatch, tmp_path):
    """A template in which every table may be absent, and a column has a default."""
    loads, holes = toy.FORM.tables
    factor = Quantity("factor", "Factor", 0, 5, default=1.0)
    tables = replace(loads, columns=(*loads.columns, factor), min_rows=0), holes
    monkeypatch.setattr(toy, "FORM", replace(toy.FORM, tables=tables))
    return write_template(tmp_path / "beam.xlsx", "toy", toy.example(loads=[("a", 1, 9, 2), ("b", 2, 8, 3)]))


def swap_rows(workbook, first=5, second=6):
    for above, below in zip(workbook["Loads"][first], workbook["Loads"][second], strict=True):
        above.value, below.value = below.value, above.value


def setting(sheet, cell, value):
    return lambda workbook: workbook[sheet].__setitem__(cell, value)


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (setting("Loads", "D5", "Facter"), "Loads!D5"),
        (setting("Loads", "D5", "gamma"), 'Head it "Factor"'),
        (setting("Loads", "D5", None), 'Head it "Factor"'),
        (setting("Loads", "A4", "My loads"), 'Loads!A5 (Point loads): expected the title "Point loads"'),
        (setting("Loads", "B4", "to be confirmed"), 'expected the title "Point loads"'),
        (swap_rows, "Loads!A5 (Point loads): this row of values stands above the header"),
        (lambda workbook: workbook["Loads"].merge_cells("D6:D7"), "Loads!D7 (Point loads, row 2, Factor)"),
        (lambda workbook: workbook["Input"].merge_cells("C19:C20"), "merged with another"),
        (lambda workbook: setattr(workbook["Loads"], "title", "Mine"), '"Mine" must be named "Loads"'),
        (setting("Input", "E18", "suport"), 'Input!C18 (Support): its Name must be "support"'),
        (setting("Input", "A17", "Span"), 'described as "Span" but named "rho"'),
    ],
)
def test_what_was_typed_is_never_dropped_for_a_default(with_defaults, change, says):
    assert says in "\n".join(problems_of(changed(with_defaults, change)))


def test_a_table_or_column_that_is_truly_absent_is_no_fault(with_defaults):
    def older(workbook):
        workbook["Loads"].delete_rows(12, 9)
        workbook["Loads"].delete_cols(4)

    values = values_of(changed(with_defaults, older))
    assert (values["holes"], [load["factor"] for load in values["loads"]]) == ((), [1, 1])


def test_a_zero_that_a_library_cached_is_not_taken_for_the_result(template, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "written.xlsx") as workbook:
        for source in openpyxl.load_workbook(template):
            sheet = workbook.add_worksheet(source.title)
            for row, cells in enumerate(source.values):
                sheet.write_row(row, 0, ["=-10*2" if cell == -20 else cell for cell in cells])
    assert values_of(tmp_path / "written.xlsx") == toy.example().values


def test_macro_enabled_workbooks_on_accented_paths(template, tmp_path):
    path = tmp_path / "Brücke på ö" / "räkning.xlsm"
    path.parent.mkdir()
    plain, macros = (
        b"vnd.openxmlformats-officedocument.spreadsheetml.sheet.main",
        b"vnd.ms-excel.sheet.macroEnabled.main",
    )
    with zipfile.ZipFile(template) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(plain, macros))
        target.writestr("xl/vbaProject.bin", b"never read")
    assert values_of(path) == toy.example().values


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda content: content[: len(content) // 2], "damaged"),
        (lambda content: b"", "damaged"),
        (lambda content: b"span;5\n", "not an .xlsx"),
        (lambda content: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password-protected"),
        (lambda content: b"\xd0\xcf\x11\xe0" + bytes(600), "old .xls"),
    ],
)
def test_files_that_are_no_workbook(template, spoil, says):
    template.write_bytes(spoil(template.read_bytes()))
    assert says in problems_of(template)[0]


def test_damage_anywhere_gives_a_message_or_the_same_inputs(template):
    content, rng = template.read_bytes(), random.Random(3)
    refused = 0
    for _ in range(40):
        damaged = bytearray(content)
        damaged[rng.randrange(len(content))] ^= 1 << rng.randrange(8)
        template.write_bytes(damaged)
        try:
            assert values_of(template) == toy.example().values
        except RunError:
            refused += 1
    assert refused > 10


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_UNPACKED_BYTES", "MAX_SHEET_CELLS"])
def test_size_limits(template, monkeypatch, limit):
    monkeypatch.setattr(read, limit, 50)
    assert "limit" in problems_of(template)[0]


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        (b"</sheetData>", b" " * 2**25 + b"</sheetData>", "100 times its size"),
        (b"</sheetData>", b'<row r="2000000000"><c><v>1</v></c></row></sheetData>', "limit"),
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><worksheet', "entities"),
    ],
    ids=["packed", "endless", "entities"],
)
def test_a_small_file_that_stands_for_a_huge_one(template, old, new, says):
    assert says in problems_of(rewritten(template, "xl/worksheets/sheet1.xml", old, new))[0]


def test_a_formula_that_would_take_for_ever_is_given_up(template, monkeypatch):
    monkeypatch.setattr(recalculation, "MAX_SECONDS", 0.5)
    endless = edited(template, template, {"span": "=SUMPRODUCT(Loads!A1:XFD1048576*1)"})
    assert "Input!C14" in problems_of(endless)[0]


def test_too_many_rows(template):
    def lengthen(workbook):
        for row in range(5001):
            workbook["Loads"].append([row, 100])

    assert "at most 5000 rows" in problems_of(changed(template, lengthen))[0]


def test_another_workbook_is_not_mistaken_for_ours(tmp_path):
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    assert "not a Soffit workbook" in problems_of(tmp_path / "other.xlsx")[0]
    assert "no such file" in problems_of(tmp_path / "absent.xlsx")[0]


def test_the_template_validates_and_offers_choices(tmp_path):
    sheet = openpyxl.load_workbook(write_template(tmp_path / "t.xlsx", "toy", toy.example()))["Input"]
    rules = {str(rule.sqref): rule for rule in sheet.data_validations.dataValidation}
    assert rules["C14"].formula1 == "IF(ISNUMBER(C14),AND(C14>=0.5,C14<=50),TRUE)"
    assert rules["C18"].formula1 == '"simple,fixed"'
