"""From the dimensions on the Create sheet to one of the engine's templates."""

from dataclasses import MISSING, fields
from typing import Any, TypeAlias

from soffit.errors import InputError, Problem, Problems
from soffit.stm.templates import Corbel, DappedEnd, DeepBeam, PileCap, WallWithOpening
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.stm.drawn import as_text
from soffit_workbooks.stm.form import DIMENSIONS, SHAPES

TEMPLATE_ORIGIN = "Template: "
Template: TypeAlias = DeepBeam | PileCap | Corbel | DappedEnd | WallWithOpening
_TEMPLATES: dict[str, type[Template]] = dict(
    zip(SHAPES, (DeepBeam, PileCap, Corbel, DappedEnd, WallWithOpening), strict=True)
)
# Passing over one of these would design something other than what the user described.
NEVER_IGNORED = ("horizontal", "distributed", "opening_width")


def origin_of(inputs: Inputs) -> str:
    return f"{TEMPLATE_ORIGIN}{inputs['shape']}"


def template_of(inputs: Inputs) -> Template:
    if (shape := inputs["shape"]) is None:
        raise InputError(Problem("shape", f"choose one of {', '.join(SHAPES)}"))
    wanted = fields(_TEMPLATES[shape])
    with Problems() as problems:
        for entry in wanted:
            if inputs[entry.name] is None and entry.default is MISSING:
                problems.add(entry.name, f"a {shape} needs this")
    given = {entry.name: inputs[entry.name] for entry in wanted if inputs[entry.name] is not None}
    counts: dict[str, Any] = {name: int(value) for name, value in given.items() if name.startswith("ties_")}
    return _TEMPLATES[shape](**given | counts)


def unused_by_shape(inputs: Inputs) -> list[str]:
    """The dimensions that are filled in, but which the shape does not use."""
    used = {"shape", *(entry.name for entry in fields(_TEMPLATES[inputs["shape"]]))}
    if inputs["distributed"]:
        used -= {"position", "load_bearing", "load_breadth"}
    return [entry.name for entry in DIMENSIONS.fields if entry.name not in used and inputs[entry.name]]


def dimensions_of(inputs: Inputs) -> dict[str, str]:
    """The shape and the dimensions that it uses. A 0 or a no counts as a blank."""
    if inputs["shape"] is None:
        return {}
    unused = unused_by_shape(inputs)
    names = (entry.name for entry in DIMENSIONS.fields if entry.name not in unused)
    return {name: as_text(inputs[name]) for name in names if inputs[name]}
