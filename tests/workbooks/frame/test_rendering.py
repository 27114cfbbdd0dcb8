"""A sheet shows the engine's checks. It cannot add, drop or recompute one."""

import json
from dataclasses import replace

import openpyxl
import pytest

import soffit
import soffit_workbooks
from soffit.checks import CheckKind, Criterion, Result
from soffit.tracing import given, solved, step
from soffit_addin.cli import main
from soffit_workbooks import jobs
from soffit_workbooks.analysis import Job
from soffit_workbooks.calc.summary import summary_page
from soffit_workbooks.calc.tables import DEMAND, Column
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.verify import verify_file
from support import toy
from support.workbooks import (
    edited,
    file_faults,
    mismatches,
    recalculated,
    shown_verdict,
    values,
    write_calc,
    write_template,
)

BENDING = CheckKind("bending", "Bending")


def bending(row, span=6):
    force = given("loads", (1250.5, -20)[row], "F", row=row, column="force")
    arm = step("Lever", "a", given("span", span, "L") / solved("Divisor", "n", 4.0), "m", "statics")
    moment = step("Moment", "M", force * arm, "kNm")
    return BENDING.check(
        Criterion(moment, given("capacity", 2500, "M_Rd"), "kNm", "6.1"), f"load {row}", load=row
    )


def calc_of(monkeypatch, tmp_path, render, checks=None):
    result = Result(checks or (bending(0), bending(1)), None)

    def run(inputs, job):
        book = job.book(inputs, result=result)
        render(book.sheet("Work"), result.checks)
        return book

    monkeypatch.setattr(toy, "run", run)
    write_calc(tmp_path / "calc.xlsx", "toy", toy.example())
    assert file_faults(tmp_path / "calc.xlsx") == []
    return openpyxl.load_workbook(tmp_path / "calc.xlsx")


def test_steps_become_rows_whose_formulas_refer_to_the_inputs(monkeypatch, tmp_path):
    rows = calc_of(monkeypatch, tmp_path, lambda sheet, checks: sheet.show(*checks))["Work"]
    assert [row[1:4] for row in rows.iter_rows(3, 5, values_only=True)] == [
        ("n", "from the run", 4),
        ("a", "L/n", "=span/D3"),
        ("M", "force·a ≤ MRd", "=Loads!C6*D4"),
    ]


def test_a_table_takes_its_cells_from_the_steps_and_spells_out_the_others(monkeypatch, tmp_path):
    columns = Column("Load"), Column("Divisor", "", "n"), Column("Moment", "kNm", "M_Ed", shows=DEMAND)
    rows = calc_of(monkeypatch, tmp_path, lambda sheet, checks: sheet.check_table("", columns, checks))[
        "Work"
    ]
    assert [cell.value for cell in rows[4]][:3] == [1, 4, "=Loads!C7*(span/B4)"]
    assert [rows[f"A{row}"].value for row in (5, 6, 7)] == [
        "MEd = force·a",
        "a = L/n     see statics",
        "Check: MEd ≤ MRd     see 6.1",
    ]


def test_a_check_that_no_sheet_shows_gets_a_sheet_of_its_own(monkeypatch, tmp_path):
    book = calc_of(monkeypatch, tmp_path, lambda sheet, checks: sheet.show(checks[1]))
    assert "Other checks" in book.sheetnames
    assert {row[0] for row in book["Check list"].iter_rows(2, values_only=True)} == {
        "bending/load 0",
        "bending/load 1",
    }


@pytest.mark.parametrize(
    "render",
    [
        lambda sheet, checks: sheet.check("Mine", "M", 1.0, 2.0),
        lambda sheet, checks: sheet.show(checks[0], checks[0]),
        lambda sheet, checks: sheet.show(replace(checks[0], criterion=Criterion(1.0, 2.0))),
    ],
)
def test_a_sheet_cannot_add_repeat_or_recompute_a_check(monkeypatch, tmp_path, render):
    with pytest.raises(ValueError, match="a sheet"):
        calc_of(monkeypatch, tmp_path, render)


