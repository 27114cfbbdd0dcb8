"""Users' names are matched by one rule, and faults that do not depend on each other come in one list."""

from dataclasses import replace

import pytest

import soffit
from soffit.errors import InputError, Problem
from soffit.names import fresh_names
from soffit.slab.loading import AreaLoad, Combination, LoadCase, Loading, PointLoad, check_loading
from soffit.slab.member import SlabModel
from soffit.slab.model import Column, Slab, rectangle
from soffit.stm.model import Load, Node
from soffit.stm.truss import solve
from soffit_addin.catalogue import evaluate
from soffit_workbooks.jobs import RunError, example_inputs, run_file
from soffit_workbooks.slab.reading import read_loading, read_slab
from soffit_workbooks.stm.form import member_of, model_of
from support.workbooks import write_template

BEAM, SLAB = example_inputs("stm"), example_inputs("slab")


def beam_loads(*cases):
    return [("t 1", 0, -550, 450, case) for case in cases]


@pytest.mark.parametrize("cases", [("ULS1", "uls1"), ("ULS1", "ULS 1"), ("1", "01"), (1, "1.0")])
def test_the_loads_of_one_case_act_together_however_it_is_spelt(cases):
    truss = solve(model_of(BEAM.with_values(loads=beam_loads(*cases))))
    assert truss.cases == (str(cases[0]),)
    assert truss.reactions[0, :, 1] == pytest.approx([1100 * 2 / 3, 1100 / 3])


def test_a_python_model_follows_the_same_rule():
    model = model_of(BEAM)
    loads = (Load("t1", 0, -550, case="ULS1"), Load("T 01", 0, -550, case="uls 1"))
    assert solve(replace(model, loads=loads)).forces == pytest.approx(solve(model).forces)
    with pytest.raises(
        InputError, match=r"loads, row 2, case: 'ULS-1' looks like 'ULS1'.*loads, row 1, case"
    ):
        solve(replace(model, loads=(loads[0], replace(loads[1], case="ULS-1"))))
    with pytest.raises(InputError, match=r"row 6, id: node b1 is listed twice.*See also nodes, row 1, id"):
        solve(replace(model, nodes=(*model.nodes, Node("b1", 800, 900))))


def test_a_waiver_follows_the_same_rule():
    member = member_of(BEAM)
    check = soffit.design(member).checks[0]
    waiver = soffit.checks.Waiver(check.id.lower().replace("b1", "b\u00a001"), "calc 7")
    assert "B1" in check.id
    assert soffit.design(replace(member, waivers=(waiver,))).check(check.id).waiver == "calc 7"


@pytest.mark.parametrize(("text", "nodes"), [("t1; T 2", ("T1", "T2")), ("t1 t2", ("T1", "T2"))])
def test_the_nodes_that_carry_a_distributed_load_are_matched(text, nodes):
    inputs = BEAM.with_values(line_loads=[(800, 1800, 4000, 1800, 0, -10, text)])
    assert model_of(inputs).line_loads[0].nodes == nodes


def test_the_rows_of_a_hole_a_case_and_a_combination_stay_together():
    inputs = SLAB.with_values(
        holes=[("Stair 1", 1, 1), ("stair1", 3, 1), ("STAIR 01", 3, 3), ("Stair 1", 1, 3)],
        loads=[("g", "uniform", 1.5), (" q", "uniform", 3)],
        combinations=[("ULS1", "ULS", "g", 1.35), ("uls 1", "ULS", "q", 1.5)],
    )
    slab = read_slab(inputs)
    assert slab.holes == (((1, 1), (3, 1), (3, 3), (1, 3)),)
    loading = read_loading(inputs, slab)
    assert [load.case for load in loading.loads] == ["G", "Q"]
    assert loading.combinations == (Combination("ULS1", "ULS", {"G": 1.35, "Q": 1.5}),)


