"""Materials and national parameters as every analysis asks for them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from soffit.checks import Materials
from soffit.eurocode.materials import AGGREGATE_RANGE, CREEP_RANGE, FCK_RANGE, FYK_RANGE
from soffit.eurocode.parameters import ACTIONS, COMBINATIONS, DEFINITIONS, Definition, Parameters
from soffit.tracing import where
from soffit_workbooks.inputs.fields import Choice, ConcreteClass, Quantity, SteelGrade
from soffit_workbooks.inputs.form import Form, Group
from soffit_workbooks.inputs.values import Inputs

if TYPE_CHECKING:
    from soffit_workbooks.calc.book import CalcBook

PARAMETERS_SHEET = "Parameters"

FCK = ConcreteClass(
    "fck",
    "Concrete strength",
    *FCK_RANGE,
    unit="MPa",
    symbol="f_ck",
    help="Cylinder strength, such as 30, or a class, such as C30/37.",
    default=30.0,
    aliases=("Concrete", "Concrete class"),
)
FYK = SteelGrade(
    "fyk",
    "Steel yield strength",
    *FYK_RANGE,
    unit="MPa",
    symbol="f_yk",
    help="500 for B500. Bars are ribbed, of class B or C.",
    default=500.0,
)
AGGREGATE = Quantity(
    "aggregate",
    "Largest aggregate",
    *AGGREGATE_RANGE,
    unit="mm",
    symbol="d_g",
    help="It sets the least gap between bars.",
    default=20.0,
)
CREEP = Quantity(
    "creep",
    "Creep coefficient",
    *CREEP_RANGE,
    symbol="φ_ef",
    help="For the steel stress in the crack check. 0 uses the short-term modulus.",
    default=2.0,
)
MATERIALS = Group("Materials", (FCK, FYK))
COMBINATION = Choice(
    "combination",
    "Ultimate combination",
    # Without the letters, a spreadsheet would make the number 6.1 of the first.
    tuple(f"eq. {name}" for name in COMBINATIONS),
    synonyms={
        typed: f"eq. {name}" for name in COMBINATIONS for typed in (name, f"({name})", name.rstrip("0"))
    },
    help="EN 1990 6.4.3.2(3): expression (6.10), or the worse of (6.10a) and (6.10b), as your national annex says.",
    default="eq. 6.10",
    added=True,
)


def parameter_field(about: Definition) -> Quantity:
    recommended = f"{about.recommended:g} {about.unit}".rstrip()
    return Quantity(
        about.name,
        about.description,
        about.low,
        about.high,
        unit=about.unit,
        symbol=about.symbol,
        help=f"{about.clause}. Recommended: {recommended}.",
        default=about.recommended,
        added=about.name in ACTIONS,
    )


def parameter_group(*subjects: Iterable[str]) -> Group:
    """The inputs for sets of parameters, such as `parameters.BENDING` and `parameters.SHEAR`."""
    wanted = {DEFINITIONS[name].name for subject in subjects for name in subject}
    values = (parameter_field(about) for name, about in DEFINITIONS.items() if name in wanted)
    return Group(
        "National parameters",
        (*values, *((COMBINATION,) if wanted.issuperset(ACTIONS) else ())),
        sheet=PARAMETERS_SHEET,
        help="EN 1992-1-1:2004 with A1:2014. Overtype a recommended value with that of your national annex.",
    )


def parameter_names(form: Form) -> list[str]:
    return [field.name for field in form.fields() if field.name in DEFINITIONS]


def read_parameters(inputs: Inputs) -> Parameters:
    """The parameters as numbers. It also serves as one of a form's `cross_checks`."""
    choices = inputs.pick(*parameter_names(inputs.form))
    if COMBINATION.name in inputs.values:
        choices["combination"] = inputs["combination"].removeprefix("eq. ")
    parameters = Parameters(**choices)
    parameters.check()
    return parameters


def read_materials(inputs: Inputs) -> Materials:
    """The materials with the national choices. What the form does not ask for takes its default."""
    names = (name for name in ("fck", "fyk", "aggregate", "creep") if name in inputs.values)
    return Materials(**inputs.pick(*names), p=read_parameters(inputs))


def list_parameters(book: "CalcBook") -> None:
    """Put the parameters in use on the Basis sheet. The mark on an override follows the cell."""
    rows = [
        (
            about.description,
            about.symbol,
            value,
            about.recommended,
            about.unit,
            where(value == about.recommended, "", "overridden"),
            about.clause,
        )
        for name in parameter_names(book.inputs.form)
        for about, value in [(DEFINITIONS[name], book.input(name))]
    ]
    book.basis(
        "National parameters",
        "EN 1992-1-1:2004 with A1:2014. A workbook follows the values of a national annex, and not its expressions.",
        header=("Parameter", "Symbol", "Value", "Recommended", "Unit", "Status", "Clause"),
        rows=rows,
    )
