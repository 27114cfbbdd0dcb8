"""The trough's inputs that its design does not use. The comparison of models may still read some of them."""

from collections.abc import Iterator

from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.unused import Unused, unused_by_6_10

_SHELL_GIRDERS = ("shear_factor", "girder_divisions")
_NOT_IN_MODEL = {
    "beam": (
        *("support", "lateral", "slab_stiffness_x", "slab_stiffness_y", "slab_divisions", "torsion_constant"),
        *_SHELL_GIRDERS,
    ),
    "grillage": _SHELL_GIRDERS,
    "combined": _SHELL_GIRDERS,
    "shell": ("shear_deformation",),
}


def unused(inputs: Inputs, action: str) -> Iterator[Unused]:
    reason = f"the design is made with the {inputs['model']} model"
    yield Unused(_NOT_IN_MODEL[inputs["model"]], reason)
    if inputs["model"] == "shell":
        yield Unused(
            ("torsion_constant",), reason, "Clear it, or choose the combined model for cracked girders"
        )
    if len(inputs["spans"]) == 1:
        yield Unused(("lateral",), "the bridge has no interior support")
    if not inputs["spread"]:
        sleepers = ("sleeper_length", "sleeper_width", "sleeper_spacing", "ballast_below")
        yield Unused(sleepers, "the axles are not spread")
    if inputs["dynamic"] == "none":
        yield Unused(("determinant_length",), "there is no dynamic factor")
    if not inputs["train_line_load"]:
        yield Unused(("train_clearance",), "there is no own train with a line load")
    if not inputs["use_sw2"]:
        yield Unused(("gamma_q_sw2",), "SW/2 is off")
    if not any(inputs[name] for name in ("use_lm71", "use_sw0", "axles")):
        yield Unused(("alpha", "gamma_q"), "SW/2 is the only train")
    if not (inputs["use_sw0"] or inputs["use_sw2"] or (inputs["axles"] and not inputs["train_line_load"])):
        yield Unused(("whole_trains",), "every train has an endless line load")
    yield from unused_by_6_10(inputs, "psi_0")
