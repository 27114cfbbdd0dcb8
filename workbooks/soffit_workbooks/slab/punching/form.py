"""The user's choices for punching."""

from dataclasses import replace

from soffit.slab.punching.model import PunchingRules
from soffit_workbooks.inputs.fields import BarChoice, Quantity
from soffit_workbooks.inputs.form import Group
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.national import read_parameters

PUNCHING = Group(
    "Punching",
    (
        Quantity(
            "punching_top_steel",
            "Most top steel before links",
            0,
            2,
            unit="%",
            symbol="ρ_l",
            help="A column that would need more than this to do without links gets links instead. "
            "A higher value saves links, for much more top steel.",
            default=0.75,
        ),
        BarChoice(
            "punching_links",
            "Diameter of punching links",
            ("any", "8", "10", "12", "14", "16", "none"),
            unit="mm",
            help="any: the lightest of 8, 10, 12 and 16 mm. none: a column that needs links fails.",
            default="any",
        ),
    ),
)


def punching_rules(inputs: Inputs) -> PunchingRules:
    rules = PunchingRules(
        **inputs.pick("fck", "fyk", "cover_top", "cover_bottom"),
        parameters=read_parameters(inputs),
        max_ratio=inputs["punching_top_steel"] / 100,
    )
    links = inputs["punching_links"]
    if links == "any":
        return rules
    return replace(rules, link_diameters=() if links == "none" else (float(links),))
