"""The strut-and-tie entry points."""

from dataclasses import replace

import numpy as np

from soffit.checks import design
from soffit.errors import Problems
from soffit.stm.study import study
from soffit.stm.templates import DeepBeam, PileCap
from soffit.stm.validation import listed
from soffit_workbooks.analysis import Analysis, Job
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.stm import edits
from soffit_workbooks.stm.examples import EXAMPLES
from soffit_workbooks.stm.form import FORM, STUDY, member_of, model_of, section_of
from soffit_workbooks.stm.report import live_inputs, report
from soffit_workbooks.stm.shapes import template_of
from soffit_workbooks.stm.sketch import sketch
from soffit_workbooks.stm.study_sheet import add_study
from soffit_workbooks.unused import names_in


def run(inputs: Inputs, job: Job) -> CalcBook:
    return _check(edits.as_meant(inputs), job)


def _check(inputs: Inputs, job: Job) -> CalcBook:
    member = member_of(inputs)
    result = design(member, job.progress)
    book = job.book(inputs, live=live_inputs(member.model), result=result)
    return report(book, result)


def from_dimensions(inputs: Inputs, job: Job) -> CalcBook:
    return _check(edits.replacing(inputs, edits.from_template(inputs)), job)


def sweep(inputs: Inputs, job: Job) -> CalcBook:
    template, section = template_of(inputs), section_of(inputs)
    with Problems() as problems:
        problems.require(
            isinstance(template, DeepBeam | PileCap), "shape", "a study needs a deep beam or a two-pile cap"
        )
        for name in ("lever_arm_from", "lever_arm_to"):
            problems.require(inputs[name] is not None, name, "a study needs this")
    beam = template.as_beam(section) if isinstance(template, PileCap) else template
    assert isinstance(beam, DeepBeam)
    spread = np.linspace(inputs["lever_arm_from"], inputs["lever_arm_to"], int(inputs["lever_arm_count"]))
    lever_arms, both = np.unique(spread.round()).tolist(), inputs["ties_in"] == "both"
    with inputs.blaming(lever_arms="lever_arm_from", ties_left="most_ties", ties_right="most_ties"):
        swept = study(beam, section, lever_arms, int(inputs["most_ties"]), both, job.progress)
    chosen = swept.chosen
    origin = (
        f"{edits.STUDY_ORIGIN}{chosen.ties} vertical ties, lever arm {chosen.lever_arm:g} mm, "
        f"height {chosen.height:g} mm"
    )
    written = edits.replacing(
        inputs, edits.with_drawn_model(inputs, chosen.result.model, origin, *names_in(STUDY))
    )
    result = design(member_of(written), job.progress)
    book = job.book(written, result=result)
    add_study(book, swept)
    return report(book, result)


def automatic(inputs: Inputs, job: Job) -> CalcBook:
    from soffit.stm.auto import automatic_model

    inputs = edits.as_meant(inputs)
    model, options = model_of(inputs), inputs.pick("inclined_ties", "simplicity")
    found = automatic_model(model, section_of(inputs), **options, progress=job.progress)
    origin = edits.AUTOMATIC_ORIGIN + (", the nearest to passing" if found.result.failures else "")
    if found.moved:
        origin += f". Moved in from the surface: node {listed(found.moved)}"
    # What a checker verifies is the model on the sheets, not the search that found it.
    as_run = replace(job, stamp=replace(job.stamp, action="run"))
    return _check(edits.with_automatic_model(inputs, found.result.model, origin), as_run)


ANALYSIS = Analysis(
    FORM,
    EXAMPLES,
    {"run": run, "template": from_dimensions, "study": sweep, "auto": automatic},
    sketch,
    lambda inputs, _: member_of(edits.as_meant(inputs)),
    edits.unused,
)
