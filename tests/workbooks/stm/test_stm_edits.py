"""Run follows whichever of the dimensions and the tables was edited."""

from pathlib import Path

import pytest

from soffit import design
from soffit.errors import InputError
from soffit_workbooks import jobs, read_model
from soffit_workbooks.calc.summary import verdict
from soffit_workbooks.stm import edits
from soffit_workbooks.stm.examples import EXAMPLES
from soffit_workbooks.stm.form import model_of
from soffit_workbooks.stm.shapes import dimensions_of
from soffit_workbooks.verify import verify_file
from support.workbooks import edited

STORED = Path(__file__).parents[1] / "format_1"
BEAM = EXAMPLES["deep-beam"]()
WAYS_OUT = "press Model from dimensions.*clear this cell"


def unrecorded(inputs):
    return inputs.with_values(drawn_from=None, table_stamps=None)


def with_force(inputs, fy):
    return inputs.with_values(loads=[{**inputs["loads"][0], "fy": fy}])


def with_second_case(inputs):
    (first,) = inputs["loads"]
    return inputs.with_values(loads=[{**first, "case": "down"}, {**first, "fx": 100, "case": "side"}])


def forces(inputs):
    return [row["fy"] for row in inputs["loads"]]


def test_a_stored_template_is_run_for_the_load_on_create(tmp_path):
    path = edited(STORED / "stm.xlsx", tmp_path / "in.xlsx", {"load": 3000})
    member = read_model(path)
    assert ([load.fy for load in member.model.loads], design(member).verdict) == ([-3000], "FAILS")
    result = jobs.run_file(edited(STORED / "stm.xlsx", path, {"load": 900}))
    assert (result.verdict, forces(result.book.inputs)) == ("OK", [-900])
    assert "Design load from 1100 to 900" in result.book.warnings[0]
    assert verify_file(result.path).differences == ()


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_known_without_its_record(name):
    example = EXAMPLES[name]()
    lighter = example.with_values(load=0.9 * example["load"])
    assert edits.as_meant(unrecorded(lighter)) == edits.from_template(lighter)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_dimension_is_noticed_in_another_model_without_a_record(name):
    example = EXAMPLES[name]()
    stored = unrecorded(edits.from_template(example.with_values(load=0.5 * example["load"])))
    assert model_of(edits.as_meant(stored)) == model_of(stored)
    changes = {
        each: stored[each] + 10 for each in dimensions_of(stored) if each not in ("shape", "distributed")
    }
    changes["tie_offset"] = stored["tie_offset"] + 10
    if name == "deep-beam":
        changes |= {
            "ties_left": 1,
            "ties_right": 0,
            "load_breadth": 250,
            "support_breadth": 250,
            "distributed": True,
        }
    for dimension, value in changes.items():
        with pytest.raises(InputError, match=WAYS_OUT):
            edits.as_meant(stored.with_values(**{dimension: value}))


@pytest.mark.parametrize("start", [BEAM, unrecorded(BEAM)])
def test_edited_tables_are_checked_until_the_dimensions_are_edited_too(start):
    meant = edits.as_meant(with_force(start, -2445))
    assert forces(meant) == [-2445]
    assert "edited after the model was drawn: Point loads" in meant.notes[0]
    for both in (meant.with_values(load=3000), with_force(start, -2445).with_values(load=3000)):
        with pytest.raises(jobs.RunError, match=f"(?s)Point loads.*{WAYS_OUT}"):
            jobs.calculate("stm", both)
        assert forces(edits.as_meant(both.with_values(shape=None))) == [-2445]


def test_with_no_shape_a_new_load_on_create_is_refused_and_a_new_size_is_named():
    with pytest.raises(jobs.RunError, match=r"Design load.*enter the load on the Loads sheet"):
        jobs.calculate("stm", BEAM.with_values(shape=None, load=3000))
    book = jobs.calculate("stm", BEAM.with_values(shape=None, height=2000))
    cell = book.input_sheets.names["height"].address()
    assert (verdict(book.checks), forces(book.inputs)) == ("OK", [-1100])
    assert f"Not used, because the Create sheet has no shape: {cell} (Overall height)." in book.warnings


def test_a_load_that_is_changed_alike_in_both_places_is_run():
    assert forces(edits.as_meant(with_force(BEAM, -1105).with_values(load=1105))) == [-1105]


def test_a_new_shape_is_named_without_the_dimensions_that_it_drops():
    corbel = EXAMPLES["corbel"]()
    meant = edits.as_meant(BEAM.with_values(**{name: corbel[name] for name in dimensions_of(corbel)}))
    assert meant.notes[0].endswith("edited: Shape from deep beam to corbel.")


@pytest.mark.parametrize("start", [BEAM, unrecorded(BEAM)])
def test_the_tie_follows_its_offset_unless_the_user_has_placed_the_nodes(start):
    assert edits.as_meant(start.with_values(tie_offset=180))["nodes"][0]["y"] == 180
    own = start.with_values(nodes=[{**row, "depth": 150} for row in start["nodes"]], tie_offset=180)
    assert model_of(edits.as_meant(own)) == model_of(own)
    with pytest.raises(InputError, match=f"(?s)from 100 to 180.*{WAYS_OUT}"):
        edits.as_meant(with_force(start, -900).with_values(tie_offset=180))


def test_another_strength_keeps_the_model():
    assert model_of(edits.as_meant(BEAM.with_values(fck=20, thickness=200))) == model_of(BEAM)


@pytest.mark.parametrize("action", ["template", "study"])
@pytest.mark.parametrize("start", [BEAM, unrecorded(BEAM), unrecorded(BEAM).with_values(load=900)])
def test_a_new_model_does_not_drop_a_load_case(action, start):
    with pytest.raises(jobs.RunError, match=r"Point loads, row 2: .*would leave this out"):
        jobs.calculate("stm", with_second_case(start).with_values(lever_arm_count=1, most_ties=0), action)


def test_a_new_model_names_the_edits_that_it_replaces():
    own_bars = BEAM.with_values(members=[{**row, "diameter": 12} for row in BEAM["members"]], load=900)
    assert edits.replacing(own_bars, edits.from_template(own_bars)).notes[0].endswith("not used: Members.")
    lighter = BEAM.with_values(load=900)
    assert edits.replacing(lighter, edits.from_template(lighter)).notes == ()


def test_the_model_of_a_study_follows_its_tables_and_refuses_new_dimensions():
    studied = jobs.calculate(
        "stm", BEAM.with_values(lever_arm_count=2, most_ties=0, load=900), "study"
    ).inputs
    for start in (studied, unrecorded(studied)):
        assert model_of(edits.as_meant(start)) == model_of(studied)
        with pytest.raises(InputError, match=WAYS_OUT):
            edits.as_meant(start.with_values(load=3000))
    assert forces(edits.as_meant(with_force(studied, -2000))) == [-2000]


def test_an_automatic_model_keeps_the_users_loads_as_theirs():
    own = with_force(BEAM, -2000)
    found = edits.with_automatic_model(own, model_of(own), edits.AUTOMATIC_ORIGIN)
    assert forces(edits.as_meant(with_force(found, -2500))) == [-2500]
    with pytest.raises(InputError, match=WAYS_OUT):
        edits.as_meant(found.with_values(span=5000))
    with pytest.raises(InputError, match="would leave this out"):
        edits.replacing(found, edits.from_template(found))
