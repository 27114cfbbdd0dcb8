"""A table that one function returns is taken by another as it stands."""

import json

import pytest

from soffit_addin.call_command import call
from soffit_addin.catalogue import OMITTED, all_functions, evaluate, find_function

CHOICES = [["gamma_c", 1.4], ["gamma_s", 1.1], ["alpha_cc", 0.85], ["crack_k3", 3.0]]


def table(*changes):
    rows = evaluate("NATIONAL_PARAMETERS", []).rows
    for name, column, value in changes:
        next(row for row in rows if row[0] == name)[rows[0].index(column)] = value
    return rows


@pytest.mark.parametrize(
    "function",
    [function for function in all_functions() if "national" in function.signature],
    ids=lambda function: function.name,
)
def test_every_function_takes_the_whole_table(function):
    def answer(national):
        given = [*function.example, *[OMITTED] * len(function.arguments)][: len(function.arguments)]
        given[[argument.name for argument in function.arguments].index("national")] = national
        outcome = evaluate(function.name, given)
        assert outcome.message == ""
        return outcome.rows

    edited = table(*((name, "value", value) for name, value in CHOICES))
    assert answer(table()) == answer(OMITTED)
    assert answer(edited) == answer(edited[1:]) == answer([row[2::-1] for row in edited]) == answer(CHOICES)


@pytest.mark.parametrize(
    ("national", "said"),
    [
        (table(("alpha_cc", "recommended", 0.85)), "Put your own number under value"),
        (table(("w_max", "unit", "m")), "w_max must be in mm"),
        ([["alpha_cc", 1.0, 0.85]], "at most 2 columns"),
    ],
)
def test_an_edit_beside_the_value_is_not_passed_over(national, said):
    assert said in evaluate("CONCRETE_FCD", [30, national]).message


def test_on_the_command_line(capsys):
    call(["NATIONAL_PARAMETERS", '[["alpha_cc", 0.85]]'])
    assert call(["CONCRETE_FCD", "30", capsys.readouterr().out]) == 0
    assert json.loads(capsys.readouterr().out) == 17


def test_a_table_of_moments_gives_the_points_of_another_but_an_id_is_never_read_as_x():
    slab = find_function("SLAB_MOMENTS").example[:4]
    first = evaluate("SLAB_MOMENTS", [*slab, [[3, 2]]]).rows
    for points in (first, first[1:]):
        assert evaluate("SLAB_MOMENTS", [*slab, points]).rows == first
    assert "at most 2 columns" in evaluate("SLAB_MOMENTS", [*slab, [[1, 3, 2]]]).message
