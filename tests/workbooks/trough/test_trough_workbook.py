import openpyxl
import pytest

import soffit
from soffit.eurocode import bending
from soffit_workbooks import jobs
from soffit_workbooks.calc.summary import INCOMPLETE, verdict
from soffit_workbooks.trough import reading
from soffit_workbooks.trough.form import example
from support.workbooks import (
    edited,
    file_faults,
    mismatches,
    recalculated,
    shown_verdict,
    write_calc,
    write_template,
)

BARS = (18, 32, 2, 18, 32, 2, 5, 25, 20, 150, 4)


def small(**changes):
    """One short span under LM71, which runs quickly."""
    plain = {
        "spans": [(8,)],
        "zones": [(0, 8, *BARS)],
        "use_sw0": "no",
        "use_sw2": "no",
        "element_length": 1,
    }
    return example().with_values(**plain | changes)


def topics(book, wanted):
    return {check.topic for check in book.checks if check.verdict == wanted}


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    path = tmp_path_factory.mktemp("trough") / "paper.xlsx"
    return write_calc(path, "trough", example()), openpyxl.load_workbook(path, data_only=True)


def numbers(sheet):
    return [row for row in sheet.iter_rows(values_only=True) if isinstance(row[0], int | float)]


def test_the_example_passes_and_warns_of_the_grillage_and_the_thrust(paper):
    book, _ = paper
    assert verdict(book.checks) == "OK"
    assert {"Equilibrium", "Mesh convergence", "Links", "Struts in shear and torsion"} <= topics(book, "OK")
    for words in ("grillage gives less torsion", "sideways"):
        assert any(words in warning for warning in book.warnings)


def test_a_row_of_bottom_bars_can_be_followed_from_the_page(paper):
    sheet = paper[1]["Bottom bars"]
    _, _, _, shear, _, _, moment, mu, lever, steel, *_ = numbers(sheet)[0]
    assert moment == pytest.approx(shear * 0.9 * 1.187)
    assert lever == pytest.approx(1187 * (1 + (1 - 2 * mu) ** 0.5) / 2)
    assert steel == pytest.approx(moment * 1e6 / (lever * 500 / 1.15))
    assert any(str(cell.value).startswith("AM = MV·10⁶/(z·fyd)") for cell in sheet["A"])


def test_the_compared_models_have_the_papers_moments(paper):
    at_support = next(row for row in numbers(paper[1]["Compared forces"]) if row[0] == 16)
    assert at_support[1:4] == pytest.approx([-1.5, -1.5, -1.473], abs=2e-3)


def test_design_forces_are_the_worst_of_the_envelopes(paper):
    forces, moments, torsions = (
        numbers(paper[1][name]) for name in ("Design forces", "Girder moment", "Girder torsion")
    )
    assert len(forces) == 42
    for design, moment, torsion in zip(forces, moments, torsions, strict=True):
        assert design[:3] == pytest.approx((moment[0], moment[1], -moment[6]), abs=1e-6)
        enveloped = max(torsion[1], -torsion[6])
        assert design[4] == pytest.approx(enveloped, abs=1e-6) or (
            design[0] % 16 == 0 and design[4] > enveloped
        )


def test_the_side_bars_at_a_held_support_carry_its_moment_in_plan(paper):
    at_support = next(row for row in numbers(paper[1]["Design forces"]) if row[0] == 16)
    check = next(each for each in paper[0].checks if each.description == "Zone 2, side bars: area needed")
    assert at_support[-1] > 1500
    assert check.utilisation * 6 * 804 > at_support[-1] * 1e6 / (1419 * 435)


