import inspect

import numpy as np
import pytest

from soffit.checks import CheckKind, Materials, Section
from soffit.checks import shear as shear_checks
from soffit.eurocode import (
    RECOMMENDED,
    anchorage,
    bending,
    combinations,
    cracking,
    detailing,
    materials,
    punching,
    shear,
    struts,
    torsion,
)

MODULES = (anchorage, bending, combinations, cracking, detailing, materials, punching, shear, struts, torsion)


def danish_nu(fck, p):
    return np.maximum(0.7 - fck / 200, 0.45)


DANISH = RECOMMENDED.replacing(shear.nu, danish_nu, "DK annex, 6.2.2(6)")


def test_every_rule_with_national_choices_can_be_replaced():
    rules = [rule for module in MODULES for _, rule in inspect.getmembers(module, inspect.isfunction)]
    national = [rule for rule in rules if "p" in inspect.signature(rule).parameters]
    assert len(national) > 30
    assert [rule.__name__ for rule in national if not getattr(rule, "is_national", False)] == [
        "ratio_for_strength"
    ]  # which no analysis uses


def test_an_expression_reaches_every_rule_that_uses_it():
    assert shear.crushing_limit(300, 500, 30, 20, DANISH) == pytest.approx(0.5 * 300 * 500 * 0.55 * 20 / 1000)
    assert punching.face_strength(np.array([30, 60]), 20, p=DANISH) == pytest.approx([0.4 * 0.55 * 20, 3.6])
    assert shear.nu(30, RECOMMENDED) == inspect.unwrap(shear.nu)(30, DANISH) == pytest.approx(0.528)


def test_a_check_shows_the_expression_with_its_source():
    section = Section(Materials(30, 500, DANISH).traced(), 550, 500, 300)
    nu = CheckKind("crushing", "Shear").check(shear_checks.check_crushing(section, 100.0)).step("ν")
    assert (nu.formula, nu.clause) == ("max(0.7 − f_ck/200, 0.45)", "DK annex, 6.2.2(6)")


def test_a_later_replacement_of_one_rule_takes_the_place_of_the_earlier():
    p = DANISH.replacing(shear.nu, lambda fck, p: 0.5, "a test")
    assert (shear.nu(30, p), len(p.expressions)) == (0.5, 1)


@pytest.mark.parametrize(
    ("rule", "message"), [(materials.fctm, "takes no national choices"), (shear.v_min, "arguments d, fck, p")]
)
def test_a_replacement_that_would_be_passed_over_or_misread_is_refused(rule, message):
    with pytest.raises(ValueError, match=message):
        RECOMMENDED.replacing(rule, danish_nu, "a test")
