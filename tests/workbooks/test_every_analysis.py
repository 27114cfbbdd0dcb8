"""What holds for the calc workbook of every analysis and action."""

import re
import zipfile
from collections import Counter
from pathlib import Path

import openpyxl
import pytest

import soffit
from soffit_workbooks import jobs, read_model
from soffit_workbooks.calc.book import OTHER_CHECKS
from soffit_workbooks.inputs.fields import Quantity
from soffit_workbooks.inputs.template import shown
from soffit_workbooks.registry import ANALYSES
from soffit_workbooks.verify import verify_file
from support.workbooks import (
    edited,
    file_faults,
    mismatches,
    recalculated,
    shown_verdict,
    values,
    write_template,
)

STORED = Path(__file__).parent / "format_1"  # the pictures in its calcs are blank, to keep them small
ACTIONS = [(entry.key, action.key) for entry in ANALYSES for action in entry.actions]
KEYS = [entry.key for entry in ANALYSES]
every_action = pytest.mark.parametrize(("key", "action"), ACTIONS)


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calcs")
    templates = {key: jobs.new_template(key, folder / f"{key}.xlsx") for key in KEYS}
    return {(key, action): jobs.run_file(templates[key], action=action) for key, action in ACTIONS}


@pytest.mark.parametrize("entry", ANALYSES, ids=KEYS)
def test_every_example_reads_back_from_its_template(entry, tmp_path):
    analysis = entry.load()
    assert list(analysis.actions) == [action.key for action in entry.actions]
    for name, example in analysis.examples.items():
        written = example()
        inputs = jobs.read_inputs(write_template(tmp_path / f"{name}.xlsx", entry.key, written))[1]
        assert inputs.notes == ()
        singles = [field.name for field in analysis.form.fields()]
        assert inputs.pick(*singles) == pytest.approx(written.pick(*singles))
        for table in analysis.form.tables:
            assert list(inputs[table.name]) == [pytest.approx(row) for row in written[table.name]]


@pytest.mark.parametrize("key", KEYS)
def test_the_first_example_passes_and_verifies(runs, key):
    assert runs[key, "run"].verdict == shown_verdict(runs[key, "run"].path) == "OK"
    assert verify_file(runs[key, "run"].path).differences == ()


@pytest.mark.parametrize("key", KEYS)
def test_a_calc_shows_the_engines_checks_and_no_others(runs, key):
    path = runs[key, "run"].path
    result, cells = soffit.design(read_model(path)), values(path)
    listed = list(openpyxl.load_workbook(path, data_only=True)["Check list"].iter_rows(2, values_only=True))
    assert sorted(row[0] for row in listed) == sorted(check.id for check in result.checks)
    for name, topic, _, utilisation, _, cell in listed:
        check = result.check(name)
        assert (topic, cells[cell.replace("'", "")]) == (check.topic, check.verdict)
        assert utilisation == (check.utilisation and pytest.approx(check.utilisation, rel=1e-12)), name
    verdicts = [
        at for at, value in cells.items() if value == "OK" and not at.startswith(("Summary", "Check list"))
    ]
    assert (len(verdicts), result.verdict) == (len(result.checks), "OK")
    assert all(len(table) for table in (result.to_frame(), next(iter(result.tables.values()))))


@every_action
def test_every_check_comes_from_a_result_and_has_its_own_place(runs, key, action):
    book = runs[key, action].book
    assert not book.checks or book.ledger.result is not None
    assert OTHER_CHECKS not in [sheet.name for sheet in book.sheets]


@every_action
def test_the_file_is_sound_and_a_second_evaluator_reproduces_it(runs, key, action):
    assert file_faults(runs[key, action].path) == []


@every_action
def test_it_is_a_plain_workbook_that_prints_and_is_valid_input(runs, key, action):
    result = runs[key, action]
    workbook = openpyxl.load_workbook(result.path)
    visible = [sheet for sheet in workbook if sheet.sheet_state == "visible"]
    assert [visible[0].title, visible[1].title, visible[-1].title] == ["Summary", "Input", "Basis"]
    for sheet in visible:
        assert (sheet.page_setup.paperSize, sheet.page_setup.fitToHeight) == (9, 0)
        assert sheet.print_title_rows
        assert "&P" in sheet.oddFooter.right.text
    with zipfile.ZipFile(result.path) as archive:
        assert not [name for name in archive.namelist() if re.search("vba|external", name, re.IGNORECASE)]
    assert not [
        text for text in values(result.path).values() if re.search(r"^#|\bnan\b|\bNone\b|Traced\(", str(text))
    ]
    assert jobs.read_inputs(result.path)[1].notes == ()


@pytest.mark.libreoffice
def test_libreoffice_reproduces_every_cached_value(runs):
    paths = [result.path for result in runs.values()]
    copies = recalculated(*paths)
    assert {
        path.name: found
        for path, copy in zip(paths, copies, strict=True)
        if (found := mismatches(path, copy))
    } == {}
    for result, copy in zip(runs.values(), copies, strict=True):
        assert jobs.read_inputs(copy)[1].notes == ()
        if result is runs["deck", "run"]:
            assert verify_file(copy).differences == ()


@pytest.mark.libreoffice
def test_an_edited_input_is_never_a_stale_ok(runs, tmp_path):
    paths = []
    for key in KEYS:
        book = runs[key, "run"].book
        numbers = [
            field.name
            for field in book.inputs.form.fields()
            if isinstance(field, Quantity) and book.inputs[field.name]
        ]
        name = next(name for name in numbers if name not in book.live)
        paths.append(
            edited(runs[key, "run"].path, tmp_path / f"{key}.xlsx", {name: book.inputs[name] * 1.01})
        )
    for copy in recalculated(*paths):
        assert shown_verdict(copy) == "out of date: run again"
        assert "OK" not in values(copy).values()


@pytest.mark.parametrize("key", KEYS)
def test_a_stored_workbook_of_format_1_opens_whole(key):
    path = STORED / f"{key}.xlsx"
    stamp, inputs = jobs.read_inputs(path)
    assert (stamp.analysis, stamp.version) == (key, "1")
    stored = openpyxl.load_workbook(path)
    for name, place in stored.defined_names.items():
        ((sheet, cell),) = place.destinations
        assert shown(inputs[name]) == stored[sheet][cell].value, name
    in_tables = [
        value for table in inputs.form.tables for row in inputs[table.name] for value in row.values()
    ]
    read = Counter([*inputs.pick(*stored.defined_names).values(), *in_tables])
    numbers = (value for value in values(path).values() if isinstance(value, int | float))
    assert not Counter(numbers) - read
    assert inputs.notes == ()
    assert isinstance(read_model(path), soffit.Model)


@pytest.mark.parametrize("key", KEYS)
def test_a_stored_calc_of_format_1_gives_the_same_verdict_and_results_again(key):
    verification = verify_file(STORED / f"{key} calc.xlsx")
    assert (verification.release, verification.verdict, verification.differences) == ("0.1.0", "OK", ())
    assert verification.cells > 10
    assert not [note for note in verification.notes if "does not give" in note]
