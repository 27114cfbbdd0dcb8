"""What the EN 1992-1-1 worksheet functions share: their arguments, and being their own native formula."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, TypeAlias

import numpy as np

from soffit.errors import Cause, Problems
from soffit.eurocode.parameters import DEFINITIONS, RECOMMENDED, Parameters
from soffit.types import Array, Condition, Number
from soffit_addin.catalogue import ReturnedTable, WorksheetFunction, worksheet_function
from soffit_workbooks.inputs.fields import BarSize, Choice, Quantity, is_blank
from soffit_workbooks.inputs.text import readings, unit_key
from soffit_workbooks.inputs.values import Row
from soffit_workbooks.national import FCK, FYK

CATEGORY = "EN 1992-1-1"

DEPTH = Quantity("d", "Effective depth", 20, 10_000, unit="mm")
HEIGHT = Quantity("h", "Overall depth", 30, 10_000, unit="mm")
WIDTH = Quantity("b", "Width", 30, 50_000, unit="mm")
RATIO = Quantity("rho", "Ratio of anchored tension steel, such as 0.008", 0, 0.08)
FORCE = Quantity("force", "Design shear force", -1e6, 1e6, unit="kN")
COT_THETA = Quantity("cot_theta", "Cotangent of the strut angle", 1, 3)
NATIONAL = ReturnedTable(
    "national",
    "National parameters to override",
    (Choice("name", "Name", tuple(DEFINITIONS)), Quantity("value", "Value", 0, 10_000)),
    remarks=("recommended", "unit", "symbol", "clause", "description"),
)

Fck: TypeAlias = Annotated[Array, FCK]
Fyk: TypeAlias = Annotated[Number, FYK]
Depth: TypeAlias = Annotated[Array, DEPTH]
Height: TypeAlias = Annotated[Array, HEIGHT]
Width: TypeAlias = Annotated[Number, WIDTH]
Diameter: TypeAlias = Annotated[Array, BarSize("diameter", "Bar diameter", 4, 50, unit="mm")]
National: TypeAlias = Annotated[Sequence[Row] | None, NATIONAL]


def parameters(national: Sequence[Row] | None) -> Parameters:
    if not national:
        return RECOMMENDED
    values: dict[str, Any] = {}
    with Problems() as problems:
        for index, row in enumerate(national):
            if values.setdefault(row["name"], row["value"]) != row["value"]:
                problems.add("national", f"{row['name']} is given twice, with different values", row=index)
            _refuse_edited_remarks(row, index, problems)
    chosen = Parameters(**values)
    chosen.check()
    return chosen


def _refuse_edited_remarks(row: Row, index: int, problems: Problems) -> None:
    """A number or unit that is typed over these columns would be passed over in silence."""
    about, recommended, unit = DEFINITIONS[row["name"]], row.get("recommended"), row.get("unit")
    numbers = readings(recommended) if isinstance(recommended, str) else (recommended,)
    if not is_blank(recommended) and about.recommended not in numbers and row["value"] not in numbers:
        message = f"expected {about.recommended:g}, found {recommended}. Put your own number under value"
        problems.add("national", message, row=index, column="recommended")
    if about.unit and not is_blank(unit) and unit_key(str(unit)) != unit_key(about.unit):
        problems.add(
            "national", f"{about.name} must be in {about.unit}, not {unit}", row=index, column="unit"
        )


def only_where(
    holds: Condition, result: Number, name: str, message: str, *values: Number, cause: Cause = "invalid"
) -> Number:
    """Refuse input for which `holds` is false. A native formula keeps the limit, and shows #N/A beyond it."""
    if not isinstance(holds, bool | np.bool_ | np.ndarray):
        return np.where(holds, result, np.nan)
    with Problems() as problems:
        problems.require(holds, name, message, *values, cause=cause)
    return result


def closed_form(
    example: tuple[Any, ...], known: float, tolerance: float = 1e-3
) -> Callable[[Callable[..., Any]], WorksheetFunction]:
    """Declare a function whose body can be traced as it stands."""

    def declare(compute: Callable[..., Any]) -> WorksheetFunction:
        return worksheet_function(CATEGORY, example=example, known=known, tolerance=tolerance, rule=compute)(
            compute
        )

    return declare
