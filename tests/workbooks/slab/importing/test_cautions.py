"""Exports that read cleanly and would still give the wrong steel. The tables are typed here, from statics."""

from dataclasses import replace

import numpy as np
import pytest

from soffit.checks import FAILS, INCOMPLETE, OK
from soffit.checks.verdicts import overall_verdict
from soffit.errors import InputError
from soffit.slab.importing.checks import check_import
from soffit.slab.importing.conventions import Convention
from soffit.slab.model import Slab, Wall, rectangle
from soffit_workbooks.slab.importing.load import import_moments
from support.exports import as_listed, import_inputs, navier_plate

SLAB = Slab(rectangle(0, 0, 6, 9), ("free", "simple") * 2, 0.2)
NAMES = ["x [m]", "y [m]", "mx [kNm/m]", "my [kNm/m]", "mxy [kNm/m]", "vx [kN/m]", "vy [kN/m]"]


def strip(q=12.0, start=0, end=9):
    """A one-way span of 6 m."""
    places = (
        (x, y) for y in np.arange(start, end + 0.1, 0.25).tolist() for x in np.arange(0, 6.1, 0.25).tolist()
    )
    return [[x, y, q * x * (6 - x) / 2, 0.1 * q * x * (6 - x), 0, q * (3 - x), 0] for x, y in places]


def table(case="ULS 1", q=12.0):
    return [["case", *NAMES], *([case, *row] for row in strip(q))]


def outcome(rows, slab=SLAB, **given):
    checks = check_import(import_moments(import_inputs(import_results=rows, **given), slab), slab)
    return overall_verdict(c.verdict for c in checks), [c.topic for c in checks if c.verdict != OK]


def test_the_plain_strip_is_ok():
    assert outcome(table()) == (OK, [])


@pytest.mark.parametrize(
    "rows",
    [
        *(table(name) for name in ("DEAD", "Gk", "Self weight", "SLS:QPR/3", "Quasi-permanent")),
        [["Shells, Internal forces, Ultimate - Load case: Finishes"], NAMES, *strip()],
        [["Shells, Internal forces, Characteristic - Load comb.: 7"], NAMES, *strip()],
        [["PO1 - 4.15 Powierzchnie"], NAMES, *strip()],
        [["OutputCase", "CaseType", *NAMES], *(["A", "LinStatic", *row] for row in strip())],
        [["Panel/Node/Case", *NAMES], *([f" 1/ {n}/ 2", *row] for n, row in enumerate(strip()))],
    ],
)
def test_what_is_no_uls_combination_is_not_taken_for_one(rows):
    with pytest.raises(InputError, match=r"import_cases: .* are load cases or serviceability"):
        outcome(rows)


def test_a_load_case_that_is_factored_already_can_be_listed():
    assert outcome(table("DEAD"), **as_listed("DEAD")) == (OK, [])


def test_load_cases_beside_a_combination_are_only_a_warning():
    imported = import_moments(import_inputs(import_results=table("DEAD", 5) + table()[1:]), SLAB)
    assert imported.warnings[0].endswith("such too: DEAD.")


@pytest.mark.parametrize("q", [5.0, 0.012])
def test_no_more_than_self_weight_is_not_an_ultimate_load(q):
    assert outcome(table("Case A", q)) == (INCOMPLETE, ["Size of the load"])


def test_an_envelope_that_is_skipped_may_have_governed():
    rows = [*table(), *table("ULS+", 20)[1:]]
    assert outcome(rows) == (INCOMPLETE, ["Envelopes"])
    assert outcome(rows, **as_listed("ULS 1")) == (OK, [])


def test_membrane_tension_is_bounded_for_the_combination():
    header, *data = table("W")
    rows = [[*header, "nx [kN/m]", "ny [kN/m]", "nxy [kN/m]"], *([*row, 5, -30, -3] for row in data)]
    factored = {"import_cases": "combined as listed", "import_combinations": [("A", "ULS", "W", 1.5)]}
    assert outcome(rows) == outcome(rows, **factored, import_tension=12) == (OK, [])
    assert outcome(rows, **factored) == (INCOMPLETE, ["Membrane tension"])


