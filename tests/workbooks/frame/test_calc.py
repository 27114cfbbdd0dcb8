from xml.sax.saxutils import escape

import numpy as np
import openpyxl
import pytest
from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

import soffit
from soffit.errors import InputError, Problem
from soffit.tracing import reference
from soffit_workbooks.jobs import RunError, calculate, read_inputs, run_file
from soffit_workbooks.verify import verify_file
from support import toy
from support.workbooks import (
    edited,
    file_faults,
    mismatches,
    recalculated,
    rewritten,
    shown_verdict,
    values,
    write_calc,
)

STALE = "out of date: run again"


@pytest.fixture
def calc(tmp_path):
    write_calc(tmp_path / "calc.xlsx", "toy", toy.example())
    return tmp_path / "calc.xlsx"


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "OK"),
        ({"capacity": 1420}, "FAILS"),
        ({"capacity": 0}, "FAILS"),
        ({"shear": "yes"}, "INCOMPLETE: something is not checked"),
        ({"shear": "yes", "capacity": 1}, "FAILS"),
    ],
)
def test_one_verdict_that_a_second_evaluator_reproduces(tmp_path, changes, verdict):
    write_calc(tmp_path / "calc.xlsx", "toy", toy.example(**changes))
    assert shown_verdict(tmp_path / "calc.xlsx") == verdict
    assert file_faults(tmp_path / "calc.xlsx") == []


@pytest.mark.libreoffice
def test_no_edit_leaves_a_stale_ok(calc):
    edits = [
        ({"made_by": "someone", "revision": "B"}, "OK"),
        ({"capacity": 1500}, "OK"),
        ({"capacity": 1420}, "FAILS"),
        ({"capacity": "much"}, STALE),
        ({"capacity": None}, STALE),
        ({"capacity": 1e9}, STALE),
        ({"span": 6.000001}, STALE),
        ({"span": "=1/0"}, STALE),
        ({"span": "6"}, STALE),
        ({"Loads!B7": "4"}, STALE),
        ({"Input!E14": "rho"}, STALE),
        ({"support": "fixed"}, STALE),
        ({"camber": 0}, STALE),
        ({"Loads!C7": -21}, "OK"),
        ({"Loads!C7": 9000}, "FAILS"),
        ({"Loads!C7": "9000 kN"}, STALE),
        ({"Loads!C7": None}, STALE),
        ({"Loads!C8": 5}, STALE),
        ({"Loads!B7": 4.1}, STALE),
        ({"Loads!B14": 101}, STALE),
        ({"Loads!A7": "b"}, STALE),
        ({"Loads!B9": 0}, STALE),
        ({"Loads!B300": 2}, STALE),
        ({"Export!B3": 2}, STALE),
        ({"Export!C40": 2}, STALE),
    ]
    paths = recalculated(
        *(edited(calc, calc.with_name(f"{i}.xlsx"), changes) for i, (changes, _) in enumerate(edits))
    )
    for path, (changes, verdict) in zip(paths, edits, strict=True):
        assert shown_verdict(path) == verdict, changes
        assert verdict != STALE or "OK" not in values(path).values(), changes


@pytest.mark.libreoffice
def test_users_text_stays_text(tmp_path):
    texts = ["=1+1", "<r><t>x</t></r>", "@SUM(A1)", '"; A&B &P', "http://example.invalid", "{=A1}"]
    given = dict(
        zip(("project", "subject", "made_by", "checked_by", "calc_date", "revision"), texts, strict=True)
    )
    inputs, path = (
        toy.example(**given, loads=[(text, 1, 1) for text in texts], export=[texts]),
        tmp_path / "calc.xlsx",
    )
    write_calc(path, "toy", inputs)
    assert read_inputs(path)[1].values == inputs.values
    assert [values(path)[f"Summary!B{row}"] for row in range(2, 8)] == texts
    assert mismatches(path, *recalculated(path)) == {}


