import numpy as np
import pytest

from soffit.checks import NOT_CHECKED, OK
from soffit.shell.fitted import Constants, formula_moments
from soffit.shell.study import Sweep
from soffit.tracing import value_of
from soffit_workbooks import jobs
from soffit_workbooks.calc.summary import verdict
from support.workbooks import edited, mismatches, recalculated, shown_verdict, write_calc


def example(name="dome", **changes):
    return jobs.example_inputs("shell", name).with_values(**changes)


def run(action="run", name="dome", **changes):
    return jobs.calculate("shell", example(name, **changes), action)


def results(book):
    return {result.label: value_of(result.value) for result in book.results}


def failing(book):
    return {check.topic for check in book.checks if check.verdict != OK}


@pytest.mark.parametrize("name", ["hypar", "steel-cylinder"])
def test_the_other_examples_pass(name):
    assert verdict(run(name=name).checks) == OK


def test_the_steel_under_the_load_is_in_equilibrium_with_its_forces():
    found = results(run())
    moment, force = found["Moment under the load, mxx"], -60  # the load's own compression is not counted on
    tension = found["Steel needed, bottom x"] * 500 / 1.15 / 1000
    compression = tension - force
    block = compression / 20  # mm, at 20 MPa over a metre
    assert (compression * (60 - block / 2) + tension * (90 - 60)) / 1000 == pytest.approx(moment, rel=1e-4)


def test_tension_from_other_loads_is_shared_by_the_faces_far_from_the_load():
    found = results(run(load=0.001, general_xx=300, general_yy=0, general_xy=-100))
    assert found["Steel needed, top x"] == pytest.approx(200e3 / (500 / 1.15), rel=1e-3)


def test_punching_by_hand():
    check = next(check for check in run().checks if "control perimeter" in check.description)
    rho = np.pi * 25 / 150 / np.sqrt(90 * 80)
    strength = 0.12 * 2 * (100 * rho * 30) ** (1 / 3)
    assert check.utilisation == pytest.approx(75e3 / (np.pi * (400 + 4 * 85) * 85) / strength)


@pytest.mark.parametrize(
    ("changes", "topics"),
    [
        ({"edge_distance": 2}, {"Validity of the theory"}),
        ({"load": 100}, {"Steel"}),
        ({"load": 200}, {"Punching", "Steel", "Concrete compression"}),
        ({"general_xx": -700}, {"Concrete compression"}),
        ({"top_spacing": 300}, {"Detailing"}),
        ({"material": "other", "stress_limit": 5}, {"Stress"}),
    ],
)
def test_each_check_can_fail(changes, topics):
    assert failing(run(**changes)) == topics


@pytest.mark.parametrize(
    "changes",
    [{"edge_distance": None}, {"edge_support": None}, {"edge_support": "free"}, {"material": "other"}],
)
def test_what_is_not_given_is_not_checked(changes):
    book = run(**changes)
    assert NOT_CHECKED in {check.verdict for check in book.checks}
    assert verdict(book.checks) != OK


def test_outside_its_range_the_fitted_formula_shows_no_number():
    book = run(diameter=1.5)
    assert results(book)["Fitted formula, direction 1"] == "n/a"
    assert verdict(book.checks) == OK


@pytest.mark.libreoffice
def test_the_fitted_formula_follows_an_edit_and_the_verdict_goes_stale(tmp_path):
    changes = {"load": 90, "kxy": 0.01, "diameter": 0.5}
    write_calc(tmp_path / "first.xlsx", "shell", example())
    write_calc(tmp_path / "fresh.xlsx", "shell", example(**changes))
    (after,) = recalculated(edited(tmp_path / "first.xlsx", tmp_path / "edited.xlsx", changes))
    stale = {pair[0] for pair in mismatches(tmp_path / "fresh.xlsx", after, ["Moment"]).values()}
    fitted = results(run(**changes))["Fitted formula, direction 1"]
    assert stale
    assert not any(value == pytest.approx(fitted) for value in stale)
    assert "out of date" in shown_verdict(after).lower()


def fe_rows(constants):
    shells = Sweep(radii=3, spreads=2).shells(nu=0.2)
    return np.column_stack([*shells.columns()[:6], formula_moments(shells, constants)[0]]).tolist()


def test_the_study_refits_to_the_users_own_results():
    found = results(run("study", fe_results=fe_rows(Constants(0.04, 0.01, 0.12, 0.05, 0.03))))
    assert [found[f"Refitted {name}"] for name in "abcef"] == pytest.approx([0.04, 0.01, 0.12, 0.05, 0.03])
    assert found["Root mean square error, refitted"] == pytest.approx(0, abs=1e-6)


FLAT_ROW = [100, 0, 0, 0.1, 0.4, 0, 20]


@pytest.mark.parametrize(
    ("action", "changes", "message"),
    [
        ("run", {"kxx": 0, "kyy": 0}, "Curvature along x.*flat plate"),
        ("run", {"thickness": 0.08}, "two meshes need a thickness of more than 0.09 m"),
        ("study", {"radii": 20}, "at most 5,000 cases"),
        ("study", {"most_spread": 40}, "Greatest d/t.*not shallow"),
        (
            "study",
            {"fe_results": [[100, 0.01, 0, 0.1, 0.4, 0, 20], FLAT_ROW]},
            "FE results, row 2.*flat plate",
        ),
        ("study", {"fe_results": [[100, 0.01, 0, 0.1, 0.4, 0, 20]]}, "at least 10 cases"),
    ],
)
def test_refusals_name_the_input(action, changes, message):
    with pytest.raises(jobs.RunError, match=message):
        run(action, **changes)


def test_a_saddle_that_can_slide_is_never_ok():
    assert failing(run(name="hypar", edge_support="sliding")) == {"Validity of the theory"}


def test_the_checks_take_what_sliding_edges_add():
    sphere = {"kxx": 1 / 30, "kyy": 1 / 30, "thickness": 0.1, "load": 100, "edge_distance": 2.01}
    held, sliding = (results(run(**sphere, edge_support=support)) for support in ("held", "sliding"))
    assert sliding["Greatest sagging, with edges"] == pytest.approx(21.77, rel=0.005)  # Navier
    rise = sliding["Greatest sagging, with edges"] / held["Moment under the load, mxx"]
    assert sliding["Steel needed, bottom x"] / held["Steel needed, bottom x"] > rise > 1
