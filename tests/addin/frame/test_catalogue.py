"""What holds for every worksheet function."""

import math
import subprocess
import sys

import numpy as np
import pytest

from soffit.tracing import reference, value_of
from soffit_addin.catalogue import OMITTED, CellError, all_functions, evaluate, find_function
from soffit_addin.catalogue.arguments import as_grid, read_whole
from soffit_workbooks.inputs.fields import Quantity

every_function = pytest.mark.parametrize("function", all_functions(), ids=lambda function: function.name)

WIDTHS = (
    "span, cantilever, y_load, y_section, [depth], [method], [load_width], [load_length], [fill], [cover]"
)
FORCES = "span, cantilever, y_load, y_section, depth, [method], [load]"
CONTRACT = {
    "BEFF_MOMENT": WIDTHS,
    "BEFF_SHEAR": WIDTHS,
    "DUMMY_LOAD": "span, cantilever, y_load, [load], [method], [depth]",
    "DECK_MOMENT": FORCES,
    "DECK_SHEAR": FORCES,
    "STM_FORCES": "nodes, members, supports, loads",
    "WOOD_ARMER": "mx, my, mxy",
    "SLAB_MOMENTS": "outline, edges, thickness, load, points, [nu]",
    "PUNCHING_VRDC": "d, rho, fck",
    "ANCHORAGE_LENGTH": "diameter, fck, cover, [bond]",
    "TROUGH_FORCES": "spans, girder_width, girder_height, slab_width, slab_thickness, x_load, [model], [support]",
    "RAIL_ENVELOPE": "spans, [load_model]",
    "SHELL_MOMENT": "load, kxx, kyy, thickness, diameter, [nu], [method]",
}


@pytest.mark.parametrize(("name", "arguments"), CONTRACT.items())
def test_the_contract(name, arguments):
    signature = find_function(name).signature
    assert signature == f"{name}({arguments})" or signature.startswith(f"{name}({arguments}, [")


@every_function
def test_the_example_gives_its_known_value(function):
    outcome = evaluate(function.name, function.example)
    row, column = function.known_at
    assert outcome.message == ""
    assert outcome.rows[row][column] == pytest.approx(function.known, rel=function.tolerance)


@every_function
def test_texts_fit_the_function_wizard(function):
    assert all(
        0 < len(text) <= 255 for text in (function.summary, *(a.description for a in function.arguments))
    )


@every_function
def test_a_bad_argument_gives_an_error_value_that_names_it(function):
    for index, argument in enumerate(function.arguments):
        bad = [("nonsense", CellError.VALUE), (CellError.DIV0, CellError.DIV0)]
        if isinstance(argument.spec, Quantity):
            bad += [(1e30, CellError.NUM), (math.nan, CellError.NUM), (True, CellError.VALUE)]
            bad += [] if argument.spec.optional else [(None, CellError.VALUE)]
        elif argument.spec.__class__.__name__ in ("Text", "Identifier"):
            bad = bad[1:]
        for cell, error in bad:
            given = [*function.example, *[OMITTED] * len(function.arguments)][: len(function.arguments)]
            given[index] = cell
            outcome = evaluate(function.name, given)
            assert {value for row in outcome.rows for value in row} == {error}, (argument.name, cell)
            assert argument.name in outcome.message


@pytest.mark.parametrize(
    "function", [f for f in all_functions() if f.rule], ids=lambda function: function.name
)
def test_the_rule_for_a_reviewers_copy_gives_the_same_value(function):
    def traced(value):
        if isinstance(value, tuple):
            return tuple(map(traced, value))
        return reference(value, f"cell{value}") if isinstance(value, float) else value

    # The default method of SHELL_MOMENT is an integral, with no formula to trace.
    example = (*function.example, "fitted") if function.name == "SHELL_MOMENT" else function.example
    given = zip(function.arguments, example, strict=False)
    keywords = {
        a.name: traced(read_whole(a, as_grid(a.name, cells))) for a, cells in given if cells is not OMITTED
    }
    result = function.rule(**keywords)
    row = [value_of(cell) for cell in (result if isinstance(result, tuple | list) else [result])]
    assert row == pytest.approx(evaluate(function.name, example).rows[0])


