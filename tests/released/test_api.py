"""The released Python names keep working. api.json is their outline at release, and only ever gains names."""

import json
from pathlib import Path

import pytest

from soffit_workbooks.analysis import Job
from soffit_workbooks.inputs.fields import Quantity
from soffit_workbooks.inputs.form import Form, Group
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.inputs.values import filled
from support.released import broken_arguments, outline

RELEASED = json.loads((Path(__file__).parent / "api.json").read_text(encoding="utf-8"))


def faults(name, released):
    module, attribute = name.split(":")
    thing = getattr(__import__(module, fromlist=[attribute]), attribute)
    current = outline(thing)
    found = broken_arguments(released.get("call", []), current.get("call", []))
    found += [each for each in released.get("attributes", []) if each not in current.get("attributes", [])]
    for method, call in released.get("methods", {}).items():
        broken = broken_arguments(call, current.get("methods", {}).get(method, []))
        found += [f"{method}({argument})" for argument in broken]
    return found


def test_every_released_name_imports_and_takes_its_released_calls():
    assert {name: found for name, released in RELEASED.items() if (found := faults(name, released))} == {}


@pytest.mark.parametrize(
    ("current", "broken"),
    [
        (["a", "b=", "c=", "*k=", "*more="], []),
        (["b=", "a", "*k="], ["a", "b"]),
        (["a", "b", "*k="], ["b"]),
        (["a", "b=", "*k=", "*more"], ["more"]),
        (["a", "b="], ["k"]),
    ],
)
def test_a_break_is_noticed(current, broken):
    assert broken_arguments(["a", "b=", "*k="], current) == broken


def test_an_analysis_written_against_the_release_still_makes_its_own_checks():
    form = Form((Group("Beam", (Quantity("span", "Span", 1, 30, unit="m", symbol="L"),)),))
    book = Job("Beam", Stamp("beam")).book(filled(form, span=6))
    sheet = book.sheet("Bending")
    moment = sheet.step("Moment", "M_Ed", 20 * book.input("span") ** 2 / 8, "kNm")
    sheet.check("Bending", "M_Ed", moment, sheet.step("Resistance", "M_Rd", 120.0, "kNm"), "kNm", "6.1")
    sheet.condition("Short", book.input("span") < 5)
    sheet.not_checked("Shear", "no rule")
    assert [(check.topic, check.utilisation, check.verdict) for check in book.checks] == [
        ("Bending", 0.75, "OK"),
        ("Short", None, "FAILS"),
        ("Shear", None, "not checked"),
    ]
