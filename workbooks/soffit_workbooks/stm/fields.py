"""The single inputs that the template and the worksheet functions share."""

from soffit.stm.validation import COVER_RANGE, RANGES, THICKNESS_RANGE
from soffit_workbooks.inputs.fields import Quantity

THICKNESS = Quantity(
    "thickness",
    "Thickness",
    *THICKNESS_RANGE,
    unit="mm",
    symbol="t",
    help="Square to the model. A bearing takes all of it, unless it has a breadth.",
)
TIE_OFFSET = Quantity(
    "tie_offset",
    "Surface to centre of tie",
    *RANGES["tie_offset"],
    unit="mm",
    symbol="c_t",
    help="A tie is twice this wide, unless its member says otherwise.",
)
COVER = Quantity("cover", "Cover to tie bars", *COVER_RANGE, unit="mm", symbol="c", help="To every surface.")
