"""The table in which a user marks checks as checked elsewhere."""

from soffit.checks import Waiver
from soffit_workbooks.inputs.fields import Text
from soffit_workbooks.inputs.form import Table
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.national import PARAMETERS_SHEET

WAIVERS = Table(
    "waivers",
    "Waivers",
    (
        Text("check", "Check", help="The id or the topic of a check, as the Summary gives it."),
        Text("reference", "Reference", help="The calc or report in which it is checked."),
    ),
    PARAMETERS_SHEET,
    help="Checks that are made elsewhere. Enter an id or a topic from the Summary. The start of an id, up to a slash, "
    "covers all the ids that start so. Each waiver is printed under the verdict.",
    max_rows=200,
    added=True,
)


def read_waivers(inputs: Inputs) -> tuple[Waiver, ...]:
    return tuple(Waiver(row["check"], row["reference"]) for row in inputs["waivers"])