@pytest.mark.parametrize(("y", "topics"), [(4.5, []), (4.6, ["Moments at supports"])])
def test_a_grid_that_steps_over_a_wall_misses_its_peak(y, topics):
    assert outcome(table(), replace(SLAB, walls=(Wall((0, y), (6, y)),)))[1] == topics


@pytest.mark.parametrize(
    "columns", [slice(None), slice(6), slice(1, None)], ids=["all", "no shear", "no surface"]
)
def test_one_surface_with_its_axes_turned_fails(columns):
    turned = ([2, x, y, my, mx, -mxy, vy, -vx] for x, y, mx, my, mxy, vx, vy in strip(start=6.25))
    rows = [["surface", *NAMES], *([1, *row] for row in strip(end=6)), *turned]
    assert outcome([row[columns] for row in rows]) == (FAILS, ["Signs and axes of the export"])


def test_a_local_y_axis_that_runs_backwards_is_put_right():
    plate = navier_plate()
    mirrored = np.c_[plate.points, plate.moments[0] * (1, 1, -1), plate.shears[0] * (1, -1)]
    field = import_moments(import_inputs(import_results=[NAMES, *mirrored.tolist()])).field
    np.testing.assert_allclose(field.moments, plate.moments)
    np.testing.assert_allclose(field.shears, plate.shears)


def test_axes_that_are_turned_a_little_are_not_ok_until_they_are_declared():
    data = np.array(strip())
    data[:, 2:] = Convention(angle=12).from_ours(data[:, 2:])
    for rows in ([NAMES, *data.tolist()], [NAMES[:5], *data[:, :5].tolist()]):
        assert outcome(rows)[1] == ["Signs and axes of the export"]
        assert "Signs and axes of the export" not in outcome(rows, import_angle=12)[1]


def combined(*rows):
    return {"import_cases": "combined as listed", "import_combinations": rows}


def test_a_load_that_is_in_no_uls_combination_is_not_ok():
    wave = [["Q", x, y, *(5 * np.sin(np.pi * x / 3) * np.array([1, 0.2])), 0, 0, 0] for x, y, *_ in strip()]
    rows = [*table("G"), *wave, *table("SLS", 9)[1:]]
    alone, both = [("A", "ULS", "G", 1.35), ("B", "quasi-permanent", "Q", 0.3)], [("A", "ULS", "Q", 1.5)]
    assert outcome(rows, **combined(*alone)) == (INCOMPLETE, ["Cases of the export"])
    assert outcome(rows, **combined(*alone, *both)) == (OK, [])


def test_a_combination_may_be_left_out_only_if_the_others_cover_it():
    rows = [*table("ULS 1", 12), *table("ULS 2", 13)[1:]]
    assert outcome(rows, **as_listed("ULS 1")) == (INCOMPLETE, ["Cases of the export"])
    assert outcome(rows, **as_listed("ULS 2")) == (OK, [])


@pytest.mark.parametrize(
    "more",
    [
        [["ULS 2", x, y, *"-----"] for x, y, *_ in strip()],
        [[], ["case", *NAMES[:4]], *(["ULS 2", *row[:4]] for row in strip(20))],
        table("LIVE", 15)[1:],
    ],
    ids=["no values", "no mxy", "a heavier load case"],
)
def test_a_case_that_may_have_been_missed_is_not_ok(more):
    assert outcome([*table("Case A"), *more]) == (INCOMPLETE, ["Cases of the export"])


def test_a_table_of_reactions_hides_no_case():
    reactions = [[], ["Node", "case", "MX [kNm]", "MY [kNm]"], [1, "ULS 1", 3, 4]]
    assert outcome([*table(), *reactions]) == (OK, [])


@pytest.mark.parametrize(("force", "topics"), [(0, []), (400, ["Membrane tension"])])
def test_membrane_forces_with_no_unit_are_not_taken_for_none(force, topics):
    header, *data = table()
    assert outcome([[*header, "nx"], *([*row, force] for row in data)])[1] == topics


def test_a_small_gap_in_the_results_is_not_ok():
    header, *data = table()
    rows = [header, *(row for row in data if np.hypot(row[1] - 3, row[2] - 4.5) > 0.7)]
    assert outcome(rows) == (INCOMPLETE, ["Gaps in the results"])
