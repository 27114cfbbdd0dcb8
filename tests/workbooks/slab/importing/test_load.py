"""Combinations, choosing one slab from a model, the sign test, and the sheet that reports them."""

from dataclasses import replace

import numpy as np
import pytest

from soffit.checks import NOT_CHECKED, OK
from soffit.errors import InputError
from soffit.slab.analysis import analyse
from soffit.slab.examples import EXAMPLES
from soffit.slab.importing.checks import check_import
from soffit.slab.model import Column, Slab, rectangle
from soffit_workbooks.analysis import Job
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.slab.importing.example import import_example
from soffit_workbooks.slab.importing.load import import_moments
from soffit_workbooks.slab.importing.selecting import OUTSIDE
from soffit_workbooks.slab.importing.sheet import write_import_sheet
from soffit_workbooks.slab.importing.writers import export_files, tables
from support.exports import import_files, import_inputs, navier_plate

PLATE = navier_plate(loads=(10, 4))
SLAB = Slab(rectangle(0, 0, 6, 4), ("simple",) * 4, 0.2)
HEADER = ["surface", "x [m]", "y [m]", "z [m]", "mx [kNm/m]", "my [kNm/m]", "mxy [kNm/m]"]


def pasted(field=PLATE, layout="plain table", **given):
    return import_inputs(
        import_results=[row for rows in tables(field, layout).values() for row in rows], **given
    )


def surface(name, shift=(0, 0, 0), factor=1):
    points = np.c_[PLATE.points, np.zeros(len(PLATE.points))] + shift
    return [[name, *row] for row in np.c_[points, factor * PLATE.moments[0]].tolist()]


def test_load_cases_are_combined_as_listed():
    rows = [
        ("6.10", "ULS", "uls 1", 1.35),
        ("6.10", "ULS", "ULS 2", 1.5),
        ("QP", "quasi-permanent", "ULS 1", 1),
    ]
    field = import_moments(pasted(import_cases="combined as listed", import_combinations=rows)).field
    assert [(case.name, case.limit_state) for case in field.cases] == [
        ("6.10", "ULS"),
        ("QP", "quasi-permanent"),
    ]
    np.testing.assert_allclose(field.moments, navier_plate(loads=(19.5, 10)).moments, atol=1e-12)


def test_a_case_in_no_combination_is_reported():
    inputs = pasted(import_cases="combined as listed", import_combinations=[("A", "ULS", "ULS 1", 1)])
    assert import_moments(inputs).warnings == ("These cases of the export are in no combination: ULS 2.",)


def test_faults_in_the_combinations_name_their_cells():
    rows = [("A", "ULS", "ULS 1", 1), ("A", "ULS", "ULS 1", 1), ("A", "quasi-permanent", "Snow", 1)]
    with pytest.raises(InputError) as refusal:
        import_moments(pasted(import_cases="combined as listed", import_combinations=rows))
    assert [(p.row, p.column) for p in refusal.value.problems] == [
        (1, "case"),
        (2, "limit_state"),
        (2, "case"),
    ]


def test_the_wrong_sign_is_refused():
    with pytest.raises(InputError, match=r'import_sign: the data contradicts "sagging negative".* upward'):
        import_moments(pasted(import_sign="sagging negative"))


def test_a_raft_carries_its_load_upward():
    imported = import_moments(pasted(navier_plate(loads=(-50,)), import_load_direction="upward"))
    assert imported.signs.sign == "agrees"


def test_the_sign_can_be_tested_on_another_case_than_the_heaviest():
    uplift = navier_plate(loads=(-20, 5))
    with pytest.raises(InputError, match='case "ULS 1"'):
        import_moments(pasted(uplift))
    assert import_moments(pasted(uplift, import_test_case="ULS 2")).signs.sign == "agrees"


def test_a_surface_that_lies_upside_down_is_refused():
    rows = [HEADER, *surface("A"), *surface("B", (6, 0, 0)), *surface("C", (12, 0, 0), -1)]
    with pytest.raises(InputError, match="the moments of C have the other sign"):
        import_moments(import_inputs(import_results=rows))