def test_a_row_and_a_column_spill_into_a_block():
    rows = evaluate("BEFF_MOMENT", [5, [[2.0], [2.5]], [0.2, 1.0], 2]).rows
    np.testing.assert_allclose(rows, [[5.6, 4], [7.1, 5.5]])


def test_one_bad_cell_spoils_only_its_own_result():
    outcome = evaluate("BEFF_SHEAR", [5, 2.5, 5, [4.5, 5.0, None, "4,5", 12.0, CellError.REF], 0.3])
    width = pytest.approx(1.25 + math.tan(math.pi / 6))
    assert outcome.rows == [[width, CellError.NA, CellError.VALUE, width, CellError.NUM, CellError.REF]]
    assert all(words in outcome.message for words in ("a blank", "punching", "off the deck"))


def test_a_row_result_spills_down():
    rows = evaluate("DUMMY_LOAD", [5, 2.5, [1.0, 5.0, 50.0]]).rows
    assert rows == [[0, 0], pytest.approx([0.1064, 0.1064]), [CellError.NUM] * 2]


@pytest.mark.parametrize(
    ("name", "arguments", "error", "says"),
    [
        ("BEFF", [], CellError.NAME, "no function"),
        ("BEFF_MOMENT", [5, 2.5, 0.2], CellError.VALUE, "y_section: missing"),
        ("BEFF_MOMENT", [5] * 40, CellError.VALUE, "too many"),
        ("BEFF_MOMENT", [5000, 2500, 200, 2500], CellError.NUM, "if you meant 5000 mm"),
        ("BEFF_MOMENT", [-5, 2.5, 0.2, 2.5], CellError.NUM, "span"),
        ("BEFF_MOMENT", [5, 2.5, [1, 2], [1, 2, 3]], CellError.VALUE, "differ in size"),
        ("BEFF_MOMENT", [5, 2.5, 1, 2, [0.3, 0.3]], CellError.VALUE, "one value, or three"),
        ("BEFF_MOMENT", [5, 2.5, 1, 2, [[0.3], [None], [0.3]]], CellError.VALUE, "depth"),
        ("BEFF_MOMENT", [5, 2.5, 1, 2, 0.3, "chalmer"], CellError.VALUE, "one of chalmers"),
        ("BEFF_MOMENT", [5, 2.5, 1, 2, ["depth [ft]", 0.9]], CellError.VALUE, "must be in m"),
        ("BEFF_MOMENT", [1e300, 2.5, 1, 2], CellError.NUM, "found 1e+300"),
        ("BEFF_MOMENT", [10**400, 2.5, 1, 2], CellError.NUM, "found inf"),
        ("BEFF_MOMENT", [5, 2.5, [None, "", 1, None], 2], CellError.VALUE, "a blank (and 2 more cells)"),
        ("BEFF_MOMENT", [5, 2.5, [], 2], CellError.VALUE, "y_load"),
        ("BEFF_MOMENT", [5, 2.5, [1, [2]], {"a": 1}], CellError.VALUE, "y_load"),
        ("BEFF_MOMENT", [5, 2.5, [1.0] * 2000, [[2.0]] * 2000], CellError.NUM, "more than"),
        ("DUMMY_LOAD", [5, [[2.0], [2.5]], [4, 5]], CellError.VALUE, "one row or one column"),
    ],
)
def test_refusals(name, arguments, error, says):
    outcome = evaluate(name, arguments)
    assert outcome.rows[0][0] == error
    assert says in outcome.message


def test_a_list_may_include_its_heading_with_the_unit():
    headed = evaluate("BEFF_MOMENT", [5, 2.5, 1, 2.5, [["Depth [m]"], [0.3]]])
    assert (headed, headed.message) == (evaluate("BEFF_MOMENT", [5, 2.5, 1, 2.5, 0.3]), "")


def test_loading_the_catalogue_loads_no_slow_library():
    script = (
        "import sys; from soffit_addin.catalogue import all_functions; all_functions();"
        "print(*{'scipy', 'matplotlib', 'shapely', 'openpyxl', 'xlsxwriter', 'ezdxf'} & set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
        == "\n"
    )
