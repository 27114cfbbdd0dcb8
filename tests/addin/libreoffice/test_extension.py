"""The extension in the real application, from `soffit install` to `soffit uninstall`."""

import os
import re
import signal
import sys
import venv
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

from soffit.eurocode.parameters import DEFINITIONS
from soffit_addin import host_commands
from soffit_addin.archive import unzipped
from soffit_addin.catalogue import all_functions
from soffit_workbooks import jobs
from support.calc import Calc, eventually, private_environment
from support.saved_books import ANOTHER_PC, write_book
from support.workbooks import require_libreoffice, values, write_calc

pytestmark = pytest.mark.libreoffice

NUM, VALUE, NA, DIV0 = ({"error": text} for text in ("#NUM!", "#VALUE!", "#N/A", "#DIV/0!"))


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """As in a terminal where Soffit's virtual environment is active, which misleads LibreOffice's Python."""
    require_libreoffice()
    folder = tmp_path_factory.mktemp("office")
    venv.create(folder / "venv", symlinks=True)
    (packages,) = (folder / "venv").glob("lib/python*/site-packages")
    (packages / "installed.pth").write_text(str(Path(host_commands.__file__).parents[1]))
    found = {**private_environment(folder), "PATH": f"{folder / 'venv/bin'}:{os.environ['PATH']}"}
    assert command(found, "install") == 0
    return found


def command(environment, name):
    with pytest.MonkeyPatch.context() as patch:
        for variable, value in environment.items():
            patch.setenv(variable, value)
        patch.setattr(sys, "prefix", str(Path(environment["HOME"], "venv")))
        return getattr(host_commands, name)([])


@pytest.fixture(scope="class")
def office(environment):
    with Calc(environment) as running:
        yield running


@pytest.fixture
def calc(office):
    office.close_all()
    office.load()
    return office


