"""The faults of the bar rules and the zones, found from whatever inputs could be read."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from soffit.errors import InputError, Problems
from soffit.slab.reinforcement.rules import Rules, check_layout, check_rules, check_zones
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.national import read_parameters
from soffit_workbooks.slab.reading import draft_slab
from soffit_workbooks.slab.reinforcement import form

_SPACINGS = {"min_spacing", "max_spacing", "spacing_step", "thickness", "parameters"}
# The inputs on which each of the engine's refusals rests, by the name that it blames.
_RESTS_ON = {
    **dict.fromkeys(("min_spacing", "bottom_mesh_spacing", "top_mesh_spacing"), _SPACINGS),
    "cover_bottom": {"cover_bottom", "cover_top", "diameters", "thickness"},
    "smallest_zone": {"smallest_zone", "stock_length"},
}
_NUMBERS = (
    "min_spacing",
    "max_spacing",
    "spacing_step",
    "cover_bottom",
    "cover_top",
    "smallest_zone",
    "stock_length",
)


def check_bar_inputs(inputs: Inputs) -> None:
    from soffit_workbooks.slab.model import stamp_of

    slab, unsure = draft_slab(inputs, Problems())[0], set(inputs.refused)
    rules = Rules(**{name: inputs[name] for name in _NUMBERS if name not in unsure})
    rules = replace(rules, max_diameters=int(inputs.sound("max_diameters", 2)))
    readers: dict[str, Callable[[], dict[str, Any]]] = {
        "parameters": lambda: {"parameters": read_parameters(inputs)},
        "diameters": lambda: {"diameters": form.read_diameters(inputs)},
        "meshes": lambda: form.read_meshes(inputs),
    }
    for name, read in readers.items():
        try:
            rules = replace(rules, **read())
        except InputError:
            unsure.add(name)
    zones, use, problems = form.read_zones(inputs), inputs.sound("zone_use", None), Problems()
    edited = stamp_of(zones) != inputs.sound("zone_stamp", None)
    with problems.gathering():
        check_rules(rules, slab if slab.outline else replace(slab, outline=((0, 0), (1, 0), (0, 1))))
    as_given = use == form.AS_GIVEN or (use == form.AUTOMATIC and bool(zones) and edited)
    with problems.gathering():
        check_zones(zones, slab, rules, only_locked=not as_given)
    with problems.gathering():
        if use and not as_given:
            check_layout(inputs["layout"], inputs["alternative"], [zone for zone in zones if zone.locked])
    raise InputError(
        *(problem for problem in problems.found if unsure.isdisjoint(_RESTS_ON.get(problem.name, ())))
    )
