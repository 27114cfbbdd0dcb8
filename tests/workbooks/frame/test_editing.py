"""A calc edited as people do it, with LibreOffice's own commands, which move references about."""

from itertools import islice

import pytest

from soffit_workbooks.calc.summary import SIGNATURE_LAPSED
from soffit_workbooks.jobs import example_inputs
from soffit_workbooks.verify import verify_file
from support import toy
from support.calc import Calc, private_environment
from support.single_edits import random_edits, restore, sweep
from support.workbooks import require_libreoffice, write_calc

pytestmark = pytest.mark.libreoffice
STALE = "out of date: run again"

EDITS = {
    "nothing": ([], "OK"),
    "a blank row among the inputs": ([("Input!A15", "InsertRowsBefore")], "OK"),
    "and a live value after it": ([("Input!A15", "InsertRowsBefore"), ("Input!C16", 1)], "FAILS"),
    "a new load on top": ([("Loads!A6", "InsertRowsBefore"), ("Loads!C6", 9000)], STALE),
    "a new load between": ([("Loads!A7", "InsertRowsBefore"), ("Loads!C7", 9000)], STALE),
    "the first load deleted": ([("Loads!A6", "DeleteRows")], STALE),
    "the last load deleted": ([("Loads!A7", "DeleteRows")], STALE),
    "a load deleted, and typed on top with another force": (
        [
            *(("Loads!A6", "DeleteRows"), ("Loads!A6", "InsertRowsBefore")),
            *(("Loads!A6", "1-2"), ("Loads!B6", 1.5), ("Loads!C6", 9000)),
        ],
        STALE,
    ),
    "the loads sorted": ([("Loads!A6:C7", "SortDescending")], STALE),
    "an input deleted": ([("Input!A14", "DeleteRows")], STALE),
    "a column deleted": ([("Loads!B6", "DeleteColumns")], STALE),
    "a value moved aside": ([("Input!C14", "Cut"), ("Input!H14", "Paste"), ("Input!C14", 40)], STALE),
    "a live value moved aside": ([("Input!C15", "Cut"), ("Input!H15", "Paste"), ("Input!C15", 1)], STALE),
    "a live force moved far": ([("Loads!C7", "Cut"), ("Loads!Z7", "Paste"), ("Loads!C7", 9000)], STALE),
    "a live force moved to another sheet": (
        [("Loads!C6", "Cut"), ("Input!H1", "Paste"), ("Loads!C6", 9000)],
        STALE,
    ),
}


# Steps of the driver's `edit`, which counts rows and columns from 0. The header of the loads is in row 4.
SWAPPED_SHEETS = [("rename", "Loads", "Loads old"), ("rename", "Copy", "Loads")]
READ_DIFFERENTLY = {
    "headings swapped": [("type", "Loads", 4, 1, "Force [kN]"), ("type", "Loads", 4, 2, "x [m]")],
    "the unit of a heading": [("type", "Loads", 4, 2, "Force [MN]")],
    "a second heading": [("type", "Loads", 4, 4, "Force rev B")],
    "a copy of a table beside it": [("copy", ("Loads", 4, 0, 6, 2), ("Loads", 5, 6))],
    "a title": [("type", "Loads", 3, 0, "Old loads")],
    "a unit cell": [("type", "Input", 14, 3, "MNm")],
    "a description": [("type", "Input", 13, 0, "Capacity")],
    "a new Value column": [("insert column", "Input", 2), ("type", "Input", 2, 2, "Value")],
    "a Value column in front": [("insert column", "Input", 0), ("type", "Input", 2, 0, "Value")],
    "a second row of one name": [("type", "Input", 40, 4, "span"), ("type", "Input", 40, 2, 9)],
    "the stamp": [("type", "Input", 22, 2, "stm")],
    "a row far under a table": [("type", "Loads", 50_000, 1, 9)],
    "a column moved aside": [
        ("move", ("Loads", 5, 1, 9, 1), ("Loads", 5, 7)),
        ("type", "Loads", 5, 1, 3),
        ("type", "Loads", 6, 1, 3),
    ],
    "a live value moved to the same cell of another sheet": [
        ("move", ("Input", 14, 2, 14, 2), ("Basis", 14, 2)),
        ("type", "Input", 14, 2, 1),
    ],
    "a sheet renamed": [("rename", "Loads", "Loads B")],
    "an edited copy under the sheet's name": [
        ("copy sheet", "Loads", "Copy"),
        ("type", "Copy", 5, 2, 9000),
        *SWAPPED_SHEETS,
    ],
}
HARMLESS = {
    "remarks beside a table": [("type", "Loads", 4, 3, "Remark"), ("type", "Loads", 5, 3, "from the crane")],
    "a remark that is also a heading": [("type", "Loads", 5, 4, "Force [kN]")],
    "a remark beside a title": [("type", "Loads", 3, 9, "checked against the drawing")],
    "a remark beside a narrower table": [("type", "Loads", 13, 2, "duct")],
    "remarks beside a value": [("type", "Input", 13, 5, "drawing 12"), ("type", "Input", 13, 6, "agreed")],
    "the title block": [("type", "Input", row, 2, "B") for row in range(5, 11)],
    "a live force": [("type", "Loads", 6, 2, -25)],
}


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    require_libreoffice()
    with Calc(private_environment(tmp_path_factory.mktemp("office"))) as calc:
        yield calc