def test_a_python_slab_matches_its_cases_and_refuses_two_factors_for_one():
    slab, cases = read_slab(SLAB), (LoadCase("G"), LoadCase("Wind", "variable"))
    loading = Loading(cases, (AreaLoad("wind", -2),), (Combination("A", "ULS", {"g": 1, "WIND": 1.5}),))
    assert (loading.loads[0].case, loading.combinations[0].factors) == ("Wind", {"G": 1, "Wind": 1.5})
    twice = Combination("A", "ULS", {"G": 1, "Wind": 1.5, "wind": 0.9})
    with pytest.raises(InputError, match="two factors for case wind"):
        check_loading(replace(loading, combinations=(twice,)), slab)


def lines_of(tmp_path, key, changes, action="run"):
    """The refusal of a template with these cells. A key is an input, or a table's row and column."""
    inputs = example_inputs(key)
    values = dict(inputs.values)
    for place, value in changes.items():
        if isinstance(place, tuple):
            table, row, column = place
            values[table] = [
                {**old, column: value} if at == row else old for at, old in enumerate(values[table])
            ]
        elif isinstance(value, list):
            names = [column.name for column in inputs.form.table(place).columns]
            values[place] = [dict.fromkeys(names) | dict(zip(names, row, strict=False)) for row in value]
        else:
            values[place] = value
    path = tmp_path / "input.xlsx"
    write_template(path, key, replace(inputs, values=values))
    with pytest.raises(RunError) as refused:
        run_file(path, action=action)
    return refused.value.lines


def assert_lines(lines, expected):
    unmatched = [
        words for words in expected if not any(all(word in line for word in words) for line in lines)
    ]
    assert not unmatched, lines
    assert len(lines) == len(expected), lines
    assert all("!" in line.partition(" (")[0] for line in lines), lines


COLUMN = ("rectangular", 0.4)
ZONE = ("bottom x", 0, 12, 0, 10, 12, 200)
NEAR_MISSES = {
    "stm": (
        {
            "loads": [*beam_loads("ULS1", "ULS_1"), ("T-2", 0, -1, None, "ULS1")],
            "openings": [("O1", 2000, 500), ("O1", 2200, 500), ("O-1", 2200, 700)],
            ("members", 0, "id"): "M1",
            ("members", 1, "id"): "m 1",
        },
        [
            ("Point loads, row 2, Case", "'ULS_1' looks like 'ULS1'", "See also Loads!E"),
            ("Point loads, row 3, Node", "'T-2' looks like 'T2'", "See also Nodes!A"),
            ("Openings, row 3", "See also Concrete!A"),
            ("Members, row 2", "listed twice", "See also Members!A"),
        ],
    ),
    "slab": (
        {
            "holes": [("H1", 1, 1), ("H1", 2, 1), ("H_1", 2, 2), ("H_1", 1, 2)],
            "columns": [("C1", 6, 5, *COLUMN), ("\u04211", 8, 5, *COLUMN), ("c 1", 8, 7, *COLUMN)],
            "combinations": [("ULS1", "ULS", "G", 1.35), ("ULS-1", "ULS", "Q", 1.5)],
            "zones": [("Z1", *ZONE), ("z1", *ZONE)],
        },
        [
            ("Holes, row 3", "See also Geometry!A", "Holes, row 1"),
            ("Columns, row 2", "cyrillic", "Columns, row 1"),
            ("Columns, row 3", "also called c 1", "Columns, row 1"),
            ("combinations, row 2", "combinations, row 1"),
            ("Zones, row 2", "Zones, row 1"),
        ],
    ),
}


@pytest.mark.parametrize("key", NEAR_MISSES)
def test_near_misses_and_repeats_are_refused_with_both_cells(tmp_path, key):
    changes, expected = NEAR_MISSES[key]
    assert_lines(lines_of(tmp_path, key, changes), expected)


