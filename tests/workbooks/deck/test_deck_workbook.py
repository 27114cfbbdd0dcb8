"""The deck's calc workbook and study."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import openpyxl
import pytest

import soffit
from soffit.deck.design.influence import EFFECTS
from soffit.deck.hand.forces import force_per_metre
from soffit.errors import InputError
from soffit.tracing import value_of
from soffit_workbooks import jobs, read_model
from soffit_workbooks.calc.book import OTHER_CHECKS
from soffit_workbooks.deck import reading
from soffit_workbooks.deck.examples import haunched, two_girders
from soffit_workbooks.xlsx.read import Workbook
from support.workbooks import edited, recalculated, write_calc

NO_TRAFFIC = {"load_model_1": "no", "load_model_2": "no"}
HAND_SHEETS = ["Hand calculation", "Methods"]


@pytest.fixture(scope="module")
def calc(tmp_path_factory):
    path = tmp_path_factory.mktemp("deck") / "calc.xlsx"
    return path, write_calc(path, "deck", two_girders())


@pytest.fixture(scope="module")
def workbook(calc):
    return openpyxl.load_workbook(calc[0], data_only=True)


@pytest.fixture(scope="module")
def by_hand(tmp_path_factory):
    path = tmp_path_factory.mktemp("deck") / "hand.xlsx"
    inputs = haunched().with_values(**NO_TRAFFIC, vehicle=[], waivers=[("punching", "Calc 7")])
    return path, write_calc(path, "deck", inputs)


def cells_of(book, name):
    return next(sheet for sheet in book.sheets if sheet.name == name).finish().cells


def results(book):
    return {result.label: value_of(result.value) for result in book.results}


def test_the_example_passes_and_says_where_the_hand_method_is_unsafe(calc):
    _, book = calc
    assert {check.verdict for check in book.checks} == {"OK"}
    assert len({check.topic for check in book.checks}) == 10
    assert book.warnings[0] == (
        "Hand method chalmers gives up to 39% too little moment at the nearest support, and in places no sagging: "
        "see Safety check. The bars and checks do not use it."
    )


def test_the_warning_gives_the_worst_of_the_envelope_too(calc, workbook):
    _, book = calc
    rows = workbook["Safety check"].values
    ratio = next(row[6] for row in rows if row[0] == "Envelope of positive shear")
    assert ratio < 0.7
    assert any(f"up to {1 - ratio:.0%} too little positive shear" in text for text in book.warnings)


def test_the_model_of_a_calc_with_no_traffic_is_incomplete(by_hand):
    result = soffit.design(read_model(by_hand[0]))
    assert (result.verdict, [check.id for check in result.checks]) == ("INCOMPLETE", ["traffic"])


def test_a_force_that_is_missed_in_places_still_counts_in_the_worst_shortfall(by_hand):
    path, book = by_hand
    rows = list(openpyxl.load_workbook(path, data_only=True, read_only=True)["Wheel envelopes"].values)
    shear = [
        row for row in rows[[row[0] for row in rows].index("Shear") :] if isinstance(row[0], int | float)
    ]
    ratios = []
    for hand, plate in ((1, 5), (3, 7)):
        peak = max(abs(row[plate]) for row in shear)
        ratios += [row[hand] / row[plate] for row in shear if row[hand] and abs(row[plate]) > peak / 4]
    shortfall = 1 - min(ratio for ratio in ratios if ratio > 0.005)
    assert shortfall > 0.5
    (warning,) = (text for text in book.warnings if text.startswith("Hand method fib2010"))
    assert f"up to {shortfall:.0%} too little" in warning
    assert "in places no positive shear or negative shear" in warning
    assert "bars" not in warning


def test_a_haunched_deck_shows_the_engines_checks_with_both_expressions_and_a_waiver():
    changes = {"combination": "eq. 6.10a/b", "psi_0": 0.8, "waivers": [("punching", "Calc 7")]}
    bars = [("top across", "left support", 20, 100), ("bottom along", "midspan", 16, None)]
    book = jobs.calculate("deck", haunched().with_values(**changes, bars=bars), "run")
    assert {check.id for check in book.checks} == {check.id for check in book.ledger.result.checks}
    assert OTHER_CHECKS not in [sheet.name for sheet in book.sheets]
    assert {check.verdict for check in book.checks} == {"OK", "checked elsewhere"}
    assert any("C1 = 0.3" in text for text in book.warnings)
    axles = next(row for part in book.basis_sections for row in part.rows if row[0] == "Axles")
    assert list(map(value_of, axles[1:3])) == pytest.approx([1.35 * 0.8, 1.35])
    cells = cells_of(book, "Forces")
    root = min(row for (row, column), cell in cells.items() if column == 0 and cell.value == 3)
    _, *permanent, _, traffic, _, by_a, _, by_b, _, ultimate = (cells[root, i].value for i in range(12))
    adverse = 1.35 * np.dot(permanent, (1, 1, 1.4))
    assert (by_a, by_b) == pytest.approx((adverse + 1.35 * 0.8 * traffic, 0.85 * adverse + 1.35 * traffic))
    assert ultimate == min(by_a, by_b)


def test_the_traffic_behind_every_ultimate_check_is_listed(calc, workbook):
    listed = {row[:2] for row in workbook["Traffic"].values}
    bending = [row for row in workbook["Bending"].values if "OK" in row][:20]
    assert len(bending) == 20
    assert {(row[0], row[2]) for row in bending} <= listed
    keys = "envelope", "bounded_by"
    used = {(c.found_at[key], c.found_at["y"]) for c in calc[1].checks for key in keys if key in c.found_at}
    assert {(name, round(y, 9)) for name, y in listed if name in EFFECTS} == {
        (n, round(y, 9)) for n, y in used
    }


def test_with_no_traffic_there_is_the_hand_calculation_and_no_verdict():
    paper = {"cantilever": 2.5, "y_load": 0.2, "y_section": 2.5, "y_shear": 0.7, "load": 1, "surfacing": 0}
    inputs = two_girders().with_values(**NO_TRAFFIC, **paper, **dict.fromkeys(reading.THICKNESSES, 0.3))
    book = jobs.calculate("deck", inputs, "run")
    assert not book.checks
    assert results(book)["One wheel: width for moment by hand"] == pytest.approx(7.1)
    assert results(book)["One wheel: moment by the plate"] == pytest.approx(-0.313, abs=1e-3)


def test_own_coefficients_replace_the_published_ones():
    inputs = two_girders().with_values(**NO_TRAFFIC, span=4, y_section=2, dummy_c1=0.4, dummy_c2=1)
    hogging = 0.4 * 150 * 1.5 * 2.5 * 3.5 / 16
    moment = results(jobs.calculate("deck", inputs, "run"))["One wheel: moment by hand"]
    assert moment == pytest.approx(-hogging / (2 + 0.6 + 3 / 3**0.5))


@pytest.mark.libreoffice
def test_live_cells_follow_an_edit(calc, tmp_path):
    by_hand = two_girders().with_values(**NO_TRAFFIC, step=2)
    write_calc(tmp_path / "hand.xlsx", "deck", by_hand)
    in_span = {"span": 6.5, "cantilever": 2.4, "y_load": 4.4, "load": 90, "shear_method": "bbk04"}
    at_tip = {"y_load": 0.6, "y_section": 2.0, "y_shear": 1.6, "moment_method": "b7", "thickness_edge": 0.25}
    at_tip |= {"edge_beam_width_left": 0.4, "edge_beam_height_left": 0.5}
    factors = {"gamma_g_inf": 0.9, "gamma_q": 1.351, "alpha_cc": 0.95, "creep": 1.9, "psi_2": 0.2}
    cases = [
        (tmp_path / "hand.xlsx", by_hand, in_span, HAND_SHEETS),
        (tmp_path / "hand.xlsx", by_hand, at_tip, HAND_SHEETS),
        (calc[0], two_girders(), factors, ["Forces", "Service across", "Service along", "Materials"]),
    ]
    edits = [
        edited(path, tmp_path / f"edit-{n}.xlsx", changes) for n, (path, _, changes, _) in enumerate(cases)
    ]
    for (_, before, changes, sheets), found in zip(cases, recalculated(*edits), strict=True):
        inputs = before.with_values(**changes)
        book, stored = jobs.calculate("deck", inputs, "run"), Workbook(found.read_bytes())
        for name in sheets:
            fresh = {at: cell.value for at, cell in cells_of(book, name).items() if cell.formula}
            rows = stored.stored(name).values
            assert fresh
            for (row, column), value in fresh.items():
                expected = pytest.approx(value, rel=1e-9, abs=1e-9) if isinstance(value, float) else value
                assert rows[row][column] == expected, (name, row, column)
        by_engine = force_per_metre("moment", inputs["moment_method"], reading.situation(inputs.__getitem__))
        assert results(book)["One wheel: moment by hand"] == pytest.approx(by_engine)


def test_diagrams_are_native_charts(workbook):
    charts = {
        name: len(workbook[name]._charts)
        for name in ("Design diagrams", "Safety check", "Hand diagrams", "Steel by method")
    }
    assert list(charts.values()) == [3, 3, 3, 2]


def test_the_study_uses_the_executor_that_it_is_given():
    inputs = two_girders().with_values(study=[("edge ratio", 0.6, 1, 2), ("span", 5, 7, 3)])
    with ThreadPoolExecutor(2) as executor:
        book = jobs.calculate("deck", inputs, "study", executor=executor)
        assert executor._threads
    assert results(book)["Decks solved"] == 6
    assert [sheet.name for sheet in book.sheets] == ["Charts", "Widths", "Dummy loads", "Ratios"]


@pytest.mark.parametrize(
    ("rows", "column"),
    [([], None), ([("span", 4, 6, 1)], "count"), ([("span", 4, 6, 2), ("span", 5, 7, 2)], "parameter")],
)
def test_bad_ranges_are_refused(rows, column):
    with pytest.raises(InputError) as caught:
        reading.study(two_girders().with_values(study=rows))
    assert [(problem.name, problem.column) for problem in caught.value.problems] == [("study", column)]


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ({"y_load": 8.9, "y_shear": 12, "verge_left": 6}, {"y_load", "y_shear", "verge_left"}),
        ({"edge_beam_width_right": 0.4}, {"edge_beam_height_right"}),
        ({"thickness_midspan": 2.6}, {"thickness_midspan"}),
        ({"dummy_c2": 2, "load": -5}, {"dummy_c1", "load"}),
        ({"vehicle": [(0, 100, 8, 0.4, 0.4)]}, {"vehicle"}),
        ({"cantilever_right": 0.5, "bars": [("top across", "right edge", 16, 150)]}, {"bars"}),
    ],
)
def test_inputs_that_do_not_go_together_are_listed_by_name(changes, names):
    assert {problem.name for problem in two_girders().with_values(**changes).cross_check()} == names
