"""The ribbon's callback, executed through xlwings' real call path and the real job process."""

import sys
from pathlib import Path

import openpyxl
import pytest
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import VBAErrorValue

from soffit_workbooks import jobs
from support.excel import ADDIN
from support.saved_books import ANOTHER_PC


def set_input(excel, name, value):
    excel.app.workbook.vba_get("Names", [name]).vba_get("RefersToRange").vba_set("Value", value)


def test_new_opens_an_untitled_template(excel):
    assert excel.press("new:shell") == []
    assert jobs.read_inputs(excel.untitled[0])[0].analysis == "shell"


def test_run_uses_unsaved_edits_shows_progress_and_opens_the_result(excel, tmp_path):
    path = jobs.new_template("shell", tmp_path / "brö.xlsx")
    before = path.read_bytes()
    excel.app.open_workbook(path)
    set_input(excel, "thickness", -1.0)
    (message,) = excel.press("run")
    assert message.startswith("Input!")
    assert message.endswith("found -1\n\nNothing was written.")
    set_input(excel, "thickness", 0.11)
    assert excel.press("run") == []
    result = Path(excel.app.workbook.vba_get("FullName").replace("\\", "/"))
    assert result == tmp_path / "brö calc.xlsx"
    assert jobs.read_inputs(result)[1]["thickness"] == 0.11
    assert path.read_bytes() == before
    assert len(set(excel.statuses)) > 1
    assert excel.app.evaluate("Application.StatusBar") is False


def test_stop_ends_a_run_and_no_second_one_starts_meanwhile(excel, tmp_path):
    excel.while_waiting = lambda: (excel.press("run"), excel.press("stop"))
    assert excel.press("share") == ["Soffit is still working. Wait for it, or press Stop."]
    assert not list(tmp_path.glob("*.xlsx"))


def test_stop_frees_the_buttons_if_excel_ended_the_waiting_macro(excel):
    excel.while_waiting = sys.exit
    with pytest.raises(SystemExit):
        excel.press("help")
    assert excel.press("repair")[0].startswith("Soffit is still working")
    excel.press("stop")
    assert excel.press("repair")[0].startswith("No formula here")


def test_share_of_a_workbook_never_saved_goes_to_the_default_folder(excel, tmp_path):
    excel.range("A1").vba_set("Formula", "=CONCRETE_FCD(30)")
    (message,) = excel.press("share")
    (copy,) = tmp_path.glob("Book1 * for review.xlsx")
    assert message.startswith(f"Wrote {copy}")
    assert openpyxl.load_workbook(copy, data_only=True).active["A1"].value == 20


def test_self_test_opens_its_workbook_and_shows_its_verdict(excel):
    (message,) = excel.press("selftest")
    # pyopenvba's cells do not call VBA functions, so here the verdict must not be OK.
    assert message == excel.app.sheet(1).value("A2")
    assert message.startswith(("FAILS", "not calculated"))


def test_help_opens_the_reference(excel):
    assert excel.press("help") == []
    assert "BEFF_MOMENT" in Path(excel.addin_book.followed[0]).read_text()


def test_with_no_workbook_or_an_old_format_the_message_says_what_to_do(excel):
    excel.app.workbook.name = "old.xls"
    assert excel.press("verify") == ["Save this workbook as .xlsx or .xlsm first."]
    excel.app.workbook.vba_get("Close", [False])
    for command in ("run", "explain", "repair"):
        assert excel.press(command)[0].startswith("Open a workbook first.")


def test_explain_gives_the_reason_of_the_selected_cell_and_not_of_the_last_call(excel, monkeypatch):
    # pyopenvba's cells do not call VBA functions, so this does it for the cell and one that depends on it.
    def calculate(cell):
        excel.call("CONCRETE_FCD", excel.call("CONCRETE_FCD", 3000.0))

    monkeypatch.setitem(Range._vba_members, "calculate", MemberSpec("Calculate", "method", calculate))
    excel.range("A1").vba_set("Formula", "=CONCRETE_FCD(3000)")
    excel.call("BEFF_MOMENT", -1.0)
    (message,) = excel.press("explain")
    assert message.startswith("CONCRETE_FCD\n\nfck: expected")
    assert "found 3000" in message


def test_explain_knows_the_selected_cell_s_place_in_an_array(excel, monkeypatch):
    strengths = excel.range("A1:A4", [[30.0], [3000.0], [5.0], [45.0]])
    calculate = MemberSpec("Calculate", "method", lambda cell: excel.call("CONCRETE_FCD", strengths) and None)
    monkeypatch.setitem(Range._vba_members, "calculate", calculate)
    excel.range("C2:C4").vba_set("FormulaArray", "=CONCRETE_FCD(A1:A4)")
    excel.range("C4").vba_get("Select")
    monkeypatch.setitem(Range._vba_members, "value2", MemberSpec("Value2", "property", shown_or(Range)))
    (message,) = excel.press("explain")
    assert "found 5. See cell A3." in message
    assert "cut short. Delete the formula, select C2:C5," in message


def shown_or(owner):
    """pyopenvba's cells cannot call the function, so C4 is given the error that Excel would show."""
    value = owner._vba_members["value2"].getter
    return lambda cell: VBAErrorValue(2036) if cell.vba_get("Address") == "$C$4" else value(cell)


def test_repair_redirects_the_add_in_s_links_alone(excel):
    excel.links += [ANOTHER_PC, r"C:\loads.xlsx", "https://example.invalid/SOFFIT.XLAM", r"C:\NotSoffit.xlam"]
    assert "now use this PC's add-in" in excel.press("repair")[0]
    assert excel.links == [ADDIN, r"C:\loads.xlsx", ADDIN, r"C:\NotSoffit.xlam"]
    assert excel.press("repair") == ["No formula here carries another PC's add-in path."]
