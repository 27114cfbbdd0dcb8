from dataclasses import replace
from itertools import combinations

import pytest

from soffit import design
from soffit.stm.check import check
from soffit.stm.model import Load, Support
from soffit.stm.templates import Corbel
from soffit_workbooks import jobs
from soffit_workbooks.calc.book import OTHER_CHECKS
from soffit_workbooks.calc.summary import INCOMPLETE, verdict
from soffit_workbooks.stm.drawing import model_figures
from soffit_workbooks.stm.edits import as_meant
from soffit_workbooks.stm.examples import EXAMPLES
from soffit_workbooks.stm.form import member_of, model_of, section_of, with_model
from soffit_workbooks.xlsx.styles import OUT_OF_DATE, RED
from support import stm_models as models
from support.workbooks import edited, recalculated, shown_verdict, values, write_calc, write_template

BEAM = EXAMPLES["deep-beam"]()


def with_reversal():
    """The support nodes change class, and so do the strengths that their faces are checked against."""
    loads = (
        Load("T1", 0, -1100, 450, "down"),
        Load("T1", 150, 200, 450, "up"),
        Load("T1", -900, -750, 450, "side"),
    )
    return with_model(BEAM, replace(model_of(BEAM), loads=loads), "")


def incomplete():
    """It has no outline and a support without a bearing. One tie has a bend and another has a plate."""
    model = models.changed(model_of(BEAM), "members", "B1-B2", anchorage="bend")
    model = models.changed(model, "members", "B2-T2", anchorage="plate")
    model = replace(model, outline=(), supports=(Support("B1"), model.supports[1]))
    return with_model(BEAM, model, "").with_values(thickness=600)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_passes(name, tmp_path):
    inputs = jobs.read_inputs(write_template(tmp_path / "in.xlsx", "stm", EXAMPLES[name]()))[1]
    member = member_of(inputs)
    assert design(member).verdict == "OK"
    assert (as_meant(inputs), as_meant(inputs).notes) == (inputs, ())


def narrow_corbel():
    return with_model(
        BEAM, Corbel(500, 650, 550, 200, 450, 200, load_breadth=200).design(section_of(BEAM)).model, ""
    )


@pytest.mark.parametrize(("inputs", "expected"), [(incomplete, INCOMPLETE), (narrow_corbel, "OK")])
def test_the_sheets_show_each_of_the_engines_checks(inputs, expected):
    book = jobs.calculate("stm", inputs())
    assert verdict(book.checks) == expected
    assert {each.id for each in book.checks} == {each.id for each in design(member_of(book.inputs)).checks}
    assert OTHER_CHECKS not in [sheet.name for sheet in book.sheets]


def test_a_waiver_is_read_from_its_table():
    waivers = [(topic, "Calc 7") for topic in ("node-size/B1", "strut-width", "Ties: anchorage", "outline")]
    assert design(member_of(incomplete().with_values(waivers=waivers))).verdict == "OK"


@pytest.mark.libreoffice
def test_live_checks_follow_an_edit(tmp_path):
    write_calc(tmp_path / "calc.xlsx", "stm", BEAM)
    changes = {"thickness": 220, "fck": 25, "fyk": 450, "alpha_cc": 0.85}
    reversal = write_calc(tmp_path / "reversal.xlsx", "stm", with_reversal())
    assert OTHER_CHECKS not in [sheet.name for sheet in reversal.sheets]
    again, reordered = recalculated(
        edited(tmp_path / "calc.xlsx", tmp_path / "edited.xlsx", changes),
        # With these factors, a face is worst in a load case that the sheets do not show.
        edited(tmp_path / "reversal.xlsx", tmp_path / "factors.xlsx", {"k_ccc": 1.5, "k_cct": 0.4}),
    )
    assert shown_verdict(reordered) == OUT_OF_DATE
    assert shown_verdict(again) == "FAILS"
    cells = values(again)
    summary = {
        cells[f"Summary!A{row}"]: cells.get(f"Summary!B{row}")
        for row in range(12, 32)
        if f"Summary!A{row}" in cells
    }
    fresh = check(model_of(BEAM), section_of(BEAM.with_values(**changes)))
    assert summary["Struts: stress"] == pytest.approx(fresh.utilisation)
    assert summary["Strain energy of the ties"] == pytest.approx(fresh.strain_energy)
    area = max(
        each.utilisation for each in check(model_of(BEAM), section_of(BEAM)).checks if each.unit == "mm²"
    )
    assert summary["Ties: area"] == pytest.approx(area * 500 / 450)