# For each analysis: faults between cells, and then cells that cannot be read at all.
FAULTS = {
    "stm": (
        {
            "tie_offset": 25,
            "mesh_diameter": 10,
            ("members", 3, "to"): "X",
            "loads": [("T1", 0, -500, 450, "A"), ("T2", 0, -5, 450, "A"), ("T2", 0, -500)],
            "line_loads": [(0, 1800, 100, 1800, 0, -10, None, "A")],
            "openings": [("O", 9000, 0), ("O", 9200, 0), ("O", 9200, 200)],
        },
        [
            ("deeper than the cover",),
            ("diameter and the spacing",),
            ("Members, row 4, To",),
            ("Point loads, row 3, Case",),
            ("Distributed loads, row 1", "no node lies"),
            ("Openings", "not inside"),
        ],
        {"fck": "strong", ("members", 0, "width"): "wide", ("loads", 1, "fx"): "?"},
    ),
    "slab": (
        {
            "columns": [("C0", 3, 3, *COLUMN), ("C1", 60, 5, *COLUMN)],
            "holes": [("A", 1, 1), ("B", 20, 20), ("B", 21, 21)],
            "walls": [(1, 8, 40, 8, "simple")],
            "points": [("P", -5, 0)],
            "loads": [
                ("G", "uniform", 1),
                ("Snow", "uniform", 1),
                ("Q", "point", 5, 50, 5),
                ("Q", "line", 5),
            ],
            ("load_cases", 0, "patterned"): True,
            "bay_lines": [("x", 99)],
            "smallest_zone": 9,
            "stock_length": 6,
            "zones": [("Z1", *ZONE), ("Z2", "top x", 50, 60, 0, 10, 12, 200)],
        },
        [
            ("Columns, row 2", "not under the slab"),
            ("Holes, row 1, Diameter",),
            ("Holes, row 2", "inside the outline"),
            ("Walls, row 1",),
            ("Result points, row 1",),
            ("loads, row 2, Load case", "Snow"),
            ("loads, row 3", "off the slab"),
            ("loads, row 4, x1",),
            ("Load cases, row 1", "patterned"),
            ("Bay lines",),
            ("stock length",),
            ("Zones, row 2", "outside the concrete"),
        ],
        {
            "thickness": 250,
            ("columns", 0, "x"): "?",
            ("loads", 0, "value"): "?",
            ("zones", 0, "spacing"): "?",
        },
    ),
    "deck": (
        {
            "edge_beam_width_left": 0.4,
            "verge_left": 7,
            "support_width": 2,
            "y_load": 20,
            "vehicle": [(0, 100, 2, 0.4, 0.4), (2, 100, 0.2, 0.4, 0.4)],
            "bars": [("top across", "left support", 16)] * 2,
        },
        [
            ("edge beam needs",),
            ("carriageway",),
            ("quarter of the span",),
            ("wheel is off",),
            ("Own vehicle, row 2", "overlap"),
            ("Own bars, row 2",),
        ],
        {"fck": "strong", "parapet_load": "?", ("vehicle", 0, "load"): "?"},
    ),
    "trough": (
        {
            "slab_thickness": 1.4,
            "bearings": [(1, True, True, True), (9, True, True, True)],
            "axles": [(0, 100), (3, 100), (2, 100)],
            "track_offset": 1,
            "ballast_below": 0.8,
            ("zones", 2, "top_bars"): 2,
            ("zones", 2, "top_layers"): 2,
        },
        [
            ("girders' height",),
            ("Bearings, row 2", "supports 1 to 3"),
            ("row 3", "row above"),
            ("track reaches",),
            ("depth of ballast",),
            ("row 3", "two bars in each layer"),
        ],
        {"alpha": "?", ("spans", 0, "length"): "?", ("axles", 0, "load"): "?", ("zones", 0, "top_bars"): "?"},
    ),
    "shell": (
        {"kxx": 0, "kyy": 0, "cover": 60},
        [("flat plate",), ("two meshes",)],
        {"fck": "strong", "diameter": "?"},
    ),
}


@pytest.mark.parametrize("key", FAULTS)
def test_independent_faults_come_in_one_list(tmp_path, key):
    changes, expected, unreadable = FAULTS[key]
    assert_lines(lines_of(tmp_path, key, changes), expected)
    assert_lines(lines_of(tmp_path, key, changes | unreadable), expected + [("expected",)] * len(unreadable))


