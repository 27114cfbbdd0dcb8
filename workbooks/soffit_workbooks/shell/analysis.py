"""The shell's entry points."""

from collections.abc import Iterator

from soffit.checks import design
from soffit_workbooks.analysis import Analysis, Job
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.inputs.form import TITLE_BLOCK
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.national import list_parameters, parameter_names
from soffit_workbooks.shell import form
from soffit_workbooks.shell.edges_sheet import add_panels
from soffit_workbooks.shell.lines_sheet import add_lines
from soffit_workbooks.shell.moments_sheet import add_moments, add_stress_check
from soffit_workbooks.shell.sketch import sketch
from soffit_workbooks.shell.steel_sheet import add_steel
from soffit_workbooks.shell.study import add_study, study_of
from soffit_workbooks.unused import Unused, names_in


def run(inputs: Inputs, job: Job) -> CalcBook:
    model = form.model_of(inputs)
    result = design(model, job.progress)
    book = job.book(inputs, result=result)
    _describe_method(book)
    add_moments(book, model.shell, result)
    add_panels(book, result.details)
    (add_steel if model.meshes else add_stress_check)(book, result)
    add_lines(book, model.shell, result.details.influence)
    book.basis(
        "Method",
        "Forces away from the centre come from the same transform. They are found along 24 lines through the "
        "load, and each check takes its worst place. The influence length is twice the distance to the first "
        "zero of the radial moment, along the principal direction in which that is longer. Where the moment "
        "only dips towards zero, as along a cylinder's axis, its first minimum is taken.",
    )
    if model.meshes:
        list_parameters(book)
    _list_sources(book)
    return book


def study(inputs: Inputs, job: Job) -> CalcBook:
    result = study_of(inputs)
    book = job.book(inputs, "Thin shell study")
    add_study(book, result)
    _describe_method(book)
    _list_sources(book)
    return book


def unused(inputs: Inputs, action: str) -> Iterator[Unused]:
    sweep = names_in(*(group for group in form.FORM.groups if group.sheet == "Study"))
    if action == "study":
        others = [
            name for name in names_in(*form.FORM.groups) if name not in (*sweep, *names_in(TITLE_BLOCK))
        ]
        yield Unused((*others, "waivers"), "the study does not check this shell")
        yield Unused(sweep if inputs["fe_results"] else (), "the study takes your FE results")
        return
    yield Unused((*sweep, "fe_results"), "only the button Shell study reads it")
    if inputs["material"] == "concrete":
        yield Unused(("stress_limit",), "the material is concrete", "Clear it, or choose the material other")
    else:
        concrete = (
            "fck",
            "fyk",
            "cover",
            "bar",
            "bottom_spacing",
            "top_spacing",
            *parameter_names(form.FORM),
        )
        yield Unused(concrete, "the material is not concrete")


def _describe_method(book: CalcBook) -> None:
    book.basis(
        "Method",
        "The shell is linear elastic, thin and shallow, with the same thickness and curvatures all round the "
        "load, and reaches far in every direction to supported edges. The load is normal to it, and even.",
        "The Fourier transform of the shallow-shell equations gives, in principal axes and with θ from 0 to π/2:",
        "m₁ = (P/π²) ∫ (cos²θ + ν sin²θ) · 2 kei′(z)/z dθ",
        "n₁ = −(P/π²) · (√(12(1 − ν²))/t) ∫ sin²θ · sign(κ) · 2 (1 + z ker′(z))/z² dθ",
        "where κ = k₂ cos²θ + k₁ sin²θ, z = (d/2) · (12(1 − ν²))^¼ · √(|κ|/t), and ker and kei are Kelvin "
        "functions. For direction 2 the curvatures change places.",
    )


def _list_sources(book: CalcBook) -> None:
    book.basis(
        "Sources",
        "K. Taneja, Moment under a point load in thin shell structures, TU Delft, 2016: the fitted formula and "
        "the influence length. The formula is usually below the exact value, by up to a third.",
    )


ANALYSIS = Analysis(
    form.FORM,
    {"dome": form.dome, "hypar": form.hypar, "steel-cylinder": form.steel_cylinder},
    {"run": run, "study": study},
    sketch,
    lambda inputs, _: form.model_of(inputs),
    unused,
)
