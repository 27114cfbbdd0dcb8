"""The slab's entry points."""

from soffit.checks import design
from soffit.slab.member import SlabModel, design_moments
from soffit_workbooks.analysis import Analysis, Job
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.national import list_parameters
from soffit_workbooks.slab.examples import EXAMPLES
from soffit_workbooks.slab.form import FORM
from soffit_workbooks.slab.importing.files import with_checksums
from soffit_workbooks.slab.importing.load import Imported
from soffit_workbooks.slab.model import is_as_given, model_of, model_without_zones, with_zones
from soffit_workbooks.slab.model_plans import sketch
from soffit_workbooks.slab.report import add_moment_sheets
from soffit_workbooks.slab.unused import unused


def run(inputs: Inputs, job: Job) -> CalcBook:
    from soffit_workbooks.slab.reinforcement.sheets import add_sheets

    model = model_of(inputs, job)
    with inputs.blaming(edges="outline"):
        result = design(model, job.progress)
    if model.layout != "as given":
        inputs = with_zones(inputs, result.details.design.layout.zones)
    book = job.book(_with_files(inputs, model), result=result)
    job.progress("Drawing the plans", 0, 1)
    add_moment_sheets(book, result.details.moments, result)
    add_sheets(book, result)
    list_parameters(book)
    return book


def moments_only(inputs: Inputs, job: Job) -> CalcBook:
    model = model_without_zones(inputs, job)
    with inputs.blaming(edges="outline"):
        result = design_moments(model, job.progress)
    book = job.book(_with_files(inputs, model), "Slab moments and required steel", result=result)
    job.progress("Drawing the plans", 0, 1)
    book.key_figure(add_moment_sheets(book, result.details, result))
    # A full run has real bars at their own depths, which these figures would seem to contradict.
    for peak in result.details.peaks:
        steel = "n/a" if peak.required is None else peak.required
        book.result(f"Greatest required steel, {peak.check.place[0]}", steel, "mm²/m", 0)
    list_parameters(book)
    return book


def _with_files(inputs: Inputs, model: SlabModel) -> Inputs:
    """The inputs with the checksums of any files that were imported."""
    return with_checksums(inputs, model.loading.files) if isinstance(model.loading, Imported) else inputs


ANALYSIS = Analysis(
    FORM,
    EXAMPLES,
    {"run": run, "moments": moments_only},
    sketch,
    model_of,
    lambda inputs, action: unused(inputs, action, is_as_given(inputs)),
)
