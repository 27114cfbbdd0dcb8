import itertools

import numpy as np
import pytest

from soffit.errors import InputError
from soffit.eurocode import RECOMMENDED, Parameters
from soffit.eurocode.combinations import (
    SERVICE,
    PartialFactors,
    Permanent,
    design_value,
    fundamental,
    governing_factors,
    variable_patterns,
)
from soffit.tracing import given, value_of

OFFICE = PartialFactors(1.35, 1.0, 1.5, 0.7)
A_AND_B = Parameters(combination="6.10a/b")


@pytest.mark.parametrize(
    ("p", "g", "q", "expected"),
    [
        (RECOMMENDED, 10, 5, 1.35 * 10 + 1.5 * 5),
        (A_AND_B, 10, 5, 0.85 * 1.35 * 10 + 1.5 * 5),
        (A_AND_B, 10, 2, 1.35 * 10 + 1.05 * 2),
        (A_AND_B, -10, 12, -10 + 1.5 * 12),
        # The Concrete Centre's worked example 3.4 has n = 16.6 kN/m², with the UK's ξ.
        (Parameters(combination="6.10a/b", xi_permanent=0.925), 8.5, 4, pytest.approx(16.6, abs=0.02)),
    ],
)
def test_the_design_value_by_hand(p, g, q, expected):
    expressions = fundamental(OFFICE, p)
    assert design_value(expressions, [Permanent(g)], q) == pytest.approx(expected)
    assert -design_value(expressions, [Permanent(-g)], -q, sense=-1) == pytest.approx(expected)
    assert value_of(design_value(expressions, [Permanent(given("g", g))], given("q", q))) == pytest.approx(
        expected
    )


@pytest.mark.parametrize("sense", [1, -1])
def test_it_is_the_worst_of_every_choice_of_factors(sense):
    rng = np.random.default_rng(0)
    weight, surfacing, traffic = *rng.normal(0, 10, (2, 200)), sense * rng.uniform(0, 10, 200)
    every = [
        on_weight * weight + on_surfacing * surfacing + on_traffic * traffic
        for upper, on_traffic in ((1.35, 1.05), (0.85 * 1.35, 1.5))
        for on_weight, on_surfacing in itertools.product((upper, 1.0), (1.4 * upper, 0.8))
    ]
    sources, expressions = [Permanent(weight), Permanent(surfacing, 1.4, 0.8)], fundamental(OFFICE, A_AND_B)
    worst = sense * np.max(sense * np.array(every), axis=0)
    assert design_value(expressions, sources, traffic, sense) == pytest.approx(worst)
    factors = governing_factors(expressions, sources, traffic, sense)
    assert factors.combine([weight, surfacing], traffic) == pytest.approx(worst)
    assert set(np.round(factors.variable, 9)) == {1.05, 1.5}


def test_service_values_have_no_partial_factors():
    assert design_value(
        [SERVICE], [Permanent(10.0), Permanent(2.0, 1.4, 0.8), Permanent(-2.0, 1.4, 0.8)], 3.0
    ) == pytest.approx(14.2)


def test_each_variable_action_leads_accompanies_and_is_absent():
    (office,), (roof,) = (fundamental(OFFICE._replace(psi_0=psi), RECOMMENDED) for psi in (0.5, 0))
    assert list(variable_patterns({"office": office, "roof": roof})) == [
        {"office": 1.5},
        {"roof": 1.5, "office": 0.75},
        {"roof": 1.5},
    ]


def test_an_unknown_combination_is_refused():
    with pytest.raises(InputError, match="combination"):
        Parameters(combination="6.11").check()