class TestInCalc:
    """One LibreOffice serves them all, and is closed before the add-in is removed."""

    def test_a_formula_in_an_xlsx_calculates_and_survives_save_and_reload(self, office, tmp_path):
        book = openpyxl.Workbook()
        book.active.append([5, "=BEFF_MOMENT(A1,2.5,0.2,2.5)", '=DUMMY_LOAD(A1,2.5,5,,"chalmers")'])
        book.save(tmp_path / "first.xlsx")
        office.load(tmp_path / "first.xlsx")
        assert office.read("B1:C1") == [pytest.approx([7.1, 0.1067], rel=0.01)]
        office.save(tmp_path / "second.xlsx")
        office.close_all()
        assert openpyxl.load_workbook(tmp_path / "second.xlsx").active["B1"].value == book.active["B1"].value
        assert values(tmp_path / "second.xlsx")["Sheet!B1"] == pytest.approx(7.1)
        office.load(tmp_path / "second.xlsx")
        office.enter("A1", -5)
        assert office.read("B1:C1") == [[NUM, NUM]]

    @pytest.mark.parametrize(
        ("formula", "result"),
        [
            ("CONCRETE_FCD(3000)", NUM),
            ('CONCRETE_FCD("strong")', VALUE),
            ("CONCRETE_FCD()", VALUE),
            ("CONCRETE_FCTM(30;1)", VALUE),
            ("CONCRETE_FCD(1/0)", DIV0),
            ('BEFF_SHEAR(5;2.5;5;5;0.3;"chalmers")', NA),
            ("DUMMY_LOAD(5;2.5;5;Z9)", VALUE),
            ('IFERROR(CONCRETE_FCD(3000);"caught")', "caught"),
            ('CONCRETE_FCD("C30/37")', 20),
        ],
    )
    def test_errors_are_real_error_values(self, calc, formula, result):
        calc.enter("A1", f"={formula}")
        assert calc.value("A1") == result

    def test_an_array_formula_keeps_its_shape_and_each_cell_s_error(self, calc):
        for address, content in (("A1", 30), ("B1", 3000), ("B2", "C45/55")):
            calc.enter(address, content)
        calc.enter("D1:E2", "=CONCRETE_FCD(A1:B2)")
        calc.enter("D4:D5", "=CONCRETE_FCD(30/{1|0})")
        assert calc.read("D1:E2") == [[20, NUM], [VALUE, 30]]
        assert calc.read("D4:D5") == [[20], [DIV0]]

    def test_a_skipped_argument_is_never_mistaken_for_a_zero(self, calc):
        calc.enter("B1", 2)
        for row, load in enumerate(("", "$B$1", "1"), 1):
            calc.enter(f"A{row}", f'=DUMMY_LOAD(5;2.5;5;{load};"chalmers")')
        calc.enter("A4", '=DUMMY_LOAD(5;2.5;4;0;"chalmers")')
        (unit,) = calc.read("A3")[0]
        assert calc.read("A1:A4") == [[unit], [2 * unit], [unit], [0]]
        calc.enter("B1", 0)
        assert calc.value("A2") == VALUE
        calc.select("A2")
        assert "cannot tell which this is: load" in calc.answer_to("Explain error")

    def test_a_skipped_argument_whose_default_is_false_is_never_in_doubt(self, calc):
        for row, bent in enumerate(("", "FALSE()", "0"), 1):
            calc.enter(f"A{row}", f'=ANCHORAGE_LENGTH(16;30;30;"good";400;{bent})')
        calc.enter("B1", '=ANCHORAGE_LENGTH(16;30;30;"good";400)')
        calc.recalculate()
        assert calc.value("B1") > 0
        assert calc.read("A1:A3") == [[calc.value("B1")]] * 3

    def test_explain_error(self, calc, tmp_path):
        calc.enter("A1", "=2*CONCRETE_FCD(3000)")
        calc.enter("A2", "=CONCRETE_FCD(A1)")
        calc.enter("B1:B2", '=CONCRETE_FCD({30|"x"})')
        calc.save(tmp_path / "errors.xlsx")
        calc.load(tmp_path / "errors.xlsx")
        before = [calc.formula(cell) for cell in ("A1", "B2")]
        for cell, reason in (
            ("A1", "found 3000"),
            ("A2", "holds #NUM!"),
            ("B2", '"x"'),
            ("C1", "does not call"),
        ):
            calc.select(cell)
            assert reason in calc.answer_to("Explain error")
        assert ([calc.formula(cell) for cell in ("A1", "B2")], calc.modified()) == (before, False)

    def test_explain_error_gives_the_cell_the_size_or_the_name(self, calc):
        for row, value in enumerate((30, 3000, 45, "x", 30, "=1/0"), 1):
            calc.enter(f"A{row}", value)
        for area, formula, cell, reason in (
            ("C1:C5", "=CONCRETE_FCD(A1:A4)", "C4", 'the text "x". See cell A4.'),
            ("D1:D5", "=CONCRETE_FCD(A1:A4)", "D5", "beyond the result"),
            ("E1:F3", "=NATIONAL_PARAMETERS()", "F2", f"select E1:K{len(DEFINITIONS) + 1},"),
            ("B1", "=CONCRETE_FDC(30)", "B1", "Did you mean CONCRETE_FCD"),
            ("B2:B3", "=CONCRETE_FCD(A5:A6)", "B2", "Cell Sheet1.A6 holds #DIV/0!"),
            ("B4", "=CONCRETE_FCD(B1)", "B4", "Cell Sheet1.B1 holds #NAME?"),
            ("B5", "=CONCRETE_FCD(B5)", "B5", "its own result"),
        ):
            calc.enter(area, formula)
            calc.select(cell)
            assert reason in calc.answer_to("Explain error")

    def test_the_table_of_national_parameters_is_an_argument(self, calc):
        table, last = 'NATIONAL_PARAMETERS({"alpha_cc";0.85})', len(DEFINITIONS) + 1
        calc.enter(f"C1:I{last}", f"={table}")
        for row, national in enumerate(("NATIONAL_PARAMETERS()", table, f"C1:I{last}", f"C2:I{last}"), 1):
            calc.enter(f"A{row}", f"=CONCRETE_FCD(30;{national})")
        assert calc.read("A1:A4") == [[20], [17], [17], [17]]

    def test_a_python_that_dies_is_started_again(self, calc):
        calc.enter("A1", "=CONCRETE_FCD(30)")
        assert calc.value("A1") == 20
        (pid,) = calc.processes_named("soffit_addin.libreoffice.server")
        os.kill(pid, signal.SIGKILL)
        calc.enter("A1", "=CONCRETE_FCD(45)")
        assert calc.value("A1") == 30

    def test_new_and_run_with_unsaved_edits(self, calc, environment):
        calc.opened_by("Bridge deck")
        calc.enter("span", 5.25)
        result = Path(calc.answer_to("Run").rpartition("\n")[2])
        assert result.parent == Path(environment["HOME"])
        calc.activate(calc.titles().index(result.name))
        assert (calc.value("span"), calc.value("Summary!A1")) == (5.25, "Bridge deck")

    def test_verify_finds_an_overtyped_result_and_nothing_else(self, calc, tmp_path):
        write_calc(tmp_path / "calc.xlsx", "shell", jobs.example_inputs("shell"))
        calc.load(tmp_path / "calc.xlsx")
        calc.enter("Summary!A10", "overtyped")
        assert re.match(r"1 of .*Summary!A10", calc.answer_to("Verify"), re.DOTALL)

    def test_run_on_another_workbook_says_so_plainly(self, calc):
        assert re.fullmatch(r"This is not a Soffit workbook.*\n\nNothing was written.", calc.answer_to("Run"))

    def test_repair_and_then_share(self, calc, tmp_path):
        def fill(book, sheet):
            sheet.write_row("A1", [45, "=2*[1]!CONCRETE_FCD(A1)", "=strength"])
            sheet.write_array_formula("A2:B2", "=[1]!CONCRETE_FCD({30,45})")
            book.define_name("strength", "=[1]!CONCRETE_FCD(30)")

        calc.load(write_book(tmp_path / "theirs.xlsx", fill, [ANOTHER_PC]))
        calc.recalculate()
        calc.select("B1")
        assert "Press Repair formulas" in calc.answer_to("Explain error")
        assert calc.answer_to("Repair formulas").startswith("Formulas repaired: 3.")
        assert calc.read("A1:C2") == [[45, 60, 20], [20, 30, ""]]
        assert "Native formulas: 3" in calc.answer_to("Share")
        copy = tmp_path / "theirs for review.xlsx"
        assert copy.name in calc.titles()
        assert values(copy)["Calc!B1"] == 60
        assert not [name for name in unzipped(copy.read_bytes()) if "external" in name]

    def test_the_self_test_calls_every_function_and_can_fail(self, calc):
        title = calc.opened_by("Self-test")
        eventually(lambda: calc.messages()[-1:] == [calc.value("verdict")])
        count = len(all_functions()) + 5
        assert calc.value("verdict") == f"OK: all {count} tests pass", title
        calc.enter("D6", 99)
        assert calc.value("verdict") == f"FAILS: 1 of {count} tests"


