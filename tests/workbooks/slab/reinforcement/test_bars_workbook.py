"""The zones as an editable table, and the sheets that show the bars."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from soffit import design
from soffit.errors import InputError
from soffit.slab.importing.checks import ImportedMoments
from soffit.slab.reinforcement.rules import Mesh, Rules
from soffit_workbooks.analysis import Job
from soffit_workbooks.calc.assembly import calc_bytes
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.slab.examples import EXAMPLES
from soffit_workbooks.slab.model import model_of, with_zones
from soffit_workbooks.slab.reading import read_slab
from soffit_workbooks.slab.reinforcement import form, sheets
from soffit_workbooks.slab.reinforcement.checks import add_bar_checks
from support.slab_bars import field_of
from support.workbooks import edited, recalculated, values

INPUTS = EXAMPLES["mixed-edges"]().with_values(
    outline=[(0, 0, "simple"), (5, 0, "free"), (5, 3, "simple"), (0, 3, "fixed")],
    outer_direction="y",
    diameters="10 12",
    spacing_step=100,
    stock_length=4,
)
SLAB = read_slab(INPUTS)
FIELD = field_of(SLAB, lambda x, y: (-40 * (1 - x).clip(0), 15 * y * (3 - y), 0), shear=(10, 30), service=0.6)


JOB = Job("Slab", Stamp("slab"))


def run(inputs):
    """As the Run button, with moments from a formula. The inputs come back with the zones that were checked."""
    model = model_of(inputs, JOB)
    model = replace(
        model, loading=ImportedMoments(FIELD), smoothing_width=0, load_factor=model.rules.load_factor
    )
    result, as_given = design(model), model.layout == "as given"
    bars = result.details.design
    inputs = inputs if as_given else with_zones(inputs, bars.layout.zones)
    return SimpleNamespace(inputs=inputs, result=result, design=bars, as_given=as_given)


def book_of(found):
    return JOB.book(found.inputs, result=found.result)


def rerun(result, change=lambda rows: rows, **more):
    rows = change([dict(row) for row in result.inputs["zones"]])
    return run(result.inputs.with_values(zones=rows, **more))


@pytest.fixture(scope="module")
def first():
    return run(INPUTS)


@pytest.fixture(scope="module")
def weakened(first):
    return rerun(first, lambda rows: [row for row in rows if row["layer"] != "top x"])


def test_the_form_starts_from_the_engines_defaults():
    inputs = EXAMPLES["mixed-edges"]()
    assert form.read_rules(inputs) == Rules(outer_direction="y")
    given = inputs.with_values(top_mesh_diameter=10, top_mesh_spacing=200, gamma_G=1.2, punching_links="none")
    assert form.read_rules(given) == Rules(
        outer_direction="y", top_mesh=Mesh(10, 200), load_factor=1.2, link_diameters=()
    )


def test_expression_6_10b_lowers_the_load_factor_that_decides_cracking():
    inputs = INPUTS.with_values(combination="6.10a/b", xi_permanent=0.89)
    model = model_of(inputs, JOB)
    assert model.rules.load_factor == pytest.approx(0.89 * 1.35)
    combinations = model.loading.combined(model.rules.parameters).combinations
    assert {"G": pytest.approx(0.89 * 1.35), "Q": 1.5} in [c.factors for c in combinations]


@pytest.mark.parametrize("typed", ["10 16", "16, 10", "Ø10; Ø16 mm", "10/16"])
def test_diameters_as_people_type_them(typed):
    assert form.read_diameters(INPUTS.with_values(diameters=typed)) == (10, 16)


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"diameters": 10.12}, "diameters"),  # 10,12 where the comma is a decimal mark
        ({"diameters": "10 13"}, "diameters"),
        ({"bottom_mesh_diameter": 10}, "bottom_mesh_spacing"),
        ({"zone_use": "check as given"}, "zone_use"),
    ],
)
def test_bad_rules_name_their_input(changes, name):
    with pytest.raises(InputError) as refusal:
        run(INPUTS.with_values(**changes))
    assert refusal.value.problems[0].name == name


def test_an_untouched_table_is_laid_out_again(first):
    assert first.design.check.passes
    assert form.read_zones(first.inputs) == first.design.layout.zones
    same, other = rerun(first, lambda rows: rows[::-1]), rerun(first, diameters="12")
    assert same.inputs == first.inputs
    assert not other.as_given
    assert other.design.layout.diameters == (12,)


def test_an_edited_table_is_checked_as_given_and_left_alone(first, weakened):
    assert weakened.as_given
    assert weakened.design.layout.zones == tuple(z for z in first.design.layout.zones if z.layer != "top x")
    assert weakened.design.check.plans["top x"].surplus.min() < -500
    assert rerun(weakened).as_given


def test_an_added_zone_mends_the_layout(weakened):
    mine = {"name": "mine", "layer": "top x", "x_from": 0, "x_to": 1.5, "y_from": 0, "y_to": 3}
    assert rerun(weakened, lambda rows: [*rows, mine | {"diameter": 12, "spacing": 150}]).design.check.passes


def test_a_locked_zone_survives_a_new_layout_and_its_rerun(first):
    def heavier_mesh(rows):
        return [rows[0] | {"diameter": 12, "spacing": 200, "offset": None, "locked": True}, *rows[1:]]

    kept = rerun(first, heavier_mesh, zone_use="keep locked zones")
    assert kept.design.layout.zones[0] == replace(
        first.design.layout.zones[0], diameter=12, spacing=200, offset=None, locked=True
    )
    assert kept.design.check.passes
    assert rerun(kept).inputs == kept.inputs


def test_a_bad_locked_zone_is_refused_by_its_row_in_the_table(first):
    with pytest.raises(InputError) as refusal:
        rerun(
            first,
            lambda rows: [*rows[:2], rows[2] | {"x_to": -1, "locked": True}],
            zone_use="keep locked zones",
        )
    assert [(problem.row, problem.column) for problem in refusal.value.problems] == [(2, "x_to")]


@pytest.mark.parametrize("which", ["first", "weakened"])
def test_the_live_checks_give_the_engines_utilisations(which, request):
    result = request.getfixturevalue(which)
    book = book_of(result)
    add_bar_checks(book, result.result)
    findings = [found for found in result.design.check.findings if found.kind != "coverage"]
    assert {"lap", "edge bars", "shear", "gap"} <= {found.kind for found in findings}
    assert any(found.utilisation for found in findings if found.kind == "crack width")
    expected = sorted(min(found.utilisation, 99) for found in findings)
    assert sorted(min(check.utilisation, 99) for check in book.checks) == pytest.approx(expected, abs=1e-6)


def test_a_failing_layout_says_where_and_shows_the_missing_steel(weakened):
    book = book_of(weakened)
    sheets.add_sheets(book, weakened.result)
    assert any(warning.startswith("Top x, bending. At x = 0.00") for warning in book.warnings)
    assert any("checked as given" in warning for warning in book.warnings)
    assert "mm²/m is missing" in book.key_figures[0].description
    assert ".dxf" in book.attachments
    assert weakened.result.details.schedule.mass == pytest.approx(weakened.design.layout.mass)


@pytest.mark.libreoffice
def test_the_checks_follow_an_edit_in_libreoffice(first, tmp_path):
    book = book_of(first)
    add_bar_checks(book, first.result)
    path = tmp_path / "bars.xlsx"
    path.write_bytes(calc_bytes(book))
    (weaker,) = recalculated(edited(path, tmp_path / "weaker.xlsx", {"fyk": 400}))
    check = next(check for check in book.checks if check.description == "Bottom y: bending")
    place = next(
        place for place, value in values(path).items() if value == check.description and "Bar checks" in place
    )
    assert values(weaker)[place.replace("!A", "!G")] == pytest.approx(1.25 * check.utilisation)
