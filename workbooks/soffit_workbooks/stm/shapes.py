"""From the dimensions on the Create sheet to one of the engine's templates."""

from contextlib import suppress
from dataclasses import MISSING, fields
from typing import Any, TypeAlias

from soffit.errors import InputError, Problem, Problems
from soffit.stm.model import Model, Section
from soffit.stm.templates import Corbel, DappedEnd, DeepBeam, PileCap, WallWithOpening
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.stm.form import CREATE_SHEET, DIMENSIONS, SHAPES

TEMPLATE_ORIGIN = "Template: "
Template: TypeAlias = DeepBeam | PileCap | Corbel | DappedEnd | WallWithOpening
_TEMPLATES: dict[str, type[Template]] = dict(
    zip(SHAPES, (DeepBeam, PileCap, Corbel, DappedEnd, WallWithOpening), strict=True)
)
# Passing over one of these would design something other than what the user described.
_NEVER_IGNORED = ("horizontal", "distributed", "opening_width")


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
        for name in (name for name in _unused(inputs) if name in _NEVER_IGNORED):
            problems.add(name, f"a {shape} cannot take this. Leave it blank, and edit the model afterwards")
    given = {entry.name: inputs[entry.name] for entry in wanted if inputs[entry.name] is not None}
    counts: dict[str, Any] = {name: int(value) for name, value in given.items() if name.startswith("ties_")}
    return _TEMPLATES[shape](**given | counts)


def outdated_dimensions(inputs: Inputs, model: Model, section: Section) -> list[str]:
    """A warning, if a template's dimensions were edited and Run was pressed in place of its own button."""
    if not (inputs["origin"] or "").startswith(TEMPLATE_ORIGIN):
        return []
    with suppress(InputError):
        if _from_dimensions(template_of(inputs).design(section).model) == _from_dimensions(model):
            return []
    return [
        f"The model differs from the dimensions on the {CREATE_SHEET} sheet, which Run does not read. Press Model "
        "from dimensions to use them, or clear the origin of the model if you have edited it yourself."
    ]


def _from_dimensions(model: Model) -> object:
    """What follows from the dimensions alone, whatever the materials."""
    loads = [(load.fx, load.fy, load.bearing, load.breadth) for load in model.loads if load.via == "bearing"]
    spread = [round(line.qy, 6) for line in model.line_loads]
    bearings = [
        (each.bearing, each.breadth) for each in model.supports if each.angle is None and each.fixed != "x"
    ]
    at = [round(node.x) for node in model.nodes if model.loads and node.id == model.loads[0].node]
    return _rounded((model.outline, model.openings, loads, spread, bearings, at, len(model.members)))


def _rounded(value: object) -> object:
    """A workbook does not keep a number's last digits."""
    if isinstance(value, tuple | list):
        return [_rounded(item) for item in value]
    return round(value, 6) if isinstance(value, float) else value


def _unused(inputs: Inputs) -> list[str]:
    used = {"shape", *(entry.name for entry in fields(_TEMPLATES[inputs["shape"]]))}
    if inputs["distributed"]:
        used -= {"position", "load_bearing", "load_breadth"}
    return [entry.name for entry in DIMENSIONS.fields if entry.name not in used and inputs[entry.name]]


def unused_dimensions(inputs: Inputs) -> list[str]:
    """A warning that lists the dimensions which are filled in but which this shape does not use."""
    labels = "; ".join(inputs.form.field(name).label.lower() for name in _unused(inputs))
    return [f"Not used by this {inputs['shape']}: {labels}."] if labels else []