def test_a_formula_never_refers_to_a_cell_that_holds_another_value(monkeypatch, tmp_path):
    with pytest.raises(ValueError, match=r"the engine used 7\.0 for span"):
        calc_of(monkeypatch, tmp_path, lambda sheet, checks: sheet.show(*checks), (bending(0, span=7),))


def tank(tmp_path, *waivers):
    """A shell with no edges given, which is quick to run. It also fails in stress at one face."""
    changes = {"edge_distance": None, "edge_support": None, "stress_limit": 120, "waivers": waivers}
    inputs = jobs.example_inputs("shell", "steel-cylinder").with_values(**changes)
    return write_template(tmp_path / "tank.xlsx", "shell", inputs)


WAIVERS = ("Edge-distance", "=FE report 12"), ("edge-support", "FE report 12"), ("stress/top", "Calc 3")


def test_waivers_are_printed_under_the_verdict_and_reach_every_report(tmp_path, capsys):
    assert main(["run", str(tank(tmp_path))]) == 1
    assert "[edge-distance]" in capsys.readouterr().out
    assert "Id: edge-distance" in " ".join(map(str, values(tmp_path / "tank calc.xlsx").values()))
    assert main(["run", str(tank(tmp_path, *WAIVERS)), "--json", str(tmp_path / "report.json")]) == 0
    calc = tmp_path / "tank calc.xlsx"
    cells = values(calc)
    assert cells["Summary!A10"] == "OK"
    assert cells["Summary!A11"] == (
        "Checked elsewhere: edge-distance. Reference: =FE report 12. Soffit's own result when run: not checked."
    )
    assert "stress/top. Reference: Calc 3. Soffit's own result when run: FAILS at 1." in cells["Summary!A13"]
    assert cells["Summary!A13"] in capsys.readouterr().out
    checks = json.loads((tmp_path / "report.json").read_text())["runs"][0]["checks"]
    assert {c["id"]: c["reference"] for c in checks if c["verdict"] == "checked elsewhere"} == {
        name.lower(): reference for name, reference in WAIVERS
    }
    assert soffit.design(soffit_workbooks.read_model(calc)).verdict == "OK"
    assert (file_faults(calc), verify_file(calc).differences) == ([], ())


def test_waived_checks_have_their_own_line_and_leave_no_input_live():
    result = Result((bending(0), bending(1)), None).with_waivers([soffit.Waiver("bending/load 0", "Calc 3")])
    book = Job("Toy", Stamp("toy")).book(toy.example(), live=["capacity"], result=result)
    book.sheet("Work").show(*result.checks)
    lines = [
        [cell.value for (row, _), cell in summary_page(book).cells.items() if row == at][:3]
        for at in (14, 15)
    ]
    assert lines == [
        ["Bending, checked elsewhere", pytest.approx(0.7503), "checked elsewhere"],
        ["Bending", 0.012, "OK"],
    ]
    assert not book.live


def test_a_waiver_for_no_check_is_refused_with_its_cell(tmp_path):
    with pytest.raises(
        jobs.RunError, match=r'Parameters!A\d+ \(Waivers, row 1, Check\).*Did you mean "stress"'
    ):
        jobs.run_file(tank(tmp_path, ("stres", "Calc 3")))


@pytest.mark.libreoffice
def test_a_waiver_cannot_be_added_or_removed_without_a_new_run(tmp_path):
    run = jobs.run_file(tank(tmp_path, *WAIVERS))
    top = run.book.input_sheets.blocks["waivers"].row + 1
    edits = (
        {f"Parameters!A{top}": None},
        {f"Parameters!B{top}": "Another"},
        {f"Parameters!A{top + 3}": "thin"},
    )
    paths = [edited(run.path, tmp_path / f"{index}.xlsx", edit) for index, edit in enumerate(edits)]
    same, *stale = recalculated(run.path, *paths)
    assert mismatches(run.path, same) == {}
    assert [shown_verdict(path) for path in stale] == ["out of date: run again"] * 3
