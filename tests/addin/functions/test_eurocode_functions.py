import math

import pytest

from soffit.tracing import reference, value_of
from soffit_addin.catalogue import OMITTED, CellError, WorksheetFunction, evaluate
from soffit_addin.functions import eurocode, eurocode_shear
from soffit_workbooks.calc.formula import formula_of

_ = OMITTED
FUNCTIONS = [
    entry
    for module in (eurocode, eurocode_shear)
    for entry in vars(module).values()
    if isinstance(entry, WorksheetFunction)
]


def one(name, *arguments):
    return evaluate(name, arguments).rows[0][0]


def row(name, *arguments):
    return dict(zip(*evaluate(name, arguments).rows, strict=True))


def traced(function, *values):
    names = [argument.name for argument in function.arguments]
    return function.rule(**{name: reference(value, name) for name, value in zip(names, values, strict=False)})


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.name)
def test_the_example_gives_the_known_value_and_so_does_its_native_formula(function):
    down, across = function.known_at
    result = evaluate(function.name, function.example).rows[down][across]
    assert result == pytest.approx(function.known, rel=function.tolerance)
    if function.rule:
        native = traced(function, *function.example)
        assert value_of(native) == pytest.approx(result, rel=1e-12)
        assert function.arguments[0].name in formula_of(native)


def test_a_native_formula_keeps_the_limit_of_its_function():
    assert math.isnan(value_of(traced(eurocode.bending_steel, 300, 200, 30)))


def test_overrides_apply_in_a_native_formula_too():
    national = [["name", "value"], ["Alpha_cc", "0,85"], [None, None], ["gamma_c", 1.2]]
    assert one("CONCRETE_FCD", "C30/37", national) == pytest.approx(21.25)
    native = eurocode.concrete_fcd.rule(
        fck=reference(30, "A1"), national=[{"name": "alpha_cc", "value": 0.85}]
    )
    assert formula_of(native) == "=0.85*A1/1.5"


@pytest.mark.parametrize(
    ("name", "arguments", "error", "words"),
    [
        ("CONCRETE_FCD", (30, [["alpha", 0.85]]), CellError.VALUE, "alpha_cc"),
        ("CONCRETE_FCD", (30, [["alpha_cc", 85]]), CellError.NUM, "alpha_cc: expected 0.7 to 1"),
        ("CONCRETE_FCD", (30, [["gamma_c", 1.5], ["gamma_c", 1.2]]), CellError.NUM, "twice"),
        ("CONCRETE_FCD", (100,), CellError.NUM, "12 to 90"),
        ("PUNCHING_VRDC", (0.25, 0.01, 30), CellError.NUM, "enter 250"),
        ("PUNCHING_VRDC", (250, 0.85, 30), CellError.NUM, "rho"),
        ("BENDING_STEEL", (300, 200, 30), CellError.NA, "236.16 kNm"),
        ("BENDING_RESISTANCE", (10_000, 200, 30), CellError.NA, "ductile"),
        ("SHEAR_LINKS", (720, 300, 500, 30), CellError.NA, "712.8"),
        ("SHEAR_VRDMAX", (300, 500, 30, 2.8), CellError.NUM, "1 to 2.5"),
        ("CRACK_WIDTH", (150, 250, 30, 12, 100, 30), CellError.NA, "yield"),
        ("CRACK_WIDTH", (10, 100, 200, 12, 100, 30), CellError.NUM, "cover"),
        ("TORSION_CHECK", (10, 10, 300, 600, 650, 30), CellError.NUM, "no place"),
        ("PUNCHING_CHECK", (500, 400, 300, 250, 0.01, 30, _, _, "round"), CellError.NUM, "diameter"),
        ("PUNCHING_CHECK", (500, 3000, 200, 250, 0.01, 30), CellError.NA, "wall"),
    ],
)
def test_bad_input_is_refused_with_its_cause(name, arguments, error, words):
    outcome = evaluate(name, arguments)
    assert outcome.rows == [[error]]
    assert words in outcome.message


def test_a_range_spills_and_a_refused_cell_spoils_only_itself():
    rows = evaluate("BENDING_STEEL", ([[144.0], [300.0], [-144.0], [0.0]], 200, 30)).rows
    assert rows == [[pytest.approx(1840)], [CellError.NA], [pytest.approx(1840)], [0]]


def test_axial_stress_is_positive_in_tension():
    plain = one("SHEAR_VRDC", 200, 0.01, 30)
    assert one("SHEAR_VRDC", 200, 0.01, 30, _, 2) == pytest.approx(plain - 0.15 * 2 * 200)
    assert one("SHEAR_VRDC", 200, 0.01, 30, _, -9) == pytest.approx(plain + 0.15 * 4 * 200)
    assert one("SHEAR_VRDC", 200, 0.01, 30, _, 9) == 0


def test_anchorage_options():
    straight = one("ANCHORAGE_LENGTH", 20, 30, 20)
    assert one("ANCHORAGE_LENGTH", 20, 30, 20, "poor") == pytest.approx(straight / 0.7)
    assert one("ANCHORAGE_LENGTH", 20, 30, 20, _, 250 / 1.15) == pytest.approx(straight / 2)
    assert one("ANCHORAGE_LENGTH", 20, 30, 80, _, _, "yes") == pytest.approx(0.7 * 0.85 * straight)


@pytest.mark.parametrize(
    ("position", "shape", "u0", "u1"),
    [
        ("edge", "rectangular", 1150, 2770.8),
        ("corner", "rectangular", 750, 1585.4),
        ("interior", "round", 1256.6, 4398.2),
        ("edge", "round", 942.5, 2599.1),
        ("corner", "round", 628.3, 1499.6),
    ],
)
def test_punching_perimeters(position, shape, u0, u1):
    result = row("PUNCHING_CHECK", 100, 400, 400, 250, 0.01, 30, position, _, shape)
    assert (result["u0"], result["u1"], result["verdict"]) == (
        pytest.approx(u0, abs=0.1),
        pytest.approx(u1, abs=0.1),
        "OK",
    )


def test_the_jrc_column_fails_the_cap_of_a1_and_needs_its_published_links_without_it():
    column = (705, 500, 500, 164, 0.0083, 25)
    assert row("PUNCHING_CHECK", *column)["verdict"] == "FAILS"
    result = row("PUNCHING_CHECK", *column, _, _, _, _, [["punching_k_max", 2]])
    assert result["verdict"] == "links needed"
    assert (result["Asw"], result["sr"], result["uout"]) == pytest.approx((830, 123, 7490), rel=5e-3)


def test_punching_links_are_never_below_the_least_area():
    result = row("PUNCHING_CHECK", 650, 400, 400, 250, 0.006, 30)
    assert result["Asw"] == pytest.approx(0.08 * 30**0.5 / 500 * 187.5 * (1600 + 1000 * math.pi) / 1.5)


def test_torsion_steel_and_the_choice_of_strut():
    result = row("TORSION_CHECK", 52.8, 196.02, 300, 600, 550, 30, 1)
    assert result["each leg"] == pytest.approx((52.8e9 / 2e5 + 196.02e6 / 495 / 2) * 1.15 / 500)
    assert result["longitudinal"] == pytest.approx(52.8e6 * 1400 / 2e5 * 1.15 / 500)
    assert result["spacing"] == 1800 / 8
    chosen = row("TORSION_CHECK", -52.8, 196.02, 300, 600, 550, 30)
    assert (chosen["verdict"], chosen["utilisation"]) == ("OK", pytest.approx(1))
    assert row("TORSION_CHECK", 90, 196, 300, 600, 550, 30)["verdict"] == "FAILS"
