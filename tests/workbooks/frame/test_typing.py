"""Grades, bar signs and percentages, as the reader and the sheet take them."""

import re

import openpyxl
import pytest

from soffit_workbooks import national
from soffit_workbooks.inputs.fields import BadValue, Percentage, Quantity
from soffit_workbooks.jobs import example_inputs
from soffit_workbooks.registry import ANALYSES
from soffit_workbooks.slab.reinforcement.form import read_diameters
from support import toy
from support.workbooks import edited, recalculated, shown_verdict, write_calc

FORMS = [entry.load().form for entry in ANALYSES]
FIELDS = [field for form in FORMS for field in (*form.fields(), *(c for t in form.tables for c in t.columns))]
SIZES = ("Ø10", "ø10", "φ10", "Φ 10", "⌀10", "H10", "t10", "10 mm", "Ø10mm", "dia 10")


@pytest.mark.parametrize(
    "typed", ["B500B", "b500", "500B", "B 500 C", "K500C-T", "B500NC", "B500SP", "500 MPa"]
)
def test_steel_grades(typed):
    assert {field.read(typed) for field in FIELDS if field.name == "fyk"} == {500}


@pytest.mark.parametrize(
    ("typed", "says"),
    [
        ("B500A", "class A"),
        ("500a", "class A"),
        ("B700B", "found 700"),
        ("-500", "found -500"),
        ("B500X", "B500X"),
    ],
)
def test_steel_that_the_rules_do_not_cover(typed, says):
    with pytest.raises(BadValue, match=says):
        national.FYK.read(typed)


def test_every_bar_size_takes_the_usual_signs():
    named = re.compile(r"(?<!pile_)diameter$|^bar(_|$)|^punching_links")
    sizes = [field for field in FIELDS if field.unit == "mm" and named.search(field.name)]
    assert len(sizes) >= 16
    for field in sizes:
        assert {float(field.read(typed)) for typed in SIZES} == {10}, field.name
        for typed in ("R10", "2Ø10", "Ø10/200", "H10-150", "10 cm"):
            with pytest.raises(BadValue):
                field.read(typed)


@pytest.mark.parametrize(
    "typed", ["Ø10, Ø12", "H10 H12", "T10/T12", "10 mm; 12 mm", "ø 10 ø 12", "10mm 12mm"]
)
def test_a_list_of_bar_sizes(typed):
    assert read_diameters({"diameters": typed}) == (10, 12)


@pytest.mark.parametrize("typed", ["0.1%", "0,1 %", "1‰", Percentage(0.001)])
@pytest.mark.parametrize(("unit", "value"), [("", 0.001), ("%", 0.1), ("‰", 1)])
def test_a_percentage_is_the_same_ratio_in_every_unit(typed, unit, value):
    assert Quantity("rho", "Ratio", 0, 200, unit=unit).read(typed) == value


@pytest.mark.parametrize(
    ("field", "typed", "says"),
    [
        (Quantity("rho", "Ratio", 0, 0.08), 0.8, "enter 0.008 or 0.8%"),
        (Quantity("lapped", "Share", 5, 100, unit="%"), 0.5, "if you meant 50 %, enter 50"),
        (Quantity("force", "Force", 0, 100, unit="kN"), "5%", "expected a number"),
    ],
)
def test_a_percentage_is_not_guessed(field, typed, says):
    with pytest.raises(BadValue, match=says):
        field.read(typed)


@pytest.mark.libreoffice
def test_the_sheet_takes_what_the_reader_takes_and_text_in_a_live_cell_is_never_ok(template, tmp_path):
    trials = [("C16", "C30/37", True), ("C16", 30, True), ("C16", 300, False), ("C14", "6 m", True)]
    trials += [("C17", 0.012, True), ("C14", 0.1, False)]
    workbook = openpyxl.load_workbook(template)
    rules = {str(rule.sqref): rule for rule in workbook["Input"].data_validations.dataValidation}
    assert not rules["C18"].showErrorMessage
    trial = openpyxl.Workbook()
    for row, (cell, typed, _) in enumerate(trials, 1):
        trial.active.append([typed, "=" + rules[cell].formula1.replace(cell, f"A{row}")])
    trial.save(tmp_path / "trial.xlsx")

    write_calc(tmp_path / "toy.xlsx", "toy", toy.example(capacity=2500))
    write_calc(tmp_path / "stm.xlsx", "stm", example_inputs("stm"))
    edits = [("stm", "fyk", "B400B"), ("stm", "fck", "C12/15"), ("toy", "Loads!C6", "9000 kN")]
    calcs = [
        edited(tmp_path / f"{key}.xlsx", tmp_path / f"edit {count}.xlsx", {place: typed})
        for count, (key, place, typed) in enumerate(edits)
    ]
    answers, *calcs = recalculated(tmp_path / "trial.xlsx", *calcs)
    shown = openpyxl.load_workbook(answers, data_only=True).active["B"]
    assert [bool(cell.value) for cell in shown] == [allowed for *_, allowed in trials]
    assert {shown_verdict(calc) for calc in calcs} == {"out of date: run again"}
