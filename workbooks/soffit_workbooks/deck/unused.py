"""The deck's inputs that a run does not use."""

from collections.abc import Iterator
from dataclasses import fields as fields_of

from soffit.deck.design.model import Factors
from soffit_workbooks.deck import fields
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.national import parameter_names
from soffit_workbooks.unused import Unused, unused_by_6_10

_MODEL_1 = (*(f"alpha_{part}_{n}" for part in ("tandem", "lane") for n in (1, 2, 3)), "alpha_remaining")
# The hand methods and the plate for one wheel read none of these.
_DESIGN = (
    *("support_width", "direct_support", "fyk", "bar_along", "aggregate", "creep", "crack_combination"),
    *("averaging_moment", "averaging_shear", "list_all_traffic", "combination", "bars", "waivers"),
    *("concrete_weight", "surfacing_weight", "verge_load", "parapet_load", "verge_left", "verge_right"),
    *("footway_load", "crowd_load", *_MODEL_1, "beta_axle", *(entry.name for entry in fields_of(Factors))),
)


def unused(inputs: Inputs, action: str) -> Iterator[Unused]:
    design = (*_DESIGN, *parameter_names(inputs.form))
    if action == "study":
        others = ("load_model_1", "load_model_2", "vehicle", "dummy_c1", "dummy_c2")
        yield Unused((*design, *others), "the study compares methods for one wheel")
    else:
        yield Unused(("study",), "only the button Deck study reads it")
        if not any(inputs[name] for name in ("load_model_1", "load_model_2", "vehicle")):
            yield Unused(design, "a deck with no traffic is not designed")
    if not inputs["load_model_1"]:
        yield Unused(_MODEL_1, "load model 1 is off")
    if not inputs["load_model_2"]:
        yield Unused(("beta_axle",), "load model 2 is off")
    if not any(inputs[entry.name] for entry in fields.EDGE_BEAMS):
        yield Unused(("edge_beam_torsion",), "the deck has no edge beam")
    reason = f"crack widths are checked for the {inputs['crack_combination']} combination"
    if inputs["crack_combination"] != "frequent":
        yield Unused(("psi_1_axles", "psi_1_distributed"), reason)
    if inputs["crack_combination"] != "quasi-permanent":
        yield Unused(("psi_2",), reason)
    yield from unused_by_6_10(inputs, "psi_0")