def test_a_fault_names_its_cell(tmp_path):
    template = write_template(tmp_path / "in.xlsx", "stm", BEAM)
    with pytest.raises(jobs.RunError, match=r"Members!C7 .*member B1-B2 ends at node X9"):
        jobs.run_file(edited(template, tmp_path / "bad.xlsx", {"Members!C7": "X9"}))


@pytest.mark.parametrize(
    ("action", "changes", "words"),
    [
        ("template", {"shape": "corbel"}, "Column width: a corbel needs this"),
        ("template", {"horizontal": 50}, "a deep beam does not take it"),
        ("template", {"shape": None}, "choose one of"),
        ("study", {"lever_arm_to": None}, "a study needs this"),
        ("auto", {"outline": ()}, "needs the outline"),
    ],
)
def test_an_action_refuses_what_it_lacks(action, changes, words):
    with pytest.raises(jobs.RunError, match=words):
        jobs.calculate("stm", BEAM.with_values(**changes), action)


def test_the_study_writes_the_best_model_and_marks_the_failing_ones():
    book = jobs.calculate("stm", BEAM.with_values(lever_arm_count=2, most_ties=1), "study")
    assert book.inputs["origin"].startswith("Study: 0 vertical ties, lever arm 2400 mm")
    assert [series.name for series in book.key_figures[0].series] == [
        "0 ties",
        "1 tie",
        "Fails",
        "Best that passes",
    ]
    assert book.results[0].value == "2 of 4"
    assert verdict(book.checks) == "OK"


def test_the_automatic_model_is_written_as_input_that_runs_the_same(tmp_path):
    book = write_calc(tmp_path / "auto.xlsx", "stm", BEAM.with_values(members=()), "auto")
    assert book.inputs["members"]
    again = jobs.run_file(tmp_path / "auto.xlsx")
    assert again.verdict == "OK"
    assert [each.utilisation for each in again.book.checks] == [each.utilisation for each in book.checks]


def labels(figure):
    return [text for text in figure.axes[0].texts if text.get_text()]


def test_labels_do_not_collide_and_the_drawing_is_to_scale():
    (figure,) = model_figures(check(models.BEAM_WITH_OPENING, models.OPENING_SECTION))
    boxes = [text.get_window_extent() for text in labels(figure)]
    assert len(boxes) == 13 + 22 + 3
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    origin, corner = figure.axes[0].transData.transform([(0, 0), (1000, 1000)])
    assert corner[0] - origin[0] == pytest.approx(corner[1] - origin[1])


def test_failures_are_red_and_names_stay_text():
    cap = models.changed(models.PILE_CAP, "members", "A-C", width=100, id="$x^$")
    (figure,) = model_figures(check(cap, models.PILE_CAP_SECTION))
    assert [
        text.get_text() for text in labels(figure) if text.get_color() == RED and "\n" in text.get_text()
    ] == ["\\$x^\\$\n−1520"]


def test_a_crowded_model_is_labelled_in_full_on_enlarged_parts():
    girder = models.girder(16)
    whole, *parts = model_figures(check(girder, models.OPENING_SECTION))
    assert "see the Details sheet" in whole.axes[0].get_title(loc="left")
    names = {text.get_text().split("\n")[0] for part in parts for text in labels(part)}
    assert names >= {each.id for each in (*girder.nodes, *girder.members)}
