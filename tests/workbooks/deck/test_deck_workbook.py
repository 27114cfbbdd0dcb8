"""The deck's calc workbook and study."""

from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from soffit.deck.design.actions import actions_on
from soffit.deck.design.bars import choose_bars
from soffit.deck.design.wheels import check_punching
from soffit.deck.hand.forces import force_per_metre
from soffit.errors import InputError
from soffit.tracing import value_of
from soffit_workbooks import jobs
from soffit_workbooks.deck import reading
from soffit_workbooks.deck.examples import haunched, two_girders
from support.workbooks import edited, mismatches, recalculated, write_calc

NO_TRAFFIC = {"load_model_1": "no", "load_model_2": "no"}
HAND_SHEETS = ["Hand calculation", "Methods"]


@pytest.fixture(scope="module")
def calc(tmp_path_factory):
    path = tmp_path_factory.mktemp("deck") / "calc.xlsx"
    return path, write_calc(path, "deck", two_girders())


def results(book):
    return {result.label: value_of(result.value) for result in book.results}


def worst(book, *topics):
    return max(check.utilisation for check in book.checks if check.topic in topics)


def test_the_example_passes_and_says_where_the_hand_method_is_unsafe(calc):
    _, book = calc
    assert {check.verdict for check in book.checks} == {"OK"}
    assert len({check.topic for check in book.checks}) == 10
    assert book.warnings[0] == (
        "Hand method chalmers gives up to 39% too little moment at the nearest support, and in places no sagging: "
        "see Safety check. The bars and checks do not use it."
    )


def test_the_warning_gives_the_worst_of_the_envelope_too(calc):
    path, book = calc
    rows = openpyxl.load_workbook(path, data_only=True)["Safety check"].values
    ratio = next(row[6] for row in rows if row[0] == "Envelope of positive shear")
    assert ratio < 0.7
    assert any(f"up to {1 - ratio:.0%} too little positive shear" in text for text in book.warnings)


def test_a_force_that_is_missed_in_places_still_counts_in_the_worst_shortfall(tmp_path):
    path = tmp_path / "calc.xlsx"
    book = write_calc(path, "deck", haunched().with_values(**NO_TRAFFIC, vehicle=[]))
    rows = list(openpyxl.load_workbook(path, data_only=True)["Wheel envelopes"].values)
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


def test_the_live_checks_equal_the_engine_on_a_haunched_deck():
    inputs = haunched()
    book, brief = jobs.calculate("deck", inputs, "run"), reading.brief(inputs)
    actions = actions_on(brief)
    bars = choose_bars(brief, actions)
    assert {check.verdict for check in book.checks} == {"OK"}
    for name, topics in {
        "bending": ("Bending across the deck", "Bending along the bridge"),
        "ductility": ("Depth of the neutral axis",),
        "shear": ("Shear", "Crushing in shear"),
        "cracking": ("Crack width",),
        "least steel": ("Least steel",),
    }.items():
        assert worst(book, *topics) == pytest.approx(bars.utilisations[name].max())
    assert worst(book, "Punching") == pytest.approx(
        max(check_punching(brief, actions.grid, bars).utilisations)
    )
    assert any("C1 = 0.3" in text for text in book.warnings)


def test_a_thin_slab_with_light_bars_fails():
    thin = dict.fromkeys(reading.THICKNESSES, 0.2)
    inputs = two_girders().with_values(
        **thin, bars=[("top across", "left support", 10, 300)], w_max=0.2, averaging_shear=1.1
    )
    book = jobs.calculate("deck", inputs, "run")
    failed = {check.topic for check in book.checks if check.verdict != "OK"}
    assert failed >= {
        "Bending across the deck",
        "Shear",
        "Punching",
        "Crack width",
        "Averaging length",
        "Least steel",
        "Most steel and spacing",
    }
    assert any("shear is averaged over too long" in text for text in book.warnings)


def test_the_traffic_behind_every_ultimate_check_is_listed(calc):
    workbook = openpyxl.load_workbook(calc[0], data_only=True)
    listed = {row[:2] for row in workbook["Traffic"].values}
    bending = [row for row in workbook["Bending"].values if "OK" in row][:20]
    assert len(bending) == 20
    assert {(row[0], row[2]) for row in bending} <= listed
    assert len(listed) < 40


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
        book = write_calc(tmp_path / "again.xlsx", "deck", inputs)
        assert mismatches(tmp_path / "again.xlsx", found, sheets) == {}
        by_engine = force_per_metre("moment", inputs["moment_method"], reading.situation(inputs.__getitem__))
        assert results(book)["One wheel: moment by hand"] == pytest.approx(by_engine)


def test_diagrams_are_native_charts(calc):
    workbook = openpyxl.load_workbook(calc[0])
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
