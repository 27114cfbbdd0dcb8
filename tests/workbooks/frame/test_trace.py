import math
import operator
import random
import re

import ironcalc
import numpy as np
import pytest
import xlsxwriter

from soffit.checks.verdicts import utilisation_of, verdict_at
from soffit.tracing import largest, reference, symbols_of, value_of, where
from soffit_workbooks.calc.formula import formula_of
from support.workbooks import mismatches, recalculated

NUMBERS = [2.5, -0.75, 0.3]
CELLS = [reference(number, f"A{row + 1}", "abc"[row]) for row, number in enumerate(NUMBERS)]
A, B, C = CELLS

UNARY = [
    *(operator.neg, abs, np.sin, np.cos, np.arctan, np.tanh, np.sign, np.square, np.cbrt, np.radians),
    lambda x: np.sqrt(abs(x)),
    lambda x: np.log(abs(x) + 1),
    lambda x: x**3,
    lambda x: 2 ** np.sin(x),
    lambda x: np.ceil(x + 0.0137),
    lambda x: np.floor(x + 0.0137),
    lambda x: np.interp(x, (-1, 0.5, 2), (3, -1, 0.25)),
    lambda x: np.clip(x, -0.5, 2 / 3),
]
BINARY = [
    *(operator.add, operator.sub, operator.mul, np.subtract, np.minimum, np.maximum, np.hypot),
    lambda x, y: x / (y**2 + 1),
    lambda x, y: np.arctan2(x + 0.0137, y),
    lambda x, y: np.where((x > y + 0.0137) | ((y <= -0.411) & np.logical_not(x >= 7.13)), x, -y),
    lambda x, y: np.select([x < 0.0137, y < 0.0137], [y, 1.5], x),
]


def random_rule(rng, depth):
    if depth == 0:
        index, constant = rng.randrange(4), rng.choice([-2, 0, 1, 0.1, 1 / 3, 1e-7, math.pi])
        return lambda values: values[index] if index < 3 else constant
    function = rng.choice(UNARY if rng.random() < 0.4 else BINARY)
    parts = [random_rule(rng, rng.randrange(depth)) for _ in range(1 if function in UNARY else 2)]
    return lambda values: function(*(part(values) for part in parts))


@pytest.fixture(scope="module")
def rules():
    rng = random.Random(7)
    return [random_rule(rng, 5) for _ in range(400)]


def test_a_traced_rule_has_the_plain_value_and_a_formula_that_gives_it(rules):
    model = ironcalc.create("rules", "en", "UTC")
    others = [-1.25, 4.0, 0.9]
    for row, rule in enumerate(rules, 1):
        assert value_of(rule(CELLS)) == pytest.approx(rule(NUMBERS))
        model.set_user_input(0, row, 2, formula_of(rule(CELLS)))
    for row, number in enumerate(others, 1):
        model.set_user_input(0, row, 1, str(number))
    model.evaluate()
    for row, rule in enumerate(rules, 1):
        assert model.get_cell_value(0, row, 2) == pytest.approx(rule(others), abs=1e-9), formula_of(
            rule(CELLS)
        )


@pytest.mark.libreoffice
def test_where_numpy_survives_a_division_by_zero_so_does_the_formula(tmp_path):
    edges = [
        lambda a: np.minimum(a / (a - 2.5), 2),
        lambda a: np.maximum(-a / (a - 2.5), -3),
        lambda a: np.arctan(a / (a - 2.5)),
        lambda a: 1 + a / (1 + a / (a - 2.5)),
        lambda a: np.where(np.sqrt(-a) > 1, 4, 5),
        lambda a: np.arctan2(a - 2.5, a - 2.5),
        lambda a: (a - 2.5) ** (a - 2.5),
        lambda a: np.round(a),
        lambda a: np.round(a + 1),
        lambda a: np.round(-a / 10, 1),
    ]
    with xlsxwriter.Workbook(tmp_path / "edges.xlsx") as workbook, np.errstate(all="ignore"):
        sheet = workbook.add_worksheet()
        sheet.write(0, 0, 2.5)
        for row, rule in enumerate(edges):
            expected = float(rule(np.float64(2.5)))
            assert value_of(rule(A)) == pytest.approx(expected)
            sheet.write_formula(row, 1, formula_of(rule(A)), None, expected)
    assert mismatches(tmp_path / "edges.xlsx", *recalculated(tmp_path / "edges.xlsx")) == {}
    assert symbols_of(edges[0](A)) == "min(a/(a − 2.5), 2)"