def test_a_python_that_misleads_libreoffice_and_then_doctor_and_uninstall(environment, tmp_path, capsys):
    venv.create(tmp_path / "other", symlinks=True)
    misleading = {**environment, "PATH": f"{tmp_path / 'other/bin'}:{environment['PATH']}"}
    with Calc(misleading) as calc:
        calc.load()
        calc.enter("A1", "=CONCRETE_FCD(30)")
        # It must not crash. LibreOffice's own builds bring their Python along, and are not misled.
        assert calc.value("A1") in (VALUE, 20)
        assert command(environment, "uninstall") == 1
        assert "LibreOffice: It is running" in capsys.readouterr().err
        calc.bind("OnPrint", "vnd.sun.star.script:Standard.Mine.Main?language=Basic&location=application")
    assert command(misleading, "doctor") == 0
    assert re.search(r"extension is up to date.*other/bin/python3", capsys.readouterr().out)

    home = Path(environment["HOME"])
    library = home / ".config/libreoffice/4/user/basic/Standard"
    assert (library / "SoffitFunctions.xba").exists()
    assert [command(environment, "uninstall") for _ in range(2)] == [0, 0]
    assert re.search(r"LibreOffice: removed.*LibreOffice: it was not", capsys.readouterr().out, re.DOTALL)
    assert not [path for path in library.glob("*") if b"Soffit" in path.read_bytes()]
    settings = ElementTree.parse(library.parents[1] / "registrymodifications.xcu")
    macros = [value.text for value in settings.iter("value") if "script:" in (value.text or "")]
    assert [macro.partition("?")[0] for macro in macros] == ["vnd.sun.star.script:Standard.Mine.Main"]
    assert not list(home.rglob("soffit*.pth"))
