import numpy as np
import pytest

import soffit
from soffit.eurocode import RECOMMENDED
from soffit.slab.examples import EXAMPLES as SLABS
from soffit.tracing import value_of
from soffit_workbooks import jobs, read_model
from soffit_workbooks.inputs.values import filled
from soffit_workbooks.slab.examples import EXAMPLES
from soffit_workbooks.slab.form import FORM
from soffit_workbooks.slab.reading import read_loading, read_slab
from support.workbooks import mismatches, recalculated, values, write_calc, write_template

# A one-way slab of 5 m, whose results follow from statics: q = 1.35·(5 + 1) + 1.5·3 = 12.6 kN/m².
ONE_WAY = {
    "thickness": 0.2,
    "cover_bottom": 25,
    "cover_top": 30,
    "outer_direction": "y",
    "nu": 0,
    "element_size": 0.25,
    "outline": [(0, 0, "free"), (5, 0, "simple"), (5, 3, "free"), (0, 3, "simple")],
    "points": [("=1+1", 1.25, 1.5)],
    "load_cases": [("G", "permanent"), ("$Q^$", "variable", "no", 0.7, 0.3)],
    "loads": [("G", "uniform", 1), ("$Q^$", "patch", 3, -1, -1, 6, 4)],
}


def inputs(**changes):
    return filled(FORM, **ONE_WAY | changes)


def results(book):
    return {result.label: value_of(result.value) for result in book.results}


def steel(moment, d):
    omega = 1 - np.sqrt(1 - 2 * moment * 1e3 / (d**2 * 20))
    return omega * 1000 * d * 20 / (500 / 1.15)


@pytest.fixture(scope="module")
def one_way(tmp_path_factory):
    path = tmp_path_factory.mktemp("slab") / "calc.xlsx"
    return write_calc(path, "slab", inputs(), "moments"), path


def test_a_one_way_slab_matches_statics_with_the_inner_layers_depth(one_way):
    book, _ = one_way
    found = results(book)
    assert found["Greatest design moment, bottom x"] == pytest.approx(12.6 * 25 / 8, rel=1e-3)
    assert found["Greatest required steel, bottom x"] == pytest.approx(steel(39.375, 200 - 25 - 18), rel=1e-3)
    bending = 5 * 6.9 * 5**4 / 384 / (32_837 * 0.2**3 / 12)
    assert found["Greatest elastic deflection, quasi-permanent"] == pytest.approx(bending, rel=0.005)
    assert {check.verdict for check in book.checks} == {"OK"}
    assert not book.warnings
    assert "Other checks" not in [sheet.name for sheet in book.sheets]
    assert {"shear", "punching"} <= set(book.exclusions)


def test_the_model_of_an_imported_slab_is_read_with_its_waivers(tmp_path):
    places = [(x / 4, y / 4) for y in range(13) for x in range(21)]
    rows = [[x, y, 6 * x * (5 - x), 0, 0] for x, y in places]
    imported = inputs(
        moments_from="import",
        loads=[],
        import_sign="sagging positive",
        import_cases="ULS combinations",
        import_results=[["x [m]", "y [m]", "mx [kNm/m]", "my [kNm/m]", "mxy [kNm/m]"], *rows],
        layout="two-level",
        waivers=[("crack-width", "Calc 9"), ("shear", "Calc 10")],
    )
    result = soffit.design(read_model(write_template(tmp_path / "slab.xlsx", "slab", imported)))
    assert (result.verdict, result.check("bending/bottom x").step("m_Ed").value) == ("OK", 37.5)


def row_after(cells, sheet, first):
    row = next(
        place.split("!A")[1]
        for place, value in cells.items()
        if place.startswith(f"{sheet}!A") and value == first
    )
    return [cells.get(f"{sheet}!{column}{row}") for column in "BCDEFGHIJK"]


def test_the_tables_hold_the_reactions_and_the_users_point(one_way):
    cells = values(one_way[1])
    greatest, case, least, lasting, length, mean, *_ = row_after(cells, "Reactions", "S1, simple")
    assert case == "ULS 1"
    assert [greatest, least, lasting, length, mean] == pytest.approx([94.5, 60.75, 51.75, 3, 31.5])
    point = row_after(cells, "At your points", "=1+1")
    assert [point[2], point[6]] == pytest.approx([29.53, steel(29.53, 157)], rel=0.003)


@pytest.mark.libreoffice
def test_libreoffice_reproduces_every_formula(one_way):
    assert not mismatches(one_way[1], *recalculated(one_way[1]))


