"""What the user sees on the input sheets is what is read: remarks, copies, strike-through and number formats."""

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from soffit_workbooks.inputs.fields import BarSize, ConcreteClass, Quantity, SteelGrade
from soffit_workbooks.inputs.number_formats import misleading
from soffit_workbooks.jobs import RunError, new_template, read_inputs
from support import toy

# In the toy's template, Loads has the point loads in rows 6 and 7, and the title "Holes" in row 12.


def read(path, change):
    workbook = openpyxl.load_workbook(path)
    change(workbook)
    workbook.save(path)
    return read_inputs(path)[1]


def refusal(path, change):
    with pytest.raises(RunError) as caught:
        read(path, change)
    (line,) = caught.value.lines
    return line


def typing(sheet, **rows):
    """Types each row from the cell that it is keyed by."""

    def change(workbook):
        for start, cells in rows.items():
            first = workbook[sheet][start]
            for merged in list(workbook[sheet].merged_cells):
                if merged.min_row == first.row and len(cells) > 1:
                    workbook[sheet].unmerge_cells(str(merged))
            for offset, cell in enumerate(cells):
                workbook[sheet].cell(first.row, first.column + offset).value = cell

    return change


@pytest.mark.parametrize(
    "rows",
    [
        {"A8": ["Checked by JS"]},
        {"A8": ["Loads from model 12"]},
        {"A9": ["Preliminary values"], "A10": ["see drawing"]},
        {"A8": ["Note:", "from the FE model"]},
        {"A9": ["See the drawing"], "A16": ["See the drawing"]},
        {"C9": ["all factored"]},
        {"A9": ["荷载来自模型"]},
    ],
)
def test_a_remark_under_a_table_is_named_and_changes_nothing(template, rows):
    inputs = read(template, typing("Loads", **rows))
    assert inputs.values == toy.example().values
    assert [note.split(" of Loads was taken as a remark")[0] for note in inputs.notes] == [
        f"Row {start[1:]}" for start in rows
    ]


@pytest.mark.parametrize(
    "rows",
    [
        {"A9": ["C"]},
        {"A9": ["Load 3"]},
        {"A8": ["Crane left"]},
        {"A9": ["Load from the crane", 2]},
        {"A9": ["Note: crane", None, 50]},
        {"C9": ["50 kN"]},
        {"C9": ["the third is 50 kN"]},
        {"C8": ["about 50 kN"]},
        {"A9": ["Load from the crane"], "A14": ["Load from the crane", 100]},
        {"A9": ["Load from the crane"], "A6": ["Load from the roof"]},
    ],
)
def test_a_half_filled_row_is_no_remark(template, rows):
    with pytest.raises(RunError, match="Point loads, row 3"):
        read(template, typing("Loads", **rows))


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        ({"A12": ["C"]}, 'the rows of "Point loads" run into that table'),
        ({"A12": ["C", 2, 50]}, 'the rows of "Point loads" run into that table'),
        ({"A12": ["C"], "A13": ["D", 2, 50]}, "Loads!A12 (Point loads): the cells of this row are merged"),
        ({"A13": ["C", 2, 5000], "A14": ["Id", "Size [mm]"]}, "Loads!A13"),
        ({"A13": ["C", 0.5, 50], "A14": ["Id", "Size [mm]"]}, 'has run past the title "Holes"'),
    ],
)
def test_rows_that_run_into_the_next_table_get_one_message(template, rows, says):
    assert says in refusal(template, typing("Loads", **rows))


def copying(sheet, name, **cells):
    def change(workbook):
        copy = workbook.copy_worksheet(workbook[sheet])
        copy.title = name
        for cell, value in cells.items():
            copy[cell] = value

    return change


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (
            copying("Loads", "Loads rev B", C7=-45),
            "'Loads rev B'!C7: sheet \"Loads rev B\" is a copy of Loads",
        ),
        (copying("Loads", "Sheet9", C7=-45), "'Sheet9'!C7"),
        (copying("Loads", "Bold loads", A1="Mine", C7="lots"), "'Bold loads'!C7"),
        (copying("Loads", "Loads (2)", A8="C", B8=1, C8=5), "'Loads (2)'!A5"),
        (copying("Input", "Input (2)", C14=7), "'Input (2)'!C14"),
        (copying("Export", "Export (2)", B3=2), "is a copy of Export"),
        (
            typing("Loads", F6=["Id", "x [m]", "Force [kN]"], F7=["A", 1, 99]),
            "Loads!F6: this is a second header",
        ),
        (
            typing("Loads", A9=["Id", "x [m]", "Force [kN]"], A10=["A", 1, 99]),
            "Loads!A9: this is a second header",
        ),
        (typing("Loads", A20=["Id", "Size [mm]"], A21=["h", 200]), "Loads!A20: this is a second header"),
        (typing("Loads", E5=["Force rev B [kN]"], E6=[99]), 'two columns give "Force"'),
        (typing("Input", G3=["Value"], G14=[7]), "Input!C14 (Span): Input!G14 has another value"),
        (typing("Input", G3=["New value"], G14=[700]), "Input!G14 has another value"),
    ],
)
def test_a_copy_with_other_values_is_refused(template, change, says):
    assert says in refusal(template, change)


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (copying("Loads", "Loads (2)", E6="a remark"), '"Loads (2)" is a copy of Loads with the same inputs'),
        (copying("Loads", "Loads_old", C7=-45), '"Loads_old" is an old copy'),
        (typing("Input", G3=["Old value"], G14=[7]), "Input!G14 was not used"),
        (typing("Input", G3=["Value"], G14=[6]), ""),
        (lambda workbook: workbook.create_sheet("Loads by hand").append(["Force [kN]", 99]), ""),
    ],
)
def test_a_harmless_copy_is_at_most_named(template, change, says):
    inputs = read(template, change)
    assert inputs.values == toy.example().values
    assert [says in note for note in inputs.notes] == [True] * bool(says)


