import math
import pickle
import subprocess
import sys
from dataclasses import dataclass

import numpy as np
import pytest

import soffit
from soffit.checks import CheckKind, Criterion, Model, Result, Waiver
from soffit.checks.verdicts import is_exceeded
from soffit.errors import InputError
from soffit.governing import first_largest, governing
from soffit.tracing import given, solved, step

BENDING, SHEAR = CheckKind("bending", "Bending of the beam"), CheckKind("shear", "Shear")


class Forces:
    def tables(self):
        return {"forces": {"x [m]": [0, 3], "M [kNm]": np.array([0, 90.0])}}


@dataclass(frozen=True, eq=False)
class Beam(Model):
    resistance: float = 120.0

    def evaluate(self, progress=None):
        moment = step(
            "Moment", "M_Ed", given("load", 20, "q") * given("span", 6, "L") ** 2 / 8, "kNm", "statics"
        )
        resistance = solved("Resistance", "M_Rd", self.resistance, "kNm")
        checks = (
            BENDING.check(Criterion(moment, resistance, "kNm", "6.1"), "span 1"),
            BENDING.check(Criterion(10.0, 100.0), "span 10"),
            SHEAR.not_checked("the links are not given", "span 1"),
        )
        return Result(checks, Forces())


def waived(*names, **changes):
    return soffit.design(Beam(**changes, waivers=tuple(Waiver(name, "Report 7") for name in names)))


def test_a_check_gives_its_sides_and_its_steps():
    check = soffit.design(Beam()).check("bending/span 1")
    assert (check.demand, check.capacity, check.utilisation, check.verdict) == (90, 120, 0.75, "OK")
    assert [(s.symbol, s.formula, s.value, s.unit, s.clause) for s in check.steps] == [
        ("M_Ed", "q·L²/8", 90, "kNm", "statics"),
        ("M_Rd", "from the run", 120, "kNm", ""),
    ]


@pytest.mark.parametrize(
    ("criterion", "verdict"),
    [
        (Criterion(0.1 + 0.2, 0.3), "OK"),
        (Criterion(1.000001, 1.0), "FAILS"),
        (Criterion(-2.0, 1.0), "FAILS"),
        (Criterion(1.0, 0.0), "FAILS"),
        (Criterion(1.0, -5.0), "FAILS"),
        (Criterion(0.0, 0.0), "OK"),
        (Criterion(5.0, 4.0, at_least=True), "OK"),
        (Criterion(3.0, 4.0, at_least=True), "FAILS"),
        (Criterion(-5.0, 4.0, at_least=True), "FAILS"),
        (Criterion.interaction(0.0), "OK"),
        (Criterion.interaction(-0.5), "FAILS"),
        (Criterion.interaction(1.01), "FAILS"),
        (Criterion(math.inf, 1.0), "FAILS"),
        (Criterion(math.nan, 1.0), "not checked"),
        (Criterion(1.0, math.nan), "not checked"),
    ],
)
def test_a_search_over_arrays_agrees_with_the_verdict(criterion, verdict):
    assert BENDING.check(criterion).verdict == verdict
    arrays = Criterion(
        np.full(2, criterion.value), criterion.limit, "", "", criterion.at_least, criterion.is_sum
    )
    for utilisation in (criterion.utilisation, arrays.utilisation):
        assert np.all(is_exceeded(utilisation) == (verdict == "FAILS"))
        assert np.all(np.isnan(utilisation) == (verdict == "not checked"))


@pytest.mark.parametrize(
    ("names", "resistance", "verdict"),
    [
        ((), 120, "INCOMPLETE"),
        ((), 80, "FAILS"),
        (("shear",), 120, "OK"),
        (("shear",), 80, "FAILS"),
        (("Shear / SPAN1", "bending/span 1"), 80, "OK"),
        (("shear", "bending/span 10"), 80, "FAILS"),
        (("shear", "Bending of the beam"), 120, "INCOMPLETE"),
    ],
)
def test_the_verdict_with_waivers(names, resistance, verdict):
    assert waived(*names, resistance=resistance).verdict == verdict


def test_an_id_comes_before_a_topic_of_the_same_name():
    checks = SHEAR.condition(False), CheckKind("crushing", "Shear").condition(False)
    assert Waiver("Shear", "Report 7").covered(checks) == [checks[0]]


def test_a_waiver_covers_only_what_it_names_and_keeps_what_soffit_found():
    first, second, _ = waived("bending/span 1", resistance=80).checks
    assert (first.verdict, first.own_verdict, first.waiver) == ("checked elsewhere", "FAILS", "Report 7")
    assert (second.verdict, second.waiver) == ("OK", "")


@pytest.mark.parametrize(
    ("waiver", "message"),
    [
        (Waiver("bendng", "Report 7"), 'row 1, check: .* no check "bendng". Did you mean "bending"'),
        (Waiver("bending/span", "Report 7"), "no check"),
        (Waiver("", "Report 7"), "no check"),
        (Waiver("shear", " "), "row 1, reference"),
    ],
)
def test_a_waiver_needs_a_check_and_a_reference(waiver, message):
    with pytest.raises(InputError, match=message):
        soffit.design(Beam(waivers=(waiver,)))


def test_checks_and_tables_as_frames():
    result = waived("bending/span 10")
    frame = result.to_frame()
    assert list(frame["id"]) == ["bending/span 1", "bending/span 10", "shear/span 1"]
    assert list(frame["utilisation"]) == pytest.approx([0.75, 0.1, math.nan], nan_ok=True)
    assert list(frame["remark"]) == ["", "Report 7", "the links are not given"]
    assert result.tables["forces"]["M [kNm]"].max() == 90


def test_a_result_can_come_back_from_another_process():
    check = pickle.loads(pickle.dumps(soffit.design(Beam()).checks[0]))
    assert (check.utilisation, check.steps[0].formula) == (0.75, "q·L²/8")


def test_ids_are_unique_and_only_a_model_is_designed():
    with pytest.raises(ValueError, match="share the id shear"):
        Result((SHEAR.condition(True), SHEAR.condition(False)), Forces())
    with pytest.raises(TypeError, match="whole model"):
        soffit.design("bridge.xlsx")


def test_pandas_is_imported_only_for_a_frame():
    script = "import sys, soffit, soffit_workbooks.jobs; soffit.design; print('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "False\n"


def test_the_first_of_equal_values_governs_whatever_the_noise():
    rng = np.random.default_rng(1)
    for size in 10.0 ** np.arange(-3, 9):
        values = size * np.array([0.5, 1, 0.999999, 1, 1]) * (1 + 1e-12 * rng.standard_normal((20, 5)))
        assert set(first_largest(values, axis=1)) == {1}
        assert set(first_largest(values - 2 * size, axis=1)) == {1}
    assert first_largest([0, 1e-13, -1e-13], scale=1) == 0
    assert (first_largest([1, math.nan, 2]), first_largest([1, math.inf, math.inf])) == (1, 1)
    assert governing(["a", "bb", "cc"], len) == "bb"
