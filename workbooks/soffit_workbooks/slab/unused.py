"""The slab's inputs that a run does not use."""

from collections.abc import Iterator

from soffit.eurocode import parameters
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.slab.examples import ANALYSED
from soffit_workbooks.slab.importing.form import IMPORT_GROUPS
from soffit_workbooks.slab.reading import is_imported
from soffit_workbooks.slab.reinforcement import form as bars
from soffit_workbooks.unused import Unused, is_filled, names_in, unused_by_6_10

_EXPORT = ("import_file", "import_results", "import_reactions")
_FACTORS = ("gamma_G", "gamma_Q", "combination", *parameters.ACTIONS)
_LAYOUT = (
    *("layout", "alternative", "zone_cost", "mark_cost", "smallest_zone", "stagger", "length_step"),
    *(f"{face}_mesh_{size}" for face in ("bottom", "top") for size in ("diameter", "spacing")),
)


def has_unused_loading(inputs: Inputs) -> bool:
    """Whether the user has entered loads beside imported moments, or an export beside the analysis."""
    if not is_imported(inputs):
        return any(is_filled(inputs[name]) for name in _EXPORT)
    is_own = inputs["loads"] and all(inputs["loads"] != example()["loads"] for example in ANALYSED.values())
    return bool(is_own or inputs["combinations"])


def unused(inputs: Inputs, action: str, as_given: bool) -> Iterator[Unused]:
    if is_imported(inputs):
        reason = "the moments are imported"
        yield Unused(("loads", "combinations"), reason, always=True)
        yield Unused(
            ("load_cases", "bay_lines", "unit_weight", "modulus", "nu", "element_size", *_FACTORS), reason
        )
        if not (inputs["import_file"] or inputs["import_nodes_file"]):
            yield Unused(("import_code_page",), "no file is read")
    else:
        yield from _unused_by_analysis(inputs)
    if action == "moments":
        reason = "this action places no bars"
        rules = [name for name in names_in(*bars.GROUPS) if name != "zone_stamp"]
        subjects = parameters.CRACKING, parameters.ANCHORAGE, parameters.BAR_GAPS, parameters.BENDS
        yield Unused((*rules, *(name for names in subjects for name in names)), reason)
        yield Unused(("zones",) if as_given else (), reason)
    elif as_given:
        yield from _unused_as_given(inputs)
    elif inputs["layout"] != "optimised":
        yield Unused(("alternative",), "the layout is not optimised")
    if inputs["divide_stock"]:
        yield Unused(("length_step",), "the lengths divide the stock")


def _unused_as_given(inputs: Inputs) -> Iterator[Unused]:
    reason, zones = "the zones are checked as given", inputs["zones"]
    # Added bars may lie between others, so the limit is surely broken only if all the zones of a layer break it.
    within = {zone["layer"] for zone in zones if zone["spacing"] <= inputs["max_spacing"]}
    if broken := [zone["layer"] for zone in zones if zone["layer"] not in within]:
        remedy = f"The {broken[0]} zones have a wider spacing: close it up, or raise this limit"
        yield Unused(("max_spacing",), reason, remedy)
    yield Unused((*_LAYOUT, "max_spacing", "spacing_step"), reason)


def _unused_by_analysis(inputs: Inputs) -> Iterator[Unused]:
    reason, psi = "the moments are set to come from the analysis", ("psi_0", "psi_2")
    yield Unused(_EXPORT, reason, always=True)
    yield Unused((*names_in(*IMPORT_GROUPS), "import_combinations", "import_nodes"), reason)
    cases = inputs["load_cases"]
    permanent = [row for row, case in enumerate(cases) if case["kind"] == "permanent"]
    yield Unused(psi, "the load case is permanent", table="load_cases", rows=permanent)
    if inputs["combinations"]:
        reason = "you give the combinations yourself"
        yield Unused(_FACTORS, reason)
        # A variable case needs its factors all the same, so those of the examples are passed over.
        usual = {
            (case["psi_0"], case["psi_2"])
            for example in ANALYSED.values()
            for case in example()["load_cases"]
        }
        edited = [row for row, case in enumerate(cases) if (case["psi_0"], case["psi_2"]) not in usual]
        yield Unused(psi, reason, table="load_cases", rows=edited)
    yield from unused_by_6_10(inputs)
    if not any(case["patterned"] for case in cases):
        yield Unused(("bay_lines",), "no load case is patterned")