@pytest.fixture
def calc(office, tmp_path):
    yield office
    office.close_all()


def test_no_edit_leaves_a_stale_ok(calc, tmp_path):
    write_calc(tmp_path / "calc.xlsx", "toy", toy.example())
    found = {}
    for name, (steps, _) in EDITS.items():
        calc.load(tmp_path / "calc.xlsx")
        for address, step in steps:
            if str(step).isalpha():
                calc.select(address)
                calc.dispatch(f".uno:{step}")
            else:
                calc.enter(address, step)
        found[name] = calc.value("Summary!A10")
        calc.close_all()
    assert found == {name: verdict for name, (_, verdict) in EDITS.items()}


def test_what_a_run_would_read_differently_is_out_of_date_and_a_remark_is_not(calc, tmp_path):
    write_calc(tmp_path / "calc.xlsx", "toy", toy.example())
    calc.load(tmp_path / "calc.xlsx")
    assert calc.read("Loads!A4:C5") == [["Point loads", "", ""], ["Id", "x [m]", "Force [kN]"]]
    assert (calc.value("Input!C3"), calc.value("Input!C23")) == ("Value", "toy")
    for name, steps in {**HARMLESS, **READ_DIFFERENTLY}.items():
        calc.edit(steps)
        assert calc.value("Summary!A10") == ("OK" if name in HARMLESS else STALE), name
        restore(calc, tmp_path / "calc.xlsx")


@pytest.mark.parametrize(("key", "count"), [("toy", 32), ("stm", 16)])
def test_any_single_edit_is_out_of_date_or_equal_to_a_fresh_run(calc, tmp_path, key, count):
    book = write_calc(tmp_path / "calc.xlsx", key, example_inputs(key))
    outcomes, faults = sweep(calc, tmp_path / "calc.xlsx", book, islice(random_edits(book, seed=1), count))
    assert faults == []
    assert {"out of date", "same inputs", "equal to a fresh run"} <= outcomes.keys()


def test_a_signature_lapses_with_any_edit_and_the_running_head_follows_the_project(calc, tmp_path):
    book = write_calc(tmp_path / "calc.xlsx", "toy", toy.example(project="Old"))
    calc.load(tmp_path / "calc.xlsx")
    signer = "A. Checker, chartered engineer, of another office"
    for name, text in {"checked_by": signer, "calc_date": "1 May", "project": "New", "revision": "B"}.items():
        calc.enter(name, text)
    assert calc.read("Summary!B5:B6") == [[signer], ["1 May"]]
    for sheet in ("Summary", "Input", "Loads", "Steps", "Basis"):
        assert "Project: New, revision B" in calc.read(f"{sheet}!A1:J1")[0]
    calc.save(tmp_path / "signed.xlsx")
    assert verify_file(tmp_path / "signed.xlsx").differences == ()
    for place, verdict in ((("Input", 14, 2), "OK"), (("Loads", 5, 2), "OK"), (("Input", 13, 2), STALE)):
        calc.edit([("type", *place, 1600)])
        assert calc.value("Summary!A10") == verdict
        assert calc.read("Summary!B5:B6") == [[SIGNATURE_LAPSED], [book.stamp.run_on]]
        calc.undo()