def test_the_sheets_show_the_engines_checks_and_its_bending_steel(monkeypatch, tmp_path):
    inputs, rule = small(element_length=2), bending.steel_for_lever_arm
    result = soffit.design(reading.model(inputs))
    monkeypatch.setattr(bending, "steel_for_lever_arm", lambda *arguments: 10 * rule(*arguments))
    book = write_calc(tmp_path / "calc.xlsx", "trough", inputs)
    assert sorted(check.id for check in book.checks) == sorted(check.id for check in result.checks)
    assert "Other checks" not in [sheet.name for sheet in book.sheets]
    sheet = openpyxl.load_workbook(tmp_path / "calc.xlsx", data_only=True, read_only=True)["Bottom bars"]
    steel = result.check("bottom-bars/zone 1/x=4.00").step("A_M").value
    assert numbers(sheet)[2][9] == pytest.approx(10 * steel)
    assert "Bottom bars" in topics(book, "FAILS")


def test_what_is_not_covered_is_shown_and_can_be_waived():
    inputs = small(model="beam", spans=[(3.5,)], element_length=0.5, waivers=[("deep-beam", "Calc 7")])
    book = jobs.calculate("trough", inputs)
    assert topics(book, "not checked") == {"Torsion of the girders"}
    assert topics(book, "checked elsewhere") == {"Girder as a deep beam"}
    assert {c.verdict_cell.sheet for c in book.checks if c.verdict != "OK"} == {"Not covered"}
    assert verdict(book.checks) == INCOMPLETE


def test_the_combination_is_read_and_is_not_live(paper):
    model = reading.model(small(combination="eq. 6.10a/b", xi_permanent=0.89, psi_0=0.7))
    assert (model.materials.p.combination, model.materials.p.xi_permanent, model.loading.psi_0) == (
        "6.10a/b",
        0.89,
        0.7,
    )
    assert "gamma_s" in paper[0].live
    assert not paper[0].live & {"combination", "xi_permanent", "psi_0"}


def test_an_unusual_bridge_gives_a_sound_file(tmp_path):
    inputs = small(
        spans=[(5,), (6.3,), (5,)],
        zones=[(0, 7.77, *BARS), (7.77, 20, *BARS)],
        bearings=[(3, "yes", "no", "yes")],
        axles=[(0, 300), (1.5, 100)],
        model="shell",
        support="BC5",
        track_offset=-0.3,
        element_length=1.5,
        dynamic="none",
        x_load=16.3,
        x_section=0,
    )
    write_calc(tmp_path / "calc.xlsx", "trough", inputs)
    assert file_faults(tmp_path / "calc.xlsx") == []


def test_every_fault_is_listed_with_its_cell(tmp_path):
    inputs = small(slab_thickness=1.4, x_load=9, zones=[(0, 7, *BARS)], use_lm71="no")
    with pytest.raises(jobs.RunError) as error:
        jobs.run_file(write_template(tmp_path / "in.xlsx", "trough", inputs))
    assert sorted(line.split("!")[0] for line in error.value.lines) == [
        "Input",
        "Input",
        "Reinforcement",
        "Traffic",
    ]


def test_an_unstable_bridge_is_refused_at_its_cell(tmp_path):
    path = write_template(tmp_path / "in.xlsx", "trough", small(bearings=[(1, "no", "yes", "yes")]))
    with pytest.raises(jobs.RunError, match=r"Spans!B\d+.*unstable"):
        jobs.run_file(path)


@pytest.mark.libreoffice
def test_checks_follow_an_edit_of_the_design_but_not_of_the_loads(tmp_path):
    changes = {"fck": 55, "cot_theta": 1.3, "cover": 60, "gamma_s": 1.2}
    first, second = tmp_path / "first.xlsx", tmp_path / "second.xlsx"
    write_calc(first, "trough", small())
    write_calc(second, "trough", small(**changes, zones=[(0, 8, 9, 25, 1, *BARS[3:])]))
    changes |= {"Reinforcement!C7": 9, "Reinforcement!D7": 25, "Reinforcement!E7": 1}
    followed, stale = recalculated(
        edited(first, tmp_path / "design.xlsx", changes),
        edited(first, tmp_path / "load.xlsx", {"alpha": 1.1}),
    )
    assert (
        mismatches(second, followed, ["Girder sections", "Struts", "Links", "Bottom bars", "Top bars"]) == {}
    )
    assert shown_verdict(stale).startswith("out of date")