def test_formulas_keep_within_excels_limits():
    cells = [reference(row, f"A{row}") for row in range(1, 1201)]
    innermost = re.search(r"\(([^()]*)\)", formula_of(largest(*cells)))[1]
    assert innermost.count(",") + 1 == 255
    texts = re.findall(r'"([^"]*)"', formula_of(where(A > 0, "x" * 600, 0)))
    assert ("".join(texts), max(map(len, texts)) <= 255) == ("x" * 600, True)
    with pytest.raises(ValueError, match="nested"):
        formula_of(np.interp(A, range(70), range(70)))


@pytest.mark.libreoffice
def test_libreoffice_agrees_and_notices_a_planted_wrong_value(rules, tmp_path):
    path = tmp_path / "rules.xlsx"
    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet("Rules")
        sheet.write_column(0, 0, NUMBERS)
        sheet.write_formula("C1", "=A1*2", None, 99)
        for row, rule in enumerate(rules):
            sheet.write_formula(row, 1, formula_of(rule(CELLS)), None, float(rule(NUMBERS)))
    assert mismatches(path, *recalculated(path)) == {"Rules!C1": (99, 5)}


@pytest.mark.parametrize(
    ("traced", "formula", "symbols"),
    [
        (-(A**2), "=-(A1^2)", "−a²"),
        ((-A) ** 2, "=(-A1)^2", "(−a)²"),
        (A - (B - C), "=A1-(A2-A3)", "a − (b − c)"),
        (A / (B * C), "=A1/(A2*A3)", "a/(b·c)"),
        (2 / 3 * A, "=2/3*A1", "(2/3)·a"),
        (A / 1e6 + 2.5e-7, "=A1/1000000+2.5E-07", "a/10⁶ + (2.5·10⁻⁷)"),
        (A ** (1 / 3), "=A1^(1/3)", "a^(1/3)"),
        (np.maximum(np.maximum(A, B), 0), "=MAX(A1,A2,0)", "max(a, b, 0)"),
        (A == 'x"y', '=A1="x""y"', 'a = "x""y"'),
    ],
)
def test_how_it_is_written(traced, formula, symbols):
    assert (formula_of(traced), symbols_of(traced)) == (formula, symbols)


@pytest.mark.parametrize("losing", [bool, float, np.asarray, math.sqrt, np.sum, lambda x: max(x, 1)])
def test_nothing_drops_the_formula_silently(losing):
    with pytest.raises(TypeError):
        losing(A)


@pytest.mark.parametrize(
    ("demand", "capacity", "verdict"),
    [
        (1, 1, "OK"),
        (0.1 + 0.2, 0.3, "OK"),
        (0, 0, "OK"),
        (1, math.inf, "OK"),
        (1.00001, 1, "FAILS"),
        (-2, 1, "FAILS"),
        (1, 0, "FAILS"),
        (1, -5, "FAILS"),
        (math.inf, 1, "FAILS"),
        (math.nan, 1, "not checked"),
        (1, math.nan, "not checked"),
        (1, None, "not checked"),
        ("n/a", 1, "not checked"),
    ],
)
def test_only_a_sound_number_is_ok(demand, capacity, verdict):
    for pair in ((demand, capacity), (reference(demand, "A1"), reference(capacity, "A2"))):
        assert value_of(verdict_at(utilisation_of(*pair))) == verdict