def test_control_characters_do_not_spoil_the_file(tmp_path):
    inputs = toy.example(project="a\x01b\nc", subject="_x0041_")
    write_calc(tmp_path / "calc.xlsx", "toy", inputs)
    assert shown_verdict(tmp_path / "calc.xlsx") == "OK"
    assert verify_file(tmp_path / "calc.xlsx").differences == ()


def test_a_topic_spread_over_many_places_still_fits_a_formula(tmp_path, monkeypatch):
    def run(inputs, job):
        book = job.book(inputs)
        sheet = book.sheet("A long name for a sheet of checks")
        for index in range(600):
            sheet.check("Stress", "σ", 2.0 if index == 599 else 0.5, 1.0)
            sheet.note("between")
        return book

    monkeypatch.setattr(toy, "run", run)
    write_calc(tmp_path / "calc.xlsx", "toy", toy.example())
    summary = openpyxl.load_workbook(tmp_path / "calc.xlsx")["Summary"]
    assert max(len(str(value)) for row in summary.values for value in row) < 8192
    assert shown_verdict(tmp_path / "calc.xlsx") == "FAILS"


def test_verify_passes_what_soffit_wrote(calc):
    verification = verify_file(calc)
    assert (verification.differences, verification.verdict) == ((), "OK")


@pytest.mark.libreoffice
def test_verify_passes_a_copy_that_libreoffice_saved_and_finds_a_changed_input(calc):
    same, other = recalculated(calc, edited(calc, calc.with_name("other.xlsx"), {"span": 7}))
    assert verify_file(same).differences == ()
    assert "edited after the run" in str(verify_file(other))


@pytest.mark.parametrize(
    ("changes", "first_line"),
    [
        ({"span": 7}, "Input!C14 (Span) was edited after the run: it has 7, and was run with 6."),
        (
            {"capacity": 2501},
            "Input!C15 (Capacity) was edited after the run: it has 2501, and was run with 2500.",
        ),
        (
            {"shear": "yes"},
            '(Check shear) was edited after the run: it has the text "yes", and was run with the text',
        ),
        ({"camber": 5}, "(Camber) was edited after the run: it has 5, and was run with a blank."),
        (
            {"Loads!C7": -21},
            "Loads!C7 (Point loads, row 2, Force) was edited after the run: it has -21, and was run",
        ),
        (
            {"Loads!A8": "C", "Loads!B8": 1, "Loads!C8": 1},
            "(Point loads) was edited after the run: it has 3 rows",
        ),
        ({"Export!B3": 2}, "(Export) was edited after the run"),
    ],
)
def test_verify_names_an_edited_input_first(calc, changes, first_line):
    verification = verify_file(edited(calc, calc, changes))
    assert first_line in str(verification).splitlines()[0]
    assert [difference.is_edit for difference in verification.differences].count(True) == 1
    assert not any("As run" in difference.cell for difference in verification.differences)


def test_an_edit_that_cannot_be_run_is_named_before_the_refusal(calc, monkeypatch):
    def refuse(inputs, job):
        raise InputError(Problem("span", "too long"))

    monkeypatch.setattr(toy, "run", refuse)
    with pytest.raises(RunError, match=r"(?s)^Input!C14 \(Span\) was edited after the run.*too long"):
        verify_file(edited(calc, calc, {"span": 7}))


@pytest.mark.parametrize(
    ("part", "old", "new", "cells"),
    [
        ("sharedStrings", b"A solver's value", b"Worded otherwise", []),
        ("worksheets/sheet1", b"<v>OK</v>", b"<v>FAILS</v>", ["A10 (the verdict)", "C14", "C15"]),
        ("worksheets/sheet1", b"<v>0.5733", b"<v>0.3733", ['B15 (the utilisation of "Bending")']),
        ("worksheets/sheet2", b"<v>2500</v>", b"<v>2501</v>", ["Input!C15 (Capacity)", "B14", "B15"]),
    ],
)
def test_a_calc_of_another_release_is_compared_by_its_inputs_verdict_and_results(calc, part, old, new, cells):
    rewritten(calc, "xl/sharedStrings.xml", f">{soffit.__version__}<".encode(), b">0.0.1<")
    verification = verify_file(rewritten(calc, f"xl/{part}.xml", old, new))
    assert len(verification.differences) == len(cells)
    assert all(cell in found.cell for cell, found in zip(cells, verification.differences, strict=True))
    assert "Soffit 0.0.1 wrote this calc" in str(verification)