def test_own_combinations_say_that_they_override_6_10a_and_6_10b():
    own = [("A", "ULS", "G", 1.35), ("A", "ULS", "$Q^$", 1.5)]
    book = jobs.calculate(
        "slab", inputs(combination="6.10a/b", combinations=own, element_size=0.5), "moments"
    )
    assert any("combinations yourself: Parameters!" in warning for warning in book.warnings)


def test_a_slab_too_thin_fails_and_uplift_is_reported():
    overhang = inputs(
        thickness=0.12,
        element_size=0.5,
        outline=[(0, 0, "free"), (5, 0, "free"), (5, 3, "free"), (0, 3, "simple")],
        walls=[(1.5, 0, 1.5, 3, "simple")],
        loads=[*ONE_WAY["loads"], ("G", "point", 0.1, 3, 1.5)],
        smoothing_width=0.45,
    )
    book = jobs.calculate("slab", overhang, "moments")
    assert [check.description for check in book.checks if check.verdict != "OK"] == ["Depth of slab, top x"]
    assert results(book)["Greatest required steel, top x"] == "n/a"
    assert any("holds the slab down at S1." in warning for warning in book.warnings)
    assert any("No variable load is patterned" in warning for warning in book.warnings)
    model_sheet = book.sheets[0].finish().cells.values()
    assert any("zone is 0.45 m square" in str(cell.value) for cell in model_sheet)


@pytest.mark.parametrize("name", SLABS)
def test_each_example_reads_back_as_the_engines_slab(name):
    given = EXAMPLES[name]()
    assert read_slab(given) == SLABS[name].slab
    assert read_loading(given, SLABS[name].slab).combined(RECOMMENDED) == SLABS[name].loading


def test_three_ways_to_give_a_hole():
    holes = [("a", 1, 1), ("b", 3, 1.5, 1), ("a", 2, 2), ("c", 4, 1), ("c", 4.5, 1), ("c", 4, 2)]
    slab = read_slab(inputs(holes=holes, points=[]))
    assert 15 - slab.polygon().area == pytest.approx(1 + np.pi / 4 + 0.25, rel=0.003)


def test_the_users_combinations_replace_the_automatic_ones():
    given = inputs(combinations=[("6.10b", "ULS", "G", 1.2), ("6.10b", "ULS", "$Q^$", 1.5)])
    (combination,) = read_loading(given, read_slab(given)).combinations
    assert combination.factors == {"G": 1.2, "$Q^$": 1.5}


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"holes": [("a", 2, 1), ("a", 3, 2), ("b", 4, 1), ("b", 6, 2)]}, ("holes", 2, None)),
        ({"holes": [("a", 2, 1)]}, ("holes", 0, "diameter")),
        ({"points": [("P", 9, 9)]}, ("points", 0, None)),
        ({"thickness": 0.1}, ("thickness", None, None)),
        ({"loads": [("G", "uniform", 1500)]}, ("loads", 0, "value")),
        ({"loads": [("G", "uniform", 1, 2, 2)]}, ("loads", 0, "x1")),
        ({"loads": [("G", "line", 1, 2, 2, 3)]}, ("loads", 0, "y2")),
        ({"loads": [("G", "uniform", 1), ("W", "uniform", 1)]}, ("loads", 1, "case")),
        ({"loads": [], "unit_weight": 0}, ("loads", None, None)),
        ({"load_cases": [("G", "permanent"), ("$Q^$", "variable", "yes", 0.7)]}, ("load_cases", 1, "psi_2")),
        ({"combinations": [("A", "ULS", "G", 1), ("A", "ULS", "W", 1)]}, ("combinations", 1, "case")),
        ({"combinations": [("A", "ULS", "G", 1), ("A", "ULS", "G", 1)]}, ("combinations", 1, "case")),
        (
            {"combinations": [("A", "ULS", "G", 1), ("A", "QP", "$Q^$", 1)]},
            ("combinations", 1, "limit_state"),
        ),
    ],
)
def test_a_fault_is_placed_in_its_row(changes, place):
    assert [(p.name, p.row, p.column) for p in inputs(**changes).cross_check()] == [place]


def test_a_slab_that_is_not_held_blames_the_outline():
    hinged = inputs(outline=[(0, 0, "free"), (5, 0, "free"), (5, 3, "free"), (0, 3, "simple")])
    with pytest.raises(jobs.RunError, match="Outline: the slab is not held"):
        jobs.calculate("slab", hinged, "moments")