def styling(sheet, *cells, **style):
    def change(workbook):
        for cell in cells:
            for name, value in style.items():
                setattr(workbook[sheet][cell], name, value)

    return change


STRIKE = {"font": Font(strike=True)}


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (
            styling("Loads", "A7", "B7", "C7", **STRIKE),
            "Loads!A7 (Point loads, row 2): the row is struck through",
        ),
        (styling("Loads", "C6", **STRIKE), "Loads!C6 (Point loads, row 1, Force): the value is struck"),
        (styling("Input", "C14", **STRIKE), "Input!C14 (Span): the value is struck"),
        (styling("Input", "A14", **STRIKE), "Input!C14 (Span): the value is struck"),
        (typing("Loads", C6=[CellRichText(TextBlock(InlineFont(strike=True), "20"), " 300")]), "is struck"),
        (styling("Export", "B3", **STRIKE), "Export!B3 is struck"),
        (
            styling("Loads", "C6", number_format='0.0" MN"'),
            "Loads!C6 (Point loads, row 1, Force): the cell's num",
        ),
        (
            styling("Input", "C14", number_format='0" ft"'),
            'shows "ft" after the number, but Soffit would read 6 m',
        ),
        (styling("Input", "C14", number_format="0%"), "found 600%"),
    ],
)
def test_a_cell_that_looks_other_than_it_reads_is_refused(template, change, says):
    assert says in refusal(template, change)


def test_an_empty_struck_row_and_the_right_unit_are_harmless(template):
    read(template, styling("Loads", "A8", "B8", "C8", **STRIKE))
    inputs = read(template, styling("Loads", "C6", "C7", number_format='#,##0.0" kN"'))
    assert (inputs.values, inputs.notes) == (toy.example().values, ())


FORCE, RATIO = Quantity("f", "F", -1e5, 1e5, unit="kN"), Quantity("r", "R", 0, 1)


@pytest.mark.parametrize(
    "code",
    [
        *(
            "0",
            "#,##0.00",
            "0.00E+00",
            "# ?/8",
            "@",
            '[$-409]0.0" kN"',
            r"0\ \k\N",
            'General" kN"',
            r"#\ ##0",
        ),
        *('"F = "0" kN"', "#,##0.00_);[Red](#,##0.00)", "0.00;[Red]0.00", "+0;-0;0", "[<=1]0.00;0.000"),
        r'_-* #,##0.00_-;\-* #,##0.00_-;_-* "-"??_-;_-@_-',
    ],
)
def test_formats_that_show_the_value(code):
    assert [misleading(code, value, FORCE) for value in (-1100.0, 0, 1100.0, "1100")] == [""] * 4


@pytest.mark.parametrize(
    "code",
    [
        *(
            '0.0" MN"',
            r"0.0\ \M\N",
            "0.0,",
            '0.0,," kN"',
            '0"000"',
            '0" kN/m"',
            '0" 吨"',
            '"MN "0',
            "0 [$MN]",
        ),
        *("0;0", ";;;", '"1500"', '0;-0" t"', '[>5000]0" kN";0" MN"', "\\-0"),
    ],
)
def test_formats_that_do_not(code):
    assert misleading(code, -1100.0, FORCE)


def test_formats_go_by_the_input():
    assert misleading('0.00" %"', 0.03, RATIO)
    assert misleading('@" MN"', "1.1", FORCE)
    assert not misleading("0.0%", 0.03, RATIO)
    assert not misleading('"±"0%', 0.3, RATIO)
    assert not misleading('"Ø"0', 12, BarSize("d", "D", 5, 40, unit="mm"))
    assert not misleading('"C"0', 30, ConcreteClass("c", "C", 12, 90, unit="MPa"))
    assert not misleading('0" mm c/c"', 150, Quantity("s", "S", 50, 400, unit="mm"))
    assert not misleading(
        '0.0" kN/m²"', 5, Quantity("q", "Q", 0, 99, help="kN/m² if uniform, kN at a point.")
    )


