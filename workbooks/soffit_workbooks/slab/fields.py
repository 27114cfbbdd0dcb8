"""Inputs that the slab's template and its worksheet functions share."""

from soffit.slab.model import EDGES, ELEMENT_RANGE, NU_RANGE, THICKNESS_RANGE
from soffit_workbooks.inputs.fields import Choice, Quantity

SUPPORT_WORDS = {"pinned": "simple", "hinged": "simple", "simply supported": "simple", "clamped": "fixed"}

EDGE = Choice(
    "edges",
    "Support of each side",
    EDGES,
    synonyms=SUPPORT_WORDS,
    help="Of the side from this corner to the next.",
    aliases=("Edge", "Support"),
)
THICKNESS = Quantity("thickness", "Slab thickness", *THICKNESS_RANGE, unit="m", symbol="h")
NU = Quantity("nu", "Poisson's ratio", *NU_RANGE, symbol="ν", default=0.2, help="0.2 uncracked, 0 cracked.")
ELEMENT_SIZE = Quantity(
    "element_size",
    "Element size",
    *ELEMENT_RANGE,
    unit="m",
    optional=True,
    help="Left blank, it follows the spans. The mesh is finer at columns and corners either way.",
)


def coordinate(name: str, *, optional: bool = False) -> Quantity:
    """A place on plan. The range admits a survey grid; a plan in mm is caught by its extent."""
    return Quantity(name, name, -1e7, 1e7, unit="m", optional=optional)
