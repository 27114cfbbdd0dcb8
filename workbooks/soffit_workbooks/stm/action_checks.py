"""What the strut-and-tie actions would refuse, found from whatever inputs could be read."""

from dataclasses import replace
from functools import partial

from soffit.errors import InputError, Problems
from soffit.stm.region import region_of
from soffit.stm.truss import checked_loads, solve
from soffit.stm.validation import validate_model
from soffit_workbooks.inputs.form import CrossCheck
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.stm import tables


def _check_model(inputs: Inputs, *, with_members: bool = True) -> None:
    """The faults of the rows that could be read. An outline or an opening that lacks a row is left out."""
    rows = {table.name: inputs.sound_rows(table.name) for table in tables.TABLES}
    rows["outline"] = inputs.sound("outline", ())
    rows["openings"] = inputs.sound("openings", ()) if "outline" not in inputs.refused else ()
    problems = Problems()
    model = tables.draft_model(problems, **rows)
    with problems.gathering():
        region_of(model)
    with problems.gathering():
        if not with_members:
            if len(model.nodes) > 1:
                validate_model(replace(model, members=()))
        elif problems.found or inputs.refused & rows.keys():
            checked_loads(model)
        else:
            solve(model)
    # A node may seem to be missing only because its row was refused. The form's `names` tell that better.
    unsure = ("node", "nodes", "from", "to") if "nodes" in inputs.refused else ()
    if "line_loads" in inputs.refused:
        problems.found = [p for p in problems.found if p.place != ("loads", None, None)]
    raise InputError(*(problem for problem in problems.found if problem.column not in unsure))


def _check_dimensions(inputs: Inputs) -> None:
    # These modules need the form, which needs this one.
    from soffit_workbooks.stm.form import DIMENSIONS, section_of
    from soffit_workbooks.stm.shapes import template_of

    # A refused dimension counts as blank here, and `cross_check` does not name it twice.
    template = template_of(replace(inputs, refused=frozenset()))
    if inputs.refused.isdisjoint(field.name for field in DIMENSIONS.fields):
        template.design(section_of(inputs))


def _check_study(inputs: Inputs) -> None:
    from soffit_workbooks.stm.shapes import template_of

    with Problems() as problems:
        for name in ("lever_arm_from", "lever_arm_to"):
            problems.require(inputs.sound(name, 0) is not None, name, "a study needs this")
        template_of(replace(inputs, refused=frozenset()))


ACTION_CHECKS: dict[str, tuple[CrossCheck, ...]] = {
    "run": (_check_model,),
    "auto": (partial(_check_model, with_members=False),),
    "template": (_check_dimensions,),
    "study": (_check_study,),
}