def test_a_line_break_that_excel_stored_is_no_part_of_the_text(template):
    inputs = read(template, typing("Loads", A7=["B_x000D_\nnorth"]))
    assert inputs["loads"][1]["id"] == "B north"


def inserting(heading, cell):
    """A column of the user's own between Value and Unit, with a cell beside the span."""

    def change(workbook):
        sheet = workbook["Input"]
        for merged in list(sheet.merged_cells):
            sheet.unmerge_cells(str(merged))
        sheet.insert_cols(4)
        sheet["D3"], sheet["D14"] = heading, cell

    return change


@pytest.mark.parametrize("heading", ["Previous", "Comment", "Ref", "Recommended value", "in mm"])
def test_a_column_of_commentary_beside_the_values_is_only_named(template, heading):
    inputs = read(template, inserting(heading, 7))
    assert inputs.values == toy.example().values
    assert inputs.notes == ("Input!D14 was not used: Span is read from Input!C14.",)


@pytest.mark.parametrize("heading", [None, "Option 2", "Rev B", "New max"])
def test_any_other_column_beside_the_values_is_refused(template, heading):
    assert "Input!D14 has another value" in refusal(template, inserting(heading, 7))


def test_working_beside_the_inputs_gets_one_warning(template):
    inputs = read(template, typing("Input", H14=[7, 8], H15=[9]))
    assert inputs.notes == ("Input!H14, Input!I14, Input!H15 were not used: only the Value column is read.",)


def listing(span):
    def change(workbook):
        sheet = workbook.create_sheet(f"Input notes {span}")
        sheet.append(["Name", "Value", "Source"])
        sheet.append(["span", span, "drawing 101"])

    return change


def test_a_list_of_some_inputs_is_refused_only_where_it_differs(template):
    assert read(template, listing(6)).notes == (
        'Sheet "Input notes 6" repeats inputs of Input, and was not used.',
    )
    line = refusal(template, listing(7))
    assert line.startswith("'Input notes 7'!B2")
    assert "type them on Input" in line


def test_a_format_may_show_a_grade_or_say_what_the_size_is():
    assert not misleading('"C"0"/37"', 30, ConcreteClass("c", "C", 12, 90, unit="MPa"))
    assert not misleading('"B"0"B"', 500, SteelGrade("s", "S", 400, 600, unit="MPa"))
    assert misleading('"B"0"A"', 500, SteelGrade("s", "S", 400, 600, unit="MPa"))
    assert not misleading('0.00" m thk"', 0.2, Quantity("t", "T", 0, 3, unit="m"))
    assert misleading('0.00" ft thk"', 0.2, Quantity("t", "T", 0, 3, unit="m"))


@pytest.mark.parametrize("rows", [{"A8": ["Total", None, 1230.5]}, {"C9": ["=SUM(C6:C8)"]}])
def test_a_total_under_a_table_is_named_and_changes_nothing(template, rows):
    inputs = read(template, typing("Loads", **rows))
    assert inputs.values == toy.example().values
    assert ["was taken as a total" in note for note in inputs.notes] == [True]


def test_a_total_that_is_not_the_sum_may_be_a_load(template):
    assert "Point loads, row 3" in refusal(template, typing("Loads", A8=["Total", None, 2000]))
    assert len(read(template, typing("Loads", A8=["Total", 3, 1230.5]))["loads"]) == 3


@pytest.mark.parametrize(
    ("rows", "spans"),
    [
        ({"A10": ["=SUM(A7:A9)"]}, [16, 16]),
        ({"A9": [32, "total length"]}, [16, 16]),
        ({"A8": [16, "total"]}, [16, 16]),
        ({"A7": [8], "A8": [8], "A9": [16]}, [8, 8, 16]),
        ({"A7": [8], "A8": [8], "A9": [16, "Total", 32]}, [8, 8, 16]),
    ],
)
def test_the_sum_of_the_spans_is_no_span(tmp_path, rows, spans):
    inputs = read(new_template("trough", tmp_path / "trough.xlsx"), typing("Spans", **rows))
    assert [length for row in inputs["spans"] for length in row.values()] == spans


def test_a_row_of_units_must_give_the_columns_own(template):
    inputs = read(template, typing("Loads", A6=["-", "[m]", "kN"]))
    assert ([row["id"] for row in inputs["loads"]], inputs.notes) == (["B"], ())
    with pytest.raises(RunError, match='found the text "MN"'):
        read(template, typing("Loads", C6=["MN"]))


def test_a_remark_beside_a_title_changes_nothing(template):
    inputs = read(template, typing("Loads", M12=["check with the architect"]))
    assert (inputs.values, inputs.notes) == (toy.example().values, ())