def test_one_floor_is_taken_from_a_building():
    wall = [["W", x, 0, z, 99, 99, 0] for x in (0, 3, 6) for z in (0, 1.5, 3)]
    rows = [HEADER, *surface("A"), *wall, *surface("B", (0, 0, 3), 2)]
    with pytest.raises(InputError, match=r"not one flat slab. Most results lie at z = 0, 1.5, 3 m"):
        import_moments(import_inputs(import_results=rows))
    for choice in ({"import_level": 3}, {"import_surfaces": "b"}):
        imported = import_moments(import_inputs(import_results=rows, **choice))
        np.testing.assert_allclose(imported.field.moments[0], 2 * PLATE.moments[0])
        assert imported.results.scanner.skipped.total() == len(wall) + len(PLATE.points)


def test_a_slab_may_be_laid_to_a_fall():
    rows = [[name, x, y, 0.02 * x, *moments] for name, x, y, _, *moments in surface("A")]
    assert len(import_moments(import_inputs(import_results=[HEADER, *rows])).field.points) == len(rows)


@pytest.mark.parametrize("layout", ["plain table", "SAP2000"])
def test_results_outside_the_slab_are_left_out(layout):
    imported = import_moments(pasted(layout=layout), replace(SLAB, outline=rectangle(0, 0, 4, 4)))
    assert imported.field.points.max() == 4
    assert list(imported.results.scanner.skipped) == [OUTSIDE]


@pytest.mark.parametrize("outline", [rectangle(0, 0, 9, 4), rectangle(20, 0, 26, 4)])
def test_an_export_that_does_not_cover_the_slab_is_refused(outline):
    with pytest.raises(InputError, match=r"outline: .*results span x = 0 to 6"):
        import_moments(pasted(), replace(SLAB, outline=outline))


def test_a_column_between_the_points_of_a_grid_is_reported():
    slab = replace(SLAB, columns=(Column("C7", 0.25, 0.25, 0.3, 0.3), Column("C8", 0, 4, 0.3, 0.3)))
    imported = import_moments(pasted(import_reactions=[("c8", 200, 0.1)]), slab)
    assert "no result at column C7, so" in next(
        c.reason for c in check_import(imported, slab) if c.id == "export-supports"
    )
    np.testing.assert_array_equal(imported.field.reactions[1], [[np.nan] * 3, [200, 20, 0]])


def test_progress_rises_to_the_whole(tmp_path):
    import_files(tmp_path, *export_files(PLATE, "plain table").values())
    told = []
    import_moments(
        import_inputs(import_file="import_file.csv"), folder=tmp_path, progress=lambda *now: told.append(now)
    )
    assert told[:2] == [("Reading import_file.csv", 0, 236), ("Reading import_file.csv", 236, 236)]


def test_the_example_gives_the_moments_and_reaction_of_our_own_analysis():
    example = EXAMPLES["column"]
    imported = import_moments(import_inputs(**import_example(example)), example.slab)
    own = analyse(example.slab, example.loading, element_size=0.6).field
    np.testing.assert_allclose(imported.field.moments[0], own.moments[0], atol=2e-3)
    assert np.nanmax(imported.field.reactions[..., 0]) == pytest.approx(own.reactions[..., 0].max(), abs=0.05)
    assert imported.warnings == ()
    assert {check.verdict for check in check_import(imported, example.slab)} == {OK}


def verdicts(inputs):
    book = Job("Slab", Stamp("slab")).book(inputs)
    imported = import_moments(inputs)
    write_import_sheet(book, imported, check_import(imported, replace(SLAB, thickness=0.1)))
    return [check.verdict for check in book.checks], book


def test_the_sheet_shows_what_was_read():
    found, book = verdicts(pasted(layout="Robot"))
    shown = {cell.value for cell in book.sheets[0].finish().cells.values()}
    assert {"Robot", "kNm/m", "234 read, 234 used", "2: ULS 1, ULS 2", "0.000 to 6.000 m"} <= shown
    assert found == [OK, OK]


def test_a_sign_that_the_data_cannot_confirm_is_never_ok():
    assert verdicts(pasted(navier_plate(3, 2)))[0] == [NOT_CHECKED] * 3  # sign, axes and load


def test_moments_that_do_not_fit_the_shear_fail():
    found, _ = verdicts(pasted(replace(PLATE, moments=PLATE.moments[..., [1, 0, 2]])))
    assert found[0] == OK
    assert found[1] not in (OK, NOT_CHECKED)