def test_a_calc_of_another_release_needs_its_stored_results(calc):
    with pytest.raises(RunError, match="no stored results"):
        verify_file(edited(calc, calc, {"Summary!B8": "0.0.1"}))


def test_a_version_that_is_no_release_does_not_switch_off_the_comparison_of_cells(calc):
    verification = verify_file(edited(calc, calc, {"Summary!B8": "old", "Steps!D4": 12.4}))
    assert [difference.cell for difference in verification.differences] == ["Summary!B8", "Steps!D4"]


@pytest.mark.parametrize(
    "changes",
    [
        {"Steps!D4": 12.4},
        {"Steps!H3": "OK"},
        {"Steps!G3": "=0.5"},
        {"Steps!D4": None},
        {"Summary!H30": "approved"},
        {"Input!B14": "l"},
        {"Loads!A2": "All loads are characteristic."},
    ],
)
def test_verify_finds_an_overtyped_cell(calc, changes):
    assert [difference.cell for difference in verify_file(edited(calc, calc, changes)).differences] == list(
        changes
    )


def test_verify_lists_a_checkers_ticks_and_does_not_count_them(calc):
    ticks = {"Input!G14": "agreed", "Loads!D6": "✓", "Steps!P3": "see my sheet"}
    verification = verify_file(edited(calc, calc, {**ticks, "Steps!P4": 0.5, "Steps!A90": "All OK"}))
    assert [difference.cell for difference in verification.differences] == ["Steps!P4", "Steps!A90"]
    assert [note.split()[0] for note in verification.notes if "a remark" in note] == list(ticks)


def test_the_summary_sends_a_signature_to_the_input_sheet(calc):
    summary = openpyxl.load_workbook(calc)["Summary"]
    (rule,) = (rule for rule in summary.data_validations.dataValidation if "B5" in rule.sqref)
    assert (rule.formula1, rule.showErrorMessage) == ("1=0", True)
    assert rule.error.startswith('Fill in "Checked by" on the Input sheet')
    assert summary["B6"].number_format == "yyyy-mm-dd"


def test_verify_finds_a_redirected_name_and_a_missing_sheet(calc):
    workbook = openpyxl.load_workbook(calc)
    workbook.defined_names["capacity"].attr_text = "Input!$C$14"
    del workbook["Steps"]
    workbook.save(calc)
    assert [difference.cell for difference in verify_file(calc).differences] == ["The name capacity", "Steps"]


def always_half(workbook):
    look = DifferentialStyle(numFmt=NumberFormat(200, '"0.5"'))
    workbook["Steps"].conditional_formatting.add("G3", Rule("expression", dxf=look, formula=["TRUE"]))


