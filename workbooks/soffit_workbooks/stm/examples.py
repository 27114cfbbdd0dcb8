"""An example of each template. The first fills a new workbook."""

from collections.abc import Callable
from functools import partial
from typing import Any

from soffit_workbooks.inputs.values import Inputs, filled
from soffit_workbooks.stm.edits import from_template
from soffit_workbooks.stm.form import FORM

_BEAM = {"shape": "deep beam", "thickness": 300, "fck": 35, "tie_offset": 100, "cover": 35, "overhang": 350}
_BRACKET = {"thickness": 400, "fck": 40, "tie_offset": 70, "cover": 30, "position": 175}
_GIVEN: dict[str, dict[str, Any]] = {
    "deep-beam": {
        **_BEAM,
        "span": 4800,
        "height": 1800,
        "load": 1100,
        "position": 1600,
        "ties_left": 0,
        "ties_right": 1,
        "load_bearing": 450,
        "support_bearing": 350,
        "lever_arm_from": 600,
        "lever_arm_to": 2400,
        "ties_in": "longer",
    },
    "distributed-load": {
        **_BEAM,
        "span": 5000,
        "height": 2600,
        "load": 1620,
        "distributed": True,
        "support_bearing": 400,
        "lever_arm_from": 800,
        "lever_arm_to": 2600,
    },
    "pile-cap": {
        "shape": "two-pile cap",
        "thickness": 900,
        "fck": 30,
        "tie_offset": 100,
        "cover": 50,
        "span": 1800,
        "height": 1400,
        "load": 2500,
        "load_bearing": 500,
        "pile_diameter": 600,
        "overhang": 450,
        "lever_arm_from": 300,
        "lever_arm_to": 1500,
    },
    "corbel": {
        **_BRACKET,
        "shape": "corbel",
        "column_width": 500,
        "projection": 400,
        "height": 550,
        "tip_height": 300,
        "load": 450,
        "horizontal": 90,
        "load_bearing": 200,
    },
    "dapped-end": {
        **_BRACKET,
        "shape": "dapped end",
        "height": 900,
        "nib_height": 480,
        "nib_length": 350,
        "load": 350,
        "horizontal": 70,
        "support_bearing": 200,
    },
    "wall": {
        "shape": "wall with an opening",
        "thickness": 400,
        "fck": 30,
        "tie_offset": 120,
        "cover": 35,
        "span": 7000,
        "height": 4700,
        "load": 2600,
        "position": 4200,
        "overhang": 400,
        "load_bearing": 800,
        "support_bearing": 500,
        "opening_x": 1500,
        "opening_y": 600,
        "opening_width": 1800,
        "opening_height": 1500,
    },
}


def _example(name: str) -> Inputs:
    inputs = filled(FORM, project="Example", subject=name.replace("-", " ").capitalize(), **_GIVEN[name])
    return from_template(inputs)


EXAMPLES: dict[str, Callable[[], Inputs]] = {name: partial(_example, name) for name in _GIVEN}
