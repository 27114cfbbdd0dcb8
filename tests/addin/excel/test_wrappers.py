"""The generated VBA functions, executed through xlwings' real call path."""

import os
import sys
from unittest import mock

import pytest
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._values import MISSING, VBAArray, VBAErrorValue

from soffit_addin.buttons import session
from soffit_addin.catalogue import OMITTED, Outcome, all_functions
from soffit_addin.excel.server import restore_accents

DIV0, VALUE, NUM, NA, SPILL = map(VBAErrorValue, (2007, 2015, 2036, 2042, 2045))
DECK = 5.0, 2.5, 0.2, 2.5


def test_every_function_gives_its_known_value(excel):
    def passed(given, top):
        if not isinstance(given, list | tuple):
            return MISSING if given is OMITTED else given if isinstance(given, str | bool) else float(given)
        rows = given if isinstance(given[0], list | tuple) else [given]
        width = max(map(len, rows))
        excel.range(f"A{top}:Z{top + 99}").vba_get("ClearContents")
        return excel.range(f"A{top}:{chr(64 + width)}{top + len(rows) - 1}", rows)

    for function in all_functions():
        result = excel.call(function.name, *(passed(g, 1 + 100 * i) for i, g in enumerate(function.example)))
        row, column = function.known_at
        found = result[row][column] if isinstance(result, list) else result
        assert found == pytest.approx(function.known, rel=function.tolerance), function.name
    assert excel.starts == 1


def test_values_and_real_errors(excel):
    spans = [5.0, "5,0", -5.0, 5000.0, "five", True, MISSING, NA, DIV0, SPILL]
    results = [7.1, 7.1, NUM, NUM, VALUE, VALUE, VALUE, NA, DIV0, VALUE]
    assert [excel.call("BEFF_MOMENT", span, *DECK[1:]) for span in spans] == results
    methods = [excel.call("BEFF_MOMENT", *DECK, MISSING, method) for method in ("Chalmers", "guess")]
    assert methods == [7.1, VALUE]


def test_a_blank_cell_is_neither_omitted_nor_zero(excel):
    assert excel.call("DUMMY_LOAD", 5.0, 2.5, 5.0, MISSING)[0][0] > 0.1
    assert excel.call("DUMMY_LOAD", 5.0, 2.5, 5.0, excel.range("A1")) == VALUE


def test_ranges_keep_their_shape_and_a_bad_cell_spoils_only_its_own_result(excel):
    assert excel.call("CONCRETE_FCD", excel.range("A1:A3", [[30.0], [None], [DIV0]])) == [
        [20],
        [VALUE],
        [DIV0],
    ]
    assert excel.call("CONCRETE_FCD", excel.range("C1:D1", [[30.0, "C45/55"]])) == [[20, 30]]
    assert excel.call("CONCRETE_FCD", VBAArray([(1, 2)], items=[30.0, 45.0])) == [[20, 30]]


def test_currency_and_date_formats_do_not_change_a_number(excel):
    for look in ("$0.00", "yyyy-mm-dd"):
        cell = excel.range("A1", [[30.123456]])
        cell.vba_set("NumberFormat", look)
        assert excel.call("CONCRETE_FCD", cell) == pytest.approx(30.123456 / 1.5, rel=1e-12)


@pytest.mark.parametrize(("address", "reason"), [("A1,A3", "several ranges"), ("A:C", "more than 2000000")])
def test_ranges_that_would_be_misread_or_never_finish_are_refused(excel, address, reason):
    excel.range("A1", [[30.0]])
    assert excel.call("CONCRETE_FCD", excel.range(address)) == VALUE
    assert reason in excel.app.evaluate("LastFailure")


def test_a_fault_in_soffit_is_an_error_value(excel, monkeypatch):
    monkeypatch.setattr(session, "evaluate", lambda name, arguments: 1 / 0)
    assert excel.call("CONCRETE_FCD", 31.0) == VALUE


def test_a_long_text_is_cut_to_what_excel_takes_in_an_array(excel, monkeypatch):
    monkeypatch.setattr(session, "evaluate", lambda name, arguments: Outcome([["a" * 255, "b" * 256]]))
    assert excel.call("CONCRETE_FCD", 32.0) == [["a" * 255, "b" * 254 + "…"]]


def test_the_server_restores_the_accents_that_the_dll_garbles(monkeypatch):
    true = {"LOCALAPPDATA": r"C:\Users\Åsa\AppData\Local", "PLAIN": "the user's"}
    for name in ("win32api", "win32security", "win32profile"):
        monkeypatch.setitem(sys.modules, name, mock.Mock(CreateEnvironmentBlock=lambda token, inherit: true))
    monkeypatch.setenv("LOCALAPPDATA", true["LOCALAPPDATA"].encode("cp850").decode("latin-1"))
    monkeypatch.setenv("PLAIN", "Excel's")
    restore_accents()
    assert [os.environ[name] for name in true] == [true["LOCALAPPDATA"], "Excel's"]


def test_a_python_that_died_is_started_again(excel):
    excel.call("CONCRETE_FCD", 30.0)
    excel.pythons[0].alive = False
    assert (excel.call("CONCRETE_FCD", 45.0), excel.starts) == (30, 2)


def test_a_python_that_will_not_start_is_tried_once_for_a_whole_sheet_and_again_by_a_button(excel):
    excel.start_failure = "Could not load xlwings64.dll"
    assert ([excel.call("CONCRETE_FCD", 30.0) for _ in range(3)], excel.starts) == ([VALUE] * 3, 1)
    (message,) = excel.press("help")
    assert "soffit doctor" in message
    assert "xlwings64.dll" in message
    excel.start_failure = ""
    excel.press("explain")
    assert excel.call("CONCRETE_FCD", 30.0) == 20


def test_the_table_of_national_parameters_is_an_argument(excel):
    assert excel.call("CONCRETE_FCD", 30.0, excel.app.interpreter.run("NATIONAL_PARAMETERS", [])) == 20
    table = excel.call("NATIONAL_PARAMETERS")
    next(row for row in table if row[0] == "alpha_cc")[1] = 0.85
    assert excel.call("CONCRETE_FCD", 30.0, excel.range(f"A1:G{len(table)}", table)) == 17
    assert excel.call("CONCRETE_FCD", 30.0, excel.range(f"A2:G{len(table)}")) == 17


def test_the_function_wizard_gets_text_for_every_function_and_argument(excel):
    excel.call("DescribeFunctions")
    for function in all_functions():
        summary, category, arguments = excel.described[f"'Soffit.xlam'!{function.name}"]
        assert (summary[:60], category) == (function.summary[:60], f"Soffit: {function.category}")
        assert [text.startswith("Optional.") for text in arguments] == [
            not a.required for a in function.arguments
        ]
        assert all(0 < len(text) <= 255 for text in (summary, *arguments))


def test_the_text_is_registered_as_soon_as_excel_allows_it(addin):
    app = ExcelApplication()
    app.add_workbook()
    refusing_once = "tries = tries + 1\nIf tries = 1 Then Err.Raise 1004"
    app.add_module(
        f"Public tries As Long\nSub DescribeFunctions()\n{refusing_once}\nEnd Sub", name="SoffitWizard"
    )
    with ExcelFile(addin) as book:
        # pyopenvba has no WithEvents, so the handlers are called directly.
        app.add_module(book.get_module("ThisWorkbook").replace("Private WithEvents", "Public"), name="Events")
    app.run("Workbook_Open")
    assert app.evaluate("host Is Application")
    app.run("host_WorkbookActivate", app.workbook)
    assert (app.evaluate("tries"), app.evaluate("host Is Nothing")) == (2, True)