@pytest.mark.parametrize(
    ("change", "cells"),
    [
        (lambda w: setattr(w["Steps"].row_dimensions[3], "hidden", True), ["Steps, row 3"]),
        (lambda w: setattr(w["Loads"].row_dimensions[6], "height", 0.5), ["Loads, row 6"]),
        (lambda w: setattr(w["Steps"].column_dimensions["A"], "hidden", True), ["Steps, column A"]),
        (lambda w: setattr(w["Steps"], "sheet_state", "veryHidden"), ["Steps"]),
        (lambda w: setattr(w["Steps"]["D4"], "number_format", '"9"'), ["Steps!D4"]),
        (lambda w: setattr(w["Steps"]["H3"], "number_format", ';;;"checked"'), ["Steps!H3"]),
        (lambda w: setattr(w["Steps"]["D3"], "number_format", "0,"), ["Steps!D3"]),
        (lambda w: setattr(w["Loads"]["B6"], "number_format", "0"), ["Loads!B6"]),
        (lambda w: setattr(w.calculation, "calcMode", "manual"), ["The workbook"]),
        (always_half, ["A conditional format"]),
        (lambda w: setattr(w["Steps"]["G3"], "number_format", "0.0%"), []),
        (lambda w: setattr(w["Steps"]["D3"], "number_format", "#,##0.000"), []),
        (lambda w: setattr(w["Input"]["C8"], "value", "A checker"), []),
        (lambda w: setattr(w["Input"]["C10"], "value", 2), []),
    ],
)
def test_verify_finds_what_is_hidden_or_disguised_and_allows_a_checkers_touches(calc, change, cells):
    workbook = openpyxl.load_workbook(calc)
    change(workbook)
    workbook.save(calc)
    verification = verify_file(calc)
    assert [difference.cell for difference in verification.differences] == cells
    assert "no stored result" in str(verification)


def test_verify_passes_a_calc_that_warns_of_its_template(template):
    result = run_file(edited(template, template, {"Loads!E6": "remark"}))
    assert result.book.warnings
    assert verify_file(result.path).differences == ()


def test_verify_reads_shared_formulas_as_excel_saves_them(calc):
    formulas = [openpyxl.load_workbook(calc)["Each load"][cell].value[1:] for cell in ("D3", "D4")]
    first, second = (f"<f>{escape(formula)}</f>".encode() for formula in formulas)
    part = "xl/worksheets/sheet6.xml"
    rewritten(calc, part, first, first.replace(b"<f>", b'<f t="shared" ref="D3:D4" si="0">'))
    assert verify_file(rewritten(calc, part, second, b'<f t="shared" si="0"/>')).differences == ()


@pytest.mark.parametrize(
    "holds",
    [
        lambda x: reference("n/a", "A1") >= x,
        lambda x: (reference("n/a", "A1") >= x) & (x > 0),
        lambda x: ~(np.sqrt(-x) > 1),
        lambda x: float("nan"),
    ],
)
def test_a_condition_on_a_missing_number_is_not_checked(monkeypatch, holds):
    def run(inputs, job):
        book = job.book(inputs)
        book.sheet("Rules").condition("Rule", holds(book.input("span")))
        return book

    monkeypatch.setattr(toy, "run", run)
    assert [check.verdict for check in calculate("toy", toy.example()).checks] == ["not checked"]


def test_an_inserted_value_column_is_named_as_the_cause(calc):
    workbook = openpyxl.load_workbook(calc)
    workbook["Input"].insert_cols(3)
    workbook["Input"]["C3"] = "Value"
    workbook.save(calc)
    with pytest.raises(RunError, match="If you added that column"):
        read_inputs(calc)


def test_a_template_has_nothing_to_verify(template):
    with pytest.raises(RunError, match="template"):
        verify_file(template)


@pytest.mark.parametrize("is_calc", [False, True])
def test_a_new_run_drops_the_signature_and_its_date_and_says_so(template, is_calc):
    path = run_file(template).path if is_calc else template
    signature = {"made_by": "M", "checked_by": "A. Checker", "calc_date": "1 May"}
    result = run_file(edited(path, path, signature))
    assert read_inputs(path)[1].pick(*signature) == signature
    assert read_inputs(result.path)[1].pick(*signature) == {
        "made_by": "M",
        "checked_by": None,
        "calc_date": None,
    }
    assert "Summary!B5" not in values(result.path)
    (warning,) = result.book.warnings
    assert '"A. Checker" with its date "1 May"' in warning
    assert verify_file(result.path).differences == ()


def test_a_date_with_no_signature_is_kept(template):
    result = run_file(edited(template, template, {"calc_date": "1 May"}))
    assert (values(result.path)["Summary!B6"], result.book.warnings) == ("1 May", [])