def test_a_node_that_cannot_be_read_is_not_also_called_missing(tmp_path):
    lines = lines_of(tmp_path, "stm", {("nodes", 0, "x"): "?", ("members", 2, "to"): "X"})
    assert_lines(lines, [("Nodes, row 1, x",), ("Members, row 3, To", "found X")])


def test_an_action_is_not_blamed_for_tables_that_it_replaces(tmp_path):
    lines = lines_of(tmp_path, "stm", {"fck": "?", ("members", 2, "to"): "X"}, action="template")
    assert_lines(lines, [("found the text",)])


def test_missing_dimensions_are_listed_beside_a_bad_one(tmp_path):
    changes = {"height": "?", "span": None, "lever_arm_to": None, "tie_offset": 25}
    lines = lines_of(tmp_path, "stm", changes, action="study")
    assert_lines(lines, [("Overall height",), ("Span", "needs this"), ("Greatest lever",), ("the cover",)])


def test_a_generated_name_is_never_one_of_the_users():
    assert next(fresh_names("N", ["n1", "N 02", "N-3", "M4"])) == "N4"


def test_a_worksheet_function_matches_nodes_and_cases():
    truss = (
        [["A", -900, 0], ["B", 900, 0], ["C", 0, 900]],
        [["AB", "a", "b"], ["AC", "a", "c"], ["BC", "b", "c"]],
        [["a", "xy"], ["b", "y"]],
    )
    loads = [["c", 0, -600, None, "ULS1"], ["C", 0, -400, None, "uls 1"]]
    assert evaluate("STM_FORCES", (*truss, loads, "Uls01")).rows[1] == ["AB", pytest.approx(500)]


def test_every_row_of_a_shell_study_that_is_at_fault_is_listed(tmp_path):
    rows = [(100, 0, 0, 0.1, 0.2, 0.2, 5), ("?", 0.1, 0.1, 0.1, 0.2, 0.2, 5), (100, 9, 9, 0.1, 0.2, 0.2, 5)]
    lines = lines_of(tmp_path, "shell", {"fe_results": rows}, action="study")
    assert_lines(lines, [("row 1", "flat plate"), ("row 2", "expected"), ("row 3", "not thin")])


@pytest.mark.parametrize("key", FAULTS)
def test_a_refused_cell_brings_no_other_complaint(key):
    inputs = example_inputs(key)
    places = [(field.name, None, None) for field in inputs.form.fields()]
    places += [(t.name, 0, c.name) for t in inputs.form.tables if inputs[t.name] for c in t.columns[:2]]
    for name, row, column in places:
        value = None if row is None else ({**inputs[name][0], column: None}, *inputs[name][1:])
        fault = Problem(name, "unreadable", row, column)
        broken = replace(
            inputs, values={**inputs.values, name: value}, refused=frozenset([name]), faults=(fault,)
        )
        assert broken.cross_check("run") == [], fault


def test_a_python_slab_lists_its_independent_faults():
    slab = Slab(rectangle(0, 0, 6, 6), ("simple",) * 4, 0.2, columns=(Column("C1", 60, 3, 0.4, 0.4),))
    loading = Loading((LoadCase("G"),), (AreaLoad("Snow", 1), PointLoad("G", 5, (9, 9))))
    with pytest.raises(InputError) as refused:
        soffit.design(SlabModel(slab, loading, element_size=99, layout="as given"))
    assert {(p.name, p.row) for p in refused.value.problems} == {
        *(("element_size", None), ("zones", None), ("columns", 0), ("loads", 0), ("loads", 1))
    }


def test_a_python_truss_lists_its_independent_faults():
    member = member_of(BEAM)
    model = replace(member.model, loads=(Load("X", 0, -5, bearing=1),), outline=((0, 0), (9, 9)))
    with pytest.raises(InputError) as refused:
        soffit.design(replace(member, model=model, section=replace(member.section, tie_offset=25)))
    assert {(p.name, p.column) for p in refused.value.problems} == {
        *(("loads", "bearing"), ("loads", "node"), ("outline", None), ("tie_offset", None))
    }
